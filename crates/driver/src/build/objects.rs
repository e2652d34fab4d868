//! Brings the objects that compile-time code made into the map's tables.

use senf_game::{EditValue, ObjectDefinition, ObjectEdit};
use senf_map::objects::{Definition, Field, Table, Value};

/// Also drops the objects that an earlier build left in `tables`.
pub fn merge_objects(tables: &mut [Table], objects: &[ObjectDefinition]) {
    for table in tables {
        let of_its_kind = objects.iter().filter(|object| object.file == table.kind.extension());
        table.apply(of_its_kind.map(definition).collect());
    }
}

fn definition(object: &ObjectDefinition) -> Definition {
    let fields = object.edits.iter().map(field).collect();
    Definition { id: object.id.to_be_bytes(), base: object.base.to_be_bytes(), fields }
}

fn field(edit: &ObjectEdit) -> Field {
    let value = match &edit.value {
        EditValue::Int(number) => Value::Int(*number),
        EditValue::Real(number) => Value::Real(*number),
        EditValue::Unreal(number) => Value::Unreal(*number),
        EditValue::Text(text) => Value::Text(text.clone().into()),
    };
    Field::new(edit.field, edit.level.unwrap_or(1), edit.pointer, value)
}
