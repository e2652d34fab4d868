//! `senf completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::status::{Outcome, Status};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  senf completions powershell >> $PROFILE
  senf completions bash > ~/.local/share/bash-completion/completions/senf";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    shell: Shell,
}

pub fn run(args: &Args) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut super::Cli::command(), "senf", &mut script);
    terminal::print(String::from_utf8_lossy(&script).trim_end());
    Ok(Status::Success)
}
