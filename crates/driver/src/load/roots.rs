//! The files that count whether or not anything imports them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rustc_hash::FxHashSet;
use senf_check::jass::Origin;
use senf_project::Project;

use super::cache::Source;
use super::paths::{self, SourceKind, resolve_path};
use super::{Loader, game_api};
use crate::{Failure, Input};

const MAP_SCRIPT: &str = "war3map.j";

#[derive(Default)]
pub(super) struct Roots {
    pub project: Option<Project>,
    pub jass: Vec<(Source, Origin)>,
    pub wurst: Vec<Source>,
}

impl Loader<'_> {
    pub(super) fn find_roots(&mut self, input: &Input) -> Result<Roots, Failure> {
        let (folders, files): (Vec<_>, Vec<_>) =
            input.paths.iter().map(|path| resolve_path(path)).partition(|path| path.is_dir());
        let root = match folders.as_slice() {
            [] if files.is_empty() && input.files.is_empty() && input.map_script.is_none() => {
                Some(project_around_current_directory()?)
            }
            [] => None,
            [folder] if Project::is_root(folder) => Some(folder.clone()),
            [folder] => {
                return Err(Failure::new(format!("{} is not a project", folder.display())).with_hint(
                    "a project has a `wurst.build` or a `wurst` folder; other sources are named file by file",
                ));
            }
            [..] => return Err(Failure::new("more than one folder is given").with_hint("name libraries with `--lib`")),
        };

        let mut roots = Roots::default();
        let mut sources: Vec<_> = input.map_script.iter().cloned().map(Source::Memory).collect();
        if let Some(root) = root {
            let project = Project::load(&root, &mut self.session.sources, &mut self.diagnostics)?;
            sources.extend(self.project_files(&project, input.map_script.is_none())?.into_iter().map(Source::Disk));
            roots.project = Some(project);
        }
        if let Some(other) = files.iter().find(|path| SourceKind::of(path).is_none()) {
            return Err(match fs::metadata(other) {
                Ok(_) => Failure::new(format!("{} is not a source file", other.display()))
                    .with_hint("sources end in .wurst, .jurst, .j or .ai"),
                Err(error) => Failure::io("read", other, &error),
            });
        }
        if !files.is_empty() {
            let identity = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let mut seen: FxHashSet<_> = sources.iter().map(|source| identity(source.path())).collect();
            sources.extend(files.into_iter().filter(|path| seen.insert(identity(path))).map(Source::Disk));
        }
        sources.extend(input.files.iter().cloned().map(Source::Memory));
        roots.sort_by_language(sources);
        Ok(roots)
    }

    /// The editor's script comes first, since other JASS may use its names.
    fn project_files(&self, project: &Project, wants_map_script: bool) -> Result<Vec<PathBuf>, Failure> {
        let folder = Some(project.path("wurst")).filter(|folder| folder.is_dir()).unwrap_or(project.root.clone());
        let mut files = paths::source_files(&folder)?;
        let unsaved = self.cache.overlay_paths().filter(|path| path.starts_with(&folder) && !path.exists());
        files.extend(unsaved.map(Path::to_owned));
        files.sort();
        files.retain(|path| SourceKind::of(path).is_some_and(|kind| kind != SourceKind::Ai));

        let (copies, mut files): (Vec<_>, Vec<_>) = files.into_iter().partition(|path| is_map_script(path));
        let top = folder.strip_prefix(".").unwrap_or(&folder);
        files.splice(0..0, copies.into_iter().find(|path| wants_map_script && path.parent() == Some(top)));
        Ok(files)
    }
}

impl Roots {
    fn sort_by_language(&mut self, sources: Vec<Source>) {
        let is_wurst = |source: &Source| SourceKind::of(source.path()) == Some(SourceKind::Wurst);
        let is_api = |source: &Source| game_api::rank(source.path()).is_some();
        // Whoever names nothing but the game's files wants those checked.
        let has_scripts = !sources.iter().all(is_api);
        let (wurst, jass): (Vec<_>, Vec<_>) = sources.into_iter().partition(is_wurst);
        for source in jass {
            let origin = if has_scripts && is_api(&source) {
                Origin::Game
            } else if !wurst.is_empty() && is_map_script(source.path()) {
                Origin::Generated
            } else {
                Origin::Script
            };
            self.jass.push((source, origin));
        }
        self.wurst = wurst;
    }
}

fn is_map_script(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(MAP_SCRIPT))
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
