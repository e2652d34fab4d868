//! The map and the game as a whole: what `config` sets, and what the script can ask about it.

use senf_vm::Handle;

use crate::World;
use crate::objects::State;

const VERSION_FROZEN_THRONE: Handle = Handle(1);
const SPEED_NORMAL: Handle = Handle(2);
const DIFFICULTY_NORMAL: Handle = Handle(1);

natives! { game;
    local SetMapName(_name: string) => ();
    local SetMapDescription(_description: string) => ();
    sync SetTeams(count: integer) => game.set(game.map(), "teams", count);
    read GetTeams() -> integer => game.get(game.map(), "teams");
    sync SetPlayers(count: integer) => game.set(game.map(), "players", count);
    read GetPlayers() -> integer => game.get(game.map(), "players");
    sync DefineStartLocation(index: integer, x: real, y: real) => {
        game.set(game.map(), ("start x", index), x);
        game.set(game.map(), ("start y", index), y);
    };
    read GetStartLocationX(index: integer) -> real => game.get(game.map(), ("start x", index));
    read GetStartLocationY(index: integer) -> real => game.get(game.map(), ("start y", index));
    sync GetStartLocationLoc(index: integer) -> location => {
        let (x, y) = (game.get(game.map(), ("start x", index)), game.get(game.map(), ("start y", index)));
        game.create(super::geometry::Location { x, y })
    };
    // Players keep the start locations that `config` gives them, so priorities have nothing to decide.
    sync SetStartLocPrioCount(_index: integer, _count: integer) => ();
    sync SetStartLocPrio(_index: integer, _slot: integer, _other: integer, _priority: startlocprio) => ();
    sync SetEnemyStartLocPrioCount(_index: integer, _count: integer) => ();
    sync SetEnemyStartLocPrio(_index: integer, _slot: integer, _other: integer, _priority: startlocprio) => ();
    sync SetGameTypeSupported(kind: gametype, supported: boolean) => game.set(game.map(), ("supports", kind), supported);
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
    local SetCameraBounds(_x1: real, _y1: real, _x2: real, _y2: real, _x3: real, _y3: real, _x4: real, _y4: real) => ();
    // Assumed: the editor's defaults, for left, right, top and bottom.
    read GetCameraMargin(side: integer) -> real => if side < 2 { 512.0 } else { 256.0 };
    local SetDayNightModels(_terrain: string, _units: string) => ();
    local NewSoundEnvironment(_name: string) => ();
    local SetMapMusic(_music: string, _random: boolean, _index: integer) => ();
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
