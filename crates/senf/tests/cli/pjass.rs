//! `senf pjass`, and JASS that no test program can hold.

use std::fs::{self, File};
use std::process::Command;

use crate::folder::{Finished, Folder};

const GOOD: &str = "function Good takes nothing returns nothing\nendfunction\n";
const CALLER: &str = "function Caller takes nothing returns nothing\ncall Good()\nendfunction\n";
const CAST: &str = "function Cast takes real r returns integer\nreturn r\nreturn 0\nendfunction\n";

const NONE: [u32; 0] = [];

fn folder() -> Folder {
    Folder::with(&[("good.j", GOOD), ("caller.j", CALLER), ("cast.j", CAST)])
}

fn in_function(body: &str) -> String {
    format!("function f takes nothing returns integer\n{body}\nendfunction\n")
}

#[track_caller]
fn error_lines(text: impl AsRef<[u8]>) -> Vec<u32> {
    let folder = Folder::new();
    folder.write("a.j", text);
    let finished = folder.senf(&["pjass", "a.j"]);
    let line = |line: &str| line.strip_prefix("a.j:")?.split_once(": ")?.0.parse().ok();
    let lines: Vec<u32> = finished.stdout.lines().filter_map(line).collect();
    finished.status((!lines.is_empty()).into());
    lines
}

#[test]
fn files_share_their_names_from_left_to_right() {
    assert_eq!(
        folder().senf(&["pjass", "good.j", "caller.j"]).status(0).stdout,
        "Parse successful:        3 lines: good.j\n\
         Parse successful:        4 lines: caller.j\n\
         Parse successful:        7 lines: <total>\n"
    );
    let finished = folder().senf(&["pjass", "caller.j", "absent.j", "good.j"]).status(1);
    let lines: Vec<_> = finished.stdout.lines().collect();
    assert!(lines[0].starts_with("caller.j:2: the function `Good` is used before"), "{lines:?}");
    assert_eq!(
        lines[1..],
        [
            "caller.j failed with 1 error",
            "Error: Cannot open absent.j",
            "Parse successful:        3 lines: good.j",
            "Parse failed: 2 errors total"
        ]
    );
}

#[test]
fn flags_hold_for_the_files_after_them() {
    let folder = folder();
    folder.senf(&["pjass", "cast.j", "+rb"]).status(1);
    folder.senf(&["pjass", "+rb", "cast.j"]).status(0);
    folder.senf(&["pjass", "+oldpatch", "cast.j"]).status(0);
    folder.senf(&["pjass", "+rb", "good.j", "-rb", "cast.j"]).status(1);
    assert_eq!(folder.senf(&["pjass", "+rb"]).status(1).stdout, "Parse failed\n");
    folder.senf(&["pjass", "+unknown", "good.j"]).status(1).stdout_has("Error: Cannot open +unknown");
}

#[test]
fn a_file_named_like_a_flag_is_checked() {
    Folder::with(&[("xrb", CAST)]).senf(&["pjass", "xrb"]).status(1).stdout_has("xrb:3: ");
}

#[test]
fn each_class_of_errors_is_silenced_by_its_own_flag() {
    let folder = Folder::with(&[
        ("nosyntaxerror", "globals\ninteger i = 08\nendglobals\n"),
        ("nosemanticerror", CAST),
        ("noruntimeerror", "native n takes nothing returns nothing\nglobals\ncode c = function n\nendglobals\n"),
        ("modulo.j", "globals\ninteger i = 1 % 2\nendglobals\n"),
    ]);
    let classes = ["nosyntaxerror", "nosemanticerror", "noruntimeerror"];
    for flag in classes {
        for file in classes {
            let finished = folder.senf(&["pjass", &format!("+{flag}"), file]).status((flag != file).into());
            assert_eq!(finished.stdout.ends_with("<total>\n1 errors ignored\n"), flag == file);
        }
        folder.senf(&["pjass", &format!("+{flag}"), "+nomodulooperator", "modulo.j"]).status(1);
    }
}

