//! From IR to cheaper IR.

use senf_ir::Program;
use senf_source::Patch;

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

/// Makes a program cheaper to run and leaves it pruned.
pub fn optimize(program: &mut Program, _options: &Options) {
    senf_ir::prune(program);
}
