//! From a session and its map to a playable map.
//!
//! Most of the compiler's later phases use one core, so imports and object data are compressed beside them.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use senf_game::ObjectDefinition;
use senf_map::objects::Table;
use senf_map::{Changes, Header, Text, names};
use senf_project::{Project, portable};
use senf_source::SourceFile;

use super::imports::Imports;
use super::input_map::{self, COMPILED_MARK, script_copy};
use super::{InputMap, attach_lua_folder, merge_objects};
use crate::timings::phase;
use crate::{Checked, Failure, Lowered, ScriptOptions, Session, Target, write_atomically};

pub struct Built {
    pub path: PathBuf,
    pub size: usize,
    pub notes: Vec<String>,
}

impl Session {
    /// Writes the map to `output`, by default into the project's `_build`. `None` if the program has errors.
    pub fn build(&mut self, options: &ScriptOptions, output: Option<&Path>) -> Result<Option<Built>, Failure> {
        // With `wurst.build` unread, any further complaint could be a false one.
        if self.has_errors() {
            self.check();
            return Ok(None);
        }
        let mut map = self.take_map()?;
        let path = output_path(output, self.project.as_ref(), &map)?;
        self.allow_output(&path)?;
        let imports = self.project.as_ref().map(Imports::of).transpose()?.unwrap_or_default();
        let checked = self.check();
        let Some((mut own, imported)) = self.compile_and_pack(&checked, options, &mut map, &imports)? else {
            return Ok(None);
        };
        rayon::spawn(|| drop(checked));

        let bytes = phase("archive", || {
            let header = describe(&mut map, options.target, &imports, &mut own)?;
            imports.check_against(&own)?;
            own.extend(imported);
            map.map.write(&header, &own).map_err(|error| input_map::failure(&map.path, &error))
        })?;
        phase("write", || write_atomically(&path, &bytes))?;
        Ok(Some(Built { path, size: bytes.len(), notes: imports.notes }))
    }

    /// Also refreshes `wurst/war3map.j`, before anything can fail: an editor should know the map's new names.
    fn take_map(&mut self) -> Result<InputMap, Failure> {
        let map = match (self.map.take(), &self.project) {
            (Some(map), _) => map,
            (None, Some(project)) => InputMap::of_project(project)?,
            (None, None) => return Err(Failure::new("there is no map to build on").with_hint("name one with `--map`")),
        };
        if map.script(self.project.as_ref())?.is_none() && self.jass_files.iter().all(|(_, origin)| origin.is_game()) {
            return Err(Failure::new(format!("{} has no JASS script from the World Editor", map.path.display()))
                .with_hint("save the map with JASS as its script language, or keep such a script as wurst/war3map.j"));
        }
        if let Some(project) = self.project.as_ref().filter(|project| project.path("wurst").is_dir())
            && let Some(script) = map.script_for(project)
            && let copy = script_copy(project)
            && !fs::read(&copy).is_ok_and(|old| old == script)
        {
            if copy.is_symlink() {
                fs::remove_file(&copy).map_err(|error| Failure::io("replace", &copy, &error))?;
            }
            write_atomically(&copy, script)?;
        }
        Ok(map)
    }

    /// The script and the object data, and the imports.
    fn compile_and_pack(
        &mut self,
        checked: &Checked,
        options: &ScriptOptions,
        map: &mut InputMap,
        imports: &Imports,
    ) -> Result<Option<(Changes, Changes)>, Failure> {
        if self.has_errors() {
            return Ok(None);
        }
        // In the common pool, a compiler's thread that waits for a moment would pick up a long job.
        let threads = rayon::current_num_threads().saturating_sub(1).max(1);
        let side = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let side = side.map_err(|error| Failure::new(format!("cannot start a thread: {error}")))?;
        let (packer, map_path) = (map.map.packer(), map.path.clone());
        let is_abandoned = AtomicBool::new(false);
        let (mut imported, mut objects) = (Ok(Changes::default()), Ok(Changes::default()));

        let script = side.in_place_scope(|scope| {
            scope.spawn(|_| imported = imports.pack(packer, &is_abandoned));
            let text = self.lower(checked, options).and_then(|Lowered { program, objects: made, .. }| {
                // Without Wurst nothing makes objects, and those of an earlier build must stay.
                if checked.wurst.is_some() {
                    let objects = &mut objects;
                    scope.spawn(move |_| *objects = pack_objects(map, &made));
                }
                self.emit(checked, program, options)
            });
            is_abandoned.store(text.is_none(), Ordering::Relaxed);
            text.map(|text| self.pack_script(text, options.target, packer, &map_path)).transpose()
        })?;
        let Some(mut own) = script.filter(|_| !self.has_errors()) else { return Ok(None) };
        own.extend(objects?);
        Ok(Some((own, imported?)))
    }

