//! `config` and `main`, and the code that must run before them.

use senf_ir::{Const, Expr, Function, FunctionId, Origin, Program, Stmt, StmtKind, UnaryOp};
use senf_source::{Name, name};

use crate::synthesis::{Synthesis, add_global, is_defined, set_global};

/// The functions that the game calls by name.
#[derive(Clone, Copy)]
pub struct Entries {
    pub config: FunctionId,
    pub main: FunctionId,
}

impl Entries {
    /// Gives both their names, and makes empty ones where the program has none.
    pub fn establish(program: &mut Program) -> Self {
        let (config, main) = (name!("config"), name!("main"));
        for function in program.functions.values_mut() {
            if (function.name == config || function.name == main) && is_defined(function) {
                function.origin = Origin::Script;
            }
        }
        Self { config: pin(program, program.config, config), main: pin(program, program.main, main) }
    }

    /// Makes `load` run once, at the start of `main` or, if `is_needed_by_config`, of whichever is called first.
    pub fn run_first(self, program: &mut Program, load: FunctionId, is_needed_by_config: bool) -> Self {
        let is_loaded = add_global(program, "isLoaded", senf_ir::Ty::Bool);
        let mut wrap = |entry: FunctionId| {
            program.functions[entry].origin = Origin::Script;
            let mut wrapper = Function::new(program.functions[entry].name);
            wrapper.origin = Origin::Pinned;
            let operand = wrapper.global(is_loaded);
            let condition = wrapper.add(Expr::Unary { op: UnaryOp::Not, operand });
            let then = vec![
                set_global(is_loaded, wrapper.constant(Const::Bool(true))),
                Stmt::generated(StmtKind::Call(wrapper.add_call(load, &[]))),
            ];
            wrapper.body = vec![
                Stmt::generated(StmtKind::If { condition, then, otherwise: Vec::new() }),
                Stmt::generated(StmtKind::Call(wrapper.add_call(entry, &[]))),
            ];
            program.functions.push(wrapper)
        };
        Self { config: if is_needed_by_config { wrap(self.config) } else { self.config }, main: wrap(self.main) }
    }
}

fn pin(program: &mut Program, entry: Option<FunctionId>, name: Name) -> FunctionId {
    let entry = entry.unwrap_or_else(|| program.functions.push(Function::new(name)));
    program.functions[entry].name = name;
    program.functions[entry].origin = Origin::Pinned;
    entry
}

/// Adds a function that calls these initializers in turn.
pub fn add_load_function(program: &mut Program, initializers: &[FunctionId]) -> FunctionId {
    let mut load = Function::new(name!("loadGlobals"));
    load.body = initializers.iter().map(|&next| Stmt::generated(StmtKind::Call(load.add_call(next, &[])))).collect();
    program.functions.push(load)
}

/// The initializers that the script, and not the game, must run.
pub fn script_initializers(program: &Program) -> Vec<FunctionId> {
    program.load_order.iter().copied().filter(|&next| is_defined(&program.functions[next])).collect()
}
