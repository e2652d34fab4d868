//! Calls natives directly where a library only gives them another name, as in `string.length`.
//!
//! Such a call costs the game more than twice the operations of the native's, which ends threads in builds without the
//! optimiser. The user's own functions stay, so that stacks and coverage show them.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use senf_ir::{Expr, Function, FunctionId, Inline, Origin, Program, Role, StmtKind, Var};
use senf_source::FileId;

pub fn bypass_forwarders(program: &mut Program, libraries: &FxHashSet<FileId>) {
    let mut natives = SecondaryMap::<FunctionId, Option<FunctionId>>::new();
    for (id, function) in &program.functions {
        if function.place.is_some_and(|place| libraries.contains(&place.file)) {
            natives[id] = forwarded_native(program, function);
        }
    }
    for expr in program.functions.values_mut().flat_map(|function| function.exprs.values_mut()) {
        if let Expr::Call { function, .. } = expr {
            *function = natives[*function].unwrap_or(*function);
        }
    }
}

/// The native that `function` hands its parameters to, if it does nothing else.
fn forwarded_native(program: &Program, function: &Function) -> Option<FunctionId> {
    if function.origin != Origin::Script || function.role != Role::Plain || function.inline == Inline::Never {
        return None;
    }
    let [only] = &function.body[..] else { return None };
    let (StmtKind::Call(call) | StmtKind::Return(Some(call))) = only.kind else { return None };
    let Expr::Call { function: native, args } = function[call] else { return None };
    let passed = function.args(args).iter().map(|&argument| function[argument]);
    let passes_all = passed.eq(function.params().map(|(parameter, _)| Expr::Read(Var::Local(parameter))));
    let callee = &program.functions[native];
    let gives_the_same = function.result.is_none() || function.result == callee.result;
    (passes_all && gives_the_same && callee.role == Role::Native).then_some(native)
}
