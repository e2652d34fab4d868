//! Type classes and their instances.

use senf_source::{Diagnostic, Span};
use senf_syntax::wurst::ast;

use super::Declarer;
use crate::wurst::codes;
use crate::wurst::program::{ClassId, ClassKind, FunctionId, TypeParamId};
use crate::wurst::relations::same_type;
use crate::wurst::scope::Home;
use crate::wurst::ty::Ty;

pub(super) struct Instance {
    pub home: Home,
    pub node: ast::InstanceId,
    pub functions: Vec<FunctionId>,
}

impl Declarer<'_> {
    /// Says why not, at `span`.
    pub(super) fn is_type_class(&mut self, class: ClassId, span: Span) -> bool {
        let class = &self.program.classes[class];
        let is_specialised = |&param: &TypeParamId| self.program.type_params[param].is_specialised;
        let fault = if class.kind != ClassKind::Interface {
            "is not an interface"
        } else if class.type_params.len() != 1 || !class.type_params.iter().all(is_specialised) {
            "does not have exactly one type parameter written `T:`"
        } else if !class.interfaces.is_empty() {
            "extends another interface"
        } else {
            return true;
        };
        self.report.say(&codes::INVALID_TYPE_CLASS, span, format!("`{}` {fault}, so it is no type class", class.name));
        false
    }

    pub(super) fn instances(&mut self, instances: &[Instance]) {
        for instance in instances {
            let tree = self.tree(instance.home.file);
            let interface = tree[instance.node].interface;
            let span = tree[interface].range.in_file(instance.home.file);
            match self.resolve(instance.home, interface) {
                Ty::Class(class, args) => {
                    if self.is_type_class(class, span) && args[0] != Ty::Error {
                        self.add_instance(instance, class, args[0], span);
                    }
                }
                Ty::Error => {}
                _ => self.report.say(&codes::INVALID_TYPE_CLASS, span, "only an interface can have instances"),
            }
        }
    }

    fn add_instance(&mut self, instance: &Instance, class: ClassId, ty: Ty, span: Span) {
        let program = &self.program;
        let title = format!("{}<{}>", program.classes[class].name, program.show(ty));
        let mut faults = Vec::new();
        let mut fault = |span, message| faults.push(Diagnostic::new(&codes::INVALID_TYPE_CLASS, span, message));
        if program.instances.contains_key(&(class, ty)) {
            fault(span, format!("there is already an instance `{title}`"));
        }
        let type_span = match ty {
            Ty::Class(id, _) => Some(program.classes[id].span),
            Ty::Tuple(id) => Some(program.tuples[id].span),
            Ty::Enum(id) => Some(program.enums[id].span),
            _ => None,
        };
        let package = instance.home.package;
        if package != program.classes[class].package
            && type_span.map(|span| program.package_at(span)) != Some(Some(package))
        {
            fault(span, format!("`{title}` must be declared in the package of its interface or of its type"));
        }

        let required = &program.classes[class].methods;
        let mut provided: Vec<(FunctionId, FunctionId)> = Vec::new();
        let mut has_misfit = false;
        for &id in &instance.functions {
            let function = &program.functions[id];
            let mut namesakes = required.iter().copied().filter(|&own| program.functions[own].name == function.name);
            let first = namesakes.clone().next();
            match (namesakes.find(|&own| self.provides(id, own, ty)), first) {
                (Some(own), _) if provided.iter().any(|&(known, _)| known == own) => {
                    fault(function.span, format!("`{title}` already has this `{}`", function.name));
                }
                (Some(own), _) => provided.push((own, id)),
                (None, Some(own)) => {
                    has_misfit = true;
                    let (wanted, ty) = (program.show_function(own), program.show(ty));
                    fault(function.span, format!("`{}` must match `{wanted}` for `{ty}`", function.name));
                }
                (None, None) => fault(function.span, format!("`{title}` requires no function `{}`", function.name)),
            }
        }
        for &own in required {
            let signature = || program.show_function(own);
            if !program.functions[own].own_type_params().is_empty() {
                fault(span, format!("`{}` has type parameters of its own, which a type class cannot", signature()));
            } else if !has_misfit && !provided.iter().any(|&(known, _)| known == own) {
                fault(span, format!("`{title}` must implement `{}`", signature()));
            }
        }
        self.report.diagnostics.append(&mut faults);
        self.program.instances.entry((class, ty)).or_insert(provided);
    }

    fn provides(&self, function: FunctionId, required: FunctionId, ty: Ty) -> bool {
        let (function, required) = (&self.program.functions[function], &self.program.functions[required]);
        let wanted = |own: Ty| own.substitute(&required.type_params, &[ty]);
        function.type_params.is_empty()
            && function.is_vararg == required.is_vararg
            && function.params.len() == required.params.len()
            && function.params.iter().zip(&required.params).all(|(own, theirs)| same_type(own.ty, wanted(theirs.ty)))
            && self.program.is_subtype(function.result, wanted(required.result))
    }
}
