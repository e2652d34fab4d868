//! Writing files so that a failure, or a kill, leaves the old one whole.

use std::io;
use std::path::Path;

use crate::Failure;

/// Writes beside `path` and then renames. Missing folders are made, and a link or a device is written through.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    senf_project::replace_file(path, bytes).map_err(|error| {
        let failure = Failure::io("write", path, &error);
        match error.kind() {
            io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy => {
                failure.with_hint("if the game or the World Editor has the file open, close it there")
            }
            _ => failure,
        }
    })
}
