//! Calls: without a receiver, on a value, through `super` and through a type.

use senf_source::{Name, Range, name};
use senf_syntax::wurst::ast::{self, Access, ExprKind as Written, Ident};
use smallvec::SmallVec;

use super::Checker;
use super::candidates::{Candidate, Candidates};
use super::members::Receiver;
use super::overloads::{Arg, Call, Resolved};
use crate::wurst::body::{Dispatch, ExprId, ExprKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::lookup::Distance;
use crate::wurst::program::{FunctionId, FunctionKind, TypeParamId};
use crate::wurst::resolve::TypeName;
use crate::wurst::scope::{Symbol, TypeSymbol};
use crate::wurst::ty::{Ty, TyArgs};

type ArgNodes = ast::List<ast::ExprId>;

impl Checker<'_> {
    pub(super) fn call(&mut self, node: ast::ExprId, expected: Option<Ty>) -> ExprId {
        let ast::Expr { kind, range } = self.tree[node];
        let (Written::Call { name, type_args, args } | Written::MethodCall { name, type_args, args, .. }) = kind else {
            return self.broken(range);
        };
        let type_args: SmallVec<[Ty; 2]> = self.tree[type_args].iter().map(|&arg| self.resolve(arg)).collect();
        let call = Call { type_args: &type_args, expected, ..Call::plain(name, range) };
        let Written::MethodCall { receiver: written, access, .. } = kind else { return self.free_call(call, args) };
        if let Some((param, ty)) = self.module_parameter(written).filter(|_| access == Access::Plain) {
            return self.bound_call(param, ty, call, args);
        }
        let is_discarded = self.discarded == Some(node);
        let receiver = self.receiver(written);
        self.discarded = is_discarded.then_some(node);
        match (access, receiver) {
            (Access::Plain, _) => self.call_on(receiver, call, args),
            (Access::NullSafe, _) => {
                self.null_safe(node, receiver, |checker, value| checker.method_call(value, call, args))
            }
            (Access::Cascade, Receiver::Value(value)) => self.cascade(written, value, call, args),
            (Access::Cascade, _) => {
                self.say(&codes::STATIC_MISMATCH, range, "`..` needs a value before it");
                self.failed_call(call, args)
            }
        }
    }

    pub(super) fn call_on(&mut self, receiver: Receiver, call: Call, args: ArgNodes) -> ExprId {
        match receiver {
            _ if call.name.is_missing() => self.failed_call(call, args),
            Receiver::Value(value) => self.method_call(value, call, args),
            Receiver::Super(this) => self.super_call(this, call, args),
            Receiver::Type(TypeName::Complete(Ty::Param(param))) => {
                self.bound_call(param, Ty::Param(param), call, args)
            }
            Receiver::Type(owner) => self.static_call(owner, call, args),
        }
    }

    pub(super) fn failed_call(&mut self, call: Call, args: ArgNodes) -> ExprId {
        let args = self.arguments(args, &[]);
        self.abandoned_call(call, &args)
    }

    fn abandoned_call(&mut self, call: Call, args: &[Arg]) -> ExprId {
        self.abandon(args);
        self.broken(call.range)
    }

    fn free_call(&mut self, call: Call, nodes: ArgNodes) -> ExprId {
        if let Some(expanded) = self.intrinsic(call, nodes) {
            return expanded;
        }
        let (candidates, args) = self.candidates_and_arguments(call.name.name, nodes, Self::functions_in_scope);
        if self.names_tuple(call.name.name)
            && !self.any_fits(call, &candidates, &args)
            && let Some(TypeName::Complete(Ty::Tuple(tuple))) =
                self.resolver.find_in_packages(call.name, &mut self.report)
        {
            return self.new_tuple(tuple, &args, call.range);
        }
        if candidates.is_empty() {
            if !call.name.is_missing() {
                self.unknown_function(call.name);
            }
            return self.abandoned_call(call, &args);
        }
        let Some(mut resolved) = self.resolve_call(call, &candidates, &args) else { return self.broken(call.range) };
        if call.name.name == name!("ExecuteFunc") {
            self.execute_func(&mut resolved);
        }
        if !self.needs_object(resolved.candidate.function) {
            return self.finish_call(resolved, None, Dispatch::Static, call.range);
        }
        if !self.has_object_for(&resolved.candidate) {
            return self.lacks_object(call);
        }
        let this = self.this(call.name.range);
        self.finish_call(resolved, Some(this), Dispatch::VirtualOnThis, call.range)
    }

    fn lacks_object(&mut self, call: Call) -> ExprId {
        let message = format!("`{}` needs an object, and there is none here", call.name.name);
        self.fail(&codes::STATIC_MISMATCH, call.name.range, message)
    }

    pub(super) fn unknown_function(&mut self, name: Ident) {
        if let Some(TypeName::Class(..)) = self.resolver.find(name, &mut Default::default()) {
            let message = format!("`{}` is a class, not a function", name.name);
            return self.say_with_hint(&codes::UNKNOWN_NAME, name.range, message, "put `new` before it");
        }
        let is_wanted = |symbol| matches!(symbol, Symbol::Function(_) | Symbol::Type(TypeSymbol::Tuple(_)));
        self.unknown_in_scope(name, "function", is_wanted, Vec::new());
    }

    /// Builds the call, to whichever function has replaced the resolved one.
    fn finish_call(
        &mut self,
        mut resolved: Resolved,
        receiver: Option<ExprId>,
        dispatch: Dispatch,
        range: Range,
    ) -> ExprId {
        resolved.candidate.function = self.program.final_function(resolved.candidate.function);
        self.exact_call(resolved, receiver, dispatch, range)
    }

    fn exact_call(&mut self, resolved: Resolved, receiver: Option<ExprId>, dispatch: Dispatch, range: Range) -> ExprId {
        let Resolved { candidate: Candidate { function, .. }, type_args, mut args, result } = resolved;
        if let Some(receiver) = receiver {
            args.insert(0, receiver);
        }
        let args = self.list(&args);
        self.add(ExprKind::Call { function, type_args, args, dispatch }, result, range)
    }

    fn method_call(&mut self, receiver: ExprId, call: Call, nodes: ArgNodes) -> ExprId {
        let receiver = self.refuse_array(receiver);
        let (candidates, args) =
            self.candidates_and_arguments(call.name.name, nodes, |checker, sought| checker.methods(receiver, sought));
        if candidates.is_empty() {
            if !call.name.is_missing() {
                self.unknown_method(self.ty(receiver), call.name);
            }
            return self.abandoned_call(call, &args);
        }
        self.call_method(receiver, call, &candidates, &args)
    }

    pub(super) fn call_method(
        &mut self,
        receiver: ExprId,
        call: Call,
        candidates: &[Candidate],
        args: &[Arg],
    ) -> ExprId {
        let call = Call { receiver: Some(receiver), ..call };
        let Some(resolved) = self.resolve_call(call, candidates, args) else { return self.broken(call.range) };
        let function = &self.program.functions[resolved.candidate.function];
        let dispatch = match self.body.exprs[receiver].kind {
            _ if function.kind == FunctionKind::Extension => Dispatch::Static,
            ExprKind::Local(local) if self.body.this == Some(local) && self.home.scope.is_some() => {
                Dispatch::VirtualOnThis
            }
            _ => Dispatch::Virtual,
        };
        let wanted = function.receiver.unwrap_or(Ty::Error).substitute(&function.type_params, &resolved.type_args);
        let receiver = self.converted(receiver, wanted);
        self.finish_call(resolved, Some(receiver), dispatch, call.range)
    }

    /// A call that an operator or a loop stands for.
    pub(super) fn call_implicitly(&mut self, receiver: ExprId, name: Name, args: &[Arg], range: Range) -> ExprId {
        let candidates = self.methods(receiver, name.into());
        if candidates.is_empty() {
            self.abandon(args);
            return self.broken(range);
        }
        self.call_method(receiver, Call::implied(name, range), &candidates, args)
    }

    /// Whether the value has a method or extension function of this name that takes these arguments.
    pub(super) fn has_method(&mut self, receiver: ExprId, name: Name, args: &[Arg]) -> bool {
        let call = Call { receiver: Some(receiver), ..Call::implied(name, self.range(receiver)) };
        self.any_fits(call, &self.methods(receiver, name.into()), args)
    }

    fn unknown_method(&mut self, ty: Ty, name: Ident) {
        let program = self.program;
        if self.is_incomplete(ty) {
            return;
        }
        let scopes =
            if let Ty::Class(class, _) = ty { program.outer_view(self.home, class) } else { Default::default() };
        if program.members(&scopes, name.name).any(|symbol| symbol.function().is_some()) {
            let message = format!("`{}` is static, so it is called through its class", name.name);
            return self.say(&codes::STATIC_MISMATCH, name.range, message);
        }
        let mut keys = program.extension_keys(ty);
        keys.retain(|key| *key != Ty::Real || ty == Ty::Real);
        self.report.diagnostics.extend(program.unknown_name(
            self.home.package,
            (name.name, self.span(name.range)),
            format!("`{}` has no function `{}`", self.show(ty), name.name),
            |key, _| key.extends.is_some_and(|key| keys.contains(&key)),
            program.member_names(&scopes, |symbol| symbol.function().is_some()).into_iter(),
        ));
    }

    /// `receiver..name(args)`. A whole chain shares one temporary.
    fn cascade(&mut self, written: ast::ExprId, receiver: ExprId, call: Call, nodes: ArgNodes) -> ExprId {
        let receiver = self.refuse_array(receiver);
        let continues = matches!(self.tree[written].kind, Written::MethodCall { access: Access::Cascade, .. });
        let (mut statements, mut held) = (Vec::new(), None);
        if let ExprKind::Block { statements: earlier, .. } = &mut self.body.exprs[receiver].kind
            && let (true, Some(&Stmt { kind: StmtKind::Let { local, .. }, .. })) = (continues, earlier.first())
        {
            (statements, held) = (std::mem::take(earlier).into_vec(), Some(local));
        }
        let held = held.unwrap_or_else(|| self.hold(name!("receiver"), receiver, &mut statements));
        let target = self.read(held, self.range(receiver));
        let effect = self.method_call(target, Call { expected: None, ..call }, nodes);
        statements.push(Stmt { kind: StmtKind::Expr(effect), range: call.name.range.to(call.range) });
        let value = Some(self.read(held, call.range));
        self.add(ExprKind::Block { statements: statements.into(), value }, self.ty(receiver), call.range)
    }

    fn super_call(&mut self, this: ExprId, call: Call, nodes: ArgNodes) -> ExprId {
        let Ty::Class(class, args) = self.ty(this) else {
            self.say(&codes::STATIC_MISMATCH, self.range(this), "`super` can be used only in a class");
            return self.failed_call(call, nodes);
        };
        let mut candidates = self.members_named(
            &self.inherited_scopes(),
            (class, Some(args)),
            call.name.name.into(),
            Distance::Class(0),
        );
        candidates.retain(|own| self.needs_object(own.function));
        if candidates.is_empty() {
            if !self.is_incomplete(self.ty(this)) {
                self.say(
                    &codes::UNKNOWN_NAME,
                    call.name.range,
                    format!("no supertype has a method `{}`", call.name.name),
                );
            }
            return self.failed_call(call, nodes);
        }
        let args = self.arguments(nodes, &candidates);
        let Some(resolved) = self.resolve_call(call, &candidates, &args) else { return self.broken(call.range) };
        self.refuse_abstract(resolved.candidate.function, call.name);
        self.exact_call(resolved, Some(this), Dispatch::Static, call.range)
    }

    fn refuse_abstract(&mut self, function: FunctionId, name: Ident) {
        if self.program.functions[function].is_abstract {
            self.say(
                &codes::NOT_IMPLEMENTED,
                name.range,
                format!("`{}` is abstract there, so it cannot be called", name.name),
            );
        }
    }

    pub(super) fn unknown_static(&mut self, owner: TypeName, name: Ident) {
        let (ty, known) = match (self.resolver.static_view(owner), owner) {
            (Some((scopes, class, _)), _) => {
                (self.program.own_type(class), self.program.member_names(&scopes, |symbol| symbol.function().is_some()))
            }
            (None, TypeName::Complete(ty)) => (ty, Vec::new()),
            (None, _) => {
                self.foreign_module(name.range);
                return;
            }
        };
        self.no_such(ty, "static function", name, known);
    }

    fn static_call(&mut self, owner: TypeName, call: Call, nodes: ArgNodes) -> ExprId {
        let (candidates, args) = self.candidates_and_arguments(call.name.name, nodes, |checker, sought| {
            checker.functions_of_type(owner, sought)
        });
        if candidates.is_empty() {
            self.unknown_static(owner, call.name);
            return self.abandoned_call(call, &args);
        }
        let Some(resolved) = self.resolve_call(call, &candidates, &args) else { return self.broken(call.range) };
        let function = resolved.candidate.function;
        let (needs_object, class) = (self.needs_object(function), self.program.functions[function].class);
        // Through the name of a module or a superclass, an override reaches the function that it replaces.
        let is_exact = needs_object || matches!(owner, TypeName::UsedModule(_));
        if needs_object && !class.is_some_and(|class| self.this_is_a(class)) {
            return self.lacks_object(call);
        }
        let this = needs_object.then(|| self.this(call.name.range));
        match is_exact && !self.program.functions[function].is_abstract {
            true => self.exact_call(resolved, this, Dispatch::Static, call.range),
            false => self.finish_call(
                resolved,
                this,
                if needs_object { Dispatch::VirtualOnThis } else { Dispatch::Static },
                call.range,
            ),
        }
    }

    /// The type parameter of a module that `node` names, with the type that this `use` gives it.
    fn module_parameter(&self, node: ast::ExprId) -> Option<(TypeParamId, Ty)> {
        let Written::Name(name) = self.tree[node].kind else { return None };
        let found = self.program.enclosing(self.home).find_map(|scope| {
            let scope = &self.program.scopes[scope];
            let params = &self.program.classes[scope.used_by?.0].type_params;
            params
                .iter()
                .zip(&scope.type_names)
                .find_map(|(&param, &(own, ty))| (own == name.name).then_some((param, ty)))
        });
        found.filter(|_| !self.is_variable_in_sight(name.name))
    }

    /// `K.less(a, b)`: a function of one of the type classes that bound `K`, which stands for `ty`. The earlier bound wins.
    fn bound_call(&mut self, param: TypeParamId, ty: Ty, call: Call, nodes: ArgNodes) -> ExprId {
        let program = self.program;
        let args = Some(TyArgs::new(&[ty]));
        let bounds = program.type_params[param].bounds.iter().enumerate();
        let candidates: Candidates = bounds
            .flat_map(|(index, &bound)| {
                self.members_named(
                    &[program.classes[bound].scope],
                    (bound, args),
                    call.name.name.into(),
                    Distance::Class(index as u16),
                )
            })
            .collect();
        if candidates.is_empty() {
            let message =
                format!("no bound of `{}` has a function `{}`", program.type_params[param].name, call.name.name);
            self.say(&codes::UNKNOWN_NAME, call.name.range, message);
            return self.failed_call(call, nodes);
        }
        let args = self.arguments(nodes, &candidates);
        let Some(resolved) = self.resolve_call(call, &candidates, &args) else { return self.broken(call.range) };
        let Resolved { candidate: Candidate { function, .. }, type_args, args, result } = resolved;
        let args = self.list(&args);
        let kind = match (ty, program.instance_function(function, ty)) {
            (Ty::Param(param), _) => ExprKind::BoundCall { param, function, type_args, args },
            (_, Some(function)) => {
                ExprKind::Call { function, type_args: TyArgs::NONE, args, dispatch: Dispatch::Static }
            }
            // The missing instance is reported at the `use`.
            (_, None) => return self.broken(call.range),
        };
        self.add(kind, result, call.range)
    }
}
