//! Unary and binary operators, built in and overloaded.

use senf_source::{Name, Range, name};
use senf_syntax::wurst::ast::{self, Access, BinaryOp as Written, ExprKind as WrittenExpr};

use super::Checker;
use super::overloads::{Arg, Call};
use crate::wurst::body::{BinaryOp, Dispatch, ExprId, ExprKind};
use crate::wurst::codes;
use crate::wurst::program::FunctionKind;
use crate::wurst::ty::Ty;

fn overload_name(operator: Written) -> Option<Name> {
    match operator {
        Written::Add => Some(name!("op_plus")),
        Written::Subtract => Some(name!("op_minus")),
        Written::Multiply => Some(name!("op_mult")),
        Written::Divide => Some(name!("op_divReal")),
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn negate(&mut self, operand: ast::ExprId, range: Range) -> ExprId {
        let operand = self.expr(operand, None);
        match (&self.body.exprs[operand].kind, self.ty(operand)) {
            (&ExprKind::Int(value), Ty::Int) => self.add(ExprKind::Int(value.wrapping_neg()), Ty::Int, range),
            (&ExprKind::Real(value), _) if value != 0.0 => self.add(ExprKind::Real(-value), Ty::Real, range),
            (_, ty @ (Ty::Int | Ty::Real | Ty::Error)) => self.add(ExprKind::Negate(operand), ty, range),
            (_, ty) => {
                self.fail(&codes::INVALID_OPERANDS, range, format!("`-` needs a number, not `{}`", self.show(ty)))
            }
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Written,
        at: Range,
        left_node: ast::ExprId,
        right_node: ast::ExprId,
    ) -> ExprId {
        if let Written::And | Written::Or = operator {
            let (left, right) = (self.expect(left_node, Ty::Bool), self.expect(right_node, Ty::Bool));
            return self.built_in(
                if operator == Written::And { BinaryOp::And } else { BinaryOp::Or },
                left,
                right,
                Ty::Bool,
            );
        }
        let left = self.expr(left_node, None);
        let is_equality = matches!(operator, Written::Equal | Written::NotEqual);
        let right = self.argument(right_node, is_equality.then(|| self.ty(left)));
        let result = self.operate(operator, at, left, right);
        if let (Written::Add, Arg::Checked(right), Ty::String, Ty::String) =
            (operator, right, self.ty(left), self.ty(result))
            && self.ty(right) == Ty::String
        {
            self.warn_of_needless_to_string([left_node, right_node], [left, right]);
        }
        result
    }

    /// Any operator but `and` and `or`.
    pub(super) fn operate(&mut self, operator: Written, at: Range, left: ExprId, right: Arg) -> ExprId {
        let is_built_in = match right {
            Arg::Checked(right) => {
                let types = [left, right].map(|operand| self.ty(operand));
                types.iter().all(|ty| ty.is_number()) || types == [Ty::String; 2] || types.contains(&Ty::Error)
            }
            Arg::Waiting(_) => false,
        };
        let overload = overload_name(operator).filter(|_| !is_built_in);
        if let Some(name) = overload.filter(|&name| self.has_method(left, name, &[right])) {
            let end = match right {
                Arg::Checked(right) => self.range(right),
                Arg::Waiting(node) => self.tree[node].range,
            };
            return self.call_implicitly(left, name, &[right], self.range(left).to(end));
        }
        let right = match right {
            Arg::Checked(right) => right,
            Arg::Waiting(node) => self.expr(node, Some(self.ty(left))),
        };
        if self.ty(left) == Ty::Error || self.ty(right) == Ty::Error {
            return self.broken(self.range(left).to(self.range(right)));
        }
        let result = match operator {
            Written::Equal => self.equality(BinaryOp::Equal, left, right),
            Written::NotEqual => self.equality(BinaryOp::NotEqual, left, right),
            Written::Add if self.ty(left) == Ty::String || self.ty(right) == Ty::String => {
                self.concatenation(left, right)
            }
            _ => self.arithmetic(operator, left, right),
        };
        result.unwrap_or_else(|| self.invalid_operands(operator, at, left, right))
    }

    fn invalid_operands(&mut self, operator: Written, at: Range, left: ExprId, right: ExprId) -> ExprId {
        let [first, second] = [left, right].map(|operand| self.show(self.ty(operand)));
        let message = format!("`{}` does not apply to `{first}` and `{second}`", operator.text());
        match (operator, overload_name(operator)) {
            (Written::Div | Written::Mod, _) if self.ty(left).is_number() && self.ty(right).is_number() => {
                self.say_with_hint(&codes::INVALID_OPERANDS, at, message, "for reals, use `/` and `%`");
            }
            (_, Some(name)) => {
                self.say_with_hint(
                    &codes::INVALID_OPERANDS,
                    at,
                    message,
                    format!("declare `{first}.{name}({second})` to define it"),
                );
            }
            _ => self.say(&codes::INVALID_OPERANDS, at, message),
        }
        self.broken(self.range(left).to(self.range(right)))
    }

    fn built_in(&mut self, op: BinaryOp, left: ExprId, right: ExprId, ty: Ty) -> ExprId {
        self.add(ExprKind::Binary { op, left, right }, ty, self.range(left).to(self.range(right)))
    }

    fn with_operands_as(&mut self, operands: Ty, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        let (left, right) = (self.converted(left, operands), self.converted(right, operands));
        let is_arithmetic = matches!(
            op,
            BinaryOp::Add
                | BinaryOp::Subtract
                | BinaryOp::Multiply
                | BinaryOp::Divide
                | BinaryOp::Modulo
                | BinaryOp::Remainder
        );
        self.built_in(op, left, right, if is_arithmetic { operands } else { Ty::Bool })
    }

    fn arithmetic(&mut self, operator: Written, left: ExprId, right: ExprId) -> Option<ExprId> {
        let widest = self.common_type(self.ty(left), right).filter(|ty| ty.is_number())?;
        let (op, operands) = match operator {
            Written::Add => (BinaryOp::Add, widest),
            Written::Subtract => (BinaryOp::Subtract, widest),
            Written::Multiply => (BinaryOp::Multiply, widest),
            Written::Divide => (BinaryOp::Divide, if self.is_jass { widest } else { Ty::Real }),
            Written::Remainder if self.is_jass && widest == Ty::Int => (BinaryOp::Remainder, widest),
            Written::Remainder => (BinaryOp::Modulo, Ty::Real),
            Written::Div if widest == Ty::Int => (BinaryOp::Divide, widest),
            Written::Mod if widest == Ty::Int => (BinaryOp::Modulo, widest),
            Written::Less => (BinaryOp::Less, widest),
            Written::LessEqual => (BinaryOp::LessOrEqual, widest),
            Written::Greater => (BinaryOp::Greater, widest),
            Written::GreaterEqual => (BinaryOp::GreaterOrEqual, widest),
            _ => return None,
        };
        Some(self.with_operands_as(operands, op, left, right))
    }

    fn equality(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Option<ExprId> {
        let program = self.program;
        let can_be_null = |expr| match self.ty(expr) {
            Ty::Param(param) => program.is_erased(Ty::Param(param)) || program.type_params[param].is_handle,

            ty => program.is_nullable(ty) || self.is_erased_value(expr) || self.is_jass && ty != Ty::Nothing,
        };
        let operands = match (self.ty(left), self.ty(right)) {
            (Ty::Nothing, _) | (_, Ty::Nothing) => return None,
            (Ty::Null, Ty::Null) => Ty::Int,
            (Ty::Null, ty) => can_be_null(right).then_some(ty)?,
            (ty, Ty::Null) => can_be_null(left).then_some(ty)?,
            (first, second) if first.is_number() && second.is_number() => self.common_type(first, right)?,
            (first, second) if program.is_subtype(first, second) || program.is_subtype(second, first) => first,
            (ty @ Ty::Class(first, _), Ty::Class(second, _)) if first != second && self.may_overlap(first, second) => {
                ty
            }
            (ty @ Ty::Handle(_), Ty::Handle(_)) if self.is_jass => ty,
            _ => return None,
        };
        Some(self.with_operands_as(operands, op, left, right))
    }

    fn concatenation(&mut self, left: ExprId, right: ExprId) -> Option<ExprId> {
        let (left, right) = (self.as_text(left)?, self.as_text(right)?);
        Some(self.with_operands_as(Ty::String, BinaryOp::Add, left, right))
    }

    /// The value itself, or its `toString()`. A method goes before any extension function.
    fn as_text(&mut self, value: ExprId) -> Option<ExprId> {
        if matches!(self.ty(value), Ty::String | Ty::Null) {
            return Some(value);
        }
        let (name, range) = (name!("toString"), self.range(value));
        let mut candidates = self.methods(value, name.into());
        let functions = &self.program.functions;
        candidates.retain(|own| functions[own.function].params.is_empty());
        if candidates.iter().any(|own| functions[own.function].kind == FunctionKind::Method) {
            candidates.retain(|own| functions[own.function].kind == FunctionKind::Method);
        }
        let call = Call { receiver: Some(value), ..Call::implied(name, range) };
        if self.is_jass || !self.any_fits(call, &candidates, &[]) {
            return None;
        }
        let text = self.call_method(value, call, &candidates, &[]);
        matches!(self.ty(text), Ty::String | Ty::Error).then_some(text)
    }

    /// One side may lose its `toString()`, as long as the other is still a string.
    fn warn_of_needless_to_string(&mut self, nodes: [ast::ExprId; 2], operands: [ExprId; 2]) {
        for side in [1, 0] {
            if let WrittenExpr::MethodCall { name, access: Access::Plain, .. } = self.tree[nodes[side]].kind
                && name.name == name!("toString")
                && let ExprKind::Call { args, dispatch, function, .. } = self.body.exprs[operands[side]].kind
                && let [value] = *self.body.list(args)
            {
                let mut plain = operands;
                plain[side] = value;
                let is_super =
                    dispatch == Dispatch::Static && self.program.functions[function].kind == FunctionKind::Method;
                if !is_super
                    && self.ty(value) != Ty::String
                    && !self.has_method(plain[0], name!("op_plus"), &[Arg::Checked(plain[1])])
                {
                    return self.say(
                        &codes::REDUNDANT_TO_STRING,
                        name.range,
                        "`+` with a string calls `toString()` by itself",
                    );
                }
            }
        }
    }
}
