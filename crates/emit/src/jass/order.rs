//! A JASS function can mention only itself and the functions above it.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use senf_ir::{Const, Expr, FunctionId, Origin, Program, Ty, Var};

use crate::synthesis::{Synthesis, add_global, is_defined, set_global};
use crate::uses::Uses;

/// The script's functions that the roots lead to. Each comes after those it calls, which must not call it back, and
/// wherever possible after those it uses as values.
pub fn callees_first(program: &Program, uses: &Uses, roots: &[FunctionId]) -> Vec<FunctionId> {
    let mut pending = EntitySet::with_capacity(program.functions.len());
    pending.extend(uses.reachable(roots.iter().copied()).into_iter().filter(|&id| is_defined(&program.functions[id])));
    let mut order = Vec::new();
    let mut path = Vec::new();
    for start in uses.graph(|uses| uses.functions().collect()).components().into_iter().flatten() {
        path.extend(pending.remove(start).then(|| (start, uses[start].calls.iter())));
        while let Some((function, callees)) = path.last_mut() {
            match callees.find(|&&callee| pending.remove(callee)) {
                Some(&callee) => path.push((callee, uses[callee].calls.iter())),
                None => {
                    order.push(*function);
                    path.pop();
                }
            }
        }
    }
    order
}

/// A function that is needed as a value before it is defined goes into a global, which `load` sets first of all.
pub fn link_forward_references(program: &mut Program, uses: &mut Uses, order: &[FunctionId], load: FunctionId) {
    let mut is_above = SecondaryMap::with_capacity(program.functions.len());
    let mut holders = FxHashMap::default();
    let mut links = Vec::new();
    for &id in order {
        is_above[id] = true;
        let mut forward = FxHashMap::default();
        for &callback in &uses[id].callbacks {
            if !is_above[callback] && program.functions[callback].origin != Origin::Game {
                let holder = *holders.entry(callback).or_insert_with(|| {
                    let holder = add_global(program, &format!("{}_code", program.functions[callback].name), Ty::Code);
                    links.push(set_global(holder, program.functions[load].constant(Const::Code(callback))));
                    holder
                });
                forward.insert(callback, holder);
            }
        }
        if forward.is_empty() {
            continue;
        }
        for expr in program.functions[id].exprs.values_mut() {
            if let Expr::Const(Const::Code(callback)) = expr
                && let Some(&holder) = forward.get(callback)
            {
                *expr = Expr::Read(Var::Global(holder));
            }
        }
        uses.update(program, [id]);
    }
    program.functions[load].body.splice(..0, links);
    uses.update(program, [load]);
}
