//! Units and players: owners, food, counts and selections.

use senf_vm::Handle;

use super::events::{CHANGE_OWNER, DESELECTED, SELECTED};
use super::{Unit, classes};
use crate::natives::network::{self, Message};
use crate::natives::object_data::UNITS;
use crate::natives::{players, stock};
use crate::threads::{Responses, responses};
use crate::{Game, World};

const STATE_FOOD_CAP: Handle = Handle(4);
const STATE_FOOD_USED: Handle = Handle(5);

natives! { game;
    read GetOwningPlayer(unit: unit) -> player => owner(game, unit);
    sync SetUnitOwner(unit: unit, new_owner: player, _recolor: boolean) => hand_over(game, unit, new_owner);
    sync SetPlayerUnitsOwner(who: player, new_owner: integer) => {
        let (units, new_owner): (Vec<_>, _) = (owned(game, who).collect(), game.player(new_owner as u32));
        units.into_iter().for_each(|unit| hand_over(game, unit, new_owner));
    };
    read IsUnitOwnedByPlayer(unit: unit, who: player) -> boolean => !who.is_null() && owner(game, unit) == who;
    read IsUnitAlly(unit: unit, who: player) -> boolean => { let owner = owner(game, unit); game.is_ally(who, owner) };
    read IsUnitEnemy(unit: unit, who: player) -> boolean =>
        { let owner = owner(game, unit); game.is_enemy(who, owner) };
    read IsUnitInForce(unit: unit, force: force) -> boolean =>
        { let owner = owner(game, unit); game.is_in_force(owner, force) };

    read GetPlayerUnitCount(who: player, _incomplete: boolean) -> integer =>
        count(game, who, |unit| !classes::is(game, unit, classes::STRUCTURE));
    read GetPlayerStructureCount(who: player, _incomplete: boolean) -> integer =>
        count(game, who, |unit| classes::is(game, unit, classes::STRUCTURE));
    read BlzGetPlayerTownHallCount(who: player) -> integer =>
        count(game, who, |unit| classes::is(game, unit, classes::TOWN_HALL));
    read GetPlayerTypedUnitCount(who: player, name: string, _incomplete: boolean, upgrades: boolean) -> integer => {
        let wanted = stock::unit_named(&name);
        count(game, who, |unit| game.type_id(unit) == wanted || upgrades && stock::upgraded_from(game.type_id(unit)) == wanted)
    };

    read GetUnitFoodUsed(unit: unit) -> integer => game.field(unit, b"ufoo");
    read GetUnitFoodMade(unit: unit) -> integer => game.field(unit, b"ufma");
    read GetFoodUsed(kind: integer) -> integer => game.type_field(UNITS, kind, b"ufoo");
    read GetFoodMade(kind: integer) -> integer => game.type_field(UNITS, kind, b"ufma");
    sync SetUnitUseFood(unit: unit, uses_food: boolean) => {
        game.set(unit, "fasts", !uses_food);
        count_food(game, unit);
    };

    // Known: a selection is the local player's own, and reaches the game over the network.
    local SelectUnit(unit: unit, is_selected: boolean) => if game.check(unit) {
        network::send(game, Message::selection(game.objects.weak(unit), is_selected));
    };
    local ClearSelection() => network::send(game, Message::empty_selection());
    read IsUnitSelected(unit: unit, who: player) -> boolean => game.check(unit) && is_selected(game, unit, who);
}

/// What a unit has added to a player's food.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Food {
    owner: Handle,
    used: i32,
    made: i32,
}

pub(crate) fn owner(game: &mut Game<'_>, unit: Handle) -> Handle {
    game.with_unit(unit, |unit| unit.owner)
}

pub(crate) fn owned(world: &World, who: Handle) -> impl DoubleEndedIterator<Item = Handle> {
    world.units().filter(move |(_, unit)| unit.owner == who).map(|(unit, _)| unit)
}

/// Only the living count.
pub(crate) fn count(world: &World, who: Handle, counts: impl Fn(Handle) -> bool) -> i32 {
    owned(world, who).filter(|&unit| world.is_living(unit) && counts(unit)).count() as i32
}

fn hand_over(game: &mut Game<'_>, unit: Handle, new_owner: Handle) {
    let Some(state) = game.unit(unit).filter(|state| state.owner != new_owner && !new_owner.is_null()) else { return };
    let previous = std::mem::replace(&mut state.owner, new_owner);
    count_food(game, unit);
    // Assumed: the event is the previous owner's.
    CHANGE_OWNER.raise_for(game, previous, unit, responses!["previous owner" => previous]);
}

/// Brings the players' food up to date with what has become of a unit.
pub(super) fn count_food(game: &mut Game<'_>, unit: Handle) {
    let Some(state) = game.objects.peek::<Unit>(unit) else { return };
    let (owner, old) = (state.owner, state.food);
    let new = if state.body.is_dead {
        Food::default()
    } else {
        let used = if game.get(unit, "fasts") { 0 } else { game.field(unit, b"ufoo") };
        Food { owner, used, made: game.field(unit, b"ufma") }
    };
    game.with_unit(unit, |state| state.food = new);
    for (food, sign) in [(old, -1), (new, 1)].into_iter().filter(|_| old != new) {
        for (state, amount) in [(STATE_FOOD_USED, food.used), (STATE_FOOD_CAP, food.made)] {
            if amount != 0 {
                let total = game.get::<i32>(food.owner, ("state", state)).saturating_add(amount.saturating_mul(sign));
                players::set_state(game, food.owner, state, total);
            }
        }
    }
}

pub(crate) fn is_selected(world: &World, unit: Handle, who: Handle) -> bool {
    world.objects.property(unit, ("selected by", who)).is_some_and(|value| value.to_bool())
}

pub(crate) fn select(game: &mut Game<'_>, who: Handle, unit: Handle, selects: bool) {
    if game.kind_of(unit).is_some() && is_selected(game, unit, who) != selects {
        game.set(unit, ("selected by", who), selects);
        if selects { SELECTED } else { DESELECTED }.raise_for(game, who, unit, Responses::new());
    }
}

pub(crate) fn clear_selection(game: &mut Game<'_>, who: Handle) {
    game.families.population.units.clone().into_iter().for_each(|unit| select(game, who, unit, false));
}
