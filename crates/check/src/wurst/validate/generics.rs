//! What type arguments must satisfy.

use senf_source::{Diagnostic, Name, Span};

use crate::wurst::program::{PackageId, TypeParamId};
use crate::wurst::report::Report;
use crate::wurst::ty::Ty;
use crate::wurst::{Program, codes};

impl Program {
    /// For a type written in a field, a result or a supertype.
    pub(super) fn check_declared_type(&self, ty: Ty, span: Span, report: &mut Report) {
        let Ty::Class(class, args) = ty else { return };
        let class = &self.classes[class];
        for (&param, &arg) in class.type_params.iter().zip(args.iter()) {
            if let Ty::Param(given) = arg
                && let [wanted, given] = [param, given].map(|param| &self.type_params[param])
                && wanted.is_specialised != given.is_specialised
            {
                let written = if wanted.is_specialised { ":" } else { "" };
                let message = format!("`{}` and `{}` are different kinds of generics", class.name, given.name);
                let hint = format!("declare the parameter as `<{}{written}>`", given.name);
                report.add(Diagnostic::new(&codes::MIXED_GENERICS, span, message).with_hint(hint));
            }
            self.check_bounds(param, arg, span, report);
            self.check_declared_type(arg, span, report);
        }
    }

    pub(in crate::wurst) fn check_bounds(&self, param: TypeParamId, arg: Ty, span: Span, report: &mut Report) {
        let param = &self.type_params[param];
        if param.is_handle && (arg == Ty::Null || !self.is_subtype(arg, Ty::Handle(Self::HANDLE))) {
            let message = format!("`{}` must be a handle type, which `{}` is not", param.name, self.show(arg));
            report.say(&codes::UNSATISFIED_BOUND, span, message);
        }
        for &bound in &param.bounds {
            let name = self.classes[bound].name;
            let hint = match arg {
                Ty::Error => continue,
                Ty::Param(given) if self.type_params[given].bounds.contains(&bound) => continue,
                Ty::Param(_) => format!("declare it as `<{}: {name}>`", self.show(arg)),
                _ if self.instances.contains_key(&(bound, arg)) => continue,
                _ => format!("add an instance: `implements {name}<{}>`", self.show(arg)),
            };
            let message = format!("`{}` does not satisfy the bound `{}: {name}`", self.show(arg), param.name);
            report.add(Diagnostic::new(&codes::UNSATISFIED_BOUND, span, message).with_hint(hint));
        }
    }

    /// For the type arguments of a call or of `new`.
    pub(in crate::wurst) fn check_type_args(
        &self,
        (params, args): (&[TypeParamId], &[Ty]),
        package: PackageId,
        span: Span,
        report: &mut Report,
    ) {
        for (&param, &arg) in params.iter().zip(args) {
            self.check_bounds(param, arg, span, report);
            if self.type_params[param].is_specialised || self.is_stored_as_int(arg) || matches!(arg, Ty::Param(_)) {
                continue;
            }
            if let Some((to_index, from_index)) = self.index_conversions(arg, package) {
                [to_index, from_index].iter().for_each(|&id| report.note_use(package, self.functions[id].package));
                continue;
            }
            if let Some(misdeclared) = self.misdeclared_conversion(arg, package) {
                report.add(misdeclared.with_label(span, "needed here"));
                continue;
            }
            let (ty, name) = (self.show(arg), self.type_params[param].name);
            let message = format!("`{name}` cannot be `{ty}`, which has no conversion to and from `int`");
            let hint = format!("declare `{ty}ToIndex` and `{ty}FromIndex`, or write the parameter as `<{name}:>`");
            report.add(Diagnostic::new(&codes::NO_INDEX_CONVERSION, span, message).with_hint(hint));
        }
    }

    /// A function that has the name of a conversion of `ty`, but not its signature.
    fn misdeclared_conversion(&self, ty: Ty, package: PackageId) -> Option<Diagnostic> {
        [("ToIndex", (ty, Ty::Int)), ("FromIndex", (Ty::Int, ty))].into_iter().find_map(|(suffix, (param, result))| {
            let name = Name::new(&(self.show(ty) + suffix));
            let function = self.visible(package, name, None).find_map(|entry| entry.symbol.function())?;
            let message = format!("`{name}` must take `{}` and return `{}`", self.show(param), self.show(result));
            let diagnostic = Diagnostic::new(&codes::NO_INDEX_CONVERSION, self.functions[function].span, message);
            self.index_conversion(ty, suffix, (param, result), package).is_none().then_some(diagnostic)
        })
    }
}
