//! Diagnostics, with what is needed to finish them once all bodies are checked.

use rustc_hash::FxHashMap;
use senf_source::{Code, Diagnostic, Name, Span, spelling};

use super::checked::Site;
use super::{Checked, codes};

/// Each suggestion compares a name with all others, and nobody reads further than this.
pub(super) const MAX_SUGGESTIONS: usize = 100;

pub(super) struct Finding {
    pub diagnostic: Diagnostic,
    pub pjass_line: Line,
    /// Whether one of pjass's flags tells it to overlook this error.
    pub is_ignored: bool,
    pub unknown: Option<Unknown>,
}

/// The line `shift` lines after the one that holds `offset`.
///
/// pjass names the line on which its parser notices a fault. That is often the next one, or the end of a block.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub offset: u32,
    pub shift: i32,
}

/// A name that is not declared.
#[derive(Clone, Copy)]
pub(super) struct Unknown {
    pub name: Name,
    pub kind: NameKind,
    pub site: Site,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum NameKind {
    Type,
    Function,
    Variable,
}

impl NameKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Function => "function",
            Self::Variable => "variable",
        }
    }
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        let offset = diagnostic.span.map_or(0, |span| span.range.start);
        Self { diagnostic, pjass_line: Line { offset, shift: 0 }, is_ignored: false, unknown: None }
    }
}

impl Finding {
    pub fn new(code: &'static Code, span: Span, message: impl Into<String>) -> Self {
        let pjass_line = Line { offset: span.range.end, shift: 0 };
        Self { pjass_line, ..Diagnostic::new(code, span, message).into() }
    }

    pub fn hint(&mut self, hint: impl Into<String>) -> &mut Self {
        self.diagnostic.hint = Some(hint.into());
        self
    }

    pub fn label(&mut self, span: impl Into<Option<Span>>, message: impl Into<String>) -> &mut Self {
        let label = span.into().map(|span| senf_source::Label { span, message: message.into() });
        self.diagnostic.labels.extend(label);
        self
    }

    pub fn on_pjass_line(&mut self, line: Line) -> &mut Self {
        self.pjass_line = line;
        self
    }

    /// Whether this is reported even in a file that the user did not write.
    pub fn matters_in_any_file(&self) -> bool {
        self.diagnostic.is_error() || *self.diagnostic.code == codes::UNTRANSLATABLE
    }
}

/// A declaration that is missing is one fault, however often its name is used: keeps the first use.
pub(super) fn merge_unknown_names(findings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut kept: Vec<Finding> = Vec::new();
    let mut uses: FxHashMap<(Name, NameKind), (usize, usize)> = FxHashMap::default();
    for finding in findings {
        // A variable may well be a different local in each function.
        if let Some(unknown) = finding.unknown.filter(|unknown| unknown.kind != NameKind::Variable) {
            let (first, others) = uses.entry((unknown.name, unknown.kind)).or_insert((kept.len(), 0));
            if *first != kept.len() {
                *others += 1;
                continue;
            }
        }
        kept.push(finding);
    }
    for (first, others) in uses.into_values().filter(|&(_, others)| others > 0) {
        let places = if others == 1 { "place" } else { "places" };
        kept[first].diagnostic.notes.push(format!("it is used in {others} more {places}"));
    }
    kept
}

pub(super) fn suggest_spellings<'a>(checked: &Checked, findings: impl Iterator<Item = &'a mut Finding>) {
    let unexplained = findings.filter(|finding| finding.diagnostic.hint.is_none() && !finding.is_ignored);
    for (Unknown { name, kind, site }, finding) in
        unexplained.filter_map(|finding| Some((finding.unknown?, finding))).take(MAX_SUGGESTIONS)
    {
        let candidates: Vec<Name> = match kind {
            NameKind::Type => {
                let primitives = super::declare::PRIMITIVES.iter().map(|&(name, _)| Name::new(name));
                checked.types.values().map(|ty| ty.name).chain(primitives).collect()
            }
            NameKind::Function => checked.functions.values().map(|function| function.name).collect(),
            NameKind::Variable => checked.globals.values().map(|global| global.name).collect(),
        };
        let visible = candidates.into_iter().filter(|&name| checked.meaning_at(name, site).is_some());
        let literals = ["true", "false", "null"].into_iter().filter(|_| kind == NameKind::Variable);
        if let Some(likely) = spelling::closest(name.as_str(), visible.map(Name::as_str).chain(literals)) {
            finding.hint(format!("did you mean `{likely}`?"));
        }
    }
}
