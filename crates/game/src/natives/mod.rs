//! The natives, one family a file. To add a family, declare its module and list its table in [`FAMILIES`].

pub(crate) mod boolexprs;
mod compile_time;
mod forces;
mod game_caches;
mod geometry;
mod groups;
mod hashtables;
mod map_setup;
mod maths;
mod mocks;
pub(crate) mod network;
pub(crate) mod object_editing;
mod output;
pub(crate) mod players;
mod random;
mod sqlite;
mod strings;
mod testing;
mod timers;
pub(crate) mod triggers;
mod units;

use crate::{Native, World};

pub(crate) static FAMILIES: &[&[Native]] = &[
    strings::NATIVES,
    maths::NATIVES,
    random::NATIVES,
    output::NATIVES,
    hashtables::NATIVES,
    hashtables::HANDLE_NATIVES,
    game_caches::NATIVES,
    timers::NATIVES,
    boolexprs::NATIVES,
    triggers::NATIVES,
    map_setup::NATIVES,
    players::NATIVES,
    network::NATIVES,
    forces::NATIVES,
    geometry::NATIVES,
    units::NATIVES,
    groups::NATIVES,
    mocks::NATIVES,
    testing::NATIVES,
    compile_time::NATIVES,
    object_editing::NATIVES,
    sqlite::NATIVES,
];

/// What families keep beside their objects.
#[derive(Clone, Default)]
pub(crate) struct Families {
    pub boolexprs: boolexprs::Cache,
    pub databases: sqlite::Databases,
    pub definitions: object_editing::Definitions,
    pub game_caches: game_caches::Caches,
    pub hashtables: hashtables::Usage,
    pub map: map_setup::Map,
    pub players: players::Players,
    pub random: random::Generator,
    pub variables: triggers::Variables,
}

/// Makes what exists before the script starts.
pub(crate) fn set_up(world: &mut World) {
    world.families.random = random::Generator::new(world.settings.seed);
    players::set_up(world);
    map_setup::set_up(world);
}
