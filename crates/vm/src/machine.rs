//! The machine as its host sees it.

use std::collections::BTreeSet;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use senf_ir::{FunctionId, GlobalId, LocalId, Ty};
use senf_source::{Name, Place};

use crate::instruction::{Rare, Register, UNSET};
use crate::interpret::{Exit, interpret, make_room};
use crate::memory::Memory;
use crate::thread::{Activation, LocalArray, Thread};
use crate::{Bytecode, Fault, Frame, Handle, Limits, Profile, References, ThreadId, Usage, Value};

/// What a native takes of [`Limits::steps`]: about its time, measured in plain operations.
const NATIVE_STEPS: u64 = 60;

/// The state of one run of a program. A clone shares the bytecode and nothing that changes.
#[derive(Clone)]
pub struct Machine<'c> {
    memory: Memory<'c>,
    threads: Vec<Thread<'c>>,
    idle_threads: Vec<ThreadId>,
    operation_limit: u64,
    /// See [`Usage::near_limit`].
    near_limit: u64,
    operations: u64,
    writes: FxHashMap<GlobalId, BTreeSet<i32>>,
    coverage: FxHashMap<Place, u64>,
    profile: Profile,
}

/// Why [`Machine::resume`] came back. After `Returned` and `Died`, all that is left is to discard the thread.
#[derive(Debug, PartialEq)]
pub enum Stop {
    /// Read the [`Machine::arguments`], and [`Machine::answer`] before resuming.
    Native(NativeCall),
    /// The access was skipped, and the thread can go on.
    OutOfRange {
        array: Name,
        index: i32,
    },
    /// One of [`crate::Options::watched`] was assigned, and the thread can go on.
    Assigned(GlobalId),
    Returned(Value),
    Died(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NativeCall {
    pub function: FunctionId,
    thread: ThreadId,
    base: Register,
}

impl<'c> Machine<'c> {
    pub fn new(code: &'c Bytecode<'c>, limits: Limits) -> Self {
        Self {
            memory: Memory::new(code, limits),
            threads: Vec::new(),
            idle_threads: Vec::new(),
            operation_limit: u64::MAX,
            near_limit: u64::MAX,
            operations: 0,
            writes: FxHashMap::default(),
            coverage: FxHashMap::default(),
            profile: Profile::default(),
        }
    }

    pub fn code(&self) -> &'c Bytecode<'c> {
        self.memory.code
    }

    /// The operations that a thread may use without sleeping; 0 lifts the limit.
    pub fn set_operation_limit(&mut self, limit: u64) {
        self.operation_limit = if limit == 0 { u64::MAX } else { limit };
        self.near_limit = self.operation_limit - limit / 5;
    }

    /// Starts the step budget and the coverage anew.
    pub fn restart_counts(&mut self) {
        self.memory.steps = 0;
        self.coverage.clear();
    }

    /// A thread that is about to call `function`.
    pub fn spawn(&mut self, function: FunctionId, arguments: &[Value]) -> ThreadId {
        let code = self.code();
        let chunk = code.chunk(function);
        let id = self.idle_threads.pop().unwrap_or_else(|| {
            self.threads.push(Thread::new(chunk));
            self.memory.bytes += size_of::<Thread<'_>>();
            ThreadId(self.threads.len() as u32 - 1)
        });
        let thread = &mut self.threads[id.0 as usize];
        (thread.is_alive, thread.has_returned, thread.usage) = (true, false, Usage::default());
        thread.running = Activation { chunk, next: 0, base: 0 };
        if thread.registers.len() < chunk.registers() {
            self.memory.bytes += (chunk.registers() - thread.registers.len()) * size_of::<u64>();
            thread.registers.resize(chunk.registers(), 0);
        }
        for (local, parameter) in code.program.functions[function].params() {
            let mut argument = arguments.get(local.index()).cloned().unwrap_or_default();
            thread.set(local.as_u32(), self.memory.bits(&mut argument, parameter.ty));
        }
        self.memory.steps += 4 * NATIVE_STEPS;
        id
    }

    /// A thread that has died lets go of the handles in its locals, as is assumed of the game.
    pub fn discard(&mut self, id: ThreadId) {
        let thread = &mut self.threads[id.0 as usize];
        if std::mem::take(&mut thread.is_alive) {
            if !thread.has_returned && self.memory.code.options.count_references {
                thread.handles(self.memory.code).for_each(|handle| self.memory.counts.release(handle));
            }
            thread.callers.clear();
            thread.profile_path.clear();
            self.memory.bytes -= thread.arrays.drain(..).map(|array| size_of_val(&*array.elements)).sum::<usize>();
            self.idle_threads.push(id);
        }
    }

    #[inline(always)]
    pub fn resume(&mut self, id: ThreadId) -> Stop {
        loop {
            if self.memory.strings.wants_collection()
                && let Err(fault) = self.collect_strings()
            {
                return Stop::Died(fault);
            }
            let exit = match self.run(id) {
                Exit::Native { function, base } => return Stop::Native(NativeCall { function, thread: id, base }),
                exit => exit,
            };
            match self.serve(id, exit) {
                Ok(None) => {}
                Ok(Some(stop)) => return stop,
                Err(fault) => return Stop::Died(fault),
            }
        }
    }

    /// Runs the interpreter on whichever budget is smaller, and books what it spent.
    #[inline(always)]
    fn run(&mut self, id: ThreadId) -> Exit {
        let thread = &mut self.threads[id.0 as usize];
        let steps_left = self.memory.limits.steps.saturating_sub(self.memory.steps);
        let allowed = if thread.usage.near_limit.is_some() { self.operation_limit } else { self.near_limit };
        let granted = steps_left.min(allowed - thread.usage.operations).min(i64::MAX as u64) as i64;
        let mut fuel = granted;
        let exit = interpret(thread, &mut self.memory, &mut fuel);
        let spent = (granted - fuel) as u64;
        thread.usage.operations += spent;
        self.operations += spent;
        self.memory.steps += spent;
        if let Some(&node) = thread.profile_path.last() {
            self.profile.spend(node, spent);
        }
        exit
    }

    #[inline(never)]
    fn serve(&mut self, id: ThreadId, exit: Exit) -> Result<Option<Stop>, Fault> {
        let (code, thread) = (self.memory.code, &mut self.threads[id.0 as usize]);
        let function = &code.program.functions[thread.running.chunk.function];
        match exit {
            Exit::Native { function, base } => {
                return Ok(Some(Stop::Native(NativeCall { function, thread: id, base })));
            }
            Exit::Finished => {
                thread.has_returned = true;
                let result = function.result.map_or(Value::Null, |ty| self.memory.value(thread.get(0), ty));
                return Ok(Some(Stop::Returned(result)));
            }
            Exit::Rare(rare) => return self.execute(id, rare),
            Exit::OutOfRange { array, index } => {
                self.memory.steps += NATIVE_STEPS;
                return Ok(Some(Stop::OutOfRange { array: code.global_name(array), index: index as i32 }));
            }
            Exit::Extend { array, index, bits } => {
                let mut elements = std::mem::take(&mut self.memory.arrays[array.index()]);
                let grown = self.memory.grow(&mut elements, index as usize + 1);
                self.memory.arrays[array.index()] = elements;
                grown?;
                self.memory.arrays[array.index()][index as usize] = bits;
            }
            Exit::NeedsRoom => make_room(thread, &mut self.memory)?,
            Exit::Collect => {}
            Exit::OutOfFuel(cost) => {
                if thread.usage.operations + u64::from(cost) > self.operation_limit {
                    return Err(Fault::OperationLimit);
                }
                if self.memory.steps.saturating_add(cost.into()) > self.memory.limits.steps {
                    return Err(Fault::OutOfSteps);
                }
                thread.usage.near_limit = Some(thread.frames(code).collect());
                thread.running.next -= 1;
            }
            Exit::DivisionByZero => return Err(Fault::DivisionByZero),
            Exit::UnsetGlobal(global) => return Err(Fault::UnsetVariable(code.global_name(global))),
            Exit::UnsetLocal(local) => return Err(Fault::UnsetVariable(function.locals[local].name)),
        }
        Ok(None)
    }

    fn execute(&mut self, id: ThreadId, rare: Rare) -> Result<Option<Stop>, Fault> {
        let (memory, thread) = (&mut self.memory, &mut self.threads[id.0 as usize]);
        let (program, function) = (memory.code.program, thread.running.chunk.function);
        let out_of_range = |array: Register, index: u32| {
            let array = program.functions[function].locals[LocalId::from_u32(array)].name;
            Ok(Some(Stop::OutOfRange { array, index: index as i32 }))
        };
        memory.steps += 8;
        match rare {
            Rare::NewArray { local, counted } => {
                thread.set(local, thread.arrays.len() as u64);
                thread.arrays.push(LocalArray { elements: Vec::new(), counted });
            }
            Rare::DropArrays { count } => {
                for array in thread.arrays.drain(thread.arrays.len() - count as usize..) {
                    memory.bytes -= size_of_val(&*array.elements);
                    if array.counted {
                        array.elements.iter().for_each(|&handle| memory.counts.release(handle));
                    }
                }
            }
            Rare::LoadLocalElement { array, index: to } => {
                let index = thread.get(to);
                let element = thread.arrays[thread.get(array) as usize].elements.get(index as usize).copied();
                thread.set(to, element.unwrap_or(0));
                if !memory.in_range(index) {
                    return out_of_range(array, index);
                }
            }
            Rare::StoreLocalElement { array, index } => {
                let (slot, index, bits) = (thread.get(array), thread.get(index), thread.get(index + 1));
                if !memory.in_range(index) {
                    return out_of_range(array, index);
                }
                let array = &mut thread.arrays[slot as usize];
                memory.grow(&mut array.elements, index as usize + 1)?;
                let old = std::mem::replace(&mut array.elements[index as usize], bits);
                if array.counted {
                    memory.counts.replace(old, bits);
                }
            }
            Rare::InternString { to, from } => thread.set(to, memory.strings.intern(thread.get(from))),
            Rare::SkipInitializer { function } => memory.initialized[function.index()] = true,
            Rare::RecordWrite { global, index } => {
                let (initializer, index) = (program.globals[global].initializer, thread.get(index));
                let initializing = thread.activations().any(|call| Some(call.chunk.function) == initializer);
                if !initializing && memory.in_range(index) {
                    self.writes.entry(global).or_default().insert(index as i32);
                }
            }
            Rare::Assigned { global } => return Ok(Some(Stop::Assigned(global))),
            Rare::Abandon { local } => memory.counts.abandon(thread.get(local), function, LocalId::from_u32(local)),
            Rare::Cover { place } => *self.coverage.entry(place).or_default() += 1,
            Rare::EnterProfile => thread.profile_path.push(self.profile.enter(&thread.profile_path, function)),
            Rare::LeaveProfile => drop(thread.profile_path.pop()),
            Rare::Fail { reason } => {
                let reason = memory.strings.get(thread.get(reason)).unwrap_or_default();
                return Err(Fault::Failed(String::from_utf8_lossy(reason).into_owned()));
            }
        }
        Ok(None)
    }

    #[cold]
    fn collect_strings(&mut self) -> Result<(), Fault> {
        let Memory { code, scalars, arrays, strings, .. } = &mut self.memory;
        let in_globals = code.string_globals.iter().flat_map(|global| {
            std::iter::once(scalars[global.index()] as u32).chain(arrays[global.index()].iter().copied())
        });
        let in_threads = self.threads.iter().filter(|thread| thread.is_alive).flat_map(Thread::words);
        strings.collect(in_globals.chain(in_threads));
        if self.memory.bytes + self.memory.strings.bytes > self.memory.limits.memory {
            return Err(Fault::OutOfMemory);
        }
        Ok(())
    }

    /// A native's arguments, written over the start of `buffer`.
    #[inline(always)]
    pub fn arguments<'b>(&mut self, call: NativeCall, buffer: &'b mut Vec<Value>) -> &'b [Value] {
        let thread = &self.threads[call.thread.0 as usize];
        let function = &self.memory.code.program.functions[call.function];
        let count = function.param_count;
        if buffer.len() < count {
            buffer.resize(count, Value::Null);
        }
        let slots = &thread.registers[(thread.running.base + call.base) as usize..][..count];
        let (parameters, arguments) = (&function.locals.as_values_slice()[..count], &mut buffer[..count]);
        for index in 0..count {
            self.memory.pass(slots[index] as u32, parameters[index].ty, &mut arguments[index]);
        }
        self.memory.steps += NATIVE_STEPS;
        arguments
    }

