//! The abilities of units and items: levels, costs, cooldowns and texts. What an ability does is not simulated.

use rustc_hash::FxHashMap;
use senf_source::Patch;
use senf_vm::{Handle, Value};

use super::geometry::Point;
use super::object_data::{ABILITIES, ANY_LEVEL, Field, id_of};
use super::stock;
use super::units::events::SPELL_STAGES;
use super::units::{Unit, life};
use crate::clock::Time;
use crate::native::Scalar;
use crate::objects::State;
use crate::text::Text;
use crate::threads::responses;
use crate::{Game, World};

const MANA_COST: &Field = b"amcs";
const COOLDOWN: &Field = b"acdn";

natives! { game;
    sync UnitAddAbility(unit: unit, id: integer) -> boolean => add(game, unit, id);
    sync UnitRemoveAbility(unit: unit, id: integer) -> boolean => {
        let had_it = remove(game, unit, id);
        if had_it && id == id_of(&stock::TIMED_LIFE) {
            life::end_timed_life(game, unit);
        }
        had_it
    };
    // No unit morphs here, so every ability is permanent.
    sync UnitMakeAbilityPermanent(unit: unit, _is_permanent: boolean, id: integer) -> boolean =>
        level(game, unit, id) > 0;
    read GetUnitAbilityLevel(unit: unit, id: integer) -> integer => level(game, unit, id);
    sync SetUnitAbilityLevel(unit: unit, id: integer, level: integer) -> integer =>
        set_level(game, unit, id, level.min(max_level(game, id)));
    // Known: this one can go a level too far.
    sync IncUnitAbilityLevel(unit: unit, id: integer) -> integer => {
        let level = level(game, unit, id).min(max_level(game, id)).saturating_add(1);
        set_level(game, unit, id, level)
    };
    sync DecUnitAbilityLevel(unit: unit, id: integer) -> integer =>
        { let level = level(game, unit, id); set_level(game, unit, id, level - 1) };
    sync BlzItemAddAbility(item: item, id: integer) -> boolean => add(game, item, id);
    sync BlzItemRemoveAbility(item: item, id: integer) -> boolean => remove(game, item, id);

    read BlzGetUnitAbility(unit: unit, id: integer) -> ability => handle_of(game, unit, id);
    read BlzGetItemAbility(item: item, id: integer) -> ability => handle_of(game, item, id);
    // Known: a unit's newest ability is its first.
    read BlzGetUnitAbilityByIndex(unit: unit, index: integer) -> ability => {
        let id = game.with_body(unit, |body| body.abilities.iter().nth_back(index as usize).map(|it| it.id));
        id.map_or(Handle::NULL, |id| handle_of(game, unit, id))
    };
    read BlzGetItemAbilityByIndex(item: item, index: integer) -> ability => {
        let id = game.with_body(item, |body| body.abilities.get(index as usize).map(|it| it.id));
        id.map_or(Handle::NULL, |id| handle_of(game, item, id))
    };
    read BlzGetAbilityId(ability: ability) -> integer => game.with(ability, |it: &mut Instance| it.id);

    read BlzGetAbilityManaCost(id: integer, level: integer) -> integer =>
        type_value(game, id, MANA_COST, counted(game, level)).to_int();
    read BlzGetAbilityCooldown(id: integer, level: integer) -> real =>
        type_value(game, id, COOLDOWN, counted(game, level)).to_real();
    read BlzGetUnitAbilityManaCost(unit: unit, id: integer, level: integer) -> integer =>
        value(game, unit, id, MANA_COST, counted(game, level)).to_int();
    sync BlzSetUnitAbilityManaCost(unit: unit, id: integer, level: integer, cost: integer) =>
        _ = set_value(game, unit, id, (*MANA_COST, counted(game, level)), cost.into());
    read BlzGetUnitAbilityCooldown(unit: unit, id: integer, level: integer) -> real =>
        value(game, unit, id, COOLDOWN, counted(game, level)).to_real();
    sync BlzSetUnitAbilityCooldown(unit: unit, id: integer, level: integer, seconds: real) =>
        _ = set_value(game, unit, id, (*COOLDOWN, counted(game, level)), seconds.into());
    read BlzGetUnitAbilityCooldownRemaining(unit: unit, id: integer) -> real => {
        let now = game.clock.now;
        find(game, unit, id).map_or(0.0, |ability| (ability.ready_at - now).seconds() as f32)
    };
    sync BlzStartUnitAbilityCooldown(unit: unit, id: integer, seconds: real) => start_cooldown(game, unit, id, seconds);
    sync BlzEndUnitAbilityCooldown(unit: unit, id: integer) => start_cooldown(game, unit, id, 0.0);
    sync UnitResetCooldown(unit: unit) =>
        game.with_body(unit, |body| body.abilities.iter_mut().for_each(|ability| ability.ready_at = Time(0)));
    // Known: the calls are counted.
    sync BlzUnitDisableAbility(unit: unit, id: integer, disables: boolean, _hides: boolean) =>
        find(game, unit, id).into_iter().for_each(|it| it.locks = it.locks.saturating_add(if disables { 1 } else { -1 }));

    read GetSpellAbilityUnit() -> unit => game.response(SPELL_STAGES[0].role);
    read GetSpellAbilityId() -> integer => game.response("spell");
    read GetSpellAbility() -> ability => handle_of(game, game.response(SPELL_STAGES[0].role), game.response("spell"));
    read GetSpellTargetX() -> real => game.response("spell x");
    read GetSpellTargetY() -> real => game.response("spell y");
    sync GetSpellTargetLoc() -> location =>
        game.create(Point { x: game.response("spell x"), y: game.response("spell y") });
    read GetSpellTargetUnit() -> unit => game.only("unit", game.response("spell target"));
    read GetSpellTargetItem() -> item => game.only("item", game.response("spell target"));
    read GetSpellTargetDestructable() -> destructable => game.only("destructable", game.response("spell target"));
}

