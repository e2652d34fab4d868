//! Ways over statements and expressions.
//!
//! A function's arena may hold expressions that nothing uses any more, so what counts is what its body leads to.

use crate::{Block, Expr, ExprId, Function, Stmt, StmtKind};

impl Stmt {
    /// A statement of generated code, which has no place.
    pub fn generated(kind: StmtKind) -> Self {
        Self { kind, place: None }
    }

    /// The statement's own expressions in the order of evaluation, without those of its blocks.
    pub fn exprs(&self) -> impl DoubleEndedIterator<Item = ExprId> + use<> {
        let (first, second) = match self.kind {
            StmtKind::SetElement { index, value, .. } => (Some(index), Some(value)),
            StmtKind::Set { value: expr, .. }
            | StmtKind::Call(expr)
            | StmtKind::If { condition: expr, .. }
            | StmtKind::ExitWhen(expr)
            | StmtKind::Fail(expr) => (Some(expr), None),
            StmtKind::Return(expr) => (expr, None),
            StmtKind::Loop(_) => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = &Block> {
        let (first, second) = match &self.kind {
            StmtKind::If { then, otherwise, .. } => (Some(then), Some(otherwise)),
            StmtKind::Loop(body) => (Some(body), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub fn blocks_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Block> {
        let (first, second) = match &mut self.kind {
            StmtKind::If { then, otherwise, .. } => (Some(then), Some(otherwise)),
            StmtKind::Loop(body) => (Some(body), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

/// Visits every statement in the order of the text, each before those in its blocks.
pub fn walk_block<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks().for_each(|inner| walk_block(inner, visit));
    }
}

pub fn walk_block_mut(block: &mut [Stmt], visit: &mut impl FnMut(&mut Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks_mut().for_each(|inner| walk_block_mut(inner, visit));
    }
}

impl Function {
    /// The `position`th operand or argument, in the order of evaluation.
    #[inline]
    pub fn operand(&self, expr: Expr, position: usize) -> Option<ExprId> {
        match (expr, position) {
            (Expr::Call { args, .. }, _) => self.args(args).get(position).copied(),
            (Expr::Element { index: id, .. } | Expr::Unary { operand: id, .. } | Expr::Binary { left: id, .. }, 0)
            | (Expr::Binary { right: id, .. }, 1) => Some(id),
            _ => None,
        }
    }

    /// The operands or arguments, in the order of evaluation.
    pub fn operands(&self, expr: Expr) -> impl Iterator<Item = ExprId> {
        (0..).map_while(move |position| self.operand(expr, position))
    }

    /// Visits a tree in the order of evaluation: each expression after its operands.
    pub fn walk_expr(&self, id: ExprId, visit: &mut impl FnMut(ExprId, Expr)) {
        let expr = self[id];
        match expr {
            Expr::Const(_) | Expr::Read(_) => {}
            Expr::Element { index: operand, .. } | Expr::Unary { operand, .. } => self.walk_expr(operand, visit),
            Expr::Binary { left, right, .. } => {
                self.walk_expr(left, visit);
                self.walk_expr(right, visit);
            }
            Expr::Call { args, .. } => self.args(args).iter().for_each(|&arg| self.walk_expr(arg, visit)),
        }
        visit(id, expr);
    }

    /// Like [`Self::walk_expr`], for a visitor that rewrites the expression it is given.
    pub fn walk_expr_mut(&mut self, id: ExprId, visit: &mut impl FnMut(&mut Self, ExprId)) {
        let expr = self[id];
        let mut position = 0;
        while let Some(operand) = self.operand(expr, position) {
            self.walk_expr_mut(operand, visit);
            position += 1;
        }
        visit(self, id);
    }

    /// Visits every expression of the body.
    pub fn walk_exprs(&self, visit: &mut impl FnMut(ExprId, Expr)) {
        walk_block(&self.body, &mut |stmt| stmt.exprs().for_each(|root| self.walk_expr(root, visit)));
    }

    /// Like [`Self::walk_exprs`], for a visitor that rewrites. It sees the function without its body.
    pub fn walk_exprs_mut(&mut self, visit: &mut impl FnMut(&mut Self, ExprId)) {
        let body = std::mem::take(&mut self.body);
        walk_block(&body, &mut |stmt| stmt.exprs().for_each(|root| self.walk_expr_mut(root, visit)));
        self.body = body;
    }

    /// Whether `test` holds for any expression of a tree.
    pub fn any_expr(&self, id: ExprId, test: &mut impl FnMut(Expr) -> bool) -> bool {
        let expr = self[id];
        test(expr) || self.operands(expr).any(|operand| self.any_expr(operand, test))
    }

    /// A copy of a tree, for a second user.
    pub fn duplicate(&mut self, id: ExprId) -> ExprId {
        let copy = match self[id] {
            leaf @ (Expr::Const(_) | Expr::Read(_)) => leaf,
            Expr::Element { array, index } => Expr::Element { array, index: self.duplicate(index) },
            Expr::Unary { op, operand } => Expr::Unary { op, operand: self.duplicate(operand) },
            Expr::Binary { op, left, right } => {
                Expr::Binary { op, left: self.duplicate(left), right: self.duplicate(right) }
            }
            Expr::Call { function, args } => {
                let mut copies = smallvec::SmallVec::<[ExprId; 8]>::from_slice(self.args(args));
                copies.iter_mut().for_each(|arg| *arg = self.duplicate(*arg));
                Expr::Call { function, args: self.add_args(&copies) }
            }
        };
        self.add(copy)
    }
}
