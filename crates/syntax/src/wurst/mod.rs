//! Wurst: lexer, layout, parser and tree.

pub mod ast;
