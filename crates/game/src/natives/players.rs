//! Players: their slots, alliances, resources and technology, and what they type.

use bstr::ByteSlice;
use senf_source::Patch;
use senf_vm::{Handle, Value};

use super::triggers::meets_limit;
use crate::clock::Time;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::native::{Scalar, ZERO_CONSTANT};
use crate::objects::State;
use crate::text::Text;
use crate::threads::responses;
use crate::{Game, InputKind, World, codes};

const NEUTRAL_PLAYERS: u32 = 4;

const EVENT_STATE_LIMIT: i32 = 11;
const EVENT_ALLIANCE_CHANGED: i32 = 12;
const EVENT_DEFEAT: i32 = 13;
const EVENT_VICTORY: i32 = 14;
const EVENT_LEAVE: i32 = 15;
const EVENT_CHAT: i32 = 16;
const EVENT_END_CINEMATIC: i32 = 17;

const CONTROL_USER: Handle = Handle(0);
const CONTROL_COMPUTER: Handle = Handle(1);
const CONTROL_NEUTRAL: Handle = Handle(3);
const CONTROL_CREEP: Handle = Handle(4);
const CONTROL_NONE: Handle = Handle(5);
const SLOT_EMPTY: Handle = Handle(0);
const SLOT_PLAYING: Handle = Handle(1);
const SLOT_LEFT: Handle = Handle(2);
const ALLIANCE_PASSIVE: i32 = 0;
const STATE_FOOD_CAP_CEILING: Handle = Handle(6);

