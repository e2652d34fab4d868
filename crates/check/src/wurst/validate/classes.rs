//! The rules of inheritance and of using modules.

use senf_source::Diagnostic;
use senf_syntax::wurst::ast::{self, Flags, Member};
use smallvec::SmallVec;

use super::Validator;
use crate::wurst::codes;
use crate::wurst::overriding::Likeness;
use crate::wurst::program::{ClassId, ClassKind, FunctionId, FunctionKind, VariableId};
use crate::wurst::scope::{Home, ScopeId, Symbol};
use crate::wurst::ty::Ty;

impl Validator<'_> {
    pub(super) fn class(&mut self, id: ClassId) {
        let program = self.program;
        let class = &program.classes[id];
        let scope = &program.scopes[class.scope];
        let written = &program.tree(scope.home.file)[scope.node];
        let mut allowed = Flags::PUBLIC | Flags::PRIVATE | Flags::PROTECTED | Flags::STATIC;
        if written.kind == ast::ClassKind::Class {
            allowed = allowed | Flags::ABSTRACT;
        }
        self.modifiers(scope.home, &written.modifiers, allowed, "this type");
        for &(parent, args) in class.superclass.iter().chain(&class.interfaces) {
            program.check_declared_type(Ty::Class(parent, args), class.span, &mut self.report);
        }
        self.single_blocks(id, written, scope.home);

        let scopes = program.member_scopes(id);
        let (own, inherited) = scopes.split_at(program.with_modules(class.scope).len());
        for (index, &scope) in own.iter().enumerate() {
            self.module_arguments(scope);
            let modules = program.with_modules(scope);
            for &symbol in program.scopes[scope].members.values().flatten() {
                match symbol {
                    Symbol::Function(function) => {
                        self.overriding(id, function, &modules[1..], inherited);
                        self.rival_modules(id, function, &own[index + modules.len()..]);
                    }
                    Symbol::Variable(variable) if index == 0 => self.hiding(variable, inherited),
                    Symbol::Variable(_) | Symbol::Type(_) => {}
                }
            }
        }
        if class.kind == ClassKind::Concrete && !class.lacks_supertype {
            self.completeness(id, own);
        }
    }

    fn single_blocks(&mut self, class: ClassId, written: &ast::Class, home: Home) {
        let tree = self.program.tree(home.file);
        let functions = written.members.iter().filter_map(|member| match member {
            Member::Function(function) => Some(&tree[*function]),
            _ => None,
        });
        let is_module = self.program.is_module(class);
        let blocks = functions.filter(|function| match function.kind {
            ast::FunctionKind::Constructor => is_module,
            kind => kind == ast::FunctionKind::OnDestroy,
        });
        self.distinct(blocks.clone().map(|block| (block.name.name, block.name.range.in_file(home.file))));
        for block in blocks.filter(|block| !block.params.is_empty()) {
            let span = block.name.range.in_file(home.file);
            self.report.say(&codes::INVALID_DECLARATION, span, "a module's constructor cannot have parameters");
        }
    }

    fn module_arguments(&mut self, scope: ScopeId) {
        let scope = &self.program.scopes[scope];
        let Some(((module, _), span)) = scope.used_by.zip(scope.used_at) else { return };
        for (&param, &(_, arg)) in self.program.classes[module].type_params.iter().zip(&scope.type_names) {
            self.program.check_bounds(param, arg, span, &mut self.report);
        }
    }

    fn overriding(&mut self, class: ClassId, id: FunctionId, modules: &[ScopeId], inherited: &[ScopeId]) {
        let program = self.program;
        let function = &program.functions[id];
        let namesakes = |scopes| program.members(scopes, function.name).filter_map(Symbol::function);
        let is_method = |id: FunctionId| program.functions[id].kind == FunctionKind::Method;
        let from_modules = namesakes(modules).filter(|&base| is_method(base) == is_method(id));
        let from_supertypes = namesakes(inherited)
            .filter(|&base| is_method(base) && is_method(id) && !program.only_hides(class, id, base));
        let bases: SmallVec<[_; 2]> = from_modules
            .chain(from_supertypes)
            .filter(|&base| !program.functions[base].flags.has(Flags::PRIVATE))
            .filter_map(|base| Some((base, program.likeness(class, id, base)?)))
            .collect();

        let is_marked = function.flags.has(Flags::OVERRIDE);
        let in_module = function.home.scope.is_some_and(|scope| program.module_of(scope).is_some());
        if is_marked && bases.is_empty() && !program.classes[class].lacks_supertype {
            let message = format!("`{}` is marked `override`, but overrides nothing", function.name);
            let mut diagnostic = Diagnostic::new(&codes::INVALID_OVERRIDE, function.span, message);
            let others = namesakes(modules).chain(namesakes(inherited));
            diagnostic.notes.extend(others.map(|base| format!("it does not match `{}`", program.show_function(base))));
            self.report.add(diagnostic);
        }
        for (base_id, likeness) in bases {
            let base = &program.functions[base_id];
            let (result, wanted) =
                (program.result_in_frame(class, id, id), program.result_in_frame(class, base_id, id));
            let is_interface = base.class.is_some_and(|class| program.classes[class].kind == ClassKind::Interface);
            // A module cannot know what its user inherits.
            let needs_mark = !is_interface && likeness == Likeness::Same && (!in_module || base.class == Some(class));
            let message = if !program.is_subtype(result, wanted) {
                format!("`{}` must return `{}`, like the function it overrides", function.name, program.show(wanted))
            } else if !is_marked && needs_mark && !function.flags.has(Flags::PRIVATE) {
                format!("`{}` must be marked `override`", function.name)
            } else {
                continue;
            };
            let diagnostic = Diagnostic::new(&codes::INVALID_OVERRIDE, function.span, message);
            self.report.add(diagnostic.with_label(base.span, "it overrides this"));
        }
    }

    /// Two modules of a class may bring the same function only if the class overrides it.
    fn rival_modules(&mut self, class: ClassId, id: FunctionId, later_modules: &[ScopeId]) {
        let program = self.program;
        let is_open = |id: FunctionId| {
            let function = &program.functions[id];
            function.replaced_by.is_none() && !function.flags.has(Flags::PRIVATE) && !function.is_abstract
        };
        let name = program.functions[id].name;
        let mut rivals = program.members(later_modules, name).filter_map(Symbol::function);
        if is_open(id) && rivals.any(|rival| is_open(rival) && program.likeness(class, id, rival).is_some()) {
            let class = &program.classes[class];
            let message = format!("two modules give `{}` a function `{name}`, so it must override that", class.name);
            self.report.say(&codes::INVALID_OVERRIDE, class.span, message);
        }
    }

    fn hiding(&mut self, id: VariableId, inherited: &[ScopeId]) {
        let program = self.program;
        let variable = &program.variables[id];
        let hidden = program.members(inherited, variable.name).filter_map(Symbol::variable);
        let is_field = |flags: Flags| !flags.has(Flags::STATIC);
        let mut hidden = hidden.map(|id| &program.variables[id]);
        if let Some(hidden) = hidden.find(|hidden| is_field(hidden.flags) && !hidden.flags.has(Flags::PRIVATE))
            && is_field(variable.flags)
        {
            let message = format!("`{}` hides a field of a superclass", variable.name);
            self.report
                .add(Diagnostic::new(&codes::DUPLICATE, variable.span, message).with_label(hidden.span, "this one"));
        }
    }

    fn completeness(&mut self, id: ClassId, own_scopes: &[ScopeId]) {
        let program = self.program;
        let class = &program.classes[id];
        let in_modules = own_scopes[1..].iter().flat_map(|&scope| program.scopes[scope].members.values().flatten());
        let statics = in_modules.filter_map(|symbol| symbol.function()).filter(|&id| {
            let function = &program.functions[id];
            function.is_abstract && function.receiver.is_none() && function.replaced_by.is_none()
        });
        let mut missing: Vec<_> = program.unimplemented(id).into_iter().chain(statics).collect();
        // An abstract function of the class itself has been reported.
        missing.retain(|&id| program.functions[id].home.scope != Some(class.scope));
        missing.sort();
        if !missing.is_empty() {
            let message = format!("`{}` must implement its abstract functions, or be `abstract`", class.name);
            let mut diagnostic = Diagnostic::new(&codes::NOT_IMPLEMENTED, class.span, message);
            diagnostic.notes.extend(missing.iter().map(|&id| format!("missing: `{}`", program.show_function(id))));
            self.report.add(diagnostic);
        }
    }
}
