//! Which game a script is written for.

use std::fmt;
use std::str::FromStr;

/// Whom to follow where the 2003 JASS manual and the game disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `or` binds tighter than `and`, and a returned handle must have the declared type.
    #[default]
    Game,
    /// `and` binds tighter than `or`, and any handle may be returned for any handle type.
    Manual,
}

/// A version of Warcraft III. Later patches compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Patch {
    pub major: u8,
    pub minor: u8,
    pub revision: u8,
}

impl Patch {
    pub const LATEST: Self = Self::new(2, 0, 0);

    pub const fn new(major: u8, minor: u8, revision: u8) -> Self {
        Self { major, minor, revision }
    }

    /// The number of elements in every JASS array.
    pub fn array_size(self) -> u32 {
        if self >= Self::new(1, 29, 2) {
            32_768
        } else if self >= Self::new(1, 7, 0) {
            8192
        } else {
            1024
        }
    }

    /// How many instructions a thread may run without sleeping.
    pub fn op_limit(self) -> u64 {
        if self >= Self::new(1, 29, 0) { 3_000_000 } else { 300_000 }
    }

    /// Whether only the last `return` of a function is type-checked.
    pub fn has_return_bug(self) -> bool {
        self < Self::new(1, 24, 0)
    }

    /// Whether a local changes the type of the global that it hides.
    pub fn has_old_shadowing(self) -> bool {
        self < Self::new(1, 29, 0)
    }

    /// Whether `IsUnitType` may need `== true` to be a condition's result. It is not known which patch mended that.
    pub fn has_loose_booleans(self) -> bool {
        self < Self::new(1, 29, 0)
    }

    pub fn has_modulo_operator(self) -> bool {
        self >= Self::new(1, 29, 0)
    }

    pub fn has_lua(self) -> bool {
        self >= Self::new(1, 31, 0)
    }

    /// The longest name that does not crash the game, on patches where one can.
    pub fn max_name_length(self) -> Option<usize> {
        (self < Self::new(1, 33, 0)).then_some(3958)
    }

    fn from_alias(text: &str) -> Option<Self> {
        Some(match text {
            "latest" | "reforged" => Self::LATEST,
            "classic" | "tft" => Self::new(1, 31, 1),
            "legacy" | "pre1.29" | "pre-1.29" => Self::new(1, 28, 5),
            "pre1.24" | "pre-1.24" => Self::new(1, 23, 0),
            "roc" => Self::new(1, 6, 0),
            _ => return None,
        })
    }

    /// Reads `1.27b`, `v1.32.10` or a build name such as `Reforged-v2.0.4.23745`.
    fn from_version(text: &str) -> Option<Self> {
        let version = text.split(['-', ' ']).map(|word| word.trim_start_matches('v')).find(|word| {
            word.starts_with(|first: char| first.is_ascii_digit()) && (word.contains('.') || word.len() == 1)
        })?;
        let mut numbers = version.split('.').map(|part| part.trim_end_matches(|c: char| c.is_ascii_lowercase()));
        let major = numbers.next()?.parse().ok().filter(|&major| major > 0)?;
        let minor = numbers.next().map_or(Some(0), |minor| minor.parse().ok())?;
        // A bare `1.29` means that patch as people play it: its last revision, which has the larger arrays.
        let last_revision = if (major, minor) == (1, 29) { 2 } else { 0 };
        let revision = match numbers.next() {
            Some(revision) => u8::try_from(revision.parse::<u32>().ok()?).unwrap_or(u8::MAX),
            None => last_revision,
        };
        Some(Self::new(major, minor, revision))
    }
}

impl Default for Patch {
    fn default() -> Self {
        Self::LATEST
    }
}

impl FromStr for Patch {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_ascii_lowercase();
        Self::from_alias(&lower).or_else(|| Self::from_version(&lower)).ok_or_else(|| {
            format!(
                "`{text}` is not a patch: give a version such as 1.27b or 2.0, or `reforged`, `classic` or `legacy`"
            )
        })
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.major {
            1 => write!(f, "1.{:02}", self.minor)?,
            major => write!(f, "{major}.{}", self.minor)?,
        }
        if self.revision == 0 { Ok(()) } else { write!(f, ".{}", self.revision) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patch(text: &str) -> Patch {
        text.parse().unwrap()
    }

    #[test]
    fn versions_are_read_as_people_write_them() {
        assert_eq!(patch("1.27b"), Patch::new(1, 27, 0));
        assert_eq!(patch("v1.32.10"), Patch::new(1, 32, 10));
        assert_eq!(patch("Reforged-v2.0.4.23745"), Patch::new(2, 0, 4));
        assert_eq!(patch("TFT-v1.07").to_string(), "1.07");
        assert_eq!(patch("Reforged"), Patch::LATEST);
        for wrong in ["", "new", "1.x", "127", "0.5"] {
            assert!(wrong.parse::<Patch>().is_err(), "{wrong}");
        }
    }

    #[test]
    fn limits_follow_the_patch() {
        assert_eq!(["1.06", "1.28", "1.29.0", "1.29"].map(|p| patch(p).array_size()), [1024, 8192, 8192, 32_768]);
        assert_eq!(["1.28", "2.0"].map(|p| patch(p).op_limit()), [300_000, 3_000_000]);
        assert_eq!(["1.23", "1.24"].map(|p| patch(p).has_return_bug()), [true, false]);
    }
}
