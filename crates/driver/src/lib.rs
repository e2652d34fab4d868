//! The pipelines: check, compile time, test, run and build.
//!
//! Every command starts a [`Session`] from an [`Input`], takes it through the phases that it needs, and shows the
//! diagnostics that the session has gathered. A [`Failure`] is for what is not the program's fault.

pub mod build;
pub mod codes;
mod compile_time;
mod failure;
mod game_settings;
mod levels;
mod load;
mod options;
mod output;
mod pipeline;
mod printed;
pub mod run;
mod session;
pub mod testing;
pub mod timings;

pub use failure::Failure;
pub use levels::Levels;
pub use load::{FileCache, SourceKind, resolve_path, source_files};
pub use options::{Budget, GameApi, Input, ScriptOptions, Target};
pub use output::write_atomically;
pub use pipeline::{Checked, Lowered, Script};
pub use printed::shortened;
pub use session::{Session, WurstFile};
