//! The natives that get and set any field of a unit, an item or an ability. A field's handle is its four characters.

use senf_vm::{Handle, Value};

use super::abilities::{self, Instance, counted};
use super::object_data::{ANY_LEVEL, Field};
use super::units::{heroes, life};
use super::widgets::set_life;
use crate::Game;
use crate::native::Scalar;

/// Fields that object data stores as a word, with the words in the order of their constants.
const WORDS: [(&Field, &[&str]); 5] = [
    (b"udty", &["small", "medium", "large", "fort", "normal", "hero", "divine", "none"]),
    (b"upra", &["", "str", "int", "agi"]),
    (b"ua1t", ATTACK_TYPES),
    (b"ua2t", ATTACK_TYPES),
    (b"uhrt", &["none", "always", "blight", "day", "night"]),
];
const ATTACK_TYPES: &[&str] = &["spells", "normal", "pierce", "siege", "magic", "chaos", "hero"];
/// These constants are bits, from 1 up.
const MOVE_TYPES: [&str; 6] = ["foot", "fly", "horse", "hover", "float", "amph"];

/// The natives for one type of value.
macro_rules! field_natives {
    ($($value:ident:
        $get_unit:ident $set_unit:ident $unit:ident, $get_weapon:ident $set_weapon:ident $weapon:ident,
        $get_item:ident $set_item:ident $item:ident, $get_ability:ident $set_ability:ident $ability:ident,
        $get_level:ident $set_level:ident $level:ident;
    )+) => {
        natives! { game; $(
            read $get_unit(unit: unit, field: $unit) -> $value => Scalar::from_value(&get(game, unit, code(field)));
            sync $set_unit(unit: unit, field: $unit, value: $value) -> boolean =>
                set(game, unit, code(field), value.into_value());
            read $get_weapon(unit: unit, field: $weapon, weapon: integer) -> $value =>
                Scalar::from_value(&get(game, unit, weapon_field(code(field), weapon)));
            sync $set_weapon(unit: unit, field: $weapon, weapon: integer, value: $value) -> boolean =>
                set(game, unit, weapon_field(code(field), weapon), value.into_value());
            read $get_item(item: item, field: $item) -> $value => Scalar::from_value(&get(game, item, code(field)));
            sync $set_item(item: item, field: $item, value: $value) -> boolean =>
                set(game, item, code(field), value.into_value());
            read $get_ability(ability: ability, field: $ability) -> $value =>
                Scalar::from_value(&of_ability(game, ability, field, ANY_LEVEL));
            sync $set_ability(ability: ability, field: $ability, value: $value) -> boolean =>
                set_of_ability(game, ability, field, ANY_LEVEL, value.into_value());
            read $get_level(ability: ability, field: $level, level: integer) -> $value =>
                Scalar::from_value(&of_ability(game, ability, field, counted(game, level)));
            sync $set_level(ability: ability, field: $level, level: integer, value: $value) -> boolean =>
                set_of_ability(game, ability, field, counted(game, level), value.into_value());
        )+}
    };
}

field_natives! {
    boolean:
        BlzGetUnitBooleanField BlzSetUnitBooleanField unitbooleanfield,
        BlzGetUnitWeaponBooleanField BlzSetUnitWeaponBooleanField unitweaponbooleanfield,
        BlzGetItemBooleanField BlzSetItemBooleanField itembooleanfield,
        BlzGetAbilityBooleanField BlzSetAbilityBooleanField abilitybooleanfield,
        BlzGetAbilityBooleanLevelField BlzSetAbilityBooleanLevelField abilitybooleanlevelfield;
    integer:
        BlzGetUnitIntegerField BlzSetUnitIntegerField unitintegerfield,
        BlzGetUnitWeaponIntegerField BlzSetUnitWeaponIntegerField unitweaponintegerfield,
        BlzGetItemIntegerField BlzSetItemIntegerField itemintegerfield,
        BlzGetAbilityIntegerField BlzSetAbilityIntegerField abilityintegerfield,
        BlzGetAbilityIntegerLevelField BlzSetAbilityIntegerLevelField abilityintegerlevelfield;
    real:
        BlzGetUnitRealField BlzSetUnitRealField unitrealfield,
        BlzGetUnitWeaponRealField BlzSetUnitWeaponRealField unitweaponrealfield,
        BlzGetItemRealField BlzSetItemRealField itemrealfield,
        BlzGetAbilityRealField BlzSetAbilityRealField abilityrealfield,
        BlzGetAbilityRealLevelField BlzSetAbilityRealLevelField abilityreallevelfield;
    string:
        BlzGetUnitStringField BlzSetUnitStringField unitstringfield,
        BlzGetUnitWeaponStringField BlzSetUnitWeaponStringField unitweaponstringfield,
        BlzGetItemStringField BlzSetItemStringField itemstringfield,
        BlzGetAbilityStringField BlzSetAbilityStringField abilitystringfield,
        BlzGetAbilityStringLevelField BlzSetAbilityStringLevelField abilitystringlevelfield;
}

