//! A JASS call passes at most 31 arguments. The rest travel in globals:
//!
//! `f(a1, …, a99)` becomes `f(a1, …, a30, store1(a31, …, a60, store2(a61, …)))`.
//!
//! The innermost call runs only when every argument has its value, and from then until `f` has copied the globals no
//! other code runs. So nested calls, recursion and sleeping need no care.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use senf_ir::{Expr, Function, FunctionId, GlobalId, LocalId, Program, StmtKind, Ty, Var, walk_block_mut};
use senf_source::{Name, name};

use crate::synthesis::{Synthesis, add_global, find_functions, return_value, set_global, set_local};
use crate::uses::Uses;

pub const MAX_ARGUMENTS: usize = 31;

/// The last place of each call is kept for the next `store`.
const PER_CALL: usize = MAX_ARGUMENTS - 1;

/// Globals that carry arguments. All functions share them, as they are in use only for a moment.
#[derive(Default)]
pub struct Carriers(FxHashMap<Ty, Vec<GlobalId>>);

impl Carriers {
    /// A different global for each of these types.
    pub fn for_types(&mut self, program: &mut Program, types: impl Iterator<Item = Ty>) -> Vec<GlobalId> {
        let mut used = FxHashMap::<Ty, usize>::default();
        let mut next = |ty| {
            let (globals, used) = (self.0.entry(ty).or_default(), used.entry(ty).or_default());
            if *used == globals.len() {
                globals.push(add_global(program, &format!("{}Argument", program.type_name(ty)), ty));
            }
            *used += 1;
            globals[*used - 1]
        };
        types.map(&mut next).collect()
    }
}

/// A function that puts its parameters into these globals and returns `result`.
pub fn store_function(program: &Program, callee: Name, globals: &[GlobalId], result: i32) -> Function {
    let mut store = Function::new(Name::new(&format!("{callee}_arguments")));
    store.result = Some(Ty::Int);
    for &global in globals {
        let param = store.add_param(name!("value"), program.globals[global].ty);
        let value = store.local(param);
        store.body.push(set_global(global, value));
    }
    let result = store.int(result);
    store.body.push(return_value(result));
    store
}

pub fn pack(program: &mut Program, uses: &mut Uses) {
    let mut changed = find_functions(program, |function| function.param_count > MAX_ARGUMENTS);
    if changed.is_empty() {
        return;
    }
    let mut carriers = Carriers::default();
    let stores: FxHashMap<_, _> = changed.iter().map(|&id| (id, narrow(program, id, &mut carriers))).collect();
    uses.update(program, []);
    for (id, function) in program.functions.iter_mut() {
        if uses[id].calls.iter().any(|callee| stores.contains_key(callee)) {
            nest_calls(function, &stores);
            changed.push(id);
        }
    }
    uses.update(program, changed);
}

/// Turns a function's surplus parameters into locals, and returns the functions that store them.
fn narrow(program: &mut Program, id: FunctionId, carriers: &mut Carriers) -> Vec<FunctionId> {
    let surplus: Vec<_> = program.functions[id].params().skip(PER_CALL).map(|(_, param)| param.ty).collect();
    let globals = carriers.for_types(program, surplus.into_iter());

    // The first surplus parameter stays one, to receive what the stores return, and a new local takes over its job.
    let function = &mut program.functions[id];
    let last_param = LocalId::new(PER_CALL);
    let successor = function.locals.push(function.locals[last_param]);
    replace_var(function, Var::Local(last_param), Var::Local(successor));
    function.locals[last_param].name = name!("stored");
    function.locals[last_param].ty = Ty::Int;
    let locals = [successor].into_iter().chain((MAX_ARGUMENTS..function.param_count).map(LocalId::new));
    let copies: Vec<_> =
        locals.zip(&globals).map(|(local, &global)| set_local(local, function.global(global))).collect();
    function.body.splice(..0, copies);
    function.param_count = MAX_ARGUMENTS;

    let name = function.name;
    let count = globals.len().div_ceil(PER_CALL);
    let mut add_store = |(index, globals)| {
        let mut store = store_function(program, name, globals, 0);
        if index + 1 < count {
            store.add_param(name!("stored"), Ty::Int);
        }
        program.functions.push(store)
    };
    globals.chunks(PER_CALL).enumerate().map(&mut add_store).collect()
}

fn nest_calls(function: &mut Function, stores: &FxHashMap<FunctionId, Vec<FunctionId>>) {
    function.walk_exprs_mut(&mut |function, expr| {
        let Expr::Call { function: callee, args } = function[expr] else { return };
        let Some(stores) = stores.get(&callee) else { return };
        let mut args = function.args(args).to_vec();
        for (index, &store) in stores.iter().enumerate().rev() {
            let stored = args.split_off((index + 1) * PER_CALL);
            args.push(function.add_call(store, &stored));
        }
        function[expr] = Expr::Call { function: callee, args: function.add_args(&args) };
    });
}

fn replace_var(function: &mut Function, old: Var, new: Var) {
    function.exprs.values_mut().filter(|expr| **expr == Expr::Read(old)).for_each(|expr| *expr = Expr::Read(new));
    walk_block_mut(&mut function.body, &mut |stmt| match &mut stmt.kind {
        StmtKind::Set { var, .. } if *var == old => *var = new,
        _ => {}
    });
}
