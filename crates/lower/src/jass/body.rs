//! Function bodies and the initial values of globals.

use cranelift_entity::EntityRef;
use senf_check::jass::{Body, FunctionId, GlobalId, Ty};
use senf_ir as ir;
use senf_source::{Name, Place};
use senf_syntax::jass::{ExprKind, Stmt, StmtKind, Tree};

use super::Lowerer;
use super::expression::Builder;

/// Stands in for code that has errors. Those are found this late only in the game's own files, and in code that the
/// checker has called untranslatable.
const UNTRANSLATABLE: &[u8] = b"this code breaks the rules of JASS, so senf cannot run it";

impl Lowerer<'_> {
    pub(super) fn lower_body(&mut self, program: &mut ir::Program, id: FunctionId, lowered: ir::FunctionId) {
        let declared = &self.checked.functions[id];
        let mut function = program.functions[lowered].clone();
        match self.checked.body(id).filter(|body| !body.syntax.has_gaps) {
            Some(body) => {
                for local in &body.locals[declared.params.len()..] {
                    let id = function.add_local(local.name, self.variable_ty(program, local.shape.ty));
                    function.locals[id].is_array = local.shape.is_array;
                    function.locals[id].keeps_reference = true;
                }
                let builder = Builder::new(self, program, &mut function, body.file, &body.syntax.exprs, &body.facts);
                let next_local = declared.params.len();
                let mut statements = Statements { builder, body: &body, result: declared.result, next: 0, next_local };
                function.body = statements.function_body();
            }
            None => {
                let message = function.add(ir::Expr::Const(ir::Const::String(program.strings.intern(UNTRANSLATABLE))));
                function.body = vec![ir::Stmt { kind: ir::StmtKind::Fail(message), place: function.place }];
            }
        }
        // Lowering the body may have pinned this very function.
        function.origin = program.functions[lowered].origin;
        program.functions[lowered] = function;
    }

    pub(super) fn lower_initial_value(&mut self, program: &mut ir::Program, id: GlobalId, lowered: ir::GlobalId) {
        let declared = &self.checked.globals[id];
        let Some(initializer) = self.checked.initializer(id).filter(|_| !declared.is_array) else { return };
        let mut function = ir::Function::new(Name::new(&format!("init_{}", declared.name)));
        function.display_name = Name::new(&format!("the initial value of {}", declared.name));
        function.place = Some(declared.span.place());
        function.origin = super::origin(declared.origin);

        let mut builder =
            Builder::new(self, program, &mut function, initializer.file, initializer.exprs, &initializer.facts);
        let kind = match builder.value(initializer.tree, declared.ty) {
            Some(value) => match constant(builder.function, value) {
                Some(value) => {
                    program.globals[lowered].value = Some(value);
                    return;
                }
                None => ir::StmtKind::Set { var: ir::Var::Global(lowered), value },
            },
            None => builder.fail(UNTRANSLATABLE),
        };
        function.body.push(ir::Stmt { kind, place: function.place });
        let function = program.functions.push(function);
        program.globals[lowered].initializer = Some(function);
        self.initializers.push((id, function));
    }
}

/// The value of a literal, with its sign and conversion.
fn constant(function: &ir::Function, id: ir::ExprId) -> Option<ir::Const> {
    match function[id] {
        ir::Expr::Const(ir::Const::Code(_)) => None,
        ir::Expr::Const(value) => Some(value),
        ir::Expr::Unary { op: op @ (ir::UnaryOp::Negate | ir::UnaryOp::IntToReal), operand } => {
            ir::arith::unary(op, constant(function, operand)?)
        }
        _ => None,
    }
}

/// Turns the flat statements of a body into blocks.
struct Statements<'a, 'c> {
    builder: Builder<'a, 'c>,
    body: &'a Body,
    result: Ty,
    next: usize,
    next_local: usize,
}

impl Statements<'_, '_> {
    fn function_body(&mut self) -> ir::Block {
        let (mut block, _) = self.block();
        if self.result != Ty::Nothing && can_complete(&block) {
            // The game accepts a `return` in a loop that may exit first.
            let place = Some(self.body.syntax.end.in_file(self.body.file).place());
            block.push(ir::Stmt { kind: self.builder.fail(b"the function ended without returning a value"), place });
        }
        block
    }

