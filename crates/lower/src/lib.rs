//! From checked programs to IR.

pub mod jass;
pub mod wurst;
