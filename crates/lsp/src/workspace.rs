//! The open documents, and the programs that they belong to.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_driver::{Failure, FileCache, GameApi, Input, SourceKind};
use senf_project::{Project, child};
use senf_source::{FileId, SourceFile};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::client::Client;
use crate::copies::Copies;
use crate::features::{View, diagnostics};
use crate::transport::Outbox;
use crate::{protocol, uri};

pub struct Workspace {
    pub client: Client,
    documents: Documents,
    cache: FileCache,
    units: BTreeMap<Home, Unit>,
    /// What the editor shows now, by URI.
    published: FxHashMap<String, Vec<Value>>,
    has_news: bool,
}

/// What is checked as one program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    Project(PathBuf),
    Loose(PathBuf),
}

#[derive(Default)]
struct Unit {
    /// `None` if it must be made anew.
    analysis: Option<Result<Analysis, Failure>>,
    /// The documents that have changed since.
    edited: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Documents {
    open: FxHashMap<PathBuf, Document>,
    copies: Copies,
}

struct Document {
    /// As the editor spells it.
    uri: String,
    version: Option<i64>,
    text: Arc<SourceFile>,
    home: Home,
    awaits_diagnostics: bool,
}

#[derive(Deserialize)]
pub struct Change {
    range: Option<protocol::Range>,
    text: String,
}

impl Documents {
    pub fn uri(&self, file: &SourceFile) -> String {
        let path = file.path();
        match self.open.get(path) {
            Some(document) => document.uri.clone(),
            None if path.is_absolute() && path.is_file() => uri::of_path(path),
            None => uri::of_path(&self.copies.of(file).unwrap_or_else(|| path.to_owned())),
        }
    }

    fn path(&self, uri: &str) -> Option<PathBuf> {
        let open = self.open.iter().find(|(_, document)| document.uri == uri);
        let path = open.map(|(path, _)| path.clone()).or_else(|| uri::to_path(uri))?;
        Some(self.copies.original(&path).unwrap_or(path))
    }
}

impl Workspace {
    pub fn new(client: Client) -> Self {
        let (documents, cache, units, published) = Default::default();
        Self { client, documents, cache, units, published, has_news: false }
    }

    /// Takes up the projects in the editor's folders, and drops what nothing needs any more.
    pub fn open_folders(&mut self) {
        let in_folders = self.client.folders.iter().filter_map(|folder| project_root(folder)).map(Home::Project);
        let homes: Vec<_> = in_folders.chain(self.documents.open.values().map(|it| it.home.clone())).collect();
        self.units.retain(|home, _| homes.contains(home));
        for home in homes {
            self.units.entry(home).or_default();
        }
        self.has_news = true;
    }

    pub fn change_folders(&mut self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        self.client.folders.retain(|folder| !removed.contains(folder));
        self.client.folders.extend(added);
        self.open_folders();
    }

    pub fn project_roots(&self) -> Vec<PathBuf> {
        self.units
            .keys()
            .filter_map(|home| if let Home::Project(root) = home { Some(root.clone()) } else { None })
            .collect()
    }

    pub fn open(&mut self, uri: String, language: &str, version: Option<i64>, text: String) {
        let extension = match language {
            "wurst" => Some("wurst"),
            "jass" => Some("j"),
            _ => None,
        };
        // A new buffer has no path, and some have a path that does not show the language.
        let stand_in = || Some(format!("{}.{}", uri.replace(['/', '\\'], "-"), extension?).into());
        let Some(path) = uri::to_path(&uri).filter(|path| SourceKind::of(path).is_some()).or_else(stand_in) else {
            return;
        };
        if self.documents.copies.original(&path).is_some() {
            return;
        }
        let text = Arc::new(SourceFile::new(&path, text.into_bytes()));
        let document = Document { uri, version, text, home: self.home_of(&path), awaits_diagnostics: true };
        self.documents.open.insert(path.clone(), document);
        self.open_folders();
        self.note_edit(&path);
    }

