//! Names as values: locals, fields, globals and members of enums.

use senf_source::{Code, Name, Range, name};
use senf_syntax::wurst::ast::{self, ExprKind as Written, Ident};

use super::Checker;
use super::members::Receiver;
use crate::wurst::body::{ExprId, ExprKind, LocalKind};
use crate::wurst::codes;
use crate::wurst::program::{BodyOwner, EnumId, Shape, VariableId, VariableKind};
use crate::wurst::report::Target;
use crate::wurst::scope::{Home, ScopeId, Symbol};
use crate::wurst::ty::{Ty, TyArgs};

impl Checker<'_> {
    /// A name or member that must be a single value.
    pub(super) fn scalar(&mut self, node: ast::ExprId, expected: Option<Ty>) -> ExprId {
        let expr = self.variable_or_value(node, expected);
        self.refuse_array(expr)
    }

    /// As [`Self::expr`], but the result may be a whole array.
    pub(super) fn variable_or_value(&mut self, node: ast::ExprId, expected: Option<Ty>) -> ExprId {
        let range = self.tree[node].range;
        match self.tree[node].kind {
            Written::Name(name) => {
                self.find_value(name, expected).unwrap_or_else(|| self.unknown_variable(name, expected))
            }
            Written::Member { .. } | Written::Type(_) | Written::Super => match self.receiver(node) {
                Receiver::Value(value) => value,
                Receiver::Super(_) => self.fail(&codes::STATIC_MISMATCH, range, "`super` is no value; use `this`"),
                Receiver::Type(_) => self.fail(&codes::UNKNOWN_NAME, range, "this is a type, not a value"),
            },
            _ => self.expr(node, expected),
        }
    }

    pub(super) fn shape(&self, expr: ExprId) -> Shape {
        match self.body.exprs[expr].kind {
            ExprKind::Local(local) => self.body.locals[local].shape,
            ExprKind::Global(variable, _) | ExprKind::Field { field: variable, .. } => {
                self.program.variables[variable].shape
            }
            _ => Shape::Scalar,
        }
    }

    pub(super) fn refuse_array(&mut self, expr: ExprId) -> ExprId {
        let message = match self.body.exprs[expr].kind {
            ExprKind::Local(local) if self.body.locals[local].kind == LocalKind::Vararg => {
                "a `vararg` parameter can only be read by `for … in`"
            }
            _ if self.shape(expr) != Shape::Scalar => "this is an array, so it needs an index",
            _ => return expr,
        };
        self.fail(&codes::INVALID_ARRAY, self.range(expr), message)
    }

    /// Where an enum is expected, its members need no qualifier, and go before any variable.
    pub(super) fn find_value(&mut self, name: Ident, expected: Option<Ty>) -> Option<ExprId> {
        match expected {
            Some(Ty::Enum(id)) => self.enum_member(id, name, name.range).or_else(|| self.find_variable(name)),
            _ => self.find_variable(name),
        }
    }

    pub(super) fn find_variable(&mut self, name: Ident) -> Option<ExprId> {
        let program = self.program;
        if name.is_missing() {
            return Some(self.broken(name.range));
        }
        if let Some(local) = self.locals.get(name.name) {
            return Some(self.named_local(local, name.range));
        }
        if name.name == name!("it")
            && let Some(it) = self.it(name.range)
        {
            return Some(it);
        }
        let mut hidden = None;
        for (depth, scope) in program.enclosing(self.home).enumerate() {
            match self.member_variable(&program.inner_view(scope), name) {
                Some(id) if self.may_use_variable(id) => return Some(self.own_member(id, scope, depth == 0, name)),
                Some(id) => hidden = hidden.or(Some((id, scope, depth == 0))),
                None => {}
            }
        }
        let place = (name.name, self.span(name.range));
        match program.nearest(self.home.package, place, Symbol::variable, &mut self.report) {
            Some(id) => Some(self.global(id, TyArgs::NONE, name, name.range)),
            None => hidden.map(|(id, scope, is_own_class)| self.own_member(id, scope, is_own_class, name)),
        }
    }

    pub(super) fn is_variable_in_sight(&self, name: Name) -> bool {
        let program = self.program;
        let is_member = |scope| program.members(&program.inner_view(scope), name).any(|own| own.variable().is_some());
        self.locals.get(name).is_some()
            || program.enclosing(self.home).any(is_member)
            || program.visible(self.home.package, name, None).any(|entry| entry.symbol.variable().is_some())
    }

    /// The nearest variable of this name in the scopes of a class, preferring one that the code may use.
    pub(super) fn member_variable(&mut self, scopes: &[ScopeId], name: Ident) -> Option<VariableId> {
        let program = self.program;
        let all = || program.members(scopes, name.name).filter_map(Symbol::variable);
        let first = all().next()?;
        let mut usable = all().filter(|&id| self.may_use_variable(id));
        let found = usable.next().unwrap_or(first);
        let (own, scope) = (&program.variables[found], program.variables[found].home.scope?);
        let is_sibling = |other: VariableId| {
            let other = &program.variables[other];
            other.class == own.class
                && other.home.scope.is_some_and(|other| !program.with_modules(scope).contains(&other))
        };
        if usable.next().is_some_and(is_sibling) && scopes.first() != Some(&scope) {
            let message = format!("two modules have a variable `{}`", name.name);
            self.say_with_hint(&codes::AMBIGUOUS, name.range, message, "put the module's name before it");
        }
        Some(found)
    }

    pub(super) fn may_use_variable(&self, id: VariableId) -> bool {
        let variable = &self.program.variables[id];
        self.may_access(variable.home, variable.flags)
    }

    /// An extension function in the package of its class counts as a part of that class.
    pub(super) fn may_access(&self, owner: Home, flags: ast::Flags) -> bool {
        let extends_owner = || {
            let extended = self.own_function().and_then(|function| function.receiver);
            let class = owner.scope.map(|scope| self.program.scopes[scope].class);
            self.home.scope.is_none()
                && self.home.package == owner.package
                && matches!(extended, Some(Ty::Class(extended, _)) if Some(extended) == class)
        };
        self.program.may_access(self.home, owner, flags) || extends_owner()
    }

    /// A member of an enclosing class, named without a receiver.
    fn own_member(&mut self, id: VariableId, scope: ScopeId, is_own_class: bool, name: Ident) -> ExprId {
        let program = self.program;
        if program.variables[id].kind != VariableKind::Field {
            let class = program.scopes[scope].class;
            let args = self.args_for_owner(id, Ty::Class(class, program.own_args(class)));
            return self.global(id, args, name, name.range);
        }
        if self.body.this.is_none() || !is_own_class {
            let message = format!("`{}` belongs to an object, and there is none here", name.name);
            return self.fail(&codes::STATIC_MISMATCH, name.range, message);
        }
        let this = self.this(name.range);
        self.field(this, id, name, name.range)
    }

    /// The type arguments of the class that declares the variable, as `ty` inherits it.
    pub(super) fn args_for_owner(&self, id: VariableId, ty: Ty) -> TyArgs {
        match (ty, self.program.variables[id].class) {
            (Ty::Class(class, args), Some(owner)) => {
                self.program.supertype_args(class, args, owner).unwrap_or_default()
            }
            _ => TyArgs::NONE,
        }
    }

    pub(super) fn global(&mut self, id: VariableId, args: TyArgs, name: Ident, range: Range) -> ExprId {
        self.note_variable(id, name);
        let id = self.program.variables[id].replaced_by.unwrap_or(id);
        self.check_order(id, name);
        self.add(ExprKind::Global(id, args), self.variable_type(id, args), range)
    }

    pub(super) fn field(&mut self, object: ExprId, id: VariableId, name: Ident, range: Range) -> ExprId {
        self.note_variable(id, name);
        let class_args = self.args_for_owner(id, self.ty(object));
        self.add(ExprKind::Field { object, field: id, class_args }, self.variable_type(id, class_args), range)
    }

    pub(super) fn variable_type(&self, id: VariableId, class_args: TyArgs) -> Ty {
        let variable = &self.program.variables[id];
        let ty = self.inference.map_or(variable.ty, |inference| inference.type_of(self.program, id));
        variable.class.map_or(ty, |class| ty.substitute(&self.program.classes[class].type_params, &class_args))
    }

    fn note_variable(&mut self, id: VariableId, name: Ident) {
        let variable = &self.program.variables[id];
        self.refer(name.range, Target::Symbol(Symbol::Variable(id)));
        if !self.may_use_variable(id) {
            // Existing projects, the standard library among them, reach into protected fields.
            let code =
                if variable.flags.has(ast::Flags::PRIVATE) { &codes::NOT_VISIBLE } else { &codes::PROTECTED_FIELD };
            self.not_visible(code, name, variable.home, variable.flags);
        }
        if let Some(node) = variable.node.filter(|_| !variable.annotations.is_empty()) {
            let tree = self.program.tree(variable.home.file);
            self.warn_if_deprecated(name, tree, &tree[node].modifiers);
        }
    }

    pub(super) fn not_visible(&mut self, code: &'static Code, name: Ident, owner: Home, flags: ast::Flags) {
        let program = self.program;
        let class = owner.scope.map(|scope| program.module_of(scope).unwrap_or(program.scopes[scope].class));
        let class = class.map_or("", |class| program.classes[class].name.as_str());
        let visibility = if flags.has(ast::Flags::PRIVATE) { "private" } else { "protected" };
        self.say(code, name.range, format!("`{}` is {visibility} in `{class}`", name.name));
    }

    pub(super) fn warn_if_deprecated(&mut self, name: Ident, tree: &ast::File, modifiers: &ast::Modifiers) {
        let Some(annotation) = tree.annotation(modifiers, name!("deprecated")) else { return };
        let message = format!("`{}` is deprecated", name.name);
        match tree[annotation.args].first().map(|&arg| tree[arg].kind) {
            Some(Written::String(advice)) => {
                self.say_with_hint(&codes::DEPRECATED, name.range, message, String::from_utf8_lossy(&tree[advice]));
            }
            _ => self.say(&codes::DEPRECATED, name.range, message),
        }
    }

    /// The initialiser of a global sees only the globals above it.
    fn check_order(&mut self, id: VariableId, name: Ident) {
        let BodyOwner::Variable(own) = self.owner else { return };
        let [own, used] = [own, id].map(|id| &self.program.variables[id]);
        let is_later = used.span.file == self.home.file && used.span.range.start > name.range.start;
        if is_later && self.frames.len() == 1 && used.package == own.package && own.class.or(used.class).is_none() {
            let code = if self.is_jass { &codes::UNASSIGNED_IN_JASS } else { &codes::USED_BEFORE_DECLARATION };
            self.say(code, name.range, format!("`{}` is used before its declaration", name.name));
        }
    }

    pub(super) fn enum_member(&mut self, id: EnumId, name: Ident, range: Range) -> Option<ExprId> {
        let index = self.program.enums[id].members.iter().position(|&member| member == name.name)?;
        self.refer(name.range, Target::EnumMember(id, index as u32));
        Some(self.add(ExprKind::Int(index as i32), Ty::Enum(id), range))
    }

    fn unknown_variable(&mut self, name: Ident, expected: Option<Ty>) -> ExprId {
        let program = self.program;
        let mut nearby: Vec<Name> = Vec::new();
        match expected {
            Some(Ty::Enum(id)) => nearby.extend(&program.enums[id].members),
            // It may be a member of the enum that was meant.
            Some(Ty::Error) => return self.broken(name.range),
            _ => {}
        }
        if self.resolver.find(name, &mut Default::default()).is_some() {
            return self.fail(&codes::UNKNOWN_NAME, name.range, format!("`{}` is a type, not a variable", name.name));
        }
        nearby.extend(self.locals.names());
        self.unknown_in_scope(name, "variable", |symbol| symbol.variable().is_some(), nearby);
        self.broken(name.range)
    }

    pub(super) fn unknown_in_scope(
        &mut self,
        name: Ident,
        what: &str,
        is_wanted: fn(Symbol) -> bool,
        mut nearby: Vec<Name>,
    ) {
        let program = self.program;
        for scope in program.enclosing(self.home) {
            if program.classes[program.scopes[scope].class].lacks_supertype {
                return;
            }
            nearby.extend(program.member_names(&program.inner_view(scope), is_wanted));
        }
        self.report.diagnostics.extend(program.unknown_name(
            self.home.package,
            (name.name, self.span(name.range)),
            format!("there is no {what} `{}`", name.name),
            |key, symbol| key.extends.is_none() && is_wanted(symbol),
            nearby.into_iter(),
        ));
    }

    pub(super) fn cannot_infer(&mut self, name: Ident) {
        if !name.is_missing() {
            let message = format!("the type of `{}` cannot be inferred; write it out", name.name);
            self.say(&codes::CANNOT_INFER, name.range, message);
        }
    }
}
