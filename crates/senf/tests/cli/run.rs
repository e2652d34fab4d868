//! What `senf run` takes and writes beyond a program and its output.

use serde_json::Value;

use crate::folder::{Finished, Folder};

const LOBBY: &str = r#"
function Report takes nothing returns nothing
    local string line = I2S(GetPlayerId(GetTriggerPlayer()))
    if GetTriggerEventId() == EVENT_PLAYER_LEAVE then
        call BJDebugMsg(line + " left")
    else
        call BJDebugMsg(line + " said " + GetEventPlayerChatString())
    endif
endfunction

function main takes nothing returns nothing
    local trigger listener = CreateTrigger()
    local integer id = 0
    loop
        exitwhen GetPlayerSlotState(Player(id)) != PLAYER_SLOT_STATE_PLAYING
        call TriggerRegisterPlayerChatEvent(listener, Player(id), "-", false)
        call TriggerRegisterPlayerEvent(listener, Player(id), EVENT_PLAYER_LEAVE)
        set id = id + 1
    endloop
    call TriggerAddAction(listener, function Report)
    call BJDebugMsg(I2S(id) + " playing")
endfunction
"#;

/// `Step` costs 8 a call: its parameter, an assignment of 6, and the return.
const STEPS: &str = "\
globals
    integer sum = 0
endglobals
function Step takes integer size returns nothing
    set sum = sum + size
endfunction
function Rare takes nothing returns nothing
    set sum = 0
endfunction
function main takes nothing returns nothing
    call Step(1)
    call Step(2)
    if sum < 0 then
        call Rare()
    endif
endfunction
";

fn run(script: &str, args: &[&str]) -> (Folder, Finished) {
    let folder = Folder::with(&[("map.j", script)]);
    let finished = folder.senf(&[&["run", "map.j"], args].concat());
    (folder, finished)
}

fn main_with(statements: &str) -> String {
    format!("function main takes nothing returns nothing\n{statements}\nendfunction\n")
}

