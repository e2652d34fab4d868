//! A program as machines run it: each function is translated at its first call, by whichever machine gets there.

use std::sync::{Arc, OnceLock};

use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::{FxHashMap, FxHashSet};
use senf_ir::{FunctionId, GlobalId, Program, Role, StringId, Ty};
use senf_source::{Name, Patch, Place};

use crate::compile::compile;
use crate::instruction::{Instruction, Register};

/// What is built into the bytecode. Whatever is off costs nothing.
#[derive(Clone, Debug)]
pub struct Options {
    /// The rules of compile time and tests: a global's initialiser runs at its first use, and every function of
    /// [`Role::CompiletimeNative`] is left to the host, which may [`crate::Machine::run_body`] after all.
    pub lazy_globals: bool,
    /// The functions of [`Role::CompiletimeNative`] that are left to the host in any case.
    pub always_native: &'static [&'static str],
    pub array_size: usize,
    /// The globals that [`crate::Machine::writes`] knows about.
    pub record_writes: FxHashSet<GlobalId>,
    /// The scalars whose assignment is a [`crate::Stop::Assigned`].
    pub watched: FxHashSet<GlobalId>,
    /// Count the variables that hold each handle.
    pub count_references: bool,
    pub coverage: bool,
    pub profile: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            lazy_globals: false,
            always_native: &["println", "testSuccess", "testFail"],
            array_size: Patch::default().array_size() as usize,
            record_writes: FxHashSet::default(),
            watched: FxHashSet::default(),
            count_references: false,
            coverage: false,
            profile: false,
        }
    }
}

pub struct Bytecode<'p> {
    pub(crate) program: &'p Program,
    pub(crate) options: Options,
    chunks: Box<[OnceLock<Box<Chunk>>]>,
    /// The program's string constants, once a native has asked for them.
    texts: Box<[OnceLock<Arc<[u8]>>]>,
    /// Where live strings can be.
    pub(crate) string_globals: Vec<GlobalId>,
    /// How many globals each initialiser sets.
    pub(crate) initialized_by: FxHashMap<FunctionId, u32>,
    by_name: OnceLock<FxHashMap<&'static [u8], FunctionId>>,
}

/// One function's instructions.
pub(crate) struct Chunk {
    pub function: FunctionId,
    instructions: Box<[Instruction]>,
    /// Parameters, then locals, then temporaries.
    registers: Register,
    /// The first instruction of each statement, ascending.
    places: Box<[(u32, Option<Place>)]>,
}

impl Chunk {
    /// Checks what the interpreter relies on: no instruction reaches outside the frame, or leads outside the chunk.
    pub fn new(
        function: FunctionId,
        instructions: Box<[Instruction]>,
        registers: Register,
        places: Box<[(u32, Option<Place>)]>,
    ) -> Self {
        assert!(matches!(instructions.last(), Some(Instruction::Return { .. })));
        for (position, mut instruction) in instructions.iter().copied().enumerate() {
            assert!(instruction.highest_register() < registers);
            if let Some((&mut by, _)) = instruction.jump_mut() {
                assert!((position + 1).wrapping_add_signed(by as isize) < instructions.len());
            }
        }
        Self { function, instructions, registers, places }
    }

    #[inline(always)]
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    #[inline(always)]
    pub fn registers(&self) -> usize {
        self.registers as usize
    }

    pub fn place(&self, instruction: usize) -> Option<Place> {
        let after = self.places.partition_point(|&(first, _)| first as usize <= instruction);
        self.places[..after].last()?.1
    }
}

impl<'p> Bytecode<'p> {
    pub fn new(program: &'p Program, options: Options) -> Self {
        let mut initialized_by = FxHashMap::default();
        if options.lazy_globals {
            for initializer in program.globals.values().filter_map(|global| global.initializer) {
                *initialized_by.entry(initializer).or_default() += 1;
            }
        }
        let string_globals = program.globals.iter().filter(|(_, global)| global.ty == Ty::String);
        Self {
            program,
            options,
            chunks: program.functions.keys().map(|_| OnceLock::new()).collect(),
            texts: (0..program.strings.iter().len()).map(|_| OnceLock::new()).collect(),
            string_globals: string_globals.map(|(id, _)| id).collect(),
            initialized_by,
            by_name: OnceLock::new(),
        }
    }

    pub fn program(&self) -> &'p Program {
        self.program
    }

    /// The function that a script means by this name while it runs.
    pub fn function_named(&self, name: &[u8]) -> Option<FunctionId> {
        let by_name = self.by_name.get_or_init(|| {
            // Other names are only wishes and may repeat, so the exact ones go in last and win.
            let mut functions: Vec<_> = self.program.functions.iter().collect();
            functions.sort_by_key(|(_, function)| function.origin != senf_ir::Origin::Script);
            functions.into_iter().map(|(id, function)| (function.name.as_str().as_bytes(), id)).collect()
        });
        by_name.get(name).copied()
    }

    /// Translates `roots` and all that they call, in about the order of their first calls, while `is_wanted`.
    /// For a thread that would otherwise wait for a machine.
    pub fn translate_ahead(&self, roots: &[FunctionId], is_wanted: impl Fn() -> bool) {
        let mut seen = EntitySet::new();
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(function) = pending.pop().filter(|_| is_wanted()) {
            if seen.insert(function) {
                pending.extend(self.chunk(function).instructions.iter().rev().filter_map(|it| it.callee()));
            }
        }
    }

    pub(crate) fn is_native(&self, function: FunctionId) -> bool {
        let function = &self.program.functions[function];
        match function.role {
            Role::Native => true,
            Role::CompiletimeNative => {
                self.options.lazy_globals || self.options.always_native.contains(&function.name.as_str())
            }
            Role::Plain | Role::Allocator(_) | Role::Dispatcher(_) => false,
        }
    }

    #[inline]
    pub(crate) fn chunk(&self, function: FunctionId) -> &Chunk {
        self.chunks[function.index()].get_or_init(|| Box::new(compile(self, function)))
    }

    pub(crate) fn constant_count(&self) -> usize {
        self.texts.len()
    }

    #[inline]
    pub(crate) fn constant(&self, index: usize) -> &Arc<[u8]> {
        self.texts[index].get_or_init(|| self.program.strings[StringId::new(index)].into())
    }

    pub(crate) fn global_name(&self, global: GlobalId) -> Name {
        self.program.globals[global].name
    }
}
