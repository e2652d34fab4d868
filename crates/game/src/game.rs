//! A world together with the engine that runs its script.

use std::ops::{Deref, DerefMut};

use senf_source::Name;
use senf_vm::{Callback, Fault, Value};

use crate::clock::Time;
use crate::threads::{Responses, Sleep};
use crate::{Binding, Engine, Halt, Interrupt, Reach, Type, World, codes, natives};

/// Known.
const CRASH_WHILE_LOADING: [&str; 4] = ["CreateLeaderboard", "CreateMultiboard", "CreateQuest", "GetObjectName"];

pub struct Game<'a> {
    pub(crate) world: &'a mut World,
    pub(crate) engine: &'a mut dyn Engine,
}

impl<'a> Game<'a> {
    #[inline]
    pub fn new(world: &'a mut World, engine: &'a mut dyn Engine) -> Self {
        Self { world, engine }
    }

    /// Runs the initialisers of a JASS script's globals.
    pub(crate) fn load(&mut self, initializers: impl Iterator<Item = Callback>) {
        self.is_loading = true;
        initializers.for_each(|initializer| _ = self.start(initializer, Responses::new(), Sleep::Fatal));
        self.is_loading = false;
    }

    /// Runs each of `entries` in a thread of its own, and then up to `seconds` of virtual time.
    pub fn play(&mut self, entries: &[Callback], seconds: f64) {
        natives::players::schedule_inputs(self);
        for &entry in entries {
            self.start(entry, Responses::new(), Sleep::Allowed);
        }
        self.run_until(Time::from_seconds(seconds));
        match self.halt.clone() {
            Some(Halt::Failure(failure)) => self.findings.add(failure, None),
            _ if self.settings.find_leaks => self.report_leaks(),
            _ => {}
        }
    }

    pub fn call_native(&mut self, binding: &Binding, arguments: &[Value]) -> Result<Value, Interrupt> {
        let outer = self.enter_native(binding);
        let mut result = self.run_native(binding, arguments);
        self.leave_native(outer, binding, &mut result).map(|()| result)
    }

    /// Gives the name of the native that was running. The three steps of a call stand apart so that the VM can read
    /// the result where it was made: moving a value that was just written stalls the processor.
    #[inline(always)]
    pub(crate) fn enter_native(&mut self, binding: &Binding) -> Name {
        std::mem::replace(&mut self.native, binding.name)
    }

    #[inline(always)]
    pub(crate) fn run_native(&mut self, binding: &Binding, arguments: &[Value]) -> Value {
        match binding.native {
            _ if self.is_loading && CRASH_WHILE_LOADING.contains(&binding.name.as_str()) => {
                let message = format!("`{}` crashes the game while globals get their initial values", binding.name);
                self.abort(&codes::GAME_CRASH, message);
                Value::Null
            }
            Some(native) if native.reach != Reach::Build || !self.is_run() => {
                if self.trace.is_some() && native.reach == Reach::Sync {
                    self.trace_call(arguments);
                }
                (native.run)(self, arguments)
            }
            _ => self.call_unsimulated(binding, arguments),
        }
    }

    #[inline(always)]
    pub(crate) fn leave_native(&mut self, outer: Name, binding: &Binding, result: &mut Value) -> Result<(), Interrupt> {
        self.native = outer;
        if binding.gives_constant && matches!(result, Value::Null) && !self.is_run() {
            *result = crate::native::ZERO_CONSTANT.into();
        }
        if self.memory > self.settings.limits.memory {
            self.die(Fault::OutOfMemory);
        }
        self.may_go_on()
    }

    #[inline]
    pub(crate) fn may_go_on(&self) -> Result<(), Interrupt> {
        if self.halt.is_some() || self.threads.pause.is_some() { Err(Interrupt) } else { Ok(()) }
    }

    #[cold]
    fn call_unsimulated(&mut self, binding: &Binding, arguments: &[Value]) -> Value {
        let name = binding.name;
        if !self.is_run() {
            let when = if self.settings.mode == crate::Mode::Test { "in a test" } else { "at compile time" };
            self.abort(&codes::UNSIMULATED_NATIVE, format!("the native `{name}` cannot be called {when}"));
        }
        *self.unsimulated.entry(name).or_default() += 1;
        arguments.iter().for_each(|argument| self.objects.assume_in_use(argument));
        match binding.result {
            Type::Integer => Value::Int(0),
            Type::Real => Value::Real(0.0),
            Type::Boolean => Value::Bool(false),
            Type::Handle(kind) if is_creator(name.as_str()) => self.create_plain(kind.as_str()).into(),
            Type::Nothing | Type::String | Type::Code | Type::Handle(_) => Value::Null,
        }
    }
}

/// Whether a native that returns a handle makes a new object, going by the game's habits of naming.
fn is_creator(name: &str) -> bool {
    ["Create", "Add", "Init", "Register", "TerrainDeform"].iter().any(|word| name.contains(word))
}

impl Deref for Game<'_> {
    type Target = World;

    #[inline]
    fn deref(&self) -> &World {
        self.world
    }
}

impl DerefMut for Game<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut World {
        self.world
    }
}
