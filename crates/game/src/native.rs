//! What a native is, how a table of them is written, and how a script's declaration finds its row.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use senf_source::Name;
use senf_vm::{Callback, FIRST_COUNTED_HANDLE, Handle, Value};

use crate::Game;
use crate::text::Text;

/// Declares `NATIVES`, one row a native, after the name by which the rows know the [`Game`]:
///
/// ```text
/// natives! { game;
///     sync SetUnitUserData(target: unit, data: integer) => game.set(target, "user data", data);
///     read GetUnitUserData(target: unit) -> integer => game.get(target, "user data");
/// }
/// ```
///
/// A row starts with its [`Reach`]. Types are JASS's: `string` is a [`Text`], `code` an `Option<Callback>`, and any
/// handle type a [`Handle`]. `any` is a [`Value`] as it comes. A parameter that is not simulated starts with `_`.
macro_rules! natives {
    ($game:ident; $($reach:ident $name:ident($($parameter:ident: $ty:ident),*) $(-> $result:ident)? => $body:expr;)+) => {
        pub(crate) static NATIVES: &[$crate::Native] = &[$($crate::Native {
            name: stringify!($name),
            reach: reach!($reach),
            parameters: &[$((stringify!($parameter), stringify!($ty))),*],
            result: concat!($(stringify!($result))?),
            run: |$game, arguments| {
                let _arguments = &mut arguments.iter();
                let _ = &$game;
                $(let $parameter: rust_type!($ty) = $crate::native::next_argument(_arguments);)*
                <rust_type!($($result)?) as $crate::native::Scalar>::into_value($body)
            },
        }),+];
    };
}

#[rustfmt::skip]
macro_rules! reach {
    (read) => { $crate::Reach::Read };
    (sync) => { $crate::Reach::Sync };
    (local) => { $crate::Reach::Local };
    (build) => { $crate::Reach::Build };
    (senf) => { $crate::Reach::Senf };
}

#[rustfmt::skip]
macro_rules! rust_type {
    () => { () };
    (integer) => { i32 };
    (real) => { f32 };
    (boolean) => { bool };
    (string) => { $crate::text::Text };
    (code) => { Option<senf_vm::Callback> };
    (any) => { senf_vm::Value };
    ($handle:ident) => { senf_vm::Handle };
}

pub struct Native {
    pub name: &'static str,
    pub reach: Reach,
    /// Names and JASS types.
    pub parameters: &'static [(&'static str, &'static str)],
    /// A JASS type, or empty.
    pub result: &'static str,
    pub(crate) run: fn(&mut Game<'_>, &[Value]) -> Value,
}

/// What a native touches. Whatever its reach, creating or destroying an object must happen for all players alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Changes nothing, or only data that belongs to the script.
    Read,
    /// Changes the world that all players share, so `--desync` compares its calls.
    Sync,
    /// Presentation: changes or asks what one player sees and hears.
    Local,
    /// Exists only at compile time and in tests.
    Build,
    /// senf's own, and no part of the game's API.
    Senf,
}

/// The result type that a script declares for a native.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Nothing,
    Integer,
    Real,
    Boolean,
    String,
    Code,
    Handle(Name),
}

/// A declared native, looked up once.
#[derive(Clone, Copy)]
pub struct Binding {
    pub(crate) name: Name,
    pub(crate) result: Type,
    pub(crate) native: Option<&'static Native>,
    /// Whether a null result stands for [`ZERO_CONSTANT`].
    pub(crate) gives_constant: bool,
}

/// In the game, a constant such as `PLAYER_COLOR_RED` is null because its number is 0. Libraries' tests expect that it
/// is not, so there and at compile time it is this handle, which natives read as null. No object has its id.
pub(crate) const ZERO_CONSTANT: Handle = Handle(FIRST_COUNTED_HANDLE + 1);

/// The game has a `ConvertX` for each of its enumerations, and more with every patch. Known: the id is the integer.
static CONVERT: Native = Native {
    name: "Convert",
    reach: Reach::Read,
    parameters: &[("value", "integer")],
    result: "handle",
    run: |_, arguments| next_argument::<Handle>(&mut arguments.iter()).into(),
};

static BY_NAME: LazyLock<FxHashMap<&str, &Native>> =
    LazyLock::new(|| Native::all().map(|native| (native.name, native)).collect());

impl Native {
    pub fn all() -> impl Iterator<Item = &'static Native> {
        crate::natives::FAMILIES.iter().copied().flatten()
    }
}

impl Binding {
    pub fn new(name: Name, result: Type) -> Self {
        let converts = name.as_str().starts_with("Convert") && matches!(result, Type::Handle(_));
        let native = BY_NAME.get(name.as_str()).copied().or(converts.then_some(&CONVERT));
        // A player's colour can also be unset, so that native decides for itself.
        let is_constant = |native: &Native| native.result != "playercolor" && crate::api::is_enumeration(native.result);
        Self { name, result, native, gives_constant: converts || native.is_some_and(is_constant) }
    }

    pub fn is_simulated(&self) -> bool {
        self.native.is_some()
    }
}

/// A Rust type that stands for a JASS type.
pub(crate) trait Scalar {
    fn from_value(value: &Value) -> Self;
    fn into_value(self) -> Value;
}

#[inline(always)]
pub(crate) fn next_argument<T: Scalar>(arguments: &mut std::slice::Iter<'_, Value>) -> T {
    T::from_value(arguments.next().unwrap_or(&Value::Null))
}

macro_rules! scalars {
    ($($ty:ty: $from:expr, $into:expr;)+) => {$(
        impl Scalar for $ty {
            #[inline(always)]
            fn from_value(value: &Value) -> Self {
                let from: fn(&Value) -> Self = $from;
                from(value)
            }

            #[inline(always)]
            fn into_value(self) -> Value {
                let into: fn(Self) -> Value = $into;
                into(self)
            }
        }
    )+};
}

scalars! {
    (): |_| (), Value::from;
    i32: Value::to_int, Value::Int;
    f32: Value::to_real, Value::Real;
    bool: Value::to_bool, Value::Bool;
    Handle: |value| Some(value.to_handle()).filter(|&it| it != ZERO_CONSTANT).unwrap_or_default(), Value::from;
    Value: Value::clone, |value| value;
    Text: |value| if let Value::Text(text) = value { Text(Some(text.clone())) } else { Text::NULL },
        |text| text.0.map_or(Value::Null, Value::Text);
    Option<Callback>: |value| if let Value::Callback(callback) = *value { Some(callback) } else { None },
        |callback| callback.map_or(Value::Null, Value::Callback);
}
