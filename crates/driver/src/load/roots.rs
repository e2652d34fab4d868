//! The files that count whether or not anything imports them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rustc_hash::FxHashSet;
use senf_project::Project;

use super::Loader;
use super::cache::Source;
use super::paths::{self, SourceKind, resolve_path};
use crate::build::{InputMap, MapChoice};
use crate::{Failure, Input};

#[derive(Default)]
pub(super) struct Roots {
    pub project: Option<Project>,
    pub map: MapChoice,
    /// The project's `wurst/war3map.j`, which counts where no map has a script.
    pub editor_script: Option<PathBuf>,
    pub jass: Vec<Source>,
    /// The project's as its folder lists them, then those that were named.
    pub wurst: Vec<Source>,
}

impl Loader<'_> {
    pub(super) fn find_roots(&mut self, input: &Input) -> Result<Roots, Failure> {
        let paths = input.paths.iter().map(|path| resolve_path(path));
        let (maps, others): (Vec<_>, Vec<_>) = paths.partition(|path| InputMap::is_map(path));
        let (folders, files): (Vec<_>, Vec<_>) = others.into_iter().partition(|path| path.is_dir());
        let mut roots = Roots { map: one_map(maps, &input.map)?, ..Roots::default() };

        let root = if !input.paths.is_empty() || !input.files.is_empty() {
            one_project(folders)?
        } else if matches!(roots.map, MapChoice::Named(_)) {
            project_around_current_directory().ok()
        } else {
            Some(project_around_current_directory()?)
        };
        let mut paths = Vec::new();
        if let Some(root) = root {
            let project = Project::load(&root, &mut self.session.sources, &mut self.diagnostics)?;
            (roots.editor_script, paths) = self.project_files(&project)?;
            roots.project = Some(project);
        }
        if !files.is_empty() {
            files.iter().try_for_each(|path| require_source(path))?;
            let identity = |path: &PathBuf| fs::canonicalize(path).unwrap_or_else(|_| path.clone());
            let mut seen: FxHashSet<_> = paths.iter().chain(&roots.editor_script).map(identity).collect();
            paths.extend(files.into_iter().filter(|path| seen.insert(identity(path))));
        }
        let sources = paths.into_iter().map(Source::Disk).chain(input.files.iter().cloned().map(Source::Memory));
        (roots.wurst, roots.jass) =
            sources.partition(|source| SourceKind::of(source.path()) == Some(SourceKind::Wurst));
        Ok(roots)
    }

    /// The editor's script, and the other sources. Copies of that script in deeper folders are left out.
    fn project_files(&self, project: &Project) -> Result<(Option<PathBuf>, Vec<PathBuf>), Failure> {
        let folder = Some(project.path("wurst")).filter(|folder| folder.is_dir()).unwrap_or(project.root.clone());
        let mut files = paths::listed_source_files(&folder)?;
        let unsaved = self.cache.overlay_paths().filter(|path| path.starts_with(&folder) && !path.exists());
        files.extend(unsaved.map(Path::to_owned));
        files.retain(|path| SourceKind::of(path).is_some_and(|kind| kind != SourceKind::Ai));

        let (mut jass, wurst): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|path| SourceKind::of(path) == Some(SourceKind::Jass));
        jass.sort();
        let (scripts, mut files): (Vec<_>, Vec<_>) = jass.into_iter().partition(|path| is_editor_script(path));
        files.extend(wurst);
        let top = folder.strip_prefix(".").unwrap_or(&folder);
        Ok((scripts.into_iter().find(|path| path.parent() == Some(top)), files))
    }
}

pub(super) fn is_editor_script(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("war3map.j"))
}

fn one_map(mut maps: Vec<PathBuf>, choice: &MapChoice) -> Result<MapChoice, Failure> {
    match maps.pop() {
        None => Ok(choice.clone()),
        Some(map) if maps.is_empty() && !matches!(choice, MapChoice::Named(_)) => Ok(MapChoice::Named(map)),
        Some(_) => Err(Failure::new("more than one map is given")),
    }
}

fn one_project(mut folders: Vec<PathBuf>) -> Result<Option<PathBuf>, Failure> {
    match folders.pop() {
        Some(_) if !folders.is_empty() => {
            Err(Failure::new("more than one folder is given").with_hint("name libraries with `--lib`"))
        }
        Some(folder) if !Project::is_root(&folder) => {
            Err(Failure::new(format!("{} is not a project", folder.display()))
                .with_hint("a project has a `wurst.build` or a `wurst` folder; other sources are named file by file"))
        }
        folder => Ok(folder),
    }
}

fn require_source(path: &Path) -> Result<(), Failure> {
    if SourceKind::of(path).is_some() {
        return Ok(());
    }
    fs::metadata(path).map_err(|error| Failure::io("read", path, &error))?;
    Err(Failure::new(format!("{} is not a source file", path.display()))
        .with_hint("sources end in .wurst, .jurst, .j or .ai"))
}

/// As a relative path, so that messages are short and the same on every machine.
fn project_around_current_directory() -> Result<PathBuf, Failure> {
    let current =
        env::current_dir().map_err(|error| Failure::io("read", Path::new("the current directory"), &error))?;
    let root = Project::find_root(&current).ok_or_else(|| {
        Failure::new(format!("there is no project at or above {}", current.display()))
            .with_hint("name a project folder or source files, or start a project with `senf new`")
    })?;
    Ok(match current.components().count() - root.components().count() {
        0 => PathBuf::from("."),
        levels => std::iter::repeat_n("..", levels).collect(),
    })
}
