//! Destructables: trees, gates and the like. Those that the editor has placed exist from the start.

use senf_vm::Handle;

use super::geometry::Point;
use super::object_data::DESTRUCTABLES;
use super::widgets::{self, Body, TRIGGER_WIDGET, set_life};
use crate::objects::State;
use crate::{Game, World};

natives! { game;
    sync CreateDestructable(kind: integer, x: real, y: real, _facing: real, _scale: real, _variation: integer) -> destructable =>
        create(game, kind, Point { x, y }, 1.0);
    sync CreateDestructableZ(kind: integer, x: real, y: real, _z: real, _facing: real, _scale: real, _variation: integer)
        -> destructable => create(game, kind, Point { x, y }, 1.0);
    sync CreateDeadDestructable(kind: integer, x: real, y: real, _facing: real, _scale: real, _variation: integer)
        -> destructable => create(game, kind, Point { x, y }, 0.0);
    sync CreateDeadDestructableZ(kind: integer, x: real, y: real, _z: real, _facing: real, _scale: real, _variation: integer)
        -> destructable => create(game, kind, Point { x, y }, 0.0);
    sync BlzCreateDestructableWithSkin(kind: integer, x: real, y: real, _facing: real, _scale: real, _variation: integer,
        _skin: integer) -> destructable => create(game, kind, Point { x, y }, 1.0);
    sync BlzCreateDestructableZWithSkin(kind: integer, x: real, y: real, _z: real, _facing: real, _scale: real,
        _variation: integer, _skin: integer) -> destructable => create(game, kind, Point { x, y }, 1.0);
    sync BlzCreateDeadDestructableWithSkin(kind: integer, x: real, y: real, _facing: real, _scale: real, _variation: integer,
        _skin: integer) -> destructable => create(game, kind, Point { x, y }, 0.0);
    sync BlzCreateDeadDestructableZWithSkin(kind: integer, x: real, y: real, _z: real, _facing: real, _scale: real,
        _variation: integer, _skin: integer) -> destructable => create(game, kind, Point { x, y }, 0.0);
    sync RemoveDestructable(target: destructable) => {
        widgets::unlist(&mut game.families.population.destructables, target);
        game.destroy(target);
    };
    read GetDestructableTypeId(target: destructable) -> integer => game.type_id(target);
    local GetDestructableName(target: destructable) -> string => game.widget_name(target);
    read GetDestructableX(target: destructable) -> real => game.position(target).x;
    read GetDestructableY(target: destructable) -> real => game.position(target).y;
    sync ShowDestructable(target: destructable, is_shown: boolean) =>
        game.with_body(target, |body| body.is_hidden = !is_shown);
    read GetDestructableOccluderHeight(target: destructable) -> real => game.field(target, b"boch");
    sync SetDestructableOccluderHeight(target: destructable, height: real) => game.set_field(target, b"boch", height);
    read IsDestructableInvulnerable(target: destructable) -> boolean => game.get(target, "invulnerable");
    sync SetDestructableInvulnerable(target: destructable, is_invulnerable: boolean) =>
        game.set(target, "invulnerable", is_invulnerable);

    read GetDestructableLife(target: destructable) -> real => game.life(target).value;
    sync SetDestructableLife(target: destructable, life: real) => set_life(game, target, life, Handle::NULL);
    sync KillDestructable(target: destructable) => set_life(game, target, 0.0, Handle::NULL);
    read GetDestructableMaxLife(target: destructable) -> real => game.with_body(target, |body| body.life.max);
    // Known: the maximum is a whole number, and the life keeps its share of it.
    sync SetDestructableMaxLife(target: destructable, max: real) => game.with_body(target, |Body { life, .. }| {
        let share = life.value / life.max.max(1.0);
        life.set_max(max.round().max(1.0));
        life.set(share * life.max);
    });
    // Known: only the dead come back, and 0 means all their life.
    sync DestructableRestoreLife(target: destructable, life: real, _shows: boolean) => {
        if let Some(max) = game.body(target).filter(|body| body.is_dead).map(|body| body.life.max) {
            set_life(game, target, if life == 0.0 { max } else { life.max(0.5).min(max) }, Handle::NULL);
        }
    };

    read EnumDestructablesInRect(area: rect, filter: boolexpr, action: code) => {
        let all = game.families.population.destructables.clone();
        widgets::enumerate(game, all, area, (filter, action), ["filter destructable", "enum destructable"]);
    };
    read GetFilterDestructable() -> destructable => game.response("filter destructable");
    read GetEnumDestructable() -> destructable => game.response("enum destructable");
    read GetTriggerDestructable() -> destructable => game.only("destructable", game.response(TRIGGER_WIDGET));
}

#[derive(Clone)]
pub(crate) struct Destructable(pub Body);

impl State for Destructable {
    const KIND: &'static str = "destructable";
}

impl Destructable {
    fn new(world: &World, type_id: i32, position: Point, health: f32) -> Self {
        let mut body = Body::new(world, DESTRUCTABLES, type_id, position);
        (body.life.value, body.is_dead) = (body.life.max * health, health == 0.0);
        Self(body)
    }
}

pub(super) fn set_up(world: &mut World) {
    for placed in &world.settings.map.clone().destructables {
        let state = Destructable::new(world, placed.type_id, Point { x: placed.x, y: placed.y }, placed.health);
        let destructable = world.objects.add(state);
        world.families.population.destructables.push(destructable);
    }
}

fn create(game: &mut Game<'_>, type_id: i32, position: Point, health: f32) -> Handle {
    if !game.can_exist(DESTRUCTABLES, type_id) {
        return Handle::NULL;
    }
    let destructable = game.create(Destructable::new(game, type_id, position, health));
    game.families.population.destructables.push(destructable);
    destructable
}