    pub fn change(&mut self, uri: &str, version: Option<i64>, changes: Vec<Change>) {
        let Some(path) = self.documents.path(uri) else { return };
        let Some(document) = self.documents.open.get_mut(&path) else { return };
        for Change { range, text } in changes {
            let old = document.text.text();
            let range = range.map(|range| self.client.encoding.offsets(&document.text, range));
            let (start, end) = range.map_or((0, old.len()), |range| (range.start as usize, range.end as usize));
            document.text = Arc::new(SourceFile::new(&path, [&old[..start], text.as_bytes(), &old[end..]].concat()));
        }
        document.version = version;
        document.awaits_diagnostics = true;
        self.note_edit(&path);
    }

    fn note_edit(&mut self, path: &Path) {
        let document = &self.documents.open[path];
        self.cache.set_overlay(path, document.text.text().to_vec());
        for (home, unit) in &mut self.units {
            let is_concerned = *home == document.home || unit.file(path).is_some();
            if is_concerned && !unit.edited.iter().any(|edited| edited == path) {
                unit.edited.push(path.to_owned());
            }
        }
        self.has_news = true;
    }

    pub fn close(&mut self, uri: &str) {
        let Some((path, document)) = self.documents.path(uri).and_then(|path| self.documents.open.remove_entry(&path))
        else {
            return;
        };
        self.cache.remove_overlay(&path);
        if fs::read(&path).ok().as_deref() != Some(document.text.text()) {
            self.units.values_mut().filter(|unit| unit.file(&path).is_some()).for_each(|unit| unit.analysis = None);
        }
        self.open_folders();
    }

    /// Where the disk is not watched, this is the moment to look at it.
    pub fn saved(&mut self, uri: &str, is_watched: impl Fn(&Path) -> bool) {
        let Some(path) = self.documents.path(uri) else { return };
        self.disk_changed(&[path]);
        for (home, unit) in &mut self.units {
            if !matches!(home, Home::Project(root) if is_watched(root)) {
                unit.analysis = None;
                self.has_news = true;
            }
        }
    }

    pub fn disk_changed(&mut self, paths: &[PathBuf]) {
        let paths: Vec<_> = paths.iter().filter(|path| !self.documents.open.contains_key(*path)).collect();
        if paths.is_empty() {
            return;
        }
        paths.iter().for_each(|path| self.cache.forget(path));
        for (home, unit) in &mut self.units {
            let is_concerned = |path: &&PathBuf| match home {
                Home::Project(root) => path.starts_with(root) || unit.file(path).is_some(),
                Home::Loose(_) => true,
            };
            if paths.iter().any(is_concerned) {
                unit.analysis = None;
            }
        }
        // A new `wurst.build` makes a project of loose files.
        for document in self.documents.open.values_mut() {
            if let Some(root) = owning_project(document.text.path()) {
                document.home = Home::Project(root);
            }
        }
        self.open_folders();
    }

    /// Forgets all that was worked out.
    pub fn distrust(&mut self) {
        self.units.values_mut().for_each(|unit| unit.analysis = None);
        self.cache = FileCache::default();
        for (path, document) in &self.documents.open {
            self.cache.set_overlay(path, document.text.text().to_vec());
        }
    }

    /// A library's file is seen as part of the project that imports it, and a built-in one as part of any program.
    fn home_of(&mut self, path: &Path) -> Home {
        if let Some(root) = owning_project(path) {
            return Home::Project(root);
        }
        let may_be_user = |home: &&Home| matches!(home, Home::Project(_)) || path.is_relative();
        let homes: Vec<_> = self.units.keys().filter(may_be_user).cloned().collect();
        let user =
            homes.into_iter().find(|home| self.refresh(home).is_some_and(|analysis| analysis.file(path).is_some()));
        user.unwrap_or_else(|| Home::Loose(path.to_owned()))
    }

