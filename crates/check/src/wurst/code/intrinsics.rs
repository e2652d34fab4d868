//! The calls that the compiler expands itself: `compiletime`, field iteration and `wurstNewInstance`.

use senf_source::{Name, Range, name};
use senf_syntax::wurst::ast::{self, ExprKind as Written, Ident};

use super::Checker;
use super::bindings::Bindings;
use super::overloads::Call;
use crate::wurst::body::{Block, ExprId, ExprKind, LocalId, LocalKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::{Function, Shape, VariableId};
use crate::wurst::report::Target;
use crate::wurst::scope::Symbol;
use crate::wurst::ty::Ty;

enum Intrinsic {
    Compiletime,
    NewInstance,
    Fields(Iteration),
}

impl Intrinsic {
    fn named(name: Name) -> Option<Self> {
        Some(match name.as_str() {
            "compiletime" => Self::Compiletime,
            "wurstNewInstance" | "newInstance" => Self::NewInstance,
            "wurstForFields" | "forFields" => Self::Fields(Iteration::Visit),
            "wurstMapFields" | "mapFields" => Self::Fields(Iteration::Map),
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Iteration {
    Visit,
    /// Stores each result back.
    Map,
}

#[derive(Clone, Copy)]
enum Part {
    Field(VariableId),
    Component(u32, Ty),
}

/// `(name, value) -> body`
#[derive(Clone, Copy)]
struct Callback {
    name: Ident,
    value: Ident,
    body: ast::ExprId,
}

impl Checker<'_> {
    /// Expands the call, unless it is an ordinary one: a user's function of the same name goes first.
    pub(super) fn intrinsic(&mut self, call: Call, nodes: ast::List<ast::ExprId>) -> Option<ExprId> {
        let (program, args) = (self.program, &self.tree[nodes]);
        let intrinsic = Intrinsic::named(call.name.name)?;
        let candidates = self.functions_in_scope(call.name.name.into());
        let ordinary = candidates.iter().map(|own| &program.functions[own.function]);
        let mut ordinary = ordinary.filter(|function| !function.has_annotation(name!("compilerintrinsic")));
        let expanded = match intrinsic {
            Intrinsic::Compiletime if args.len() == 1 => {
                self.compiletime(args[0], call.type_args.first().copied().or(call.expected), call.range)
            }
            Intrinsic::NewInstance if args.is_empty() && call.type_args.len() == 1 => {
                if ordinary.any(|function| function.params.is_empty() && function.own_type_params().len() == 1) {
                    return None;
                }
                self.new_instance(call.type_args[0], call.range)
            }
            Intrinsic::Fields(iteration) if matches!(args.len(), 1 | 2) => {
                if ordinary.any(|function| self.may_take_callback(function, args)) {
                    return None;
                }
                self.iterate_fields(iteration, args, call.range)
            }
            _ => return None,
        };
        if let Some(declared) = candidates.iter().find(|own| program.functions[own.function].params.len() == args.len())
        {
            self.refer(call.name.range, Target::Symbol(Symbol::Function(declared.function)));
            self.report.note_use(self.home.package, program.functions[declared.function].package);
        }
        Some(expanded)
    }

    fn may_take_callback(&mut self, function: &Function, args: &[ast::ExprId]) -> bool {
        let (Some(last), Some(param)) = (args.last(), function.params.last()) else { return false };
        function.params.len() == args.len()
            && match self.tree[*last].kind {
                Written::Lambda { params, .. } => {
                    self.lambda_may_become(params, param.ty, &mut Bindings::new(&function.type_params))
                }
                _ => true,
            }
    }

    fn new_instance(&mut self, ty: Ty, range: Range) -> ExprId {
        match ty {
            _ if self.frames.iter().any(|frame| frame.kind == super::FrameKind::Compiletime) => {
                self.say(&codes::INVALID_CONSTRUCTION, range, "`wurstNewInstance` cannot be used inside `compiletime`");
            }
            Ty::Class(class, _) => {
                if self.may_construct(class, range) {
                    self.default_constructor(class, range, "`wurstNewInstance` passes no arguments");
                }
            }
            Ty::Param(_) if self.program.is_erased(ty) => {
                self.say(
                    &codes::INVALID_CONSTRUCTION,
                    range,
                    format!("`{0}` is erased; declare it as `<{0}:>`", self.show(ty)),
                );
            }
            Ty::Param(_) | Ty::Error => {}
            _ => self.say(&codes::INVALID_CONSTRUCTION, range, format!("`{}` is not a class", self.show(ty))),
        }
        self.add(ExprKind::NewInstance, ty, range)
    }

    fn iterate_fields(&mut self, iteration: Iteration, args: &[ast::ExprId], range: Range) -> ExprId {
        let written_target = args.first().copied().filter(|_| args.len() == 2);
        let Some(callback) = args.last().and_then(|&last| self.callback(last)) else { return self.broken(range) };
        let target = match written_target {
            Some(node) => self.expr(node, None),
            None => self.this(range),
        };
        let mut statements = Block::new();
        let held = self.hold(name!("target"), target, &mut statements);
        let ty = match (self.own_function(), self.options.specialisation) {
            (Some(function), Some(args)) => self.ty(target).substitute(&function.type_params, &args),
            _ => self.ty(target),
        };
        self.body.locals[held].ty = ty;
        let parts = match ty {
            Ty::Param(_) if !self.program.is_erased(ty) && self.own_function().is_some() => {
                self.body.is_template = true;
                return self.broken_template(range);
            }
            Ty::Class(class, _) if self.program.is_module(class) => return self.broken_template(range),
            Ty::Error => return self.broken(range),
            _ => self.parts(ty),
        };
        if parts.is_empty() {
            let message = format!("`{}` has no fields that can be reached from here", self.show(ty));
            return self.fail(&codes::INVALID_FIELD_ITERATION, self.range(target), message);
        }
        for (key, part) in parts {
            self.in_block(|checker| checker.visit_part(iteration, callback, held, (&key, part), &mut statements));
        }
        if let (Iteration::Map, Ty::Tuple(_)) = (iteration, ty) {
            statements.extend(self.write_back(written_target, held, range));
        }
        self.add(ExprKind::Block { statements: statements.into(), value: None }, Ty::Nothing, range)
    }

    /// Stands for code that is checked once its type is known. Until then its use of variables is unknown too.
    fn broken_template(&mut self, range: Range) -> ExprId {
        self.is_broken = true;
        self.add(ExprKind::Block { statements: Box::default(), value: None }, Ty::Nothing, range)
    }

    fn callback(&mut self, node: ast::ExprId) -> Option<Callback> {
        let fault = match self.tree[node].kind {
            Written::Lambda { params, body } => match self.tree[params] {
                [name, value] if name.ty.is_some() || value.ty.is_some() => {
                    "the types of `(name, value)` differ by field, so leave them out"
                }
                [name, value] if name.name.name == value.name.name => "the two parameters need different names",
                [name, value] => return Some(Callback { name: name.name, value: value.name, body }),
                _ => "the lambda must have two parameters, `(name, value)`",
            },
            _ => "the last argument must be a lambda, `(name, value) -> …`",
        };
        self.say(&codes::INVALID_FIELD_ITERATION, self.tree[node].range, fault);
        None
    }

    /// Each with its key: the field's name, after that of its module if it has one. Inherited fields come first.
    fn parts(&self, ty: Ty) -> Vec<(String, Part)> {
        let program = self.program;
        match ty {
            Ty::Tuple(tuple) => {
                let fields = program.tuples[tuple].fields.iter().zip(0..);
                fields.map(|(field, index)| (field.name.to_string(), Part::Component(index, field.ty))).collect()
            }
            Ty::Class(class, _) => {
                let lineage: Vec<_> = program.lineage(class).collect();
                let fields = lineage.into_iter().rev().flat_map(|class| &program.classes[class].fields).copied();
                let reachable =
                    fields.filter(|&id| self.may_use_variable(id) && program.variables[id].shape == Shape::Scalar);
                let key = |id: VariableId| {
                    let field = &program.variables[id];
                    match field.home.scope.and_then(|scope| program.module_of(scope)) {
                        Some(module) => format!("{}.{}", program.classes[module].name, field.name),
                        None => field.name.to_string(),
                    }
                };
                reachable.map(|id| (key(id), Part::Field(id))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn part(&mut self, held: LocalId, part: Part, range: Range) -> ExprId {
        let whole = self.read(held, range);
        match part {
            Part::Component(index, ty) => self.add(ExprKind::TupleField { tuple: whole, index }, ty, range),
            Part::Field(field) => {
                let class_args = self.args_for_owner(field, self.ty(whole));
                self.add(
                    ExprKind::Field { object: whole, field, class_args },
                    self.variable_type(field, class_args),
                    range,
                )
            }
        }
    }

    fn visit_part(
        &mut self,
        iteration: Iteration,
        callback: Callback,
        held: LocalId,
        (key, part): (&str, Part),
        out: &mut Block,
    ) {
        let range = self.tree[callback.body].range;
        let values = [self.string(key.as_bytes(), callback.name.range), self.part(held, part, callback.value.range)];
        for (name, value) in [callback.name, callback.value].into_iter().zip(values) {
            let local = self.bind(name, self.ty(value), Shape::Scalar, LocalKind::Implicit);
            out.push(Stmt { kind: StmtKind::Let { local, value: Some(value) }, range });
        }
        let kind = match iteration {
            Iteration::Visit => StmtKind::Expr(self.effect(callback.body)),
            Iteration::Map => {
                let target = self.part(held, part, range);
                self.check_assignable(target, false);
                StmtKind::Assign { target, value: self.expect(callback.body, self.ty(target)) }
            }
        };
        out.push(Stmt { kind, range });
    }

    /// A tuple was mapped in a copy, which now replaces the variable.
    fn write_back(&mut self, written: Option<ast::ExprId>, held: LocalId, range: Range) -> Option<Stmt> {
        let mut root = written?;
        while let Written::Member { receiver, .. } = self.tree[root].kind {
            root = receiver;
        }
        if !matches!(self.tree[root].kind, Written::Name(_) | Written::This) {
            self.say(&codes::INVALID_FIELD_ITERATION, range, "a tuple must be in a variable to be mapped");
            return None;
        }
        let target = self.expr(written?, None);
        self.check_assignable(target, true);
        Some(Stmt { kind: StmtKind::Assign { target, value: self.read(held, range) }, range })
    }
}
