//! Special effects, lightning, images and other marks on the world.

use rustc_hash::FxHashMap;
use senf_vm::{FIRST_COUNTED_HANDLE, Handle};

use crate::Game;
use crate::natives::geometry::Point;

natives! { game;
    local AddSpecialEffect(_model: string, x: real, y: real) -> effect => at_point(game, Point { x, y });
    local AddSpecialEffectLoc(_model: string, place: location) -> effect => game.at(place, at_point);
    local AddSpecialEffectTarget(_model: string, target: widget, _attachment: string) -> effect =>
        on_widget(game, target);
    local AddSpellEffect(_ability: string, _kind: effecttype, x: real, y: real) -> effect =>
        at_point(game, Point { x, y });
    local AddSpellEffectById(_ability: integer, _kind: effecttype, x: real, y: real) -> effect =>
        at_point(game, Point { x, y });
    local AddSpellEffectLoc(_ability: string, _kind: effecttype, place: location) -> effect => game.at(place, at_point);
    local AddSpellEffectByIdLoc(_ability: integer, _kind: effecttype, place: location) -> effect =>
        game.at(place, at_point);
    local AddSpellEffectTarget(_ability: string, _kind: effecttype, target: widget, _attachment: string) -> effect =>
        on_widget(game, target);
    local AddSpellEffectTargetById(_ability: integer, _kind: effecttype, target: widget, _attachment: string) -> effect =>
        on_widget(game, target);
    local DestroyEffect(effect: effect) => game.destroy(effect);
    local BlzGetLocalSpecialEffectX(effect: effect) -> real => game.get(effect, "x");
    local BlzGetLocalSpecialEffectY(effect: effect) -> real => game.get(effect, "y");
    local BlzGetLocalSpecialEffectZ(effect: effect) -> real => game.get(effect, "z");
    local BlzSetSpecialEffectX(effect: effect, x: real) => game.set(effect, "x", x);
    local BlzSetSpecialEffectY(effect: effect, y: real) => game.set(effect, "y", y);
    local BlzSetSpecialEffectZ(effect: effect, z: real) => game.set(effect, "z", z);
    local BlzSetSpecialEffectHeight(effect: effect, z: real) => game.set(effect, "z", z);
    local BlzSetSpecialEffectPosition(effect: effect, x: real, y: real, z: real) =>
        place(game, effect, Point { x, y }, z);
    local BlzSetSpecialEffectPositionLoc(effect: effect, goal: location) =>
        game.at(goal, |game, goal| place(game, effect, goal, game.height(goal)));
    local BlzGetSpecialEffectScale(effect: effect) -> real => game.get_or(effect, "scale", 1.0);
    local BlzSetSpecialEffectScale(effect: effect, scale: real) => game.set(effect, "scale", scale);

    local AddLightning(_name: string, _needs_sight: boolean, _x1: real, _y1: real, _x2: real, _y2: real) -> lightning =>
        add_lightning(game);
    local AddLightningEx(_name: string, _needs_sight: boolean, _x1: real, _y1: real, _z1: real, _x2: real, _y2: real, _z2: real)
        -> lightning => add_lightning(game);
    local DestroyLightning(bolt: lightning) -> boolean => game.families.marks.lightning.remove(&bolt).is_some();
    local MoveLightning(bolt: lightning, _needs_sight: boolean, _x1: real, _y1: real, _x2: real, _y2: real) -> boolean =>
        game.families.marks.lightning.contains_key(&bolt);
    local MoveLightningEx(bolt: lightning, _needs_sight: boolean, _x1: real, _y1: real, _z1: real, _x2: real, _y2: real, _z2: real)
        -> boolean => game.families.marks.lightning.contains_key(&bolt);
    local SetLightningColor(bolt: lightning, red: real, green: real, blue: real, alpha: real) -> boolean =>
        game.families.marks.lightning.get_mut(&bolt).map(|color| *color = [red, green, blue, alpha]).is_some();
    local GetLightningColorR(bolt: lightning) -> real => color(game, bolt)[0];
    local GetLightningColorG(bolt: lightning) -> real => color(game, bolt)[1];
    local GetLightningColorB(bolt: lightning) -> real => color(game, bolt)[2];
    local GetLightningColorA(bolt: lightning) -> real => color(game, bolt)[3];

    local CreateImage(_file: string, _width: real, _length: real, _height: real, _x: real, _y: real, _z: real,
        _origin_x: real, _origin_y: real, _origin_z: real, _layer: integer) -> image => mark(game);
    local CreateUbersplat(_x: real, _y: real, _name: string, _red: integer, _green: integer, _blue: integer, _alpha: integer,
        _is_paused: boolean, _skips_birth: boolean) -> ubersplat => mark(game);
    local AddWeatherEffect(_area: rect, _kind: integer) -> weathereffect => mark(game);
    local CreateMinimapIcon(_x: real, _y: real, _red: integer, _green: integer, _blue: integer, _path: string, _sight: fogstate)
        -> minimapicon => mark(game);
    local CreateMinimapIconAtLoc(_place: location, _red: integer, _green: integer, _blue: integer, _path: string, _sight: fogstate)
        -> minimapicon => mark(game);
    local CreateMinimapIconOnUnit(_unit: unit, _red: integer, _green: integer, _blue: integer, _path: string, _sight: fogstate)
        -> minimapicon => mark(game);
    local CreateCommandButtonEffect(_ability: integer, _order: string) -> commandbuttoneffect => mark(game);
    local CreateUpgradeCommandButtonEffect(_upgrade: integer) -> commandbuttoneffect => mark(game);
    local CreateLearnCommandButtonEffect(_ability: integer) -> commandbuttoneffect => mark(game);
    local TerrainDeformCrater(_x: real, _y: real, _radius: real, _depth: real, _milliseconds: integer, _is_permanent: boolean)
        -> terraindeformation => mark(game);
    local TerrainDeformRipple(_x: real, _y: real, _radius: real, _depth: real, _milliseconds: integer, _count: integer,
        _in_space: real, _in_time: real, _start: real, _only_rises: boolean) -> terraindeformation => mark(game);
    local TerrainDeformWave(_x: real, _y: real, _toward_x: real, _toward_y: real, _distance: real, _speed: real, _radius: real,
        _depth: real, _trail: integer, _count: integer) -> terraindeformation => mark(game);
    local TerrainDeformRandom(_x: real, _y: real, _radius: real, _least: real, _most: real, _milliseconds: integer,
        _interval: integer) -> terraindeformation => mark(game);
}

