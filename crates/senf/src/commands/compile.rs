//! `senf compile`.

use std::path::PathBuf;

use clap::ValueEnum;
use senf_driver::{Failure, ScriptOptions, Session, Target, timings, write_atomically};

use crate::options::{InputArgs, ReportArgs, ScriptArgs};
use crate::report::Reporter;
use crate::status::Outcome;
use crate::threads::discard;

const EXAMPLES: &str = "\
Examples:
  senf compile -o war3map.j                          the project around the current directory
  senf compile --release -o war3map.j                optimised
  senf compile war3map.j --target lua -o map.lua     a JASS script as Lua";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write. Its ending chooses the language where `--target` does not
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
    if session.reads(&args.output) {
        let message = format!("{} is one of the program's sources", args.output.display());
        return Err(Failure::new(message).with_hint("name another file after `-o`"));
    }
    let options = options(args, &session);
    let checked = session.check();
    let text = session.lower(&checked, &options).and_then(|lowered| match args.emit {
        Emit::Script => session.emit(&checked, lowered.program, &options),
        Emit::Ir => Some(lowered.program.to_string().into_bytes()),
    });
    let status = reporter.session(&session);
    if let Some(text) = text {
        timings::phase("write", || write_atomically(&args.output, &text))?;
    }
    discard((session, checked));
    Ok(status)
}

fn options(args: &Args, session: &Session) -> ScriptOptions {
    let mut options = ScriptOptions { debug: args.debug, ..args.script.to_options(session) };
    match args.output.extension().filter(|_| args.script.target.is_none()) {
        Some(ending) if ending.eq_ignore_ascii_case("lua") => options.target = Target::Lua,
        Some(ending) if ending.eq_ignore_ascii_case("j") => options.target = Target::Jass,
        _ => {}
    }
    options
}
