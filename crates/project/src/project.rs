//! A project folder: its settings, and where its parts are.

use std::fs;
use std::path::{Path, PathBuf};

use senf_source::{Diagnostic, FileId, Patch, Range, SourceFile, Sources, decode};

use crate::codes::GUESSED_ENCODING;
use crate::files::{child, read_bytes, read_text};
use crate::{BuildFile, Error, Flags, RunArgs, ScriptMode};

pub const BUILD_FILE: &str = "wurst.build";
const RUN_ARGS_FILE: &str = "wurst_run.args";
/// Early versions of the Wurst tools listed library folders in this file, one a line.
const FOLDER_LIST_FILE: &str = "wurst.dependencies";

#[derive(Clone, Debug)]
pub struct Project {
    pub root: PathBuf,
    /// The defaults, if there is no `wurst.build`.
    pub settings: BuildFile,
    pub args: RunArgs,
    listed_folders: Vec<PathBuf>,
}

impl Project {
    pub fn is_root(folder: &Path) -> bool {
        child(folder, BUILD_FILE).is_file() || child(folder, "wurst").is_dir()
    }

    /// The project at or around `start`, which should be absolute. A folder named `wurst` deep in a project's
    /// sources does not make another project.
    pub fn find_root(start: &Path) -> Option<PathBuf> {
        let nearest = start.ancestors().find(|folder| Self::is_root(folder))?;
        let owns_it = |folder: &&Path| {
            child(folder, BUILD_FILE).is_file() && (*folder == nearest || nearest.starts_with(child(folder, "wurst")))
        };
        Some(nearest.ancestors().find(owns_it).unwrap_or(nearest).to_owned())
    }

    /// Reads the settings files and adds them to `sources`, which the diagnostics point into.
    pub fn load(root: &Path, sources: &mut Sources, diagnostics: &mut Vec<Diagnostic>) -> Result<Self, Error> {
        let mut add = |name: &str, bytes: &[u8]| {
            let (path, text) = (child(root, name), decode::text(bytes));
            let file = sources.add(SourceFile::new(path.strip_prefix(".").unwrap_or(&path), text.clone().into_bytes()));
            (text, file)
        };
        let settings = read_bytes(&child(root, BUILD_FILE))?.map(|bytes| {
            let (text, file) = add(BUILD_FILE, &bytes);
            diagnostics.extend(guessed_encoding(bytes, &text, file));
            BuildFile::parse(&text, file, diagnostics)
        });
        let args = read_bytes(&child(root, RUN_ARGS_FILE))?.map(|bytes| {
            let (text, file) = add(RUN_ARGS_FILE, &bytes);
            RunArgs::parse(&text, file, diagnostics)
        });
        let folder_list = read_text(&child(root, FOLDER_LIST_FILE))?.unwrap_or_default();
        let listed_folders = folder_list.lines().map(str::trim).filter(|line| !line.is_empty());
        Ok(Self {
            root: root.to_owned(),
            settings: settings.unwrap_or_default(),
            args: args.unwrap_or_default(),
            listed_folders: listed_folders.map(|line| root.join(line.replace('\\', "/"))).collect(),
        })
    }

    pub fn name(&self) -> String {
        self.settings.project_name.clone().unwrap_or_else(|| {
            let root = fs::canonicalize(&self.root).unwrap_or_else(|_| self.root.clone());
            root.file_name().map_or("map".into(), |name| name.to_string_lossy().into_owned())
        })
    }

    /// `production` is true for a build that is not `--dev`.
    pub fn flags(&self, production: bool) -> &Flags {
        if production { &self.args.production } else { &self.args.always }
    }

    pub fn script_mode(&self, production: bool) -> ScriptMode {
        let by_flag = if self.flags(production).lua { ScriptMode::Lua } else { ScriptMode::Jass };
        self.settings.script_mode.unwrap_or(by_flag)
    }

    pub fn patch(&self) -> Option<Patch> {
        self.settings.game_version.as_ref().map(|version| version.patch())
    }

    /// A file or folder at the project's top, in whatever letter case it has on disk.
    pub fn path(&self, name: &str) -> PathBuf {
        child(&self.root, name)
    }

    pub fn build_folder(&self) -> PathBuf {
        self.path("_build")
    }

    pub fn dependencies_folder(&self) -> PathBuf {
        self.build_folder().join("dependencies")
    }

    /// Every folder in `_build/dependencies`, listed or not: first in the order of `wurst.build`, then by name.
    pub fn dependency_folders(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.dependencies_folder()).into_iter().flatten().flatten();
        let mut folders: Vec<_> = entries
            .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
            .map(|entry| entry.path())
            .filter(|path| path.is_dir())
            .collect();
        folders.sort_by_cached_key(|folder| {
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            let listed = self.settings.dependencies.iter().position(|dependency| dependency.is_named(&name));
            (listed.unwrap_or(usize::MAX), name.into_owned())
        });
        folders
    }

    /// Where imports are looked for, in order: `-lib` flags, each dependency's `wurst` folder, and the folders in
    /// `wurst.dependencies` that exist and are none of those.
    pub fn library_folders(&self, production: bool) -> Vec<PathBuf> {
        let mut folders: Vec<_> = self.flags(production).libraries.iter().map(|path| self.root.join(path)).collect();
        folders.extend(self.dependency_folders().iter().map(|folder| child(folder, "wurst")).filter(|f| f.is_dir()));
        for listed in &self.listed_folders {
            let Ok(real) = fs::canonicalize(listed) else { continue };
            let covered = |folder: &PathBuf| fs::canonicalize(folder).is_ok_and(|folder| folder.starts_with(&real));
            if real.is_dir() && !folders.iter().any(covered) {
                folders.push(listed.clone());
            }
        }
        folders
    }

    /// The names of the listed dependencies that are not installed.
    pub fn missing_dependencies(&self) -> Vec<&str> {
        let folders = self.dependency_folders();
        let installed: Vec<_> = folders.iter().filter_map(|folder| folder.file_name()?.to_str()).collect();
        let listed = self.settings.dependencies.iter();
        listed
            .filter(|wanted| !installed.iter().any(|name| wanted.is_named(name)))
            .map(|wanted| wanted.name())
            .collect()
    }

    /// The maps at the project's top, archives and folders, by name.
    pub fn maps(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.root.join(".")).into_iter().flatten().flatten();
        let is_map = |path: &PathBuf| {
            path.extension().is_some_and(|end| end.eq_ignore_ascii_case("w3x") || end.eq_ignore_ascii_case("w3m"))
        };
        let mut maps: Vec<_> = entries.map(|entry| self.root.join(entry.file_name())).filter(is_map).collect();
        maps.sort();
        maps
    }
}

/// Points at the first character that the guess has made.
fn guessed_encoding(bytes: Vec<u8>, text: &str, file: FileId) -> Option<Diagnostic> {
    let code_page = decode::guessed_code_page(&decode::source(bytes))?;
    let at = text.find(char::REPLACEMENT_CHARACTER).or(text.find(|c: char| !c.is_ascii())).unwrap_or(0) as u32;
    let message = format!("this file is not valid UTF-8, and is read as {code_page}");
    Some(Diagnostic::new(&GUESSED_ENCODING, Range::new(at, at).in_file(file), message).with_hint("save it as UTF-8"))
}
