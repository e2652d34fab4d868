//! Decides which globals get their values in the `globals` block, where no function of the script is known yet.

use cranelift_entity::EntitySet;
use senf_ir::{Const, Expr, ExprId, Function, FunctionId, GlobalId, Origin, Program, Stmt, StmtKind, Var};
use senf_source::name;

use super::literal;
use crate::startup::script_initializers;
use crate::synthesis::{Synthesis, set_global};

/// These crash the game, or answer wrongly, while the `globals` block runs.
const TOO_EARLY: [&str; 8] = [
    "CreateLeaderboard",
    "CreateMultiboard",
    "CreateQuest",
    "CreateRegion",
    "GetObjectName",
    "OrderId",
    "OrderId2String",
    "UnitId2String",
];

/// A value that stands beside its global's declaration.
pub struct Initializer {
    pub global: GlobalId,
    /// The function that holds `value`.
    pub function: FunctionId,
    pub value: ExprId,
}

/// Moves the constants that are not one literal into an initializer, where later passes find them.
pub fn defer_awkward_values(program: &mut Program) {
    let mut initializer = Function::new(name!("setConstants"));
    let id = program.functions.next_key();
    for (global_id, global) in program.globals.iter_mut().filter(|(_, global)| global.origin != Origin::Game) {
        let is_awkward = |value: &mut Const| match *value {
            Const::Code(_) => true,
            Const::String(string) => literal::is_too_long(&program.strings[string]),
            _ => false,
        };
        if let Some(value) = global.value.take_if(is_awkward) {
            let value = initializer.constant(value);
            initializer.body.push(set_global(global_id, value));
        }
    }
    if !initializer.body.is_empty() {
        program.functions.push(initializer);
        program.load_order.insert(0, id);
    }
}

/// The initializers that fit the `globals` block, and the rest. To keep their order, the first misfit ends the block.
pub fn split_initializers(program: &Program) -> (Vec<Initializer>, Vec<FunctionId>) {
    let mut deferred = script_initializers(program);
    let mut block = Block { program, initialized: EntitySet::new() };
    let fitting: Vec<_> = deferred.iter().map_while(|&function| block.admit(function)).collect();
    deferred.drain(..fitting.len());
    (fitting, deferred)
}

struct Block<'a> {
    program: &'a Program,
    initialized: EntitySet<GlobalId>,
}

impl Block<'_> {
    fn admit(&mut self, id: FunctionId) -> Option<Initializer> {
        let function = &self.program.functions[id];
        let [Stmt { kind: StmtKind::Set { var: Var::Global(global), value }, .. }] = function.body[..] else {
            return None;
        };
        let fits = !self.is_readable(global) && self.fits(function, value);
        fits.then(|| {
            self.initialized.insert(global);
            Initializer { global, function: id, value }
        })
    }

    fn is_readable(&self, id: GlobalId) -> bool {
        let global = &self.program.globals[id];
        global.origin == Origin::Game || global.is_array || global.value.is_some() || self.initialized.contains(id)
    }

    fn fits(&self, function: &Function, expr: ExprId) -> bool {
        let is_readable = |var| matches!(var, Var::Global(global) if self.is_readable(global));
        !function.any_expr(expr, &mut |expr| match expr {
            Expr::Const(Const::Code(callback)) => self.program.functions[callback].origin != Origin::Game,
            Expr::Read(var) | Expr::Element { array: var, .. } => !is_readable(var),
            Expr::Call { function: callee, .. } => {
                let callee = &self.program.functions[callee];
                callee.origin != Origin::Game || TOO_EARLY.contains(&callee.name.as_str())
            }
            Expr::Const(_) | Expr::Unary { .. } | Expr::Binary { .. } => false,
        })
    }
}
