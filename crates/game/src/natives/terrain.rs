//! The ground: the world's bounds, heights, tiles, pathing and blight. Without a map it is flat, open land.

use rustc_hash::FxHashMap;
use senf_vm::Handle;

use super::geometry::{Point, Rect};
use super::object_data::id_of;
use crate::{Game, World};

const TILE: f32 = 128.0;
const PATHING_CELL: f32 = 32.0;
const CELLS_PER_TILE: usize = 4;
/// Assumed: half the side of the world, until a map or its script says more.
const DEFAULT_REACH: f32 = 16384.0;
/// Assumed: the most tiles from the centre that one call paints.
const LARGEST_BRUSH: i32 = 64;
const CHANGE_BYTES: usize = 48;

/// The bits of a pathing cell are those of `pathingtype`, each of which forbids something.
const PATHING_BLIGHT: u32 = 5;
const OPEN_LAND: u8 = 1 << 6;
const FLAT_LAND: Corner =
    Corner { height: 0.0, tile: id_of(b"Ldrt"), variation: 0, cliff_level: 2, is_blighted: false };

natives! { game;
    sync GetWorldBounds() -> rect => game.create(game.bounds());
    local GetLocationZ(point: location) -> real => game.at(point, |game, point| game.height(point));
    read GetTerrainCliffLevel(x: real, y: real) -> integer => game.corner(Point { x, y }).cliff_level.into();
    read GetTerrainType(x: real, y: real) -> integer => game.corner(Point { x, y }).tile;
    read GetTerrainVariance(x: real, y: real) -> integer => game.corner(Point { x, y }).variation.into();
    sync SetTerrainType(x: real, y: real, tile: integer, variation: integer, size: integer, shape: integer) =>
        paint(game, Point { x, y }, (tile, variation.max(0) as u8), size, shape == 0);
    // Known: true means that the point is not pathable.
    read IsTerrainPathable(x: real, y: real, kind: pathingtype) -> boolean => match kind.0 {
        PATHING_BLIGHT => !game.is_blighted(Point { x, y }),
        _ => game.pathing(Point { x, y }) & pathing_bit(kind) != 0,
    };
    sync SetTerrainPathable(x: real, y: real, kind: pathingtype, is_open: boolean) => {
        let (point, bit) = (Point { x, y }, pathing_bit(kind));
        let bits = if is_open { game.pathing(point) & !bit } else { game.pathing(point) | bit };
        if game.families.ground.pathing.insert(point.square(PATHING_CELL), bits).is_none() {
            game.memory += CHANGE_BYTES;
        }
    };

    read IsPointBlighted(x: real, y: real) -> boolean => game.is_blighted(Point { x, y });
    sync SetBlight(_who: player, x: real, y: real, radius: real, is_added: boolean) =>
        blight(game, Shape::Circle(Point { x, y }, radius), is_added);
    sync SetBlightLoc(_who: player, center: location, radius: real, is_added: boolean) =>
        game.at(center, |game, center| blight(game, Shape::Circle(center, radius), is_added));
    sync SetBlightPoint(_who: player, x: real, y: real, is_added: boolean) =>
        blight(game, Shape::Circle(Point { x, y }, TILE / 2.0), is_added);
    sync SetBlightRect(_who: player, area: rect, is_added: boolean) => if let Some(&mut area) = game.state(area) {
        blight(game, Shape::Rect(area), is_added);
    };
}

/// A map's ground. Its rows run from south to north, and each from west to east.
#[derive(Clone, Debug, Default)]
pub struct Terrain {
    /// The south-west corner.
    pub origin: [f32; 2],
    /// How many corners a row has, which is one more than its tiles.
    pub columns: usize,
    pub corners: Vec<Corner>,
    /// Four cells to the side of a tile. May be empty.
    pub pathing: Vec<u8>,
}

/// Where four tiles meet.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub height: f32,
    pub tile: i32,
    pub variation: u8,
    pub cliff_level: u8,
    pub is_blighted: bool,
}

impl Terrain {
    fn bounds(&self) -> Rect {
        let [x, y] = self.origin;
        let side = |corners: usize| corners.saturating_sub(1) as f32 * TILE;
        Rect::new(x, y, x + side(self.columns), y + side(self.corners.len() / self.columns.max(1)))
    }

