//! From checked programs to IR.

mod builder;
pub mod jass;
mod stack_traces;
pub mod wurst;

pub use stack_traces::add_stack_traces;
