//! The one intermediate representation, with its printer and verifier.
//!
//! The IR is what JASS can say, without JASS's accidents: functions may call each other in any order and take any
//! number of arguments. The VM, the JASS emitter and the Lua emitter all give it the meaning stated here.

mod code;
mod program;

pub use code::*;
pub use program::*;
