//! Finds the globals that have one value whenever they are read.
//!
//! It follows the straight-line code that starts the map. A constant that is stored there, before any code that
//! touches the global can have run or been handed to the game, may as well be the global's value from the start.

use cranelift_entity::EntitySet;
use senf_ir::{
    BinaryOp, Const, Expr, ExprId, Function, FunctionId, GlobalId, Origin, Program, Stmt, StmtKind, Var, arith,
    walk_block,
};
use senf_source::name;

use crate::analysis::Facts;
use crate::analysis::mentions::Mention;
use crate::analysis::summary::is_bound_by_name;

/// Start-up code is followed into calls this deep.
const MAX_DEPTH: u32 = 32;

/// Returns the functions that lost statements.
pub fn run(program: &mut Program, facts: &mut Facts) -> Vec<FunctionId> {
    for (id, global) in &program.globals {
        let usage = facts.census.globals[id];
        if usage.stores == 0 && !usage.is_exposed {
            facts.constants[id] = global.value;
        }
    }
    let mut startup = Startup {
        program,
        facts,
        packages: EntitySet::new(),
        started: EntitySet::new(),
        touched: EntitySet::new(),
        moved: Vec::new(),
    };
    startup.follow_all();
    let mut moved = startup.moved;

    moved.iter().for_each(|store| program.globals[store.global].value = Some(store.value));
    moved.sort_by_key(|store| (store.function, store.position));
    let mut changed = Vec::new();
    for stores in moved.chunk_by(|first, second| first.function == second.function) {
        let (mut positions, mut next) = (stores.iter().map(|store| store.position).peekable(), 0..);
        program.functions[stores[0].function]
            .body
            .retain(|_| next.next().and_then(|at| positions.next_if_eq(&at)).is_none());
        changed.push(stores[0].function);
    }
    changed
}

/// A store that becomes its global's first value.
struct Moved {
    function: FunctionId,
    position: usize,
    global: GlobalId,
    value: Const,
}

struct Startup<'a> {
    program: &'a Program,
    facts: &'a mut Facts,
    packages: EntitySet<FunctionId>,
    /// The functions that may have run by now, or may run from now on.
    started: EntitySet<FunctionId>,
    /// The globals that those read or set.
    touched: EntitySet<GlobalId>,
    moved: Vec<Moved>,
}

impl Startup<'_> {
    fn follow_all(&mut self) {
        let program = self.program;
        program.package_initializers.iter().for_each(|&id| _ = self.packages.insert(id));
        for global in program.globals.values() {
            if let Some(Const::Code(callback)) = global.value {
                self.start(callback);
            }
        }
        program.load_order.iter().for_each(|&id| self.follow(id, 0, 0));
        // The game runs `config` in the lobby, and may load the script anew after it.
        program.config.into_iter().for_each(|id| self.start(id));
        program.main.into_iter().for_each(|id| self.follow(id, 0, 0));
    }

    /// Goes through a function that runs to its end here. `mentions` is how many calls or `code` values that takes.
    fn follow(&mut self, id: FunctionId, mentions: u32, depth: u32) {
        let (function, usage) = (&self.program.functions[id], self.facts.census.functions[id]);
        let runs_once = usage.calls + usage.code_values == mentions && function.origin == Origin::Script;
        if !runs_once || depth > MAX_DEPTH || is_bound_by_name(function) || self.facts.mentions[id].has_cast {
            return self.start(id);
        }
        if !self.started.insert(id) {
            return;
        }
        let mut is_certain = true;
        for (position, stmt) in function.body.iter().enumerate() {
            if !is_certain {
                self.touch_all(function, stmt);
            } else if let Some((global, value)) = self.first_constant_store(function, stmt) {
                self.touched.insert(global);
                self.moved.push(Moved { function: id, position, global, value });
                if self.facts.census.globals[global].stores == 1 {
                    self.facts.constants[global] = Some(value);
                }
            } else if let Some(next) = self.entered_function(function, stmt) {
                self.follow(next, 1, depth + 1);
                self.touch_all(function, stmt);
            } else {
                is_certain = !self.touch_all(function, stmt);
            }
        }
    }

    fn first_constant_store(&self, function: &Function, stmt: &Stmt) -> Option<(GlobalId, Const)> {
        let StmtKind::Set { var: Var::Global(global), value } = stmt.kind else { return None };
        if self.touched.contains(global) || self.facts.census.globals[global].is_exposed {
            return None;
        }
        self.evaluate(function, value).filter(|value| !matches!(value, Const::Code(_))).map(|value| (global, value))
    }

    fn evaluate(&self, function: &Function, id: ExprId) -> Option<Const> {
        match function[id] {
            Expr::Const(constant) => Some(constant),
            Expr::Read(Var::Global(global)) => self.facts.constants[global],
            Expr::Unary { op, operand } => arith::unary(op, self.evaluate(function, operand)?),
            Expr::Binary { op, left, right } if op != BinaryOp::Concat => {
                let right = self.evaluate(function, right)?;
                arith::binary(op, self.evaluate(function, left)?, right)
            }
            _ => None,
        }
    }

    /// The package that a statement starts, or the function that it calls without arguments.
    fn entered_function(&self, function: &Function, stmt: &Stmt) -> Option<FunctionId> {
        let StmtKind::Call(call) = stmt.kind else { return None };
        let mut package = None;
        function.walk_expr(call, &mut |_, expr| match expr {
            Expr::Const(Const::Code(target)) if self.packages.contains(target) => package = Some(target),
            _ => {}
        });
        let Expr::Call { function: callee, args } = function[call] else { return None };
        package.or(function.args(args).is_empty().then_some(callee))
    }

    /// Notes all that a statement may do. Returns whether it may return.
    fn touch_all(&mut self, function: &Function, stmt: &Stmt) -> bool {
        let mut may_return = false;
        walk_block(std::slice::from_ref(stmt), &mut |stmt| {
            may_return |= matches!(stmt.kind, StmtKind::Return(_));
            if let StmtKind::Set { var: Var::Global(global), .. } = stmt.kind {
                self.touched.insert(global);
            }
            for root in stmt.exprs() {
                function.walk_expr(root, &mut |_, expr| match expr {
                    Expr::Read(Var::Global(global)) => _ = self.touched.insert(global),
                    Expr::Call { function: target, .. } | Expr::Const(Const::Code(target)) => self.start(target),
                    _ => {}
                });
            }
        });
        may_return
    }

    /// Notes all that a function may do, at any time from now on.
    fn start(&mut self, first: FunctionId) {
        let mut pending = Vec::new();
        let mut next = Some(first);
        while let Some(id) = next {
            if self.started.insert(id) {
                if self.program.functions[id].name == name!("ExecuteFunc") {
                    let pinned = self.program.functions.iter().filter(|(_, it)| it.origin == Origin::Pinned);
                    pending.extend(pinned.map(|(id, _)| id));
                }
                for &mention in &self.facts.mentions[id].list {
                    match mention {
                        Mention::Call(site) => pending.push(site.callee),
                        Mention::Code(target) => pending.push(target),
                        Mention::Read(global) | Mention::Store(global) => _ = self.touched.insert(global),
                    }
                }
            }
            next = pending.pop();
        }
    }
}
