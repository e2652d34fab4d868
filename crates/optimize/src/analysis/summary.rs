//! What callers need to know about a function.

use senf_ir::{Function, Origin, Role, Stmt, StmtKind};

use super::effects::Effects;
use super::natives;
use crate::function::Work;

#[derive(Clone, Debug)]
pub struct Summary {
    pub effects: Effects,
    /// False if every call ends the thread.
    pub returns: bool,
    /// `None` if the body cannot be copied into a caller.
    pub shape: Option<Shape>,
    /// One bit for each of the first 64 parameters that is never read.
    pub unread_params: u64,
    /// Whether a read of one of its locals may end the thread.
    pub may_read_unset: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    /// Expressions and statements, which is roughly the length of the text.
    pub size: u32,
    pub depth: u32,
}

impl Summary {
    /// All that can be said without looking at the body.
    pub fn from_signature(function: &Function) -> Self {
        let effects = if is_bound_by_name(function) { natives::effects_of(function) } else { Effects::UNKNOWN };
        Self { effects, returns: true, shape: None, unread_params: 0, may_read_unset: true }
    }

    pub fn of(work: &Work) -> Self {
        let function = &work.function;
        let mut survey =
            Survey { work, effects: Effects::NONE, shape: Shape::default(), returns: false, returns_from_loop: false };
        survey.block(&function.body, 0, false);
        let Survey { effects, shape, returns, returns_from_loop, .. } = survey;

        let reaches_end = work.falls_through(&function.body);
        let lacks_result = reaches_end && function.result.is_some();
        let returns = returns || reaches_end;
        let effects = if returns {
            let may_stop = effects.may_stop || lacks_result;
            Effects { reads: effects.reads.without_locals(), writes: effects.writes.without_locals(), may_stop }
        } else {
            Effects::STOPS
        };
        // In a caller, a fixed local would neither start afresh at each call nor end with it.
        let can_be_copied = !returns_from_loop && !lacks_result && !work.uses.values().any(|uses| uses.is_fixed);
        let params = work.uses.values().take(function.param_count.min(64)).enumerate();
        let unread_params =
            params.filter(|(_, uses)| uses.reads == 0).fold(0, |bits, (position, _)| bits | 1 << position);
        let may_read_unset = work.uses.values().any(|uses| uses.may_be_unset);
        Self { effects, returns, shape: can_be_copied.then_some(shape), unread_params, may_read_unset }
    }
}

/// Whether the game, or senf in its place, provides the function.
pub fn is_bound_by_name(function: &Function) -> bool {
    function.origin == Origin::Game || matches!(function.role, Role::Native | Role::CompiletimeNative)
}

struct Survey<'a> {
    work: &'a Work<'a>,
    effects: Effects,
    shape: Shape,
    returns: bool,
    returns_from_loop: bool,
}

impl Survey<'_> {
    fn block(&mut self, block: &[Stmt], depth: u32, is_in_loop: bool) {
        self.shape.depth = self.shape.depth.max(depth);
        for stmt in block {
            for root in stmt.exprs() {
                self.work.function.walk_expr(root, &mut |_, expr| {
                    self.shape.size += 1;
                    self.work.add_own_effects(expr, &mut self.effects);
                });
            }
            self.shape.size += match stmt.kind {
                StmtKind::If { .. } | StmtKind::Loop(_) => 4,
                _ => 2,
            };
            if let StmtKind::Return(_) = stmt.kind {
                self.returns = true;
                self.returns_from_loop |= is_in_loop;
            } else if !matches!(stmt.kind, StmtKind::ExitWhen(_)) {
                self.work.add_statement_effects(stmt, &mut self.effects);
            }
            let is_in_loop = is_in_loop || matches!(stmt.kind, StmtKind::Loop(_));
            stmt.blocks().for_each(|inner| self.block(inner, depth + 1, is_in_loop));
        }
    }
}
