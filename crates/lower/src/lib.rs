//! From checked programs to IR.

mod builder;
mod forwarders;
pub mod jass;
mod stack_traces;
pub mod wurst;

pub use forwarders::bypass_forwarders;
pub use stack_traces::add_stack_traces;
