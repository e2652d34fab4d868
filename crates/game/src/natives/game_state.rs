//! The time of day, and the other states of the game as a whole.

use senf_vm::{Handle, Value};

use super::triggers::meets_limit;
use crate::clock::{Ticket, Time};
use crate::events::Event;
use crate::threads::responses;
use crate::{Game, World};

const EVENT_STATE_LIMIT: Event = Event { id: 3, subject: Handle::NULL };
const TIME_OF_DAY: Handle = Handle(2);
const HOURS: f32 = 24.0;
/// In hours: enough to tell just before a moment from just after it.
const INSTANT: f32 = 0.01;

natives! { game;
    read GetFloatGameState(which: fgamestate) -> real => if which == TIME_OF_DAY { hour(game) } else { 0.0 };
    sync SetFloatGameState(which: fgamestate, value: real) => if which == TIME_OF_DAY {
        let (old, new) = (hour(game), value.rem_euclid(HOURS));
        restart(game, new, |_| ());
        report(game, which, old, &[new]);
    };
    read GetTimeOfDayScale() -> real => game.families.day.scale;
    sync SetTimeOfDayScale(scale: real) => restart(game, hour(game), |day| day.scale = scale);
    sync SuspendTimeOfDay(is_suspended: boolean) => restart(game, hour(game), |day| day.is_suspended = is_suspended);

    read GetIntegerGameState(which: igamestate) -> integer => game.get(game.map(), ("state", which));
    sync SetIntegerGameState(which: igamestate, value: integer) => {
        let old = game.get(game.map(), ("state", which));
        game.set(game.map(), ("state", which), value);
        report(game, which, old, &[value as f32]);
    };
    sync TriggerRegisterGameStateEvent(trigger: trigger, which: gamestate, operator: limitop, limit: real) -> event => {
        let event = game.register(trigger, EVENT_STATE_LIMIT, Handle::NULL, &[which.into(), operator.into(), limit.into()]);
        restart(game, hour(game), |_| ());
        event
    };
    read GetEventGameState() -> gamestate => game.response("game state");
}

/// Assumed: the game starts at noon.
#[derive(Clone)]
pub(crate) struct Day {
    since: Time,
    hour_then: f32,
    scale: f32,
    is_suspended: bool,
    /// For the next hour that an event waits for.
    alarm: Option<Ticket>,
}

impl Default for Day {
    fn default() -> Self {
        Self { since: Time(0), hour_then: 12.0, scale: 1.0, is_suspended: false, alarm: None }
    }
}

fn hours_a_second(world: &World) -> f64 {
    let (day, length) = (&world.families.day, world.gameplay_constant("DayLength", 480.0).max(1.0));
    if day.is_suspended { 0.0 } else { f64::from(day.scale.max(0.0)) * f64::from(HOURS) / f64::from(length) }
}

fn hour(world: &World) -> f32 {
    let day = &world.families.day;
    let passed = (world.clock.now - day.since).seconds() * hours_a_second(world);
    (f64::from(day.hour_then) + passed).rem_euclid(HOURS.into()) as f32
}

/// Lets the day go on from `hour`, as `change` leaves it.
fn restart(game: &mut Game<'_>, hour: f32, change: impl FnOnce(&mut Day)) {
    let world = &mut *game.world;
    let day = &mut world.families.day;
    change(day);
    (day.since, day.hour_then) = (world.clock.now, hour);
    day.alarm.take().into_iter().for_each(|alarm| world.clock.cancel(alarm));
    set_alarm(game, hour);
}

fn set_alarm(game: &mut Game<'_>, hour: f32) {
    let (listeners, speed) = (game.listeners(EVENT_STATE_LIMIT), hours_a_second(game));
    let waiting = listeners.iter().filter(|listener| listener.details.first() == Some(&TIME_OF_DAY.into()));
    let limits = waiting.filter_map(|listener| listener.details.last().map(Value::to_real));
    let next = limits.map(|limit| if limit > hour { limit.min(HOURS) } else { HOURS }).reduce(f32::min);
    if let Some(next) = next.filter(|_| speed > 0.0) {
        let delay = Time::from_seconds(f64::from(next - hour) / speed).max(super::timers::SHORTEST_TIMEOUT);
        game.families.day.alarm = Some(game.clock.schedule(delay, move |game| {
            let hour = next % HOURS;
            restart(game, hour, |_| ());
            report(game, TIME_OF_DAY, next - INSTANT, &[hour, hour + INSTANT]);
        }));
    }
}

/// Assumed: the event comes when a limit is newly met.
fn report(game: &mut Game<'_>, which: Handle, old: f32, new: &[f32]) {
    for listener in game.listeners(EVENT_STATE_LIMIT) {
        if let [wanted, operator, limit] = &listener.details[..]
            && wanted.to_handle() == which
            && !meets_limit(old, operator, limit)
            && new.iter().any(|&new| meets_limit(new, operator, limit))
        {
            game.notify(&listener, responses!["game state" => which]);
        }
    }
}
