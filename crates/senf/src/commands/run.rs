//! `senf run`.

use std::io::{BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use senf_driver::run::{Played, RunOptions, Scenario, split_off_lua, suggest_release};
use senf_driver::{Failure, ScriptOptions, Session, write_atomically};

use crate::options::{Format, InputArgs, ReportArgs, ScriptArgs};
use crate::report::Reporter;
use crate::status::{Outcome, Status};
use crate::terminal::{self, count, printable};
use crate::threads::discard;

const PROFILE_ROWS: usize = 15;

const EXAMPLES: &str = "\
Examples:
  senf run                                       a minute of the project around the current directory
  senf run --leaks --desync                      also look for leaks and desyncs
  senf run Map.w3x --input '5 0 chat -ar'        a built map; red types a line after five seconds
  senf run --for 600 --profile profile.html      where ten minutes of operations go";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Virtual time to run; it ends earlier once nothing is pending
    #[arg(long = "for", value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub seconds: f64,

    /// Operations that a thread may run without sleeping; 0 lifts the limit [default: the patch's]
    #[arg(long, value_name = "N")]
    pub op_limit: Option<u64>,

    /// Run JASS's `debug` statements
    #[arg(long)]
    pub debug: bool,

    /// Where the game's random numbers start
    #[arg(long, value_name = "N", default_value_t, allow_negative_numbers = true)]
    pub seed: i32,

    /// How many users play, from player 0 up [default: 2, or enough for all that are named]
    #[arg(long, value_name = "N", help_heading = "Players")]
    pub players: Option<u32>,

    /// The player whose screen is shown
    #[arg(long, value_name = "PLAYER", default_value_t, help_heading = "Players")]
    pub local_player: u32,

    /// `SECONDS PLAYER chat TEXT`, `SECONDS PLAYER leave` or `SECONDS PLAYER escape`; repeatable
    #[arg(long = "input", value_name = "LINE", help_heading = "Players")]
    pub inputs: Vec<String>,

    /// A file of such lines
    #[arg(long, value_name = "FILE", help_heading = "Players")]
    pub scenario: Option<PathBuf>,

    /// Report objects that are lost without being destroyed
    #[arg(long, help_heading = "Findings")]
    pub leaks: bool,

    /// Run once for each of two local players, and compare what must stay in step
    #[arg(long, value_name = "A,B", num_args = 0..=1, require_equals = true, default_missing_value = "0,1")]
    #[arg(value_parser = two_players, help_heading = "Findings")]
    pub desync: Option<[u32; 2]>,

    /// Print the game's operations as `ops: N` on stderr
    #[arg(long, help_heading = "Findings")]
    pub stats: bool,

    /// Write operations by function as a web page with a flame graph, or as the graph alone to a .svg
    #[arg(long, value_name = "FILE", help_heading = "Findings")]
    pub profile: Option<PathBuf>,

    /// Write the lines that ran as LCOV
    #[arg(long, value_name = "FILE", help_heading = "Findings")]
    pub coverage: Option<PathBuf>,

    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub script: ScriptArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| *seconds >= 0.0).ok_or("expected a number of seconds, 0 or more")
}

fn two_players(text: &str) -> Result<[u32; 2], &'static str> {
    let players = text.split_once(',').and_then(|(first, second)| Some([first.parse().ok()?, second.parse().ok()?]));
    players.filter(|[first, second]| first != second).ok_or("expected two different players, such as 0,1")
}

