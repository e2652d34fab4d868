//! Orders. A living unit accepts any, raises its event and keeps it as its current order, but never carries it out.

use senf_vm::Handle;

use super::events::{ORDER, POINT_ORDER, TARGET_ORDER};
use super::{Unit, order_names};
use crate::Game;
use crate::natives::geometry::Point;
use crate::natives::{groups, stock};
use crate::text::Text;
use crate::threads::responses;

const STOP: i32 = 851_972;
const SET_RALLY: i32 = 851_980;
const UNDEFEND: i32 = 852_056;

natives! { game;
    read OrderId(name: string) -> integer => named(&name);
    read OrderId2String(order: integer) -> string => order_names::name(order).map_or(Text::NULL, Text::new);
    read GetUnitCurrentOrder(unit: unit) -> integer => game.with_unit(unit, |unit| unit.orders.current);

    sync IssueImmediateOrder(unit: unit, name: string) -> boolean => issue(game, unit, named(&name), Target::None);
    sync IssueImmediateOrderById(unit: unit, order: integer) -> boolean => issue(game, unit, order, Target::None);
    sync IssuePointOrder(unit: unit, name: string, x: real, y: real) -> boolean =>
        issue(game, unit, named(&name), point(x, y));
    sync IssuePointOrderById(unit: unit, order: integer, x: real, y: real) -> boolean =>
        issue(game, unit, order, point(x, y));
    sync IssuePointOrderLoc(unit: unit, name: string, goal: location) -> boolean =>
        game.at(goal, |game, goal| issue(game, unit, named(&name), Target::Point(goal)));
    sync IssuePointOrderByIdLoc(unit: unit, order: integer, goal: location) -> boolean =>
        game.at(goal, |game, goal| issue(game, unit, order, Target::Point(goal)));
    sync IssueTargetOrder(unit: unit, name: string, target: widget) -> boolean =>
        issue(game, unit, named(&name), Target::Widget(target));
    sync IssueTargetOrderById(unit: unit, order: integer, target: widget) -> boolean =>
        issue(game, unit, order, Target::Widget(target));
    sync IssueInstantPointOrder(unit: unit, name: string, x: real, y: real, _instant: widget) -> boolean =>
        issue(game, unit, named(&name), point(x, y));
    sync IssueInstantPointOrderById(unit: unit, order: integer, x: real, y: real, _instant: widget) -> boolean =>
        issue(game, unit, order, point(x, y));
    sync IssueInstantTargetOrder(unit: unit, name: string, target: widget, _instant: widget) -> boolean =>
        issue(game, unit, named(&name), Target::Widget(target));
    sync IssueInstantTargetOrderById(unit: unit, order: integer, target: widget, _instant: widget) -> boolean =>
        issue(game, unit, order, Target::Widget(target));
    sync IssueBuildOrder(unit: unit, name: string, x: real, y: real) -> boolean =>
        issue(game, unit, named(&name), point(x, y));
    sync IssueBuildOrderById(unit: unit, kind: integer, x: real, y: real) -> boolean =>
        issue(game, unit, kind, point(x, y));
    sync IssueNeutralImmediateOrder(_who: player, shop: unit, name: string) -> boolean =>
        issue(game, shop, named(&name), Target::None);
    sync IssueNeutralImmediateOrderById(_who: player, shop: unit, order: integer) -> boolean =>
        issue(game, shop, order, Target::None);
    sync IssueNeutralPointOrder(_who: player, shop: unit, name: string, x: real, y: real) -> boolean =>
        issue(game, shop, named(&name), point(x, y));
    sync IssueNeutralPointOrderById(_who: player, shop: unit, order: integer, x: real, y: real) -> boolean =>
        issue(game, shop, order, point(x, y));
    sync IssueNeutralTargetOrder(_who: player, shop: unit, name: string, target: widget) -> boolean =>
        issue(game, shop, named(&name), Target::Widget(target));
    sync IssueNeutralTargetOrderById(_who: player, shop: unit, order: integer, target: widget) -> boolean =>
        issue(game, shop, order, Target::Widget(target));

    sync GroupImmediateOrder(group: group, name: string) -> boolean => command(game, group, named(&name), Target::None);
    sync GroupImmediateOrderById(group: group, order: integer) -> boolean => command(game, group, order, Target::None);
    sync GroupPointOrder(group: group, name: string, x: real, y: real) -> boolean =>
        command(game, group, named(&name), point(x, y));
    sync GroupPointOrderById(group: group, order: integer, x: real, y: real) -> boolean =>
        command(game, group, order, point(x, y));
    sync GroupPointOrderLoc(group: group, name: string, goal: location) -> boolean =>
        game.at(goal, |game, goal| command(game, group, named(&name), Target::Point(goal)));
    sync GroupPointOrderByIdLoc(group: group, order: integer, goal: location) -> boolean =>
        game.at(goal, |game, goal| command(game, group, order, Target::Point(goal)));
    sync GroupTargetOrder(group: group, name: string, target: widget) -> boolean =>
        command(game, group, named(&name), Target::Widget(target));
    sync GroupTargetOrderById(group: group, order: integer, target: widget) -> boolean =>
        command(game, group, order, Target::Widget(target));

    sync BlzQueueImmediateOrderById(unit: unit, order: integer) -> boolean => queue(game, unit, order, Target::None);
    sync BlzQueuePointOrderById(unit: unit, order: integer, x: real, y: real) -> boolean =>
        queue(game, unit, order, point(x, y));
    sync BlzQueueBuildOrderById(unit: unit, kind: integer, x: real, y: real) -> boolean =>
        queue(game, unit, kind, point(x, y));
    sync BlzQueueTargetOrderById(unit: unit, order: integer, target: widget) -> boolean =>
        queue(game, unit, order, Target::Widget(target));
    sync BlzQueueInstantPointOrderById(unit: unit, order: integer, x: real, y: real, _instant: widget) -> boolean =>
        queue(game, unit, order, point(x, y));
    sync BlzQueueInstantTargetOrderById(unit: unit, order: integer, target: widget, _instant: widget) -> boolean =>
        queue(game, unit, order, Target::Widget(target));
    sync BlzQueueNeutralImmediateOrderById(_who: player, shop: unit, order: integer) -> boolean =>
        queue(game, shop, order, Target::None);
    sync BlzQueueNeutralPointOrderById(_who: player, shop: unit, order: integer, x: real, y: real) -> boolean =>
        queue(game, shop, order, point(x, y));
    sync BlzQueueNeutralTargetOrderById(_who: player, shop: unit, order: integer, target: widget) -> boolean =>
        queue(game, shop, order, Target::Widget(target));
    read BlzGetUnitOrderCount(unit: unit) -> integer =>
        game.with_unit(unit, |Unit { orders, .. }| orders.queued.saturating_add((orders.current != 0).into()));
    sync BlzUnitClearOrders(unit: unit, only_queued: boolean) =>
        game.with_unit(unit, |Unit { orders, .. }| if only_queued { orders.queued = 0 } else { orders.clear() });
    sync BlzUnitForceStopOrder(unit: unit, _clears_queue: boolean) => game.with_unit(unit, |unit| unit.orders.clear());

    sync PauseUnit(unit: unit, is_paused: boolean) => pause(game, unit, is_paused);
    read IsUnitPaused(unit: unit) -> boolean => game.with_unit(unit, |unit| unit.orders.is_paused);

    read GetOrderedUnit() -> unit => game.response(ORDER.role);
    read GetIssuedOrderId() -> integer => game.response("order");
    read GetOrderPointX() -> real => game.response("order x");
    read GetOrderPointY() -> real => game.response("order y");
    sync GetOrderPointLoc() -> location =>
        game.create(Point { x: game.response("order x"), y: game.response("order y") });
    read GetOrderTarget() -> widget => game.response("order target");
    read GetOrderTargetUnit() -> unit => game.only("unit", game.response("order target"));
    read GetOrderTargetItem() -> item => game.only("item", game.response("order target"));
    read GetOrderTargetDestructable() -> destructable => game.only("destructable", game.response("order target"));
}

