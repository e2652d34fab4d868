//! Why a map cannot be read or written.

use senf_source::limits;

/// Each message reads on from the map's path and a colon.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("this is not a Warcraft III map: {0}")]
    Foreign(&'static str),
    #[error("the map is cut short: it has {actual} bytes of {expected}")]
    Truncated { actual: u64, expected: u64 },
    #[error("the map is protected or damaged: {0}")]
    Protected(String),
    #[error("{file} is damaged: {reason}")]
    Damaged { file: String, reason: String },
    #[error("{file} has format version {version}, which senf does not know")]
    UnknownVersion { file: String, version: u32 },
    #[error("with {file}, the map's data unpacks to more than {} MiB", limits::UNPACKED_SIZE >> 20)]
    UnpacksTooFar { file: String },
    #[error("{0} is more than a map can hold")]
    TooLarge(&'static str),
}

impl Error {
    /// The way out.
    pub fn hint(&self) -> &'static str {
        match self {
            Self::Foreign(_) => "give a .w3x or .w3m that the World Editor saved, as a file or as a folder",
            Self::Truncated { .. } => "copy or download it again, or save it again in the World Editor",
            Self::Protected(_) | Self::Damaged { .. } | Self::UnpacksTooFar { .. } => {
                "use the map as the World Editor saved it"
            }
            Self::UnknownVersion { .. } => "save the map with the World Editor of a patch from 1.00 to 2.0",
            Self::TooLarge(_) => "remove some files from imports/",
        }
    }
}
