//! What emitted scripts look like, where running them would not show it.

use crate::folder::Folder;

fn compile(name: &str, source: &str, args: &[&str]) -> String {
    let folder = Folder::with(&[(name, source)]);
    folder.senf(&[&["compile", name, "-o", "out"], args].concat()).status(0);
    String::from_utf8(folder.read("out")).unwrap()
}

/// The trimmed lines of the JASS function whose name ends like this.
fn body<'a>(script: &'a str, name: &str) -> Vec<&'a str> {
    let header = format!("{name} takes");
    let lines = script.lines().skip_while(|line| !line.starts_with("function") || !line.contains(&header));
    lines.skip(1).map(str::trim).take_while(|line| *line != "endfunction").collect()
}

#[test]
fn locals_are_nulled_only_where_they_may_hold_an_object() {
    let source = "
package Test
function pick(group units, bool early) returns unit
    if early
        return null
    let owner = Player(0)
    let first = FirstOfGroup(units)
    if first == null
        return null
    SetUnitOwner(first, owner, true)
    return first
init
    pick(CreateGroup(), false)
";
    let script = compile("Test.wurst", source, &[]);
    let body = body(&script, "pick");
    assert_eq!(body.iter().filter(|line| line.starts_with("set") && line.ends_with("= null")).count(), 1, "{body:#?}");
    assert_eq!(body[body.len() - 3..], ["set unitReturned = first", "set first = null", "return unitReturned"]);
}

#[test]
fn locals_declared_in_jass_are_left_alone() {
    let source =
        "function main takes nothing returns nothing\nlocal timer t = CreateTimer()\ncall PauseTimer(t)\nendfunction\n";
    assert_eq!(body(&compile("a.j", source, &[]), "main"), ["local timer t = CreateTimer()", "call PauseTimer(t)"]);
}

#[test]
fn a_large_cycle_is_cheap_to_enter() {
    let operations = |members: usize| {
        let member = |index| {
            let next = (index + 1) % members;
            format!("function f{index}(int n) returns int\n    let m = n - 1\n    return n == 0 ? 0 : f{next}(m) + 1\n")
        };
        let source =
            format!("package Test\n{}init\n    print(f0(1000))\n", (0..members).map(member).collect::<String>());
        let folder = Folder::with(&[("Test.wurst", &source)]);
        folder.senf(&["compile", "Test.wurst", "-o", "out.j"]).status(0);
        let run = folder.senf(&["run", "out.j", "--stats"]).status(0).stdout_has("1000");
        run.stderr.lines().find_map(|line| line.strip_prefix("ops: ")).unwrap().parse::<u64>().unwrap()
    };
    assert!(operations(512) < 3 * operations(2));
}

#[test]
fn lines_and_literals_stay_short() {
    let source = format!("package Test\ninit\n    print(\"{}\")\n", "x".repeat(50_000));
    let script = compile("Test.wurst", &source, &[]);
    assert!(script.lines().all(|line| line.len() < 7000));
    assert!(script.split('"').skip(1).step_by(2).all(|literal| literal.len() <= 1023));
}

#[test]
fn chains_of_branches_stay_short() {
    let cases: String = (0..600).map(|case| format!("        case {case}\n            print({case})\n")).collect();
    let script = compile("Test.wurst", &format!("package Test\ninit\n    switch S2I(\"7\")\n{cases}"), &[]);
    assert_eq!(script.split("endif").map(|chain| chain.matches("elseif").count()).max(), Some(255));
}

#[test]
fn old_patches_get_no_percent_sign() {
    let source = "package Test\ninit\n    print(S2I(\"-7\") mod 3)\n";
    assert!(compile("Test.wurst", source, &[]).contains('%'));
    assert!(!compile("Test.wurst", source, &["--patch", "1.26"]).contains('%'));
}

#[test]
fn without_an_api_the_games_names_are_avoided() {
    let source = "
native I2S takes integer i returns string
native Own takes string s returns nothing
function SomeLaterNative takes nothing returns nothing
    call Own(I2S(1))
endfunction
function main takes nothing returns nothing
    call SomeLaterNative()
endfunction
";
    let script = compile("a.j", source, &["--game-api", "none"]);
    assert!(script.contains("native Own takes") && !script.contains("native I2S"), "{script}");
    assert!(script.contains("function my_SomeLaterNative takes") && script.contains("function config takes"));
}

#[test]
fn lua_makes_no_object_before_main() {
    let source = "
globals
    timer clock = CreateTimer()
endglobals
function main takes nothing returns nothing
    call PauseTimer(clock)
endfunction
";
    let script = compile("a.j", source, &["--target", "lua"]);
    let spy = "function CreateTimer() print('made') end\n";
    let folder = Folder::with(&[("map.lua", &format!("{spy}{script}\nconfig() print('configured')"))]);
    assert_eq!(folder.senf(&["run", "map.lua"]).status(0).stdout, "configured\nmade\n");
}

#[test]
fn lua_makes_one_boolexpr_for_a_function_until_it_is_destroyed() {
    let source = "
function Always takes nothing returns boolean
    return true
endfunction
function main takes nothing returns nothing
    call Condition(function Always)
    call DestroyBoolExpr(Condition(function Always))
    call BJDebugMsg(\"destroyed\")
    call Condition(function Always)
endfunction
";
    let script = compile("a.j", source, &["--target", "lua"]);
    let spy = "local make = Condition function Condition(code) print('made') return make(code) end\n";
    let folder = Folder::with(&[("map.lua", &format!("{spy}{script}"))]);
    assert_eq!(folder.senf(&["run", "map.lua"]).status(0).stdout, "made\ndestroyed\nmade\n");
}

#[test]
fn lua_counts_with_for() {
    let source = "package Test\ninit\n    for i = S2I(\"9\") downto 1 step 2\n        print(i)\n";
    let script = compile("Test.wurst", source, &["--target", "lua"]);
    assert!(script.contains("for i = S2I(\"9\"), 1, -2 do"), "{script}");
}

const FAULTY: &str = "
globals
    integer zero = 0
endglobals
function Share takes integer amount returns integer
    set zero = S2I(\"0\")
    return amount / zero
endfunction
function Expire takes nothing returns nothing
    call BJDebugMsg(I2S(Share(1)))
endfunction
function main takes nothing returns nothing
    call TimerStart(CreateTimer(), 1, true, function Expire)
endfunction
";

#[test]
fn lua_shows_an_error_once_with_its_source_stack() {
    let script = compile("damage.j", FAULTY, &["--target", "lua"]);
    // As in the game: nobody listens for errors, and another file stands in front.
    let folder = Folder::with(&[("map.lua", &format!("senf_on_error = nil\n\n-- no line end{script}"))]);
    let run = folder.senf(&["run", "map.lua", "--for", "5"]).status(0);
    let report = "division by zero\n  at Share (damage.j:7)\n  at Expire (damage.j:10)\n";
    assert_eq!(run.stdout.matches(report).count(), 1, "{}", run.stdout);
}

#[test]
fn release_lua_names_source_lines_too() {
    let folder = Folder::with(&[("map.lua", &compile("damage.j", FAULTY, &["--target", "lua", "--release"]))]);
    folder.senf(&["run", "map.lua"]).status(1).stderr_has("division by zero").stderr_has("(damage.j:");
}
