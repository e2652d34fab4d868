//! The header, `war3map.w3i`, `war3map.imp`, `war3map.wts` and `config`.

use proptest::collection::vec;
use proptest::prelude::*;
use senf_map::info::{Force, Player, VERSIONS, Version, flags};
use senf_map::{Error, Header, Import, ImportList, MapInfo, Strings, Text, config_function};
use senf_source::decode::Form;

use crate::{real, text};

/// Every field is set, also those that the version lacks.
fn info() -> impl Strategy<Value = MapInfo> {
    let player = (any::<[u32; 8]>(), text(), [real(), real()]).prop_map(|(n, name, start)| Player {
        id: n[0],
        controller: n[1],
        race: n[2],
        flags: n[3],
        name,
        start,
        ally_priorities: [n[4], n[5]],
        enemy_priorities: [n[6], n[7]],
    });
    let force = (any::<u32>(), any::<u32>(), text()).prop_map(|(flags, players, name)| Force { flags, players, name });
    let parts =
        (VERSIONS, any::<[u32; 8]>(), vec(text(), 6), vec(player, 0..4), vec(force, 0..3), vec(any::<u8>(), 0..9));
    parts.prop_map(|(version, n, texts, players, forces, rest)| {
        let mut info = MapInfo { version: Version(version), players, forces, rest, ..MapInfo::default() };
        [
            info.saves,
            info.flags,
            info.script_language,
            info.graphics_modes,
            info.game_data_version,
            info.min_zoom,
            ..,
        ] = n;
        (info.game_version, info.default_and_max_zoom) = ([n[6]; 4], [n[7]; 2]);
        let [name, author, model, title, sound, prologue] = texts.try_into().unwrap();
        (info.name, info.author, info.sound_environment, info.prologue.text) = (name, author, sound, prologue);
        (info.loading_screen.model, info.loading_screen.title) = (model, title);
        info
    })
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn map_info_survives_in_every_version(info in info()) {
        let bytes = info.to_bytes();
        let read = MapInfo::parse(&bytes).unwrap();
        prop_assert_eq!(read.to_bytes(), bytes);
        prop_assert_eq!((&read.name, &read.forces, &read.rest), (&info.name, &info.forces, &info.rest));
        if info.version.since(33) {
            prop_assert_eq!(read, info);
        }
    }

    #[test]
    fn cut_map_info_is_an_error(mut info in info(), cut: prop::sample::Index) {
        info.rest.clear();
        let bytes = info.to_bytes();
        let is_damaged = matches!(MapInfo::parse(&bytes[..cut.index(bytes.len())]), Err(Error::Damaged { .. }));
        prop_assert!(is_damaged);
    }

    #[test]
    fn lua_raises_the_version_and_keeps_the_rest(info in info()) {
        let old = MapInfo::parse(&info.to_bytes()).unwrap();
        let mut lua = old.clone();
        lua.set_lua(true);
        let read = MapInfo::parse(&lua.to_bytes()).unwrap();
        prop_assert!(read.is_lua());
        prop_assert_eq!(read.version, old.version.max(Version(28)));
        prop_assert_eq!((read.players, read.loading_screen), (old.players, old.loading_screen));
    }

    #[test]
    fn import_lists_survive(imports in vec((any::<u8>(), text()), 0..9), rest in vec(any::<u8>(), 0..4)) {
        let imports = imports.into_iter().map(|(kind, path)| Import { kind, path }).collect();
        let list = ImportList { version: 1, imports, rest };
        prop_assert_eq!(ImportList::parse(&list.to_bytes()), Ok(list));
    }

    #[test]
    fn headers_survive(name in text(), numbers: [u32; 3]) {
        let header = Header { unknown: numbers[0], name, flags: numbers[1], players: numbers[2] };
        prop_assert_eq!(Header::read(&header.to_bytes()), Some(header));
    }
}

#[test]
fn each_version_has_its_size() {
    let size = |version| MapInfo { version: Version(version), ..MapInfo::default() }.to_bytes().len();
    assert_eq!([18, 25, 28, 31, 32, 33].map(size), [99, 131, 151, 159, 167, 171]);
    let unknown = Error::UnknownVersion { file: "war3map.w3i".into(), version: 99 };
    assert_eq!(MapInfo::parse(&[99, 0, 0, 0]), Err(unknown));
}

