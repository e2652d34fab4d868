//! From an [`Input`] to parsed files.
//!
//! Files are read and parsed in parallel, but they get their ids in an order that depends on their names alone.

mod bundled;
mod cache;
mod game_api;
mod imports;
mod paths;
mod roots;

use std::sync::Arc;

use rayon::prelude::*;
use senf_check::jass::Origin;
use senf_project::Project;
use senf_source::{Diagnostic, FileId, limits};

pub(crate) use bundled::builtin_api;
pub use cache::FileCache;
pub use paths::{SourceKind, resolve_path, source_files};

use crate::build::{InputMap, MapChoice};
use crate::codes::FILE_TOO_LARGE;
use crate::session::WurstFile;
use crate::{Failure, GameApi, Input, Session, timings};
use cache::{Content, Loaded, Source};
use imports::LibraryIndex;
use roots::Roots;

impl Session {
    pub fn load(input: &Input) -> Result<Self, Failure> {
        Self::load_with(input, &mut FileCache::default())
    }

    /// Reads and parses only the files that have changed since `cache` last saw them.
    pub fn load_with(input: &Input, cache: &mut FileCache) -> Result<Self, Failure> {
        timings::phase("load", || {
            let mut loader = Loader { session: Session::new(input), cache, diagnostics: Vec::new() };
            loader.load(input)?;
            let Loader { mut session, diagnostics, .. } = loader;
            session.report(diagnostics);
            Ok(session)
        })
    }
}

struct Loader<'a> {
    session: Session,
    cache: &'a mut FileCache,
    diagnostics: Vec<Diagnostic>,
}

impl Loader<'_> {
    fn load(&mut self, input: &Input) -> Result<(), Failure> {
        let Roots { project, map, editor_script, jass, wurst } = self.find_roots(input)?;
        let mut libraries = paths::folders(&input.libraries)?;
        if let Some(project) = &project {
            libraries.extend(project.library_folders(true));
            self.session.patch = input.patch.or(project.patch()).unwrap_or_default();
        }
        let ((map, index), wurst_files) = rayon::join(
            || (open_map(&map, project.as_ref()), LibraryIndex::of(if wurst.is_empty() { &[] } else { &libraries })),
            || self.read(&wurst),
        );
        let (map, map_script) = map?;
        (self.session.project, self.session.map) = (project, map);

        // The editor's script comes first, since other JASS may use its names.
        let editor_script = map_script.or(editor_script.map(Source::Disk));
        self.load_jass(&input.game_api, editor_script.into_iter().chain(jass).collect(), !wurst.is_empty())?;
        self.add_own_wurst(&wurst_files?);
        self.follow_imports(&index?)
    }

    fn add_own_wurst(&mut self, listed: &[Arc<Loaded>]) {
        let mut by_name: Vec<_> = listed.iter().enumerate().collect();
        by_name.sort_by_key(|(_, file)| file.source.path());
        let mut ids: Vec<_> =
            by_name.into_iter().map(|(position, file)| (position, self.add_wurst(file, false))).collect();
        ids.sort_unstable();
        self.session.listed_files = ids.into_iter().map(|(_, id)| id).collect();
    }

    fn load_jass(&mut self, api: &GameApi, given: Vec<Source>, has_wurst: bool) -> Result<(), Failure> {
        let is_api = |source: &Source| game_api::rank(source.path()).is_some();
        // Whoever names nothing but the game's files wants those checked.
        let has_scripts = has_wurst || !given.iter().all(is_api);
        let origin = |source: &Source| match source {
            _ if has_wurst && is_api(source) => Origin::Game,
            _ if has_scripts && is_api(source) => Origin::NamedGame,
            _ if has_wurst && roots::is_editor_script(source.path()) => Origin::Generated,
            _ => Origin::Script,
        };
        let mut files = game_api::choose(api, self.session.project.as_ref(), &given)?;
        files.extend(given.iter().map(|source| (source.clone(), origin(source))));
        // The game reads `common.j` first, in whatever order the user names the files.
        files.sort_by_key(|(source, _)| game_api::rank(source.path()).unwrap_or(usize::MAX));

        let (sources, origins): (Vec<_>, Vec<_>) = files.into_iter().unzip();
        for (file, origin) in self.read(&sources)?.iter().zip(origins) {
            let id = self.add(file);
            self.session.jass_files.push((id, origin));
            if origin != Origin::Script {
                self.session.foreign_files.insert(id);
            }
        }
        Ok(())
    }

    fn read(&mut self, sources: &[Source]) -> Result<Vec<Arc<Loaded>>, Failure> {
        // Files differ greatly in size, so each is a task of its own.
        let files: Vec<_> = sources.par_iter().with_max_len(1).map(|source| self.cache.read(source)).collect();
        let files = files.into_iter().collect::<Result<Vec<_>, _>>()?;
        for file in &files {
            self.cache.keep(file);
        }
        Ok(files)
    }

    fn add(&mut self, file: &Loaded) -> FileId {
        let id = self.session.sources.add(file.source.clone());
        match &file.content {
            Content::Jass => {}
            Content::Wurst { diagnostics, .. } => {
                self.diagnostics.extend(diagnostics.iter().map(|diagnostic| moved_to(id, diagnostic.clone())));
            }
            Content::TooLarge => {
                let message = format!("this file is larger than {} MiB", limits::FILE_SIZE >> 20);
                let start = senf_source::Range::default().in_file(id);
                self.diagnostics.push(Diagnostic::new(&FILE_TOO_LARGE, start, message));
            }
        }
        id
    }

    fn add_wurst(&mut self, file: &Loaded, is_library: bool) -> FileId {
        let id = self.add(file);
        if is_library {
            self.session.foreign_files.insert(id);
        }
        if let Content::Wurst { tree, .. } = &file.content {
            self.session.wurst_files.push(WurstFile { id, tree: tree.clone(), is_library });
        }
        id
    }
}

/// The map, if there is one, and its JASS script.
fn open_map(choice: &MapChoice, project: Option<&Project>) -> Result<(Option<InputMap>, Option<Source>), Failure> {
    let Some(map) = InputMap::choose(choice, project)? else { return Ok((None, None)) };
    let script = map.script(project)?.map(Source::Memory);
    Ok((Some(map), script))
}

/// A file is parsed before it has an id, and may get another in the next session.
fn moved_to(file: FileId, mut diagnostic: Diagnostic) -> Diagnostic {
    for span in diagnostic.span.iter_mut().chain(diagnostic.labels.iter_mut().map(|label| &mut label.span)) {
        span.file = file;
    }
    diagnostic
}
