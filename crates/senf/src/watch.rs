//! `--watch`: doing a job again whenever its files change.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify::{Event, RecursiveMode, Watcher};
use senf_driver::build::InputMap;
use senf_driver::{Failure, SourceKind};

use crate::commands::install::ProjectArgs;
use crate::options::InputArgs;
use crate::status::Outcome;
use crate::{report, terminal};

/// Editors save in several steps, and a job should see the last.
const QUIET_TIME: Duration = Duration::from_millis(50);

/// Runs `job` now, and again whenever the program's files change. Only a failure to watch ends it.
pub fn watch(input: &InputArgs, outputs: &[&Path], job: impl FnMut() -> Outcome) -> Outcome {
    let paths = watched_paths(input)?;
    let outputs: Vec<_> = outputs.iter().flat_map(std::path::absolute).collect();
    let roots: Vec<_> = paths.iter().flat_map(std::path::absolute).collect();
    let matters = |path: &Path| {
        // Judged from the watched folder down: the folders above it may have any names.
        let inside = roots.iter().find_map(|root| path.strip_prefix(root.parent()?).ok());
        outputs.iter().all(|output| output != path) && is_input(inside.unwrap_or(path))
    };
    repeat(&paths, matters, job)
}

fn repeat(paths: &[PathBuf], matters: impl Fn(&Path) -> bool, mut job: impl FnMut() -> Outcome) -> Outcome {
    let cannot_watch = |error: &dyn std::fmt::Display| Failure::new(format!("cannot watch for changes: {error}"));
    let (sender, events) = mpsc::channel::<notify::Result<Event>>();
    let mut watcher = notify::recommended_watcher(sender).map_err(|error| cannot_watch(&error))?;
    for path in paths {
        let path = std::path::absolute(path).map_err(|error| cannot_watch(&error))?;
        // Many editors save by replacing a file, which would end a watch on the file itself.
        let watched = match path.parent() {
            Some(folder) if path.is_file() => watcher.watch(folder, RecursiveMode::NonRecursive),
            _ => watcher.watch(&path, RecursiveMode::Recursive),
        };
        watched.map_err(|error| cannot_watch(&error))?;
    }
    let is_change =
        |event: &Event| event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(|path| matters(path));
    loop {
        if let Err(failure) = job() {
            report::failure(&failure);
        }
        terminal::eprint("watching for changes; Ctrl+C stops");
        events.iter().flatten().find(is_change).ok_or_else(|| cannot_watch(&"the system has ended the watch"))?;
        while events.recv_timeout(QUIET_TIME).is_ok() {}
    }
}

fn watched_paths(input: &InputArgs) -> Result<Vec<PathBuf>, Failure> {
    let mut paths = input.paths.clone();
    if paths.is_empty() {
        match (ProjectArgs { folder: None }).root() {
            Ok(root) => paths.push(root),
            Err(failure) if input.map.is_none() => return Err(failure),
            Err(_) => {}
        }
    }
    // A map that is named from the project's folder is watched with it.
    paths.extend(input.map.iter().filter(|map| map.exists()).chain(&input.libraries).cloned());
    Ok(paths.iter().map(|path| senf_driver::resolve_path(path)).collect())
}

/// Not just any file: the build writes some, and so may compile-time code.
fn is_input(path: &Path) -> bool {
    let has_part = |names: &[&str]| path.iter().any(|part| names.iter().any(|name| part.eq_ignore_ascii_case(name)));
    if has_part(&[".git"]) || has_part(&["_build"]) && !has_part(&["dependencies"]) {
        return false;
    }
    SourceKind::of(path).is_some()
        || has_part(&["wurst.build", "wurst_run.args", "imports", "lua"])
        || path.ancestors().any(InputMap::is_map)
        // A folder that is moved or deleted takes its sources along without an event for each.
        || has_part(&["wurst"]) && !path.is_file() && path.extension().is_none()
}
