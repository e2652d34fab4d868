//! The values of `wc3Patch`.

use std::fmt;

use senf_source::Patch;

use crate::portable;

/// A patch of the game, with the folder that holds its API in the `jass-history` repository.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GameVersion {
    name: String,
    folder: String,
    patch: Patch,
}

const FOLDERS: [((u8, u8), &str); 10] = [
    ((2, 0), "Reforged-v2.0.4.23745"),
    ((1, 36), "Reforged-v1.36.1.20719-w3-51d40ee"),
    ((1, 35), "Reforged-v1.35.0.20093-w3-5ec1b77"),
    ((1, 34), "Reforged-v1.34.0.19632-w3-31590bf"),
    ((1, 33), "Reforged-v1.33.0.19378-w3-e94d62c"),
    ((1, 32), "Reforged-v1.32.10.19202"),
    ((1, 31), "TFT-v1.31.1.12173"),
    ((1, 30), "TFT-v1.30.4.11274"),
    ((1, 29), "TFT-v1.29.2.9231"),
    ((1, 28), "TFT-v1.28.2.7395"),
];

const FOLDER_PREFIXES: [&str; 5] = ["Reforged-v", "TFT-v", "ROC-v", "Beta-TFT-v", "Beta-ROC-v"];

impl GameVersion {
    pub fn parse(text: &str) -> Option<Self> {
        if FOLDER_PREFIXES.iter().any(|prefix| text.starts_with(prefix)) {
            portable::check_file_name(text).ok()?;
            return Some(Self { name: text.to_owned(), folder: text.to_owned(), patch: text.parse().ok()? });
        }
        let text = text.to_ascii_lowercase();
        let version = match text.as_str() {
            "reforged" | "latest" => "2.0",
            "classic" | "tft" => "1.31",
            "pre1.29" | "pre-1.29" | "pre_129" | "pre-129" => "1.28",
            other => other.strip_prefix('v').unwrap_or(other),
        };
        let (number, suffix) = split(version)?;
        let folder = match (number, suffix.as_bytes()) {
            ((1, 0..=6), [] | [b'a'..=b'z']) => format!("ROC-v{version}-ru"),
            ((1, 20 | 21), []) => format!("Beta-ROC-v{version}"),
            ((1, 7..=27), [] | [b'a'..=b'z']) => format!("TFT-v{version}-ru"),
            (_, []) => FOLDERS.iter().find(|(known, _)| *known == number)?.1.to_owned(),
            _ => return None,
        };
        Some(Self { name: format!("v{version}"), patch: folder.parse().ok()?, folder })
    }

    pub fn history_folder(&self) -> &str {
        &self.folder
    }

    /// The rules and limits that this version has for scripts.
    pub fn patch(&self) -> Patch {
        self.patch
    }
}

impl Default for GameVersion {
    fn default() -> Self {
        Self::parse("latest").expect("the latest patch is listed")
    }
}

impl fmt::Display for GameVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// `1.27b` as `(1, 27)` and `b`.
fn split(version: &str) -> Option<((u8, u8), &str)> {
    let (major, rest) = version.split_once('.')?;
    let (minor, suffix) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    Some(((major.parse().ok()?, minor.parse().ok()?), suffix))
}

#[cfg(test)]
mod tests {
    use super::GameVersion;

    #[test]
    fn names_lead_to_their_folders() {
        for (name, folder) in [
            ("Reforged", "Reforged-v2.0.4.23745"),
            ("1.31", "TFT-v1.31.1.12173"),
            ("pre1.29", "TFT-v1.28.2.7395"),
            ("v1.27b", "TFT-v1.27b-ru"),
            ("v1.21", "Beta-ROC-v1.21"),
            ("v1.06", "ROC-v1.06-ru"),
            ("TFT-v1.29.0.9055", "TFT-v1.29.0.9055"),
        ] {
            assert_eq!(GameVersion::parse(name).unwrap().history_folder(), folder);
        }
        assert_eq!(["v9.9", "soon", "TFT-v1.29/../x"].map(GameVersion::parse), [None, None, None]);
    }
}
