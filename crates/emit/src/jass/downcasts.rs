//! Casts between handle types for the patches whose type checker has no hole. They go through the handle's id: an
//! object is saved as a fog state and loaded as the wanted type, and a constant has a `Convert` native.

use senf_ir::{Function, GlobalId, Program, Stmt, StmtKind, Ty};
use senf_source::{Name, name};

use crate::GameNames;
use crate::synthesis::{Synthesis, add_game_native, add_global, return_value, set_global};

#[derive(Default)]
pub struct Downcasts {
    table: Option<GlobalId>,
}

impl Downcasts {
    /// Gives `cast`, which takes one value, its body. `None` if the game has no native that gives the result's type.
    pub fn define(&mut self, program: &mut Program, cast: &mut Function, game: &GameNames) -> Option<()> {
        let (param, from) = cast.params().next().map(|(id, param)| (id, param.ty))?;
        let (Ty::Handle(_), to @ Ty::Handle(_)) = (from, cast.result?) else { return None };
        let value = cast.local(param);
        let id = cast.add_call(add_game_native(program, name!("GetHandleId"), &[from], Some(Ty::Int)), &[value]);
        let kind = program.type_name(to);
        if let Some(convert) = find_native(game, &format!("Convert{kind}")) {
            let converted = cast.add_call(add_game_native(program, convert, &[Ty::Int], Some(to)), &[id]);
            cast.body = vec![return_value(converted)];
            return Some(());
        }

        let load = find_native(game, &format!("Load{}Handle", loaded_as(kind)))?;
        let fog_state = game_type(program, name!("fogstate"));
        let state =
            cast.add_call(add_game_native(program, name!("ConvertFogState"), &[Ty::Int], Some(fog_state)), &[id]);
        let table = *self.table.get_or_insert_with(|| add_table(program));
        let mut at_slot = |native, value: Option<_>, result| {
            let mut args = vec![cast.global(table), cast.int(0), cast.int(0)];
            let mut params = vec![program.globals[table].ty, Ty::Int, Ty::Int];
            args.extend(value);
            params.extend(value.map(|_| fog_state));
            cast.add_call(add_game_native(program, native, &params, result), &args)
        };
        // Saving null would leave the last object in place.
        cast.body = vec![
            Stmt::generated(StmtKind::Call(at_slot(name!("RemoveSavedHandle"), None, None))),
            Stmt::generated(StmtKind::Call(at_slot(name!("SaveFogStateHandle"), Some(state), Some(Ty::Bool)))),
            return_value(at_slot(load, None, Some(to))),
        ];
        Some(())
    }
}

fn loaded_as(kind: &str) -> &str {
    match kind {
        "boolexpr" => "BooleanExpr",
        "event" => "TriggerEvent",
        "framehandle" => "Frame",
        _ => kind,
    }
}

/// Types are in lower case, and the natives that are named after them are not.
fn find_native(game: &GameNames, wanted: &str) -> Option<Name> {
    let matches = game.declared.iter().copied().filter(|name| name.as_str().eq_ignore_ascii_case(wanted));
    matches.min_by_key(|name| name.as_str())
}

fn game_type(program: &mut Program, name: Name) -> Ty {
    let handle = program.handle_type(name!("handle"), None);
    Ty::Handle(program.handle_type(name, Some(handle)))
}

/// The table is made while the script loads: a first cast may be local to one player.
fn add_table(program: &mut Program) -> GlobalId {
    let ty = game_type(program, name!("hashtable"));
    let table = add_global(program, "castTable", ty);
    program.globals[table].value = None;
    let mut initializer = Function::new(name!("makeCastTable"));
    let value = initializer.add_call(add_game_native(program, name!("InitHashtable"), &[], Some(ty)), &[]);
    initializer.body = vec![set_global(table, value)];
    let initializer = program.functions.push(initializer);
    program.load_order.insert(0, initializer);
    table
}
