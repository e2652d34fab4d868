//! Hashtables. Assumed: each of the five types of value has its own slots, and a missing one reads as its default.

use rustc_hash::FxHashMap;
use senf_vm::{FIRST_COUNTED_HANDLE, Handle, Value};

use crate::native::Scalar;
use crate::objects::State;
use crate::{Game, World, codes};

/// Known. That the next is null is assumed.
const MAX_TABLES: u32 = 255;
const ENTRY_BYTES: usize = 2 * size_of::<(Key, Value)>();
const PARENT_BYTES: usize = 4 * ENTRY_BYTES;

natives! { game;
    sync InitHashtable() -> hashtable => create(game);
    read SaveInteger(table: hashtable, parent: integer, child: integer, value: integer) =>
        _ = save(game, table, parent, key(child, Slot::Integer), value);
    read SaveReal(table: hashtable, parent: integer, child: integer, value: real) =>
        _ = save(game, table, parent, key(child, Slot::Real), value);
    read SaveBoolean(table: hashtable, parent: integer, child: integer, value: boolean) =>
        _ = save(game, table, parent, key(child, Slot::Boolean), value);
    read SaveStr(table: hashtable, parent: integer, child: integer, value: string) -> boolean =>
        save(game, table, parent, key(child, Slot::String), value);
    read SaveAgentHandle(table: hashtable, parent: integer, child: integer, value: agent) -> boolean =>
        save_handle(game, table, parent, child, value);
    read SaveFogStateHandle(table: hashtable, parent: integer, child: integer, value: fogstate) -> boolean => {
        game.families.hashtables.casts_integers |= value.0 >= FIRST_COUNTED_HANDLE;
        save_handle(game, table, parent, child, value)
    };

    read LoadInteger(table: hashtable, parent: integer, child: integer) -> integer =>
        load(game, table, parent, key(child, Slot::Integer));
    read LoadReal(table: hashtable, parent: integer, child: integer) -> real =>
        load(game, table, parent, key(child, Slot::Real));
    read LoadBoolean(table: hashtable, parent: integer, child: integer) -> boolean =>
        load(game, table, parent, key(child, Slot::Boolean));
    read LoadStr(table: hashtable, parent: integer, child: integer) -> string =>
        load(game, table, parent, key(child, Slot::String));
    read LoadFogStateHandle(table: hashtable, parent: integer, child: integer) -> fogstate =>
        load(game, table, parent, key(child, Slot::Handle));

    read HaveSavedInteger(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, key(child, Slot::Integer)).is_some();
    read HaveSavedReal(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, key(child, Slot::Real)).is_some();
    read HaveSavedBoolean(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, key(child, Slot::Boolean)).is_some();
    read HaveSavedString(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, key(child, Slot::String)).is_some();
    read HaveSavedHandle(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, key(child, Slot::Handle)).is_some();

    read RemoveSavedInteger(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, key(child, Slot::Integer));
    read RemoveSavedReal(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, key(child, Slot::Real));
    read RemoveSavedBoolean(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, key(child, Slot::Boolean));
    read RemoveSavedString(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, key(child, Slot::String));
    read RemoveSavedHandle(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, key(child, Slot::Handle));
    read FlushChildHashtable(table: hashtable, parent: integer) => {
        let children = game.with(table, |table: &mut Hashtable| table.0.remove(&parent));
        drop_children(game, children);
    };
    read FlushParentHashtable(table: hashtable) => {
        let parents = game.with(table, |table: &mut Hashtable| std::mem::take(&mut table.0));
        drop_children(game, parents.into_values());
        // Known: the table is gone, and the game has room for another. The Java compiler only empties it.
        if game.is_run() && game.objects.peek::<Hashtable>(table).is_some() {
            game.families.hashtables.count -= 1;
            game.destroy(table);
        }
    };
}

