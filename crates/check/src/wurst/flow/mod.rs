//! What follows from the order in which a body runs: returns, assignments, destruction and unused values.

mod forward;
mod unused;

use super::Program;
use super::body::{Body, ExprId, ExprKind, LocalId};
use super::program::BodyOwner;
use super::report::Report;

pub fn check(program: &Program, owner: BodyOwner, body: &Body, is_jass: bool, report: &mut Report) {
    let function = match owner {
        BodyOwner::Function(id) => Some(&program.functions[id]),
        BodyOwner::Variable(_) if body.locals.len() <= usize::from(body.this.is_some()) && body.lambdas.is_empty() => {
            return;
        }
        BodyOwner::Variable(_) => None,
    };
    forward::check(function, body, is_jass, report);
    if !is_jass {
        unused::check(function, body, report);
    }
}

/// The local that an assignment to `target` changes, in whole or in part.
fn assigned_local(body: &Body, target: ExprId) -> Option<LocalId> {
    match body.exprs[target].kind {
        ExprKind::Local(local) => Some(local),
        ExprKind::TupleField { tuple, .. } => assigned_local(body, tuple),
        _ => None,
    }
}

/// Whether the value is that of a compound assignment, which starts by reading its target.
fn reads_target(body: &Body, value: ExprId) -> bool {
    let mut first = None;
    body.for_each_operand(value, |operand| first = first.or(Some(operand)));
    matches!(body.exprs[value].kind, ExprKind::Target) || first.is_some_and(|first| reads_target(body, first))
}
