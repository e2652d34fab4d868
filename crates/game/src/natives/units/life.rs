//! The life and mana of units, their timed life, and their death and decay.

use senf_vm::Handle;

use super::events::{DEATH, DECAY, HERO_REVIVABLE};
use super::{Unit, classes, inventory, orders, ownership};
use crate::Game;
use crate::clock::{Ticket, Time};
use crate::events::{Event, TRIGGER_UNIT};
use crate::natives::geometry::Point;
use crate::natives::object_data::id_of;
use crate::natives::triggers::meets_limit;
use crate::natives::widgets::{self, set_life};
use crate::natives::{abilities, stock};
use crate::threads::{Responses, responses};

pub(crate) const LIFE: Handle = Handle(0);
pub(crate) const MAX_LIFE: Handle = Handle(1);
pub(crate) const MANA: Handle = Handle(2);
pub(crate) const MAX_MANA: Handle = Handle(3);
const EVENT_STATE_LIMIT: i32 = 59;
/// The bit of a type's `udea` that says it leaves a corpse.
const DECAYS: i32 = 2;

natives! { game;
    read GetUnitState(unit: unit, which: unitstate) -> real => state(game, unit, which);
    sync SetUnitState(unit: unit, which: unitstate, value: real) => set_state(game, unit, which, value);
    read BlzGetUnitMaxHP(unit: unit) -> integer => state(game, unit, MAX_LIFE) as i32;
    sync BlzSetUnitMaxHP(unit: unit, max: integer) => set_state(game, unit, MAX_LIFE, max as f32);
    read BlzGetUnitMaxMana(unit: unit) -> integer => state(game, unit, MAX_MANA) as i32;
    sync BlzSetUnitMaxMana(unit: unit, max: integer) => set_state(game, unit, MAX_MANA, max as f32);
    sync TriggerRegisterUnitStateEvent(trigger: trigger, unit: unit, which: unitstate, operator: limitop, limit: real) -> event =>
        game.register(trigger, Event::new(EVENT_STATE_LIMIT, unit), Handle::NULL, &[which.into(), operator.into(), limit.into()]);
    read GetEventUnitState() -> unitstate => game.response("unit state");

    senf UnitAlive(unit: unit) -> boolean => game.is_living(unit);
    sync KillUnit(unit: unit) => kill(game, unit);
    sync CreateCorpse(owner: player, kind: integer, x: real, y: real, facing: real) -> unit => {
        let corpse = super::create(game, owner, kind, Point { x, y }, facing);
        game.with_body(corpse, |body| (body.is_dead, body.life.value) = (true, 0.0));
        ownership::count_food(game, corpse);
        schedule(game, corpse, Time(0), decay);
        corpse
    };
    sync SetUnitExploded(unit: unit, explodes: boolean) => game.set(unit, "explodes", explodes);
    sync UnitSuspendDecay(unit: unit, is_suspended: boolean) => if !game.is_living(unit) {
        suspend(game, unit, is_suspended);
    };

    // Known: of several timed lives, the first to end kills.
    sync UnitApplyTimedLife(unit: unit, _buff: integer, seconds: real) => {
        let (now, delay) = (game.clock.now, Time::from_seconds(seconds));
        let ends_sooner = game.with_unit(unit, |unit| unit.fate.ticket.is_some_and(|it| it.due <= now + delay));
        if game.is_living(unit) && !ends_sooner {
            abilities::add(game, unit, id_of(&stock::TIMED_LIFE));
            schedule(game, unit, delay, kill);
        }
    };
    sync UnitPauseTimedLife(unit: unit, is_paused: boolean) => if game.is_living(unit) {
        suspend(game, unit, is_paused);
    };
    sync BlzUnitCancelTimedLife(unit: unit) => end_timed_life(game, unit);
    // No ability casts a buff here, so a timed life is the only one.
    sync UnitRemoveBuffs(unit: unit, _positive: boolean, _negative: boolean) => _ = game.check(unit);
    sync UnitRemoveBuffsEx(unit: unit, _positive: boolean, _negative: boolean, _magic: boolean, _physical: boolean,
        _timed_life: boolean, _aura: boolean, _dispellable: boolean) => _ = game.check(unit);
    read UnitHasBuffsEx(unit: unit, _positive: boolean, _negative: boolean, _magic: boolean, _physical: boolean,
        timed_life: boolean, _aura: boolean, _dispellable: boolean) -> boolean => timed_life && has_timed_life(game, unit);
    read UnitCountBuffsEx(unit: unit, _positive: boolean, _negative: boolean, _magic: boolean, _physical: boolean,
        timed_life: boolean, _aura: boolean, _dispellable: boolean) -> integer => (timed_life && has_timed_life(game, unit)).into();
}

