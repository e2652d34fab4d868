//! Loading the library packages that the program imports, and no others.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use senf_source::{Diagnostic, Name, name, spelling};
use senf_syntax::wurst::ast;

use super::cache::Source;
use super::paths::{self, SourceKind};
use super::{Loader, bundled};
use crate::Failure;
use crate::codes::PACKAGE_FILE_NAME;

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
    /// Works in rounds: each reads, in parallel, what the files of the round before import.
    pub(super) fn follow_imports(&mut self, index: &LibraryIndex) -> Result<(), Failure> {
        let has_game_api = self.session.has_game_api();
        let mut declared = FxHashSet::default();
        let mut asked = FxHashSet::from_iter([name!("NoWurst")]);
        let mut read = FxHashSet::default();
        let mut done = 0;
        while done < self.session.wurst_files.len() {
            let packages = || self.session.wurst_files[done..].iter().flat_map(|file| &file.tree.packages);
            declared.extend(packages().map(|package| package.name.name));
            let wanted = packages().flat_map(|package| imported_names(package, has_game_api));
            let sources: Vec<_> = wanted
                .filter(|name| !declared.contains(name) && asked.insert(*name))
                .filter_map(|name| match index.find(name.as_str()) {
                    Some(path) => read.insert(path).then(|| Source::Disk(path.clone())),
                    None => bundled::package(name.as_str()).filter(|_| has_game_api).map(Source::Memory),
                })
                .collect();
            done = self.session.wurst_files.len();
            for file in self.read(&sources)? {
                self.add_wurst(&file, true);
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

fn imported_names(package: &ast::Package, has_game_api: bool) -> impl Iterator<Item = Name> {
    let written = || package.imports.iter().map(|import| import.package.name);
    let has_prelude = has_game_api && !written().any(|name| name == name!("NoWurst"));
    written().chain(has_prelude.then(|| name!("Wurst")))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
