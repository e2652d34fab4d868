//! Maps: as the input of any command, and as what `senf build` writes.

mod assemble;
mod config;
mod export;
mod folder;
mod imports;
mod input_map;
mod launch;
mod lua_folder;
mod new_project;
mod objects;
mod settings;

pub use assemble::Built;
pub use export::export_objects;
pub use input_map::{InputMap, MapChoice};
pub use launch::Game;
pub use lua_folder::attach_lua_folder;
pub use new_project::NewProject;
pub use objects::merge_objects;
