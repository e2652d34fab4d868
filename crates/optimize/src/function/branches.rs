//! Tidies branches and loops.

use senf_ir::{BinaryOp, Block, Expr, ExprId, Function, LocalId, Stmt, StmtKind, UnaryOp, Var};
use senf_source::Place;

use super::once_loops;
use super::work::{Work, has_exit};

/// Conditions are joined into expressions up to this size.
const MAX_CONDITION: u32 = 60;

/// Returns whether something changed that may give the other passes new work.
pub fn run(work: &mut Work) -> bool {
    work.with_body(|work, body| {
        if work.function.result.is_none() {
            drop_last_returns(body);
        }
        let mut pass = Branches { work, is_changed: false };
        pass.block(body);
        pass.is_changed
    })
}

fn drop_last_returns(block: &mut Block) {
    block.pop_if(|last| last.kind == StmtKind::Return(None));
    if let Some(last @ Stmt { kind: StmtKind::If { .. }, .. }) = block.last_mut() {
        last.blocks_mut().for_each(drop_last_returns);
    }
}

struct Branches<'w, 'a> {
    work: &'w mut Work<'a>,
    is_changed: bool,
}

/// An `if` whose blocks are tidy.
struct Branch {
    condition: ExprId,
    then: Block,
    otherwise: Block,
    place: Option<Place>,
}

impl Branches<'_, '_> {
    /// Returns whether the block's end may be reached.
    fn block(&mut self, block: &mut Block) -> bool {
        let old = std::mem::replace(block, Block::with_capacity(block.len()));
        old.into_iter().all(|stmt| self.statement(stmt, block))
    }

    fn statement(&mut self, stmt: Stmt, out: &mut Block) -> bool {
        let place = stmt.place;
        match stmt.kind {
            StmtKind::If { condition, mut then, mut otherwise } => {
                let continues = [self.block(&mut then), self.block(&mut otherwise)];
                self.branch(Branch { condition, then, otherwise, place }, continues, out);
                continues[0] || continues[1]
            }
            StmtKind::Loop(mut body) => {
                if !self.block(&mut body) && once_loops::can_unwrap(self.work, &body) {
                    self.is_changed = true;
                    out.extend(once_loops::unwrap(self.work, body));
                    return true;
                }
                let continues = body.iter().any(has_exit);
                out.push(Stmt { kind: StmtKind::Loop(body), place });
                continues
            }
            _ => {
                let continues = !self.work.jumps_away(&stmt);
                self.push_simple(stmt, out);
                continues
            }
        }
    }

    fn branch(&mut self, mut branch: Branch, mut continues: [bool; 2], out: &mut Block) {
        let tail = self.take_common_tail(&mut branch, continues);
        if branch.then.is_empty() && branch.otherwise.is_empty() {
            self.is_changed = true;
            self.work.discard(branch.condition, branch.place, out);
        } else if let Some(joined) = self.join_arms(&branch) {
            out.push(joined);
        } else {
            if self.is_better_swapped(&branch, continues) {
                self.work.negate(branch.condition);
                std::mem::swap(&mut branch.then, &mut branch.otherwise);
                continues.reverse();
            }
            let Branch { condition, then, mut otherwise, place } = branch;
            let is_break = matches!(then[..], [Stmt { kind: StmtKind::ExitWhen(_), .. }]) && !continues[0];
            // After an arm that jumps away, the other needs no `else`.
            let is_free = is_break || !continues[0] && !is_else_if(&otherwise);
            let rest = if is_free { std::mem::take(&mut otherwise) } else { Block::new() };
            let kind =
                if is_break { StmtKind::ExitWhen(condition) } else { StmtKind::If { condition, then, otherwise } };
            out.push(Stmt { kind, place });
            out.extend(rest);
        }
        out.extend(tail);
    }

    fn is_better_swapped(&self, branch: &Branch, continues: [bool; 2]) -> bool {
        if branch.otherwise.is_empty() || branch.then.is_empty() {
            return branch.then.is_empty();
        }
        let has_not = matches!(self.work.function[branch.condition], Expr::Unary { op: UnaryOp::Not, .. });
        let spares_jump = continues == [true, false] && self.work.negates_freely(branch.condition);
        (has_not || spares_jump) && !is_else_if(&branch.otherwise)
    }

    /// Takes what both arms end with. An arm that jumps away keeps its end, or it would pay for a jump more.
    fn take_common_tail(&mut self, branch: &mut Branch, continues: [bool; 2]) -> Block {
        let pairs = branch.then.iter().rev().zip(branch.otherwise.iter().rev());
        let length = pairs.take_while(|(first, second)| same_statement(&self.work.function, first, second)).count();
        let is_all = length == branch.then.len() && length == branch.otherwise.len();
        if !continues[0] && !is_all {
            return Block::new();
        }
        branch.otherwise.truncate(branch.otherwise.len() - length);
        branch.then.split_off(branch.then.len() - length)
    }

    /// `if c then x = true else x = e` is `x = c or e`, and likewise for `false` and for `return`.
    fn join_arms(&mut self, branch: &Branch) -> Option<Stmt> {
        let ([then], [otherwise]) = (&branch.then[..], &branch.otherwise[..]) else { return None };
        let kind = match (&then.kind, &otherwise.kind) {
            (&StmtKind::Return(Some(first)), &StmtKind::Return(Some(second))) => {
                StmtKind::Return(Some(self.choice(branch.condition, first, second)?))
            }
            (&StmtKind::Set { var, value: first }, &StmtKind::Set { var: other, value: second }) if var == other => {
                StmtKind::Set { var, value: self.choice(branch.condition, first, second)? }
            }
            _ => return None,
        };
        Some(Stmt { kind, place: branch.place })
    }

