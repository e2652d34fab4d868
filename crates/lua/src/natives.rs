//! The natives that a script can call, and what the game accepts as their arguments.

use senf_game::{Binding, Type, Value};
use senf_ir::{Function, Program, Ty};
use senf_source::Name;

#[derive(Clone)]
pub enum Native {
    Game(GameNative),
    /// `senf_on_error(text)`: an emitted script has caught the error that ends this thread.
    OnError,
    /// `senf_native(name, result)`: an emitted script uses a native that the game API lacks.
    Declare,
}

#[derive(Clone)]
pub struct GameNative {
    pub name: Name,
    pub binding: Binding,
    /// Empty where they are not known.
    parameters: Box<[Type]>,
}

impl GameNative {
    pub fn of(program: &Program, function: &Function) -> Self {
        let type_of = |ty| type_named(program.type_name(ty));
        let parameters = function.params().map(|(_, parameter)| type_of(parameter.ty)).collect();
        let result = function.result.map_or(Type::Nothing, |ty: Ty| type_of(ty));
        Self { name: function.name, binding: Binding::new(function.name, result), parameters }
    }

    pub fn untyped(name: Name, result: Type) -> Self {
        Self { name, binding: Binding::new(name, result), parameters: Box::default() }
    }

    /// Lua has no static types, so the check happens at each call.
    pub fn convert(&self, arguments: &[Option<Value>]) -> Result<Vec<Value>, String> {
        let convert = |(index, argument): (usize, &Option<Value>)| match self.parameters.get(index) {
            None => Ok(argument.clone().unwrap_or_default()),
            Some(&ty) => coerce(argument, ty)
                .ok_or_else(|| format!("argument {} of `{}` is not of type {}", index + 1, self.name, name_of(ty))),
        };
        arguments.iter().enumerate().map(convert).collect()
    }
}

fn coerce(argument: &Option<Value>, ty: Type) -> Option<Value> {
    match (argument, ty) {
        (Some(value @ Value::Null), _)
        | (Some(value @ Value::Bool(_)), Type::Boolean)
        | (Some(value @ Value::Int(_)), Type::Integer | Type::Real)
        | (Some(value @ Value::Real(_)), Type::Real)
        | (Some(value @ Value::Text(_)), Type::String)
        | (Some(value @ Value::Callback(_)), Type::Code)
        | (Some(value @ Value::Handle(_)), Type::Handle(_)) => Some(value.clone()),
        (&Some(Value::Real(whole)), Type::Integer) if whole.fract() == 0.0 => Some(Value::Int(whole as i32)),
        (Some(Value::Int(number)), Type::String) => Some(Value::text(number.to_string())),
        (Some(Value::Real(number)), Type::String) => Some(Value::text(format!("{number:?}"))),
        (_, Type::Boolean) => Some(Value::Bool(true)),
        _ => None,
    }
}

pub fn type_named(name: &str) -> Type {
    match name {
        "nothing" => Type::Nothing,
        "integer" => Type::Integer,
        "real" => Type::Real,
        "boolean" => Type::Boolean,
        "string" => Type::String,
        "code" => Type::Code,
        handle => Type::Handle(Name::new(handle)),
    }
}

fn name_of(ty: Type) -> &'static str {
    match ty {
        Type::Nothing => "nothing",
        Type::Integer => "integer",
        Type::Real => "real",
        Type::Boolean => "boolean",
        Type::String => "string",
        Type::Code => "code",
        Type::Handle(name) => name.as_str(),
    }
}
