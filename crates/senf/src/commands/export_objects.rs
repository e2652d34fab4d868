//! `senf export-objects`.

use std::path::PathBuf;

use senf_driver::build;

use super::install::{ProjectArgs, say};
use crate::status::{Outcome, Status};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  senf export-objects base.w3x                      into objectEditingOutput beside the map
  senf export-objects base.w3x -o wurst/objects     as packages of the project";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A map, or a project with one [default: the project around the current directory]
    pub map: Option<PathBuf>,

    /// The folder to write to [default: objectEditingOutput beside the map]
    #[arg(long, short, value_name = "DIR")]
    pub output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let map = args.map.clone().map_or_else(|| ProjectArgs { folder: None }.root(), Ok)?;
    let written = build::export_objects(&map, args.output.as_deref())?;
    for (file, objects) in &written {
        say(format!("wrote {} ({})", file.display(), terminal::count(*objects, "object")));
    }
    if written.is_empty() {
        say("the map has no object data".to_owned());
    }
    Ok(Status::Success)
}
