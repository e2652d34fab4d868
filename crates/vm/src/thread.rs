//! A thread: its registers and the calls it has in progress.

use senf_ir::Ty;

use crate::bytecode::Chunk;
use crate::instruction::Register;
use crate::{Bytecode, Frame};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ThreadId(pub u32);

#[derive(Clone, Copy)]
pub(crate) struct Activation<'c> {
    pub chunk: &'c Chunk,
    /// The instruction after the one that is running.
    pub next: u32,
    /// Where the frame starts in the thread's registers.
    pub base: u32,
}

#[derive(Clone)]
pub(crate) struct Thread<'c> {
    pub is_alive: bool,
    pub has_returned: bool,
    pub running: Activation<'c>,
    pub callers: Vec<Activation<'c>>,
    /// Reaches at least to the end of every frame in progress.
    pub registers: Vec<u64>,
    /// A local array's register holds its index here.
    pub arrays: Vec<LocalArray>,
    pub usage: Usage,
    /// The profile's node for each call in progress.
    pub profile_path: Vec<usize>,
}

/// What a thread has used of the operation limit since it started or last slept.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub operations: u64,
    /// Where the thread was, innermost call first, when it passed four fifths of the limit.
    pub near_limit: Option<Vec<Frame>>,
}

#[derive(Clone)]
pub(crate) struct LocalArray {
    pub elements: Vec<u32>,
    pub counted: bool,
}

impl<'c> Thread<'c> {
    pub fn new(chunk: &'c Chunk) -> Self {
        Self {
            is_alive: false,
            has_returned: false,
            running: Activation { chunk, next: 0, base: 0 },
            callers: Vec::new(),
            registers: Vec::new(),
            arrays: Vec::new(),
            usage: Usage::default(),
            profile_path: Vec::new(),
        }
    }

    #[inline]
    pub fn get(&self, register: Register) -> u32 {
        self.registers[(self.running.base + register) as usize] as u32
    }

    #[inline]
    pub fn set(&mut self, register: Register, slot: impl Into<u64>) {
        self.registers[(self.running.base + register) as usize] = slot.into();
    }

    /// Innermost first.
    pub fn activations(&self) -> impl Iterator<Item = &Activation<'c>> {
        std::iter::once(&self.running).chain(self.callers.iter().rev())
    }

    /// Innermost first, without generated functions.
    pub fn frames(&self, code: &Bytecode<'_>) -> impl Iterator<Item = Frame> {
        self.activations().filter_map(|activation| {
            let function = &code.program.functions[activation.chunk.function];
            let place = activation.chunk.place((activation.next as usize).saturating_sub(1)).or(function.place)?;
            Some(Frame { function: function.display_name, place: Some(place) })
        })
    }

    /// What the handle variables of the calls in progress hold.
    pub fn handles(&self, code: &Bytecode<'_>) -> impl Iterator<Item = u32> {
        let scalars = self.activations().flat_map(|call| {
            let locals = code.program.functions[call.chunk.function].locals.values();
            let slots = locals.zip(&self.registers[call.base as usize..]);
            slots
                .filter(|(local, _)| matches!(local.ty, Ty::Handle(_)) && !local.is_array)
                .map(|(_, &slot)| slot as u32)
        });
        scalars.chain(self.arrays.iter().filter(|array| array.counted).flat_map(|array| array.elements.iter().copied()))
    }

    /// Everything in the thread that may be a string.
    pub fn words(&self) -> impl Iterator<Item = u32> {
        let used = &self.registers[..self.running.base as usize + self.running.chunk.registers()];
        let elements = self.arrays.iter().flat_map(|array| array.elements.iter().copied());
        used.iter().map(|&slot| slot as u32).chain(elements)
    }
}
