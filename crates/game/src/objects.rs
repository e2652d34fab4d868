//! The objects behind handles, and the life of their ids.

use std::any::Any;

use rustc_hash::FxHashMap;
use senf_source::Place;
use senf_vm::{FIRST_COUNTED_HANDLE, Handle, Value};

use crate::clock::Time;
use crate::native::Scalar;
use crate::{Game, codes};

/// Known from one sample: the game makes eight objects before the first player.
const FIRST_ID: u32 = FIRST_COUNTED_HANDLE + 8;
const OBJECT_BYTES: usize = 2 * size_of::<Object>();
const PROPERTY_BYTES: usize = 2 * size_of::<(Property, Value)>();

/// What an object of one kind knows beyond its properties.
pub(crate) trait State: Any + Clone + Send + Sync {
    /// Its JASS type.
    const KIND: &'static str;

    /// Whether it is a leak once the script cannot reach it: the game has no use for it as it is now.
    fn can_leak(&self) -> bool {
        false
    }
}

trait AnyState: Any + Send + Sync {
    fn duplicate(&self) -> Box<dyn AnyState>;
    fn can_leak(&self) -> bool;
}

impl<T: State> AnyState for T {
    fn duplicate(&self) -> Box<dyn AnyState> {
        Box::new(self.clone())
    }

    fn can_leak(&self) -> bool {
        State::can_leak(self)
    }
}

impl Clone for Box<dyn AnyState> {
    fn clone(&self) -> Self {
        (**self).duplicate()
    }
}

/// The state of an object that has only properties.
#[derive(Clone)]
struct Plain;

impl State for Plain {
    const KIND: &'static str = "handle";
}

/// What a setter stores for its getter: a name, with up to two numbers such as an ability and a level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Property(&'static str, i32, i32);

impl From<&'static str> for Property {
    fn from(name: &'static str) -> Self {
        Self(name, 0, 0)
    }
}

