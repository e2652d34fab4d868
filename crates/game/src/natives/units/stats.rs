//! The numbers and flags of a unit, which start as its type's.

use senf_vm::Handle;

use crate::Game;
use crate::natives::fields::weapon_field;
use crate::natives::geometry::Point;
use crate::natives::object_data::{UNITS, id_of};
use crate::natives::{abilities, stock};

natives! { game;
    local GetUnitName(unit: unit) -> string => game.widget_name(unit);
    local BlzSetUnitName(unit: unit, name: string) => game.set_field(unit, b"unam", name);
    read GetUnitUserData(unit: unit) -> integer => game.get(unit, "user data");
    sync SetUnitUserData(unit: unit, data: integer) => game.set(unit, "user data", data);
    read BlzGetUnitSkin(unit: unit) -> integer => game.get_or(unit, "skin", game.type_id(unit));
    sync BlzSetUnitSkin(unit: unit, skin: integer) => game.set(unit, "skin", skin);
    read GetUnitPointValue(unit: unit) -> integer => game.field(unit, b"upoi");
    read GetUnitPointValueByType(kind: integer) -> integer => game.type_field(UNITS, kind, b"upoi");
    read BlzGetUnitCollisionSize(unit: unit) -> real => game.field(unit, b"ucol");

    read GetUnitMoveSpeed(unit: unit) -> real => game.field(unit, b"umvs");
    read GetUnitDefaultMoveSpeed(unit: unit) -> real => game.default_field(unit, b"umvs");
    sync SetUnitMoveSpeed(unit: unit, speed: real) => game.set_field(unit, b"umvs", speed.max(0.0));
    read GetUnitFlyHeight(unit: unit) -> real => game.field(unit, b"umvh");
    read GetUnitDefaultFlyHeight(unit: unit) -> real => game.default_field(unit, b"umvh");
    sync SetUnitFlyHeight(unit: unit, height: real, _rate: real) => game.set_field(unit, b"umvh", height);
    read GetUnitTurnSpeed(unit: unit) -> real => game.field(unit, b"umvr");
    read GetUnitDefaultTurnSpeed(unit: unit) -> real => game.default_field(unit, b"umvr");
    sync SetUnitTurnSpeed(unit: unit, speed: real) => game.set_field(unit, b"umvr", speed);
    read GetUnitAcquireRange(unit: unit) -> real => game.field(unit, b"uacq");
    read GetUnitDefaultAcquireRange(unit: unit) -> real => game.default_field(unit, b"uacq");
    sync SetUnitAcquireRange(unit: unit, range: real) => game.set_field(unit, b"uacq", range);
    // Known: the default is in degrees, and the other two are in radians.
    read GetUnitDefaultPropWindow(unit: unit) -> real => game.default_field(unit, b"uprw");
    read GetUnitPropWindow(unit: unit) -> real => {
        let default = game.default_field::<f32>(unit, b"uprw").to_radians();
        game.get_or(unit, "propulsion window", default)
    };
    sync SetUnitPropWindow(unit: unit, radians: real) => game.set(unit, "propulsion window", radians);

    read BlzGetUnitArmor(unit: unit) -> real => game.field(unit, b"udef");
    sync BlzSetUnitArmor(unit: unit, armor: real) => game.set_field(unit, b"udef", armor);
    read BlzGetUnitBaseDamage(unit: unit, weapon: integer) -> integer =>
        game.field(unit, &weapon_field(*b"ua1b", weapon));
    sync BlzSetUnitBaseDamage(unit: unit, damage: integer, weapon: integer) =>
        game.set_field(unit, &weapon_field(*b"ua1b", weapon), damage);
    read BlzGetUnitDiceNumber(unit: unit, weapon: integer) -> integer =>
        game.field(unit, &weapon_field(*b"ua1d", weapon));
    sync BlzSetUnitDiceNumber(unit: unit, dice: integer, weapon: integer) =>
        game.set_field(unit, &weapon_field(*b"ua1d", weapon), dice);
    read BlzGetUnitDiceSides(unit: unit, weapon: integer) -> integer =>
        game.field(unit, &weapon_field(*b"ua1s", weapon));
    sync BlzSetUnitDiceSides(unit: unit, sides: integer, weapon: integer) =>
        game.set_field(unit, &weapon_field(*b"ua1s", weapon), sides);
    read BlzGetUnitAttackCooldown(unit: unit, weapon: integer) -> real =>
        game.field(unit, &weapon_field(*b"ua1c", weapon));
    sync BlzSetUnitAttackCooldown(unit: unit, seconds: real, weapon: integer) =>
        game.set_field(unit, &weapon_field(*b"ua1c", weapon), seconds);

    // Known: this adds and removes an ability.
    sync SetUnitInvulnerable(unit: unit, is_invulnerable: boolean) => {
        let change = if is_invulnerable { abilities::add } else { abilities::remove };
        change(game, unit, id_of(&stock::INVULNERABLE));
    };
    read BlzIsUnitInvulnerable(unit: unit) -> boolean => game.check(unit) && super::damage::is_invulnerable(game, unit);
    read BlzIsUnitSelectable(unit: unit) -> boolean => game.check(unit) && super::is_on_the_map(game, unit);

    read UnitCanSleep(unit: unit) -> boolean => game.field(unit, b"usle");
    sync UnitAddSleep(unit: unit, sleeps: boolean) => game.set_field(unit, b"usle", sleeps);
    read UnitCanSleepPerm(unit: unit) -> boolean => game.get(unit, "always sleeps");
    sync UnitAddSleepPerm(unit: unit, sleeps: boolean) => game.set(unit, "always sleeps", sleeps);
    read UnitIgnoreAlarmToggled(unit: unit) -> boolean => game.get(unit, "ignores alarms");
    sync UnitIgnoreAlarm(unit: unit, ignores: boolean) -> boolean => {
        game.set(unit, "ignores alarms", ignores);
        game.kind_of(unit).is_some()
    };

    read GetResourceAmount(mine: unit) -> integer => game.get(mine, "resources");
    sync SetResourceAmount(mine: unit, amount: integer) => game.set(mine, "resources", amount.max(0));
    sync AddResourceAmount(mine: unit, amount: integer) => {
        let total = game.get::<i32>(mine, "resources").saturating_add(amount);
        game.set(mine, "resources", total.max(0));
    };
    read WaygateIsActive(gate: unit) -> boolean => game.get(gate, "gate is open");
    sync WaygateActivate(gate: unit, is_active: boolean) => game.set(gate, "gate is open", is_active);
    read WaygateGetDestinationX(gate: unit) -> real => game.get(gate, "gate x");
    read WaygateGetDestinationY(gate: unit) -> real => game.get(gate, "gate y");
    sync WaygateSetDestination(gate: unit, x: real, y: real) => {
        game.set(gate, "gate x", x);
        game.set(gate, "gate y", y);
    };
    sync GetUnitRallyPoint(unit: unit) -> location => rally_point(game, unit);
    read GetUnitRallyUnit(unit: unit) -> unit => rally_target(game, unit, "unit");
    read GetUnitRallyDestructable(unit: unit) -> destructable => rally_target(game, unit, "destructable");
}

fn rally_target(game: &mut Game<'_>, unit: Handle, kind: &str) -> Handle {
    let target = game.get(unit, "rally target");
    game.only(kind, target)
}

fn rally_point(game: &mut Game<'_>, unit: Handle) -> Handle {
    if !game.check(unit) || game.objects.property(unit, "rally x").is_none() {
        return Handle::NULL;
    }
    let point = Point { x: game.get(unit, "rally x"), y: game.get(unit, "rally y") };
    game.create(point)
}
