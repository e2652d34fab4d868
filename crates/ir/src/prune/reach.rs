//! Finds what is reached.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use senf_source::name;

use crate::{
    ClassId, Const, Expr, ExprId, Function, FunctionId, GlobalId, Origin, Program, Role, Stmt, StmtKind, Ty, Var,
    walk_block,
};

#[derive(Default)]
pub struct Reached {
    pub functions: EntitySet<FunctionId>,
    pub globals: EntitySet<GlobalId>,
    pub classes: EntitySet<ClassId>,
}

pub fn reach(program: &Program) -> Reached {
    let mut search = Search {
        program,
        reached: Reached::default(),
        pending: Vec::new(),
        waiting_stores: SecondaryMap::new(),
        waiting_methods: SecondaryMap::new(),
        game_functions: None,
    };
    for &entry in program.load_order.iter().chain(&program.config).chain(&program.main) {
        search.function(entry);
    }
    for (id, function) in &program.functions {
        if function.origin == Origin::Pinned && function.role != Role::Native {
            search.function(id);
        }
    }
    for (id, _) in program.globals.iter().filter(|(_, global)| global.origin == Origin::Pinned) {
        search.global(id);
    }
    while let Some(work) = search.pending.pop() {
        match work {
            Work::Function(function) => search.scan_function(function),
            Work::Store(function, stmt) => search.scan_exprs(function, stmt),
        }
    }
    search.reached
}

enum Work<'a> {
    Function(&'a Function),
    Store(&'a Function, &'a Stmt),
}

struct Search<'a> {
    program: &'a Program,
    reached: Reached,
    pending: Vec<Work<'a>>,
    /// Stores that count only once their global is read.
    waiting_stores: SecondaryMap<GlobalId, Vec<(&'a Function, &'a Stmt)>>,
    /// Dispatch targets that count only once their class has instances.
    waiting_methods: SecondaryMap<ClassId, Vec<FunctionId>>,
    game_functions: Option<FxHashMap<&'a [u8], FunctionId>>,
}

impl<'a> Search<'a> {
    fn function(&mut self, id: FunctionId) {
        if self.reached.functions.insert(id) {
            self.pending.push(Work::Function(&self.program.functions[id]));
        }
    }

    fn global(&mut self, id: GlobalId) {
        if !self.reached.globals.insert(id) {
            return;
        }
        if let Some(Const::Code(function)) = self.program.globals[id].value {
            self.function(function);
        }
        let stores = std::mem::take(&mut self.waiting_stores[id]);
        self.pending.extend(stores.into_iter().map(|(function, stmt)| Work::Store(function, stmt)));
    }

    fn class(&mut self, id: ClassId) {
        if self.reached.classes.insert(id) {
            self.global(self.program.classes[id].type_ids);
            std::mem::take(&mut self.waiting_methods[id]).into_iter().for_each(|method| self.function(method));
        }
    }

    fn scan_function(&mut self, function: &'a Function) {
        if let Role::Dispatcher(dispatch) = &function.role {
            self.global(dispatch.type_ids);
            dispatch.on_invalid.into_iter().for_each(|on_invalid| self.function(on_invalid));
            for &(class, method) in &dispatch.cases {
                if self.reached.classes.contains(class) {
                    self.function(method);
                } else {
                    self.waiting_methods[class].push(method);
                }
            }
            return;
        }
        if let Role::Allocator(class) = function.role {
            self.class(class);
        }
        walk_block(&function.body, &mut |stmt| {
            if let Some(global) = stored_global(stmt).filter(|&global| !self.reached.globals.contains(global)) {
                if self.is_droppable(function, global, stmt) {
                    return self.waiting_stores[global].push((function, stmt));
                }
                self.global(global);
            }
            self.scan_exprs(function, stmt);
        });
    }

    fn scan_exprs(&mut self, function: &Function, stmt: &Stmt) {
        for root in stmt.exprs() {
            function.walk_expr(root, &mut |_, expr| match expr {
                Expr::Read(Var::Global(global)) | Expr::Element { array: Var::Global(global), .. } => {
                    self.global(global);
                }
                Expr::Const(Const::Code(target)) => self.function(target),
                Expr::Call { function: callee, args } => {
                    self.function(callee);
                    if self.program.functions[callee].name == name!("ExecuteFunc") {
                        self.executed_by_name(function, function.args(args));
                    }
                }
                _ => {}
            });
        }
    }

    /// The script's own functions are pinned when they are run by name, but the game's cannot be.
    fn executed_by_name(&mut self, function: &Function, args: &[ExprId]) {
        let program = self.program;
        let Some(Expr::Const(Const::String(name))) = args.first().map(|&arg| function[arg]) else { return };
        let by_name = self.game_functions.get_or_insert_with(|| {
            let of_the_game = program.functions.iter().filter(|(_, function)| function.origin == Origin::Game);
            of_the_game.map(|(id, function)| (function.name.as_str().as_bytes(), id)).collect()
        });
        if let Some(&target) = by_name.get(&program.strings[name]) {
            self.function(target);
        }
    }

    /// Whether a store does nothing but set its global. Holding on to a handle counts as doing something.
    fn is_droppable(&self, function: &Function, global: GlobalId, store: &Stmt) -> bool {
        let global = &self.program.globals[global];
        let holds_handle = matches!(global.ty, Ty::Handle(_))
            && store.exprs().next_back().is_some_and(|value| !matches!(function[value], Expr::Const(_)));
        global.origin == Origin::Script
            && !holds_handle
            && !store.exprs().any(|root| function.any_expr(root, &mut |expr| self.has_effect(function, expr)))
    }

    fn has_effect(&self, function: &Function, expr: Expr) -> bool {
        match expr {
            Expr::Call { .. } => true,
            // An unset variable and a zero divisor end the thread.
            Expr::Read(Var::Local(local)) => local.as_u32() as usize >= function.param_count,
            Expr::Read(Var::Global(global)) => self.program.globals[global].may_be_unset(),
            Expr::Binary { op, right, .. } if op.divides() => !function[right].is_nonzero(),
            Expr::Const(_) | Expr::Element { .. } | Expr::Unary { .. } | Expr::Binary { .. } => false,
        }
    }
}

pub fn stored_global(stmt: &Stmt) -> Option<GlobalId> {
    match stmt.kind {
        StmtKind::Set { var: Var::Global(global), .. } | StmtKind::SetElement { array: Var::Global(global), .. } => {
            Some(global)
        }
        _ => None,
    }
}
