//! Replaces the constants and statements that JASS lacks, and completes functions that lack a last `return`.

use rustc_hash::FxHashMap;
use senf_ir::{
    BinaryOp, Const, Expr, ExprId, Function, FunctionId, GlobalId, Program, Stmt, StmtKind, StringId, Ty, Var,
    walk_block_mut,
};
use senf_source::name;

use super::literal;
use crate::synthesis::{Synthesis, add_global, return_value, rewrite_functions, set_local};

pub fn fill(program: &mut Program, release: bool) {
    let lowering = Lowering {
        release,
        pieces: split_long_strings(program),
        null_string: add_global(program, "nullString", Ty::String),
        null_code: add_global(program, "nullCode", Ty::Code),
        stop: program.functions.push(stop_function(false)),
        stop_because: program.functions.push(stop_function(true)),
    };
    rewrite_functions(program, |function| lowering.function(function));
}

/// Whether checkers see a `return` on every path. They do not look into loops as far as they could.
pub fn always_returns(block: &[Stmt]) -> bool {
    block.iter().rev().any(|stmt| match &stmt.kind {
        StmtKind::Return(_) => true,
        StmtKind::If { then, otherwise, .. } => always_returns(then) && always_returns(otherwise),
        _ => false,
    })
}

struct Lowering {
    release: bool,
    pieces: FxHashMap<StringId, Vec<StringId>>,
    /// `null` may be neither joined to a string nor returned as code, but a variable that holds it may.
    null_string: GlobalId,
    null_code: GlobalId,
    stop: FunctionId,
    stop_because: FunctionId,
}

impl Lowering {
    fn function(&self, function: &mut Function) {
        let mut body = std::mem::take(&mut function.body);
        if let Some(result) = function.result.filter(|_| !always_returns(&body)) {
            body.push(return_value(function.constant(Const::default_of(result))));
        }
        walk_block_mut(&mut body, &mut |stmt| self.statement(function, stmt));
        function.body = body;
        for expr in function.exprs.keys() {
            match function[expr] {
                Expr::Const(Const::String(string)) => {
                    if let Some(pieces) = self.pieces.get(&string) {
                        function[expr] = join(function, pieces);
                    }
                }
                Expr::Binary { op: BinaryOp::Concat, left, right } => {
                    hide_null(function, left, Ty::String, self.null_string);
                    hide_null(function, right, Ty::String, self.null_string);
                }
                _ => {}
            }
        }
    }

    fn statement(&self, function: &mut Function, stmt: &mut Stmt) {
        match stmt.kind {
            StmtKind::Return(Some(value)) => hide_null(function, value, Ty::Code, self.null_code),
            StmtKind::Fail(reason) if self.release && matches!(function[reason], Expr::Const(_)) => {
                stmt.kind = StmtKind::Call(function.add_call(self.stop, &[]));
            }
            StmtKind::Fail(reason) => stmt.kind = StmtKind::Call(function.add_call(self.stop_because, &[reason])),
            _ => {}
        }
    }
}

fn hide_null(function: &mut Function, expr: ExprId, ty: Ty, holder: GlobalId) {
    if function[expr] == Expr::Const(Const::Null(ty)) {
        function[expr] = Expr::Read(Var::Global(holder));
    }
}

/// Dividing by zero is the only way to end a thread at once.
fn stop_function(takes_reason: bool) -> Function {
    let mut stop = Function::new(name!("stopThread"));
    if takes_reason {
        stop.add_param(name!("reason"), Ty::String);
    }
    let never = stop.add_local(name!("never"), Ty::Int);
    let (one, zero) = (stop.int(1), stop.int(0));
    stop.body = vec![set_local(never, stop.binary(BinaryOp::Divide, one, zero))];
    stop
}

fn split_long_strings(program: &mut Program) -> FxHashMap<StringId, Vec<StringId>> {
    let long = program.strings.iter().filter(|(_, bytes)| literal::is_too_long(bytes));
    let long: Vec<_> = long.map(|(id, bytes)| (id, bytes.to_vec())).collect();
    let mut intern = |bytes| program.strings.intern(bytes);
    long.iter().map(|(id, bytes)| (*id, literal::pieces(bytes).map(&mut intern).collect())).collect()
}

fn join(function: &mut Function, pieces: &[StringId]) -> Expr {
    if let [only] = *pieces {
        return Expr::Const(Const::String(only));
    }
    let (left, right) = pieces.split_at(pieces.len().div_ceil(2));
    let [left, right] = [left, right].map(|half| {
        let half = join(function, half);
        function.add(half)
    });
    Expr::Binary { op: BinaryOp::Concat, left, right }
}
