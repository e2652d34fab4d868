//! On old patches `IsUnitType` gives any bits for `true`, which fails as the result of a condition function. Authors
//! write `== true` against that. Folding removes such comparisons, so they are put back where no branch tests the value.

use senf_ir::{BinaryOp, Const, Expr, ExprId, StmtKind, Ty, UnaryOp, walk_block};
use senf_source::name;

use super::work::Work;

pub fn run(work: &mut Work) {
    work.with_body(|work, body| {
        walk_block(body, &mut |stmt| {
            let is_tested = matches!(stmt.kind, StmtKind::If { .. } | StmtKind::ExitWhen(_) | StmtKind::Call(_));
            stmt.exprs().for_each(|root| tighten(work, root, is_tested));
        });
    });
}

fn tighten(work: &mut Work, id: ExprId, is_tested: bool) {
    let expr = work.function[id];
    let tests_operands = match expr {
        Expr::Binary { op, .. } => op.is_comparison() || op.is_lazy() && is_tested,
        _ => matches!(expr, Expr::Unary { op: UnaryOp::Not, .. }),
    };
    let mut position = 0;
    while let Some(operand) = work.function.operand(expr, position) {
        tighten(work, operand, tests_operands);
        position += 1;
    }
    if let Expr::Call { function, .. } = expr
        && !is_tested
        && work.context.program.functions[function].name == name!("IsUnitType")
        && work.type_of(id) == Some(Ty::Bool)
    {
        let (left, right) = (work.function.add(expr), work.add_const(Const::Bool(true)));
        work.function[id] = Expr::Binary { op: BinaryOp::Equal, left, right };
    }
}
