//! The object-editing natives. They only collect data; building a map applies it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_vm::Value;

use crate::text::Text;
use crate::{Game, World, codes};

/// Units, items, destructables, doodads, abilities, buffs and upgrades.
const FILES: [&str; 7] = ["w3u", "w3t", "w3b", "w3d", "w3a", "w3h", "w3q"];
const EDIT_BYTES: usize = 128;

natives! { game;
    build createObjectDefinition(file: string, id: integer, base: integer) -> integer => define(game, &file, id, base);

    build ObjectDefinition_setInt(key: any, field: string, value: integer) =>
        edit(game, &key, &field, None, 0, EditValue::Int(value));
    build ObjectDefinition_setLvlInt(key: any, field: string, level: integer, value: integer) =>
        edit(game, &key, &field, Some(level), 0, EditValue::Int(value));
    build ObjectDefinition_setLvlDataInt(key: any, field: string, level: integer, pointer: integer, value: integer) =>
        edit(game, &key, &field, Some(level), pointer, EditValue::Int(value));

    build ObjectDefinition_setReal(key: any, field: string, value: real) =>
        edit(game, &key, &field, None, 0, EditValue::Real(value));
    build ObjectDefinition_setLvlReal(key: any, field: string, level: integer, value: real) =>
        edit(game, &key, &field, Some(level), 0, EditValue::Real(value));
    build ObjectDefinition_setLvlDataReal(key: any, field: string, level: integer, pointer: integer, value: real) =>
        edit(game, &key, &field, Some(level), pointer, EditValue::Real(value));

    build ObjectDefinition_setUnreal(key: any, field: string, value: real) =>
        edit(game, &key, &field, None, 0, EditValue::Unreal(value));
    build ObjectDefinition_setLvlUnreal(key: any, field: string, level: integer, value: real) =>
        edit(game, &key, &field, Some(level), 0, EditValue::Unreal(value));
    build ObjectDefinition_setLvlDataUnreal(key: any, field: string, level: integer, pointer: integer, value: real) =>
        edit(game, &key, &field, Some(level), pointer, EditValue::Unreal(value));

    build ObjectDefinition_setString(key: any, field: string, value: string) =>
        edit(game, &key, &field, None, 0, text(value));
    build ObjectDefinition_setLvlString(key: any, field: string, level: integer, value: string) =>
        edit(game, &key, &field, Some(level), 0, text(value));
    build ObjectDefinition_setLvlDataString(key: any, field: string, level: integer, pointer: integer, value: string) =>
        edit(game, &key, &field, Some(level), pointer, text(value));
}

#[derive(Clone, Debug, PartialEq)]
pub struct ObjectDefinition {
    /// The extension of the map's file that holds it, such as `w3u`.
    pub file: String,
    pub id: i32,
    /// The same as `id` for an edit of a stock object.
    pub base: i32,
    /// No two have the same field, level and pointer.
    pub edits: Vec<ObjectEdit>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ObjectEdit {
    pub field: [u8; 4],
    /// `None` from the natives that take no level, which mean level 1.
    pub level: Option<i32>,
    pub pointer: i32,
    pub value: EditValue,
}

#[derive(Clone, Debug, PartialEq)]
pub enum EditValue {
    Int(i32),
    Real(f32),
    /// A real that the map stores under a type tag of its own.
    Unreal(f32),
    Text(Arc<[u8]>),
}

/// Shared, so that a test copies only what it edits.
#[derive(Clone, Default)]
pub(crate) struct Definitions {
    /// With every edit that was made, including those that later ones replace.
    list: Vec<Arc<ObjectDefinition>>,
    /// By file and id.
    positions: FxHashMap<(&'static str, i32), usize>,
}

impl Definitions {
    pub fn get(&self, file: &'static str, id: i32) -> Option<&ObjectDefinition> {
        Some(&self.list[*self.positions.get(&(file, id))?])
    }
}

impl World {
    /// In the order they were defined.
    pub fn take_objects(&mut self) -> Vec<ObjectDefinition> {
        let resolve = |definition: &Arc<ObjectDefinition>| {
            let slot = |edit: &ObjectEdit| (edit.field, edit.level.unwrap_or(1), edit.pointer);
            let last: FxHashMap<_, _> = definition.edits.iter().map(slot).zip(0..).collect();
            let edits = definition.edits.iter().zip(0..).filter(|&(edit, index)| last[&slot(edit)] == index);
            let edits = edits.map(|(edit, _)| edit.clone()).collect();
            ObjectDefinition { file: definition.file.clone(), id: definition.id, base: definition.base, edits }
        };
        // The definitions stay, as tests may go on editing them.
        self.families.definitions.list.iter().map(resolve).collect()
    }
}

/// Returns the definition's key: its position, from 1. Older standard libraries keep that in an integer, and newer
/// ones in a string.
fn define(game: &mut Game<'_>, file: &Text, id: i32, base: i32) -> i32 {
    let Some(file) = FILES.into_iter().find(|known| known.as_bytes() == &**file) else {
        let message = format!("`{}` is none of the object files {}", file.lossy(), FILES.join(", "));
        game.abort(&codes::INVALID_OBJECT, message);
        return 0;
    };
    let definitions = &mut game.families.definitions;
    let position = *definitions.positions.entry((file, id)).or_insert(definitions.list.len());
    if position == definitions.list.len() {
        definitions.list.push(Arc::new(ObjectDefinition { file: file.to_owned(), id, base, edits: Vec::new() }));
        game.memory += EDIT_BYTES;
    } else if id != base {
        let id = String::from_utf8_lossy(&id.to_be_bytes()).into_owned();
        game.abort(&codes::INVALID_OBJECT, format!("the object '{id}' is defined twice in the {file} file"));
    }
    position as i32 + 1
}

fn text(value: Text) -> EditValue {
    EditValue::Text(value.0.unwrap_or_default())
}

fn edit(game: &mut Game<'_>, key: &Value, field: &Text, level: Option<i32>, pointer: i32, value: EditValue) {
    // Some fields, such as that of Curse, have three characters and a zero byte.
    let field = match **field {
        [a, b, c, d] => [a, b, c, d],
        [a, b, c] => [a, b, c, 0],
        _ => {
            return game.abort(&codes::INVALID_OBJECT, format!("the field `{}` is not four characters", field.lossy()));
        }
    };
    let number = match key {
        Value::Text(digits) => str::from_utf8(digits).ok().and_then(|digits| digits.parse::<usize>().ok()),
        _ => usize::try_from(key.to_int()).ok(),
    };
    match number.and_then(|number| game.families.definitions.list.get_mut(number.checked_sub(1)?)) {
        Some(definition) => Arc::make_mut(definition).edits.push(ObjectEdit { field, level, pointer, value }),
        None => {
            game.abort(&codes::INVALID_OBJECT, "this definition does not come from `createObjectDefinition`".into())
        }
    }
    game.memory += EDIT_BYTES;
}
