//! Warnings that follow control flow: reads of unset locals, handles left in locals, and unreachable code.

use senf_source::{Range, name};
use senf_syntax::jass::{BinaryOp, Body, ExprKind, Stmt, StmtKind, Tree};
use smallvec::{SmallVec, smallvec};

use super::context::Context;
use super::{Checked, Symbol, Target, Ty, codes};

/// The analysis costs locals times branches, so it leaves out the locals of a function past this many.
const MAX_LOCALS: usize = 4096;

/// What a loop adds to its own start needs one pass for each loop around it. Deeper ones miss a warning at worst.
const MAX_PASSES: usize = 4;

impl Context<'_> {
    /// Looks at a checked body that has no errors.
    pub fn follow_flow(&mut self, body: &Body, param_count: usize) {
        let count = self.scope.locals.len().min(MAX_LOCALS);
        let can_leak = |slot: usize| {
            let shape = self.scope.locals[slot].shape;
            slot >= param_count && !shape.is_array && self.checked.is_counted(shape.ty)
        };
        let mut flow = Flow {
            context: self,
            can_leak: (0..count).map(can_leak).collect(),
            state: State::default(),
            open: Vec::new(),
            loops: Vec::new(),
            back_edges: Vec::new(),
            notes: Notes::default(),
        };
        for _ in 0..MAX_PASSES {
            if !flow.pass(body, param_count) {
                break;
            }
        }
        let notes = flow.notes;
        self.report_flow(&notes);
    }

    fn report_flow(&mut self, notes: &Notes) {
        for (slot, &read) in notes.unset_reads.iter().enumerate() {
            let (Some(read), local) = (read, self.scope.locals[slot]) else { continue };
            let declaration = self.span(local.range);
            self.report(&codes::UNINITIALIZED, read, format!("`{}` may be read before it is set", local.name))
                .label(declaration, "declared here")
                .hint("the game ends the thread here; give the local a value where it is declared");
        }
        for (slot, &exit) in notes.leaks.iter().enumerate() {
            let (Some(exit), local) = (exit, self.scope.locals[slot]) else { continue };
            let (name, exit) = (local.name, self.span(exit));
            self.report(
                &codes::HANDLE_LEAK,
                local.range,
                format!("`{name}` is not set to null before the function returns"),
            )
            .label(exit, format!("`{name}` may still hold a handle here"))
            .hint(format!("add `set {name} = null`, or the game never reuses the handle"));
        }
        for &range in &notes.unreachable {
            self.report(&codes::UNREACHABLE, range, "this code is never reached");
        }
    }
}

impl Checked {
    /// Whether the game counts references to objects of this type, and can destroy them.
    fn is_counted(&self, ty: Ty) -> bool {
        let Ty::Handle(id) = ty else { return false };
        match self.symbol(name!("agent")) {
            _ if self.types[id].name == name!("player") => false,
            Some(Symbol::Type(agent)) => {
                self.extends(id, agent) || self.extends(agent, id) || !self.types[id].origin.is_game()
            }
            _ => true,
        }
    }
}

/// What may be true of the locals at one point: two bits each. It has no bits where no path leads.
#[derive(Clone, Default, PartialEq)]
struct State(SmallVec<[u64; 2]>);

#[derive(Clone, Copy)]
enum May {
    BeUnset,
    HoldHandle,
}

impl State {
    fn is_reachable(&self) -> bool {
        !self.0.is_empty()
    }

    fn get(&self, slot: usize, fact: May) -> bool {
        self.0.get(slot / 32).is_some_and(|word| word >> (slot % 32 * 2 + fact as usize) & 1 == 1)
    }

    fn slots_that(&self, fact: May) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate().filter(|&(_, &word)| word != 0);
        words.flat_map(|(index, _)| index * 32..(index + 1) * 32).filter(move |&slot| self.get(slot, fact))
    }

    fn set(&mut self, slot: usize, fact: May, value: bool) {
        let bit = 1 << (slot % 32 * 2 + fact as usize);
        if let Some(word) = self.0.get_mut(slot / 32) {
            *word = if value { *word | bit } else { *word & !bit };
        }
    }

    fn join(&mut self, other: &Self) {
        if !self.is_reachable() {
            self.0.clone_from(&other.0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }
}

/// An `if` or `loop` that the walk is inside.
struct Open {
    /// The paths that have left for the block's end.
    after: State,
    /// In an `if`: the path on which no condition has held yet. In a loop: the state at its start.
    pending: State,
    /// In a loop: its index in `back_edges`.
    number: usize,
}

/// The first finding for each local.
#[derive(Default)]
struct Notes {
    unset_reads: SmallVec<[Option<Range>; 8]>,
    leaks: SmallVec<[Option<Range>; 8]>,
    unreachable: Vec<Range>,
}

struct Flow<'a> {
    context: &'a Context<'a>,
    can_leak: SmallVec<[bool; 32]>,
    state: State,
    open: Vec<Open>,
    /// The indices of the loops in `open`.
    loops: Vec<usize>,
    /// For each loop, the state at its end in the pass before.
    back_edges: Vec<State>,
    notes: Notes,
}

