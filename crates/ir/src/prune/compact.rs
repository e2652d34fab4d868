//! Removes what was not reached, and renumbers the rest.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use rayon::prelude::*;

use super::reach::{Reached, stored_global};
use crate::{Block, ClassId, Const, Expr, Function, FunctionId, GlobalId, Program, Role, StmtKind, Var};

pub fn compact(program: &mut Program, reached: &Reached) {
    let ids = NewIds {
        functions: retain(&mut program.functions, &reached.functions),
        globals: retain(&mut program.globals, &reached.globals),
        classes: retain(&mut program.classes, &reached.classes),
    };
    for class in program.classes.values_mut() {
        ids.globals.update(&mut class.type_ids);
    }
    for global in program.globals.values_mut() {
        global.initializer = global.initializer.and_then(|initializer| ids.functions.get(initializer));
        if let Some(Const::Code(function)) = &mut global.value {
            ids.functions.update(function);
        }
    }
    for entry in program.load_order.iter_mut().chain(&mut program.config).chain(&mut program.main) {
        ids.functions.update(entry);
    }
    program.package_initializers.retain_mut(|initializer| ids.functions.update(initializer));
    let functions = program.functions.values_mut().into_slice();
    functions.par_iter_mut().with_min_len(256).for_each(|function| ids.update_function(function));
    for id in program.functions.keys() {
        program.build_dispatcher(id);
    }
}

/// Each old id's new one, if it was kept.
struct Renumbering<K>(Vec<Option<K>>);

impl<K: EntityRef> Renumbering<K> {
    fn get(&self, old: K) -> Option<K> {
        self.0.get(old.index()).copied().flatten()
    }

    /// False if the item is gone.
    fn update(&self, id: &mut K) -> bool {
        self.get(*id).map(|new| *id = new).is_some()
    }
}

fn retain<K: EntityRef, V>(table: &mut PrimaryMap<K, V>, kept: &EntitySet<K>) -> Renumbering<K> {
    let mut new_ids = (0..).map(K::new);
    let new_ids: Vec<_> = table.keys().map(|id| if kept.contains(id) { new_ids.next() } else { None }).collect();
    let (mut items, mut is_kept) = (Vec::from(std::mem::take(table)), new_ids.iter().map(Option::is_some));
    items.retain(|_| is_kept.next() == Some(true));
    *table = items.into();
    Renumbering(new_ids)
}

struct NewIds {
    functions: Renumbering<FunctionId>,
    globals: Renumbering<GlobalId>,
    classes: Renumbering<ClassId>,
}

impl NewIds {
    fn update_function(&self, function: &mut Function) {
        function.more_results.retain_mut(|global| self.globals.update(global));
        match &mut function.role {
            Role::Dispatcher(dispatch) => {
                self.globals.update(&mut dispatch.type_ids);
                dispatch.on_invalid = dispatch.on_invalid.and_then(|on_invalid| self.functions.get(on_invalid));
                dispatch
                    .cases
                    .retain_mut(|(class, target)| self.classes.update(class) && self.functions.update(target));
                return;
            }
            Role::Allocator(class) => _ = self.classes.update(class),
            Role::Plain | Role::Native | Role::CompiletimeNative => {}
        }
        self.update_block(&mut function.body);
        for expr in function.exprs.values_mut() {
            let is_kept = match expr {
                Expr::Read(Var::Global(id)) | Expr::Element { array: Var::Global(id), .. } => self.globals.update(id),
                Expr::Const(Const::Code(id)) | Expr::Call { function: id, .. } => self.functions.update(id),
                _ => true,
            };
            // Only an expression without a user can name something that is gone.
            if !is_kept {
                *expr = Expr::Const(Const::Int(0));
            }
        }
    }

    fn update_block(&self, block: &mut Block) {
        block.retain_mut(|stmt| {
            stmt.blocks_mut().for_each(|inner| self.update_block(inner));
            let Some(old) = stored_global(stmt) else { return true };
            let Some(new) = self.globals.get(old) else { return false };
            if let StmtKind::Set { var, .. } | StmtKind::SetElement { array: var, .. } = &mut stmt.kind {
                *var = Var::Global(new);
            }
            true
        });
    }
}
