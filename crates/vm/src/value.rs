//! Values as a machine's host sees them. Inside the machine they are bare bits.

use std::sync::Arc;

use senf_ir::FunctionId;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// The null of strings, code and handles, and the result of a function that returns nothing.
    #[default]
    Null,
    Int(i32),
    Real(f32),
    Bool(bool),
    Text(Arc<[u8]>),
    Callback(Callback),
    Handle(Handle),
}

/// A handle is its id. Null is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Handle(pub u32);

impl Handle {
    pub const NULL: Self = Self(0);

    pub fn is_null(self) -> bool {
        self == Self::NULL
    }
}

/// A value of type `code`, numbered by whatever runs the script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Callback(pub u32);

impl Callback {
    /// The function, if a [`crate::Machine`] made this value.
    pub fn function(self) -> FunctionId {
        FunctionId::from_u32(self.0)
    }
}

impl From<FunctionId> for Callback {
    fn from(function: FunctionId) -> Self {
        Self(function.as_u32())
    }
}

/// Natives are bound by name, whatever types the program gives them, so each reading accepts any value.
impl Value {
    #[inline]
    pub fn to_int(&self) -> i32 {
        if let Self::Int(value) = *self { value } else { self.convert_to_int() }
    }

    fn convert_to_int(&self) -> i32 {
        match *self {
            Self::Int(value) => value,
            Self::Handle(handle) => handle.0 as i32,
            Self::Real(value) => value as i32,
            Self::Bool(value) => value.into(),
            Self::Null | Self::Text(_) | Self::Callback(_) => 0,
        }
    }

    #[inline]
    pub fn to_real(&self) -> f32 {
        match *self {
            Self::Real(value) => value,
            _ => self.convert_to_int() as f32,
        }
    }

    /// As the game judges a condition's result: zero and null are false, and `""` is true.
    #[inline]
    pub fn to_bool(&self) -> bool {
        match *self {
            Self::Bool(value) => value,
            Self::Real(value) => value != 0.0,
            Self::Text(_) | Self::Callback(_) => true,
            _ => self.convert_to_int() != 0,
        }
    }

    #[inline]
    pub fn to_handle(&self) -> Handle {
        if let Self::Handle(handle) = *self { handle } else { Handle(self.convert_to_int() as u32) }
    }

    pub fn text(bytes: impl AsRef<[u8]>) -> Self {
        Self::Text(bytes.as_ref().into())
    }
}

impl From<Handle> for Value {
    #[inline]
    fn from(handle: Handle) -> Self {
        if handle.is_null() { Self::Null } else { Self::Handle(handle) }
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(value: i32) -> Self {
        Self::Int(value)
    }
}

impl From<f32> for Value {
    #[inline]
    fn from(value: f32) -> Self {
        Self::Real(value)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<()> for Value {
    #[inline]
    fn from((): ()) -> Self {
        Self::Null
    }
}
