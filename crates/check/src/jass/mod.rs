//! The JASS checker.

mod checked;

pub use checked::*;
