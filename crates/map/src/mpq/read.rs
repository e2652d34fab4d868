//! Opens an archive, and says what is wrong with one that does not open.

use std::io::{Cursor, Read};

use senf_source::limits;
use wc3::mpq::{self, Index, ReadMode, ReadOptions};

use super::{HEADER_SIZE, MAGIC, Packer};
use crate::{Error, Header};

/// Tools that shrink maps raise the sector size far above the editor's 4 KiB.
const MAX_SECTOR_SIZE: u32 = 64 << 20;

pub struct Archive {
    reader: mpq::Archive<Cursor<Vec<u8>>>,
    /// Whether it breaks the format's rules in a way that the game forgives, as protected maps do.
    irregular: bool,
    /// Set if the file seems cut short. Protected maps fake that, so it counts only once something is missing.
    truncation: Option<Error>,
    /// Bytes that may still be unpacked.
    budget: u64,
}

/// What the writer carries over.
#[derive(Default)]
pub(super) struct Contents {
    /// From the archive's header on, which is where offsets count from.
    pub bytes: Vec<u8>,
    pub hashes: Vec<mpq::HashEntry>,
    pub blocks: Vec<mpq::BlockEntry>,
    pub irregular: bool,
}

impl Archive {
    pub fn open(bytes: Vec<u8>) -> Result<Self, Error> {
        let start = (0..bytes.len()).step_by(512).find(|&at| bytes[at..].starts_with(MAGIC));
        let Some(start) = start else {
            return Err(match Header::read(&bytes) {
                None if !bytes.starts_with(b"HM3W") => Error::Foreign("it is not an MPQ archive"),
                _ => Error::Protected("it has a map's header, but no archive after it".into()),
            });
        };
        let truncation = truncation(&bytes, start);
        let options =
            ReadOptions { mode: ReadMode::Permissive, max_sector_size: MAX_SECTOR_SIZE, ..ReadOptions::default() };
        let reader = mpq::Archive::with_options(Cursor::new(bytes), options)
            .map_err(|error| truncation.clone().unwrap_or(Error::Protected(error.to_string())))?;
        if reader.index().hashes.is_empty() {
            return Err(Error::Foreign("it is an archive of a later game"));
        }
        Ok(Self { irregular: !reader.diagnostics().is_empty(), reader, truncation, budget: limits::UNPACKED_SIZE })
    }

    pub fn packer(&self) -> Packer {
        Packer { sector_shift: self.index().header.sector_size_shift }
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        self.index().find(name, 0, 0).is_some()
    }

    pub fn read(&mut self, name: &str) -> Result<Option<Vec<u8>>, Error> {
        let Some(block) = self.index().find(name, 0, 0).and_then(|block| self.index().blocks.get(block as usize))
        else {
            return Ok(None);
        };
        let size = block.file_size;
        self.budget = self.budget.checked_sub(size.into()).ok_or(Error::UnpacksTooFar { file: name.to_owned() })?;
        let mut bytes = Vec::with_capacity(size as usize);
        match self.reader.open_file(name).and_then(|mut file| Ok(file.read_to_end(&mut bytes)?)) {
            Ok(_) => Ok(Some(bytes)),
            Err(error) => Err(self.blame(Error::Protected(format!("{name} does not unpack ({error})")))),
        }
    }

    /// The truncation, if there is one that can explain `error`.
    pub fn blame(&self, error: Error) -> Error {
        self.truncation.clone().unwrap_or(error)
    }

    pub(super) fn into_contents(self) -> Result<Contents, Error> {
        if let Some(truncation) = self.truncation {
            return Err(truncation);
        }
        let start = self.reader.archive_offset();
        let Index { hashes, blocks, .. } = self.index().clone();
        let is_before_data = |block: &mpq::BlockEntry| {
            let address = (start as u32).wrapping_add(block.offset as u32);
            block.file_size > 0 && u64::from(address) < start + HEADER_SIZE
        };
        let mut used = hashes.iter().filter_map(|entry| blocks.get(entry.block_index as usize));
        if used.any(is_before_data) {
            return Err(Error::Protected("it hides files in or before the archive's header".into()));
        }
        let mut bytes = self.reader.into_inner().into_inner();
        bytes.drain(..start as usize);
        Ok(Contents { bytes, hashes, blocks, irregular: self.irregular })
    }

    fn index(&self) -> &Index {
        self.reader.index()
    }
}

/// An archive is cut short if it ends before its stated size, and that size is where its tables end.
fn truncation(bytes: &[u8], start: usize) -> Option<Error> {
    let word = |at: usize| Some(u64::from(u32::from_le_bytes(*bytes.get(start + at..)?.first_chunk()?)));
    let size = match [8, 16, 20, 24, 28].map(word) {
        [Some(size), Some(hashes_at), Some(blocks_at), Some(hashes), Some(blocks)] => {
            let tables_end = (hashes_at + hashes * 16).max(blocks_at + blocks * 16);
            (tables_end <= size && start as u64 + tables_end > bytes.len() as u64).then_some(size)?
        }
        _ => HEADER_SIZE,
    };
    Some(Error::Truncated { actual: bytes.len() as u64, expected: start as u64 + size })
}
