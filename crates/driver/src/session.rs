//! One program on its way through the phases.

use senf_source::{Diagnostic, Sources};

use crate::{Failure, Input, ScriptOptions};

pub struct Session {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
}

impl Session {
    pub fn load(_input: &Input) -> Result<Self, Failure> {
        Err(Failure::new("loading is not built yet"))
    }

    pub fn script_options(&self) -> ScriptOptions {
        ScriptOptions::default()
    }
}
