//! Finding, reading and writing single files.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use senf_source::{decode, limits};

use crate::Error;

/// `folder/name`, or else an entry that differs from it in letter case alone, as it would be found on Windows.
pub fn child(folder: &Path, name: &str) -> PathBuf {
    let exact = folder.join(name);
    if exact.exists() {
        return exact;
    }
    let names = fs::read_dir(folder.join(".")).into_iter().flatten().flatten().map(|entry| entry.file_name());
    names.filter(|found| found.eq_ignore_ascii_case(name)).min().map_or(exact, |found| folder.join(found))
}

/// A settings file as it is stored, or `None` if there is none.
pub fn read_bytes(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    let mut bytes = Vec::new();
    match fs::File::open(path).and_then(|file| file.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)) {
        Ok(size) if size > limits::FILE_SIZE => {
            Err(Error::new(format!("{} is larger than {} MiB", path.display(), limits::FILE_SIZE >> 20)))
        }
        Ok(_) => Ok(Some(bytes)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io("read", path)(error)),
    }
}

pub fn read_text(path: &Path) -> Result<Option<String>, Error> {
    Ok(read_bytes(path)?.map(|bytes| decode::text(&bytes)))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    replace_file(path, bytes).map_err(Error::io("write", path))
}

/// Writes beside `path` and then renames, so that a failure or a kill leaves the old file whole. Missing folders are
/// made, and a link or a device is written through.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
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
