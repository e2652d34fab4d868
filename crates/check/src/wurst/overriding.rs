//! Which function overrides which, and so which one an object runs.

use std::iter::successors;

use senf_syntax::wurst::ast::Flags;
use smallvec::SmallVec;

use super::Program;
use super::program::{ClassId, ClassKind, FunctionId, FunctionKind};
use super::relations::same_type;
use super::ty::Ty;

/// How the parameters of one function answer to those of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Same,
    /// It takes supertypes of the other's parameters.
    Wider,
}

impl Program {
    /// The function that an object of `class` runs for `method`, which is declared in it or in a supertype.
    /// `None` if there is only an abstract one.
    pub fn implementation(&self, class: ClassId, method: FunctionId) -> Option<FunctionId> {
        let method = self.final_function(method);
        let mut default: Option<FunctionId> = None;
        for owner in self.lineage(class) {
            let Some(found) = self.counterpart(class, owner, method) else { continue };
            if self.classes[owner].kind != ClassKind::Interface {
                if !self.functions[found].is_abstract {
                    return Some(found);
                }
                break;
            }
            // Among interfaces, one that extends another has the last word.
            let yields = |known: FunctionId| {
                let known = &self.functions[known];
                known.class.is_some_and(|known| self.is_subclass(owner, known))
                    || known.is_abstract && !known.class.is_some_and(|known| self.is_subclass(known, owner))
            };
            if default.is_none_or(yields) {
                default = Some(found);
            }
        }
        default.filter(|&found| !self.functions[found].is_abstract)
    }

    /// The method that `owner`, a supertype of `class`, has in the place of `method`.
    fn counterpart(&self, class: ClassId, owner: ClassId, method: FunctionId) -> Option<FunctionId> {
        let base = &self.functions[method];
        if base.class == Some(owner) {
            return Some(method);
        }
        if base.flags.has(Flags::PRIVATE) {
            return None;
        }
        let frame = if base.class.is_some_and(|base| self.is_subclass(owner, base)) { owner } else { class };
        let scopes = self.with_modules(self.classes[owner].scope);
        self.members(&scopes, base.name)
            .filter_map(|symbol| symbol.function())
            .filter(|&id| {
                let own = &self.functions[id];
                own.kind == FunctionKind::Method && own.replaced_by.is_none() && !own.flags.has(Flags::PRIVATE)
            })
            .filter_map(|id| Some((self.likeness(frame, id, method)?, id)))
            .filter(|&(_, id)| !self.only_hides(frame, id, method))
            .min()
            .map(|(_, id)| id)
    }

    /// An unmarked function whose result does not fit is a new one, and calls of `base` do not reach it.
    pub(super) fn only_hides(&self, frame: ClassId, own: FunctionId, base: FunctionId) -> bool {
        !self.functions[own].flags.has(Flags::OVERRIDE)
            && !self.functions[base].is_abstract
            && !self.is_subtype(self.result_in_frame(frame, own, own), self.result_in_frame(frame, base, own))
    }

    /// Whether `own` can take every call of `base`, as objects of `frame` see both.
    pub(super) fn likeness(&self, frame: ClassId, own: FunctionId, base: FunctionId) -> Option<Likeness> {
        let (first, second) = (&self.functions[own], &self.functions[base]);
        if first.params.len() != second.params.len()
            || first.is_vararg != second.is_vararg
            || first.own_type_params().len() != second.own_type_params().len()
        {
            return None;
        }
        let (own_args, base_args) = (self.args_in_frame(frame, own, own), self.args_in_frame(frame, base, own));
        let mut likeness = Likeness::Same;
        for (own_param, base_param) in first.params.iter().zip(&second.params) {
            let own_type = own_param.ty.substitute(&first.type_params, &own_args);
            let base_type = base_param.ty.substitute(&second.type_params, &base_args);
            if !same_type(own_type, base_type) {
                likeness = self.is_subtype(base_type, own_type).then_some(Likeness::Wider)?;
            }
        }
        Some(likeness)
    }

    /// The result of `function` as objects of `frame` see it, with the type parameters of `named_after`.
    pub(super) fn result_in_frame(&self, frame: ClassId, function: FunctionId, named_after: FunctionId) -> Ty {
        let args = self.args_in_frame(frame, function, named_after);
        self.functions[function].result.substitute(&self.functions[function].type_params, &args)
    }

    fn args_in_frame(&self, frame: ClassId, function: FunctionId, named_after: FunctionId) -> SmallVec<[Ty; 4]> {
        let function = &self.functions[function];
        if function.type_params.is_empty() {
            return SmallVec::new();
        }
        let class_args = function.class.map(|class| {
            self.supertype_args(frame, self.own_args(frame), class).unwrap_or_else(|| self.own_args(class))
        });
        let own_args = self.functions[named_after].own_type_params().iter().map(|&param| Ty::Param(param));
        class_args.unwrap_or_default().iter().copied().chain(own_args).collect()
    }

    /// The end of the function's chain of replacements.
    pub(super) fn final_function(&self, function: FunctionId) -> FunctionId {
        successors(Some(function), |&id| self.functions[id].replaced_by).last().unwrap_or(function)
    }

    /// The abstract methods that the class leaves without an implementation, each signature once.
    pub fn unimplemented(&self, class: ClassId) -> SmallVec<[FunctionId; 2]> {
        let mut open: SmallVec<[FunctionId; 2]> = SmallVec::new();
        let may_have_abstract = |&owner: &ClassId| owner == class || self.classes[owner].kind != ClassKind::Concrete;
        for owner in self.lineage(class).filter(may_have_abstract) {
            for &method in &self.classes[owner].methods {
                let repeats = |&known: &FunctionId| {
                    self.functions[known].name == self.functions[method].name
                        && self.likeness(class, known, method).is_some()
                };
                if self.functions[method].is_abstract
                    && self.implementation(class, method).is_none()
                    && !open.iter().any(repeats)
                {
                    open.push(method);
                }
            }
        }
        open
    }
}
