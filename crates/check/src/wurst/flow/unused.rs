//! Follows control backwards, to find variables and assigned values that nothing reads.

use cranelift_entity::EntityRef;
use senf_source::Range;

use super::reads_target;
use crate::wurst::bits::Bits;
use crate::wurst::body::{Body, ExprId, ExprKind, Lambda, Local, LocalId, LocalKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::{Function, FunctionKind};
use crate::wurst::report::Report;

struct Walk<'a> {
    body: &'a Body,
    /// The locals whose present value may still be read.
    live: Bits,
    /// What is live wherever a `break` or `continue` of the innermost loop leads.
    live_after_jump: Bits,
    ever_read: Bits,
    declared: Vec<LocalId>,
    dead_stores: Vec<(LocalId, Range)>,
    /// In a first pass over a loop, which only finds out what its next round reads.
    is_scouting: bool,
}

pub(super) fn check(function: Option<&Function>, body: &Body, report: &mut Report) {
    let is_named = |local: &Local| local.kind != LocalKind::Implicit;
    if !body.locals.values().any(is_named) {
        return;
    }
    let (live, live_after_jump, ever_read, declared, dead_stores) = Default::default();
    let mut walk = Walk { body, live, live_after_jump, ever_read, declared, dead_stores, is_scouting: false };
    body.value.inspect(|&value| walk.expr(value));
    walk.block(&body.statements);
    // A method's parameters are often dictated by what it overrides, and a stub's by what it stands for.
    let chooses_params =
        |own: &Function| matches!(own.kind, FunctionKind::Free | FunctionKind::Extension) && own.annotations.is_empty();
    if function.is_some_and(|own| chooses_params(own) && own.class.is_none()) && !body.statements.is_empty() {
        walk.declared.extend(&body.params);
    }

    let is_meant = |local: LocalId| body.locals[local].name.as_str().starts_with('_') || !is_named(&body.locals[local]);
    for &local in walk.declared.iter().filter(|&&local| !walk.ever_read.contains(local.index()) && !is_meant(local)) {
        let local = &body.locals[local];
        report.say(&codes::UNUSED_VARIABLE, local.range.in_file(body.file), format!("`{}` is never read", local.name));
    }
    for &(local, range) in
        walk.dead_stores.iter().filter(|(local, _)| walk.ever_read.contains(local.index()) && !is_meant(*local))
    {
        let message = format!("this value of `{}` is never read", body.locals[local].name);
        report.say(&codes::USELESS_ASSIGNMENT, range.in_file(body.file), message);
    }
}

impl Walk<'_> {
    fn block(&mut self, statements: &[Stmt]) {
        statements.iter().rev().for_each(|statement| self.statement(statement));
    }

    /// Walks a block that ends in the current state, which stays; returns what is live at its start.
    fn branch(&mut self, statements: &[Stmt]) -> Bits {
        let after = self.live.clone();
        self.block(statements);
        std::mem::replace(&mut self.live, after)
    }

    fn statement(&mut self, statement: &Stmt) {
        let body = self.body;
        match statement.kind {
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Let { local, value } => {
                if !self.is_scouting {
                    self.declared.push(local);
                }
                self.live.remove(local.index());
                value.inspect(|&value| self.expr(value));
            }
            StmtKind::Assign { target, value } => {
                match body.exprs[target].kind {
                    ExprKind::Local(local) => self.store(local, value, statement.range),
                    _ => self.expr(target),
                }
                self.expr(value);
            }
            StmtKind::If { condition, ref then, ref otherwise } => {
                let before = self.branch(then);
                self.block(otherwise);
                self.live.add_all(&before);
                self.expr(condition);
            }
            StmtKind::Switch { subject, ref cases, ref default, .. } => {
                let mut before = Bits::default();
                for case in cases {
                    before.add_all(&self.branch(&case.body));
                }
                self.block(default.as_deref().unwrap_or_default());
                self.live.add_all(&before);
                cases.iter().flat_map(|case| body.list(case.patterns)).for_each(|&pattern| self.expr(pattern));
                self.expr(subject);
            }
            StmtKind::While { condition, ref body } => {
                self.expr(condition);
                self.repeat(body);
            }
            StmtKind::ForRange { variable, from, to, step, ref body, .. } => {
                self.read(variable);
                self.repeat(body);
                [from, to].into_iter().chain(step).for_each(|bound| self.expr(bound));
            }
            StmtKind::ForEach(ref each) => {
                self.repeat(&each.body);
                self.expr(each.start);
            }
            StmtKind::ForVararg { vararg, ref body, .. } => {
                self.repeat(body);
                self.read(vararg);
            }
            StmtKind::Break | StmtKind::Continue => self.live.clone_from(&self.live_after_jump),
            StmtKind::Return(value) => {
                value.inspect(|&value| self.expr(value));
            }
            StmtKind::SuperConstructor { args, .. } | StmtKind::OtherConstructor { args, .. } => {
                body.list(args).iter().for_each(|&arg| self.expr(arg));
            }
        }
    }

    fn store(&mut self, local: LocalId, value: ExprId, range: Range) {
        // Setting a variable to null is a habit from JASS, not a mistake.
        let is_null = matches!(self.body.exprs[value].kind, ExprKind::Null);
        if !self.live.contains(local.index()) && !self.is_scouting && !is_null {
            self.dead_stores.push((local, range));
        }
        match reads_target(self.body, value) {
            true => self.read(local),
            false => self.live.remove(local.index()),
        }
    }

    /// Walks code that may run again right after it ends.
    fn repeat(&mut self, statements: &[Stmt]) {
        let outer = std::mem::replace(&mut self.live_after_jump, self.live.clone());
        let was_scouting = std::mem::replace(&mut self.is_scouting, true);
        let before = self.branch(statements);
        self.live.add_all(&before);
        if !was_scouting {
            self.is_scouting = false;
            self.live_after_jump.clone_from(&self.live);
            self.branch(statements);
        }
        self.live_after_jump = outer;
    }

    fn read(&mut self, local: LocalId) {
        self.live.insert(local.index());
        self.ever_read.insert(local.index());
    }

    fn expr(&mut self, expr: ExprId) {
        let body = self.body;
        body.for_each_operand(expr, |operand| self.expr(operand));
        match body.exprs[expr].kind {
            ExprKind::Local(local) => self.read(local),
            ExprKind::Lambda(lambda) => self.lambda(&body.lambdas[lambda]),
            ExprKind::Block { ref statements, .. } => {
                // Operands are not walked in order, so nothing that the block assigns is taken to be dead before it.
                let before = self.branch(statements);
                self.live.add_all(&before);
            }
            _ => {}
        }
    }

    /// A closure keeps its copies of variables from one call to the next, like a loop.
    fn lambda(&mut self, lambda: &Lambda) {
        let outer = std::mem::take(&mut self.live);
        lambda.captures.iter().for_each(|captured| self.live.insert(captured.index()));
        self.block(&lambda.statements);
        self.live = outer;
        lambda.captures.iter().for_each(|captured| self.live.insert(captured.index()));
    }
}
