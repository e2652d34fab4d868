//! Test results for people, and as JSON.

use annotate_snippets::renderer::{AnsiColor, Style};
use anstream::adapter::strip_str;
use senf_driver::testing::{TestResult, Tested};
use senf_source::Sources;
use serde_json::{Value, json};

use crate::report::{human, json};
use crate::terminal::printable;

const PASSED: Style = AnsiColor::Green.on_default();
const FAILED: Style = AnsiColor::BrightRed.on_default().bold();

pub fn human(sources: &Sources, tested: &Tested, lists_passed: bool) -> String {
    let shown = tested.results.iter().filter(|result| lists_passed || result.failure.is_some());
    shown.map(|result| describe(sources, result)).chain([summary(tested)]).collect()
}

fn describe(sources: &Sources, result: &TestResult) -> String {
    let name = &result.name;
    let output: String = printable(&result.output).lines().map(|line| format!("    {line}\n")).collect();
    let Some(failure) = &result.failure else { return format!("{PASSED}passed{PASSED:#} {name}\n{output}") };
    let heading = if output.is_empty() { "" } else { "output:\n" };
    format!("{FAILED}FAILED{FAILED:#} {name}\n{}\n{heading}{output}\n", human::render(sources, failure))
}

/// A failure with its source line and stack, without colours.
pub fn plain_failure(sources: &Sources, failure: &senf_source::Diagnostic) -> String {
    strip_str(&human::render(sources, failure)).to_string()
}

fn summary(tested: &Tested) -> String {
    let counts = format!("{} passed, {} failed", tested.passed(), tested.failed());
    match tested.filtered_out.len() {
        0 => counts,
        skipped => format!("{counts}, {skipped} skipped"),
    }
}

/// Why no test has run.
pub fn why_none(tested: &Tested, filters: &[String]) -> String {
    if tested.filtered_out.is_empty() {
        return "note: there is no function marked `@Test`".to_owned();
    }
    let names = tested.filtered_out.iter().flat_map(|name| name.split('.').chain([name.as_str()]));
    let likely = filters.iter().find_map(|filter| senf_source::spelling::closest(filter, names.clone()));
    let hint = likely.map(|likely| format!("; did you mean `{likely}`?")).unwrap_or_default();
    format!("note: no test matches `{}`{hint}", filters.join("` or `"))
}

pub fn json(sources: &Sources, tested: &Tested) -> String {
    let rows = tested.results.iter().map(|result| {
        let mut row = match &result.failure {
            Some(failure) => json::describe(sources, failure),
            None => json::information(sources, "test-passed", &format!("{} passed", result.name), Some(result.span)),
        };
        row["test"] = json!(result.name);
        row["passed"] = json!(result.failure.is_none());
        row["output"] = json!(result.output);
        row
    });
    let mut last = json::information(sources, "test-summary", &summary(tested), None);
    last["counts"] =
        json!({ "passed": tested.passed(), "failed": tested.failed(), "skipped": tested.filtered_out.len() });
    rows.chain([last]).map(|row: Value| row.to_string()).collect::<Vec<_>>().join("\n")
}
