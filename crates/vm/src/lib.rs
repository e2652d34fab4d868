//! A typed register machine that runs IR and counts the game's operations.
//!
//! [`Bytecode`] is a program whose functions are translated at their first call; any number of [`Machine`]s share
//! it. A machine knows no native: [`Machine::resume`] runs a thread until it needs its host, and says why in a
//! [`Stop`]. So a thread sleeps by not being resumed, and script calls never use the native stack.

mod bytecode;
mod compile;
mod fault;
mod instruction;
mod interpret;
mod machine;
mod memory;
mod profile;
mod references;
mod strings;
mod thread;
mod value;

pub use bytecode::{Bytecode, Options};
pub use fault::{Fault, Frame, Limits};
pub use machine::{Machine, NativeCall, Stop};
pub use profile::{Profile, ProfileNode};
pub use references::{FIRST_COUNTED_HANDLE, References};
pub use thread::{ThreadId, Usage};
pub use value::{Callback, Handle, Value};
