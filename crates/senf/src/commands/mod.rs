//! One file a command, each with its `Args` and its `run`.

mod build;
mod check;
mod compile;
mod completions;
mod explain;
mod export_objects;
mod fmt;
pub mod grill;
pub mod install;
mod lsp;
mod new;
mod outdated;
pub mod pjass;
mod remove;
mod run;
mod test;

use std::ffi::OsString;

use clap::{Parser, Subcommand};

use crate::status::Outcome;
use crate::threads;

const EXAMPLES: &str = "\
Examples:
  senf new my-map          start a project
  senf test                run its tests
  senf run --for 120       play two minutes of it without the game
  senf build --release     write the playable map
  senf check war3map.j     check one script

Exit status: 0 success; 1 the program is at fault; 2 senf could not do its job.";

/// One fast toolchain for scripting Warcraft III maps in JASS and Wurst
#[derive(Parser)]
#[command(name = "senf", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and warnings
    Check(check::Args),
    /// Run a program, script or map in the headless game
    Run(run::Args),
    /// Run the @Test functions
    Test(test::Args),
    /// Write the script, in JASS or Lua
    Compile(compile::Args),
    /// Write the playable map
    Build(build::Args),
    /// Start a project
    New(new::Args),
    /// Fetch the project's dependencies and game API, or add a dependency
    Install(install::Args),
    /// Take a dependency out of the project
    Remove(remove::Args),
    /// List the dependencies that have newer commits
    Outdated(outdated::Args),
    /// Write a map's object data as Wurst source
    ExportObjects(export_objects::Args),
    /// Format Wurst and JASS files
    Fmt(fmt::Args),
    /// Serve an editor over stdio
    Lsp(lsp::Args),
    /// Say what an error or warning code means
    Explain(explain::Args),
    /// Print the completion script for a shell
    Completions(completions::Args),
    /// Act as pjass, with its arguments, output and exit codes
    Pjass(pjass::Args),
    /// Act as grill, with its project commands and exit codes
    Grill(grill::Args),
}

impl Command {
    /// Ends the process where the arguments are wrong or ask for help.
    pub fn parse(arguments: Vec<OsString>) -> Self {
        Cli::parse_from(arguments).command
    }

    pub fn run(self) -> Outcome {
        match self {
            Self::Lsp(_) => threads::start_pool()?,
            Self::Explain(_) | Self::Completions(_) => {}
            _ => threads::join_pool()?,
        }
        match self {
            Self::Check(args) => check::run(&args),
            Self::Run(args) => run::run(&args),
            Self::Test(args) => test::run(&args),
            Self::Compile(args) => compile::run(&args),
            Self::Build(args) => build::run(&args),
            Self::New(args) => new::run(&args),
            Self::Install(args) => install::run(&args),
            Self::Remove(args) => remove::run(&args),
            Self::Outdated(args) => outdated::run(&args),
            Self::ExportObjects(args) => export_objects::run(&args),
            Self::Fmt(args) => fmt::run(&args),
            Self::Lsp(args) => lsp::run(&args),
            Self::Explain(args) => explain::run(&args),
            Self::Completions(args) => completions::run(&args),
            Self::Pjass(args) => pjass::run(&args),
            Self::Grill(args) => grill::run(&args),
        }
    }
}
