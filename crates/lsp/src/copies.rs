//! Temporary files for the sources that are built in or inside a map, so that the editor can show them.

use std::cell::{OnceCell, RefCell};
use std::fs;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use rustc_hash::{FxBuildHasher, FxHashMap};
use senf_source::SourceFile;
use tempfile::TempDir;

#[derive(Default)]
pub struct Copies {
    folder: OnceCell<Option<TempDir>>,
    /// The path that each copy stands for.
    originals: RefCell<FxHashMap<PathBuf, PathBuf>>,
}

impl Copies {
    pub fn of(&self, file: &SourceFile) -> Option<PathBuf> {
        let folder = self.folder.get_or_init(|| TempDir::with_prefix("senf-").ok()).as_ref()?;
        let folder = folder.path().join(format!("{:x}", FxBuildHasher.hash_one((file.path(), file.text()))));
        let copy = folder.join(file.path().file_name()?);
        if self.original(&copy).is_none() {
            fs::create_dir_all(folder).and_then(|()| fs::write(&copy, file.text())).ok()?;
            self.originals.borrow_mut().insert(copy.clone(), file.path().to_owned());
        }
        Some(copy)
    }

    pub fn original(&self, copy: &Path) -> Option<PathBuf> {
        self.originals.borrow().get(copy).cloned()
    }
}
