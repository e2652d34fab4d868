//! `senf build`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Child;

use senf_driver::build::Game;
use senf_driver::{Failure, FileCache, ScriptOptions, Session};

use super::install::say;
use crate::options::{InputArgs, ReportArgs, ScriptArgs};
use crate::report::Reporter;
use crate::status::{Outcome, Status};
use crate::threads::discard;
use crate::watch::watch;

const EXAMPLES: &str = "\
Examples:
  senf build                                   the project's map, into _build
  senf build --release -o MyMap.w3x            optimised
  senf build --watch --launch                  play it, and build again on every change
  senf build old.w3x --target lua -o new.w3x   a JASS map as a Lua map";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write [default: _build/<fileName or projectName>.w3x]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Not a production build: isProductionBuild() is false, and `+flag` lines do not count
    #[arg(long)]
    pub dev: bool,

    /// Build again whenever a file changes
    #[arg(long)]
    pub watch: bool,

    /// Start the game on the map, unless it is still running from the last build; implies --dev
    #[arg(long, help_heading = "Game")]
    pub launch: bool,

    /// The game's program, or the folder that it is installed in
    #[arg(long, value_name = "PATH", env = "SENF_GAME", help_heading = "Game")]
    pub game: Option<PathBuf>,

    /// What runs an .exe on a system other than Windows [default: wine]
    #[arg(long, value_name = "PROGRAM", env = "WINE", help_heading = "Game")]
    pub wine: Option<OsString>,

    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub script: ScriptArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

pub fn run(args: &Args) -> Outcome {
    if !args.watch {
        return once(args).map(|(status, _)| status);
    }
    let mut builder = Builder::new(args)?;
    watch(&args.input, args.output.as_deref().as_slice(), || builder.build().map(|(status, ..)| status))
}

/// Also returns the map, if one was written.
pub fn once(args: &Args) -> Result<(Status, Option<PathBuf>), Failure> {
    let mut builder = Builder::new(args)?;
    let (status, output, session) = builder.build()?;
    discard((builder, session));
    Ok((status, output))
}

struct Builder<'a> {
    args: &'a Args,
    cache: FileCache,
    game: Option<Game>,
    running: Option<Child>,
}

impl<'a> Builder<'a> {
    /// Looks for the game first, so that a wrong path does not cost a build.
    fn new(args: &'a Args) -> Result<Self, Failure> {
        let find_game = || {
            let unknown =
                Failure::new("`--launch` needs the game's path").with_hint("give `--game PATH`, or set SENF_GAME");
            Game::find(args.game.as_deref().ok_or(unknown)?, args.wine.clone())
        };
        Ok(Self { args, cache: FileCache::default(), game: args.launch.then(find_game).transpose()?, running: None })
    }

    fn build(&mut self) -> Result<(Status, Option<PathBuf>, Session), Failure> {
        let args = self.args;
        let reporter = Reporter::new(&args.report);
        let mut session = Session::load_with(&args.input.to_input(), &mut self.cache)?;
        let map_name = session.project.as_ref().and_then(|project| project.settings.map.name.clone());
        let options = args.script.laid_over(session.script_options_for(!args.dev && !args.launch));
        let options = ScriptOptions { map_name: map_name.unwrap_or_default(), ..options };
        let built = session.build(&options, args.output.as_deref());
        let status = reporter.session(&session);
        let Some(built) = built? else { return Ok((status, None, session)) };

        for note in &built.notes {
            say(format!("note: {note}"));
        }
        say(format!("built {} ({} KiB)", built.path.display(), built.size.div_ceil(1024)));
        let is_running = self.running.as_mut().is_some_and(|game| matches!(game.try_wait(), Ok(None)));
        if let Some(game) = self.game.as_ref().filter(|_| !is_running) {
            self.running = Some(game.launch(&built.path, session.patch)?);
        }
        Ok((status, Some(built.path), session))
    }
}
