//! Errors follow the text, in the editor and on disk.

use serde_json::json;

use super::editor::Editor;
use crate::folder::Folder;

const LIBRARY: &str = "package Library\npublic function heal(int amount)\n\tprint(amount)\n";
const USER: &str = "package User\nimport Library\ninit\n\theal(1)\n";
const NONE: [&str; 0] = [];

fn project() -> Editor {
    let mut editor = Editor::start(Folder::with(&[("wurst/Library.wurst", LIBRARY), ("wurst/User.wurst", USER)]));
    editor.initialise(json!({}));
    editor
}

#[test]
fn errors_come_and_go_as_one_types() {
    let mut editor = project();
    editor.open("wurst/User.wurst", USER);
    assert_eq!(editor.faults("wurst/User.wurst"), NONE);
    editor.replace("wurst/User.wurst", "heal(1)", "hael(1)\n\tprint(");
    assert_eq!(editor.faults("wurst/User.wurst"), ["4: unresolved-name", "5: wurst-syntax"]);
    assert!(editor.diagnostics("wurst/User.wurst")[0]["message"].as_str().unwrap().contains("did you mean `heal`?"));
    editor.replace("wurst/User.wurst", "hael(1)\n\tprint(", "skip");
    assert_eq!(editor.faults("wurst/User.wurst"), ["2: unused-import"]);
}

#[test]
fn an_edit_reaches_closed_files_and_is_forgotten_unless_saved() {
    let mut editor = project();
    editor.open("wurst/Library.wurst", LIBRARY);
    editor.replace("wurst/Library.wurst", "int amount", "string amount");
    editor.await_faults("wurst/User.wurst", &["4: no-matching-call"]);
    editor.close("wurst/Library.wurst");
    editor.await_faults("wurst/User.wurst", &[]);
}

#[test]
fn changes_on_disk_are_noticed() {
    let mut editor = project();
    editor.open("wurst/User.wurst", USER);
    assert_eq!(editor.faults("wurst/User.wurst"), NONE);
    std::fs::remove_file(editor.folder.path("wurst/Library.wurst")).unwrap();
    editor.await_faults("wurst/User.wurst", &["2: unknown-package"]);
    editor.folder.write("_build/dependencies/library/wurst/Library.wurst", LIBRARY);
    editor.await_faults("wurst/User.wurst", &[]);
}

#[test]
fn wurst_build_decides_the_rules() {
    let script = "function f takes integer a returns integer\n\treturn a % 2\nendfunction\n";
    let mut editor = Editor::start(Folder::with(&[("wurst.build", "wc3Patch: v1.26\n"), ("wurst/own.j", script)]));
    editor.initialise(json!({}));
    editor.open("wurst/own.j", script);
    assert_eq!(editor.faults("wurst/own.j").len(), 1, "1.26 has no `%`");
    editor.folder.write("wurst.build", "wc3Patch: v2.0\n");
    editor.await_faults("wurst/own.j", &[]);
}

#[test]
fn loose_files_and_new_buffers_are_programs_of_their_own() {
    let script = "function main takes nothing returns nothing\n\tcall BJDebugMsg(1)\nendfunction\n";
    let mut editor =
        Editor::with(&[("a.j", script), ("b.j", script), ("Library.wurst", LIBRARY), ("User.wurst", USER)]);
    editor.replace("b.j", "(1)", "(\"1\")");
    assert_eq!((editor.faults("a.j").len(), editor.faults("b.j").len()), (1, 0));
    assert_eq!(editor.faults("User.wurst"), NONE, "its folder serves as a library");
    editor.open("untitled:Untitled-1", "package New\nlet a = b\n");
    assert_eq!(editor.faults("untitled:Untitled-1"), ["2: unresolved-name"]);
    editor.close("a.j");
    editor.await_faults("a.j", &[]);
}

/// An edit inside a function is checked on its own. That must never show.
#[test]
fn any_edits_give_what_a_fresh_server_says() {
    const TEXT: &str = "package A\nimport NoWurst\nmodule M\n\tint m = 1\n\tfunction f() returns int\n\t\treturn m\n\
        class C\n\tuse M\n\tfunction g(int a)\n\t\tlet b = a + f()\n\t\tif b > 0\n\t\t\tg(b)\n\n\tint late = unknown\n\
        init\n\tnew C().g(top)\n\tlet unused = 1\nconstant top = 2\nfunction last() returns int\n\tskip\n";
    const PIECES: [&str; 12] =
        ["\n", "\n\t", "\n\t\t", "x", " ", "(", "//", "/*", "return ", "\nvar v = 1\n", ".", "\t"];
    let (mut editor, mut fresh) = (Editor::with(&[]), Editor::with(&[]));
    let mut seed = 1u32;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % bound
    };
    for round in 0..60 {
        if round % 3 == 0 {
            editor.open("untitled:A", TEXT);
            editor.diagnostics("untitled:A");
        }
        let length = editor.text("untitled:A").len();
        let start = 25 + below(length - 25);
        editor.splice("untitled:A", start..length.min(start + below(4)), PIECES[below(PIECES.len())]);
        fresh.open("untitled:A", editor.text("untitled:A"));
        assert_eq!(editor.diagnostics("untitled:A"), fresh.diagnostics("untitled:A"), "{}", editor.text("untitled:A"));
        let tokens = [&mut editor, &mut fresh].map(|it| it.ask("semanticTokens/full", "untitled:A"));
        assert_eq!(tokens[0], tokens[1], "{}", editor.text("untitled:A"));
        fresh.close("untitled:A");
    }
}
