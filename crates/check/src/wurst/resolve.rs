//! From types as they are written to [`Ty`].

use senf_source::{Diagnostic, Name, Range, Span};
use senf_syntax::wurst::ast::{self, Ident, TypeKind};
use smallvec::SmallVec;

use super::display::count;
use super::program::{ClassId, TypeParamId};
use super::report::{Report, Target};
use super::scope::{Home, ScopeId, Symbol, TypeSymbol};
use super::ty::{Ty, TyArgs};
use super::{Program, codes};

/// The surroundings of a written type.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub program: &'a Program,
    pub tree: &'a ast::File,
    pub home: Home,
    /// Those of the function.
    pub type_params: &'a [TypeParamId],
    /// In a static member, which all uses of an erased class share.
    pub is_static: bool,
}

/// What a name in the place of a type stands for, before any type arguments are applied.
#[derive(Clone, Copy, Debug)]
pub enum TypeName {
    Complete(Ty),
    /// With the arguments of its outer classes.
    Class(ClassId, TyArgs),
    /// A module as the class around the code uses it.
    UsedModule(ScopeId),
}

impl From<TypeSymbol> for TypeName {
    fn from(symbol: TypeSymbol) -> Self {
        match symbol {
            TypeSymbol::Class(class) => Self::Class(class, TyArgs::NONE),
            TypeSymbol::Tuple(tuple) => Self::Complete(Ty::Tuple(tuple)),
            TypeSymbol::Enum(id) => Self::Complete(Ty::Enum(id)),
            TypeSymbol::Handle(handle) => Self::Complete(Ty::Handle(handle)),
        }
    }
}

pub fn primitive(name: Name) -> Option<Ty> {
    Some(match name.as_str() {
        "int" | "integer" => Ty::Int,
        "real" => Ty::Real,
        "bool" | "boolean" => Ty::Bool,
        "string" => Ty::String,
        "code" => Ty::Code,
        "handle" => Ty::Handle(Program::HANDLE),
        _ => return None,
    })
}

impl<'a> Resolver<'a> {
    pub fn new(program: &'a Program, home: Home) -> Self {
        Self { program, tree: program.tree(home.file), home, type_params: &[], is_static: false }
    }

    fn span(&self, range: Range) -> Span {
        range.in_file(self.home.file)
    }

    /// The type of a value.
    pub fn ty(&self, node: ast::TypeId, report: &mut Report) -> Ty {
        let ty = self.ty_or_module(node, report);
        match ty {
            Ty::Class(class, _) if self.program.is_module(class) && !self.names_this_type(node) => {
                let message = format!("the module `{}` is not a type", self.program.classes[class].name);
                let diagnostic = Diagnostic::new(&codes::INVALID_TYPE, self.span(self.tree[node].range), message);
                report.add(diagnostic.with_hint("inside a module, `thistype` is the class that uses it"));
                Ty::Error
            }
            _ => ty,
        }
    }

    fn names_this_type(&self, node: ast::TypeId) -> bool {
        match self.tree[node].kind {
            TypeKind::ThisType | TypeKind::ThisTypeOf(_) => true,
            TypeKind::Named { name, .. } => self.program.used_module(self.home, name.name).is_some(),
            TypeKind::Missing | TypeKind::Array { .. } => false,
        }
    }

    /// The type of a variable's values, and its size if it is an array.
    pub fn element_type(&self, node: ast::TypeId, report: &mut Report) -> (Ty, Option<Option<ast::ExprId>>) {
        let TypeKind::Array { element, size } = self.tree[node].kind else { return (self.ty(node, report), None) };
        let ty = self.ty(element, report);
        if ty == Ty::Code {
            report.say(&codes::INVALID_TYPE, self.span(self.tree[node].range), "the game has no arrays of `code`");
        }
        (ty, Some(size))
    }

    pub fn ty_or_module(&self, node: ast::TypeId, report: &mut Report) -> Ty {
        let args = match self.tree[node].kind {
            TypeKind::Named { args, .. } => args,
            _ => ast::List::EMPTY,
        };
        let Some(name) = self.type_name(node, report) else { return Ty::Error };
        let args: SmallVec<[Ty; 4]> = self.tree[args].iter().map(|&arg| self.ty(arg, report)).collect();
        self.apply(name, &args, self.tree[node].range, report)
    }

