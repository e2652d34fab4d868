//! Units: owner, position, life, abilities and orders, and their deaths.

use senf_vm::Handle;

use crate::Game;
use crate::events::{Event, FILTER_UNIT, TRIGGER_PLAYER, TRIGGER_UNIT};
use crate::objects::State;
use crate::threads::responses;

/// Known: a widget with no more life than this is dead.
const DEATH_THRESHOLD: f32 = 0.405;
/// Assumed, for a type whose data is not known.
const DEFAULT_LIFE: f32 = 100.0;
const STATE_LIFE: Handle = Handle(0);
const STATE_MAX_LIFE: Handle = Handle(1);
const EVENT_PLAYER_UNIT_DEATH: i32 = 20;
const EVENT_UNIT_DEATH: i32 = 53;

natives! { game;
    sync CreateUnit(owner: player, kind: integer, x: real, y: real, facing: real) -> unit => {
        if owner.is_null() { Handle::NULL } else { game.create(Unit { owner, kind, x, y, facing, order: 0 }) }
    };
    sync RemoveUnit(unit: unit) => game.destroy(unit);
    sync KillUnit(unit: unit) => set_state(game, unit, STATE_LIFE, 0.0);
    // Asking for its type is how scripts find out that a unit is gone.
    read GetUnitTypeId(unit: unit) -> integer => game.objects.peek::<Unit>(unit).map_or(0, |unit| unit.kind);
    read GetOwningPlayer(unit: unit) -> player => game.with(unit, |unit: &mut Unit| unit.owner);
    sync SetUnitOwner(unit: unit, owner: player, _recolor: boolean) => game.with(unit, |unit: &mut Unit| unit.owner = owner);
    read GetUnitX(unit: unit) -> real => game.with(unit, |unit: &mut Unit| unit.x);
    read GetUnitY(unit: unit) -> real => game.with(unit, |unit: &mut Unit| unit.y);
    local BlzGetUnitZ(_unit: unit) -> real => 0.0;
    sync SetUnitX(unit: unit, x: real) => game.with(unit, |unit: &mut Unit| unit.x = x);
    sync SetUnitY(unit: unit, y: real) => game.with(unit, |unit: &mut Unit| unit.y = y);
    sync SetUnitPosition(unit: unit, x: real, y: real) => game.with(unit, |unit: &mut Unit| (unit.x, unit.y) = (x, y));
    read GetUnitFacing(unit: unit) -> real => game.with(unit, |unit: &mut Unit| unit.facing);
    sync SetUnitFacing(unit: unit, facing: real) => game.with(unit, |unit: &mut Unit| unit.facing = facing);
    read GetUnitName(unit: unit) -> string => game.get_or(unit, "name", crate::text::Text::new(""));
    local BlzSetUnitName(unit: unit, name: string) => game.set(unit, "name", name);
    read GetUnitState(unit: unit, which: unitstate) -> real => state(game, unit, which);
    sync SetUnitState(unit: unit, which: unitstate, value: real) => set_state(game, unit, which, value);
    read GetWidgetLife(widget: widget) -> real => state(game, widget, STATE_LIFE);
    sync SetWidgetLife(widget: widget, life: real) => set_state(game, widget, STATE_LIFE, life);
    senf UnitAlive(unit: unit) -> boolean => game.kind_of(unit).is_some() && state(game, unit, STATE_LIFE) > DEATH_THRESHOLD;
    sync SetUnitUserData(unit: unit, data: integer) => game.set(unit, "user data", data);
    read GetUnitUserData(unit: unit) -> integer => game.get(unit, "user data");
    sync UnitAddAbility(unit: unit, ability: integer) -> boolean => set_has_ability(game, unit, ability, true);
    sync UnitRemoveAbility(unit: unit, ability: integer) -> boolean => set_has_ability(game, unit, ability, false);
    read GetUnitAbilityLevel(unit: unit, ability: integer) -> integer => game.get(unit, ("ability", ability));
    sync SetUnitAbilityLevel(unit: unit, ability: integer, level: integer) -> integer => {
        if game.get(unit, ("ability", ability)) {
            game.set(unit, ("ability", ability), level.max(1));
        }
        game.get(unit, ("ability", ability))
    };
    sync IssueImmediateOrderById(unit: unit, order: integer) -> boolean => give_order(game, unit, order);
    sync IssuePointOrderById(unit: unit, order: integer, _x: real, _y: real) -> boolean => give_order(game, unit, order);
    sync IssueTargetOrderById(unit: unit, order: integer, _target: widget) -> boolean => give_order(game, unit, order);
    read GetUnitCurrentOrder(unit: unit) -> integer => game.with(unit, |unit: &mut Unit| unit.order);

    sync TriggerRegisterUnitEvent(trigger: trigger, unit: unit, event: unitevent) -> event =>
        game.register(trigger, Event::named(event, unit), Handle::NULL, &[]);
    sync TriggerRegisterPlayerUnitEvent(trigger: trigger, owner: player, event: playerunitevent, filter: boolexpr) -> event =>
        game.register(trigger, Event::named(event, owner), filter, &[]);
    read GetTriggerUnit() -> unit => game.response(TRIGGER_UNIT);
    read GetDyingUnit() -> unit => game.response("dying unit");
    read GetFilterUnit() -> unit => game.response(FILTER_UNIT);
}

#[derive(Clone)]
struct Unit {
    owner: Handle,
    kind: i32,
    x: f32,
    y: f32,
    facing: f32,
    order: i32,
}

impl State for Unit {
    const KIND: &'static str = "unit";
}

fn state(game: &mut Game<'_>, unit: Handle, which: Handle) -> f32 {
    game.get_or(unit, ("state", which), if which <= STATE_MAX_LIFE { DEFAULT_LIFE } else { 0.0 })
}

fn set_state(game: &mut Game<'_>, unit: Handle, which: Handle, value: f32) {
    let dies = which == STATE_LIFE && value <= DEATH_THRESHOLD && state(game, unit, which) > DEATH_THRESHOLD;
    game.set(unit, ("state", which), value.max(0.0));
    if let Some(owner) = game.objects.peek::<Unit>(unit).map(|unit| unit.owner).filter(|_| dies) {
        let responses = responses![TRIGGER_UNIT => unit, TRIGGER_PLAYER => owner, "dying unit" => unit];
        game.raise(Event::new(EVENT_PLAYER_UNIT_DEATH, owner), &responses);
        game.raise(Event::new(EVENT_UNIT_DEATH, unit), &responses);
    }
}

/// Whether that changed anything.
fn set_has_ability(game: &mut Game<'_>, unit: Handle, ability: i32, has: bool) -> bool {
    let changes = game.check(unit) && game.get::<bool>(unit, ("ability", ability)) != has;
    if changes {
        game.set(unit, ("ability", ability), i32::from(has));
    }
    changes
}

fn give_order(game: &mut Game<'_>, unit: Handle, order: i32) -> bool {
    game.state::<Unit>(unit).map(|unit| unit.order = order).is_some()
}
