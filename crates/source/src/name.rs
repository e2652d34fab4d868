//! Interned identifiers.

use std::fmt;
use std::hash::Hasher;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHasher;

/// An identifier, compared and hashed as one integer.
///
/// The integer depends on which thread met the name first. So `Name` has no order, and nothing that reaches the
/// output may follow the iteration order of a hash map keyed by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

static TEXTS: boxcar::Vec<&'static str> = boxcar::Vec::new();

/// Ever larger tables, of which `CURRENT` is in use. The old ones stay, so that lexers can read without a lock.
static TABLES: [OnceLock<Table>; 9] = [const { OnceLock::new() }; 9];
static CURRENT: AtomicUsize = AtomicUsize::new(0);
static WRITER: Mutex<()> = Mutex::new(());

/// Open addressing, at most half full. A slot holds a hash above a name, or zero.
struct Table(Box<[AtomicU64]>);

impl Table {
    fn get(level: usize) -> &'static Self {
        TABLES[level].get_or_init(|| Self((0..1_usize << (15 + 2 * level)).map(|_| AtomicU64::new(0)).collect()))
    }

    #[inline]
    fn find(&self, hash: u32, bytes: &[u8]) -> Option<Name> {
        let mut at = hash as usize;
        loop {
            let slot = self.0[at & (self.0.len() - 1)].load(Ordering::Acquire);
            let name = Name(NonZeroU32::new(slot as u32)?);
            if (slot >> 32) as u32 == hash && name.as_str().as_bytes() == bytes {
                return Some(name);
            }
            at = at.wrapping_add(1);
        }
    }

    /// Only the holder of `WRITER` may insert.
    fn insert(&self, slot: u64) {
        let mask = self.0.len() - 1;
        let mut at = (slot >> 32) as usize & mask;
        while self.0[at].load(Ordering::Relaxed) != 0 {
            at = (at + 1) & mask;
        }
        self.0[at].store(slot, Ordering::Release);
    }
}

#[inline]
fn hash(bytes: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(bytes);
    hasher.finish() as u32
}

impl Name {
    pub fn new(text: &str) -> Self {
        Self::from_bytes(text.as_bytes())
    }

    /// Identifiers are ASCII, so lexers need not validate them; anything else is read as lossy UTF-8.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Table::get(CURRENT.load(Ordering::Acquire)).find(hash(bytes), bytes).unwrap_or_else(|| Self::intern(bytes))
    }

    #[cold]
    fn intern(bytes: &[u8]) -> Self {
        let text: Box<str> = String::from_utf8_lossy(bytes).into();
        let hash = hash(text.as_bytes());
        let _writer = WRITER.lock().unwrap_or_else(PoisonError::into_inner);
        let level = CURRENT.load(Ordering::Acquire);
        let table = Table::get(level);
        if let Some(name) = table.find(hash, text.as_bytes()) {
            return name;
        }
        let name = Self(NonZeroU32::MIN.saturating_add(TEXTS.push(Box::leak(text)) as u32));
        table.insert(u64::from(hash) << 32 | u64::from(name.0.get()));
        if name.index() >= table.0.len() / 2 {
            let larger = Table::get(level + 1);
            let slots = table.0.iter().map(|slot| slot.load(Ordering::Relaxed));
            slots.filter(|&slot| slot != 0).for_each(|slot| larger.insert(slot));
            CURRENT.store(level + 1, Ordering::Release);
        }
        name
    }

    #[inline]
    pub fn as_str(self) -> &'static str {
        TEXTS[self.index()]
    }

    /// Above the index of every name so far.
    pub fn count() -> usize {
        TEXTS.count()
    }

    /// A small, dense number, for tables indexed by name.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// The [`Name`] of a string literal, interned once.
#[macro_export]
macro_rules! name {
    ($text:literal) => {{
        static NAME: std::sync::LazyLock<$crate::Name> = std::sync::LazyLock::new(|| $crate::Name::new($text));
        *NAME
    }};
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_a_name() {
        let there = std::thread::spawn(|| Name::new("footman")).join().unwrap();
        assert_eq!(there, name!("footman"));
        assert_ne!(there, Name::new("Footman"));
        assert_eq!(there.as_str(), "footman");
    }

    #[test]
    fn threads_agree_while_the_table_grows() {
        let intern_many = || (0..40_000).map(|number| Name::new(&format!("peon{number}"))).collect::<Vec<_>>();
        let there = std::thread::spawn(intern_many);
        let here = intern_many();
        assert_eq!(here, there.join().unwrap());
        assert_eq!(here, intern_many());
        assert_eq!(here[39_999].as_str(), "peon39999");
    }
}
