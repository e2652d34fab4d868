//! A map's object data as Wurst source.

use std::path::{Path, PathBuf};

use senf_project::Project;

use super::InputMap;
use crate::{Failure, resolve_path, write_atomically};

/// Writes one package for each kind of object that the map has, by default beside the map, and returns each file
/// with its number of objects.
pub fn export_objects(map: &Path, folder: Option<&Path>) -> Result<Vec<(PathBuf, usize)>, Failure> {
    let path = resolve_path(map);
    let mut map = if Project::is_root(&path) && !InputMap::is_map(&path) {
        InputMap::of_project(&Project::load(&path, &mut Default::default(), &mut Vec::new())?)?
    } else {
        InputMap::open(&path)?
    };
    let folder = folder.map_or_else(|| map.path.with_file_name("objectEditingOutput"), Path::to_owned);
    let (_, tables) = map.strings_and_objects()?;
    let mut written = Vec::new();
    for table in tables.iter().filter(|table| !table.is_empty()) {
        let file = folder.join(table.package_name() + ".wurst");
        write_atomically(&file, &table.to_wurst())?;
        written.push((file, table.objects().count()));
    }
    Ok(written)
}