    fn input(&self, home: &Home) -> Input {
        let mut input = Input { game_api: self.client.game_api.clone(), ..Input::default() };
        let path = match home {
            Home::Project(root) => return Input { paths: vec![root.clone()], ..input },
            Home::Loose(path) => path,
        };
        match self.documents.open.get(path) {
            Some(document) => input.files.push(document.text.clone()),
            None => input.paths.push(path.clone()),
        }
        let Some(folder) = path.parent().filter(|_| path.is_absolute()) else { return input };
        let project =
            project_root(folder).and_then(|root| Project::load(&root, &mut Default::default(), &mut Vec::new()).ok());
        if let Some(project) = &project {
            input.libraries = project.library_folders(true);
            input.patch = project.patch();
        } else if self.client.folders.iter().any(|open| folder.starts_with(open)) && folder.is_dir() {
            input.libraries.push(folder.to_owned());
        }
        let mut near = std::iter::once(folder.to_owned()).chain(project.map(|project| project.build_folder()));
        if let (GameApi::Auto, Some(folder)) =
            (&input.game_api, near.find(|folder| child(folder, "common.j").is_file()))
        {
            input.game_api = GameApi::Folder(folder);
        }
        input
    }

    fn refresh(&mut self, home: &Home) -> Option<&Analysis> {
        let unit = self.units.get_mut(home)?;
        for path in std::mem::take(&mut unit.edited) {
            let has_followed = match (&mut unit.analysis, self.documents.open.get(&path)) {
                (Some(Ok(analysis)), Some(document)) => analysis.follow(&document.text),
                _ => false,
            };
            unit.analysis.take_if(|_| !has_followed);
        }
        if unit.analysis.is_none() {
            let analysis = Analysis::load(&self.input(home), &mut self.cache);
            self.units.get_mut(home)?.analysis = Some(analysis);
        }
        self.units[home].current()
    }

    /// The up-to-date analysis of the file at this URI, which need not be open.
    pub fn view(&mut self, uri: &str) -> Option<View<'_>> {
        let (home, path) = self.locate(uri)?;
        let analysis = self.units[&home].current()?;
        Some(View { client: &self.client, documents: &self.documents, analysis, file: analysis.file(&path)? })
    }

    fn locate(&mut self, uri: &str) -> Option<(Home, PathBuf)> {
        let path = self.documents.path(uri).filter(|path| SourceKind::of(path).is_some())?;
        let home = self.documents.open.get(&path).map(|it| it.home.clone()).unwrap_or_else(|| self.home_of(&path));
        self.units.entry(home.clone()).or_default();
        self.refresh(&home)?;
        Some((home, path))
    }

