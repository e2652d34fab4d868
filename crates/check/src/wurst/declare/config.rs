//! `X_config` packages, whose `@config` members replace those of `X`.

use senf_source::{Diagnostic, Name, Span, name};

use super::Declarer;
use crate::wurst::codes;
use crate::wurst::program::{BodyOwner, FunctionId, PackageId, Shape, VariableId};
use crate::wurst::relations::same_type;
use crate::wurst::report::Target;
use crate::wurst::scope::{Symbol, extension_key};
use crate::wurst::ty::Ty;

impl Declarer<'_> {
    /// Returns the replaced variables.
    pub(super) fn configure(&mut self) -> Vec<VariableId> {
        let mut replaced = Vec::new();
        for config in self.program.packages.keys() {
            let package = &self.program.packages[config];
            let Some((name, span)) = package.name.as_str().strip_suffix("_config").zip(package.span) else { continue };
            let Some(original) = self.program.configured_package(config) else {
                let message = format!("there is no package `{name}` to configure");
                let hint = "a library's package is loaded only if something imports it";
                self.report.add(Diagnostic::new(&codes::INVALID_CONFIG, span, message).with_hint(hint));
                continue;
            };
            for owner in package.code.clone() {
                match owner {
                    BodyOwner::Variable(id) => replaced.extend(self.replace_variable(original, id)),
                    BodyOwner::Function(id) => self.replace_function(original, id),
                }
            }
        }
        replaced
    }

    fn replace_variable(&mut self, package: PackageId, id: VariableId) -> Option<VariableId> {
        let variable = &self.program.variables[id];
        if variable.class.is_some() || !variable.annotations.contains(&name!("config")) {
            return None;
        }
        let (name, span) = (variable.name, variable.span);
        let Some(original) = self.program.declared_in(package, name).find_map(Symbol::variable) else {
            let message = format!("`{}` has no variable `{name}`", self.program.packages[package].name);
            self.report.say(&codes::INVALID_CONFIG, span, message);
            return None;
        };
        self.program.variables[original].replaced_by = Some(id);
        let is_configurable = self.program.variables[original].annotations.contains(&name!("configurable"));
        self.note_replacement(name, span, Symbol::Variable(original), is_configurable);
        Some(original)
    }

    fn replace_function(&mut self, package: PackageId, id: FunctionId) {
        let program = &self.program;
        let function = &program.functions[id];
        if function.class.is_some() || !function.has_annotation(name!("config")) {
            return;
        }
        let (name, span) = (function.name, function.span);
        let own_args: Vec<_> = function.type_params.iter().map(|&param| Ty::Param(param)).collect();
        let is_alike = |&id: &FunctionId| {
            let original = &program.functions[id];
            let same = |own, theirs: Ty| same_type(own, theirs.substitute(&original.type_params, &own_args));
            original.type_params.len() == own_args.len()
                && original.is_vararg == function.is_vararg
                && original.params.len() == function.params.len()
                && function.params.iter().zip(&original.params).all(|(own, theirs)| same(own.ty, theirs.ty))
                && function.receiver.zip(original.receiver).is_none_or(|(own, theirs)| same(own, theirs))
                && same(function.result, original.result)
        };
        let namesakes = program.declared_with_key(package, name, function.receiver.map(extension_key));
        let Some(original) = namesakes.filter_map(Symbol::function).find(is_alike) else {
            let message =
                format!("`{}` has no function `{}`", program.packages[package].name, program.show_function(id));
            return self.report.say(&codes::INVALID_CONFIG, span, message);
        };
        self.program.functions[original].replaced_by = Some(id);
        let is_configurable = self.program.functions[original].has_annotation(name!("configurable"));
        self.note_replacement(name, span, Symbol::Function(original), is_configurable);
    }

    fn note_replacement(&mut self, name: Name, span: Span, original: Symbol, is_configurable: bool) {
        self.report.refer(span, Target::Symbol(original));
        if !is_configurable {
            self.report.say(&codes::NOT_CONFIGURABLE, span, format!("`{name}` is not marked `@configurable`"));
        }
    }

    pub(super) fn check_configured_types(&mut self, replaced: &[VariableId]) {
        for original in replaced.iter().map(|&id| &self.program.variables[id]) {
            let Some(own) = original.replaced_by.map(|id| &self.program.variables[id]) else { continue };
            let is_array = original.shape != Shape::Scalar;
            if !same_type(own.ty, original.ty) || (own.shape != Shape::Scalar) != is_array {
                let array = if is_array { " array" } else { "" };
                let message = format!("`{}` must have the type `{}{array}`", own.name, self.program.show(original.ty));
                self.report.add(
                    Diagnostic::new(&codes::INVALID_CONFIG, own.span, message).with_label(original.span, "as here"),
                );
            }
        }
    }
}