natives! { game;
    read Player(id: integer) -> player => by_id(game, id);
    read GetPlayerId(who: player) -> integer => id(game, who);
    local GetLocalPlayer() -> player => game.local_player();
    read GetBJMaxPlayers() -> integer => slots(game);
    read GetPlayerNeutralAggressive() -> integer => slots(game);
    read GetBJPlayerNeutralVictim() -> integer => slots(game) + 1;
    read GetBJPlayerNeutralExtra() -> integer => slots(game) + 2;
    read GetPlayerNeutralPassive() -> integer => slots(game) + 3;
    read GetBJMaxPlayerSlots() -> integer => slots(game) + NEUTRAL_PLAYERS as i32;

    local SetPlayerName(who: player, name: string) => game.set(who, "name", name);
    read GetPlayerName(who: player) -> string => name(game, who);
    local SetPlayerColor(who: player, color: playercolor) => game.set(who, "color", color);
    read GetPlayerColor(who: player) -> playercolor => color(game, who);
    sync SetPlayerTeam(who: player, team: integer) => game.set(who, "team", team);
    read GetPlayerTeam(who: player) -> integer => { let own = id(game, who); game.get_or(who, "team", own) };
    sync SetPlayerStartLocation(who: player, index: integer) => game.set(who, "start", index);
    sync ForcePlayerStartLocation(who: player, index: integer) => game.set(who, "start", index);
    read GetPlayerStartLocation(who: player) -> integer => game.get_or(who, "start", -1);
    sync SetPlayerRacePreference(who: player, preference: racepreference) => game.set(who, "race", preference);
    read IsPlayerRacePrefSet(who: player, preference: racepreference) -> boolean =>
        game.get::<Handle>(who, "race").0 & preference.0 != 0;
    read GetPlayerRace(who: player) -> race => race_of(game.get(who, "race"));
    sync SetPlayerRaceSelectable(who: player, selectable: boolean) => game.set(who, "selectable", selectable);
    read GetPlayerSelectable(who: player) -> boolean => game.get(who, "selectable");
    sync SetPlayerController(who: player, controller: mapcontrol) => game.set(who, "controller", controller);
    read GetPlayerController(who: player) -> mapcontrol => controller(game, who);
    read GetPlayerSlotState(who: player) -> playerslotstate => slot_state(game, who);
    read IsPlayerObserver(_who: player) -> boolean => false;
    sync RemovePlayer(who: player, result: playergameresult) => {
        let event = [EVENT_VICTORY, EVENT_DEFEAT].get(result.0 as usize).copied();
        game.set(who, "has left", true);
        event.into_iter().for_each(|event| raise(game, event, who));
    };

    sync SetPlayerAlliance(who: player, other: player, kind: alliancetype, allied: boolean) =>
        set_alliance(game, who, other, kind, allied);
    read GetPlayerAlliance(who: player, other: player, kind: alliancetype) -> boolean =>
        game.has_alliance(who, other, kind.0 as i32);
    read IsPlayerAlly(who: player, other: player) -> boolean => game.is_ally(who, other);
    read IsPlayerEnemy(who: player, other: player) -> boolean => game.is_enemy(who, other);
    sync SetPlayerTaxRate(who: player, other: player, resource: playerstate, rate: integer) =>
        game.set(who, ("tax", other.0 as i32, resource.0 as i32), rate);
    read GetPlayerTaxRate(who: player, other: player, resource: playerstate) -> integer =>
        game.get(who, ("tax", other.0 as i32, resource.0 as i32));

    sync SetPlayerState(who: player, state: playerstate, value: integer) => set_state(game, who, state, value);
    read GetPlayerState(who: player, state: playerstate) -> integer =>
        game.get_or(who, ("state", state), if state == STATE_FOOD_CAP_CEILING { 100 } else { 0 });
    sync SetPlayerHandicap(who: player, factor: real) => game.set(who, "handicap", factor);
    read GetPlayerHandicap(who: player) -> real => game.get_or(who, "handicap", 1.0);
    sync SetPlayerHandicapXP(who: player, factor: real) => game.set(who, "experience handicap", factor);
    read GetPlayerHandicapXP(who: player) -> real => game.get_or(who, "experience handicap", 1.0);
    sync SetPlayerHandicapDamage(who: player, factor: real) => game.set(who, "damage handicap", factor);
    read GetPlayerHandicapDamage(who: player) -> real => game.get_or(who, "damage handicap", 1.0);
    sync SetPlayerHandicapReviveTime(who: player, factor: real) => game.set(who, "revive handicap", factor);
    read GetPlayerHandicapReviveTime(who: player) -> real => game.get_or(who, "revive handicap", 1.0);

    sync SetPlayerTechMaxAllowed(who: player, tech: integer, maximum: integer) =>
        game.set(who, ("tech limit", tech), maximum);
    read GetPlayerTechMaxAllowed(who: player, tech: integer) -> integer =>
        game.get_or(who, ("tech limit", tech), i32::MAX);
    sync SetPlayerTechResearched(who: player, tech: integer, level: integer) =>
        game.set(who, ("tech", tech), level.max(0));
    sync AddPlayerTechResearched(who: player, tech: integer, levels: integer) => research(game, who, tech, levels);
    sync BlzDecPlayerTechResearched(who: player, tech: integer, levels: integer) =>
        research(game, who, tech, levels.saturating_neg());
    read GetPlayerTechCount(who: player, tech: integer, _specific: boolean) -> integer => game.get(who, ("tech", tech));
    read GetPlayerTechResearched(who: player, tech: integer, _specific: boolean) -> boolean =>
        game.get(who, ("tech", tech));
    sync SetPlayerAbilityAvailable(who: player, ability: integer, available: boolean) =>
        game.set(who, ("ability forbidden", ability), !available);

    read GetTriggerPlayer() -> player => game.response(TRIGGER_PLAYER);
    sync TriggerRegisterPlayerEvent(trigger: trigger, who: player, event: playerevent) -> event =>
        game.register(trigger, Event::named(event, who), Handle::NULL, &[]);
    sync TriggerRegisterPlayerAllianceChange(trigger: trigger, who: player, kind: alliancetype) -> event =>
        game.register(trigger, Event::new(EVENT_ALLIANCE_CHANGED, who), Handle::NULL, &[kind.into()]);
    sync TriggerRegisterPlayerStateEvent(trigger: trigger, who: player, state: playerstate, operator: limitop, limit: real) -> event =>
        game.register(trigger, Event::new(EVENT_STATE_LIMIT, who), Handle::NULL, &[state.into(), operator.into(), limit.into()]);
    read GetEventPlayerState() -> playerstate => game.response("player state");
    sync TriggerRegisterPlayerChatEvent(trigger: trigger, who: player, text: string, exactly: boolean) -> event =>
        game.register(trigger, Event::new(EVENT_CHAT, who), Handle::NULL, &[Value::text(&*text), exactly.into()]);
    read GetEventPlayerChatString() -> string => game.response("chat");
    read GetEventPlayerChatStringMatched() -> string => game.response("chat matched");
}

