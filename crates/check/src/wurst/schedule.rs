//! What each package does when the map starts, and at compile time.

use senf_source::name;
use senf_syntax::wurst::ast;

use super::Program;
use super::body::{Body, ExprKind};
use super::program::{BodyOwner, CompiletimeStep, FunctionKind, InitStep, PackageId, VariableKind};

pub fn fill_in(program: &mut Program) {
    for package in program.packages.keys() {
        program.packages[package].init = initialisation(program, package);
        program.packages[package].compiletime = compile_time(program, package);
    }
}

/// The package's code, less what is replaced or belongs to a module on its own.
fn live_code(program: &Program, package: PackageId) -> impl Iterator<Item = (BodyOwner, &Body)> {
    program.packages[package].code.iter().filter_map(|&owner| {
        let (home, is_replaced) = match owner {
            BodyOwner::Function(id) => (program.functions[id].home, false),
            BodyOwner::Variable(id) => (program.variables[id].home, program.variables[id].replaced_by.is_some()),
        };
        let in_module = program.enclosing(home).any(|scope| program.is_module(program.scopes[scope].class));
        Some((owner, program.body(owner).filter(|_| !is_replaced && !in_module)?))
    })
}

/// Top to bottom, except that an `init` block may count on the globals that it reads: if one of them is declared
/// further down, the initialisers up to that one run before the block.
fn initialisation(program: &Program, package: PackageId) -> Vec<InitStep> {
    let mut variables = Vec::new();
    let mut blocks = Vec::new();
    for (owner, body) in live_code(program, package) {
        match owner {
            BodyOwner::Variable(id) if program.variables[id].kind == VariableKind::Global => variables.push(id),
            BodyOwner::Function(id) if is_init_block(program, id) => blocks.push((id, variables.len(), body)),
            _ => {}
        }
    }
    let mut steps = Vec::with_capacity(variables.len() + blocks.len());
    let mut done = 0;
    for (block, above, body) in blocks {
        let below = &variables[above..];
        let position = |read| Some(above + below.iter().position(|&variable| variable == read)? + 1);
        let needed = body.early_reads.iter().copied().filter_map(position).fold(above.max(done), usize::max);
        steps.extend(variables[done..needed].iter().copied().map(InitStep::Variable));
        steps.push(InitStep::Block(block));
        done = needed;
    }
    steps.extend(variables[done..].iter().copied().map(InitStep::Variable));
    steps
}

fn is_init_block(program: &Program, id: super::program::FunctionId) -> bool {
    let function = &program.functions[id];
    function.node.is_some_and(|node| program.tree(function.home.file)[node].kind == ast::FunctionKind::Init)
}

fn compile_time(program: &Program, package: PackageId) -> Vec<CompiletimeStep> {
    let mut steps = Vec::new();
    for (owner, body) in live_code(program, package) {
        debug_assert!(body.compiletime.iter().all(|&id| matches!(body.exprs[id].kind, ExprKind::Compiletime(_))));
        steps.extend(body.compiletime.iter().map(|&expr| CompiletimeStep::Expr(owner, expr)));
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