impl Flow<'_> {
    /// Walks the body once, and returns whether a loop has learnt something that calls for another pass.
    fn pass(&mut self, body: &Body, param_count: usize) -> bool {
        let count = self.can_leak.len();
        self.state = State(smallvec![0; count / 32 + 1]);
        self.notes =
            Notes { unset_reads: smallvec![None; count], leaks: smallvec![None; count], unreachable: Vec::new() };
        let (mut next_local, mut next_loop, mut has_changed, mut was_reachable) = (param_count, 0, false, true);
        // What `debug` marks is not in the game that players run.
        for stmt in body.stmts.iter().filter(|stmt| !stmt.is_debug) {
            let is_marker =
                matches!(stmt.kind, StmtKind::ElseIf(_) | StmtKind::Else | StmtKind::EndIf | StmtKind::EndLoop);
            if !is_marker {
                if was_reachable && !self.state.is_reachable() && !is_required_return(stmt) {
                    self.notes.unreachable.push(stmt.range);
                }
                was_reachable = self.state.is_reachable();
            }
            match stmt.kind {
                StmtKind::Local(variable) => {
                    self.state.set(next_local, May::BeUnset, !variable.is_array);
                    if let Some(value) = variable.value {
                        self.assign(next_local, value);
                    }
                    next_local += 1;
                }
                StmtKind::Set { target, value } => {
                    match (self.context.exprs[target.root].kind, self.context.scope.facts[target.root].target) {
                        (ExprKind::Variable(_), Target::Local(slot)) => self.assign(slot as usize, value),
                        _ => [target, value].into_iter().for_each(|tree| self.read(tree)),
                    }
                }
                StmtKind::Call(call) => self.read(call),
                StmtKind::Return(value) => {
                    value.into_iter().for_each(|value| self.read(value));
                    self.leave(stmt.range);
                }
                StmtKind::If(condition) => {
                    let pending = self.split(condition);
                    self.open.push(Open { after: State::default(), pending, number: 0 });
                }
                StmtKind::ElseIf(condition) => self.next_branch(Some(condition)),
                StmtKind::Else => self.next_branch(None),
                StmtKind::EndIf => {
                    let Some(block) = self.open.pop() else { continue };
                    self.state.join(&block.after);
                    self.state.join(&block.pending);
                }
                StmtKind::Loop => {
                    self.start_loop(next_loop);
                    next_loop += 1;
                }
                StmtKind::ExitWhen(condition) => self.exit_when(condition),
                StmtKind::EndLoop => has_changed |= self.end_loop(),
                StmtKind::Empty => {}
            }
        }
        self.leave(body.end);
        has_changed
    }

    fn read(&mut self, tree: Tree) {
        for id in tree.nodes() {
            if let Target::Local(slot) = self.context.scope.facts[id].target
                && self.state.get(slot as usize, May::BeUnset)
                && let Some(first) = self.notes.unset_reads.get_mut(slot as usize)
            {
                first.get_or_insert(self.context.exprs[id].range);
            }
        }
    }

    fn assign(&mut self, slot: usize, value: Tree) {
        self.read(value);
        let may_hold = self.can_leak.get(slot) == Some(&true) && self.context.ty(value.root) != Ty::Null;
        self.state.set(slot, May::BeUnset, false);
        self.state.set(slot, May::HoldHandle, may_hold);
    }

    fn leave(&mut self, at: Range) {
        let state = std::mem::take(&mut self.state);
        for slot in state.slots_that(May::HoldHandle) {
            self.notes.leaks[slot].get_or_insert(at);
        }
    }

    /// Goes on where the condition holds, and returns the state where it does not.
    fn split(&mut self, condition: Tree) -> State {
        self.read(condition);
        let mut otherwise = self.state.clone();
        let (exprs, facts) = (self.context.exprs, &self.context.scope.facts);
        if let ExprKind::Binary { op: op @ (BinaryOp::Equal | BinaryOp::NotEqual), left, right } =
            exprs[exprs.unbracketed(condition.root)].kind
        {
            for (local, other) in [(left, right), (right, left)] {
                if let (Target::Local(slot), Ty::Null) = (facts[local].target, facts[other].ty) {
                    let is_null = if op == BinaryOp::Equal { &mut self.state } else { &mut otherwise };
                    is_null.set(slot as usize, May::HoldHandle, false);
                }
            }
        }
        otherwise
    }

    fn next_branch(&mut self, condition: Option<Tree>) {
        let Some(mut block) = self.open.pop() else { return };
        block.after.join(&self.state);
        self.state = block.pending;
        block.pending = condition.map(|condition| self.split(condition)).unwrap_or_default();
        self.open.push(block);
    }

    fn start_loop(&mut self, number: usize) {
        match self.back_edges.get(number) {
            Some(back_edge) => self.state.join(back_edge),
            None => self.back_edges.push(State::default()),
        }
        self.loops.push(self.open.len());
        self.open.push(Open { after: State::default(), pending: self.state.clone(), number });
    }

    fn exit_when(&mut self, condition: Tree) {
        let mut stays = self.split(condition);
        match self.context.exprs[self.context.exprs.unbracketed(condition.root)].kind {
            ExprKind::Boolean(true) => stays = State::default(),
            ExprKind::Boolean(false) => self.state = State::default(),
            _ => {}
        }
        if let Some(&innermost) = self.loops.last() {
            self.open[innermost].after.join(&self.state);
        }
        self.state = stays;
    }

    /// Returns whether the loop's end tells its start something new.
    fn end_loop(&mut self) -> bool {
        self.loops.pop();
        let Some(block) = self.open.pop() else { return false };
        let mut start = block.pending.clone();
        start.join(&self.state);
        self.back_edges[block.number] = std::mem::replace(&mut self.state, block.after);
        start != block.pending
    }
}

/// The game demands a closing `return` in places that no path reaches, such as after an endless loop.
fn is_required_return(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Return(Some(value)) if value.first == value.root)
}
