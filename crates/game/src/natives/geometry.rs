//! Locations and rects.

use senf_vm::Handle;

use crate::Game;
use crate::objects::State;

natives! { game;
    sync Location(x: real, y: real) -> location => game.create(Point { x, y });
    sync RemoveLocation(point: location) => game.destroy(point);
    read MoveLocation(point: location, x: real, y: real) => game.with(point, |point| *point = Point { x, y });
    read GetLocationX(point: location) -> real => game.point(point).x;
    read GetLocationY(point: location) -> real => game.point(point).y;

    sync Rect(min_x: real, min_y: real, max_x: real, max_y: real) -> rect =>
        game.create(Rect::new(min_x, min_y, max_x, max_y));
    sync RectFromLoc(min: location, max: location) -> rect =>
        between(game, min, max).map_or(Handle::NULL, |area| game.create(area));
    sync RemoveRect(area: rect) => game.destroy(area);
    read SetRect(area: rect, min_x: real, min_y: real, max_x: real, max_y: real) =>
        game.with(area, |area| *area = Rect::new(min_x, min_y, max_x, max_y));
    read SetRectFromLoc(area: rect, min: location, max: location) => if let Some(new) = between(game, min, max) {
        game.with(area, |area| *area = new);
    };
    read MoveRectTo(area: rect, x: real, y: real) => move_to(game, area, Point { x, y });
    read MoveRectToLoc(area: rect, center: location) => game.at(center, |game, center| move_to(game, area, center));
    read GetRectMinX(area: rect) -> real => game.rect(area).min.x;
    read GetRectMinY(area: rect) -> real => game.rect(area).min.y;
    read GetRectMaxX(area: rect) -> real => game.rect(area).max.x;
    read GetRectMaxY(area: rect) -> real => game.rect(area).max.y;
    read GetRectCenterX(area: rect) -> real => game.rect(area).center().x;
    read GetRectCenterY(area: rect) -> real => game.rect(area).center().y;
}

/// A place on the map, and the state of a location.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub fn is_within(self, radius: f32, other: Self) -> bool {
        let (dx, dy) = (self.x - other.x, self.y - other.y);
        radius >= 0.0 && dx * dx + dy * dy <= radius * radius
    }

    /// The column and row of the square that it is in, on a grid through the origin.
    pub fn square(self, side: f32) -> (i32, i32) {
        ((self.x / side).floor() as i32, (self.y / side).floor() as i32)
    }
}

impl State for Point {
    const KIND: &'static str = "location";

    fn can_leak(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn new(x: f32, y: f32, other_x: f32, other_y: f32) -> Self {
        let (min, max) =
            (Point { x: x.min(other_x), y: y.min(other_y) }, Point { x: x.max(other_x), y: y.max(other_y) });
        Self { min, max }
    }

    pub fn contains(&self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub fn center(&self) -> Point {
        Point { x: (self.min.x + self.max.x) / 2.0, y: (self.min.y + self.max.y) / 2.0 }
    }

    pub fn widened(&self, x: f32, y: f32) -> Self {
        Self::new(self.min.x - x, self.min.y - y, self.max.x + x, self.max.y + y)
    }
}

impl State for Rect {
    const KIND: &'static str = "rect";

    fn can_leak(&self) -> bool {
        true
    }
}

impl Game<'_> {
    /// The origin for null.
    pub(crate) fn point(&mut self, location: Handle) -> Point {
        self.with(location, |point| *point)
    }

    pub(crate) fn rect(&mut self, area: Handle) -> Rect {
        self.with(area, |area| *area)
    }

    /// Acts at a location. Null and destroyed ones give the result's default.
    pub(crate) fn at<R: Default>(&mut self, location: Handle, action: impl FnOnce(&mut Self, Point) -> R) -> R {
        self.state(location).copied().map(|point| action(self, point)).unwrap_or_default()
    }
}

fn between(game: &mut Game<'_>, min: Handle, max: Handle) -> Option<Rect> {
    let (min, max) = (*game.state::<Point>(min)?, *game.state::<Point>(max)?);
    Some(Rect::new(min.x, min.y, max.x, max.y))
}

fn move_to(game: &mut Game<'_>, area: Handle, Point { x, y }: Point) {
    game.with(area, |area: &mut Rect| {
        *area = Rect::new(x, y, x, y).widened((area.max.x - area.min.x) / 2.0, (area.max.y - area.min.y) / 2.0);
    });
}
