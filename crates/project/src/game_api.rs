//! Fetches the game's `common.j` and `Blizzard.j` for the project's patch into `_build/`.
//!
//! A note beside them, which grill keeps too, says where they came from. Files that it does not vouch for are the
//! user's own, and stay.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use senf_source::limits;

use crate::files::{self, child};
use crate::{Error, GameVersion, Project};

pub const DEFAULT_MIRROR: &str = "https://raw.githubusercontent.com/wurstscript/jass-history/master";
const NOTE: &str = "core-jass.provenance";

/// Each file's spellings in the mirror, the first of which it gets here, and a word that it must hold.
const FILES: [([&str; 2], &str); 2] =
    [(["common.j", "Common.j"], "native"), (["blizzard.j", "Blizzard.j"], "function")];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Fetched(GameVersion),
    Current(GameVersion),
    /// This file is the user's own, so neither was touched.
    UsersOwn(PathBuf),
}

/// `mirror` is the URL or the folder of a copy of the `jass-history` repository.
pub fn install(project: &Project, mirror: &str) -> Result<Outcome, Error> {
    let version = project.settings.game_version.clone().unwrap_or_default();
    let folder = project.build_folder();
    let note_path = child(&folder, NOTE);
    let note = files::read_text(&note_path)?;
    let noted = |key: &str| -> Vec<&str> {
        let entries = note.iter().flat_map(|note| note.lines()).filter_map(|line| line.split_once(':'));
        entries.filter(|(name, _)| name.trim() == key).map(|(_, value)| value.trim()).collect()
    };

    let paths = FILES.map(|([name, _], _)| child(&folder, name));
    let mut present = Vec::new();
    for path in &paths {
        let Some(checksum) = files::read_bytes(path)?.as_deref().map(checksum) else { continue };
        // grill's note has no checksums.
        let vouched = noted("checksum");
        if note.is_none() || !vouched.is_empty() && !vouched.contains(&checksum.as_str()) {
            return Ok(Outcome::UsersOwn(path.clone()));
        }
        present.push(checksum);
    }
    if present.len() == FILES.len() && noted("jassHistoryFolder") == [version.history_folder()] {
        return Ok(Outcome::Current(version));
    }

    let fetched = FILES.iter().map(|(spellings, word)| fetch(mirror, &version, spellings, word));
    let fetched = fetched.collect::<Result<Vec<_>, _>>()?;
    let lines = |sums: &[String]| sums.iter().map(|sum| format!("checksum: {sum}\n")).collect::<String>();
    let new = lines(&fetched.iter().map(|file| checksum(file)).collect::<Vec<_>>());
    // Until both files are in place the note names no patch, and vouches for the old ones and the new.
    files::write(&note_path, (lines(&present) + &new).as_bytes())?;
    for (path, file) in paths.iter().zip(&fetched) {
        files::write(path, file)?;
    }
    let note = format!("wc3Patch: {version}\njassHistoryFolder: {}\n{new}", version.history_folder());
    files::write(&note_path, note.as_bytes())?;
    Ok(Outcome::Fetched(version))
}

fn fetch(mirror: &str, version: &GameVersion, spellings: &[&str; 2], word: &str) -> Result<Vec<u8>, Error> {
    let mirror = mirror.trim_end_matches('/');
    for place in ["scripts", "Scripts"].iter().flat_map(|folder| spellings.map(|name| format!("{folder}/{name}"))) {
        let address = format!("{mirror}/war3extract/{}/{place}", version.history_folder());
        let file = if address.contains("://") { download(&address)? } else { files::read_bytes(Path::new(&address))? };
        let Some(file) = file else { continue };
        if file.trim_ascii_start().starts_with(b"<") || !file.windows(word.len()).any(|part| part == word.as_bytes()) {
            return Err(Error::new(format!("{address} is not JASS"))
                .with_hint("a proxy or a login page may have answered in its place"));
        }
        return Ok(file);
    }
    Err(Error::new(format!("{mirror} has no {} for {version}", spellings[0]))
        .with_hint("check `wc3Patch` and the mirror, or put the game's common.j and Blizzard.j into _build yourself"))
}

/// Through the system's `curl`, which knows the user's proxy and certificates. `None` if there is no such file.
fn download(url: &str) -> Result<Option<Vec<u8>>, Error> {
    const HTTP_ERROR: i32 = 22;
    const NO_SUCH_FILE: i32 = 37;
    let way_out = "set a mirror with `--mirror`, or put the game's common.j and Blizzard.j into _build yourself";
    let output = Command::new("curl")
        .args(["--fail", "--silent", "--show-error", "--location", "--globoff", "--proto", "=https,http,file"])
        .args(["--connect-timeout", "15", "--max-time", "120", "--max-filesize", &limits::FILE_SIZE.to_string()])
        .args(["--url", url])
        .stdin(Stdio::null())
        .output()
        .map_err(|cause| {
            Error::new(format!("cannot run curl: {cause}")).with_hint(format!("install curl, {way_out}"))
        })?;
    let message = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(0) => Ok(Some(output.stdout)),
        Some(NO_SUCH_FILE) => Ok(None),
        Some(HTTP_ERROR) if message.contains("404") => Ok(None),
        _ => Err(Error::new(format!("cannot fetch {url}: {}", message.trim()))
            .with_hint(format!("check the network, {way_out}"))),
    }
}

/// FNV-1a. It tells an edited file from the fetched one, and guards against nothing else.
fn checksum(bytes: &[u8]) -> String {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    format!("{:016x}", bytes.iter().fold(0xCBF2_9CE4_8422_2325, mix))
}
