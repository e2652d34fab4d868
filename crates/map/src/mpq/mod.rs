//! MPQ archives in the classic format, the only one that the game reads.
//!
//! The `wc3` crate reads. The writer is ours, because it must add any number of files to an archive and still carry
//! over those whose names nobody knows.

mod cipher;
mod hash_table;
mod pack;
mod read;
mod write;

pub use pack::{Packed, Packer};
pub use read::Archive;
pub use write::write;

const HEADER_SIZE: u64 = 32;
const MAGIC: &[u8; 4] = b"MPQ\x1a";
