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
use senf_source::{Diagnostic, FileId, limits};

pub(crate) use bundled::builtin_api;
pub use cache::FileCache;
pub use paths::{SourceKind, resolve_path};

use crate::codes::FILE_TOO_LARGE;
use crate::session::WurstFile;
use crate::{Failure, Input, Session, timings};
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
        let Roots { project, mut jass, wurst } = self.find_roots(input)?;
        let mut libraries = paths::folders(&input.libraries)?;
        if let Some(project) = &project {
            libraries.extend(project.library_folders(true));
            self.session.patch = input.patch.or(project.patch()).unwrap_or_default();
        }
        let api = game_api::choose(&input.game_api, project.as_ref(), &jass)?;
        jass.splice(0..0, api);
        // The game reads `common.j` first, in whatever order the user names the files.
        jass.sort_by_key(|(source, _)| game_api::rank(source.path()).unwrap_or(usize::MAX));
        self.session.project = project;

        let (jass, origins): (Vec<_>, Vec<_>) = jass.into_iter().unzip();
        let has_wurst = !wurst.is_empty();
        let (index, files) = rayon::join(
            || LibraryIndex::of(if has_wurst { &libraries } else { &[] }),
            || self.read(&[jass, wurst].concat()),
        );
        let mut files = files?.into_iter();
        for (origin, file) in origins.into_iter().zip(&mut files) {
            let id = self.add(&file);
            self.session.jass_files.push((id, origin));
            if origin != Origin::Script {
                self.session.foreign_files.insert(id);
            }
        }
        for file in files {
            self.add_wurst(&file, false);
        }
        self.follow_imports(&index?)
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

    fn add_wurst(&mut self, file: &Loaded, is_library: bool) {
        let id = self.add(file);
        if is_library {
            self.session.foreign_files.insert(id);
        }
        if let Content::Wurst { tree, .. } = &file.content {
            self.session.wurst_files.push(WurstFile { id, tree: tree.clone(), is_library });
        }
    }
}

/// A file is parsed before it has an id, and may get another in the next session.
fn moved_to(file: FileId, mut diagnostic: Diagnostic) -> Diagnostic {
    for span in diagnostic.span.iter_mut().chain(diagnostic.labels.iter_mut().map(|label| &mut label.span)) {
        span.file = file;
    }
    diagnostic
}