    /// A view of each file of each program.
    pub fn views(&mut self) -> impl Iterator<Item = View<'_>> {
        self.refresh_all();
        let (client, documents) = (&self.client, &self.documents);
        self.units
            .values()
            .filter_map(Unit::current)
            .flat_map(move |analysis| analysis.scripts().map(move |file| View { client, documents, analysis, file }))
    }

    /// The analysis that the program of `uri` would have if these files had these texts.
    pub fn imagine(&mut self, uri: &str, texts: Vec<SourceFile>) -> Option<Analysis> {
        let (home, _) = self.locate(uri)?;
        let mut input = self.input(&home);
        // The cache of the real program must not see these texts.
        let mut cache = FileCache::default();
        for file in self.documents.open.values().map(|document| &*document.text).chain(&texts) {
            cache.set_overlay(file.path(), file.text().to_vec());
        }
        for text in texts {
            if let Some(file) = input.files.iter_mut().find(|file| file.path() == text.path()) {
                *file = Arc::new(text);
            }
        }
        Analysis::load(&input, &mut cache).ok()
    }

    /// What `senf` is given for the program of this URI, or else for the editor's first project.
    pub fn command_input(&mut self, uri: Option<&str>) -> Option<Input> {
        let home = uri.and_then(|uri| self.locate(uri)).map(|(home, _)| home);
        Some(self.input(&home.or_else(|| self.units.keys().next().cloned())?))
    }

    fn refresh_all(&mut self) {
        for home in self.units.keys().cloned().collect::<Vec<_>>() {
            self.refresh(&home);
        }
    }

    /// Sends what has changed. An edited document always gets an answer.
    pub fn publish_diagnostics(&mut self, outbox: &Outbox) {
        if !std::mem::take(&mut self.has_news) {
            return;
        }
        // A request about a closed file has no say in what the editor shows.
        let is_open = |home: &Home| self.documents.open.values().any(|document| document.home == *home);
        self.units.retain(|home, _| matches!(home, Home::Project(_)) || is_open(home));
        self.refresh_all();
        let mut current: FxHashMap<String, Vec<Value>> = FxHashMap::default();
        for (home, unit) in &self.units {
            let fallback = match home {
                Home::Project(root) => uri::of_path(&child(root, "wurst.build")),
                Home::Loose(path) => {
                    self.documents.open.get(path).map_or_else(|| uri::of_path(path), |it| it.uri.clone())
                }
            };
            let found = match &unit.analysis {
                Some(Ok(analysis)) => diagnostics::of_program(&self.client, &self.documents, analysis),
                Some(Err(failure)) => vec![(None, diagnostics::of_failure(failure))],
                None => Vec::new(),
            };
            let mut own: FxHashMap<String, Vec<Value>> = FxHashMap::default();
            for (uri, diagnostic) in found {
                own.entry(uri.unwrap_or_else(|| fallback.clone())).or_default().push(diagnostic);
            }
            // Where programs share a file, the first speaks for it, and projects come first.
            for (uri, found) in own {
                current.entry(uri).or_insert(found);
            }
        }

        let mut due: BTreeMap<&String, Option<i64>> = BTreeMap::new();
        let is_new = |uri: &&String| current.get(*uri) != self.published.get(*uri);
        due.extend(current.keys().chain(self.published.keys()).filter(is_new).map(|uri| (uri, None)));
        for document in self.documents.open.values_mut() {
            if std::mem::take(&mut document.awaits_diagnostics) || due.contains_key(&document.uri) {
                due.insert(&document.uri, document.version);
            }
        }
        for (uri, version) in due {
            let mut params = json!({ "uri": uri, "diagnostics": current.get(uri).map_or(&[][..], Vec::as_slice) });
            if let Some(version) = version {
                params["version"] = version.into();
            }
            outbox.notify("textDocument/publishDiagnostics", params);
        }
        self.published = current;
    }
}

impl Unit {
    fn current(&self) -> Option<&Analysis> {
        self.analysis.as_ref()?.as_ref().ok()
    }

    fn file(&self, path: &Path) -> Option<FileId> {
        self.current()?.file(path)
    }
}

/// The project around a folder. A dependency is a project too, but belongs to the one that installed it.
fn project_root(folder: &Path) -> Option<PathBuf> {
    let build = folder.ancestors().filter(|above| above.ends_with("_build")).last();
    Project::find_root(build.and_then(Path::parent).filter(|above| Project::is_root(above)).unwrap_or(folder))
}

/// The project that has the file among its own sources.
fn owning_project(path: &Path) -> Option<PathBuf> {
    let root = project_root(path.parent().filter(|_| path.is_absolute())?)?;
    let sources = Some(child(&root, "wurst")).filter(|folder| folder.is_dir()).unwrap_or(root.clone());
    let is_listed = |part: &std::ffi::OsStr| part != "_build" && !part.as_encoded_bytes().starts_with(b".");
    let is_inside = path.strip_prefix(sources).is_ok_and(|inner| inner.iter().all(is_listed));
    (is_inside && SourceKind::of(path) != Some(SourceKind::Ai)).then_some(root)
}
