//! How a command ends.

use senf_driver::Failure;

/// The process's exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    /// The user's program has errors, a failed test or a thread that died.
    ProgramAtFault = 1,
    /// senf could not do its job.
    Failure = 2,
}

impl Status {
    pub fn success_if(is_success: bool) -> Self {
        if is_success { Self::Success } else { Self::ProgramAtFault }
    }
}

pub type Outcome = Result<Status, Failure>;