/// The pair of natives for each type of handle.
macro_rules! handle_natives {
    ($($save:ident $load:ident $kind:ident;)+) => {
        mod by_type {
            use super::{load_handle, save_handle};

            natives! { game; $(
                read $save(table: hashtable, parent: integer, child: integer, value: $kind) -> boolean =>
                    save_handle(game, table, parent, child, value);
                read $load(table: hashtable, parent: integer, child: integer) -> $kind =>
                    load_handle(game, table, parent, child, stringify!($kind));
            )+}
        }
        pub(super) static HANDLE_NATIVES: &[crate::Native] = by_type::NATIVES;
    };
}

handle_natives! {
    SavePlayerHandle LoadPlayerHandle player;
    SaveWidgetHandle LoadWidgetHandle widget;
    SaveDestructableHandle LoadDestructableHandle destructable;
    SaveItemHandle LoadItemHandle item;
    SaveUnitHandle LoadUnitHandle unit;
    SaveAbilityHandle LoadAbilityHandle ability;
    SaveTimerHandle LoadTimerHandle timer;
    SaveTriggerHandle LoadTriggerHandle trigger;
    SaveTriggerConditionHandle LoadTriggerConditionHandle triggercondition;
    SaveTriggerActionHandle LoadTriggerActionHandle triggeraction;
    SaveTriggerEventHandle LoadTriggerEventHandle event;
    SaveForceHandle LoadForceHandle force;
    SaveGroupHandle LoadGroupHandle group;
    SaveLocationHandle LoadLocationHandle location;
    SaveRectHandle LoadRectHandle rect;
    SaveBooleanExprHandle LoadBooleanExprHandle boolexpr;
    SaveSoundHandle LoadSoundHandle sound;
    SaveEffectHandle LoadEffectHandle effect;
    SaveUnitPoolHandle LoadUnitPoolHandle unitpool;
    SaveItemPoolHandle LoadItemPoolHandle itempool;
    SaveQuestHandle LoadQuestHandle quest;
    SaveQuestItemHandle LoadQuestItemHandle questitem;
    SaveDefeatConditionHandle LoadDefeatConditionHandle defeatcondition;
    SaveTimerDialogHandle LoadTimerDialogHandle timerdialog;
    SaveLeaderboardHandle LoadLeaderboardHandle leaderboard;
    SaveMultiboardHandle LoadMultiboardHandle multiboard;
    SaveMultiboardItemHandle LoadMultiboardItemHandle multiboarditem;
    SaveTrackableHandle LoadTrackableHandle trackable;
    SaveDialogHandle LoadDialogHandle dialog;
    SaveButtonHandle LoadButtonHandle button;
    SaveTextTagHandle LoadTextTagHandle texttag;
    SaveLightningHandle LoadLightningHandle lightning;
    SaveImageHandle LoadImageHandle image;
    SaveUbersplatHandle LoadUbersplatHandle ubersplat;
    SaveRegionHandle LoadRegionHandle region;
    SaveFogModifierHandle LoadFogModifierHandle fogmodifier;
    SaveHashtableHandle LoadHashtableHandle hashtable;
    SaveFrameHandle LoadFrameHandle framehandle;
}

#[derive(Clone, Default)]
pub(crate) struct Usage {
    count: u32,
    /// Whether the script has passed an id off as a fog state, to load it back as its object.
    pub casts_integers: bool,
}

#[derive(Clone, Default)]
struct Hashtable(FxHashMap<i32, FxHashMap<Key, Value>>);

impl State for Hashtable {
    const KIND: &'static str = "hashtable";
}

#[derive(Clone, Copy)]
enum Slot {
    Integer,
    Real,
    Boolean,
    String,
    Handle,
}

/// A child key and a [`Slot`] in one word, which is quicker to hash.
type Key = u64;

fn key(child: i32, slot: Slot) -> Key {
    u64::from(child as u32) | (slot as u64) << 32
}

fn create(game: &mut Game<'_>) -> Handle {
    if game.is_run() && game.families.hashtables.count >= MAX_TABLES {
        game.warn(
            &codes::CRASH_RISK,
            format!("the game has room for only {MAX_TABLES} hashtables, so this one is null"),
        );
        return Handle::NULL;
    }
    game.families.hashtables.count += 1;
    game.create(Hashtable::default())
}

