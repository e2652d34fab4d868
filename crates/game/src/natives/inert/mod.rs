//! Natives that steer a part of the game that senf leaves out, such as pathfinding, sight, shops or saved games.
//! Each does nothing, or answers as in a game where that part never acts.

pub(super) mod ai;
pub(super) mod answers;
pub(super) mod machine;
pub(super) mod world;
