//! Each quick fix leaves code without errors.

use super::editor::{Editor, list};

const TOOLS: (&str, &str) = (
    "_build/dependencies/tools/wurst/Tools.wurst",
    "package Tools\npublic function chop()\npublic function int.split()\n",
);

#[track_caller]
fn check(name: &str, title: &str, before: &str, after: &str) {
    let mut editor = Editor::with(&[(name, &before.replace('$', "")), TOOLS]);
    let actions = editor.ask_at("codeAction", name, before);
    let Some(action) = list(&actions).find(|it| it["title"] == title) else { panic!("no `{title}` in {actions:#}") };
    editor.apply_to_workspace(&action["edit"]);
    assert_eq!(editor.text(name), after);
    let left = editor.diagnostics(name);
    assert!(list(&left).all(|it| it["severity"] != 1), "{left:#}");
}

#[track_caller]
fn check_wurst(title: &str, before: &str, after: &str) {
    check("wurst/A.wurst", title, &format!("package A\n{before}"), &format!("package A\n{after}"));
}

#[test]
fn imports_are_added_and_removed() {
    check_wurst("Import `Tools`", "init\n\t$chop()\n", "import Tools\ninit\n\tchop()\n");
    check_wurst("Import `Tools`", "init\n\t(1).$split()\n", "import Tools\ninit\n\t(1).split()\n");
    check_wurst("Remove the import", "import $Tools\ninit\n", "init\n");
    check(
        "wurst/A.wurst",
        "Import `Tools`",
        "package A\r\ninit\r\n\t$chop()",
        "package A\r\nimport Tools\r\ninit\r\n\tchop()",
    );
}

#[test]
fn spelling_is_mended() {
    check_wurst("Change to `print`", "init\n\t$pirnt(1)\n", "init\n\tprint(1)\n");
    let script = |name| format!("function f takes nothing returns nothing\n\tcall {name}(\"\")\nendfunction\n");
    check("a.j", "Change to `BJDebugMsg`", &script("$BjDebugMsg"), &script("BJDebugMsg"));
}

#[test]
fn missing_overrides_are_written() {
    let types = "tuple pair(int a, bool b)\nenum E\n  X\ninterface I<T>\n  function f(T t) returns T\n  function g() returns pair\n  \
                 function h() returns E\n";
    let added = "\n  override function f(real t) returns real\n    return 0.\n\
                 \n  override function g() returns pair\n    return pair(0, false)\n\
                 \n  override function h() returns E\n    return E.X\n";
    let (before, after) =
        (format!("{types}class $C implements I<real>\n"), format!("{types}class C implements I<real>\n{added}"));
    let conversions = "function realToIndex(real r) returns int\n  return 0\nfunction realFromIndex(int i) returns real\n  return 0\n";
    check_wurst("Implement the missing functions", &(before + conversions), &(after + conversions));
}

#[test]
fn missing_cases_are_written() {
    let start = "enum E\n\tX\n\tY\nfunction f(E e)\n\t$switch e\n\t\tcase X\n\t\t\tprint(1)\n";
    check_wurst("Add the missing cases", start, &format!("{}\t\tcase Y\n\t\t\tskip\n", start.replace('$', "")));
}

#[test]
fn a_function_is_created_from_its_call() {
    let caller = "function f(real size)\n\tif $fits(size, \"a\")\n\t\tskip\n";
    let created = "\nfunction fits(real size, string value2) returns boolean\n\treturn false\n";
    check_wurst("Create the function `fits`", caller, &(caller.replace('$', "") + created));

    let caller = "function f takes unit u returns nothing\n\tcall $Heal(u, 1.5)\nendfunction\n";
    let created = "function Heal takes unit value1, real value2 returns nothing\nendfunction\n\n";
    check("a.j", "Create the function `Heal`", caller, &format!("{created}{}", caller.replace('$', "")));
}
