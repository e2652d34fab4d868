//! A guess at how often a running map touches each function and global, to give Lua's few fast places to the busiest.

use cranelift_entity::SecondaryMap;
use senf_ir::{Expr, Function, FunctionId, GlobalId, Program, Stmt, StmtKind, Var};

use crate::names::Symbol;
use crate::uses::Uses;

/// Timers and triggers call back for the whole game, while all other roots run once.
const CALLBACK: f64 = 1000.0;
const LOOP: f64 = 8.0;
const BRANCH: f64 = 0.5;

#[derive(Default)]
pub struct Heat {
    functions: SecondaryMap<FunctionId, f64>,
    globals: SecondaryMap<GlobalId, f64>,
}

impl Heat {
    pub fn estimate(program: &Program, uses: &Uses, emitted: &[FunctionId]) -> Self {
        let mut heat = Self::default();
        emitted.iter().for_each(|&id| heat.functions[id] = 1.0);
        emitted.iter().flat_map(|&id| &uses[id].callbacks).for_each(|&callback| heat.functions[callback] = CALLBACK);
        program.package_initializers.iter().for_each(|&id| heat.functions[id] = heat.functions[id].min(1.0));
        for id in uses.graph(|uses| uses.calls.clone()).post_order().into_iter().rev() {
            let (function, runs) = (&program.functions[id], heat.functions[id]);
            if runs > 0.0 {
                heat.block(function, &function.body, runs);
            }
        }
        heat
    }

    pub fn of(&self, symbol: Symbol) -> f64 {
        match symbol {
            Symbol::Function(id) => self.functions[id],
            Symbol::Global(id) => self.globals[id],
            Symbol::Locals(_) => 0.0,
        }
    }

    fn block(&mut self, function: &Function, block: &[Stmt], runs: f64) {
        for stmt in block {
            if let StmtKind::Set { var, .. } | StmtKind::SetElement { array: var, .. } = stmt.kind {
                self.var(var, runs);
            }
            for root in stmt.exprs() {
                function.walk_expr(root, &mut |_, expr| match expr {
                    Expr::Read(var) | Expr::Element { array: var, .. } => self.var(var, runs),
                    Expr::Call { function, .. } => self.functions[function] += runs,
                    Expr::Const(_) | Expr::Unary { .. } | Expr::Binary { .. } => {}
                });
            }
            let factor = if matches!(stmt.kind, StmtKind::Loop(_)) { LOOP } else { BRANCH };
            stmt.blocks().for_each(|inner| self.block(function, inner, runs * factor));
        }
    }

    fn var(&mut self, var: Var, runs: f64) {
        if let Var::Global(global) = var {
            self.globals[global] += runs;
        }
    }
}
