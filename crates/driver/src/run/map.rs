//! What the headless game takes from the map.

use std::sync::Arc;

use senf_game::{ObjectDefinition, Settings};

use crate::Failure;
use crate::build::InputMap;

/// `_objects` are those that compile-time code has made.
pub(super) fn furnish(
    settings: &mut Settings,
    map: Option<&mut InputMap>,
    _objects: Vec<ObjectDefinition>,
) -> Result<(), Failure> {
    if let Some(map) = map {
        let (strings, _) = map.strings_and_objects()?;
        settings.trigger_strings = Arc::new(move |reference| strings.get(reference).map(|text| Arc::from(&**text)));
    }
    Ok(())
}
