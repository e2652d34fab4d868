//! `senf outdated`.

use senf_project::install::{self, Standing};

use super::install::{ProjectArgs, short};
use crate::status::{Outcome, Status};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  senf outdated || senf install --update

The exit status is 1 if a dependency is missing or has a newer commit.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub project: ProjectArgs,
}

pub fn run(args: &Args) -> Outcome {
    let Some(project) = args.project.load()? else { return Ok(Status::ProgramAtFault) };
    let libraries = install::compare(&project)?;
    for (name, standing) in &libraries {
        let standing = match standing {
            Standing::Current => "up to date".to_owned(),
            Standing::Missing => "not installed".to_owned(),
            Standing::Differs { installed, newest } => format!("at {}, newest is {}", short(installed), short(newest)),
            Standing::Unmanaged => "not a git checkout".to_owned(),
        };
        terminal::print(terminal::printable(&format!("{name}: {standing}")));
    }
    let is_behind = |standing: &Standing| matches!(standing, Standing::Missing | Standing::Differs { .. });
    Ok(Status::success_if(!libraries.iter().any(|(_, standing)| is_behind(standing))))
}