fn text_of(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn inputs_from_a_file_and_from_flags_happen_in_the_order_of_time() {
    let folder =
        Folder::with(&[("map.j", LOBBY), ("game.txt", "\u{feff}# two users\r\n5 1 leave\r\n1 0 chat -ar  x\r\n")]);
    let flags = ["--input", "2 1 chat -gg", "--input", "3 1 chat unheard", "--input", "61 0 chat -late"];
    let finished = folder.senf(&[&["run", "map.j", "--scenario", "game.txt"], &flags[..]].concat()).status(0);
    assert_eq!(finished.stdout, "2 playing\n0 said -ar  x\n1 said -gg\n1 left\n");
}

#[test]
fn the_number_of_players_is_two_unless_it_is_given() {
    assert_eq!(run(LOBBY, &[]).1.stdout, "2 playing\n");
    assert_eq!(run(LOBBY, &["--players", "1"]).1.stdout, "1 playing\n");
    assert_eq!(run(LOBBY, &["--input", "99 4 leave"]).1.stdout, "5 playing\n");
}

#[test]
fn a_bad_scenario_is_refused_with_its_place() {
    let folder = Folder::with(&[("map.j", LOBBY), ("game.txt", "1 0 leave\n2 0 dance\n")]);
    folder.senf(&["run", "map.j", "--scenario", "game.txt"]).status(2).stderr_has("game.txt:2: `dance`");
    folder.senf(&["run", "map.j", "--scenario", "gone.txt"]).status(2).stderr_has("gone.txt");
    folder.senf(&["run", "map.j", "--players", "2", "--input", "1 2 leave"]).status(2).stderr_has("player 2");
    folder.senf(&["run", "map.j", "--players", "13", "--patch", "1.26"]).status(2).stderr_has("room for 12");
}

#[test]
fn the_seed_decides_the_random_numbers() {
    let script = main_with("call BJDebugMsg(I2S(GetRandomInt(0, 1000000)))");
    assert_eq!(run(&script, &["--seed", "12345"]).1.stdout, "189832\n");
    assert_eq!(run(&script, &[]).1.stdout, run(&script, &[]).1.stdout);
}

#[test]
fn only_the_local_players_text_is_shown() {
    let script = main_with("call DisplayTextToPlayer(Player(1), 0, 0, \"blue\")");
    assert_eq!(run(&script, &[]).1.stdout, "");
    assert_eq!(run(&script, &["--local-player", "1"]).1.stdout, "blue\n");
}

#[test]
fn other_players_can_be_compared() {
    let script = main_with("if GetLocalPlayer() == Player(3) then\ncall CreateGroup()\nendif");
    run(&script, &["--desync"]).1.status(0);
    run(&script, &["--desync=0,3"]).1.status(1).stderr_has("player 3 calls `CreateGroup()`").stderr_has("map.j:3");
}

#[test]
fn natives_that_are_not_simulated_are_counted() {
    let script = "native Unheard takes nothing returns integer\n".to_owned()
        + &main_with("call BJDebugMsg(I2S(Unheard() + Unheard()))");
    run(&script, &[]).1.status(0).stdout_has("0").stderr_has("1 native not simulated: Unheard (2)");
}

#[test]
fn json_keeps_output_and_findings_apart() {
    let script = main_with("local integer zero = 0\ncall BJDebugMsg(\"{\\\"a\\\"}\")\nset zero = 1 / zero");
    let finished = run(&script, &["--format", "json"]).1.status(1);
    let rows: Vec<Value> = finished.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let [output, finding] = &rows[..] else { panic!("{rows:?}") };
    assert_eq!((&output["code"], &output["message"]), (&"output".into(), &"{\"a\"}".into()));
    assert_eq!(
        (&finding["severity"], &finding["file"], &finding["line"]),
        (&"error".into(), &"map.j".into(), &4.into())
    );
}

#[test]
fn the_profile_accounts_for_every_operation() {
    let (folder, finished) = run(STEPS, &["--stats", "--profile", "profile.html"]);
    let finished = finished.status(0).stderr_has("ops: 31\n");
    let step = finished.stderr.lines().find(|line| line.contains("Step")).unwrap();
    assert_eq!(step.split_whitespace().collect::<Vec<_>>(), ["16", "51.6%", "16", "2", "Step", "map.j:4"]);
    let page = text_of(&folder, "profile.html");
    assert!(page.contains("<title>main: 31 operations") && page.contains("<title>Step: 16 operations"), "{page}");
}

#[test]
fn a_file_name_stays_text_in_the_flame_graph() {
    let folder = Folder::with(&[("a&b.j", STEPS)]);
    folder.senf(&["run", "a&b.j", "--profile", "graph.svg"]).status(0);
    let graph = text_of(&folder, "graph.svg");
    assert!(graph.starts_with("<svg") && graph.contains("a&amp;b.j:4") && !graph.contains("a&b"));
}

#[test]
fn coverage_counts_lines_and_functions() {
    let (folder, finished) = run(STEPS, &["--coverage", "lcov.info"]);
    finished.status(0);
    let expected = "TN: SF:map.j FN:4,Step FNDA:2,Step FN:7,Rare FNDA:0,Rare FN:10,main FNDA:1,main FNF:3 FNH:2 \
                    DA:5,2 DA:8,0 DA:11,1 DA:12,1 DA:13,1 DA:14,0 LF:6 LH:4 end_of_record ";
    assert_eq!(text_of(&folder, "lcov.info").replace('\n', " "), expected);
}

#[test]
fn coverage_shows_a_jass_function_that_nothing_calls() {
    let (folder, finished) = run(&STEPS.replace("call Rare()", "return"), &["--coverage", "lcov.info"]);
    finished.status(0);
    assert!(text_of(&folder, "lcov.info").contains("FNDA:0,Rare"));
}

#[test]
fn a_report_never_replaces_a_source() {
    let (folder, finished) = run(STEPS, &["--coverage", "map.j"]);
    finished.status(2);
    assert_eq!(text_of(&folder, "map.j"), STEPS);
}

#[test]
fn a_librarys_other_name_for_a_native_costs_nothing() {
    let library = "package Text\npublic function string.size() returns int\n    return StringLength(this)\n\
                   public function swapped(real y, real x) returns real\n    return Pow(x, y)\n";
    let run_with = |size: &str| {
        let main = format!("package Main\nimport Text\ninit\n    print({size} + R2I(swapped(3, 2)))\n");
        let folder = Folder::with(&[("lib/Text.wurst", library), ("Main.wurst", &main)]);
        let finished = folder.senf(&["run", "Main.wurst", "--lib", "lib", "--stats"]).status(0);
        assert_eq!(finished.stdout, "11\n");
        finished.stderr
    };
    assert_eq!(run_with("\"abc\".size()"), run_with("StringLength(\"abc\")"));
}
