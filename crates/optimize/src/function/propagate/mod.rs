//! Follows values through a function: puts constants and copies in place of reads, reuses what a local already holds,
//! and drops the branches and stores that earlier ones decide. A repeated receiver check is such a branch.

mod expressions;
mod loops;
mod range;
mod state;

use cranelift_entity::EntityRef;
use senf_ir::{Block, Const, ExprId, GlobalId, LocalId, Stmt, StmtKind, Var};

use super::work::Work;
use crate::analysis::effects::Places;
use expressions::Outcome;
use state::{State, Value};

pub fn run(work: &mut Work) {
    work.with_body(|work, body| {
        Propagation { state: State::new(work.function.locals.len()), work, has_exit: false }.block(body);
    });
}

struct Propagation<'w, 'a> {
    work: &'w mut Work<'a>,
    state: State,
    /// Whether an exit of the innermost loop was reached.
    has_exit: bool,
}

impl Propagation<'_, '_> {
    /// Returns whether the block's end may be reached, as do the methods for statements.
    fn block(&mut self, block: &mut Block) -> bool {
        let old = std::mem::replace(block, Block::with_capacity(block.len()));
        self.append(old, block)
    }

    fn append(&mut self, block: Block, out: &mut Block) -> bool {
        block.into_iter().all(|stmt| self.statement(stmt, out))
    }

    fn statement(&mut self, mut stmt: Stmt, out: &mut Block) -> bool {
        let is_needed = match &mut stmt.kind {
            &mut StmtKind::Set { var: Var::Local(local), value } => self.set_local(local, value),
            &mut StmtKind::Set { var: Var::Global(global), value } => self.set_global(global, value),
            &mut StmtKind::SetElement { array: Var::Global(array), index, value } => {
                self.set_element(array, index, value)
            }
            StmtKind::If { condition, then, otherwise } => {
                let Outcome { value, .. } = self.expr(*condition);
                if let Value::Const(Const::Bool(truth)) = value {
                    let taken = std::mem::take(if truth { then } else { otherwise });
                    self.work.discard(*condition, stmt.place, out);
                    return self.append(taken, out);
                }
                let continues = self.branch(value, then, otherwise);
                out.push(stmt);
                return continues;
            }
            StmtKind::Loop(body) => {
                let continues = self.repeat(body);
                out.push(stmt);
                return continues;
            }
            StmtKind::ExitWhen(condition) => {
                let Outcome { value, .. } = self.expr(*condition);
                if let Value::Const(truth) = value {
                    self.work.discard(*condition, stmt.place, out);
                    *condition = self.work.add_const(truth);
                }
                self.state.assume(value, false);
                let may_exit = value != Value::Const(Const::Bool(false));
                self.has_exit |= may_exit;
                may_exit
            }
            &mut StmtKind::Call(call) => {
                self.call_statement(call);
                true
            }
            StmtKind::SetElement { .. } | StmtKind::Return(_) | StmtKind::Fail(_) => {
                stmt.exprs().for_each(|root| _ = self.expr(root));
                true
            }
        };
        let continues = !self.work.jumps_away(&stmt);
        if is_needed {
            out.push(stmt);
        }
        continues
    }

    /// Returns whether the store is needed, as do the next two.
    fn set_local(&mut self, local: LocalId, value: ExprId) -> bool {
        let Outcome { value, is_droppable, .. } = self.expr(value);
        if self.work.uses[local].is_fixed {
            return true;
        }
        if is_droppable && self.state.holds(local, value) {
            return false;
        }
        // A variable that is set in several places stays anyway, so it may as well spare a temporary its readers.
        let is_temporary =
            |local: LocalId| self.work.uses[local].writes == 1 && local.index() >= self.work.function.param_count;
        let takes_over = !is_temporary(local) && self.state.holder(value).is_some_and(is_temporary);
        self.state.set_local(local, value, takes_over);
        true
    }

    fn set_global(&mut self, global: GlobalId, value: ExprId) -> bool {
        let Outcome { value, is_droppable, .. } = self.expr(value);
        if self.work.is_watched(global) {
            self.state.forget_memory(&Places::SHARED);
        } else if is_droppable && self.state.is_stored(global, None, value) {
            return false;
        } else {
            self.state.store(global, None, Some(value));
        }
        true
    }

    fn set_element(&mut self, array: GlobalId, index: ExprId, value: ExprId) -> bool {
        let (index, stored) = (self.expr(index), self.expr(value));
        if index.is_droppable && stored.is_droppable && self.state.is_stored(array, Some(index.value), stored.value) {
            return false;
        }
        let context = self.work.context;
        // Only an allocator stores a type id, and it hands out no object beyond the arrays.
        if context.facts.type_id_arrays.contains(array) && self.state.range(stored.value).is_nonzero {
            self.state.learn_is_index(index.value);
        }
        let range = self.state.range(index.value);
        let reads_back = self.state.is_index(index.value)
            || range.low >= 0 && (range.high as u32) < context.options.patch.array_size() - 1
            || stored.value == Value::Const(Const::default_of(stored.ty));
        self.state.store(array, Some(index.value), reads_back.then_some(stored.value));
        true
    }

    fn branch(&mut self, condition: Value, then: &mut Block, otherwise: &mut Block) -> bool {
        let mark = self.state.mark();
        self.state.assume(condition, true);
        let then_continues = self.block(then);
        let in_then = self.state.rewind(mark);
        self.state.assume(condition, false);
        let otherwise_continues = self.block(otherwise);
        if !then_continues {
            return otherwise_continues;
        }
        let in_otherwise = self.state.rewind(mark);
        if otherwise_continues {
            self.state.join([&in_then, &in_otherwise]);
        } else {
            self.state.replay(&in_then);
        }
        true
    }
}
