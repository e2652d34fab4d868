//! Maps: as the input of any command, and as what `senf build` writes.

mod config;
mod export;
mod folder;
mod input_map;
mod launch;
mod lua_folder;
mod new_project;
mod settings;

pub use export::export_objects;
pub use input_map::{InputMap, MapChoice};
pub use launch::Game;
pub use lua_folder::attach_lua_folder;
pub use new_project::NewProject;
