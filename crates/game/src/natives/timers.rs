//! Timers, with the game's known quirks.

use senf_vm::{Callback, Handle};

use crate::Game;
use crate::clock::{Ticket, Time};
use crate::events::Event;
use crate::objects::State;
use crate::threads::responses;

/// Known: a timer with a period of zero fires about 10,077 times a second.
pub(super) const SHORTEST_TIMEOUT: Time = Time(99);
pub(super) const EVENT_TIMER_EXPIRED: i32 = 4;
const EXPIRED_TIMER: &str = "expired timer";

natives! { game;
    sync CreateTimer() -> timer => game.create(Timer::default());
    sync DestroyTimer(timer: timer) => destroy(game, timer);
    sync TimerStart(timer: timer, timeout: real, periodic: boolean, callback: code) => {
        let timeout = Time::from_seconds(timeout);
        let again = if periodic { Again::Always } else { Again::Never };
        stop(game, timer);
        game.with(timer, |state: &mut Timer| *state = Timer { timeout, again, callback, ..Timer::default() });
        run_for(game, timer, timeout);
    };
    sync PauseTimer(timer: timer) => {
        let left = remaining(game, timer);
        stop(game, timer);
        game.objects.peek_mut::<Timer>(timer).into_iter().for_each(|state| state.left_at_pause = left);
    };
    sync ResumeTimer(timer: timer) => {
        if let Some(state) = game.state::<Timer>(timer).filter(|state| state.run.is_none()) {
            state.again = Again::Once;
            let left = state.left_at_pause;
            run_for(game, timer, left);
        }
    };
    read TimerGetTimeout(timer: timer) -> real => game.with(timer, |state: &mut Timer| state.timeout).seconds() as f32;
    read TimerGetRemaining(timer: timer) -> real => remaining(game, timer).seconds() as f32;
    read TimerGetElapsed(timer: timer) -> real => {
        // Libraries' tests expect that some time has passed since a timer started.
        let (now, least) = (game.clock.now, Time((!game.is_run()).into()));
        let elapsed = game.with(timer, |state: &mut Timer| match state.run {
            Some(run) if !state.is_firing => (now - run.started).max(least).min(run.length),
            Some(_) => state.timeout,
            None => state.timeout - state.left_at_pause,
        });
        elapsed.seconds() as f32
    };
    read GetExpiredTimer() -> timer =>
        Some(game.response(EXPIRED_TIMER)).filter(|&timer| game.kind_of(timer).is_some()).unwrap_or_default();
    sync TriggerRegisterTimerExpireEvent(trigger: trigger, timer: timer) -> event =>
        game.register(trigger, Event::new(EVENT_TIMER_EXPIRED, timer), Handle::NULL, &[]);
}

#[derive(Clone, Default)]
struct Timer {
    timeout: Time,
    again: Again,
    callback: Option<Callback>,
    run: Option<Run>,
    /// Known: a timer that has expired still reports this as its remainder.
    left_at_pause: Time,
    /// Whether its callback is running, and has not started it anew.
    is_firing: bool,
}

#[derive(Clone, Copy)]
struct Run {
    ticket: Ticket,
    started: Time,
    length: Time,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Again {
    #[default]
    Never,
    /// Known: a resumed timer runs its remainder, then one more full timeout, even if it was periodic.
    Once,
    Always,
}

impl State for Timer {
    const KIND: &'static str = "timer";

    fn can_leak(&self) -> bool {
        self.run.is_none()
    }
}

fn run_for(game: &mut Game<'_>, timer: Handle, length: Time) {
    let world = &mut *game.world;
    if let Some(state) = world.objects.peek_mut::<Timer>(timer) {
        let ticket = world.clock.schedule(length.max(SHORTEST_TIMEOUT), move |game| expire(game, timer));
        state.run = Some(Run { ticket, started: world.clock.now, length });
    }
}

/// Returns the run that was cut short.
fn stop(game: &mut Game<'_>, timer: Handle) -> Option<Run> {
    let run = game.objects.peek_mut::<Timer>(timer)?.run.take()?;
    game.clock.cancel(run.ticket);
    Some(run)
}

fn remaining(game: &mut Game<'_>, timer: Handle) -> Time {
    let now = game.clock.now;
    game.with(timer, |state: &mut Timer| state.run.map_or(state.left_at_pause, |run| run.started + run.length - now))
}

fn expire(game: &mut Game<'_>, timer: Handle) {
    let Some(state) = game.objects.peek_mut::<Timer>(timer) else { return };
    let Timer { timeout, again, callback, .. } = *state;
    (state.run, state.is_firing) = (None, true);
    if again == Again::Once {
        state.again = Again::Never;
    }
    if again != Again::Never {
        run_for(game, timer, timeout);
    }
    game.call_back(callback, responses![EXPIRED_TIMER => timer]);
    game.raise(Event::new(EVENT_TIMER_EXPIRED, timer), &responses![EXPIRED_TIMER => timer]);
    game.objects.peek_mut::<Timer>(timer).into_iter().for_each(|state| state.is_firing = false);
}

/// Known: a callback that is already scheduled still runs, with no expired timer. Assumed: that means one that is due
/// at this very moment.
fn destroy(game: &mut Game<'_>, timer: Handle) {
    let callback = game.objects.peek::<Timer>(timer).and_then(|state| state.callback);
    if stop(game, timer).is_some_and(|run| run.ticket.due == game.clock.now) && game.is_run() {
        game.clock
            .schedule(Time(0), move |game| drop(game.call_back(callback, responses![EXPIRED_TIMER => Handle::NULL])));
    }
    game.destroy(timer);
}
