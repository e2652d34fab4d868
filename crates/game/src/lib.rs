//! The simulated world and its natives.
