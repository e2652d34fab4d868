//! Loops. The IR has `break` but no `continue`: that becomes an `else` where it can, and otherwise sets a flag.

use senf_check::wurst::body::{ExprId, ForEach, LocalId, Stmt, StmtKind};
use senf_check::wurst::ty::Ty;
use senf_ir as ir;
use senf_source::name;

use super::super::types::Vars;
use super::{Binding, BodyLowerer, Slot};

/// Each `continue` that becomes an `else` nests the rest of the loop deeper, and Lua limits nesting.
const GUARD_CLAUSES: u32 = 8;

/// A loop whose body is being lowered.
#[derive(Default)]
pub(super) struct Loop {
    /// Runs before a `return` leaves the loop.
    pub close: Option<ExprId>,
    /// Is true while the rest of a round is skipped.
    skip: Option<ir::Var>,
    /// How many statements set `skip`.
    continues: u32,
    guard_clauses: u32,
}

impl<'l> BodyLowerer<'l, '_> {
    pub(super) fn while_loop(&mut self, condition: ExprId, statements: &'l [Stmt]) {
        self.repeat(|body| {
            body.exit_unless(condition);
            body.round(statements, None);
        });
    }

    pub(super) fn range_loop(
        &mut self,
        variable: LocalId,
        [from, to]: [ExprId; 2],
        step: Option<ExprId>,
        is_downward: bool,
        statements: &'l [Stmt],
    ) {
        let counter = self.declare(variable);
        self.define(counter, from, Ty::Int);
        self.bind(variable, counter);
        let counter = counter.get(0);
        self.code.allow_changes(counter);
        let to = self.evaluate_once(to);
        let step = step.map(|step| self.evaluate_once(step));
        let (is_past, advance) = match is_downward {
            true => (ir::BinaryOp::Less, ir::BinaryOp::Subtract),
            false => (ir::BinaryOp::Greater, ir::BinaryOp::Add),
        };
        self.repeat(|body| {
            let current = body.code.read(counter);
            let is_done = body.code.binary(is_past, current, to);
            body.code.emit(ir::StmtKind::ExitWhen(is_done));
            body.round(statements, None);
            if !body.code.has_ended() {
                let (current, step) = (body.code.read(counter), step.unwrap_or_else(|| body.code.int(1)));
                let next = body.code.binary(advance, current, step);
                body.code.set(counter, next);
            }
        });
    }

    fn evaluate_once(&mut self, expr: ExprId) -> ir::ExprId {
        let mut value = self.value_for(expr, Slot::plain(Ty::Int));
        self.code.freeze(&self.lowerer.program, &mut value);
        self.code.pin(&self.lowerer.program, &mut value);
        value[0]
    }

    pub(super) fn iterator_loop(&mut self, each: &'l ForEach) {
        self.declaration(each.iterator, Some(each.start));
        self.repeat(|body| {
            body.exit_unless(each.has_next);
            body.declaration(each.variable, Some(each.next));
            body.round(&each.body, each.close);
        });
        each.close.into_iter().for_each(|close| self.discard(close));
    }

    /// The number of arguments is known, so the loop is unrolled.
    pub(super) fn vararg_loop(&mut self, variable: LocalId, vararg: LocalId, statements: &'l [Stmt]) {
        let [element, ty] = [vararg, variable].map(|local| self.context.ty(self.body.locals[local].ty));
        let width = self.lowerer.types.width(element);
        let Binding::Locals(all) = self.bindings[&vararg] else { unreachable!("varargs are not captured") };
        for position in 0..self.context.varargs {
            if self.code.has_ended() {
                break;
            }
            let argument = all.chunk(position, width);
            if element == ty && !self.context.is_assigned(variable) {
                self.bindings.insert(variable, Binding::Locals(argument));
            } else {
                self.copy_argument(variable, argument, [element, ty]);
            }
            self.block(statements, false);
        }
    }

    fn copy_argument(&mut self, variable: LocalId, argument: Vars, [from, to]: [Ty; 2]) {
        let value = self.read(argument);
        let span = self.body.locals[variable].range.in_file(self.body.file);
        let site = super::Site { package: self.context.package, span };
        let value = self.lowerer.convert(self.code, value, from, to, site);
        let vars = self.declare(variable);
        vars.iter().zip(value).for_each(|(var, scalar)| self.code.set(var, scalar));
        self.bind(variable, vars);
    }

    fn repeat(&mut self, write: impl FnOnce(&mut Self)) {
        let body = self.nested(write);
        self.code.emit(ir::StmtKind::Loop(body));
    }

    fn exit_unless(&mut self, condition: ExprId) {
        let holds = self.scalar(condition);
        if self.code.as_bool(holds) != Some(true) {
            let fails = self.code.not(holds);
            self.code.emit(ir::StmtKind::ExitWhen(fails));
        }
    }

    /// The user's statements in a loop.
    fn round(&mut self, statements: &'l [Stmt], close: Option<ExprId>) {
        self.loops.push(Loop { close, ..Loop::default() });
        let block = self.nested(|body| body.block(statements, true));
        let done = self.loops.pop().unwrap_or_default();
        if let Some(skip) = done.skip {
            let no = self.code.bool(false);
            self.code.set(skip, no);
        }
        self.code.append(block);
    }

    fn innermost(&mut self) -> &mut Loop {
        self.loops.last_mut().expect("the checker allows `break` and `continue` only in loops")
    }

    pub(super) fn break_loop(&mut self) {
        let always = self.code.bool(true);
        self.code.emit(ir::StmtKind::ExitWhen(always));
    }

    pub(super) fn continue_loop(&mut self) {
        let known = self.innermost().skip;
        let skip = known.unwrap_or_else(|| ir::Var::Local(self.code.function.add_local(name!("skip"), ir::Ty::Bool)));
        self.innermost().skip = Some(skip);
        self.innermost().continues += 1;
        let yes = self.code.bool(true);
        self.code.set(skip, yes);
    }

    /// Grows with each statement that may skip the rest of the round.
    pub(super) fn continues(&self) -> u32 {
        self.loops.last().map_or(0, |open| open.continues)
    }

    pub(super) fn unless_continued(&mut self, write: impl FnOnce(&mut Self)) {
        let skip = self.innermost().skip.expect("a `continue` has made the flag");
        let block = self.nested(write);
        let is_skipped = self.code.read(skip);
        self.code.branch(is_skipped, ir::Block::new(), block);
    }

    /// Lowers `if c break` as one statement, if `stmt` is that.
    pub(super) fn conditional_break(&mut self, stmt: &Stmt) -> bool {
        let Some((condition, [Stmt { kind: StmtKind::Break, .. }])) = without_else(stmt) else { return false };
        let condition = self.scalar(condition);
        self.code.emit(ir::StmtKind::ExitWhen(condition));
        true
    }

    /// Lowers `if c … continue` with the rest of the round as its `else`, if `stmt` is that.
    pub(super) fn guard_clause(&mut self, stmt: &'l Stmt, rest: &'l [Stmt]) -> bool {
        let Some((condition, then @ [.., Stmt { kind: StmtKind::Continue, .. }])) = without_else(stmt) else {
            return false;
        };
        if self.innermost().guard_clauses == GUARD_CLAUSES {
            return false;
        }
        self.innermost().guard_clauses += 1;
        self.choose(condition, [then, rest], |body, branch| body.block(branch, true));
        true
    }
}

fn without_else(stmt: &Stmt) -> Option<(ExprId, &[Stmt])> {
    match &stmt.kind {
        StmtKind::If { condition, then, otherwise } if otherwise.is_empty() => Some((*condition, then)),
        _ => None,
    }
}
