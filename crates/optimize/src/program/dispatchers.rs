//! Narrows dispatchers to the classes that still have an allocator, now that dead branches are gone.

use cranelift_entity::EntitySet;
use senf_ir::{FunctionId, Program, Role};

use crate::analysis::census::Census;

/// Afterwards dispatchers and allocators are plain functions, which may be inlined. Returns the former ones.
pub fn settle(program: &mut Program, census: &Census) -> Vec<FunctionId> {
    let mut instantiated = EntitySet::new();
    for &id in &census.order {
        if let Role::Allocator(class) = program.functions[id].role {
            instantiated.insert(class);
        }
    }
    let mut settled = Vec::new();
    for id in program.functions.keys() {
        match &mut program.functions[id].role {
            Role::Dispatcher(dispatch) => {
                dispatch.cases.retain(|&(class, _)| instantiated.contains(class));
                program.build_dispatcher(id);
            }
            Role::Allocator(_) => {}
            Role::Plain | Role::Native | Role::CompiletimeNative => continue,
        }
        program.functions[id].role = Role::Plain;
        settled.push(id);
    }
    program.classes.clear();
    settled
}
