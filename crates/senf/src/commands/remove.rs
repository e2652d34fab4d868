//! `senf remove`.

use super::install::{ProjectArgs, show};
use crate::status::{Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  senf remove library
  senf remove https://example.org/owner/library";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The dependency's name, or its entry in wurst.build
    #[arg(value_name = "NAME|URL")]
    pub dependency: String,

    #[command(flatten)]
    pub project: ProjectArgs,
}

pub fn run(args: &Args) -> Outcome {
    let Some(project) = args.project.load()? else { return Ok(Status::ProgramAtFault) };
    show(&senf_project::install::remove(&project, &args.dependency)?);
    Ok(Status::Success)
}
