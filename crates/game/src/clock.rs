//! Virtual time, and what is due when.

use std::collections::BTreeMap;
use std::ops::{Add, Sub};
use std::sync::Arc;

use senf_vm::Fault;

use crate::Game;

/// What running a task takes of the step budget, so that timers without callbacks cannot run for ever.
const TASK_STEPS: u64 = 400;

/// A moment or a duration, in microseconds: ten periods of 0.1 seconds end exactly with one of 1.0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(pub u64);

impl Time {
    pub const END: Self = Self(u64::MAX);

    /// Negative durations are 0.
    pub fn from_seconds(seconds: impl Into<f64>) -> Self {
        Self((seconds.into() * 1e6).round() as u64)
    }

    pub fn seconds(self) -> f64 {
        self.0 as f64 / 1e6
    }
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// Stops at 0.
impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// A task's place in the queue. Assumed: tasks that are due together run in the order they were scheduled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket {
    pub due: Time,
    sequence: u64,
}

type Task = Arc<dyn Fn(&mut Game<'_>) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Clock {
    pub now: Time,
    queue: BTreeMap<Ticket, Task>,
    scheduled: u64,
}

impl Clock {
    pub fn schedule(&mut self, delay: Time, task: impl Fn(&mut Game<'_>) + Send + Sync + 'static) -> Ticket {
        self.scheduled += 1;
        let ticket = Ticket { due: self.now + delay, sequence: self.scheduled };
        self.queue.insert(ticket, Arc::new(task));
        ticket
    }

    pub fn cancel(&mut self, ticket: Ticket) {
        self.queue.remove(&ticket);
    }

    pub fn clear(&mut self) {
        self.queue.clear();
    }
}

impl Game<'_> {
    /// Runs what is due up to `end`. The clock stays at the last task if nothing is left after it.
    pub(crate) fn run_until(&mut self, end: Time) {
        while self.run_next(end) {}
        if !self.clock.queue.is_empty() && self.halt.is_none() {
            self.clock.now = self.clock.now.max(end);
        }
    }

    /// False if nothing is due up to `end`, or the run has ended.
    pub(crate) fn run_next(&mut self, end: Time) -> bool {
        let is_halted = self.halt.is_some();
        let Some(next) = self.clock.queue.first_entry().filter(|next| next.key().due <= end && !is_halted) else {
            return false;
        };
        let (ticket, task) = next.remove_entry();
        self.clock.now = ticket.due;
        if self.threads.is_idle() {
            self.free_ids();
        }
        task(self);
        if !self.engine.spend_steps(TASK_STEPS) {
            self.die(Fault::OutOfSteps);
        }
        true
    }
}
