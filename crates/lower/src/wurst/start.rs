//! How a script starts: the state from compile time, top-level variables, the editor's `main`, then each package.

use senf_check::wurst::Program;
use senf_check::wurst::program::{InitStep, PackageId, VariableId};
use senf_check::wurst::ty::TyArgs;
use senf_ir::{self as ir, BinaryOp, Expr, StmtKind, Var};
use senf_source::{Name, name};

use super::lowerer::{Lowerer, header};
use super::variables::has_active_initializer;
use crate::builder::Builder;

#[derive(Default)]
pub(super) struct EntryPoints {
    main: Option<ir::FunctionId>,
    config: Option<ir::FunctionId>,
    /// `inOwnThread(code, what)`. Without the game's triggers there is none.
    in_own_thread: Option<ir::FunctionId>,
}

pub(super) struct Start {
    entry_points: EntryPoints,
    packages: Vec<(PackageId, Vec<Step>)>,
}

enum Step {
    Variable(VariableId, ir::FunctionId),
    Block(ir::FunctionId),
}

/// Code that runs once at the start. It is made of pieces that each stay under the operation limit.
#[derive(Default)]
pub(super) struct Pieces(pub Vec<ir::Function>);

impl Lowerer<'_> {
    /// Asks for everything that a script runs whether or not something refers to it.
    pub fn entry_points(&mut self) -> EntryPoints {
        self.jass.load_effects(&mut self.program);
        for &package in &self.source.init_order {
            for &step in &self.source.packages[package].init {
                match step {
                    InitStep::Block(block) => _ = self.plain_function(block),
                    InitStep::Variable(id) => {
                        let variable = &self.source.variables[id];
                        // A specialised class asks for its statics itself.
                        if has_active_initializer(self.source, id)
                            && variable.class.is_none_or(|id| self.types.is_single_copy(id))
                        {
                            self.global(id, TyArgs::NONE);
                        }
                    }
                }
            }
        }
        let [main, config] = [name!("main"), name!("config")].map(|name| self.top_level_function(name));
        EntryPoints { main, config, in_own_thread: self.thread_function() }
    }

    fn top_level_function(&mut self, name: Name) -> Option<ir::FunctionId> {
        let source = self.source;
        let mut declared = source.declared_in(Program::TOP_LEVEL, name).filter_map(|symbol| symbol.function());
        let found = declared.find(|&id| source.functions[id].params.is_empty())?;
        Some(self.plain_function(found))
    }

    /// A trigger's condition has its own operation budget, and is false if its thread dies.
    fn thread_function(&mut self) -> Option<ir::FunctionId> {
        let create = self.game_function(name!("CreateTrigger"))?;
        let condition = self.game_function(name!("Condition"))?;
        let add = self.game_function(name!("TriggerAddCondition"))?;
        let evaluate = self.game_function(name!("TriggerEvaluate"))?;
        let destroy = self.game_function(name!("DestroyTrigger"))?;
        let trigger_type = self.program.functions[create].result?;
        let fail = self.fail_function();
        let params = [(name!("start"), ir::Ty::Code), (name!("what"), ir::Ty::String)];
        Some(self.define(header(name!("initInOwnThread"), &params, None), |lowerer, code| {
            let trigger = Var::Local(code.function.add_local(name!("starter"), trigger_type));
            let created = code.call(create, &[]);
            code.set(trigger, created);
            let start = code.read(code.param(0));
            let args = [code.read(trigger), code.call(condition, &[start])];
            code.run(add, &args);
            let starter = code.read(trigger);
            let has_finished = code.call(evaluate, &[starter]);
            let has_failed = code.not(has_finished);
            code.when(has_failed, |code| {
                let program = &mut lowerer.program;
                let parts = [
                    code.string(program, "Could not initialize "),
                    code.read(code.param(1)),
                    code.string(program, "."),
                ];
                let message = code.chain(BinaryOp::Concat, parts);
                code.run(fail, message.as_slice());
            });
            let starter = code.read(trigger);
            code.run(destroy, &[starter]);
        }))
    }

    /// Once all is lowered, it is known which variables exist.
    pub fn start(&mut self, entry_points: EntryPoints) -> Start {
        let mut packages = Vec::new();
        let order = if self.options.goal == super::Goal::Script { &self.source.init_order[..] } else { &[] };
        for &package in order {
            let mut steps = Vec::new();
            for &step in &self.source.packages[package].init {
                match step {
                    InitStep::Block(block) => steps.push(Step::Block(self.plain_function(block))),
                    InitStep::Variable(id) => {
                        let initializers = self.variables.copies[id].iter().filter_map(|copy| copy.initializer);
                        steps.extend(initializers.map(|initializer| Step::Variable(id, initializer)));
                    }
                }
            }
            packages.push((package, steps));
        }
        Start { entry_points, packages }
    }
}

