//! Runs the programs under `tests/` and `examples/`, and those in the docs. `tests/README.md` describes their form.

mod case;
mod judge;
mod messages;
mod sandbox;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use case::Case;

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the crate is in `crates/`");
    let mut paths = vec![root.join("README.md")];
    for folder in ["tests", "examples", "docs"] {
        collect(&root.join(folder), &mut paths);
    }
    let cases: Vec<Case> = paths.iter().flat_map(|path| cases_in(root, path)).collect();

    let mut trials: Vec<_> =
        cases.iter().cloned().map(|case| Trial::test(case.name.clone(), move || Ok(judge::judge(&case)?))).collect();
    let snapshot = root.join("tests/messages.txt");
    trials.push(Trial::test("messages", move || Ok(messages::compare(&cases, &snapshot)?)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Projects are left out: their files are not programs on their own.
fn collect(folder: &Path, paths: &mut Vec<PathBuf>) {
    let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    entries.sort();
    for path in entries {
        if path.is_file() {
            paths.push(path);
        } else if !path.join("wurst.build").exists() {
            collect(&path, paths);
        }
    }
}

fn cases_in(root: &Path, path: &Path) -> Vec<Case> {
    let name = path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/");
    let text = || fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {name}: {error}"));
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("wurst" | "jurst" | "j" | "ai") => {
            Case::split(&name, &path.file_name().unwrap().to_string_lossy(), &text())
        }
        Some("md") => cases_in_page(&name, &text()),
        _ => Vec::new(),
    }
}

fn cases_in_page(page: &str, text: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut lines = text.lines().zip(1..);
    while let Some((line, number)) = lines.next() {
        let file = match line {
            "```wurst" => "example.wurst",
            "```jass" => "example.j",
            _ => continue,
        };
        let block: Vec<_> = lines.by_ref().map(|(line, _)| line).take_while(|&line| line != "```").collect();
        cases.extend(Case::split(&format!("{page}:{number}"), file, &block.join("\n")));
    }
    cases
}
