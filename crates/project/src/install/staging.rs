//! Where checkouts are made before they take the place of the old ones, so that an interrupted install harms nothing.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use crate::{Error, Project};

const FOLDER: &str = ".staging";
const LOCK_FILE: &str = ".installing";
/// Holds an old checkout for the moment between two renames.
const SET_ASIDE: &str = "set-aside";

pub struct Staging {
    folder: PathBuf,
    dependencies: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

impl Staging {
    /// Takes the project for this process alone, and finishes the clearing up of one that was killed.
    pub fn open(project: &Project) -> Result<Self, Error> {
        let dependencies = project.dependencies_folder();
        fs::create_dir_all(&dependencies).map_err(Error::io("create", &dependencies))?;
        let lock_path = project.build_folder().join(LOCK_FILE);
        let lock =
            File::options().append(true).create(true).open(&lock_path).map_err(Error::io("write", &lock_path))?;
        // Some network drives have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(
                Error::new("another senf is changing this project's dependencies").with_hint("wait for it to end")
            );
        }
        let staging = Self { folder: project.build_folder().join(FOLDER), dependencies, _lock: lock };
        staging.clear()?;
        fs::create_dir_all(staging.folder.join(SET_ASIDE)).map_err(Error::io("create", &staging.folder))?;
        Ok(staging)
    }

    pub fn new_folder(&self) -> Result<PathBuf, Error> {
        Ok(tempfile::tempdir_in(&self.folder).map_err(Error::io("write to", &self.folder))?.keep())
    }

    pub fn put_in_place(&self, new: &Path, place: &Path) -> Result<(), Error> {
        let failure = Error::io("replace", place);
        if fs::symlink_metadata(place).is_err() {
            return fs::rename(new, place).map_err(failure);
        }
        if exchange(new, place).is_ok() {
            return Ok(());
        }
        let aside = self.folder.join(SET_ASIDE).join(place.file_name().unwrap_or_default());
        fs::rename(place, &aside).map_err(&failure)?;
        fs::rename(new, place).map_err(failure)
    }

    /// One rename, so that half a library is never left.
    pub fn discard(&self, place: &Path) -> Result<(), Error> {
        fs::rename(place, self.new_folder()?.join("discarded")).map_err(Error::io("remove", place))
    }

    /// Puts back a checkout that was set aside and never replaced, and removes the rest.
    fn clear(&self) -> Result<(), Error> {
        let set_aside = self.folder.join(SET_ASIDE);
        let is_own = !self.folder.is_symlink() && !set_aside.is_symlink();
        for old in fs::read_dir(set_aside).into_iter().flatten().flatten().filter(|_| is_own) {
            let place = self.dependencies.join(old.file_name());
            if !place.exists() {
                fs::rename(old.path(), &place).map_err(Error::io("restore", &place))?;
            }
        }
        // What a git that outlived its senf still writes to goes the next time.
        let _ = fs::remove_dir_all(&self.folder);
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // The next install tries again, and reports it.
        let _ = self.clear();
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
