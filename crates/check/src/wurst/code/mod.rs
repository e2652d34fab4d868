//! Checks one function or initialiser against the frozen declarations, and builds its [`Body`].

mod assignments;
mod bindings;
mod calls;
mod candidates;
mod construction;
mod conversions;
mod expressions;
mod inference;
mod intrinsics;
mod lambdas;
mod locals;
mod loops;
mod members;
mod operators;
mod overloads;
mod statements;
mod variables;

use senf_source::{Code, Diagnostic, Range, Span};
use senf_syntax::wurst::ast::{self, Flags};

pub use inference::infer_variable_types;

use super::body::{Body, Expr, ExprId, ExprKind, List, LocalKind, Text};
use super::program::{BodyOwner, ClassId, Function, FunctionId, FunctionKind, Shape, VariableId, VariableKind};
use super::report::{Report, Target};
use super::resolve::Resolver;
use super::scope::Home;
use super::ty::{Ty, TyArgs};
use super::{Program, flow};
use inference::Inference;
use locals::{Frame, FrameKind, Locals};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub record_references: bool,
    /// The body has been checked before, so only its result is wanted.
    pub is_repeat: bool,
    /// For a template: what the function's type parameters stand for.
    pub specialisation: Option<TyArgs>,
}

#[derive(Debug)]
pub struct Checked {
    /// `None` if the declaration has no code. With errors it holds as much as could be understood.
    pub body: Option<Body>,
    pub report: Report,
}

struct Checker<'a> {
    program: &'a Program,
    tree: &'a ast::File,
    home: Home,
    owner: BodyOwner,
    resolver: Resolver<'a>,
    options: Options,
    /// Present while the types of variables are still being inferred.
    inference: Option<&'a Inference>,
    /// JASS converts more freely, and divides integers to an integer.
    is_jass: bool,
    /// Something in it has a fault that is reported elsewhere.
    is_broken: bool,
    /// The expression being checked as a statement, whose value nothing uses.
    discarded: Option<ast::ExprId>,
    /// How many calls around the current code are being checked on trial.
    trials: u32,
    locals: Locals,
    /// The function's own, then one for each lambda around the current code.
    frames: Vec<Frame>,
    body: Body,
    report: Report,
}

