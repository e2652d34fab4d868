//! The files that the headless game reads and no build changes: the ground, what stands on it, and gameplay constants.

use binrw::binread;

use crate::format::{self, Version};
use crate::objects::Id;
use crate::{Error, Map};

const GROUND: &str = "war3map.w3e";
const PATHING: &str = "war3map.wpm";
const DOODADS: &str = "war3map.doo";
const CONSTANTS: &str = "war3mapMisc.txt";

/// The mark, the version, the width and the height.
const PATHING_HEADER: usize = 16;

/// Each part is empty if the map lacks its file.
#[derive(Debug, Default)]
pub struct Landscape {
    pub ground: Option<Ground>,
    /// One byte of flags for each cell, four cells to the side of a tile.
    pub pathing: Vec<u8>,
    pub doodads: Vec<Doodad>,
    /// Those whose value is a number, or a list that starts with one.
    pub constants: Vec<(String, f32)>,
}

#[binread]
#[derive(Debug)]
pub struct Ground {
    #[br(temp)]
    version: Version,
    #[br(temp, pad_before = 5)]
    tile_count: u32,
    #[br(count = tile_count)]
    pub tiles: Vec<Id>,
    #[br(temp)]
    cliff_count: u32,
    #[br(pad_before = i64::from(cliff_count) * 4)]
    pub columns: u32,
    #[br(temp)]
    rows: u32,
    pub origin: [f32; 2],
    /// Row by row from the south.
    #[br(count = u64::from(columns) * u64::from(rows), args { inner: (version,) })]
    pub corners: Vec<GroundCorner>,
}

#[binread]
#[br(import(version: Version))]
#[derive(Debug)]
pub struct GroundCorner {
    #[br(temp)]
    bytes: [u8; 5],
    /// Version 12 has room for 64 tiles, which moves the flags up.
    #[br(temp, pad_before = i64::from(version.since(12)))]
    rest: [u8; 2],
    #[br(calc = rest[1] & 0x0f)]
    pub cliff_level: u8,
    #[br(calc = (f32::from(i16::from_le_bytes([bytes[0], bytes[1]])) - 8192.0) / 4.0 + (f32::from(cliff_level) - 2.0) * 128.0)]
    pub height: f32,
    /// An index into [`Ground::tiles`].
    #[br(calc = bytes[4] & if version.since(12) { 0x3f } else { 0x0f })]
    pub tile: u8,
    #[br(calc = bytes[4] & if version.since(12) { 0x80 } else { 0x20 } != 0)]
    pub is_blighted: bool,
    #[br(calc = rest[0] & 0x1f)]
    pub variation: u8,
}

#[binread]
struct Doodads {
    #[br(temp)]
    version: Version,
    #[br(temp, pad_before = 4)]
    count: u32,
    #[br(count = count, args { inner: (version,) })]
    list: Vec<Doodad>,
}

/// A decoration or a destructable.
#[binread]
#[br(import(version: Version))]
#[derive(Debug)]
pub struct Doodad {
    pub id: Id,
    #[br(pad_before = 4, pad_after = 20)]
    pub position: [f32; 2],
    /// Patch 1.32 put a skin's id before the flags, and kept the version. Flags are never printable.
    #[br(temp, restore_position)]
    next: u8,
    #[br(pad_before = if next < b' ' { 0 } else { 4 })]
    flags: u8,
    life_percent: u8,
    #[br(temp, if(version.since(8)), pad_before = if version.since(8) { 4 } else { 0 })]
    drop_count: u32,
    #[br(temp, count = drop_count, pad_after = 4)]
    _drops: Vec<Drops>,
}

#[binread]
struct Drops {
    #[br(temp)]
    count: u32,
    #[br(temp, count = count)]
    _items: Vec<[u32; 2]>,
}

impl Doodad {
    /// Its share of life, if it is a destructable that the game places. One that the script names, the script makes.
    pub fn health(&self) -> Option<f32> {
        (self.flags & 2 != 0 && self.life_percent <= 100).then(|| f32::from(self.life_percent) / 100.0)
    }
}

