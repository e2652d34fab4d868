//! The natives, one family a file. To add a family, declare its module and list its table in [`FAMILIES`].

/// Declares `NATIVES` for natives that return nothing and do nothing, but report a destroyed first argument.
macro_rules! without_effect {
    ($reach:ident; $($name:ident($($parameter:ident: $ty:ident),*);)+) => {
        pub(crate) static NATIVES: &[$crate::Native] = &[$($crate::Native {
            name: stringify!($name),
            reach: reach!($reach),
            parameters: &[$((stringify!($parameter), stringify!($ty))),*],
            result: "",
            run: $crate::natives::check_subject,
        }),+];
    };
}

mod abilities;
mod ai;
pub(crate) mod boolexprs;
mod compile_time;
mod destructables;
mod fields;
mod forces;
mod game_caches;
mod game_state;
mod geometry;
mod groups;
mod hashtables;
mod inert;
mod items;
mod map_setup;
mod maths;
pub(crate) mod network;
pub(crate) mod object_data;
pub(crate) mod object_editing;
mod output;
pub(crate) mod players;
mod pools;
mod presentation;
mod random;
mod regions;
mod sqlite;
mod stock;
mod strings;
pub(crate) mod terrain;
mod testing;
mod timers;
pub(crate) mod triggers;
mod ui;
mod units;
mod vision;
mod widgets;

use senf_vm::Value;

use crate::{Game, Native, World};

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
    regions::NATIVES,
    terrain::NATIVES,
    game_state::NATIVES,
    vision::NATIVES,
    object_data::NATIVES,
    widgets::NATIVES,
    units::NATIVES,
    units::classes::NATIVES,
    units::ownership::NATIVES,
    units::stats::NATIVES,
    units::life::NATIVES,
    units::damage::NATIVES,
    units::heroes::NATIVES,
    units::inventory::NATIVES,
    units::orders::NATIVES,
    units::events::NATIVES,
    abilities::NATIVES,
    fields::NATIVES,
    items::NATIVES,
    destructables::NATIVES,
    pools::NATIVES,
    groups::NATIVES,
    ai::NATIVES,
    ui::ability_texts::NATIVES,
    ui::boards::NATIVES,
    ui::camera::NATIVES,
    ui::dialogs::NATIVES,
    ui::effects::NATIVES,
    ui::frames::NATIVES,
    ui::input::NATIVES,
    ui::quests::NATIVES,
    ui::sounds::NATIVES,
    ui::text_tags::NATIVES,
    presentation::audio::NATIVES,
    presentation::interface::NATIVES,
    presentation::scene::NATIVES,
    inert::ai::NATIVES,
    inert::answers::NATIVES,
    inert::machine::NATIVES,
    inert::world::NATIVES,
    testing::NATIVES,
    compile_time::NATIVES,
    object_editing::NATIVES,
    sqlite::NATIVES,
];

/// What families keep beside their objects.
#[derive(Clone, Default)]
pub(crate) struct Families {
    pub ai_commands: ai::Commands,
    pub arrivals: units::Arrivals,
    pub blows: units::damage::Blows,
    pub boolexprs: boolexprs::Cache,
    pub databases: sqlite::Databases,
    pub day: game_state::Day,
    pub definitions: object_editing::Definitions,
    pub dialogs: ui::dialogs::Dialogs,
    pub frames: ui::frames::Frames,
    pub game_caches: game_caches::Caches,
    pub ground: terrain::Ground,
    pub hashtables: hashtables::Usage,
    pub map: map_setup::Map,
    pub marks: ui::effects::Marks,
    pub players: players::Players,
    pub population: widgets::Population,
    pub random: random::Generator,
    pub text_tags: ui::text_tags::TextTags,
    pub variables: triggers::Variables,
    pub watched: regions::Watched,
}

/// Makes what exists before the script starts.
pub(crate) fn set_up(world: &mut World) {
    world.families.random = random::Generator::new(world.settings.seed);
    players::set_up(world);
    map_setup::set_up(world);
    destructables::set_up(world);
}

fn check_subject(game: &mut Game<'_>, arguments: &[Value]) -> Value {
    if let Some(&Value::Handle(subject)) = arguments.first() {
        game.check(subject);
    }
    Value::Null
}
