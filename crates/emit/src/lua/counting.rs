//! Finds the loops that can be Lua's `for`, which steps, tests and jumps in one instruction.
//!
//! A `for` works out its limit once, and counts in a variable of its own that is gone after the loop.

use rustc_hash::FxHashMap;
use senf_ir::{BinaryOp, Const, Expr, ExprId, Function, LocalId, Stmt, StmtKind, UnaryOp, Var, walk_block};

#[derive(Clone, Copy)]
pub struct Counting<'a> {
    pub counter: LocalId,
    pub limit: Limit,
    pub step: i32,
    /// Without the test and the step.
    pub body: &'a [Stmt],
}

/// The counter's last value, or one that it steps over.
#[derive(Clone, Copy)]
pub enum Limit {
    Literal(i32),
    Local(LocalId),
}

/// The counting loops of one function, by the condition of their first statement.
#[derive(Default)]
pub struct CountingLoops<'a>(FxHashMap<ExprId, Counting<'a>>);

impl<'a> CountingLoops<'a> {
    pub fn of(function: &'a Function) -> Self {
        let mut liveness = Liveness { function, loops: Self::default(), bits: FxHashMap::default() };
        walk_block(&function.body, &mut |stmt| liveness.consider(stmt));
        if !liveness.bits.is_empty() {
            liveness.before(&function.body, 0, 0, Pass::Judge);
        }
        liveness.loops
    }

    pub fn get(&self, stmt: &Stmt) -> Option<Counting<'a>> {
        self.0.get(&first_condition(stmt)?).copied()
    }

    pub fn counters(&self) -> impl Iterator<Item = LocalId> {
        self.0.values().map(|counting| counting.counter)
    }
}

fn first_condition(stmt: &Stmt) -> Option<ExprId> {
    let StmtKind::Loop(body) = &stmt.kind else { return None };
    if let StmtKind::ExitWhen(condition) = body.first()?.kind { Some(condition) } else { None }
}

fn recognize<'a>(function: &Function, stmt: &'a Stmt) -> Option<Counting<'a>> {
    let StmtKind::Loop(statements) = &stmt.kind else { return None };
    let [_, body @ .., last] = &statements[..] else { return None };
    let StmtKind::Set { var: Var::Local(counter), value } = last.kind else { return None };
    let step = step(function, counter, value)?;
    let limit = limit(function, counter, first_condition(stmt)?, step)?;
    let is_steady = |local| local == counter || matches!(limit, Limit::Local(limit) if limit == local);
    let mut is_disturbed = false;
    walk_block(body, &mut |stmt| {
        is_disturbed |= matches!(stmt.kind, StmtKind::Set { var: Var::Local(local), .. } if is_steady(local));
    });
    (!is_disturbed).then_some(Counting { counter, limit, step, body })
}

fn step(function: &Function, counter: LocalId, value: ExprId) -> Option<i32> {
    let Expr::Binary { op, left, right } = function[value] else { return None };
    match (op, function[right]) {
        _ if function[left] != Expr::Read(Var::Local(counter)) => None,
        (BinaryOp::Add, Expr::Const(Const::Int(step))) => Some(step),
        (BinaryOp::Subtract, Expr::Const(Const::Int(step))) => Some(step.wrapping_neg()),
        _ => None,
    }
}

fn limit(function: &Function, counter: LocalId, exit: ExprId, step: i32) -> Option<Limit> {
    use BinaryOp::{Greater, GreaterOrEqual, Less, LessOrEqual};
    let (is_negated, test) = match function[exit] {
        Expr::Unary { op: UnaryOp::Not, operand } => (true, function[operand]),
        test => (false, test),
    };
    let Expr::Binary { op, left, right } = test else { return None };
    let (direction, reaches_bound) = match (op, is_negated) {
        (Greater, false) | (LessOrEqual, true) => (1, true),
        (GreaterOrEqual, false) | (Less, true) => (1, false),
        (Less, false) | (GreaterOrEqual, true) => (-1, true),
        (LessOrEqual, false) | (Greater, true) => (-1, false),
        _ => return None,
    };
    match function[right] {
        _ if function[left] != Expr::Read(Var::Local(counter)) || step.signum() != direction => None,
        Expr::Const(Const::Int(bound)) if reaches_bound => Some(Limit::Literal(bound)),
        Expr::Const(Const::Int(bound)) => bound.checked_sub(direction).map(Limit::Literal),
        Expr::Read(Var::Local(bound)) if reaches_bound && bound != counter => Some(Limit::Local(bound)),
        _ => None,
    }
}

/// One bit for each counter whose value may still be read. Further counters keep their plain loops.
type Live = u128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Only finds what is read before it is set, for which one way through each loop is enough.
    Survey,
    /// Drops the loops whose counter is read after them.
    Judge,
}

struct Liveness<'a> {
    function: &'a Function,
    loops: CountingLoops<'a>,
    bits: FxHashMap<LocalId, Live>,
}

impl<'a> Liveness<'a> {
    fn consider(&mut self, stmt: &'a Stmt) {
        let Some((condition, counting)) = first_condition(stmt).zip(recognize(self.function, stmt)) else { return };
        if let Some(bit) = self.bits.get(&counting.counter).copied().or(Live::checked_shl(1, self.bits.len() as u32)) {
            self.bits.insert(counting.counter, bit);
            self.loops.0.insert(condition, counting);
        }
    }

    fn bit(&self, local: LocalId) -> Live {
        self.bits.get(&local).copied().unwrap_or(0)
    }

    fn before(&mut self, block: &[Stmt], mut live: Live, at_exit: Live, pass: Pass) -> Live {
        for stmt in block.iter().rev() {
            live = match &stmt.kind {
                &StmtKind::Set { var: Var::Local(local), .. } => live & !self.bit(local),
                StmtKind::If { then, otherwise, .. } => {
                    self.before(then, live, at_exit, pass) | self.before(otherwise, live, at_exit, pass)
                }
                StmtKind::Loop(body) => self.before_loop(stmt, body, live, pass),
                StmtKind::ExitWhen(_) => live | at_exit,
                StmtKind::Return(_) | StmtKind::Fail(_) => 0,
                StmtKind::Set { .. } | StmtKind::SetElement { .. } | StmtKind::Call(_) => live,
            };
            for root in stmt.exprs() {
                self.function.walk_expr(root, &mut |_, expr| {
                    if let Expr::Read(Var::Local(local)) = expr {
                        live |= self.bit(local);
                    }
                });
            }
        }
        live
    }

    fn before_loop(&mut self, stmt: &Stmt, body: &[Stmt], after: Live, pass: Pass) -> Live {
        let at_start = self.before(body, 0, after, Pass::Survey);
        if pass == Pass::Judge {
            if let Some((condition, counting)) = first_condition(stmt).zip(self.loops.get(stmt))
                && after & self.bit(counting.counter) != 0
            {
                self.loops.0.remove(&condition);
            }
            self.before(body, at_start, after, pass);
        }
        at_start
    }
}