#[test]
fn standard_input_is_read_for_a_dash_or_no_arguments() {
    let folder = folder();
    let piped = |args: &[&str], file| Finished::of(folder.command(args).stdin(File::open(folder.path(file)).unwrap()));
    piped(&["pjass"], "good.j").status(0).stdout_has("3 lines: <stdin>");
    piped(&["pjass", "good.j", "-"], "caller.j").status(0).stdout_has("4 lines: <stdin>");
    piped(&["pjass", "-"], "caller.j").status(1).stdout_has("<stdin>:2: ");
}

#[test]
fn help_and_version_end_the_run() {
    folder().senf(&["pjass", "-h", "absent.j"]).status(0).stdout_has("checknumberliterals");
    folder().senf(&["pjass", "cast.j", "-v"]).status(0).stdout_has("cast.j failed").stdout_has(" version ");
}

#[test]
fn the_binary_is_pjass_under_that_name() {
    let folder = folder();
    // A link, since a fresh copy cannot be run while another test's child still holds it open.
    let links = tempfile::TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let binary = links.path().join("pjass.exe");
    fs::hard_link(env!("CARGO_BIN_EXE_senf"), &binary).unwrap();
    Finished::of(Command::new(binary).arg(folder.path("good.j"))).status(0).stdout_has("3 lines: <total>");
}

#[test]
fn errors_are_on_the_lines_where_pjass_notices_them() {
    assert_eq!(error_lines(in_function("call g()\nreturn 1")), [2]);
    assert_eq!(error_lines(in_function("return 1.")), [3]);
    assert_eq!(error_lines(in_function("call f(\nreturn 1")), [3]);
    assert_eq!(error_lines(in_function("call f()\nlocal integer i\nreturn 1")), [4]);
    assert_eq!(error_lines(in_function("if 1 then\ncall f()\nendif\nreturn 1")), [4]);
    assert_eq!(error_lines(in_function("loop\nexitwhen 1\nendloop\nreturn 1")), [3]);
    assert_eq!(error_lines(in_function("call f()")), [2]);
}

#[test]
fn an_unset_local_is_judged_by_the_order_of_the_text() {
    assert_eq!(error_lines(in_function("local integer i\nreturn i + 1")), [3]);
    assert_eq!(error_lines(in_function("local integer i\nif false then\nset i = 1\nendif\nreturn i")), NONE);
}

#[test]
fn line_ends_count_as_they_do_for_pjass() {
    let text = in_function("call g()\nreturn 1");
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        assert_eq!(error_lines(text.replace('\n', line_end)), [2], "{line_end:?}");
    }
    assert_eq!(error_lines(format!("// only LF\rends a comment\n{text}")), [3]);
}

#[test]
fn strings_and_comments_hold_any_code_page() {
    for word in [&b"\xBE\xDE\xC4\xA7"[..], b"\xCE\xF1\xF2\xF0\xEE\xE2", b"Gr\xF6\xDFe"] {
        let text = [b"\xEF\xBB\xBFglobals // ", word, b"\nstring name = \"", word, b"\"\nendglobals\n"].concat();
        assert_eq!(error_lines(text), NONE);
    }
    assert_eq!(error_lines(b"globals\nstring name = \"\xFF\"\nendglobals\n"), [2]);
}

#[test]
fn utf16_gets_one_error() {
    let text: Vec<u8> = format!("\u{FEFF}{GOOD}{CALLER}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(error_lines(text), [1]);
}

#[test]
fn deep_blocks_and_types_get_one_error() {
    let blocks = "if true then\n".repeat(200_000) + &"endif\n".repeat(200_000) + "return 1";
    assert_eq!(error_lines(in_function(&blocks)), [1002]);
    let types: String = (0..3000).map(|number| format!("type t{} extends t{number}\n", number + 1)).collect();
    assert_eq!(error_lines(format!("type t0 extends handle\n{types}")), [1001]);
}
