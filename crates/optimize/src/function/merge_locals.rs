//! Lets locals whose lives do not overlap share one declaration. The game pays for each at every call, a handle
//! must also be nulled, and Lua allows only 200.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;
use senf_ir::{Block, Expr, Function, Local, LocalId, Stmt, StmtKind, Ty, Var};

use super::edit::renumber_locals;
use super::work::Work;

pub fn run(work: &mut Work) {
    let function = &mut work.function;
    let lives = Lives::of(function);
    let mut order: Vec<LocalId> = function.locals.keys().collect();
    order.sort_by_key(|local| lives[local.index()].start);

    let mut merged: PrimaryMap<LocalId, Local> = PrimaryMap::new();
    let mut new_ids = vec![LocalId::new(0); order.len()];
    let mut taken: BinaryHeap<Reverse<(u32, LocalId)>> = BinaryHeap::new();
    // The slot freed last is taken first, which turns `x = t` at the end of `t`'s life into `x = x`.
    let mut free: FxHashMap<Ty, Vec<LocalId>> = FxHashMap::default();
    for local in order {
        let (life, declared) = (lives[local.index()], function.locals[local]);
        while let Some(&Reverse((_, slot))) = taken.peek().filter(|Reverse((end, _))| *end < life.start) {
            taken.pop();
            free.entry(merged[slot].ty).or_default().push(slot);
        }
        let is_fixed = work.uses[local].is_fixed;
        let reused = free.get_mut(&declared.ty).filter(|_| !is_fixed).and_then(Vec::pop);
        let slot = reused.unwrap_or_else(|| merged.push(declared));
        new_ids[local.index()] = slot;
        if !is_fixed {
            taken.push(Reverse((life.end, slot)));
        }
    }
    function.locals = merged;
    renumber_locals(function, |local| new_ids[local.index()]);
    let mut fixed = EntitySet::new();
    work.uses.iter().filter(|(_, uses)| uses.is_fixed).for_each(|(local, _)| _ = fixed.insert(new_ids[local.index()]));
    work.with_body(|work, body| drop_self_copies(work, body, &fixed));
}

fn drop_self_copies(work: &mut Work, block: &mut Block, fixed: &EntitySet<LocalId>) {
    block.retain_mut(|stmt| {
        stmt.blocks_mut().for_each(|inner| drop_self_copies(work, inner, fixed));
        match &mut stmt.kind {
            &mut StmtKind::Set { var: var @ Var::Local(local), value } => {
                work.function[value] != Expr::Read(var) || fixed.contains(local)
            }
            StmtKind::If { condition, then, otherwise } if then.is_empty() => {
                work.negate(*condition);
                std::mem::swap(then, otherwise);
                true
            }
            _ => true,
        }
    });
}

/// The stretch of the text in which a local may hold a value that is still needed.
#[derive(Clone, Copy)]
struct Life {
    start: u32,
    end: u32,
    /// The last loop that began during its life and mentions it. It must last through all of that.
    last_loop: Option<usize>,
}

/// Locals are split, so one whose first store is inside a loop carries no value from one pass to the next.
struct Lives<'a> {
    function: &'a Function,
    lives: Vec<Life>,
    now: u32,
    /// The start and end of each loop.
    loops: Vec<(u32, u32)>,
    open_loops: Vec<usize>,
}

impl Lives<'_> {
    fn of(function: &Function) -> Vec<Life> {
        let mut lives = vec![Life { start: u32::MAX, end: 0, last_loop: None }; function.locals.len()];
        lives[..function.param_count].iter_mut().for_each(|life| life.start = 0);
        let mut survey = Lives { function, lives, now: 0, loops: Vec::new(), open_loops: Vec::new() };
        survey.block(&function.body);
        for life in &mut survey.lives {
            life.end = life.end.max(life.last_loop.map_or(0, |last| survey.loops[last].1));
        }
        survey.lives
    }

    fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            self.now += 1;
            for root in stmt.exprs() {
                self.function.walk_expr(root, &mut |_, expr| {
                    if let Expr::Read(Var::Local(local)) = expr {
                        self.mention(local);
                    }
                });
            }
            self.now += 1;
            match &stmt.kind {
                &StmtKind::Set { var: Var::Local(local), .. } => self.mention(local),
                StmtKind::Loop(body) => {
                    let index = self.loops.len();
                    self.loops.push((self.now, 0));
                    self.open_loops.push(index);
                    self.block(body);
                    self.open_loops.pop();
                    self.loops[index].1 = self.now;
                }
                _ => stmt.blocks().for_each(|inner| self.block(inner)),
            }
        }
    }

    fn mention(&mut self, local: LocalId) {
        let life = &mut self.lives[local.index()];
        (life.start, life.end) = (life.start.min(self.now), self.now);
        let outermost = self.open_loops.iter().copied().find(|&open| self.loops[open].0 > life.start);
        life.last_loop = outermost.or(life.last_loop);
    }
}
