//! The one intermediate representation, with its printer and verifier.
//!
//! The IR is what JASS can say, without JASS's accidents: functions may call each other in any order and take any
//! number of arguments. The VM, the JASS emitter and the Lua emitter all give it the meaning stated here.

pub mod arith;
mod call_graph;
mod code;
pub mod cost;
mod dispatch;
mod print;
mod program;
mod prune;
mod verify;
mod visit;

pub use call_graph::CallGraph;
pub use code::*;
pub use program::*;
pub use prune::prune;
pub use verify::Violation;
pub use visit::{walk_block, walk_block_mut};
