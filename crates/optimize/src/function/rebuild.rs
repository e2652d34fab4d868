//! Moves the value of a temporary to its one reader. That saves a store, a read and a declaration.

use cranelift_entity::EntityRef;
use senf_ir::{BinaryOp, Block, Expr, ExprId, LocalId, Stmt, StmtKind, Var};

use super::work::Work;
use crate::analysis::effects::Effects;

/// How many statements a value may move over. This keeps the pass linear.
const REACH: usize = 200;
/// Statements grow no larger than this, which keeps lines short and Lua within its registers.
const MAX_SIZE: u32 = 160;

/// Returns whether there were temporaries.
pub fn run(work: &mut Work) -> bool {
    if !work.uses.keys().any(|local| is_temporary(work, local)) {
        return false;
    }
    work.with_body(|work, body| {
        let stores = vec![usize::MAX; work.uses.len()];
        let mut pass = Rebuild { work, path: Vec::new(), stores, block_start: 0, loop_start: 0, readers: Vec::new() };
        pass.block(body);
    });
    true
}

fn is_temporary(work: &Work, local: LocalId) -> bool {
    let uses = work.uses[local];
    uses.reads == 1 && uses.writes == 1 && !uses.is_fixed && local.index() >= work.function.param_count
}

/// Something that runs on the way to the statement at hand.
struct Step {
    /// `None` for a condition that was passed, and for a store that has moved.
    stmt: Option<Stmt>,
    /// For the store of a temporary, only those of its value.
    effects: Effects,
    size: u32,
}

struct Reader {
    expr: ExprId,
    local: LocalId,
    /// The effects of what its statement evaluates before it.
    before: Effects,
    may_be_skipped: bool,
}

struct Rebuild<'w, 'a> {
    work: &'w mut Work<'a>,
    path: Vec<Step>,
    /// Where in `path` each temporary was last seen stored.
    stores: Vec<usize>,
    block_start: usize,
    loop_start: usize,
    readers: Vec<Reader>,
}

impl Rebuild<'_, '_> {
    fn block(&mut self, block: &mut Block) -> Effects {
        let outer_start = std::mem::replace(&mut self.block_start, self.path.len());
        block.drain(..).for_each(|stmt| self.statement(stmt));
        let mut effects = Effects::NONE;
        for step in self.path.drain(self.block_start..) {
            effects |= &step.effects;
            block.extend(step.stmt);
        }
        self.block_start = outer_start;
        effects
    }

    fn statement(&mut self, mut stmt: Stmt) {
        let mut step = Step { stmt: None, effects: Effects::NONE, size: 0 };
        stmt.exprs().for_each(|root| self.scan(root, false, &mut step));
        // From the right, so that a value has moved before the one stored ahead of it has to pass.
        while let Some(reader) = self.readers.pop() {
            self.fetch(&reader, &mut step);
        }
        match &mut stmt.kind {
            &mut StmtKind::Set { var: Var::Local(local), .. } if is_temporary(self.work, local) => {
                self.stores[local.index()] = self.path.len();
            }
            StmtKind::If { then, otherwise, .. } => {
                self.path.push(Step { stmt: None, ..step });
                step.effects |= &self.block(then);
                step.effects |= &self.block(otherwise);
                self.path.pop();
            }
            StmtKind::Loop(body) => {
                let outer_start = std::mem::replace(&mut self.loop_start, self.path.len());
                step.effects = self.block(body);
                step.effects.may_stop = true;
                self.loop_start = outer_start;
            }
            _ => self.work.add_statement_effects(&stmt, &mut step.effects),
        }
        self.path.push(Step { stmt: Some(stmt), ..step });
    }

    fn scan(&mut self, id: ExprId, may_be_skipped: bool, step: &mut Step) {
        let expr = self.work.function[id];
        step.size += 1;
        match expr {
            Expr::Const(_) => return,
            // Its one store comes before every place that its value could move from, so the read conflicts with nothing.
            Expr::Read(Var::Local(local)) if is_temporary(self.work, local) => {
                self.readers.push(Reader { expr: id, local, before: step.effects, may_be_skipped });
                return;
            }
            Expr::Binary { op: BinaryOp::And | BinaryOp::Or, left, right } => {
                self.scan(left, may_be_skipped, step);
                self.scan(right, true, step);
            }
            _ => {
                let mut position = 0;
                while let Some(operand) = self.work.function.operand(expr, position) {
                    self.scan(operand, may_be_skipped, step);
                    position += 1;
                }
            }
        }
        self.work.add_own_effects(expr, &mut step.effects);
    }

    fn fetch(&mut self, reader: &Reader, into: &mut Step) {
        let position = self.stores[reader.local.index()];
        let Some((store, passed)) = self.path.get(position..).and_then(<[Step]>::split_first) else { return };
        let Some(StmtKind::Set { var, value }) = store.stmt.as_ref().map(|stmt| &stmt.kind) else { return };
        let is_constant = matches!(self.work.function[*value], Expr::Const(_));
        let can_move = || {
            let always_runs = position >= self.block_start && !reader.may_be_skipped;
            position >= self.loop_start
                && passed.len() <= REACH
                && store.size + into.size <= MAX_SIZE
                && (always_runs || store.effects.is_droppable())
                && store.effects.commutes_with(&reader.before)
                && passed.iter().all(|step| store.effects.commutes_with(&step.effects))
        };
        if *var != Var::Local(reader.local) || !(is_constant || can_move()) {
            return;
        }
        self.work.function[reader.expr] = self.work.function[*value];
        into.effects |= &store.effects;
        into.size += store.size;
        self.path[position] = Step { stmt: None, effects: Effects::NONE, size: 0 };
    }
}
