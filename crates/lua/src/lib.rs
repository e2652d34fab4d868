//! Real Lua 5.3 with the game's 32-bit numbers, as an engine for the simulated game.

mod engine;
mod natives;
#[allow(unsafe_code)]
mod state;

pub use engine::{LuaEngine, STEPS, SyntaxError};
