//! Which functions a name can mean: in scope, on a value, or through a type.

use senf_source::Name;
use senf_syntax::wurst::ast;
use smallvec::SmallVec;

use super::Checker;
use super::overloads::{Arg, Args};
use crate::wurst::body::ExprId;
use crate::wurst::lookup::Distance;
use crate::wurst::program::{ClassId, FunctionId, FunctionKind};
use crate::wurst::resolve::TypeName;
use crate::wurst::scope::{ScopeId, Symbol, TypeSymbol};
use crate::wurst::ty::{Ty, TyArgs};

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub function: FunctionId,
    /// Of the function's class; `None` if the arguments must tell.
    pub class_args: Option<TyArgs>,
    pub distance: Distance,
}

pub(super) type Candidates = SmallVec<[Candidate; 4]>;

/// A name, with the types of its arguments where they are known already.
#[derive(Clone, Copy)]
pub(super) struct Sought<'t> {
    pub name: Name,
    pub args: &'t [Ty],
}

impl From<Name> for Sought<'_> {
    fn from(name: Name) -> Self {
        Self { name, args: &[] }
    }
}

impl Checker<'_> {
    /// What `find` gives for the name, and the checked arguments of the call.
    ///
    /// The candidates come first, since a single one tells what its arguments should be. Only for a name with very many
    /// do the arguments come first, to pick among them.
    pub(super) fn candidates_and_arguments(
        &mut self,
        name: Name,
        nodes: ast::List<ast::ExprId>,
        find: impl Fn(&Self, Sought) -> Candidates,
    ) -> (Candidates, Args) {
        if !self.program.overloads.covers(name) {
            let candidates = find(self, name.into());
            let args = self.arguments(nodes, &candidates);
            return (candidates, args);
        }
        let args = self.arguments(nodes, &[]);
        let likely = find(self, Sought { name, args: &self.types_of(&args) });
        (if likely.is_empty() { find(self, name.into()) } else { likely }, args)
    }

    fn types_of(&self, args: &[Arg]) -> Vec<Ty> {
        args.iter().map(|&arg| if let Arg::Checked(expr) = arg { self.ty(expr) } else { Ty::Error }).collect()
    }

    /// The functions in `scopes`, less those that a nearer one overrides or hides.
    pub(super) fn members_named(
        &self,
        scopes: &[ScopeId],
        (class, args): (ClassId, Option<TyArgs>),
        sought: Sought,
        distance: Distance,
    ) -> Candidates {
        let program = self.program;
        let mut found = Candidates::new();
        for &scope in scopes {
            let nearer = found.len();
            let members = program.likely_overloads(program.scopes[scope].named(sought.name), sought.args);
            for function in members.filter_map(Symbol::function) {
                let hides = |nearer: &Candidate| {
                    let other = &program.functions[nearer.function];
                    self.may_access(other.home, other.flags)
                        && program.likeness(class, nearer.function, function).is_some()
                };
                if !found[..nearer].iter().any(hides) {
                    let owner = program.functions[function].class;
                    let class_args =
                        args.zip(owner).and_then(|(args, owner)| program.supertype_args(class, args, owner));
                    found.push(Candidate { function, class_args, distance });
                }
            }
        }
        found
    }

    fn add_package_functions(&self, sought: Sought, extends: Option<Ty>, found: &mut Candidates) {
        let package = self.home.package;
        self.program.visible_for_call(package, sought.name, extends, sought.args).for_each(|entry| {
            let distance = Distance::between(package, entry.package);
            found.extend(entry.symbol.function().map(|function| Candidate { function, class_args: None, distance }));
        });
    }

    /// What a name without a receiver can call.
    pub(super) fn functions_in_scope(&self, sought: Sought) -> Candidates {
        let program = self.program;
        let mut found = Candidates::new();
        for (depth, scope) in program.enclosing(self.home).enumerate() {
            let class = program.scopes[scope].class;
            let owner = (class, Some(program.own_args(class)));
            found.extend(self.members_named(&program.inner_view(scope), owner, sought, Distance::Class(depth as u16)));
        }
        self.add_package_functions(sought, None, &mut found);
        let is_callable = |own: &Candidate| !self.needs_object(own.function) || self.has_object_for(own);
        if found.iter().any(is_callable) {
            found.retain(|own| is_callable(own));
        }
        found
    }

    pub(super) fn names_tuple(&self, name: Name) -> bool {
        // No function takes `nothing`, so this leaves out most of a long list.
        let mut visible = self.program.visible_for_call(self.home.package, name, None, &[Ty::Nothing; 4]);
        visible.any(|entry| matches!(entry.symbol, Symbol::Type(TypeSymbol::Tuple(_))))
    }

    pub(super) fn needs_object(&self, function: FunctionId) -> bool {
        self.program.functions[function].kind == FunctionKind::Method
    }

    pub(super) fn has_object_for(&self, method: &Candidate) -> bool {
        self.body.this.is_some() && method.distance == Distance::Class(0)
    }

    /// The methods and extension functions of a value.
    pub(super) fn methods(&self, receiver: ExprId, sought: Sought) -> Candidates {
        let (program, ty) = (self.program, self.ty(receiver));
        let mut found = Candidates::new();
        if let Ty::Class(class, args) = ty {
            let scopes = program.outer_view(self.home, class);
            found = self.members_named(&scopes, (class, Some(args)), sought, Distance::Class(0));
            found.retain(|own| self.needs_object(own.function));
        }
        if ty != Ty::Error {
            let applies = |&key: &Ty| key != Ty::Real || self.fit(receiver, key).is_some();
            for key in program.extension_keys(ty).into_iter().filter(applies) {
                self.add_package_functions(sought, Some(key), &mut found);
            }
        }
        found
    }

    /// The functions that are reached through a class's or a module's name.
    pub(super) fn functions_of_type(&self, owner: TypeName, sought: Sought) -> Candidates {
        let Some((scopes, class, args)) = self.resolver.static_view(owner) else { return Candidates::new() };
        let mut found = self.members_named(&scopes, (class, args), sought, Distance::Class(0));
        if !matches!(owner, TypeName::UsedModule(_)) && found.iter().any(|own| !self.needs_object(own.function)) {
            found.retain(|own| !self.needs_object(own.function));
        }
        found
    }
}
