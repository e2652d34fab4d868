//! `senf fmt`.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use senf_driver::{Failure, write_atomically};
use senf_format::{Language, Refusal};
use senf_project::Project;
use senf_source::decode::{self, Form};
use senf_source::{Diagnostic, SourceFile, Sources, limits};
use senf_syntax::wurst::Flavour;
use similar::TextDiff;

use crate::options::ReportArgs;
use crate::report::{self, Reporter};
use crate::status::{Outcome, Status};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  senf fmt                                     the project around the current directory
  senf fmt --check                             change nothing; print a diff and exit 1 if anything would change
  senf fmt - --stdin-name Spell.j < Spell.j    from stdin to stdout";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders, or `-` for stdin [default: the project around the current directory]
    #[arg(value_name = "PATHS")]
    paths: Vec<PathBuf>,

    /// Change nothing: print a diff, and exit 1 if there is one
    #[arg(long)]
    check: bool,

    /// The file name that stdin stands for, which decides its language [default: Wurst if it has a package, else JASS]
    #[arg(long, value_name = "NAME")]
    stdin_name: Option<PathBuf>,

    #[command(flatten)]
    report: ReportArgs,
}

enum Verdict {
    Unchanged,
    Written,
    /// With the diff.
    WouldChange(String),
    Broken(Sources, Vec<Diagnostic>),
}

pub fn run(args: &Args) -> Outcome {
    let reporter = Reporter::new(&args.report);
    let verdicts = match &args.paths[..] {
        [only] if only == "-" => vec![format_stdin(args)],
        paths if paths.iter().any(|path| path == "-") => return Err(Failure::new("`-` must be the only path")),
        paths => find_files(paths)?.par_iter().map(|path| format_file(path, args.check)).collect(),
    };
    let (mut written, mut would_change, mut is_broken, mut has_failed) = (0, 0, false, false);
    for verdict in verdicts {
        match verdict {
            Ok(Verdict::Unchanged) => {}
            Ok(Verdict::Written) => written += 1,
            Ok(Verdict::WouldChange(diff)) => {
                would_change += 1;
                terminal::print(terminal::printable(diff.strip_suffix('\n').unwrap_or(&diff)));
            }
            Ok(Verdict::Broken(sources, errors)) => {
                is_broken = true;
                reporter.diagnostics(&sources, &errors);
                for (_, file) in sources.iter() {
                    let path = file.path().display().to_string();
                    terminal::eprint(format_args!("{} was left as it is", terminal::printable(&path)));
                }
            }
            Err(failure) => {
                has_failed = true;
                report::failure(&failure);
            }
        }
    }
    if written > 0 {
        terminal::eprint(format_args!("formatted {}", terminal::count(written, "file")));
    }
    if would_change > 0 {
        terminal::eprint(format_args!("{} would change", terminal::count(would_change, "file")));
    }
    Ok(if has_failed { Status::Failure } else { Status::success_if(!is_broken && would_change == 0) })
}

fn format_file(path: &Path, is_check: bool) -> Result<Verdict, Failure> {
    let language = language_of(path)?;
    let saved = read_bounded(fs::File::open(path), path)?;
    format(path, &saved, language, is_check, |formatted| write_atomically(path, formatted))
}

fn format_stdin(args: &Args) -> Result<Verdict, Failure> {
    let path = args.stdin_name.as_deref().unwrap_or(Path::new("stdin"));
    let saved = read_bounded(Ok(io::stdin()), path)?;
    let language = if args.stdin_name.is_some() { language_of(path)? } else { guess_language(&saved) };
    let write = |bytes: &[u8]| match io::stdout().write_all(bytes) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::io("write", "stdout".as_ref(), &error)),
        _ => Ok(()),
    };
    let mut output = None;
    let verdict = format(path, &saved, language, args.check, |formatted| {
        output = Some(formatted.to_vec());
        Ok(())
    });
    if !args.check {
        // An editor replaces its text with what it reads, so even a text that is refused must come back.
        write(&output.unwrap_or(saved))?;
    }
    verdict.map(|verdict| if let Verdict::Written = verdict { Verdict::Unchanged } else { verdict })
}

