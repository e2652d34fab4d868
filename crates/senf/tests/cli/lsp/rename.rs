//! Renaming changes every use, or is refused.

use serde_json::Value;

use super::editor::Editor;

const BASE: (&str, &str) = (
    "wurst/Base.wurst",
    "package Base
public tuple pair(int low, int high)
public enum Mood
\tCALM
public module Counted
\tint tally = 0
public abstract class Animal<T>
\tuse Counted
\tabstract function speak(T words)
public function Animal<T>.greet<T>(T words)
\tthis.speak(words)
@configurable public constant LIMIT = 3
",
);
const CONFIG: (&str, &str) = ("wurst/Base_config.wurst", "package Base_config\n@config public constant LIMIT = 4\n");
const MAIN: (&str, &str) = (
    "wurst/Main.wurst",
    "package Main
import Base
class Dog extends Animal<int>
\tconstruct(int first)
\t\ttally = first
\toverride function speak(int noise)
\t\tlet loud = noise * 2
\t\tprint(loud + tally + pair(1, LIMIT).low + twice(noise))
init
\tnew Dog(1)..greet(2).speak(3)
\tswitch Mood.CALM
\t\tcase CALM
\t\t\tExecuteFunc(\"wake\")
function wake()
\tlet pack = new Pack()
\tfor dog from pack
\t\tprint(dog.tally)
class Pack
\tfunction hasNext() returns bool
\t\treturn false
\tfunction next() returns Dog
\t\treturn null
@extern native Bark()
",
);
const SCRIPT: (&str, &str) = (
    "wurst/own.j",
    "function twice takes integer amount returns integer\n\treturn amount * 2\nendfunction\n\
     function ping takes nothing returns nothing\n\tcall ExecuteFunc(\"ping\")\nendfunction\n",
);
const FILES: [(&str, &str); 4] = [BASE, CONFIG, MAIN, SCRIPT];

fn rename(editor: &mut Editor, file: &str, place: &str, name: &str) -> Value {
    let mut params = editor.params_at(file, place);
    params["newName"] = name.into();
    editor.response("textDocument/rename", params)
}

#[test]
fn every_use_is_renamed() {
    let mut editor = Editor::with(&FILES);
    let names =
        ["pair", "low", "CALM", "Counted", "tally", "Animal", "speak", "greet", "LIMIT", "Dog", "loud", "twice"];
    for old in names.into_iter().chain(["amount", "ping", "wake", "Pack"]) {
        let (file, _) = FILES.into_iter().rfind(|(_, text)| text.contains(old)).unwrap();
        assert_eq!(editor.ask_at("prepareRename", file, old)["placeholder"], old);
        let response = rename(&mut editor, file, old, "fresh");
        assert_eq!(response.get("error"), None, "{old}");
        editor.apply_to_workspace(&response["result"]);
        for (file, text) in FILES {
            assert_eq!(editor.text(file), text.replace(old, "fresh"), "{old}");
            editor.open(file, text);
        }
    }
}

#[test]
fn a_package_takes_its_file_along() {
    let mut editor = Editor::with(&[BASE, MAIN, SCRIPT]);
    let changes = &rename(&mut editor, MAIN.0, "import $Base", "Ground")["result"]["documentChanges"];
    assert_eq!(changes.as_array().unwrap().len(), 3);
    assert_eq!(editor.name(&changes[2]["newUri"]), "wurst/Ground.wurst");
}

#[test]
fn a_harmful_rename_is_refused() {
    let mut editor = Editor::with(&FILES);
    for (place, name, reason) in [
        ("let $loud", "noise", "would cause an error"),
        ("let $loud", "tally", "would come to mean something else"),
        ("let $loud", "end", "would cause an error"),
        ("let $loud", "two words", "is not a name"),
        ("$print", "show", "not one of your own files"),
        ("function $hasNext", "hasMore", "would cause an error"),
        ("native $Bark", "Howl", "found by its name"),
        ("$construct", "make", "not a name that can be changed"),
        ("import $Base", "Ground", "Base_config"),
    ] {
        let response = rename(&mut editor, MAIN.0, place, name);
        assert!(response["error"]["message"].as_str().is_some_and(|it| it.contains(reason)), "{name}: {response}");
    }
}
