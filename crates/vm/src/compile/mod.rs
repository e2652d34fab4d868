//! Translates one function of the IR to instructions, in one pass.

mod assembler;
mod assigned;
mod condition;
mod expression;
mod statement;

use senf_ir::{Function, FunctionId, Local, LocalId, Program, Ty, cost};

use self::assembler::{Assembler, Label};
use self::assigned::Assigned;
use crate::bytecode::{Bytecode, Chunk, Options};
use crate::instruction::{Instruction, Rare, Register};

pub(crate) fn compile(code: &Bytecode<'_>, id: FunctionId) -> Chunk {
    let function = &code.program.functions[id];
    let mut compiler = Compiler {
        code,
        program: code.program,
        options: &code.options,
        function,
        out: Assembler::new(function.locals.len() as Register),
        assigned: Assigned::new(function),
        loop_exits: Vec::new(),
        epilogue: Vec::new(),
    };
    if function.role == senf_ir::Role::Native {
        // Only a thread that starts at a native gets here.
        compiler.out.emit(Instruction::CallNative { function: id, base: 0, cost: 0 });
        compiler.out.emit(Instruction::Return { from: 0, cost: 0 });
        return compiler.out.finish(id, Vec::new());
    }
    compiler.epilogue = compiler.plan_epilogue();
    compiler.out.charge(cost::entry(function));
    compiler.block(&function.body);
    compiler.out.charge(cost::RETURN);
    compiler.return_from(None);
    let prologue = compiler.prologue();
    compiler.out.finish(id, prologue)
}

struct Compiler<'a> {
    code: &'a Bytecode<'a>,
    program: &'a Program,
    options: &'a Options,
    function: &'a Function,
    out: Assembler,
    assigned: Assigned,
    loop_exits: Vec<Label>,
    /// What every return does first.
    epilogue: Vec<Instruction>,
}

impl Compiler<'_> {
    fn is_counted(&self, ty: Ty) -> bool {
        self.options.count_references && matches!(ty, Ty::Handle(_))
    }

    fn is_parameter(&self, local: LocalId) -> bool {
        (local.as_u32() as usize) < self.function.param_count
    }

    /// Made last, because the body shows which locals may be read while unset.
    fn prologue(&self) -> Vec<Instruction> {
        let prepare = |(id, local): (LocalId, &Local)| {
            let (register, counted) = (id.as_u32(), self.is_counted(local.ty));
            if local.is_array {
                Some(Instruction::Rare(Rare::NewArray { local: register, counted }))
            } else if self.is_parameter(id) {
                counted.then_some(Instruction::Retain { local: register })
            } else if self.assigned.is_doubted(id) {
                Some(Instruction::Unset { local: register })
            } else {
                counted.then_some(Instruction::Constant { to: register, bits: 0 })
            }
        };
        let enter = self.options.profile.then_some(Instruction::Rare(Rare::EnterProfile));
        enter.into_iter().chain(self.function.locals.iter().filter_map(prepare)).collect()
    }

    fn plan_epilogue(&self) -> Vec<Instruction> {
        let held = self.function.locals.iter().filter(|(_, local)| !local.is_array && self.is_counted(local.ty));
        let mut epilogue: Vec<_> = held
            .map(|(id, declared)| match id.as_u32() {
                local if declared.keeps_reference && !self.is_parameter(id) => {
                    Instruction::Rare(Rare::Abandon { local })
                }
                local => Instruction::Release { local },
            })
            .collect();
        let count = self.function.locals.values().filter(|local| local.is_array).count() as u32;
        epilogue.extend((count > 0).then_some(Instruction::Rare(Rare::DropArrays { count })));
        epilogue.extend(self.options.profile.then_some(Instruction::Rare(Rare::LeaveProfile)));
        epilogue
    }

    fn return_from(&mut self, result: Option<Register>) {
        let from = match result {
            Some(register) => register,
            None if self.function.result.is_some() => self.out.constant(0),
            None => 0,
        };
        if !self.epilogue.is_empty() {
            self.out.pay();
            self.epilogue.iter().for_each(|&instruction| self.out.emit(instruction));
        }
        let cost = self.out.take_cost();
        self.out.emit(Instruction::Return { from, cost });
    }
}
