//! Making things: objects, tuples and references to functions.

use senf_source::{Name, Range, name};
use senf_syntax::wurst::ast::{self, ExprKind as Written, Ident, TypeKind};
use smallvec::SmallVec;

use super::Checker;
use super::candidates::{Candidate, Candidates};
use super::overloads::{Arg, Call, Resolved};
use crate::wurst::body::{ExprId, ExprKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::display::count;
use crate::wurst::lookup::Distance;
use crate::wurst::program::{ClassId, ClassKind, FunctionId, FunctionKind, TupleId};
use crate::wurst::resolve::TypeName;
use crate::wurst::ty::{Ty, TyArgs};

impl Checker<'_> {
    pub(super) fn new_object(
        &mut self,
        class: ast::TypeId,
        args: ast::List<ast::ExprId>,
        expected: Option<Ty>,
        range: Range,
    ) -> ExprId {
        let ast::Type { kind, range: type_range } = self.tree[class];
        let (name, written_args) = match kind {
            TypeKind::Named { name, args, .. } => (name, args),
            _ => (Ident { name: name!("thistype"), range: type_range }, ast::List::EMPTY),
        };
        let call = Call { expected, ..Call::plain(name, range) };
        let Some(found) = self.resolver.type_name(class, &mut self.report) else { return self.failed_call(call, args) };
        let written: SmallVec<[Ty; 4]> = self.tree[written_args].iter().map(|&arg| self.resolve(arg)).collect();
        let (class, class_args) = match found {
            TypeName::Class(class, outer)
                if outer.len() + written.len() < self.program.classes[class].type_params.len() =>
            {
                (class, outer.iter().chain(&written).copied().collect())
            }
            _ => match self.resolver.apply(found, &written, type_range, &mut self.report) {
                Ty::Class(class, args) => (class, args),
                Ty::Error => return self.failed_call(call, args),
                other => {
                    self.say(
                        &codes::INVALID_CONSTRUCTION,
                        type_range,
                        format!("`{}` is not a class", self.show(other)),
                    );
                    return self.failed_call(call, args);
                }
            },
        };
        let ty = Ty::Class(class, class_args);
        // A module on its own has no constructors: `new thistype` is checked in the classes that use it.
        let is_placeholder = self.program.is_module(class) && !matches!(found, TypeName::Class(..));
        if is_placeholder || !self.may_construct(class, type_range) {
            self.failed_call(call, args);
            return self.add(ExprKind::Error, ty, range);
        }
        let Some(Resolved { candidate, args, result, .. }) = self.constructor(class, class_args, call, args) else {
            return self.broken(range);
        };
        let args = self.list(&args);
        self.add(ExprKind::New { constructor: candidate.function, args }, result, range)
    }

    pub(super) fn may_construct(&mut self, class: ClassId, range: Range) -> bool {
        let class = &self.program.classes[class];
        let kind = match class.kind {
            ClassKind::Concrete => return true,
            ClassKind::Abstract => "an abstract class",
            ClassKind::Interface => "an interface",
            ClassKind::Module => "a module",
        };
        self.say(
            &codes::INVALID_CONSTRUCTION,
            range,
            format!("`{}` is {kind}, so it has no objects of its own", class.name),
        );
        false
    }

    /// `class_args` may stop short; the rest is inferred.
    fn constructor(
        &mut self,
        class: ClassId,
        class_args: TyArgs,
        call: Call,
        nodes: ast::List<ast::ExprId>,
    ) -> Option<Resolved> {
        let candidate = |&function| Candidate { function, class_args: Some(class_args), distance: Distance::Class(0) };
        let candidates: Candidates = self.program.classes[class].constructors.iter().map(candidate).collect();
        let args = self.arguments(nodes, &candidates);
        self.resolve_call(call, &candidates, &args)
    }

    /// The call of another constructor, which is taken from the front of `statements` or implied.
    pub(super) fn constructor_start(&mut self, id: FunctionId, statements: &mut &[ast::StmtId]) -> Option<Stmt> {
        let program = self.program;
        let class = program.functions[id].class?;
        let superclass = program.classes[class].superclass;
        let (target, nodes, range) = match self.leading_expr(statements) {
            Some(ast::Expr { kind: Written::ThisCall(nodes), range }) => {
                (Some((class, program.own_args(class))), nodes, range)
            }
            Some(ast::Expr { kind: Written::SuperCall(nodes), range }) => (superclass, nodes, range),
            _ => {
                let range = program.functions[id].span.range;
                let constructor =
                    self.default_constructor(superclass?.0, range, "call `super(…)` first in a constructor")?;
                return Some(Stmt {
                    kind: StmtKind::SuperConstructor { constructor, args: Default::default() },
                    range,
                });
            }
        };
        *statements = &statements[1..];
        if let Some(ast::Expr { kind: Written::ThisCall(_) | Written::SuperCall(_), .. }) =
            self.leading_expr(statements)
        {
            *statements = &statements[1..];
            self.say(&codes::INVALID_CONSTRUCTION, range, "a constructor calls either `super(…)` or `this(…)`, once");
        }
        let Some((target, args)) = target else {
            if !program.classes[class].lacks_supertype {
                self.say(
                    &codes::INVALID_CONSTRUCTION,
                    range,
                    format!("`{}` has no superclass", program.classes[class].name),
                );
            }
            self.is_broken = true;
            return None;
        };
        let resolved = self.constructor(target, args, Call::implied(program.classes[target].name, range), nodes);
        self.is_broken |= resolved.is_none();
        let Resolved { candidate: Candidate { function: constructor, .. }, args, .. } = resolved?;
        if constructor == id {
            self.say(&codes::INVALID_CONSTRUCTION, range, "a constructor cannot call itself");
        }
        let args = self.list(&args);
        let kind = match target == class {
            true => StmtKind::OtherConstructor { constructor, args },
            false => StmtKind::SuperConstructor { constructor, args },
        };
        Some(Stmt { kind, range })
    }

    fn leading_expr(&self, statements: &[ast::StmtId]) -> Option<ast::Expr> {
        let ast::StmtKind::Expr(expr) = self.tree[*statements.first()?].kind else { return None };
        Some(self.tree[expr])
    }

    /// The constructor without arguments; that there is none to use is reported.
    pub(super) fn default_constructor(&mut self, class: ClassId, range: Range, hint: &str) -> Option<FunctionId> {
        let program = self.program;
        let found = program.default_constructor(class);
        let fault = match found.map(|id| &program.functions[id]) {
            Some(constructor) if self.may_access(constructor.home, constructor.flags) => return found,
            Some(_) => "hides its",
            None => "has no",
        };
        let message = format!("`{}` {fault} constructor without parameters", program.classes[class].name);
        self.say_with_hint(&codes::INVALID_CONSTRUCTION, range, message, hint);
        None
    }

    pub(super) fn new_tuple(&mut self, id: TupleId, args: &[Arg], range: Range) -> ExprId {
        let tuple = &self.program.tuples[id];
        if tuple.fields.len() != args.len() {
            let message = format!("`{}` has {}, not {}", tuple.name, count(tuple.fields.len(), "field"), args.len());
            self.say(&codes::NO_MATCHING_CALL, range, message);
            self.abandon(args);
            return self.add(ExprKind::Error, Ty::Tuple(id), range);
        }
        let values = args.iter().zip(&tuple.fields).map(|(&arg, field)| match arg {
            Arg::Checked(value) => self.convert(value, field.ty),
            Arg::Waiting(node) => self.expect(node, field.ty),
        });
        let values: SmallVec<[_; 4]> = values.collect();
        let values = self.list(&values);
        self.add(ExprKind::Tuple(values), Ty::Tuple(id), range)
    }

    pub(super) fn function_reference(&mut self, scope: Option<Ident>, name: Ident, range: Range) -> ExprId {
        let owner = scope.map(|scope| {
            self.resolver.find(scope, &mut self.report).or_else(|| self.resolver.unknown(scope, &mut self.report))
        });
        let candidates = match owner {
            None => self.functions_in_scope(name.name.into()),
            Some(Some(owner)) => self.functions_of_type(owner, name.name.into()),
            Some(None) => return self.broken(range),
        };
        match owner.flatten() {
            _ if name.is_missing() => {}
            _ if !candidates.is_empty() => return self.code_of(&candidates, name, Ty::Code, range),
            Some(owner) => self.unknown_static(owner, name),
            None => self.unknown_function(name),
        }
        self.broken(range)
    }

    fn code_of(&mut self, candidates: &[Candidate], name: Ident, ty: Ty, range: Range) -> ExprId {
        let program = self.program;
        let is_plain = |own: &&Candidate| {
            let function = &program.functions[own.function];
            function.params.is_empty() && function.receiver.is_none() && function.kind != FunctionKind::Native
        };
        let plain: Candidates = candidates.iter().filter(is_plain).copied().collect();
        if plain.is_empty() {
            let message =
                format!("the game calls `{}` without arguments or an object, so it must need neither", name.name);
            return self.fail(&codes::NO_MATCHING_CALL, name.range, message);
        }
        match self.resolve_call(Call::plain(name, range), &plain, &[]) {
            Some(Resolved { candidate, type_args, .. }) => {
                self.add(ExprKind::Code(program.final_function(candidate.function), type_args), ty, range)
            }
            None => self.broken(range),
        }
    }

    /// Functions get other names in the script, so the name that `ExecuteFunc` is given must be known here.
    pub(super) fn execute_func(&mut self, call: &mut Resolved) {
        let function = &self.program.functions[call.candidate.function];
        let [arg] = &mut call.args[..] else { return };
        if !matches!(function.kind, FunctionKind::Native | FunctionKind::Jass(_)) || self.ty(*arg) != Ty::String {
            return;
        }
        let range = self.range(*arg);
        let ExprKind::String(text) = self.body.exprs[*arg].kind else {
            if !self.is_jass {
                self.say(&codes::NO_MATCHING_CALL, range, "`ExecuteFunc` needs a string literal that names a function");
            }
            return;
        };
        let name =
            Ident { name: Name::from_bytes(self.body.string(text)), range: Range::new(range.start + 1, range.end - 1) };
        match self.functions_in_scope(name.name.into()) {
            none if none.is_empty() => self.unknown_function(name),
            candidates => *arg = self.code_of(&candidates, name, Ty::String, range),
        }
    }
}
