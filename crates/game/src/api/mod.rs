//! The built-in game API: JASS text that declares what senf simulates, so that programs run with no download.

mod declarations;

use std::fmt::Write;
use std::sync::LazyLock;

pub(crate) use self::declarations::numbered;
use self::declarations::{ENUMERATIONS, OBJECT_TYPES};
use crate::{Native, Reach};

/// Each uses only those before it.
const HELPERS: [&str; 4] = [
    include_str!("helpers/basics.j"),
    include_str!("helpers/players.j"),
    include_str!("helpers/world.j"),
    include_str!("helpers/start.j"),
];

pub struct BuiltinApi {
    /// Stands in for `common.j`.
    pub common: String,
    /// Stands in for `Blizzard.j`.
    pub blizzard: String,
}

pub fn builtin_api() -> &'static BuiltinApi {
    static API: LazyLock<BuiltinApi> =
        LazyLock::new(|| BuiltinApi { common: common().unwrap_or_default(), blizzard: HELPERS.concat() });
    &API
}

fn declared_natives() -> impl Iterator<Item = &'static Native> {
    Native::all().filter(|native| !matches!(native.reach, Reach::Build | Reach::Senf))
}

fn common() -> Result<String, std::fmt::Error> {
    let mut text = String::from("// The part of the game's API that senf simulates.\n\n");
    for (parent, children) in OBJECT_TYPES {
        children.split_whitespace().try_for_each(|child| writeln!(text, "type {child} extends {parent}"))?;
    }
    for enumeration in ENUMERATIONS {
        writeln!(text, "type {} extends {}", enumeration.type_name(), enumeration.parent)?;
    }
    for enumeration in ENUMERATIONS {
        let (name, ty) = (enumeration.name, enumeration.type_name());
        writeln!(text, "constant native Convert{name} takes integer value returns {ty}")?;
    }
    declared_natives().try_for_each(|native| declare(&mut text, native))?;

    text += "\nglobals\n";
    text += include_str!("constants.j");
    for enumeration in ENUMERATIONS {
        let (name, ty) = (enumeration.name, enumeration.type_name());
        for (constant, value) in enumeration.constants() {
            writeln!(text, "    constant {ty} {}{constant} = Convert{name}({value})", enumeration.prefix)?;
        }
    }
    Ok(text + "endglobals\n")
}

fn declare(text: &mut String, native: &Native) -> std::fmt::Result {
    // Only a constant native can be called by a constant function.
    let constant = if native.reach == Reach::Read && !native.result.is_empty() { "constant " } else { "" };
    write!(text, "{constant}native {} takes ", native.name)?;
    for (index, (name, ty)) in native.parameters.iter().enumerate() {
        let (comma, name) = (if index == 0 { "" } else { ", " }, name.trim_matches('_'));
        // A parameter may hide any name but a primitive type's. It reads better if it hides none.
        write!(text, "{comma}{ty} {}{name}", if is_type(name) { "the_" } else { "" })?;
    }
    let nothing_if = |is_empty| if is_empty { "nothing" } else { "" };
    let (parameters, result) = (nothing_if(native.parameters.is_empty()), nothing_if(native.result.is_empty()));
    writeln!(text, "{parameters} returns {result}{}", native.result)
}

/// Whether the values of a type are constants, and no objects.
pub(crate) fn is_enumeration(name: &str) -> bool {
    let is_named = |it: &declarations::Enumeration| it.name.eq_ignore_ascii_case(name);
    matches!(name, "eventid" | "gamestate" | "racepreference") || ENUMERATIONS.iter().any(is_named)
}

fn is_type(name: &str) -> bool {
    static TYPES: LazyLock<rustc_hash::FxHashSet<String>> = LazyLock::new(|| {
        let objects = OBJECT_TYPES.iter().flat_map(|(_, children)| children.split_whitespace());
        let primitives = ["integer", "real", "boolean", "string", "code", "handle"];
        objects.chain(primitives).map(str::to_owned).chain(ENUMERATIONS.iter().map(|it| it.type_name())).collect()
    });
    TYPES.contains(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_that_a_native_names_is_declared() {
        for native in declared_natives() {
            let types = native.parameters.iter().map(|&(_, ty)| ty).chain([native.result]);
            types.for_each(|ty| assert!(ty.is_empty() || is_type(ty), "`{ty}` in {}", native.name));
        }
    }

    #[test]
    fn no_native_has_two_rows() {
        let mut seen = rustc_hash::FxHashSet::default();
        Native::all().for_each(|native| assert!(seen.insert(native.name), "{}", native.name));
    }
}
