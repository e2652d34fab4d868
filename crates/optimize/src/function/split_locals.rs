//! Gives each independent use of a local a local of its own, counts the uses, and drops unreachable statements.
//!
//! Stores that can reach a common read form a web, and each web becomes one local. After that, counts answer what
//! would otherwise need liveness: a store is dead if its local has no reads, and a temporary is a local with one
//! store and one read. `merge_locals` undoes the splitting at the end.

use cranelift_entity::{EntityRef, PrimaryMap};
use senf_ir::{Block, Expr, ExprId, Local, LocalId, Stmt, StmtKind, Ty, Var, walk_block, walk_block_mut};

use super::edit::stored_local;
use super::undo::{Changes, Mark, UndoTable};
use super::work::{Uses, Work};

/// Above this many locals it pays to count reads first, so that joins can skip the locals that are done with.
const MANY_LOCALS: usize = 64;

pub fn run(work: &mut Work) {
    let count = work.function.locals.len();
    let mut reads_left = vec![u32::MAX; count];
    if count > MANY_LOCALS {
        reads_left.fill(0);
        work.function.walk_exprs(&mut |_, expr| {
            if let Expr::Read(Var::Local(local)) = expr {
                reads_left[local.index()] += 1;
            }
        });
    }
    work.with_body(|work, body| {
        let mut splitter = Splitter {
            defs: (0..count).map(|local| Def::new(local, local)).collect(),
            inputs: Vec::new(),
            current: UndoTable::new((0..count).collect()),
            reads_left,
            is_read_around_loop: vec![false; count],
            loops: Vec::new(),
            changed: Vec::new(),
            reads: Vec::new(),
            pending: Vec::new(),
            work,
        };
        splitter.block(body);
        splitter.rename(body);
    });
}

/// An index into [`Splitter::defs`]. While the pass runs, it stands in the code in place of a local's number.
type DefId = usize;

/// The start of the function for one local (these come first, under the local's number), a store, or a join.
struct Def {
    local: usize,
    /// Leads to the def that stands for the web.
    parent: DefId,
    /// The head of a join's list in [`Splitter::inputs`].
    inputs: Option<usize>,
    is_read: bool,
    is_loop_head: bool,
}

impl Def {
    fn new(id: DefId, local: usize) -> Self {
        Self { local, parent: id, inputs: None, is_read: false, is_loop_head: false }
    }
}

struct Loop {
    /// For each local that the loop sets, in ascending order: the join of what its exits see.
    exits: Vec<(usize, DefId)>,
    /// How much of [`Splitter::changed`] the exits have seen.
    seen: usize,
    has_exit: bool,
}

struct Splitter<'w, 'a> {
    work: &'w mut Work<'a>,
    defs: Vec<Def>,
    /// Linked lists: an input and the next entry.
    inputs: Vec<(DefId, Option<usize>)>,
    current: UndoTable<DefId>,
    reads_left: Vec<u32>,
    is_read_around_loop: Vec<bool>,
    loops: Vec<Loop>,
    /// The locals whose current def changed inside loops, so that an exit looks only at those.
    changed: Vec<usize>,
    reads: Vec<ExprId>,
    pending: Vec<DefId>,
}

impl Splitter<'_, '_> {
    /// Returns whether the block's end is reached.
    fn block(&mut self, block: &mut Block) -> bool {
        let last = block.iter_mut().position(|stmt| !self.statement(stmt));
        last.inspect(|last| block.truncate(last + 1)).is_none()
    }

    fn statement(&mut self, stmt: &mut Stmt) -> bool {
        stmt.exprs().for_each(|root| self.expr(root));
        match &mut stmt.kind {
            StmtKind::Set { var: Var::Local(local), .. } => {
                let def = self.add_def(local.index());
                self.set(local.index(), def);
                *local = LocalId::new(def);
            }
            StmtKind::If { then, otherwise, .. } => return self.branch(then, otherwise),
            StmtKind::Loop(body) => return self.repeat(body),
            StmtKind::ExitWhen(_) => self.exit(),
            _ => {}
        }
        !self.work.jumps_away(stmt)
    }

    fn expr(&mut self, id: ExprId) {
        match self.work.function[id] {
            Expr::Const(_) | Expr::Read(Var::Global(_)) => {}
            Expr::Read(Var::Local(local)) => {
                let def = self.current.get(local.index());
                self.reads_left[local.index()] -= 1;
                self.mark_read(def);
                self.work.function[id] = Expr::Read(Var::Local(LocalId::new(def)));
                self.reads.push(id);
            }
            expr => {
                if let Expr::Element { array: Var::Local(_), .. } = expr {
                    self.reads.push(id);
                }
                let mut position = 0;
                while let Some(operand) = self.work.function.operand(expr, position) {
                    self.expr(operand);
                    position += 1;
                }
            }
        }
    }

    fn branch(&mut self, then: &mut Block, otherwise: &mut Block) -> bool {
        let mark = self.current.mark();
        let then_continues = self.block(then);
        let in_then = self.rewind(mark);
        let otherwise_continues = self.block(otherwise);
        if !then_continues {
            return otherwise_continues;
        }
        let in_otherwise = self.rewind(mark);
        for local in in_then.slots_with(&in_otherwise) {
            if self.reads_left[local] == 0 && !self.is_read_around_loop[local] {
                continue;
            }
            let mut def = self.current.get_after(&in_then, local);
            if otherwise_continues {
                let inputs = [def, self.current.get_after(&in_otherwise, local)];
                def = self.add_def(local);
                inputs.into_iter().for_each(|input| self.add_input(def, input));
            }
            self.set(local, def);
        }
        true
    }

