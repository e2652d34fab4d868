//! The game's handle types and constants.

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
    /// As [`numbered`] reads them.
    members: &'static str,
}

impl Enumeration {
    pub fn type_name(&self) -> String {
        if self.name == "RacePref" { "racepreference".to_owned() } else { self.name.to_lowercase() }
    }

    pub fn constants(&self) -> impl Iterator<Item = (&'static str, i32)> {
        numbered(self.members)
    }
}

/// The names in a list, numbered from 0. A number among them, or four characters in quotes, is the next name's value.
pub(crate) fn numbered(list: &'static str) -> impl Iterator<Item = (&'static str, i32)> {
    let mut next = 0;
    list.split_whitespace().filter_map(move |word| {
        let value = match word.as_bytes() {
            &[b'\'', a, b, c, d, b'\''] => Some(i32::from_be_bytes([a, b, c, d])),
            _ => word.parse().ok(),
        };
        next = value.unwrap_or(next + 1);
        value.is_none().then_some((word, next - 1))
    })
}

const fn values(name: &'static str, prefix: &'static str, members: &'static str) -> Enumeration {
    Enumeration { name, parent: "handle", prefix, members }
}

const fn events(name: &'static str, prefix: &'static str, members: &'static str) -> Enumeration {
    Enumeration { name, parent: "eventid", prefix, members }
}

const fn states(name: &'static str, prefix: &'static str, members: &'static str) -> Enumeration {
    Enumeration { name, parent: "gamestate", prefix, members }
}

