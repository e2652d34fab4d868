//! Finding what a name stands for, in packages and in classes.

use std::iter::successors;

use senf_source::{Diagnostic, Name, Span, spelling};
use senf_syntax::wurst::ast::Flags;
use smallvec::SmallVec;

use super::program::{ClassId, PackageId};
use super::report::Report;
use super::scope::{ANY_RECEIVER, Entry, Home, Key, ScopeId, Symbol, TypeSymbol, extension_key};
use super::ty::Ty;
use super::{Program, codes};

/// Of two declarations that both fit, the nearer wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    /// So many classes outwards.
    Class(u16),
    OwnPackage,
    Imported,
    TopLevel,
}

impl Distance {
    pub fn between(user: PackageId, owner: PackageId) -> Self {
        match owner {
            _ if owner == user => Self::OwnPackage,
            Program::TOP_LEVEL => Self::TopLevel,
            _ => Self::Imported,
        }
    }
}

pub type Scopes = SmallVec<[ScopeId; 8]>;

impl Program {
    /// The package-level declarations of this name that `package` sees.
    pub(super) fn visible(&self, package: PackageId, name: Name, extends: Option<Ty>) -> impl Iterator<Item = Entry> {
        self.visible_for_call(package, name, extends, &[])
    }

    /// The same, less some functions that cannot take arguments of these types.
    pub(super) fn visible_for_call(
        &self,
        package: PackageId,
        name: Name,
        extends: Option<Ty>,
        args: &[Ty],
    ) -> impl Iterator<Item = Entry> + use<'_> {
        let sees = &self.packages[package].sees;
        let list = |private_to| self.likely_overloads(self.names.get(Key { name, private_to, extends }), args);
        list(Some(package)).chain(list(None).filter(|entry| sees.contains(entry.package)))
    }

    /// The nearest package-level declaration that `pick` accepts. A tie is reported.
    pub(super) fn nearest<T>(
        &self,
        package: PackageId,
        (name, span): (Name, Span),
        pick: impl Fn(Symbol) -> Option<T>,
        report: &mut Report,
    ) -> Option<T> {
        let found: SmallVec<[Entry; 2]> =
            self.visible(package, name, None).filter(|entry| pick(entry.symbol).is_some()).collect();
        let distance = |entry: &Entry| Distance::between(package, entry.package);
        let best = *found.iter().min_by_key(|entry| distance(entry))?;
        let is_rival = |entry: &&Entry| {
            distance(entry) == distance(&best)
                && entry.package != best.package
                && self.redirected(entry.symbol) != self.redirected(best.symbol)
        };
        if let Some(rival) = found.iter().find(is_rival) {
            let [first, second] = [best, *rival].map(|entry| self.packages[entry.package].name);
            report.say(&codes::AMBIGUOUS, span, format!("`{name}` is declared in both `{first}` and `{second}`"));
        }
        report.note_use(package, best.package);
        pick(best.symbol)
    }

    /// What a use of the symbol reaches, once configuration and the overriding of modules are applied.
    pub(super) fn redirected(&self, symbol: Symbol) -> Symbol {
        match symbol {
            Symbol::Variable(id) => Symbol::Variable(self.variables[id].replaced_by.unwrap_or(id)),
            Symbol::Function(id) => Symbol::Function(self.final_function(id)),
            Symbol::Type(_) => symbol,
        }
    }

    /// The keys under which extension functions for this receiver are filed, the most specific first.
    pub(super) fn extension_keys(&self, receiver: Ty) -> SmallVec<[Ty; 6]> {
        let mut keys: SmallVec<_> = match receiver {
            Ty::Class(class, _) => self.lineage(class).map(|id| extension_key(self.plain_type(id))).collect(),
            Ty::Handle(handle) => self.handle_lineage(handle).map(Ty::Handle).collect(),
            Ty::Param(param) if self.type_params[param].is_handle => [Ty::Handle(Self::HANDLE)].into_iter().collect(),
            Ty::Param(_) | Ty::Error => SmallVec::new(),
            Ty::Int => [Ty::Int, Ty::Real].into_iter().collect(),
            other => [other].into_iter().collect(),
        };
        keys.push(ANY_RECEIVER);
        keys
    }

    fn plain_type(&self, class: ClassId) -> Ty {
        Ty::Class(class, Default::default())
    }

    /// The scope of the code itself, then those of the classes around it.
    pub(super) fn enclosing(&self, home: Home) -> impl Iterator<Item = ScopeId> {
        successors(home.scope, |&scope| self.scopes[scope].home.scope)
    }

    /// The scope, followed by those of the modules that it uses, each before its own modules.
    pub(super) fn with_modules(&self, scope: ScopeId) -> Scopes {
        let mut scopes = Scopes::new();
        self.collect_modules(scope, &mut scopes);
        scopes
    }

    fn collect_modules(&self, scope: ScopeId, scopes: &mut Scopes) {
        scopes.push(scope);
        for &module in &self.scopes[scope].modules {
            self.collect_modules(module, scopes);
        }
    }

    /// Every scope that gives the class members, the nearest first.
    pub(super) fn member_scopes(&self, class: ClassId) -> Scopes {
        let mut scopes = Scopes::new();
        for class in self.lineage(class) {
            self.collect_modules(self.classes[class].scope, &mut scopes);
        }
        scopes
    }

    /// The scopes whose members code in `scope` can name without a receiver. A module knows nothing of its user.
    pub(super) fn inner_view(&self, scope: ScopeId) -> Scopes {
        match self.scopes[scope].used_by {
            Some(_) => self.with_modules(scope),
            None => self.member_scopes(self.scopes[scope].class),
        }
    }

    /// The scopes in which code at `home` finds the members of `class`. Code in a module finds its own first.
    pub(super) fn outer_view(&self, home: Home, class: ClassId) -> Scopes {
        let mut scopes = self.member_scopes(class);
        let is_own_module =
            |&scope: &ScopeId| self.scopes[scope].used_by.is_some() && self.scopes[scope].class == class;
        if let Some(module) = self.enclosing(home).find(is_own_module) {
            let own = self.with_modules(module);
            scopes.retain(|scope| !own.contains(scope));
            scopes.insert_from_slice(0, &own);
        }
        scopes
    }

    pub(super) fn members<'a>(&'a self, scopes: &'a [ScopeId], name: Name) -> impl Iterator<Item = Symbol> + 'a {
        scopes.iter().flat_map(move |&scope| self.scopes[scope].named(name)).copied()
    }

    /// The module of this name that code at `home` stands in, or that its class uses.
    pub(super) fn used_module(&self, home: Home, name: Name) -> Option<ScopeId> {
        self.enclosing(home).find_map(|scope| self.module_among(&self.inner_view(scope), name))
    }

    pub(super) fn module_among(&self, scopes: &[ScopeId], name: Name) -> Option<ScopeId> {
        scopes.iter().copied().find(|&scope| self.module_of(scope).is_some_and(|id| self.classes[id].name == name))
    }

    /// The module whose code the scope holds, whether used or on its own.
    pub(super) fn module_of(&self, scope: ScopeId) -> Option<ClassId> {
        let scope = &self.scopes[scope];
        scope.used_by.map(|(module, _)| module).or(Some(scope.class).filter(|&class| self.is_module(class)))
    }

    /// Whether code at `user` may use a member with these modifiers that is declared at `owner`.
    pub(super) fn may_access(&self, user: Home, owner: Home, flags: Flags) -> bool {
        let Some(scope) = owner.scope else { return true };
        if flags.has(Flags::PRIVATE) {
            self.enclosing(user).last() == self.enclosing(owner).last()
        } else if flags.has(Flags::PROTECTED) {
            let class = self.scopes[scope].class;
            user.package == owner.package
                || user.package == self.classes[class].package
                || self.enclosing(user).any(|own| self.is_subclass(self.scopes[own].class, class))
        } else {
            true
        }
    }

    /// Explains why `package` has no such name: it is private elsewhere, is not imported, or is misspelled.
    ///
    /// `is_wanted` says which package-level declarations could have been meant, and `nearby` adds other names. There is
    /// nothing to tell if an import is missing, since the name may well come from there.
    pub(super) fn unknown_name(
        &self,
        package: PackageId,
        (name, span): (Name, Span),
        message: String,
        is_wanted: impl Fn(Key, Symbol) -> bool,
        nearby: impl Iterator<Item = Name>,
    ) -> Option<Diagnostic> {
        if self.lacks_imports.contains(&package) {
            return None;
        }
        let sees = &self.packages[package].sees;
        let mut in_sight: Vec<&str> = nearby.map(Name::as_str).collect();
        let (mut private, mut unimported) = (Vec::new(), Vec::new());
        for (key, entry) in self.names.iter().filter(|&(key, entry)| is_wanted(key, entry.symbol)) {
            let is_hidden = key.private_to.is_some_and(|owner| owner != package);
            let owner = self.packages[entry.package].name.as_str();
            match (key.name == name, sees.contains(entry.package), is_hidden) {
                (true, true, true) => private.push(owner),
                (true, false, false) => unimported.push(owner),
                (false, true, false) => in_sight.push(key.name.as_str()),
                _ => {}
            }
        }
        Some(if let Some(owner) = unimported.into_iter().min() {
            Diagnostic::new(&codes::UNKNOWN_NAME, span, message).with_hint(format!("add `import {owner}`"))
        } else if let Some(owner) = private.into_iter().min() {
            Diagnostic::new(&codes::NOT_VISIBLE, span, format!("`{name}` is private to the package `{owner}`"))
                .with_hint("mark it `public` there")
        } else {
            Diagnostic::new(&codes::UNKNOWN_NAME, span, message)
                .with_spelling(spelling::closest(name.as_str(), in_sight))
        })
    }

    /// The names of the members in `scopes` that `is_wanted` accepts, in no particular order.
    pub(super) fn member_names(&self, scopes: &[ScopeId], is_wanted: impl Fn(Symbol) -> bool) -> Vec<Name> {
        let members = scopes.iter().flat_map(|&scope| &self.scopes[scope].members);
        members.filter(|(_, symbols)| symbols.iter().any(|&symbol| is_wanted(symbol))).map(|(&name, _)| name).collect()
    }

    /// Of the name in its declaration.
    pub fn span_of(&self, symbol: Symbol) -> Option<Span> {
        match symbol {
            Symbol::Variable(id) => Some(self.variables[id].span),
            Symbol::Function(id) => Some(self.functions[id].span),
            Symbol::Type(TypeSymbol::Class(id)) => Some(self.classes[id].span),
            Symbol::Type(TypeSymbol::Tuple(id)) => Some(self.tuples[id].span),
            Symbol::Type(TypeSymbol::Enum(id)) => Some(self.enums[id].span),
            Symbol::Type(TypeSymbol::Handle(id)) => self.handles[id].span,
        }
    }
}
