//! What a machine's threads share, and how values become bits.

use cranelift_entity::EntityRef;
use senf_ir::{Const, FunctionId, GlobalId, Ty};

use crate::instruction::UNSET;
use crate::references::Counts;
use crate::strings::Strings;
use crate::{Bytecode, Callback, Fault, Handle, Limits, Value};

#[derive(Clone)]
pub(crate) struct Memory<'c> {
    pub code: &'c Bytecode<'c>,
    pub limits: Limits,
    /// By global, like `arrays`.
    pub scalars: Vec<u64>,
    /// Each ends with the last element that was written.
    pub arrays: Vec<Vec<u32>>,
    /// By function: the initialisers that have started.
    pub initialized: Vec<bool>,
    pub strings: Strings<'c>,
    pub counts: Counts,
    /// Taken by arrays and registers.
    pub bytes: usize,
    /// Used of [`Limits::steps`].
    pub steps: u64,
}

pub(crate) fn constant_bits(constant: Const) -> u32 {
    match constant {
        Const::Int(value) => value as u32,
        Const::Real(value) => value.get().to_bits(),
        Const::Bool(value) => value.into(),
        Const::String(id) => id.as_u32() + 1,
        Const::Code(function) => function.as_u32() + 1,
        Const::Null(_) => 0,
    }
}

impl<'c> Memory<'c> {
    pub fn new(code: &'c Bytecode<'c>, limits: Limits) -> Self {
        let globals = &code.program.globals;
        Self {
            code,
            limits,
            scalars: globals.values().map(|global| global.value.map_or(UNSET, |it| constant_bits(it).into())).collect(),
            arrays: vec![Vec::new(); globals.len()],
            initialized: vec![false; code.program.functions.len()],
            strings: Strings::new(code),
            counts: Counts::default(),
            bytes: 0,
            steps: 0,
        }
    }

    #[inline]
    pub fn value(&self, bits: u32, ty: Ty) -> Value {
        match ty {
            Ty::Int => Value::Int(bits as i32),
            Ty::Real => Value::Real(f32::from_bits(bits)),
            Ty::Bool => Value::Bool(bits != 0),
            Ty::Handle(_) => Handle(bits).into(),
            Ty::String => self.strings.get(bits).map_or(Value::Null, Value::text),
            // A cast can make any number code; one that names no function without parameters reads as null.
            Ty::Code => match self.code.program.functions.get(FunctionId::new(bits.saturating_sub(1) as usize)) {
                Some(function) if bits != 0 && function.param_count == 0 => Value::Callback(Callback(bits - 1)),
                _ => Value::Null,
            },
        }
    }

    /// Like [`Self::value`], for natives. Each case writes `out` itself, as moving a value that was just made stalls
    /// the processor.
    #[inline(always)]
    pub fn pass(&mut self, bits: u32, ty: Ty, out: &mut Value) {
        match ty {
            Ty::Int => *out = Value::Int(bits as i32),
            Ty::Handle(_) if bits != 0 => *out = Value::Handle(Handle(bits)),
            Ty::Real => *out = Value::Real(f32::from_bits(bits)),
            _ => self.pass_other(bits, ty, out),
        }
    }

    fn pass_other(&mut self, bits: u32, ty: Ty, out: &mut Value) {
        if ty == Ty::String
            && let Some(text) = self.strings.share(bits)
        {
            self.steps += text.len() as u64 / 4;
            *out = Value::Text(text);
        } else {
            *out = self.value(bits, ty);
        }
    }

    /// Takes the text out of a string, and reads any other value where it is.
    #[inline(always)]
    pub fn bits(&mut self, value: &mut Value, ty: Ty) -> u32 {
        match (ty, &*value) {
            (Ty::Int | Ty::Handle(_), _) => value.to_int() as u32,
            (Ty::Real, _) => value.to_real().to_bits(),
            (Ty::Bool, _) => value.to_bool().into(),
            (Ty::Code, Value::Callback(callback)) => callback.0 + 1,
            (Ty::Code, _) => 0,
            (Ty::String, _) => match std::mem::take(value) {
                Value::Text(text) => self.strings.add(text),
                Value::Int(number) => self.strings.add(number.to_string().as_bytes().into()),
                _ => 0,
            },
        }
    }

    #[inline]
    pub fn in_range(&self, index: u32) -> bool {
        (index as i32) >= 0 && (index as usize) < self.code.options.array_size
    }

    pub fn element(&self, array: GlobalId, index: u32) -> u32 {
        self.arrays[array.index()].get(index as usize).copied().unwrap_or(0)
    }

    /// Lengthens `slots` to `length`, within the memory budget.
    pub fn grow<T: Copy + Default>(&mut self, slots: &mut Vec<T>, length: usize) -> Result<(), Fault> {
        let added = length.saturating_sub(slots.len());
        if self.bytes + self.strings.bytes + added * size_of::<T>() > self.limits.memory {
            return Err(Fault::OutOfMemory);
        }
        self.bytes += added * size_of::<T>();
        self.steps += added as u64 / 8;
        slots.resize(slots.len() + added, T::default());
        Ok(())
    }

    pub fn strings_equal(&mut self, left: u32, right: u32) -> bool {
        if left == right {
            return true;
        }
        let (left, right) = (self.strings.get(left), self.strings.get(right));
        self.steps += left.map_or(0, |text| text.len() as u64 / 32);
        left == right
    }
}
