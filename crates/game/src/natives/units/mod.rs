//! Units: how they come and go, who owns them and where they are.

pub(super) mod classes;
pub(super) mod damage;
pub(super) mod events;
pub(super) mod heroes;
pub(super) mod inventory;
pub(super) mod life;
mod order_names;
pub(super) mod orders;
pub(super) mod ownership;
pub(super) mod stats;
pub(super) mod stored;

use senf_vm::Handle;

use super::geometry::Point;
use super::object_data::{ANY_LEVEL, UNITS, id_of};
use super::widgets::{self, Body, Gauge};
use super::{abilities, items, regions, stock};
use crate::clock::Time;
use crate::objects::State;
use crate::{Game, World, codes};

/// Known: the game finds units by squares with this side.
pub(super) const SECTOR: f32 = 256.0;

natives! { game;
    sync CreateUnit(owner: player, kind: integer, x: real, y: real, facing: real) -> unit =>
        create(game, owner, kind, Point { x, y }, facing);
    sync CreateUnitAtLoc(owner: player, kind: integer, place: location, facing: real) -> unit =>
        game.at(place, |game, place| create(game, owner, kind, place, facing));
    sync CreateUnitByName(owner: player, name: string, x: real, y: real, facing: real) -> unit =>
        create(game, owner, stock::unit_named(&name), Point { x, y }, facing);
    sync CreateUnitAtLocByName(owner: player, name: string, place: location, facing: real) -> unit =>
        game.at(place, |game, place| create(game, owner, stock::unit_named(&name), place, facing));
    sync BlzCreateUnitWithSkin(owner: player, kind: integer, x: real, y: real, facing: real, skin: integer) -> unit => {
        let unit = create(game, owner, kind, Point { x, y }, facing);
        game.set(unit, "skin", skin);
        unit
    };
    sync CreateBlightedGoldmine(owner: player, x: real, y: real, facing: real) -> unit =>
        create(game, owner, id_of(b"ugol"), Point { x, y }, facing);
    sync RemoveUnit(unit: unit) => remove(game, unit);
    read GetUnitTypeId(unit: unit) -> integer => game.type_id(unit);
    read UnitId(name: string) -> integer => stock::unit_named(&name);
    read UnitId2String(kind: integer) -> string => stock::unit_name(kind);
    read IsUnit(unit: unit, other: unit) -> boolean => unit == other;
    sync ShowUnit(unit: unit, is_shown: boolean) => game.with_body(unit, |body| body.is_hidden = !is_shown);
    read IsUnitHidden(unit: unit) -> boolean => game.with_body(unit, |body| body.is_hidden);

    read GetUnitX(unit: unit) -> real => game.position(unit).x;
    read GetUnitY(unit: unit) -> real => game.position(unit).y;
    sync GetUnitLoc(unit: unit) -> location =>
        game.body(unit).map(|body| body.position).map_or(Handle::NULL, |point| game.create(point));
    local BlzGetUnitZ(unit: unit) -> real => ground_height(game, unit);
    local BlzGetLocalUnitZ(unit: unit) -> real => ground_height(game, unit);
    sync SetUnitX(unit: unit, x: real) => slide(game, unit, |point| point.x = x);
    sync SetUnitY(unit: unit, y: real) => slide(game, unit, |point| point.y = y);
    sync SetUnitPosition(unit: unit, x: real, y: real) => teleport(game, unit, Point { x, y });
    sync SetUnitPositionLoc(unit: unit, place: location) => game.at(place, |game, place| teleport(game, unit, place));
    read GetUnitFacing(unit: unit) -> real => game.with_unit(unit, |unit| unit.facing);
    sync SetUnitFacing(unit: unit, facing: real) => turn(game, unit, facing);
    sync SetUnitFacingTimed(unit: unit, facing: real, _seconds: real) => turn(game, unit, facing);
    sync BlzSetUnitFacingEx(unit: unit, facing: real) => turn(game, unit, facing);
    read IsUnitInRange(unit: unit, other: unit, range: real) -> boolean => {
        let (range, other) = (range + game.field::<f32>(other, b"ucol"), game.body(other).map(|body| body.position));
        other.is_some_and(|other| reaches(game, unit, other, range))
    };
    read IsUnitInRangeXY(unit: unit, x: real, y: real, range: real) -> boolean =>
        reaches(game, unit, Point { x, y }, range);
    read IsUnitInRangeLoc(unit: unit, point: location, range: real) -> boolean =>
        game.at(point, |game, point| reaches(game, unit, point, range));
}

#[derive(Clone)]
pub(crate) struct Unit {
    pub body: Body,
    pub owner: Handle,
    /// When it came into its sector, by [`Arrivals`].
    pub arrival: u64,
    pub inventory: [Handle; inventory::SLOTS],
    facing: f32,
    mana: Gauge,
    /// One bit for each `unittype`.
    classes: u32,
    hero: Option<heroes::Hero>,
    orders: orders::Orders,
    fate: life::Fate,
    food: ownership::Food,
    is_being_removed: bool,
}

impl State for Unit {
    const KIND: &'static str = "unit";
}

/// Counts each time that a unit comes into a sector.
#[derive(Clone, Default)]
pub(crate) struct Arrivals(u64);

impl Arrivals {
    fn next(&mut self) -> u64 {
        self.0 += 1;
        self.0
    }
}

impl World {
    /// Oldest first.
    pub(crate) fn units(&self) -> impl DoubleEndedIterator<Item = (Handle, &Unit)> {
        self.families.population.units.iter().filter_map(|&unit| Some((unit, self.objects.peek(unit)?)))
    }
}