fn code(field: Handle) -> Field {
    field.0.to_be_bytes()
}

/// The first weapon's fields have a `1` where the second's have a `2`.
pub(super) fn weapon_field(field: Field, weapon: i32) -> Field {
    field.map(|character| if character == b'1' && weapon == 1 { b'2' } else { character })
}

/// Some constants name the current value of what object data calls otherwise.
fn in_object_data(field: &Field) -> &Field {
    match field {
        b"umvc" => b"umvs",
        b"udfc" => b"udef",
        b"ufyh" => b"umvh",
        b"usir" => b"usid",
        b"ustc" | b"ustm" | b"ustb" => heroes::STRENGTH,
        b"uagc" | b"uagm" | b"uagb" => heroes::AGILITY,
        b"uinc" | b"uinm" | b"uinb" => heroes::INTELLIGENCE,
        _ => field,
    }
}

pub(super) fn get(game: &mut Game<'_>, widget: Handle, field: Field) -> Value {
    let value = match in_object_data(&field) {
        b"uhpc" | b"ihpc" => game.life(widget).value.into(),
        b"umpc" => life::state(game, widget, life::MANA).into(),
        b"unam" => game.widget_name(widget).into_value(),
        field @ (heroes::STRENGTH | heroes::AGILITY | heroes::INTELLIGENCE) => {
            heroes::attribute(game, widget, field).into()
        }
        field => game.field(widget, field),
    };
    let Value::Text(word) = &value else { return value };
    let position = |words: &[&str]| words.iter().position(|own| word.eq_ignore_ascii_case(own.as_bytes()));
    match WORDS.iter().find(|(own, _)| **own == field) {
        Some((_, words)) => Value::Int(position(words).unwrap_or(0) as i32),
        None if field == *b"umvt" => Value::Int(position(&MOVE_TYPES).map_or(0, |index| 1 << index)),
        None => value,
    }
}

fn set(game: &mut Game<'_>, widget: Handle, field: Field, value: Value) -> bool {
    if !game.check(widget) {
        return false;
    }
    match in_object_data(&field) {
        b"uhpc" | b"ihpc" => set_life(game, widget, value.to_real(), Handle::NULL),
        b"umpc" => life::set_state(game, widget, life::MANA, value.to_real()),
        field @ (heroes::STRENGTH | heroes::AGILITY | heroes::INTELLIGENCE) => {
            heroes::set_attribute(game, widget, field, value.to_int());
        }
        field => game.set_field(widget, field, value),
    }
    true
}

fn of_ability(game: &mut Game<'_>, ability: Handle, field: Handle, level: i32) -> Value {
    let instance = game.state::<Instance>(ability).copied();
    instance.map_or(Value::Null, |it| abilities::value(game, it.holder, it.id, &code(field), level))
}

fn set_of_ability(game: &mut Game<'_>, ability: Handle, field: Handle, level: i32, value: Value) -> bool {
    let instance = game.state::<Instance>(ability).copied();
    instance.is_some_and(|it| abilities::set_value(game, it.holder, it.id, (code(field), level), value))
}