    #[inline(always)]
    pub fn answer(&mut self, call: NativeCall, result: &mut Value) {
        if let Some(ty) = self.memory.code.program.functions[call.function].result {
            let bits = self.memory.bits(result, ty);
            self.threads[call.thread.0 as usize].set(call.base, bits);
        }
    }

    /// Answers a call of a [`senf_ir::Role::CompiletimeNative`] by making it an ordinary call.
    pub fn run_body(&mut self, call: NativeCall) -> Result<(), Fault> {
        let thread = &mut self.threads[call.thread.0 as usize];
        let (chunk, base) = (self.memory.code.chunk(call.function), thread.running.base + call.base);
        thread.callers.push(std::mem::replace(&mut thread.running, Activation { chunk, next: 0, base }));
        make_room(thread, &mut self.memory)
    }

    /// Takes work that the host did for the script off [`Limits::steps`]. False once they are used up.
    pub fn spend_steps(&mut self, steps: u64) -> bool {
        self.memory.steps = self.memory.steps.saturating_add(steps);
        self.memory.steps <= self.memory.limits.steps
    }

    /// Starts the thread's operation limit anew.
    pub fn take_usage(&mut self, id: ThreadId) -> Usage {
        std::mem::take(&mut self.threads[id.0 as usize].usage)
    }

