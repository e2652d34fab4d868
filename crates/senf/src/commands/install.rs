//! `senf install`, and what it shares with `remove` and `outdated`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use senf_driver::{Failure, resolve_path};
use senf_project::install::{self, Change, Report, Request};
use senf_project::{Dependency, Project, game_api};
use senf_source::Sources;

use crate::options::ReportArgs;
use crate::report::Reporter;
use crate::status::{Outcome, Status};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  senf install                                          what wurst.build lists, at the commits in wurst.lock
  senf install --update                                 the newest commits
  senf install https://example.org/owner/library:v2     add a library at a branch, tag or commit";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A git repository to add: an https or ssh URL, or a path from the project's folder
    #[arg(value_name = "URL[:REVISION]", value_parser = Dependency::parse)]
    pub dependency: Option<Dependency>,

    /// Move the pins in wurst.lock to the newest commits: that of URL, or else all
    #[arg(long)]
    pub update: bool,

    /// Discard your own changes in a dependency
    #[arg(long)]
    pub force: bool,

    /// A copy of the jass-history repository to take the game's API from
    #[arg(long, value_name = "URL|DIR", env = "SENF_GAME_API_MIRROR", default_value = game_api::DEFAULT_MIRROR)]
    pub mirror: String,

    /// Leave the game's API as it is
    #[arg(long)]
    pub no_game_api: bool,

    #[command(flatten)]
    pub project: ProjectArgs,
}

#[derive(clap::Args)]
pub struct ProjectArgs {
    /// The project's folder [default: the project around the current directory]
    #[arg(long = "project", value_name = "DIR")]
    pub folder: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let Some(project) = args.project.load()? else { return Ok(Status::ProgramAtFault) };
    let request = Request { add: args.dependency.clone(), update: args.update, force: args.force };
    let bars = Bars::default();
    let report = install::install(&project, &request, &|name, percent| bars.show(name, percent));
    bars.clear();
    show(&report?);
    if !args.no_game_api {
        install_game_api(&project, &args.mirror);
    }
    Ok(Status::Success)
}

/// A project works with the built-in API, so a failure here does not fail the command.
fn install_game_api(project: &Project, mirror: &str) {
    say(match game_api::install(project, mirror) {
        Ok(game_api::Outcome::Fetched(version)) => format!("game API: fetched for {version}"),
        Ok(game_api::Outcome::Current(version)) => format!("game API: already at {version}"),
        Ok(game_api::Outcome::UsersOwn(file)) => format!("game API: {} is your own, and stays", file.display()),
        Err(error) => {
            let hint = error.hint.as_ref().map(|hint| format!("\nhelp: {hint}")).unwrap_or_default();
            format!("warning: the game's API was not fetched: {error}{hint}")
        }
    });
}

impl ProjectArgs {
    /// `None` if its settings have errors, which are then shown.
    pub fn load(&self) -> Result<Option<Project>, Failure> {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let project = Project::load(&self.root()?, &mut sources, &mut diagnostics)?;
        let status = Reporter::new(&ReportArgs::default()).diagnostics(&sources, &diagnostics);
        Ok((status == Status::Success).then_some(project))
    }

    pub fn root(&self) -> Result<PathBuf, Failure> {
        match self.folder.as_deref().map(resolve_path) {
            Some(folder) if Project::is_root(&folder) => Ok(folder),
            Some(folder) => Err(Failure::new(format!("{} is not a project", folder.display()))
                .with_hint("a project has a `wurst.build` or a `wurst` folder")),
            None => std::env::current_dir().ok().and_then(|here| Project::find_root(&here)).ok_or_else(|| {
                Failure::new("there is no project at or above the current directory")
                    .with_hint("name one with `--project`, or start one with `senf new`")
            }),
        }
    }
}

pub fn show(report: &Report) {
    for (name, change) in &report.libraries {
        say(match change {
            Change::Installed { commit } => format!("{name}: installed at {}", short(commit)),
            Change::Moved { from, to } => format!("{name}: moved from {} to {}", short(from), short(to)),
            Change::Unchanged { commit } => format!("{name}: already at {}", short(commit)),
            Change::Unmanaged => format!("{name}: not a git checkout, so it stays; `--force` replaces it"),
            Change::Removed => format!("{name}: removed"),
        });
    }
    for note in &report.notes {
        say(format!("note: {note}"));
    }
}

/// A line of the report, which may hold the user's text or a library's.
pub fn say(line: String) {
    terminal::eprint(terminal::printable(&line));
}

pub fn short(commit: &str) -> &str {
    commit.get(..10).unwrap_or(commit)
}

/// One bar a library. They show only on a terminal.
#[derive(Default)]
struct Bars {
    all: MultiProgress,
    by_name: Mutex<HashMap<String, ProgressBar>>,
}

impl Bars {
    fn show(&self, name: &str, percent: u8) {
        let mut bars = self.by_name.lock().unwrap_or_else(PoisonError::into_inner);
        let bar = bars.entry(name.to_owned()).or_insert_with(|| {
            let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {msg}").expect("the template is valid");
            self.all.add(ProgressBar::new(100).with_style(style).with_message(terminal::printable(name).into_owned()))
        });
        bar.set_position(percent.into());
    }

    fn clear(self) {
        let bars = self.by_name.into_inner().unwrap_or_else(PoisonError::into_inner);
        bars.values().for_each(ProgressBar::finish_and_clear);
    }
}
