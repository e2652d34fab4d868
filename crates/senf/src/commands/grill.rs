//! `senf grill`: grill's project commands as senf's own, for scripts that were written for grill.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use senf_driver::{Failure, resolve_path};
use senf_project::{Project, ScriptMode};

use super::install::{ProjectArgs, say};
use super::{build, compile, export_objects, install, new, outdated, remove, test};
use crate::status::{Outcome, Status};
use crate::{report, terminal};

const USAGE: &str = "\
usage: grill COMMAND [ARGUMENT] [-projectDir DIR] [--quiet] [--measure]

  generate NAME         senf new, then senf install; takes --script-mode lua|jass, --wc3-patch PATCH,
                        --map-format archive|folder and --with-dep table-layout|URL
  install [URL]         senf install --update
  remove URL            senf remove
  outdated              senf outdated
  typecheck             senf compile, into _build/grill
  test [FILTER]         senf test
  build [MAP] [--dev]   senf build
  exportobjects [MAP]   senf export-objects";

const OPTIONS_WITH_VALUES: [&str; 6] =
    ["-projectDir", "--script-mode", "--wc3-patch", "--map-format", "--wc3-path", "--with-dep"];

const TABLE_LAYOUT: &str = "https://github.com/Frotty/wurst-table-layout";

#[derive(clap::Args)]
pub struct Args {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    pub arguments: Vec<OsString>,
}

/// grill ends with 0 or 1.
pub fn run(args: &Args) -> Outcome {
    let status = Call::parse(&args.arguments).and_then(|call| call.run());
    Ok(Status::success_if(status.unwrap_or_else(|failure| report::failure(&failure)) == Status::Success))
}

#[derive(Default)]
struct Call<'a> {
    /// The command and its argument.
    words: Vec<&'a OsStr>,
    options: Vec<(&'a str, &'a OsStr)>,
    /// Like grill, senf skips those that it does not know.
    switches: Vec<&'a str>,
}