impl Map {
    pub fn landscape(&mut self) -> Result<Landscape, Error> {
        let after_mark = |bytes: &[u8]| bytes.get(4..).unwrap_or_default().to_vec();
        let ground = self.read(GROUND)?.map(|bytes| format::read(GROUND, &after_mark(&bytes), 11..=12, ()));
        let doodads = self.read(DOODADS)?.map(|bytes| format::read::<Doodads>(DOODADS, &after_mark(&bytes), 7..=8, ()));
        Ok(Landscape {
            ground: ground.transpose()?,
            pathing: self.read(PATHING)?.unwrap_or_default().get(PATHING_HEADER..).unwrap_or_default().to_vec(),
            doodads: doodads.transpose()?.map(|doodads| doodads.list).unwrap_or_default(),
            constants: constants(&String::from_utf8_lossy(&self.read(CONSTANTS)?.unwrap_or_default())),
        })
    }
}

fn constants(text: &str) -> Vec<(String, f32)> {
    let constant = |line: &str| {
        let (name, values) = line.split_once('=')?;
        Some((name.trim().to_owned(), values.split(',').next()?.trim().parse().ok()?))
    };
    text.lines().filter_map(constant).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(name: &str, parts: &[&[u8]]) -> Result<Landscape, Error> {
        Map::from_files([(name.into(), parts.concat())]).landscape()
    }

    fn words(numbers: &[u32]) -> Vec<u8> {
        numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
    }

    #[test]
    fn both_versions_of_the_ground_give_the_same_corner() {
        for (version, corner) in [(11, &[0x10, 0x20, 0, 0, 0x21, 7, 3][..]), (12, &[0x10, 0x20, 0, 0, 0x81, 0, 7, 3])] {
            let size = words(&[1, 1, (-64f32).to_bits(), 0]);
            let parts: [&[u8]; 8] =
                [b"W3E!", &words(&[version]), b"L", &words(&[0, 2]), b"LdrtLgrs", &words(&[1, 0]), &size, corner];
            let ground = read(GROUND, &parts).unwrap().ground.unwrap();
            let GroundCorner { cliff_level, height, tile, is_blighted, variation } = ground.corners[0];
            assert_eq!((cliff_level, height, is_blighted, variation), (3, 132.0, true, 7));
            assert_eq!((&ground.tiles[usize::from(tile)], ground.origin), (b"Lgrs", [-64.0, 0.0]));
            assert!(matches!(read(GROUND, &parts[..7]), Err(Error::Damaged { .. })));
        }
    }

    #[test]
    fn doodads_are_read_with_and_without_skins() {
        let doodad = |skin: &[u8], state: [u8; 2]| {
            let (place, drops) =
                (words(&[0, 1f32.to_bits(), 2f32.to_bits(), 0, 0, 0, 0, 0]), words(&[0, 1, 1, 0, 0, 0]));
            [b"LTlt", &place[..], skin, &state, &drops].concat()
        };
        let (tree, named, decoration) = (doodad(b"LTlt", [2, 50]), doodad(b"", [0, 100]), doodad(b"", [2, 255]));
        let doodads = read(DOODADS, &[b"W3do", &words(&[8, 11, 3]), &tree, &named, &decoration]).unwrap().doodads;
        let read: Vec<_> = doodads.iter().map(|doodad| (doodad.position, doodad.health())).collect();
        assert_eq!(read, [([1.0, 2.0], Some(0.5)), ([1.0, 2.0], None), ([1.0, 2.0], None)]);
    }

    #[test]
    fn constants_are_the_numbers() {
        let text = "[Misc]\r\nMaxHeroLevel=25\r\nNeedHeroXP=300,700\r\nName=text\r\n";
        assert_eq!(constants(text), [("MaxHeroLevel".to_owned(), 25.0), ("NeedHeroXP".to_owned(), 300.0)]);
    }
}
