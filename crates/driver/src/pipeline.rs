//! The phases after loading: check, lower, compile time, prune, optimise, emit.

use senf_check::wurst;

use crate::Session;

pub struct Checked {
    /// `None` for a program that is all JASS.
    pub wurst: Option<wurst::Program>,
}

impl Session {
    /// Goes on after errors, so the result is whole even where the program is not.
    pub fn check(&mut self) -> Checked {
        Checked { wurst: None }
    }
}