impl<'a> Call<'a> {
    fn parse(arguments: &'a [OsString]) -> Result<Self, Failure> {
        let mut call = Self::default();
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            match argument.to_str().filter(|text| text.starts_with('-')) {
                Some(name) if OPTIONS_WITH_VALUES.contains(&name) => {
                    let value = arguments.next().ok_or_else(|| Failure::new(format!("`{name}` needs a value")))?;
                    call.options.push((name, value));
                }
                Some(option) => match option.split_once('=') {
                    Some((name, value)) => call.options.push((name, value.as_ref())),
                    None => call.switches.push(option),
                },
                None => call.words.push(argument),
            }
        }
        Ok(call)
    }

    fn run(&self) -> Outcome {
        let command = self.words.first().map_or("help".into(), |word| word.to_string_lossy().to_ascii_lowercase());
        let argument = self.words.get(1).copied();
        let names_a_tool =
            argument.is_some_and(|name| ["wurstscript", "grill"].iter().any(|n| name.eq_ignore_ascii_case(n)));
        match command.as_str() {
            "help" => terminal::print(USAGE),
            "self_update" => say("grill is senf here; update it the way you installed it".to_owned()),
            "install" | "remove" if names_a_tool => say("the compiler is part of senf: nothing to do".to_owned()),
            "generate" => return self.generate(argument),
            "install" => return install::run(&self.in_project(Line::default().word("--update"), argument)?),
            "remove" => return remove::run(&self.in_project(Line::default(), argument)?),
            "outdated" => return outdated::run(&self.in_project(Line::default(), None)?),
            "typecheck" => return self.typecheck(),
            "test" => return self.test(argument),
            "build" => return self.build(argument),
            "exportobjects" => return export_objects::run(&Line::default().parse(Some(self.map(argument)?.as_ref()))?),
            _ => {
                return Err(
                    Failure::new(format!("grill has no command `{command}`")).with_hint("`grill help` lists them")
                );
            }
        }
        Ok(Status::Success)
    }

    fn generate(&self, name: Option<&OsStr>) -> Outcome {
        let name = name.ok_or_else(|| Failure::new("`generate` needs the project's name"))?;
        let folder = Path::new(self.option("-projectDir").unwrap_or_default()).join(name);
        let mut line = Line::default()
            .option("--target", self.option("--script-mode").map(OsStr::to_ascii_lowercase))
            .option("--patch", self.option("--wc3-patch"))
            .switch(
                "--map-folder",
                self.option("--map-format").is_some_and(|form| form.eq_ignore_ascii_case("folder")),
            );
        for &(_, library) in self.options.iter().filter(|(name, _)| *name == "--with-dep") {
            line = line.option("--with", Some(if library == "table-layout" { TABLE_LAYOUT.as_ref() } else { library }));
        }
        new::run(&line.parse(Some(folder.as_ref()))?)?;
        for unmet in ["--with-ci", "--with-agents"].into_iter().filter(|switch| self.switches.contains(switch)) {
            say(format!("note: senf has no template for `{unmet}`"));
        }
        // The project works without its dependencies, so it counts as made.
        if let Err(failure) = install::run(&Line::default().option("--project", Some(&folder)).parse(None)?) {
            say(format!("warning: the dependencies are not installed yet: {failure}"));
        }
        Ok(Status::Success)
    }

    fn typecheck(&self) -> Outcome {
        let root = self.root()?;
        let project = Project::load(&root, &mut Default::default(), &mut Vec::new())?;
        let name = if project.script_mode(true) == ScriptMode::Lua { "output.lua" } else { "output.j" };
        let line = self.compiling().option("--output", Some(project.build_folder().join("grill").join(name)));
        compile::run(&line.parse(Some(root.as_ref()))?)
    }

    fn test(&self, filter: Option<&OsStr>) -> Outcome {
        let filter = filter.map(|filter| filter.to_string_lossy().trim_end_matches(".wurst").to_owned());
        test::run(&self.compiling().option("--filter", filter).parse(Some(self.root()?.as_ref()))?)
    }

    fn build(&self, map: Option<&OsStr>) -> Outcome {
        let line = self.compiling().switch("--dev", self.switches.contains(&"--dev"));
        let line = line.option("--map", map.map(|_| self.map(map)).transpose()?);
        let (status, output) = build::once(&line.parse(Some(self.root()?.as_ref()))?)?;
        if let Some(output) = output {
            terminal::print(terminal::printable(&format!("Build succeeded. Output file: {}", output.display())));
        }
        Ok(status)
    }

    fn compiling(&self) -> Line {
        let line = Line::default().switch("--timings", self.switches.contains(&"--measure"));
        line.switch("--allow=warnings", self.switches.contains(&"--quiet"))
    }

    fn in_project<A: clap::Args>(&self, line: Line, argument: Option<&OsStr>) -> Result<A, Failure> {
        line.option("--project", Some(self.root()?)).parse(argument)
    }

    /// grill names a map from the project's folder. Without a name this is that folder.
    fn map(&self, name: Option<&OsStr>) -> Result<PathBuf, Failure> {
        let Some(name) = name else { return self.root() };
        let in_project = self.root().map(|root| resolve_path(&root.join(name)));
        Ok(in_project.ok().filter(|map| map.exists()).unwrap_or_else(|| name.into()))
    }

    fn root(&self) -> Result<PathBuf, Failure> {
        ProjectArgs { folder: self.option("-projectDir").map(PathBuf::from) }.root()
    }

    fn option(&self, name: &str) -> Option<&'a OsStr> {
        self.options.iter().rfind(|(given, _)| *given == name).map(|&(_, value)| value)
    }
}

/// The arguments of one of senf's commands. Going through its parser gives them its defaults and its checks.
#[derive(Default)]
struct Line(Vec<OsString>);

impl Line {
    fn word(mut self, word: impl Into<OsString>) -> Self {
        self.0.push(word.into());
        self
    }

    fn switch(self, name: &str, is_on: bool) -> Self {
        if is_on { self.word(name) } else { self }
    }

    fn option(self, name: &str, value: Option<impl AsRef<OsStr>>) -> Self {
        match value {
            Some(value) => self.word([name.as_ref(), value.as_ref()].join(OsStr::new("="))),
            None => self,
        }
    }

    fn parse<A: clap::Args>(self, argument: Option<&OsStr>) -> Result<A, Failure> {
        let words = self.word("--").0.into_iter().chain(argument.map(OsStr::to_owned));
        let matches = A::augment_args(clap::Command::new("grill").no_binary_name(true)).try_get_matches_from(words);
        matches.and_then(|matches| A::from_arg_matches(&matches)).map_err(|error| {
            let message = error.to_string();
            Failure::new(message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: "))
        })
    }
}