    /// Lowers statements up to the one that ends their block, and returns that one too.
    fn block(&mut self) -> (ir::Block, Option<Stmt>) {
        let mut block = ir::Block::new();
        while let Some(&stmt) = self.body.syntax.stmts.get(self.next) {
            self.next += 1;
            let kind = match stmt.kind {
                StmtKind::Local(variable) => {
                    let slot = self.next_local;
                    self.next_local += 1;
                    let Some(value) = variable.value.filter(|_| !variable.is_array) else { continue };
                    let var = ir::Var::Local(ir::LocalId::new(slot));
                    self.builder
                        .value(value, self.body.locals[slot].shape.ty)
                        .map(|value| ir::StmtKind::Set { var, value })
                }
                _ if stmt.is_debug && !self.builder.lowerer.options.debug => continue,
                StmtKind::Empty => continue,
                StmtKind::ElseIf(_) | StmtKind::Else | StmtKind::EndIf | StmtKind::EndLoop => {
                    return (block, Some(stmt));
                }
                StmtKind::Set { target, value } => self.set(target, value),
                StmtKind::Call(call) => self.builder.effect(call).map(ir::StmtKind::Call),
                StmtKind::If(condition) => self.branch(condition),
                StmtKind::Loop => Some(ir::StmtKind::Loop(self.block().0)),
                StmtKind::ExitWhen(condition) => self.builder.value(condition, Ty::Boolean).map(ir::StmtKind::ExitWhen),
                StmtKind::Return(None) => (self.result == Ty::Nothing).then_some(ir::StmtKind::Return(None)),
                StmtKind::Return(Some(value)) => {
                    self.builder.returned(value, self.result).map(|value| ir::StmtKind::Return(Some(value)))
                }
            };
            block.push(self.finish(stmt, kind));
        }
        (block, None)
    }

    fn finish(&mut self, stmt: Stmt, kind: Option<ir::StmtKind>) -> ir::Stmt {
        let kind = kind.unwrap_or_else(|| self.builder.fail(UNTRANSLATABLE));
        ir::Stmt { kind, place: Some(Place { file: self.body.file, offset: stmt.range.start }) }
    }

    fn set(&mut self, target: Tree, value: Tree) -> Option<ir::StmtKind> {
        let builder = &mut self.builder;
        builder.require_typed(target)?;
        let (var, declared) = builder.variable(target.root)?;
        let index = match self.body.syntax.exprs[target.root].kind {
            ExprKind::Element { index, .. } => Some(builder.converted(index, Ty::Integer)?),
            _ => None,
        };
        let seen = self.body.facts[target.root].ty;
        let value = builder.value(value, seen)?;
        let value = builder.reinterpret(value, seen, declared.unwrap_or(seen))?;
        Some(match index {
            Some(index) => ir::StmtKind::SetElement { array: var, index, value },
            None => ir::StmtKind::Set { var, value },
        })
    }

    /// An `if` or `elseif`, with all the branches after it.
    fn branch(&mut self, condition: Tree) -> Option<ir::StmtKind> {
        let condition = self.builder.value(condition, Ty::Boolean);
        let (then, end) = self.block();
        let otherwise = match end {
            Some(stmt @ Stmt { kind: StmtKind::ElseIf(condition), .. }) => {
                let kind = self.branch(condition);
                vec![self.finish(stmt, kind)]
            }
            Some(Stmt { kind: StmtKind::Else, .. }) => self.block().0,
            _ => ir::Block::new(),
        };
        Some(ir::StmtKind::If { condition: condition?, then, otherwise })
    }
}

/// Whether a path may lead past the end of a block.
fn can_complete(block: &ir::Block) -> bool {
    block.iter().all(|stmt| match &stmt.kind {
        ir::StmtKind::Return(_) | ir::StmtKind::Fail(_) => false,
        ir::StmtKind::If { then, otherwise, .. } => can_complete(then) || can_complete(otherwise),
        _ => true,
    })
}
