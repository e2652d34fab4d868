//! Natives that only change what a player sees or hears, and that nothing can read back. They do nothing here.

pub(super) mod audio;
pub(super) mod interface;
pub(super) mod scene;
