//! The interpreter's loop.
//!
//! It fetches instructions and reaches registers without bounds checks. [`Chunk::new`] has made sure
//! that an instruction names only registers of its frame, and leads only to another instruction of its chunk. Here,
//! each window is checked to hold the whole frame before the chunk runs in it.
#![allow(unsafe_code)]

use cranelift_entity::EntityRef;
use senf_ir::{FunctionId, GlobalId, LocalId, arith};

use crate::Fault;
use crate::bytecode::Chunk;
use crate::instruction::{Cost, Instruction, Rare, Register, UNSET};
use crate::memory::Memory;
use crate::thread::{Activation, Thread};

/// Why the loop ended.
#[derive(Clone, Copy)]
pub(crate) enum Exit {
    Native {
        function: FunctionId,
        base: Register,
    },
    /// The thread's first function returned; its result is in register 0.
    Finished,
    Rare(Rare),
    /// An access outside the array's bounds, which has been skipped.
    OutOfRange {
        array: GlobalId,
        index: u32,
    },
    /// A write beyond the elements that exist so far, which is still to be done.
    Extend {
        array: GlobalId,
        index: u32,
        bits: u32,
    },
    /// A call has been made whose frame does not fit the thread's registers, or is too deep.
    NeedsRoom,
    /// Strings have piled up.
    Collect,
    /// The instruction has neither paid this cost nor acted.
    OutOfFuel(Cost),
    DivisionByZero,
    UnsetGlobal(GlobalId),
    UnsetLocal(LocalId),
}

/// The running function's registers. Only the operands of its instructions may be given to it, and register 0.
struct Window<'a>(&'a mut [u64]);

impl<'a> Window<'a> {
    /// `None` if the frame does not fit.
    #[inline(always)]
    fn new(registers: &'a mut [u64], call: &Activation<'_>) -> Option<Self> {
        let base = call.base as usize;
        registers.get_mut(base..base + call.chunk.registers()).map(Self)
    }

    #[inline(always)]
    fn slot(&self, register: Register) -> u64 {
        // SAFETY: the window holds the whole frame, and the chunk's operands lie within that.
        unsafe { *self.0.get_unchecked(register as usize) }
    }

    #[inline(always)]
    fn set_slot(&mut self, register: Register, slot: u64) {
        // SAFETY: as for `slot`.
        unsafe { *self.0.get_unchecked_mut(register as usize) = slot }
    }

    #[inline(always)]
    fn set(&mut self, register: Register, bits: u32) {
        self.set_slot(register, bits.into());
    }

    #[inline(always)]
    fn bits(&self, register: Register) -> u32 {
        self.slot(register) as u32
    }

    #[inline(always)]
    fn int(&self, register: Register) -> i32 {
        self.bits(register) as i32
    }

    #[inline(always)]
    fn real(&self, register: Register) -> f32 {
        f32::from_bits(self.bits(register))
    }
}