/// An ability that a unit or an item has.
#[derive(Clone)]
pub(crate) struct Ability {
    pub id: i32,
    pub base: Field,
    pub level: i32,
    /// Made when the script first asks for it.
    handle: Handle,
    ready_at: Time,
    /// It is disabled while this is positive.
    locks: i32,
    /// What the script has set, by field and level.
    values: FxHashMap<(Field, i32), Value>,
}

impl Ability {
    pub fn new(world: &World, id: i32) -> Self {
        let (base, values) = (world.object_base(ABILITIES, id), FxHashMap::default());
        Self { id, base, level: 1, handle: Handle::NULL, ready_at: Time(0), locks: 0, values }
    }
}

/// What an `ability` handle stands for.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub holder: Handle,
    pub id: i32,
}

impl State for Instance {
    const KIND: &'static str = "ability";
}

/// Known: a unit also has the abilities of the items that it carries.
fn holder(world: &World, widget: Handle, id: i32) -> Handle {
    let items = world.objects.peek::<Unit>(widget).into_iter().flat_map(|unit| unit.inventory);
    let has_it = |&holder: &Handle| world.peek_body(holder).is_some_and(|it| it.abilities.iter().any(|it| it.id == id));
    std::iter::once(widget).chain(items).find(has_it).unwrap_or(widget)
}

fn find<'g>(game: &'g mut Game<'_>, widget: Handle, id: i32) -> Option<&'g mut Ability> {
    game.body(holder(game, widget, id))?.abilities.iter_mut().find(|ability| ability.id == id)
}

/// 0 without the ability.
pub(super) fn level(game: &mut Game<'_>, widget: Handle, id: i32) -> i32 {
    find(game, widget, id).map_or(0, |ability| ability.level)
}

/// Without data, there is no limit.
pub(super) fn max_level(world: &World, id: i32) -> i32 {
    world.object_field(ABILITIES, id, b"alev", ANY_LEVEL).map_or(i32::MAX, |levels| levels.to_int())
}

pub(super) fn set_level(game: &mut Game<'_>, widget: Handle, id: i32, level: i32) -> i32 {
    find(game, widget, id).map_or(0, |ability| {
        ability.level = level.max(1);
        ability.level
    })
}

