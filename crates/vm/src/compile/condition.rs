//! Expressions that are wanted for where they lead. A comparison and its jump are one instruction.

use senf_ir::{BinaryOp, Expr, ExprId, Ty, UnaryOp, cost};

use super::Compiler;
use super::assembler::Label;
use crate::instruction::{Instruction, RealTest, Register};
use crate::memory::constant_bits;

impl Compiler<'_> {
    /// Jumps if the condition comes out as `when`. `after` is the cost of what consumes the outcome.
    pub(super) fn jump_if(&mut self, condition: ExprId, when: bool, target: Label, after: u32) {
        let top = self.out.top;
        match self.function[condition] {
            Expr::Unary { op: UnaryOp::Not, operand } => self.jump_if(operand, !when, target, after + cost::UNARY),
            Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                // Every path passes the left operand's test, so that pays for them all.
                let (decides, after) = (op == BinaryOp::Or, after + cost::binary(op));
                if decides == when {
                    self.jump_if(left, decides, target, after);
                    self.jump_if(right, when, target, 0);
                } else {
                    let decided = self.out.label();
                    self.jump_if(left, decides, decided, after);
                    self.jump_if(right, when, target, 0);
                    self.out.place_label(decided);
                }
            }
            Expr::Binary { op, left, right } if op.is_comparison() => {
                let jump = self.comparison(op, left, right, when);
                self.out.charge(cost::binary(op) + after);
                self.out.branch(jump, target);
            }
            _ => {
                let left = self.operand(condition);
                self.out.charge(after);
                self.out.branch(Instruction::JumpEqualConstant { left, right: 0, when: !when, by: 0, cost: 0 }, target);
            }
        }
        self.out.top = top;
    }

    /// A condition as a value.
    pub(super) fn truth(&mut self, to: Register, condition: ExprId) {
        let (holds, end) = (self.out.label(), self.out.label());
        self.jump_if(condition, true, holds, 0);
        self.out.emit(Instruction::Constant { to, bits: 0 });
        self.out.jump(end);
        self.out.place_label(holds);
        self.out.emit(Instruction::Constant { to, bits: 1 });
        self.out.place_label(end);
    }

    fn comparison(&mut self, op: BinaryOp, left: ExprId, right: ExprId, when: bool) -> Instruction {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let (ty, by, cost) = (self.type_of(right), 0, 0);
        let left = self.operand(left);
        if let Some(jump) = self.comparison_with_constant(op, left, right, when) {
            self.out.charge(cost::LOAD);
            return jump;
        }
        let right = self.operand(right);
        if ty == Some(Ty::Real) {
            let (test, left, right) = match op {
                Less => (RealTest::Less, left, right),
                Greater => (RealTest::Less, right, left),
                LessOrEqual => (RealTest::AtMost, left, right),
                GreaterOrEqual => (RealTest::AtMost, right, left),
                Equal => (RealTest::Close, left, right),
                _ => (RealTest::NotSame, left, right),
            };
            return Instruction::JumpReal { test: if when { test } else { test.negated() }, left, right, by, cost };
        }
        match op {
            Less | GreaterOrEqual => Instruction::JumpLess { left, right, when: when == (op == Less), by, cost },
            Greater | LessOrEqual => {
                Instruction::JumpLess { left: right, right: left, when: when == (op == Greater), by, cost }
            }
            _ if ty == Some(Ty::String) => {
                Instruction::JumpStringEqual { left, right, when: when != (op == NotEqual), by, cost }
            }
            _ => Instruction::JumpEqual { left, right, when: when != (op == NotEqual), by, cost },
        }
    }

    fn comparison_with_constant(&self, op: BinaryOp, left: Register, right: ExprId, when: bool) -> Option<Instruction> {
        use senf_ir::Const;
        let Expr::Const(constant) = self.function[right] else { return None };
        let less = |right, when| Instruction::JumpLessConstant { left, right, when, by: 0, cost: 0 };
        match (op, constant) {
            (_, Const::Real(_) | Const::String(_) | Const::Null(Ty::Real)) => None,
            (BinaryOp::Less, Const::Int(right)) => Some(less(right, when)),
            (BinaryOp::GreaterOrEqual, Const::Int(right)) => Some(less(right, !when)),
            (BinaryOp::LessOrEqual, Const::Int(right)) => Some(less(right.checked_add(1)?, when)),
            (BinaryOp::Greater, Const::Int(right)) => Some(less(right.checked_add(1)?, !when)),
            (BinaryOp::Equal | BinaryOp::NotEqual, _) => {
                let when = when == (op == BinaryOp::Equal);
                Some(Instruction::JumpEqualConstant { left, right: constant_bits(constant), when, by: 0, cost: 0 })
            }
            _ => None,
        }
    }
}