/// Runs until something needs the machine, and takes the game's operations off `fuel`.
///
/// Inside its caller, the loop's state would not fit the processor's registers.
#[inline(never)]
pub(crate) fn interpret<'c>(thread: &mut Thread<'c>, memory: &mut Memory<'c>, fuel: &mut i64) -> Exit {
    let Thread { running, callers, registers, .. } = thread;
    assert!(
        (running.next as usize) < running.chunk.instructions().len(),
        "a thread that has returned cannot be resumed"
    );
    let mut next = address_of_next(running);
    let mut window = Window::new(registers, running).expect("a frame has room before it runs");
    let mut left_over = *fuel;

    let exit = loop {
        macro_rules! pay {
            ($cost:expr) => {
                left_over -= i64::from($cost);
                if left_over < 0 {
                    left_over += i64::from($cost);
                    break Exit::OutOfFuel($cost);
                }
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $by:expr, $cost:expr) => {{
                pay!($cost);
                if $condition {
                    next = next.wrapping_offset($by as isize);
                } else {
                    // Keeps this a branch. As a conditional move, every later fetch would wait for the test.
                    std::hint::black_box(());
                }
            }};
        }
        macro_rules! divide {
            ($to:expr, $result:expr) => {
                match $result {
                    Some(bits) => window.set($to, bits),
                    None => break Exit::DivisionByZero,
                }
            };
        }
        macro_rules! call {
            ($function:expr, $base:expr) => {{
                let chunk = memory.code.chunk($function);
                let base = running.base + $base;
                callers.push(Activation { next: position(next, running.chunk), ..*running });
                (running.chunk, running.base) = (chunk, base);
                next = chunk.instructions().as_ptr();
                match Window::new(registers, running) {
                    Some(own) if callers.len() < memory.limits.depth => window = own,
                    _ => break Exit::NeedsRoom,
                }
            }};
        }
        macro_rules! store_element {
            ($array:expr, $index:expr, $bits:expr) => {{
                let (array, index, bits) = ($array, window.bits($index), $bits);
                if let Some(element) = memory.arrays[array.index()].get_mut(index as usize) {
                    *element = bits;
                } else if memory.in_range(index) {
                    break Exit::Extend { array, index, bits };
                } else {
                    break Exit::OutOfRange { array, index };
                }
            }};
        }

        // SAFETY: `next` was checked on entry. Since then it has become the start of a chunk, the target of a jump, or
        // the successor of an instruction other than `Return`, and each of those exists.
        let instruction = unsafe { &*next };
        next = next.wrapping_add(1);
        match *instruction {
            Instruction::Constant { to, bits } => window.set(to, bits),
            Instruction::Move { to, from } => window.set(to, window.bits(from)),
            Instruction::MovePair { to, first, second } => {
                window.set(to, window.bits(first));
                window.set(to + 1, window.bits(second));
            }
            Instruction::LoadGlobal { to, global } => match memory.scalars[global.index()] {
                UNSET => break Exit::UnsetGlobal(global),
                slot => window.set(to, slot as u32),
            },
            Instruction::StoreGlobal { global, from, cost } => {
                pay!(cost);
                memory.scalars[global.index()] = window.bits(from).into();
            }
            Instruction::LoadElement { to, array, index } => {
                let index = window.bits(index);
                if let Some(&bits) = memory.arrays[array.index()].get(index as usize) {
                    window.set(to, bits);
                } else {
                    window.set(to, 0);
                    if !memory.in_range(index) {
                        break Exit::OutOfRange { array, index };
                    }
                }
            }
            Instruction::StoreElement { array, index, from, cost } => {
                pay!(cost);
                store_element!(array, index, window.bits(from));
            }
            Instruction::StoreElementConstant { array, index, bits, cost } => {
                pay!(cost);
                store_element!(array, index, bits);
            }
            Instruction::Unset { local } => window.set_slot(local, UNSET),
            Instruction::RequireSet { local } => {
                if window.slot(local) == UNSET {
                    break Exit::UnsetLocal(LocalId::from_u32(local));
                }
            }
            Instruction::Initialize { function, base } => {
                if !std::mem::replace(&mut memory.initialized[function.index()], true) {
                    call!(function, base);
                }
            }

            Instruction::Add { to, left, right } => window.set(to, window.bits(left).wrapping_add(window.bits(right))),
            Instruction::AddConstant { to, left, right } => window.set(to, window.int(left).wrapping_add(right) as u32),
            Instruction::Subtract { to, left, right } => {
                window.set(to, window.bits(left).wrapping_sub(window.bits(right)));
            }
            Instruction::Multiply { to, left, right } => {
                window.set(to, window.bits(left).wrapping_mul(window.bits(right)));
            }
            Instruction::MultiplyConstant { to, left, right } => {
                window.set(to, window.int(left).wrapping_mul(right) as u32);
            }
            Instruction::Divide { to, left, right } => {
                divide!(to, arith::int_divide(window.int(left), window.int(right)).map(i32::cast_unsigned));
            }
            Instruction::Remainder { to, left, right } => {
                divide!(to, arith::int_remainder(window.int(left), window.int(right)).map(i32::cast_unsigned));
            }
            Instruction::Modulo { to, left, right } => {
                divide!(to, arith::int_modulo(window.int(left), window.int(right)).map(i32::cast_unsigned));
            }
            Instruction::RealAdd { to, left, right } => {
                window.set(to, (window.real(left) + window.real(right)).to_bits());
            }
            Instruction::RealSubtract { to, left, right } => {
                window.set(to, (window.real(left) - window.real(right)).to_bits());
            }
            Instruction::RealMultiply { to, left, right } => {
                window.set(to, (window.real(left) * window.real(right)).to_bits());
            }
            Instruction::RealDivide { to, left, right } => {
                divide!(to, arith::real_divide(window.real(left), window.real(right)).map(f32::to_bits));
            }
            Instruction::RealModulo { to, left, right } => {
                divide!(to, arith::real_modulo(window.real(left), window.real(right)).map(f32::to_bits));
            }
            Instruction::RealNegate { to, from } => window.set(to, (-window.real(from)).to_bits()),
            Instruction::IntToReal { to, from } => window.set(to, (window.int(from) as f32).to_bits()),
            Instruction::Concat { to, left, right } => {
                let (joined, length) = memory.strings.concat(window.bits(left), window.bits(right));
                window.set(to, joined);
                memory.steps += 16 + length as u64 / 4;
                if memory.strings.wants_collection() {
                    break Exit::Collect;
                }
            }

            Instruction::Pay { cost } => {
                pay!(cost);
            }
            Instruction::Jump { by, cost } => {
                pay!(cost);
                next = next.wrapping_offset(by as isize);
            }
            Instruction::JumpEqual { left, right, when, by, cost } => {
                jump_if!((window.bits(left) == window.bits(right)) == when, by, cost);
            }
            Instruction::JumpEqualConstant { left, right, when, by, cost } => {
                jump_if!((window.bits(left) == right) == when, by, cost);
            }
            Instruction::JumpLess { left, right, when, by, cost } => {
                jump_if!((window.int(left) < window.int(right)) == when, by, cost);
            }
            Instruction::JumpLessConstant { left, right, when, by, cost } => {
                jump_if!((window.int(left) < right) == when, by, cost);
            }
            Instruction::JumpReal { test, left, right, by, cost } => {
                jump_if!(test.holds(window.real(left), window.real(right)), by, cost);
            }
            Instruction::JumpStringEqual { left, right, when, by, cost } => {
                jump_if!(memory.strings_equal(window.bits(left), window.bits(right)) == when, by, cost);
                if memory.steps > memory.limits.steps {
                    break Exit::Collect;
                }
            }

            Instruction::Call { function, base, cost } => {
                pay!(cost);
                call!(function, base);
            }
            Instruction::CallPassing { function, base, argument, from, plus, cost } => {
                pay!(cost);
                window.set(base + u32::from(argument), window.int(from.into()).wrapping_add(plus.into()) as u32);
                call!(function, base);
            }
            Instruction::CallNative { function, base, cost } => {
                pay!(cost);
                break Exit::Native { function, base };
            }
            Instruction::Return { from, cost } => {
                pay!(cost);
                window.set(0, window.bits(from));
                let Some(caller) = callers.pop() else { break Exit::Finished };
                (running.chunk, running.base) = (caller.chunk, caller.base);
                next = address_of_next(&caller);
                window = Window::new(registers, &caller).expect("a thread's registers never shrink");
            }

            Instruction::RecountLocal { local, new } => memory.counts.replace(window.bits(local), window.bits(new)),
            Instruction::RecountGlobal { global, new } => {
                memory.counts.replace(memory.scalars[global.index()] as u32, window.bits(new));
            }
            Instruction::RecountElement { array, index, new } => {
                if memory.in_range(window.bits(index)) {
                    memory.counts.replace(memory.element(array, window.bits(index)), window.bits(new));
                }
            }
            Instruction::Retain { local } => memory.counts.retain(window.bits(local)),
            Instruction::Release { local } => memory.counts.release(window.bits(local)),

            Instruction::Rare(rare) => break Exit::Rare(rare),
        }
    };
    running.next = position(next, running.chunk);
    *fuel = left_over;
    exit
}

#[inline(always)]
fn address_of_next(call: &Activation<'_>) -> *const Instruction {
    call.chunk.instructions().as_ptr().wrapping_add(call.next as usize)
}

#[inline(always)]
fn position(address: *const Instruction, chunk: &Chunk) -> u32 {
    ((address.addr() - chunk.instructions().as_ptr().addr()) / size_of::<Instruction>()) as u32
}

/// Makes room for the frame of the call that has just been made.
pub(crate) fn make_room(thread: &mut Thread<'_>, memory: &mut Memory<'_>) -> Result<(), Fault> {
    let needed = thread.running.base as usize + thread.running.chunk.registers();
    let room = if thread.callers.len() >= memory.limits.depth {
        Err(Fault::TooDeep)
    } else if needed > thread.registers.len() {
        memory.grow(&mut thread.registers, needed.next_power_of_two().max(32))
    } else {
        Ok(())
    };
    if room.is_err() {
        // The call never began, so the stack ends with its caller.
        thread.running = thread.callers.pop().unwrap_or(thread.running);
    }
    room
}
