//! Installing, removing and comparing dependencies.
//!
//! Everything is fetched before anything is changed, so a failure leaves the project as it was.

mod git;
mod graph;
mod lock;
mod staging;

use std::fs;
use std::path::{Path, PathBuf};

use crate::{BUILD_FILE, Dependency, Error, Project, edit, files};
use graph::Library;
use lock::{Lock, Pin};
use staging::Staging;

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// A dependency to list in `wurst.build` and install.
    pub add: Option<Dependency>,
    /// Moves the pins to the newest commits: that of `add`, or else all.
    pub update: bool,
    /// Replaces checkouts that hold the user's own work.
    pub force: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// Each library's name and what became of it.
    pub libraries: Vec<(String, Change)>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Installed {
        commit: String,
    },
    Moved {
        from: String,
        to: String,
    },
    Unchanged {
        commit: String,
    },
    /// A link or a plain folder, which the user has put there.
    Unmanaged,
    Removed,
}

/// How an installed library compares with its repository.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    Current,
    Missing,
    Differs { installed: String, newest: String },
    Unmanaged,
}

/// Hears a library's name and how much of it has arrived, in percent.
pub type Progress<'a> = &'a (dyn Fn(&str, u8) + Sync);

pub fn install(project: &Project, request: &Request, progress: Progress) -> Result<Report, Error> {
    let mut listed = project.settings.dependencies.clone();
    let mut build_file = None;
    if let Some(new) = &request.add {
        build_file = Some(edit::add(&read_build_file(project)?, new)?);
        match listed.iter_mut().find(|old| old.same_folder(new)) {
            Some(old) => *old = new.clone(),
            None => listed.push(new.clone()),
        }
    }
    let staging = Staging::open(project)?;
    let old_lock = Lock::read(&project.path(lock::FILE))?;
    let mut report = Report::default();
    let prepared = graph::walk(project, &listed, &mut report.notes, |library| {
        let moves = request.update && request.add.as_ref().is_none_or(|only| only.same_folder(&library.source));
        let pin = old_lock.commit(&library.source).filter(|_| !moves);
        let percent = |percent| progress(library.source.name(), percent);
        percent(0);
        let (change, staged) = prepare(library, pin, request.force, &staging, &percent)?;
        percent(100);
        let folder = staged.clone().unwrap_or_else(|| library.folder.clone());
        Ok(((change, staged), folder))
    })?;

    let mut lock = Lock::default();
    for (library, (change, staged)) in &prepared {
        if let Some(staged) = staged {
            staging.put_in_place(staged, &library.folder)?;
        }
        let commit = match change {
            Change::Installed { commit } | Change::Unchanged { commit } | Change::Moved { to: commit, .. } => {
                Some(&**commit)
            }
            Change::Unmanaged | Change::Removed => old_lock.commit(&library.source),
        };
        lock.pins.extend(commit.map(|commit| Pin { source: library.source.clone(), commit: commit.to_owned() }));
        report.libraries.push((library.source.name().to_owned(), change.clone()));
    }
    let needed: Vec<_> = prepared.iter().map(|(library, _)| &library.source).collect();
    prune(project, old_lock.pins.iter().map(|pin| &pin.source), &needed, &staging, &mut report)?;
    save(project, Some(&lock), build_file)?;
    Ok(report)
}

/// Takes the library that `name_or_url` names off the list, with those that only it needed. Needs no network.
pub fn remove(project: &Project, name_or_url: &str) -> Result<Report, Error> {
    let name = Dependency::parse(name_or_url).map_or(name_or_url.to_owned(), |parsed| parsed.name().to_owned());
    let (gone, listed): (Vec<_>, Vec<_>) =
        project.settings.dependencies.iter().cloned().partition(|d| d.is_named(&name));
    let Some(target) = gone.first() else {
        let names: Vec<_> = listed.iter().map(Dependency::name).collect();
        let hint = if names.is_empty() { "it lists none".into() } else { format!("it lists {}", names.join(", ")) };
        return Err(Error::new(format!("{BUILD_FILE} lists no dependency `{name}`")).with_hint(hint));
    };
    let build_file = edit::remove(&read_build_file(project)?, target)?;
    let staging = Staging::open(project)?;
    let lock_path = project.path(lock::FILE);
    let mut lock = Lock::read(&lock_path)?;
    let reach = |listed| graph::walk(project, listed, &mut Vec::new(), |library| Ok(((), library.folder.clone())));
    let (before, after) = (reach(&gone)?, reach(&listed)?);
    let needed: Vec<_> = after.iter().map(|(library, ())| &library.source).collect();

    let mut report = Report::default();
    if needed.iter().any(|source| source.same_folder(target)) {
        report.notes.push(format!("{} stays installed, since another dependency needs it", target.name()));
    }
    let unneeded: Vec<_> = before.iter().map(|(library, ())| &library.source).collect();
    prune(project, unneeded.iter().copied(), &needed, &staging, &mut report)?;
    let holds = |sources: &[&Dependency], pin: &Pin| sources.iter().any(|source| source.same_folder(&pin.source));
    lock.pins.retain(|pin| holds(&needed, pin) || !holds(&unneeded, pin));
    save(project, Some(&lock).filter(|_| lock_path.exists()), Some(build_file))?;
    Ok(report)
}

