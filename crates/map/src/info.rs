//! `war3map.w3i`: a map's name, options, players and forces, from Reign of Chaos (18) to patch 2.0 (33).

use std::ops::RangeInclusive;

use binrw::binrw;

pub use crate::format::Version;
use crate::format::{self, Text};
use crate::{Error, names};

pub const VERSIONS: RangeInclusive<u32> = 18..=33;

/// Bits of [`MapInfo::flags`].
pub mod flags {
    pub const HIDE_MINIMAP: u32 = 0x1;
    pub const MASKED_AREAS_VISIBLE: u32 = 0x10;
    pub const FIXED_PLAYER_SETTINGS: u32 = 0x20;
    pub const CUSTOM_FORCES: u32 = 0x40;
    pub const WAVES_ON_CLIFF_SHORES: u32 = 0x800;
    pub const WAVES_ON_ROLLING_SHORES: u32 = 0x1000;
    pub const NEEDS_EXPANSION: u32 = 0x4000;
    pub const ITEM_CLASSIFICATION: u32 = 0x8000;
}

/// A field that the file's version lacks has its default and is not written.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MapInfo {
    pub version: Version,
    pub saves: u32,
    pub editor_version: u32,
    #[brw(if(version.since(27)))]
    pub game_version: [u32; 4],
    pub name: Text,
    pub author: Text,
    pub description: Text,
    pub suggested_players: Text,
    /// Four corners: bottom left, top right, top left, bottom right.
    pub camera_bounds: [f32; 8],
    /// Cells outside the playable area: left, right, bottom, top.
    pub margins: [u32; 4],
    pub playable_size: [u32; 2],
    pub flags: u32,
    pub tileset: u8,
    /// One of the game's own screens, or -1.
    pub loading_background: i32,
    #[brw(args(version.to_owned()))]
    pub loading_screen: Screen,
    pub game_data_set: i32,
    #[brw(args(version.to_owned()))]
    pub prologue: Screen,
    #[brw(if(version.since(19)))]
    pub fog: Fog,
    #[brw(if(version.since(21)))]
    pub weather: [u8; 4],
    #[brw(if(version.since(22)))]
    pub sound_environment: Text,
    #[brw(if(version.since(23)))]
    pub light_environment: u8,
    #[br(if(version.since(25), [255; 4]))]
    #[bw(if(version.since(25)))]
    pub water_color: [u8; 4],
    #[brw(if(version.since(28)))]
    pub script_language: u32,
    #[brw(if(version.since(29)))]
    pub graphics_modes: u32,
    #[brw(if(version.since(30)))]
    pub game_data_version: u32,
    #[brw(if(version.since(32)))]
    pub default_and_max_zoom: [u32; 2],
    #[brw(if(version.since(33)))]
    pub min_zoom: u32,
    #[bw(calc = players.len() as u32)]
    player_count: u32,
    #[br(count = player_count, args { inner: (version,) })]
    #[bw(args(*version))]
    pub players: Vec<Player>,
    #[bw(calc = forces.len() as u32)]
    force_count: u32,
    #[br(count = force_count)]
    pub forces: Vec<Force>,
    /// Upgrades, the tech tree and the random tables, as they are stored.
    #[br(parse_with = format::rest)]
    pub rest: Vec<u8>,
}

#[binrw]
#[brw(import(version: Version))]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Screen {
    #[brw(if(version.since(20)))]
    pub model: Text,
    pub text: Text,
    pub title: Text,
    pub subtitle: Text,
}

#[binrw]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fog {
    pub style: u32,
    pub start: f32,
    pub end: f32,
    pub density: f32,
    pub color: [u8; 4],
}

/// Each set of priorities has one bit for each player's id.
#[binrw]
#[brw(import(version: Version))]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Player {
    pub id: u32,
    pub controller: u32,
    pub race: u32,
    pub flags: u32,
    pub name: Text,
    pub start: [f32; 2],
    /// Low, then high.
    pub ally_priorities: [u32; 2],
    #[brw(if(version.since(31)))]
    pub enemy_priorities: [u32; 2],
}

impl Player {
    pub const USER: u32 = 1;
    pub const COMPUTER: u32 = 2;
    pub const NEUTRAL: u32 = 3;
    pub const RESCUABLE: u32 = 4;

    pub const SELECTABLE: u32 = 0;
    pub const HUMAN: u32 = 1;
    pub const ORC: u32 = 2;
    pub const UNDEAD: u32 = 3;
    pub const NIGHT_ELF: u32 = 4;

    pub const FIXED_START: u32 = 0x1;

    /// This player's bit in a set of players.
    pub fn bit(&self) -> u32 {
        1u32.checked_shl(self.id).unwrap_or(0)
    }
}

#[binrw]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Force {
    pub flags: u32,
    /// One bit for each player's id. The editor gives the unused slots to the first force.
    pub players: u32,
    pub name: Text,
}

impl Force {
    pub const ALLIED: u32 = 0x1;
    pub const ALLIED_VICTORY: u32 = 0x2;
    pub const SHARED_VISION: u32 = 0x8;
    pub const SHARED_CONTROL: u32 = 0x10;
    pub const SHARED_ADVANCED_CONTROL: u32 = 0x20;
}

/// One bit for each slot in a set of players.
const MAX_PLAYERS: usize = u32::BITS as usize;

impl MapInfo {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let info: Self = format::read(names::INFO, bytes, VERSIONS, ())?;
        if info.players.len().max(info.forces.len()) > MAX_PLAYERS {
            let reason = format!("it lists more than {MAX_PLAYERS} players or forces");
            return Err(Error::Damaged { file: names::INFO.to_owned(), reason });
        }
        Ok(info)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        format::write(self, ())
    }

    pub fn is_lua(&self) -> bool {
        self.script_language == 1
    }

    pub fn set_lua(&mut self, lua: bool) {
        if lua {
            self.raise_version(28);
        }
        self.script_language = lua.into();
    }

    pub fn set_loading_model(&mut self, model: Text) {
        self.raise_version(25);
        self.loading_screen.model = model;
        self.loading_background = -1;
    }

    /// Only as far as a setting needs, since a patch cannot read a version that came after it.
    fn raise_version(&mut self, version: u32) {
        let old = self.version.0;
        if old >= version {
            return;
        }
        if old < 24 {
            // No random item tables. The field that now picks the data set was a prologue's number.
            self.rest.extend(0u32.to_le_bytes());
            self.game_data_set = 0;
        }
        if matches!(old, 26 | 27) {
            // These two kept the script language at the very end.
            self.rest.truncate(self.rest.len().saturating_sub(4));
        }
        if old < 27 && version >= 27 {
            // From 1.32 on, this number would promise skins in the doodad and unit files.
            self.game_version = [1, 31, 1, 12173];
        }
        self.version = Version(version);
    }
}
