//! Opens databases that can touch no file outside the project, and cannot run or grow without end.
//!
//! Compile-time code comes from dependencies too, and runs whenever a project is built.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::{Connection, ffi};

use super::Outcome;
use crate::{Settings, SqlAccess};

const INSTRUCTIONS_PER_CHECK: i32 = 1000;
/// One of SQLite's instructions takes about as long as thirty of the game's operations on the VM.
const STEPS_PER_CHECK: u64 = 30 * INSTRUCTIONS_PER_CHECK as u64;
/// These name files or folders.
const REFUSED_PRAGMAS: [&str; 3] = ["temp_store_directory", "data_store_directory", "lock_proxy_file"];

/// The steps that SQLite has taken during the running native.
#[derive(Default)]
pub(super) struct Budget(AtomicU64);

impl Budget {
    pub fn take_steps(&self) -> u64 {
        self.0.swap(0, Ordering::Relaxed)
    }
}

pub(super) fn open(name: &str, settings: &Settings, budget: Arc<Budget>) -> Outcome<Connection> {
    if name.starts_with("file:") && name.contains('?') {
        return Err("a `file:` name cannot have a query part".into());
    }
    let (name, access) = (name.strip_prefix("file:").unwrap_or(name), settings.sql.clone());
    let mut connection = if is_temporary(name) {
        Connection::open_in_memory()?
    } else {
        let path = access.root.as_deref().unwrap_or(Path::new("")).join(name);
        let path = permitted(&path, &access)
            .ok_or_else(|| format!("`{name}` is not in a folder of the project; `--allow-path` permits others"))?;
        Connection::open(path)?
    };
    connection.pragma_update(None, "temp_store", "memory")?;
    connection.pragma_update(None, "hard_heap_limit", i64::try_from(settings.limits.memory).unwrap_or(0))?;
    let steps = settings.limits.steps;
    let is_spent = move || budget.0.fetch_add(STEPS_PER_CHECK, Ordering::Relaxed) > steps;
    connection.progress_handler(INSTRUCTIONS_PER_CHECK, Some(is_spent))?;
    connection.authorizer(Some(move |context: AuthContext<'_>| {
        if is_allowed(context.action, &access) { Authorization::Allow } else { Authorization::Deny }
    }))?;
    Ok(connection)
}

fn is_temporary(name: &str) -> bool {
    matches!(name, "" | ":memory:")
}

fn is_allowed(action: AuthAction<'_>, access: &SqlAccess) -> bool {
    match action {
        // `VACUUM INTO` comes here too. SQLite would decode a URI after this check, so none passes.
        AuthAction::Attach { filename } => {
            is_temporary(filename) || !filename.starts_with("file:") && permitted(Path::new(filename), access).is_some()
        }
        // A name that is computed cannot be checked.
        AuthAction::Unknown { code, .. } => code != ffi::SQLITE_ATTACH,
        AuthAction::Pragma { pragma_name, .. } => {
            !REFUSED_PRAGMAS.iter().any(|it| it.eq_ignore_ascii_case(pragma_name))
        }
        _ => true,
    }
}

/// The real path, with links followed, if that is in an allowed place.
fn permitted(path: &Path, access: &SqlAccess) -> Option<PathBuf> {
    let path = resolve(path)?;
    let mut places = access.root.iter().chain(&access.allowed).filter_map(|place| resolve(place));
    places.any(|place| path.starts_with(place)).then_some(path)
}

/// The file need not exist yet, but its folder must. A link that leads nowhere has no real path.
fn resolve(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(if path.as_os_str().is_empty() { Path::new(".") } else { path }).ok()?;
    if path.symlink_metadata().is_ok() {
        return path.canonicalize().ok();
    }
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}
