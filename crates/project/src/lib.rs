//! Project files, dependencies and game API files. This crate knows nothing of compiling.

mod build_file;
pub mod codes;
mod dependency;
mod edit;
mod error;
mod files;
pub mod game_api;
mod game_version;
pub mod install;
pub mod map_data;
mod pasted;
pub mod portable;
mod project;
mod run_args;
mod yaml;

pub use build_file::{BuildFile, ScriptMode};
pub use dependency::{BadDependency, Dependency};
pub use error::Error;
pub use files::{child, replace_file};
pub use game_version::GameVersion;
pub use project::{BUILD_FILE, Project};
pub use run_args::{Flags, RunArgs};
pub use yaml::scalar as yaml_scalar;
