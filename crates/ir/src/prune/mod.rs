//! Drops all that a running map cannot reach. Every build does this.

mod compact;
mod reach;

use crate::Program;

/// Keeps what `load_order`, `config`, `main` and the pinned items lead to, and renumbers it.
///
/// A dispatcher leads only to the methods of classes whose allocator is reached, and gets a new body for those.
/// A global that nothing reads goes with its stores, if these have no other effect. String ids stay as they are.
pub fn prune(program: &mut Program) {
    let reached = reach::reach(program);
    compact::compact(program, &reached);
}
