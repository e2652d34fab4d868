//! The simulated world and its natives.
//!
//! A [`World`] is plain data. An [`Engine`] runs the script: the VM in a [`Session`], or embedded Lua. [`Game`] is
//! the two together, and what every native is given. Each native is a row in a table under `natives/`.
//!
//! Nothing here was measured in the game by us. Comments say *known* for what a public source reports, and *assumed*
//! for the rest.

#[macro_use]
mod native;

mod api;
mod clock;
pub mod codes;
mod engine;
mod events;
mod findings;
mod game;
mod leaks;
mod natives;
mod objects;
mod session;
mod settings;
mod text;
mod threads;
mod trace;
mod world;

pub use api::{BuiltinApi, builtin_api};
pub use engine::{Engine, Holders, Interrupt, Outcome};
pub use findings::{Failure, Finding, Halt};
pub use game::Game;
pub use native::{Binding, Native, Reach, Type};
pub use natives::network::Message;
pub use natives::object_data::{MapContents, PlacedDestructable};
pub use natives::object_editing::{EditValue, ObjectDefinition, ObjectEdit};
pub use natives::terrain::{Corner, Terrain};
pub use senf_vm::{Callback, Fault, Frame, Handle, Limits, ThreadId, Value};
pub use session::Session;
pub use settings::{Input, InputKind, Mode, Printer, Settings, SqlAccess, TriggerStrings};
pub use trace::{Trace, TracedCall};
pub use world::World;
