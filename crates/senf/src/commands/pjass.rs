//! `senf pjass`: pjass's arguments, output and exit codes, which JassHelper and the World Editor rely on.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};

use rayon::prelude::*;
use senf_check::jass::pjass::{self, Flags, Verdict};
use senf_source::{Bytes, Diagnostic, SourceFile, Sources, limits};

use crate::status::{Outcome, Status};
use crate::terminal::{self, count, printable};
use crate::threads::discard;

const STDIN: &str = "-";

const USAGE: &str = "\
Checks JASS files as pjass does: from left to right, each seeing what those before it declare.

Usage: pjass common.j Blizzard.j war3map.j

  -   read standard input, as an empty list of arguments does
  -h  print this help
  -v  print the version

+FLAG turns a flag on for the files after it, and -FLAG turns it off. All start off.
A comment `//# +FLAG` on the line above a function does the same for that function.
";

#[derive(clap::Args)]
pub struct Args {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    pub arguments: Vec<OsString>,
}

pub fn run(args: &Args) -> Outcome {
    let Request { inputs, ending } = Request::parse(&args.arguments);
    let mut report = Report::default();
    check(&inputs, &mut report);
    let status = match ending {
        Ending::Summary => report.summary(),
        Ending::Help => report.help(),
        Ending::Version => report.version(),
    };
    terminal::print(printable(&report.lines.join("\n")));
    Ok(status)
}

struct Request<'a> {
    inputs: Vec<(&'a OsStr, Flags)>,
    ending: Ending,
}

enum Ending {
    Summary,
    Help,
    Version,
}

impl<'a> Request<'a> {
    fn parse(arguments: &'a [OsString]) -> Self {
        let mut flags = Flags::default();
        let mut inputs = if arguments.is_empty() { vec![(OsStr::new(STDIN), flags)] } else { Vec::new() };
        for argument in arguments {
            match argument.as_encoded_bytes() {
                b"-h" | b"--help" => return Self { inputs, ending: Ending::Help },
                b"-v" | b"--version" => return Self { inputs, ending: Ending::Version },
                word if flags.switch(word) => {}
                _ => inputs.push((argument, flags)),
            }
        }
        Self { inputs, ending: Ending::Summary }
    }
}

fn check(inputs: &[(&OsStr, Flags)], report: &mut Report) {
    // Standard input is read here, in order: its text must go to the first `-`.
    let on_disk: Vec<_> = inputs.par_iter().map(|&(name, _)| (name != STDIN).then(|| read_file(name))).collect();
    let texts = on_disk.into_iter().map(|text| text.unwrap_or_else(|| read(io::stdin())));

    let mut sources = Sources::default();
    let mut files = Vec::new();
    let mut outcomes = Vec::new();
    for (&(name, flags), text) in inputs.iter().zip(texts) {
        let name = if name == STDIN { "<stdin>".into() } else { name.to_string_lossy() };
        let outcome = text.map(|text| files.push((sources.add(SourceFile::holding(&*name, text)), flags)));
        outcomes.push((name, outcome));
    }

    let (checked, verdicts) = pjass::check(&sources, &files);
    let mut verdicts = verdicts.into_iter();
    for (name, outcome) in outcomes {
        match outcome.map(|()| verdicts.next().unwrap_or_default()) {
            Ok(verdict) => report.file(&name, &verdict),
            Err(error) => report.unreadable(&name, &error),
        }
    }
    discard((sources, checked));
}

/// Maps the file where it can: copying a large script would take a tenth of the whole run.
#[allow(unsafe_code)]
fn read_file(name: &OsStr) -> io::Result<Box<dyn Bytes>> {
    let file = File::open(name)?;
    // SAFETY: the file must not change during these few milliseconds. pjass's callers write it and then wait for the
    // verdict, and this command writes nothing.
    match unsafe { memmap2::Mmap::map(&file) } {
        Ok(text) if (1..=limits::FILE_SIZE).contains(&text.len()) => Ok(Box::new(text)),
        _ => read(file),
    }
}

fn read(stream: impl Read) -> io::Result<Box<dyn Bytes>> {
    let mut text = Vec::new();
    stream.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut text)?;
    if text.len() > limits::FILE_SIZE { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(Box::new(text)) }
}

#[derive(Default)]
struct Report {
    lines: Vec<String>,
    /// Of the files without errors. Each has at least one.
    checked_lines: u64,
    errors: usize,
    ignored: usize,
}

impl Report {
    fn file(&mut self, name: &str, verdict: &Verdict) {
        self.errors += verdict.errors.len();
        self.ignored += verdict.ignored;
        self.lines.extend(verdict.errors.iter().map(|(line, error)| format!("{name}:{line}: {}", in_one_line(error))));
        if verdict.errors.is_empty() {
            self.checked_lines += u64::from(verdict.line_count);
            self.success(verdict.line_count.into(), name);
        } else {
            self.lines.push(format!("{name} failed with {}", count(verdict.errors.len(), "error")));
        }
    }

    fn unreadable(&mut self, name: &str, error: &io::Error) {
        self.errors += 1;
        self.lines.push(match error.kind() {
            io::ErrorKind::FileTooLarge => {
                format!("Error: Cannot open {name}: it is larger than {} MiB", limits::FILE_SIZE >> 20)
            }
            _ => format!("Error: Cannot open {name}"),
        });
    }

    fn success(&mut self, line_count: u64, name: &str) {
        self.lines.push(format!("Parse successful: {line_count:8} lines: {name}"));
    }

    fn summary(&mut self) -> Status {
        let is_success = self.errors == 0 && self.checked_lines > 0;
        match self.errors {
            _ if is_success => self.success(self.checked_lines, "<total>"),
            0 => self.lines.push("Parse failed".into()),
            errors => self.lines.push(format!("Parse failed: {} total", count(errors, "error"))),
        }
        if self.ignored > 0 {
            self.lines.push(format!("{} errors ignored", self.ignored));
        }
        Status::success_if(is_success)
    }

    fn help(&mut self) -> Status {
        self.lines.push(USAGE.into());
        self.lines.extend(Flags::help().map(|(name, meaning)| format!("  {name:21}{meaning}")));
        Status::Success
    }

    fn version(&mut self) -> Status {
        let binary = std::env::args_os().next().unwrap_or_default();
        self.lines.push(format!("{} version senf-{}", binary.display(), env!("CARGO_PKG_VERSION")));
        Status::Success
    }
}

fn in_one_line(error: &Diagnostic) -> String {
    error.hint.as_ref().map_or_else(|| error.message.clone(), |hint| format!("{} ({hint})", error.message))
}
