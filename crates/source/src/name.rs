//! Interned identifiers.

use std::cell::RefCell;
use std::fmt;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// An identifier, compared and hashed as one integer.
///
/// The integer depends on which thread met the name first. So `Name` has no order, and nothing that reaches the
/// output may follow the iteration order of a hash map keyed by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

type Table = FxHashMap<&'static [u8], Name>;

static TEXTS: boxcar::Vec<&'static str> = boxcar::Vec::new();
static SHARED: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);

thread_local! {
    /// Spares parallel lexers the lock for all but the first sight of a name.
    static SEEN: RefCell<Table> = RefCell::default();
}

impl Name {
    pub fn new(text: &str) -> Self {
        Self::from_bytes(text.as_bytes())
    }

    /// Identifiers are ASCII, so lexers need not validate them; anything else is read as lossy UTF-8.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        SEEN.with_borrow_mut(|seen| {
            if let Some(&name) = seen.get(bytes) {
                return name;
            }
            let name = Self::intern(&String::from_utf8_lossy(bytes));
            seen.insert(name.as_str().as_bytes(), name);
            name
        })
    }

    fn intern(text: &str) -> Self {
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = shared.get(text.as_bytes()) {
            return name;
        }
        let text: &'static str = Box::leak(text.into());
        let name = Self(NonZeroU32::MIN.saturating_add(TEXTS.push(text) as u32));
        shared.insert(text.as_bytes(), name);
        name
    }

    pub fn as_str(self) -> &'static str {
        TEXTS[self.index()]
    }

    /// A small, dense number, for tables indexed by name.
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
}
