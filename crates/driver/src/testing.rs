//! `senf test`: each test runs on its own copy of the state that compile-time code left.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use senf_game::Halt;
use senf_lower::wurst::Test;
use senf_source::{Diagnostic, Place, Span};

use crate::timings::phase;
use crate::{Checked, ScriptOptions, Session, shortened};

#[derive(Clone, Debug, Default)]
pub struct TestOptions {
    pub filter: Filter,
    pub coverage: bool,
}

/// Chooses tests by their names. Without texts it takes all.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    pub texts: Vec<String>,
    /// A text is a whole name, and not just a part in any letter case.
    pub is_exact: bool,
}

pub struct Tested {
    /// In the order of their names.
    pub results: Vec<TestResult>,
    pub filtered_out: Vec<String>,
    /// As LCOV. What ran at compile time counts too.
    pub coverage: Option<String>,
}

pub struct TestResult {
    /// `Package.function`.
    pub name: String,
    pub span: Span,
    pub failure: Option<Diagnostic>,
    pub output: String,
    pub time: Duration,
}

impl Filter {
    fn takes(&self, name: &str) -> bool {
        let matches = |text: &String| {
            if self.is_exact { name == text } else { name.to_lowercase().contains(&text.to_lowercase()) }
        };
        self.texts.is_empty() || self.texts.iter().any(matches)
    }
}

impl Tested {
    pub fn failed(&self) -> usize {
        self.results.iter().filter(|result| result.failure.is_some()).count()
    }

    pub fn passed(&self) -> usize {
        self.results.len() - self.failed()
    }
}

impl Session {
    /// `None` if the program has errors, or its compile-time code fails.
    pub fn test(&mut self, checked: &Checked, script: &ScriptOptions, options: &TestOptions) -> Option<Tested> {
        self.after_compile_time(checked, script, options.coverage, |session, start, tests| {
            session.run_tests(start, tests, options)
        })
    }

    fn run_tests(&self, start: &senf_game::Session<'_>, tests: &[Test], options: &TestOptions) -> Tested {
        let (chosen, others): (Vec<_>, Vec<_>) = tests.iter().partition(|test| options.filter.takes(&test.name));
        let hits = Mutex::new(start.machine().coverage().clone());
        let run = |test| {
            let mut game = start.for_test();
            let result = self.run_test(&mut game, test);
            let mut hits = hits.lock().unwrap_or_else(PoisonError::into_inner);
            for (&place, count) in game.machine().coverage() {
                *hits.entry(place).or_default() += count;
            }
            result
        };
        // Tests differ greatly in length, so each is a task of its own.
        let results = phase("test", || chosen.into_par_iter().with_max_len(1).map(run).collect());

        let hits = hits.into_inner().unwrap_or_else(PoisonError::into_inner);
        let coverage = || crate::run::lcov(&self.sources, start.machine().code().program(), &hits, &self.foreign_files);
        let filtered_out = others.into_iter().map(|test| test.name.clone()).collect();
        Tested { results, filtered_out, coverage: options.coverage.then(coverage) }
    }

    fn run_test(&self, game: &mut senf_game::Session<'_>, test: &Test) -> TestResult {
        let start = Instant::now();
        let failure = match game.call(test.function, &[]).and_then(|_| game.drain()) {
            Ok(()) | Err(Halt::Success) => None,
            Err(Halt::Failure(failure)) => {
                Some(Diagnostic { span: Some(self.blame(&failure, test)), ..failure.to_diagnostic(&self.sources) })
            }
        };
        let output = shortened(&game.world.take_output());
        TestResult { name: test.name.clone(), span: test.span, failure, output, time: start.elapsed() }
    }

    /// The innermost call in the user's files or, for a library's test, in the test's own: not in an assertion.
    fn blame(&self, failure: &senf_game::Failure, test: &Test) -> Span {
        let mut places = failure.stack.iter().filter_map(|frame| frame.place);
        let own = places.find(|place| place.file == test.span.file || !self.foreign_files.contains(&place.file));
        own.or(failure.place).map_or(test.span, Place::span)
    }
}
