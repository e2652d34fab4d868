//! `senf lsp`.

use std::{env, io};

use senf_driver::Failure;

use crate::status::{Outcome, Status};

#[derive(clap::Args)]
pub struct Args {
    /// Accepted because editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

pub fn run(_args: &Args) -> Outcome {
    let senf = env::current_exe().map_err(|error| Failure::new(format!("cannot find senf's own binary: {error}")))?;
    // The protocol asks for status 1 if the editor leaves without a `shutdown`.
    Ok(Status::success_if(senf_lsp::serve(io::stdin(), io::stdout(), senf)))
}
