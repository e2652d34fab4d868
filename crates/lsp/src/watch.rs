//! Notices changes on disk, so that the editor need not.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use rustc_hash::FxHashMap;
use senf_driver::SourceKind;
use senf_driver::build::InputMap;

use crate::transport::Event;

pub struct Watcher {
    events: Sender<Event>,
    /// `None` where the system refused. Then saving a document is the cue to look at the disk.
    roots: FxHashMap<PathBuf, Option<RecommendedWatcher>>,
}

impl Watcher {
    pub fn new(events: Sender<Event>) -> Self {
        Self { events, roots: FxHashMap::default() }
    }

    pub fn is_watching(&self, root: &Path) -> bool {
        self.roots.get(root).is_some_and(Option::is_some)
    }

    pub fn watch_only(&mut self, roots: Vec<PathBuf>) {
        self.roots.retain(|root, _| roots.contains(root));
        for root in roots {
            self.roots.entry(root).or_insert_with_key(|root| watch(root, self.events.clone()).ok());
        }
    }
}

fn watch(root: &Path, events: Sender<Event>) -> notify::Result<RecommendedWatcher> {
    // Some systems report real paths, while the editor may know the project through a link.
    let (known, real) = (root.to_owned(), root.canonicalize()?);
    let handler = move |event: notify::Result<notify::Event>| {
        let paths = match event {
            Ok(event) if !event.need_rescan() => event.paths,
            _ => vec![known.clone()],
        };
        let inside = paths.iter().filter_map(|path| path.strip_prefix(&known).or(path.strip_prefix(&real)).ok());
        let paths: Vec<_> = inside.filter(|path| matters(path)).map(|path| known.join(path)).collect();
        if !paths.is_empty() {
            let _ = events.send(Event::DiskChanged(paths));
        }
    };
    let mut watcher = RecommendedWatcher::new(handler, Config::default().with_event_kinds(EventKindMask::CORE))?;
    watcher.watch(root, RecursiveMode::Recursive)?;
    Ok(watcher)
}

/// Whether a path within a project can be a source, a settings file, the map or a folder with some.
fn matters(path: &Path) -> bool {
    let is_hidden = path.iter().any(|part| part.as_encoded_bytes().starts_with(b"."));
    let is_output = path.starts_with("_build") && path.iter().count() > 2 && !path.starts_with("_build/dependencies");
    let is_settings =
        path.extension().is_none_or(|end| ["build", "args", "dependencies", "git"].iter().any(|it| end == *it));
    let is_map = path.iter().count() == 1 && InputMap::is_map(path);
    !is_hidden && !is_output && (is_settings || is_map || SourceKind::of(path).is_some())
}
