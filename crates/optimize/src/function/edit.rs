//! Small rewrites that several passes use.

use senf_ir::{
    BinaryOp, Block, Const, Expr, ExprId, Function, LocalId, Stmt, StmtKind, Ty, UnaryOp, Var, walk_block_mut,
};
use senf_source::{Name, Place, name};
use smallvec::SmallVec;

use super::work::{Uses, Work};

impl Work<'_> {
    /// A local for a value that is set before it is read.
    pub fn add_temporary(&mut self, name: Name, ty: Ty) -> LocalId {
        self.uses.push(Uses { reads: 1, writes: 1, ..Uses::default() });
        self.function.add_local(name, ty)
    }

    pub fn add_const(&mut self, constant: Const) -> ExprId {
        self.function.add(Expr::Const(constant))
    }

    /// Appends statements that do what an expression does, without its value.
    pub fn discard(&mut self, id: ExprId, place: Option<Place>, out: &mut Block) {
        let expr = self.function[id];
        let kind = match expr {
            Expr::Call { .. } if !self.is_droppable(id) => StmtKind::Call(id),
            _ if self.has_own_effect(expr) => {
                let unused = self.add_temporary(name!("unused"), self.type_of(id).unwrap_or(Ty::Int));
                StmtKind::Set { var: Var::Local(unused), value: id }
            }
            Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let mut then = Block::new();
                self.discard(right, place, &mut then);
                if then.is_empty() {
                    return self.discard(left, place, out);
                }
                if op == BinaryOp::Or {
                    self.negate(left);
                }
                StmtKind::If { condition: left, then, otherwise: Block::new() }
            }
            _ => {
                let operands: SmallVec<[ExprId; 4]> = self.function.operands(expr).collect();
                return operands.into_iter().for_each(|operand| self.discard(operand, place, out));
            }
        };
        out.push(Stmt { kind, place });
    }

    /// Turns a condition into its opposite, as cheaply as possible.
    pub fn negate(&mut self, id: ExprId) {
        self.function[id] = match self.function[id] {
            Expr::Const(Const::Bool(value)) => Expr::Const(Const::Bool(!value)),
            Expr::Unary { op: UnaryOp::Not, operand } => self.function[operand],
            Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } if self.negates_freely(id) => {
                self.negate(left);
                self.negate(right);
                Expr::Binary { op: if op == BinaryOp::And { BinaryOp::Or } else { BinaryOp::And }, left, right }
            }
            Expr::Binary { op, left, right } if let Some(op) = self.opposite(op, right) => {
                Expr::Binary { op, left, right }
            }
            expr => Expr::Unary { op: UnaryOp::Not, operand: self.function.add(expr) },
        };
    }

    /// Whether the opposite of a condition needs no `not` more.
    pub fn negates_freely(&self, id: ExprId) -> bool {
        /// Bounds the work on long chains of `and`.
        const DEPTH: u32 = 8;
        self.negates_freely_within(id, DEPTH)
    }

    fn negates_freely_within(&self, id: ExprId, depth: u32) -> bool {
        match self.function[id] {
            Expr::Const(_) | Expr::Unary { op: UnaryOp::Not, .. } => true,
            Expr::Binary { op: BinaryOp::And | BinaryOp::Or, left, right } => {
                depth > 0 && [right, left].into_iter().all(|operand| self.negates_freely_within(operand, depth - 1))
            }
            Expr::Binary { op, right, .. } => self.opposite(op, right).is_some(),
            _ => false,
        }
    }

    /// Comparisons of reals have no opposites: `==` is tolerant, and it is not known which others are.
    fn opposite(&self, op: BinaryOp, operand: ExprId) -> Option<BinaryOp> {
        let opposite = match op {
            BinaryOp::Equal => BinaryOp::NotEqual,
            BinaryOp::NotEqual => BinaryOp::Equal,
            BinaryOp::Less => BinaryOp::GreaterOrEqual,
            BinaryOp::LessOrEqual => BinaryOp::Greater,
            BinaryOp::Greater => BinaryOp::LessOrEqual,
            BinaryOp::GreaterOrEqual => BinaryOp::Less,
            _ => return None,
        };
        (self.type_of(operand) != Some(Ty::Real)).then_some(opposite)
    }
}

/// Gives every mention of a local in the body its new number. The table of locals is the caller's to change.
pub fn renumber_locals(function: &mut Function, new_id: impl Fn(LocalId) -> LocalId) {
    function.walk_exprs_mut(&mut |function, id| {
        if let Expr::Read(Var::Local(local)) | Expr::Element { array: Var::Local(local), .. } = &mut function[id] {
            *local = new_id(*local);
        }
    });
    walk_block_mut(&mut function.body, &mut |stmt| {
        if let Some(local) = stored_local(stmt) {
            *local = new_id(*local);
        }
    });
}

pub fn stored_local(stmt: &mut Stmt) -> Option<&mut LocalId> {
    match &mut stmt.kind {
        StmtKind::Set { var: Var::Local(local), .. } | StmtKind::SetElement { array: Var::Local(local), .. } => {
            Some(local)
        }
        _ => None,
    }
}
