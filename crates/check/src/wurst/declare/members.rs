//! Functions and variables, with their signatures.

use senf_source::{Name, name};
use senf_syntax::wurst::ast::{self, ExprKind, Flags, Item, Member, TypeKind};

use super::instances::Instance;
use super::{Declarer, Unit};
use crate::wurst::program::{
    BodyOwner, ClassId, ClassKind, Function, FunctionId, FunctionKind, Param, SetupStep, Shape, Variable, VariableKind,
};
use crate::wurst::resolve::Resolver;
use crate::wurst::scope::{Home, Scope, ScopeId, Symbol, TypeSymbol, extension_key};
use crate::wurst::ty::Ty;

impl Declarer<'_> {
    pub(super) fn members(&mut self, units: &[Unit]) -> Vec<Instance> {
        let mut instances = Vec::new();
        for &Unit { home, tree, items } in units {
            for &item in items {
                match item {
                    Item::Function(node) => self.package_function(home, tree, node),
                    Item::Variable(node) => self.add_variable(home, tree, node),
                    Item::Class(node) => self.class_members(self.classes[&(home.file, node)]),
                    Item::Instance(node) => {
                        let functions = tree[node].functions.iter().map(|&node| self.add_function(home, tree, node));
                        instances.push(Instance { home, node, functions: functions.collect() });
                    }
                    Item::Tuple(_) | Item::Enum(_) | Item::NativeType(_) => {}
                }
            }
        }
        instances
    }

    fn package_function(&mut self, home: Home, tree: &ast::File, node: ast::FunctionId) {
        let id = self.add_function(home, tree, node);
        let function = &self.program.functions[id];
        if tree[node].kind != ast::FunctionKind::Init && function.receiver != Some(Ty::Error) {
            let extends = function.receiver.map(extension_key);
            self.name_in_package(home.package, function.name, function.flags, extends, Symbol::Function(id));
        }
    }

    fn class_members(&mut self, class: ClassId) {
        let scope = self.program.classes[class].scope;
        let mut module_constructors = Vec::new();
        self.scope_members(scope, &mut module_constructors);
        let own = &mut self.program.classes[class];
        own.setup.extend(module_constructors.into_iter().map(SetupStep::Module));
        // They were collected from the innermost module outwards.
        own.destructors.reverse();
        if own.constructors.is_empty() && matches!(own.kind, ClassKind::Concrete | ClassKind::Abstract) {
            let (span, home) = (own.span, Home { scope: Some(scope), ..self.program.scopes[scope].home });
            let constructor = self.in_class(Function::new(name!("construct"), span, FunctionKind::Constructor, home));
            let id = self.push_function(constructor);
            self.program.classes[class].constructors.push(id);
        }
    }

    fn scope_members(&mut self, scope: ScopeId, module_constructors: &mut Vec<FunctionId>) {
        let Scope { class, home, node, .. } = self.program.scopes[scope];
        let (tree, home) = (self.tree(home.file), Home { scope: Some(scope), ..home });
        let mut modules = self.program.scopes[scope].modules.clone().into_iter().peekable();
        let (mut constructors, mut destructors) = (Vec::new(), Vec::new());
        self.program.scopes[scope].members.reserve(tree[node].members.len());
        for &member in &tree[node].members {
            match member {
                Member::Variable(node) => self.add_variable(home, &tree, node),
                Member::Function(node) => {
                    let id = self.add_function(home, &tree, node);
                    let function = &self.program.functions[id];
                    match tree[node].kind {
                        ast::FunctionKind::Constructor => constructors.push(id),
                        ast::FunctionKind::OnDestroy => destructors.push(id),
                        _ => {
                            let (name, flags) = (function.name, function.flags);
                            self.program.classes[class].methods.extend(function.receiver.map(|_| id));
                            self.name(home, name, flags, Symbol::Function(id));
                        }
                    }
                }
                Member::Class(node) => self.inner_class_members(scope, tree[node].name.name, node),
                Member::Use(used) => {
                    let span = Some(used.range.in_file(home.file));
                    if let Some(module) = modules.next_if(|&module| self.program.scopes[module].used_at == span) {
                        self.scope_members(module, module_constructors);
                    }
                }
            }
        }
        match self.program.module_of(scope) {
            Some(_) => module_constructors.append(&mut constructors),
            None => self.program.classes[class].constructors = constructors,
        }
        self.program.classes[class].destructors.append(&mut destructors);
    }

    fn inner_class_members(&mut self, scope: ScopeId, name: Name, node: ast::ClassId) {
        let program = &self.program;
        let inner = program.scopes[scope].named(name).iter().find_map(|symbol| match symbol.ty()? {
            TypeSymbol::Class(inner) if program.scopes[program.classes[inner].scope].node == node => Some(inner),
            _ => None,
        });
        if let Some(inner) = inner {
            self.class_members(inner);
        }
    }

    fn add_function(&mut self, home: Home, tree: &ast::File, node: ast::FunctionId) -> FunctionId {
        let written = &tree[node];
        let flags = written.modifiers.flags;
        let is_static = flags.has(Flags::STATIC);
        let kind = match (written.kind, home.scope) {
            (ast::FunctionKind::Native, _) => FunctionKind::Native,
            (_, None) if written.receiver.is_some() => FunctionKind::Extension,
            (ast::FunctionKind::Constructor, Some(scope)) if self.program.module_of(scope).is_none() => {
                FunctionKind::Constructor
            }
            (_, Some(_)) if !is_static => FunctionKind::Method,
            _ => FunctionKind::Free,
        };
        let mut function = self.in_class(Function {
            annotations: annotations(tree, &written.modifiers),
            is_vararg: tree[written.params].last().is_some_and(|param| param.is_vararg),
            flags,
            node: Some(node),
            ..Function::new(written.name.name, written.name.range.in_file(home.file), kind, home)
        });
        let in_interface = function.class.is_some_and(|class| self.program.classes[class].kind == ClassKind::Interface);
        function.is_abstract = home.scope.is_some()
            && written.kind == ast::FunctionKind::Function
            && (flags.has(Flags::ABSTRACT) || in_interface && written.body.is_none());
        if !written.type_params.is_empty() {
            function.type_params.extend(tree[written.type_params].iter().map(|param| self.add_type_param(home, param)));
            self.bounds(home, written.type_params, function.own_type_params());
        }

        let type_params = &function.type_params[function.class_params..];
        let resolver = Resolver { program: &self.program, tree, home, type_params, is_static };
        let mut resolve = |ty| resolver.ty(ty, self.report);
        let receiver = written.receiver.filter(|_| kind == FunctionKind::Extension).map(&mut resolve);
        let params = tree[written.params].iter();
        let params = params.map(|param| Param { name: param.name.name, ty: param.ty.map_or(Ty::Error, &mut resolve) });
        function.params = params.collect();
        function.result = written.result.map_or(Ty::Nothing, resolve);
        function.receiver = function.receiver.or(receiver);
        self.push_function(function)
    }

    /// Gives a function what it has from the class at its home, if there is one.
    fn in_class(&self, mut function: Function) -> Function {
        let Some(scope) = function.home.scope else { return function };
        let id = self.program.scopes[scope].class;
        let class = &self.program.classes[id];
        function.class = Some(id);
        function.package = class.package;
        function.type_params = class.type_params.clone();
        function.class_params = class.type_params.len();
        if matches!(function.kind, FunctionKind::Method | FunctionKind::Constructor) {
            function.receiver = Some(self.program.own_type(id));
        }
        function
    }

    fn push_function(&mut self, function: Function) -> FunctionId {
        let package = function.package;
        let id = self.program.functions.push(function);
        self.program.packages[package].code.push(BodyOwner::Function(id));
        id
    }

    fn add_variable(&mut self, home: Home, tree: &ast::File, node: ast::VariableId) {
        let written = &tree[node];
        let flags = written.modifiers.flags;
        let class = home.scope.map(|scope| self.program.scopes[scope].class);
        let is_field = class.is_some() && !flags.has(Flags::STATIC);
        let resolver = Resolver { program: &self.program, tree, home, type_params: &[], is_static: !is_field };
        let declared = written.ty.map(|ty| resolver.element_type(ty, self.report));
        let elements = written.value.and_then(|value| match tree[value].kind {
            ExprKind::Array(elements) => Some(elements.len() as u32),
            _ => None,
        });
        let literal = written.value.and_then(|value| literal_type(tree[value].kind));
        let literal = literal.filter(|&ty| declared.is_none_or(|declared| declared == (ty, None)));
        let is_array = declared.map_or(elements.is_some(), |(_, size)| size.is_some());
        let package = class.map_or(home.package, |class| self.program.classes[class].package);
        let kind = if is_field { VariableKind::Field } else { VariableKind::Global };
        let id = self.program.variables.push(Variable {
            package,
            class,
            ty: declared.map(|(ty, _)| ty).or(literal).unwrap_or(Ty::Error),
            is_literal: literal.is_some(),
            shape: if is_array { Shape::Array(elements) } else { Shape::Scalar },
            is_constant: flags.has(Flags::CONSTANT),
            annotations: annotations(tree, &written.modifiers),
            flags,
            node: Some(node),
            awaits_type: declared.is_none() && literal.is_none(),
            ..Variable::new(written.name.name, written.name.range.in_file(home.file), kind, home)
        });
        self.name(home, written.name.name, flags, Symbol::Variable(id));
        self.program.packages[package].code.push(BodyOwner::Variable(id));
        if let Some(class) = class.filter(|_| is_field) {
            let class = &mut self.program.classes[class];
            class.fields.push(id);
            class.setup.extend(written.value.map(|_| SetupStep::Field(id)));
        }
    }

    pub(super) fn array_sizes(&mut self) {
        for id in self.program.variables.keys() {
            let variable = &self.program.variables[id];
            let (Shape::Array(_), Some(node)) = (variable.shape, variable.node) else { continue };
            let resolver = Resolver::new(&self.program, variable.home);
            if let Some(TypeKind::Array { size: Some(size), .. }) =
                resolver.tree[node].ty.map(|ty| resolver.tree[ty].kind)
            {
                self.program.variables[id].shape = Shape::Array(Some(resolver.array_size(size, self.report)));
            }
        }
    }
}

fn literal_type(expr: ExprKind) -> Option<Ty> {
    match expr {
        ExprKind::Int(_) => Some(Ty::Int),
        ExprKind::Real(_) => Some(Ty::Real),
        ExprKind::Bool(_) => Some(Ty::Bool),
        ExprKind::String(_) => Some(Ty::String),
        _ => None,
    }
}

fn annotations(tree: &ast::File, modifiers: &ast::Modifiers) -> Vec<Name> {
    tree[modifiers.annotations].iter().map(|annotation| annotation.key).collect()
}
