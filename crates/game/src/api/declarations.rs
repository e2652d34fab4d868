//! The game's handle types and its most used constants.

/// Each parent, before its own children, with the types that extend it.
pub(super) const OBJECT_TYPES: &[(&str, &str)] = &[
    (
        "handle",
        "agent triggeraction unitpool itempool texttag lightning image ubersplat framehandle camerasetup \
         weathereffect terraindeformation minimapicon commandbuttoneffect eventid gamestate",
    ),
    (
        "agent",
        "event player widget ability force group trigger triggercondition timer location region rect boolexpr sound \
         effect fogmodifier dialog button quest questitem defeatcondition timerdialog leaderboard multiboard \
         multiboarditem trackable gamecache hashtable",
    ),
    ("widget", "unit destructable item"),
    ("ability", "buff"),
    ("boolexpr", "conditionfunc filterfunc"),
];

/// A type whose values are made by `Convert` and its name.
pub(super) struct Enumeration {
    pub name: &'static str,
    pub parent: &'static str,
    pub prefix: &'static str,
    /// Names, numbered from 0. A number among them is the value of the next name.
    members: &'static str,
}

impl Enumeration {
    pub fn type_name(&self) -> String {
        if self.name == "RacePref" { "racepreference".to_owned() } else { self.name.to_lowercase() }
    }

    pub fn constants(&self) -> impl Iterator<Item = (&'static str, i32)> {
        let mut next = 0;
        self.members.split_whitespace().filter_map(move |word| {
            let value = word.parse().ok();
            next = value.unwrap_or(next + 1);
            value.is_none().then_some((word, next - 1))
        })
    }
}

const fn values(name: &'static str, prefix: &'static str, members: &'static str) -> Enumeration {
    Enumeration { name, parent: "handle", prefix, members }
}

const fn events(name: &'static str, prefix: &'static str, members: &'static str) -> Enumeration {
    Enumeration { name, parent: "eventid", prefix, members }
}

#[rustfmt::skip]
pub(super) const ENUMERATIONS: &[Enumeration] = &[
    values("PlayerColor", "PLAYER_COLOR_", "RED BLUE CYAN PURPLE YELLOW ORANGE GREEN PINK LIGHT_GRAY LIGHT_BLUE AQUA BROWN"),
    values("Race", "RACE_", "1 HUMAN ORC UNDEAD NIGHTELF DEMON 7 OTHER"),
    values("RacePref", "RACE_PREF_", "1 HUMAN ORC 4 NIGHTELF 8 UNDEAD 16 DEMON 32 RANDOM 64 USER_SELECTABLE"),
    values("PlayerGameResult", "PLAYER_GAME_RESULT_", "VICTORY DEFEAT TIE NEUTRAL"),
    values("AllianceType", "ALLIANCE_", "PASSIVE HELP_REQUEST HELP_RESPONSE SHARED_XP SHARED_SPELLS SHARED_VISION \
        SHARED_CONTROL SHARED_ADVANCED_CONTROL RESCUABLE SHARED_VISION_FORCED"),
    values("MapControl", "MAP_CONTROL_", "USER COMPUTER RESCUABLE NEUTRAL CREEP NONE"),
    values("PlayerSlotState", "PLAYER_SLOT_STATE_", "EMPTY PLAYING LEFT"),
    values("PlayerState", "PLAYER_STATE_", "GAME_RESULT RESOURCE_GOLD RESOURCE_LUMBER RESOURCE_HERO_TOKENS \
        RESOURCE_FOOD_CAP RESOURCE_FOOD_USED FOOD_CAP_CEILING GIVES_BOUNTY ALLIED_VICTORY"),
    values("UnitState", "UNIT_STATE_", "LIFE MAX_LIFE MANA MAX_MANA"),
    values("UnitType", "UNIT_TYPE_", "HERO DEAD STRUCTURE FLYING GROUND ATTACKS_FLYING ATTACKS_GROUND MELEE_ATTACKER \
        RANGED_ATTACKER GIANT SUMMONED STUNNED PLAGUED SNARED UNDEAD MECHANICAL PEON"),
    values("LimitOp", "", "LESS_THAN LESS_THAN_OR_EQUAL EQUAL GREATER_THAN_OR_EQUAL GREATER_THAN NOT_EQUAL"),
    values("Version", "VERSION_", "REIGN_OF_CHAOS FROZEN_THRONE"),
    values("Placement", "MAP_PLACEMENT_", "RANDOM FIXED USE_MAP_SETTINGS TEAMS_TOGETHER"),
    values("StartLocPrio", "MAP_LOC_PRIO_", "LOW HIGH NOT"),
    values("GameSpeed", "MAP_SPEED_", "SLOWEST SLOW NORMAL FAST FASTEST"),
    values("GameDifficulty", "MAP_DIFFICULTY_", "EASY NORMAL HARD INSANE"),
    values("MapDensity", "MAP_DENSITY_", "NONE LIGHT MEDIUM HEAVY"),
    values("FogState", "FOG_OF_WAR_", "1 MASKED FOGGED 4 VISIBLE"),
    values("GameType", "", ""),
    values("MapFlag", "", ""),
    events("GameEvent", "EVENT_GAME_", "VICTORY END_LEVEL VARIABLE_LIMIT STATE_LIMIT TIMER_EXPIRED ENTER_REGION LEAVE_REGION"),
    events("PlayerEvent", "EVENT_PLAYER_", "11 STATE_LIMIT ALLIANCE_CHANGED DEFEAT VICTORY LEAVE CHAT END_CINEMATIC 309 SYNC_DATA"),
    events("PlayerUnitEvent", "EVENT_PLAYER_", "18 UNIT_ATTACKED 20 UNIT_DEATH 24 UNIT_SELECTED UNIT_DESELECTED \
        38 UNIT_ISSUED_ORDER UNIT_ISSUED_POINT_ORDER UNIT_ISSUED_TARGET_ORDER HERO_LEVEL HERO_SKILL \
        47 UNIT_SUMMON UNIT_DROP_ITEM UNIT_PICKUP_ITEM UNIT_USE_ITEM 270 UNIT_CHANGE_OWNER 272 UNIT_SPELL_CHANNEL \
        UNIT_SPELL_CAST UNIT_SPELL_EFFECT UNIT_SPELL_FINISH UNIT_SPELL_ENDCAST 308 UNIT_DAMAGED 315 UNIT_DAMAGING"),
    events("UnitEvent", "EVENT_UNIT_", "52 DAMAGED DEATH 57 SELECTED DESELECTED STATE_LIMIT 62 ATTACKED \
        75 ISSUED_ORDER ISSUED_POINT_ORDER ISSUED_TARGET_ORDER HERO_LEVEL HERO_SKILL 84 SUMMON DROP_ITEM PICKUP_ITEM \
        USE_ITEM 287 CHANGE_OWNER 289 SPELL_CHANNEL SPELL_CAST SPELL_EFFECT SPELL_FINISH SPELL_ENDCAST 314 DAMAGING"),
];
