//! `receiver.name` and `array[index]`.

use senf_source::{Diagnostic, Name, Range, name, spelling};
use senf_syntax::wurst::ast::{self, Access, ExprKind as Written, Ident};

use super::Checker;
use super::overloads::Arg;
use crate::wurst::body::{BinaryOp, ExprId, ExprKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::lookup::Scopes;
use crate::wurst::program::{ClassId, EnumId, Shape, VariableKind};
use crate::wurst::report::Target;
use crate::wurst::resolve::TypeName;
use crate::wurst::scope::Symbol;
use crate::wurst::ty::Ty;

/// What stands before a dot.
#[derive(Clone, Copy)]
pub(super) enum Receiver {
    /// It may be a whole array.
    Value(ExprId),
    /// With `this`.
    Super(ExprId),
    Type(TypeName),
}

impl Checker<'_> {
    pub(super) fn receiver(&mut self, node: ast::ExprId) -> Receiver {
        let ast::Expr { kind, range } = self.tree[node];
        match kind {
            Written::Name(name) => match self.find_variable(name) {
                Some(value) => Receiver::Value(value),
                None => match self.resolver.find(name, &mut self.report).or_else(|| self.private_type(name)) {
                    Some(ty) => Receiver::Type(ty),
                    None => Receiver::Value(self.unknown_receiver(name)),
                },
            },
            Written::Type(ty) => Receiver::Type(TypeName::Complete(self.resolve(ty))),
            Written::Super => {
                let this = self.this(range);
                if self.ty(this) == Ty::Error { Receiver::Value(this) } else { Receiver::Super(this) }
            }
            Written::Member { receiver, access, name } => self.member(node, receiver, access, name),
            _ => Receiver::Value(self.expr(node, None)),
        }
    }

    /// An imported package's private type cannot be written as a type, but its static members can be reached.
    fn private_type(&mut self, name: Ident) -> Option<TypeName> {
        let (program, user) = (self.program, self.home.package);
        let mut imported = program.packages.keys().filter(|&package| program.packages[user].sees.contains(package));
        let (package, symbol) = imported
            .find_map(|package| Some((package, program.declared_in(package, name.name).find_map(Symbol::ty)?)))?;
        self.report.note_use(user, package);
        self.refer(name.range, Target::Symbol(Symbol::Type(symbol)));
        Some(symbol.into())
    }

    fn unknown_receiver(&mut self, name: Ident) -> ExprId {
        let is_wanted = |symbol: Symbol| symbol.function().is_none();
        self.unknown_in_scope(name, "variable or type", is_wanted, self.locals.names().collect());
        self.broken(name.range)
    }

    fn member(&mut self, node: ast::ExprId, receiver: ast::ExprId, access: Access, name: Ident) -> Receiver {
        let range = self.tree[node].range;
        let receiver = self.receiver(receiver);
        Receiver::Value(match (receiver, access) {
            _ if name.is_missing() => self.broken(range),
            (Receiver::Type(ty), Access::Plain) => return self.static_member(ty, name, range),
            (Receiver::Value(value), Access::Plain) => self.member_of_value(value, name, range),
            (Receiver::Super(this), Access::Plain) => self.field_among(&self.inherited_scopes(), this, name, range),
            (_, Access::NullSafe) => self.null_safe(node, receiver, |checker, value| {
                let member = checker.member_of_value(value, name, range);
                checker.refuse_array(member)
            }),
            (_, Access::Cascade) => self.fail(&codes::INVALID_STATEMENT, range, "`..` must be followed by a call"),
        })
    }

    /// The scopes that `super` reaches.
    pub(super) fn inherited_scopes(&self) -> Scopes {
        let Some(class) = self.own_class() else { return Scopes::new() };
        let mut scopes = self.program.member_scopes(class);
        scopes.retain(|scope| self.program.scopes[*scope].class != class);
        scopes
    }

    fn member_of_value(&mut self, value: ExprId, name: Ident, range: Range) -> ExprId {
        if name.name == name!("length")
            && let Shape::Array(size) = self.shape(value)
        {
            return match size {
                Some(size) => self.add(ExprKind::Int(size as i32), Ty::Int, range),
                None => self.fail(
                    &codes::INVALID_ARRAY,
                    name.range,
                    "only an array with a size or initial values has a length",
                ),
            };
        }
        let value = self.refuse_array(value);
        match self.ty(value) {
            Ty::Class(..) if name.name == name!("typeId") => self.add(ExprKind::TypeIdOfObject(value), Ty::Int, range),
            Ty::Class(class, _) => self.field_among(&self.program.outer_view(self.home, class), value, name, range),
            Ty::Tuple(tuple) => {
                let fields = &self.program.tuples[tuple].fields;
                let Some(index) = fields.iter().position(|field| field.name == name.name) else {
                    return self.no_member(Ty::Tuple(tuple), name, fields.iter().map(|field| field.name).collect());
                };
                self.refer(name.range, Target::TupleField(tuple, index as u32));
                self.add(ExprKind::TupleField { tuple: value, index: index as u32 }, fields[index].ty, range)
            }
            Ty::Enum(id) => {
                let member = self.member_of_enum(id, name, range);
                if matches!(self.body.exprs[value].kind, ExprKind::Local(_) | ExprKind::Global(..)) {
                    return member;
                }
                let statements = Box::new([Stmt { kind: StmtKind::Expr(value), range }]);
                self.add(ExprKind::Block { statements, value: Some(member) }, self.ty(member), range)
            }
            other => self.no_member(other, name, Vec::new()),
        }
    }

    fn member_of_enum(&mut self, id: EnumId, name: Ident, range: Range) -> ExprId {
        self.enum_member(id, name, range)
            .unwrap_or_else(|| self.no_member(Ty::Enum(id), name, self.program.enums[id].members.clone()))
    }

    fn field_among(&mut self, scopes: &Scopes, object: ExprId, name: Ident, range: Range) -> ExprId {
        match self.member_variable(scopes, name) {
            Some(id) if self.program.variables[id].kind == VariableKind::Field => self.field(object, id, name, range),
            Some(_) => {
                let message = format!("`{}` is static, so it is reached through its class", name.name);
                self.fail(&codes::STATIC_MISMATCH, name.range, message)
            }
            None => self.no_member(
                self.ty(object),
                name,
                self.program.member_names(scopes, |symbol| symbol.variable().is_some()),
            ),
        }
    }

    fn static_member(&mut self, owner: TypeName, name: Ident, range: Range) -> Receiver {
        let Some((scopes, class, args)) = self.resolver.static_view(owner) else {
            return Receiver::Value(match owner {
                TypeName::Complete(Ty::Enum(id)) => self.member_of_enum(id, name, range),
                TypeName::Complete(ty) => self.no_member(ty, name, Vec::new()),
                _ => self.foreign_module(range),
            });
        };
        let args = args.unwrap_or_else(|| self.resolver.shared_args(class));
        let ty = Ty::Class(class, args);
        if name.name == name!("typeId") {
            return Receiver::Value(self.add(ExprKind::TypeIdOfClass(class, args), Ty::Int, range));
        }
        Receiver::Value(match self.member_variable(&scopes, name) {
            Some(id) if self.program.variables[id].kind != VariableKind::Field => {
                self.global(id, self.args_for_owner(id, ty), name, range)
            }
            Some(id) if self.this_is_a(class) => {
                let this = self.this(range);
                self.field(this, id, name, range)
            }
            Some(_) => {
                let message = format!("`{}` belongs to an object, so it is not reached through its class", name.name);
                self.fail(&codes::STATIC_MISMATCH, name.range, message)
            }
            None => match self.resolver.find_inside(owner, name, &mut self.report) {
                Some(inner) => return Receiver::Type(inner),
                None => {
                    self.no_member(ty, name, self.program.member_names(&scopes, |symbol| symbol.function().is_none()))
                }
            },
        })
    }

    pub(super) fn this_is_a(&self, class: ClassId) -> bool {
        self.body.this.is_some() && self.own_class().is_some_and(|own| self.program.is_subclass(own, class))
    }

    pub(super) fn foreign_module(&mut self, range: Range) -> ExprId {
        self.fail(&codes::STATIC_MISMATCH, range, "the members of a module are reached through a class that uses it")
    }

    fn no_member(&mut self, ty: Ty, name: Ident, known: Vec<Name>) -> ExprId {
        self.no_such(ty, "member", name, known);
        self.broken(name.range)
    }

    pub(super) fn no_such(&mut self, ty: Ty, what: &str, name: Ident, known: Vec<Name>) {
        if !self.is_incomplete(ty) {
            let message = format!("`{}` has no {what} `{}`", self.show(ty), name.name);
            let likely = spelling::closest(name.name.as_str(), known.into_iter().map(Name::as_str));
            self.report
                .add(Diagnostic::new(&codes::UNKNOWN_NAME, self.span(name.range), message).with_spelling(likely));
        }
    }

    /// Whether a reported fault may have cost the type its members.
    pub(super) fn is_incomplete(&self, ty: Ty) -> bool {
        match ty {
            Ty::Class(class, _) => self.program.classes[class].lacks_supertype,
            _ => ty == Ty::Error,
        }
    }

    /// `receiver?.…`, where `access` makes the member or call on a receiver that is not null.
    pub(super) fn null_safe(
        &mut self,
        node: ast::ExprId,
        receiver: Receiver,
        access: impl FnOnce(&mut Self, ExprId) -> ExprId,
    ) -> ExprId {
        let range = self.tree[node].range;
        let Receiver::Value(value) = receiver else {
            return self.fail(&codes::INVALID_NULL_SAFE, range, "`?.` needs a value before it");
        };
        let value = self.refuse_array(value);
        let own = self.ty(value);
        if !self.program.is_nullable(own) || matches!(own, Ty::Param(_)) && !self.program.is_erased(own) {
            self.say(&codes::INVALID_NULL_SAFE, range, format!("`{}` is never null, so use `.`", self.show(own)));
        }
        let is_discarded = self.discarded == Some(node);
        let mut statements = Vec::new();
        let held = self.hold(name!("receiver"), value, &mut statements);
        let [left, target] = [(); 2].map(|()| self.read(held, self.range(value)));
        let right = self.add(ExprKind::Null, own, range);
        let condition = self.add(ExprKind::Binary { op: BinaryOp::NotEqual, left, right }, Ty::Bool, range);
        let then = access(self, target);
        let ty = self.ty(then);
        if is_discarded || ty == Ty::Nothing {
            let then = vec![Stmt { kind: StmtKind::Expr(then), range }];
            statements.push(Stmt { kind: StmtKind::If { condition, then, otherwise: Vec::new() }, range });
            return self.add(ExprKind::Block { statements: statements.into(), value: None }, Ty::Nothing, range);
        }
        if !self.program.is_nullable(ty) {
            let message =
                format!("`{}` cannot be null, so `?.` has no value to give for a null receiver", self.show(ty));
            self.say_with_hint(&codes::INVALID_NULL_SAFE, range, message, "test the receiver with `!= null` instead");
        }
        let otherwise = self.add(ExprKind::Null, ty, range);
        let value = Some(self.add(ExprKind::Conditional { condition, then, otherwise }, ty, range));
        self.add(ExprKind::Block { statements: statements.into(), value }, ty, range)
    }

    pub(super) fn index(&mut self, array: ast::ExprId, index: ast::ExprId, range: Range) -> ExprId {
        let array = self.variable_or_value(array, None);
        if self.shape(array) != Shape::Scalar {
            return self.element(array, index, range);
        }
        let index = self.argument(index, None);
        self.operator_call(array, name!("op_index"), &[index], range)
    }

    pub(super) fn element(&mut self, array: ExprId, index: ast::ExprId, range: Range) -> ExprId {
        let index = self.expect(index, Ty::Int);
        self.add(ExprKind::Element { array, index }, self.ty(array), range)
    }

    /// Calls the method that `[]` stands for.
    pub(super) fn operator_call(&mut self, receiver: ExprId, name: Name, args: &[Arg], range: Range) -> ExprId {
        let receiver = self.refuse_array(receiver);
        if self.methods(receiver, name.into()).is_empty() && !self.is_incomplete(self.ty(receiver)) {
            let message = format!("`{}` is no array and has no `{name}`", self.show(self.ty(receiver)));
            return self.fail(&codes::INVALID_OPERANDS, range, message);
        }
        self.call_implicitly(receiver, name, args, range)
    }
}
