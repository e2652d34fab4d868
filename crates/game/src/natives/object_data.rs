//! What is known about the types of units, items and the rest: the fields that the map or its compile-time code sets.

use rustc_hash::FxHashMap;
use senf_vm::Value;

use super::object_editing::{EditValue, ObjectDefinition};
use super::stock;
use super::terrain::Terrain;
use crate::World;
use crate::native::Scalar;
use crate::text::Text;

/// The four characters by which object data names a field, such as `uhpm`.
pub(crate) type Field = [u8; 4];

pub(crate) const UNITS: &str = "w3u";
pub(crate) const ITEMS: &str = "w3t";
pub(crate) const DESTRUCTABLES: &str = "w3b";
pub(crate) const ABILITIES: &str = "w3a";
pub(crate) const UPGRADES: &str = "w3q";
const BUFFS: &str = "w3h";

/// For a field that has no levels.
pub(crate) const ANY_LEVEL: i32 = 0;

natives! { game;
    local GetObjectName(id: integer) -> string => game.object_name(id);
}

/// What the game reads from a map, apart from its script and its strings.
#[derive(Clone, Debug, Default)]
pub struct MapContents {
    /// By id, which objects of different files may share.
    objects: FxHashMap<i32, Vec<ObjectDefinition>>,
    /// The gameplay constants that the map changes; `None` without a map.
    pub constants: Option<FxHashMap<String, f32>>,
    pub terrain: Option<Terrain>,
    pub destructables: Vec<PlacedDestructable>,
}

/// A destructable that the editor has put on the map.
#[derive(Clone, Copy, Debug)]
pub struct PlacedDestructable {
    pub type_id: i32,
    pub x: f32,
    pub y: f32,
    /// From 0 to 1.
    pub health: f32,
}

impl MapContents {
    /// A stock object takes the edits on top of those it has. A custom one replaces any earlier one.
    pub fn define(&mut self, mut definition: ObjectDefinition) {
        let namesakes = self.objects.entry(definition.id).or_default();
        match namesakes.iter_mut().find(|earlier| earlier.file == definition.file) {
            Some(earlier) if definition.id == definition.base => earlier.edits.append(&mut definition.edits),
            Some(earlier) => *earlier = definition,
            None => namesakes.push(definition),
        }
    }

    pub fn defines(&self, file: &str, id: i32) -> bool {
        self.definition(file, id).is_some()
    }

    fn definition(&self, file: &str, id: i32) -> Option<&ObjectDefinition> {
        self.objects.get(&id)?.iter().find(|definition| definition.file == file)
    }
}

impl World {
    fn definitions(&self, file: &'static str, id: i32) -> impl Iterator<Item = &ObjectDefinition> {
        self.families.definitions.get(file, id).into_iter().chain(self.settings.map.definition(file, id))
    }

    /// Levels count from 1.
    pub(crate) fn object_field(&self, file: &'static str, id: i32, field: &Field, level: i32) -> Option<Value> {
        let mut edits = self.definitions(file, id).flat_map(|definition| definition.edits.iter().rev());
        let edit = edits.find(|it| it.field == *field && (level == ANY_LEVEL || it.level.unwrap_or(1).max(1) == level));
        edit.map(|edit| match &edit.value {
            EditValue::Int(value) => Value::Int(*value),
            EditValue::Real(value) | EditValue::Unreal(value) => Value::Real(*value),
            EditValue::Text(text) => Value::Text(text.clone()),
        })
    }

    /// A field that lists names or ids with commas between them.
    pub(crate) fn object_list(&self, file: &'static str, id: i32, field: &Field) -> Option<Vec<Text>> {
        let text = Text::from_value(&self.object_field(file, id, field, ANY_LEVEL)?);
        Some(text.split(|&byte| byte == b',').map(|word| Text::new(word.trim_ascii())).collect())
    }

    pub(crate) fn object_ids(&self, file: &'static str, id: i32, field: &Field) -> Option<Vec<i32>> {
        Some(self.object_list(file, id, field)?.iter().filter_map(|word| parse_id(word)).collect())
    }

    /// Known: the game makes nothing of a type that does not exist. Only with the map's data can an id be ruled out.
    /// Libraries' tests count on getting objects of any type, even 0.
    pub(crate) fn can_exist(&self, file: &'static str, id: i32) -> bool {
        let map = &self.settings.map;
        let is_unknown = map.constants.is_none() && map.objects.is_empty();
        !self.is_run() || id != 0 && (is_unknown || map.defines(file, id) || stock::may_exist(file, id.to_be_bytes()))
    }

    /// The stock object that this one was made from, or itself.
    pub(crate) fn object_base(&self, file: &'static str, id: i32) -> Field {
        self.definitions(file, id).next().map_or(id, |definition| definition.base).to_be_bytes()
    }

    /// The ids of the map's own objects in one file, in ascending order.
    pub(crate) fn map_objects(&self, file: &str) -> Vec<i32> {
        let map = &self.settings.map;
        let mut ids: Vec<_> = map.objects.keys().copied().filter(|&id| map.defines(file, id)).collect();
        ids.sort_unstable();
        ids
    }

    /// The game's own names are not known here, so the id stands in for them.
    pub(crate) fn object_name(&self, id: i32) -> Text {
        let fields = [UNITS, ITEMS, ABILITIES, DESTRUCTABLES, UPGRADES, BUFFS];
        let mut fields = fields.into_iter().zip([b"unam", b"unam", b"anam", b"bnam", b"gnam", b"fnam"]);
        match fields.find_map(|(file, field)| self.object_field(file, id, field, 1)) {
            Some(name) => Text::from_value(&name),
            None if id == 0 => Text::new("Default string"),
            None => Text::new(id.to_be_bytes()),
        }
    }

    pub(crate) fn gameplay_constant(&self, name: &str, unchanged: f32) -> f32 {
        self.settings.map.constants.as_ref().and_then(|constants| constants.get(name).copied()).unwrap_or(unchanged)
    }
}

pub(crate) const fn id_of(characters: &Field) -> i32 {
    i32::from_be_bytes(*characters)
}

pub(crate) fn parse_id(word: &[u8]) -> Option<i32> {
    word.try_into().ok().map(i32::from_be_bytes)
}
