//! Which calls are worth inlining: it saves a fixed number of operations each time, and costs script size once.

use senf_ir::{FunctionId, Inline, Local, Ty, cost};

use crate::Target;
use crate::analysis::census::Heat;
use crate::function::Context;

/// No larger body is copied, so that a chain of calls is not copied over and over.
const MAX_CALLEE: u32 = 1500;
/// Lua has 200 locals, and pays for none of them.
const MAX_LUA_LOCALS: usize = 40;

#[derive(Clone, Copy)]
pub struct Site {
    pub caller: FunctionId,
    pub is_in_loop: bool,
    /// Whether the caller may run without getting here.
    pub is_conditional: bool,
}

pub fn is_worth_inlining(context: Context, site: Site, id: FunctionId) -> bool {
    let (summary, census) = (&context.facts.summaries[id], &context.facts.census);
    let Some(shape) = summary.shape.filter(|shape| shape.size <= MAX_CALLEE) else { return false };
    let (callee, usage, caller) = (&context.program.functions[id], census.functions[id], census.functions[site.caller]);
    if usage.level >= caller.level || callee.inline == Inline::Never {
        return false;
    }
    if callee.inline == Inline::Always {
        return true;
    }
    let own_locals = callee.locals.values().skip(callee.param_count);
    let has_too_many_locals = match context.options.target {
        // The caller would declare them on each of its runs, also on those that do not need them.
        Target::Jass => site.is_conditional && !site.is_in_loop && own_locals.map(upkeep).sum::<u32>() > 1,
        Target::Lua => own_locals.len() > MAX_LUA_LOCALS,
    };
    let growth = shape.size.saturating_sub(call_size(callee.param_count));
    let copies = usage.calls - u32::from(!usage.is_exposed).min(usage.calls);
    if growth == 0 || !summary.returns || has_too_many_locals {
        return growth == 0;
    }
    let saving = cost::call(callee) + cost::DECLARE * callee.param_count as u32 + cost::RESULT + cost::RETURN;
    let (each, together) = match caller.heat {
        _ if site.is_in_loop => (12 * saving, 60 * saving),
        Heat::Loop => (saving, 16 * saving),
        Heat::Event => (saving / 2, 4 * saving),
        Heat::Startup => (0, 0),
    };
    growth <= each || growth.saturating_mul(copies) <= together
}

/// What a local costs at each call: its declaration, and setting a handle to null.
fn upkeep(local: &Local) -> u32 {
    cost::DECLARE + if matches!(local.ty, Ty::Handle(_)) { cost::LOAD + cost::STORE } else { 0 }
}

/// The size of a body that merely passes its parameters on to one operation.
fn call_size(param_count: usize) -> u32 {
    param_count as u32 + 4
}
