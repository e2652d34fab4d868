//! What each package does when the map starts, and at compile time.

use rustc_hash::FxHashSet;
use senf_source::{Range, name};
use senf_syntax::wurst::ast;

use super::Program;
use super::body::ExprKind;
use super::program::{
    BodyOwner, CompiletimeStep, FunctionId, FunctionKind, InitStep, PackageId, VariableId, VariableKind,
};

pub fn fill_in(program: &mut Program) {
    for package in program.packages.keys() {
        program.packages[package].init = initialisation(program, package);
        program.packages[package].compiletime = compile_time(program, package);
    }
}

/// The package's code, less what is replaced or belongs to a module on its own.
fn live_code(program: &Program, package: PackageId) -> impl Iterator<Item = BodyOwner> {
    program.packages[package].code.iter().copied().filter(|&owner| {
        let (home, is_replaced) = match owner {
            BodyOwner::Function(id) => (program.functions[id].home, false),
            BodyOwner::Variable(id) => (program.variables[id].home, program.variables[id].replaced_by.is_some()),
        };
        !is_replaced && !program.enclosing(home).any(|scope| program.is_module(program.scopes[scope].class))
    })
}

/// Top to bottom, except that an `init` block may count on the globals that it uses: if one of them is declared
/// further down, the initialisers up to that one run before the block.
fn initialisation(program: &Program, package: PackageId) -> Vec<InitStep> {
    let mut variables = Vec::new();
    let mut blocks = Vec::new();
    for owner in live_code(program, package) {
        match owner {
            BodyOwner::Variable(id) if is_initialised_global(program, id) => variables.push(id),
            BodyOwner::Function(id) if is_init_block(program, id) => blocks.push((id, variables.len())),
            _ => {}
        }
    }
    let mut steps = Vec::with_capacity(variables.len() + blocks.len());
    let mut done = 0;
    let mut followed = FxHashSet::default();
    for (block, above) in blocks {
        let mut needed = above.max(done);
        if needed < variables.len() {
            // Ids rise in source order.
            let position = |used| variables.binary_search(&used).ok();
            let last = globals_used(program, block, &mut followed).into_iter().filter_map(position).max();
            needed = last.map_or(needed, |last| needed.max(last + 1));
        }
        steps.extend(variables[done..needed].iter().copied().map(InitStep::Variable));
        steps.push(InitStep::Block(block));
        done = needed;
    }
    steps.extend(variables[done..].iter().copied().map(InitStep::Variable));
    steps
}

fn is_initialised_global(program: &Program, id: VariableId) -> bool {
    let variable = &program.variables[id];
    let has_value = |node: ast::VariableId| program.tree(variable.home.file)[node].value.is_some();
    variable.kind == VariableKind::Global && (variable.is_literal || variable.node.is_some_and(has_value))
}

fn is_init_block(program: &Program, id: FunctionId) -> bool {
    let function = &program.functions[id];
    function.node.is_some_and(|node| program.tree(function.home.file)[node].kind == ast::FunctionKind::Init)
}

/// The globals that a block uses while it runs: itself, or in the functions of its package that it calls.
fn globals_used(program: &Program, block: FunctionId, followed: &mut FxHashSet<FunctionId>) -> Vec<VariableId> {
    let (mut used, mut waiting) = (Vec::new(), vec![block]);
    while let Some(function) = waiting.pop() {
        let Some(body) = program.body(BodyOwner::Function(function)) else { continue };
        // An expression follows its parts in the table, so going backwards a lambda comes before its code.
        let mut deferred = Range::default();
        for expr in body.exprs.values().rev() {
            match expr.kind {
                _ if deferred.start <= expr.range.start && expr.range.end <= deferred.end => {}
                ExprKind::Lambda(_) | ExprKind::Compiletime(_) => deferred = expr.range,
                ExprKind::Global(variable, _) => used.push(variable),
                ExprKind::Call { function: called, .. } | ExprKind::New { constructor: called, .. } => {
                    let is_own = program.functions[called].package == program.functions[block].package;
                    waiting.extend((is_own && followed.insert(called)).then_some(called));
                }
                _ => {}
            }
        }
    }
    used
}

fn compile_time(program: &Program, package: PackageId) -> Vec<CompiletimeStep> {
    let mut steps = Vec::new();
    for owner in live_code(program, package) {
        let exprs = program.kept_body(owner).into_iter().flat_map(|body| &body.compiletime);
        steps.extend(exprs.map(|&expr| CompiletimeStep::Expr(owner, expr)));
        if let BodyOwner::Function(id) = owner
            && let function = &program.functions[id]
            && function.kind == FunctionKind::Free
            && function.has_annotation(name!("compiletime"))
            && function.replaced_by.is_none()
        {
            steps.push(CompiletimeStep::Function(id));
        }
    }
    steps
}
