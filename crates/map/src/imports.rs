//! `war3map.imp`: the files that the World Editor keeps when it saves the map again.

use binrw::binrw;
use rustc_hash::FxHashSet;

use crate::format::{self, Text};
use crate::names::Key;
use crate::{Error, names};

#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportList {
    pub version: u32,
    #[bw(calc = imports.len() as u32)]
    count: u32,
    #[br(count = count)]
    pub imports: Vec<Import>,
    #[br(parse_with = format::rest)]
    pub rest: Vec<u8>,
}

#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// Says whether `path` is whole or lies under `war3mapImported`.
    pub kind: u8,
    pub path: Text,
}

const WHOLE_PATH: u8 = 13;
const UNDER_DEFAULT_FOLDER: [u8; 2] = [5, 8];

impl ImportList {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        format::read(names::IMPORTS, bytes, 1..=1, ())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        format::write(self, ())
    }

    /// Lists those of `names` that are not listed yet.
    pub fn add<'a>(&mut self, names: impl IntoIterator<Item = &'a [u8]>) {
        let mut listed: FxHashSet<_> = self.imports.iter().map(|import| Key::new(import.name())).collect();
        let new = names.into_iter().filter(|name| listed.insert(Key::new(name)));
        self.imports.extend(new.map(|name| Import { kind: WHOLE_PATH, path: Text::new(name) }));
    }
}

impl Default for ImportList {
    fn default() -> Self {
        Self { version: 1, imports: Vec::new(), rest: Vec::new() }
    }
}

impl Import {
    /// The file's name in the archive.
    pub fn name(&self) -> Vec<u8> {
        let folder = if UNDER_DEFAULT_FOLDER.contains(&self.kind) { r"war3mapImported\" } else { "" };
        [folder.as_bytes(), &self.path].concat()
    }
}
