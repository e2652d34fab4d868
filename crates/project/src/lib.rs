//! Project files, dependencies and game API files. This crate knows nothing of compiling.

mod build_file;
pub mod codes;
mod dependency;
mod error;
mod game_version;
pub mod map_data;
pub mod portable;
mod project;
mod run_args;
mod yaml;

pub use build_file::{BuildFile, ScriptMode};
pub use dependency::{BadDependency, Dependency};
pub use error::Error;
pub use game_version::GameVersion;
pub use project::{BUILD_FILE, Project, child};
pub use run_args::{Flags, RunArgs};
