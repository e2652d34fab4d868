//! Follows control forwards: which statements can be reached, and which locals are unassigned or destroyed there.

use cranelift_entity::EntityRef;
use senf_source::{Code, Diagnostic, Range, name};

use super::{assigned_local, reads_target};
use crate::wurst::bits::Bits;
use crate::wurst::body::{Body, ExprId, ExprKind, Lambda, LocalId, LocalKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::{Function, FunctionKind, Shape};
use crate::wurst::report::Report;
use crate::wurst::ty::Ty;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// After a jump on every path: code here is an error.
    Never,
    /// After an endless loop or a switch that covers its enum: code here is allowed, and none is needed.
    Hardly,
    Yes,
}

#[derive(Clone)]
struct State {
    reach: Reach,
    maybe_unassigned: Bits,
    maybe_destroyed: Bits,
}

impl State {
    fn new(reach: Reach) -> Self {
        Self { reach, maybe_unassigned: Bits::default(), maybe_destroyed: Bits::default() }
    }

    fn join(&mut self, other: &State) {
        self.reach = self.reach.max(other.reach);
        self.maybe_unassigned.add_all(&other.maybe_unassigned);
        self.maybe_destroyed.add_all(&other.maybe_destroyed);
    }
}

struct Walk<'a> {
    body: &'a Body,
    is_jass: bool,
    is_constructor: bool,
    state: State,
    /// Where the `break`s and the `continue`s of the innermost loop have been.
    jumps: [State; 2],
    /// While a loop is walked a second time, inner loops are not.
    is_repeating: bool,
    report: &'a mut Report,
}

pub(super) fn check(function: Option<&Function>, body: &Body, is_jass: bool, report: &mut Report) {
    let is_constructor = function.is_some_and(|function| function.kind == FunctionKind::Constructor);
    let (state, jumps) = (State::new(Reach::Yes), no_jumps());
    let mut walk = Walk { body, is_jass, is_constructor, state, jumps, is_repeating: false, report };
    walk.block(&body.statements);
    body.value.inspect(|&value| walk.expr(value));
    let needs_value =
        |function: &&Function| function.result != Ty::Nothing && !function.has_annotation(name!("compilerintrinsic"));
    if let Some(function) = function.filter(needs_value).filter(|_| walk.state.reach == Reach::Yes) {
        let message = format!("`{}` can end without returning a value", function.name);
        report.say(&codes::MISSING_RETURN, function.span, message);
    }
}

fn no_jumps() -> [State; 2] {
    [State::new(Reach::Never), State::new(Reach::Never)]
}