impl Game<'_> {
    pub(crate) fn unit(&mut self, unit: Handle) -> Option<&mut Unit> {
        self.state(unit)
    }

    pub(crate) fn with_unit<R: Default>(&mut self, unit: Handle, action: impl FnOnce(&mut Unit) -> R) -> R {
        self.with(unit, action)
    }
}

/// Known: hidden units and those with the locust ability are not found by their place.
pub(super) fn is_on_the_map(world: &World, unit: Handle) -> bool {
    world.peek_body(unit).is_some_and(|body| !body.is_hidden && !body.has_ability_from(stock::LOCUST))
}

pub(super) fn create(game: &mut Game<'_>, owner: Handle, type_id: i32, position: Point, facing: f32) -> Handle {
    if game.player_id(owner).is_none() || !game.can_exist(UNITS, type_id) {
        return Handle::NULL;
    }
    let (is_hero, position) = (classes::is_hero(type_id), nearest_in_bounds(game, position));
    let mut state = Unit {
        body: Body::new(game, UNITS, type_id, position),
        owner,
        arrival: game.families.arrivals.next(),
        inventory: Default::default(),
        facing: facing.rem_euclid(360.0),
        mana: Gauge::full(game.object_field(UNITS, type_id, b"umpm", ANY_LEVEL), 0.0),
        classes: classes::of_type(game, type_id),
        hero: is_hero.then(heroes::Hero::default),
        orders: orders::Orders::default(),
        fate: life::Fate::default(),
        food: ownership::Food::default(),
        is_being_removed: false,
    };
    if let Some(mana) = game.object_field(UNITS, type_id, b"umpi", ANY_LEVEL) {
        state.mana.set(mana.to_real());
    }
    let listed = game.object_ids(UNITS, type_id, b"uabi");
    let own = listed.unwrap_or_else(|| Vec::from_iter(is_hero.then_some(id_of(&stock::INVENTORY))));
    state.body.abilities = own.into_iter().map(|id| abilities::Ability::new(game, id)).collect();

    let unit = game.create(state);
    game.families.population.units.push(unit);
    if is_hero {
        heroes::apply_first_attributes(game, unit);
    }
    ownership::count_food(game, unit);
    regions::unit_moved(game, unit, None, position);
    unit
}

/// Assumed: the unit leaves the map at once, and can be asked about until the running threads have ended.
pub(super) fn remove(game: &mut Game<'_>, unit: Handle) {
    let Some(state) = game.unit(unit).filter(|state| !state.is_being_removed) else { return };
    (state.is_being_removed, state.body.is_dead) = (true, true);
    widgets::unlist(&mut game.families.population.units, unit);
    life::cancel_fate(game, unit);
    game.clock.schedule(Time(0), move |game| dissolve(game, unit));
    ownership::count_food(game, unit);
}

/// Assumed: the items that it carries go with it.
fn dissolve(game: &mut Game<'_>, unit: Handle) {
    let defends = game.with_body(unit, |body| body.has_ability_from(stock::DEFEND));
    abilities::remove_all(game, unit);
    if defends {
        orders::stop_defending(game, unit);
    }
    for item in game.with_unit(unit, |state| state.inventory) {
        items::remove(game, item);
    }
    abilities::remove_all(game, unit);
    life::cancel_fate(game, unit);
    game.destroy(unit);
}

fn ground_height(game: &mut Game<'_>, unit: Handle) -> f32 {
    game.body(unit).map(|body| body.position).map_or(0.0, |point| game.height(point))
}

fn nearest_in_bounds(world: &World, Point { x, y }: Point) -> Point {
    let bounds = world.bounds();
    Point { x: x.max(bounds.min.x).min(bounds.max.x), y: y.max(bounds.min.y).min(bounds.max.y) }
}

/// Known: these natives check nothing, and a unit outside the world can crash the game.
fn slide(game: &mut Game<'_>, unit: Handle, change: impl FnOnce(&mut Point)) {
    let Some(mut point) = game.unit(unit).map(|state| state.body.position) else { return };
    change(&mut point);
    if game.settings.map.terrain.is_some() && !game.bounds().contains(point) {
        let message = format!("`{}` puts a unit outside the world, at ({}, {})", game.native, point.x, point.y);
        game.warn(&codes::CRASH_RISK, message);
    }
    place(game, unit, point);
}

/// Known: the unit is ordered to stop. Assumed: only if it has an order.
fn teleport(game: &mut Game<'_>, unit: Handle, point: Point) {
    place(game, unit, nearest_in_bounds(game, point));
    orders::interrupt(game, unit);
}

fn place(game: &mut Game<'_>, unit: Handle, to: Point) {
    let arrival = game.families.arrivals.next();
    let Some(state) = game.unit(unit) else { return };
    let from = std::mem::replace(&mut state.body.position, to);
    if from.square(SECTOR) != to.square(SECTOR) {
        state.arrival = arrival;
    }
    if !state.is_being_removed {
        regions::unit_moved(game, unit, Some(from), to);
    }
}

/// Assumed: a turn takes no time.
fn turn(game: &mut Game<'_>, unit: Handle, facing: f32) {
    game.with_unit(unit, |unit| unit.facing = facing.rem_euclid(360.0));
}

/// Known: a unit's collision size counts towards the range.
fn reaches(game: &mut Game<'_>, unit: Handle, point: Point, range: f32) -> bool {
    let range = range + game.field::<f32>(unit, b"ucol");
    game.peek_body(unit).is_some_and(|body| body.position.is_within(range, point))
}
