//! Joins string constants. This adds to the program's table of strings, so it cannot run in parallel.

use cranelift_entity::SecondaryMap;
use senf_ir::{BinaryOp, Const, Expr, ExprId, Function, FunctionId, Program, Role, StringId, Strings};
use senf_source::name;

use crate::analysis::Facts;
use crate::analysis::summary::is_bound_by_name;

/// Half the game's limit for a literal, in which an escape counts twice.
const MAX_JOINED: usize = 511;
/// A longer string that several places use is better shared than joined into each.
const MAX_REPEATED: usize = 24;

pub fn join(program: &mut Program, facts: &Facts) {
    let is_ours = |id: &FunctionId| !is_bound_by_name(&program.functions[*id]) && !facts.mentions[*id].has_cast;
    let functions: Vec<FunctionId> = facts.census.order.iter().copied().filter(is_ours).collect();
    let is_decimal =
        |id: &FunctionId| program.functions[*id].role == Role::Native && program.functions[*id].name == name!("I2S");
    let decimal = facts.census.order.iter().copied().find(is_decimal);

    let mut joiner = Joiner { strings: &mut program.strings, uses: SecondaryMap::new(), decimal };
    for expr in functions.iter().flat_map(|&id| program.functions[id].exprs.values()) {
        if let Expr::Const(Const::String(string)) = *expr {
            joiner.uses[string] += 1;
        }
    }
    for id in functions {
        let function = &mut program.functions[id];
        // The arena was just compacted, so operands come before their users.
        for expr in function.exprs.keys() {
            if let Some(joined) = joiner.fold(function, expr) {
                function[expr] = joined;
            }
        }
    }
}

struct Joiner<'a> {
    strings: &'a mut Strings,
    uses: SecondaryMap<StringId, u32>,
    /// The native `I2S`.
    decimal: Option<FunctionId>,
}

impl Joiner<'_> {
    fn fold(&mut self, function: &mut Function, id: ExprId) -> Option<Expr> {
        match function[id] {
            Expr::Call { function: callee, args } if Some(callee) == self.decimal => {
                let &[arg] = function.args(args) else { return None };
                let Expr::Const(Const::Int(value)) = function[arg] else { return None };
                Some(Expr::Const(Const::String(self.strings.intern(value.to_string().as_bytes()))))
            }
            Expr::Binary { op: BinaryOp::Concat, left, right } => match function[left] {
                inner @ Expr::Binary { op: BinaryOp::Concat, right: middle, .. } => {
                    function[middle] = self.join(function, middle, right)?;
                    Some(inner)
                }
                _ => self.join(function, left, right),
            },
            _ => None,
        }
    }

    /// Leaves the parts unusable, so that what counts the arena's literals next does not see them.
    fn join(&mut self, function: &mut Function, left: ExprId, right: ExprId) -> Option<Expr> {
        let [first, second] = [left, right].map(|part| match function[part] {
            Expr::Const(Const::String(string)) => Some(string).filter(|&string| self.is_joinable(string)),
            _ => None,
        });
        let joined = [&self.strings[first?], &self.strings[second?]].concat();
        if joined.len() > MAX_JOINED {
            return None;
        }
        [left, right].into_iter().for_each(|part| function[part] = Expr::Const(Const::Int(0)));
        Some(Expr::Const(Const::String(self.strings.intern(&joined))))
    }

    /// The game replaces a string that starts with `TRIGSTR_` by one from the map's table.
    fn is_joinable(&self, string: StringId) -> bool {
        let bytes = &self.strings[string];
        (self.uses[string] <= 1 || bytes.len() <= MAX_REPEATED) && !bytes.starts_with(b"TRIGSTR_")
    }
}
