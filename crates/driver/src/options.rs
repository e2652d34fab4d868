//! What a command asks of the pipelines.

use std::path::PathBuf;
use std::sync::Arc;

use senf_source::{Dialect, Patch, SourceFile, limits};

use crate::Levels;
use crate::build::MapChoice;

/// Which program to load, and by which rules to check it.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// A project folder, or any mix of source files. Empty means the project around the current directory.
    pub paths: Vec<PathBuf>,
    /// Sources that are not on disk, read after `paths`.
    pub files: Vec<Arc<SourceFile>>,
    /// The map's script takes the place of the project's `wurst/war3map.j`. A map may also stand among `paths`.
    pub map: MapChoice,
    pub libraries: Vec<PathBuf>,
    pub game_api: GameApi,
    /// By default the project's, else the latest.
    pub patch: Option<Patch>,
    pub dialect: Dialect,
    pub levels: Levels,
}

/// Where the declarations of the game's types and natives come from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum GameApi {
    /// The project's `_build/`, else the built-in one.
    #[default]
    Auto,
    /// Holds `common.j` and `Blizzard.j`.
    Folder(PathBuf),
    Builtin,
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    #[default]
    Jass,
    Lua,
}

/// How to turn a checked program into a script. [`crate::Session::script_options`] gives the project's own.
#[derive(Clone, Debug, Default)]
pub struct ScriptOptions {
    pub target: Target,
    pub release: bool,
    pub unchecked_dispatch: bool,
    pub stack_traces: bool,
    /// Keeps JASS's `debug` statements.
    pub debug: bool,
    /// What `isProductionBuild()` answers.
    pub is_production: bool,
    /// What `getMapName()` answers.
    pub map_name: String,
    /// Compile-time code runs in an order that depends on the files' names alone, and not on the disk.
    pub sorts_files: bool,
    pub budget: Budget,
}

/// What compile-time code and tests may use.
#[derive(Clone, Debug)]
pub struct Budget {
    pub steps: u64,
    /// In bytes.
    pub memory: usize,
    /// Files and folders outside the project that may be opened.
    pub allowed_paths: Vec<PathBuf>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps: limits::COMPILE_TIME_STEPS, memory: limits::COMPILE_TIME_MEMORY, allowed_paths: Vec::new() }
    }
}
