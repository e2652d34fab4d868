//! Groups: sets of units. Assumed: they keep the order in which units were added.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use senf_vm::Handle;

use crate::Game;
use crate::objects::State;
use crate::threads::responses;

const ENUM_UNIT: &str = "enum unit";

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
    read IsUnitInGroup(unit: unit, group: group) -> boolean => game.with(group, |group: &mut Group| group.0.contains(&unit));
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

pub(super) fn add(game: &mut Game<'_>, group: Handle, unit: Handle) -> bool {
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

pub(super) fn clear(game: &mut Game<'_>, group: Handle) {
    let units = game.with(group, |group: &mut Group| std::mem::take(&mut group.0));
    units.into_iter().for_each(|unit| game.objects.let_go(&unit.into()));
}
