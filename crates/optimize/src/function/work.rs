//! A function that is being worked on, and the questions that passes ask about its code.

use cranelift_entity::PrimaryMap;
use senf_ir::{
    Block, Const, Expr, ExprId, Function, FunctionId, GlobalId, LocalId, Origin, Program, Stmt, StmtKind, Ty, UnaryOp,
    Var,
};

use crate::Options;
use crate::analysis::Facts;
use crate::analysis::effects::Effects;

/// What all functions of one level share. In `program`, those functions have only their signatures.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub program: &'a Program,
    pub facts: &'a Facts,
    pub options: &'a Options,
}

/// How a local is used. The counts date from the last splitting of locals, and may have become too high since.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    pub reads: u32,
    pub writes: u32,
    /// A read may end the thread.
    pub may_be_unset: bool,
    /// It is more than a name for a value: an array, maybe unset, or the keeper of a handle's id. It is left alone.
    pub is_fixed: bool,
}

pub struct Work<'a> {
    pub context: Context<'a>,
    pub id: FunctionId,
    pub function: Function,
    pub uses: PrimaryMap<LocalId, Uses>,
}

impl<'a> Work<'a> {
    pub fn new(context: Context<'a>, id: FunctionId, function: Function) -> Self {
        Self { context, id, function, uses: PrimaryMap::new() }
    }

    /// Lends out the body, so that a pass can change statements and expressions together.
    pub fn with_body<T>(&mut self, change: impl FnOnce(&mut Self, &mut Block) -> T) -> T {
        let mut body = std::mem::take(&mut self.function.body);
        let result = change(self, &mut body);
        self.function.body = body;
        result
    }

    pub fn type_of(&self, expr: ExprId) -> Option<Ty> {
        self.context.program.type_of(&self.function, expr)
    }

    pub fn truth(&self, expr: ExprId) -> Option<bool> {
        if let Expr::Const(Const::Bool(value)) = self.function[expr] { Some(value) } else { None }
    }

    pub fn effects(&self, root: ExprId) -> Effects {
        let mut effects = Effects::NONE;
        self.function.walk_expr(root, &mut |_, expr| self.add_own_effects(expr, &mut effects));
        effects
    }

    pub fn is_droppable(&self, root: ExprId) -> bool {
        !self.function.any_expr(root, &mut |expr| self.has_own_effect(expr))
    }

    /// Whether an expression must be kept for what it does, leaving its operands aside.
    pub fn has_own_effect(&self, expr: Expr) -> bool {
        match expr {
            Expr::Call { function, .. } => !self.context.facts.summaries[function].effects.is_droppable(),
            Expr::Read(var) => self.may_be_unset(var),
            Expr::Binary { op, right, .. } => op.divides() && !self.function[right].is_nonzero(),
            Expr::Unary { op, .. } => matches!(op, UnaryOp::Reinterpret(_)),
            Expr::Const(_) | Expr::Element { .. } => false,
        }
    }

    /// Adds the effects of an expression without its operands.
    pub fn add_own_effects(&self, expr: Expr, effects: &mut Effects) {
        match expr {
            Expr::Const(_) => return,
            Expr::Read(Var::Global(global)) if self.context.program.globals[global].is_game_constant => return,
            Expr::Call { function, .. } => return *effects |= &self.context.facts.summaries[function].effects,
            Expr::Read(var) | Expr::Element { array: var, .. } => effects.reads.insert(var),
            Expr::Unary { .. } | Expr::Binary { .. } => {}
        }
        effects.may_stop |= self.has_own_effect(expr);
    }

    /// Adds the effects of a statement without its expressions and blocks.
    pub fn add_statement_effects(&self, stmt: &Stmt, effects: &mut Effects) {
        match stmt.kind {
            StmtKind::Set { var: Var::Global(global), .. } if self.is_watched(global) => *effects |= &Effects::UNKNOWN,
            StmtKind::Set { var, .. } | StmtKind::SetElement { array: var, .. } => effects.writes.insert(var),
            StmtKind::Loop(_) | StmtKind::ExitWhen(_) | StmtKind::Return(_) | StmtKind::Fail(_) => {
                effects.may_stop = true;
            }
            StmtKind::Call(_) | StmtKind::If { .. } => {}
        }
    }

    /// Whether setting a global may fire a variable event.
    pub fn is_watched(&self, global: GlobalId) -> bool {
        let global = &self.context.program.globals[global];
        global.origin == Origin::Pinned || global.origin == Origin::Game && global.ty == Ty::Real
    }

    pub fn may_be_unset(&self, var: Var) -> bool {
        match var {
            Var::Local(local) => self.uses[local].may_be_unset,
            Var::Global(global) => self.context.program.globals[global].may_be_unset(),
        }
    }

    /// Whether a statement without blocks never leads to the next one.
    pub fn jumps_away(&self, stmt: &Stmt) -> bool {
        match stmt.kind {
            StmtKind::Return(_) | StmtKind::Fail(_) => true,
            StmtKind::ExitWhen(condition) => self.truth(condition) == Some(true),
            StmtKind::Call(call) => {
                matches!(self.function[call], Expr::Call { function, .. } if !self.context.facts.summaries[function].returns)
            }
            _ => false,
        }
    }

    /// Whether the end of a block may be reached. It goes by the last statement alone.
    pub fn falls_through(&self, block: &[Stmt]) -> bool {
        block.last().is_none_or(|last| match &last.kind {
            StmtKind::If { then, otherwise, .. } => self.falls_through(then) || self.falls_through(otherwise),
            StmtKind::Loop(body) => body.iter().any(has_exit),
            _ => !self.jumps_away(last),
        })
    }

    /// Whether a tree has at most `limit` expressions. It looks no further than that.
    pub fn is_within(&self, root: ExprId, limit: u32) -> bool {
        let mut size = 0;
        !self.function.any_expr(root, &mut |_| {
            size += 1;
            size > limit
        })
    }
}

/// Whether a statement may leave the loop around it by `exitwhen`.
pub fn has_exit(stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::ExitWhen(_) => true,
        StmtKind::If { then, otherwise, .. } => then.iter().chain(otherwise).any(has_exit),
        _ => false,
    }
}