/// By id.
#[derive(Clone, Default)]
pub(crate) struct Players(Vec<Handle>);

#[derive(Clone)]
struct Player(u32);

impl State for Player {
    const KIND: &'static str = "player";
}

pub(super) fn set_up(world: &mut World) {
    let ids = 0..world.settings.player_slots() + NEUTRAL_PLAYERS;
    world.families.players.0 = ids.map(|id| world.objects.add(Player(id))).collect();
}

impl World {
    /// Null if there is no such slot.
    pub(crate) fn player(&self, id: u32) -> Handle {
        self.families.players.0.get(id as usize).copied().unwrap_or_default()
    }

    pub(crate) fn players(&self) -> &[Handle] {
        &self.families.players.0
    }

    pub(crate) fn player_id(&self, player: Handle) -> Option<u32> {
        self.objects.peek::<Player>(player).map(|player| player.0)
    }

    pub(crate) fn local_player(&self) -> Handle {
        self.player(self.settings.local_player)
    }

    /// Assumed: until the script says otherwise, all are at peace with the neutral players but the hostile one.
    fn has_alliance(&self, who: Handle, other: Handle, kind: i32) -> bool {
        let is_neutral = |player| self.player_id(player).is_some_and(|id| id > self.settings.player_slots());
        let by_default = who == other || kind == ALLIANCE_PASSIVE && (is_neutral(who) || is_neutral(other));
        self.objects.property(who, ("alliance", other.0 as i32, kind)).map_or(by_default, Value::to_bool)
    }

    pub(crate) fn is_ally(&self, who: Handle, other: Handle) -> bool {
        !who.is_null() && !other.is_null() && self.has_alliance(who, other, ALLIANCE_PASSIVE)
    }

    pub(crate) fn is_enemy(&self, who: Handle, other: Handle) -> bool {
        !who.is_null() && !other.is_null() && !self.has_alliance(who, other, ALLIANCE_PASSIVE)
    }
}

fn slots(world: &World) -> i32 {
    world.settings.player_slots() as i32
}

fn id(world: &World, who: Handle) -> i32 {
    world.player_id(who).unwrap_or(0) as i32
}

/// Known: an id without a slot crashes the old game, and gives null in Reforged.
fn by_id(game: &mut Game<'_>, id: i32) -> Handle {
    let player = game.player(id as u32);
    if player.is_null() && game.is_run() {
        if game.settings.patch < Patch::new(1, 32, 0) {
            game.abort(&codes::GAME_CRASH, format!("`Player({id})` crashes the game"));
        } else {
            game.warn(&codes::CRASH_RISK, format!("`Player({id})` is null, and crashes the game before patch 1.32"));
        }
    }
    player
}

pub(super) fn name(game: &mut Game<'_>, who: Handle) -> Text {
    let name = game.objects.property(who, "name").map(Text::from_value);
    let name = name.or_else(|| game.player_id(who).map(|id| Text::new(format!("Player {}", id + 1))));
    super::output::localized(game, name.unwrap_or_default())
}

/// Libraries' tests expect null until a colour is set.
fn color(game: &mut Game<'_>, who: Handle) -> Handle {
    match game.objects.property(who, "color").map(Value::to_handle) {
        Some(Handle::NULL) if !game.is_run() => ZERO_CONSTANT,
        Some(color) => color,
        None if game.is_run() => Handle(id(game, who) as u32),
        None => Handle::NULL,
    }
}

/// At compile time and in tests there is no lobby, and every slot has a user.
fn is_seated(world: &World, who: Handle) -> bool {
    let seats = if world.is_run() { world.settings.players } else { world.settings.player_slots() };
    world.player_id(who).is_some_and(|id| id < seats)
}

