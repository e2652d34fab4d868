//! `new`, `build` and `export-objects`, and maps as the input of other commands.

use std::fs;

use senf_map::info::{Force, Player, flags};
use senf_map::objects::{Field, FieldSet, Kind, Object, Table, Value};
use senf_map::{Map, Text, blank};

use crate::folder::{Finished, Folder};

/// The declarations that the standard library would bring.
const OBJECT_NATIVES: &str = "\
package ObjEditingNatives
public tuple ObjectDefinition(string key)
@compiletimenative public function createObjectDefinition(string _kind, int _id, int _base) returns ObjectDefinition
    return ObjectDefinition(\"\")
@compiletimenative public function ObjectDefinition.setInt(string _field, int _value)
@compiletimenative public function ObjectDefinition.setString(string _field, string _value)
@compiletimenative public function ObjectDefinition.setUnreal(string _field, real _value)
";

/// A project whose map is the blank one, as the folder `base.w3x`.
fn project(build_file: &str) -> Folder {
    let folder =
        Folder::with(&[("wurst.build", build_file), ("wurst/A.wurst", "package A\ninit\n    print(\"hi\")\n")]);
    for (name, bytes) in blank::files("Blank") {
        folder.write(&format!("base.w3x/{name}"), bytes);
    }
    folder
}

fn open(folder: &Folder, name: &str) -> Map {
    Map::from_archive(folder.read(name)).unwrap()
}

fn text(map: &mut Map, name: &str) -> String {
    String::from_utf8(map.read(name).unwrap().unwrap_or_else(|| panic!("no {name}"))).unwrap()
}

fn units(base: &[u8; 4], own: &[u8; 4], field: &[u8; 4], value: Value) -> Vec<u8> {
    let sets = vec![FieldSet { flags: 0, fields: vec![Field::new(*field, 0, 0, value)] }];
    Table { custom: vec![Object { base: *base, own: *own, sets }], ..Table::new(Kind::Units) }.to_bytes()
}

#[test]
fn a_run_takes_stats_ground_trees_and_constants_from_the_map() {
    let folder = project("projectName: P\n");
    folder.write("base.w3x/war3map.w3u", units(b"hfoo", b"h000", b"uhpm", Value::Int(7)));
    folder.write("base.w3x/war3mapMisc.txt", "[Misc]\nMaxHeroLevel=3\n");
    let words = |numbers: &[u32]| numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>();
    let (place, state) = (words(&[0, 64f32.to_bits(), 0, 0, 0, 0, 0, 0]), [2, 100]);
    let tree = [&b"LTlt"[..], &place, &state, &words(&[u32::MAX, 0, 0])].concat();
    folder.write("base.w3x/war3map.doo", [&b"W3do"[..], &words(&[8, 11, 1]), &tree].concat());
    let source = "package A\ninit
    print(GetWidgetLife(CreateUnit(Player(0), 'h000', 0, 0, 0)))
    let hero = CreateUnit(Player(0), 'Hpal', 0, 0, 0)
    SetHeroLevel(hero, 9, false)
    print(GetHeroLevel(hero))
    print(GetRectMaxX(GetWorldBounds()))
    print(IsTerrainPathable(4090, 0, PATHING_TYPE_WALKABILITY) and not IsTerrainPathable(0, 0, PATHING_TYPE_WALKABILITY))
    EnumDestructablesInRect(GetWorldBounds(), null, () -> print(GetDestructableX(GetEnumDestructable())))
    SetUnitX(hero, 5000)\n";
    folder.write("wurst/A.wurst", source);
    let played = folder.senf(&["run"]).status(0).stderr_has("puts a unit outside the world");
    assert_eq!(played.stdout, "7.000\n3\n4096.000\ntrue\n64.000\n");
}

#[test]
fn a_new_project_checks_tests_runs_and_builds_as_it_is() {
    let folder = Folder::new();
    for (name, options) in [("Höhle #1", &[][..]), ("old", &["--patch", "1.27b", "--map-folder"])] {
        folder.senf(&[&["new", name], options].concat()).status(0).stderr_has("senf install");
        folder.senf(&["check", name, "--deny", "warnings"]).status(0);
        folder.senf(&["fmt", name, "--check"]).status(0);
        folder.senf(&["test", name]).status(0).stdout_has("1 passed, 0 failed");
        folder.senf(&["run", name]).status(0).stdout_has("Hello, world!");
        folder.senf(&["build", name]).status(0);
        let built = format!("{name}/_build/{name}.w3x");
        assert_eq!(open(&folder, &built).info().unwrap().is_lua(), name != "old");
        folder.senf(&["check", &built]).status(0);
        folder.senf(&["run", &built]).status(0).stdout_has("Hello, world!");
        folder.senf(&["new", name]).status(2).stderr_has("already exists");
    }
}

#[test]
fn the_readmes_example_tests_runs_and_builds() {
    let (example, folder) = (concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/arena"), Folder::new());
    // A build writes into its project.
    for file in ["wurst.build", "base.w3x", "wurst/Arena.wurst", "wurst/Waves.wurst"] {
        folder.write(file, fs::read(format!("{example}/{file}")).unwrap());
    }
    folder.senf(&["test", "--deny", "warnings"]).status(0).stdout_has("1 passed, 0 failed");
    let played = folder.senf(&["run", "--leaks"]).status(0).stdout_has("You have 375 gold.\nWave 4: 9 ghouls\n");
    assert_eq!(played.stderr, "");
    folder.senf(&["build"]).status(0);
    assert_eq!(folder.senf(&["run", "_build/arena.w3x"]).status(0).stdout, played.stdout);
}

#[test]
fn every_setting_reaches_the_map_its_header_and_config() {
    let folder = project(
        r#"
buildMapData:
  name: 'Say "hi" \'
  fileName: Out.w3x
  author: Someone
  scenarioData:
    description: "two\nlines"
    loadingScreen: {background: Generic, title: Title}
  optionsFlags: {hideMinimapPreview: true}
  players:
  - {id: 0, race: ORC}
  - {id: 7, controller: COMPUTER, fixedStartLoc: true}
  forces:
  - {name: Us, playerIds: 0}
  - {playerIds: 7, flags: {allied: false, sharedVision: false}}
"#,
    );
    folder.senf(&["build"]).status(0);
    let mut map = open(&folder, "_build/Out.w3x");
    let info = map.info().unwrap();
    assert_eq!([&*info.name, &info.author, &info.suggested_players], [br#"Say "hi" \"#.as_slice(), b"Someone", b"1"]);
    assert_eq!((info.loading_background, &*info.loading_screen.title), (45, b"Title".as_slice()));
    let chosen = flags::HIDE_MINIMAP | flags::CUSTOM_FORCES;
    assert_eq!(info.flags & (chosen | flags::FIXED_PLAYER_SETTINGS), chosen);
    let players: Vec<_> = info.players.iter().map(|p| (p.id, p.race, p.controller, p.flags, &*p.name)).collect();
    let computer = (7, Player::HUMAN, Player::COMPUTER, Player::FIXED_START, b"Player 8".as_slice());
    assert_eq!(players, [(0, Player::ORC, Player::USER, 0, b"TRIGSTR_001".as_slice()), computer]);
    assert_eq!(info.forces[0].players, !(1 << 7));
    assert_eq!(info.forces[1], Force { flags: Force::ALLIED_VICTORY, players: 1 << 7, name: Text::new("Force 2") });
    assert_eq!((&map.header().name, map.header().players, map.header().flags), (&info.name, 2, info.flags));

    let script = text(&mut map, "war3map.j").replace(' ', "");
    for call in [r#"SetMapName("Say\"hi\"\\")"#, r#"SetMapDescription("two\nlines")"#, "SetPlayerTeam(Player(7),1)"] {
        assert!(script.contains(call), "no {call} in {script}");
    }
    assert_eq!(folder.read("wurst/war3map.j"), folder.read("base.w3x/war3map.j"));
}

#[test]
fn imports_arrive_other_files_stay_and_a_second_build_is_the_same() {
    let folder = project("projectName: a/b");
    for (name, text) in [
        ("imports/Units/Own.mdx", "own"),
        ("imports/both.txt", "project"),
        ("imports/.gitkeep", ""),
        ("_build/dependencies/lib/imports/Both.txt", "library"),
        ("base.w3x/Sounds/kept.wav", "kept"),
    ] {
        folder.write(name, text);
    }
    folder.senf(&["build"]).status(0).stderr_has("Both.txt takes the place of");
    let mut map = open(&folder, "_build/a_b.w3x");
    assert_eq!(
        [r"Units\Own.mdx", "both.txt", r"Sounds\kept.wav"].map(|n| text(&mut map, n)),
        ["own", "library", "kept"]
    );
    let listed: Vec<_> = map.import_list().imports.iter().map(|import| import.name()).collect();
    assert_eq!(listed, [br"Units\Own.mdx".as_slice(), b"Both.txt"]);
    for (name, bytes) in blank::files("Blank").into_iter().filter(|(name, _)| *name != "war3map.j") {
        assert_eq!(map.read(name).unwrap(), Some(bytes), "{name}");
    }

    // The second output lies beside the input, and is not taken for one.
    for threads in ["1", "5"] {
        Finished::of(folder.command(&["build", "-o", "again.w3x"]).env("RAYON_NUM_THREADS", threads)).status(0);
        assert_eq!(folder.read("again.w3x"), folder.read("_build/a_b.w3x"));
    }
}

#[test]
fn the_editors_objects_and_the_scripts_merge_and_survive_an_export() {
    let folder = project("projectName: P");
    folder.write("base.w3x/war3map.w3u", units(b"hfoo", b"h000", b"uhpm", Value::Int(7)));
    folder.write("base.w3x/war3mapSkin.w3u", units(b"hfoo", b"h000", b"unam", Value::Text(Text::new("TRIGSTR_002"))));
    folder.write("wurst/ObjEditingNatives.wurst", OBJECT_NATIVES);
    let maker =
        "@compiletime function make()\n    createObjectDefinition(\"w3u\", 'h001', 'hpea').setUnreal(\"usca\", 0.1)";
    folder.write("wurst/B.wurst", format!("package B\nimport ObjEditingNatives\n{maker}\n"));
    folder.senf(&["build"]).status(0);

    let objects = |name: &str| {
        let mut map = open(&folder, name);
        assert!(!map.contains("war3mapSkin.w3u"));
        let table = Table::parse(Kind::Units, "", &map.read("war3map.w3u").unwrap().unwrap()).unwrap();
        let fields = table.objects().flat_map(|object| object.fields().map(|f| (object.id(), f.name, f.value.clone())));
        fields.filter(|(_, name, _)| name != b"wurs").collect::<Vec<_>>()
    };
    let expected = [
        (*b"h000", *b"uhpm", Value::Int(7)),
        (*b"h000", *b"unam", Value::Text(Text::new("Force 1"))),
        (*b"h001", *b"usca", Value::Unreal(0.1)),
    ];
    assert_eq!(objects("_build/P.w3x"), expected);
    folder.senf(&["build", "_build/P.w3x", "--target", "lua", "-o", "_build/lua.w3x"]).status(0);
    assert_eq!(objects("_build/lua.w3x"), expected);

    folder.senf(&["export-objects", "_build/P.w3x", "-o", "wurst"]).status(0).stderr_has("(2 objects)");
    for file in ["wurst/B.wurst", "base.w3x/war3map.w3u", "base.w3x/war3mapSkin.w3u"] {
        fs::remove_file(folder.path(file)).unwrap();
    }
    folder.senf(&["build"]).status(0);
    assert_eq!(objects("_build/P.w3x"), expected);
}

#[test]
fn plus_flags_count_for_production_and_lua_files_are_attached() {
    let folder = project("buildMapData: {name: Named, fileName: P}");
    folder.write("wurst_run.args", "+lua\n");
    folder.write("lua/z/pre_a.lua", "-- first");
    folder.write("lua/b.lua", "print('last')");
    let facts = "compiletime(getMapName() + (isProductionBuild() ? \" production\" : \" dev\"))";
    folder.write("wurst/A.wurst", format!("package A\ninit\n    print({facts})\n"));

    folder.senf(&["build", "--dev"]).status(0);
    folder.senf(&["run", "_build/P.w3x"]).status(0).stdout_has("Named dev");
    assert!(!open(&folder, "_build/P.w3x").contains("war3map.lua"));

    folder.senf(&["build"]).status(0);
    let mut map = open(&folder, "_build/P.w3x");
    let script = text(&mut map, "war3map.lua");
    assert!(script.starts_with("-- first\n") && script.ends_with("\nprint('last')"), "{script}");
    assert!(script.contains("Named production") && !map.contains("war3map.j"));
}

#[test]
fn the_script_comes_from_the_map_unless_the_project_keeps_its_own() {
    let folder = project("");
    let script =
        |text: &str| format!("function main takes nothing returns nothing\ncall BJDebugMsg(\"{text}\")\nendfunction");
    folder.write("base.w3x/war3map.j", script("from the map"));
    folder.write("wurst/war3map.j", script("from the copy"));
    folder.senf(&["run"]).status(0).stdout_has("from the map");
    folder.write("wurst_run.args", "-noExtractMapScript");
    folder.senf(&["build", "-o", "_build/P.w3x"]).status(0);
    folder.senf(&["run", "_build/P.w3x"]).status(0).stdout_has("from the copy");

    fs::remove_file(folder.path("wurst_run.args")).unwrap();
    folder.senf(&["run", "--map", "_build/P.w3x"]).status(0).stdout_has("from the copy");
    fs::remove_file(folder.path("wurst/war3map.j")).unwrap();
    folder.senf(&["build", "--map", "_build/P.w3x"]).status(2).stderr_has("no JASS script from the World Editor");
}

#[test]
fn bad_input_is_named_and_the_last_output_stays() {
    let folder = project("projectName: P");
    folder.senf(&["build"]).status(0);
    let good = folder.read("_build/P.w3x");
    folder.write("maps/cut.w3x", &good[..good.len() - 200]);
    folder.write("maps/text.w3x", "not a map");
    for (args, message) in [
        (["--map", "maps/cut.w3x"], "cut short"),
        (["--map", "maps/text.w3x"], "not a Warcraft III map"),
        (["--map", "maps/none.w3x"], "no such file"),
        (["-o", "base.w3x/new/inside.w3x"], "would change the input map"),
        (["-o", "wurst/A.wurst"], "one of the program's sources"),
        (["--launch", "--game=nowhere"], "no Warcraft III at nowhere"),
    ] {
        folder.senf(&[&["build"], &args[..]].concat()).status(2).stderr_has(message);
    }
    for (file, bytes, status, message) in [
        ("second.w3x", blank::archive("B").unwrap(), 2, "several maps: base.w3x, second.w3x"),
        ("imports/war3map.j", Vec::new(), 2, "a file that the build writes"),
        ("base.w3x/war3map.w3a", vec![2, 0, 0, 0, 9], 2, "war3map.w3a is damaged"),
        ("wurst/B.wurst", "package B\ninit\n    nothing_here()".into(), 1, "nothing_here"),
        ("wurst.build", "a: [".into(), 1, "not valid YAML"),
    ] {
        folder.write(file, bytes);
        folder.senf(&["build"]).status(status).stderr_has(message);
        fs::remove_file(folder.path(file)).unwrap();
    }
    assert_eq!(folder.read("_build/P.w3x"), good);
}

#[test]
fn a_map_past_the_limit_is_status_1() {
    let folder = project("projectName: P");
    let field = Field::new(*b"unam", 0, 0, Value::Text(Text::new("TRIGSTR_1")));
    let sets = vec![FieldSet { flags: 0, fields: vec![field; 2000] }];
    let table = Table { custom: vec![Object { base: *b"hfoo", own: *b"h000", sets }], ..Table::new(Kind::Units) };
    folder.write("base.w3x/war3map.w3u", table.to_bytes());
    folder.write("base.w3x/war3map.wts", format!("STRING 1\n{{\n{}\n}}\n", "x".repeat(100_000)));
    folder.senf(&["build"]).status(1).stderr_has("unpacks to more than 128 MiB");
}

#[cfg(unix)]
mod unix {
    use std::io::{BufRead, BufReader};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Stdio;

    use super::*;

    #[test]
    fn a_link_may_circle_but_not_lead_out() {
        let folder = project("projectName: P");
        folder.write("assets/a.txt", "a");
        fs::create_dir_all(folder.path("imports")).unwrap();
        symlink("../assets", folder.path("imports/linked")).unwrap();
        symlink("../imports", folder.path("assets/back")).unwrap();
        symlink(".", folder.path("imports/here")).unwrap();
        folder.senf(&["build"]).status(0);
        assert_eq!(open(&folder, "_build/P.w3x").import_list().imports.len(), 1);

        folder.write("_build/dependencies/lib/imports/b.txt", "b");
        symlink(folder.path("wurst.build"), folder.path("_build/dependencies/lib/imports/stolen")).unwrap();
        folder.senf(&["build"]).status(2).stderr_has("stolen is a link that leads out of");
    }

    /// Launches a stand-in at `program` and returns its arguments, one a line. It writes them to a pipe, which makes
    /// the test wait for it.
    fn launch(folder: &Folder, program: &str, args: &[&str]) -> String {
        let record = folder.path("record");
        folder.write(program, format!("#!/bin/sh\nprintf '%s\\n' \"$@\" > '{}'\n", record.display()));
        fs::set_permissions(folder.path(program), fs::Permissions::from_mode(0o755)).unwrap();
        Finished::of(std::process::Command::new("mkfifo").arg(&record)).status(0);
        let mut command = folder.command(&[&["build", "--launch"], args].concat());
        command.env("SENF_GAME", "the game").env("WINE", folder.path("wine")).env("HOME", folder.path("home"));
        Finished::of(&mut command).status(0);
        let arguments = fs::read_to_string(&record).unwrap();
        fs::remove_file(record).unwrap();
        let root = fs::canonicalize(folder.path("")).unwrap().display().to_string();
        arguments.replace(&root, "ROOT").replace(&root.replace('/', "\\"), "ROOT")
    }

    #[test]
    fn the_game_gets_the_arguments_of_its_patch() {
        let folder = project("projectName: $(a) b");
        let direct = launch(&folder, "native", &["--game", "native"]);
        assert_eq!(direct, "-launch\n-windowmode\nwindowed\n-loadfile\nROOT/_build/$(a) b.w3x\n");

        folder.write("the game/war3.exe", "");
        let old = launch(&folder, "wine", &["--patch", "1.26"]);
        assert_eq!(old, "ROOT/the game/war3.exe\n-window\n-loadfile\nMaps\\Test\\WurstTestMap.w3x\n");
        assert_eq!(folder.read("the game/Maps/Test/WurstTestMap.w3x"), folder.read("_build/$(a) b.w3x"));
        assert!(launch(&folder, "wine", &[]).ends_with("-loadfile\nZ:ROOT\\_build\\$(a) b.w3x\n"));
    }

    #[test]
    fn watch_builds_again_when_an_import_changes() {
        let folder = project("projectName: P");
        folder.write("imports/a.txt", "old");
        folder.senf(&["build"]).status(0);
        let mut senf = folder.command(&["build", "--watch"]).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(senf.stderr.take().unwrap()).lines().map_while(Result::ok);
        let mut builds = lines.filter(|line| line.starts_with("watching"));
        builds.next();
        folder.write("imports/a.txt", "new");
        let was_rebuilt = builds.any(|_| open(&folder, "_build/P.w3x").read("a.txt") == Ok(Some("new".into())));
        senf.kill().unwrap();
        senf.wait().unwrap();
        assert!(was_rebuilt);
    }
}
