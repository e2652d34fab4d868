//! What a call has learnt about the type parameters of its function.

use smallvec::SmallVec;

use crate::wurst::Program;
use crate::wurst::program::TypeParamId;
use crate::wurst::relations::mentions;
use crate::wurst::ty::Ty;

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Open,
    /// Only `null` was passed for it.
    Null,
    /// A later argument may widen it.
    AtLeast(Ty),
    Exactly(Ty),
}

/// Inference only collects. Whether the arguments fit is judged afterwards, against the types that it found.
#[derive(Clone, Default)]
pub(super) struct Bindings<'a> {
    params: &'a [TypeParamId],
    slots: SmallVec<[Slot; 4]>,
}

impl<'a> Bindings<'a> {
    pub fn new(params: &'a [TypeParamId]) -> Self {
        Self { params, slots: params.iter().map(|_| Slot::Open).collect() }
    }

    /// Settles the parameters from position `start` on.
    pub fn give(&mut self, start: usize, args: &[Ty]) {
        self.slots[start..].iter_mut().zip(args).for_each(|(slot, &arg)| *slot = Slot::Exactly(arg));
    }

    /// Learns from a value of type `found` that stands where `pattern` is declared.
    pub fn learn(&mut self, program: &Program, pattern: Ty, found: Ty) {
        match (pattern, found) {
            _ if self.params.is_empty() => {}
            (_, Ty::Nothing) => {}
            (Ty::Param(param), _) => {
                let Some(slot) = self.slot(param) else { return };
                *slot = match (*slot, found) {
                    (Slot::Open | Slot::Null, Ty::Null) => Slot::Null,
                    (Slot::Open | Slot::Null, _) | (Slot::AtLeast(Ty::Int), Ty::Real) => Slot::AtLeast(found),
                    (Slot::AtLeast(known), _) => Slot::AtLeast(program.common_supertype(known, found).unwrap_or(known)),
                    (exact, _) => exact,
                };
            }
            (Ty::Class(wanted, _), Ty::Class(class, args)) => {
                if let Some(args) = program.supertype_args(class, args, wanted) {
                    self.learn_exactly(pattern, Ty::Class(wanted, args));
                }
            }
            (_, Ty::Error) => self.learn_exactly(pattern, found),
            _ => {}
        }
    }

    pub fn learn_exactly(&mut self, pattern: Ty, found: Ty) {
        match (pattern, found) {
            (Ty::Param(param), _) => {
                if let Some(slot @ (Slot::Open | Slot::Null | Slot::AtLeast(_))) = self.slot(param) {
                    *slot = Slot::Exactly(found);
                }
            }
            (Ty::Class(wanted, patterns), Ty::Class(class, args)) if wanted == class => {
                patterns.iter().zip(args.iter()).for_each(|(&pattern, &arg)| self.learn_exactly(pattern, arg));
            }
            (Ty::Class(_, patterns), Ty::Error) => {
                patterns.iter().for_each(|&pattern| self.learn_exactly(pattern, found))
            }
            _ => {}
        }
    }

    /// Fills what is still open from the type that the place of the call expects.
    pub fn learn_from_use(&mut self, program: &Program, result: Ty, expected: Ty) {
        let mut fresh = Self::new(self.params);
        match (result, expected) {
            (Ty::Class(class, args), Ty::Class(wanted, _)) => {
                let seen = program.supertype_args(class, args, wanted).map_or(result, |args| Ty::Class(wanted, args));
                fresh.learn_exactly(seen, expected);
            }
            _ => fresh.learn_exactly(result, expected),
        }
        for (slot, fresh) in self.slots.iter_mut().zip(fresh.slots) {
            if matches!(slot, Slot::Open | Slot::Null) && fresh != Slot::Open {
                *slot = fresh;
            }
        }
    }

    /// Stops the parameters in `pattern` from widening, since code is about to be checked against them.
    pub fn settle(&mut self, pattern: Ty) {
        for (slot, &param) in self.slots.iter_mut().zip(self.params) {
            if let Slot::AtLeast(ty) = *slot
                && mentions(pattern, &|own| own == param)
            {
                *slot = Slot::Exactly(ty);
            }
        }
    }

    pub fn is_open(&self, pattern: Ty) -> bool {
        let is_open =
            |param| self.params.iter().zip(&self.slots).any(|(&own, slot)| own == param && slot.ty().is_none());
        mentions(pattern, &is_open)
    }

    /// What is still open becomes [`Ty::Error`], which anything fits.
    pub fn apply(&self, pattern: Ty) -> Ty {
        if self.params.is_empty() {
            return pattern;
        }
        let args: SmallVec<[Ty; 4]> = self.slots.iter().map(|slot| slot.ty().unwrap_or(Ty::Error)).collect();
        pattern.substitute(self.params, &args)
    }

    /// Each parameter's argument. Where only `null` was passed, any type will do.
    pub fn arguments(&self) -> impl Iterator<Item = Option<Ty>> {
        self.slots.iter().map(|&slot| slot.ty().or((slot == Slot::Null).then_some(Ty::Int)))
    }

    fn slot(&mut self, param: TypeParamId) -> Option<&mut Slot> {
        self.params.iter().position(|&own| own == param).map(|index| &mut self.slots[index])
    }
}

impl Slot {
    fn ty(self) -> Option<Ty> {
        match self {
            Self::Open | Self::Null => None,
            Self::AtLeast(ty) | Self::Exactly(ty) => Some(ty),
        }
    }
}
