//! The 512 bytes before the archive, from which older patches take a map's name for their list.

use std::io::Cursor;

use binrw::{BinRead, binrw};

use crate::format::{self, Text};

const SIZE: usize = 512;
/// What the magic, three numbers and a NUL leave.
const NAME_ROOM: usize = SIZE - 17;

#[binrw]
#[brw(magic = b"HM3W")]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub unknown: u32,
    pub name: Text,
    /// The same as in `war3map.w3i`.
    pub flags: u32,
    pub players: u32,
}

impl Header {
    /// Maps saved by newer editors have none.
    pub fn read(map: &[u8]) -> Option<Self> {
        Self::read_le(&mut Cursor::new(map.get(..SIZE)?)).ok()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let name = Text::new(&self.name[..character_boundary(&self.name, NAME_ROOM)]);
        let mut bytes = format::write(&Self { name, ..self.clone() }, ());
        bytes.resize(SIZE, 0);
        bytes
    }
}

/// The most bytes of `text`, up to `room`, that do not end inside a UTF-8 character.
pub(crate) fn character_boundary(text: &[u8], room: usize) -> usize {
    if text.len() <= room {
        return text.len();
    }
    (room.saturating_sub(3)..=room).rfind(|&at| text[at] & 0xC0 != 0x80).unwrap_or(room)
}
