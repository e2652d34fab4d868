//! Which triggers wait for which events, and raising those.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_vm::{Handle, Value};

use crate::Game;
use crate::natives::boolexprs::Test;
use crate::natives::triggers::{self, Trigger};
use crate::objects::Weak;
use crate::threads::{Responses, responses};

/// The responses that several families of natives share.
pub(crate) const EVENT_ID: &str = "event id";
pub(crate) const TRIGGER_PLAYER: &str = "trigger player";
pub(crate) const TRIGGER_UNIT: &str = "trigger unit";
pub(crate) const FILTER_UNIT: &str = "filter unit";

/// An event as the game numbers it, of one unit, player or other object. The game's own events have a null subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Event {
    pub id: i32,
    pub subject: Handle,
}

impl Event {
    pub fn new(id: i32, subject: Handle) -> Self {
        Self { id, subject }
    }

    /// From a constant such as `EVENT_PLAYER_LEAVE`.
    pub fn named(constant: Handle, subject: Handle) -> Self {
        Self::new(constant.0 as i32, subject)
    }
}

pub(crate) struct Listener {
    pub id: i32,
    pub trigger: Weak,
    filter: Option<Test>,
    /// What else the registration said, such as the text of a chat event.
    pub details: Vec<Value>,
}

#[derive(Clone, Default)]
pub(crate) struct Events {
    by_subject: FxHashMap<Handle, Vec<Arc<Listener>>>,
}

impl Events {
    pub fn forget(&mut self, subject: Handle) {
        self.by_subject.remove(&subject);
    }
}

impl Game<'_> {
    /// Returns the `event` handle.
    pub(crate) fn register(&mut self, trigger: Handle, event: Event, filter: Handle, details: &[Value]) -> Handle {
        let Some(state) = self.state::<Trigger>(trigger) else { return Handle::NULL };
        state.has_events = true;
        let (trigger, filter) = (self.objects.weak(trigger), self.keep_test(filter));
        let listener = Listener { id: event.id, trigger, filter, details: details.to_vec() };
        self.events.by_subject.entry(event.subject).or_default().push(Arc::new(listener));
        self.create_plain("event")
    }

    /// In the order they registered.
    pub(crate) fn listeners(&mut self, event: Event) -> Vec<Arc<Listener>> {
        let world = &mut *self.world;
        let Some(listeners) = world.events.by_subject.get_mut(&event.subject) else { return Vec::new() };
        listeners.retain(|listener| world.objects.upgrade(listener.trigger).is_some());
        listeners.iter().filter(|listener| listener.id == event.id).cloned().collect()
    }

    /// Sets off every trigger that waits for the event, at once.
    pub(crate) fn raise(&mut self, event: Event, responses: &Responses) {
        for listener in self.listeners(event) {
            self.notify(&listener, responses.clone());
        }
    }

    /// Sets off one listener, if its filter agrees.
    pub(crate) fn notify(&mut self, listener: &Listener, responses: Responses) {
        if self.admits(listener, &responses) {
            triggers::fire(self, listener.trigger, listener.id, responses);
        }
    }

    /// Asks a listener's filter about the [`TRIGGER_UNIT`].
    pub(crate) fn admits(&mut self, listener: &Listener, responses: &Responses) -> bool {
        listener.filter.as_ref().is_none_or(|filter| {
            let unit = responses.iter().find(|(name, _)| *name == TRIGGER_UNIT).map(|(_, unit)| unit.clone());
            let mut asked = responses![FILTER_UNIT => unit.unwrap_or_default()];
            asked.extend(responses.iter().cloned());
            self.passes(filter, &asked)
        })
    }
}
