//! Heroes: levels, attributes, skills and revival.

use senf_vm::Handle;

use super::events::{HERO_LEVEL, HERO_SKILL};
use super::{Unit, life, ownership};
use crate::natives::abilities;
use crate::natives::geometry::Point;
use crate::natives::object_data::{ABILITIES, ANY_LEVEL, Field, UNITS};
use crate::text::Text;
use crate::threads::{Responses, responses};
use crate::{Game, World};

/// Known: the most that a map can allow. It holds for a script that runs without its map.
const HIGHEST_LEVEL: i32 = 10_000;

pub(crate) const STRENGTH: &Field = b"ustr";
pub(crate) const AGILITY: &Field = b"uagi";
pub(crate) const INTELLIGENCE: &Field = b"uint";
/// Each attribute with its gain for a level.
const GROWTH: [(&Field, &Field); 3] = [(STRENGTH, b"ustp"), (AGILITY, b"uagp"), (INTELLIGENCE, b"uinp")];

natives! { game;
    read GetHeroLevel(hero: unit) -> integer => of(game, hero).map_or(0, |hero| hero.level);
    read GetUnitLevel(unit: unit) -> integer =>
        of(game, unit).map(|hero| hero.level).unwrap_or_else(|| game.field(unit, b"ulev"));
    read GetHeroXP(hero: unit) -> integer => of(game, hero).map_or(0, |hero| hero.experience);
    sync SetHeroXP(hero: unit, experience: integer, _shows: boolean) => set_experience(game, hero, |_| experience);
    sync AddHeroXP(hero: unit, amount: integer, _shows: boolean) =>
        set_experience(game, hero, |old| old.saturating_add(amount));
    sync SetHeroLevel(hero: unit, level: integer, _shows: boolean) => {
        let needed = experience_for(game, level);
        set_experience(game, hero, |old| old.max(needed));
    };
    sync UnitStripHeroLevel(hero: unit, levels: integer) -> boolean => strip(game, hero, levels);
    sync SuspendHeroXP(hero: unit, is_suspended: boolean) => game.set(hero, "gains no experience", is_suspended);
    read IsSuspendedXP(hero: unit) -> boolean => game.get(hero, "gains no experience");

    // Items and buffs give no bonuses here.
    read GetHeroStr(hero: unit, _with_bonuses: boolean) -> integer => attribute(game, hero, STRENGTH);
    read GetHeroAgi(hero: unit, _with_bonuses: boolean) -> integer => attribute(game, hero, AGILITY);
    read GetHeroInt(hero: unit, _with_bonuses: boolean) -> integer => attribute(game, hero, INTELLIGENCE);
    sync SetHeroStr(hero: unit, value: integer, _permanent: boolean) => set_attribute(game, hero, STRENGTH, value);
    sync SetHeroAgi(hero: unit, value: integer, _permanent: boolean) => set_attribute(game, hero, AGILITY, value);
    sync SetHeroInt(hero: unit, value: integer, _permanent: boolean) => set_attribute(game, hero, INTELLIGENCE, value);

    read GetHeroSkillPoints(hero: unit) -> integer => of(game, hero).map_or(0, |hero| hero.skill_points);
    sync UnitModifySkillPoints(hero: unit, change: integer) -> boolean => of(game, hero).is_some_and(|hero| {
        let old = hero.skill_points;
        hero.skill_points = old.saturating_add(change).max(0);
        hero.skill_points != old
    });
    sync SelectHeroSkill(hero: unit, skill: integer) => learn(game, hero, skill);

    sync ReviveHero(hero: unit, x: real, y: real, _shows: boolean) -> boolean => revive(game, hero, Point { x, y });
    sync ReviveHeroLoc(hero: unit, place: location, _shows: boolean) -> boolean =>
        game.at(place, |game, place| revive(game, hero, place));
    local GetHeroProperName(hero: unit) -> string => proper_name(game, hero);
    local BlzSetHeroProperName(hero: unit, name: string) => game.set(hero, "proper name", name);
}

#[derive(Clone)]
pub(super) struct Hero {
    level: i32,
    experience: i32,
    skill_points: i32,
}

impl Default for Hero {
    fn default() -> Self {
        Self { level: 1, experience: 0, skill_points: 1 }
    }
}

fn of<'g>(game: &'g mut Game<'_>, unit: Handle) -> Option<&'g mut Hero> {
    game.unit(unit)?.hero.as_mut()
}

/// The experience that each level takes, from level 1 to the highest, by the game's formula.
fn thresholds(world: &World) -> impl Iterator<Item = i32> {
    let constant = |name, unchanged| world.gameplay_constant(name, unchanged);
    let highest = constant("MaxHeroLevel", if world.settings.map.constants.is_some() { 10.0 } else { f32::MAX }) as i32;
    let formula = [("NeedHeroXPFormulaA", 1.0), ("NeedHeroXPFormulaB", 100.0), ("NeedHeroXPFormulaC", 0.0)];
    let [factor, per_level, extra] = formula.map(|(name, unchanged)| f64::from(constant(name, unchanged)));
    let second = constant("NeedHeroXP", 200.0) as i32;
    (1..=highest.clamp(1, HIGHEST_LEVEL)).scan(0, move |needed, level| {
        *needed = match level {
            1 => 0,
            2 => second,
            _ => (factor * f64::from(*needed) + per_level * f64::from(level) + extra) as i32,
        };
        Some(*needed)
    })
}

fn experience_for(world: &World, level: i32) -> i32 {
    thresholds(world).take(level.max(1) as usize).last().unwrap_or(0)
}

