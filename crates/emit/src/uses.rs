//! What each function mentions: the facts behind ordering, naming and leaving things out.

use std::ops::Index;

use cranelift_entity::{EntityRef, EntitySet};
use rayon::prelude::*;
use senf_ir::{CallGraph, Const, Expr, Function, FunctionId, GlobalId, Program, StmtKind, Var, walk_block};

use crate::synthesis::is_defined;

/// The lists hold one entry for each mention.
#[derive(Default)]
pub struct FunctionUses {
    pub calls: Vec<FunctionId>,
    /// Functions mentioned as values.
    pub callbacks: Vec<FunctionId>,
    pub globals: Vec<GlobalId>,
    /// How often each local is mentioned.
    pub locals: Vec<u32>,
}

impl FunctionUses {
    pub fn of(function: &Function) -> Self {
        let mut uses = Self { locals: vec![0; function.locals.len()], ..Self::default() };
        if is_defined(function) {
            walk_block(&function.body, &mut |stmt| {
                if let StmtKind::Set { var, .. } | StmtKind::SetElement { array: var, .. } = stmt.kind {
                    uses.var(var);
                }
                stmt.exprs().for_each(|root| function.walk_expr(root, &mut |_, expr| uses.expr(expr)));
            });
        }
        uses
    }

    pub fn functions(&self) -> impl Iterator<Item = FunctionId> {
        self.calls.iter().chain(&self.callbacks).copied()
    }

    fn expr(&mut self, expr: Expr) {
        match expr {
            Expr::Const(Const::Code(callback)) => self.callbacks.push(callback),
            Expr::Read(var) | Expr::Element { array: var, .. } => self.var(var),
            Expr::Call { function, .. } => self.calls.push(function),
            Expr::Const(_) | Expr::Unary { .. } | Expr::Binary { .. } => {}
        }
    }

    fn var(&mut self, var: Var) {
        match var {
            Var::Local(local) => self.locals[local.index()] += 1,
            Var::Global(global) => self.globals.push(global),
        }
    }
}

pub struct Uses(Vec<FunctionUses>);

impl Uses {
    pub fn of(program: &Program) -> Self {
        Self(program.functions.as_values_slice().par_iter().with_min_len(64).map(FunctionUses::of).collect())
    }

    /// Catches up with functions that were changed, and with all that were added.
    pub fn update(&mut self, program: &Program, changed: impl IntoIterator<Item = FunctionId>) {
        self.0.extend(program.functions.values().skip(self.0.len()).map(FunctionUses::of));
        for id in changed {
            self.0[id.index()] = FunctionUses::of(&program.functions[id]);
        }
    }

    pub fn graph(&self, edges: impl Fn(&FunctionUses) -> Vec<FunctionId>) -> CallGraph {
        CallGraph::from_edges(self.0.iter().map(edges).collect())
    }

    /// The roots and all that they lead to, in the order of their ids.
    pub fn reachable(&self, roots: impl IntoIterator<Item = FunctionId>) -> Vec<FunctionId> {
        let mut seen = EntitySet::with_capacity(self.0.len());
        let mut pending: Vec<_> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
        while let Some(function) = pending.pop() {
            pending.extend(self[function].functions().filter(|&next| seen.insert(next)));
        }
        seen.iter().collect()
    }
}

impl Index<FunctionId> for Uses {
    type Output = FunctionUses;

    fn index(&self, id: FunctionId) -> &FunctionUses {
        &self.0[id.index()]
    }
}
