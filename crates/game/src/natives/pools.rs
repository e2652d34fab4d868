//! Random types of units and items.

use senf_vm::Handle;

use super::geometry::Point;
use super::object_data::{ITEMS, UNITS};
use super::{items, units};
use crate::objects::State;
use crate::{Game, World};

const ANY_LEVEL: i32 = -1;
const ANY_CLASS: Handle = Handle(8);

natives! { game;
    sync CreateUnitPool() -> unitpool => game.create(UnitPool::default());
    sync DestroyUnitPool(pool: unitpool) => game.destroy(pool);
    sync UnitPoolAddUnitType(pool: unitpool, kind: integer, weight: real) =>
        game.with(pool, |pool: &mut UnitPool| pool.0.set(kind, weight));
    sync UnitPoolRemoveUnitType(pool: unitpool, kind: integer) =>
        game.with(pool, |pool: &mut UnitPool| pool.0.set(kind, 0.0));
    sync PlaceRandomUnit(pool: unitpool, owner: player, x: real, y: real, facing: real) -> unit => {
        let kind = game.with(pool, |pool: &mut UnitPool| pool.0.clone()).draw(game);
        kind.map_or(Handle::NULL, |kind| units::create(game, owner, kind, Point { x, y }, facing))
    };

    sync CreateItemPool() -> itempool => game.create(ItemPool::default());
    sync DestroyItemPool(pool: itempool) => game.destroy(pool);
    sync ItemPoolAddItemType(pool: itempool, kind: integer, weight: real) =>
        game.with(pool, |pool: &mut ItemPool| pool.0.set(kind, weight));
    sync ItemPoolRemoveItemType(pool: itempool, kind: integer) =>
        game.with(pool, |pool: &mut ItemPool| pool.0.set(kind, 0.0));
    sync PlaceRandomItem(pool: itempool, x: real, y: real) -> item => {
        let kind = game.with(pool, |pool: &mut ItemPool| pool.0.clone()).draw(game);
        kind.map_or(Handle::NULL, |kind| items::create(game, kind, Point { x, y }))
    };

    // These choose among the map's own types alone, and give 0 if none fits.
    sync ChooseRandomItem(level: integer) -> integer => random_item(game, ANY_CLASS, level);
    sync ChooseRandomItemEx(class: itemtype, level: integer) -> integer => random_item(game, class, level);
    sync ChooseRandomCreep(level: integer) -> integer => choose(game, UNITS, |world, id| {
        world.type_field(UNITS, id, b"uhos") && (level == ANY_LEVEL || level == world.type_field(UNITS, id, b"ulev"))
    });
    sync ChooseRandomNPBuilding() -> integer => choose(game, UNITS, |world, id| world.type_field(UNITS, id, b"unbr"));
}

#[derive(Clone, Default)]
struct Weights(Vec<(i32, f32)>);

#[derive(Clone, Default)]
struct UnitPool(Weights);

#[derive(Clone, Default)]
struct ItemPool(Weights);

impl State for UnitPool {
    const KIND: &'static str = "unitpool";

    fn can_leak(&self) -> bool {
        true
    }
}

impl State for ItemPool {
    const KIND: &'static str = "itempool";

    fn can_leak(&self) -> bool {
        true
    }
}

impl Weights {
    fn set(&mut self, kind: i32, weight: f32) {
        self.0.retain(|&(own, _)| own != kind);
        self.0.extend((weight > 0.0).then_some((kind, weight)));
    }

    /// Assumed: one draw from the generator that `GetRandomReal` uses.
    fn draw(&self, world: &mut World) -> Option<i32> {
        let last = self.0.last()?;
        let mut rest = world.families.random.real(0.0, self.0.iter().map(|&(_, weight)| weight).sum());
        let reached = self.0.iter().find(|(_, weight)| {
            rest -= weight;
            rest < 0.0
        });
        Some(reached.unwrap_or(last).0)
    }
}

fn choose(game: &mut Game<'_>, file: &str, fits: impl Fn(&World, i32) -> bool) -> i32 {
    let ids = game.map_objects(file).into_iter().filter(|&id| fits(game, id));
    Weights(ids.map(|id| (id, 1.0)).collect()).draw(game).unwrap_or(0)
}

fn random_item(game: &mut Game<'_>, class: Handle, level: i32) -> i32 {
    choose(game, ITEMS, |world, id| {
        world.type_field(ITEMS, id, b"iprn")
            && (level == ANY_LEVEL || level == world.type_field(ITEMS, id, b"ilev"))
            && (class == ANY_CLASS || class == items::class_of(world, id))
    })
}