    /// `condition ? then : otherwise` as one expression, if either is `true` or `false`.
    fn choice(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> Option<ExprId> {
        let work = &mut *self.work;
        let (is_negated, op, right) = match (work.truth(then), work.truth(otherwise)) {
            (Some(true), _) => (false, BinaryOp::Or, otherwise),
            (Some(false), _) => (true, BinaryOp::And, otherwise),
            (None, Some(false)) => (false, BinaryOp::And, then),
            (None, Some(true)) => (true, BinaryOp::Or, then),
            (None, None) => return None,
        };
        let is_condition_alone = work.truth(right) == Some(op == BinaryOp::And);
        let is_cheap = !is_negated || is_condition_alone || work.negates_freely(condition);
        if !is_cheap || !work.is_within(condition, MAX_CONDITION) || !work.is_within(right, MAX_CONDITION) {
            return None;
        }
        if is_negated {
            work.negate(condition);
        }
        self.is_changed = true;
        Some(if is_condition_alone {
            condition
        } else {
            work.function.add(Expr::Binary { op, left: condition, right })
        })
    }

    fn push_simple(&mut self, mut stmt: Stmt, out: &mut Block) {
        if let Some(local) = self.passed_on_local(&stmt)
            && let Some(previous @ Stmt { kind: StmtKind::If { .. }, .. }) = out.last_mut()
            && self.ends_by_setting(std::slice::from_ref(previous), local)
        {
            self.is_changed = true;
            return pass_on_directly(std::slice::from_mut(previous), &stmt.kind);
        }
        // `if c then return true endif; return e` is an `if` with two arms in all but its looks.
        while let StmtKind::Return(Some(second)) = stmt.kind
            && let Some(Stmt { kind: StmtKind::If { condition, then, otherwise }, .. }) = out.last()
            && let ([Stmt { kind: StmtKind::Return(Some(first)), .. }], []) = (&then[..], &otherwise[..])
            && let Some(value) = self.choice(*condition, *first, second)
        {
            out.pop();
            stmt.kind = StmtKind::Return(Some(value));
        }
        out.push(stmt);
    }

    /// The local that a statement merely returns or copies, if nothing else reads it.
    fn passed_on_local(&self, stmt: &Stmt) -> Option<LocalId> {
        let (StmtKind::Set { value, .. } | StmtKind::Return(Some(value))) = stmt.kind else { return None };
        let Expr::Read(Var::Local(local)) = self.work.function[value] else { return None };
        (self.work.uses[local].reads == 1 && !self.work.uses[local].is_fixed).then_some(local)
    }

    fn ends_by_setting(&self, block: &[Stmt], local: LocalId) -> bool {
        block.last().is_some_and(|last| match last.kind {
            StmtKind::Set { var, .. } => var == Var::Local(local),
            StmtKind::If { .. } => last.blocks().all(|inner| self.ends_by_setting(inner, local)),
            _ => self.work.jumps_away(last),
        })
    }
}

/// Makes each arm that ends with a store do what `user` would do with the stored value.
fn pass_on_directly(block: &mut [Stmt], user: &StmtKind) {
    let Some(last) = block.last_mut() else { return };
    match (&last.kind, user) {
        (&StmtKind::Set { value, .. }, &StmtKind::Set { var, .. }) => last.kind = StmtKind::Set { var, value },
        (&StmtKind::Set { value, .. }, _) => last.kind = StmtKind::Return(Some(value)),
        _ => last.blocks_mut().for_each(|inner| pass_on_directly(inner, user)),
    }
}

fn is_else_if(otherwise: &[Stmt]) -> bool {
    matches!(otherwise, [Stmt { kind: StmtKind::If { .. }, .. }])
}

fn same_statement(function: &Function, first: &Stmt, second: &Stmt) -> bool {
    let same_block = |first: &Block, second: &Block| {
        first.len() == second.len() && first.iter().zip(second).all(|(a, b)| same_statement(function, a, b))
    };
    let same_kind = match (&first.kind, &second.kind) {
        (StmtKind::Set { var: a, .. }, StmtKind::Set { var: b, .. })
        | (StmtKind::SetElement { array: a, .. }, StmtKind::SetElement { array: b, .. }) => a == b,
        (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
    };
    same_kind
        && first.exprs().zip(second.exprs()).all(|(a, b)| same_expr(function, a, b))
        && first.blocks().zip(second.blocks()).all(|(a, b)| same_block(a, b))
}

fn same_expr(function: &Function, first: ExprId, second: ExprId) -> bool {
    let (first, second) = (function[first], function[second]);
    let same_kind = match (first, second) {
        (Expr::Element { array: a, .. }, Expr::Element { array: b, .. }) => a == b,
        (Expr::Unary { op: a, .. }, Expr::Unary { op: b, .. }) => a == b,
        (Expr::Binary { op: a, .. }, Expr::Binary { op: b, .. }) => a == b,
        (Expr::Call { function: a, .. }, Expr::Call { function: b, .. }) => a == b,
        _ => first == second,
    };
    same_kind && function.operands(first).zip(function.operands(second)).all(|(a, b)| same_expr(function, a, b))
}