#[rustfmt::skip]
pub(super) const ENUMERATIONS: &[Enumeration] = &[
    values("Race", "RACE_", "1 HUMAN ORC UNDEAD NIGHTELF DEMON 7 OTHER"),
    values("AllianceType", "ALLIANCE_", "PASSIVE HELP_REQUEST HELP_RESPONSE SHARED_XP SHARED_SPELLS SHARED_VISION \
        SHARED_CONTROL SHARED_ADVANCED_CONTROL RESCUABLE SHARED_VISION_FORCED"),
    values("RacePref", "RACE_PREF_", "1 HUMAN ORC 4 NIGHTELF 8 UNDEAD 16 DEMON 32 RANDOM 64 USER_SELECTABLE"),
    states("IGameState", "GAME_STATE_", "DIVINE_INTERVENTION DISCONNECTED"),
    states("FGameState", "GAME_STATE_TIME_OF_", "2 DAY"),
    values("PlayerState", "PLAYER_STATE_", "GAME_RESULT RESOURCE_GOLD RESOURCE_LUMBER RESOURCE_HERO_TOKENS \
        RESOURCE_FOOD_CAP RESOURCE_FOOD_USED FOOD_CAP_CEILING GIVES_BOUNTY ALLIED_VICTORY PLACED OBSERVER_ON_DEATH \
        OBSERVER UNFOLLOWABLE GOLD_UPKEEP_RATE LUMBER_UPKEEP_RATE GOLD_GATHERED LUMBER_GATHERED 25 NO_CREEP_SLEEP"),
    values("PlayerScore", "PLAYER_SCORE_", "UNITS_TRAINED UNITS_KILLED STRUCT_BUILT STRUCT_RAZED TECH_PERCENT \
        FOOD_MAXPROD FOOD_MAXUSED HEROES_KILLED ITEMS_GAINED MERCS_HIRED GOLD_MINED_TOTAL GOLD_MINED_UPKEEP \
        GOLD_LOST_UPKEEP GOLD_LOST_TAX GOLD_GIVEN GOLD_RECEIVED LUMBER_TOTAL LUMBER_LOST_UPKEEP LUMBER_LOST_TAX \
        LUMBER_GIVEN LUMBER_RECEIVED UNIT_TOTAL HERO_TOTAL RESOURCE_TOTAL TOTAL"),
    values("PlayerGameResult", "PLAYER_GAME_RESULT_", "VICTORY DEFEAT TIE NEUTRAL"),
    values("UnitState", "UNIT_STATE_", "LIFE MAX_LIFE MANA MAX_MANA"),
    values("AIDifficulty", "AI_DIFFICULTY_", "NEWBIE NORMAL INSANE"),
    events("GameEvent", "EVENT_GAME_", "VICTORY END_LEVEL VARIABLE_LIMIT STATE_LIMIT TIMER_EXPIRED ENTER_REGION \
        LEAVE_REGION TRACKABLE_HIT TRACKABLE_TRACK SHOW_SKILL BUILD_SUBMENU 256 LOADED TOURNAMENT_FINISH_SOON \
        TOURNAMENT_FINISH_NOW SAVE 310 CUSTOM_UI_FRAME"),
    events("PlayerEvent", "EVENT_PLAYER_", "11 STATE_LIMIT ALLIANCE_CHANGED DEFEAT VICTORY LEAVE CHAT END_CINEMATIC \
        261 ARROW_LEFT_DOWN ARROW_LEFT_UP ARROW_RIGHT_DOWN ARROW_RIGHT_UP ARROW_DOWN_DOWN ARROW_DOWN_UP ARROW_UP_DOWN \
        ARROW_UP_UP 305 MOUSE_DOWN MOUSE_UP MOUSE_MOVE 309 SYNC_DATA 311 KEY KEY_DOWN KEY_UP"),
    events("PlayerUnitEvent", "EVENT_PLAYER_", "18 UNIT_ATTACKED UNIT_RESCUED UNIT_DEATH UNIT_DECAY UNIT_DETECTED \
        UNIT_HIDDEN UNIT_SELECTED UNIT_DESELECTED UNIT_CONSTRUCT_START UNIT_CONSTRUCT_CANCEL UNIT_CONSTRUCT_FINISH \
        UNIT_UPGRADE_START UNIT_UPGRADE_CANCEL UNIT_UPGRADE_FINISH UNIT_TRAIN_START UNIT_TRAIN_CANCEL \
        UNIT_TRAIN_FINISH UNIT_RESEARCH_START UNIT_RESEARCH_CANCEL UNIT_RESEARCH_FINISH UNIT_ISSUED_ORDER \
        UNIT_ISSUED_POINT_ORDER UNIT_ISSUED_TARGET_ORDER 40 UNIT_ISSUED_UNIT_ORDER HERO_LEVEL HERO_SKILL \
        HERO_REVIVABLE HERO_REVIVE_START HERO_REVIVE_CANCEL HERO_REVIVE_FINISH UNIT_SUMMON UNIT_DROP_ITEM \
        UNIT_PICKUP_ITEM UNIT_USE_ITEM UNIT_LOADED 308 UNIT_DAMAGED 315 UNIT_DAMAGING 269 UNIT_SELL UNIT_CHANGE_OWNER \
        UNIT_SELL_ITEM UNIT_SPELL_CHANNEL UNIT_SPELL_CAST UNIT_SPELL_EFFECT UNIT_SPELL_FINISH UNIT_SPELL_ENDCAST \
        UNIT_PAWN_ITEM 319 UNIT_STACK_ITEM"),
    events("WidgetEvent", "EVENT_WIDGET_", "89 DEATH"),
    events("DialogEvent", "EVENT_DIALOG_", "90 BUTTON_CLICK CLICK"),
    events("UnitEvent", "EVENT_UNIT_", "52 DAMAGED 314 DAMAGING 53 DEATH DECAY DETECTED HIDDEN SELECTED DESELECTED \
        STATE_LIMIT ACQUIRED_TARGET TARGET_IN_RANGE ATTACKED RESCUED CONSTRUCT_CANCEL CONSTRUCT_FINISH UPGRADE_START \
        UPGRADE_CANCEL UPGRADE_FINISH TRAIN_START TRAIN_CANCEL TRAIN_FINISH RESEARCH_START RESEARCH_CANCEL \
        RESEARCH_FINISH ISSUED_ORDER ISSUED_POINT_ORDER ISSUED_TARGET_ORDER HERO_LEVEL HERO_SKILL HERO_REVIVABLE \
        HERO_REVIVE_START HERO_REVIVE_CANCEL HERO_REVIVE_FINISH SUMMON DROP_ITEM PICKUP_ITEM USE_ITEM LOADED 286 SELL \
        CHANGE_OWNER SELL_ITEM SPELL_CHANNEL SPELL_CAST SPELL_EFFECT SPELL_FINISH SPELL_ENDCAST PAWN_ITEM \
        318 STACK_ITEM"),
    events("LimitOp", "", "LESS_THAN LESS_THAN_OR_EQUAL EQUAL GREATER_THAN_OR_EQUAL GREATER_THAN NOT_EQUAL"),
    values("UnitType", "UNIT_TYPE_", "HERO DEAD STRUCTURE FLYING GROUND ATTACKS_FLYING ATTACKS_GROUND MELEE_ATTACKER \
        RANGED_ATTACKER GIANT SUMMONED STUNNED PLAGUED SNARED UNDEAD MECHANICAL PEON SAPPER TOWNHALL ANCIENT TAUREN \
        POISONED POLYMORPHED SLEEPING RESISTANT ETHEREAL MAGIC_IMMUNE"),
    values("GameSpeed", "MAP_SPEED_", "SLOWEST SLOW NORMAL FAST FASTEST"),
    values("Placement", "MAP_PLACEMENT_", "RANDOM FIXED USE_MAP_SETTINGS TEAMS_TOGETHER"),
    values("StartLocPrio", "MAP_LOC_PRIO_", "LOW HIGH NOT"),
    values("GameDifficulty", "MAP_DIFFICULTY_", "EASY NORMAL HARD INSANE"),
    values("GameType", "GAME_TYPE_", "1 MELEE FFA 4 USE_MAP_SETTINGS 8 BLIZ 16 ONE_ON_ONE 32 TWO_TEAM_PLAY \
        64 THREE_TEAM_PLAY 128 FOUR_TEAM_PLAY"),
    values("MapFlag", "MAP_", "1 FOG_HIDE_TERRAIN FOG_MAP_EXPLORED 4 FOG_ALWAYS_VISIBLE 8 USE_HANDICAPS 16 OBSERVERS \
        32 OBSERVERS_ON_DEATH 128 FIXED_COLORS 256 LOCK_RESOURCE_TRADING 512 RESOURCE_TRADING_ALLIES_ONLY \
        1024 LOCK_ALLIANCE_CHANGES 2048 ALLIANCE_CHANGES_HIDDEN 4096 CHEATS 8192 CHEATS_HIDDEN 16384 LOCK_SPEED \
        32768 LOCK_RANDOM_SEED 65536 SHARED_ADVANCED_CONTROL 131072 RANDOM_HERO 262144 RANDOM_RACES \
        524288 RELOADED"),
    values("MapDensity", "MAP_DENSITY_", "NONE LIGHT MEDIUM HEAVY"),
    values("MapControl", "MAP_CONTROL_", "USER COMPUTER RESCUABLE NEUTRAL CREEP NONE"),
    values("PlayerColor", "PLAYER_COLOR_", "RED BLUE CYAN PURPLE YELLOW ORANGE GREEN PINK LIGHT_GRAY LIGHT_BLUE AQUA \
        BROWN MAROON NAVY TURQUOISE VIOLET WHEAT PEACH MINT LAVENDER COAL SNOW EMERALD PEANUT"),
    values("PlayerSlotState", "PLAYER_SLOT_STATE_", "EMPTY PLAYING LEFT"),
    values("VolumeGroup", "SOUND_VOLUMEGROUP_", "UNITMOVEMENT UNITSOUNDS COMBAT SPELLS UI MUSIC AMBIENTSOUNDS FIRE \
        CINEMATIC_GENERAL CINEMATIC_AMBIENT CINEMATIC_MUSIC CINEMATIC_DIALOGUE CINEMATIC_SOUND_EFFECTS_1 \
        CINEMATIC_SOUND_EFFECTS_2 CINEMATIC_SOUND_EFFECTS_3"),
    values("CameraField", "CAMERA_FIELD_", "TARGET_DISTANCE FARZ ANGLE_OF_ATTACK FIELD_OF_VIEW ROLL ROTATION ZOFFSET \
        NEARZ LOCAL_PITCH LOCAL_YAW LOCAL_ROLL"),
    values("BlendMode", "BLEND_MODE_", "NONE 0 DONT_CARE KEYALPHA BLEND ADDITIVE MODULATE MODULATE_2X"),
    values("RarityControl", "RARITY_", "FREQUENT RARE"),
    values("TexMapFlags", "TEXMAP_FLAG_", "NONE WRAP_U WRAP_V WRAP_UV"),
    values("FogState", "FOG_OF_WAR_", "1 MASKED FOGGED 4 VISIBLE"),
    values("EffectType", "EFFECT_TYPE_", "EFFECT TARGET CASTER SPECIAL AREA_EFFECT MISSILE LIGHTNING"),
    values("Version", "VERSION_", "REIGN_OF_CHAOS FROZEN_THRONE"),
    values("ItemType", "ITEM_TYPE_", "PERMANENT CHARGED POWERUP ARTIFACT PURCHASABLE CAMPAIGN MISCELLANEOUS UNKNOWN \
        ANY 2 TOME"),
    values("AttackType", "ATTACK_TYPE_", "NORMAL MELEE PIERCE SIEGE MAGIC CHAOS HERO"),
    values("DamageType", "DAMAGE_TYPE_", "UNKNOWN 4 NORMAL ENHANCED 8 FIRE COLD LIGHTNING POISON DISEASE DIVINE MAGIC \
        SONIC ACID FORCE DEATH MIND PLANT DEFENSIVE DEMOLITION SLOW_POISON SPIRIT_LINK SHADOW_STRIKE UNIVERSAL"),
    values("WeaponType", "WEAPON_TYPE_", "WHOKNOWS METAL_LIGHT_CHOP METAL_MEDIUM_CHOP METAL_HEAVY_CHOP \
        METAL_LIGHT_SLICE METAL_MEDIUM_SLICE METAL_HEAVY_SLICE METAL_MEDIUM_BASH METAL_HEAVY_BASH METAL_MEDIUM_STAB \
        METAL_HEAVY_STAB WOOD_LIGHT_SLICE WOOD_MEDIUM_SLICE WOOD_HEAVY_SLICE WOOD_LIGHT_BASH WOOD_MEDIUM_BASH \
        WOOD_HEAVY_BASH WOOD_LIGHT_STAB WOOD_MEDIUM_STAB CLAW_LIGHT_SLICE CLAW_MEDIUM_SLICE CLAW_HEAVY_SLICE \
        AXE_MEDIUM_CHOP ROCK_HEAVY_BASH"),
    values("SoundType", "SOUND_TYPE_", "EFFECT EFFECT_LOOPED"),
    values("PathingType", "PATHING_TYPE_", "ANY WALKABILITY FLYABILITY BUILDABILITY PEONHARVESTPATHING BLIGHTPATHING \
        FLOATABILITY AMPHIBIOUSPATHING"),
    values("MouseButtonType", "MOUSE_BUTTON_TYPE_", "1 LEFT MIDDLE RIGHT"),
    values("AnimType", "ANIM_TYPE_", "BIRTH DEATH DECAY DISSIPATE STAND WALK ATTACK MORPH SLEEP SPELL PORTRAIT"),
    values("SubAnimType", "", ""),
    values("OriginFrameType", "ORIGIN_FRAME_", "GAME_UI COMMAND_BUTTON HERO_BAR HERO_BUTTON HERO_HP_BAR HERO_MANA_BAR \
        HERO_BUTTON_INDICATOR ITEM_BUTTON MINIMAP MINIMAP_BUTTON SYSTEM_BUTTON TOOLTIP UBERTOOLTIP CHAT_MSG UNIT_MSG \
        TOP_MSG PORTRAIT WORLD_FRAME SIMPLE_UI_PARENT PORTRAIT_HP_TEXT PORTRAIT_MANA_TEXT UNIT_PANEL_BUFF_BAR \
        UNIT_PANEL_BUFF_BAR_LABEL"),
    values("FramePointType", "FRAMEPOINT_", "TOPLEFT TOP TOPRIGHT LEFT CENTER RIGHT BOTTOMLEFT BOTTOM BOTTOMRIGHT"),
    values("TextAlignType", "TEXT_JUSTIFY_", "TOP MIDDLE BOTTOM LEFT CENTER RIGHT"),
    values("FrameEventType", "FRAMEEVENT_", "1 CONTROL_CLICK MOUSE_ENTER MOUSE_LEAVE MOUSE_UP MOUSE_DOWN MOUSE_WHEEL \
        CHECKBOX_CHECKED CHECKBOX_UNCHECKED EDITBOX_TEXT_CHANGED POPUPMENU_ITEM_CHANGED MOUSE_DOUBLECLICK \
        SPRITE_ANIM_UPDATE SLIDER_VALUE_CHANGED DIALOG_CANCEL DIALOG_ACCEPT EDITBOX_ENTER"),
    values("OsKeyType", "OSKEY_", "8 BACKSPACE TAB 13 RETURN 16 SHIFT CONTROL ALT 27 ESCAPE 32 SPACE PAGEUP PAGEDOWN \
        END HOME LEFT UP RIGHT DOWN 65 A B C D E F G H I J K L M N O P Q R S T U V W X Y Z 112 F1 F2 F3 F4 F5 F6 F7 \
        F8 F9 F10 F11 F12"),
    values("AbilityIntegerField", "ABILITY_IF_", "'amsp' MISSILE_SPEED 'alev' LEVELS 'arlv' REQUIRED_LEVEL \
        'alsk' LEVEL_SKIP_REQUIREMENT"),
    values("AbilityRealField", "", ""),
    values("AbilityBooleanField", "ABILITY_BF_", "'aher' HERO_ABILITY 'aite' ITEM_ABILITY"),
    values("AbilityStringField", "ABILITY_SF_", "'anam' NAME"),
    values("AbilityIntegerLevelField", "ABILITY_ILF_MANA_", "'amcs' COST"),
    values("AbilityRealLevelField", "ABILITY_RLF_", "'acas' CASTING_TIME 'adur' DURATION_NORMAL 'ahdu' DURATION_HERO \
        'acdn' COOLDOWN 'aare' AREA_OF_EFFECT 'aran' CAST_RANGE"),
    values("AbilityBooleanLevelField", "", ""),
    values("AbilityStringLevelField", "ABILITY_SLF_", "'aart' ICON_NORMAL 'atp1' TOOLTIP_NORMAL \
        'aub1' TOOLTIP_NORMAL_EXTENDED"),
    values("UnitIntegerField", "UNIT_IF_", "'udty' DEFENSE_TYPE 'uagc' AGILITY 'uinc' INTELLIGENCE 'ustc' STRENGTH \
        'ubdi' GOLD_BOUNTY_AWARDED_NUMBER_OF_DICE 'ubba' GOLD_BOUNTY_AWARDED_BASE \
        'ubsi' GOLD_BOUNTY_AWARDED_SIDES_PER_DIE 'ulev' LEVEL 'umvt' MOVE_TYPE 'upra' PRIMARY_ATTRIBUTE"),
    values("UnitRealField", "UNIT_RF_", "'ustp' STRENGTH_PER_LEVEL 'uagp' AGILITY_PER_LEVEL \
        'uinp' INTELLIGENCE_PER_LEVEL 'uhpr' HIT_POINTS_REGENERATION_RATE 'umpr' MANA_REGENERATION 'udtm' DEATH_TIME \
        'ufyh' FLY_HEIGHT 'umvr' TURN_RATE 'usca' SCALING_VALUE 'udfc' DEFENSE 'usir' SIGHT_RADIUS 'umvc' SPEED \
        'uhpc' HP 'umpc' MANA 'uacq' ACQUISITION_RANGE 'ucpt' CAST_POINT"),
    values("UnitBooleanField", "UNIT_BF_IS_A_", "'ubdg' BUILDING"),
    values("UnitStringField", "UNIT_SF_", "'unam' NAME 'upro' PROPER_NAMES"),
    values("UnitWeaponIntegerField", "UNIT_WEAPON_IF_ATTACK_", "'ua1d' DAMAGE_NUMBER_OF_DICE 'ua1b' DAMAGE_BASE \
        'ua1s' DAMAGE_SIDES_PER_DIE 'ua1t' ATTACK_TYPE"),
    values("UnitWeaponRealField", "UNIT_WEAPON_RF_ATTACK_", "'ua1c' BASE_COOLDOWN 'ua1r' RANGE"),
    values("UnitWeaponBooleanField", "UNIT_WEAPON_BF_ATTACKS_", "'uaen' ENABLED"),
    values("UnitWeaponStringField", "UNIT_WEAPON_SF_ATTACK_PROJECTILE_", "'ua1m' ART"),
    values("ItemIntegerField", "ITEM_IF_", "'ilev' LEVEL 'iuse' NUMBER_OF_CHARGES 'ihtp' MAX_HIT_POINTS \
        'ihpc' HIT_POINTS"),
    values("ItemRealField", "ITEM_RF_SCALING_", "'isca' VALUE"),
    values("ItemBooleanField", "ITEM_BF_", "'idrp' DROPPED_WHEN_CARRIER_DIES 'idro' CAN_BE_DROPPED 'iper' PERISHABLE \
        'ipow' USE_AUTOMATICALLY_WHEN_ACQUIRED 'ipaw' CAN_BE_SOLD_TO_MERCHANTS 'iusa' ACTIVELY_USED"),
    values("ItemStringField", "ITEM_SF_MODEL_", "'ifil' USED"),
    values("MoveType", "MOVE_TYPE_", "UNKNOWN FOOT FLY 4 HORSE 8 HOVER 16 FLOAT 32 AMPHIBIOUS 64 UNBUILDABLE"),
    values("HeroAttribute", "HERO_ATTRIBUTE_", "1 STR INT AGI"),
    values("DefenseType", "DEFENSE_TYPE_", "LIGHT MEDIUM LARGE FORT NORMAL HERO DIVINE NONE"),
];
