//! What the game's functions do to a script. One that is not listed may do anything.

use senf_ir::{Function, Origin, Role, Ty};

use super::effects::Effects;

/// Their results depend on their arguments alone.
const PURE: [&str; 23] = [
    "Acos",
    "Asin",
    "Atan",
    "Atan2",
    "BlzBitAnd",
    "BlzBitOr",
    "BlzBitXor",
    "Cos",
    "Deg2Rad",
    "I2R",
    "I2S",
    "Pow",
    "R2I",
    "R2S",
    "R2SW",
    "Rad2Deg",
    "S2I",
    "S2R",
    "Sin",
    "SquareRoot",
    "StringLength",
    "SubString",
    "Tan",
];

/// They change the game, but fire no event and call nothing back.
const QUIET: [&str; 23] = [
    "Condition",
    "CreateForce",
    "CreateGroup",
    "CreateTimer",
    "CreateTrigger",
    "DestroyEffect",
    "DestroyGroup",
    "DestroyTimer",
    "DisplayTextToPlayer",
    "DisplayTimedTextToPlayer",
    "Filter",
    "FirstOfGroup",
    "GroupAddUnit",
    "GroupClear",
    "GroupRemoveUnit",
    "InitHashtable",
    "Location",
    "MoveLocation",
    "PauseTimer",
    "RemoveLocation",
    "TimerStart",
    "TriggerAddAction",
    "TriggerAddCondition",
];

const QUIET_FAMILIES: [&str; 6] =
    ["AddSpecialEffect", "BlzSetSpecialEffect", "Flush", "GetRandom", "RemoveSaved", "SetTextTag"];
const QUERY_FAMILIES: [&str; 6] = ["BlzGet", "BlzIs", "Get", "HaveSaved", "Is", "TimerGet"];

pub fn effects_of(function: &Function) -> Effects {
    let name = function.name.as_str();
    // A family's name ends with a word: `Is` does not cover `IssuePointOrder`.
    let is_in = |family: &&str| name.strip_prefix(*family).is_some_and(|rest| !rest.starts_with(char::is_lowercase));
    let is_one_of = |families: &[&str]| families.iter().any(is_in);
    let returns_handle = matches!(function.result, Some(Ty::Handle(_)));
    if function.role != Role::Native {
        // The bodies in Blizzard.j differ between patches, so nothing is concluded from them.
        Effects::UNKNOWN
    } else if PURE.contains(&name) {
        Effects::NONE
    } else if function.origin != Origin::Game {
        Effects::UNKNOWN
    } else if name.starts_with("Convert") && returns_handle || matches!(name, "StringHash" | "StringCase" | "Player") {
        Effects::NONE
    } else if QUIET.contains(&name)
        || is_one_of(&QUIET_FAMILIES)
        || name.starts_with("Save") && function.param_count == 4
    {
        Effects::CHANGES_WORLD
    } else if name.starts_with("Load") && function.param_count == 3 {
        Effects::READS_WORLD
    } else if is_one_of(&QUERY_FAMILIES) && function.result.is_some() {
        // Some make the handle that they return, which shifts the ids of all later ones.
        if returns_handle { Effects::CHANGES_WORLD } else { Effects::READS_WORLD }
    } else {
        Effects::UNKNOWN
    }
}
