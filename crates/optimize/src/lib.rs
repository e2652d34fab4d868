//! From IR to cheaper IR.
//!
//! - `analysis` finds facts and changes nothing.
//! - `function` holds the passes over one function. They run in parallel, callees before callers.
//! - `program` holds the passes that need the whole program.
//! - `pipeline` puts them in order.

mod analysis;
mod function;
mod pipeline;
mod program;

use senf_source::Patch;

pub use pipeline::optimize;

/// Whose costs and limits the passes go by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    #[default]
    Jass,
    Lua,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub target: Target,
    pub patch: Patch,
}
