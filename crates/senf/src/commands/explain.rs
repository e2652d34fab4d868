//! `senf explain`.

use senf_driver::{Failure, codes};
use senf_source::{Code, Severity};

use crate::status::{Outcome, Status};
use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    /// The name in brackets after `error` or `warning` [default: list them all]
    code: Option<String>,
}

pub fn run(args: &Args) -> Outcome {
    terminal::print(match &args.code {
        Some(name) => explanation(codes::find(name).map_err(Failure::new)?),
        None => list(),
    });
    Ok(Status::Success)
}

fn explanation(code: &Code) -> String {
    let mut text =
        format!("{}[{}]\n\n{}", code.severity.as_str(), code.name, lines(code).collect::<Vec<_>>().join("\n"));
    if code.severity == Severity::Warning {
        text += &format!("\n\n`--allow {0}` silences this warning, and `--deny {0}` makes it an error.", code.name);
    }
    text
}

fn list() -> String {
    let mut codes: Vec<_> = codes::all().collect();
    codes.sort_by_key(|code| (code.severity, code.name));
    let width = codes.iter().map(|code| code.name.len()).max().unwrap_or(0);
    let rows = codes.iter().map(|code| {
        let paragraph = lines(code).take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
        let sentence = paragraph.split_inclusive(". ").next().unwrap_or_default().trim_end();
        format!("{:<8}{:<width$}  {sentence}", code.severity.as_str(), code.name)
    });
    rows.collect::<Vec<_>>().join("\n")
}

/// Explanations are doc comments, whose lines start with a space.
fn lines(code: &Code) -> impl Iterator<Item = &'static str> {
    code.explanation.lines().map(|line| line.strip_prefix(' ').unwrap_or(line))
}
