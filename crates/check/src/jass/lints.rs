//! Warnings about single expressions.

use senf_source::{Dialect, name, spelling};
use senf_syntax::jass::{BinaryOp, ExprId, ExprKind, UnaryOp, literal};

use super::context::Context;
use super::finding::MAX_SUGGESTIONS;
use super::{Target, codes};

impl Context<'_> {
    /// Looks at checked expressions.
    pub fn lint(&mut self, ids: impl Iterator<Item = ExprId>) {
        let mut last_mix = None;
        for id in ids {
            let range = self.exprs[id].range;
            match self.exprs[id].kind {
                ExprKind::Binary { op: BinaryOp::And, left, right } if self.rules.dialect == Dialect::Game => {
                    let is_or = |id: &ExprId| matches!(self.exprs[*id].kind, ExprKind::Binary { op: BinaryOp::Or, .. });
                    // All the `and`s of one chain start at the same place.
                    if let Some(or) = [left, right].into_iter().find(is_or)
                        && last_mix.replace(range.start) != Some(range.start)
                    {
                        let or = self.span(self.exprs[or].range);
                        self.report(&codes::AND_OR, range, "`and` and `or` are mixed without brackets")
                            .label(or, "the game groups this first")
                            .hint("add brackets to say what you mean");
                    }
                }
                ExprKind::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right, .. } if self.is_zero(right) => {
                    self.report(&codes::DIVISION_BY_ZERO, range, "this divides by zero, which ends the thread");
                }
                ExprKind::Element { index, .. } => self.lint_index(index),
                ExprKind::Call { function, args } if function == name!("ExecuteFunc") => {
                    if let &[arg] = self.exprs.args(args) {
                        self.lint_execute_func(self.exprs.unbracketed(arg));
                    }
                }
                _ => {}
            }
        }
    }

    fn is_zero(&self, id: ExprId) -> bool {
        let expr = &self.exprs[self.exprs.unbracketed(id)];
        match expr.kind {
            ExprKind::Integer(value) => value == 0,
            ExprKind::Real => literal::real(expr.range.slice(self.text)) == 0.0,
            _ => false,
        }
    }

    fn lint_index(&mut self, index: ExprId) {
        let size = self.rules.patch.array_size();
        if let Some(value) = self.constant(index, 8).filter(|&value| value.cast_unsigned() >= size) {
            let message = format!("the index {value} is outside the array, which runs from 0 to {}", size - 1);
            self.report(&codes::INDEX_RANGE, self.exprs[index].range, message);
        }
    }

    /// The value of integer arithmetic, at most `depth` deep, on literals and on constants that are literals.
    fn constant(&self, id: ExprId, depth: u32) -> Option<i32> {
        let operand = |id| self.constant(id, depth.checked_sub(1)?);
        match (self.exprs[id].kind, self.scope.facts[id].target) {
            (ExprKind::Integer(value), _) => Some(value),
            (ExprKind::Bracketed(inner) | ExprKind::Unary { op: UnaryOp::Plus, operand: inner }, _) => operand(inner),
            (ExprKind::Unary { op: UnaryOp::Minus, operand: inner }, _) => operand(inner).map(i32::wrapping_neg),
            (ExprKind::Binary { op, left, right }, _) => match op {
                BinaryOp::Add => Some(operand(left)?.wrapping_add(operand(right)?)),
                BinaryOp::Subtract => Some(operand(left)?.wrapping_sub(operand(right)?)),
                BinaryOp::Multiply => Some(operand(left)?.wrapping_mul(operand(right)?)),
                _ => None,
            },
            (ExprKind::Variable(_), Target::Global(global)) => self.checked.globals[global].literal,
            _ => None,
        }
    }

    fn lint_execute_func(&mut self, arg: ExprId) {
        let expr = self.exprs[arg];
        let ExprKind::String = expr.kind else { return };
        let text = literal::string(expr.range.slice(self.text));
        let name = senf_source::Name::from_bytes(&text);
        match self.checked.function_named(name).map(|id| &self.checked.functions[id]) {
            Some(function) if function.params.is_empty() => {}
            Some(function) => {
                self.report(
                    &codes::EXECUTE_FUNC,
                    expr.range,
                    format!("`{name}` has parameters, so ExecuteFunc cannot run it"),
                )
                .label(function.span, "declared here");
            }
            None => {
                let runnable = self.checked.functions.values().filter(|function| function.params.is_empty());
                let names = runnable.map(|function| function.name.as_str());
                let likely = (self.findings.len() < MAX_SUGGESTIONS).then(|| spelling::closest(name.as_str(), names));
                let finding = self.report(
                    &codes::EXECUTE_FUNC,
                    expr.range,
                    format!("there is no function `{}` to run", name.as_str().escape_debug()),
                );
                if let Some(likely) = likely.flatten() {
                    finding.hint(format!("did you mean `{likely}`?"));
                }
            }
        }
    }
}
