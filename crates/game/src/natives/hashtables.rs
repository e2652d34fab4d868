//! Hashtables. Assumed: each of the five types of value has its own slots, and a missing one reads as its default.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use senf_vm::{FIRST_COUNTED_HANDLE, Handle, Value};

use crate::native::Scalar;
use crate::objects::State;
use crate::text::Text;
use crate::{Game, World, codes};

/// Known. That the next is null is assumed.
const MAX_TABLES: u32 = 255;
const ENTRY_BYTES: usize = 2 * size_of::<(i32, Text)>();
const PARENT_BYTES: usize = 4 * ENTRY_BYTES;

natives! { game;
    sync InitHashtable() -> hashtable => create(game);
    read SaveInteger(table: hashtable, parent: integer, child: integer, value: integer) =>
        _ = save(game, table, parent, Key(child, Slot::Integer), value as u32);
    read SaveReal(table: hashtable, parent: integer, child: integer, value: real) =>
        _ = save(game, table, parent, Key(child, Slot::Real), value.to_bits());
    read SaveBoolean(table: hashtable, parent: integer, child: integer, value: boolean) =>
        _ = save(game, table, parent, Key(child, Slot::Boolean), value.into());
    read SaveStr(table: hashtable, parent: integer, child: integer, value: string) -> boolean =>
        save_text(game, table, parent, child, value);
    read SaveAgentHandle(table: hashtable, parent: integer, child: integer, value: agent) -> boolean =>
        save_handle(game, table, parent, child, value);
    read SaveFogStateHandle(table: hashtable, parent: integer, child: integer, value: fogstate) -> boolean => {
        game.families.hashtables.casts_integers |= value.0 >= FIRST_COUNTED_HANDLE;
        save_handle(game, table, parent, child, value)
    };

    read LoadInteger(table: hashtable, parent: integer, child: integer) -> integer =>
        load(game, table, parent, Key(child, Slot::Integer)) as i32;
    read LoadReal(table: hashtable, parent: integer, child: integer) -> real =>
        f32::from_bits(load(game, table, parent, Key(child, Slot::Real)));
    read LoadBoolean(table: hashtable, parent: integer, child: integer) -> boolean =>
        load(game, table, parent, Key(child, Slot::Boolean)) != 0;
    read LoadStr(table: hashtable, parent: integer, child: integer) -> string =>
        find_text(game, table, parent, child).unwrap_or_default();
    read LoadFogStateHandle(table: hashtable, parent: integer, child: integer) -> fogstate =>
        Handle(load(game, table, parent, Key(child, Slot::Handle)));

    read HaveSavedInteger(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, Key(child, Slot::Integer)).is_some();
    read HaveSavedReal(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, Key(child, Slot::Real)).is_some();
    read HaveSavedBoolean(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, Key(child, Slot::Boolean)).is_some();
    read HaveSavedString(table: hashtable, parent: integer, child: integer) -> boolean =>
        find_text(game, table, parent, child).is_some();
    read HaveSavedHandle(table: hashtable, parent: integer, child: integer) -> boolean =>
        find(game, table, parent, Key(child, Slot::Handle)).is_some();

    read RemoveSavedInteger(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, Key(child, Slot::Integer));
    read RemoveSavedReal(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, Key(child, Slot::Real));
    read RemoveSavedBoolean(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, Key(child, Slot::Boolean));
    read RemoveSavedString(table: hashtable, parent: integer, child: integer) =>
        remove_text(game, table, parent, child);
    read RemoveSavedHandle(table: hashtable, parent: integer, child: integer) =>
        remove(game, table, parent, Key(child, Slot::Handle));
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

/// By parent key.
#[derive(Clone, Default)]
struct Hashtable(FxHashMap<i32, Children>);

impl State for Hashtable {
    const KIND: &'static str = "hashtable";
}

/// Strings stand apart, so that the other entries are small enough for the processor's cache.
#[derive(Clone, Default)]
struct Children {
    words: FxHashMap<Key, u32>,
    texts: FxHashMap<i32, Text>,
}

/// What the bits of a word mean.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    Integer,
    Real,
    Boolean,
    Handle,
}

/// A child key, and the slot under it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(i32, Slot);

impl Hash for Key {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(u64::from(self.0 as u32) << 2 | self.1 as u64);
    }
}

