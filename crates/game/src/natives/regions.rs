//! Regions, and the events of units that enter or leave one, or come near another unit.

use std::ops::RangeInclusive;
use std::sync::Arc;

use senf_vm::Handle;

use super::geometry::{Point, Rect};
use super::triggers;
use crate::Game;
use crate::clock::Time;
use crate::events::{Event, Listener, TRIGGER_UNIT};
use crate::objects::{State, Weak};
use crate::threads::responses;

/// Known: a region is made of squares with this side.
const CELL: f32 = 32.0;
const EVENT_ENTER: i32 = 5;
const EVENT_LEAVE: i32 = 6;
const EVENT_IN_RANGE: i32 = 61;

natives! { game;
    sync CreateRegion() -> region => game.create(Region::default());
    sync RemoveRegion(region: region) => game.destroy(region);
    sync RegionAddRect(region: region, area: rect) => change_rect(game, region, area, true);
    sync RegionClearRect(region: region, area: rect) => change_rect(game, region, area, false);
    sync RegionAddCell(region: region, x: real, y: real) => change_cell(game, region, Point { x, y }, true);
    sync RegionClearCell(region: region, x: real, y: real) => change_cell(game, region, Point { x, y }, false);
    sync RegionAddCellAtLoc(region: region, cell: location) =>
        game.at(cell, |game, cell| change_cell(game, region, cell, true));
    sync RegionClearCellAtLoc(region: region, cell: location) =>
        game.at(cell, |game, cell| change_cell(game, region, cell, false));
    read IsPointInRegion(region: region, x: real, y: real) -> boolean => contains(game, region, Point { x, y });
    read IsLocationInRegion(region: region, point: location) -> boolean =>
        game.at(point, |game, point| contains(game, region, point));
    read IsUnitInRegion(region: region, unit: unit) -> boolean =>
        game.body(unit).map(|body| body.position).is_some_and(|point| contains(game, region, point));

    sync TriggerRegisterEnterRegion(trigger: trigger, region: region, filter: boolexpr) -> event =>
        watch(game, trigger, Event::new(EVENT_ENTER, region), filter, 0.0);
    sync TriggerRegisterLeaveRegion(trigger: trigger, region: region, filter: boolexpr) -> event =>
        watch(game, trigger, Event::new(EVENT_LEAVE, region), filter, 0.0);
    sync TriggerRegisterUnitInRange(trigger: trigger, unit: unit, range: real, filter: boolexpr) -> event =>
        watch(game, trigger, Event::new(EVENT_IN_RANGE, unit), filter, range);
    read GetTriggeringRegion() -> region => game.response("region");
    read GetEnteringUnit() -> unit => game.response("entering unit");
    read GetLeavingUnit() -> unit => game.response("leaving unit");
}

/// What was added and cleared, oldest first.
#[derive(Clone, Default)]
struct Region(Vec<Patch>);

#[derive(Clone)]
struct Patch {
    columns: RangeInclusive<i32>,
    rows: RangeInclusive<i32>,
    is_added: bool,
}

impl Region {
    fn contains(&self, point: Point) -> bool {
        let (column, row) = point.square(CELL);
        let last = self.0.iter().rfind(|patch| patch.columns.contains(&column) && patch.rows.contains(&row));
        last.is_some_and(|patch| patch.is_added)
    }
}

impl State for Region {
    const KIND: &'static str = "region";
}

/// The regions and units that have such an event.
#[derive(Clone, Default)]
pub(crate) struct Watched(Vec<Weak>);

fn contains(game: &mut Game<'_>, region: Handle, point: Point) -> bool {
    game.with(region, |region: &mut Region| region.contains(point))
}

fn change_cell(game: &mut Game<'_>, region: Handle, cell: Point, is_added: bool) {
    change(game, region, Rect { min: cell, max: cell }, is_added);
}

fn change_rect(game: &mut Game<'_>, region: Handle, area: Handle, is_added: bool) {
    if let Some(&mut area) = game.state(area) {
        change(game, region, area, is_added);
    }
}

/// Known: the cells that a rect's upper and right edges only touch count too.
fn change(game: &mut Game<'_>, region: Handle, area: Rect, is_added: bool) {
    let ((left, bottom), (right, top)) = (area.min.square(CELL), area.max.square(CELL));
    let patch = Patch { columns: left..=right, rows: bottom..=top, is_added };
    game.with(region, |region: &mut Region| {
        region.0.pop_if(|last| (&last.columns, &last.rows) == (&patch.columns, &patch.rows));
        region.0.push(patch);
    });
}

fn watch(game: &mut Game<'_>, trigger: Handle, event: Event, filter: Handle, range: f32) -> Handle {
    if !game.check(event.subject) {
        return Handle::NULL;
    }
    let subject = game.objects.weak(event.subject);
    if !game.families.watched.0.contains(&subject) {
        game.families.watched.0.push(subject);
    }
    game.register(trigger, event, filter, &[range.into()])
}

/// A unit has moved, or has been made if it comes `from` nowhere.
pub(super) fn unit_moved(game: &mut Game<'_>, unit: Handle, from: Option<Point>, to: Point) {
    let world = &mut *game.world;
    world.families.watched.0.retain(|&subject| world.objects.upgrade(subject).is_some());
    for subject in game.families.watched.0.clone() {
        let subject = subject.handle;
        if let Some(region) = game.objects.peek::<Region>(subject) {
            let is_inside = region.contains(to);
            if is_inside != from.is_some_and(|from| region.contains(from)) {
                for listener in game.listeners(Event::new(if is_inside { EVENT_ENTER } else { EVENT_LEAVE }, subject)) {
                    report(game, listener, subject, unit);
                }
            }
        } else {
            let others = if subject == unit { game.families.population.units.clone() } else { vec![subject] };
            report_approaches(game, subject, unit, &others, (from, to));
        }
    }
}

/// Assumed: the event is for living units that are not hidden, and comes with the move that brings them in range.
fn report_approaches(
    game: &mut Game<'_>,
    subject: Handle,
    mover: Handle,
    others: &[Handle],
    path: (Option<Point>, Point),
) {
    for listener in game.listeners(Event::new(EVENT_IN_RANGE, subject)) {
        let Some(range) = listener.details.first().map(|range| range.to_real()) else { continue };
        for &other in others.iter().filter(|&&other| other != mover) {
            let visitor = if subject == mover { other } else { mover };
            let Some(fixed) = game.peek_body(other).map(|body| body.position) else { continue };
            let comes_near = path.1.is_within(range, fixed) && !path.0.is_some_and(|from| from.is_within(range, fixed));
            if comes_near && game.is_living(visitor) && super::units::is_on_the_map(game, visitor) {
                report(game, listener.clone(), subject, visitor);
            }
        }
    }
}

/// Known: the filter is asked at once, and the trigger runs a moment later if the unit and the region still exist.
fn report(game: &mut Game<'_>, listener: Arc<Listener>, subject: Handle, unit: Handle) {
    let role = if listener.id == EVENT_LEAVE { "leaving unit" } else { "entering unit" };
    let responses = responses![TRIGGER_UNIT => unit, role => unit, "region" => game.only("region", subject)];
    let parties = [game.objects.weak(subject), game.objects.weak(unit)];
    if game.kind_of(unit).is_some() && game.admits(&listener, &responses) {
        game.clock.schedule(Time(0), move |game| {
            if parties.iter().all(|&party| game.objects.upgrade(party).is_some()) {
                triggers::fire(game, listener.trigger, listener.id, responses.clone());
            }
        });
    }
}
