//! Maps: as the input of any command, and as what `senf build` writes.

mod config;
mod folder;
mod input_map;
mod settings;

pub use input_map::{InputMap, MapChoice};
