//! The names of a map's own files.

pub const INFO: &str = "war3map.w3i";
pub const STRINGS: &str = "war3map.wts";
pub const IMPORTS: &str = "war3map.imp";
/// The game looks for each script in these places, in this order.
pub const JASS_SCRIPTS: [&str; 2] = ["war3map.j", r"scripts\war3map.j"];
pub const LUA_SCRIPTS: [&str; 2] = ["war3map.lua", r"scripts\war3map.lua"];

pub(crate) const LISTFILE: &str = "(listfile)";
/// They describe the archive as it was, so none is carried over.
pub(crate) const BOOKKEEPING: [&str; 3] = [LISTFILE, "(attributes)", "(signature)"];

/// An archive does not tell letter cases apart, nor the two slashes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key(Vec<u8>);

impl Key {
    pub fn new(name: impl AsRef<[u8]>) -> Self {
        Self(name.as_ref().iter().map(|&byte| fold(byte)).collect())
    }
}

pub(crate) fn fold(byte: u8) -> u8 {
    if byte == b'/' { b'\\' } else { byte.to_ascii_uppercase() }
}