/// Preferences are bits, in the order human, orc, night elf, undead. Assumed: a free choice falls on human.
fn race_of(preference: Handle) -> Handle {
    Handle([1, 2, 4, 3].get(preference.0.trailing_zeros() as usize).copied().unwrap_or(1))
}

fn controller(game: &mut Game<'_>, who: Handle) -> Handle {
    let by_default = match id(game, who) - slots(game) {
        _ if is_seated(game, who) => CONTROL_USER,
        ..0 => CONTROL_NONE,
        0 => CONTROL_CREEP,
        1.. => CONTROL_NEUTRAL,
    };
    game.get_or(who, "controller", by_default)
}

fn slot_state(game: &mut Game<'_>, who: Handle) -> Handle {
    if game.get(who, "has left") {
        SLOT_LEFT
    } else if is_seated(game, who) || controller(game, who) == CONTROL_COMPUTER {
        SLOT_PLAYING
    } else {
        SLOT_EMPTY
    }
}

fn raise(game: &mut Game<'_>, event: i32, who: Handle) {
    game.raise(Event::new(event, who), &responses![TRIGGER_PLAYER => who]);
}

fn set_alliance(game: &mut Game<'_>, who: Handle, other: Handle, kind: Handle, allied: bool) {
    if game.has_alliance(who, other, kind.0 as i32) != allied {
        game.set(who, ("alliance", other.0 as i32, kind.0 as i32), allied);
        for listener in game.listeners(Event::new(EVENT_ALLIANCE_CHANGED, who)) {
            if listener.details.first().is_none_or(|wanted| wanted.to_handle() == kind) {
                game.notify(&listener, responses![TRIGGER_PLAYER => who]);
            }
        }
    }
}

/// Assumed: no state is negative, and each change that meets a limit sets off its event.
pub(crate) fn set_state(game: &mut Game<'_>, who: Handle, state: Handle, value: i32) {
    let (old, value) = (game.get::<i32>(who, ("state", state)), value.max(0));
    game.set(who, ("state", state), value);
    for listener in game.listeners(Event::new(EVENT_STATE_LIMIT, who)) {
        if let [wanted, operator, limit] = &listener.details[..]
            && wanted.to_handle() == state
            && old != value
            && meets_limit(value as f32, operator, limit)
        {
            game.notify(&listener, responses![TRIGGER_PLAYER => who, "player state" => state]);
        }
    }
}

pub(super) fn research(game: &mut Game<'_>, who: Handle, tech: i32, levels: i32) {
    let level = game.get::<i32>(who, ("tech", tech)).saturating_add(levels);
    game.set(who, ("tech", tech), level.max(0));
}

pub(crate) fn schedule_inputs(game: &mut Game<'_>) {
    for input in game.settings.inputs.clone() {
        let who = game.player(input.player);
        game.clock.schedule(Time::from_seconds(input.seconds), move |game| act(game, who, &input.kind));
    }
}

pub(super) fn act(game: &mut Game<'_>, who: Handle, kind: &InputKind) {
    match kind {
        InputKind::Chat(line) => chat(game, who, line),
        InputKind::Message(message) => super::network::receive(game, who, message),
        InputKind::Escape => raise(game, EVENT_END_CINEMATIC, who),
        InputKind::Leave => {
            game.set(who, "has left", true);
            raise(game, EVENT_LEAVE, who);
        }
    }
}

/// Assumed: letter case does not matter.
fn chat(game: &mut Game<'_>, who: Handle, line: &[u8]) {
    for listener in game.listeners(Event::new(EVENT_CHAT, who)) {
        let wanted = listener.details.first().map(Text::from_value).unwrap_or_default();
        let matches = match listener.details.get(1).is_some_and(Value::to_bool) {
            true => line.eq_ignore_ascii_case(&wanted),
            false => line.to_ascii_lowercase().contains_str(wanted.to_ascii_lowercase()),
        };
        if matches {
            game.notify(
                &listener,
                responses![TRIGGER_PLAYER => who, "chat" => Text::new(line), "chat matched" => wanted],
            );
        }
    }
}

pub(super) fn takes_part(game: &mut Game<'_>, who: Handle) -> bool {
    slot_state(game, who) != SLOT_EMPTY
}
