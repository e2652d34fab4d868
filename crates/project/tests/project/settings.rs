//! Reading `wurst.build`, `wurst_run.args` and `wurst.dependencies`.

use std::fs;

use proptest::prelude::*;
use senf_project::map_data::{Controller, Race};
use senf_project::{BuildFile, Project, ScriptMode};
use senf_source::decode::Form;
use senf_source::{Patch, Sources};

const SETTINGS: &str = "\
# Höhle
projectName: Insel
scriptMode: lua
wc3Patch: 1.30
dependencies: https://h.test/o/lib:dev
buildMapData:
  name: '|cffff0000Höhle '
  scenarioData:
    suggestedPlayers: 8
    loadingScreen:
      title: ' '
  players:
  - id: 3
    race: night_elf
    controller: COMPUTER
  forces:
  - playerIds: [3]
    flags:
      allied: false
";

/// The project with these files, and its diagnostics as `line code: message (hint)`.
fn load(files: &[(&str, &[u8])]) -> (Project, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let project = Project::load(folder.path(), &mut sources, &mut diagnostics).unwrap();
    let lines = diagnostics.iter().map(|found| {
        let line = sources.line(found.span.unwrap().place());
        format!("{line} {}: {} ({})", found.code.name, found.message, found.hint.as_deref().unwrap_or(""))
    });
    (project, lines.collect())
}

/// The same text in every way that an editor may save it.
pub fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let layouts = [
        text.to_owned(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        text.replace('\n', " \t\n"),
        text.replace("  ", "\t"),
        text.replace("  ", "    ").replace("- ", "-   "),
    ];
    let utf16 = [(false, true), (true, true), (false, false)];
    let forms = utf16.map(|(big_endian, marked)| Form::Utf16 { big_endian, marked });
    let mut saved: Vec<_> =
        forms.iter().chain(&[Form::Utf8WithMark]).map(|form| form.encode(text.as_bytes())).collect();
    saved.push(text.chars().map(|c| c as u8).collect());
    saved.extend(layouts.map(String::into_bytes));
    saved
}

/// Only a code page has to be guessed, and that is said.
fn warnings_for(saved: &[u8]) -> Vec<String> {
    let guess = "1 guessed-encoding: this file is not valid UTF-8, and is read as windows-1252 (save it as UTF-8)";
    if saved.windows(3).any(|bytes| bytes == b"H\xF6h") { vec![guess.into()] } else { Vec::new() }
}

#[test]
fn every_key_is_read() {
    let (project, problems) = load(&[("wurst.build", SETTINGS.as_bytes())]);
    assert_eq!(problems, [""; 0]);
    assert_eq!((project.name().as_str(), project.script_mode(true)), ("Insel", ScriptMode::Lua));
    assert_eq!(project.patch(), Some(Patch::new(1, 30, 4)));
    assert_eq!(project.missing_dependencies(), ["lib"]);
    let map = project.settings.map;
    assert_eq!(map.name.as_deref(), Some("|cffff0000Höhle"));
    assert_eq!(map.suggested_players.as_deref(), Some("8"));
    assert_eq!((map.loading_screen.title.as_deref(), map.loading_screen.text), (Some(""), None));
    let player = &map.players[0];
    assert_eq!((player.id, player.race, player.controller), (3, Some(Race::NightElf), Some(Controller::Computer)));
    let force = &map.forces[0];
    assert_eq!((force.player_ids.as_slice(), force.allied, force.shared_vision), ([3].as_slice(), false, true));
}

#[test]
fn every_saved_form_reads_like_the_clean_one() {
    let clean = load(&[("wurst.build", SETTINGS.as_bytes())]).0.settings;
    for saved in saved_forms(SETTINGS) {
        let (project, problems) = load(&[("Wurst.Build", &saved)]);
        assert_eq!((project.settings, problems), (clean.clone(), warnings_for(&saved)), "{}", saved.escape_ascii());
    }
    for saved in saved_forms("Höhle:\n  -lua\n- a remark\nopt\n+inline\n-lib=..\\Höhle\n") {
        let (project, problems) = load(&[("wurst_run.args", &saved)]);
        assert_eq!(problems, [""; 0]);
        let (dev, production) = (project.flags(false), project.flags(true));
        assert_eq!((dev.lua, dev.release(), production.release(), dev.stack_traces), (true, false, true, false));
        assert_eq!(dev.libraries, [std::path::Path::new("../Höhle")]);
    }
    for saved in saved_forms("gone\n  libs\\Höhle\n") {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir_all(folder.path().join("libs/Höhle")).unwrap();
        fs::write(folder.path().join("wurst.dependencies"), saved).unwrap();
        let project = Project::load(folder.path(), &mut Sources::default(), &mut Vec::new()).unwrap();
        assert_eq!(project.library_folders(true), [folder.path().join("libs/Höhle")]);
    }
}

#[test]
fn mistakes_are_reported_on_their_lines() {
    let settings = "\
scriptMode: python
buildMapData:
\tfilename: a
\tfileName: ../a
\tplayers:
\t- id: 24
dependencies:
- --upload-pack=x
";
    let (project, problems) = load(&[("wurst.build", settings.as_bytes()), ("wurst_run.args", b"\n-stacktrace\n-lib")]);
    assert_eq!(
        problems,
        [
            "1 bad-setting: expected one of JASS, LUA ()",
            "3 unknown-setting: unknown key `filename` (did you mean `fileName`?)",
            "4 bad-setting: `fileName` must be a plain file name, but it holds `/` ()",
            "6 bad-setting: expected a player's number from 0 to 23 ()",
            "8 bad-dependency: `--upload-pack=x` cannot be a dependency: an address cannot start with `-` ()",
            "2 unknown-flag: unknown flag `stacktrace` (did you mean `stacktraces`?)",
            "3 bad-setting: `-lib` needs a value on the same line ()",
        ]
    );
    assert_eq!(project.settings, BuildFile::default());
}

#[test]
fn bad_yaml_names_its_cause() {
    let aliases = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect::<String>();
    for (text, expected) in [
        ("buildMapData:\n  name: |cffff0000Red\n".to_owned(), "colour code"),
        ("buildMapData:\n  name: a\n\tauthor: b\n".to_owned(), "by a tab and others by spaces"),
        ("just words".to_owned(), "`key: value`"),
        (format!("a0: &a0 x\n{aliases}"), "expand to too much"),
        ("- ".repeat(200_000), "bad-yaml"),
    ] {
        let problems = load(&[("wurst.build", text.as_bytes())]).1;
        assert!(problems.len() == 1 && problems[0].contains(expected), "{problems:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn diagnostics_stay_inside_any_text(text in r"(players|buildMapData|dependencies|id|ä|[-:\[\]{}&*'\t\n ]){0,30}") {
        let mut diagnostics = Vec::new();
        BuildFile::parse(&text, Sources::default().next_id(), &mut diagnostics);
        for span in diagnostics.iter().filter_map(|diagnostic| diagnostic.span) {
            prop_assert!(text.get(span.range.start as usize..span.range.end as usize).is_some());
        }
    }
}
