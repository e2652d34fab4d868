//! The `wurst.*` commands, and the lenses that start them.

use serde_json::{Value, json};

use super::editor::{Editor, list};
use crate::folder::Folder;

const TESTS: (&str, &str) = (
    "wurst/Sums.wurst",
    "package Sums\n@Test function adds()\n\tskip\n@Test function addsBadly()\n\ttestFail(\"no\")\n\
     @Test function spins()\n\tskip\n",
);

fn execute(editor: &mut Editor, command: &str, argument: Value) -> Value {
    editor.response("workspace/executeCommand", json!({ "command": command, "arguments": [argument] }))
}

#[test]
fn lenses_run_one_test_or_all_of_a_file() {
    let mut editor = Editor::with(&[TESTS, ("wurst/Other.wurst", "package Other\n@Test function other()\n\tskip\n")]);
    let lenses = editor.ask("codeLens", TESTS.0);
    let commands: Vec<_> = list(&lenses).map(|lens| &lens["command"]).collect();
    assert_eq!(commands[3]["title"], "Run 3 tests");
    for (argument, summary) in [
        (commands[0]["arguments"][0].clone(), "1 passed, 0 failed"),
        (commands[3]["arguments"][0].clone(), "2 passed, 1 failed"),
        (json!({ "filename": editor.folder.path(TESTS.0), "line": 4 }), "0 passed, 1 failed"),
        (json!({}), "3 passed, 1 failed"),
    ] {
        let result = &execute(&mut editor, commands[0]["command"].as_str().unwrap(), argument)["result"];
        assert!(result["summary"].as_str().unwrap().contains(summary), "{result}");
        assert_eq!(result["success"], summary.ends_with("0 failed"));
    }
    for kind in ["begin", "report", "end"] {
        editor.receive(|message| message["method"] == "$/progress" && message["params"]["value"]["kind"] == kind);
    }
}

#[test]
fn a_running_command_can_be_cancelled() {
    let mut editor = Editor::with(&[(TESTS.0, "package Sums\n@Test function spins()\n\twhile true\n\t\tskip\n")]);
    let id = editor.send_request("workspace/executeCommand", json!({ "command": "wurst.tests" }));
    editor.receive(|message| message["params"]["value"]["kind"] == "begin");
    editor.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(editor.receive(|message| message["id"] == id)["error"]["code"], -32800);
}

fn new_project() -> Editor {
    let folder = Folder::new();
    folder.senf(&["new", "game"]).status(0);
    let mut editor = Editor::start(folder);
    editor.initialise(json!({}));
    let added = json!([{ "uri": editor.uri("game"), "name": "game" }]);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": added, "removed": [] } }));
    editor
}

#[test]
fn a_map_is_built_and_its_objects_are_exported() {
    let mut editor = new_project();
    assert_eq!(execute(&mut editor, "wurst.buildmap", json!({}))["result"]["success"], true);
    assert!(editor.folder.path("game/_build/game.w3x").is_file());
    assert_eq!(execute(&mut editor, "wurst.buildmap", json!({ "mappath": "none.w3x" }))["result"]["success"], false);
    assert_eq!(execute(&mut editor, "wurst.exportw3o", json!({}))["result"]["success"], true);
    assert_eq!(execute(&mut editor, "wurst.hotreload", json!({}))["error"]["code"], -32602);
}

#[cfg(unix)]
#[test]
fn the_game_is_started_on_the_built_map() {
    use std::os::unix::fs::PermissionsExt;

    let mut editor = new_project();
    editor.folder.write("mock-game", "#!/bin/sh\necho \"$@\" > \"$0.part\" && mv \"$0.part\" \"$0.arguments\"\n");
    let game = editor.folder.path("mock-game");
    std::fs::set_permissions(&game, std::fs::Permissions::from_mode(0o755)).unwrap();
    assert_eq!(execute(&mut editor, "wurst.startmap", json!({ "gameExePath": game }))["result"]["success"], true);
    for _ in (0..6000).take_while(|_| !editor.folder.path("mock-game.arguments").exists()) {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(String::from_utf8_lossy(&editor.folder.read("mock-game.arguments")).contains("game.w3x"));
}