pub fn check(program: &Program, owner: BodyOwner, options: Options) -> Checked {
    let mut checker = Checker::new(program, owner, options);
    let has_code = match owner {
        BodyOwner::Function(function) => checker.function(function),
        BodyOwner::Variable(variable) => checker.initializer(variable).is_some(),
    };
    let Checker { mut body, mut report, is_broken, is_jass, .. } = checker;
    if has_code && !options.is_repeat && !is_broken && !senf_source::has_errors(&report.diagnostics) {
        flow::check(program, owner, &body, is_jass, &mut report);
    }
    body.compiletime.sort_by_key(|&expr| body.exprs[expr].range.end);
    Checked { body: has_code.then_some(body), report }
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, owner: BodyOwner, options: Options) -> Self {
        let (home, flags, type_params) = match owner {
            BodyOwner::Function(id) => {
                let function = &program.functions[id];
                (function.home, function.flags, function.own_type_params())
            }
            BodyOwner::Variable(id) => (program.variables[id].home, program.variables[id].flags, &[][..]),
        };
        let resolver = Resolver { type_params, is_static: flags.has(Flags::STATIC), ..Resolver::new(program, home) };
        Self {
            program,
            tree: resolver.tree,
            home,
            owner,
            resolver,
            options,
            inference: None,
            is_jass: home.package == Program::TOP_LEVEL,
            is_broken: false,
            discarded: None,
            trials: 0,
            locals: Locals::default(),
            frames: vec![Frame::new(FrameKind::Function, 0, Some(Ty::Nothing))],
            body: Body::new(home.file),
            report: Report::new(options.record_references),
        }
    }

    /// Returns whether the function has code.
    fn function(&mut self, id: FunctionId) -> bool {
        let function = &self.program.functions[id];
        if function.is_abstract || matches!(function.kind, FunctionKind::Native | FunctionKind::Jass(_)) {
            return false;
        }
        self.frames[0].result = Some(function.result);
        self.body.this = function.receiver.map(|ty| self.this_local(ty, function.span.range));
        let written = function.node.map(|node| &self.tree[node]);
        let block = written.and_then(|written| written.body).unwrap_or_default();
        self.body.exprs.reserve((block.range.end - block.range.start) as usize / 8);
        for (written, param) in
            self.tree[written.map_or(ast::List::EMPTY, |written| written.params)].iter().zip(&function.params)
        {
            let kind = if written.is_vararg { LocalKind::Vararg } else { LocalKind::Param };
            let local = self.bind(written.name, param.ty, Shape::Scalar, kind);
            self.body.params.push(local);
        }
        let mut statements = &self.tree[block.statements];
        let mut checked = Vec::with_capacity(statements.len() + 1);
        if function.kind == FunctionKind::Constructor {
            checked.extend(self.constructor_start(id, &mut statements));
        }
        if self.is_jass {
            self.hoist_jass_locals(statements, &mut checked);
        }
        self.statements(statements, &mut checked);
        self.body.statements = checked;
        true
    }

    /// Returns the type of the value, if the variable has one.
    fn initializer(&mut self, id: VariableId) -> Option<Ty> {
        let variable = &self.program.variables[id];
        let written = &self.tree[variable.node?];
        if written.ty.is_none() && written.value.is_none() {
            self.cannot_infer(written.name);
        }
        let value = written.value?;
        if let Some(class) = variable.class.filter(|_| variable.kind == VariableKind::Field) {
            self.body.this = Some(self.this_local(self.program.own_type(class), variable.span.range));
        }
        let (value, ty) = self.initial_value(written.name, value, written.ty.map(|_| variable.ty), variable.shape);
        self.body.value = Some(value);
        Some(ty)
    }

    fn own_function(&self) -> Option<&'a Function> {
        match self.owner {
            BodyOwner::Function(id) => Some(&self.program.functions[id]),
            BodyOwner::Variable(_) => None,
        }
    }

    fn own_class(&self) -> Option<ClassId> {
        self.home.scope.map(|scope| self.program.scopes[scope].class)
    }

    fn ty(&self, expr: ExprId) -> Ty {
        self.body.exprs[expr].ty
    }

    fn range(&self, expr: ExprId) -> Range {
        self.body.exprs[expr].range
    }

    fn span(&self, range: Range) -> Span {
        range.in_file(self.home.file)
    }

    fn show(&self, ty: Ty) -> String {
        self.program.show(ty)
    }

    fn resolve(&mut self, node: ast::TypeId) -> Ty {
        self.resolver.ty(node, &mut self.report)
    }

    fn add(&mut self, kind: ExprKind, ty: Ty, range: Range) -> ExprId {
        self.is_broken |= ty == Ty::Error;
        self.body.exprs.push(Expr { kind, ty, range })
    }

    fn list(&mut self, exprs: &[ExprId]) -> List {
        let start = self.body.lists.len() as u32;
        self.body.lists.extend_from_slice(exprs);
        List { start, end: self.body.lists.len() as u32 }
    }

    fn string(&mut self, bytes: &[u8], range: Range) -> ExprId {
        let start = self.body.strings.len() as u32;
        self.body.strings.extend_from_slice(bytes);
        self.add(ExprKind::String(Text(Range::new(start, self.body.strings.len() as u32))), Ty::String, range)
    }

    /// Stands for an expression whose fault has been reported.
    fn broken(&mut self, range: Range) -> ExprId {
        self.add(ExprKind::Error, Ty::Error, range)
    }

    fn say(&mut self, code: &'static Code, range: Range, message: impl Into<String>) {
        self.report.say(code, self.span(range), message);
    }

    fn say_with_hint(
        &mut self,
        code: &'static Code,
        range: Range,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        self.report.add(Diagnostic::new(code, self.span(range), message).with_hint(hint));
    }

    fn fail(&mut self, code: &'static Code, range: Range, message: impl Into<String>) -> ExprId {
        self.say(code, range, message);
        self.broken(range)
    }

    fn refer(&mut self, range: Range, target: Target) {
        self.report.refer(self.span(range), target);
    }
}
