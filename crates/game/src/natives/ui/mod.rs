//! What players see, hear and click. Nothing is drawn: objects exist, and their getters return what was set.

pub(super) mod ability_texts;
pub(super) mod boards;
pub(super) mod camera;
pub(super) mod dialogs;
pub(super) mod effects;
pub(super) mod frames;
pub(super) mod input;
pub(super) mod quests;
pub(super) mod sounds;
pub(super) mod text_tags;
