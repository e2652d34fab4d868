//! Which warnings the user has silenced or made errors.

use senf_source::{Code, Diagnostic, Severity};

/// A rule for one code beats the rule for all warnings. Errors always stay errors.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    pub allowed: Vec<&'static Code>,
    pub denied: Vec<&'static Code>,
    pub allows_all: bool,
    pub denies_all: bool,
}

impl Levels {
    /// The diagnostic as the user wants it, or `None` if it is silenced.
    pub fn apply(&self, mut diagnostic: Diagnostic) -> Option<Diagnostic> {
        if diagnostic.is_error() {
            return Some(diagnostic);
        }
        let is_listed = |codes: &[&Code]| codes.iter().any(|code| code.name == diagnostic.code.name);
        let is_allowed = is_listed(&self.allowed);
        if is_listed(&self.denied) || self.denies_all && !is_allowed {
            diagnostic.severity = Severity::Error;
        } else if is_allowed || self.allows_all {
            return None;
        }
        Some(diagnostic)
    }
}