    /// Resolves all of a written type but its last type arguments.
    pub fn type_name(&self, node: ast::TypeId, report: &mut Report) -> Option<TypeName> {
        let ast::Type { kind, range } = self.tree[node];
        match kind {
            TypeKind::Missing => None,
            TypeKind::ThisType => self.this_type(range, report),
            TypeKind::ThisTypeOf(module) => match self.type_name(module, report)? {
                TypeName::UsedModule(scope) => {
                    Some(TypeName::Complete(self.program.own_type(self.program.scopes[scope].class)))
                }
                _ => {
                    report.say(&codes::INVALID_TYPE, self.span(range), "only a module in use here has a `thistype`");
                    None
                }
            },
            TypeKind::Array { .. } => {
                let message = "only a variable can be an array; it cannot be passed or returned";
                report.say(&codes::INVALID_ARRAY, self.span(range), message);
                None
            }
            TypeKind::Named { name, .. } if name.is_missing() => None,
            TypeKind::Named { outer: None, name, .. } => self.find(name, report).or_else(|| self.unknown(name, report)),
            TypeKind::Named { outer: Some(outer), name, .. } => {
                let has_args = matches!(self.tree[outer].kind, TypeKind::Named { args, .. } if !args.is_empty());
                let outer = match has_args {
                    true => TypeName::Complete(self.ty(outer, report)),
                    false => self.type_name(outer, report)?,
                };
                let found = self.find_inside(outer, name, report);
                if found.is_none() && !matches!(outer, TypeName::Complete(Ty::Error)) {
                    let message = format!("there is no inner class `{}` here", name.name);
                    report.say(&codes::UNKNOWN_NAME, self.span(name.range), message);
                }
                found
            }
        }
    }

    fn this_type(&self, range: Range, report: &mut Report) -> Option<TypeName> {
        let Some(scope) = self.home.scope else {
            report.say(&codes::INVALID_TYPE, self.span(range), "`thistype` can be used only in a class or a module");
            return None;
        };
        Some(TypeName::Complete(self.program.own_type(self.program.scopes[scope].class)))
    }

    /// The type of this name, without a word if there is none.
    pub fn find(&self, ident: Ident, report: &mut Report) -> Option<TypeName> {
        let (program, span) = (self.program, self.span(ident.range));
        if let Some(ty) = primitive(ident.name) {
            return Some(TypeName::Complete(ty));
        }
        if let Some(&param) = self.type_params.iter().rfind(|&&param| program.type_params[param].name == ident.name) {
            report.refer(span, Target::TypeParam(param));
            return Some(TypeName::Complete(Ty::Param(param)));
        }
        for scope in program.enclosing(self.home) {
            let own = &program.scopes[scope];
            if let Some(&(_, ty)) = own.type_names.iter().find(|(name, _)| *name == ident.name) {
                return Some(TypeName::Complete(self.class_parameter(scope, ty, span, report)));
            }
            let view = program.inner_view(scope);
            if let Some(inner) = self.inner_class(&view, own.class, program.own_args(own.class), ident, report) {
                return Some(inner);
            }
            if let Some(module) = program.module_among(&view, ident.name) {
                let symbol = Symbol::Type(TypeSymbol::Class(program.module_of(module)?));
                report.refer(span, Target::Symbol(symbol));
                return Some(TypeName::UsedModule(module));
            }
        }
        self.find_in_packages(ident, report)
    }

    pub fn find_in_packages(&self, ident: Ident, report: &mut Report) -> Option<TypeName> {
        let span = self.span(ident.range);
        let symbol = self.program.nearest(self.home.package, (ident.name, span), Symbol::ty, report)?;
        report.refer(span, Target::Symbol(Symbol::Type(symbol)));
        Some(symbol.into())
    }

    fn class_parameter(&self, scope: ScopeId, ty: Ty, span: Span, report: &mut Report) -> Ty {
        let program = self.program;
        if let (Ty::Param(param), None) = (ty, program.scopes[scope].used_by) {
            report.refer(span, Target::TypeParam(param));
            if self.is_static && program.is_erased(ty) && program.module_of(scope).is_none() {
                let name = program.type_params[param].name;
                let message = format!("a static member is shared by every `{name}`, so it cannot use that type");
                let hint = format!("declare it as `<{name}:>` to give each type its own static members");
                report.add(Diagnostic::new(&codes::STATIC_MISMATCH, span, message).with_hint(hint));
            }
        }
        ty
    }

    /// `outer.name`, without a word if there is none.
    pub fn find_inside(&self, outer: TypeName, ident: Ident, report: &mut Report) -> Option<TypeName> {
        let (scopes, class, args) = self.static_view(outer)?;
        self.inner_class(&scopes, class, args.unwrap_or_else(|| self.shared_args(class)), ident, report)
    }

