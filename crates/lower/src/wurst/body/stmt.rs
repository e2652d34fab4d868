//! Statements, but for loops.

use senf_check::wurst::body::{Case, ExprId, ExprKind, LocalId, LocalKind, Stmt, StmtKind};
use senf_check::wurst::program::Shape;
use senf_check::wurst::ty::Ty;
use senf_ir as ir;

use super::super::types::Vars;
use super::{BodyLowerer, Slot};
use crate::builder::Value;

impl<'l> BodyLowerer<'l, '_> {
    /// `is_last`: nothing follows the block in this round of the innermost loop.
    pub(super) fn block(&mut self, mut statements: &'l [Stmt], is_last: bool) {
        let (outer_place, continues) = (self.code.place, self.continues());
        while !statements.is_empty() && !self.code.has_ended() {
            if self.continues() == continues {
                statements = self.until_continue(statements, is_last);
            } else {
                self.unless_continued(|body| statements = body.until_continue(statements, is_last));
            }
        }
        self.code.place = outer_place;
    }

    /// Lowers statements up to one that may have skipped the others, and returns those.
    fn until_continue(&mut self, mut statements: &'l [Stmt], is_last: bool) -> &'l [Stmt] {
        let continues = self.continues();
        while let [stmt, rest @ ..] = statements {
            self.locate(stmt.range);
            if is_last && self.guard_clause(stmt, rest) {
                break;
            }
            self.stmt(stmt, is_last && rest.is_empty());
            if matches!(stmt.kind, StmtKind::Break | StmtKind::Continue) || self.code.has_ended() {
                break;
            }
            if self.continues() != continues {
                return rest;
            }
            statements = rest;
        }
        &[]
    }

    fn stmt(&mut self, stmt: &'l Stmt, is_last: bool) {
        match &stmt.kind {
            &StmtKind::Expr(expr) => self.discard(expr),
            &StmtKind::Let { local, value } => self.declaration(local, value),
            &StmtKind::Assign { target, value } => self.assignment(target, value),
            StmtKind::If { .. } if self.conditional_break(stmt) => {}
            StmtKind::If { condition, then, otherwise } => {
                self.choose(*condition, [then, otherwise], |body, branch| body.block(branch, is_last));
            }
            StmtKind::Switch { subject, cases, default, .. } => {
                self.switch(*subject, cases, default.as_deref(), is_last)
            }
            StmtKind::While { condition, body } => self.while_loop(*condition, body),
            &StmtKind::ForRange { variable, from, to, step, downward, ref body } => {
                self.range_loop(variable, [from, to], step, downward, body);
            }
            StmtKind::ForEach(each) => self.iterator_loop(each),
            StmtKind::ForVararg { variable, vararg, body } => self.vararg_loop(*variable, *vararg, body),
            StmtKind::Break => self.break_loop(),
            StmtKind::Continue if is_last => {}
            StmtKind::Continue => self.continue_loop(),
            &StmtKind::Return(value) => self.return_from_function(value),
            &StmtKind::SuperConstructor { constructor, args } => {
                self.call_constructor(constructor, self.body.list(args));
                self.set_up();
            }
            &StmtKind::OtherConstructor { constructor, args } => {
                self.call_constructor(constructor, self.body.list(args))
            }
        }
    }

    pub(super) fn declaration(&mut self, id: LocalId, value: Option<ExprId>) {
        let local = &self.body.locals[id];
        let ty = self.context.ty(local.ty);
        if local.shape != Shape::Scalar {
            self.lowerer.check_element_type(local.name, ty, local.range.in_file(self.body.file));
            let arrays = self.declare(id);
            self.bind(id, arrays);
            if let Some(value) = value {
                self.fill_array(value, |body, index| body.element_place(arrays, Slot::plain(ty), index));
            }
            return;
        }
        let scalars = match value {
            Some(value) if matches!(self.body.exprs[value].kind, ExprKind::Conditional { .. }) => {
                let vars = self.declare(id);
                self.define(vars, value, ty);
                return self.bind(id, vars);
            }
            Some(value) => self.value_for(value, Slot::plain(ty)),
            None => self.lowerer.default_value(self.code, ty),
        };
        // Each link of `a..b()..c()` names the receiver anew.
        if let ([only], LocalKind::Implicit) = (&scalars[..], local.kind)
            && let Some(same) = self.code.as_fixed_local(*only).filter(|_| !self.context.is_assigned(id))
        {
            return self.bind(id, Vars::new(same, 1));
        }
        let vars = self.declare(id);
        vars.iter().zip(scalars).for_each(|(var, scalar)| self.code.set(var, scalar));
        self.bind(id, vars);
    }

    fn switch(&mut self, subject: ExprId, cases: &'l [Case], default: Option<&'l [Stmt]>, is_last: bool) {
        let ty = self.type_of(subject);
        let mut subject = self.value(subject);
        self.code.freeze(&self.lowerer.program, &mut subject);
        self.code.pin(&self.lowerer.program, &mut subject);
        let mut arms = Vec::with_capacity(cases.len());
        for case in cases {
            let mut condition = None;
            let before = self.nested(|body| condition = body.matches(&subject, ty, body.body.list(case.patterns)));
            arms.extend(
                condition.map(|condition| (before, condition, self.nested(|body| body.block(&case.body, is_last)))),
            );
        }
        let mut rest = self.nested(|body| body.block(default.unwrap_or_default(), is_last));
        for (before, condition, then) in arms.into_iter().rev() {
            rest = self.code.nested(|code| {
                code.append(before);
                code.emit(ir::StmtKind::If { condition, then, otherwise: rest });
            });
        }
        self.code.append(rest);
    }

    fn matches(&mut self, subject: &[ir::ExprId], ty: Ty, patterns: &[ExprId]) -> Option<ir::ExprId> {
        let mut matched = None;
        for &pattern in patterns {
            let test = |body: &mut Self| {
                let pattern = body.value_for(pattern, Slot::plain(ty));
                let subject = subject.iter().map(|&scalar| body.code.repeat(scalar)).collect();
                body.compare(ir::BinaryOp::Equal, subject, pattern)
            };
            matched = Some(match matched {
                Some(earlier) => self.short_circuit(ir::BinaryOp::Or, earlier, test),
                None => test(self),
            });
        }
        matched
    }

    fn return_from_function(&mut self, value: Option<ExprId>) {
        let closers: Vec<ExprId> = self.loops.iter().rev().filter_map(|open| open.close).collect();
        let mut scalars = match value {
            Some(value) if self.result.stored == Ty::Nothing => {
                self.discard(value);
                Value::new()
            }
            Some(value) => match self.body.exprs[value].kind {
                ExprKind::Conditional { condition, then, otherwise } if closers.is_empty() => {
                    return self
                        .choose(condition, [then, otherwise], |body, value| body.return_from_function(Some(value)));
                }
                _ => self.value_for(value, self.result),
            },
            None => self.lowerer.default_value(self.code, self.result.stored),
        };
        let mark = self.code.mark();
        closers.into_iter().for_each(|close| self.discard(close));
        self.code.keep_order(&self.lowerer.program, &mut scalars, mark);
        self.lowerer.return_value(self.code, scalars, self.result.stored);
    }
}
