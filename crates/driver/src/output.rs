//! Writing files so that a failure, or a kill, leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::Failure;

/// Writes beside `path` and then renames. Missing folders are made, and a link or a device is written through.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace(path, bytes).map_err(|error| {
        let failure = Failure::io("write", path, &error);
        match error.kind() {
            io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy => {
                failure.with_hint("if the game or the World Editor has the file open, close it there")
            }
            _ => failure,
        }
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    // Not `tempfile_in`, whose files only their owner may read.
    let mut file = tempfile::Builder::new().prefix(".senf-").make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
