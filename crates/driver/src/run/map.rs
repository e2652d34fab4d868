//! What the headless game takes from the map.

use std::sync::Arc;

use senf_game::{Corner, EditValue, MapContents, ObjectDefinition, ObjectEdit, PlacedDestructable, Settings, Terrain};
use senf_map::landscape::{Doodad, Ground, GroundCorner, Landscape};
use senf_map::objects::{Field, Kind, Object, Value};

use crate::Failure;
use crate::build::InputMap;

/// `objects` are those that compile-time code has made.
pub(super) fn furnish(
    settings: &mut Settings,
    map: Option<&mut InputMap>,
    objects: Vec<ObjectDefinition>,
) -> Result<(), Failure> {
    let mut contents = MapContents::default();
    if let Some(map) = map {
        let (strings, tables) = map.strings_and_objects()?;
        settings.trigger_strings = Arc::new(move |reference| strings.get(reference).map(|text| Arc::from(&**text)));
        for table in &tables {
            table.objects().for_each(|object| contents.define(definition(table.kind, object)));
        }
        let Landscape { ground, pathing, doodads, constants } = map.landscape()?;
        contents.terrain = ground.map(|ground| terrain(&ground, pathing));
        contents.destructables = doodads.iter().filter_map(destructable).collect();
        contents.constants = Some(constants.into_iter().collect());
    }
    objects.into_iter().for_each(|object| contents.define(object));
    settings.map = Arc::new(contents);
    Ok(())
}

fn definition(kind: Kind, object: &Object) -> ObjectDefinition {
    let (id, base) = (i32::from_be_bytes(object.id()), i32::from_be_bytes(object.base));
    ObjectDefinition { file: kind.extension().to_owned(), id, base, edits: object.fields().map(edit).collect() }
}

fn edit(field: &Field) -> ObjectEdit {
    let value = match &field.value {
        Value::Int(number) => EditValue::Int(*number),
        Value::Real(number) => EditValue::Real(*number),
        Value::Unreal(number) => EditValue::Unreal(*number),
        Value::Text(text) => EditValue::Text(text.clone().into()),
    };
    ObjectEdit { field: field.name, level: Some(field.level), pointer: field.pointer, value }
}

fn terrain(ground: &Ground, pathing: Vec<u8>) -> Terrain {
    let corner = |&GroundCorner { height, tile, variation, cliff_level, is_blighted }: &GroundCorner| {
        let tile = ground.tiles.get(usize::from(tile)).copied().map_or(0, i32::from_be_bytes);
        Corner { height, tile, variation, cliff_level, is_blighted }
    };
    let corners = ground.corners.iter().map(corner).collect();
    Terrain { origin: ground.origin, columns: ground.columns as usize, corners, pathing }
}

fn destructable(doodad: &Doodad) -> Option<PlacedDestructable> {
    let [x, y] = doodad.position;
    Some(PlacedDestructable { type_id: i32::from_be_bytes(doodad.id), x, y, health: doodad.health()? })
}
