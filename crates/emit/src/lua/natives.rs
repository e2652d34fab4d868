//! The natives that behave differently when they are called from Lua, and what makes up for it.

use cranelift_entity::SecondaryMap;
use senf_ir::{FunctionId, Program};

use super::runtime::Section;
use crate::names::Mentions;
use crate::synthesis::is_defined;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Adapter {
    #[default]
    None,
    /// A function of the runtime takes the native's place.
    Replace(Section, &'static str),
    /// A function of the runtime takes the native as its first argument.
    Through(Section, &'static str),
    /// The native raises an error for a null string, which in JASS it reads as `""`.
    NeedsText,
    /// The native never returns a null string.
    GivesText,
}

pub fn adapters(program: &Program, mentions: &Mentions, renames_exports: bool) -> SecondaryMap<FunctionId, Adapter> {
    let natives = program.functions.iter().filter(|&(id, it)| mentions.functions[id] > 0 && !is_defined(it));
    let natives: Vec<_> = natives.map(|(id, function)| (id, function.name.as_str(), function.param_count)).collect();
    let is_used = |wanted| natives.iter().any(|&(_, name, _)| name == wanted);
    let casts = is_used("ConvertFogState") && is_used("SaveFogStateHandle");
    let mut adapters = SecondaryMap::new();
    for &(id, name, param_count) in &natives {
        adapters[id] = match name {
            "GetHandleId" | "GetHandleIdBJ" => Adapter::Replace(Section::HandleId, "senf_handle_id"),
            "ConvertFogState" if casts => Adapter::Replace(Section::FogCast, "senf_fog_state"),
            "SaveFogStateHandle" if casts => Adapter::Replace(Section::FogCast, "senf_save_fog_state"),
            "ExecuteFunc" if renames_exports => Adapter::Replace(Section::Execute, "senf_execute"),
            "TriggerRegisterVariableEvent" => Adapter::Replace(Section::Watch, "senf_watch"),
            "Condition" | "Filter" if param_count == 1 => Adapter::Through(Section::Boolexprs, "senf_boolexpr"),
            "S2I" | "S2R" => Adapter::NeedsText,
            "I2S" | "R2S" | "R2SW" => Adapter::GivesText,
            _ if casts && param_count == 3 && name.starts_with("Load") && name.ends_with("Handle") => {
                Adapter::Through(Section::FogCast, "senf_load_handle")
            }
            _ => Adapter::None,
        };
    }
    adapters
}
