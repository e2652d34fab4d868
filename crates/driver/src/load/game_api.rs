//! Which files declare the game's types and natives.

use std::path::Path;

use senf_check::jass::Origin;
use senf_project::{Project, child};

use super::bundled;
use super::cache::Source;
use super::paths::{self, SourceKind};
use crate::{Failure, GameApi};

const NATIVES: &str = "common.j";
const MAP_FUNCTIONS: &str = "Blizzard.j";
const AI_FUNCTIONS: &str = "common.ai";

/// For one of the game's own files, its place in the order that the game reads them in.
pub(super) fn rank(path: &Path) -> Option<usize> {
    let name = path.file_name()?;
    [NATIVES, MAP_FUNCTIONS, AI_FUNCTIONS].iter().position(|known| name.eq_ignore_ascii_case(known))
}

/// The game's files that are needed besides the `given` JASS files, which may hold some of them already.
pub(super) fn choose(
    choice: &GameApi,
    project: Option<&Project>,
    given: &[Source],
) -> Result<Vec<(Source, Origin)>, Failure> {
    let is_given = |name: &str| given.iter().any(|source| rank(source.path()) == rank(Path::new(name)));
    let ai_script = given.iter().map(Source::path).find(|path| SourceKind::of(path) == Some(SourceKind::Ai));
    let folder = match choice {
        GameApi::None => return Ok(Vec::new()),
        GameApi::Auto if is_given(NATIVES) => return Ok(Vec::new()),
        GameApi::Builtin => None,
        GameApi::Folder(folder) => Some(paths::folder(folder)?),
        GameApi::Auto => {
            let has = |folder: &Path, name| child(folder, name).is_file();
            // The game's AI scripts come in one folder with their API.
            let beside_script = ai_script.and_then(Path::parent).filter(|folder| has(folder, AI_FUNCTIONS));
            project
                .map(Project::build_folder)
                .or(beside_script.map(Path::to_owned))
                .filter(|folder| has(folder, NATIVES))
        }
    };

    let functions = if ai_script.is_some() { AI_FUNCTIONS } else { MAP_FUNCTIONS };
    let wanted = [NATIVES, functions].into_iter().filter(|name| !is_given(name));
    let Some(folder) = folder else {
        let files = bundled::builtin_api().iter().filter(|file| wanted.clone().any(|name| file.path().ends_with(name)));
        return Ok(files.map(|file| (Source::Memory(file.clone()), Origin::BuiltIn)).collect());
    };
    if !is_given(NATIVES) && !child(&folder, NATIVES).is_file() {
        return Err(Failure::new(format!("there is no {NATIVES} in {}", folder.display()))
            .with_hint("`--game-api` takes the folder with the game's common.j and Blizzard.j, `builtin` or `none`"));
    }
    let files = wanted.map(|name| child(&folder, name)).filter(|path| path.is_file());
    Ok(files.map(|path| (Source::Disk(path), Origin::Game)).collect())
}
