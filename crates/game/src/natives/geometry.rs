//! Locations, rects and regions.

use crate::objects::State;

natives! { game;
    sync Location(x: real, y: real) -> location => game.create(Location { x, y });
    sync RemoveLocation(point: location) => game.destroy(point);
    read MoveLocation(point: location, x: real, y: real) => game.with(point, |point| *point = Location { x, y });
    read GetLocationX(point: location) -> real => game.with(point, |point: &mut Location| point.x);
    read GetLocationY(point: location) -> real => game.with(point, |point: &mut Location| point.y);

    sync Rect(min_x: real, min_y: real, max_x: real, max_y: real) -> rect => game.create(Rect::new(min_x, min_y, max_x, max_y));
    sync RemoveRect(area: rect) => game.destroy(area);
    read SetRect(area: rect, min_x: real, min_y: real, max_x: real, max_y: real) =>
        game.with(area, |area| *area = Rect::new(min_x, min_y, max_x, max_y));
    read MoveRectTo(area: rect, x: real, y: real) => game.with(area, |area: &mut Rect| {
        let (half_width, half_height) = ((area.max_x - area.min_x) / 2.0, (area.max_y - area.min_y) / 2.0);
        *area = Rect::new(x - half_width, y - half_height, x + half_width, y + half_height);
    });
    read GetRectMinX(area: rect) -> real => game.with(area, |area: &mut Rect| area.min_x);
    read GetRectMinY(area: rect) -> real => game.with(area, |area: &mut Rect| area.min_y);
    read GetRectMaxX(area: rect) -> real => game.with(area, |area: &mut Rect| area.max_x);
    read GetRectMaxY(area: rect) -> real => game.with(area, |area: &mut Rect| area.max_y);
    read GetRectCenterX(area: rect) -> real => game.with(area, |area: &mut Rect| (area.min_x + area.max_x) / 2.0);
    read GetRectCenterY(area: rect) -> real => game.with(area, |area: &mut Rect| (area.min_y + area.max_y) / 2.0);

    sync CreateRegion() -> region => game.create(Region::default());
    sync RemoveRegion(region: region) => game.destroy(region);
    sync RegionAddRect(region: region, area: rect) => {
        let area = game.state::<Rect>(area).copied();
        game.with(region, |region: &mut Region| region.0.extend(area));
    };
    read IsPointInRegion(region: region, x: real, y: real) -> boolean =>
        game.with(region, |region: &mut Region| region.0.iter().any(|area| area.contains(x, y)));
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Location {
    pub x: f32,
    pub y: f32,
}

impl State for Location {
    const KIND: &'static str = "location";

    fn can_leak(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Rect {
    pub min_x: f32,
    pub min_y: f32,
    pub max_x: f32,
    pub max_y: f32,
}

impl Rect {
    pub fn new(x: f32, y: f32, other_x: f32, other_y: f32) -> Self {
        Self { min_x: x.min(other_x), min_y: y.min(other_y), max_x: x.max(other_x), max_y: y.max(other_y) }
    }

    pub fn contains(&self, x: f32, y: f32) -> bool {
        (self.min_x..=self.max_x).contains(&x) && (self.min_y..=self.max_y).contains(&y)
    }
}

impl State for Rect {
    const KIND: &'static str = "rect";

    fn can_leak(&self) -> bool {
        true
    }
}

#[derive(Clone, Default)]
struct Region(Vec<Rect>);

impl State for Region {
    const KIND: &'static str = "region";
}
