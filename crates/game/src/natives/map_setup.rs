//! The map and the game as a whole: what `config` sets, and what the script can ask about it.

use senf_vm::Handle;

use super::geometry::Point;
use crate::objects::State;
use crate::{Game, World};

const VERSION_FROZEN_THRONE: Handle = Handle(1);
const GAME_TYPE_USE_MAP_SETTINGS: Handle = Handle(4);
const SPEED_NORMAL: Handle = Handle(2);
const DIFFICULTY_NORMAL: Handle = Handle(1);

natives! { game;
    sync SetTeams(count: integer) => game.set(game.map(), "teams", count);
    read GetTeams() -> integer => game.get(game.map(), "teams");
    sync SetPlayers(count: integer) => game.set(game.map(), "players", count);
    read GetPlayers() -> integer => game.get_or(game.map(), "players", game.settings.players as i32);
    sync DefineStartLocation(index: integer, x: real, y: real) => define_start(game, index, Point { x, y });
    sync DefineStartLocationLoc(index: integer, place: location) =>
        game.at(place, |game, place| define_start(game, index, place));
    read GetStartLocationX(index: integer) -> real => start_location(game, index).x;
    read GetStartLocationY(index: integer) -> real => start_location(game, index).y;
    sync GetStartLocationLoc(index: integer) -> location =>
        { let start = start_location(game, index); game.create(start) };
    sync SetStartLocPrio(index: integer, slot: integer, other: integer, priority: startlocprio) => {
        game.set(game.map(), ("preferred start", index, slot), other);
        game.set(game.map(), ("start priority", index, slot), priority);
    };
    read GetStartLocPrioSlot(index: integer, slot: integer) -> integer =>
        game.get(game.map(), ("preferred start", index, slot));
    read GetStartLocPrio(index: integer, slot: integer) -> startlocprio =>
        game.get(game.map(), ("start priority", index, slot));
    read GetGameTypeSelected() -> gametype => GAME_TYPE_USE_MAP_SETTINGS;
    sync SetGameTypeSupported(kind: gametype, supported: boolean) =>
        game.set(game.map(), ("supports", kind), supported);
    read IsGameTypeSupported(kind: gametype) -> boolean => game.get(game.map(), ("supports", kind));
    sync SetMapFlag(flag: mapflag, value: boolean) => game.set(game.map(), ("flag", flag), value);
    read IsMapFlagSet(flag: mapflag) -> boolean => game.get(game.map(), ("flag", flag));
    sync SetGamePlacement(placement: placement) => game.set(game.map(), "placement", placement);
    read GetGamePlacement() -> placement => game.get(game.map(), "placement");
    sync SetGameSpeed(speed: gamespeed) => game.set(game.map(), "speed", speed);
    read GetGameSpeed() -> gamespeed => game.get_or(game.map(), "speed", SPEED_NORMAL);
    sync SetGameDifficulty(difficulty: gamedifficulty) => game.set(game.map(), "difficulty", difficulty);
    read GetGameDifficulty() -> gamedifficulty => game.get_or(game.map(), "difficulty", DIFFICULTY_NORMAL);
    sync SetResourceDensity(density: mapdensity) => game.set(game.map(), "resources", density);
    read GetResourceDensity() -> mapdensity => game.get(game.map(), "resources");
    sync SetCreatureDensity(density: mapdensity) => game.set(game.map(), "creatures", density);
    read GetCreatureDensity() -> mapdensity => game.get(game.map(), "creatures");
    read VersionGet() -> version => VERSION_FROZEN_THRONE;
    read VersionCompatible(version: version) -> boolean => version <= VERSION_FROZEN_THRONE;
    read VersionSupported(version: version) -> boolean => version <= VERSION_FROZEN_THRONE;
}

/// An object that the script never sees, whose properties are those of the whole game.
#[derive(Clone, Default)]
pub(crate) struct Map(Handle);

impl State for Map {
    const KIND: &'static str = "map";
}

pub(super) fn set_up(world: &mut World) {
    world.families.map = Map(world.objects.add(Map::default()));
}

impl World {
    pub(crate) fn map(&self) -> Handle {
        self.families.map.0
    }
}

fn define_start(game: &mut Game<'_>, index: i32, place: Point) {
    game.set(game.map(), ("start x", index), place.x);
    game.set(game.map(), ("start y", index), place.y);
}

pub(super) fn start_location(game: &mut Game<'_>, index: i32) -> Point {
    Point { x: game.get(game.map(), ("start x", index)), y: game.get(game.map(), ("start y", index)) }
}
