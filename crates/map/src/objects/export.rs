//! Object data as Wurst source that makes the same objects at compile time.

use super::merge::MARKER;
use super::{Field, Id, Table, Value};
use crate::config::push_literal;

impl Table {
    /// The package that [`Table::to_wurst`] declares, and so the stem of its file.
    pub fn package_name(&self) -> String {
        format!("WurstExportedObjects_{}", self.kind.extension())
    }

    pub fn to_wurst(&self) -> Vec<u8> {
        let extension = self.kind.extension();
        let mut source = format!("package {}\nimport ObjEditingNatives\n", self.package_name()).into_bytes();
        for (index, object) in self.objects().enumerate() {
            // The index keeps the names apart, which ids such as `!e@$` would not.
            let label: String = object.id().iter().filter(|c| c.is_ascii_alphanumeric()).map(|&c| c as char).collect();
            let mut fields = object.fields().filter(|field| field.name != MARKER).peekable();
            let binding = if fields.peek().is_some() { "let def = " } else { "" };
            let (own, base) = (id(object.id()), id(object.base));
            source.extend(format!("\n@compiletime function create_{extension}_{index}_{label}()\n").bytes());
            source.extend(format!("\t{binding}createObjectDefinition(\"{extension}\", {own}, {base})\n").bytes());
            for field in fields {
                push_setter(&mut source, field, self.kind.has_levels());
            }
        }
        source
    }
}

fn push_setter(source: &mut Vec<u8>, field: &Field, has_levels: bool) {
    let mut value = Vec::new();
    let kind = match &field.value {
        Value::Int(number) => {
            value.extend(integer(*number).bytes());
            "Int"
        }
        Value::Real(number) | Value::Unreal(number) => {
            value.extend(real(*number).bytes());
            if matches!(field.value, Value::Real(_)) { "Real" } else { "Unreal" }
        }
        Value::Text(text) => {
            push_literal(&mut value, text);
            "String"
        }
    };
    source.extend(format!("\tdef.set{}{kind}(", if has_levels { "LvlData" } else { "" }).bytes());
    push_literal(source, field.name.split(|&byte| byte == 0).next().unwrap_or_default());
    if has_levels {
        source.extend(format!(", {}, {}", integer(field.level), integer(field.pointer)).bytes());
    }
    source.extend([b", ", value.as_slice(), b")\n"].concat());
}

fn id(id: Id) -> String {
    if id.iter().all(|c| c.is_ascii_graphic() && !matches!(c, b'\'' | b'\\')) {
        format!("'{}'", String::from_utf8_lossy(&id))
    } else {
        integer(i32::from_be_bytes(id))
    }
}

/// The lowest integer has no literal: its digits alone are out of range.
fn integer(number: i32) -> String {
    if number == i32::MIN { format!("{} - 1", number + 1) } else { number.to_string() }
}

/// The shortest digits that read back, without an exponent.
fn real(number: f32) -> String {
    let digits = if number.is_nan() { 0.0 } else { number.clamp(f32::MIN, f32::MAX) }.to_string();
    if digits.contains('.') { digits } else { digits + "." }
}
