//! `--watch`: doing a job again whenever its files change.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify::{Event, RecursiveMode, Watcher};
use senf_driver::Failure;

use crate::status::Outcome;
use crate::{report, terminal};

/// Editors save in several steps, and a job should see the last.
const QUIET_TIME: Duration = Duration::from_millis(50);

/// Runs `job` now, and again after each change at or below `paths` that `matters`. Only a failure to watch ends it.
pub fn watch(paths: &[PathBuf], matters: impl Fn(&Path) -> bool, mut job: impl FnMut() -> Outcome) -> Outcome {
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