pub fn run(args: &Args) -> Outcome {
    let reporter = Reporter::new(&args.report);
    let output = Arc::new(Output::new(args.report.format));
    let options = run_options(args, output.clone())?;
    let mut input = args.input.to_input();
    let lua = split_off_lua(&mut input)?;
    let mut session = Session::load(&input)?;
    args.profile.iter().chain(&args.coverage).try_for_each(|path| session.allow_output(path))?;
    let project = args.script.to_options(&session);
    // Inlining takes calls out of stacks and profiles, so only the flag optimises a run.
    let ships_cheaper = project.release && !args.script.release;
    let script = ScriptOptions { debug: args.debug, release: args.script.release, ..project };
    let checked = session.check();
    let prepared = session.prepare_run(&checked, lua, &script)?;
    let compiled = reporter.session(&session);
    let Some((runnable, settings)) = prepared else { return Ok(compiled) };

    session.diagnostics.clear();
    let played = session.run(&runnable, settings, &options)?;
    output.flush();
    if ships_cheaper {
        suggest_release(&mut session.diagnostics);
    }
    let status = reporter.findings(&session.sources, &session.diagnostics);
    close(args, &played)?;
    let has_succeeded = played.has_succeeded && args.desync.is_none();
    discard((session, checked, runnable));
    Ok(if has_succeeded { Status::Success } else { status })
}

fn run_options(args: &Args, output: Arc<Output>) -> Result<RunOptions, Failure> {
    let mut scenario = args.scenario.as_deref().map(Scenario::read).transpose()?.unwrap_or_default();
    args.inputs.iter().try_for_each(|line| scenario.add(line, "--input"))?;
    scenario.players = args.players.or(scenario.players);
    Ok(RunOptions {
        seconds: args.seconds,
        op_limit: args.op_limit,
        seed: args.seed,
        local_player: args.local_player,
        scenario,
        leaks: args.leaks,
        desync: args.desync,
        profile: args.profile.is_some(),
        coverage: args.coverage.is_some(),
        printer: Some(Arc::new(move |line| output.write(line))),
    })
}

/// Writes the files and the closing lines.
fn close(args: &Args, played: &Played) -> Result<(), Failure> {
    if let Some((path, profile)) = args.profile.as_deref().zip(played.profile.as_ref()) {
        terminal::eprint(printable(&profile.table(PROFILE_ROWS)));
        write_atomically(path, if is_svg(path) { profile.svg() } else { profile.html() }.as_bytes())?;
    }
    if let Some((path, coverage)) = args.coverage.as_deref().zip(played.coverage.as_ref()) {
        write_atomically(path, coverage.as_bytes())?;
    }
    if !played.unsimulated.is_empty() {
        let calls: Vec<_> = played.unsimulated.iter().map(|(name, calls)| format!("{name} ({calls})")).collect();
        terminal::eprint(format!("{} not simulated: {}", count(calls.len(), "native"), calls.join(", ")));
    }
    match played.operations.filter(|_| args.stats) {
        Some(operations) => terminal::eprint(format!("ops: {operations}")),
        None if args.stats => terminal::eprint("note: only JASS has operations to count"),
        None => {}
    }
    Ok(())
}

fn is_svg(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"))
}

/// What the program prints. A pipe or a file gets its bytes unchanged.
enum Output {
    Bytes(Mutex<BufWriter<Stdout>>),
    Terminal,
    Json,
}

impl Output {
    fn new(format: Format) -> Self {
        match format {
            Format::Json => Self::Json,
            Format::Human if std::io::stdout().is_terminal() => Self::Terminal,
            Format::Human => Self::Bytes(Mutex::new(BufWriter::new(std::io::stdout()))),
        }
    }

    fn write(&self, line: &[u8]) {
        let text = || senf_source::decode::text(line.strip_suffix(b"\n").unwrap_or(line));
        match self {
            // Whoever closed the pipe has read all they want.
            Self::Bytes(out) => _ = out.lock().unwrap_or_else(PoisonError::into_inner).write_all(line),
            Self::Terminal => terminal::print(printable(&text())),
            Self::Json => terminal::print(serde_json::json!({
                "severity": "info", "code": "output", "message": text(), "file": null, "line": null, "column": null,
            })),
        }
    }

    fn flush(&self) {
        if let Self::Bytes(out) = self {
            _ = out.lock().unwrap_or_else(PoisonError::into_inner).flush();
        }
    }
}
