//! How diagnostics reach the terminal and other programs.

use std::process::Stdio;

use serde_json::Value;

use crate::folder::{Finished, Folder};

fn check(statements: &[u8], args: &[&str]) -> Finished {
    let folder = Folder::new();
    folder.write("Main.wurst", [b"package Main\ninit\n", statements, b"\n"].concat());
    folder.senf(&[&["check", "Main.wurst"], args].concat())
}

fn unused_variables(count: usize) -> String {
    (0..count).map(|i| format!("    let v{i} = 1\n")).collect()
}

fn first_row(finished: &Finished) -> Value {
    serde_json::from_str(finished.stdout.lines().next().unwrap()).unwrap()
}

#[test]
fn carets_stand_under_the_fault_after_tabs_and_wide_characters() {
    check("\tprint(\"巨魔\" + gone)".as_bytes(), &[])
        .status(1)
        .stderr_has("Main.wurst:3:15")
        .stderr_has("3 |     print(\"巨魔\" + gone)\n  |                    ^^^^");
}

#[test]
fn a_line_in_a_code_page_is_readable() {
    check(b"    print(\"\xcf\xf0\xe8\xe2\xe5\xf2\" + gone)", &[])
        .stderr_has("3 |     print(\"Привет\" + gone)\n  |                      ^^^^");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with(&[("Main.wurst", "package Main\ninit\n    gone(\"\x1b[2J\x07\u{9b}\u{202e}\") \x1b\n")]);
    let mut command = folder.command(&["check", "Main.wurst"]);
    let shown = Finished::of(command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1")).status(1).stderr_has("␛[2J␇");
    assert!(shown.stderr.contains("\x1b[0m"), "colours are on, so nothing has stripped the text");
    assert!(!shown.stderr.contains("\x1b[2J") && !shown.stderr.contains(['\x07', '\u{9b}', '\u{202e}']));
}

#[test]
fn no_color_means_no_escape_sequences() {
    assert!(!check(b"    gone()", &[]).status(1).stderr.contains('\x1b'));
}

#[test]
fn pasted_characters_are_named() {
    check("    print(\u{a0}1)".as_bytes(), &[]).status(1).stderr_has("no-break space");
    check("    print(“a”)".as_bytes(), &[]).status(1).stderr_has("“");
}

#[test]
fn a_generated_line_is_not_quoted() {
    let shown = check(format!("    gone(\"{}\")", "x".repeat(5000)).as_bytes(), &[]).stderr_has("Main.wurst:3:5");
    assert!(!shown.stderr.contains("xxx"));
}

#[test]
fn errors_come_first_and_repeated_warnings_are_summed_up() {
    let statements = unused_variables(10) + "init\n    gone()";
    let shown = check(statements.as_bytes(), &[]).stderr_has("7 more").stderr_has("1 error, 10 warnings");
    assert!(shown.stderr.starts_with("error["));
    assert_eq!(shown.stderr.matches("warning[").count(), 3);
    assert_eq!(check(statements.as_bytes(), &["--all-messages"]).stderr.matches("warning[").count(), 10);
}

#[test]
fn json_has_one_object_a_line() {
    let finished = check("    print(\"ä\" + gone)".as_bytes(), &["--format", "json"]).status(1);
    let row = first_row(&finished);
    assert_eq!([&row["severity"], &row["file"]], ["error", "Main.wurst"]);
    assert_eq!([&row["line"], &row["column"], &row["end_line"], &row["end_column"]], [3, 17, 3, 21]);
    assert!(row["message"].as_str().unwrap().contains("gone"));
    assert_eq!((finished.stdout.lines().count(), finished.stderr.as_str()), (1, ""));
}

#[test]
fn warnings_can_be_silenced_or_made_errors() {
    let statements = unused_variables(1);
    let check = |args: &[&str]| check(statements.as_bytes(), args);
    let row = first_row(&check(&["--format", "json"]).status(0));
    let code = row["code"].as_str().unwrap();
    for silent in [&["--allow", code][..], &["--allow", "warnings"], &["--deny", "warnings", "--allow", code]] {
        assert_eq!(check(silent).status(0).stderr, "");
    }
    for strict in [&["--deny", code][..], &["--deny", "warnings"], &["--allow", "warnings", "--deny", code]] {
        check(strict).status(1).stderr_has(&format!("error[{code}]"));
    }
}

#[test]
fn a_missing_package_gets_the_way_out() {
    let build = ("wurst.build", "dependencies:\n- https://example.org/owner/tools\n");
    let folder =
        Folder::with(&[build, ("wurst/Main.wurst", "package Main\nimport HashMp\n"), ("lib/HashMap.wurst", "")]);
    folder.senf(&["check"]).status(1).stderr_has("`senf install` fetches tools");
    folder.senf(&["check", "--lib", "lib"]).status(1).stderr_has("did you mean `HashMap`?");
}

#[test]
fn timings_name_the_phases() {
    check(b"    print(1)", &["--timings"]).status(0).stderr_has("load").stderr_has("total").stderr_has("MiB");
}

#[test]
fn a_closed_pipe_changes_no_status() {
    let folder = Folder::with(&[("Main.wurst", "package Main\ninit\n    gone()\n")]);
    for format in ["human", "json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(&["check", "Main.wurst", "--format", format]);
        let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).stdin(Stdio::null()).status().unwrap();
        assert_eq!(status.code(), Some(1));
    }
}
