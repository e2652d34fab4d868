//! The script's threads: starting, sleeping and dying, and the event responses that each can ask for.

use std::sync::Arc;

use senf_vm::{Callback, Fault, Frame, Handle, ThreadId, Usage, Value};
use smallvec::SmallVec;

use crate::clock::Time;
use crate::native::Scalar;
use crate::{Failure, Game, Outcome, codes};

/// What natives such as `GetTriggerUnit` return, by a name of their family's choosing. A thread also sees the
/// responses of the threads that it runs inside.
pub(crate) type Responses = SmallVec<[(&'static str, Value); 4]>;

/// Builds [`Responses`]: `responses![TRIGGER_UNIT => unit, "damage" => amount]`.
macro_rules! responses {
    ($($name:expr => $value:expr),* $(,)?) => {
        $crate::threads::Responses::from_iter([$(($name, $crate::native::Scalar::into_value($value))),*])
    };
}
pub(crate) use responses;

/// A trigger's actions, each with its `triggeraction`.
pub(crate) type Actions = Arc<Vec<(Handle, Callback)>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sleep {
    Allowed,
    Fatal,
}

pub(crate) enum Ending {
    Returned(Value),
    Asleep,
    Died,
}

/// Why the running thread must stop when its native returns.
#[derive(Clone, Copy)]
pub(crate) enum Pause {
    Sleep(Time),
    Death,
}

#[derive(Clone)]
pub(crate) struct Running {
    thread: ThreadId,
    responses: Responses,
    sleep: Sleep,
    /// A trigger's actions, and the index of the one that follows this thread.
    rest: Option<(Actions, usize)>,
}

#[derive(Clone, Default)]
pub(crate) struct Threads {
    /// Each was started by a native of the one before it.
    running: Vec<Running>,
    pub pause: Option<Pause>,
    /// The result of the thread that [`Game::finish`] waits for.
    awaited: Option<(ThreadId, Option<Value>)>,
}

impl Threads {
    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }
}

impl Game<'_> {
    /// Runs `callback` in a new thread until that ends or first sleeps.
    pub(crate) fn start(&mut self, callback: Callback, responses: Responses, sleep: Sleep) -> Ending {
        let thread = self.engine.spawn(callback);
        self.drive(Running { thread, responses, sleep, rest: None })
    }

    /// Runs a callback that cannot sleep. Null code and a dead thread give null.
    pub(crate) fn call_back(&mut self, callback: Option<Callback>, responses: Responses) -> Value {
        match callback.map(|callback| self.start(callback, responses, Sleep::Fatal)) {
            Some(Ending::Returned(result)) => result,
            _ => Value::Null,
        }
    }

    /// Runs a thread to its end, and virtual time for as long as it sleeps.
    pub(crate) fn finish(&mut self, thread: ThreadId) -> Value {
        self.threads.awaited = Some((thread, None));
        self.drive(Running { thread, responses: Responses::new(), sleep: Sleep::Allowed, rest: None });
        while matches!(self.threads.awaited, Some((_, None))) && self.run_next(Time::END) {}
        self.threads.awaited.take().and_then(|(_, result)| result).unwrap_or_default()
    }

    /// Known: a sleep delays the later actions, and a death spares them unless it follows a sleep.
    pub(crate) fn run_actions(&mut self, actions: &Actions, first: usize, responses: &Responses) {
        let has_slept = first > 0;
        for (index, &(_, action)) in actions.iter().enumerate().skip(first) {
            let (thread, rest) = (self.engine.spawn(action), Some((actions.clone(), index + 1)));
            match self.drive(Running { thread, responses: responses.clone(), sleep: Sleep::Allowed, rest }) {
                Ending::Asleep => return,
                Ending::Died if has_slept => return,
                Ending::Died | Ending::Returned(_) => {}
            }
        }
    }

    fn drive(&mut self, running: Running) -> Ending {
        let thread = running.thread;
        if self.threads.running.len() >= self.settings.nesting {
            // Known: triggers that set each other off without end close the game.
            let message = format!("{} threads are running inside one another", self.settings.nesting);
            self.abort(if self.is_run() { &codes::GAME_CRASH } else { &codes::BUDGET_EXCEEDED }, message);
        }
        if self.halt.is_some() {
            self.engine.discard(thread);
            return Ending::Died;
        }
        // The native that started this thread may already have decided to stop its own.
        let outer_pause = self.threads.pause.take();
        self.threads.running.push(running);
        let outcome = self.engine.resume(self.world, thread);
        match &outcome {
            Outcome::Died(fault) => self.die(fault.clone()),
            Outcome::Returned(_) | Outcome::Interrupted => self.check_operations(thread),
        }
        let pause = std::mem::replace(&mut self.threads.pause, outer_pause);
        let running = self.threads.running.pop();
        if let (Some(Pause::Sleep(delay)), Some(running)) = (pause, running) {
            self.put_to_sleep(running, delay);
            return Ending::Asleep;
        }
        self.engine.discard(thread);
        let Outcome::Returned(result) = outcome else { return Ending::Died };
        if let Some((_, slot @ None)) = self.threads.awaited.as_mut().filter(|(awaited, _)| *awaited == thread) {
            *slot = Some(result.clone());
        }
        Ending::Returned(result)
    }

    fn put_to_sleep(&mut self, mut sleeper: Running, delay: Time) {
        // It wakes alone, so it takes along what it saw of the threads around it.
        for (name, value) in self.threads.running.iter().rev().flat_map(|outer| &outer.responses) {
            if sleeper.responses.iter().all(|(own, _)| own != name) {
                sleeper.responses.push((name, value.clone()));
            }
        }
        sleeper.responses.iter().for_each(|(_, value)| self.objects.hold(value));
        self.clock.schedule(delay, move |game| {
            sleeper.responses.iter().for_each(|(_, value)| game.objects.let_go(value));
            if let (Ending::Returned(_), Some((actions, next))) = (game.drive(sleeper.clone()), &sleeper.rest) {
                game.run_actions(actions, *next, &sleeper.responses);
            }
        });
    }

    fn check_operations(&mut self, thread: ThreadId) {
        if let Usage { operations, near_limit: Some(stack) } = self.engine.take_usage(thread) {
            let message = format!("this thread used {operations} of its {} operations", self.settings.op_limit);
            let (place, seconds) = (self.blame(stack.iter().copied()), self.seconds());
            self.findings.add(Failure { code: &codes::NEAR_OPERATION_LIMIT, message, place, stack }, Some(seconds));
        }
    }

    /// Puts the running thread to sleep once its native returns.
    pub(crate) fn sleep(&mut self, delay: Time) {
        match self.threads.running.last().map(|running| running.sleep) {
            Some(Sleep::Allowed) => self.threads.pause = Some(Pause::Sleep(delay)),
            _ => self.kill(&codes::CANNOT_SLEEP, format!("`{}` ends a thread that cannot sleep", self.native)),
        }
    }

    /// Ends the running thread for a fault, or the whole run for a used-up budget.
    #[cold]
    pub(crate) fn die(&mut self, fault: Fault) {
        let (limits, op_limit) = (self.settings.limits, self.settings.op_limit);
        match fault {
            Fault::UnsetVariable(name) => {
                self.kill(&codes::UNSET_VARIABLE, format!("`{name}` is read before it is set"))
            }
            Fault::DivisionByZero => self.kill(&codes::DIVISION_BY_ZERO, "division by zero".into()),
            Fault::OperationLimit => {
                self.kill(&codes::OPERATION_LIMIT, format!("the thread reached the operation limit of {op_limit}"));
            }
            Fault::Failed(reason) => self.kill(&codes::RUNTIME_ERROR, reason),
            Fault::TooDeep => {
                self.kill(&codes::BUDGET_EXCEEDED, format!("calls are nested more than {} deep", limits.depth));
            }
            Fault::OutOfSteps => {
                self.abort(&codes::BUDGET_EXCEEDED, format!("still running after {} steps", limits.steps));
            }
            Fault::OutOfMemory => {
                self.abort(&codes::BUDGET_EXCEEDED, format!("more than {} MiB of memory in use", limits.memory >> 20));
            }
        }
    }

    pub(crate) fn response<T: Scalar>(&self, name: &str) -> T {
        let mut responses = self.threads.running.iter().rev().flat_map(|running| &running.responses);
        T::from_value(responses.find(|(own, _)| *own == name).map_or(&Value::Null, |(_, value)| value))
    }

    /// The calls in progress, innermost first, through all the threads that run inside one another.
    pub(crate) fn frames(&self) -> impl Iterator<Item = Frame> {
        self.threads.running.iter().rev().flat_map(|running| self.engine.stack(running.thread))
    }
}
