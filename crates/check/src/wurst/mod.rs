//! The Wurst checker: from syntax trees to a [`Program`] of declarations and typed bodies.

pub mod body;
pub mod program;
pub mod ty;

pub use program::Program;
