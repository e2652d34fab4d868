//! The items that units carry.

use senf_vm::Handle;

use super::events::{DROP_ITEM, PICKUP_ITEM, USE_ITEM};
use super::{Unit, classes};
use crate::Game;
use crate::natives::geometry::Point;
use crate::natives::items::{self, Item};
use crate::natives::object_data::ABILITIES;
use crate::natives::stock;
use crate::natives::widgets::set_life;
use crate::threads::responses;

pub(crate) const SLOTS: usize = 6;

natives! { game;
    read UnitInventorySize(unit: unit) -> integer => size(game, unit) as i32;
    read UnitItemInSlot(unit: unit, slot: integer) -> item => in_slot(game, unit, slot);
    read UnitHasItem(unit: unit, item: item) -> boolean => carries(game, unit, item);
    sync UnitAddItem(unit: unit, item: item) -> boolean => give(game, unit, item, None);
    // Known: an item that does not fit stays on the ground.
    sync UnitAddItemById(unit: unit, kind: integer) -> item => give_new(game, unit, kind, None);
    sync UnitAddItemToSlotById(unit: unit, kind: integer, slot: integer) -> boolean =>
        !give_new(game, unit, kind, Some(slot as usize)).is_null();
    sync UnitRemoveItem(unit: unit, item: item) => if carries(game, unit, item) {
        release(game, item);
    };
    sync UnitRemoveItemFromSlot(unit: unit, slot: integer) -> item => {
        let item = in_slot(game, unit, slot);
        release(game, item);
        item
    };
    sync UnitDropItemSlot(unit: unit, item: item, slot: integer) -> boolean => {
        let fits = carries(game, unit, item) && (slot as usize) < size(game, unit);
        game.with_unit(unit, |Unit { inventory, .. }| {
            let from = inventory.iter().position(|&own| own == item).filter(|_| fits);
            from.map(|from| inventory.swap(from, slot as usize)).is_some()
        })
    };

    // Assumed for these: the unit need not walk, and is done at once.
    sync UnitDropItemPoint(unit: unit, item: item, x: real, y: real) -> boolean => carries(game, unit, item) && {
        items::place(game, item, Point { x, y });
        true
    };
    sync UnitDropItemTarget(unit: unit, item: item, target: widget) -> boolean => {
        let point = game.body(target).map(|body| body.position).filter(|_| carries(game, unit, item));
        if let Some(point) = point {
            items::place(game, item, point);
            give(game, game.only("unit", target), game.only("item", item), None);
        }
        point.is_some()
    };
    sync UnitUseItem(unit: unit, item: item) -> boolean => use_item(game, unit, item);
    sync UnitUseItemPoint(unit: unit, item: item, _x: real, _y: real) -> boolean => use_item(game, unit, item);
    sync UnitUseItemTarget(unit: unit, item: item, _target: widget) -> boolean => use_item(game, unit, item);
}

fn size(game: &mut Game<'_>, unit: Handle) -> usize {
    let inventory = game.with_body(unit, |body| {
        body.abilities.iter().find_map(|it| Some((it.id, it.level, stock::inventory_slots(it.base)?)))
    });
    let Some((id, level, usual)) = inventory else { return 0 };
    game.object_field(ABILITIES, id, b"inv1", level).map_or(usual, |slots| slots.to_int()).clamp(0, SLOTS as i32)
        as usize
}

fn in_slot(game: &mut Game<'_>, unit: Handle, slot: i32) -> Handle {
    game.with_unit(unit, |unit| unit.inventory.get(slot as usize).copied().unwrap_or_default())
}

fn carries(game: &mut Game<'_>, unit: Handle, item: Handle) -> bool {
    !item.is_null() && game.with_unit(unit, |unit| unit.inventory.contains(&item))
}

fn give_new(game: &mut Game<'_>, unit: Handle, type_id: i32, slot: Option<usize>) -> Handle {
    let Some(position) = game.unit(unit).map(|unit| unit.body.position) else { return Handle::NULL };
    let item = items::create(game, type_id, position);
    if give(game, unit, item, slot) { item } else { Handle::NULL }
}

/// A power-up takes no slot, and is used up as it is picked up.
pub(crate) fn give(game: &mut Game<'_>, unit: Handle, item: Handle, slot: Option<usize>) -> bool {
    if !game.check(unit) || !game.check(item) || !game.is_living(unit) {
        return false;
    }
    let (size, is_powerup) = (size(game, unit), game.field::<bool>(item, b"ipow"));
    let free_slot = |game: &Game<'_>| {
        let slots = &game.objects.peek::<Unit>(unit)?.inventory;
        (0..size).find(|&index| slots[index].is_null() && slot.is_none_or(|wanted| wanted == index))
    };
    if carries(game, unit, item) || size == 0 || !is_powerup && free_slot(game).is_none() {
        return carries(game, unit, item);
    }
    release(game, item);
    // The last carrier's triggers may have done anything.
    let index = free_slot(game).filter(|_| !is_powerup);
    let Some(state) = game.objects.peek_mut::<Item>(item).filter(|state| state.carrier.is_null()) else { return false };
    if let Some(index) = index {
        (state.carrier, state.body.is_hidden) = (unit, false);
        game.with_unit(unit, |state| state.inventory[index] = item);
    } else if !is_powerup {
        return false;
    }
    PICKUP_ITEM.raise(game, unit, responses!["item" => item]);
    if is_powerup && game.is_living(item) {
        set_life(game, item, 0.0, Handle::NULL);
    }
    true
}

/// Puts an item down at its carrier's feet, if it has one. Assumed: it is still carried during the event.
pub(crate) fn release(game: &mut Game<'_>, item: Handle) {
    let Some(state) = game.objects.peek_mut::<Item>(item).filter(|state| !state.carrier.is_null()) else { return };
    let unit = state.carrier;
    if !std::mem::replace(&mut state.is_being_dropped, true) {
        DROP_ITEM.raise(game, unit, responses!["item" => item]);
    }
    let Some(state) = game.objects.peek_mut::<Item>(item) else { return };
    state.is_being_dropped = false;
    if state.carrier == unit {
        let position = game.with_unit(unit, |state| {
            state.inventory.iter_mut().filter(|own| **own == item).for_each(|own| *own = Handle::NULL);
            state.body.position
        });
        game.with(item, |state: &mut Item| (state.carrier, state.body.position) = (Handle::NULL, position));
    }
}

/// Assumed: a hero keeps all but the items that say otherwise, and any other unit drops all.
pub(super) fn drop_on_death(game: &mut Game<'_>, unit: Handle) {
    let keeps_items = classes::is(game, unit, classes::HERO);
    for item in game.objects.peek::<Unit>(unit).map(|unit| unit.inventory).unwrap_or_default() {
        if game.kind_of(item).is_some() && (!keeps_items || game.field(item, b"idrp")) {
            release(game, item);
        }
    }
}

/// It costs a charge and raises its event. What the item's ability would do does not happen.
fn use_item(game: &mut Game<'_>, unit: Handle, item: Handle) -> bool {
    if !carries(game, unit, item) || !game.is_living(unit) {
        return false;
    }
    let charges: i32 = game.field(item, b"iuse");
    game.set_field(item, b"iuse", charges.max(1) - 1);
    let is_spent = charges == 1 && game.field(item, b"iper");
    USE_ITEM.raise(game, unit, responses!["item" => item]);
    if is_spent && game.kind_of(item).is_some() && game.field::<i32>(item, b"iuse") == 0 {
        items::remove(game, item);
    }
    true
}
