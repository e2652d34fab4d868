//! From a checked Wurst program to IR.
//!
//! [`lower`] starts from the entry points and declares each function, variable and class when something first needs
//! it; bodies wait in a queue. The result can run at compile time. [`Lowered::settle`] then turns it into the script.

/// A [`senf_source::Name`] from a format string.
macro_rules! named {
    ($($format:tt)+) => { senf_source::Name::new(&format!($($format)+)) };
}

mod body;
mod checks;
mod classes;
pub mod codes;
pub mod compiletime;
mod functions;
mod lowerer;
mod reflection;
mod start;
mod testing;
mod types;
mod values;
mod variables;

use senf_check::jass;
use senf_check::wurst::Program;
use senf_ir as ir;
use senf_source::{Diagnostic, FileId, Patch};

use self::compiletime::Plan;
use self::lowerer::Lowerer;
pub use self::testing::Test;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub goal: Goal,
    pub is_lua: bool,
    /// Leaves out the checks for null and destroyed receivers.
    pub unchecked_dispatch: bool,
    /// [`crate::add_stack_traces`] will run.
    pub stack_traces: bool,
    /// Keeps the `debug` statements of `.j` files.
    pub debug: bool,
    pub patch: Patch,
    /// The files whose functions are lowered even if nothing calls them.
    pub whole_files: Vec<FileId>,
    /// Compile-time code runs for these files in turn, each after its imports.
    pub file_order: Vec<FileId>,
}

/// What is lowered besides the compile-time code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// `main`, `config` and the initialisation of the packages.
    #[default]
    Script,
    Tests,
}

pub struct Lowered<'a> {
    /// Has no `main` until it is settled.
    pub program: ir::Program,
    /// In the order of their names. Empty for [`Goal::Script`].
    pub tests: Vec<Test>,
    pub plan: Plan<'a>,
}

/// `source` must have no errors. Some faults only show once generic code is specialised, and are reported here.
pub fn lower<'a>(
    source: &'a Program,
    jass: &'a jass::Checked,
    options: &Options,
) -> Result<Lowered<'a>, Vec<Diagnostic>> {
    let mut lowerer = Lowerer::new(source, jass, options.clone());
    let (entry_points, tests) = match options.goal {
        Goal::Script => (lowerer.entry_points(), Vec::new()),
        Goal::Tests => (start::EntryPoints::default(), lowerer.tests()),
    };
    lowerer.lower_whole(&options.whole_files);
    let steps = lowerer.compiletime_steps(&options.file_order);
    lowerer.lower_queued();
    if !lowerer.diagnostics.is_empty() {
        return Err(lowerer.diagnostics);
    }
    lowerer.finish_classes();
    lowerer.finish_reflection();
    let start = lowerer.start(entry_points);
    let (program, plan) = lowerer.into_plan(steps, start);
    debug_assert_eq!(program.verify(), Ok(()));
    Ok(Lowered { program, tests, plan })
}
