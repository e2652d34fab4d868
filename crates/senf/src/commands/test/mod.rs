//! `senf test`.

mod junit;
mod results;

use std::path::{Path, PathBuf};

use senf_driver::testing::{Filter, TestOptions};
use senf_driver::{FileCache, Session, write_atomically};

use crate::options::{Format, InputArgs, ReportArgs, ScriptArgs};
use crate::report::Reporter;
use crate::status::{Outcome, Status};
use crate::terminal;
use crate::threads::discard;
use crate::watch::watch;

const EXAMPLES: &str = "\
Examples:
  senf test                                    the project around the current directory
  senf test --filter linkedlist --watch        some of its tests, after every change
  senf test --junit report.xml                 for continuous integration";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Only the tests whose Package.function holds this text, in any letter case; repeatable
    #[arg(long = "filter", value_name = "TEXT")]
    pub filters: Vec<String>,

    /// A filter is a test's whole name
    #[arg(long, requires = "filters")]
    pub exact: bool,

    /// List the tests that pass too, with their output
    #[arg(long, short)]
    pub verbose: bool,

    /// Run again whenever a file changes
    #[arg(long)]
    pub watch: bool,

    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,

    /// Write which lines have run, as LCOV
    #[arg(long, value_name = "FILE")]
    pub coverage: Option<PathBuf>,

    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub script: ScriptArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

pub fn run(args: &Args) -> Outcome {
    let mut cache = FileCache::default();
    let mut job = || {
        let reporter = Reporter::new(&args.report);
        let mut session = Session::load_with(&args.input.to_input(), &mut cache)?;
        let status = test(args, &mut session, &reporter);
        if !args.watch {
            discard(session);
        }
        status
    };
    let status = if args.watch { watch(&args.input, &outputs(args), job) } else { job() };
    discard(cache);
    status
}

fn test(args: &Args, session: &mut Session, reporter: &Reporter) -> Outcome {
    outputs(args).iter().try_for_each(|path| session.allow_output(path))?;
    let script = args.script.laid_over(session.script_options_for(false));
    let filter = Filter { texts: args.filters.clone(), is_exact: args.exact };
    let checked = session.check();
    let tested = session.test(&checked, &script, &TestOptions { filter, coverage: args.coverage.is_some() });
    rayon::spawn(|| drop(checked));
    let status = reporter.session(session);
    let Some(tested) = tested else { return Ok(status) };

    if tested.results.is_empty() {
        terminal::eprint(terminal::printable(&results::why_none(&tested, &args.filters)));
    }
    terminal::print(match args.report.format {
        Format::Human => results::human(&session.sources, &tested, args.verbose),
        Format::Json => results::json(&session.sources, &tested),
    });
    if let Some(path) = &args.junit {
        write_atomically(path, junit::report(&session.sources, &tested).as_bytes())?;
    }
    if let Some((path, coverage)) = args.coverage.as_ref().zip(tested.coverage.as_ref()) {
        write_atomically(path, coverage.as_bytes())?;
    }
    Ok(Status::success_if(tested.failed() == 0))
}

fn outputs(args: &Args) -> Vec<&Path> {
    args.junit.iter().chain(&args.coverage).map(PathBuf::as_path).collect()
}
