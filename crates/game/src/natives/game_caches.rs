//! Game caches. They start empty and are never written to disk. Assumed: keys ignore letter case.

use rustc_hash::FxHashMap;
use senf_vm::{Handle, Value};

use super::geometry::Point;
use super::network::{self, Message};
use super::units::stored::StoredUnit;
use crate::Game;
use crate::native::Scalar;
use crate::objects::State;
use crate::text::Text;

const ENTRY_BYTES: usize = 128;

natives! { game;
    sync InitGameCache(file: string) -> gamecache => {
        let caches = &mut game.families.game_caches;
        let index = *caches.by_file.entry(file.to_ascii_lowercase()).or_insert(caches.contents.len());
        caches.contents.resize_with(caches.by_file.len(), Missions::default);
        game.create(GameCache(index))
    };
    local SaveGameCache(cache: gamecache) -> boolean => game.check(cache);
    read ReloadGameCachesFromDisk() -> boolean => true;
    read FlushGameCache(cache: gamecache) => {
        let flushed = missions(game, cache).map(std::mem::take).unwrap_or_default();
        game.memory -= ENTRY_BYTES * flushed.values().map(FxHashMap::len).sum::<usize>();
    };
    read FlushStoredMission(cache: gamecache, mission: string) => {
        let flushed = missions(game, cache).and_then(|missions| missions.remove(&mission.to_ascii_lowercase()));
        game.memory -= ENTRY_BYTES * flushed.map_or(0, |entries| entries.len());
    };

    read StoreInteger(cache: gamecache, mission: string, key: string, value: integer) =>
        _ = store(game, cache, &mission, &key, Slot::Integer, value);
    read GetStoredInteger(cache: gamecache, mission: string, key: string) -> integer =>
        Scalar::from_value(&find(game, cache, &mission, &key, Slot::Integer).unwrap_or_default());
    read HaveStoredInteger(cache: gamecache, mission: string, key: string) -> boolean =>
        find(game, cache, &mission, &key, Slot::Integer).is_some();
    read FlushStoredInteger(cache: gamecache, mission: string, key: string) =>
        flush(game, cache, &mission, &key, Slot::Integer);
    local SyncStoredInteger(cache: gamecache, mission: string, key: string) =>
        send(game, cache, mission, key, Slot::Integer);

    read StoreReal(cache: gamecache, mission: string, key: string, value: real) =>
        _ = store(game, cache, &mission, &key, Slot::Real, value);
    read GetStoredReal(cache: gamecache, mission: string, key: string) -> real =>
        Scalar::from_value(&find(game, cache, &mission, &key, Slot::Real).unwrap_or_default());
    read HaveStoredReal(cache: gamecache, mission: string, key: string) -> boolean =>
        find(game, cache, &mission, &key, Slot::Real).is_some();
    read FlushStoredReal(cache: gamecache, mission: string, key: string) =>
        flush(game, cache, &mission, &key, Slot::Real);
    local SyncStoredReal(cache: gamecache, mission: string, key: string) =>
        send(game, cache, mission, key, Slot::Real);

    read StoreBoolean(cache: gamecache, mission: string, key: string, value: boolean) =>
        _ = store(game, cache, &mission, &key, Slot::Boolean, value);
    read GetStoredBoolean(cache: gamecache, mission: string, key: string) -> boolean =>
        Scalar::from_value(&find(game, cache, &mission, &key, Slot::Boolean).unwrap_or_default());
    read HaveStoredBoolean(cache: gamecache, mission: string, key: string) -> boolean =>
        find(game, cache, &mission, &key, Slot::Boolean).is_some();
    read FlushStoredBoolean(cache: gamecache, mission: string, key: string) =>
        flush(game, cache, &mission, &key, Slot::Boolean);
    local SyncStoredBoolean(cache: gamecache, mission: string, key: string) =>
        send(game, cache, mission, key, Slot::Boolean);

    read StoreString(cache: gamecache, mission: string, key: string, value: string) -> boolean =>
        store(game, cache, &mission, &key, Slot::String, value);
    read GetStoredString(cache: gamecache, mission: string, key: string) -> string =>
        Scalar::from_value(&find(game, cache, &mission, &key, Slot::String).unwrap_or_default());
    read HaveStoredString(cache: gamecache, mission: string, key: string) -> boolean =>
        find(game, cache, &mission, &key, Slot::String).is_some();
    read FlushStoredString(cache: gamecache, mission: string, key: string) =>
        flush(game, cache, &mission, &key, Slot::String);
    local SyncStoredString(cache: gamecache, mission: string, key: string) =>
        send(game, cache, mission, key, Slot::String);

    read StoreUnit(cache: gamecache, mission: string, key: string, unit: unit) -> boolean => game.check(unit) && {
        let (stored, index) = (StoredUnit::of(game, unit), game.families.game_caches.units.len() as i32);
        game.families.game_caches.units.push(stored);
        game.memory += ENTRY_BYTES;
        store(game, cache, &mission, &key, Slot::Unit, index)
    };
    sync RestoreUnit(cache: gamecache, mission: string, key: string, owner: player, x: real, y: real, facing: real) -> unit => {
        let index = find(game, cache, &mission, &key, Slot::Unit);
        let stored = index.and_then(|index| game.families.game_caches.units.get(index.to_int() as usize).cloned());
        stored.map_or(Handle::NULL, |stored| stored.restore(game, owner, Point { x, y }, facing))
    };
    read HaveStoredUnit(cache: gamecache, mission: string, key: string) -> boolean =>
        find(game, cache, &mission, &key, Slot::Unit).is_some();
    read FlushStoredUnit(cache: gamecache, mission: string, key: string) =>
        flush(game, cache, &mission, &key, Slot::Unit);
}