/// Asks each library's repository for its newest commit, and changes nothing.
pub fn compare(project: &Project) -> Result<Vec<(String, Standing)>, Error> {
    let libraries = graph::walk(project, &project.settings.dependencies, &mut Vec::new(), |library| {
        let standing = match Checkout::at(&library.folder) {
            Checkout::Missing => Standing::Missing,
            Checkout::Unmanaged => Standing::Unmanaged,
            Checkout::At(installed) => match newest_commit(library)? {
                newest if installed.starts_with(&newest) => Standing::Current,
                newest => Standing::Differs { installed, newest },
            },
        };
        Ok((standing, library.folder.clone()))
    })?;
    Ok(libraries.into_iter().map(|(library, standing)| (library.source.name().to_owned(), standing)).collect())
}

enum Checkout {
    Missing,
    Unmanaged,
    At(String),
}

impl Checkout {
    fn at(folder: &Path) -> Self {
        match fs::symlink_metadata(folder) {
            Err(_) => Self::Missing,
            Ok(metadata) if !metadata.is_dir() => Self::Unmanaged,
            // What a git submodule that was never fetched leaves.
            Ok(_) if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none()) => Self::Missing,
            Ok(_) => git::head(folder).map_or(Self::Unmanaged, Self::At),
        }
    }
}

/// Decides what becomes of a library, and makes its new checkout if it needs one.
fn prepare(
    library: &Library,
    pin: Option<&str>,
    force: bool,
    staging: &Staging,
    progress: &dyn Fn(u8),
) -> Result<(Change, Option<PathBuf>), Error> {
    let installed = match Checkout::at(&library.folder) {
        Checkout::Unmanaged if !force => return Ok((Change::Unmanaged, None)),
        Checkout::At(commit) => Some(commit),
        _ => None,
    };
    let wanted = pin.map_or_else(|| newest_commit(library), |pin| Ok(pin.to_owned()))?;
    if let Some(installed) = &installed {
        let is_wanted = installed.starts_with(&wanted);
        match if is_wanted && !force { None } else { git::local_work(&library.folder)? } {
            None if is_wanted => return Ok((Change::Unchanged { commit: installed.clone() }, None)),
            Some(work) if !force => {
                return Err(Error::new(format!("{} has {work}", library.folder.display()))
                    .with_hint("push your work or move it away, or add `--force` to discard it"));
            }
            _ => {}
        }
    }
    let staged = staging.new_folder()?;
    let commit = git::check_out(&staged, &library.address, &wanted, progress)?;
    let change = match installed {
        Some(from) if from != commit => Change::Moved { from, to: commit },
        _ => Change::Installed { commit },
    };
    Ok((change, Some(staged)))
}

/// It may be shortened, if `wurst.build` names it so.
fn newest_commit(library: &Library) -> Result<String, Error> {
    match (git::remote_commit(&library.address, library.source.revision())?, library.source.revision()) {
        (Some(commit), _) => Ok(commit),
        (None, Some(revision)) if git::is_commit(revision) => Ok(revision.to_ascii_lowercase()),
        (None, Some(revision)) => Err(Error::new(format!("it has no branch or tag `{revision}`"))
            .with_hint("`git ls-remote` with its address lists them")),
        (None, None) => Err(Error::new("it has no default branch").with_hint("name a branch after a colon")),
    }
}

/// Every folder counts as a library, so one that is no longer needed goes, unless work would go with it.
fn prune<'a>(
    project: &Project,
    candidates: impl Iterator<Item = &'a Dependency> + Clone,
    needed: &[&Dependency],
    staging: &Staging,
    report: &mut Report,
) -> Result<(), Error> {
    for folder in project.dependency_folders() {
        let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if needed.iter().any(|source| source.is_named(&name))
            || !candidates.clone().any(|source| source.is_named(&name))
        {
            continue;
        }
        let work = match Checkout::at(&folder) {
            Checkout::Missing => None,
            Checkout::Unmanaged => Some("files that senf did not install"),
            Checkout::At(_) => git::local_work(&folder)?,
        };
        if let Some(work) = work {
            let folder = folder.display();
            report.notes.push(format!("{folder} has {work}, so it stays and counts as a library until you delete it"));
        } else {
            staging.discard(&folder)?;
            report.libraries.push((name, Change::Removed));
        }
    }
    Ok(())
}

fn read_build_file(project: &Project) -> Result<Vec<u8>, Error> {
    Ok(files::read_bytes(&project.path(BUILD_FILE))?.unwrap_or_default())
}

fn save(project: &Project, lock: Option<&Lock>, build_file: Option<Vec<u8>>) -> Result<(), Error> {
    if let Some(lock) = lock {
        files::write(&project.path(lock::FILE), lock.to_text().as_bytes())?;
    }
    if let Some(build_file) = build_file {
        files::write(&project.path(BUILD_FILE), &build_file)?;
    }
    Ok(())
}
