//! Finds the fields that an object with a recycled id could read before it sets them.

use rustc_hash::{FxHashMap, FxHashSet};
use senf_ir::{self as ir, Expr, StmtKind, Var};

use super::{ClassId, Classes};

#[derive(Default)]
pub(super) struct Resets {
    known: FxHashMap<ir::FunctionId, Opening>,
}

/// What a function does to a new object before anything else can see it.
#[derive(Clone, Default)]
struct Opening {
    sets: FxHashSet<ir::GlobalId>,
    /// The function does nothing else with the object, so its caller's next statements count too.
    is_all: bool,
}

impl Resets {
    /// The arrays of the class's fields that some way of making it leaves unset.
    pub fn needed(&mut self, program: &ir::Program, classes: &Classes, class: ClassId) -> Vec<ir::GlobalId> {
        let fields = classes.lineage(class).flat_map(|owner| &classes.all[owner].fields);
        let arrays = fields.flat_map(|field| field.arrays.globals());
        let openings: Vec<Opening> = classes.all[class]
            .makers
            .iter()
            .map(|&maker| {
                // A maker starts by allocating the object into its only local.
                let maker = &program.functions[maker];
                self.opening(program, maker, &maker.body[1..], ir::LocalId::from_u32(maker.param_count as u32))
            })
            .collect();
        arrays.filter(|array| openings.iter().any(|opening| !opening.sets.contains(array))).collect()
    }

    fn opening(
        &mut self,
        program: &ir::Program,
        function: &ir::Function,
        body: &[ir::Stmt],
        this: ir::LocalId,
    ) -> Opening {
        let this = Expr::Read(Var::Local(this));
        let uses_this = |expr| function.any_expr(expr, &mut |part| part == this);
        let mut sets = FxHashSet::default();
        for stmt in body {
            let goes_on = match stmt.kind {
                StmtKind::SetElement { array: Var::Global(array), index, value } if function[index] == this => {
                    !uses_this(value) && {
                        sets.insert(array);
                        true
                    }
                }
                StmtKind::Call(call) if uses_this(call) => match function[call] {
                    Expr::Call { function: callee, args } => match function.args(args) {
                        [first, rest @ ..] if function[*first] == this && !rest.iter().any(|&arg| uses_this(arg)) => {
                            let inner = self.of_callee(program, callee);
                            sets.extend(&inner.sets);
                            inner.is_all
                        }
                        _ => false,
                    },
                    _ => false,
                },
                _ => {
                    let mut is_harmless = true;
                    ir::walk_block(std::slice::from_ref(stmt), &mut |inner| {
                        let is_set_of_this = matches!(inner.kind, StmtKind::Set { var, .. } if Expr::Read(var) == this);
                        is_harmless &= !matches!(inner.kind, StmtKind::Return(_))
                            && !is_set_of_this
                            && !inner.exprs().any(uses_this);
                    });
                    is_harmless
                }
            };
            if !goes_on {
                return Opening { sets, is_all: false };
            }
        }
        Opening { sets, is_all: true }
    }

    fn of_callee(&mut self, program: &ir::Program, id: ir::FunctionId) -> &Opening {
        if !self.known.contains_key(&id) {
            // A recursive call finds this entry and stops there.
            self.known.insert(id, Opening::default());
            let callee = &program.functions[id];
            // Only the user's own functions have their final bodies by now.
            if callee.place.is_some() && callee.role == ir::Role::Plain && callee.origin == ir::Origin::Script {
                let opening = self.opening(program, callee, &callee.body, ir::LocalId::from_u32(0));
                self.known.insert(id, opening);
            }
        }
        &self.known[&id]
    }
}
