//! The functions and globals that one function names. Keeping these lists spares later rounds a walk over all code.

use senf_ir::{Const, Expr, ExprId, Function, FunctionId, GlobalId, Program, Stmt, StmtKind, Ty, UnaryOp, Var};

#[derive(Clone, Copy, Debug)]
pub enum Mention {
    Call(CallSite),
    Code(FunctionId),
    Read(GlobalId),
    Store(GlobalId),
}

#[derive(Clone, Copy, Debug)]
pub struct CallSite {
    pub callee: FunctionId,
    pub expr: ExprId,
    pub is_in_loop: bool,
    pub uses_result: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Mentions {
    pub list: Vec<Mention>,
    /// The function uses the return bug or a shadowing cast. It is left as it is, and so is all that it names.
    pub has_cast: bool,
}

impl Mentions {
    pub fn of(program: &Program, function: &Function) -> Self {
        let mut mentions = Self::default();
        mentions.add_block(program, function, &function.body, false);
        mentions
    }

    pub fn calls(&self) -> impl Iterator<Item = CallSite> {
        self.list.iter().filter_map(|mention| if let Mention::Call(site) = mention { Some(*site) } else { None })
    }

    fn add_block(&mut self, program: &Program, function: &Function, block: &[Stmt], is_in_loop: bool) {
        for stmt in block {
            for root in stmt.exprs() {
                function.walk_expr(root, &mut |id, expr| match expr {
                    Expr::Read(Var::Global(global)) | Expr::Element { array: Var::Global(global), .. } => {
                        self.list.push(Mention::Read(global));
                    }
                    Expr::Const(Const::Code(target)) => self.list.push(Mention::Code(target)),
                    Expr::Call { function: callee, .. } => {
                        let uses_result = !matches!(stmt.kind, StmtKind::Call(call) if call == id);
                        self.list.push(Mention::Call(CallSite { callee, expr: id, is_in_loop, uses_result }));
                    }
                    Expr::Unary { op: UnaryOp::Reinterpret(_), .. } => self.has_cast = true,
                    _ => {}
                });
            }
            match stmt.kind {
                StmtKind::Set { var: Var::Global(global), .. }
                | StmtKind::SetElement { array: Var::Global(global), .. } => self.list.push(Mention::Store(global)),
                StmtKind::Return(Some(value)) => self.has_cast |= returns_downcast(program, function, value),
                _ => {}
            }
            let is_in_loop = is_in_loop || matches!(stmt.kind, StmtKind::Loop(_));
            stmt.blocks().for_each(|inner| self.add_block(program, function, inner, is_in_loop));
        }
    }
}

/// Old patches allow this in a `return` and nowhere else.
fn returns_downcast(program: &Program, function: &Function, value: ExprId) -> bool {
    let Some(result @ Ty::Handle(_)) = function.result else { return false };
    !matches!(function[value], Expr::Const(_))
        && program.type_of(function, value).is_some_and(|ty| !program.is_subtype(ty, result))
}
