//! `senf check`.

use senf_check::wurst::Purpose;
use senf_driver::Session;

use crate::options::{InputArgs, ReportArgs};
use crate::report::Reporter;
use crate::status::Outcome;
use crate::threads::discard;

const EXAMPLES: &str = "\
Examples:
  senf check                                   the project around the current directory
  senf check war3map.j --game-api scripts      one script, against scripts/common.j and Blizzard.j
  senf check --deny warnings --format json     for continuous integration";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

pub fn run(args: &Args) -> Outcome {
    let reporter = Reporter::new(&args.report);
    let mut session = Session::load(&args.input.to_input())?;
    let checked = session.check_for(Purpose::Diagnostics);
    let status = reporter.session(&session);
    discard((session, checked));
    Ok(status)
}
