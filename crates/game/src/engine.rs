//! What the game needs from whatever runs the script.

use senf_source::Name;
use senf_vm::{Callback, Fault, Frame, Handle, ThreadId, Usage, Value};

use crate::World;

pub trait Engine {
    /// A thread that is about to call `callback`.
    fn spawn(&mut self, callback: Callback) -> ThreadId;

    /// Runs a thread, and hands each native to [`crate::Game::call_native`], which may come back here for other
    /// threads. A thread that was interrupted goes on as if its native had returned nothing.
    fn resume(&mut self, world: &mut World, thread: ThreadId) -> Outcome;

    /// Called once for each thread, however it ended.
    fn discard(&mut self, thread: ThreadId);

    /// Innermost first. A thread that has ended still has the stack it ended with.
    fn stack(&self, thread: ThreadId) -> Vec<Frame>;

    /// The function without parameters that `ExecuteFunc` means by this name.
    fn function(&mut self, name: &[u8]) -> Option<Callback>;

    /// The value of a real global, for variable events.
    fn real_variable(&mut self, _name: &[u8]) -> Option<f32> {
        None
    }

    /// What the thread has used of the operation limit since it started, or since this was last asked.
    fn take_usage(&mut self, _thread: ThreadId) -> Usage {
        Usage::default()
    }

    /// Takes work that the game did for the script off its step budget. False once that is used up.
    fn spend_steps(&mut self, _steps: u64) -> bool {
        true
    }

    /// `None` if the engine does not count. Then no id is used twice, and no leak is found.
    fn holders(&self, _handle: Handle) -> Option<Holders> {
        None
    }

    /// Calls `visit` with the script's integers, among which may be ids that it turns back into handles.
    fn visit_integers(&self, _visit: &mut dyn FnMut(i32)) {}
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Returned(Value),
    /// A native gave an [`Interrupt`].
    Interrupted,
    Died(Fault),
}

/// The thread must stop here. The world knows why, and whether it will go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupt;

/// The script's variables that hold a handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holders {
    pub variables: u32,
    /// The function and name of a local that still held the handle when it returned.
    pub abandoned_in: Option<(Frame, Name)>,
}