#[inline]
fn find<'g>(game: &'g mut Game<'_>, table: Handle, parent: i32, key: Key) -> Option<&'g Value> {
    game.state::<Hashtable>(table)?.0.get(&parent)?.get(&key)
}

#[inline]
fn load<T: Scalar>(game: &mut Game<'_>, table: Handle, parent: i32, key: Key) -> T {
    T::from_value(find(game, table, parent, key).unwrap_or(&Value::Null))
}

/// Known: a handle of another type loads as null. Assumed: so does a destroyed one.
fn load_handle(game: &mut Game<'_>, table: Handle, parent: i32, child: i32, kind: &str) -> Handle {
    let handle: Handle = load(game, table, parent, key(child, Slot::Handle));
    let fits = match game.kind_of(handle) {
        Some(found) => found == kind || kind == "widget" && matches!(found, "unit" | "item" | "destructable"),
        // These kinds number their objects themselves, from 0.
        None => handle.0 < FIRST_COUNTED_HANDLE && matches!(kind, "texttag" | "lightning" | "image" | "ubersplat"),
    };
    if fits { handle } else { Handle::NULL }
}

#[inline]
fn save(game: &mut Game<'_>, table: Handle, parent: i32, key: Key, value: impl Scalar) -> bool {
    let value = value.into_value();
    let mut added = entry_bytes(&value);
    let Some(table) = game.state::<Hashtable>(table) else { return false };
    let children = table.0.entry(parent).or_insert_with(|| {
        added += PARENT_BYTES;
        FxHashMap::default()
    });
    if let Some(old) = children.insert(key, value) {
        drop_value(game, &old);
    }
    game.memory += added;
    true
}

/// Assumed: saving null empties the slot.
fn save_handle(game: &mut Game<'_>, table: Handle, parent: i32, child: i32, value: Handle) -> bool {
    if value.is_null() {
        remove(game, table, parent, key(child, Slot::Handle));
        return false;
    }
    let saved = save(game, table, parent, key(child, Slot::Handle), value);
    if saved {
        game.objects.hold(&value.into());
    }
    saved
}

fn remove(game: &mut Game<'_>, table: Handle, parent: i32, key: Key) {
    if let Some(old) = game.with(table, |table: &mut Hashtable| table.0.get_mut(&parent)?.remove(&key)) {
        drop_value(game, &old);
    }
}

fn drop_children(world: &mut World, parents: impl IntoIterator<Item = FxHashMap<Key, Value>>) {
    for children in parents {
        children.values().for_each(|value| drop_value(world, value));
        world.memory -= PARENT_BYTES;
    }
}

#[inline]
fn drop_value(world: &mut World, value: &Value) {
    world.objects.let_go(value);
    world.memory -= entry_bytes(value);
}

#[inline]
fn entry_bytes(value: &Value) -> usize {
    ENTRY_BYTES + if let Value::Text(text) = value { text.len() } else { 0 }
}

impl World {
    /// Parent key, child key and value, in ascending order. A null is a string. `None` if this is no hashtable.
    pub fn hashtable_entries(&self, table: Handle) -> Option<Vec<(i32, i32, Value)>> {
        let parents = self.objects.peek::<Hashtable>(table)?.0.iter();
        let mut entries: Vec<_> = parents
            .flat_map(|(&parent, children)| children.iter().map(move |(&key, value)| (parent, key, value)))
            .collect();
        entries.sort_unstable_by_key(|&(parent, key, _)| (parent, key as i32, key));
        Some(entries.into_iter().map(|(parent, key, value)| (parent, key as i32, value.clone())).collect())
    }

    pub(crate) fn visit_stored_integers(&self, visit: &mut dyn FnMut(i32)) {
        let tables = self.objects.iter().filter_map(|(handle, _)| self.objects.peek::<Hashtable>(handle));
        for value in tables.flat_map(|table| table.0.values()).flat_map(FxHashMap::values) {
            if let Value::Int(integer) = *value {
                visit(integer);
            }
        }
    }
}
