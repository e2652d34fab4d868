//! What each package does when the map starts, and at compile time.

use senf_source::name;
use senf_syntax::wurst::ast;

use super::Program;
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

/// Top to bottom, except that an `init` block may count on the globals that it reads: if one of them is declared
/// further down, the initialisers up to that one run before the block.
fn initialisation(program: &Program, package: PackageId) -> Vec<InitStep> {
    let mut variables = Vec::new();
    let mut blocks = Vec::new();
    for owner in live_code(program, package) {
        match owner {
            BodyOwner::Variable(id) if is_initialised_global(program, id) => variables.push(id),
            BodyOwner::Function(id) if program.is_init_block(id) => blocks.push((id, variables.len())),
            _ => {}
        }
    }
    let mut steps = Vec::with_capacity(variables.len() + blocks.len());
    let mut done = 0;
    for (block, above) in blocks {
        let below = &variables[above..];
        let position = |read| Some(above + below.iter().position(|&variable| variable == read)? + 1);
        let early_reads = program.kept_body(BodyOwner::Function(block)).into_iter().flat_map(|body| &body.early_reads);
        let needed = early_reads.copied().filter_map(position).fold(above.max(done), usize::max);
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

impl Program {
    pub(super) fn is_init_block(&self, id: FunctionId) -> bool {
        let function = &self.functions[id];
        function.class.is_none()
            && function.node.is_some_and(|node| self.tree(function.home.file)[node].kind == ast::FunctionKind::Init)
    }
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
