//! Joins the editor's object data, its skin file and the objects that compile-time code makes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Field, FieldSet, Id, Object, Table, Value};
use crate::Strings;
use crate::format::Version;

/// Custom objects that a script made carry this field, so that a later build can drop them.
pub(super) const MARKER: Id = *b"wurs";
const MARKER_VALUE: Value = Value::Int(42);

/// An object as compile-time code left it. With `id` equal to `base` it changes a stock object.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub id: Id,
    pub base: Id,
    pub fields: Vec<Field>,
}

impl Field {
    pub fn new(name: Id, level: i32, pointer: i32, value: Value) -> Self {
        Self { name, level, pointer, value, end: Id::default() }
    }
}

impl Table {
    pub fn add_skin(&mut self, skin: Table) {
        let has_levels = self.kind.has_levels();
        merge(&mut self.stock, skin.stock, has_levels);
        merge(&mut self.custom, skin.custom, has_levels);
        self.version = self.version.max(skin.version);
    }

    /// Replaces each `TRIGSTR_n` by its text, and returns how many bytes of text that made.
    pub fn resolve_strings(&mut self, strings: &Strings) -> u64 {
        let sets = self.stock.iter_mut().chain(&mut self.custom).flat_map(|object| &mut object.sets);
        let mut size = 0;
        for field in sets.flat_map(|set| &mut set.fields) {
            if let Value::Text(text) = &mut field.value
                && let Some(resolved) = strings.get(text)
            {
                size += resolved.len() as u64;
                *text = resolved.clone();
            }
        }
        size
    }

    /// Drops what an earlier build made and adds `definitions`; a custom one replaces the editor's of that id.
    pub fn apply(&mut self, definitions: Vec<Definition>) {
        let (mut stock, mut custom) = (Vec::new(), Vec::new());
        for Definition { id, base, mut fields } in definitions {
            let (objects, own) = if id == base { (&mut stock, Id::default()) } else { (&mut custom, id) };
            if id != base {
                fields.insert(0, Field::new(MARKER, 0, 0, MARKER_VALUE));
            }
            fields.iter_mut().for_each(|field| field.end = id);
            objects.push(Object { base, own, sets: vec![FieldSet { flags: 0, fields }] });
        }
        let replaced: FxHashSet<_> = custom.iter().map(Object::id).collect();
        self.custom.retain(|object| !object.is_generated() && !replaced.contains(&object.id()));
        let has_levels = self.kind.has_levels();
        merge(&mut self.stock, stock, has_levels);
        merge(&mut self.custom, custom, has_levels);
        // Every patch reads version 2, so 3 stays only for what it alone can hold.
        let is_plain = |object: &Object| matches!(object.sets.as_slice(), [FieldSet { flags: 0, .. }]);
        self.version = Version(if self.objects().all(is_plain) { 2 } else { 3 });
    }
}

impl Object {
    fn is_generated(&self) -> bool {
        self.fields().any(|field| field.name == MARKER && field.value == MARKER_VALUE)
    }

    fn keep_last_of_each_field(&mut self, has_levels: bool, last: &mut FxHashMap<(Id, i32, i32), usize>) {
        let key =
            |field: &Field| if has_levels { (field.name, field.level, field.pointer) } else { (field.name, 0, 0) };
        self.sets.sort_by_key(|set| set.flags);
        self.sets.dedup_by(|later, earlier| {
            let same = later.flags == earlier.flags;
            if same {
                earlier.fields.append(&mut later.fields);
            }
            same
        });
        for set in &mut self.sets {
            last.clear();
            last.shrink_to(set.fields.len() * 4);
            last.extend(set.fields.iter().enumerate().map(|(index, field)| (key(field), index)));
            if last.len() < set.fields.len() {
                let mut indices = 0..;
                set.fields.retain(|field| last.get(&key(field)).copied() == indices.next());
            }
        }
    }
}

/// Adds `additions` to `objects`, field by field where an id is already there.
fn merge(objects: &mut Vec<Object>, additions: Vec<Object>, has_levels: bool) {
    let mut places: FxHashMap<_, _> = objects.iter().enumerate().map(|(place, object)| (object.id(), place)).collect();
    let mut touched = FxHashSet::default();
    for addition in additions {
        let place = *places.entry(addition.id()).or_insert(objects.len());
        touched.insert(place);
        match objects.get_mut(place) {
            Some(object) => object.sets.extend(addition.sets),
            None => objects.push(addition),
        }
    }
    let mut scratch = FxHashMap::default();
    for place in touched {
        objects[place].keep_last_of_each_field(has_levels, &mut scratch);
    }
}
