//! How types relate to each other.

use std::iter::successors;

use super::Program;
use super::program::{ClassId, ClassKind, HandleId, TypeParamId};
use super::ty::{Ty, TyArgs};

impl Program {
    /// The class as its own code sees it: with its type parameters as arguments.
    pub fn own_args(&self, class: ClassId) -> TyArgs {
        self.classes[class].type_params.iter().map(|&param| Ty::Param(param)).collect()
    }

    pub fn own_type(&self, class: ClassId) -> Ty {
        Ty::Class(class, self.own_args(class))
    }

    /// The type arguments with which `class<args>` is an `ancestor`, which may be the class itself.
    pub fn supertype_args(&self, class: ClassId, args: TyArgs, ancestor: ClassId) -> Option<TyArgs> {
        if class == ancestor {
            return Some(args);
        }
        let class = &self.classes[class];
        let &(_, inherited) = class.ancestors.iter().find(|(id, _)| *id == ancestor)?;
        Some(inherited.substitute(&class.type_params, &args))
    }

    /// The class itself, then its [`super::program::Class::ancestors`].
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::once(class).chain(self.classes[class].ancestors.iter().map(|&(ancestor, _)| ancestor))
    }

    pub fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.lineage(class).any(|own| own == ancestor)
    }

    /// The handle type itself, then its parents.
    pub fn handle_lineage(&self, handle: HandleId) -> impl Iterator<Item = HandleId> {
        successors(Some(handle), |&handle| self.handles[handle].parent)
    }

    pub fn is_subtype(&self, sub: Ty, sup: Ty) -> bool {
        match (sub, sup) {
            _ if sub == sup => true,
            (Ty::Error, _) | (_, Ty::Error) => true,
            (Ty::Null, _) => self.is_nullable(sup),
            (Ty::Handle(sub), Ty::Handle(sup)) => self.handle_lineage(sub).any(|own| own == sup),
            (Ty::Param(param), Ty::Handle(Self::HANDLE)) => self.type_params[param].is_handle,
            (Ty::Class(sub, sub_args), Ty::Class(sup, sup_args)) => {
                self.supertype_args(sub, sub_args, sup).is_some_and(|args| same_args(args, sup_args))
            }
            _ => false,
        }
    }

    /// Whether `null` can be assigned to it. For a specialised type parameter that means its default value.
    pub fn is_nullable(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Null | Ty::String | Ty::Code | Ty::Handle(_) | Ty::Class(..) | Ty::Param(_) | Ty::Error)
    }

    pub fn is_erased(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Param(param) if !self.type_params[param].is_specialised)
    }

    /// Whether its values are integers at run time, whatever is specialised.
    pub fn is_stored_as_int(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Int | Ty::Class(..) | Ty::Enum(_) | Ty::Null | Ty::Error) || self.is_erased(ty)
    }

    /// The nearest type that both are subtypes of.
    pub fn common_supertype(&self, first: Ty, second: Ty) -> Option<Ty> {
        if self.is_subtype(second, first) {
            return Some(first);
        }
        if self.is_subtype(first, second) {
            return Some(second);
        }
        let covers_second = |ty: &Ty| self.is_subtype(second, *ty);
        match first {
            Ty::Handle(handle) => self.handle_lineage(handle).map(Ty::Handle).find(covers_second),
            Ty::Class(class, args) => {
                let class = &self.classes[class];
                let ancestors = class.ancestors.iter();
                ancestors.map(|&(id, own)| Ty::Class(id, own.substitute(&class.type_params, &args))).find(covers_second)
            }
            _ => None,
        }
    }

    pub fn is_module(&self, class: ClassId) -> bool {
        self.classes[class].kind == ClassKind::Module
    }
}

/// Equal, but for the parts that a fault has left unknown.
pub(super) fn same_type(first: Ty, second: Ty) -> bool {
    match (first, second) {
        (Ty::Error, _) | (_, Ty::Error) => true,
        (Ty::Class(first, first_args), Ty::Class(second, second_args)) => {
            first == second && same_args(first_args, second_args)
        }
        _ => first == second,
    }
}

fn same_args(first: TyArgs, second: TyArgs) -> bool {
    first == second || first.iter().zip(second.iter()).all(|(&first, &second)| same_type(first, second))
}

/// Whether a type parameter for which `wanted` holds occurs anywhere in `ty`.
pub(super) fn mentions(ty: Ty, wanted: &impl Fn(TypeParamId) -> bool) -> bool {
    match ty {
        Ty::Param(param) => wanted(param),
        Ty::Class(_, args) => args.iter().any(|&arg| mentions(arg, wanted)),
        _ => false,
    }
}

/// Whether `ty`, written out, has more than `budget` parts. It stops counting there, so any type is cheap to ask.
pub(super) fn is_larger_than(ty: Ty, budget: u32) -> bool {
    fn spend(ty: Ty, left: u32) -> Option<u32> {
        let left = left.checked_sub(1)?;
        match ty {
            Ty::Class(_, args) => args.iter().try_fold(left, |left, &arg| spend(arg, left)),
            _ => Some(left),
        }
    }
    spend(ty, budget).is_none()
}
