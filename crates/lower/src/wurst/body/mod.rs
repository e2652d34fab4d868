//! Lowers the statements and expressions of one function.
//!
//! An expression becomes scalars that wait to be evaluated, and statements that run before them. Whenever a later
//! operand needs statements, the earlier ones are saved first, so that everything runs once and from left to right.

mod call;
mod closure;
mod context;
mod expr;
mod loops;
mod place;
mod stmt;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_check::wurst::body::{Body, ExprId, LambdaId, LocalId, LocalKind, StmtKind};
use senf_check::wurst::program::{BodyOwner, FunctionKind, SetupStep, Shape, VariableId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Range, Span};

pub(super) use self::closure::Closure;
pub(super) use self::context::Context;
use self::loops::Loop;
use self::place::{Cells, Place};
use super::classes::ClassId;
use super::functions::Instance;
use super::lowerer::Lowerer;
use super::types::Vars;
use super::values::Site;
use crate::builder::Builder;

/// A body that waits to be lowered.
pub(super) enum Job<'a> {
    Function(Instance),
    Initializer {
        variable: VariableId,
        args: TyArgs,
        global: Vars,
        ty: Ty,
    },
    /// See [`Lowerer::setup`].
    Setup(ClassId),
    /// The body of a closure, with the signature of this method.
    Closure(ClassId, Instance),
    /// A lambda of type `code`.
    Code(Arc<Context<'a>>, LambdaId),
    /// Stores the value of a `compiletime(…)`.
    Compiletime {
        context: Arc<Context<'a>>,
        expr: ExprId,
        result: Vars,
    },
}

/// Where the value of a local lies.
#[derive(Clone, Copy)]
enum Binding {
    Locals(Vars),
    /// In fields of the closure, which is the first parameter.
    Captured(Vars),
}

/// A type at a declaration and at one use. They differ where a plain `<T>` is stored as an index.
#[derive(Clone, Copy)]
struct Slot {
    stored: Ty,
    used: Ty,
}

impl Slot {
    fn plain(ty: Ty) -> Self {
        Self { stored: ty, used: ty }
    }
}

struct BodyLowerer<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    code: &'l mut Builder,
    context: &'l Arc<Context<'a>>,
    body: &'l Body,
    bindings: FxHashMap<LocalId, Binding>,
    result: Slot,
    /// A method's receiver was checked when it was called. An extension's was not, and a closure runs later.
    is_this_valid: bool,
    loops: Vec<Loop>,
    /// The targets of the assignments whose values are being lowered.
    targets: Vec<Place>,
    /// A loop over varargs is unrolled, and meets its lambdas again.
    lambdas: FxHashMap<LambdaId, ir::FunctionId>,
}

impl<'a> Lowerer<'a> {
    pub fn do_job(&mut self, job: Job<'a>, code: &mut Builder) {
        match job {
            Job::Function(instance) => {
                let owner = BodyOwner::Function(instance.function);
                let Some(context) = self.context(owner, instance.args, instance.varargs, code.function.display_name)
                else {
                    return;
                };
                BodyLowerer::new(self, code, &context).function(instance);
            }
            Job::Initializer { variable, args, global, ty } => {
                let Some(context) = self.context(BodyOwner::Variable(variable), args, 0, code.function.display_name)
                else {
                    return;
                };
                BodyLowerer::new(self, code, &context).initialize_global(variable, global, ty);
            }
            Job::Setup(class) => self.lower_setup(class, code),
            Job::Closure(class, method) => self.lower_closure(class, method, code),
            Job::Code(context, lambda) => BodyLowerer::new(self, code, &context).code_lambda(lambda),
            Job::Compiletime { context, expr, result } => {
                let mut body = BodyLowerer::new(self, code, &context);
                body.locate(body.body.exprs[expr].range);
                body.assign(Place::new(Cells::Scalars(result), Slot::plain(body.type_of(expr))), expr);
            }
        }
    }

    fn lower_setup(&mut self, class: ClassId, code: &mut Builder) {
        let (declared, args) = (self.classes.all[class].declared, self.classes.all[class].args);
        for &step in &self.source.classes[declared].setup {
            match step {
                SetupStep::Field(field) => {
                    let name = senf_source::Name::new(&self.variable_name(&self.source.variables[field], args));
                    if let Some(context) = self.context(BodyOwner::Variable(field), args, 0, name) {
                        BodyLowerer::new(self, code, &context).initialize_field(field);
                    }
                }
                SetupStep::Module(constructor) => {
                    code.place = Some(self.source.functions[constructor].span.place());
                    let this = code.read_params();
                    code.run(self.function(self.instance(constructor, args, 0)), &this);
                }
            }
        }
    }
}

