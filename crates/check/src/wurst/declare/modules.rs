//! `use`: each class gets a scope of its own for every module that it uses.

use std::iter::successors;

use cranelift_entity::EntityRef;
use senf_source::{Diagnostic, Span, limits};
use senf_syntax::wurst::ast::{self, Flags, Member, TypeKind};

use super::Declarer;
use crate::wurst::codes;
use crate::wurst::program::{ClassId, FunctionId, FunctionKind};
use crate::wurst::resolve::{Resolver, TypeName};
use crate::wurst::scope::{Home, Scope, ScopeId};
use crate::wurst::ty::{Ty, TyArgs};

impl Declarer<'_> {
    pub(super) fn use_modules(&mut self) {
        // Expanding a class can add classes: the inner classes of its modules.
        let mut next = 0;
        let mut budgets: cranelift_entity::SecondaryMap<ClassId, u32> =
            cranelift_entity::SecondaryMap::with_default(limits::MODULE_EXPANSION);
        while let Some(class) = self.program.classes.get(ClassId::new(next)) {
            let scope = class.scope;
            let outermost =
                self.origins(scope).last().map_or(ClassId::new(next), |scope| self.program.scopes[scope].class);
            self.expand(scope, &mut budgets[outermost]);
            next += 1;
        }
    }

    /// The scope, then whichever uses or encloses it, and so on.
    fn origins(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        successors(Some(scope), |&scope| {
            let scope = &self.program.scopes[scope];
            scope.used_by.map(|(_, user)| user).or(scope.home.scope)
        })
    }

    fn expand(&mut self, user: ScopeId, budget: &mut u32) {
        let Scope { class, home, node, .. } = self.program.scopes[user];
        let tree = self.tree(home.file);
        for member in &tree[node].members {
            let &Member::Use(used) = member else { continue };
            let span = used.range.in_file(home.file);
            let Some((module, args)) = self.module(Home { scope: Some(user), ..home }, used.module) else { continue };
            if !self.may_use(user, module, span, budget) {
                continue;
            }
            let original = &self.program.scopes[self.program.classes[module].scope];
            let scope = Scope {
                class,
                home: original.home,
                node: original.node,
                used_by: Some((module, user)),
                used_at: Some(span),
                modules: Vec::new(),
                type_names: original.type_names.iter().zip(args.iter()).map(|(&(name, _), &arg)| (name, arg)).collect(),
                members: Default::default(),
            };
            let module_tree = self.tree(scope.home.file);
            let scope = self.program.scopes.push(scope);
            self.program.scopes[user].modules.push(scope);
            self.add_inner_classes(scope, &module_tree);
            self.expand(scope, budget);
        }
    }

    fn module(&mut self, home: Home, node: ast::TypeId) -> Option<(ClassId, TyArgs)> {
        let resolver = Resolver::new(&self.program, home);
        let ast::Type { kind, range } = resolver.tree[node];
        let TypeKind::Named { name, args, .. } = kind else { return None };
        let found = resolver.find_in_packages(name, self.report).or_else(|| resolver.unknown(name, self.report))?;
        if !matches!(found, TypeName::Class(module, _) if self.program.is_module(module)) {
            let message = format!("`{}` is not a module, so it cannot be used", name.name);
            self.report.say(&codes::INVALID_HIERARCHY, range.in_file(home.file), message);
            return None;
        }
        let args: Vec<_> = resolver.tree[args].iter().map(|&arg| resolver.ty(arg, self.report)).collect();
        let Ty::Class(module, args) = resolver.apply(found, &args, range, self.report) else { return None };
        Some((module, args))
    }

    fn may_use(&mut self, user: ScopeId, module: ClassId, span: Span, budget: &mut u32) -> bool {
        let program = &self.program;
        if self.origins(user).any(|scope| program.module_of(scope) == Some(module)) {
            let message = format!("the module `{}` uses itself", program.classes[module].name);
            self.report.say(&codes::INVALID_HIERARCHY, span, message);
            return false;
        }
        if *budget == 1 {
            let class = &program.classes[program.scopes[user].class];
            let message = format!("`{}` uses {} modules or more", class.name, limits::MODULE_EXPANSION);
            self.report.add(Diagnostic::new(&codes::TOO_LARGE, class.span, message));
        }
        *budget = budget.saturating_sub(1);
        *budget > 0
    }

    /// A module's function gives way to one like it in the class or module that uses it. The outermost wins.
    pub(super) fn link_module_overrides(&mut self) {
        let program = &self.program;
        let mut links = Vec::new();
        for scope in program.scopes.values().filter(|scope| scope.used_by.is_some()) {
            let user_of = |scope: &Scope| Some(&program.scopes[scope.used_by?.1]);
            for original in scope.members.values().flatten().filter_map(|symbol| symbol.function()) {
                let base = &program.functions[original];
                let replaces = |&id: &FunctionId| {
                    let own = &program.functions[id];
                    (own.kind == FunctionKind::Method) == (base.kind == FunctionKind::Method)
                        && program.likeness(scope.class, id, original).is_some()
                };
                let replacement = successors(user_of(scope), |&scope| user_of(scope)).find_map(|user| {
                    user.named(base.name).iter().filter_map(|symbol| symbol.function()).find(replaces)
                });
                links.extend(replacement.filter(|_| !base.flags.has(Flags::PRIVATE)).map(|id| (original, id)));
            }
        }
        for (original, replacement) in links {
            let function = &mut self.program.functions[original];
            function.replaced_by = Some(replacement);
            if let Some(class) = function.class {
                self.program.classes[class].methods.retain(|&method| method != original);
            }
        }
    }
}
