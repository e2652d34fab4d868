//! Starts the game on a built map.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use senf_source::Patch;

use crate::{Failure, resolve_path, write_atomically};

/// Where the game's program is in its folder, from the newest patches to the oldest.
const PROGRAMS: [&str; 8] = [
    "_retail_/x86_64/Warcraft III.exe",
    "_retail_/x86_64/Warcraft III.app/Contents/MacOS/Warcraft III",
    "x86_64/Warcraft III.exe",
    "x86_64/Warcraft III.app/Contents/MacOS/Warcraft III",
    "Contents/MacOS/Warcraft III",
    "war3.exe",
    "Warcraft III.exe",
    "Frozen Throne.exe",
];

const TEST_MAP: [&str; 3] = ["Maps", "Test", "WurstTestMap.w3x"];

pub struct Game {
    program: PathBuf,
    /// What runs a Windows program on another system.
    wine: Option<OsString>,
}

impl Game {
    /// `path` is the game's program or its folder.
    pub fn find(path: &Path, wine: Option<OsString>) -> Result<Self, Failure> {
        let mut candidates =
            [resolve_path(path)].into_iter().chain(PROGRAMS.map(|name| resolve_path(&path.join(name))));
        let program = candidates.find(|program| program.is_file()).ok_or_else(|| {
            Failure::new(format!("there is no Warcraft III at {}", path.display()))
                .with_hint("`--game` and SENF_GAME take the game's program or the folder that it is installed in")
        })?;
        let needs_wine = !cfg!(windows) && program.extension().is_some_and(|end| end.eq_ignore_ascii_case("exe"));
        Ok(Self { program: absolute(&program)?, wine: needs_wine.then(|| wine.unwrap_or("wine".into())) })
    }

    /// Does not wait for the game to end.
    pub fn launch(&self, map: &Path, patch: Patch) -> Result<Child, Failure> {
        let mut command = Command::new(self.wine.as_deref().unwrap_or(self.program.as_os_str()));
        command.args(self.wine.is_some().then_some(&self.program));
        let is_reforged = patch >= Patch::new(1, 32, 0);
        command.args(is_reforged.then_some("-launch"));
        command.args(if patch >= Patch::new(1, 31, 0) { &["-windowmode", "windowed"][..] } else { &["-window"] });
        command.arg("-loadfile").arg(if is_reforged { self.spelled(map)? } else { self.test_copy(map, patch)? });
        command.current_dir(self.folder()).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        command.spawn().map_err(|error| {
            let failure = Failure::io("start", Path::new(command.get_program()), &error);
            match self.wine {
                Some(_) => failure.with_hint("install Wine, or name its program with `--wine` or WINE"),
                None => failure,
            }
        })
    }

    /// Older patches load a map only from their `Maps` folder, which 1.28 moved to the user's documents.
    fn test_copy(&self, map: &Path, patch: Patch) -> Result<OsString, Failure> {
        let documents = env::home_dir().map(|home| home.join("Documents").join("Warcraft III"));
        let documents = documents.filter(|folder| patch >= Patch::new(1, 28, 0) && folder.is_dir());
        let copy = documents.as_deref().unwrap_or(self.folder()).join(PathBuf::from_iter(TEST_MAP));
        write_atomically(&copy, &fs::read(map).map_err(|error| Failure::io("read", map, &error))?)?;
        if patch < Patch::new(1, 28, 0) { Ok(TEST_MAP.join("\\").into()) } else { self.spelled(&copy) }
    }

    /// Wine shows the whole file system as drive Z.
    fn spelled(&self, path: &Path) -> Result<OsString, Failure> {
        let path = absolute(path)?;
        Ok(match self.wine {
            Some(_) => format!("Z:{}", path.to_string_lossy().replace('/', "\\")).into(),
            None => path.into(),
        })
    }

    fn folder(&self) -> &Path {
        self.program.parent().unwrap_or(&self.program)
    }
}

fn absolute(path: &Path) -> Result<PathBuf, Failure> {
    std::path::absolute(path).map_err(|error| Failure::io("find", path, &error))
}
