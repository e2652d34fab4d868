//! Time and memory by phase, for `--timings`.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug)]
pub struct Phase {
    pub name: &'static str,
    pub time: Duration,
    /// The bytes that the process held when the phase ended.
    pub memory: Option<usize>,
}

/// `None` until somebody asks, so that a language server gathers nothing.
static PHASES: Mutex<Option<Vec<Phase>>> = Mutex::new(None);

fn phases() -> MutexGuard<'static, Option<Vec<Phase>>> {
    PHASES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start_recording() {
    *phases() = Some(Vec::new());
}

/// Runs `work` as the phase `name`. Phases do not nest.
pub fn phase<T>(name: &'static str, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    if let Some(phases) = phases().as_mut() {
        let time = start.elapsed();
        phases.push(Phase { name, time, memory: memory_stats::memory_stats().map(|usage| usage.physical_mem) });
    }
    result
}

/// The phases that have ended since the last call.
pub fn take() -> Vec<Phase> {
    phases().as_mut().map(std::mem::take).unwrap_or_default()
}
