//! `senf new`.

use std::path::PathBuf;

use senf_driver::Target;
use senf_driver::build::NewProject;
use senf_project::{Dependency, GameVersion};

use super::install::say;
use crate::options::TargetArg;
use crate::status::{Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  senf new my-map                     for the latest patch, in Lua
  senf new my-map --patch 1.27b       for an old patch, in JASS";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder to make, which also names the project
    #[arg(value_name = "NAME")]
    pub folder: PathBuf,

    /// The script's language [default: lua, or jass before patch 1.31]
    #[arg(long, value_enum)]
    pub target: Option<TargetArg>,

    /// The version of the game [default: the latest]
    #[arg(long, value_name = "VERSION", value_parser = game_version)]
    pub patch: Option<GameVersion>,

    /// Make the map a folder, which suits version control; the World Editor opens one from patch 1.31 on
    #[arg(long)]
    pub map_folder: bool,

    /// A dependency besides the standard library; repeatable
    #[arg(long = "with", value_name = "URL", value_parser = Dependency::parse)]
    pub dependencies: Vec<Dependency>,
}

pub fn run(args: &Args) -> Outcome {
    let project = NewProject {
        target: args.target.map(|target| match target {
            TargetArg::Jass => Target::Jass,
            TargetArg::Lua => Target::Lua,
        }),
        game_version: args.patch.clone().unwrap_or_default(),
        map_folder: args.map_folder,
        dependencies: args.dependencies.clone(),
    };
    project.create(&args.folder)?;
    say(format!(
        "created {}; in it, `senf test`, `senf run` and `senf build` work now\n\
         next: `senf install` fetches the standard library and the game's API",
        args.folder.display()
    ));
    Ok(Status::Success)
}

fn game_version(text: &str) -> Result<GameVersion, &'static str> {
    GameVersion::parse(text).ok_or("give a patch such as 2.0, 1.31 or 1.27b")
}
