//! What runs at compile time, and how its results become part of the script.
//!
//! The value of each `compiletime(…)` lies in globals whose initialiser evaluates it, and the constant `compiletime`
//! is a global that holds true. So the lowered program runs as it is. Afterwards [`Plan::carry`] reads what it left
//! behind, and [`Lowered::settle`] writes that into the program.

mod carry;
mod fold;
mod restore;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use senf_check::wurst::Program;
use senf_check::wurst::body::{ExprId, ExprKind};
use senf_check::wurst::program::{
    BodyOwner, ClassId, CompiletimeStep, FunctionId, Shape, Variable, VariableId, VariableKind,
};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{FileId, Name, Span, name};

pub use self::carry::{Carried, Entry, State, Value};
use super::body::{Context, Job};
use super::classes::Classes;
use super::lowerer::{Lowerer, header_at};
use super::start::Start;
use super::types::{Types, Vars, identifier};
use super::variables::Global;
use super::{Goal, Lowered, Options};
use crate::builder::Builder;

pub struct Plan<'a> {
    /// The functions to call, in order. Timers that they leave pending run afterwards.
    pub steps: Vec<ir::FunctionId>,
    source: &'a Program,
    options: Options,
    types: Types<'a>,
    classes: Classes<'a>,
    sites: Sites,
    start: Start,
}

#[derive(Default)]
pub(super) struct Sites {
    /// The constant `compiletime`.
    flag: Option<ir::GlobalId>,
    all: Vec<Site>,
    /// Generic code has one site for each specialisation.
    by_expr: FxHashMap<(BodyOwner, TyArgs, ExprId), usize>,
    kept: Vec<Kept>,
    index_types: FxHashSet<Ty>,
    /// The classes with a static array of their own type parameter, such as `ArrayList<T:>`.
    containers: FxHashSet<ClassId>,
}

impl Sites {
    pub fn new(source: &Program) -> Self {
        let is_storage = |variable: &&Variable| {
            variable.kind == VariableKind::Global
                && variable.shape != Shape::Scalar
                && matches!(variable.ty, Ty::Param(param) if source.type_params[param].is_specialised)
        };
        let containers = source.variables.values().filter(is_storage).filter_map(|variable| variable.class).collect();
        Self { containers, ..Self::default() }
    }
}

/// A `compiletime(…)`.
struct Site {
    owner: BodyOwner,
    span: Span,
    ty: Ty,
    result: Vars,
    /// Has the expression evaluated, unless that has happened.
    step: ir::FunctionId,
}

/// A variable whose state carries over.
struct Kept {
    variable: VariableId,
    global: Global,
    /// It is not marked, but values of this type mean nothing without it: it belongs to the type's index
    /// conversions, or to a container that keeps its elements in a static array.
    only_for: Option<Ty>,
}

/// A compile-time step, before it is known which specialisations exist.
pub(super) enum Step {
    Function(ir::FunctionId),
    Expr(BodyOwner, Span),
}

impl Plan<'_> {
    /// The globals whose writes [`State::writes`] must know.
    pub fn watched_globals(&self) -> impl Iterator<Item = ir::GlobalId> {
        self.sites.kept.iter().flat_map(|kept| kept.global.vars.globals())
    }
}

impl Lowered<'_> {
    /// The script: nothing in it is left to compile time. It still holds the code that only compile time used.
    pub fn settle(self, carried: &Carried) -> ir::Program {
        let Self { mut program, plan, .. } = self;
        let mut restored = restore::restore(&mut program, &plan, carried);
        restored.replacements.extend(plan.sites.flag.map(|flag| (flag, ir::Expr::Const(ir::Const::Bool(false)))));
        fold::substitute(&mut program, &restored.replacements);
        for global in program.globals.values_mut() {
            global.initializer = None;
        }
        let after = |initializer| restored.after_initializers.remove(&initializer).unwrap_or_default();
        plan.start.write(plan.source, &mut program, restored.at_start, after);
        debug_assert_eq!(program.verify(), Ok(()));
        program
    }
}

impl<'a> Lowerer<'a> {
    /// The value of the constant `compiletime`.
    pub fn is_compiletime(&mut self, code: &mut Builder) -> ir::ExprId {
        if self.options.goal == Goal::Tests {
            return code.bool(true);
        }
        let flag = self.sites.flag.unwrap_or_else(|| self.add_global(name!("compiletime"), ir::Ty::Bool, false));
        self.sites.flag = Some(flag);
        self.program.globals[flag].value = Some(ir::Const::Bool(true));
        code.read(ir::Var::Global(flag))
    }

    /// They are lowered in the order of initialisation, so that only what they compute can depend on `file_order`.
    pub fn compiletime_steps(&mut self, file_order: &[FileId]) -> Vec<Step> {
        let source = self.source;
        let mut steps: FxHashMap<_, _> =
            source.init_order.iter().map(|&id| (id, self.steps_of(&source.packages[id].compiletime))).collect();
        source.import_order(file_order).iter().filter_map(|id| steps.remove(id)).flatten().collect()
    }