    fn repeat(&mut self, body: &mut Block) -> bool {
        let locals = assigned_locals(body);
        let exits = locals.iter().map(|local| (local.index(), self.add_def(local.index()))).collect();
        self.loops.push(Loop { exits, seen: self.changed.len(), has_exit: false });
        let mark = self.current.mark();
        let first_head = self.defs.len();
        for local in locals.iter().map(|local| local.index()) {
            let head = self.add_def(local);
            self.defs[head].is_loop_head = true;
            self.add_input(head, self.current.get(local));
            self.set(local, head);
        }
        if self.block(body) {
            for (head, local) in (first_head..).zip(&locals) {
                self.add_input(head, self.current.get(local.index()));
            }
        }
        self.rewind(mark);
        let Some(finished) = self.loops.pop() else { return true };
        finished.exits.into_iter().for_each(|(local, exit)| self.set(local, exit));
        finished.has_exit
    }

    fn exit(&mut self) {
        let Some(mut innermost) = self.loops.pop() else { return };
        for position in innermost.seen..self.changed.len() {
            let local = self.changed[position];
            if let Ok(found) = innermost.exits.binary_search_by_key(&local, |&(local, _)| local) {
                self.add_input(innermost.exits[found].1, self.current.get(local));
            }
        }
        (innermost.seen, innermost.has_exit) = (self.changed.len(), true);
        self.loops.push(innermost);
    }

    fn set(&mut self, local: usize, def: DefId) {
        self.current.set(local, def);
        if !self.loops.is_empty() {
            self.changed.push(local);
        }
    }

    fn rewind(&mut self, mark: Mark) -> Changes<DefId> {
        let changes = self.current.rewind(mark);
        if !self.loops.is_empty() {
            self.changed.extend(changes.slots());
        }
        changes
    }

    fn add_def(&mut self, local: usize) -> DefId {
        self.defs.push(Def::new(self.defs.len(), local));
        self.defs.len() - 1
    }

    fn add_input(&mut self, join: DefId, input: DefId) {
        if self.defs[join].is_read {
            self.unite(join, input);
            self.mark_read(input);
        } else {
            self.inputs.push((input, self.defs[join].inputs.replace(self.inputs.len())));
        }
    }

    /// A join unites its inputs only once it is read, which keeps webs as small as they can be.
    fn mark_read(&mut self, def: DefId) {
        let mut next = Some(def);
        while let Some(def) = next {
            let info = &mut self.defs[def];
            info.is_read = true;
            self.is_read_around_loop[info.local] |= info.is_loop_head;
            let mut entry = info.inputs.take();
            while let Some((input, rest)) = entry.map(|entry| self.inputs[entry]) {
                self.unite(def, input);
                self.pending.push(input);
                entry = rest;
            }
            next = self.pending.pop();
        }
    }

    /// The lowest def stands for a web, so a web that holds the function's start is known by that.
    fn unite(&mut self, first: DefId, second: DefId) {
        let (first, second) = (self.web(first), self.web(second));
        self.defs[first.max(second)].parent = first.min(second);
    }

    fn web(&mut self, mut def: DefId) -> DefId {
        while self.defs[def].parent != def {
            self.defs[def].parent = self.defs[self.defs[def].parent].parent;
            def = self.defs[def].parent;
        }
        def
    }

    /// Replaces the defs in the code by the new locals.
    fn rename(mut self, body: &mut [Stmt]) {
        let param_count = self.work.function.param_count;
        let old = std::mem::take(&mut self.work.function.locals);
        let mut locals: PrimaryMap<LocalId, Local> = old.values().take(param_count).copied().collect();
        let mut uses = std::mem::take(&mut self.work.uses);
        uses.clear();
        locals.keys().for_each(|_| _ = uses.push(Uses::default()));
        let mut renamed: Vec<Option<LocalId>> = vec![None; self.defs.len()];
        locals.keys().for_each(|param| renamed[param.index()] = Some(param));

        let mut rename = |splitter: &mut Self, local: &mut LocalId, is_read: bool| {
            let number = splitter.defs[local.index()].local;
            let mut declared = old[LocalId::new(number)];
            declared.keeps_reference &= number >= param_count && matches!(declared.ty, Ty::Handle(_));
            let web = if declared.keeps_reference { number } else { splitter.web(local.index()) };
            *local = *renamed[web].get_or_insert_with(|| {
                let may_be_unset = web == number && splitter.defs[web].is_read;
                let is_fixed = may_be_unset || declared.is_array || declared.keeps_reference;
                uses.push(Uses { may_be_unset, is_fixed, ..Uses::default() });
                locals.push(declared)
            });
            *(if is_read { &mut uses[*local].reads } else { &mut uses[*local].writes }) += 1;
        };
        walk_block_mut(body, &mut |stmt| {
            stored_local(stmt).into_iter().for_each(|local| rename(&mut self, local, false))
        });
        for id in std::mem::take(&mut self.reads) {
            let mut expr = self.work.function[id];
            if let Expr::Read(Var::Local(local)) | Expr::Element { array: Var::Local(local), .. } = &mut expr {
                rename(&mut self, local, true);
            }
            self.work.function[id] = expr;
        }
        (self.work.function.locals, self.work.uses) = (locals, uses);
    }
}

/// In ascending order, each once.
fn assigned_locals(block: &[Stmt]) -> Vec<LocalId> {
    let mut locals = Vec::new();
    walk_block(block, &mut |stmt| {
        if let StmtKind::Set { var: Var::Local(local), .. } = stmt.kind {
            locals.push(local);
        }
    });
    locals.sort_unstable();
    locals.dedup();
    locals
}