#[derive(Clone, Default)]
pub(super) struct Orders {
    current: i32,
    queued: i32,
    is_paused: bool,
    /// Known: an order to a paused unit takes effect when the pause ends. Its target is among the unit's properties.
    postponed: Option<(i32, Target)>,
}

impl Orders {
    pub fn clear(&mut self) {
        *self = Self { is_paused: self.is_paused, ..Self::default() };
    }
}

#[derive(Clone, Copy)]
enum Target {
    None,
    Point(Point),
    Widget(Handle),
}

fn point(x: f32, y: f32) -> Target {
    Target::Point(Point { x, y })
}

/// A unit's name is the order to train or build it.
fn named(name: &[u8]) -> i32 {
    order_names::id(name).unwrap_or_else(|| stock::unit_named(name))
}

fn issue(game: &mut Game<'_>, unit: Handle, order: i32, target: Target) -> bool {
    let has_target = if let Target::Widget(widget) = target { game.check(widget) } else { true };
    let Some(Unit { orders, .. }) = game.unit(unit).filter(|unit| !unit.body.is_dead && order != 0 && has_target)
    else {
        return false;
    };
    if orders.is_paused {
        orders.postponed = Some((order, target));
        if let Target::Widget(widget) = target {
            // Keeps the id from going to another object meanwhile.
            game.set(unit, "postponed target", widget);
        }
        return true;
    }
    if order != SET_RALLY {
        // Assumed: an order without a target is over at once.
        (orders.current, orders.queued) = (if let Target::None = target { 0 } else { order }, 0);
    }
    announce(game, unit, order, target);
    true
}

