//! The game does not release what a local refers to when its function returns, so that object's id is never reused.
//! This pass sets locals to null before each way out, but only those that may hold a counted object there.

use cranelift_entity::{EntityRef, SecondaryMap};
use rayon::prelude::*;
use senf_ir::{
    BinaryOp, Block, Const, Expr, ExprId, Function, FunctionId, GlobalId, HandleTypeId, LocalId, Program, Stmt,
    StmtKind, Ty, Var, walk_block,
};
use senf_source::name;
use smallvec::SmallVec;

use crate::GameNames;
use crate::synthesis::{Synthesis, add_global, is_defined, set_local};
use crate::uses::Uses;

pub fn release_locals(program: &mut Program, uses: &mut Uses, game: &GameNames) {
    let mut types = SecondaryMap::new();
    for id in program.handle_types.keys() {
        let result = add_global(program, &format!("{}Returned", program.handle_types[id].name), Ty::Handle(id));
        types[id] = Some(HandleFacts { is_counted: is_counted(program, id, game), result });
    }
    let functions = program.functions.values_mut().into_slice().par_iter_mut().enumerate().with_min_len(64);
    let changed = functions.filter_map(|(id, function)| release(function, &types).then_some(FunctionId::new(id)));
    let changed: Vec<_> = changed.collect();
    uses.update(program, changed);
}

#[derive(Clone, Copy)]
struct HandleFacts {
    is_counted: bool,
    /// Holds a result while the locals are nulled. A local could not: it would need nulling itself.
    result: GlobalId,
}

/// Players are never destroyed, and most types outside `agent` are mere constants.
fn is_counted(program: &Program, id: HandleTypeId, game: &GameNames) -> bool {
    let mut lineage = std::iter::successors(Some(id), |&ty| program.handle_types[ty].parent);
    match program.handle_types[id].name.as_str() {
        "player" => false,
        "handle" | "triggeraction" | "unitpool" | "itempool" => true,
        _ if game.is_complete && game.declared.contains(&name!("agent")) => {
            lineage.any(|ty| program.handle_types[ty].name == name!("agent"))
        }
        _ => true,
    }
}

/// Returns whether anything changed.
fn release(function: &mut Function, types: &SecondaryMap<HandleTypeId, Option<HandleFacts>>) -> bool {
    let facts = |ty| if let Ty::Handle(handle) = ty { types[handle] } else { None };
    let locals = function.locals.iter().skip(function.param_count);
    let locals = locals.filter(|(_, local)| !local.is_array && !local.keeps_reference);
    let watched: Vec<_> =
        locals.filter(|(_, local)| facts(local.ty).is_some_and(|it| it.is_counted)).map(|(id, _)| id).collect();
    if watched.is_empty() || !is_defined(function) {
        return false;
    }
    let mut body = std::mem::take(&mut function.body);
    let result = function.result.and_then(facts).map(|facts| Var::Global(facts.result));
    let mut pass = Pass { function, watched, result, at_exit: Held::default() };
    let mut held = Held::default();
    pass.block(&mut body, &mut held);
    pass.null(&held, &mut body);
    function.body = body;
    true
}

/// The locals that may refer to an object, one bit each. Empty where no path leads.
#[derive(Clone, Default)]
struct Held(SmallVec<[u64; 2]>);

impl Held {
    fn insert(&mut self, local: LocalId) {
        self.0.resize(self.0.len().max(local.index() / 64 + 1), 0);
        self.0[local.index() / 64] |= 1 << (local.index() % 64);
    }

    fn remove(&mut self, local: Option<LocalId>) {
        if let Some(local) = local.filter(|&local| self.contains(local)) {
            self.0[local.index() / 64] ^= 1 << (local.index() % 64);
        }
    }

    fn contains(&self, local: LocalId) -> bool {
        self.0.get(local.index() / 64).is_some_and(|word| word >> (local.index() % 64) & 1 == 1)
    }

    fn without(&self, local: Option<LocalId>) -> Self {
        let mut rest = self.clone();
        rest.remove(local);
        rest
    }

