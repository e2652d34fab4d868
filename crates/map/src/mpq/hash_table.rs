//! The table that leads from a name to its block: open addressing, with two hashes in place of the name.

use super::cipher::{Purpose, hash};
use crate::Error;

const MIN_SIZE: usize = 64;
const MAX_SIZE: usize = 1 << 19;

/// What an archive keeps of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameCheck(pub u32, pub u32);

impl NameCheck {
    pub fn of(name: &[u8]) -> Self {
        Self(hash(name, Purpose::CheckA), hash(name, Purpose::CheckB))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub check: NameCheck,
    /// The locale, with the platform above it.
    pub variant: u32,
    pub block: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Slot {
    /// Ends a search.
    Empty,
    /// Free, but a search goes on past it.
    Vacated,
    Used(Entry),
}

impl Slot {
    pub fn row(self) -> [u32; 4] {
        match self {
            Self::Empty => [u32::MAX; 4],
            Self::Vacated => [u32::MAX, u32::MAX, u32::MAX, u32::MAX - 1],
            Self::Used(Entry { check, variant, block }) => [check.0, check.1, variant, block],
        }
    }
}

/// A table that holds `named`, and the entries left in `old`, whose names are unknown.
///
/// Without its name, an entry's first slot in a larger table is unknown too. But it is the old one plus a multiple of
/// the old size, so a search finds the entry in any table made by repeating the old one.
pub fn build(old: &[Slot], named: &[(&[u8], Entry)]) -> Result<Vec<Slot>, Error> {
    let nameless = old.iter().filter(|slot| matches!(slot, Slot::Used(_))).count();
    let pattern = if nameless == 0 { &[Slot::Empty; MIN_SIZE] } else { old };
    let free = pattern.len() - nameless;
    if free == 0 {
        return Err(Error::Protected("its table of names has no free slot".into()));
    }
    // A quarter stays free, which keeps searches short.
    let copies = (named.len() * 4 / 3).div_ceil(free).next_power_of_two();
    if copies * pattern.len() > MAX_SIZE.max(pattern.len()) {
        return Err(Error::TooLarge("this number of files"));
    }
    let mut table = pattern.repeat(copies);
    for &(name, entry) in named {
        let mut at = hash(name, Purpose::Slot) as usize % table.len();
        while matches!(table[at], Slot::Used(_)) {
            at = (at + 1) % table.len();
        }
        table[at] = Slot::Used(entry);
    }
    Ok(table)
}
