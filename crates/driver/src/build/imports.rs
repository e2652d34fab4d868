//! The files under `imports/`, of the project and of its dependencies.

use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexMap;
use rayon::prelude::*;
use senf_map::names::{self, Key};
use senf_map::{Changes, Packer};
use senf_project::{Project, child};

use super::folder::{self, File};
use super::input_map;
use crate::Failure;

#[derive(Default)]
pub struct Imports {
    files: IndexMap<Key, File>,
    /// What the user should know: files that hide others.
    pub notes: Vec<String>,
}

impl Imports {
    /// Of two files with one name the later counts, so a dependency's beats the project's, as with the Java compiler.
    pub fn of(project: &Project) -> Result<Self, Failure> {
        let mut imports = Self::default();
        for owner in [project.root.clone()].into_iter().chain(project.dependency_folders()) {
            for file in folder::files(&child(&owner, "imports"), &owner)? {
                let key = Key::new(&file.name);
                if let Some(hidden) = imports.files.get(&key)
                    && hidden.read()? != file.read()?
                {
                    imports.notes.push(format!("{} takes the place of {}", file.path.display(), hidden.path.display()));
                }
                imports.files.insert(key, file);
            }
        }
        // A list that came along with exported files would not match what the map holds.
        imports.files.shift_remove(&Key::new(names::IMPORTS));
        Ok(imports)
    }

    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.files.values().map(|file| file.name.as_slice())
    }

    /// Fails if the build itself writes or removes a file of an import's name, since one of them would be lost.
    pub fn check_against(&self, own: &Changes) -> Result<(), Failure> {
        match self.files.values().find(|file| own.touches(&file.name)) {
            Some(file) => {
                Err(Failure::new(format!("{} has the name of a file that the build writes", file.path.display()))
                    .with_hint("put it into the input map, or remove it"))
            }
            None => Ok(()),
        }
    }

    /// Stops early, with a result that is of no use, once `is_abandoned` is set.
    pub fn pack(&self, packer: Packer, is_abandoned: &AtomicBool) -> Result<Changes, Failure> {
        let files: Vec<_> = self.files.values().collect();
        let pack = |file: &File| packer.pack(&file.read()?).map_err(|error| input_map::failure(&file.path, &error));
        let wanted = files.into_par_iter().with_max_len(1).filter(|_| !is_abandoned.load(Ordering::Relaxed));
        let mut changes = Changes::default();
        for (file, packed) in wanted.map(|file| (file, pack(file))).collect::<Vec<_>>() {
            changes.put(file.name.clone(), packed?);
        }
        Ok(changes)
    }
}
