//! Walks a project's dependencies and theirs, nearest first and each level in parallel.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use senf_source::{Sources, has_errors};

use crate::files::{child, read_text};
use crate::{BUILD_FILE, BuildFile, Dependency, Error, Project};

/// They wait for the network, so this does not depend on the cores.
const PARALLEL_JOBS: usize = 8;

#[derive(Clone, Debug)]
pub struct Library {
    pub source: Dependency,
    /// What git is given: the URL, or an absolute path.
    pub address: OsString,
    /// Where it is, or will be, installed.
    pub folder: PathBuf,
}

/// Visits each library once. `visit` also returns the folder whose `wurst.build` names further ones.
///
/// Packages share one namespace, so a project can hold one version of a library: the one asked for nearest to it.
pub fn walk<T: Send>(
    project: &Project,
    listed: &[Dependency],
    notes: &mut Vec<String>,
    visit: impl Fn(&Library) -> Result<(T, PathBuf), Error> + Sync,
) -> Result<Vec<(Library, T)>, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(PARALLEL_JOBS).build();
    let pool = pool.map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
    let installed = project.dependency_folders();
    let library = |source: &Dependency, base: &Path| {
        let is_its_folder =
            |folder: &&PathBuf| source.is_named(&folder.file_name().unwrap_or_default().to_string_lossy());
        let folder = installed.iter().find(is_its_folder).cloned();
        let folder = folder.unwrap_or_else(|| project.dependencies_folder().join(source.name()));
        Library { source: source.clone(), address: address(source, base), folder }
    };

    let mut done: Vec<(Library, T)> = Vec::new();
    let mut level: Vec<_> = listed.iter().map(|source| library(source, &project.root)).collect();
    while !level.is_empty() {
        let results: Vec<_> = pool.install(|| level.par_iter().with_max_len(1).map(&visit).collect());
        let mut next: Vec<Library> = Vec::new();
        for (parent, result) in level.iter().zip(results) {
            let (value, folder) =
                result.map_err(|error| Error { message: format!("{}: {error}", parent.source), ..error })?;
            for wanted in dependencies_of(parent, &folder, notes) {
                let mut chosen = done.iter().map(|(library, _)| library).chain(&level).chain(&next);
                match chosen.find(|chosen| chosen.source.same_folder(&wanted)).map(|chosen| &chosen.source) {
                    None => next.push(library(&wanted, &local_folder(parent))),
                    Some(chosen) if wanted.revision().is_some() && chosen.revision() != wanted.revision() => {
                        notes.push(format!("{} asks for {wanted}, and gets {chosen}", parent.source.name()));
                    }
                    Some(_) => {}
                }
            }
            done.push((parent.clone(), value));
        }
        level = next;
    }
    Ok(done)
}

fn dependencies_of(library: &Library, folder: &Path, notes: &mut Vec<String>) -> Vec<Dependency> {
    let name = library.source.name();
    let mut diagnostics = Vec::new();
    let text = read_text(&child(folder, BUILD_FILE));
    let settings =
        text.map(|text| BuildFile::parse(&text.unwrap_or_default(), Sources::default().next_id(), &mut diagnostics));
    if settings.is_err() || has_errors(&diagnostics) {
        notes.push(format!("the {BUILD_FILE} of {name} has errors, so some of its dependencies may be missing"));
    }
    let mut dependencies = settings.unwrap_or_default().dependencies;
    // Or a stranger's library could pull the user's own repositories into the map.
    if library.source.local_path().is_none() {
        for local in dependencies.extract_if(.., |dependency| dependency.local_path().is_some()) {
            notes.push(format!("{name} comes from elsewhere and may not ask for {local} on this machine"));
        }
    }
    dependencies
}

/// A relative path counts from the folder of the `wurst.build` that holds it.
fn address(source: &Dependency, base: &Path) -> OsString {
    match source.local_path().filter(|_| !source.url().starts_with("file://")) {
        Some(path) => {
            let path = base.join(path.replace('\\', "/"));
            std::path::absolute(&path).unwrap_or(path).into()
        }
        None => source.url().into(),
    }
}

fn local_folder(library: &Library) -> PathBuf {
    let from_url = library.source.local_path().filter(|_| library.source.url().starts_with("file://"));
    from_url.map_or_else(|| library.address.clone().into(), PathBuf::from)
}
