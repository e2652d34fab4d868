//! Types. They are small and `Copy`; lists of type arguments are interned.

use std::fmt;
use std::ops::Deref;
use std::sync::{LazyLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::program::{ClassId, EnumId, HandleId, TupleId, TypeParamId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// Stands in after a reported fault and fits everywhere, so that the fault does not cascade.
    Error,
    Nothing,
    /// Of a `null` that nothing gave a more exact type.
    Null,
    Int,
    Real,
    Bool,
    String,
    Code,
    Handle(HandleId),
    /// A class or an interface.
    Class(ClassId, TyArgs),
    Tuple(TupleId),
    Enum(EnumId),
    Param(TypeParamId),
}

/// An interned list of types. As with names, its number means nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TyArgs(u32);

static LISTS: boxcar::Vec<&'static [Ty]> = boxcar::Vec::new();
static KNOWN: LazyLock<RwLock<FxHashMap<&'static [Ty], TyArgs>>> = LazyLock::new(RwLock::default);

impl TyArgs {
    pub const NONE: Self = Self(0);

    pub fn new(types: &[Ty]) -> Self {
        if types.is_empty() {
            return Self::NONE;
        }
        if let Some(&known) = KNOWN.read().unwrap_or_else(PoisonError::into_inner).get(types) {
            return known;
        }
        let mut known = KNOWN.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&raced) = known.get(types) {
            return raced;
        }
        let types: &'static [Ty] = Box::leak(types.into());
        let args = Self(LISTS.push(types) as u32 + 1);
        known.insert(types, args);
        args
    }

    pub fn as_slice(self) -> &'static [Ty] {
        self.0.checked_sub(1).map_or(&[], |index| LISTS[index as usize])
    }

    pub fn substitute(self, params: &[TypeParamId], args: &[Ty]) -> Self {
        if params.is_empty() {
            return self;
        }
        self.iter().map(|ty| ty.substitute(params, args)).collect()
    }
}

impl Deref for TyArgs {
    type Target = [Ty];

    fn deref(&self) -> &[Ty] {
        self.as_slice()
    }
}

impl FromIterator<Ty> for TyArgs {
    fn from_iter<I: IntoIterator<Item = Ty>>(types: I) -> Self {
        Self::new(&types.into_iter().collect::<SmallVec<[Ty; 4]>>())
    }
}

impl fmt::Debug for TyArgs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}

impl Ty {
    /// Replaces each of `params` by the type at its position in `args`.
    pub fn substitute(self, params: &[TypeParamId], args: &[Ty]) -> Self {
        match self {
            Ty::Param(param) => params.iter().zip(args).find(|(own, _)| **own == param).map_or(self, |(_, arg)| *arg),
            Ty::Class(class, own) if own != TyArgs::NONE => Ty::Class(class, own.substitute(params, args)),
            _ => self,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Ty::Int | Ty::Real)
    }
}
