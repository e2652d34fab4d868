//! The little that senf knows or assumes about the game's own objects, whose data it does not have.

use senf_vm::Value;

use super::object_data::{DESTRUCTABLES, Field, id_of, parse_id};
use crate::text::Text;

pub(super) const DEFEND: Field = *b"Adef";
pub(super) const INVENTORY: Field = *b"AInv";
pub(super) const INVULNERABLE: Field = *b"Avul";
pub(super) const LOCUST: Field = *b"Aloc";
pub(super) const TIMED_LIFE: Field = *b"BTLF";

const TOWN_HALLS: &str = "htow hkee hcas ogre ostr ofrt unpl unp1 unp2 etol etoa etoe";
const OTHER_BUILDINGS: &str = "hhou hbar hbla hlum halt harm hars hgra hwtw hgtw hctw hatw hvlt \
    otrb obar ofor oalt obea osld otto owtw ovln uzig uzg1 uzg2 usep ugrv uaod uslh utod usap ubon utom ugol \
    emow eaom eaoe eaow eate edob eden edos etrp egol ngol ngme ngad ntav nmer nmrk nfoh nmoo nwgt nshp";
const WORKERS: &str = "hpea opeo uaco ewsp";

/// The names by which the game's melee rules ask for units.
const UNIT_NAMES: [(&str, &Field); 9] = [
    ("townhall", b"htow"),
    ("greathall", b"ogre"),
    ("necropolis", b"unpl"),
    ("treeoflife", b"etol"),
    ("peasant", b"hpea"),
    ("peon", b"opeo"),
    ("acolyte", b"uaco"),
    ("wisp", b"ewsp"),
    ("footman", b"hfoo"),
];
/// Known: a custom unit's name is this and its id. Other stock units are named alike here.
const CUSTOM: &[u8] = b"custom_";

/// Assumed: a plausible value for each field that scripts compute with. All others are 0.
pub(super) fn default_value(field: &Field) -> Value {
    match field {
        b"ulev" | b"ilev" | b"ua1d" | b"ua2d" | b"ua1s" | b"ua2s" | b"uaen" | b"idro" | b"ipaw" => Value::Int(1),
        b"ustr" | b"uagi" | b"uint" => Value::Int(10),
        b"udea" | b"udtm" => Value::Int(3),
        b"ua1r" => Value::Int(100),
        b"uclr" | b"uclg" | b"uclb" | b"iclr" | b"iclg" | b"iclb" => Value::Int(255),
        b"umvs" => Value::Int(270),
        b"usca" | b"isca" | b"ussc" => Value::Real(1.0),
        b"ua1c" | b"ua2c" => Value::Real(1.5),
        b"umvr" => Value::Real(0.6),
        b"ucol" => Value::Real(16.0),
        b"uprw" => Value::Real(60.0),
        b"uacq" => Value::Real(500.0),
        _ => Value::Null,
    }
}

/// Assumed: a stock id is three letters and a letter or digit, as no id from the editor or a generator is at first.
pub(super) fn may_exist(file: &str, id: Field) -> bool {
    let letters = if file == DESTRUCTABLES { 2 } else { 3 };
    let is_usual = id[..letters].iter().all(u8::is_ascii_alphabetic) && id.iter().all(u8::is_ascii_alphanumeric);
    is_usual || lists("AI2m Ag2l Al2g", id)
}

fn lists(list: &str, base: Field) -> bool {
    list.as_bytes().chunks(5).any(|word| word.starts_with(&base))
}

pub(super) fn is_town_hall(base: Field) -> bool {
    lists(TOWN_HALLS, base)
}

pub(super) fn is_building(base: Field) -> bool {
    is_town_hall(base) || lists(OTHER_BUILDINGS, base)
}

pub(super) fn is_worker(base: Field) -> bool {
    lists(WORKERS, base)
}

/// The first stage of a town hall, or else the unit itself.
pub(super) fn upgraded_from(type_id: i32) -> i32 {
    let halls: Vec<_> = TOWN_HALLS.split(' ').filter_map(|word| parse_id(word.as_bytes())).collect();
    halls.chunks(3).find(|stages| stages.contains(&type_id)).map_or(type_id, |stages| stages[0])
}

/// `None` if the ability is no inventory.
pub(super) fn inventory_slots(base: Field) -> Option<i32> {
    match &base {
        b"AInv" => Some(6),
        b"Apak" => Some(4),
        b"Aihn" | b"Aion" | b"Aien" | b"Aiun" => Some(2),
        _ => None,
    }
}

pub(super) fn unit_name(type_id: i32) -> Text {
    match UNIT_NAMES.iter().find(|(_, id)| id_of(id) == type_id) {
        Some((name, _)) => Text::new(name),
        None if type_id == 0 => Text::NULL,
        None => Text::new([CUSTOM, &type_id.to_be_bytes()].concat()),
    }
}

/// 0 for an unknown name.
pub(super) fn unit_named(name: &[u8]) -> i32 {
    let known = UNIT_NAMES.iter().find(|(own, _)| name.eq_ignore_ascii_case(own.as_bytes()));
    known.map(|(_, id)| id_of(id)).or_else(|| parse_id(name.strip_prefix(CUSTOM)?)).unwrap_or(0)
}
