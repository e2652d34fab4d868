//! What went wrong, and where.

use rustc_hash::FxHashMap;
use senf_source::{Code, Diagnostic, Name, Place, Sources};
use senf_vm::Frame;

use crate::threads::Pause;
use crate::{Game, Interrupt, World, codes};

/// A longer stack is shown without its middle.
const SHOWN_FRAMES: usize = 24;

/// Why a run ends at once.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    /// The script called `testSuccess`.
    Success,
    Failure(Failure),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub code: &'static Code,
    pub message: String,
    /// The innermost call in the user's own files, or else in any.
    pub place: Option<Place>,
    /// Innermost first.
    pub stack: Vec<Frame>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// The first time it happened.
    pub failure: Failure,
    /// When that was; `None` for what is found after the run.
    pub seconds: Option<f64>,
    pub count: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Findings {
    list: Vec<Finding>,
    /// Findings are the same if they have one code, one place in the user's files and one innermost place.
    by_site: FxHashMap<(&'static str, Option<Place>, Option<Frame>), usize>,
}

impl Findings {
    pub fn add(&mut self, failure: Failure, seconds: Option<f64>) {
        let site = (failure.code.name, failure.place, failure.stack.first().copied());
        let index = *self.by_site.entry(site).or_insert(self.list.len());
        match self.list.get_mut(index) {
            Some(earlier) => earlier.count += 1,
            None => self.push(failure, seconds),
        }
    }

    pub fn push(&mut self, failure: Failure, seconds: Option<f64>) {
        self.list.push(Finding { failure, seconds, count: 1 });
    }
}

impl Failure {
    pub fn to_diagnostic(&self, sources: &Sources) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(self.code, self.place.map(Place::span), &self.message);
        diagnostic.notes = stack_lines(&self.stack, sources);
        diagnostic
    }
}

/// One line a call. A run of equal calls is one line, as a recursion leaves thousands.
pub(crate) fn stack_lines(stack: &[Frame], sources: &Sources) -> Vec<String> {
    let line = |run: &[Frame]| {
        let place =
            run[0].place.map(|place| format!(" ({}:{})", sources[place.file].path().display(), sources.line(place)));
        let repeats = if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
        format!("in {}{}{repeats}", run[0].function, place.unwrap_or_default())
    };
    let runs: Vec<_> = stack.chunk_by(|inner, outer| inner == outer).collect();
    if runs.len() <= SHOWN_FRAMES {
        return runs.into_iter().map(line).collect();
    }
    let (inner, rest) = runs.split_at(SHOWN_FRAMES * 2 / 3);
    let (hidden, outer) = rest.split_at(rest.len() - SHOWN_FRAMES / 3);
    let gap = format!("... {} more calls", hidden.iter().map(|run| run.len()).sum::<usize>());
    inner.iter().copied().map(line).chain([gap]).chain(outer.iter().copied().map(line)).collect()
}

impl Finding {
    pub fn to_diagnostic(&self, sources: &Sources) -> Diagnostic {
        let diagnostic = self.failure.to_diagnostic(sources);
        match (self.count, self.seconds) {
            (1, Some(seconds)) if seconds > 0.0 => diagnostic.with_note(format!("after {seconds:.2} seconds")),
            (1, _) | (_, None) => diagnostic,
            (count, Some(seconds)) => diagnostic.with_note(format!("{count} times, first after {seconds:.2} seconds")),
        }
    }
}

impl World {
    /// In the order they first happened.
    pub fn findings(&self) -> &[Finding] {
        &self.findings.list
    }

    pub(crate) fn blame(&self, frames: impl IntoIterator<Item = Frame>) -> Option<Place> {
        let mut innermost = None;
        let mut places = frames.into_iter().filter_map(|frame| frame.place);
        let own = places.find(|&place| {
            innermost.get_or_insert(place);
            !self.settings.library_files.contains(&place.file)
        });
        own.or(innermost)
    }
}

impl Game<'_> {
    /// Reports something that the script survives. Compile time and tests take no notice.
    #[cold]
    pub(crate) fn warn(&mut self, code: &'static Code, message: String) {
        if self.is_run() {
            let (failure, seconds) = (self.failure(code, message), self.seconds());
            self.findings.add(failure, Some(seconds));
        }
    }

    /// Ends the running thread. At compile time and in tests, that ends the run.
    #[cold]
    pub(crate) fn kill(&mut self, code: &'static Code, message: String) {
        if self.is_run() {
            self.warn(code, message);
            self.threads.pause = Some(Pause::Death);
        } else {
            self.abort(code, message);
        }
    }

    /// Ends the run.
    #[cold]
    pub(crate) fn abort(&mut self, code: &'static Code, message: String) {
        if self.halt.is_none() {
            self.halt = Some(Halt::Failure(self.failure(code, message)));
        }
    }

    pub(crate) fn failure(&self, code: &'static Code, message: String) -> Failure {
        let stack: Vec<_> = self.frames().collect();
        Failure { code, message, place: self.blame(stack.iter().copied()), stack }
    }

    /// For engines: the running thread has used an index outside an array.
    pub fn index_out_of_range(&mut self, array: Name, index: i32) {
        let last = self.settings.patch.array_size() - 1;
        self.warn(&codes::INDEX_OUT_OF_RANGE, format!("index {index} of `{array}` is outside 0 to {last}"));
    }

    /// For engines: the running thread has assigned a real global.
    pub fn variable_assigned(&mut self, name: &[u8], value: f32) -> Result<(), Interrupt> {
        crate::natives::triggers::variable_assigned(self, name, value);
        self.may_go_on()
    }
}