    fn pack_script(
        &mut self,
        text: Vec<u8>,
        target: Target,
        packer: senf_map::Packer,
        map: &Path,
    ) -> Result<Changes, Failure> {
        let (name, packed) = match target {
            Target::Jass => {
                let text = [COMPILED_MARK.as_bytes(), b"by senf\n", &text].concat();
                let file = SourceFile::new("<built>/war3map.j", text.clone());
                let (faults, packed) = rayon::join(|| self.check_script(file), || packer.pack(&text));
                let errors = faults.into_iter().filter(|fault| fault.is_error());
                self.report(errors.map(|error| error.with_note("senf wrote this script, so this is a bug in senf")));
                (names::JASS_SCRIPTS[0], packed)
            }
            Target::Lua => {
                let text = match &self.project {
                    Some(project) => attach_lua_folder(project, text)?,
                    None => text,
                };
                (names::LUA_SCRIPTS[0], packer.pack(&text))
            }
        };
        let mut changes = Changes::default();
        for old in names::JASS_SCRIPTS.into_iter().chain(names::LUA_SCRIPTS) {
            changes.remove(old);
        }
        changes.put(name, packed.map_err(|error| input_map::failure(map, &error))?);
        Ok(changes)
    }
}

fn pack_objects(map: &mut InputMap, made: &[ObjectDefinition]) -> Result<Changes, Failure> {
    let (_, mut tables) = map.strings_and_objects()?;
    let had_objects: Vec<_> = tables.iter().map(|table| !table.is_empty()).collect();
    merge_objects(&mut tables, made);
    let packer = map.map.packer();
    let pack = |table: &Table| (!table.is_empty()).then(|| packer.pack(&table.to_bytes())).transpose();
    let packed: Result<Vec<_>, _> = tables.par_iter().map(pack).collect();
    let packed = packed.map_err(|error| input_map::failure(&map.path, &error))?;

    let mut changes = Changes::default();
    for ((table, packed), had_objects) in tables.iter().zip(packed).zip(had_objects) {
        match packed {
            Some(packed) => changes.put(table.kind.file_name(), packed),
            None if had_objects => changes.remove(table.kind.file_name()),
            None => continue,
        }
        changes.remove(table.kind.skin_file_name());
    }
    Ok(changes)
}

/// Adds `war3map.w3i` and `war3map.imp` to `changes`, and returns the header that goes with them.
fn describe(map: &mut InputMap, target: Target, imports: &Imports, changes: &mut Changes) -> Result<Header, Failure> {
    let InputMap { path, info, map, .. } = map;
    let failure = |error| input_map::failure(path, &error);
    info.set_lua(target == Target::Lua);
    changes.put(names::INFO, map.packer().pack(&info.to_bytes()).map_err(failure)?);
    if imports.names().next().is_some() {
        let mut list = map.import_list();
        list.add(imports.names());
        changes.put(names::IMPORTS, map.packer().pack(&list.to_bytes()).map_err(failure)?);
    }
    let name = Text::new(map.strings().map_err(failure)?.resolve(&info.name));
    Ok(Header { name, flags: info.flags, players: info.players.len() as u32, ..map.header().clone() })
}

fn output_path(named: Option<&Path>, project: Option<&Project>, map: &InputMap) -> Result<PathBuf, Failure> {
    let path = match (named, project) {
        (Some(path), _) => path.to_owned(),
        (None, Some(project)) => {
            let name = project.settings.map.file_name.clone().unwrap_or_else(|| project.name());
            let ending = if name.to_ascii_lowercase().ends_with(".w3x") { "" } else { ".w3x" };
            let path = project.build_folder().join(portable::file_name_like(&(name + ending)));
            let path = path.strip_prefix(".").unwrap_or(&path).to_owned();
            // The user has not named this place, so a link that came with the project must not redirect it.
            if path.is_symlink() {
                let message = format!("{} is a link", path.display());
                return Err(Failure::new(message).with_hint("delete it, or name the file to write with `-o`"));
            }
            path
        }
        (None, None) => {
            return Err(Failure::new("without a project, the output has no name")
                .with_hint("give one with `-o`; to build a project on this map, name the map with `--map`"));
        }
    };
    let input = fs::canonicalize(&map.path).map_err(|error| Failure::io("read", &map.path, &error))?;
    let whole = std::path::absolute(&path).map_err(|error| Failure::io("write", &path, &error))?;
    if whole.ancestors().find_map(|place| fs::canonicalize(place).ok()).is_some_and(|real| real.starts_with(&input)) {
        let message = format!("writing {} would change the input map", path.display());
        return Err(Failure::new(message).with_hint("name another file after `-o`"));
    }
    Ok(path)
}