/// Lightning, images and the like have ids apart from those of objects, so one player alone may make them.
#[derive(Clone, Default)]
pub(crate) struct Marks {
    last_id: u32,
    /// Each bolt's colour.
    lightning: FxHashMap<Handle, [f32; 4]>,
}

/// Assumed: all kinds count up together, from 1.
fn mark(game: &mut Game<'_>) -> Handle {
    let marks = &mut game.families.marks;
    marks.last_id = marks.last_id % (FIRST_COUNTED_HANDLE - 1) + 1;
    Handle(marks.last_id)
}

fn add_lightning(game: &mut Game<'_>) -> Handle {
    let bolt = mark(game);
    game.families.marks.lightning.insert(bolt, [1.0; 4]);
    bolt
}

fn color(game: &Game<'_>, bolt: Handle) -> [f32; 4] {
    game.families.marks.lightning.get(&bolt).copied().unwrap_or_default()
}

fn at_point(game: &mut Game<'_>, point: Point) -> Handle {
    let effect = game.create_plain("effect");
    place(game, effect, point, game.height(point));
    effect
}

fn on_widget(game: &mut Game<'_>, target: Handle) -> Handle {
    if game.check(target) { game.create_plain("effect") } else { Handle::NULL }
}

fn place(game: &mut Game<'_>, effect: Handle, point: Point, z: f32) {
    if game.check(effect) {
        [("x", point.x), ("y", point.y), ("z", z)].into_iter().for_each(|(axis, value)| game.set(effect, axis, value));
    }
}
