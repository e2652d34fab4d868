//! What an editor draws over the text, and formatting.

use serde_json::{Value, json};

use super::editor::{Editor, each, line, list};

const WURST: &str = "\
package A
// Two lines
// of comment.
constant LABEL = \"|cffff8000gold|r\"
class Box
\tint size = 0
\tfunction grow(int by, bool twice)
\t\tlet next = size + by
\t\tif twice
\t\t\tgrow(next, false)
";
const JASS: &str = "\
function f takes integer a, real b returns nothing
\tloop
\t\tcall f(a, 2.5)
\tendloop
endfunction
";

fn editor() -> Editor {
    Editor::with(&[("A.wurst", WURST), ("a.j", JASS)])
}

#[test]
fn names_are_coloured_by_meaning() {
    let mut editor = editor();
    let legend = editor.capabilities["semanticTokensProvider"]["legend"].clone();
    let mut tokens = |name: &str, text: &str| {
        let data: Vec<usize> = serde_json::from_value(editor.ask("semanticTokens/full", name)["data"].take()).unwrap();
        let (mut line, mut column) = (0, 0);
        let describe = |token: &[usize]| {
            (line, column) = (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
            let word = &text.lines().nth(line).unwrap()[column..column + token[2]];
            format!("{word}:{}:{}", legend["tokenTypes"][token[3]].as_str().unwrap(), token[4])
        };
        data.chunks(5).map(describe).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        tokens("A.wurst", WURST),
        "A:namespace:1 LABEL:variable:3 Box:class:1 size:property:1 grow:method:1 by:parameter:1 twice:parameter:1 \
         next:variable:3 size:property:0 by:parameter:0 twice:parameter:0 grow:method:0 next:variable:2"
    );
    assert_eq!(tokens("a.j", JASS), "f:function:1 a:parameter:1 b:parameter:1 f:function:0 a:parameter:0");
}

#[test]
fn hints_show_inferred_types_and_parameter_names() {
    let mut editor = editor();
    assert_eq!(each(&editor.ask("inlayHint", "A.wurst"), "label"), [": string", ": int", "twice:"]);
    assert_eq!(editor.ask("inlayHint", "a.j")[0]["position"], json!({ "line": 2, "character": 12 }));
}

#[test]
fn blocks_and_comments_fold() {
    let mut editor = editor();
    let mut folds = |name| {
        Vec::from_iter(list(&editor.ask("foldingRange", name)).map(|it| json!([it["startLine"], it["endLine"]])))
    };
    assert_eq!(json!(folds("A.wurst")), json!([[1, 2], [4, 9], [6, 9], [8, 9]]));
    assert_eq!(json!(folds("a.j")), json!([[0, 3], [1, 2]]));
}

#[test]
fn a_colour_is_shown_and_changed() {
    let mut editor = editor();
    let found = &editor.ask("documentColor", "A.wurst")[0];
    assert_eq!((editor.text_in("A.wurst", &found["range"]), line(&found["range"])), ("|cffff8000", 4));
    assert_eq!((found["color"]["red"].as_f64(), found["color"]["blue"].as_f64()), (Some(1.0), Some(0.0)));
    let params = json!({
        "textDocument": { "uri": editor.uri("A.wurst") },
        "range": found["range"],
        "color": { "red": 0, "green": 0.2, "blue": 1, "alpha": 1 },
    });
    assert_eq!(editor.request("textDocument/colorPresentation", params)[0]["textEdit"]["newText"], "|cff0033ff");
}

#[test]
fn a_document_is_formatted_unless_it_is_broken() {
    let mut editor = editor();
    for (name, tidy, from, to) in
        [("A.wurst", WURST, "size + by", "size+by  "), ("a.j", JASS, "\t\tcall f(a, ", "call f (a,")]
    {
        editor.replace(name, from, to);
        let edits = editor.ask("formatting", name);
        editor.apply(name, &edits);
        assert_eq!(editor.text(name), tidy);
        editor.replace(name, from, "(  (");
        assert_eq!(editor.ask("formatting", name), Value::Null);
    }
}
