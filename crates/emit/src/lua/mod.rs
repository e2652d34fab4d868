//! The Lua target: Lua 5.3 with 32-bit numbers, as the game has it.

mod counting;
mod expression;
mod function;
mod heat;
mod literal;
mod natives;
mod runtime;
mod script;
mod source_map;

use cranelift_entity::EntitySet;
use senf_ir::{FunctionId, Origin, Program, Role, Ty};
use senf_source::{Diagnostic, Name, name};

use crate::Options;
use crate::startup::{self, Entries};
use crate::synthesis::is_defined;
use crate::uses::Uses;
use script::{Export, Kind};

/// Writes a program as Lua. The program is rewritten on the way, and is of no use afterwards.
pub fn lua(program: &mut Program, options: &Options) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let entries = Entries::establish(program);
    let mut uses = Uses::of(program);
    let initializers = startup::script_initializers(program);
    if !initializers.is_empty() {
        let load = startup::add_load_function(program, &initializers);
        uses.update(program, []);
        let is_needed_by_config = !can_wait_for_main(program, &uses, load, entries.config);
        entries.run_first(program, load, is_needed_by_config);
        uses.update(program, []);
    }

    let pinned = program.functions.values().filter(|it| it.origin == Origin::Pinned && is_defined(it));
    let errors = crate::names::unavailable(pinned.map(|it| (it.name, it.place)), |_| true, options.game);
    if !errors.is_empty() {
        return Err(errors);
    }
    let exports = take_exports(program);
    let mut watched = Vec::new();
    for (id, global) in program.globals.iter_mut().filter(|(_, global)| global.origin == Origin::Pinned) {
        global.origin = Origin::Script;
        watched.extend((global.ty == Ty::Real).then_some(id));
    }
    let roots = exports.iter().map(|export| export.function).collect();
    Ok(script::print(program, &uses, roots, &Kind::Map { exports, watched }, options))
}

/// Writes the game's own functions and globals, under their own names, as the game provides them to a Lua map.
pub fn lua_library(program: &mut Program, options: &Options) -> Vec<u8> {
    let mut roots = Vec::new();
    for (id, function) in program.functions.iter_mut().filter(|(_, function)| function.role != Role::Native) {
        let is_initializer = program.load_order.contains(&id);
        function.origin = if is_initializer { Origin::Script } else { Origin::Pinned };
        roots.push(id);
    }
    program.globals.values_mut().for_each(|global| global.origin = Origin::Pinned);
    script::print(program, &Uses::of(program), roots, &Kind::Library, options)
}

/// The game calls a pinned function through a wrapper that reports errors, so the wrapper gets the name.
fn take_exports(program: &mut Program) -> Vec<Export> {
    let pinned = program.functions.iter_mut().filter(|(_, it)| it.origin == Origin::Pinned && is_defined(it));
    let export = |(id, function): (FunctionId, &mut senf_ir::Function)| {
        let name = function.name;
        (function.origin, function.name) = (Origin::Script, Name::new(&format!("{name}_body")));
        Export { name, function: id }
    };
    pinned.map(export).collect()
}

/// Objects that are made before `main` can desync a Lua map. So initializers that make any wait, if `config` does
/// not depend on them.
fn can_wait_for_main(program: &Program, uses: &Uses, load: FunctionId, config: FunctionId) -> bool {
    let (loading, configuring) = (uses.reachable([load]), uses.reachable([config]));
    let makes_objects = |&id: &FunctionId| {
        let function = &program.functions[id];
        !is_defined(function) && matches!(function.result, Some(Ty::Handle(_)))
    };
    let mut loaded = EntitySet::new();
    loaded.extend(loading.iter().flat_map(|&id| &uses[id].globals).copied());
    let depends = |&id: &FunctionId| {
        program.functions[id].name == name!("ExecuteFunc")
            || uses[id]
                .globals
                .iter()
                .any(|&global| loaded.contains(global) && program.globals[global].origin != Origin::Game)
    };
    loading.iter().any(makes_objects) && !configuring.iter().any(depends)
}
