//! A record of everything that must stay in step between players.
//!
//! A run makes millions of calls, so only their fingerprints are kept. Once two runs are known to part at some
//! call, running them again captures that one in full.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use senf_source::Sources;
use senf_vm::Value;

use crate::{Failure, Game, Input, codes};

#[derive(Clone, Debug, Default)]
pub struct Trace {
    fingerprints: Vec<u64>,
    wanted: Option<usize>,
    captured: Option<TracedCall>,
    /// What the local player has sent. A traced run delivers none of it: all runs that are compared must get every
    /// player's messages as inputs.
    pub sent: Vec<Input>,
}

#[derive(Clone, Debug)]
pub struct TracedCall {
    /// Its message is the call, as JASS would write it.
    pub call: Failure,
    pub seconds: f64,
}

impl TracedCall {
    pub fn stack_lines(&self, sources: &Sources) -> Vec<String> {
        crate::findings::stack_lines(&self.call.stack, sources)
    }
}

impl Trace {
    /// A trace that also keeps the call with this index.
    pub fn capturing(index: usize) -> Self {
        Self { wanted: Some(index), ..Self::default() }
    }

    pub fn captured(&self) -> Option<&TracedCall> {
        self.captured.as_ref()
    }

    /// The index of the first call that differs, or that only one of the two has.
    pub fn first_difference(&self, other: &Self) -> Option<usize> {
        let (own, other) = (&self.fingerprints, &other.fingerprints);
        let common = own.iter().zip(other).take_while(|(own, other)| own == other).count();
        (common < own.len().max(other.len())).then_some(common)
    }

    /// Whether, from the call at `index` on, this trace looks like `other` with calls put in front.
    pub fn has_extra_call(&self, other: &Self, index: usize) -> bool {
        let distance = |within: &Self, of: &Self| {
            let wanted = of.fingerprints.get(index)?;
            within.fingerprints.get(index..)?.iter().position(|call| call == wanted)
        };
        let unbounded = |distance: Option<usize>| distance.unwrap_or(usize::MAX);
        index >= other.fingerprints.len()
            || index < self.fingerprints.len() && unbounded(distance(self, other)) <= unbounded(distance(other, self))
    }
}

impl Game<'_> {
    /// Records that the running native changes the shared world.
    #[inline]
    pub(crate) fn trace_call(&mut self, arguments: &[Value]) {
        if let Some(mut trace) = self.trace.take() {
            if trace.wanted == Some(trace.fingerprints.len()) {
                let shown: Vec<_> = arguments.iter().map(|argument| self.describe(argument)).collect();
                let call = self.failure(&codes::DESYNC, format!("{}({})", self.native, shown.join(", ")));
                trace.captured = Some(TracedCall { call, seconds: self.seconds() });
            }
            trace.fingerprints.push(self.fingerprint(arguments));
            self.trace = Some(trace);
        }
    }

    fn fingerprint(&self, arguments: &[Value]) -> u64 {
        let mut hasher = FxHasher::default();
        (self.native, self.clock.now.0).hash(&mut hasher);
        for argument in arguments {
            match argument {
                Value::Real(value) => value.to_bits().hash(&mut hasher),
                Value::Text(text) => text.hash(&mut hasher),
                // An engine may number callbacks as it meets them. Different ones show by what they do.
                Value::Callback(_) => {}
                // Which ids are free depends on variables, and those may differ between players.
                Value::Handle(handle) => {
                    self.objects.get(*handle).map_or(handle.0.into(), |object| object.serial).hash(&mut hasher);
                }
                Value::Null | Value::Int(_) | Value::Bool(_) => argument.to_int().hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    fn describe(&self, value: &Value) -> String {
        match value {
            Value::Null => "null".into(),
            Value::Int(value) => value.to_string(),
            Value::Real(value) => format!("{value:?}"),
            Value::Bool(value) => value.to_string(),
            Value::Text(text) => format!("{:?}", String::from_utf8_lossy(text)),
            Value::Callback(_) => "code".into(),
            Value::Handle(handle) => match (self.player_id(*handle), self.objects.get(*handle)) {
                (Some(id), _) => format!("Player({id})"),
                (None, Some(object)) => format!("{} {}", object.kind, handle.0),
                (None, None) => handle.0.to_string(),
            },
        }
    }
}