/// False if it was there already.
pub(super) fn add(game: &mut Game<'_>, widget: Handle, id: i32) -> bool {
    let (ability, exists) = (Ability::new(game, id), game.can_exist(ABILITIES, id));
    let body = game.body(widget).filter(|body| exists && body.abilities.iter().all(|own| own.id != id));
    body.map(|body| body.abilities.push(ability)).is_some()
}

pub(super) fn remove(game: &mut Game<'_>, widget: Handle, id: i32) -> bool {
    let removed = game.with_body(widget, |body| body.abilities.extract_if(.., |ability| ability.id == id).next());
    removed.map(|ability| game.destroy(ability.handle)).is_some()
}

pub(super) fn remove_all(game: &mut Game<'_>, widget: Handle) {
    for ability in game.with_body(widget, |body| std::mem::take(&mut body.abilities)) {
        game.destroy(ability.handle);
    }
}

fn handle_of(game: &mut Game<'_>, widget: Handle, id: i32) -> Handle {
    match find(game, widget, id).map(|ability| ability.handle) {
        Some(Handle::NULL) => {
            let handle = game.create(Instance { holder: holder(game, widget, id), id });
            find(game, widget, id).into_iter().for_each(|ability| ability.handle = handle);
            handle
        }
        known => known.unwrap_or_default(),
    }
}

/// A level as object data counts it. Known: from patch 1.31 on, the natives count from 0.
pub(super) fn counted(world: &World, level: i32) -> i32 {
    level.saturating_add((world.settings.patch >= Patch::new(1, 31, 0)).into()).max(1)
}

pub(super) fn type_value(world: &World, id: i32, field: &Field, level: i32) -> Value {
    world.object_field(ABILITIES, id, field, level).unwrap_or_default()
}

pub(super) fn value(game: &mut Game<'_>, widget: Handle, id: i32, field: &Field, level: i32) -> Value {
    match find(game, widget, id).map(|ability| ability.values.get(&(*field, level)).cloned()) {
        Some(own) => own.unwrap_or_else(|| type_value(game, id, field, level)),
        None => Value::Null,
    }
}

pub(super) fn set_value(game: &mut Game<'_>, widget: Handle, id: i32, slot: (Field, i32), value: Value) -> bool {
    find(game, widget, id).map(|ability| ability.values.insert(slot, value)).is_some()
}

fn start_cooldown(game: &mut Game<'_>, unit: Handle, id: i32, seconds: f32) {
    let ready_at = game.clock.now + Time::from_seconds(seconds);
    find(game, unit, id).into_iter().for_each(|ability| ability.ready_at = ready_at);
}

/// Takes a spell through its five events at once, if the unit can cast it. The mana goes and the cooldown starts
/// after the third, the effect.
pub(super) fn cast(game: &mut Game<'_>, unit: Handle, id: i32, target: Handle, point: Point) -> bool {
    let now = game.clock.now;
    let Some(level) = find(game, unit, id).filter(|it| it.ready_at <= now && it.locks <= 0).map(|it| it.level) else {
        return false;
    };
    let cost = value(game, unit, id, MANA_COST, level).to_real();
    if !game.is_living(unit) || life::state(game, unit, life::MANA) < cost {
        return false;
    }
    let details = responses!["spell" => id, "spell target" => target, "spell x" => point.x, "spell y" => point.y];
    let (leading, trailing) = SPELL_STAGES.split_at(3);
    leading.iter().for_each(|stage| stage.raise(game, unit, details.clone()));
    if game.kind_of(unit).is_some() {
        let (mana, cooldown) = (life::state(game, unit, life::MANA), value(game, unit, id, COOLDOWN, level));
        start_cooldown(game, unit, id, cooldown.to_real());
        life::set_state(game, unit, life::MANA, mana - cost);
    }
    trailing.iter().for_each(|stage| stage.raise(game, unit, details.clone()));
    true
}

/// For a text that is not null even where the data has none.
pub(super) fn text_of(value: &Value) -> Text {
    Some(Text::from_value(value)).filter(|text| !text.is_null()).unwrap_or_else(|| Text::new(""))
}
