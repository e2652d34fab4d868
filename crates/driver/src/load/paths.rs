//! Finding files on disk, whichever system their paths were written on.

use std::fs;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;
use senf_project::child;
use senf_syntax::wurst::Flavour;

use crate::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    Wurst,
    Jass,
    Ai,
}

impl SourceKind {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()? {
            _ if Flavour::of_path(path).is_some() => Some(Self::Wurst),
            extension if extension.eq_ignore_ascii_case("j") => Some(Self::Jass),
            extension if extension.eq_ignore_ascii_case("ai") => Some(Self::Ai),
            _ => None,
        }
    }
}

/// The file that `path` would name on Windows, where backslashes part folders and letter case does not count.
pub fn resolve_path(path: &Path) -> PathBuf {
    let Some(text) = path.to_str().filter(|_| !path.exists()) else { return path.to_owned() };
    let mut found = PathBuf::new();
    for component in Path::new(&text.replace('\\', "/")).components() {
        match component {
            Component::Normal(name) => found = child(&found, &name.to_string_lossy()),
            other => found.push(other),
        }
    }
    if found.exists() { found } else { path.to_owned() }
}

/// Folders that the user has named, each of which must exist.
pub(super) fn folders(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    paths.iter().map(|path| folder(path)).collect()
}

pub(super) fn folder(path: &Path) -> Result<PathBuf, Failure> {
    let path = resolve_path(path);
    match fs::metadata(&path) {
        Ok(metadata) if metadata.is_dir() => Ok(path),
        Ok(_) => Err(Failure::new(format!("{} is a file, but a folder is needed", path.display()))),
        Err(error) => Err(Failure::io("read", &path, &error)),
    }
}

/// The source files at any depth below `folder`, sorted. `_build` and hidden entries are left out. Links are followed,
/// but nothing is listed twice.
pub fn source_files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut files = listed_source_files(folder)?;
    files.sort();
    Ok(files)
}

/// The same, in the order that the system lists them.
pub(super) fn listed_source_files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut walk = Walk::default();
    walk.links.push(folder.strip_prefix(".").unwrap_or(folder).to_owned());
    // Links wait their turn, so that a file is known by its own path where it has one.
    let mut next = 0;
    while let Some(link) = walk.links.get(next).cloned() {
        walk.follow(link)?;
        next += 1;
        walk.links[next..].sort();
    }
    Ok(walk.files)
}

#[derive(Default)]
struct Walk {
    files: Vec<PathBuf>,
    links: Vec<PathBuf>,
    /// Where the links that were followed lead.
    targets: FxHashSet<PathBuf>,
}

impl Walk {
    fn follow(&mut self, link: PathBuf) -> Result<(), Failure> {
        // A link that leads nowhere holds no sources.
        let Ok(target) = fs::canonicalize(Path::new(".").join(&link)) else { return Ok(()) };
        let is_listed = target.ancestors().any(|folder| self.targets.contains(folder));
        let leads_back_up = self.targets.iter().any(|known| known.starts_with(&target));
        if is_listed || leads_back_up {
            return Ok(());
        }
        if target.is_dir() {
            self.enter(&link)?;
        } else if SourceKind::of(&link).is_some() {
            self.files.push(link);
        }
        self.targets.insert(target);
        Ok(())
    }

    fn enter(&mut self, folder: &Path) -> Result<(), Failure> {
        let failure = |error| Failure::io("read", folder, &error);
        for entry in fs::read_dir(Path::new(".").join(folder)).map_err(failure)? {
            let (name, kind) = entry.and_then(|entry| Ok((entry.file_name(), entry.file_type()?))).map_err(failure)?;
            if name.as_encoded_bytes().starts_with(b".") || name == "_build" {
                continue;
            }
            let path = folder.join(name);
            if kind.is_symlink() {
                self.links.push(path);
            } else if kind.is_dir() {
                self.enter(&path)?;
            } else if kind.is_file() && SourceKind::of(&path).is_some() {
                self.files.push(path);
            }
        }
        Ok(())
    }
}
