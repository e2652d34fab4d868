//! One checked program, seen the same way in both languages.

mod entity;
pub mod exports;
mod jass;
mod words;

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_check::jass::{Checked, Origin};
use senf_check::wurst::ide::{Edit, Model};
use senf_driver::{Failure, FileCache, Input, Session};
use senf_source::{Diagnostic, FileId, Range, SourceFile, Span, limits};
use senf_syntax::wurst::{self, Flavour, ast};

pub use self::entity::{Entity, Kind};
pub use self::words::{Word, WordKind, Words};

pub struct Analysis {
    pub session: Session,
    pub jass: Checked,
    /// `None` for a program that is all JASS.
    pub wurst: Option<Model>,
    /// What loading and the JASS checker found.
    others_found: Vec<Diagnostic>,
    ids: FxHashMap<PathBuf, FileId>,
    library_folders: Vec<PathBuf>,
    libraries: OnceCell<Vec<(SourceFile, ast::File)>>,
    occurrences: RefCell<FxHashMap<FileId, Rc<[Occurrence]>>>,
    words: RefCell<FxHashMap<FileId, Rc<Words>>>,
}

/// A name in a file, and what it stands for.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub range: Range,
    pub entity: Entity,
}

impl Analysis {
    pub fn load(input: &Input, cache: &mut FileCache) -> Result<Self, Failure> {
        let mut session = Session::load_with(input, cache)?;
        // Only its script matters here, and a map can be large.
        session.map = None;
        let jass = session.check_jass();
        let files: Vec<_> = session.wurst_files.iter().map(|file| (file.id, file.tree.clone())).collect();
        let wurst = (!files.is_empty()).then(|| Model::new(&files, &jass));
        let of_project = session.project.iter().flat_map(|project| project.library_folders(true));
        let mut analysis = Self {
            jass,
            wurst,
            others_found: std::mem::take(&mut session.diagnostics),
            ids: session.sources.iter().map(|(id, file)| (file.path().to_owned(), id)).collect(),
            library_folders: input.libraries.iter().cloned().chain(of_project).collect(),
            libraries: OnceCell::new(),
            occurrences: RefCell::default(),
            words: RefCell::default(),
            session,
        };
        analysis.gather_diagnostics();
        Ok(analysis)
    }

    /// Takes a file's new text, if it differs only inside a Wurst function. Otherwise the analysis is out of date.
    pub fn follow(&mut self, new: &Arc<SourceFile>) -> bool {
        let Some(file) = self.file(new.path()) else { return false };
        if self.text(file) == new.text() {
            return true;
        }
        let (Some(model), Some(flavour)) = (&mut self.wurst, Flavour::of_path(new.path())) else { return false };
        if new.text().len() > limits::FILE_SIZE {
            return false;
        }
        let edit = Edit::between(file, self.session.sources[file].text(), new.text());
        let (tree, syntax_errors) = wurst::parse(file, new.text(), flavour);
        let tree = Arc::new(tree);
        if !model.follow(edit, &tree) {
            return false;
        }
        self.session.sources.replace(file, new.clone());
        self.session.wurst_files.iter_mut().filter(|own| own.id == file).for_each(|own| own.tree = tree.clone());
        let is_from_parser = |found: &Diagnostic| wurst::codes::ALL.contains(&found.code);
        self.others_found.retain(|found| !(is_from_parser(found) && found.span.is_some_and(|span| span.file == file)));
        self.others_found.iter_mut().for_each(|found| edit.apply_to(found));
        self.others_found.extend(syntax_errors);
        self.occurrences.get_mut().clear();
        self.words.get_mut().remove(&file);
        self.gather_diagnostics();
        true
    }

    fn gather_diagnostics(&mut self) {
        self.session.diagnostics.clear();
        self.session.report(self.others_found.iter().cloned());
        if let Some(model) = &self.wurst {
            self.session.report(model.diagnostics());
        }
    }

    pub fn file(&self, path: &Path) -> Option<FileId> {
        self.ids.get(path).copied()
    }

    pub fn source(&self, file: FileId) -> &SourceFile {
        &self.session.sources[file]
    }

    pub fn text(&self, file: FileId) -> &[u8] {
        self.source(file).text()
    }