impl<'l, 'a> BodyLowerer<'l, 'a> {
    fn new(lowerer: &'l mut Lowerer<'a>, code: &'l mut Builder, context: &'l Arc<Context<'a>>) -> Self {
        Self {
            lowerer,
            code,
            context,
            body: context.body(),
            bindings: FxHashMap::default(),
            result: Slot::plain(Ty::Nothing),
            is_this_valid: false,
            loops: Vec::new(),
            targets: Vec::new(),
            lambdas: FxHashMap::default(),
        }
    }

    fn function(&mut self, instance: Instance) {
        let declared = &self.lowerer.source.functions[instance.function];
        let mut position = 0;
        for &local in self.body.this.iter().chain(&self.body.params) {
            let vars = Vars::new(self.code.param(position), self.width_of_local(local));
            position += vars.len;
            self.bind(local, vars);
        }
        self.result = Slot::plain(self.context.ty(declared.result));
        self.is_this_valid = matches!(declared.kind, FunctionKind::Method | FunctionKind::Constructor);
        let starts_with_constructor = self.body.statements.first().is_some_and(|first| {
            matches!(first.kind, StmtKind::SuperConstructor { .. } | StmtKind::OtherConstructor { .. })
        });
        if declared.kind == FunctionKind::Constructor && !starts_with_constructor {
            self.locate(declared.span.range);
            self.set_up();
        }
        self.block(&self.body.statements, false);
    }

    fn initialize_global(&mut self, variable: VariableId, global: Vars, ty: Ty) {
        let Some(value) = self.body.value else { return };
        self.locate(self.body.exprs[value].range);
        if self.lowerer.source.variables[variable].shape == Shape::Scalar {
            self.assign(Place::new(Cells::Scalars(global), Slot::plain(ty)), value);
        } else {
            self.fill_array(value, |body, index| body.element_place(global, Slot::plain(ty), index));
        }
    }

    fn initialize_field(&mut self, variable: VariableId) {
        let Some(value) = self.body.value else { return };
        self.locate(self.body.exprs[value].range);
        let this = self.code.param(0);
        self.bindings.extend(self.body.this.map(|local| (local, Binding::Locals(Vars::new(this, 1)))));
        let field = self.lowerer.field(variable, self.context.args);
        let place = |body: &mut Self, index: u32| {
            Place::new(Cells::Elements(field.element(index), body.code.read(this)), Slot::plain(field.ty))
        };
        if self.lowerer.source.variables[variable].shape == Shape::Scalar {
            let place = place(self, 0);
            self.assign(place, value);
        } else {
            self.fill_array(value, |body, index| place(body, (index as u32).min(field.length - 1)));
        }
    }

    /// The number of scalars in a local; for a vararg parameter, in all its arguments.
    fn width_of_local(&self, id: LocalId) -> u32 {
        let local = &self.body.locals[id];
        let count = if local.kind == LocalKind::Vararg { self.context.varargs } else { 1 };
        count * self.lowerer.types.width(self.context.ty(local.ty))
    }

    fn bind(&mut self, local: LocalId, vars: Vars) {
        if self.context.is_assigned(local) {
            vars.iter().for_each(|var| self.code.allow_changes(var));
        }
        self.bindings.insert(local, Binding::Locals(vars));
    }

    /// Adds the IR locals for one of the body's.
    fn declare(&mut self, id: LocalId) -> Vars {
        let local = &self.body.locals[id];
        let is_array = local.shape != Shape::Scalar;
        self.lowerer.add_locals(&mut self.code.function, local.name, self.context.ty(local.ty), is_array)
    }

    fn type_of(&self, expr: ExprId) -> Ty {
        self.context.ty(self.body.exprs[expr].ty)
    }

    fn span(&self, expr: ExprId) -> Span {
        self.body.exprs[expr].range.in_file(self.body.file)
    }

    fn site(&self, expr: ExprId) -> Site {
        Site { package: self.context.package, span: self.span(expr) }
    }

    fn locate(&mut self, range: Range) {
        self.code.place = Some(range.in_file(self.body.file).place());
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self)) -> ir::Block {
        let (outer, place) = (self.code.swap_block(ir::Block::new()), self.code.place);
        write(self);
        self.code.place = place;
        self.code.swap_block(outer)
    }
}
