//! Copies code from one function into another.

use senf_ir::{Block, Expr, ExprId, Function, LocalId, Stmt, StmtKind, Var};
use smallvec::SmallVec;

use super::work::Work;

/// Rebuilds the arena without the expressions that the passes left behind.
pub fn compact(work: &mut Work) {
    let mut copy = work.function.signature();
    copy.locals = std::mem::take(&mut work.function.locals);
    copy.body = Copier { from: &work.function, to: &mut copy, locals: Locals::Shifted(0) }.block(&work.function.body);
    work.function = copy;
}

/// What becomes of the source's locals.
#[derive(Clone, Copy)]
pub enum Locals<'a> {
    /// Their numbers go up by this much.
    Shifted(u32),
    /// They are parameters, and each read becomes a copy of the argument, which is in the target already.
    Replaced(&'a [ExprId]),
}

pub struct Copier<'a> {
    pub from: &'a Function,
    pub to: &'a mut Function,
    pub locals: Locals<'a>,
}

impl Copier<'_> {
    pub fn block(&mut self, block: &[Stmt]) -> Block {
        block.iter().map(|stmt| Stmt { kind: self.statement(&stmt.kind), place: stmt.place }).collect()
    }

    fn statement(&mut self, kind: &StmtKind) -> StmtKind {
        match *kind {
            StmtKind::Set { var, value } => StmtKind::Set { var: self.var(var), value: self.expr(value) },
            StmtKind::SetElement { array, index, value } => {
                StmtKind::SetElement { array: self.var(array), index: self.expr(index), value: self.expr(value) }
            }
            StmtKind::Call(call) => StmtKind::Call(self.expr(call)),
            StmtKind::If { condition, ref then, ref otherwise } => StmtKind::If {
                condition: self.expr(condition),
                then: self.block(then),
                otherwise: self.block(otherwise),
            },
            StmtKind::Loop(ref body) => StmtKind::Loop(self.block(body)),
            StmtKind::ExitWhen(condition) => StmtKind::ExitWhen(self.expr(condition)),
            StmtKind::Return(value) => StmtKind::Return(value.map(|value| self.expr(value))),
            StmtKind::Fail(reason) => StmtKind::Fail(self.expr(reason)),
        }
    }

    pub fn expr(&mut self, id: ExprId) -> ExprId {
        let copy = match (self.from[id], self.locals) {
            (Expr::Read(Var::Local(param)), Locals::Replaced(args)) => {
                return self.to.duplicate(args[param.as_u32() as usize]);
            }
            (constant @ Expr::Const(_), _) => constant,
            (Expr::Read(var), _) => Expr::Read(self.var(var)),
            (Expr::Element { array, index }, _) => Expr::Element { array: self.var(array), index: self.expr(index) },
            (Expr::Unary { op, operand }, _) => Expr::Unary { op, operand: self.expr(operand) },
            (Expr::Binary { op, left, right }, _) => {
                Expr::Binary { op, left: self.expr(left), right: self.expr(right) }
            }
            (Expr::Call { function, args }, _) => {
                let args: SmallVec<[ExprId; 8]> = self.from.args(args).iter().map(|&arg| self.expr(arg)).collect();
                Expr::Call { function, args: self.to.add_args(&args) }
            }
        };
        self.to.add(copy)
    }

    fn var(&self, var: Var) -> Var {
        match (var, self.locals) {
            (Var::Local(local), Locals::Shifted(shift)) => Var::Local(LocalId::from_u32(local.as_u32() + shift)),
            _ => var,
        }
    }
}
