//! `senf fmt`: which files it takes, and what it does to them.

use std::fs::File;

use senf_source::decode::Form;

use crate::folder::{Finished, Folder};

const UNTIDY: &str = "package A\ninit\n  print( \"größe\" )\n";
const TIDY: &str = "package A\ninit\n\tprint(\"größe\")\n";
const UNTIDY_JASS: &str = "globals\ninteger a=1\nendglobals\n";

#[test]
fn formats_the_project_but_nothing_generated() {
    let folder = Folder::with(&[
        ("wurst/deep/A.wurst", UNTIDY),
        ("wurst/own.j", UNTIDY_JASS),
        ("wurst/war3map.j", UNTIDY_JASS),
        ("_build/dependencies/x/wurst/A.wurst", UNTIDY),
    ]);
    Finished::of(folder.command(&["fmt"]).current_dir(folder.path("wurst/deep"))).status(0).stderr_has("2 files");
    assert_eq!(folder.read("wurst/deep/A.wurst"), TIDY.as_bytes());
    assert_eq!(folder.read("wurst/own.j"), b"globals\n\tinteger a = 1\nendglobals\n");
    assert_eq!(folder.read("wurst/war3map.j"), UNTIDY_JASS.as_bytes());
    assert_eq!(folder.read("_build/dependencies/x/wurst/A.wurst"), UNTIDY.as_bytes());
    folder.senf(&["fmt", "--check"]).status(0);
    folder.senf(&["fmt", "--check", "wurst/war3map.j"]).status(1);
}

#[test]
fn check_prints_a_diff_and_changes_nothing() {
    let folder = Folder::with(&[("A.wurst", UNTIDY)]);
    folder.senf(&["fmt", "--check"]).status(1).stdout_has("--- A.wurst").stdout_has("\n+\tprint(\"größe\")");
    assert_eq!(folder.read("A.wurst"), UNTIDY.as_bytes());
}

#[test]
fn a_broken_file_is_left_alone_and_the_others_are_formatted() {
    let broken = "package B\ninit\n  f( 1 2 )\n";
    let folder = Folder::with(&[("A.wurst", UNTIDY), ("B.wurst", broken)]);
    folder.senf(&["fmt"]).status(1).stderr_has("B.wurst:3").stderr_has("B.wurst was left as it is");
    assert_eq!((folder.read("A.wurst"), folder.read("B.wurst")), (TIDY.into(), broken.into()));
}

#[test]
fn keeps_the_encoding_and_the_line_ends() {
    let folder = Folder::new();
    for form in [Form::Plain, Form::Utf8WithMark, Form::Utf16 { big_endian: false, marked: true }] {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = |text: &str| form.encode(text.replace('\n', line_end).as_bytes());
            folder.write("A.wurst", saved(UNTIDY));
            folder.senf(&["fmt", "A.wurst"]).status(0);
            assert_eq!(folder.read("A.wurst"), saved(TIDY), "{form:?} {line_end:?}");
        }
    }
}

#[test]
fn stdin_always_comes_back_on_stdout() {
    let folder = Folder::new();
    let cases = [
        (UNTIDY, 0, TIDY),
        (TIDY, 0, TIDY),
        ("native  f takes nothing returns nothing", 0, "native f takes nothing returns nothing\n"),
        ("package  A\nlet", 1, "package  A\nlet"),
    ];
    for (text, status, expected) in cases {
        folder.write("input", text);
        let finished = Finished::of(folder.command(&["fmt", "-"]).stdin(File::open(folder.path("input")).unwrap()));
        assert_eq!(finished.status(status).stdout, expected);
    }
}

#[test]
fn a_wrong_path_is_a_failure() {
    let folder = Folder::with(&[("notes.txt", "")]);
    folder.senf(&["fmt", "missing"]).status(2).stderr_has("cannot read missing");
    folder.senf(&["fmt", "notes.txt"]).status(2).stderr_has(".wurst");
}

#[cfg(unix)]
#[test]
fn a_link_cycle_is_walked_once() {
    let folder = Folder::with(&[("wurst/A.wurst", UNTIDY)]);
    std::os::unix::fs::symlink(folder.path("wurst"), folder.path("wurst/again")).unwrap();
    folder.senf(&["fmt"]).status(0).stderr_has("formatted 1 file");
}
