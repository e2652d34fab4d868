//! The snapshot of one rendered message for every diagnostic code.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use crate::case::Case;
use crate::sandbox::Sandbox;

pub fn compare(cases: &[Case], snapshot: &Path) -> Result<(), String> {
    let mut codes: Vec<_> = senf_driver::codes::all().map(|code| code.name).collect();
    codes.sort_unstable();
    let messages: Vec<_> = codes.par_iter().map(|code| message(cases, code)).collect();
    let rendered = messages.iter().flatten().map(String::as_str).collect::<Vec<_>>().join("\n\n") + "\n";
    if std::env::var_os("SENF_BLESS").is_some() {
        fs::write(snapshot, &rendered).map_err(|error| error.to_string())?;
    }

    let missing: Vec<_> =
        codes.iter().zip(&messages).filter(|(_, message)| message.is_none()).map(|(code, _)| *code).collect();
    if !missing.is_empty() {
        return Err(format!("no case gives these codes: {}", missing.join(" ")));
    }
    let stored = fs::read_to_string(snapshot).unwrap_or_default().replace("\r\n", "\n");
    if stored == rendered {
        return Ok(());
    }
    let diff =
        similar::TextDiff::from_lines(&stored, &rendered).unified_diff().header("stored", "rendered").to_string();
    Err(format!("{diff}\nIf the new messages are right, store them with SENF_BLESS=1."))
}

fn message(cases: &[Case], code: &str) -> Option<String> {
    let case = cases.iter().find(|case| case.diagnostics.iter().any(|expected| expected.code == code))?;
    let finished = Sandbox::new(case).diagnose(&["--all-messages"]);
    let title = format!("[{code}]: ");
    let lines = finished.stderr.lines().chain(finished.stdout.lines()).skip_while(|line| !line.contains(&title));
    let block: Vec<_> = lines.take_while(|line| !line.is_empty()).map(portable).collect();
    (!block.is_empty()).then(|| block.join("\n"))
}

/// Windows writes the path of a place with backslashes.
fn portable(line: &str) -> String {
    let is_place = ["--> ", "::: "].iter().any(|arrow| line.trim_start().starts_with(arrow));
    if is_place { line.replace('\\', "/") } else { line.trim_end().to_owned() }
}
