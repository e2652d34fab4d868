//! What stops senf from doing its job, as opposed to what is wrong with the user's program.

use std::io;
use std::path::Path;

/// A missing file, a full disk, options that contradict each other. The command ends with status 2.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub message: String,
    /// The way out.
    pub hint: Option<String>,
    /// An input is past one of senf's limits. Like an oversized source, that gives status 1.
    pub is_past_limit: bool,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, is_past_limit: false }
    }

    /// For example: cannot `read` `path`: the cause.
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder".to_owned(),
            _ => error.to_string(),
        };
        Self::new(format!("cannot {action} {}: {cause}", path.display()))
    }

    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}

impl From<senf_project::Error> for Failure {
    fn from(error: senf_project::Error) -> Self {
        Self { hint: error.hint, ..Self::new(error.message) }
    }
}
