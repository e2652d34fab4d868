//! Files, spans, names and diagnostics. This crate knows no language.

pub mod decode;
mod diagnostic;
mod file;
pub mod limits;
mod name;
mod rules;
mod span;
pub mod spelling;

pub use diagnostic::{Code, Diagnostic, Label, Severity, has_errors};
pub use file::{Bytes, FileId, LineColumn, SourceFile, Sources};
pub use name::Name;
pub use rules::{Dialect, Patch};
pub use span::{Place, Range, Span};

/// Declares a 32-bit index type for one table, usable with `cranelift_entity`'s maps.
#[macro_export]
macro_rules! id {
    ($($(#[$doc:meta])* $visibility:vis struct $name:ident;)+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);
        cranelift_entity::entity_impl!($name);
    )+};
}
