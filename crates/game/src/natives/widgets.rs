//! What units, items and destructables share: a type, a place, life, and fields that start as their type's.

use senf_vm::{Callback, Handle, Value};

use super::abilities::Ability;
use super::destructables::Destructable;
use super::geometry::{Point, Rect};
use super::items::Item;
use super::object_data::{ANY_LEVEL, DESTRUCTABLES, Field, ITEMS, UNITS, id_of};
use super::stock;
use super::units::{self, Unit};
use crate::events::Event;
use crate::native::Scalar;
use crate::text::Text;
use crate::threads::{Responses, responses};
use crate::{Game, World};

/// Known: a widget with no more life than this dies.
pub(super) const DEATH_THRESHOLD: f32 = 0.405;
/// Assumed, for a type whose data does not say.
pub(super) const DEFAULT_LIFE: f32 = 100.0;
const EVENT_WIDGET_DEATH: i32 = 89;
pub(super) const TRIGGER_WIDGET: &str = "trigger widget";

natives! { game;
    read GetWidgetX(widget: widget) -> real => game.position(widget).x;
    read GetWidgetY(widget: widget) -> real => game.position(widget).y;
    read GetWidgetLife(widget: widget) -> real => game.life(widget).value;
    sync SetWidgetLife(widget: widget, life: real) => set_life(game, widget, life, Handle::NULL);
    sync TriggerRegisterDeathEvent(trigger: trigger, widget: widget) -> event =>
        game.register(trigger, Event::new(EVENT_WIDGET_DEATH, widget), Handle::NULL, &[]);
    read GetTriggerWidget() -> widget => game.response(TRIGGER_WIDGET);
}

#[derive(Clone)]
pub(crate) struct Body {
    /// The file of object data that describes its type.
    pub file: &'static str,
    pub type_id: i32,
    pub position: Point,
    pub life: Gauge,
    pub is_dead: bool,
    pub is_hidden: bool,
    /// Oldest first.
    pub abilities: Vec<Ability>,
}

impl Body {
    pub fn new(world: &World, file: &'static str, type_id: i32, position: Point) -> Self {
        let field = match file {
            UNITS => b"uhpm",
            DESTRUCTABLES => b"bhps",
            _ => b"ihtp",
        };
        let life = Gauge::full(world.object_field(file, type_id, field, ANY_LEVEL), DEFAULT_LIFE);
        Self { file, type_id, position, life, is_dead: false, is_hidden: false, abilities: Vec::new() }
    }

    pub fn has_ability_from(&self, base: Field) -> bool {
        self.abilities.iter().any(|ability| ability.base == base)
    }
}

/// Life or mana.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gauge {
    pub value: f32,
    pub max: f32,
    is_max_known: bool,
}

impl Gauge {
    pub fn full(max: Option<Value>, assumed: f32) -> Self {
        let value = max.as_ref().map_or(assumed, Value::to_real).max(0.0);
        Self { value, max: value, is_max_known: max.is_some() }
    }

    /// A maximum that is only assumed gives way to a script that sets more.
    pub fn set(&mut self, value: f32) {
        if !self.is_max_known {
            self.max = self.max.max(value);
        }
        self.value = value.max(0.0).min(self.max);
    }

    pub fn set_max(&mut self, max: f32) {
        (self.max, self.is_max_known) = (max.max(0.0), true);
        self.value = self.value.min(self.max);
    }

    /// Moves both the value and the maximum, neither below `least`.
    pub fn shift(&mut self, amount: f32, least: f32) {
        self.max = (self.max + amount).max(least);
        self.value = (self.value + amount).max(least);
    }
}

/// The widgets in the world, each kind in the order of creation.
#[derive(Clone, Default)]
pub(crate) struct Population {
    pub units: Vec<Handle>,
    pub items: Vec<Handle>,
    pub destructables: Vec<Handle>,
}

impl World {
    /// Without a finding if the widget is removed.
    pub(crate) fn peek_body(&self, widget: Handle) -> Option<&Body> {
        let objects = &self.objects;
        let unit = objects.peek::<Unit>(widget).map(|unit| &unit.body);
        unit.or_else(|| Some(&objects.peek::<Item>(widget)?.body))
            .or_else(|| Some(&objects.peek::<Destructable>(widget)?.0))
    }

    /// Scripts ask for the type to find out whether a widget is gone, so that is no finding.
    pub(crate) fn type_id(&self, widget: Handle) -> i32 {
        self.peek_body(widget).map_or(0, |body| body.type_id)
    }

    pub(crate) fn is_living(&self, widget: Handle) -> bool {
        self.peek_body(widget).is_some_and(|body| !body.is_dead)
    }

    /// What the object data says about a type, or else senf's assumption.
    pub(crate) fn type_field<T: Scalar>(&self, file: &'static str, type_id: i32, field: &Field) -> T {
        let value = self.object_field(file, type_id, field, ANY_LEVEL);
        T::from_value(&value.unwrap_or_else(|| stock::default_value(field)))
    }

