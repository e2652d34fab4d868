//! A flat map of grass for one player, with every file that the World Editor saves for a new map.

use crate::info::{Fog, Force, MapInfo, Player, Version, flags};
use crate::{Changes, Error, Header, Map, Text, config_function, names};

/// Cells along one side, and how many of them at each end are outside the playable area.
const CELLS: u32 = 64;
const BORDER: u32 = 6;
const CELL_SIZE: f32 = 128.0;
/// From the middle to the edge of the playable area.
const REACH: f32 = (CELLS / 2 - BORDER) as f32 * CELL_SIZE;
/// Pathing and shadows have this many points along a cell.
const POINTS_IN_CELL: u32 = 4;
const MINIMAP_SIZE: u32 = 256;
const LORDAERON_SUMMER: u8 = b'L';

/// The map as a `.w3x`.
pub fn archive(name: &str) -> Result<Vec<u8>, Error> {
    let header = Header { unknown: 0, name: Text::new(name), flags: info(name).flags, players: 1 };
    let files = files(name).into_iter().map(|(name, bytes)| (name.into(), bytes));
    Map::from_files(files).write(&header, &Changes::default())
}

/// The map as a folder: each file's name and content.
pub fn files(name: &str) -> Vec<(&'static str, Vec<u8>)> {
    let info = info(name);
    vec![
        (names::JASS_SCRIPTS[0], script(&info)),
        (names::INFO, info.to_bytes()),
        (names::STRINGS, b"STRING 1\r\n{\r\nPlayer 1\r\n}\r\n\r\nSTRING 2\r\n{\r\nForce 1\r\n}\r\n\r\n".to_vec()),
        ("war3map.w3e", terrain()),
        ("war3map.wpm", pathing()),
        ("war3map.shd", vec![0; (CELLS * POINTS_IN_CELL).pow(2) as usize]),
        // No doodads, and no special ones.
        ("war3map.doo", Bytes::magic(b"W3do").ints([8, 11, 0, 0, 0]).0),
        ("war3mapUnits.doo", start_location()),
        // No regions, no cameras.
        ("war3map.w3r", Bytes::default().ints([5, 0]).0),
        ("war3map.w3c", Bytes::default().ints([0, 0]).0),
        // One category, no variables, no triggers, and no custom script.
        ("war3map.wtg", Bytes::magic(b"WTG!").ints([7, 1, 0]).bytes(b"Triggers\0").ints([0, 2, 0, 0]).0),
        ("war3map.wct", Bytes::default().ints([1]).bytes(b"\0").ints([0, 0]).0),
        ("war3map.mmp", minimap_icons()),
        ("war3mapMap.blp", minimap()),
    ]
}

/// Version 25, which every patch since The Frozen Throne reads.
fn info(name: &str) -> MapInfo {
    let (x, y) = (REACH - 4.0 * CELL_SIZE, REACH - 2.0 * CELL_SIZE);
    let shores = flags::WAVES_ON_CLIFF_SHORES | flags::WAVES_ON_ROLLING_SHORES;
    MapInfo {
        version: Version(25),
        saves: 1,
        editor_version: 6052,
        name: Text::new(name),
        suggested_players: Text::new("1"),
        camera_bounds: [-x, -y, x, y, -x, y, x, -y],
        margins: [BORDER; 4],
        playable_size: [CELLS - 2 * BORDER; 2],
        flags: flags::MASKED_AREAS_VISIBLE | shores | flags::NEEDS_EXPANSION | flags::ITEM_CLASSIFICATION,
        tileset: LORDAERON_SUMMER,
        loading_background: -1,
        fog: Fog { style: 0, start: 3000.0, end: 5000.0, density: 0.5, color: [0, 0, 0, 255] },
        water_color: [255; 4],
        players: vec![Player {
            controller: Player::USER,
            race: Player::HUMAN,
            name: Text::new("TRIGSTR_001"),
            ..Player::default()
        }],
        forces: vec![Force { flags: 0, players: u32::MAX, name: Text::new("TRIGSTR_002") }],
        // No upgrades, tech changes, random units or random items.
        rest: Bytes::default().ints([0; 4]).0,
        ..MapInfo::default()
    }
}

fn script(info: &MapInfo) -> Vec<u8> {
    let bounds = info.camera_bounds.map(|bound| format!("{bound:.1}")).join(", ");
    let light = |of: &str| format!(r#""Environment\\DNC\\DNCLordaeron\\DNCLordaeron{of}\\DNCLordaeron{of}.mdl""#);
    let (terrain_light, unit_light) = (light("Terrain"), light("Unit"));
    let main = format!(
        r#"// The World Editor writes this script anew whenever it saves the map.

globals
endglobals

function main takes nothing returns nothing
    call SetCameraBounds({bounds})
    call SetDayNightModels({terrain_light}, {unit_light})
    call NewSoundEnvironment("Default")
    call SetAmbientDaySound("LordaeronSummerDay")
    call SetAmbientNightSound("LordaeronSummerNight")
    call SetMapMusic("Music", true, 0)
    call InitBlizzard()
endfunction

"#
    );
    [main.into_bytes(), config_function(info)].concat()
}

fn is_playable(x: u32, y: u32) -> bool {
    [x, y].iter().all(|cell| (BORDER..CELLS - BORDER).contains(cell))
}

/// The points of a square, row by row.
fn grid(side: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..side).flat_map(move |y| (0..side).map(move |x| (x, y)))
}