impl Walk<'_> {
    fn say(&mut self, code: &'static Code, range: Range, message: impl Into<String>) {
        self.report.say(code, range.in_file(self.body.file), message);
    }

    fn block(&mut self, statements: &[Stmt]) {
        for statement in statements {
            if self.state.reach == Reach::Never {
                if !self.is_jass {
                    self.say(&codes::UNREACHABLE, statement.range, "this can never run");
                }
                return;
            }
            self.statement(statement);
        }
    }

    /// Walks a block that starts in the current state, which stays; returns the state at its end.
    fn branch(&mut self, statements: &[Stmt]) -> State {
        let before = self.state.clone();
        self.block(statements);
        std::mem::replace(&mut self.state, before)
    }

    fn jump(&mut self) -> State {
        std::mem::replace(&mut self.state, State::new(Reach::Never))
    }

    fn statement(&mut self, statement: &Stmt) {
        let body = self.body;
        match statement.kind {
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Let { local, value } => {
                value.inspect(|&value| self.expr(value));
                self.assign(local);
                if value.is_none() && body.locals[local].shape == Shape::Scalar {
                    self.state.maybe_unassigned.insert(local.index());
                }
            }
            StmtKind::Assign { target, value } => self.assignment(target, value),
            StmtKind::If { condition, ref then, ref otherwise } => {
                self.expr(condition);
                let after = self.branch(then);
                self.block(otherwise);
                self.state.join(&after);
            }
            StmtKind::Switch { subject, ref cases, ref default, is_exhaustive } => {
                self.expr(subject);
                let mut after = State::new(Reach::Never);
                for case in cases {
                    body.list(case.patterns).iter().for_each(|&pattern| self.expr(pattern));
                    after.join(&self.branch(&case.body));
                }
                match default {
                    Some(default) => self.block(default),
                    None if is_exhaustive => self.state = State::new(Reach::Hardly),
                    None => {}
                }
                self.state.join(&after);
            }
            StmtKind::While { condition, ref body } => {
                let is_endless = matches!(self.body.exprs[condition].kind, ExprKind::Bool(true));
                self.repeat(&[condition], None, body, is_endless);
            }
            StmtKind::ForRange { variable, from, to, step, ref body, .. } => {
                [from, to].into_iter().chain(step).for_each(|bound| self.expr(bound));
                self.repeat(&[], Some(variable), body, false);
            }
            StmtKind::ForEach(ref each) => {
                self.expr(each.start);
                self.repeat(&[], Some(each.variable), &each.body, false);
            }
            StmtKind::ForVararg { variable, ref body, .. } => self.repeat(&[], Some(variable), body, false),
            StmtKind::Break | StmtKind::Continue => {
                let state = self.jump();
                self.jumps[usize::from(matches!(statement.kind, StmtKind::Continue))].join(&state);
            }
            StmtKind::Return(value) => {
                value.inspect(|&value| self.expr(value));
                self.jump();
            }
            StmtKind::SuperConstructor { args, .. } | StmtKind::OtherConstructor { args, .. } => {
                body.list(args).iter().for_each(|&arg| self.expr(arg));
            }
        }
    }

    fn assignment(&mut self, target: ExprId, value: ExprId) {
        let body = self.body;
        let mut targets = vec![target];
        let mut assigned = Vec::new();
        while let Some(target) = targets.pop() {
            match (&body.exprs[target].kind, assigned_local(body, target)) {
                (ExprKind::Tuple(parts), _) => targets.extend(body.list(*parts)),
                (_, Some(local)) if !reads_target(body, value) => assigned.push(local),
                _ => self.expr(target),
            }
        }
        self.expr(value);
        assigned.into_iter().for_each(|local| self.assign(local));
    }

    fn assign(&mut self, local: LocalId) {
        self.state.maybe_unassigned.remove(local.index());
        self.state.maybe_destroyed.remove(local.index());
    }

    fn repeat(&mut self, tests: &[ExprId], variable: Option<LocalId>, body: &[Stmt], is_endless: bool) {
        let outer = std::mem::replace(&mut self.jumps, no_jumps());
        let was_repeating = self.is_repeating;
        loop {
            tests.iter().for_each(|&test| self.expr(test));
            variable.inspect(|&variable| self.assign(variable));
            let mut end = self.branch(body);
            end.join(&self.jumps[1]);
            // Only what a round destroys can make the next one differ from the first.
            if !self.state.maybe_destroyed.add_all(&end.maybe_destroyed) || self.is_repeating {
                break;
            }
            self.is_repeating = true;
        }
        self.is_repeating = was_repeating;
        if is_endless {
            self.state = State::new(Reach::Hardly);
        }
        let [breaks, _] = std::mem::replace(&mut self.jumps, outer);
        self.state.join(&breaks);
    }

    fn expr(&mut self, expr: ExprId) {
        let body = self.body;
        let range = body.exprs[expr].range;
        match body.exprs[expr].kind {
            ExprKind::Local(local) => return self.read(local, range),
            ExprKind::Block { ref statements, .. } => self.block(statements),
            ExprKind::Lambda(lambda) => self.lambda(&body.lambdas[lambda]),
            _ => {}
        }
        body.for_each_operand(expr, |operand| self.expr(operand));
        if let ExprKind::Destroy(object) = body.exprs[expr].kind
            && let ExprKind::Local(local) = body.exprs[object].kind
        {
            self.state.maybe_destroyed.insert(local.index());
            if self.is_constructor && body.this == Some(local) {
                self.say(&codes::DESTROYED_ARGUMENT, range, "`new` would give an object that is already destroyed");
            }
        }
    }

    fn read(&mut self, local: LocalId, range: Range) {
        let (own, index) = (&self.body.locals[local], local.index());
        if self.state.maybe_unassigned.contains(index) {
            let message = format!("`{}` may have no value here", own.name);
            let code = if self.is_jass { &codes::UNASSIGNED_IN_JASS } else { &codes::UNASSIGNED };
            let [at, declared] = [range, own.range].map(|range| range.in_file(self.body.file));
            self.report.add(Diagnostic::new(code, at, message).with_label(declared, "declared without one"));
        } else if self.state.maybe_destroyed.contains(index) {
            let is_given = matches!(own.kind, LocalKind::Implicit | LocalKind::Param);
            let code = if is_given { &codes::DESTROYED_ARGUMENT } else { &codes::USED_AFTER_DESTROY };
            self.say(code, range, format!("`{}` may have been destroyed already", own.name));
        } else {
            return;
        }
        self.assign(local);
    }

    fn lambda(&mut self, lambda: &Lambda) {
        for &captured in &lambda.captures {
            if self.state.maybe_unassigned.contains(captured.index())
                || self.state.maybe_destroyed.contains(captured.index())
            {
                let uses = self
                    .body
                    .exprs
                    .values()
                    .filter(|expr| matches!(expr.kind, ExprKind::Local(own) if own == captured));
                let first_use = uses.map(|expr| expr.range).find(|range| range.start >= lambda.range.start);
                self.read(captured, first_use.unwrap_or(lambda.range));
            }
        }
        let outer = std::mem::replace(&mut self.state, State::new(Reach::Yes));
        let was_constructor = std::mem::take(&mut self.is_constructor);
        self.block(&lambda.statements);
        if lambda.result != Ty::Nothing && self.state.reach == Reach::Yes {
            self.say(&codes::MISSING_RETURN, lambda.range, "this lambda can end without returning a value");
        }
        (self.state, self.is_constructor) = (outer, was_constructor);
    }
}
