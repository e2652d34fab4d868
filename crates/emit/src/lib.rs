//! From IR to the text of a JASS or Lua script.
//!
//! Each target first rewrites the program into what its language can say, and then prints the functions in parallel.

pub mod codes;
mod jass;
mod lua;
mod names;
mod startup;
mod synthesis;
mod text;
mod uses;

use rustc_hash::FxHashSet;
use senf_source::{Name, Patch, Sources};

pub use jass::jass;
pub use lua::{lua, lua_library};

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The shortest names and the least white space, instead of a script for people to read.
    pub release: bool,
    pub patch: Patch,
    pub game: &'a GameNames,
    pub sources: &'a Sources,
}

/// The names that the game has taken before the script loads.
#[derive(Clone, Debug, Default)]
pub struct GameNames {
    /// Every type, global, native and function of the game API.
    pub declared: FxHashSet<Name>,
    /// Whether `declared` comes from the game's own files. If not, the script avoids every name shaped like theirs.
    pub is_complete: bool,
}
