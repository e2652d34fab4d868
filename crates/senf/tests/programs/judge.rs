//! Compares what senf does with what a case expects.

use serde_json::Value;

use crate::case::{Case, Expected};
use crate::sandbox::{Finished, Sandbox};

/// Each mode that compiles, with its script's name and its arguments.
const BUILDS: [(&str, &str, &[&str]); 4] = [
    ("jass", "out/script.j", &["--target", "jass"]),
    ("jass-release", "out/script.j", &["--target", "jass", "--release"]),
    ("lua", "out/script.lua", &["--target", "lua"]),
    ("lua-release", "out/script.lua", &["--target", "lua", "--release"]),
];

/// The arguments of a case that still apply when its compiled script runs.
const ARGS_FOR_SCRIPTS: [&str; 1] = ["--patch"];

type Verdict = Result<(), String>;

pub fn judge(case: &Case) -> Verdict {
    let sandbox = Sandbox::new(case);
    if !case.command.is_empty() {
        return judge_command(case, &sandbox);
    }
    let judges_diagnostics = !case.diagnostics.is_empty() || case.forbids_warnings;
    if judges_diagnostics || !case.is_runnable() && case.test_summary.is_none() {
        let finished = sandbox.diagnose(&["--format", "json"]);
        judge_diagnostics(case, &finished)?;
        finished.expect_status(case.expects("error").into())?;
    }
    if let Some(summary) = &case.test_summary {
        judge_tests(summary, &sandbox.on_sources(&["test"]))?;
    }
    if case.is_runnable() {
        judge_modes(case, &sandbox)?;
    }
    Ok(())
}

fn judge_command(case: &Case, sandbox: &Sandbox) -> Verdict {
    if case.diagnostics.is_empty() && !case.forbids_warnings {
        return judge_run(case, &sandbox.diagnose(&[]));
    }
    let finished = sandbox.diagnose(&["--format", "json"]);
    judge_diagnostics(case, &finished)?;
    finished.expect_status(case.expects("error").into())?;
    if case.is_runnable() { judge_output(case, &sandbox.diagnose(&[])) } else { Ok(()) }
}

fn judge_modes(case: &Case, sandbox: &Sandbox) -> Verdict {
    let asked = std::env::var("SENF_MODES").ok();
    let applies = |mode: &str| {
        (case.modes.is_empty() || case.modes.iter().any(|listed| listed == mode))
            && asked.as_ref().is_none_or(|asked| asked.split(',').any(|listed| listed == mode))
    };
    if let Some(unknown) =
        case.modes.iter().find(|&mode| mode != "direct" && !BUILDS.iter().any(|build| build.0 == mode))
    {
        return Err(format!("there is no mode `{unknown}`"));
    }
    if applies("direct") {
        judge_run(case, &sandbox.on_sources(&["run"])).map_err(|why| format!("[direct] {why}"))?;
    }
    for (mode, script, args) in BUILDS.into_iter().filter(|build| applies(build.0)) {
        let kept = case.args.windows(2).filter(|pair| ARGS_FOR_SCRIPTS.contains(&pair[0].as_str())).flatten();
        let run = ["run", script].into_iter().chain(kept.map(String::as_str));
        let compiled = sandbox.on_sources(&[&["compile", "-o", script], args].concat()).expect_status(0);
        compiled.and_then(|()| judge_run(case, &sandbox.senf(run))).map_err(|why| format!("[{mode}] {why}"))?;
    }
    Ok(())
}

fn judge_run(case: &Case, finished: &Finished) -> Verdict {
    finished.expect_status((!case.faults.is_empty()).into())?;
    judge_output(case, finished)
}

fn judge_output(case: &Case, finished: &Finished) -> Verdict {
    let Finished { stdout, stderr, .. } = finished;
    if let Some(fault) = case.faults.iter().find(|&fault| !stderr.contains(fault) && !stdout.contains(fault)) {
        return Err(format!("expected a fault with `{fault}`\n{stdout}{stderr}"));
    }
    // A script shows the players why its thread ends.
    let is_fault = |line: &str| case.faults.iter().any(|fault| line.contains(fault));
    let output: Vec<_> = stdout.lines().filter(|line| !is_fault(line)).collect();
    if output == case.output {
        return Ok(());
    }
    let (expected, found) = (case.output.join("\n") + "\n", output.join("\n") + "\n");
    let diff =
        similar::TextDiff::from_lines(&expected, &found).unified_diff().header("expected", "printed").to_string();
    Err(format!("{diff}{stderr}"))
}

fn judge_tests(summary: &str, finished: &Finished) -> Verdict {
    if !finished.stdout.lines().last().is_some_and(|line| line.starts_with(summary)) {
        return Err(format!("expected `{summary}`\n{}{}", finished.stdout, finished.stderr));
    }
    finished.expect_status((!summary.contains(" 0 failed")).into())
}

fn judge_diagnostics(case: &Case, finished: &Finished) -> Verdict {
    let judges_warnings = case.forbids_warnings || case.expects("warning");
    let rows = finished.stdout.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut found: Vec<_> =
        rows.filter(|row| row["severity"] == "error" || judges_warnings && row["severity"] == "warning").collect();

    let mut faults = Vec::new();
    for expected in &case.diagnostics {
        match found.iter().position(|row| matches(case, expected, row)) {
            Some(index) => drop(found.remove(index)),
            None => {
                let Expected { line, severity, code, text } = expected;
                faults.push(format!("line {line}: missing {severity} {code} {text}"));
            }
        }
    }
    faults.extend(found.iter().map(|row| {
        format!(
            "line {}: unexpected {} {}: {} {}",
            row["line"], row["severity"], row["code"], row["message"], row["hint"]
        )
    }));
    if faults.is_empty() { Ok(()) } else { Err(format!("{}\n{}", faults.join("\n"), finished.stderr)) }
}

fn matches(case: &Case, expected: &Expected, row: &Value) -> bool {
    let file = row["file"].as_str().unwrap_or_default().replace('\\', "/");
    let is_placed = case.files.iter().any(|own| own.name == file);
    let list = |key: &str| row[key].as_array().into_iter().flatten();
    let labels = list("labels").map(|label| &label["message"]);
    let mut texts =
        [&row["message"], &row["hint"]].into_iter().chain(list("notes")).chain(labels).filter_map(Value::as_str);
    row["severity"] == expected.severity
        && row["code"] == expected.code
        && (!is_placed || row["line"] == expected.line)
        && texts.any(|text| text.contains(&expected.text))
}
