//! Wurst: text to tokens ([`lexer`]), indentation to blocks ([`layout`]), tokens to a tree ([`ast`]).

pub mod ast;
pub mod codes;
pub mod layout;
pub mod lexer;
mod literal;
mod outline;
mod parser;
mod report;
mod stray;
pub mod token;

use std::path::Path;

use senf_source::{Diagnostic, FileId};

pub use literal::doc_text;
pub use outline::outline;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Wurst,
    /// Wurst with JASS's keywords: blocks close with `end`, `endif` and the like, and indentation means nothing.
    Jurst,
}

impl Flavour {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()? {
            extension if extension.eq_ignore_ascii_case("wurst") => Some(Self::Wurst),
            extension if extension.eq_ignore_ascii_case("jurst") => Some(Self::Jurst),
            _ => None,
        }
    }
}

/// Always gives a tree. The diagnostics are in source order, with at most one error a line.
pub fn parse(file: FileId, text: &[u8], flavour: Flavour) -> (ast::File, Vec<Diagnostic>) {
    let (layout, mut report) = layout::lay_out(file, text, flavour);
    let tree = parser::parse(text, flavour, &layout, &mut report);
    (tree, report.finish(text))
}

#[cfg(test)]
mod tests;
