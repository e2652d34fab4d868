//! Completion and signature help, in half-typed code.

use serde_json::Value;

use super::editor::{Editor, each, list};

const MAIN: &str = "wurst/Main.wurst";
const DECLARATIONS: &str = "\
package Main
enum Mood
\tCALM
\tANGRY
tuple spot(real east, real north)
class Troll
\tstatic int count = 0
\tprivate int secret = 0
\tspot home = spot(0, 0)
\tconstruct(string name, int level)
\t/** Takes a bite. */
\tfunction eat(int food)
\tfunction eat(int food, bool isCooked)
function Troll.dance()
function feed(Troll hungry, Mood mood)
\tlet before = 1
\tif before > 0
\t\tlet hidden = 2
\tHERE
\tlet after = 3
";
const TOOLS: &str = "package Tools\n/** Cuts. */\npublic function chopWood(int logs)\npublic function int.doubled() returns int\n\
                     \treturn this * 2\nfunction chopSecretly()\n";

fn typing(line: &str) -> Editor {
    let main = DECLARATIONS.replace("HERE", &line.replace('$', ""));
    Editor::with(&[(MAIN, &main), ("_build/dependencies/tools/wurst/Tools.wurst", TOOLS)])
}

fn item<'a>(answer: &'a Value, label: &str) -> &'a Value {
    list(&answer["items"]).find(|item| item["label"] == label).unwrap_or_else(|| panic!("no {label} in {answer}"))
}

#[test]
fn offers_what_can_stand_there() {
    let mut editor = typing("HERE");
    for (line, offered, withheld) in [
        ("$", "before hungry mood feed Troll", "hidden after eat"),
        ("pri$", "print private", "before"),
        ("hungry.$", "eat home dance", "secret count before"),
        ("print(1 + hungry.home.e$", "east", "north"),
        ("new Troll(\"a\", 1)\n\t\t..d$", "dance", "doubled"),
        ("if hungry.$ and true", "eat", "if"),
        ("Troll.$", "count", "eat"),
        ("Mood.$", "CALM ANGRY", "count"),
        ("switch mood\n\t\tcase A$", "ANGRY", "CALM"),
        ("let t = new T$", "Troll", "true"),
        ("for index = 0 to 3\n\t\tind$", "index", "hidden"),
        ("print(\"hun$\")", "", "hungry"),
        ("// hun$", "", "hungry"),
    ] {
        let typed = format!("{}\n\tlet after", line.replace('$', ""));
        editor.replace(MAIN, "HERE\n\tlet after", &typed);
        let answer = editor.ask_at("completion", MAIN, &format!("{line}\n\tlet after"));
        let labels = each(&answer["items"], "label");
        assert!(offered.split_whitespace().all(|name| labels.contains(&name)), "{line}: {labels:?}");
        assert!(!withheld.split(' ').any(|name| labels.contains(&name)), "{line}: {labels:?}");
        editor.replace(MAIN, &typed, "HERE\n\tlet after");
    }
}

#[test]
fn an_item_has_its_signature_docs_and_brackets() {
    let answer = typing("hungry.ea").ask_at("completion", MAIN, "hungry.ea$");
    let eat = list(&answer["items"]).find(|item| item["detail"] == "function Troll.eat(int food)").unwrap();
    assert_eq!(eat["documentation"]["value"], "Takes a bite.");
    assert_eq!(eat["insertText"], "eat($0)");
}

#[test]
fn a_name_from_a_library_brings_its_import() {
    for (line, label) in [("chop$", "chopWood"), ("before.doub$", "doubled")] {
        let mut editor = typing(line);
        let answer = editor.ask_at("completion", MAIN, line);
        assert!(!each(&answer["items"], "label").contains(&"chopSecretly"));
        editor.apply(MAIN, &item(&answer, label)["additionalTextEdits"]);
        assert!(editor.text(MAIN).starts_with("package Main\nimport Tools\n"));
        assert_eq!(item(&editor.ask_at("completion", MAIN, line), label).get("additionalTextEdits"), None);
        assert_eq!(editor.ask_at("completion", MAIN, "import To$")["items"][0]["label"], "Tools");
    }
}

#[test]
fn signature_help_follows_the_arguments() {
    for (line, label, parameter) in [
        ("hungry.eat($", "function Troll.eat(int food)", 0),
        ("hungry.eat((1 + 2), $", "function Troll.eat(int food, boolean isCooked)", 1),
        ("feed(new Troll(\"a,b\", $), mood)", "new Troll(string name, int level)", 1),
    ] {
        let help = typing(line).ask_at("signatureHelp", MAIN, line);
        let active = &help["signatures"][help["activeSignature"].as_u64().unwrap() as usize];
        assert_eq!((active["label"].as_str(), help["activeParameter"].as_u64()), (Some(label), Some(parameter)));
    }
}

#[test]
fn jass_sees_its_locals_and_what_is_above() {
    let script = "globals\n\tinteger myTotal\nendglobals\nfunction myFirst takes integer myOther, real b returns nothing\n\
                  endfunction\nfunction second takes unit myUnit returns nothing\n\tlocal real myReal\n\
                  \tcall myFirst(1, my\nendfunction\nfunction myLater takes nothing returns nothing\nendfunction\n";
    let mut editor = Editor::with(&[("a.j", script)]);
    let answer = editor.ask_at("completion", "a.j", "1, my$");
    let labels = each(&answer["items"], "label");
    assert_eq!(labels[..4], ["myReal", "myUnit", "myFirst", "myTotal"]);
    assert!(!labels.contains(&"myLater") && !labels.contains(&"myOther"));
    let help = editor.ask_at("signatureHelp", "a.j", "1, my$");
    assert_eq!(each(&help["signatures"][0]["parameters"], "label"), ["integer myOther", "real b"]);
    assert_eq!(help["activeParameter"], 1);
}
