//! The passes that need the whole program.

pub mod constant_globals;
pub mod literals;
pub mod signatures;
pub mod strings;
