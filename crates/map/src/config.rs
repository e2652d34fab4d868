//! The script's `config` function, which tells the lobby what `war3map.w3i` says.

use crate::header::character_boundary;
use crate::info::{Force, MapInfo, Player, flags};

/// The game crashes on loading a saved game whose script has a literal of more than 1023 bytes.
const LITERAL_ROOM: usize = 500;

/// JASS that makes the calls which the World Editor's `config` and its three helpers would, in their order.
pub fn config_function(info: &MapInfo) -> Vec<u8> {
    let mut script = b"function config takes nothing returns nothing\n".to_vec();
    for (native, text) in [("SetMapName", &info.name), ("SetMapDescription", &info.description)] {
        script.extend([b"    call ", native.as_bytes(), b"(", &string(text), b")\n"].concat());
    }
    let mut calls = Calls { info, lines: Vec::new() };
    calls.start_locations();
    calls.slots();
    if info.flags & flags::CUSTOM_FORCES != 0 {
        calls.teams();
    } else {
        calls.open_slots();
    }
    calls.priorities();
    for line in calls.lines {
        script.extend(format!("    call {line}\n").bytes());
    }
    script.extend(b"endfunction\n");
    script
}

struct Calls<'a> {
    info: &'a MapInfo,
    lines: Vec<String>,
}

impl Calls<'_> {
    fn start_locations(&mut self) {
        let players = &self.info.players;
        let has_priorities = players.iter().any(|player| player.ally_priorities != [0, 0]);
        let placement = if has_priorities { "TEAMS_TOGETHER" } else { "USE_MAP_SETTINGS" };
        self.lines.push(format!("SetPlayers({})", players.len()));
        self.lines.push(format!("SetTeams({})", players.len()));
        self.lines.push(format!("SetGamePlacement(MAP_PLACEMENT_{placement})"));
        for (location, player) in players.iter().enumerate() {
            let [x, y] = player.start.map(|value| if value.is_finite() { value } else { 0.0 });
            self.lines.push(format!("DefineStartLocation({location}, {x:.1}, {y:.1})"));
        }
    }

    fn slots(&mut self) {
        for (location, player) in self.info.players.iter().enumerate() {
            let id = player.id;
            let race = match player.race {
                Player::HUMAN => "HUMAN",
                Player::ORC => "ORC",
                Player::UNDEAD => "UNDEAD",
                Player::NIGHT_ELF => "NIGHTELF",
                _ => "RANDOM",
            };
            let selectable = player.race == Player::SELECTABLE || self.info.flags & flags::FIXED_PLAYER_SETTINGS == 0;
            self.lines.push(format!("SetPlayerStartLocation(Player({id}), {location})"));
            if player.flags & Player::FIXED_START != 0 {
                self.lines.push(format!("ForcePlayerStartLocation(Player({id}), {location})"));
            }
            self.lines.push(format!("SetPlayerColor(Player({id}), ConvertPlayerColor({id}))"));
            self.lines.push(format!("SetPlayerRacePreference(Player({id}), RACE_PREF_{race})"));
            self.lines.push(format!("SetPlayerRaceSelectable(Player({id}), {selectable})"));
            self.lines.push(format!("SetPlayerController(Player({id}), {})", controller(player)));
            if player.controller == Player::RESCUABLE {
                for user in self.info.players.iter().filter(|other| other.controller == Player::USER) {
                    let user = user.id;
                    self.lines
                        .push(format!("SetPlayerAlliance(Player({id}), Player({user}), ALLIANCE_RESCUABLE, true)"));
                }
            }
        }
    }

    fn teams(&mut self) {
        const ALLIANCES: [(u32, &str); 4] = [
            (Force::ALLIED, "Ally"),
            (Force::SHARED_VISION, "Vision"),
            (Force::SHARED_CONTROL, "Control"),
            (Force::SHARED_ADVANCED_CONTROL, "FullControl"),
        ];
        for (team, force) in self.info.forces.iter().enumerate() {
            let members = self.info.players.iter().filter(|player| force.players & player.bit() != 0);
            let members: Vec<_> = members.map(|player| player.id).collect();
            for id in &members {
                self.lines.push(format!("SetPlayerTeam(Player({id}), {team})"));
                if force.flags & Force::ALLIED_VICTORY != 0 {
                    self.lines.push(format!("SetPlayerState(Player({id}), PLAYER_STATE_ALLIED_VICTORY, 1)"));
                }
            }
            for (_, state) in ALLIANCES.iter().filter(|(flag, _)| force.flags & flag != 0) {
                for a in &members {
                    for b in members.iter().filter(|&b| b != a) {
                        self.lines.push(format!("SetPlayerAllianceState{state}BJ(Player({a}), Player({b}), true)"));
                    }
                }
            }
        }
    }

    fn open_slots(&mut self) {
        for player in &self.info.players {
            self.lines.push(format!("SetPlayerSlotAvailable(Player({}), {})", player.id, controller(player)));
        }
        self.lines.push("InitGenericPlayerSlots()".into());
    }

    fn priorities(&mut self) {
        for (location, player) in self.info.players.iter().enumerate() {
            for (side, [low, high]) in [("", player.ally_priorities), ("Enemy", player.enemy_priorities)] {
                let others = self.info.players.iter().enumerate();
                let others: Vec<_> = others.filter(|(_, other)| (low | high) & other.bit() != 0).collect();
                if !others.is_empty() {
                    self.lines.push(format!("Set{side}StartLocPrioCount({location}, {})", others.len()));
                }
                for (slot, (place, other)) in others.into_iter().enumerate() {
                    let level = if high & other.bit() != 0 { "HIGH" } else { "LOW" };
                    self.lines
                        .push(format!("Set{side}StartLocPrio({location}, {slot}, {place}, MAP_LOC_PRIO_{level})"));
                }
            }
        }
    }
}

fn controller(player: &Player) -> &'static str {
    match player.controller {
        Player::COMPUTER => "MAP_CONTROL_COMPUTER",
        Player::NEUTRAL => "MAP_CONTROL_NEUTRAL",
        Player::RESCUABLE => "MAP_CONTROL_RESCUABLE",
        _ => "MAP_CONTROL_USER",
    }
}

/// An expression whose value is `text`.
fn string(mut text: &[u8]) -> Vec<u8> {
    let mut expression = Vec::new();
    loop {
        let piece;
        (piece, text) = text.split_at(character_boundary(text, LITERAL_ROOM));
        push_literal(&mut expression, piece);
        if text.is_empty() {
            return expression;
        }
        expression.extend(b" + ");
    }
}

/// A string literal, which JASS and Wurst write alike.
pub(crate) fn push_literal(script: &mut Vec<u8>, text: &[u8]) {
    script.push(b'"');
    for &byte in text {
        match byte {
            b'"' | b'\\' => script.extend([b'\\', byte]),
            b'\n' => script.extend(br"\n"),
            b'\r' => script.extend(br"\r"),
            b'\t' => script.extend(br"\t"),
            _ => script.push(byte),
        }
    }
    script.push(b'"');
}