/// Known: all handles for one file share its contents.
#[derive(Clone, Default)]
pub(crate) struct Caches {
    by_file: FxHashMap<Vec<u8>, usize>,
    contents: Vec<Missions>,
    /// An entry for a unit is its index here.
    units: Vec<StoredUnit>,
}

type Missions = FxHashMap<Vec<u8>, FxHashMap<(Vec<u8>, Slot), Value>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Slot {
    Integer,
    Real,
    Boolean,
    String,
    Unit,
}

#[derive(Clone)]
struct GameCache(usize);

impl State for GameCache {
    const KIND: &'static str = "gamecache";
}

fn missions<'g>(game: &'g mut Game<'_>, cache: Handle) -> Option<&'g mut Missions> {
    let index = game.state::<GameCache>(cache)?.0;
    game.families.game_caches.contents.get_mut(index)
}

fn find(game: &mut Game<'_>, cache: Handle, mission: &[u8], key: &[u8], slot: Slot) -> Option<Value> {
    missions(game, cache)?.get(&mission.to_ascii_lowercase())?.get(&(key.to_ascii_lowercase(), slot)).cloned()
}

fn store(game: &mut Game<'_>, cache: Handle, mission: &[u8], key: &[u8], slot: Slot, value: impl Scalar) -> bool {
    let Some(missions) = missions(game, cache) else { return false };
    let entries = missions.entry(mission.to_ascii_lowercase()).or_default();
    if entries.insert((key.to_ascii_lowercase(), slot), value.into_value()).is_none() {
        game.memory += ENTRY_BYTES;
    }
    true
}

fn flush(game: &mut Game<'_>, cache: Handle, mission: &[u8], key: &[u8], slot: Slot) {
    let entries = missions(game, cache).and_then(|missions| missions.get_mut(&mission.to_ascii_lowercase()));
    if entries.and_then(|entries| entries.remove(&(key.to_ascii_lowercase(), slot))).is_some() {
        game.memory -= ENTRY_BYTES;
    }
}

/// A stored value on its way to all players.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Entry {
    cache: Handle,
    mission: Text,
    key: Text,
    slot: Slot,
    value: Value,
}

impl Entry {
    pub fn arrive(&self, game: &mut Game<'_>) {
        store(game, self.cache, &self.mission, &self.key, self.slot, self.value.clone());
    }
}

fn send(game: &mut Game<'_>, cache: Handle, mission: Text, key: Text, slot: Slot) {
    if let Some(value) = find(game, cache, &mission, &key, slot) {
        network::send(game, Message::stored(Entry { cache, mission, key, slot, value }));
    }
}
