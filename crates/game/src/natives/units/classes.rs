//! What kind of unit one is: its classifications and its race.

use senf_vm::Handle;

use super::Unit;
use crate::natives::object_data::{ANY_LEVEL, UNITS};
use crate::natives::stock;
use crate::text::Text;
use crate::{Game, World};

/// Values of `unittype`.
pub(crate) const HERO: Handle = Handle(0);
const DEAD: Handle = Handle(1);
pub(crate) const STRUCTURE: Handle = Handle(2);
const FLYING: Handle = Handle(3);
const GROUND: Handle = Handle(4);
const ATTACKS_FLYING: Handle = Handle(5);
const ATTACKS_GROUND: Handle = Handle(6);
const MELEE_ATTACKER: Handle = Handle(7);
const RANGED_ATTACKER: Handle = Handle(8);
pub(crate) const SUMMONED: Handle = Handle(10);
pub(crate) const PEON: Handle = Handle(16);
pub(crate) const TOWN_HALL: Handle = Handle(18);

/// The words of a type's `utyp`.
const LISTED: [(&str, Handle); 9] = [
    ("giant", Handle(9)),
    ("summoned", SUMMONED),
    ("undead", Handle(14)),
    ("mechanical", Handle(15)),
    ("peon", PEON),
    ("sapper", Handle(17)),
    ("townhall", TOWN_HALL),
    ("ancient", Handle(19)),
    ("tauren", Handle(20)),
];

natives! { game;
    // Assumed: a removed unit is not even dead. Scripts test for both in one, so that is no finding.
    read IsUnitType(unit: unit, class: unittype) -> boolean => is(game, unit, class);
    read IsUnitIdType(kind: integer, class: unittype) -> boolean => of_type(game, kind) & bit(class) != 0;
    read IsHeroUnitId(kind: integer) -> boolean => is_hero(kind);
    sync UnitAddType(unit: unit, class: unittype) -> boolean => classify(game, unit, class, true);
    sync UnitRemoveType(unit: unit, class: unittype) -> boolean => classify(game, unit, class, false);
    read GetUnitRace(unit: unit) -> race => race(game, unit);
    read IsUnitRace(unit: unit, wanted: race) -> boolean => race(game, unit) == wanted;
}

fn bit(class: Handle) -> u32 {
    1u32.checked_shl(class.0).unwrap_or(0)
}

/// Known: a type is a hero if its id starts with a capital letter.
pub(super) fn is_hero(type_id: i32) -> bool {
    type_id.to_be_bytes()[0].is_ascii_uppercase()
}

pub(crate) fn is(world: &World, unit: Handle, class: Handle) -> bool {
    let state = world.objects.peek::<Unit>(unit);
    state.is_some_and(|unit| if class == DEAD { unit.body.is_dead } else { unit.classes & bit(class) != 0 })
}

/// Assumed, where the data does not say: a unit walks and fights in melee, and a building does neither.
pub(super) fn of_type(world: &World, type_id: i32) -> u32 {
    let (base, field) = (world.object_base(UNITS, type_id), |name| world.object_field(UNITS, type_id, name, ANY_LEVEL));
    let lists = |name, word: &str| {
        let words = world.object_list(UNITS, type_id, name);
        words.map(|words| words.iter().any(|own| own.eq_ignore_ascii_case(word.as_bytes())))
    };
    let is_building = field(b"ubdg").map_or_else(|| stock::is_building(base), |value| value.to_bool());
    let flies = lists(b"umvt", "fly") == Some(true);
    let attacks = field(b"uaen").map_or(!is_building, |value| value.to_bool());
    let is_ranged = lists(b"ua1w", "normal") == Some(false);
    let derived = [
        (HERO, is_hero(type_id)),
        (STRUCTURE, is_building),
        (FLYING, flies),
        (GROUND, !flies),
        (ATTACKS_FLYING, attacks && lists(b"ua1g", "air") == Some(true)),
        (ATTACKS_GROUND, attacks && lists(b"ua1g", "ground") != Some(false)),
        (MELEE_ATTACKER, attacks && !is_ranged),
        (RANGED_ATTACKER, attacks && is_ranged),
    ];
    let words = world.object_list(UNITS, type_id, b"utyp");
    let listed = LISTED.map(|(word, class)| match &words {
        Some(words) => (class, words.iter().any(|own| own.eq_ignore_ascii_case(word.as_bytes()))),
        None => (class, class == PEON && stock::is_worker(base) || class == TOWN_HALL && stock::is_town_hall(base)),
    });
    derived.into_iter().chain(listed).filter(|&(_, holds)| holds).fold(0, |bits, (class, _)| bits | bit(class))
}

/// Assumed: only the classes that object data lists can change.
pub(crate) fn classify(game: &mut Game<'_>, unit: Handle, class: Handle, belongs: bool) -> bool {
    let unit = game.unit(unit).filter(|_| LISTED.iter().any(|&(_, listed)| listed == class));
    unit.map(|unit| unit.classes = unit.classes & !bit(class) | if belongs { bit(class) } else { 0 }).is_some()
}

/// Assumed: a stock unit's id starts with the letter of its race.
fn race(game: &mut Game<'_>, unit: Handle) -> Handle {
    let Some(type_id) = game.unit(unit).map(|unit| unit.body.type_id) else { return Handle::NULL };
    let name: Text = game.field(unit, b"urac");
    let letter = game.object_base(UNITS, type_id)[0].to_ascii_lowercase();
    let races = [("human", b'h'), ("orc", b'o'), ("undead", b'u'), ("nightelf", b'e'), ("demon", 0)];
    let index =
        races.iter().position(|&(own, first)| if name.is_null() { first == letter } else { *name == *own.as_bytes() });
    Handle(index.map_or(7, |index| index as u32 + 1))
}
