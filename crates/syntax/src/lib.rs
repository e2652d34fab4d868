//! Lexers, parsers and trees for JASS and Wurst.

pub mod jass;
pub mod wurst;
