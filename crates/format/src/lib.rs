//! The formatter for Wurst and JASS.
//!
//! It changes only white space: indentation, the gaps between tokens, and runs of blank lines. Line breaks stay where
//! the author put them. The result is read again, and refused unless it means what the input meant.

mod jass;
mod writer;
mod wurst;

use std::path::Path;

use senf_source::{Diagnostic, FileId};
use senf_syntax::wurst::Flavour;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Wurst(Flavour),
    Jass,
}

impl Language {
    pub fn of_path(path: &Path) -> Option<Self> {
        let is_jass = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("j") || it.eq_ignore_ascii_case("ai"));
        if is_jass { Some(Self::Jass) } else { Flavour::of_path(path).map(Self::Wurst) }
    }
}

/// Why a text must stay as it is.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    SyntaxErrors(Vec<Diagnostic>),
    /// The result would mean something else, which is a bug in the formatter.
    Unfaithful,
}

pub fn format(file: FileId, text: &[u8], language: Language) -> Result<Vec<u8>, Refusal> {
    match language {
        Language::Wurst(flavour) => wurst::format(file, text, flavour),
        Language::Jass => jass::format(file, text),
    }
}

fn refuse_errors(mut diagnostics: Vec<Diagnostic>) -> Result<(), Refusal> {
    diagnostics.retain(Diagnostic::is_error);
    if diagnostics.is_empty() { Ok(()) } else { Err(Refusal::SyntaxErrors(diagnostics)) }
}

#[cfg(test)]
mod tests;
