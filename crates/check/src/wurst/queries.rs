//! What lowering asks of a checked program.

use senf_source::{Diagnostic, Name, Span};

use super::Program;
use super::body::Body;
use super::code;
use super::program::{BodyOwner, ClassId, FunctionId, PackageId, VariableId};
use super::scope::{Entry, Key, Symbol};
use super::ty::{Ty, TyArgs};

impl Program {
    pub fn find_package(&self, name: Name) -> Option<PackageId> {
        self.package_ids.get(&name).copied()
    }

    /// The first function of this name that the package declares, or its `@config` replacement.
    pub fn find_function(&self, package: &str, name: &str) -> Option<FunctionId> {
        let package = self.find_package(Name::new(package))?;
        self.declared_in(package, Name::new(name)).find_map(|symbol| self.redirected(symbol).function())
    }

    /// The variable of this name that the package declares, or its `@config` replacement.
    pub fn find_variable(&self, package: &str, name: &str) -> Option<VariableId> {
        let package = self.find_package(Name::new(package))?;
        self.declared_in(package, Name::new(name)).find_map(|symbol| self.redirected(symbol).variable())
    }

    /// The declarations of this name in the package itself, which may be [`Self::TOP_LEVEL`].
    pub fn declared_in(&self, package: PackageId, name: Name) -> impl Iterator<Item = Symbol> {
        self.declared_with_key(package, name, None)
    }

    pub(super) fn declared_with_key(
        &self,
        package: PackageId,
        name: Name,
        extends: Option<Ty>,
    ) -> impl Iterator<Item = Symbol> {
        let entries = [Some(package), None].map(|private_to| self.names.get(Key { name, private_to, extends }));
        entries.into_iter().flatten().filter(move |entry| entry.package == package).map(|entry| entry.symbol)
    }

    /// The `toIndex` and `fromIndex` of a type: those that `package` sees, or else any.
    pub fn index_conversions(&self, ty: Ty, package: PackageId) -> Option<(FunctionId, FunctionId)> {
        let to_index = self.index_conversion(ty, "ToIndex", (ty, Ty::Int), package)?;
        Some((to_index, self.index_conversion(ty, "FromIndex", (Ty::Int, ty), package)?))
    }

    pub(super) fn index_conversion(
        &self,
        ty: Ty,
        suffix: &str,
        (param, result): (Ty, Ty),
        package: PackageId,
    ) -> Option<FunctionId> {
        let name = Name::new(&(self.show(ty) + suffix));
        let fitting = |entry: Entry| {
            let id = entry.symbol.function()?;
            let function = &self.functions[id];
            let takes = matches!(function.params[..], [only] if self.is_subtype(param, only.ty));
            (takes && self.is_subtype(function.result, result)).then(|| self.final_function(id))
        };
        let with_key = |private_to| self.names.get(Key { name, private_to, extends: None }).iter().copied();
        let elsewhere = with_key(None).chain(self.packages.keys().map(Some).flat_map(with_key));
        self.visible(package, name, None).chain(elsewhere).find_map(fitting)
    }

    /// What provides a type class's function for `ty`.
    pub fn instance_function(&self, required: FunctionId, ty: Ty) -> Option<FunctionId> {
        let functions = self.instances.get(&(self.functions[required].class?, ty))?;
        functions.iter().find(|(own, _)| *own == required).map(|&(_, provided)| provided)
    }

    /// The constructor that `new C()` would call, for closures and `wurstNewInstance`.
    pub fn default_constructor(&self, class: ClassId) -> Option<FunctionId> {
        self.classes[class].constructors.iter().copied().find(|&id| {
            let constructor = &self.functions[id];
            constructor.params.len() == usize::from(constructor.is_vararg)
        })
    }

    /// The body of a template, with its fields known. Its types still name the function's type parameters.
    pub fn specialised_body(&self, function: FunctionId, type_args: TyArgs) -> Result<Body, Vec<Diagnostic>> {
        let options = code::Options { specialisation: Some(type_args), ..code::Options::default() };
        let checked = code::check(self, BodyOwner::Function(function), options);
        let errors: Vec<_> = checked.report.diagnostics.into_iter().filter(Diagnostic::is_error).collect();
        checked.body.filter(|_| errors.is_empty()).ok_or(errors)
    }

    /// The package whose text holds this place.
    pub fn package_at(&self, span: Span) -> Option<PackageId> {
        let mut packages = self.files.get(&span.file)?.packages.iter();
        self.find_package(packages.find(|package| package.range.touches(span.range.start))?.name.name)
    }
}
