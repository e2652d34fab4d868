//! What is fixed before a script starts.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use senf_source::{FileId, Patch};
use senf_vm::Limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The first fault ends the run, reals print as the Java compiler prints them, and the compile-time natives work.
    CompileTime,
    /// As at compile time.
    Test,
    /// As in the game: a fault ends its thread and becomes a finding.
    Run,
}

/// Takes the script's output as it is written.
pub type Printer = Arc<dyn Fn(&[u8]) + Send + Sync>;

/// Gives the map's text for a `TRIGSTR_` reference.
pub type TriggerStrings = Arc<dyn Fn(&[u8]) -> Option<Arc<[u8]>> + Send + Sync>;

#[derive(Clone)]
pub struct Settings {
    pub mode: Mode,
    pub patch: Patch,
    /// 0 lifts the limit.
    pub op_limit: u64,
    pub limits: Limits,
    /// How many threads may be running inside one another's natives.
    pub nesting: usize,
    pub seed: i32,
    /// Slots 0 up to this are taken by users.
    pub players: u32,
    pub local_player: u32,
    pub inputs: Vec<Input>,
    /// Without one, the output waits for [`crate::World::take_output`].
    pub printer: Option<Printer>,
    /// Reports point at the innermost call outside these files.
    pub library_files: FxHashSet<FileId>,
    pub trigger_strings: TriggerStrings,
    pub map: Arc<crate::MapContents>,
    /// Remember where each object was made, and report the lost ones when the run ends.
    pub find_leaks: bool,
    pub map_name: String,
    pub build_date: String,
    pub production: bool,
    pub sql: SqlAccess,
}

/// Where compile-time code may keep databases. One in memory is always allowed.
#[derive(Clone, Debug, Default)]
pub struct SqlAccess {
    /// The project's folder, which relative paths start from.
    pub root: Option<PathBuf>,
    /// Further files and folders.
    pub allowed: Vec<PathBuf>,
}

/// Something that a player does.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub seconds: f64,
    pub player: u32,
    pub kind: InputKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum InputKind {
    Chat(Vec<u8>),
    Leave,
    Escape,
    /// From [`crate::Trace::sent`].
    Message(crate::Message),
}

impl Settings {
    pub fn new(mode: Mode) -> Self {
        let (patch, limits) = (Patch::default(), Limits::default());
        let is_run = mode == Mode::Run;
        Self {
            mode,
            patch,
            op_limit: if is_run { patch.op_limit() } else { 0 },
            limits: if is_run { Limits { steps: u64::MAX, ..limits } } else { limits },
            nesting: 1000,
            seed: 0,
            players: 1,
            local_player: 0,
            inputs: Vec::new(),
            printer: None,
            library_files: FxHashSet::default(),
            trigger_strings: Arc::new(|_| None),
            map: Arc::default(),
            find_leaks: false,
            map_name: String::new(),
            build_date: String::new(),
            production: false,
            sql: SqlAccess::default(),
        }
    }

    /// The slots that users can take. Four neutral players follow them.
    pub fn player_slots(&self) -> u32 {
        if self.patch >= Patch::new(1, 29, 0) { 24 } else { 12 }
    }
}
