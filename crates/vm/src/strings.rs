//! The strings that a machine has made. A register holds a string's number: 0 is null, then come the program's
//! constants, then these. Numbers that no variable holds are reclaimed by marking and sweeping.
//!
//! Most results of `+` only feed the next `+`. So they start out in one buffer, where the newest grows in place, and
//! get an allocation of their own only if they reach the host or outlive a collection.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Bytecode;

/// What a string takes beyond its bytes.
const OVERHEAD: usize = 40;
/// Small enough that short-lived strings are reclaimed while their memory is still in the processor's cache.
const MIN_GROWTH: usize = 128 << 10;

#[derive(Clone)]
pub(crate) struct Strings<'c> {
    code: &'c Bytecode<'c>,
    /// The number of `made[0]`.
    first: usize,
    made: Vec<Slot>,
    joined: Vec<u8>,
    free: Vec<u32>,
    interned: FxHashMap<Arc<[u8]>, u32>,
    /// As if every string had its own allocation.
    pub bytes: usize,
    collect_at: usize,
}

#[derive(Clone)]
enum Slot {
    Free,
    Shared(Arc<[u8]>),
    Joined(Range<usize>),
}

impl<'c> Strings<'c> {
    pub fn new(code: &'c Bytecode<'c>) -> Self {
        Self {
            code,
            first: 1 + code.constant_count(),
            made: Vec::new(),
            joined: Vec::new(),
            free: Vec::new(),
            interned: FxHashMap::default(),
            bytes: 0,
            collect_at: MIN_GROWTH,
        }
    }

    #[inline]
    fn slot(&self, number: u32) -> Option<&Slot> {
        self.made.get((number as usize).wrapping_sub(self.first))
    }

    #[inline]
    fn constant(&self, number: u32) -> Option<&'c Arc<[u8]>> {
        (1..self.first).contains(&(number as usize)).then(|| self.code.constant(number as usize - 1))
    }

    /// A cast can make any number a string; one that names none reads as null.
    #[inline]
    pub fn get(&self, number: u32) -> Option<&[u8]> {
        match self.slot(number) {
            Some(Slot::Shared(text)) => Some(text),
            Some(Slot::Joined(range)) => Some(&self.joined[range.clone()]),
            Some(Slot::Free) | None => self.constant(number).map(|text| &**text),
        }
    }

    /// The string as the host takes it.
    #[inline]
    pub fn share(&mut self, number: u32) -> Option<Arc<[u8]>> {
        let Some(slot) = self.made.get_mut((number as usize).wrapping_sub(self.first)) else {
            return self.constant(number).cloned();
        };
        slot.move_out_of(&self.joined);
        if let Slot::Shared(text) = slot { Some(text.clone()) } else { None }
    }

    #[inline]
    pub fn add(&mut self, text: Arc<[u8]>) -> u32 {
        self.insert(text.len(), Slot::Shared(text))
    }

    #[inline(always)]
    fn insert(&mut self, length: usize, slot: Slot) -> u32 {
        self.bytes += length + OVERHEAD;
        let index = self.free.pop().map_or(self.made.len(), |index| index as usize);
        if index == self.made.len() {
            self.made.push(Slot::Free);
        }
        self.made[index] = slot;
        (self.first + index) as u32
    }

    /// The result and its length. Null is the neutral element, so two nulls give null.
    pub fn concat(&mut self, left: u32, right: u32) -> (u32, usize) {
        match (self.get(left), self.get(right)) {
            (None, _) | (Some([]), Some(_)) => return (right, 0),
            (Some(_), None | Some([])) => return (left, 0),
            (Some(_), Some(_)) => {}
        }
        let start = match self.slot(left) {
            Some(Slot::Joined(range)) if range.end == self.joined.len() => range.start,
            _ => self.append(left),
        };
        self.append(right);
        let range = start..self.joined.len();
        (self.insert(range.len(), Slot::Joined(range.clone())), range.len())
    }

    /// Returns where the copy starts.
    #[inline(always)]
    fn append(&mut self, number: u32) -> usize {
        let start = self.joined.len();
        match self.made.get((number as usize).wrapping_sub(self.first)) {
            Some(Slot::Shared(text)) => self.joined.extend_from_slice(text),
            Some(Slot::Joined(range)) => self.joined.extend_from_within(range.clone()),
            Some(Slot::Free) | None => {
                let text = self.constant(number).map_or(&[][..], |text| text);
                self.joined.extend_from_slice(text);
            }
        }
        start
    }

    pub fn intern(&mut self, number: u32) -> u32 {
        let Some(text) = self.share(number) else { return 0 };
        *self.interned.entry(text).or_insert(number)
    }

    #[inline]
    pub fn wants_collection(&self) -> bool {
        self.bytes > self.collect_at
    }

    /// Registers have no tags, so `roots` may hold numbers that only look like strings; those just live longer.
    pub fn collect(&mut self, roots: impl Iterator<Item = u32>) {
        let mut live = vec![false; self.made.len()];
        let mut visited = self.made.len();
        roots.chain(self.interned.values().copied()).for_each(|number| {
            visited += 1;
            if let Some(mark) = live.get_mut((number as usize).wrapping_sub(self.first)) {
                *mark = true;
            }
        });
        for (index, slot) in self.made.iter_mut().enumerate() {
            let length = match slot {
                Slot::Free => continue,
                Slot::Shared(text) => text.len(),
                Slot::Joined(range) => range.len(),
            };
            if live[index] {
                slot.move_out_of(&self.joined);
            } else {
                *slot = Slot::Free;
                self.bytes -= length + OVERHEAD;
                self.free.push(index as u32);
            }
        }
        self.joined.clear();
        self.joined.shrink_to(MIN_GROWTH);
        // Waiting in proportion to this collection's work keeps the total linear.
        self.collect_at = self.bytes + MIN_GROWTH.max(self.bytes / 2).max(visited * 8);
    }
}

impl Slot {
    #[inline]
    fn move_out_of(&mut self, joined: &[u8]) {
        if let Self::Joined(range) = self {
            *self = Self::Shared(joined[range.clone()].into());
        }
    }
}

#[cfg(test)]
mod tests {
    use senf_ir::Program;

    use super::*;

    /// Joins, shares and collects at random, beside a model in which each string is its own bytes.
    #[test]
    fn strings_keep_their_bytes() {
        let mut program = Program::default();
        let mut model: Vec<(u32, Vec<u8>)> = ["", "a", "bc", "def"]
            .map(|text| (program.strings.intern(text.as_bytes()).as_u32() + 1, text.into()))
            .into();
        let code = Bytecode::new(&program, crate::Options::default());
        let mut strings = Strings::new(&code);
        model.extend_from_within(..);
        let mut seed = 1u32;
        let mut pick = |choices: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            ((seed >> 16) % choices) as usize
        };
        for _ in 0..5000 {
            let (target, (left, start), (right, end)) = (4 + pick(4), model[pick(8)].clone(), model[pick(8)].clone());
            match pick(10) {
                0 => strings.collect(model.iter().map(|&(number, _)| number)),
                1 => assert_eq!(strings.share(left).as_deref(), Some(&*start)),
                _ if start.len() > 100 => model[target] = (strings.add(start[..3].into()), start[..3].into()),
                _ => model[target] = (strings.concat(left, right).0, [start, end].concat()),
            }
            assert!(model.iter().all(|(number, text)| strings.get(*number) == Some(text)));
        }
        strings.collect(std::iter::empty());
        assert_eq!(strings.bytes, 0);
    }
}
