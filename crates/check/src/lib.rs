//! Names and types: the game's rules for JASS, Wurst's for Wurst.

pub mod jass;
pub mod wurst;