impl From<(&'static str, i32)> for Property {
    fn from((name, index): (&'static str, i32)) -> Self {
        Self(name, index, 0)
    }
}

impl From<(&'static str, Handle)> for Property {
    fn from((name, constant): (&'static str, Handle)) -> Self {
        Self(name, constant.0 as i32, 0)
    }
}

impl From<(&'static str, i32, i32)> for Property {
    fn from((name, first, second): (&'static str, i32, i32)) -> Self {
        Self(name, first, second)
    }
}

#[derive(Clone)]
pub(crate) struct Object {
    pub kind: &'static str,
    /// Unlike an id, this is never used twice.
    pub serial: u64,
    /// By hashtables, groups and other objects. The engine counts the script's variables.
    pub held: u32,
    /// It was given to a native that is not simulated, so the game may have a use for it.
    pub may_be_in_use: bool,
    /// Known only while leaks are looked for.
    pub made_at: Option<Place>,
    pub made_when: Time,
    /// `None` once it is destroyed.
    state: Option<Box<dyn AnyState>>,
    properties: FxHashMap<Property, Value>,
}

impl Object {
    pub fn is_alive(&self) -> bool {
        self.state.is_some()
    }

    pub fn can_leak(&self) -> bool {
        self.state.as_ref().is_some_and(|state| AnyState::can_leak(&**state))
    }
}

/// Names an object without holding its id, and never comes to name another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Weak {
    pub handle: Handle,
    serial: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Objects {
    by_id: Vec<Object>,
    made: u64,
    free: Vec<Handle>,
    /// Destroyed objects whose ids may still be held; the first `long_held` were when they were last looked at.
    destroyed: Vec<Handle>,
    long_held: usize,
    /// Grows as time passes, and pays for looking at the long-held ids again.
    patience: usize,
}

impl Objects {
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&Object> {
        self.by_id.get(handle.0.wrapping_sub(FIRST_ID) as usize)
    }

    #[inline]
    fn get_mut(&mut self, handle: Handle) -> Option<&mut Object> {
        self.by_id.get_mut(handle.0.wrapping_sub(FIRST_ID) as usize)
    }

    pub fn alive(&self, handle: Handle) -> Option<&Object> {
        self.get(handle).filter(|object| object.is_alive())
    }

    pub fn iter(&self) -> impl Iterator<Item = (Handle, &Object)> {
        (FIRST_ID..).map(Handle).zip(&self.by_id)
    }

    /// An object's state, without a finding if it is destroyed.
    #[inline]
    pub fn peek<T: State>(&self, handle: Handle) -> Option<&T> {
        (self.get(handle)?.state.as_deref()? as &dyn Any).downcast_ref()
    }

    #[inline]
    pub fn peek_mut<T: State>(&mut self, handle: Handle) -> Option<&mut T> {
        (self.get_mut(handle)?.state.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    pub fn property(&self, handle: Handle, property: impl Into<Property>) -> Option<&Value> {
        self.get(handle)?.properties.get(&property.into())
    }

    pub fn weak(&self, handle: Handle) -> Weak {
        Weak { handle, serial: self.get(handle).map_or(0, |object| object.serial) }
    }

    /// The handle, if the object still lives.
    pub fn upgrade(&self, weak: Weak) -> Option<Handle> {
        self.alive(weak.handle).filter(|object| object.serial == weak.serial).map(|_| weak.handle)
    }

    /// Keeps a handle's id from being used again, and its object from counting as a leak. Other values are ignored.
    #[inline]
    pub fn hold(&mut self, value: &Value) {
        if let Value::Handle(handle) = *value
            && let Some(object) = self.get_mut(handle)
        {
            object.held += 1;
        }
    }

    #[inline]
    pub fn let_go(&mut self, value: &Value) {
        if let Value::Handle(handle) = *value
            && let Some(object) = self.get_mut(handle)
        {
            object.held = object.held.saturating_sub(1);
        }
    }

    pub fn assume_in_use(&mut self, value: &Value) {
        if let Value::Handle(handle) = *value
            && let Some(object) = self.get_mut(handle)
        {
            object.may_be_in_use = true;
        }
    }

    /// For what exists before the script starts.
    pub fn add<T: State>(&mut self, state: T) -> Handle {
        self.insert(T::KIND, Box::new(state), None, Time(0))
    }

    fn insert(&mut self, kind: &'static str, state: Box<dyn AnyState>, made_at: Option<Place>, now: Time) -> Handle {
        self.made += 1;
        let (serial, state, properties) = (self.made, Some(state), FxHashMap::default());
        let object = Object { kind, serial, held: 0, may_be_in_use: false, made_at, made_when: now, state, properties };
        // Assumed: the id that was freed last is used first.
        if let Some(handle) = self.free.pop() {
            self.by_id[(handle.0 - FIRST_ID) as usize] = object;
            return handle;
        }
        self.by_id.push(object);
        Handle(FIRST_ID + self.by_id.len() as u32 - 1)
    }
}

impl Game<'_> {
    pub(crate) fn create<T: State>(&mut self, state: T) -> Handle {
        self.create_as(T::KIND, Box::new(state))
    }

    /// An object that has only properties.
    pub(crate) fn create_plain(&mut self, kind: &'static str) -> Handle {
        self.create_as(kind, Box::new(Plain))
    }

    fn create_as(&mut self, kind: &'static str, state: Box<dyn AnyState>) -> Handle {
        self.trace_call(&[]);
        let made_at = if self.settings.find_leaks { self.blame(self.frames()) } else { None };
        if self.objects.free.is_empty() {
            self.memory += OBJECT_BYTES;
        }
        let now = self.clock.now;
        self.objects.insert(kind, state, made_at, now)
    }

    /// Whether the object lives. Using a destroyed one is a finding; null is not.
    #[inline]
    pub(crate) fn check(&mut self, handle: Handle) -> bool {
        let Some(object) = self.objects.get(handle) else { return false };
        if !object.is_alive() {
            self.report_destroyed(object.kind);
            return false;
        }
        true
    }

    #[cold]
    fn report_destroyed(&mut self, kind: &str) {
        self.warn(&codes::DESTROYED_OBJECT, format!("`{}` is given a destroyed {kind}", self.native));
    }

    #[inline]
    pub(crate) fn state<T: State>(&mut self, handle: Handle) -> Option<&mut T> {
        if self.check(handle) { self.objects.peek_mut(handle) } else { None }
    }

    /// Reads or changes an object's state. Null and destroyed objects give the result's default.
    #[inline]
    pub(crate) fn with<T: State, R: Default>(&mut self, handle: Handle, action: impl FnOnce(&mut T) -> R) -> R {
        self.state(handle).map(action).unwrap_or_default()
    }

    pub(crate) fn destroy(&mut self, handle: Handle) {
        if !self.check(handle) {
            return;
        }
        self.trace_call(&[handle.into()]);
        self.events.forget(handle);
        let Some(object) = self.objects.get_mut(handle) else { return };
        object.state = None;
        let properties = std::mem::take(&mut object.properties);
        properties.values().for_each(|value| self.objects.let_go(value));
        self.memory -= properties.len() * PROPERTY_BYTES;
        self.objects.destroyed.push(handle);
    }

    /// What was last set, or the type's default.
    pub(crate) fn get<T: Scalar>(&mut self, handle: Handle, property: impl Into<Property>) -> T {
        self.get_or(handle, property, T::from_value(&Value::Null))
    }

    pub(crate) fn get_or<T: Scalar>(&mut self, handle: Handle, property: impl Into<Property>, unset: T) -> T {
        if !self.check(handle) {
            return T::from_value(&Value::Null);
        }
        self.objects.property(handle, property).map_or(unset, T::from_value)
    }

    pub(crate) fn set(&mut self, handle: Handle, property: impl Into<Property>, value: impl Scalar) {
        if !self.check(handle) {
            return;
        }
        let value = value.into_value();
        self.objects.hold(&value);
        match self.objects.get_mut(handle).and_then(|object| object.properties.insert(property.into(), value)) {
            Some(old) => self.objects.let_go(&old),
            None => self.memory += PROPERTY_BYTES,
        }
    }

    /// Known: an id is used again only once its object is destroyed and nothing holds it. Assumed: that happens
    /// between threads, so that no value on its way through an expression loses its object.
    pub(crate) fn free_ids(&mut self) {
        let (objects, engine) = (&mut self.world.objects, &*self.engine);
        objects.patience += 1 + objects.destroyed.len() - objects.long_held;
        if objects.patience >= objects.long_held {
            (objects.patience, objects.long_held) = (0, 0);
        }
        for handle in objects.destroyed.split_off(objects.long_held) {
            let Some(holders) = engine.holders(handle).filter(|holders| holders.abandoned_in.is_none()) else {
                continue;
            };
            let is_held = holders.variables > 0 || objects.get(handle).is_some_and(|object| object.held > 0);
            if is_held { objects.destroyed.push(handle) } else { objects.free.push(handle) }
        }
        objects.long_held = objects.destroyed.len();
    }
}
