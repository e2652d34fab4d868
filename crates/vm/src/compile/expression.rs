//! Expressions that are wanted for their value.

use senf_ir::{Args, BinaryOp, Const, Expr, ExprId, FunctionId, GlobalId, Ty, UnaryOp, Var, cost};

use super::Compiler;
use crate::instruction::{Instruction, Rare, Register};
use crate::memory::constant_bits;

impl Compiler<'_> {
    /// A register that holds the value. No expression assigns a local, so a local's own register will do.
    pub(super) fn operand(&mut self, id: ExprId) -> Register {
        if let Expr::Read(Var::Local(local)) = self.function[id] {
            self.out.charge(cost::LOAD);
            if self.assigned.doubt(local) {
                self.out.emit(Instruction::RequireSet { local: local.as_u32() });
            }
            return local.as_u32();
        }
        let to = self.out.temporary();
        self.expression(id, to);
        to
    }

    /// Writes `to` last, so the expression may read the local that it is assigned to.
    pub(super) fn expression(&mut self, id: ExprId, to: Register) {
        let top = self.out.top;
        // A temporary on top holds nothing yet, so the first operand can use it.
        if to + 1 == top && to as usize >= self.function.locals.len() {
            self.out.top = to;
        }
        match self.function[id] {
            Expr::Const(constant) => {
                self.out.charge(cost::LOAD);
                self.out.emit(Instruction::Constant { to, bits: constant_bits(constant) });
            }
            Expr::Read(Var::Local(_)) => {
                let from = self.operand(id);
                self.copy(to, from);
            }
            Expr::Read(Var::Global(global)) => {
                self.out.charge(cost::LOAD);
                self.initialize(global);
                self.out.emit(Instruction::LoadGlobal { to, global });
            }
            Expr::Element { array, index } => self.element(to, array, index),
            Expr::Unary { op, operand } => self.unary(to, id, op, operand),
            Expr::Binary { op, .. } if op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or) => {
                self.truth(to, id);
            }
            Expr::Binary { op, left, right } => self.arithmetic(to, op, left, right),
            Expr::Call { function, args } => self.call(to, function, args),
        }
        self.out.top = top;
    }

    pub(super) fn lazy_initializer(&self, global: GlobalId) -> Option<FunctionId> {
        self.program.globals[global].initializer.filter(|_| self.options.lazy_globals)
    }

    pub(super) fn initialize(&mut self, global: GlobalId) {
        if let Some(function) = self.lazy_initializer(global) {
            let base = self.out.temporary();
            self.out.emit(Instruction::Initialize { function, base });
        }
    }

    pub(super) fn type_of(&self, id: ExprId) -> Option<Ty> {
        self.program.type_of(self.function, id)
    }

    pub(super) fn int_constant(&self, id: ExprId) -> Option<i32> {
        match self.function[id] {
            Expr::Const(Const::Int(value)) => Some(value),
            _ => None,
        }
    }

    pub(super) fn copy(&mut self, to: Register, from: Register) {
        if to != from {
            self.out.emit(Instruction::Move { to, from });
        }
    }

    fn element(&mut self, to: Register, array: Var, index: ExprId) {
        let index = self.operand(index);
        self.out.charge(cost::ELEMENT);
        match array {
            Var::Global(array) => {
                self.initialize(array);
                self.out.emit(Instruction::LoadElement { to, array, index });
            }
            Var::Local(array) => {
                self.copy(to, index);
                self.out.emit(Instruction::Rare(Rare::LoadLocalElement { array: array.as_u32(), index: to }));
            }
        }
    }

    fn unary(&mut self, to: Register, whole: ExprId, op: UnaryOp, operand: ExprId) {
        if op == UnaryOp::Not {
            return self.truth(to, whole);
        }
        let (ty, from) = (self.type_of(operand), self.operand(operand));
        self.out.charge(cost::unary(op));
        self.out.emit(match (op, ty) {
            (UnaryOp::Negate, Some(Ty::Real)) => Instruction::RealNegate { to, from },
            (UnaryOp::Negate, _) => Instruction::MultiplyConstant { to, left: from, right: -1 },
            (UnaryOp::IntToReal, _) => Instruction::IntToReal { to, from },
            (_, Some(Ty::String)) => Instruction::Rare(Rare::InternString { to, from }),
            _ => Instruction::Move { to, from },
        });
    }

    fn arithmetic(&mut self, to: Register, op: BinaryOp, left: ExprId, right: ExprId) {
        let with_constant = match (op, self.int_constant(left), self.int_constant(right)) {
            (BinaryOp::Add | BinaryOp::Multiply, _, Some(constant)) => Some((left, constant)),
            (BinaryOp::Add | BinaryOp::Multiply, Some(constant), _) => Some((right, constant)),
            (BinaryOp::Subtract, _, Some(constant)) => Some((left, constant.wrapping_neg())),
            _ => None,
        };
        if let Some((left, right)) = with_constant {
            let left = self.operand(left);
            self.out.charge(cost::LOAD + cost::binary(op));
            return self.out.emit(match op {
                BinaryOp::Multiply => Instruction::MultiplyConstant { to, left, right },
                _ => Instruction::AddConstant { to, left, right },
            });
        }
        let is_real = self.type_of(right) == Some(Ty::Real);
        let (left, right) = (self.operand(left), self.operand(right));
        self.out.charge(cost::binary(op));
        self.out.emit(match (op, is_real) {
            (BinaryOp::Add, false) => Instruction::Add { to, left, right },
            (BinaryOp::Add, true) => Instruction::RealAdd { to, left, right },
            (BinaryOp::Subtract, false) => Instruction::Subtract { to, left, right },
            (BinaryOp::Subtract, true) => Instruction::RealSubtract { to, left, right },
            (BinaryOp::Multiply, false) => Instruction::Multiply { to, left, right },
            (BinaryOp::Multiply, true) => Instruction::RealMultiply { to, left, right },
            (BinaryOp::Divide, false) => Instruction::Divide { to, left, right },
            (BinaryOp::Divide, true) => Instruction::RealDivide { to, left, right },
            (BinaryOp::Modulo, false) => Instruction::Modulo { to, left, right },
            (BinaryOp::Modulo, true) => Instruction::RealModulo { to, left, right },
            (BinaryOp::Remainder, _) => Instruction::Remainder { to, left, right },
            (BinaryOp::Concat, _) => Instruction::Concat { to, left, right },
            _ => unreachable!("{op:?} is a condition"),
        });
    }

    fn call(&mut self, to: Register, function: FunctionId, args: Args) {
        let base = self.out.top;
        for &argument in self.function.args(args) {
            let register = self.out.temporary();
            self.expression(argument, register);
        }
        if self.out.top == base {
            self.out.temporary();
        }
        self.out.charge(cost::call(&self.program.functions[function]));
        let cost = self.out.take_cost();
        self.out.emit(if self.code.is_native(function) {
            Instruction::CallNative { function, base, cost }
        } else {
            Instruction::Call { function, base, cost }
        });
        self.copy(to, base);
    }
}
