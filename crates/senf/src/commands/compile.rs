//! `senf compile`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use senf_driver::{ScriptOptions, Session, Target, timings, write_atomically};

use crate::options::{InputArgs, ReportArgs, ScriptArgs};
use crate::report::Reporter;
use crate::status::Outcome;
use crate::terminal;
use crate::threads::discard;

const EXAMPLES: &str = "\
Examples:
  senf compile -o war3map.j                          the project around the current directory
  senf compile --release -o war3map.j                optimised
  senf compile war3map.j --target lua -o map.lua     a JASS script as Lua";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write
    #[arg(long, short, value_name = "FILE")]
    pub output: PathBuf,

    /// What to write
    #[arg(long, value_enum, default_value_t)]
    pub emit: Emit,

    /// Keep JASS's `debug` statements
    #[arg(long)]
    pub debug: bool,

    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub script: ScriptArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Emit {
    #[default]
    Script,
    /// senf's intermediate representation, for finding faults in senf
    Ir,
}

pub fn run(args: &Args) -> Outcome {
    let reporter = Reporter::new(&args.report);
    let mut session = Session::load(&args.input.to_input())?;
    session.allow_output(&args.output)?;
    let options = ScriptOptions { debug: args.debug, ..args.script.to_options(&session) };
    let checked = session.check();
    let text = session.lower(&checked, &options).and_then(|lowered| match args.emit {
        Emit::Script => session.emit(&checked, lowered.program, &options),
        Emit::Ir => Some(lowered.program.to_string().into_bytes()),
    });
    let status = reporter.session(&session);
    if let Some(text) = text {
        timings::phase("write", || write_atomically(&args.output, &text))?;
        point_out_wrong_ending(&args.output, options.target);
    }
    discard((session, checked));
    Ok(status)
}

/// The name of the file does not choose the language, which can surprise.
fn point_out_wrong_ending(output: &Path, target: Target) {
    let (language, other_ending, other_target) = match target {
        Target::Jass => ("JASS", "lua", "lua"),
        Target::Lua => ("Lua", "j", "jass"),
    };
    if output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(other_ending)) {
        terminal::eprint(format!("note: the script is {language}; `--target {other_target}` changes that"));
    }
}
