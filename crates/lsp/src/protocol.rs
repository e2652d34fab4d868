//! The few shapes of the protocol that several requests share.

use std::fmt::Display;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub type Answer = Result<Value, Error>;

#[derive(Debug, Serialize)]
pub struct Error {
    code: i32,
    pub message: String,
}

impl Error {
    fn new(code: i32, message: impl Display) -> Self {
        Self { code, message: message.to_string() }
    }

    pub fn parse(cause: &impl Display) -> Self {
        Self::new(-32700, format!("the message is not JSON: {cause}"))
    }

    pub fn invalid_request(message: &str) -> Self {
        Self::new(-32600, message)
    }

    pub fn unknown_method(method: &str) -> Self {
        Self::new(-32601, format!("senf does not know `{method}`"))
    }

    pub fn invalid_params(message: impl Display) -> Self {
        Self::new(-32602, message)
    }

    pub fn internal(message: impl Display) -> Self {
        Self::new(-32603, message)
    }

    pub fn not_initialised() -> Self {
        Self::new(-32002, "`initialize` must come first")
    }

    pub fn cancelled() -> Self {
        Self::new(-32800, "cancelled")
    }

    /// The request was sound but cannot be met. Editors show the message to the user.
    pub fn refused(message: impl Display) -> Self {
        Self::new(-32803, message)
    }
}

/// The part of `params` at a JSON pointer such as `/textDocument/uri`.
pub fn field<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T, Error> {
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null))
        .map_err(|error| Error::invalid_params(format!("`{pointer}`: {error}")))
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}
