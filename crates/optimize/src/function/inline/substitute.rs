//! Inlines a function that is one `return` by putting the arguments in place of its parameters.
//!
//! This needs no statements, so it works anywhere, also on the right of `and`.

use senf_ir::{BinaryOp, Expr, ExprId, Function, Stmt, StmtKind, Var};
use smallvec::SmallVec;

use crate::analysis::effects::Effects;
use crate::function::Work;
use crate::function::copy::{Copier, Locals};

/// Arguments are looked at and copied, so nested calls would otherwise take quadratic time.
const MAX_ARGUMENT: u32 = 100;

/// Returns whether it could be done.
pub fn substitute(work: &mut Work, call: ExprId, callee: &Function, args: &[ExprId]) -> bool {
    let [Stmt { kind: StmtKind::Return(Some(result)), .. }] = callee.body[..] else { return false };
    if !args.iter().all(|&arg| work.is_within(arg, MAX_ARGUMENT)) {
        return false;
    }
    let argument = |&arg: &ExprId| Argument {
        effects: work.effects(arg),
        is_leaf: matches!(work.function[arg], Expr::Const(_) | Expr::Read(_)),
        is_used: false,
    };
    let mut order = Order { work, callee, args: args.iter().map(argument).collect(), passed: Effects::NONE };
    if !order.is_kept(result, false) || !order.args.iter().all(|arg| arg.is_used || arg.effects.is_droppable()) {
        return false;
    }
    let copy = Copier { from: callee, to: &mut work.function, locals: Locals::Replaced(args) }.expr(result);
    work.function[call] = work.function[copy];
    true
}

struct Argument {
    effects: Effects,
    is_leaf: bool,
    is_used: bool,
}

/// Follows the callee's expression to see whether each argument may be evaluated as late as it would be there.
struct Order<'w, 'a> {
    work: &'w Work<'a>,
    callee: &'w Function,
    args: SmallVec<[Argument; 4]>,
    /// The effects of the callee's own operations so far.
    passed: Effects,
}

impl Order<'_, '_> {
    fn is_kept(&mut self, id: ExprId, may_be_skipped: bool) -> bool {
        let expr = self.callee[id];
        let operands_are_kept = match expr {
            Expr::Read(Var::Local(param)) => return self.can_evaluate(param.as_u32() as usize, may_be_skipped),
            Expr::Binary { op: BinaryOp::And | BinaryOp::Or, left, right } => {
                self.is_kept(left, may_be_skipped) && self.is_kept(right, true)
            }
            _ => self.callee.operands(expr).all(|operand| self.is_kept(operand, may_be_skipped)),
        };
        match expr {
            Expr::Binary { op, right, .. } => self.passed.may_stop |= op.divides() && !self.callee[right].is_nonzero(),
            _ => self.work.add_own_effects(expr, &mut self.passed),
        }
        operands_are_kept
    }

    fn can_evaluate(&mut self, position: usize, may_be_skipped: bool) -> bool {
        let was_used = std::mem::replace(&mut self.args[position].is_used, true);
        let (arg, later) = (&self.args[position], &self.args[position + 1..]);
        (!was_used || arg.is_leaf)
            && (!may_be_skipped || arg.effects.is_droppable())
            && arg.effects.commutes_with(&self.passed)
            && later.iter().all(|other| !other.is_used || arg.effects.commutes_with(&other.effects))
    }
}
