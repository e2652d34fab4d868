//! The type of a native's strings.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

/// Bytes, or null, which reads as no bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Text(pub Option<Arc<[u8]>>);

impl Text {
    pub const NULL: Self = Self(None);

    pub fn new(bytes: impl AsRef<[u8]>) -> Self {
        Self(Some(bytes.as_ref().into()))
    }

    pub fn is_null(&self) -> bool {
        self.0.is_none()
    }

    /// For messages.
    pub fn lossy(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self)
    }
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0.as_deref().unwrap_or_default()
    }
}
