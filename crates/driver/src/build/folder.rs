//! The files of a folder that go into a map: a map folder, `imports/` and `lua/`.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::Failure;

/// An archive counts sizes and offsets in 32 bits.
const MAX_SIZE: u64 = u32::MAX as u64;

pub struct File {
    /// The path below the folder with backslashes, as an archive names it.
    pub name: Vec<u8>,
    pub path: PathBuf,
}

impl File {
    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        fs::read(&self.path).map_err(|error| Failure::io("read", &self.path, &error))
    }
}

/// Every file below `folder`, sorted by name; none if there is no such folder.
///
/// A map gets published, so a link may not lead out of `owner`: a dependency could name any of the user's files.
pub fn files(folder: &Path, owner: &Path) -> Result<Vec<File>, Failure> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut walk =
        Walk { owner, real_owner: real_path(owner)?, followed: FxHashSet::default(), size: 0, files: Vec::new() };
    let real = walk.resolve(folder)?;
    walk.enter(folder, &real, b"")?;
    walk.files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(walk.files)
}

struct Walk<'a> {
    owner: &'a Path,
    real_owner: PathBuf,
    /// The links to folders that were entered. Each is entered once, which ends cycles.
    followed: FxHashSet<PathBuf>,
    size: u64,
    files: Vec<File>,
}

impl Walk<'_> {
    fn enter(&mut self, folder: &Path, real_folder: &Path, prefix: &[u8]) -> Result<(), Failure> {
        let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries.map_err(|error| Failure::io("read", folder, &error))?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, own_name) = (entry.path(), entry.file_name());
            let name = [prefix, own_name.as_encoded_bytes()].concat();
            if own_name.as_encoded_bytes().starts_with(b".git") || own_name == ".DS_Store" {
                continue;
            }
            if name.iter().any(u8::is_ascii_control) || name.split(|&c| c == b'\\').any(|part| part == b"..") {
                let message = format!("a map cannot hold a file named like {}", path.display());
                return Err(Failure::new(message).with_hint("rename it"));
            }
            let place = real_folder.join(&own_name);
            let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
            let real = if is_link { self.resolve(&path)? } else { place.clone() };
            let metadata = fs::metadata(&path).map_err(|error| Failure::io("read", &path, &error))?;
            if metadata.is_file() {
                self.add(File { name, path }, metadata.len())?;
            } else if metadata.is_dir() && (!is_link || !real_folder.starts_with(&real) && self.followed.insert(place))
            {
                self.enter(&path, &real, &[name.as_slice(), b"\\"].concat())?;
            }
        }
        Ok(())
    }

    fn add(&mut self, file: File, size: u64) -> Result<(), Failure> {
        self.size += size;
        if self.size > MAX_SIZE {
            let message = format!("with {}, the files are more than the 4 GiB that a map holds", file.path.display());
            return Err(Failure::new(message).with_hint("move what the map does not need out of the folder"));
        }
        self.files.push(file);
        Ok(())
    }

    fn resolve(&self, link: &Path) -> Result<PathBuf, Failure> {
        let real = real_path(link)?;
        if real.starts_with(&self.real_owner) {
            return Ok(real);
        }
        Err(Failure::new(format!("{} is a link that leads out of {}", link.display(), self.owner.display()))
            .with_hint("copy the files there instead"))
    }
}

fn real_path(path: &Path) -> Result<PathBuf, Failure> {
    fs::canonicalize(path).map_err(|error| Failure::io("read", path, &error))
}
