//! Collects a function's instructions: hands out registers and labels, and carries costs to where they are paid.

use senf_ir::FunctionId;
use senf_source::Place;

use crate::bytecode::Chunk;
use crate::instruction::{Cost, Instruction, Offset, Register};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label(usize);

pub(super) struct Assembler {
    instructions: Vec<Instruction>,
    places: Vec<(u32, Option<Place>)>,
    /// Where each label stands.
    labels: Vec<usize>,
    /// Each jump's position and target, in order of position.
    jumps: Vec<(usize, Label)>,
    /// No label or statement starts after this position, so the instructions from here on may be fused.
    straight_from: usize,
    unpaid: u32,
    /// The first free register. Temporaries are freed by putting an earlier value back.
    pub top: Register,
    registers: Register,
}

impl Assembler {
    pub fn new(locals: Register) -> Self {
        Self {
            instructions: Vec::new(),
            places: Vec::new(),
            labels: Vec::new(),
            jumps: Vec::new(),
            straight_from: 0,
            unpaid: 0,
            top: locals,
            // Register 0 takes the result, so it always exists.
            registers: locals.max(1),
        }
    }

    pub fn emit(&mut self, instruction: Instruction) {
        if let Some(last) = self.instructions[self.straight_from..].last_mut()
            && let Some(fused) = last.fused_with(instruction)
        {
            *last = fused;
        } else {
            self.instructions.push(instruction);
        }
    }

    pub fn temporary(&mut self) -> Register {
        self.top += 1;
        self.registers = self.registers.max(self.top);
        self.top - 1
    }

    pub fn constant(&mut self, bits: u32) -> Register {
        let to = self.temporary();
        self.emit(Instruction::Constant { to, bits });
        to
    }

    pub fn set_place(&mut self, place: Option<Place>) {
        self.straight_from = self.instructions.len();
        self.places.push((self.instructions.len() as u32, place));
    }

    pub fn charge(&mut self, operations: u32) {
        self.unpaid += operations;
    }

    /// What the next instruction must pay.
    pub fn take_cost(&mut self) -> Cost {
        while self.unpaid > Cost::MAX.into() {
            self.unpaid -= u32::from(Cost::MAX);
            self.emit(Instruction::Pay { cost: Cost::MAX });
        }
        std::mem::take(&mut self.unpaid) as Cost
    }

    pub fn pay(&mut self) {
        let cost = self.take_cost();
        if cost > 0 {
            self.emit(Instruction::Pay { cost });
        }
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    /// Paths meet at a label, so the one that falls into it settles its own cost first.
    pub fn place_label(&mut self, label: Label) {
        self.pay();
        self.straight_from = self.instructions.len();
        self.labels[label.0] = self.instructions.len();
    }

    /// Emits a jump whose offset and cost are filled in here.
    pub fn branch(&mut self, mut jump: Instruction, target: Label) {
        let due = self.take_cost();
        if let Some((_, cost)) = jump.jump_mut() {
            *cost = due;
        }
        self.jumps.push((self.instructions.len(), target));
        self.emit(jump);
    }

    pub fn jump(&mut self, target: Label) {
        self.branch(Instruction::Jump { by: 0, cost: 0 }, target);
    }

    /// Ends a loop. If it starts with its exit test, a copy of that test takes the place of the jump back.
    pub fn close_loop(&mut self, start: Label, exit: Label) {
        let first = self.labels[start.0];
        let found = self.jumps.binary_search_by_key(&first, |&(position, _)| position);
        let leaves = found.is_ok_and(|index| self.jumps[index].1 == exit);
        match self.instructions.get(first).and_then(|test| test.inverted()).filter(|_| leaves) {
            Some(mut test) => {
                self.charge(test.jump_mut().map_or(0, |(_, cost)| (*cost).into()));
                self.labels.push(first + 1);
                self.branch(test, Label(self.labels.len() - 1));
            }
            None => self.jump(start),
        }
        self.place_label(exit);
    }

    pub fn finish(mut self, function: FunctionId, mut prologue: Vec<Instruction>) -> Chunk {
        for (position, target) in self.jumps {
            if let Some((by, _)) = self.instructions[position].jump_mut() {
                *by = self.labels[target.0] as Offset - position as Offset - 1;
            }
        }
        let shift = prologue.len() as u32;
        prologue.append(&mut self.instructions);
        let places = self.places.into_iter().map(|(first, place)| (first + shift, place)).collect();
        Chunk::new(function, prologue.into(), self.registers, places)
    }
}
