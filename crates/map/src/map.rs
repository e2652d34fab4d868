//! A map, whether it came as an archive or as a folder, and the changes that make another map of it.

use indexmap::IndexMap;
use rayon::prelude::*;
use senf_source::limits;

use crate::mpq::{self, Archive};
use crate::names::{self, Key};
use crate::objects::{Kind, Table};
use crate::{Error, Header, ImportList, MapInfo, Packed, Packer, Strings};

pub struct Map {
    header: Header,
    storage: Storage,
}

enum Storage {
    Archive(Box<Archive>),
    Files(IndexMap<Key, (Vec<u8>, Vec<u8>)>),
}

/// Files to add, replace or remove. The last change to a name counts.
#[derive(Default)]
pub struct Changes {
    files: IndexMap<Key, (Vec<u8>, Option<Packed>)>,
}

impl Changes {
    /// `file` must come from the map's own [`Map::packer`].
    pub fn put(&mut self, name: impl Into<Vec<u8>>, file: Packed) {
        self.set(name.into(), Some(file));
    }

    pub fn remove(&mut self, name: impl Into<Vec<u8>>) {
        self.set(name.into(), None);
    }

    pub fn touches(&self, name: &[u8]) -> bool {
        self.files.contains_key(&Key::new(name))
    }

    pub fn extend(&mut self, later: Changes) {
        self.files.extend(later.files);
    }

    fn set(&mut self, name: Vec<u8>, file: Option<Packed>) {
        self.files.insert(Key::new(&name), (name, file));
    }
}

impl Map {
    pub fn from_archive(bytes: Vec<u8>) -> Result<Self, Error> {
        let header = Header::read(&bytes).unwrap_or_default();
        Ok(Self { header, storage: Storage::Archive(Box::new(Archive::open(bytes)?)) })
    }

    /// Takes each file's name in the archive, and its content.
    pub fn from_files(files: impl IntoIterator<Item = (Vec<u8>, Vec<u8>)>) -> Self {
        let files = files.into_iter().map(|(name, bytes)| (Key::new(&name), (name, bytes))).collect();
        Self { header: Header::default(), storage: Storage::Files(files) }
    }

    pub fn contains(&self, name: &str) -> bool {
        match &self.storage {
            Storage::Archive(archive) => archive.contains(name.as_bytes()),
            Storage::Files(files) => files.contains_key(&Key::new(name)),
        }
    }

    pub fn read(&mut self, name: &str) -> Result<Option<Vec<u8>>, Error> {
        match &mut self.storage {
            Storage::Archive(archive) => archive.read(name),
            Storage::Files(files) => Ok(files.get(&Key::new(name)).map(|(_, bytes)| bytes.clone())),
        }
    }

    /// The first of `names` that the map holds.
    pub fn read_first(&mut self, names: &[&str]) -> Result<Option<Vec<u8>>, Error> {
        names.iter().find(|name| self.contains(name)).map_or(Ok(None), |name| self.read(name))
    }

    pub fn info(&mut self) -> Result<MapInfo, Error> {
        let missing = Error::Foreign("it has no war3map.w3i");
        match (self.read(names::INFO)?, &self.storage) {
            (Some(bytes), _) => MapInfo::parse(&bytes),
            (None, Storage::Archive(archive)) => Err(archive.blame(missing)),
            (None, Storage::Files(_)) => Err(missing),
        }
    }

    pub fn strings(&mut self) -> Result<Strings, Error> {
        Ok(self.read(names::STRINGS)?.map(Strings::parse).unwrap_or_default())
    }

    /// Protectors spoil this file on purpose and the game never reads it, so one that does not parse counts as empty.
    pub fn import_list(&mut self) -> ImportList {
        let bytes = self.read(names::IMPORTS).ok().flatten();
        bytes.and_then(|bytes| ImportList::parse(&bytes).ok()).unwrap_or_default()
    }

    /// One table for each of [`Kind::ALL`], with its skin file merged in and its strings resolved.
    pub fn objects(&mut self, strings: &Strings) -> Result<Vec<Table>, Error> {
        let mut resolved_size = 0;
        let mut read_table = |kind: Kind| {
            let mut parse = |name: String| self.read(&name)?.map(|bytes| Table::parse(kind, &name, &bytes)).transpose();
            let mut table = parse(kind.file_name())?.unwrap_or_else(|| Table::new(kind));
            if let Some(skin) = parse(kind.skin_file_name())? {
                table.add_skin(skin);
            }
            // Texts are shared until the table is written, so this is checked before the memory is taken.
            resolved_size += table.resolve_strings(strings);
            if resolved_size > limits::UNPACKED_SIZE {
                return Err(Error::UnpacksTooFar { file: kind.file_name() });
            }
            Ok(table)
        };
        Kind::ALL.into_iter().map(&mut read_table).collect()
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn packer(&self) -> Packer {
        match &self.storage {
            Storage::Archive(archive) => archive.packer(),
            Storage::Files(_) => Packer::default(),
        }
    }

    /// The bytes of a `.w3x`. Every file that `changes` does not name arrives as it was.
    pub fn write(mut self, header: &Header, changes: &Changes) -> Result<Vec<u8>, Error> {
        let known = self.known_names();
        let (archive, unchanged) = match self.storage {
            Storage::Archive(archive) => (Some(*archive), Vec::new()),
            Storage::Files(files) => {
                let files: Vec<_> = files.into_iter().filter(|(key, _)| !changes.files.contains_key(key)).collect();
                let pack = |(_, (name, bytes)): (Key, (Vec<u8>, Vec<u8>))| Ok((name, Packer::default().pack(&bytes)?));
                (None, files.into_par_iter().map(pack).collect::<Result<_, Error>>()?)
            }
        };
        let unchanged = unchanged.iter().map(|(name, file)| (name.as_slice(), Some(file)));
        let changed = changes.files.values().map(|(name, file)| (name.as_slice(), file.as_ref()));
        let mut bytes = header.to_bytes();
        mpq::write(&mut bytes, archive, &known, &unchanged.chain(changed).collect::<Vec<_>>())?;
        Ok(bytes)
    }

    /// The list is only a hint, which a protected map may lack or spoil.
    fn known_names(&mut self) -> Vec<Vec<u8>> {
        let listfile = self.read(names::LISTFILE).ok().flatten().unwrap_or_default();
        let Storage::Archive(archive) = &self.storage else { return Vec::new() };
        let names = listfile.split(|byte| matches!(byte, b'\r' | b'\n')).filter(|name| !name.is_empty());
        let mut seen = rustc_hash::FxHashSet::default();
        names.filter(|name| archive.contains(name) && seen.insert(*name)).map(<[u8]>::to_vec).collect()
    }
}