fn format(
    path: &Path,
    saved: &[u8],
    language: Language,
    is_check: bool,
    write: impl FnOnce(&[u8]) -> Result<(), Failure>,
) -> Result<Verdict, Failure> {
    let form = Form::of(saved);
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::new(path, decode::source(saved.to_vec())));
    let text = sources[file].text();
    if form.encode(text) != saved {
        return Err(Failure::new(format!("cannot format {}: it is damaged UTF-16", path.display())));
    }
    Ok(match senf_format::format(file, text, language) {
        Err(Refusal::SyntaxErrors(errors)) => Verdict::Broken(sources, errors),
        Err(Refusal::Unfaithful) => {
            let message = format!("formatting would change what {} means, so it was left as it is", path.display());
            return Err(Failure::new(message).with_hint("this is a bug in senf: please report it"));
        }
        Ok(formatted) if formatted == text => Verdict::Unchanged,
        Ok(formatted) if is_check => Verdict::WouldChange(diff(path, text, &formatted)),
        Ok(formatted) => write(&form.encode(&formatted)).map(|()| Verdict::Written)?,
    })
}

fn diff(path: &Path, old: &[u8], new: &[u8]) -> String {
    /// Past this the diff is still right, but no longer the shortest.
    const PATIENCE: std::time::Duration = std::time::Duration::from_secs(2);
    let (old, new, name) = (decode::text(old), decode::text(new), path.display().to_string());
    TextDiff::configure().timeout(PATIENCE).diff_lines(&old, &new).unified_diff().header(&name, &name).to_string()
}

fn read_bounded(input: io::Result<impl Read>, path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    input
        .and_then(|input| input.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::io("read", path, &error))?;
    if bytes.len() > limits::FILE_SIZE {
        return Err(Failure::new(format!("{} is larger than {} MiB", path.display(), limits::FILE_SIZE >> 20)));
    }
    Ok(bytes)
}

fn language_of(path: &Path) -> Result<Language, Failure> {
    Language::of_path(path).ok_or_else(|| {
        Failure::new(format!("cannot format {}", path.display()))
            .with_hint("senf formats .wurst, .jurst, .j and .ai files")
    })
}

fn guess_language(saved: &[u8]) -> Language {
    let has_package = decode::text(saved).lines().any(|line| line.split_whitespace().next() == Some("package"));
    if has_package { Language::Wurst(Flavour::Wurst) } else { Language::Jass }
}

/// A file that is named is always taken; what is generated is skipped only when a folder is searched.
fn find_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut search = Search::default();
    if paths.is_empty() {
        search.add(&default_folder()?)?;
    }
    for path in paths {
        search.add(path)?;
    }
    Ok(search.files)
}

/// The project around the current directory, or else that directory.
fn default_folder() -> Result<PathBuf, Failure> {
    let here = std::env::current_dir().map_err(|error| Failure::io("read", ".".as_ref(), &error))?;
    let levels_up = Project::find_root(&here).map(|root| here.components().count() - root.components().count());
    Ok(match levels_up {
        None | Some(0) => ".".into(),
        Some(levels) => std::iter::repeat_n("..", levels).collect(),
    })
}

#[derive(Default)]
struct Search {
    files: Vec<PathBuf>,
    /// Real paths, so that links lead to nothing twice.
    seen: BTreeSet<PathBuf>,
}

impl Search {
    fn add(&mut self, path: &Path) -> Result<(), Failure> {
        let cannot_read = |error| Failure::io("read", path, &error);
        if !self.seen.insert(fs::canonicalize(path).map_err(cannot_read)?) {
            return Ok(());
        }
        if !path.is_dir() {
            self.files.push(path.strip_prefix(".").unwrap_or(path).to_owned());
            return Ok(());
        }
        let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let entries: BTreeSet<PathBuf> = entries.map_err(cannot_read)?;
        entries.iter().filter(|entry| is_written_by_hand(entry)).try_for_each(|entry| self.add(entry))
    }
}

fn is_written_by_hand(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    if path.is_dir() {
        let is_map = name.ends_with(".w3x") || name.ends_with(".w3m");
        !is_map && name != "_build" && !name.starts_with('.')
    } else {
        path.is_file() && name != "war3map.j" && Language::of_path(path).is_some()
    }
}