/// Known: less experience takes no level away. Assumed: several levels at once are one event.
fn set_experience(game: &mut Game<'_>, unit: Handle, change: impl FnOnce(i32) -> i32) {
    let Some(hero) = of(game, unit) else { return };
    hero.experience = change(hero.experience).max(0);
    let (experience, old) = (hero.experience, hero.level);
    let level = thresholds(game).take_while(|&needed| needed <= experience).count() as i32;
    if level > old {
        change_level(game, unit, level);
        HERO_LEVEL.raise(game, unit, Responses::new());
    }
}

/// Known: a negative count takes all levels. Assumed: learned skills stay.
fn strip(game: &mut Game<'_>, unit: Handle, levels: i32) -> bool {
    let Some(old) = of(game, unit).map(|hero| hero.level).filter(|&old| old > 1 && levels != 0) else { return false };
    let level = if levels < 0 { 1 } else { (old - levels).max(1) };
    let experience = experience_for(game, level);
    of(game, unit).into_iter().for_each(|hero| hero.experience = experience);
    change_level(game, unit, level);
    levels > 0
}

pub(super) fn restore(game: &mut Game<'_>, unit: Handle, hero: Hero) {
    change_level(game, unit, hero.level);
    game.with_unit(unit, |unit| unit.hero = Some(hero));
}

fn change_level(game: &mut Game<'_>, unit: Handle, level: i32) {
    let Some(hero) = of(game, unit) else { return };
    let old = std::mem::replace(&mut hero.level, level);
    hero.skill_points = hero.skill_points.saturating_add(level - old).max(0);
    for (which, growth) in GROWTH {
        let growth: f32 = game.field(unit, growth);
        let gained = |level: i32| (growth * (level - 1) as f32) as i32;
        let value = attribute(game, unit, which).saturating_add(gained(level).saturating_sub(gained(old)));
        set_attribute(game, unit, which, value);
    }
}

pub(crate) fn attribute(game: &mut Game<'_>, unit: Handle, which: &Field) -> i32 {
    if of(game, unit).is_some() { game.field(unit, which) } else { 0 }
}

pub(crate) fn set_attribute(game: &mut Game<'_>, unit: Handle, which: &Field, value: i32) {
    if of(game, unit).is_some() {
        let change = value.max(0) as f32 - game.field::<f32>(unit, which);
        game.set_field(unit, which, value.max(0));
        apply(game, unit, which, change);
    }
}

pub(super) fn apply_first_attributes(game: &mut Game<'_>, unit: Handle) {
    let armour = game.field::<f32>(unit, b"udef") + game.gameplay_constant("AgiDefenseBase", -2.0);
    game.set_field(unit, b"udef", armour);
    for (which, _) in GROWTH {
        let points = game.field(unit, which);
        apply(game, unit, which, points);
    }
}

/// What points of an attribute do. Known: losing strength never kills.
fn apply(game: &mut Game<'_>, unit: Handle, which: &Field, points: f32) {
    match which {
        STRENGTH => {
            let life = points * game.gameplay_constant("StrHitPointBonus", 25.0);
            game.with_unit(unit, |Unit { body, .. }| {
                body.life.shift(life, 1.0);
                body.life.value *= f32::from(!body.is_dead);
            });
        }
        INTELLIGENCE => {
            let mana = points * game.gameplay_constant("IntManaBonus", 15.0);
            game.with_unit(unit, |unit| unit.mana.shift(mana, 0.0));
        }
        _ => {
            let armour = game.field::<f32>(unit, b"udef") + points * game.gameplay_constant("AgiDefenseBonus", 0.3);
            game.set_field(unit, b"udef", armour);
        }
    }
}

/// Each requirement holds only where the map's data states it.
fn learn(game: &mut Game<'_>, unit: Handle, skill: i32) {
    let Some(hero_level) = of(game, unit).filter(|hero| hero.skill_points > 0).map(|hero| hero.level) else { return };
    let is_offered = game.object_ids(UNITS, game.type_id(unit), b"uhab").is_none_or(|skills| skills.contains(&skill));
    let level = abilities::level(game, unit, skill);
    let stated = |field| game.object_field(ABILITIES, skill, field, ANY_LEVEL).map_or(0, |value| value.to_int());
    let required = stated(b"arlv").saturating_add(level.saturating_mul(stated(b"alsk")));
    if skill == 0 || !is_offered || hero_level < required || level >= abilities::max_level(game, skill) {
        return;
    }
    of(game, unit).into_iter().for_each(|hero| hero.skill_points -= 1);
    abilities::add(game, unit, skill);
    abilities::set_level(game, unit, skill, level + 1);
    HERO_SKILL.raise(game, unit, responses!["skill" => skill, "skill level" => level + 1]);
}

/// Assumed: it has all its life, and the mana that it died with.
fn revive(game: &mut Game<'_>, unit: Handle, place: Point) -> bool {
    let dead = game.unit(unit).filter(|unit| unit.body.is_dead && !unit.is_being_removed);
    let Some(Unit { body, hero: Some(_), .. }) = dead else { return false };
    (body.is_dead, body.life.value) = (false, body.life.max);
    life::cancel_fate(game, unit);
    super::teleport(game, unit, place);
    ownership::count_food(game, unit);
    true
}

/// Assumed: the first of its type's names.
fn proper_name(game: &mut Game<'_>, unit: Handle) -> Text {
    if of(game, unit).is_none() {
        return Text::NULL;
    }
    let listed = game.object_list(UNITS, game.type_id(unit), b"upro").and_then(|names| names.into_iter().next());
    let name = listed.unwrap_or_else(|| game.widget_name(unit));
    game.get_or(unit, "proper name", name)
}
