//! `mod`, which JASS lacks, and `%`, which old patches lack.

use rustc_hash::FxHashMap;
use senf_ir::{BinaryOp, Const, Expr, ExprId, Function, FunctionId, Program, Stmt, StmtKind, Ty, UnaryOp};
use senf_source::{Name, Patch, name};

use crate::synthesis::{Synthesis, add_game_native, find_functions, return_value, set_local, with_function};

pub fn lower(program: &mut Program, patch: Patch) {
    let is_missing = |op| op == BinaryOp::Modulo || op == BinaryOp::Remainder && !patch.has_modulo_operator();
    let has_missing =
        |it: &Function| it.exprs.values().any(|it| matches!(*it, Expr::Binary { op, .. } if is_missing(op)));
    let mut helpers = FxHashMap::default();
    for id in find_functions(program, has_missing) {
        with_function(program, id, |program, function| {
            function.walk_exprs_mut(&mut |function, expr| {
                let Expr::Binary { op, left, right } = function[expr] else { return };
                let Some(ty) = is_missing(op).then(|| program.type_of(function, right)).flatten() else { return };
                function[expr] = match function[right] {
                    Expr::Const(Const::Int(divisor @ 1..=0x4000_0000)) if patch.has_modulo_operator() => {
                        modulo_by_literal(function, left, divisor)
                    }
                    _ => {
                        let helper = *helpers.entry((op, ty)).or_insert_with(|| add_helper(program, op, ty, patch));
                        Expr::Call { function: helper, args: function.add_args(&[left, right]) }
                    }
                };
            });
        });
    }
}

/// `(a % c + c) % c` costs half as much as a call. The sum cannot overflow for a divisor up to 2^30.
fn modulo_by_literal(function: &mut Function, dividend: ExprId, divisor: i32) -> Expr {
    let [first, second, right] = [divisor; 3].map(|divisor| function.int(divisor));
    let remainder = function.binary(BinaryOp::Remainder, dividend, first);
    Expr::Binary { op: BinaryOp::Remainder, left: function.binary(BinaryOp::Add, remainder, second), right }
}

fn add_helper(program: &mut Program, op: BinaryOp, ty: Ty, patch: Patch) -> FunctionId {
    let operation = if op == BinaryOp::Modulo { "modulo" } else { "remainder" };
    let mut helper = Function::new(Name::new(&format!("{operation}{ty:?}")));
    helper.result = Some(ty);
    let (a, b) = (helper.add_param(name!("dividend"), ty), helper.add_param(name!("divisor"), ty));
    let (dividend, divisor) = (helper.local(a), helper.local(b));
    let remainder = if ty == Ty::Int && patch.has_modulo_operator() {
        helper.binary(BinaryOp::Remainder, dividend, divisor)
    } else {
        let mut quotient = helper.binary(BinaryOp::Divide, dividend, divisor);
        if ty == Ty::Real {
            let operand =
                helper.add_call(add_game_native(program, name!("R2I"), &[Ty::Real], Some(Ty::Int)), &[quotient]);
            quotient = helper.add(Expr::Unary { op: UnaryOp::IntToReal, operand });
        }
        let (dividend, divisor) = (helper.local(a), helper.local(b));
        let whole = helper.binary(BinaryOp::Multiply, quotient, divisor);
        helper.binary(BinaryOp::Subtract, dividend, whole)
    };
    helper.body = if op == BinaryOp::Remainder {
        vec![return_value(remainder)]
    } else {
        let (rest, zero) = (helper.local(a), helper.constant(Const::default_of(ty)));
        let condition = helper.binary(BinaryOp::Less, rest, zero);
        let (rest, divisor) = (helper.local(a), helper.local(b));
        let then = vec![return_value(helper.binary(BinaryOp::Add, rest, divisor))];
        vec![
            set_local(a, remainder),
            Stmt::generated(StmtKind::If { condition, then, otherwise: Vec::new() }),
            return_value(helper.local(a)),
        ]
    };
    program.functions.push(helper)
}
