//! `senf compile`.

use senf_driver::Failure;

use crate::status::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: &Args) -> Outcome {
    Err(Failure::new("`senf compile` is not built yet"))
}