    /// The handle if it is of this kind, or else null.
    pub(crate) fn only(&self, kind: &str, handle: Handle) -> Handle {
        if self.kind_of(handle) == Some(kind) { handle } else { Handle::NULL }
    }
}

impl Game<'_> {
    pub(crate) fn body(&mut self, widget: Handle) -> Option<&mut Body> {
        if !self.check(widget) {
            return None;
        }
        let (file, objects) = (self.peek_body(widget)?.file, &mut self.world.objects);
        match file {
            UNITS => objects.peek_mut::<Unit>(widget).map(|unit| &mut unit.body),
            ITEMS => objects.peek_mut::<Item>(widget).map(|item| &mut item.body),
            _ => objects.peek_mut::<Destructable>(widget).map(|destructable| &mut destructable.0),
        }
    }

    /// As [`Game::with`], for any widget.
    pub(crate) fn with_body<R: Default>(&mut self, widget: Handle, action: impl FnOnce(&mut Body) -> R) -> R {
        self.body(widget).map(action).unwrap_or_default()
    }

    pub(crate) fn position(&mut self, widget: Handle) -> Point {
        self.with_body(widget, |body| body.position)
    }

    /// No finding for a removed widget, as scripts test for life and for removal in one.
    pub(crate) fn life(&self, widget: Handle) -> Gauge {
        self.peek_body(widget).map(|body| body.life).unwrap_or_default()
    }

    /// What the script has set for this widget, or else its type's value.
    pub(crate) fn field<T: Scalar>(&mut self, widget: Handle, field: &Field) -> T {
        match self.objects.property(widget, ("field", id_of(field))) {
            Some(value) => T::from_value(value),
            None => self.default_field(widget, field),
        }
    }

    pub(crate) fn default_field<T: Scalar>(&mut self, widget: Handle, field: &Field) -> T {
        match self.body(widget).map(|body| (body.file, body.type_id)) {
            Some((file, type_id)) => self.type_field(file, type_id, field),
            None => T::from_value(&Value::Null),
        }
    }

    pub(crate) fn set_field(&mut self, widget: Handle, field: &Field, value: impl Scalar) {
        self.set(widget, ("field", id_of(field)), value.into_value());
    }

    /// A field's text, which is empty where the data has none.
    pub(crate) fn text_field(&mut self, widget: Handle, field: &Field) -> Text {
        let text: Text = self.field(widget, field);
        if text.is_null() && self.kind_of(widget).is_some() { Text::new("") } else { text }
    }

    pub(crate) fn widget_name(&mut self, widget: Handle) -> Text {
        let name: Text = self.field(widget, b"unam");
        let unnamed = self.peek_body(widget).filter(|_| name.is_null());
        super::output::localized(self, unnamed.map_or(name, |body| self.object_name(body.type_id)))
    }
}

/// Known: a dead destructable comes back with its life, and a dead unit does not.
pub(super) fn set_life(game: &mut Game<'_>, widget: Handle, life: f32, killer: Handle) {
    let Some(body) = game.body(widget) else { return };
    let (old, was_dead, is_unit) = (body.life.value, body.is_dead, body.file == UNITS);
    body.life.set(if life > DEATH_THRESHOLD { life } else { 0.0 });
    body.is_dead = body.life.value == 0.0 || was_dead && is_unit;
    let dies = body.is_dead && !was_dead;
    if is_unit {
        units::life::state_changed(game, widget, units::life::LIFE, old);
    }
    match (dies, is_unit) {
        (true, true) => units::life::die(game, widget, killer),
        (true, false) => announce_death(game, widget, Responses::new()),
        (false, _) => {}
    }
}

pub(super) fn announce_death(game: &mut Game<'_>, widget: Handle, mut responses: Responses) {
    responses.extend(responses![TRIGGER_WIDGET => widget]);
    game.raise(Event::new(EVENT_WIDGET_DEATH, widget), &responses);
}

pub(super) fn unlist(list: &mut Vec<Handle>, widget: Handle) {
    // What is removed is mostly young.
    if let Some(index) = list.iter().rposition(|&listed| listed == widget) {
        list.remove(index);
    }
}

/// Runs `action` for each candidate in the rect that passes the filter. `names` are their responses, filter first.
pub(super) fn enumerate(
    game: &mut Game<'_>,
    mut candidates: Vec<Handle>,
    area: Handle,
    (filter, action): (Handle, Option<Callback>),
    names: [&'static str; 2],
) {
    let Some(&mut area) = game.state::<Rect>(area) else { return };
    candidates.retain(|&widget| game.peek_body(widget).is_some_and(|body| area.contains(body.position)));
    let test = game.test_of(filter);
    for widget in candidates {
        let exists = |game: &Game<'_>| game.kind_of(widget).is_some();
        let passes = exists(game) && test.as_ref().is_none_or(|it| game.passes(it, &responses![names[0] => widget]));
        if passes && exists(game) {
            game.call_back(action, responses![names[1] => widget]);
        }
    }
}