    fn absorb(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    fn iter(&self) -> impl Iterator<Item = LocalId> {
        let words = (0..self.0.len()).filter(|&word| self.0[word] != 0);
        words.flat_map(|word| word * 64..word * 64 + 64).map(LocalId::new).filter(|&local| self.contains(local))
    }
}

struct Pass<'a> {
    function: &'a mut Function,
    watched: Vec<LocalId>,
    result: Option<Var>,
    /// What is held when the innermost loop is left.
    at_exit: Held,
}

impl Pass<'_> {
    fn block(&mut self, block: &mut Block, held: &mut Held) {
        let mut index = 0;
        while let Some(stmt) = block.get_mut(index) {
            if let StmtKind::Return(value) = stmt.kind {
                let replacement = self.leave(value, &std::mem::take(held));
                let count = replacement.len();
                block.splice(index..=index, replacement);
                index += count;
            } else {
                self.statement(stmt, held);
                index += 1;
            }
        }
    }

    fn statement(&mut self, stmt: &mut Stmt, held: &mut Held) {
        match &mut stmt.kind {
            &mut StmtKind::Set { var: Var::Local(local), value } if self.is_watched(local) => {
                if self.is_null(value) {
                    held.remove(Some(local));
                } else {
                    held.insert(local);
                }
            }
            StmtKind::If { condition, then, otherwise } => {
                let mut in_then = held.without(self.compared_with_null(*condition, BinaryOp::Equal));
                held.remove(self.compared_with_null(*condition, BinaryOp::NotEqual));
                self.block(then, &mut in_then);
                self.block(otherwise, held);
                held.absorb(&in_then);
            }
            StmtKind::Loop(body) => {
                self.hold_assigned(body, held);
                let outer = std::mem::take(&mut self.at_exit);
                self.block(body, held);
                *held = std::mem::replace(&mut self.at_exit, outer);
            }
            &mut StmtKind::ExitWhen(condition) => {
                self.at_exit.absorb(&held.without(self.compared_with_null(condition, BinaryOp::Equal)));
            }
            _ => {}
        }
    }

    fn hold_assigned(&self, block: &[Stmt], held: &mut Held) {
        walk_block(block, &mut |stmt| match stmt.kind {
            StmtKind::Set { var: Var::Local(local), value } if self.is_watched(local) && !self.is_null(value) => {
                held.insert(local);
            }
            _ => {}
        });
    }

    /// The statements that take the place of a `return`.
    fn leave(&mut self, mut value: Option<ExprId>, held: &Held) -> Block {
        let mut block = Block::new();
        if let Some((early, ty)) = value.zip(self.function.result).filter(|&(value, _)| self.reads_any(value, held)) {
            let var = *self.result.get_or_insert_with(|| Var::Local(self.function.add_local(name!("result"), ty)));
            block.push(Stmt::generated(StmtKind::Set { var, value: early }));
            value = Some(self.function.add(Expr::Read(var)));
        }
        self.null(held, &mut block);
        block.push(Stmt::generated(StmtKind::Return(value)));
        block
    }

    fn null(&mut self, held: &Held, block: &mut Block) {
        for local in held.iter() {
            block.push(set_local(local, self.function.constant(Const::Null(self.function.locals[local].ty))));
        }
    }

    fn reads_any(&self, expr: ExprId, held: &Held) -> bool {
        self.function.any_expr(expr, &mut |expr| matches!(expr, Expr::Read(Var::Local(local)) if held.contains(local)))
    }

    fn compared_with_null(&self, condition: ExprId, by: BinaryOp) -> Option<LocalId> {
        let Expr::Binary { op, left, right } = self.function[condition] else { return None };
        let Expr::Read(Var::Local(local)) = self.function[left] else { return None };
        (op == by && self.is_null(right)).then_some(local)
    }

    fn is_null(&self, expr: ExprId) -> bool {
        matches!(self.function[expr], Expr::Const(Const::Null(_)))
    }

    fn is_watched(&self, local: LocalId) -> bool {
        self.watched.binary_search(&local).is_ok()
    }
}
