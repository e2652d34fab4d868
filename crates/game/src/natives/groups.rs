//! Groups: sets of units. Known: they keep the order in which units were added.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use senf_vm::Handle;

use super::geometry::{Point, Rect};
use super::stock;
use super::units::{self, SECTOR, ownership};
use crate::events::FILTER_UNIT;
use crate::objects::State;
use crate::threads::responses;
use crate::{Game, World};

const ENUM_UNIT: &str = "enum unit";
/// Known: a rect misses the units this close to its left and lower edges.
const BLIND_MARGIN: f32 = 32.0;

natives! { game;
    sync CreateGroup() -> group => game.create(Group::default());
    sync DestroyGroup(group: group) => {
        if game.check(group) {
            clear(game, group);
            game.destroy(group);
        }
    };
    read GroupAddUnit(group: group, unit: unit) -> boolean => add(game, group, unit);
    read GroupRemoveUnit(group: group, unit: unit) -> boolean => remove(game, group, unit);
    read GroupClear(group: group) => clear(game, group);
    read IsUnitInGroup(unit: unit, group: group) -> boolean =>
        game.with(group, |group: &mut Group| group.0.contains(&unit));
    read FirstOfGroup(group: group) -> unit => unit_at(game, group, 0);
    read BlzGroupUnitAt(group: group, index: integer) -> unit => unit_at(game, group, index);
    read BlzGroupGetSize(group: group) -> integer => game.with(group, |group: &mut Group| group.0.len() as i32);
    read BlzGroupAddGroupFast(source: group, target: group) -> integer =>
        members(game, source).into_iter().filter(|&unit| add(game, target, unit)).count() as i32;
    read BlzGroupRemoveGroupFast(source: group, target: group) -> integer =>
        members(game, source).into_iter().filter(|&unit| remove(game, target, unit)).count() as i32;
    read ForGroup(group: group, callback: code) => {
        for unit in members(game, group) {
            if game.kind_of(unit).is_some() {
                game.call_back(callback, responses![ENUM_UNIT => unit]);
            }
        }
    };
    read GetEnumUnit() -> unit => game.response(ENUM_UNIT);

    // Known for two of those that count, and assumed for all: the limit is ignored.
    read GroupEnumUnitsOfPlayer(group: group, owner: player, filter: boolexpr) => if !owner.is_null() {
        fill(game, group, ownership::owned(game, owner).rev().collect(), filter);
    };
    read GroupEnumUnitsOfType(group: group, name: string, filter: boolexpr) =>
        fill(game, group, of_type(game, &name), filter);
    read GroupEnumUnitsOfTypeCounted(group: group, name: string, filter: boolexpr, _limit: integer) =>
        fill(game, group, of_type(game, &name), filter);
    read GroupEnumUnitsInRect(group: group, area: rect, filter: boolexpr) => fill_from_rect(game, group, area, filter);
    read GroupEnumUnitsInRectCounted(group: group, area: rect, filter: boolexpr, _limit: integer) =>
        fill_from_rect(game, group, area, filter);
    read GroupEnumUnitsInRange(group: group, x: real, y: real, radius: real, filter: boolexpr) =>
        fill_from_circle(game, group, Point { x, y }, radius, filter);
    read GroupEnumUnitsInRangeCounted(group: group, x: real, y: real, radius: real, filter: boolexpr, _limit: integer) =>
        fill_from_circle(game, group, Point { x, y }, radius, filter);
    read GroupEnumUnitsInRangeOfLoc(group: group, center: location, radius: real, filter: boolexpr) =>
        game.at(center, |game, center| fill_from_circle(game, group, center, radius, filter));
    read GroupEnumUnitsInRangeOfLocCounted(group: group, center: location, radius: real, filter: boolexpr, _limit: integer) =>
        game.at(center, |game, center| fill_from_circle(game, group, center, radius, filter));
    read GroupEnumUnitsSelected(group: group, who: player, filter: boolexpr) => {
        let selected = game.units().map(|(unit, _)| unit).filter(|&unit| ownership::is_selected(game, unit, who));
        fill(game, group, selected.collect(), filter);
    };
}

#[derive(Clone, Default)]
struct Group(IndexSet<Handle, FxBuildHasher>);

impl State for Group {
    const KIND: &'static str = "group";

    fn can_leak(&self) -> bool {
        true
    }
}

pub(super) fn members(game: &mut Game<'_>, group: Handle) -> Vec<Handle> {
    game.with(group, |group: &mut Group| group.0.iter().copied().collect())
}

/// Known: a removed unit keeps its place, and reads as null.
fn unit_at(game: &mut Game<'_>, group: Handle, index: i32) -> Handle {
    let unit = game.with(group, |group: &mut Group| group.0.get_index(index as usize).copied());
    unit.filter(|&unit| game.kind_of(unit).is_some()).unwrap_or_default()
}

fn add(game: &mut Game<'_>, group: Handle, unit: Handle) -> bool {
    let is_new = game.kind_of(unit).is_some() && game.with(group, |group: &mut Group| group.0.insert(unit));
    if is_new {
        game.objects.hold(&unit.into());
    }
    is_new
}

fn remove(game: &mut Game<'_>, group: Handle, unit: Handle) -> bool {
    let was_in = game.with(group, |group: &mut Group| group.0.shift_remove(&unit));
    if was_in {
        game.objects.let_go(&unit.into());
    }
    was_in
}

fn clear(game: &mut Game<'_>, group: Handle) {
    let units = game.with(group, |group: &mut Group| std::mem::take(&mut group.0));
    units.into_iter().for_each(|unit| game.objects.let_go(&unit.into()));
}

/// Known: the group is cleared first, and each unit joins it as soon as the filter has passed it.
fn fill(game: &mut Game<'_>, group: Handle, candidates: Vec<Handle>, filter: Handle) {
    if !game.check(group) {
        return;
    }
    clear(game, group);
    let test = game.test_of(filter);
    for unit in candidates {
        let exists = game.kind_of(unit).is_some();
        if exists && test.as_ref().is_none_or(|test| game.passes(test, &responses![FILTER_UNIT => unit])) {
            add(game, group, unit);
        }
    }
}

fn of_type(world: &World, name: &[u8]) -> Vec<Handle> {
    let type_id = stock::unit_named(name);
    world.units().rev().filter(|(_, unit)| unit.body.type_id == type_id).map(|(unit, _)| unit).collect()
}

fn fill_from_rect(game: &mut Game<'_>, group: Handle, area: Handle, filter: Handle) {
    if let Some(&mut Rect { min, max }) = game.state(area) {
        let area = Rect { min: Point { x: min.x + BLIND_MARGIN, y: min.y + BLIND_MARGIN }, max };
        fill(game, group, in_area(game, |point| area.contains(point)), filter);
    }
}

fn fill_from_circle(game: &mut Game<'_>, group: Handle, center: Point, radius: f32, filter: Handle) {
    fill(game, group, in_area(game, |point| point.is_within(radius, center)), filter);
}

/// Known: sector by sector, in rows from the south, and in each the last to arrive first.
fn in_area(world: &World, contains: impl Fn(Point) -> bool) -> Vec<Handle> {
    let inside =
        world.units().filter(|(unit, state)| contains(state.body.position) && units::is_on_the_map(world, *unit));
    let mut found: Vec<_> =
        inside.map(|(unit, state)| (state.body.position.square(SECTOR), state.arrival, unit)).collect();
    found.sort_unstable_by_key(|&((column, row), arrival, _)| (row, column, Reverse(arrival)));
    found.into_iter().map(|(_, _, unit)| unit).collect()
}
