//! Showing diagnostics, failures and timings.

pub mod human;
pub mod json;
mod timings;

use senf_driver::{Failure, Session};
use senf_source::{Diagnostic, Sources, has_errors};

use crate::options::{Format, ReportArgs};
use crate::status::Status;
use crate::terminal;

/// Shows what a command has to say, in the form that the user asked for. Timings are shown when it is dropped.
pub struct Reporter {
    args: ReportArgs,
}

impl Reporter {
    /// Call this before the work starts, so that all of it is timed.
    pub fn new(args: &ReportArgs) -> Self {
        if args.timings {
            senf_driver::timings::start_recording();
        }
        Self { args: args.clone() }
    }

    /// Shows what compile-time code has printed, and the diagnostics. The status says whether any is an error.
    pub fn session(&self, session: &Session) -> Status {
        if let Some(output) = session.compile_time_output.strip_suffix(b"\n") {
            terminal::eprint(terminal::printable(&senf_driver::shortened(output)));
        }
        self.diagnostics(&session.sources, &session.diagnostics)
    }

    /// Shows errors first, then warnings, each in the order of their places.
    pub fn diagnostics(&self, sources: &Sources, diagnostics: &[Diagnostic]) -> Status {
        let mut sorted: Vec<_> = diagnostics.iter().collect();
        sorted.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span.map(|span| span.place())));
        sorted.dedup();
        self.show(sources, &sorted, self.args.all_messages);
        Status::success_if(!has_errors(diagnostics))
    }

    /// Shows all of a run's findings: errors first, and otherwise in the order they came, as one often causes the next.
    pub fn findings(&self, sources: &Sources, findings: &[Diagnostic]) -> Status {
        let mut sorted: Vec<_> = findings.iter().collect();
        sorted.sort_by_key(|finding| finding.severity);
        self.show(sources, &sorted, true);
        Status::success_if(!has_errors(findings))
    }

    fn show(&self, sources: &Sources, diagnostics: &[&Diagnostic], all_messages: bool) {
        match self.args.format {
            _ if diagnostics.is_empty() => {}
            Format::Human => terminal::eprint(human::render_all(sources, diagnostics, all_messages)),
            Format::Json => {
                let lines: Vec<_> =
                    diagnostics.iter().map(|diagnostic| json::describe(sources, diagnostic).to_string()).collect();
                terminal::print(lines.join("\n"));
            }
        }
    }
}

impl Drop for Reporter {
    fn drop(&mut self) {
        if self.args.timings {
            terminal::eprint(timings::table(&senf_driver::timings::take()));
        }
    }
}

pub fn failure(failure: &Failure) -> Status {
    terminal::eprint(human::render_failure(failure));
    if failure.is_past_limit { Status::ProgramAtFault } else { Status::Failure }
}