    /// The scopes that hold a type's static members, their class, and its type arguments if they are known.
    pub fn static_view(&self, name: TypeName) -> Option<(super::lookup::Scopes, ClassId, Option<TyArgs>)> {
        let program = self.program;
        match name {
            TypeName::UsedModule(scope) => {
                let class = program.scopes[scope].class;
                Some((program.with_modules(scope), class, self.args_from_inside(class)))
            }
            TypeName::Class(class, _) if program.is_module(class) => None,
            TypeName::Class(class, outer) => {
                let is_complete = outer.len() == program.classes[class].type_params.len();
                let args = if is_complete { Some(outer) } else { self.args_from_inside(class) };
                Some((program.outer_view(self.home, class), class, args))
            }
            TypeName::Complete(Ty::Class(class, args)) => {
                Some((program.outer_view(self.home, class), class, Some(args)))
            }
            TypeName::Complete(_) => None,
        }
    }

    /// The type arguments that `class` has for code inside it or inside a subclass.
    fn args_from_inside(&self, class: ClassId) -> Option<TyArgs> {
        let program = self.program;
        program.enclosing(self.home).find_map(|scope| {
            let own = program.scopes[scope].class;
            program.supertype_args(own, program.own_args(own), class)
        })
    }

    /// Arguments for a generic class that is named without any, to reach what all its uses share.
    pub fn shared_args(&self, class: ClassId) -> TyArgs {
        self.program.classes[class].type_params.iter().map(|_| Ty::Int).collect()
    }

    fn inner_class(
        &self,
        scopes: &[ScopeId],
        class: ClassId,
        args: TyArgs,
        ident: Ident,
        report: &mut Report,
    ) -> Option<TypeName> {
        let program = self.program;
        let symbol = program.members(scopes, ident.name).find_map(Symbol::ty)?;
        let TypeSymbol::Class(inner) = symbol else { return None };
        let span = self.span(ident.range);
        report.refer(span, Target::Symbol(Symbol::Type(symbol)));
        let scope = &program.scopes[program.classes[inner].scope];
        if !program.may_access(self.home, scope.home, program.tree(scope.home.file)[scope.node].modifiers.flags) {
            report.say(&codes::NOT_VISIBLE, span, format!("the class `{}` is not visible here", ident.name));
        }
        let outer = program.scopes[scope.home.scope?].class;
        Some(TypeName::Class(inner, program.supertype_args(class, args, outer)?))
    }

    pub fn unknown(&self, ident: Ident, report: &mut Report) -> Option<TypeName> {
        let program = self.program;
        let nearby = ["int", "real", "boolean", "string"].map(Name::new).into_iter();
        report.diagnostics.extend(program.unknown_name(
            self.home.package,
            (ident.name, self.span(ident.range)),
            format!("there is no type `{}`", ident.name),
            |_, symbol| symbol.ty().is_some(),
            nearby.chain(self.type_params.iter().map(|&param| program.type_params[param].name)),
        ));
        None
    }

    pub fn apply(&self, name: TypeName, args: &[Ty], range: Range, report: &mut Report) -> Ty {
        let program = self.program;
        let (class, outer) = match name {
            TypeName::Class(class, outer) => (class, outer),
            TypeName::UsedModule(scope) => return program.own_type(program.scopes[scope].class),
            TypeName::Complete(ty) => {
                if !args.is_empty() && ty != Ty::Error {
                    let message = format!("`{}` takes no type arguments", program.show(ty));
                    report.say(&codes::TYPE_ARGUMENTS, self.span(range), message);
                }
                return ty;
            }
        };
        let params = &program.classes[class].type_params;
        let wanted = params.len() - outer.len();
        if args.len() != wanted {
            // Inside a generic class, its bare name means the class with its own parameters.
            let is_inside = program.enclosing(self.home).any(|scope| program.scopes[scope].class == class);
            if args.is_empty() && is_inside {
                return program.own_type(class);
            }
            let name = program.classes[class].name;
            let message = format!("`{name}` takes {}, not {}", count(wanted, "type argument"), args.len());
            report.say(&codes::TYPE_ARGUMENTS, self.span(range), message);
            return Ty::Class(class, params.iter().map(|_| Ty::Error).collect());
        }
        Ty::Class(class, outer.iter().chain(args).copied().collect())
    }
}
