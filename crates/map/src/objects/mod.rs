//! Object data: what a map changes in the game's units, items and the rest, and the ones that it adds.

mod export;
mod merge;

use std::io::{Read, Seek};

use binrw::{BinRead, BinResult, BinWrite, Endian, binrw};

use crate::Error;
use crate::format::{self, Text, Version};
pub use merge::Definition;

/// Four characters, in the order in which a script writes them.
pub type Id = [u8; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Units,
    Items,
    Destructables,
    Doodads,
    Abilities,
    Buffs,
    Upgrades,
}

impl Kind {
    pub const ALL: [Self; 7] =
        [Self::Units, Self::Items, Self::Destructables, Self::Doodads, Self::Abilities, Self::Buffs, Self::Upgrades];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Units => "w3u",
            Self::Items => "w3t",
            Self::Destructables => "w3b",
            Self::Doodads => "w3d",
            Self::Abilities => "w3a",
            Self::Buffs => "w3h",
            Self::Upgrades => "w3q",
        }
    }

    pub fn file_name(self) -> String {
        format!("war3map.{}", self.extension())
    }

    /// From patch 1.33 on, the editor keeps texts and art in a second file.
    pub fn skin_file_name(self) -> String {
        format!("war3mapSkin.{}", self.extension())
    }

    /// Whether each field has a level and a data pointer.
    pub fn has_levels(self) -> bool {
        matches!(self, Self::Doodads | Self::Abilities | Self::Upgrades)
    }
}

/// One file of object data.
#[binrw]
#[brw(import(kind: Kind))]
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    #[br(calc = kind)]
    #[bw(ignore)]
    pub kind: Kind,
    pub version: Version,
    #[bw(calc = stock.len() as u32)]
    stock_count: u32,
    /// Changes to the game's own objects.
    #[br(count = stock_count, args { inner: (kind, version) })]
    #[bw(args(*kind, *version))]
    pub stock: Vec<Object>,
    #[bw(calc = custom.len() as u32)]
    custom_count: u32,
    #[br(count = custom_count, args { inner: (kind, version) })]
    #[bw(args(*kind, *version))]
    pub custom: Vec<Object>,
    #[br(parse_with = format::rest)]
    pub rest: Vec<u8>,
}

#[binrw]
#[brw(import(kind: Kind, version: Version))]
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub base: Id,
    /// Zeros for a stock object.
    pub own: Id,
    #[br(if(version.since(3), 1))]
    #[bw(if(version.since(3)), calc = sets.len() as u32)]
    set_count: u32,
    /// Before version 3 there is exactly one, and the editor still writes no more.
    #[br(count = set_count, args { inner: (kind, version) })]
    #[bw(args(kind, version))]
    pub sets: Vec<FieldSet>,
}

#[binrw]
#[brw(import(kind: Kind, version: Version))]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FieldSet {
    #[brw(if(version.since(3)))]
    pub flags: u32,
    #[bw(calc = fields.len() as u32)]
    count: u32,
    #[br(count = count, args { inner: (kind,) })]
    #[bw(args(kind))]
    pub fields: Vec<Field>,
}

#[binrw]
#[brw(import(kind: Kind))]
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: Id,
    #[bw(calc = value.tag())]
    tag: u32,
    #[brw(if(kind.has_levels()))]
    pub level: i32,
    #[brw(if(kind.has_levels()))]
    pub pointer: i32,
    #[br(args(tag))]
    pub value: Value,
    /// Zeros or an id, which the game ignores.
    pub end: Id,
}

#[derive(BinWrite, Clone, Debug, PartialEq)]
pub enum Value {
    Int(i32),
    Real(f32),
    /// A real that the editor does not let go below zero.
    Unreal(f32),
    Text(Text),
}

impl Value {
    fn tag(&self) -> u32 {
        match self {
            Self::Int(_) => 0,
            Self::Real(_) => 1,
            Self::Unreal(_) => 2,
            Self::Text(_) => 3,
        }
    }
}

impl BinRead for Value {
    type Args<'a> = (u32,);

    fn read_options<R: Read + Seek>(reader: &mut R, endian: Endian, (tag,): (u32,)) -> BinResult<Self> {
        match tag {
            0 => i32::read_options(reader, endian, ()).map(Self::Int),
            1 => f32::read_options(reader, endian, ()).map(Self::Real),
            2 => f32::read_options(reader, endian, ()).map(Self::Unreal),
            3 => Text::read_options(reader, endian, ()).map(Self::Text),
            _ => Err(binrw::Error::AssertFail {
                pos: reader.stream_position()?,
                message: format!("a value has the unknown type {tag}"),
            }),
        }
    }
}

impl Table {
    pub fn new(kind: Kind) -> Self {
        Self { kind, version: Version(2), stock: Vec::new(), custom: Vec::new(), rest: Vec::new() }
    }

    /// `file` names it in an error.
    pub fn parse(kind: Kind, file: &str, bytes: &[u8]) -> Result<Self, Error> {
        format::read(file, bytes, 1..=3, (kind,))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        format::write(self, (self.kind,))
    }

    pub fn objects(&self) -> impl Iterator<Item = &Object> {
        self.stock.iter().chain(&self.custom)
    }

    pub fn is_empty(&self) -> bool {
        self.stock.is_empty() && self.custom.is_empty()
    }
}

impl Object {
    /// The id by which a script names it.
    pub fn id(&self) -> Id {
        if self.own == Id::default() { self.base } else { self.own }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.sets.iter().flat_map(|set| &set.fields)
    }
}
