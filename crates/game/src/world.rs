//! Everything that the game knows, as data that can be cloned.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_source::Name;
use senf_vm::Handle;

use crate::clock::Clock;
use crate::events::Events;
use crate::findings::Findings;
use crate::natives::{self, Families};
use crate::objects::Objects;
use crate::threads::Threads;
use crate::{Halt, Mode, Settings, Trace};

/// The buffer of the output grows by doubling, and for a moment both the old and the new one take memory.
const OUTPUT_WEIGHT: usize = 3;

#[derive(Clone)]
pub struct World {
    pub(crate) settings: Arc<Settings>,
    pub(crate) objects: Objects,
    pub(crate) clock: Clock,
    pub(crate) threads: Threads,
    pub(crate) events: Events,
    pub(crate) families: Families,
    pub(crate) findings: Findings,
    /// Set once the whole run must end.
    pub(crate) halt: Option<Halt>,
    /// Whether JASS globals are getting their initial values.
    pub(crate) is_loading: bool,
    /// The native that is running.
    pub(crate) native: Name,
    pub(crate) unsimulated: FxHashMap<Name, u64>,
    /// Roughly the bytes that the script has made the world take.
    pub(crate) memory: usize,
    output: Vec<u8>,
    /// Set this to record what must stay in step between players.
    pub trace: Option<Trace>,
}

impl World {
    pub fn new(settings: Settings) -> Self {
        let mut world = Self {
            objects: Objects::default(),
            clock: Clock::default(),
            threads: Threads::default(),
            events: Events::default(),
            families: Families::default(),
            findings: Findings::default(),
            halt: None,
            is_loading: false,
            native: senf_source::name!("main"),
            unsimulated: FxHashMap::default(),
            memory: 0,
            output: Vec::new(),
            trace: None,
            settings: Arc::new(settings),
        };
        natives::set_up(&mut world);
        world
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether the game's rules hold, and not those of compile time and tests.
    pub(crate) fn is_run(&self) -> bool {
        self.settings.mode == Mode::Run
    }

    /// Virtual time since the start.
    pub fn seconds(&self) -> f64 {
        self.clock.now.seconds()
    }

    /// Why the run ended before its time, if it did.
    pub fn halt(&self) -> Option<&Halt> {
        self.halt.as_ref()
    }

    /// The natives that were called but are not simulated, most called first.
    pub fn unsimulated(&self) -> Vec<(Name, u64)> {
        let mut calls: Vec<_> = self.unsimulated.iter().map(|(&name, &count)| (name, count)).collect();
        calls.sort_by_key(|&(name, count)| (std::cmp::Reverse(count), name.as_str()));
        calls
    }

    /// The type of a living object.
    pub fn kind_of(&self, handle: Handle) -> Option<&'static str> {
        self.objects.alive(handle).map(|object| object.kind)
    }

    pub fn take_output(&mut self) -> Vec<u8> {
        self.memory -= OUTPUT_WEIGHT * self.output.len();
        std::mem::take(&mut self.output)
    }

    pub fn print_line(&mut self, text: &[u8]) {
        if let Some(printer) = &self.settings.printer {
            return printer(&[text, b"\n"].concat());
        }
        self.output.extend_from_slice(text);
        self.output.push(b'\n');
        self.memory += OUTPUT_WEIGHT * (text.len() + 1);
    }
}
