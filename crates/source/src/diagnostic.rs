//! The one shape that every error and warning takes.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// A kind of diagnostic. Users silence warnings and ask `senf explain` by its name, so names never change.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub name: &'static str,
    pub severity: Severity,
    pub explanation: &'static str,
}

/// Declares codes, and `ALL` to list them. Each doc comment is the text of `senf explain`.
#[macro_export]
macro_rules! codes {
    ($($(#[doc = $line:literal])+ $severity:ident $constant:ident = $name:literal;)+) => {
        $(
            $(#[doc = $line])+
            pub static $constant: $crate::Code = $crate::Code {
                name: $name,
                severity: $crate::Severity::$severity,
                explanation: concat!($($line, "\n"),+),
            };
        )+
        pub static ALL: &[&$crate::Code] = &[$(&$constant),+];
    };
}

/// A second place that helps to understand a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub code: &'static Code,
    /// The code's own, unless the user asked for another.
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    pub labels: Vec<Label>,
    /// Further facts, one a line: the candidates of a call, the frames of a stack.
    pub notes: Vec<String>,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn new(code: &'static Code, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity,
            message: message.into(),
            span: span.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            hint: None,
        }
    }

    #[must_use]
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Adds a "did you mean" hint where there is a likely spelling.
    #[must_use]
    pub fn with_spelling(self, likely: Option<&str>) -> Self {
        match likely {
            Some(likely) => self.with_hint(format!("did you mean `{likely}`?")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
