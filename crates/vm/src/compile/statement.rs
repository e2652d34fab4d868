//! Statements.

use senf_ir::{Block, Expr, ExprId, GlobalId, LocalId, Stmt, StmtKind, Var, cost};

use super::Compiler;
use crate::instruction::{Instruction, Rare, Register};
use crate::memory::constant_bits;

impl Compiler<'_> {
    pub(super) fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            let top = self.out.top;
            self.statement(stmt);
            self.out.top = top;
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        self.out.set_place(stmt.place);
        if let Some(place) = stmt.place.filter(|_| self.options.coverage) {
            self.out.emit(Instruction::Rare(Rare::Cover { place }));
        }
        let own_cost = cost::statement(stmt);
        match stmt.kind {
            StmtKind::Set { var: Var::Local(local), value } => {
                self.set_local(local, value);
                self.out.charge(own_cost);
            }
            StmtKind::Set { var: Var::Global(global), value } => {
                let from = self.operand(value);
                self.out.charge(own_cost);
                self.set_global(global, from);
            }
            StmtKind::SetElement { array: Var::Global(array), index, value }
                if let Expr::Const(constant) = self.function[value]
                    && !self.is_counted(constant.ty()) =>
            {
                let (index, bits) = (self.operand(index), constant_bits(constant));
                self.out.charge(cost::LOAD + own_cost);
                self.initialize(array);
                let cost = self.out.take_cost();
                self.out.emit(Instruction::StoreElementConstant { array, index, bits, cost });
                self.record_write(array, index);
            }
            StmtKind::SetElement { array, index, value } => {
                let (index, from) = (self.operand(index), self.operand(value));
                self.out.charge(own_cost);
                self.set_element(array, index, from);
            }
            StmtKind::Call(call) => {
                self.operand(call);
            }
            StmtKind::If { condition, ref then, ref otherwise } => self.if_else(condition, own_cost, then, otherwise),
            StmtKind::Loop(ref body) => {
                let (start, exit, mark) = (self.out.label(), self.out.label(), self.assigned.mark());
                self.out.place_label(start);
                self.loop_exits.push(exit);
                self.block(body);
                self.loop_exits.pop();
                self.assigned.undo(mark);
                self.out.set_place(stmt.place);
                self.out.charge(cost::JUMP);
                self.out.close_loop(start, exit);
            }
            StmtKind::ExitWhen(condition) => {
                let exit = *self.loop_exits.last().expect("verified IR has `exitwhen` only in loops");
                self.jump_if(condition, true, exit, own_cost);
            }
            StmtKind::Return(value) => {
                let result = value.map(|value| self.operand(value));
                self.out.charge(own_cost);
                self.return_from(result);
            }
            StmtKind::Fail(reason) => {
                let reason = self.operand(reason);
                self.out.pay();
                self.out.emit(Instruction::Rare(Rare::Fail { reason }));
            }
        }
    }

    fn if_else(&mut self, condition: ExprId, test_cost: u32, then: &Block, otherwise: &Block) {
        let (skip, mark, top) = (self.out.label(), self.assigned.mark(), self.out.top);
        self.jump_if(condition, false, skip, test_cost);
        self.out.top = top;
        self.block(then);
        let set_by_then = self.assigned.undo(mark);
        if otherwise.is_empty() {
            return self.out.place_label(skip);
        }
        let end = self.out.label();
        self.out.charge(cost::JUMP);
        self.out.jump(end);
        self.out.place_label(skip);
        self.block(otherwise);
        self.out.place_label(end);
        self.assigned.meet(mark, set_by_then);
    }

    fn set_local(&mut self, local: LocalId, value: ExprId) {
        let to = local.as_u32();
        if self.is_counted(self.function.locals[local].ty) {
            let from = self.operand(value);
            self.out.emit(Instruction::RecountLocal { local: to, new: from });
            self.out.emit(Instruction::Move { to, from });
        } else {
            self.expression(value, to);
        }
        self.assigned.set(local);
    }

    fn set_global(&mut self, global: GlobalId, from: Register) {
        match self.lazy_initializer(global) {
            Some(function) if self.code.initialized_by[&function] == 1 => {
                self.out.emit(Instruction::Rare(Rare::SkipInitializer { function }));
            }
            _ => self.initialize(global),
        }
        if self.is_counted(self.program.globals[global].ty) {
            self.out.pay();
            self.out.emit(Instruction::RecountGlobal { global, new: from });
        }
        let cost = self.out.take_cost();
        self.out.emit(Instruction::StoreGlobal { global, from, cost });
        if self.options.record_writes.contains(&global) {
            let index = self.out.constant(0);
            self.out.emit(Instruction::Rare(Rare::RecordWrite { global, index }));
        }
        if self.options.watched.contains(&global) {
            self.out.emit(Instruction::Rare(Rare::Assigned { global }));
        }
    }

    fn set_element(&mut self, array: Var, index: Register, from: Register) {
        let array = match array {
            Var::Global(global) => global,
            Var::Local(local) => {
                let (first, second) = (self.out.temporary(), self.out.temporary());
                self.copy(first, index);
                self.copy(second, from);
                return self
                    .out
                    .emit(Instruction::Rare(Rare::StoreLocalElement { array: local.as_u32(), index: first }));
            }
        };
        self.initialize(array);
        if self.is_counted(self.program.globals[array].ty) {
            self.out.pay();
            self.out.emit(Instruction::RecountElement { array, index, new: from });
        }
        let cost = self.out.take_cost();
        self.out.emit(Instruction::StoreElement { array, index, from, cost });
        self.record_write(array, index);
    }

    fn record_write(&mut self, array: GlobalId, index: Register) {
        if self.options.record_writes.contains(&array) {
            self.out.emit(Instruction::Rare(Rare::RecordWrite { global: array, index }));
        }
    }
}
