//! The tooltips, icons and art of abilities, for all units alike.

use senf_vm::Value;

use crate::Game;
use crate::native::Scalar;
use crate::natives::abilities::{counted, text_of, type_value};
use crate::natives::object_data::{ABILITIES, ANY_LEVEL};
use crate::text::Text;

/// The fields that hold each `effecttype` and `soundtype`.
const EFFECTS: [&[u8; 4]; 7] = [b"aeat", b"atat", b"acat", b"asat", b"aaea", b"amat", b"alig"];
const SOUNDS: [&[u8; 4]; 2] = [b"aefs", b"aefl"];

natives! { game;
    local BlzGetAbilityTooltip(id: integer, level: integer) -> string =>
        text_of(&get(game, id, "atp1", counted(game, level)));
    local BlzSetAbilityTooltip(id: integer, text: string, level: integer) =>
        set(game, id, "atp1", counted(game, level), text);
    local BlzGetAbilityActivatedTooltip(id: integer, level: integer) -> string =>
        text_of(&get(game, id, "aut1", counted(game, level)));
    local BlzSetAbilityActivatedTooltip(id: integer, text: string, level: integer) =>
        set(game, id, "aut1", counted(game, level), text);
    local BlzGetAbilityExtendedTooltip(id: integer, level: integer) -> string =>
        text_of(&get(game, id, "aub1", counted(game, level)));
    local BlzSetAbilityExtendedTooltip(id: integer, text: string, level: integer) =>
        set(game, id, "aub1", counted(game, level), text);
    local BlzGetAbilityActivatedExtendedTooltip(id: integer, level: integer) -> string =>
        text_of(&get(game, id, "auu1", counted(game, level)));
    local BlzSetAbilityActivatedExtendedTooltip(id: integer, text: string, level: integer) =>
        set(game, id, "auu1", counted(game, level), text);
    local BlzGetAbilityResearchTooltip(id: integer, _level: integer) -> string =>
        text_of(&get(game, id, "aret", ANY_LEVEL));
    local BlzSetAbilityResearchTooltip(id: integer, text: string, _level: integer) =>
        set(game, id, "aret", ANY_LEVEL, text);
    local BlzGetAbilityResearchExtendedTooltip(id: integer, _level: integer) -> string =>
        text_of(&get(game, id, "arut", ANY_LEVEL));
    local BlzSetAbilityResearchExtendedTooltip(id: integer, text: string, _level: integer) =>
        set(game, id, "arut", ANY_LEVEL, text);
    local BlzGetAbilityIcon(id: integer) -> string => text_of(&get(game, id, "aart", ANY_LEVEL));
    local BlzSetAbilityIcon(id: integer, path: string) => set(game, id, "aart", ANY_LEVEL, path);
    local BlzGetAbilityActivatedIcon(id: integer) -> string => text_of(&get(game, id, "auar", ANY_LEVEL));
    local BlzSetAbilityActivatedIcon(id: integer, path: string) => set(game, id, "auar", ANY_LEVEL, path);
    local BlzGetAbilityPosX(id: integer) -> integer => get(game, id, "abpx", ANY_LEVEL).to_int();
    local BlzSetAbilityPosX(id: integer, x: integer) => set(game, id, "abpx", ANY_LEVEL, x);
    local BlzGetAbilityPosY(id: integer) -> integer => get(game, id, "abpy", ANY_LEVEL).to_int();
    local BlzSetAbilityPosY(id: integer, y: integer) => set(game, id, "abpy", ANY_LEVEL, y);
    local BlzGetAbilityActivatedPosX(id: integer) -> integer => get(game, id, "aubx", ANY_LEVEL).to_int();
    local BlzSetAbilityActivatedPosX(id: integer, x: integer) => set(game, id, "aubx", ANY_LEVEL, x);
    local BlzGetAbilityActivatedPosY(id: integer) -> integer => get(game, id, "auby", ANY_LEVEL).to_int();
    local BlzSetAbilityActivatedPosY(id: integer, y: integer) => set(game, id, "auby", ANY_LEVEL, y);
    local GetAbilityEffectById(id: integer, kind: effecttype, index: integer) -> string =>
        listed(game, id, EFFECTS.get(kind.0 as usize).copied(), index);
    local GetAbilitySoundById(id: integer, kind: soundtype) -> string =>
        listed(game, id, SOUNDS.get(kind.0 as usize).copied(), 0);
}

fn get(game: &Game<'_>, id: i32, field: &'static str, level: i32) -> Value {
    let changed = game.objects.property(game.map(), (field, id, level)).cloned();
    changed.or_else(|| Some(type_value(game, id, field.as_bytes().first_chunk()?, level))).unwrap_or_default()
}

fn set(game: &mut Game<'_>, id: i32, field: &'static str, level: i32, value: impl Scalar) {
    game.set(game.map(), (field, id, level), value);
}

/// Assumed: an index past the end gives the last.
fn listed(game: &Game<'_>, id: i32, field: Option<&[u8; 4]>, index: i32) -> Text {
    let entries = field.and_then(|field| game.object_list(ABILITIES, id, field)).unwrap_or_default();
    entries.get(index as usize).or(entries.last()).cloned().unwrap_or_else(|| Text::new(""))
}
