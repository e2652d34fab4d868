//! One program on its way through the phases.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use senf_check::jass::Origin;
use senf_project::{Project, ScriptMode};
use senf_source::{Diagnostic, Dialect, FileId, Patch, Sources, Span};
use senf_syntax::wurst::ast;

use crate::build::InputMap;
use crate::{Failure, Input, Levels, ScriptOptions, Target};

/// The files of a program, the rules that hold for it, and all that the phases have had to say so far.
pub struct Session {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// What compile-time code has printed.
    pub compile_time_output: Vec<u8>,
    pub project: Option<Project>,
    pub map: Option<InputMap>,
    pub patch: Patch,
    pub dialect: Dialect,
    /// In the order that the game would read them: its own files first.
    pub jass_files: Vec<(FileId, Origin)>,
    pub wurst_files: Vec<WurstFile>,
    /// The user's own Wurst files, as their folder lists them or as they were named.
    pub(crate) listed_files: Vec<FileId>,
    /// The files that the user did not write, and so gets no warnings about.
    pub(crate) foreign_files: FxHashSet<FileId>,
    /// What to do about each imported name that no package has.
    pub(crate) import_hints: FxHashMap<Span, String>,
    levels: Levels,
}

#[derive(Clone)]
pub struct WurstFile {
    pub id: FileId,
    pub tree: Arc<ast::File>,
    /// Loaded only because something imports it.
    pub is_library: bool,
}

impl Session {
    pub(crate) fn new(input: &Input) -> Self {
        Self {
            sources: Sources::default(),
            diagnostics: Vec::new(),
            compile_time_output: Vec::new(),
            project: None,
            map: None,
            patch: input.patch.unwrap_or_default(),
            dialect: input.dialect,
            jass_files: Vec::new(),
            wurst_files: Vec::new(),
            listed_files: Vec::new(),
            foreign_files: FxHashSet::default(),
            import_hints: FxHashMap::default(),
            levels: input.levels.clone(),
        }
    }

    /// Keeps the diagnostics that the user wants to see, at the severity that they asked for.
    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for mut diagnostic in diagnostics {
            if let Some(span) = diagnostic.span {
                if !diagnostic.is_error() && self.foreign_files.contains(&span.file) {
                    continue;
                }
                if let Some(hint) = self.import_hints.get(&span) {
                    diagnostic.hint = Some(hint.clone());
                }
            }
            self.diagnostics.extend(self.levels.apply(diagnostic));
        }
    }

    pub fn has_errors(&self) -> bool {
        senf_source::has_errors(&self.diagnostics)
    }

    /// Fails if the file at `path` is one of the sources, which no output may replace.
    pub fn allow_output(&self, path: &Path) -> Result<(), Failure> {
        if self.reads(path) {
            let message = format!("{} is one of the program's sources", path.display());
            return Err(Failure::new(message).with_hint("name another file to write"));
        }
        Ok(())
    }

    fn reads(&self, path: &Path) -> bool {
        let Ok(real) = path.canonicalize() else { return false };
        let mut namesakes =
            self.sources.iter().map(|(_, file)| file.path()).filter(|own| own.file_name() == real.file_name());
        namesakes.any(|own| own.canonicalize().is_ok_and(|own| own == real))
    }

    /// The order in which compile-time code runs, and so hands out object ids. The Java compiler follows the listing,
    /// and a map's ids should survive the change of tools. Sorted, it is the order that Windows lists.
    pub(crate) fn file_order(&self, is_sorted: bool) -> Vec<FileId> {
        let mut files = self.listed_files.clone();
        if is_sorted {
            let key = |path: &Path| path.iter().map(|part| part.to_string_lossy().to_uppercase()).collect::<Vec<_>>();
            files.sort_by_cached_key(|&id| (key(self.sources[id].path()), id));
        }
        files
    }

    pub fn has_game_api(&self) -> bool {
        self.jass_files.iter().any(|(_, origin)| origin.is_game())
    }

    /// The project's settings for a production build.
    pub fn script_options(&self) -> ScriptOptions {
        self.script_options_for(true)
    }

    /// The project's settings. Its `+flag` lines count for a production build only.
    pub fn script_options_for(&self, is_production: bool) -> ScriptOptions {
        let defaults = ScriptOptions { is_production, ..ScriptOptions::default() };
        let Some(project) = &self.project else { return defaults };
        let flags = project.flags(is_production);
        ScriptOptions {
            target: match project.script_mode(is_production) {
                ScriptMode::Jass => Target::Jass,
                ScriptMode::Lua => Target::Lua,
            },
            release: flags.release(),
            unchecked_dispatch: flags.unchecked_dispatch,
            stack_traces: flags.stack_traces,
            is_production: is_production && !flags.dev,
            ..defaults
        }
    }
}
