//! The groups of options that several commands share.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use senf_driver::build::MapChoice;
use senf_driver::{Budget, GameApi, Input, Levels, ScriptOptions, Session, Target, codes};
use senf_source::{Code, Dialect, Patch, Severity, limits};

#[derive(Args, Clone, Debug, Default)]
pub struct InputArgs {
    /// A project folder, a map, or .wurst, .j and .ai files [default: the project around the current directory]
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,

    /// The map whose script and data the program builds on [default: the project's only map]
    #[arg(long, help_heading = "Input")]
    pub map: Option<PathBuf>,

    /// The folder with common.j and Blizzard.j [default: the project's _build, else builtin]
    #[arg(long, value_name = "DIR|builtin|none", value_parser = PathBufValueParser::new().map(game_api))]
    #[arg(help_heading = "Input")]
    pub game_api: Option<GameApi>,

    /// A library to find imports in; repeatable
    #[arg(long = "lib", value_name = "DIR", help_heading = "Input")]
    pub libraries: Vec<PathBuf>,

    /// The version of the game whose limits and rules apply, such as 1.27b [default: the project's, else the latest]
    #[arg(long, value_name = "VERSION", help_heading = "Input")]
    pub patch: Option<Patch>,

    /// Whom to follow where the JASS manual of 2003 and the game disagree
    #[arg(long, value_enum, default_value_t, help_heading = "Input")]
    pub dialect: DialectArg,

    /// Silence a warning, or all `warnings`; repeatable
    #[arg(long, short = 'A', value_name = "CODE", value_delimiter = ',', value_parser = warnings)]
    #[arg(help_heading = "Messages")]
    pub allow: Vec<Warnings>,

    /// Make a warning, or all `warnings`, an error; repeatable
    #[arg(long, short = 'D', value_name = "CODE", value_delimiter = ',', value_parser = warnings)]
    #[arg(help_heading = "Messages")]
    pub deny: Vec<Warnings>,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum DialectArg {
    #[default]
    Game,
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warnings {
    All,
    One(&'static Code),
}

impl InputArgs {
    pub fn to_input(&self) -> Input {
        let codes = |listed: &[Warnings]| {
            listed
                .iter()
                .filter_map(|warnings| if let Warnings::One(code) = warnings { Some(*code) } else { None })
                .collect()
        };
        Input {
            paths: self.paths.clone(),
            map: self.map.clone().map_or(MapChoice::Auto, MapChoice::Named),
            libraries: self.libraries.clone(),
            game_api: self.game_api.clone().unwrap_or_default(),
            patch: self.patch,
            dialect: match self.dialect {
                DialectArg::Game => Dialect::Game,
                DialectArg::Manual => Dialect::Manual,
            },
            levels: Levels {
                allowed: codes(&self.allow),
                denied: codes(&self.deny),
                allows_all: self.allow.contains(&Warnings::All),
                denies_all: self.deny.contains(&Warnings::All),
            },
            ..Input::default()
        }
    }
}

fn game_api(path: PathBuf) -> GameApi {
    match path.to_str() {
        Some("builtin") => GameApi::Builtin,
        Some("none") => GameApi::None,
        _ => GameApi::Folder(path),
    }
}

fn warnings(name: &str) -> Result<Warnings, String> {
    if name == "warnings" {
        return Ok(Warnings::All);
    }
    let code = codes::find(name)?;
    match code.severity {
        Severity::Warning => Ok(Warnings::One(code)),
        Severity::Error => Err(format!("`{name}` is an error, and only warnings can be changed")),
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Script")]
pub struct ScriptArgs {
    /// The script's language [default: the project's, else jass]
    #[arg(long, value_enum)]
    pub target: Option<TargetArg>,

    /// Optimise, and leave out stack traces unless they are asked for
    #[arg(long)]
    pub release: bool,

    /// Leave out the checks for null and destroyed receivers
    #[arg(long)]
    pub unchecked_dispatch: bool,

    /// Track call stacks in the script, for its error messages
    #[arg(long)]
    pub stack_traces: bool,

    /// Operations that compile-time code, and each test, may take
    #[arg(long, value_name = "N", help_heading = "Compile time")]
    pub max_steps: Option<u64>,

    /// Memory that compile-time code, and each test, may take
    #[arg(long, value_name = "MIB", help_heading = "Compile time")]
    pub max_memory: Option<usize>,

    /// Let compile-time code open this file or folder outside the project; repeatable
    #[arg(long, value_name = "PATH", help_heading = "Compile time")]
    pub allow_path: Vec<PathBuf>,

    /// Run compile-time code in the order of the files' names, not as the disk lists them: the same ids everywhere
    #[arg(long, help_heading = "Compile time")]
    pub sort_files: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum TargetArg {
    Jass,
    Lua,
}

impl ScriptArgs {
    /// Lays these flags over the project's settings.
    pub fn to_options(&self, session: &Session) -> ScriptOptions {
        self.laid_over(session.script_options())
    }

    pub fn laid_over(&self, project: ScriptOptions) -> ScriptOptions {
        ScriptOptions {
            target: match self.target {
                Some(TargetArg::Jass) => Target::Jass,
                Some(TargetArg::Lua) => Target::Lua,
                None => project.target,
            },
            release: self.release || project.release,
            unchecked_dispatch: self.unchecked_dispatch || project.unchecked_dispatch,
            stack_traces: self.stack_traces || project.stack_traces && !self.release,
            sorts_files: self.sort_files,
            budget: Budget {
                steps: self.max_steps.unwrap_or(limits::COMPILE_TIME_STEPS),
                memory: self.max_memory.map_or(limits::COMPILE_TIME_MEMORY, |mib| mib.saturating_mul(1 << 20)),
                allowed_paths: self.allow_path.clone(),
            },
            ..project
        }
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Messages")]
pub struct ReportArgs {
    /// `json` prints one object a line on stdout
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,

    /// Show every error and warning, however often one repeats
    #[arg(long)]
    pub all_messages: bool,

    /// Show time and memory by phase
    #[arg(long)]
    pub timings: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
}
