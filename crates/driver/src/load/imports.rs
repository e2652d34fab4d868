//! Loading the library packages that the program imports, and no others.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::Scope;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use senf_source::{Diagnostic, Name, name, spelling};
use senf_syntax::wurst::ast;

use super::cache::{Content, FileCache, Loaded, Source};
use super::paths::{self, SourceKind};
use super::{Loader, bundled};
use crate::codes::PACKAGE_FILE_NAME;
use crate::{Failure, WurstFile};

/// The Wurst files of all libraries by their names. Where two share one, the earlier library wins.
pub(super) struct LibraryIndex(FxHashMap<String, PathBuf>);

impl LibraryIndex {
    pub fn of(folders: &[PathBuf]) -> Result<Self, Failure> {
        let listings: Vec<_> = folders.par_iter().map(|folder| paths::source_files(folder)).collect();
        let mut files = FxHashMap::default();
        for listing in listings {
            for path in listing?.into_iter().filter(|path| SourceKind::of(path) == Some(SourceKind::Wurst)) {
                files.entry(stem(&path)).or_insert(path);
            }
        }
        Ok(Self(files))
    }

    fn find(&self, package: &str) -> Option<&PathBuf> {
        self.0.get(package).or_else(|| {
            self.0.iter().filter(|(stem, _)| stem.eq_ignore_ascii_case(package)).map(|(_, path)| path).min()
        })
    }
}

impl Loader<'_> {
    pub(super) fn follow_imports(&mut self, index: &LibraryIndex) -> Result<(), Failure> {
        let has_game_api = self.session.has_game_api();
        let mut declared: FxHashSet<_> = declared_names(&self.session.wurst_files).collect();
        let fetcher = Fetcher { index, cache: self.cache, has_game_api, own: &declared, found: Mutex::default() };
        let mut found = fetcher.fetch_all(&self.session.wurst_files);

        // Which thread came first must not show, so the files get their ids level by level.
        let mut added = FxHashSet::default();
        let mut done = 0;
        while done < self.session.wurst_files.len() {
            let level = &self.session.wurst_files[done..];
            declared.extend(declared_names(level));
            let wanted = level.iter().flat_map(|file| imported_names(&file.tree, has_game_api));
            let files = wanted.filter(|name| !declared.contains(name)).filter_map(|name| found.remove(&name).flatten());
            let files = files.collect::<Result<Vec<_>, _>>()?;
            done = self.session.wurst_files.len();
            // Names that differ in letter case alone can lead to one file.
            for file in files.iter().filter(|file| added.insert(file.source.path().to_owned())) {
                self.cache.keep(file);
                self.add_wurst(file, true);
            }
        }
        if self.session.project.is_some() {
            self.check_file_names();
        }
        self.hint_at_missing_packages(index, &declared);
        Ok(())
    }

    fn check_file_names(&mut self) {
        for file in &self.session.wurst_files {
            let [package] = file.tree.packages.as_slice() else { continue };
            let (name, stem) = (package.name.name, stem(self.session.sources[file.id].path()));
            if !package.name.is_missing() && name.as_str() != stem {
                let message = format!("the package `{name}` is in a file named `{stem}`");
                let diagnostic = Diagnostic::new(&PACKAGE_FILE_NAME, package.name.range.in_file(file.id), message);
                self.diagnostics.push(diagnostic.with_hint(format!("rename the file to `{name}.wurst`")));
            }
        }
    }

    /// The checker reports an import that leads nowhere, but only the loader knows what else there is to import.
    fn hint_at_missing_packages(&mut self, index: &LibraryIndex, declared: &FxHashSet<Name>) {
        let session = &mut self.session;
        for file in &session.wurst_files {
            let imports = file.tree.packages.iter().flat_map(|package| &package.imports).map(|import| import.package);
            for import in imports.filter(|import| !declared.contains(&import.name) && import.name != name!("NoWurst")) {
                let known = index.0.keys().map(String::as_str).chain(declared.iter().map(|name| name.as_str()));
                let missing =
                    session.project.as_ref().map(|project| project.missing_dependencies()).unwrap_or_default();
                let hint = match spelling::closest(import.name.as_str(), known) {
                    Some(likely) => format!("did you mean `{likely}`?"),
                    None if !missing.is_empty() => format!("`senf install` fetches {}", missing.join(", ")),
                    None if session.project.is_some() => {
                        "add the library that has it with `senf install URL`".to_owned()
                    }
                    None => "name its file too, or its library with `--lib`".to_owned(),
                };
                session.import_hints.insert(import.range.in_file(file.id), hint);
            }
        }
    }
}

/// By package: `None` while its file is being read, or if no library has one.
type Found = FxHashMap<Name, Option<Result<Arc<Loaded>, Failure>>>;

/// Starts on each imported file as soon as any thread has seen the import.
struct Fetcher<'a> {
    index: &'a LibraryIndex,
    cache: &'a FileCache,
    has_game_api: bool,
    /// The program's own packages, which hide a library's.
    own: &'a FxHashSet<Name>,
    found: Mutex<Found>,
}

impl Fetcher<'_> {
    fn fetch_all(self, roots: &[WurstFile]) -> Found {
        rayon::scope(|scope| roots.iter().for_each(|file| self.fetch_imports(&file.tree, scope)));
        self.found.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn fetch_imports<'s>(&'s self, tree: &ast::File, scope: &Scope<'s>) {
        let mut found = self.found();
        for name in imported_names(tree, self.has_game_api).filter(|name| !self.own.contains(name)) {
            found.entry(name).or_insert_with(|| {
                scope.spawn(move |scope| self.fetch(name, scope));
                None
            });
        }
    }

    fn fetch<'s>(&'s self, name: Name, scope: &Scope<'s>) {
        let source = match self.index.find(name.as_str()) {
            Some(path) => Some(Source::Disk(path.clone())),
            None => bundled::package(name.as_str()).filter(|_| self.has_game_api).map(Source::Memory),
        };
        let file = source.map(|source| self.cache.read(&source));
        if let Some(Ok(file)) = &file
            && let Content::Wurst { tree, .. } = &file.content
        {
            self.fetch_imports(tree, scope);
        }
        self.found().insert(name, file);
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn declared_names(files: &[WurstFile]) -> impl Iterator<Item = Name> {
    files.iter().flat_map(|file| &file.tree.packages).map(|package| package.name.name)
}

fn imported_names(tree: &ast::File, has_game_api: bool) -> impl Iterator<Item = Name> {
    let of_packages = tree.packages.iter().flat_map(move |package| {
        let written = || package.imports.iter().map(|import| import.package.name);
        let has_prelude = has_game_api && !written().any(|name| name == name!("NoWurst"));
        written().chain(has_prelude.then(|| name!("Wurst")))
    });
    of_packages.filter(|&name| name != name!("NoWurst"))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