fn announce(game: &mut Game<'_>, unit: Handle, order: i32, target: Target) {
    let (event, widget, point) = match target {
        Target::None => (ORDER, Handle::NULL, Point::default()),
        Target::Point(point) => (POINT_ORDER, Handle::NULL, point),
        Target::Widget(widget) => (TARGET_ORDER, widget, game.position(widget)),
    };
    if order == SET_RALLY {
        game.set(unit, "rally target", widget);
        game.set(unit, "rally x", point.x);
        game.set(unit, "rally y", point.y);
    }
    event.raise(
        game,
        unit,
        responses!["order" => order, "order target" => widget, "order x" => point.x, "order y" => point.y],
    );
}

fn command(game: &mut Game<'_>, group: Handle, order: i32, target: Target) -> bool {
    let members = groups::members(game, group);
    members.into_iter().filter(|&unit| game.is_living(unit) && issue(game, unit, order, target)).count() > 0
}

fn queue(game: &mut Game<'_>, unit: Handle, order: i32, target: Target) -> bool {
    match game.unit(unit).filter(|unit| unit.orders.current != 0 && order != 0) {
        Some(Unit { orders, .. }) => orders.queued = orders.queued.saturating_add(1),
        None => return issue(game, unit, order, target),
    }
    true
}

fn pause(game: &mut Game<'_>, unit: Handle, is_paused: bool) {
    let Some(Unit { orders, .. }) = game.unit(unit) else { return };
    orders.is_paused = is_paused;
    match orders.postponed.take_if(|_| !is_paused) {
        Some((_, Target::Widget(widget))) if game.kind_of(widget).is_none() => {}
        Some((order, target)) => _ = issue(game, unit, order, target),
        None => {}
    }
}

pub(super) fn interrupt(game: &mut Game<'_>, unit: Handle) {
    if game.objects.peek::<Unit>(unit).is_some_and(|unit| unit.orders.current != 0) {
        issue(game, unit, STOP, Target::None);
    }
}

/// Known: a unit with the defend ability gets this order as it dies, and again, without the ability, as it is removed.
/// That is how libraries learn that a unit has left the game.
pub(super) fn stop_defending(game: &mut Game<'_>, unit: Handle) {
    announce(game, unit, UNDEFEND, Target::None);
}
