//! Expressions that are neither names, calls, operators nor lambdas.

use senf_source::{Range, limits};
use senf_syntax::wurst::ast::{self, ExprKind as Written};

use super::Checker;
use super::locals::{Enclosure, FrameKind};
use crate::wurst::body::{ExprId, ExprKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::{ClassId, ClassKind};
use crate::wurst::relations::is_larger_than;
use crate::wurst::ty::Ty;

impl Checker<'_> {
    /// Checks a value. `expected` only helps where the expression does not tell its own type; the caller converts.
    pub(super) fn expr(&mut self, node: ast::ExprId, expected: Option<Ty>) -> ExprId {
        let ast::Expr { kind, range } = self.tree[node];
        let expr = match kind {
            Written::Missing => self.broken(range),
            Written::Int(value) => self.add(ExprKind::Int(value), Ty::Int, range),
            Written::Real(value) => self.add(ExprKind::Real(value), Ty::Real, range),
            Written::Bool(value) => self.add(ExprKind::Bool(value), Ty::Bool, range),
            Written::String(bytes) => self.string(&self.tree[bytes], range),
            Written::Null => self.add(ExprKind::Null, Ty::Null, range),
            Written::This => self.this(range),
            Written::Paren(inner) => self.expr(inner, expected),
            Written::Name(_) | Written::Member { .. } | Written::Type(_) | Written::Super => {
                self.scalar(node, expected)
            }
            Written::Index { array, index } => self.index(array, index, range),
            Written::Call { .. } | Written::MethodCall { .. } => self.call(node, expected),
            Written::New { class, args } => self.new_object(class, args, expected, range),
            Written::SuperCall(_) | Written::ThisCall(_) => self.fail(
                &codes::INVALID_CONSTRUCTION,
                range,
                "only the first statement of a constructor can call another",
            ),
            Written::Destroy(object) => self.destroy(object, range),
            Written::FunctionRef { scope, name } => self.function_reference(scope, name, range),
            Written::Lambda { .. } => self.lambda(node, expected),
            Written::Block(block) => self.block_value(block, expected, range),
            Written::Array(_) => self.fail(&codes::INVALID_ARRAY, range, "`[…]` can only initialise an array variable"),
            Written::Negate(operand) => self.negate(operand, range),
            Written::Not(operand) => {
                let operand = self.expect(operand, Ty::Bool);
                self.add(ExprKind::Not(operand), Ty::Bool, range)
            }
            Written::Binary { operator, operator_range, left, right } => {
                self.binary(operator, operator_range, left, right)
            }
            Written::Conditional { condition, then, otherwise } => {
                self.conditional(node, condition, [then, otherwise], expected)
            }
            Written::Cast { value, ty } => self.cast(value, ty, range),
            Written::InstanceOf { value, ty } => self.instance_of(value, ty, range),
        };
        if matches!(self.ty(expr), Ty::Class(..)) && is_larger_than(self.ty(expr), limits::NESTING) {
            return self.fail(
                &codes::TOO_LARGE,
                range,
                format!("this value's type has over {} parts", limits::NESTING),
            );
        }
        expr
    }

    /// Checks an expression whose value is not used.
    pub(super) fn effect(&mut self, node: ast::ExprId) -> ExprId {
        self.discarded = Some(self.tree.unparenthesised(node));
        let expr = self.expr(node, None);
        self.unused(expr)
    }

    fn unused(&mut self, expr: ExprId) -> ExprId {
        if self.ty(expr) == Ty::Null { self.converted(expr, Ty::Int) } else { expr }
    }

    fn conditional(
        &mut self,
        node: ast::ExprId,
        condition: ast::ExprId,
        branches: [ast::ExprId; 2],
        expected: Option<Ty>,
    ) -> ExprId {
        let (range, is_discarded) = (self.tree[node].range, self.discarded == Some(node));
        let condition = self.expect(condition, Ty::Bool);
        let branches = branches.map(|branch| self.expr(branch, expected));
        let [first, second] = branches.map(|branch| self.ty(branch));
        if first == Ty::Nothing || second == Ty::Nothing {
            return self.fail(&codes::TYPE_MISMATCH, range, "both branches of `? :` must give a value");
        }
        let common = self.common_type(first, branches[1]);
        let is_too_wide = |ty| common.is_none_or(|common| !self.program.is_subtype(common, ty));
        let all_fit = |ty| branches.iter().all(|&branch| self.fit(branch, ty).is_some());
        let ty = match (expected.filter(|&ty| is_too_wide(ty) && all_fit(ty)).or(common), first, second) {
            (Some(ty), ..) => ty,
            (None, Ty::Null, other) if self.is_erased_value(branches[1]) => other,
            (None, other, Ty::Null) if self.is_erased_value(branches[0]) => other,
            (None, ..) if is_discarded => {
                let [then, otherwise] =
                    branches.map(|branch| vec![Stmt { kind: StmtKind::Expr(self.unused(branch)), range }]);
                let statements = Box::new([Stmt { kind: StmtKind::If { condition, then, otherwise }, range }]);
                return self.add(ExprKind::Block { statements, value: None }, Ty::Nothing, range);
            }
            (None, ..) => {
                let message =
                    format!("the branches have no type in common: `{}` and `{}`", self.show(first), self.show(second));
                return self.fail(&codes::TYPE_MISMATCH, range, message);
            }
        };
        let [then, otherwise] = branches.map(|branch| self.converted(branch, ty));
        self.add(ExprKind::Conditional { condition, then, otherwise }, ty, range)
    }

    /// `begin` … `end` outside a lambda: a `return` at its end gives its value.
    pub(super) fn block_value(&mut self, block: ast::Block, expected: Option<Ty>, range: Range) -> ExprId {
        let mut written = &self.tree[block.statements];
        let mut value = None;
        if let [before @ .., last] = written
            && let ast::StmtKind::Return(returned) = self.tree[*last].kind
        {
            (written, value) = (before, returned);
        }
        self.enclosed(Enclosure::Expression, |checker| {
            let mut statements = Vec::with_capacity(written.len());
            checker.statements(written, &mut statements);
            let value = value.map(|value| checker.expr(value, expected));
            let ty = value.map_or(Ty::Nothing, |value| checker.ty(value));
            checker.add(ExprKind::Block { statements: statements.into(), value }, ty, range)
        })
    }

    pub(super) fn compiletime(&mut self, node: ast::ExprId, expected: Option<Ty>, range: Range) -> ExprId {
        let (value, _) =
            self.in_frame(FrameKind::Compiletime, Some(Ty::Nothing), |checker| checker.expr(node, expected));
        if self.ty(value) == Ty::Null {
            return value;
        }
        let expr = self.add(ExprKind::Compiletime(value), self.ty(value), range);
        self.body.compiletime.push(expr);
        expr
    }

    fn destroy(&mut self, object: ast::ExprId, range: Range) -> ExprId {
        let object = self.expr(object, None);
        if !matches!(self.ty(object), Ty::Class(..) | Ty::Error) {
            let message = format!("only objects can be destroyed, and this is `{}`", self.show(self.ty(object)));
            return self.fail(&codes::TYPE_MISMATCH, self.range(object), message);
        }
        self.add(ExprKind::Destroy(object), Ty::Nothing, range)
    }

    fn cast(&mut self, value: ast::ExprId, ty: ast::TypeId, range: Range) -> ExprId {
        let (value, target) = (self.expr(value, None), self.resolve(ty));
        let program = self.program;
        let is_allowed = match (self.ty(value), target) {
            (Ty::Error, _) | (_, Ty::Error) => true,
            (Ty::Null, _) if program.is_nullable(target) || target == Ty::Int => return self.converted(value, target),
            (Ty::Class(from, _), Ty::Class(to, _)) => self.may_overlap(from, to),
            (Ty::Enum(_), Ty::Class(..)) | (Ty::Class(..), Ty::Enum(_)) => false,
            (from, to) if from == to => return value,
            (from, to) => program.is_stored_as_int(from) && program.is_stored_as_int(to),
        };
        if !is_allowed {
            let message = format!("`{}` cannot be cast to `{}`", self.show(self.ty(value)), self.show(target));
            self.say(&codes::INVALID_CAST, range, message);
        }
        self.add(ExprKind::Cast(value), target, range)
    }

    fn instance_of(&mut self, value: ast::ExprId, ty: ast::TypeId, range: Range) -> ExprId {
        let (object, target) = (self.expr(value, None), self.resolve(ty));
        let found = self.ty(object);
        let fault = match (found, target) {
            (Ty::Error, _) | (_, Ty::Error) => return self.broken(range),
            (Ty::Class(own, _), Ty::Class(class, args)) => {
                // A module's code is the same for every user, whatever that makes of the test.
                let in_module = self.home.scope.is_some_and(|scope| self.program.module_of(scope).is_some());
                if !in_module && self.program.is_subtype(found, target) {
                    "is always"
                } else if !in_module && !self.may_overlap(own, class) {
                    "is never"
                } else {
                    return self.add(ExprKind::InstanceOf { object, class, args }, Ty::Bool, range);
                }
            }
            _ => "is never",
        };
        let message = format!("a value of type `{}` {fault} an instance of `{}`", self.show(found), self.show(target));
        self.fail(&codes::INVALID_CAST, range, message)
    }

    /// Whether one object can be of both classes.
    pub(super) fn may_overlap(&self, first: ClassId, second: ClassId) -> bool {
        let program = self.program;
        let in_both = |class| program.is_subclass(class, first) && program.is_subclass(class, second);
        let kinds = [first, second].map(|class| program.classes[class].kind);
        in_both(first)
            || in_both(second)
            || kinds.contains(&ClassKind::Module)
            || kinds.contains(&ClassKind::Interface) && program.classes.keys().any(in_both)
    }
}
