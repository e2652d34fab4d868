//! From a name to what it stands for, and back.

use serde_json::json;

use super::editor::{Editor, each, line, list};

const SHAPES: (&str, &str) = (
    "wurst/Shapes.wurst",
    "package Shapes
public interface Shape
\t/** In square cells. */
\tfunction area() returns real
public class Square implements Shape
\treal side = 2
\toverride function area() returns real
\t\treturn side * side
public constant SIDES = 2 + 2
",
);
const MAIN: (&str, &str) = (
    "wurst/Main.wurst",
    "package Main
import Shapes
init
\tShape shape = new Square()
\tvar sum = shape.area() + SIDES
\tsum += half(sum)
\tprint(sum)
",
);
const SCRIPT: (&str, &str) =
    ("wurst/own.j", "// Halves it.\nfunction half takes real x returns real\n\treturn x / 2\nendfunction\n");

#[test]
fn a_name_leads_to_its_places() {
    let mut editor = Editor::with(&[SHAPES, MAIN, SCRIPT]);
    for (method, (file, _), place, expected) in [
        ("definition", MAIN, "shape.ar$ea", "Shapes.wurst:4"),
        ("declaration", MAIN, "print(sum$)", "Main.wurst:5"),
        ("definition", MAIN, "import $Shapes", "Shapes.wurst:1"),
        ("definition", MAIN, "new $Square", "Shapes.wurst:5"),
        ("definition", MAIN, "$half", "own.j:2"),
        ("definition", SCRIPT, "return $x", "own.j:2"),
        ("typeDefinition", MAIN, "$shape.area", "Shapes.wurst:2"),
        ("implementation", MAIN, "shape.$area", "Shapes.wurst:7"),
        ("implementation", MAIN, "$Shape shape", "Shapes.wurst:5"),
        ("references", SHAPES, "override function $area", "Main.wurst:5 Shapes.wurst:4 Shapes.wurst:7"),
        ("references", SCRIPT, "function $half", "Main.wurst:6 own.j:2"),
    ] {
        let answer = editor.ask_at(method, file, place);
        assert_eq!(editor.places(&answer).join(" ").replace("wurst/", ""), expected, "{method} at {place}");
    }
}

#[test]
fn a_built_in_source_can_be_opened() {
    let mut editor = Editor::with(&[SHAPES, MAIN, SCRIPT]);
    let found = &editor.ask_at("definition", MAIN.0, "$print")[0];
    let path = found["uri"].as_str().unwrap().trim_start_matches(if cfg!(windows) { "file:///" } else { "file://" });
    let text = std::fs::read_to_string(path.replace("%20", " ")).unwrap();
    assert!(text.lines().nth(line(&found["range"]) as usize - 1).unwrap().contains("function print(real"));
    let copy = found["uri"].as_str().unwrap();
    editor.open(copy, &text);
    assert_eq!(editor.ask_at("definition", copy, "function $print(real")[0], *found);
}

#[test]
fn highlights_tell_writes_from_reads() {
    let answer = Editor::with(&[SHAPES, MAIN, SCRIPT]).ask_at("documentHighlight", MAIN.0, "var $sum");
    let found: Vec<_> = list(&answer).map(|it| (line(&it["range"]), it["kind"].as_u64().unwrap())).collect();
    assert_eq!(found, [(5, 3), (6, 3), (6, 2), (7, 2)]);
}

#[test]
fn hover_shows_the_declaration_and_its_docs() {
    let mut editor = Editor::with(&[SHAPES, MAIN, SCRIPT]);
    for ((file, _), place, expected) in [
        (MAIN, "var $sum", "```wurst\nreal sum\n```"),
        (MAIN, "$SIDES", "```wurst\nconstant int SIDES = 2 + 2\n```\n\nDeclared in `Shapes.wurst`"),
        (SHAPES, "override function $area", "```wurst\nfunction Square.area() returns real\n```\n\nIn square cells."),
        (SCRIPT, "$half", "```jass\nfunction half takes real x returns real\n```\n\nHalves it."),
    ] {
        assert_eq!(editor.ask_at("hover", file, place)["contents"]["value"], expected);
    }
}

#[test]
fn symbols_are_listed_and_found() {
    let mut editor = Editor::with(&[SHAPES, MAIN, SCRIPT]);
    let package = &editor.ask("documentSymbol", SHAPES.0)[0];
    assert_eq!(each(&package["children"], "name"), ["Shape", "Square", "SIDES"]);
    assert_eq!(each(&package["children"][1]["children"], "name"), ["side", "area"]);
    assert_eq!(each(&editor.ask("documentSymbol", SCRIPT.0), "name"), ["half"]);
    let found = editor.request("workspace/symbol", json!({ "query": "area" }));
    assert_eq!(each(&found, "containerName")[..2], ["Shape", "Square"]);
}
