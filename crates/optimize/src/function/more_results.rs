//! Takes globals out of the way of a tuple whose function was inlined. See [`senf_ir::Function::more_results`].
//!
//! Each store to such a global goes through a local. Reads that only those stores can reach take the local instead,
//! and the stores that are then without a reader go.

use senf_ir::{Block, Expr, ExprId, FunctionId, GlobalId, LocalId, Stmt, StmtKind, Var, walk_block};

use super::work::Work;

/// One bit for each of [`Results::globals`].
type Set = u128;

pub fn run(work: &mut Work) {
    let mut globals = Vec::new();
    walk_block(&work.function.body, &mut |stmt| {
        if let StmtKind::Set { var: Var::Global(global), .. } = stmt.kind
            && work.context.facts.result_globals.contains(global)
            && globals.len() < Set::BITS as usize
            && !globals.contains(&global)
        {
            globals.push(global);
        }
    });
    if globals.is_empty() {
        return;
    }
    let declared = &work.context.program.globals;
    let mirrors =
        globals.iter().map(|&global| work.add_temporary(declared[global].name, declared[global].ty)).collect();
    work.with_body(|work, body| {
        let mut pass = Results { work, globals, mirrors, at_exit: 0 };
        pass.mirror(body, 0);
        let at_end = pass.results_of(pass.work.id);
        pass.sweep(body, at_end, true);
    });
}

struct Results<'w, 'a> {
    work: &'w mut Work<'a>,
    globals: Vec<GlobalId>,
    mirrors: Vec<LocalId>,
    /// What is mirrored, or needed, where the innermost loop is left.
    at_exit: Set,
}

impl Results<'_, '_> {
    fn position(&self, var: Var) -> Option<usize> {
        self.globals.iter().position(|&global| Var::Global(global) == var)
    }

    fn bit(&self, var: Var) -> Set {
        self.position(var).map_or(0, |position| 1 << position)
    }

    fn results_of(&self, function: FunctionId) -> Set {
        let results = &self.work.context.program.functions[function].more_results;
        results.iter().fold(0, |set, &global| set | self.bit(Var::Global(global)))
    }

    /// Takes the globals whose mirror holds their value before the block, and returns those after it.
    fn mirror(&mut self, block: &mut Block, mut mirrored: Set) -> Set {
        for mut stmt in std::mem::take(block) {
            stmt.exprs().for_each(|root| self.read_mirrors(root, &mut mirrored));
            match &mut stmt.kind {
                StmtKind::Set { var, value } if let Some(position) = self.position(*var) => {
                    let mirror = Var::Local(self.mirrors[position]);
                    let value = std::mem::replace(value, self.work.function.add(Expr::Read(mirror)));
                    block.push(Stmt { kind: StmtKind::Set { var: mirror, value }, place: stmt.place });
                    mirrored |= 1 << position;
                }
                StmtKind::If { then, otherwise, .. } => {
                    mirrored = self.mirror(then, mirrored) & self.mirror(otherwise, mirrored);
                }
                StmtKind::Loop(body) => {
                    let outer = std::mem::replace(&mut self.at_exit, Set::MAX);
                    self.mirror(body, 0);
                    mirrored = std::mem::replace(&mut self.at_exit, outer);
                }
                StmtKind::ExitWhen(_) => self.at_exit &= mirrored,
                _ => {}
            }
            if self.work.jumps_away(&stmt) {
                mirrored = Set::MAX;
            }
            block.push(stmt);
        }
        mirrored
    }

    fn read_mirrors(&mut self, id: ExprId, mirrored: &mut Set) {
        let expr = self.work.function[id];
        let mut position = 0;
        while let Some(operand) = self.work.function.operand(expr, position) {
            self.read_mirrors(operand, mirrored);
            position += 1;
        }
        match expr {
            Expr::Call { function, .. } => *mirrored &= !self.results_of(function),
            Expr::Read(var) if let Some(position) = self.position(var).filter(|at| *mirrored >> at & 1 == 1) => {
                self.work.function[id] = Expr::Read(Var::Local(self.mirrors[position]));
            }
            _ => {}
        }
    }

    /// Takes the globals that are needed after the block, and returns those before it. `drops` is false for a trial.
    fn sweep(&mut self, block: &mut Block, mut needed: Set, drops: bool) -> Set {
        block.reverse();
        block.retain_mut(|stmt| {
            match &mut stmt.kind {
                &mut StmtKind::Set { var, .. } if self.bit(var) != 0 => {
                    let is_needed = needed & self.bit(var) != 0;
                    needed &= !self.bit(var);
                    return is_needed || !drops;
                }
                StmtKind::If { then, otherwise, .. } => {
                    needed = self.sweep(then, needed, drops) | self.sweep(otherwise, needed, drops);
                }
                StmtKind::Loop(body) => {
                    let outer = std::mem::replace(&mut self.at_exit, needed);
                    needed = self.sweep(body, 0, false);
                    if drops {
                        self.sweep(body, needed, true);
                    }
                    self.at_exit = outer;
                }
                StmtKind::ExitWhen(_) => needed |= self.at_exit,
                StmtKind::Return(_) => needed = self.results_of(self.work.id),
                _ => {}
            }
            stmt.exprs().rev().for_each(|root| needed = self.needed_before(root, needed));
            true
        });
        block.reverse();
        needed
    }

    fn needed_before(&self, id: ExprId, after: Set) -> Set {
        let function = &self.work.function;
        match function[id] {
            Expr::Const(_) => after,
            Expr::Read(var) => after | self.bit(var),
            Expr::Element { index: operand, .. } | Expr::Unary { operand, .. } => self.needed_before(operand, after),
            Expr::Binary { op, left, right } => {
                let if_skipped = if op.is_lazy() { after } else { 0 };
                self.needed_before(left, self.needed_before(right, after) | if_skipped)
            }
            Expr::Call { function: callee, args } => {
                let before_call = after & !self.results_of(callee);
                function.args(args).iter().rfold(before_call, |needed, &arg| self.needed_before(arg, needed))
            }
        }
    }
}