    /// Innermost first, without generated functions.
    pub fn frames(&self, id: ThreadId) -> impl Iterator<Item = Frame> {
        self.threads[id.0 as usize].frames(self.code())
    }

    /// `None` if it is unset.
    pub fn global(&self, global: GlobalId) -> Option<Value> {
        let slot = self.memory.scalars[global.index()];
        (slot != UNSET).then(|| self.memory.value(slot as u32, self.type_of(global)))
    }

    pub fn element(&self, array: GlobalId, index: i32) -> Value {
        self.memory.value(self.memory.element(array, index as u32), self.type_of(array))
    }

    /// One past the last element that was written.
    pub fn array_len(&self, array: GlobalId) -> usize {
        self.memory.arrays[array.index()].len()
    }

    fn type_of(&self, global: GlobalId) -> Ty {
        self.code().program.globals[global].ty
    }

    /// Whether a lazy initialiser has started, or an assignment has made it needless.
    pub fn is_initialized(&self, initializer: FunctionId) -> bool {
        self.memory.initialized[initializer.index()]
    }

    /// The ascending indices, or 0 for a scalar, written outside the initialiser of one of
    /// [`crate::Options::record_writes`].
    pub fn writes(&self, global: GlobalId) -> Vec<i32> {
        self.writes.get(&global).into_iter().flatten().copied().collect()
    }

    /// `None` without [`crate::Options::count_references`].
    pub fn references(&self, handle: Handle) -> Option<References> {
        self.code().options.count_references.then(|| self.memory.counts.get(handle))
    }

    /// The game's operations, over all threads.
    pub fn operations(&self) -> u64 {
        self.operations
    }

    /// How often the statement at each place has run.
    pub fn coverage(&self) -> &FxHashMap<Place, u64> {
        &self.coverage
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }
}
