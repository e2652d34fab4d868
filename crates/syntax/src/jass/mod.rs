//! JASS: tokens, trees and a recovering parser.
//!
//! [`parse`] reads a file's declarations and only finds where each function's body ends. [`parse_body`] reads one
//! body, so bodies can be parsed in parallel into reused buffers, or never: most of `Blizzard.j` is not needed.

mod body;
pub mod codes;
mod expression;
mod lexer;
pub mod literal;
mod outline;
mod parser;
mod stream;
mod token;
mod tree;
mod vjass;

pub use body::parse_body;
pub use lexer::{Lexer, ends_line, tokens};
pub use outline::parse;
use senf_source::{Diagnostic, Dialect, FileId};
pub use token::{Token, TokenKind};
pub use tree::*;
pub use vjass::detect_vjass;

/// The syntax errors of a whole file, bodies included, in the order of the text.
pub fn syntax_errors(file: FileId, text: &[u8]) -> Vec<Diagnostic> {
    let (outline, mut errors) = parse(file, text, Dialect::Game);
    let mut body = Body::default();
    for item in &outline.items {
        if let Item::Function(Function { body: Some(range), .. }) = item {
            errors.extend(parse_body(file, text, *range, Dialect::Game, &mut body));
        }
    }
    if !errors.is_empty()
        && let Some(error) = detect_vjass(file, text)
    {
        return vec![error];
    }
    errors.sort_by_key(|error| error.span);
    errors
}
