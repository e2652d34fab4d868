//! Why a thread dies, where it was, and the budgets that stop runaway code.

use senf_source::{Name, Place, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    UnsetVariable(Name),
    DivisionByZero,
    /// The thread has used up the operations that the game grants it.
    OperationLimit,
    /// A check that the compiler generated, or the script itself, gave this reason.
    Failed(String),
    OutOfSteps,
    TooDeep,
    OutOfMemory,
}

/// One call in progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub function: Name,
    /// The statement that is running; `None` where the script is not among the sources.
    pub place: Option<Place>,
}

/// senf's own budgets. They hold for a whole machine, unlike the game's operation limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Operations, plus a surcharge for natives and long strings, so that the budget bounds the time taken.
    pub steps: u64,
    /// Calls in progress in one thread.
    pub depth: usize,
    /// In bytes.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: limits::COMPILE_TIME_STEPS,
            depth: limits::CALL_DEPTH as usize,
            memory: limits::COMPILE_TIME_MEMORY,
        }
    }
}