    /// `None` for a JASS file.
    pub fn tree(&self, file: FileId) -> Option<(&Model, &ast::File)> {
        let files = &self.session.wurst_files;
        Some((self.wurst.as_ref()?, &files[files.binary_search_by_key(&file, |own| own.id).ok()?].tree))
    }

    /// The files of both languages.
    pub fn scripts(&self) -> impl Iterator<Item = FileId> {
        self.session.wurst_files.iter().map(|file| file.id).chain(self.session.jass_files.iter().map(|&(id, _)| id))
    }

    /// Whether the user writes this file, and not the game, a tool or a library's author.
    pub fn is_own(&self, file: FileId) -> bool {
        self.session.jass_files.contains(&(file, Origin::Script))
            || self.session.wurst_files.iter().any(|own| own.id == file && !own.is_library)
    }

    pub fn words(&self, file: FileId) -> Rc<Words> {
        let new = || Rc::new(Words::of(file, self.source(file), self.tree(file).map(|(_, tree)| tree)));
        self.words.borrow_mut().entry(file).or_insert_with(new).clone()
    }

    /// In the order of the text. One name can stand for two things, such as a class and its constructor.
    pub fn occurrences(&self, file: FileId) -> Rc<[Occurrence]> {
        self.occurrences.borrow_mut().entry(file).or_insert_with(|| self.find_occurrences(file).into()).clone()
    }

    fn find_occurrences(&self, file: FileId) -> Vec<Occurrence> {
        let Some((model, _)) = self.tree(file) else { return jass::occurrences(&self.jass, file, self.text(file)) };
        let names = model.names_in(file).into_iter().filter(|(range, _)| range.start < range.end);
        let mut found: Vec<_> =
            names.map(|(range, entity)| Occurrence { range, entity: Entity::Wurst(entity) }).collect();
        found.sort_by_key(|it| (it.range, self.declaration(it.entity)));
        found.dedup_by_key(|it| (it.range, self.declaration(it.entity)));
        found
    }

    /// What the name at `offset` stands for. One that the cursor is in beats one that it only ends.
    pub fn occurrences_at(&self, file: FileId, offset: u32) -> Vec<Occurrence> {
        let all = self.occurrences(file);
        let touched = || all.iter().filter(|it| it.range.touches(offset));
        let is_word = |range: Range| range.slice(self.text(file)).iter().all(|&byte| wurst::lexer::is_word_byte(byte));
        let best = touched()
            .map(|it| it.range)
            .min_by_key(|&range| (!is_word(range), range.end == offset, range.end - range.start));
        touched().filter(|it| Some(it.range) == best).copied().collect()
    }

    /// Whether the text there is the entity's name, and not an operator or a keyword that stands for it.
    pub fn is_spelled(&self, file: FileId, occurrence: Occurrence) -> bool {
        occurrence.range.slice(self.text(file)).eq_ignore_ascii_case(self.name(occurrence.entity).as_str().as_bytes())
    }

    /// Every occurrence of the declarations, which all have the entity's name.
    pub fn references(&self, entity: Entity, declarations: &[Span]) -> Vec<(FileId, Occurrence)> {
        let name = self.name(entity).as_str();
        let finder = memchr::memmem::Finder::new(name);
        let may_hold = |&file: &FileId| match self.kind(entity) {
            Kind::Local | Kind::Param | Kind::TypeParam => declarations.iter().any(|span| span.file == file),
            // These are used without their names being spelled out.
            Kind::Constructor | Kind::Annotation => true,
            _ => finder.find(self.text(file)).is_some(),
        };
        let mut found = Vec::new();
        for file in self.scripts().filter(may_hold) {
            let is_meant =
                |it: &Occurrence| self.declaration(it.entity).is_some_and(|span| declarations.contains(&span));
            found.extend(self.find_occurrences(file).into_iter().filter(is_meant).map(|it| (file, it)));
        }
        found.dedup_by_key(|(file, it)| (*file, it.range));
        found
    }

    /// What a plain name at `offset` in a JASS file can stand for, each with its distance.
    pub fn jass_names_at(&self, file: FileId, offset: u32) -> Vec<(Entity, u8)> {
        jass::names_at(&self.jass, &self.session.jass_files, file, self.text(file), offset)
    }
}
