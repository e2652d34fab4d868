//! `senf pjass`.

use senf_driver::Failure;

use crate::status::Outcome;

#[derive(clap::Args)]
pub struct Args {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    pub arguments: Vec<std::ffi::OsString>,
}

pub fn run(_args: &Args) -> Outcome {
    Err(Failure::new("`senf pjass` is not built yet"))
}
