//! What stays known in a loop: all that it does not change, and that its counter does not fall below its start.

use senf_ir::{BinaryOp, Block, Const, Expr, LocalId, Stmt, StmtKind, Var, walk_block};

use super::Propagation;
use super::range::Range;
use crate::analysis::effects::Effects;

impl Propagation<'_, '_> {
    pub(super) fn repeat(&mut self, body: &mut Block) -> bool {
        let mut effects = Effects::NONE;
        let mut assigned = Vec::new();
        walk_block(body, &mut |stmt| {
            for root in stmt.exprs() {
                self.work.function.walk_expr(root, &mut |_, expr| self.work.add_own_effects(expr, &mut effects));
            }
            self.work.add_statement_effects(stmt, &mut effects);
            if let StmtKind::Set { var: Var::Local(local), .. } = stmt.kind {
                assigned.push(local);
            }
        });
        let forget = |this: &mut Self| {
            assigned.iter().for_each(|&local| this.state.forget_local(local));
            this.state.forget_memory(&effects.writes);
        };

        let mark = self.state.mark();
        if self.work.falls_through(body) {
            let counter = self.counter(body, &assigned);
            forget(self);
            if let Some((local, range)) = counter {
                let value = self.state.unknown_within(range);
                self.state.set_local(local, value, true);
            }
        }
        let outer_has_exit = std::mem::take(&mut self.has_exit);
        self.block(body);
        self.state.rewind(mark);
        forget(self);
        std::mem::replace(&mut self.has_exit, outer_has_exit)
    }

    /// A local that the loop tests against a limit first, and only ever steps up by too little to wrap around.
    fn counter(&mut self, body: &[Stmt], assigned: &[LocalId]) -> Option<(LocalId, Range)> {
        let StmtKind::ExitWhen(condition) = body.first()?.kind else { return None };
        let Expr::Binary { op, left, right } = self.work.function[condition] else { return None };
        let Expr::Read(Var::Local(counter)) = self.work.function[left] else { return None };
        let step = body.iter().find_map(|stmt| self.step(stmt, counter))?;
        if self.work.uses[counter].is_fixed || assigned.iter().filter(|&&local| local == counter).count() != 1 {
            return None;
        }
        let limit = match self.work.function[right] {
            Expr::Const(Const::Int(limit)) => limit,
            Expr::Read(Var::Local(local)) if !assigned.contains(&local) && !self.work.uses[local].is_fixed => {
                self.range_of(local).high
            }
            _ => i32::MAX,
        };
        let past_limit = match op {
            BinaryOp::Greater => limit.checked_add(step)?,
            BinaryOp::GreaterOrEqual => limit.checked_add(step - 1)?,
            _ => return None,
        };
        let start = self.range_of(counter);
        Some((counter, Range::new(start.low, start.high.max(past_limit))))
    }

    fn step(&self, stmt: &Stmt, counter: LocalId) -> Option<i32> {
        let (function, counter) = (&self.work.function, Var::Local(counter));
        let StmtKind::Set { var, value } = stmt.kind else { return None };
        let Expr::Binary { op: BinaryOp::Add, left, right } = function[value] else { return None };
        let Expr::Const(Const::Int(step @ 1..)) = function[right] else { return None };
        (var == counter && function[left] == Expr::Read(counter)).then_some(step)
    }

    fn range_of(&mut self, local: LocalId) -> Range {
        let value = self.state.local(local);
        self.state.range(value)
    }
}