impl Start {
    /// Gives the program its `main` and `config`. `after` gives what must follow a variable's initialiser.
    pub fn write(
        &self,
        source: &Program,
        program: &mut ir::Program,
        restore: Pieces,
        mut after: impl FnMut(ir::FunctionId) -> Pieces,
    ) {
        let mut main = Builder::new(ir::Function::new(name!("main")));
        let (top_level, packages) = self.packages.split_at(self.packages.len().min(1));
        self.run_pieces(program, &mut main, restore);
        for (_, steps) in top_level {
            self.run_steps(source, program, &mut main, steps, &mut after);
        }
        if let Some(editor_main) = self.entry_points.main {
            program.functions[editor_main].name = name!("editorMain");
            program.functions[editor_main].origin = ir::Origin::Script;
            main.run(editor_main, &[]);
        }
        for (package, steps) in packages {
            let package = &source.packages[*package];
            let mut init = Builder::new(ir::Function::new(named!("initPackage_{}", package.name)));
            self.run_steps(source, program, &mut init, steps, &mut after);
            let init = init.finish();
            if !init.body.is_empty() {
                main.place = package.span.map(senf_source::Span::place);
                let init = self.in_own_thread(program, &mut main, init, &format!("package {}", package.name));
                program.package_initializers.extend(init);
            }
        }
        program.main = Some(program.functions.push(main.finish()));
        let empty = || ir::Function::new(name!("config"));
        program.config = Some(self.entry_points.config.unwrap_or_else(|| program.functions.push(empty())));
    }

    fn run_steps(
        &self,
        source: &Program,
        program: &mut ir::Program,
        code: &mut Builder,
        steps: &[Step],
        after: &mut impl FnMut(ir::FunctionId) -> Pieces,
    ) {
        for step in steps {
            match *step {
                Step::Block(block) => code.run(block, &[]),
                Step::Variable(variable, initializer) => {
                    if !(source.variables[variable].is_constant && load_with_values(program, initializer)) {
                        splice(code, &program.functions[initializer]);
                    }
                    self.run_pieces(program, code, after(initializer));
                }
            }
        }
    }

    fn run_pieces(&self, program: &mut ir::Program, code: &mut Builder, pieces: Pieces) {
        /// A few statements are not worth a thread.
        const SMALL: usize = 32;
        for piece in pieces.0 {
            if piece.body.len() <= SMALL {
                splice(code, &piece);
            } else {
                self.in_own_thread(program, code, piece, "the state from compile time");
            }
        }
    }

    /// Adds the function and has it run. Returns it, unless that is by a plain call.
    fn in_own_thread(
        &self,
        program: &mut ir::Program,
        code: &mut Builder,
        mut function: ir::Function,
        what: &str,
    ) -> Option<ir::FunctionId> {
        let Some(in_own_thread) = self.entry_points.in_own_thread else {
            code.run(program.functions.push(function), &[]);
            return None;
        };
        let finished = function.add(Expr::Const(ir::Const::Bool(true)));
        function.body.push(ir::Stmt::generated(StmtKind::Return(Some(finished))));
        function.result = Some(ir::Ty::Bool);
        let function = program.functions.push(function);
        let args = [code.constant(ir::Const::Code(function)), code.string(program, what)];
        code.run(in_own_thread, &args);
        Some(function)
    }
}

/// If an initialiser only stores constants, the script can load with them instead.
fn load_with_values(program: &mut ir::Program, initializer: ir::FunctionId) -> bool {
    let initializer = &program.functions[initializer];
    let stored = |stmt: &ir::Stmt| match stmt.kind {
        StmtKind::Set { var: Var::Global(global), value } => match initializer[value] {
            // The game cannot name a function where it declares globals.
            Expr::Const(constant) if !matches!(constant, ir::Const::Code(_)) => Some((global, constant)),
            _ => None,
        },
        _ => None,
    };
    let Some(values) = initializer.body.iter().map(stored).collect::<Option<Vec<_>>>() else { return false };
    for (global, value) in values {
        program.globals[global].value = Some(value);
    }
    true
}

/// Appends the body of a function that has no parameters and no `return`.
fn splice(code: &mut Builder, from: &ir::Function) {
    let offset = code.function.locals.len() as u32;
    for &local in from.locals.values() {
        code.function.locals.push(local);
    }
    let mut body = from.body.clone();
    ir::walk_block_mut(&mut body, &mut |stmt| {
        let mut copy = |expr: &mut ir::ExprId| *expr = copy_expr(code, from, *expr, offset);
        match &mut stmt.kind {
            StmtKind::Set { var, value } => {
                *var = moved(*var, offset);
                copy(value);
            }
            StmtKind::SetElement { array, index, value } => {
                *array = moved(*array, offset);
                copy(index);
                copy(value);
            }
            StmtKind::Call(expr)
            | StmtKind::If { condition: expr, .. }
            | StmtKind::ExitWhen(expr)
            | StmtKind::Fail(expr) => {
                copy(expr);
            }
            StmtKind::Return(value) => value.iter_mut().for_each(copy),
            StmtKind::Loop(_) => {}
        }
    });
    code.append(body);
}

fn copy_expr(code: &mut Builder, from: &ir::Function, id: ir::ExprId, offset: u32) -> ir::ExprId {
    let mut copy = |id| copy_expr(code, from, id, offset);
    let expr = match from[id] {
        Expr::Const(constant) => Expr::Const(constant),
        Expr::Read(var) => Expr::Read(moved(var, offset)),
        Expr::Element { array, index } => Expr::Element { array: moved(array, offset), index: copy(index) },
        Expr::Unary { op, operand } => Expr::Unary { op, operand: copy(operand) },
        Expr::Binary { op, left, right } => Expr::Binary { op, left: copy(left), right: copy(right) },
        Expr::Call { function, args } => {
            let args: crate::builder::Value = from.args(args).iter().map(|&arg| copy(arg)).collect();
            return code.call(function, &args);
        }
    };
    code.function.add(expr)
}

fn moved(var: Var, offset: u32) -> Var {
    match var {
        Var::Local(local) => Var::Local(ir::LocalId::from_u32(local.as_u32() + offset)),
        Var::Global(_) => var,
    }
}
