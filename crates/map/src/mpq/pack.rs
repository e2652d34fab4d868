//! Compression. A file is stored as sectors that are compressed one by one, so they are done in parallel.

use std::cell::RefCell;

use flate2::{Compress, Compression, FlushCompress, Status};
use rayon::prelude::*;
use wc3::mpq::FileFlags;

use crate::Error;

/// On sectors this small, higher levels take much longer and save little more.
const LEVEL: u32 = 3;
const ZLIB_MARK: u8 = 0x02;
/// Enough work to be worth handing to another thread.
const BATCH_SIZE: usize = 64 << 10;

thread_local! {
    /// Its tables are far larger than a sector.
    static COMPRESSOR: RefCell<Compress> = RefCell::new(Compress::new(Compression::new(LEVEL), true));
}

/// Compresses files for one archive. It needs only the sector size, so it can work while the script compiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packer {
    pub(super) sector_shift: u16,
}

/// A file in the form that the archive stores.
#[derive(Clone, Debug)]
pub struct Packed {
    pub(super) stored: Vec<u8>,
    pub(super) size: u32,
    pub(super) flags: u32,
}

impl Packer {
    pub fn pack(self, file: &[u8]) -> Result<Packed, Error> {
        let size = u32::try_from(file.len()).map_err(|_| Error::TooLarge("a file of 4 GiB"))?;
        let sector_size = 512 << self.sector_shift;
        let batches: Vec<_> =
            file.par_chunks(BATCH_SIZE.max(sector_size)).map(|batch| Batch::new(batch, sector_size)).collect();

        let table_size = (file.len().div_ceil(sector_size) + 1) * size_of::<u32>();
        let stored_size = table_size + batches.iter().map(|batch| batch.bytes.len()).sum::<usize>();
        if stored_size >= file.len() {
            return Ok(Packed { stored: file.to_vec(), size, flags: FileFlags::EXISTS });
        }
        let mut stored = Vec::with_capacity(stored_size);
        let mut offset = table_size;
        for length in [0].iter().chain(batches.iter().flat_map(|batch| &batch.lengths)) {
            offset += length;
            stored.extend((offset as u32).to_le_bytes());
        }
        for batch in &batches {
            stored.extend_from_slice(&batch.bytes);
        }
        Ok(Packed { stored, size, flags: FileFlags::EXISTS | FileFlags::COMPRESS })
    }
}

/// Sectors of 4 KiB, as the World Editor writes them.
impl Default for Packer {
    fn default() -> Self {
        Self { sector_shift: 3 }
    }
}

struct Batch {
    bytes: Vec<u8>,
    lengths: Vec<usize>,
}

impl Batch {
    fn new(sectors: &[u8], sector_size: usize) -> Self {
        let mut batch = Self { bytes: Vec::with_capacity(sectors.len()), lengths: Vec::new() };
        // Room for data that grows, so that the compressor always finishes its stream.
        let mut output = vec![0; sectors.len().min(sector_size) * 9 / 8 + 64];
        COMPRESSOR.with_borrow_mut(|compressor| {
            for sector in sectors.chunks(sector_size) {
                compressor.reset();
                let status = compressor.compress(sector, &mut output, FlushCompress::Finish);
                let compressed = &output[..compressor.total_out() as usize];
                let start = batch.bytes.len();
                // A reader takes a sector for compressed only if it is shorter.
                if matches!(status, Ok(Status::StreamEnd)) && compressed.len() + 1 < sector.len() {
                    batch.bytes.push(ZLIB_MARK);
                    batch.bytes.extend_from_slice(compressed);
                } else {
                    batch.bytes.extend_from_slice(sector);
                }
                batch.lengths.push(batch.bytes.len() - start);
            }
        });
        batch
    }
}
