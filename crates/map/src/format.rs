//! What the binary formats share: little-endian numbers, strings that end in NUL, and a version that comes first.

use std::fmt;
use std::io::{Cursor, Read, Seek, Write};
use std::ops::{Deref, RangeInclusive};
use std::sync::Arc;

use binrw::{BinRead, BinResult, BinWrite, Endian, NullString};

use crate::Error;

/// A string in a map. It is bytes, since old maps use code pages, and it never holds a NUL.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Text(Arc<[u8]>);

impl Text {
    /// Cuts at a NUL, as the game would; written out, one would shift every later field.
    pub fn new(bytes: impl AsRef<[u8]>) -> Self {
        Self(bytes.as_ref().split(|&byte| byte == 0).next().unwrap_or_default().into())
    }
}

impl From<Arc<[u8]>> for Text {
    fn from(bytes: Arc<[u8]>) -> Self {
        if bytes.contains(&0) { Self::new(bytes) } else { Self(bytes) }
    }
}

impl From<Text> for Arc<[u8]> {
    fn from(text: Text) -> Self {
        text.0
    }
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.escape_ascii())
    }
}

impl BinRead for Text {
    type Args<'a> = ();

    fn read_options<R: Read + Seek>(reader: &mut R, endian: Endian, (): ()) -> BinResult<Self> {
        Ok(Self(NullString::read_options(reader, endian, ())?.0.into()))
    }
}

impl BinWrite for Text {
    type Args<'a> = ();

    fn write_options<W: Write + Seek>(&self, writer: &mut W, _: Endian, (): ()) -> BinResult<()> {
        writer.write_all(self)?;
        Ok(writer.write_all(&[0])?)
    }
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u32);

impl Version {
    pub fn since(self, first: u32) -> bool {
        self.0 >= first
    }
}

/// Reads a file that starts with its version. Lists grow as they are read, so a false count takes no memory.
pub fn read<'a, T: BinRead>(
    file: &str,
    bytes: &[u8],
    versions: RangeInclusive<u32>,
    args: T::Args<'a>,
) -> Result<T, Error> {
    let version = bytes.first_chunk().map(|&word| u32::from_le_bytes(word));
    if let Some(version) = version.filter(|version| !versions.contains(version)) {
        return Err(Error::UnknownVersion { file: file.to_owned(), version });
    }
    T::read_le_args(&mut Cursor::new(bytes), args).map_err(|error| {
        let reason = match error.root_cause() {
            binrw::Error::AssertFail { pos, message } => format!("{message} at byte {pos}"),
            _ => "it ends too early".to_owned(),
        };
        Error::Damaged { file: file.to_owned(), reason }
    })
}

pub fn write<T: BinWrite>(value: &T, args: T::Args<'_>) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    value.write_le_args(&mut bytes, args).expect("writing to memory cannot fail");
    bytes.into_inner()
}

/// Whatever follows the fields that senf knows.
#[binrw::parser(reader)]
pub fn rest() -> BinResult<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}