impl Slot {
    fn value(self, bits: u32) -> Value {
        match self {
            Self::Integer => Value::Int(bits as i32),
            Self::Real => Value::Real(f32::from_bits(bits)),
            Self::Boolean => Value::Bool(bits != 0),
            Self::Handle => Value::Handle(Handle(bits)),
        }
    }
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

#[inline(always)]
fn children<'g>(game: &'g mut Game<'_>, table: Handle, parent: i32) -> Option<&'g mut Children> {
    game.state::<Hashtable>(table)?.0.get_mut(&parent)
}

#[inline(always)]
fn children_to_fill<'g>(game: &'g mut Game<'_>, table: Handle, parent: i32) -> Option<&'g mut Children> {
    game.check(table);
    let world = &mut *game.world;
    Some(world.objects.peek_mut::<Hashtable>(table)?.0.entry(parent).or_insert_with(|| {
        world.memory += PARENT_BYTES;
        Children::default()
    }))
}

fn find(game: &mut Game<'_>, table: Handle, parent: i32, key: Key) -> Option<u32> {
    children(game, table, parent)?.words.get(&key).copied()
}

fn load(game: &mut Game<'_>, table: Handle, parent: i32, key: Key) -> u32 {
    find(game, table, parent, key).unwrap_or(0)
}

fn find_text(game: &mut Game<'_>, table: Handle, parent: i32, child: i32) -> Option<Text> {
    children(game, table, parent)?.texts.get(&child).cloned()
}

/// Known: a handle of another type loads as null. Assumed: so does a destroyed one.
fn load_handle(game: &mut Game<'_>, table: Handle, parent: i32, child: i32, kind: &str) -> Handle {
    let handle = Handle(load(game, table, parent, Key(child, Slot::Handle)));
    let fits = match game.kind_of(handle) {
        Some(found) => found == kind || kind == "widget" && matches!(found, "unit" | "item" | "destructable"),
        // These kinds number their objects themselves, from 0.
        None => handle.0 < FIRST_COUNTED_HANDLE && matches!(kind, "texttag" | "lightning" | "image" | "ubersplat"),
    };
    if fits { handle } else { Handle::NULL }
}

fn save(game: &mut Game<'_>, table: Handle, parent: i32, key: Key, bits: u32) -> bool {
    let Some(children) = children_to_fill(game, table, parent) else { return false };
    let old = children.words.insert(key, bits);
    game.memory += ENTRY_BYTES;
    if let Some(old) = old {
        drop_word(game, key, old);
    }
    true
}

fn save_text(game: &mut Game<'_>, table: Handle, parent: i32, child: i32, text: Text) -> bool {
    let length = text.len();
    let Some(children) = children_to_fill(game, table, parent) else { return false };
    let old = children.texts.insert(child, text);
    game.memory += ENTRY_BYTES + length;
    old.iter().for_each(|old| drop_text(game, old));
    true
}

/// Assumed: saving null empties the slot.
fn save_handle(game: &mut Game<'_>, table: Handle, parent: i32, child: i32, value: Handle) -> bool {
    if value.is_null() {
        remove(game, table, parent, Key(child, Slot::Handle));
        return false;
    }
    let saved = save(game, table, parent, Key(child, Slot::Handle), value.0);
    if saved {
        game.objects.hold(&value.into());
    }
    saved
}

fn remove(game: &mut Game<'_>, table: Handle, parent: i32, key: Key) {
    if let Some(old) = children(game, table, parent).and_then(|children| children.words.remove(&key)) {
        drop_word(game, key, old);
    }
}

fn remove_text(game: &mut Game<'_>, table: Handle, parent: i32, child: i32) {
    if let Some(old) = children(game, table, parent).and_then(|children| children.texts.remove(&child)) {
        drop_text(game, &old);
    }
}

fn drop_children(world: &mut World, parents: impl IntoIterator<Item = Children>) {
    for children in parents {
        children.words.into_iter().for_each(|(key, bits)| drop_word(world, key, bits));
        children.texts.values().for_each(|text| drop_text(world, text));
        world.memory -= PARENT_BYTES;
    }
}

#[inline(always)]
fn drop_word(world: &mut World, Key(_, slot): Key, bits: u32) {
    if slot == Slot::Handle {
        world.objects.let_go(&Handle(bits).into());
    }
    world.memory -= ENTRY_BYTES;
}

fn drop_text(world: &mut World, text: &Text) {
    world.memory -= ENTRY_BYTES + text.len();
}

impl World {
    /// Parent key, child key and value, in ascending order. A null is a string. `None` if this is no hashtable.
    pub fn hashtable_entries(&self, table: Handle) -> Option<Vec<(i32, i32, Value)>> {
        let mut entries = Vec::new();
        for (&parent, children) in &self.objects.peek::<Hashtable>(table)?.0 {
            let words = children.words.iter();
            entries.extend(words.map(|(&Key(child, slot), &bits)| ((parent, child, Some(slot)), slot.value(bits))));
            entries
                .extend(children.texts.iter().map(|(&child, text)| ((parent, child, None), text.clone().into_value())));
        }
        entries.sort_unstable_by_key(|&(keys, _)| keys);
        Some(entries.into_iter().map(|((parent, child, _), value)| (parent, child, value)).collect())
    }

    pub(crate) fn visit_stored_integers(&self, visit: &mut dyn FnMut(i32)) {
        let tables = self.objects.iter().filter_map(|(handle, _)| self.objects.peek::<Hashtable>(handle));
        let words = tables.flat_map(|table| table.0.values()).flat_map(|children| &children.words);
        words.filter(|(key, _)| key.1 == Slot::Integer).for_each(|(_, &bits)| visit(bits as i32));
    }
}
