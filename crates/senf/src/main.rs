//! Arguments and terminal output. The work itself is in `senf-driver`.

mod commands;
mod options;
mod report;
mod status;
mod terminal;
mod threads;
mod watch;

use std::ffi::OsString;
use std::path::Path;

use commands::Command;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    threads::run_and_exit(|| {
        let arguments: Vec<OsString> = std::env::args_os().collect();
        let command = stand_in(&arguments).unwrap_or_else(|| Command::parse(arguments));
        command.run().unwrap_or_else(|failure| report::failure(&failure))
    })
}

/// senf stands in for the tool whose name its binary has, or that its first argument names. The arguments are then
/// that tool's own, so they do not pass through senf's parser.
fn stand_in(arguments: &[OsString]) -> Option<Command> {
    let tool = |name: &str, arguments: &[OsString]| match name {
        "pjass" => Some(Command::Pjass(commands::pjass::Args { arguments: arguments.to_vec() })),
        "grill" => Some(Command::Grill(commands::grill::Args { arguments: arguments.to_vec() })),
        _ => None,
    };
    let (binary, rest) = arguments.split_first()?;
    let binary = Path::new(binary).file_stem()?.to_string_lossy().to_ascii_lowercase();
    tool(&binary, rest).or_else(|| tool(rest.first()?.to_str()?, &rest[1..]))
}
