//! Test results as JUnit XML: one suite for each package.

use senf_driver::testing::{TestResult, Tested};
use senf_source::Sources;

use super::results::plain_failure;
use crate::terminal::printable;

pub fn report(sources: &Sources, tested: &Tested) -> String {
    let packages = tested.results.chunk_by(|a, b| names(a).0 == names(b).0);
    let suites: String = packages.map(|results| suite(sources, results)).collect();
    let totals = totals(&tested.results);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"senf\" {totals}>\n{suites}</testsuites>\n")
}

fn suite(sources: &Sources, results: &[TestResult]) -> String {
    let cases: String = results.iter().map(|result| case(sources, result)).collect();
    format!("  <testsuite name=\"{}\" {}>\n{cases}  </testsuite>\n", escaped(names(&results[0]).0), totals(results))
}

fn totals(results: &[TestResult]) -> String {
    let failures = results.iter().filter(|result| result.failure.is_some()).count();
    let seconds: f64 = results.iter().map(|result| result.time.as_secs_f64()).sum();
    format!(r#"tests="{}" failures="{failures}" errors="0" time="{:.6}""#, results.len(), seconds.abs())
}

fn case(sources: &Sources, result: &TestResult) -> String {
    let (package, function) = names(result);
    let mut text = format!(
        "    <testcase classname=\"{}\" name=\"{}\" file=\"{}\" line=\"{}\" time=\"{:.6}\">\n",
        escaped(package),
        escaped(function),
        escaped(&sources[result.span.file].path().to_string_lossy()),
        sources.line(result.span.place()),
        result.time.as_secs_f64(),
    );
    if let Some(failure) = &result.failure {
        let (message, details) = (escaped(&failure.message), escaped(&plain_failure(sources, failure)));
        text += &format!("      <failure type=\"{}\" message=\"{message}\">{details}</failure>\n", failure.code.name);
    }
    if !result.output.is_empty() {
        text += &format!("      <system-out>{}</system-out>\n", escaped(&result.output));
    }
    text + "    </testcase>\n"
}

/// The package and the function.
fn names(result: &TestResult) -> (&str, &str) {
    result.name.split_once('.').unwrap_or(("", &result.name))
}

/// XML has no way at all to write control characters, U+FFFE or U+FFFF.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