type Step = fn(&mut Game<'_>, Handle);

/// What time will do to a unit next: end its timed life, or take its corpse a step further.
#[derive(Clone, Copy, Default)]
pub(super) struct Fate {
    step: Option<Step>,
    ticket: Option<Ticket>,
    /// What was left to wait when it was suspended.
    remainder: Time,
    is_suspended: bool,
}

pub(crate) fn state(game: &mut Game<'_>, unit: Handle, which: Handle) -> f32 {
    match which {
        LIFE => game.life(unit).value,
        MAX_LIFE => game.with_unit(unit, |unit| unit.body.life.max),
        MANA => game.with_unit(unit, |unit| unit.mana.value),
        MAX_MANA => game.with_unit(unit, |unit| unit.mana.max),
        _ => 0.0,
    }
}

pub(crate) fn set_state(game: &mut Game<'_>, unit: Handle, which: Handle, value: f32) {
    let old = state(game, unit, which);
    let Some(state) = game.unit(unit) else { return };
    match which {
        LIFE => return set_life(game, unit, value, Handle::NULL),
        MAX_LIFE => state.body.life.set_max(value.max(1.0)),
        MANA => state.mana.set(value),
        MAX_MANA => state.mana.set_max(value),
        _ => return,
    }
    state_changed(game, unit, which, old);
}

/// Assumed: the event comes when a limit is newly met.
pub(crate) fn state_changed(game: &mut Game<'_>, unit: Handle, which: Handle, old: f32) {
    let new = state(game, unit, which);
    for listener in game.listeners(Event::new(EVENT_STATE_LIMIT, unit)) {
        if let [wanted, operator, limit] = &listener.details[..]
            && wanted.to_handle() == which
            && meets_limit(new, operator, limit)
            && !meets_limit(old, operator, limit)
        {
            game.notify(&listener, responses![TRIGGER_UNIT => unit, "unit state" => which]);
        }
    }
}

fn kill(game: &mut Game<'_>, unit: Handle) {
    set_life(game, unit, 0.0, Handle::NULL);
}

fn has_timed_life(game: &mut Game<'_>, unit: Handle) -> bool {
    game.with_unit(unit, |unit| !unit.body.is_dead && unit.fate.step.is_some())
}

/// Known: a unit that loses its timed life dies.
pub(crate) fn end_timed_life(game: &mut Game<'_>, unit: Handle) {
    if has_timed_life(game, unit) {
        kill(game, unit);
    }
}

/// Follows a unit's life running out. Any event on the way may remove or revive it.
pub(crate) fn die(game: &mut Game<'_>, unit: Handle, killer: Handle) {
    let Some(state) = game.objects.peek_mut::<Unit>(unit) else { return };
    state.orders.clear();
    let (is_hero, defends) = (state.hero.is_some(), state.body.has_ability_from(stock::DEFEND));
    cancel_fate(game, unit);
    abilities::remove(game, unit, id_of(&stock::TIMED_LIFE));
    let dying = Time::from_seconds(game.field::<f32>(unit, b"udtm"));
    if is_hero {
        let dissipation = Time::from_seconds(game.gameplay_constant("DissipateTime", 3.0));
        schedule(game, unit, dying + dissipation, |game, unit| HERO_REVIVABLE.raise(game, unit, Responses::new()));
    } else if game.get(unit, "explodes") {
        schedule(game, unit, Time(0), super::remove);
    } else {
        let decays = game.field::<i32>(unit, b"udea") & DECAYS != 0;
        schedule(game, unit, dying, if decays { decay } else { super::remove });
    }
    ownership::count_food(game, unit);
    if defends {
        orders::stop_defending(game, unit);
    }
    inventory::drop_on_death(game, unit);
    let killer = responses!["killer" => killer];
    DEATH.raise(game, unit, killer);
    widgets::announce_death(game, unit, responses![TRIGGER_UNIT => unit, DEATH.role => unit]);
}

fn decay(game: &mut Game<'_>, unit: Handle) {
    let seconds = match classes::is(game, unit, classes::STRUCTURE) {
        true => game.gameplay_constant("StructureDecayTime", 30.0),
        false => game.gameplay_constant("DecayTime", 2.0) + game.gameplay_constant("BoneDecayTime", 88.0),
    };
    schedule(game, unit, Time::from_seconds(seconds), super::remove);
    DECAY.raise(game, unit, Responses::new());
}

fn schedule(game: &mut Game<'_>, unit: Handle, delay: Time, step: Step) {
    let world = &mut *game.world;
    let Some(Unit { fate, .. }) = world.objects.peek_mut(unit) else { return };
    fate.ticket.take().into_iter().for_each(|ticket| world.clock.cancel(ticket));
    (fate.step, fate.remainder) = (Some(step), delay);
    if !fate.is_suspended {
        fate.ticket = Some(world.clock.schedule(delay, move |game| {
            game.with_unit(unit, |state| state.fate = Fate::default());
            step(game, unit);
        }));
    }
}

fn suspend(game: &mut Game<'_>, unit: Handle, is_suspended: bool) {
    let now = game.clock.now;
    let Some(Unit { fate, .. }) = game.unit(unit) else { return };
    fate.is_suspended = is_suspended;
    let remainder = fate.ticket.map_or(fate.remainder, |ticket| ticket.due - now);
    if let Some(step) = fate.step {
        schedule(game, unit, remainder, step);
    }
}

pub(super) fn cancel_fate(game: &mut Game<'_>, unit: Handle) {
    if let Some(ticket) = game.with_unit(unit, |state| std::mem::take(&mut state.fate).ticket) {
        game.clock.cancel(ticket);
    }
}
