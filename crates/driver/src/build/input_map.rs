//! The map that a program belongs to, and the script that comes out of it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use senf_map::landscape::Landscape;
use senf_map::objects::Table;
use senf_map::{Map, MapInfo, Strings, config_function, names};
use senf_project::map_data::MapData;
use senf_project::{Project, child};
use senf_source::{SourceFile, decode};

use super::{config, folder, settings};
use crate::{Failure, resolve_path};

/// How a script starts that senf or the Java compiler has written, and which is thus not the editor's.
pub(super) const COMPILED_MARK: &str = "// this script was compiled with wurst ";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum MapChoice {
    /// The project's own map, if it has just one and that can be read.
    #[default]
    Auto,
    Named(PathBuf),
    None,
}

pub struct InputMap {
    pub path: PathBuf,
    /// With the project's `buildMapData` applied.
    pub info: MapInfo,
    pub(super) map: Map,
    /// The map's `war3map.j` as it is stored.
    pub(super) jass: Option<Vec<u8>>,
}

impl InputMap {
    /// Whether `path` is named like a map, be it a file or a folder.
    pub fn is_map(path: &Path) -> bool {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case("w3x") || end.eq_ignore_ascii_case("w3m"))
    }

    pub fn choose(choice: &MapChoice, project: Option<&Project>) -> Result<Option<Self>, Failure> {
        let mut map = match (choice, project) {
            (MapChoice::Named(path), _) => Some(Self::open(&locate(path, project))?),
            // Only a build needs the map, and it says what is wrong with it.
            (MapChoice::Auto, Some(project)) => Self::of_project(project).ok(),
            _ => None,
        };
        if let Some((map, project)) = map.as_mut().zip(project) {
            settings::apply(&project.settings.map, &mut map.info);
        }
        Ok(map)
    }

    pub fn open(path: &Path) -> Result<Self, Failure> {
        let failure = |error| failure(path, &error);
        let mut map = if path.is_dir() {
            let files = folder::files(path, path)?.into_par_iter().map(|file| Ok((file.name.clone(), file.read()?)));
            Map::from_files(files.collect::<Result<Vec<_>, Failure>>()?)
        } else {
            Map::from_archive(read_archive(path)?).map_err(failure)?
        };
        let info = map.info().map_err(failure)?;
        let jass = map.read_first(&names::JASS_SCRIPTS).map_err(failure)?;
        Ok(Self { path: path.to_owned(), info, map, jass })
    }

    /// The map that `-inputmap` names, else the one map at the project's top. Maps that were built do not count.
    pub(super) fn of_project(project: &Project) -> Result<Self, Failure> {
        if let Some(named) = &project.flags(true).input_map {
            return Self::open(&resolve_path(&project.root.join(named)));
        }
        let paths: Vec<_> =
            project.maps().iter().map(|path| path.strip_prefix(".").unwrap_or(path).to_owned()).collect();
        let mut maps: Vec<_> = paths.iter().map(|path| Self::open(path)).collect();
        if maps.len() > 1 {
            maps.retain(|map| !map.as_ref().is_ok_and(|map| map.editors_script().is_none()));
        }
        if let (Some(only), true) = (maps.pop(), maps.is_empty()) {
            return only;
        }
        let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        Err(match names.as_slice() {
            [] => Failure::new("the project has no map")
                .with_hint("save one from the World Editor in the project's folder, or name one with `--map`"),
            _ => Failure::new(format!("the project has several maps: {}", names.join(", ")))
                .with_hint("choose one with `--map`"),
        })
    }

    /// The JASS that the program is compiled with. In a project that is the editor's script, out of the map or else
    /// from `wurst/war3map.j`, with a `config` that follows `buildMapData`.
    pub fn script(&self, project: Option<&Project>) -> Result<Option<Arc<SourceFile>>, Failure> {
        let in_map = self.path.join(names::JASS_SCRIPTS[0]);
        let Some(project) = project else {
            let jass = self.jass.clone().filter(|_| !self.is_lua());
            return Ok(jass.map(|jass| Arc::new(SourceFile::new(in_map, decode::source(jass)))));
        };
        let copy_path = script_copy(project);
        let copy = match fs::read(&copy_path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
            copy => Some(copy.map_err(|error| Failure::io("read", &copy_path, &error))?),
        };
        let (path, text) = match (self.script_for(project), copy) {
            (Some(own), copy) if copy.as_deref() != Some(own) => (in_map, own.to_vec()),
            (_, Some(copy)) => (copy_path, copy),
            (_, None) => return Ok(None),
        };
        let mut text = decode::source(text);
        let settings = MapData { file_name: None, ..project.settings.map.clone() };
        if settings != MapData::default() {
            text = config::replace(&text, &config_function(&self.info));
        }
        Ok(Some(Arc::new(SourceFile::new(path, text))))
    }

    /// Whether the game would run this map's Lua script.
    pub fn is_lua(&self) -> bool {
        self.info.is_lua() && names::LUA_SCRIPTS.iter().any(|name| self.map.contains(name))
    }

    pub fn lua_script(&mut self) -> Result<Option<SourceFile>, Failure> {
        let text = self.map.read_first(&names::LUA_SCRIPTS).map_err(|error| failure(&self.path, &error))?;
        Ok(text.map(|text| SourceFile::new(self.path.join(names::LUA_SCRIPTS[0]), decode::source(text))))
    }

    /// The map's strings, and its seven tables of object data with skins merged in and those strings resolved.
    pub fn strings_and_objects(&mut self) -> Result<(Strings, Vec<Table>), Failure> {
        let read = self.map.strings().and_then(|strings| self.map.objects(&strings).map(|objects| (strings, objects)));
        read.map_err(|error| failure(&self.path, &error))
    }

    pub(crate) fn landscape(&mut self) -> Result<Landscape, Failure> {
        self.map.landscape().map_err(|error| failure(&self.path, &error))
    }

    /// What `wurst/war3map.j` should hold, unless the project keeps its own.
    pub(super) fn script_for(&self, project: &Project) -> Option<&[u8]> {
        self.editors_script().filter(|_| !project.flags(true).keep_map_script)
    }

    fn editors_script(&self) -> Option<&[u8]> {
        self.jass.as_deref().filter(|script| !script.starts_with(COMPILED_MARK.as_bytes()))
    }
}

pub(super) fn script_copy(project: &Project) -> PathBuf {
    let path = child(&project.path("wurst"), names::JASS_SCRIPTS[0]);
    path.strip_prefix(".").map_or(path.clone(), Path::to_owned)
}

pub(super) fn failure(path: &Path, error: &senf_map::Error) -> Failure {
    let is_past_limit = matches!(error, senf_map::Error::UnpacksTooFar { .. });
    Failure { is_past_limit, ..Failure::new(format!("{}: {error}", path.display())).with_hint(error.hint()) }
}

/// A map is named from the current directory, or else from the project's.
fn locate(path: &Path, project: Option<&Project>) -> PathBuf {
    let in_project = project.map(|project| resolve_path(&project.root.join(path)));
    [Some(resolve_path(path)), in_project].into_iter().flatten().find(|path| path.exists()).unwrap_or(path.to_owned())
}

fn read_archive(path: &Path) -> Result<Vec<u8>, Failure> {
    let cannot_read = |error| Failure::io("read", path, &error);
    let metadata = fs::metadata(path).map_err(cannot_read)?;
    if !metadata.is_file() || u32::try_from(metadata.len()).is_err() {
        return Err(failure(path, &senf_map::Error::Foreign("it is not a file of less than 4 GiB")));
    }
    fs::read(path).map_err(cannot_read)
}
