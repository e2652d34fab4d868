//! Writes an archive: the blocks of the old one that stay, as they are stored, and then the new files.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use wc3::mpq::{BlockEntry, FileFlags};

use super::cipher::push_table;
use super::hash_table::{self, Entry, NameCheck, Slot};
use super::read::Contents;
use super::{Archive, HEADER_SIZE, MAGIC, Packed, Packer};
use crate::{Error, names};

/// Appends the archive to `output`. `known` are names that `old` may hold. A change without a file removes one.
pub fn write(
    output: &mut Vec<u8>,
    old: Option<Archive>,
    known: &[Vec<u8>],
    changes: &[(&[u8], Option<&Packed>)],
) -> Result<(), Error> {
    let packer = old.as_ref().map_or_else(Packer::default, Archive::packer);
    let old = old.map(Archive::into_contents).transpose()?.unwrap_or_default();
    let bookkeeping = names::BOOKKEEPING.map(|name| NameCheck::of(name.as_bytes()));
    let dropped: FxHashSet<_> = changes.iter().map(|(name, _)| NameCheck::of(name)).chain(bookkeeping).collect();
    let mut slots = surviving_slots(&old, &dropped);

    let mut body = Body { start: output.len(), output, blocks: Vec::new() };
    let new_size: usize = changes.iter().filter_map(|(_, file)| Some(file.as_ref()?.stored.len() + 128)).sum();
    body.output.reserve(old.bytes.len() + new_size + (16 << 10));
    body.extend_to(HEADER_SIZE);
    body.carry_over(&old, &mut slots);

    // The first spelling of a name wins.
    let known: FxHashMap<_, _> = known.iter().rev().map(|name| (NameCheck::of(name), name.as_slice())).collect();
    let (mut named, mut listed) = (Vec::new(), Vec::new());
    for slot in &mut slots {
        let Slot::Used(entry) = *slot else { continue };
        let Some(&name) = known.get(&entry.check) else { continue };
        listed.push(name);
        // A protected map may hold decoys of a name, which only the order of the slots tells apart.
        if !old.irregular {
            named.push((name, entry));
            *slot = Slot::Vacated;
        }
    }
    for &(name, file) in changes {
        if let Some(file) = file.filter(|_| !bookkeeping.contains(&NameCheck::of(name))) {
            named.push((name, body.add(name, file)));
            listed.push(name);
        }
    }
    listed.sort_unstable();
    listed.dedup();
    let listfile = packer.pack(&listed.iter().flat_map(|&name| [name, b"\r\n"]).collect::<Vec<_>>().concat())?;
    named.push((names::LISTFILE.as_bytes(), body.add(names::LISTFILE.as_bytes(), &listfile)));
    body.finish(&hash_table::build(&slots, &named)?, packer)
}

fn surviving_slots(old: &Contents, dropped: &FxHashSet<NameCheck>) -> Vec<Slot> {
    let slots = old.hashes.iter().map(|entry| {
        let check = NameCheck(entry.name_hash_a, entry.name_hash_b);
        match entry.block_index {
            u32::MAX => Slot::Empty,
            block if block as usize >= old.blocks.len() || dropped.contains(&check) => Slot::Vacated,
            block => {
                Slot::Used(Entry { check, variant: u32::from(entry.locale) | u32::from(entry.platform) << 16, block })
            }
        }
    });
    slots.collect()
}

struct Body<'a> {
    output: &'a mut Vec<u8>,
    /// Where the archive's header is in `output`.
    start: usize,
    blocks: Vec<BlockEntry>,
}

impl Body<'_> {
    /// Copies the blocks that `slots` use, and numbers them anew.
    fn carry_over(&mut self, old: &Contents, slots: &mut [Slot]) {
        let mut numbers = BTreeMap::new();
        for slot in slots {
            if let Slot::Used(entry) = slot {
                entry.block = *numbers.entry(entry.block).or_insert_with(|| {
                    self.blocks.push(old.blocks[entry.block as usize]);
                    self.blocks.len() as u32 - 1
                });
            }
        }
        let mut by_offset: Vec<_> = (0..self.blocks.len()).collect();
        by_offset.sort_by_key(|&number| (self.blocks[number].offset, self.blocks[number].stored_size));
        let extents: Vec<_> = by_offset.iter().map(|&number| extent(&self.blocks[number])).collect();
        let in_file = extents.iter().all(|extent| extent.end <= old.bytes.len());
        if old.irregular || !in_file || extents.windows(2).any(|pair| pair[0].end > pair[1].start) {
            // The stated extents cannot be trusted, so everything stays where it is.
            self.output.extend_from_slice(old.bytes.get(HEADER_SIZE as usize..).unwrap_or_default());
            return;
        }
        // Blocks only move towards the start, so one whose key depends on its offset can always stay.
        for (number, extent) in by_offset.into_iter().zip(extents) {
            if self.blocks[number].flags.contains(FileFlags::FIX_KEY) {
                self.extend_to(extent.start as u64);
            }
            self.blocks[number].offset = self.size();
            self.output.extend_from_slice(&old.bytes[extent]);
        }
    }

    fn add(&mut self, name: &[u8], file: &Packed) -> Entry {
        let (offset, stored_size) = (self.size(), file.stored.len() as u32);
        self.blocks.push(BlockEntry { offset, stored_size, file_size: file.size, flags: FileFlags(file.flags) });
        self.output.extend_from_slice(&file.stored);
        Entry { check: NameCheck::of(name), variant: 0, block: self.blocks.len() as u32 - 1 }
    }

    fn finish(self, slots: &[Slot], packer: Packer) -> Result<(), Error> {
        let hashes_at = self.size();
        push_table(self.output, "(hash table)", slots.iter().map(|slot| slot.row()));
        let blocks_at = self.size();
        let row = |block: &BlockEntry| [block.offset as u32, block.stored_size, block.file_size, block.flags.0];
        push_table(self.output, "(block table)", self.blocks.iter().map(row));
        u32::try_from(self.output.len()).map_err(|_| Error::TooLarge("4 GiB"))?;

        // The format's version, 0, shares a word with the sector size.
        let version_and_shift = u64::from(packer.sector_shift) << 16;
        let counts = [slots.len(), self.blocks.len()].map(|count| count as u64);
        let words = [HEADER_SIZE, self.size(), version_and_shift, hashes_at, blocks_at, counts[0], counts[1]];
        let header = MAGIC.iter().copied().chain(words.into_iter().flat_map(|word| (word as u32).to_le_bytes()));
        self.output[self.start..].iter_mut().zip(header).for_each(|(place, byte)| *place = byte);
        Ok(())
    }

    fn size(&self) -> u64 {
        (self.output.len() - self.start) as u64
    }

    fn extend_to(&mut self, size: u64) {
        self.output.resize(self.start + size.max(self.size()) as usize, 0);
    }
}

fn extent(block: &BlockEntry) -> Range<usize> {
    block.offset as usize..(block.offset as usize).saturating_add(block.stored_size as usize)
}
