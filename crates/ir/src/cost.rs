//! What code costs the game, in instructions of its bytecode machine: the unit of its operation limit.
//!
//! The machine loads every value into a register, and parks a left operand on the stack while it works out the right
//! one. The one measured fact is that a pass of `loop set g = g + 1 endloop` costs 7: read, push, literal, pop, add,
//! store, jump. The other figures follow from the machine's instruction set. `docs/optimiser.md` has the table.

use crate::{BinaryOp, Expr, ExprId, Function, Program, Role, Stmt, StmtKind, UnaryOp};

/// A literal, a function reference or a variable.
pub const LOAD: u32 = 1;
/// An array read, after its index.
pub const ELEMENT: u32 = 1;
pub const UNARY: u32 = 1;
/// Push, pop and the operator.
pub const BINARY: u32 = 3;
/// `and` and `or`: a test, then either a literal or a jump, so the same whichever operand decides.
pub const SHORT_CIRCUIT: u32 = 2;
/// [`BinaryOp::Modulo`] is no instruction. This is the price of `(a % b + b) % b` beyond one `a` and one `b`.
pub const MODULO: u32 = 3 * BINARY + 2 * LOAD;
pub const STORE: u32 = 1;
/// Push, pop and the store.
pub const STORE_ELEMENT: u32 = 3;
/// The push of one argument.
pub const ARGUMENT: u32 = 1;
pub const NATIVE_CALL: u32 = 1;
/// The call, and clearing the arguments off the stack after it.
pub const SCRIPT_CALL: u32 = 2;
/// Each parameter and local is declared anew at every call.
pub const DECLARE: u32 = 1;
/// Paid at `return`, and at the end of a function that gets there.
pub const RETURN: u32 = 1;
/// Moving a result to the result register.
pub const RESULT: u32 = 1;
/// The test of an `if` or `exitwhen`.
pub const BRANCH: u32 = 1;
/// Paid at the end of a loop's body, and at the end of a `then` block that has an `else`.
pub const JUMP: u32 = 1;

/// What a call of `function` pays before its first statement.
pub fn entry(function: &Function) -> u32 {
    DECLARE * function.locals.len() as u32
}

/// What the caller pays for a call, without working out the arguments.
pub fn call(callee: &Function) -> u32 {
    let transfer = if callee.role == Role::Native { NATIVE_CALL } else { SCRIPT_CALL };
    ARGUMENT * callee.param_count as u32 + transfer
}

pub fn unary(op: UnaryOp) -> u32 {
    match op {
        UnaryOp::Negate | UnaryOp::Not | UnaryOp::IntToReal => UNARY,
        UnaryOp::Reinterpret(_) => 0,
    }
}

pub fn binary(op: BinaryOp) -> u32 {
    match op {
        BinaryOp::And | BinaryOp::Or => SHORT_CIRCUIT,
        BinaryOp::Modulo => MODULO,
        _ => BINARY,
    }
}

/// One expression without its operands, and without the body of a function it calls.
pub fn node(program: &Program, expr: Expr) -> u32 {
    match expr {
        Expr::Const(_) | Expr::Read(_) => LOAD,
        Expr::Element { .. } => ELEMENT,
        Expr::Unary { op, .. } => unary(op),
        Expr::Binary { op, .. } => binary(op),
        Expr::Call { function, .. } => call(&program.functions[function]),
    }
}

/// An expression with all its operands, as if nothing were skipped.
pub fn tree(program: &Program, function: &Function, expr: ExprId) -> u32 {
    let mut total = 0;
    function.walk_expr(expr, &mut |_, expr| total += node(program, expr));
    total
}

/// One statement without its expressions, its blocks and the [`JUMP`]s that end those.
pub fn statement(stmt: &Stmt) -> u32 {
    match stmt.kind {
        StmtKind::Set { .. } => STORE,
        StmtKind::SetElement { .. } => STORE_ELEMENT,
        StmtKind::Call(_) | StmtKind::Loop(_) | StmtKind::Fail(_) => 0,
        StmtKind::If { .. } | StmtKind::ExitWhen(_) => BRANCH,
        StmtKind::Return(None) => RETURN,
        StmtKind::Return(Some(_)) => RESULT + RETURN,
    }
}
