//! A project that builds at once, with no download.

use std::fs;
use std::path::Path;

use senf_map::blank;
use senf_project::{BUILD_FILE, Dependency, GameVersion, portable, yaml_scalar};
use senf_source::Patch;

use super::input_map;
use crate::{Failure, Target, write_atomically};

const STANDARD_LIBRARY: &str = "https://github.com/wurstscript/wurstStdlib2";
const MAP: &str = "base.w3x";

const PACKAGE: &str = r#"package Main

function greeting(string name) returns string
	return "Hello, " + name + "!"

init
	print(greeting("world"))

@Test function greetsByName()
	greeting("Jaina").assertEquals("Hello, Jaina!")
"#;

const RUN_ARGS: &str = "\
A line that starts with a minus sign is a compiler flag. With a plus sign, it counts for production builds only.

-runcompiletimefunctions
-injectobjects
-stacktraces
";

#[derive(Clone, Debug, Default)]
pub struct NewProject {
    /// By default Lua, if the patch has it.
    pub target: Option<Target>,
    pub game_version: GameVersion,
    /// Whether the map is a folder, which suits version control, or an archive.
    pub map_folder: bool,
    /// Besides the standard library.
    pub dependencies: Vec<Dependency>,
}

impl NewProject {
    /// `folder` must be new or empty, and gives the project its name.
    pub fn create(&self, folder: &Path) -> Result<(), Failure> {
        if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none()) {
            let message = format!("{} already exists and is not an empty folder", folder.display());
            return Err(Failure::new(message).with_hint("choose another name"));
        }
        let whole = std::path::absolute(folder).map_err(|error| Failure::io("create", folder, &error))?;
        let name = whole.file_name().unwrap_or_default().to_string_lossy();
        portable::check_file_name(&name).map_err(|reason| {
            Failure::new(format!("`{name}` cannot name a project: {reason}")).with_hint("choose another name")
        })?;

        let mut files = vec![
            (BUILD_FILE.to_owned(), self.build_file(&name)?.into_bytes()),
            ("wurst_run.args".to_owned(), RUN_ARGS.into()),
            ("wurst/Main.wurst".to_owned(), PACKAGE.into()),
            (".gitignore".to_owned(), "/_build/\n".into()),
        ];
        if self.map_folder {
            files.extend(blank::files(&name).into_iter().map(|(file, bytes)| (format!("{MAP}/{file}"), bytes)));
        } else {
            let archive = blank::archive(&name).map_err(|error| input_map::failure(Path::new(MAP), &error))?;
            files.push((MAP.to_owned(), archive));
        }
        files.iter().try_for_each(|(file, bytes)| write_atomically(&folder.join(file), bytes))
    }

    fn build_file(&self, name: &str) -> Result<String, Failure> {
        let (version, patch) = (&self.game_version, self.game_version.patch());
        let mode = match (self.target, patch.has_lua()) {
            (Some(Target::Lua), false) => {
                return Err(
                    Failure::new(format!("patch {patch} has no Lua")).with_hint("choose JASS, or 1.31 or later")
                );
            }
            (Some(Target::Lua) | None, true) => "LUA",
            _ => "JASS",
        };
        let branch = match patch {
            _ if patch < Patch::new(1, 24, 0) => ":pre1.24",
            _ if patch < Patch::new(1, 29, 0) => ":pre1.29",
            _ => "",
        };
        let others: String =
            self.dependencies.iter().map(|other| format!("- {}\n", yaml_scalar(&other.to_string()))).collect();
        let name = yaml_scalar(name);
        Ok(format!(
            "\
projectName: {name}
scriptMode: {mode}
wc3Patch: {version}
dependencies:
- {STANDARD_LIBRARY}{branch}
{others}buildMapData:
  name: {name}
  fileName: {name}
"
        ))
    }
}