fn terrain() -> Vec<u8> {
    const GROUND_LEVEL: u16 = 0x2000;
    const OUTSIDE: u16 = 0x4000;
    const GRASS: u8 = 4;
    const NO_CLIFF_ON_LAYER_2: u8 = 0xF2;
    let corner = -((CELLS / 2) as f32) * CELL_SIZE;
    // The tileset, unchanged, with its ground and cliff textures.
    let mut file = Bytes::magic(b"W3E!").ints([11]).bytes(&[LORDAERON_SUMMER]).ints([0]);
    file = file.ints([6]).bytes(b"LdrtLdroLdrgLrokLgrsLgrd").ints([2]).bytes(b"CLdiCLgr");
    file = file.ints([CELLS as i32 + 1; 2]).reals([corner; 2]);
    for (x, y) in grid(CELLS + 1) {
        let water = if is_playable(x, y) { GROUND_LEVEL } else { GROUND_LEVEL | OUTSIDE };
        let variation = ((x * 7 + y * 11 + x * y) % 16) as u8;
        file = file.bytes(&GROUND_LEVEL.to_le_bytes()).bytes(&water.to_le_bytes());
        file = file.bytes(&[GRASS, variation, NO_CLIFF_ON_LAYER_2]);
    }
    file.0
}

fn pathing() -> Vec<u8> {
    const DRY_LAND: u8 = 0x40;
    const BLOCKED: u8 = 0xCE;
    let side = CELLS * POINTS_IN_CELL;
    let mut file = Bytes::magic(b"MP3W").ints([0, side as i32, side as i32]).0;
    let point = |(x, y)| if is_playable(x / POINTS_IN_CELL, y / POINTS_IN_CELL) { DRY_LAND } else { BLOCKED };
    file.extend(grid(side).map(point));
    file
}

/// The editor's list of placed units, with the player's start location in the middle.
fn start_location() -> Vec<u8> {
    let file = Bytes::magic(b"W3do").ints([8, 11, 1]).bytes(b"sloc").ints([0]);
    // Position, facing south, scale; visible and solid; the owner.
    let file = file.reals([0.0, 0.0, 0.0, 270f32.to_radians(), 1.0, 1.0, 1.0]).bytes(&[2]).ints([0]).bytes(&[0, 0]);
    // Life and mana, no item table, no drops, gold, target range, a hero's four numbers, no items or abilities.
    let file = file.ints([0, 0, -1, 0, 0]).reals([0.0]).ints([0, 0, 0, 0, 0, 0]);
    // Not a random unit, no own colour, no way gate, and the first one made.
    file.ints([0, 1, -1, -1, 0]).0
}

fn minimap_icons() -> Vec<u8> {
    const START_LOCATION: i32 = 2;
    const RED: [u8; 4] = [3, 3, 255, 255];
    let middle = MINIMAP_SIZE as i32 / 2;
    Bytes::default().ints([0, 1, START_LOCATION, middle, middle]).bytes(&RED).0
}

/// A BLP picture with a palette, no alpha and no smaller copies. Every pixel has the palette's first colour.
fn minimap() -> Vec<u8> {
    const PIXELS_AT: i32 = 156 + 256 * 4;
    const GREEN: [u8; 4] = [32, 104, 24, 0];
    let (side, pixels) = (MINIMAP_SIZE as i32, MINIMAP_SIZE.pow(2) as i32);
    let file = Bytes::magic(b"BLP1").ints([1, 0, side, side, 5, 0]);
    let mut file = file.ints([PIXELS_AT]).ints([0; 15]).ints([pixels]).ints([0; 15]).bytes(&GREEN).0;
    file.resize((PIXELS_AT + pixels) as usize, 0);
    file
}

#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn magic(magic: &[u8; 4]) -> Self {
        Self(magic.to_vec())
    }

    fn bytes(mut self, bytes: &[u8]) -> Self {
        self.0.extend_from_slice(bytes);
        self
    }

    fn ints<const N: usize>(self, numbers: [i32; N]) -> Self {
        self.bytes(numbers.map(i32::to_le_bytes).as_flattened())
    }

    fn reals<const N: usize>(self, numbers: [f32; N]) -> Self {
        self.bytes(numbers.map(f32::to_le_bytes).as_flattened())
    }
}
