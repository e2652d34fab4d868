//! Where a value of one type may stand for another.

use senf_syntax::wurst::ast;

use super::Checker;
use crate::wurst::body::{BinaryOp, ExprId, ExprKind};
use crate::wurst::codes;
use crate::wurst::ty::Ty;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    AsItIs,
    Converted,
}

impl Checker<'_> {
    /// Checks an expression that must have this type.
    pub(super) fn expect(&mut self, node: ast::ExprId, ty: Ty) -> ExprId {
        let expr = self.expr(node, Some(ty));
        self.convert(expr, ty)
    }

    pub(super) fn fit(&self, expr: ExprId, wanted: Ty) -> Option<Fit> {
        match (self.ty(expr), wanted) {
            (Ty::Nothing, _) => None,
            (found, _) if self.program.is_subtype(found, wanted) => Some(Fit::AsItIs),
            (Ty::Int, Ty::Real) if self.is_jass || self.is_integer_literal(expr) => Some(Fit::Converted),
            (Ty::Null, Ty::Int | Ty::Real) if self.is_jass => Some(Fit::Converted),

            _ => None,
        }
    }

    /// As [`Self::fit`], for a place that was `declared` with a type parameter, which takes null for any type.
    pub(super) fn fit_declared(&self, expr: ExprId, wanted: Ty, declared: Ty) -> Option<Fit> {
        self.fit(expr, wanted)
            .or((self.ty(expr) == Ty::Null && matches!(declared, Ty::Param(_))).then_some(Fit::Converted))
    }

    pub(super) fn convert(&mut self, expr: ExprId, wanted: Ty) -> ExprId {
        if self.fit(expr, wanted).is_none() {
            return self.mismatch(expr, wanted);
        }
        self.converted(expr, wanted)
    }

    /// For an expression that is known to fit, or a number that an operator widens.
    pub(super) fn converted(&mut self, expr: ExprId, wanted: Ty) -> ExprId {
        let range = self.range(expr);
        match (&self.body.exprs[expr].kind, self.ty(expr), wanted) {
            (&ExprKind::Int(value), Ty::Int, Ty::Real) => self.add(ExprKind::Real(value as f32), Ty::Real, range),
            (_, Ty::Int, Ty::Real) => self.add(ExprKind::IntToReal(expr), Ty::Real, range),
            (_, Ty::Null, _) => {
                self.give_null_a_type(expr, wanted);
                expr
            }
            _ => expr,
        }
    }

    fn give_null_a_type(&mut self, expr: ExprId, ty: Ty) {
        self.body.exprs[expr].ty = ty;
        let mut operands = Vec::new();
        self.body.for_each_operand(expr, |operand| operands.push(operand));
        operands.retain(|&operand| self.ty(operand) == Ty::Null);
        operands.into_iter().for_each(|operand| self.give_null_a_type(operand, ty));
    }

    pub(super) fn mismatch(&mut self, expr: ExprId, wanted: Ty) -> ExprId {
        let (found, range) = (self.ty(expr), self.range(expr));
        if wanted == Ty::Error {
            return self.broken(range);
        }
        let message = match found {
            Ty::Nothing => format!("expected `{}`, but this gives no value", self.show(wanted)),
            _ => format!("expected `{}`, found `{}`", self.show(wanted), self.show(found)),
        };
        let hint = match (found, wanted) {
            (Ty::Int, Ty::Real) => "convert it with `.toReal()`",
            (Ty::Real, Ty::Int) => "convert it with `.toInt()`; `div` divides integers",
            (Ty::Int | Ty::Real | Ty::Bool, Ty::String) => "convert it with `.toString()`",
            (Ty::Class(..), Ty::Class(..)) if self.program.is_subtype(wanted, found) => "narrow it with `castTo`",
            _ => return self.fail(&codes::TYPE_MISMATCH, range, message),
        };
        self.say_with_hint(&codes::TYPE_MISMATCH, range, message, hint);
        self.broken(range)
    }

    /// Only these integers stand for reals. Sums and products do not count, but `div` and `mod` of a literal do.
    fn is_integer_literal(&self, expr: ExprId) -> bool {
        match self.body.exprs[expr].kind {
            ExprKind::Int(_) => true,
            ExprKind::Negate(inner) | ExprKind::Compiletime(inner) => self.is_integer_literal(inner),
            ExprKind::Binary { op: BinaryOp::Divide | BinaryOp::Modulo, left, .. } => self.is_integer_literal(left),
            ExprKind::Conditional { then, otherwise, .. } => {
                self.is_integer_literal(then) && self.is_integer_literal(otherwise)
            }
            _ => false,
        }
    }

    /// Whether the value comes out of an erased type parameter, so that it can be null whatever its type.
    pub(super) fn is_erased_value(&self, expr: ExprId) -> bool {
        let program = self.program;
        match self.body.exprs[expr].kind {
            ExprKind::Call { function, .. } => program.is_erased(program.functions[function].result),
            ExprKind::Field { field, .. } => program.is_erased(program.variables[field].ty),
            ExprKind::Element { array, .. } => self.is_erased_value(array),
            ExprKind::Local(local) => self.locals.erased.contains(&local),
            _ => false,
        }
    }

    /// The type that can hold either value.
    pub(super) fn common_type(&self, known: Ty, expr: ExprId) -> Option<Ty> {
        match (known, self.ty(expr)) {
            (Ty::Int, Ty::Real) | (Ty::Real, Ty::Int) => Some(Ty::Real),
            (_, Ty::Error) => Some(Ty::Error),
            (_, found) => self.program.common_supertype(known, found),
        }
    }
}