    /// The element for the square that holds `point`, on a grid that starts at the origin.
    fn pick<T: Copy>(&self, grid: &[T], columns: usize, side: f32, point: Point) -> Option<T> {
        let (column, row) = Point { x: point.x - self.origin[0], y: point.y - self.origin[1] }.square(side);
        let column = usize::try_from(column).ok().filter(|&column| column < columns)?;
        grid.get(usize::try_from(row).ok()?.checked_mul(columns)? + column).copied()
    }
}

/// What the script has changed or told.
#[derive(Clone, Default)]
pub(crate) struct Ground {
    /// For a script without its map, guessed from the camera's first bounds.
    pub bounds: Option<Rect>,
    tiles: FxHashMap<(i32, i32), (i32, u8)>,
    pathing: FxHashMap<(i32, i32), u8>,
    /// Oldest first.
    blight: Vec<(Shape, bool)>,
}

#[derive(Clone, Copy)]
enum Shape {
    Rect(Rect),
    Circle(Point, f32),
}

impl World {
    pub(crate) fn bounds(&self) -> Rect {
        let known = self.settings.map.terrain.as_ref().map(Terrain::bounds).or(self.families.ground.bounds);
        known.unwrap_or_else(|| Rect::default().widened(DEFAULT_REACH, DEFAULT_REACH))
    }

    /// Assumed: a plane through each tile's corners, with no water and no bridges.
    pub(crate) fn height(&self, Point { x, y }: Point) -> f32 {
        let Some(terrain) = &self.settings.map.terrain else { return 0.0 };
        let at = |dx: f32, dy: f32| {
            let corner = terrain.pick(&terrain.corners, terrain.columns, TILE, Point { x: x + dx, y: y + dy });
            corner.map_or(0.0, |corner| corner.height)
        };
        let mix = |from: f32, to: f32, place: f32| from + (to - from) * place.rem_euclid(TILE) / TILE;
        mix(mix(at(0.0, 0.0), at(TILE, 0.0), x), mix(at(0.0, TILE), at(TILE, TILE), x), y)
    }

    fn corner(&self, point: Point) -> Corner {
        let (nearest, terrain) = (toward_nearest_corner(point), self.settings.map.terrain.as_ref());
        let corner = terrain.and_then(|it| it.pick(&it.corners, it.columns, TILE, nearest)).unwrap_or(FLAT_LAND);
        let painted = self.families.ground.tiles.get(&nearest.square(TILE));
        painted.map_or(corner, |&(tile, variation)| Corner { tile, variation, ..corner })
    }

    fn pathing(&self, point: Point) -> u8 {
        let terrain = self.settings.map.terrain.as_ref();
        let of_map =
            |it: &Terrain| it.pick(&it.pathing, it.columns.saturating_sub(1) * CELLS_PER_TILE, PATHING_CELL, point);
        let changed = self.families.ground.pathing.get(&point.square(PATHING_CELL)).copied();
        let elsewhere = if self.bounds().contains(point) { OPEN_LAND } else { u8::MAX };
        changed.or_else(|| of_map(terrain?)).unwrap_or(elsewhere)
    }

    fn is_blighted(&self, point: Point) -> bool {
        let last = self.families.ground.blight.iter().rfind(|(shape, _)| match *shape {
            Shape::Rect(area) => area.contains(point),
            Shape::Circle(center, radius) => point.is_within(radius, center),
        });
        last.map_or_else(|| self.corner(point).is_blighted, |&(_, is_added)| is_added)
    }
}

/// A point in the tile whose south-west corner is the nearest corner.
fn toward_nearest_corner(point: Point) -> Point {
    Point { x: point.x + TILE / 2.0, y: point.y + TILE / 2.0 }
}

fn pathing_bit(kind: Handle) -> u8 {
    1u8.checked_shl(kind.0).unwrap_or(0)
}

fn paint(game: &mut Game<'_>, center: Point, paint: (i32, u8), size: i32, is_round: bool) {
    let ((column, row), size) = (toward_nearest_corner(center).square(TILE), size.clamp(1, LARGEST_BRUSH));
    for (dx, dy) in (1 - size..size).flat_map(|dx| (1 - size..size).map(move |dy| (dx, dy))) {
        let (is_covered, corner) =
            (dx * dx + dy * dy <= size * (size - 1), (column.wrapping_add(dx), row.wrapping_add(dy)));
        if (is_covered || !is_round) && game.families.ground.tiles.insert(corner, paint).is_none() {
            game.memory += CHANGE_BYTES;
        }
    }
}

fn blight(game: &mut Game<'_>, shape: Shape, is_added: bool) {
    game.families.ground.blight.push((shape, is_added));
    game.memory += CHANGE_BYTES;
}
