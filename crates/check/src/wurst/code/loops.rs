//! The `for` loops.

use senf_source::{Name, name};
use senf_syntax::wurst::ast::{self, LoopVariable};

use super::Checker;
use super::locals::Enclosure;
use super::members::Receiver;
use super::overloads::Call;
use crate::wurst::body::{Block, ExprId, ExprKind, ForEach, LocalId, LocalKind, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::Shape;
use crate::wurst::ty::Ty;

impl Checker<'_> {
    pub(super) fn loop_body(&mut self, body: ast::Block) -> Block {
        self.enclosed(Enclosure::Loop, |checker| checker.block(body))
    }

    pub(super) fn for_range(
        &mut self,
        variable: LoopVariable,
        bounds: [ast::ExprId; 2],
        step: Option<ast::ExprId>,
        downward: bool,
        body: ast::Block,
    ) -> StmtKind {
        let [from, to] = bounds.map(|bound| self.expect(bound, Ty::Int));
        let step = step.map(|step| self.expect(step, Ty::Int));
        self.in_block(|checker| {
            let variable = checker.loop_variable(variable, Ty::Int, LocalKind::LoopVariable);
            StmtKind::ForRange { variable, from, to, step, downward, body: checker.loop_body(body) }
        })
    }

    /// Declares the variable that takes values of type `given`.
    fn loop_variable(&mut self, written: LoopVariable, given: Ty, kind: LocalKind) -> LocalId {
        let ty = written.ty.map_or(given, |ty| self.resolve(ty));
        if !self.program.is_subtype(given, ty) {
            let message = format!("the loop gives `{}`, not `{}`", self.show(given), self.show(ty));
            self.say(&codes::TYPE_MISMATCH, written.name.range, message);
        }
        self.declare(written.name, ty, Shape::Scalar, kind)
    }

    pub(super) fn for_in(&mut self, variable: LoopVariable, iterable: ast::ExprId, body: ast::Block) -> StmtKind {
        let range = self.tree[iterable].range;
        let start = match self.receiver(iterable) {
            Receiver::Value(value) => match self.body.exprs[value].kind {
                ExprKind::Local(vararg) if self.body.locals[vararg].kind == LocalKind::Vararg => {
                    return self.enclosed(Enclosure::VarargLoop, |checker| {
                        let variable = checker.loop_variable(variable, checker.ty(value), LocalKind::Element);
                        StmtKind::ForVararg { variable, vararg, body: checker.block(body) }
                    });
                }
                _ => {
                    let value = self.refuse_array(value);
                    self.iteration_call(value, name!("iterator"))
                }
            },
            class => self.call_on(class, Call::implied(name!("iterator"), range), ast::List::EMPTY),
        };
        self.for_each(variable, start, true, body)
    }

    pub(super) fn for_from(&mut self, variable: LoopVariable, iterator: ast::ExprId, body: ast::Block) -> StmtKind {
        let start = self.expr(iterator, None);
        self.for_each(variable, start, false, body)
    }

    fn for_each(&mut self, variable: LoopVariable, start: ExprId, closes: bool, body: ast::Block) -> StmtKind {
        let range = self.range(start);
        let iterator = self.implicit_local(name!("iterator"), self.ty(start), range);
        let call = |checker: &mut Self, name| {
            let iterator = checker.read(iterator, range);
            checker.iteration_call(iterator, name)
        };
        let has_next = call(self, name!("hasNext"));
        let has_next = self.convert(has_next, Ty::Bool);
        let mut next = call(self, name!("next"));
        if self.ty(next) == Ty::Nothing {
            next = self.fail(&codes::NOT_ITERABLE, range, "the iterator's `next()` must return a value");
        }
        let close = closes.then(|| call(self, name!("close")));
        self.in_block(|checker| {
            let variable = checker.loop_variable(variable, checker.ty(next), LocalKind::Element);
            checker.inherit_erasure(variable, Some(next));
            StmtKind::ForEach(Box::new(ForEach {
                iterator,
                start,
                has_next,
                variable,
                next,
                close,
                body: checker.loop_body(body),
            }))
        })
    }

    fn iteration_call(&mut self, receiver: ExprId, name: Name) -> ExprId {
        let (ty, range) = (self.ty(receiver), self.range(receiver));
        if !self.is_incomplete(ty) && !self.has_method(receiver, name, &[]) {
            return self.fail(
                &codes::NOT_ITERABLE,
                range,
                format!("`{}` has no `{name}()`, which this loop needs", self.show(ty)),
            );
        }
        self.call_implicitly(receiver, name, &[], range)
    }
}