    fn steps_of(&mut self, written: &[CompiletimeStep]) -> Vec<Step> {
        let source = self.source;
        let mut steps = Vec::new();
        let mut contexts = FxHashMap::default();
        for &step in written {
            let (owner, id) = match step {
                CompiletimeStep::Function(function) => {
                    steps.push(Step::Function(self.plain_function(function)));
                    continue;
                }
                CompiletimeStep::Expr(owner, id) => (owner, id),
            };
            let Some(body) = source.body(owner) else { continue };
            steps.push(Step::Expr(owner, body.exprs[id].range.in_file(body.file)));
            let context = contexts.entry(owner).or_insert_with(|| self.only_context(owner));
            if let (Some(context), ExprKind::Compiletime(expr)) = (&context, &body.exprs[id].kind) {
                self.compiletime_result(context, id, *expr);
            }
        }
        steps
    }

    /// `None` for code that is specialised: it has a site for each copy that something needs.
    fn only_context(&mut self, owner: BodyOwner) -> Option<Arc<Context<'a>>> {
        let (args, name) = match owner {
            BodyOwner::Function(id) => {
                let instance = self.has_one_copy(id).then(|| self.instance(id, TyArgs::NONE, 0))?;
                (instance.args, self.function_name(instance))
            }
            BodyOwner::Variable(id) => {
                let variable = &self.source.variables[id];
                let args = match variable.class {
                    Some(class) if !self.types.is_single_copy(class) => return None,
                    Some(class) => self.types.class_key(class, TyArgs::NONE),
                    None => TyArgs::NONE,
                };
                (args, Name::new(&self.variable_name(variable, args)))
            }
        };
        self.context(owner, args, 0, name)
    }

    /// The globals that hold the value of `id`, which is `compiletime(expr)`.
    pub fn compiletime_result(&mut self, context: &Arc<Context<'a>>, id: ExprId, expr: ExprId) -> Vars {
        let key = (context.owner, context.args, id);
        if let Some(&known) = self.sites.by_expr.get(&key) {
            return self.sites.all[known].result;
        }
        let body = context.body();
        let (span, ty) = (body.exprs[id].range.in_file(body.file), context.ty(body.exprs[expr].ty));
        let name = named!("compiletime_{}", identifier(context.display_name.as_str()));
        let result = self.add_globals(name, ty, false);
        let job = Job::Compiletime { context: Arc::clone(context), expr, result };
        let evaluate = self.queue(header_at(name, context.display_name, span), job);
        result.globals().for_each(|global| self.program.globals[global].initializer = Some(evaluate));
        // Reading the result runs the initialiser unless earlier code has needed the value.
        let step = result.globals().next().map_or(evaluate, |first| {
            let mut header = ir::Function::new(name);
            header.result = Some(self.program.globals[first].ty);
            self.define(header, |_, code| {
                let value = code.read(ir::Var::Global(first));
                code.return_value(value);
            })
        });
        self.sites.by_expr.insert(key, self.sites.all.len());
        self.sites.all.push(Site { owner: context.owner, span, ty, result, step });
        result
    }

    /// Notes a new copy of a variable, if its state may have to carry over. `args` are those of its class.
    pub fn note_state(&mut self, id: VariableId, args: TyArgs, global: Global) {
        let variable = &self.source.variables[id];
        let only_for = match variable.class {
            _ if variable.annotations.contains(&name!("compiletime")) => None,
            Some(class) if self.sites.containers.contains(&class) => Some(Ty::Class(class, args)),
            _ => return,
        };
        self.sites.kept.push(Kept { variable: id, global, only_for });
    }

    /// An index only means something with the state of the functions that made it, such as a table of strings.
    pub fn note_index_state(&mut self, ty: Ty, conversions: [FunctionId; 2]) {
        if self.options.goal == Goal::Tests || matches!(ty, Ty::Handle(_)) || !self.sites.index_types.insert(ty) {
            return;
        }
        let source = self.source;
        let bodies = conversions.iter().filter_map(|&function| source.body(BodyOwner::Function(function)));
        let mut seen = FxHashSet::default();
        for expr in bodies.flat_map(|body| body.exprs.values()) {
            let ExprKind::Global(id, args) = expr.kind else { continue };
            let variable = &source.variables[id];
            let is_marked = variable.annotations.contains(&name!("compiletime"));
            if variable.kind == VariableKind::Global && !is_marked && seen.insert(id) {
                let global = self.global(id, args);
                self.sites.kept.push(Kept { variable: id, global, only_for: Some(ty) });
            }
        }
    }

    pub fn into_plan(self, steps: Vec<Step>, start: Start) -> (ir::Program, Plan<'a>) {
        let Self { source, options, program, types, classes, sites, .. } = self;
        let mut waiting = indexmap::IndexMap::<_, Vec<_>, rustc_hash::FxBuildHasher>::default();
        for site in &sites.all {
            waiting.entry((site.owner, site.span)).or_default().push(site.step);
        }
        let mut ordered = Vec::new();
        for step in steps {
            match step {
                Step::Function(function) => ordered.push(function),
                Step::Expr(owner, span) => {
                    ordered.extend(waiting.get_mut(&(owner, span)).into_iter().flat_map(std::mem::take))
                }
            }
        }
        // A body that iterates over fields has its expressions only once it is specialised.
        ordered.extend(waiting.into_values().flatten());
        (program, Plan { steps: ordered, source, options, types, classes, sites, start })
    }
}
