//! The body of a dispatcher: a binary search over type ids.

use senf_source::name;

use crate::{
    BinaryOp, Block, Const, Dispatch, Expr, ExprId, Function, FunctionId, LocalId, Program, Role, Stmt, StmtKind, Ty,
    Var,
};

/// With more runs than this the search is deep enough to pay for keeping the type id in a local.
const RUNS_WITHOUT_LOCAL: usize = 16;

impl Program {
    /// Generates, or generates anew, the body of a function whose role is [`Role::Dispatcher`].
    pub fn build_dispatcher(&mut self, id: FunctionId) {
        let Role::Dispatcher(dispatch) = self.functions[id].role.clone() else { return };
        let mut runs: Vec<Run> =
            dispatch.cases.iter().map(|&(class, target)| Run { first: self.classes[class].type_id, target }).collect();
        runs.sort_unstable_by_key(|run| run.first);
        // An id between two cases belongs to no possible receiver, so it may go either way.
        runs.dedup_by_key(|run| run.target);

        let function = &mut self.functions[id];
        function.clear_body();
        let mut builder = Builder { function, dispatch: &dispatch, type_id: None };
        let mut body = Block::new();
        if runs.len() > RUNS_WITHOUT_LOCAL {
            let value = builder.type_id();
            let local = builder.function.add_local(name!("typeId"), Ty::Int);
            builder.type_id = Some(local);
            body.push(Stmt::generated(StmtKind::Set { var: Var::Local(local), value }));
        }
        body.extend(if runs.is_empty() { builder.without_receivers() } else { builder.search(&runs, true) });
        function.body = body;
    }
}

/// The type ids from `first` up to the next run's.
struct Run {
    first: i32,
    target: FunctionId,
}

struct Builder<'a> {
    function: &'a mut Function,
    dispatch: &'a Dispatch,
    type_id: Option<LocalId>,
}

impl Builder<'_> {
    /// An invalid receiver has type id 0, below every class, so only the lowest run has to check for it.
    fn search(&mut self, runs: &[Run], is_lowest: bool) -> Block {
        if let [run] = runs {
            let mut block = if is_lowest { self.check() } else { Block::new() };
            block.push(self.forward(run.target));
            return block;
        }
        // The lower half is the smaller one, since it pays for the check.
        let (lower, upper) = runs.split_at(runs.len() / 2);
        let condition = self.compare(BinaryOp::Less, upper[0].first);
        let (then, otherwise) = (self.search(lower, is_lowest), self.search(upper, false));
        vec![Stmt::generated(StmtKind::If { condition, then, otherwise })]
    }

    fn check(&mut self) -> Block {
        if self.dispatch.on_invalid.is_none() {
            return Block::new();
        }
        let condition = self.compare(BinaryOp::Equal, 0);
        vec![Stmt::generated(StmtKind::If { condition, then: self.report_invalid(), otherwise: Block::new() })]
    }

    fn without_receivers(&mut self) -> Block {
        let mut block = self.report_invalid();
        if let Some(ty) = self.function.result {
            let value = self.function.add(Expr::Const(Const::default_of(ty)));
            block.push(Stmt::generated(StmtKind::Return(Some(value))));
        }
        block
    }

    fn report_invalid(&mut self) -> Block {
        let Some(on_invalid) = self.dispatch.on_invalid else { return Block::new() };
        let receiver = self.receiver();
        vec![Stmt::generated(StmtKind::Call(self.function.add_call(on_invalid, &[receiver])))]
    }

    fn forward(&mut self, target: FunctionId) -> Stmt {
        let params = self.function.locals.keys().take(self.function.param_count);
        let args: Vec<ExprId> = params.map(|param| self.function.add(Expr::Read(Var::Local(param)))).collect();
        let call = self.function.add_call(target, &args);
        Stmt::generated(if self.function.result.is_some() {
            StmtKind::Return(Some(call))
        } else {
            StmtKind::Call(call)
        })
    }

    fn compare(&mut self, op: BinaryOp, type_id: i32) -> ExprId {
        let left = self.type_id();
        let right = self.function.add(Expr::Const(Const::Int(type_id)));
        self.function.add(Expr::Binary { op, left, right })
    }

    fn type_id(&mut self) -> ExprId {
        let expr = match self.type_id {
            Some(local) => Expr::Read(Var::Local(local)),
            None => Expr::Element { array: Var::Global(self.dispatch.type_ids), index: self.receiver() },
        };
        self.function.add(expr)
    }

    fn receiver(&mut self) -> ExprId {
        self.function.add(Expr::Read(Var::Local(LocalId::from_u32(0))))
    }
}