#[test]
fn a_long_name_is_cut_between_characters() {
    let header = Header { name: Text::new("ä".repeat(400)), players: 3, ..Header::default() };
    let read = Header::read(&header.to_bytes()).unwrap();
    assert_eq!((read.name, read.players), (Text::new("ä".repeat(247)), 3));
}

#[test]
fn the_editors_imports_stay_listed_once() {
    let mut list = ImportList { imports: vec![Import { kind: 8, path: Text::new("A.mdx") }], ..ImportList::default() };
    list.add([br"war3mapimported\a.mdx".as_slice(), b"b.blp", b"B.blp"]);
    let names: Vec<_> = list.imports.iter().map(Import::name).collect();
    assert_eq!(names, [br"war3mapImported\A.mdx".as_slice(), b"b.blp"]);
}

#[test]
fn strings_read_alike_in_every_saved_form() {
    let clean = "STRING 1\n// Units: {x}\n{\nHöhle\n\n} and on\n}\n\nSTRING 007\n{\n}\nSTRING 1\n{\nsecond\n}\n";
    let strings = Strings::parse(clean.into());
    assert_eq!(strings.resolve(b"TRIGSTR_001"), "Höhle\n\n} and on".as_bytes());
    assert_eq!([b"TRIGSTR_7", b"TRIGSTR_8"].map(|name| strings.resolve(name)), [b"".as_slice(), b"TRIGSTR_8"]);

    let utf16 = [false, true].map(|big_endian| Form::Utf16 { big_endian, marked: true });
    let mut saved = [Form::Utf8WithMark, utf16[0], utf16[1]].map(|form| form.encode(clean.as_bytes())).to_vec();
    saved.push(clean.chars().map(|c| c as u8).collect());
    let padded = clean.replace("{\n", "\t{ \n").replace("\n}\n", "\n  }\t\n");
    saved.extend(
        [clean.replace('\n', "\r\n"), clean.replace('\n', "\r"), clean.trim_end().into(), padded].map(Vec::from),
    );
    for form in saved {
        assert_eq!(Strings::parse(form.clone()), strings, "{}", form.escape_ascii());
    }
}

#[test]
fn config_says_what_the_map_info_says() {
    let player = |id, controller, high| Player { id, controller, ally_priorities: [0, high], ..Player::default() };
    let info = MapInfo {
        name: Text::new("a \"b\"\n\\"),
        flags: flags::CUSTOM_FORCES | flags::FIXED_PLAYER_SETTINGS,
        players: vec![
            Player { race: Player::ORC, start: [-64.0, 8.5], ..player(0, Player::USER, 1 << 5) },
            Player { flags: Player::FIXED_START, ..player(5, Player::COMPUTER, 0) },
        ],
        forces: vec![Force { flags: Force::SHARED_VISION, players: u32::MAX, name: Text::default() }],
        ..MapInfo::default()
    };
    let expected = r#"function config takes nothing returns nothing
    call SetMapName("a \"b\"\n\\")
    call SetMapDescription("")
    call SetPlayers(2)
    call SetTeams(2)
    call SetGamePlacement(MAP_PLACEMENT_TEAMS_TOGETHER)
    call DefineStartLocation(0, -64.0, 8.5)
    call DefineStartLocation(1, 0.0, 0.0)
    call SetPlayerStartLocation(Player(0), 0)
    call SetPlayerColor(Player(0), ConvertPlayerColor(0))
    call SetPlayerRacePreference(Player(0), RACE_PREF_ORC)
    call SetPlayerRaceSelectable(Player(0), false)
    call SetPlayerController(Player(0), MAP_CONTROL_USER)
    call SetPlayerStartLocation(Player(5), 1)
    call ForcePlayerStartLocation(Player(5), 1)
    call SetPlayerColor(Player(5), ConvertPlayerColor(5))
    call SetPlayerRacePreference(Player(5), RACE_PREF_RANDOM)
    call SetPlayerRaceSelectable(Player(5), true)
    call SetPlayerController(Player(5), MAP_CONTROL_COMPUTER)
    call SetPlayerTeam(Player(0), 0)
    call SetPlayerTeam(Player(5), 0)
    call SetPlayerAllianceStateVisionBJ(Player(0), Player(5), true)
    call SetPlayerAllianceStateVisionBJ(Player(5), Player(0), true)
    call SetStartLocPrioCount(0, 1)
    call SetStartLocPrio(0, 0, 1, MAP_LOC_PRIO_HIGH)
endfunction
"#;
    assert_eq!(String::from_utf8(config_function(&info)).unwrap(), expected);
}
