//! Shorthands for the code that passes make up.

use rayon::prelude::*;
use senf_ir::{
    BinaryOp, Const, Expr, ExprId, Function, FunctionId, Global, GlobalId, LocalId, Origin, Program, Role, Stmt,
    StmtKind, Ty, Var,
};
use senf_source::{Name, name};

pub trait Synthesis {
    fn constant(&mut self, value: Const) -> ExprId;
    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId;
    fn local(&mut self, local: LocalId) -> ExprId;
    fn global(&mut self, global: GlobalId) -> ExprId;

    fn int(&mut self, value: i32) -> ExprId {
        self.constant(Const::Int(value))
    }
}

impl Synthesis for Function {
    fn constant(&mut self, value: Const) -> ExprId {
        self.add(Expr::Const(value))
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        self.add(Expr::Binary { op, left, right })
    }

    fn local(&mut self, local: LocalId) -> ExprId {
        self.add(Expr::Read(Var::Local(local)))
    }

    fn global(&mut self, global: GlobalId) -> ExprId {
        self.add(Expr::Read(Var::Global(global)))
    }
}

pub fn set_local(local: LocalId, value: ExprId) -> Stmt {
    Stmt::generated(StmtKind::Set { var: Var::Local(local), value })
}

pub fn set_global(global: GlobalId, value: ExprId) -> Stmt {
    Stmt::generated(StmtKind::Set { var: Var::Global(global), value })
}

pub fn return_value(value: ExprId) -> Stmt {
    Stmt::generated(StmtKind::Return(Some(value)))
}

/// Adds a scalar that starts as its type's default. It reaches the script only if something uses it.
pub fn add_global(program: &mut Program, name: &str, ty: Ty) -> GlobalId {
    program.globals.push(Global {
        name: Name::new(name),
        ty,
        is_array: false,
        origin: Origin::Script,
        is_game_constant: false,
        value: Some(Const::default_of(ty)),
        initializer: None,
    })
}

/// Adds a native that the game has, whether or not the program declares it.
pub fn add_game_native(program: &mut Program, name: Name, params: &[Ty], result: Option<Ty>) -> FunctionId {
    let mut native = Function::new(name);
    (native.role, native.origin, native.result) = (Role::Native, Origin::Game, result);
    params.iter().for_each(|&ty| _ = native.add_param(name!("value"), ty));
    program.functions.push(native)
}

/// Whether the script holds this function's body.
pub fn is_defined(function: &Function) -> bool {
    function.origin != Origin::Game && function.role != Role::Native
}

/// Visits, in parallel, every function whose body the script holds.
pub fn rewrite_functions(program: &mut Program, rewrite: impl Fn(&mut Function) + Sync) {
    let functions = program.functions.values_mut().into_slice();
    functions.par_iter_mut().with_min_len(64).filter(|function| is_defined(function)).for_each(&rewrite);
}

/// The functions of the script that satisfy a test, which runs in parallel.
pub fn find_functions(program: &Program, test: impl Fn(&Function) -> bool + Sync) -> Vec<FunctionId> {
    let functions = program.functions.as_values_slice().par_iter().enumerate().with_min_len(64);
    let found = functions.filter(|(_, function)| is_defined(function) && test(function));
    found.map(|(index, _)| FunctionId::from_u32(index as u32)).collect()
}

/// Lends out one function together with the rest of the program.
pub fn with_function<T>(
    program: &mut Program,
    id: FunctionId,
    edit: impl FnOnce(&mut Program, &mut Function) -> T,
) -> T {
    let signature = program.functions[id].signature();
    let mut function = std::mem::replace(&mut program.functions[id], signature);
    let outcome = edit(program, &mut function);
    program.functions[id] = function;
    outcome
}
