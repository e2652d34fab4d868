//! Map archives and the files in them. This crate does no I/O and compiles nothing.
//!
//! Every format that is read here is written back byte for byte, with the parts that senf does not understand.

pub mod blank;
mod config;
mod error;
mod format;
mod header;
mod imports;
pub mod info;
pub mod landscape;
mod map;
mod mpq;
pub mod names;
pub mod objects;
mod strings;

pub use config::config_function;
pub use error::Error;
pub use format::Text;
pub use header::Header;
pub use imports::{Import, ImportList};
pub use info::MapInfo;
pub use map::{Changes, Map};
pub use mpq::{Packed, Packer};
pub use strings::Strings;
