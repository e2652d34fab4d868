//! Writes the body of one IR function.

use std::ops::Range;

use cranelift_entity::EntitySet;
use senf_ir::{
    BinaryOp, Block, Const, Expr, ExprId, Function, FunctionId, LocalId, Program, Stmt, StmtKind, Ty, UnaryOp, Var,
};
use senf_source::{Place, name};
use smallvec::SmallVec;

/// The scalars of one or more values. They are not evaluated yet: whoever takes them must evaluate all of them, in
/// order, or pass them to [`Builder::keep_order`] before other code runs.
pub type Value = SmallVec<[ExprId; 4]>;

pub struct Builder {
    pub function: Function,
    /// Of the statements that follow.
    pub place: Option<Place>,
    block: Block,
    /// The locals that may change while an expression that reads them waits to be evaluated.
    changeable: EntitySet<LocalId>,
    changes: u32,
}

/// A point in the current block.
#[derive(Clone, Copy)]
pub struct Mark {
    statements: usize,
    changes: u32,
}

impl Builder {
    /// `function` has its signature and no body.
    pub fn new(function: Function) -> Self {
        Self { function, place: None, block: Block::new(), changeable: EntitySet::new(), changes: 0 }
    }

    /// JASS wants a return on every path, even on one that is never taken.
    pub fn finish(mut self) -> Function {
        if let Some(ty) = self.function.result.filter(|_| !self.has_ended()) {
            let value = self.constant(Const::default_of(ty));
            self.emit(StmtKind::Return(Some(value)));
        }
        self.function.body = self.block;
        self.function
    }

    pub fn constant(&mut self, constant: Const) -> ExprId {
        self.function.add(Expr::Const(constant))
    }

    pub fn int(&mut self, value: i32) -> ExprId {
        self.constant(Const::Int(value))
    }

    pub fn bool(&mut self, value: bool) -> ExprId {
        self.constant(Const::Bool(value))
    }

    pub fn string(&mut self, program: &mut Program, text: impl AsRef<[u8]>) -> ExprId {
        self.constant(Const::String(program.strings.intern(text.as_ref())))
    }

    pub fn read(&mut self, var: Var) -> ExprId {
        self.function.add(Expr::Read(var))
    }

    pub fn element(&mut self, array: Var, index: ExprId) -> ExprId {
        self.function.add(Expr::Element { array, index })
    }

    /// `array[index]`, with a variable for the index.
    pub fn element_at(&mut self, array: Var, index: Var) -> ExprId {
        let index = self.read(index);
        self.element(array, index)
    }

    pub fn unary(&mut self, op: UnaryOp, operand: ExprId) -> ExprId {
        let expr = match (op, self.function[operand]) {
            (UnaryOp::Not, Expr::Unary { op: UnaryOp::Not, operand }) => return operand,
            (_, Expr::Const(constant)) => senf_ir::arith::unary(op, constant).map(Expr::Const),
            _ => None,
        };
        self.function.add(expr.unwrap_or(Expr::Unary { op, operand }))
    }

    pub fn not(&mut self, operand: ExprId) -> ExprId {
        self.unary(UnaryOp::Not, operand)
    }

    pub fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        self.function.add(Expr::Binary { op, left, right })
    }

    /// `var op value`.
    pub fn with_int(&mut self, op: BinaryOp, var: Var, value: i32) -> ExprId {
        let (left, right) = (self.read(var), self.int(value));
        self.binary(op, left, right)
    }

    /// Joins operands from the left. `None` if there are none.
    pub fn chain(&mut self, op: BinaryOp, operands: impl IntoIterator<Item = ExprId>) -> Option<ExprId> {
        operands.into_iter().reduce(|left, right| self.binary(op, left, right))
    }

    pub fn call(&mut self, function: FunctionId, args: &[ExprId]) -> ExprId {
        self.function.add_call(function, args)
    }

    pub fn param(&self, position: u32) -> Var {
        Var::Local(LocalId::from_u32(position))
    }

    pub fn read_params(&mut self) -> Value {
        (0..self.function.param_count as u32).map(|position| self.read(self.param(position))).collect()
    }

    pub fn as_bool(&self, expr: ExprId) -> Option<bool> {
        match self.function[expr] {
            Expr::Const(Const::Bool(value)) => Some(value),
            _ => None,
        }
    }

    pub fn emit(&mut self, kind: StmtKind) {
        self.block.push(Stmt { kind, place: self.place });
    }

    pub fn append(&mut self, block: Block) {
        self.block.extend(block);
    }

    pub fn set(&mut self, var: Var, value: ExprId) {
        if matches!(var, Var::Local(local) if self.changeable.contains(local)) {
            self.changes += 1;
        }
        self.emit(StmtKind::Set { var, value });
    }

    pub fn set_element(&mut self, array: Var, index: ExprId, value: ExprId) {
        self.emit(StmtKind::SetElement { array, index, value });
    }

    /// `array[index] = value`, with a variable for the index.
    pub fn set_element_at(&mut self, array: Var, index: Var, value: ExprId) {
        let index = self.read(index);
        self.set_element(array, index, value);
    }

    pub fn increase(&mut self, var: Var, amount: i32) {
        let op = if amount < 0 { BinaryOp::Subtract } else { BinaryOp::Add };
        let value = self.with_int(op, var, amount.abs());
        self.set(var, value);
    }

    /// A call as a statement.
    pub fn run(&mut self, function: FunctionId, args: &[ExprId]) {
        let call = self.call(function, args);
        self.emit(StmtKind::Call(call));
    }

    pub fn return_value(&mut self, value: ExprId) {
        self.emit(StmtKind::Return(Some(value)));
    }

    pub fn branch(&mut self, condition: ExprId, then: Block, otherwise: Block) {
        match self.as_bool(condition) {
            Some(holds) => self.append(if holds { then } else { otherwise }),
            None if then.is_empty() && !otherwise.is_empty() => {
                let condition = self.not(condition);
                self.emit(StmtKind::If { condition, then: otherwise, otherwise: then });
            }
            None => self.emit(StmtKind::If { condition, then, otherwise }),
        }
    }

    pub fn when(&mut self, condition: ExprId, write: impl FnOnce(&mut Self)) {
        let then = self.nested(write);
        self.branch(condition, then, Block::new());
    }

    /// Writes a case for each value in `range`, and a binary search that runs the one that `var` holds.
    pub fn search(&mut self, var: Var, range: Range<i32>, case: &mut impl FnMut(&mut Self, i32)) {
        match range.len() {
            0 => {}
            1 => case(self, range.start),
            count => {
                let middle = range.start + count as i32 / 2;
                let lower = self.nested(|code| code.search(var, range.start..middle, case));
                let upper = self.nested(|code| code.search(var, middle..range.end, case));
                let is_lower = self.with_int(BinaryOp::Less, var, middle);
                self.branch(is_lower, lower, upper);
            }
        }
    }

    pub fn nested(&mut self, write: impl FnOnce(&mut Self)) -> Block {
        let outer = self.swap_block(Block::new());
        write(self);
        self.swap_block(outer)
    }

    /// Goes on writing in `block`, and returns the block written so far.
    pub fn swap_block(&mut self, block: Block) -> Block {
        std::mem::replace(&mut self.block, block)
    }

    /// Whether the current block never reaches its end.
    pub fn has_ended(&self) -> bool {
        ends(&self.block)
    }

    pub fn allow_changes(&mut self, var: Var) {
        if let Var::Local(local) = var {
            self.changeable.insert(local);
        }
    }

    /// The local that `expr` reads, if that keeps its value.
    pub fn as_fixed_local(&self, expr: ExprId) -> Option<Var> {
        match self.function[expr] {
            Expr::Read(var @ Var::Local(local)) if !self.changeable.contains(local) => Some(var),
            _ => None,
        }
    }

    pub fn temporary(&mut self, ty: Ty) -> Var {
        Var::Local(self.function.add_local(name!("temp"), ty))
    }

    pub fn mark(&self) -> Mark {
        Mark { statements: self.block.len(), changes: self.changes }
    }

    /// Has `earlier` evaluated before the statements written since `mark`, where these could tell the difference.
    pub fn keep_order(&mut self, program: &Program, earlier: &mut [ExprId], mark: Mark) {
        if self.block.len() == mark.statements || earlier.is_empty() {
            return;
        }
        let later = self.block.split_off(mark.statements);
        let locals_change = self.changes != mark.changes;
        for expr in earlier {
            if !self.is_stable(*expr, locals_change) {
                *expr = self.save(program, *expr);
            }
        }
        self.append(later);
    }

    /// Evaluates now whatever a call could affect or observe.
    pub fn settle(&mut self, program: &Program, value: &mut [ExprId]) {
        self.save_unless(program, value, |code, expr| code.is_stable(expr, false));
    }

    /// Evaluates now whatever any statement could affect or observe.
    pub fn freeze(&mut self, program: &Program, value: &mut [ExprId]) {
        self.save_unless(program, value, |code, expr| code.is_stable(expr, true));
    }

    /// Makes each expression cheap and safe to [`Self::repeat`].
    pub fn pin(&mut self, program: &Program, value: &mut [ExprId]) {
        let is_leaf = |code: &Self, expr| matches!(code.function[expr], Expr::Const(_) | Expr::Read(Var::Local(_)));
        self.save_unless(program, value, is_leaf);
    }

    pub fn repeat(&mut self, pinned: ExprId) -> ExprId {
        self.function.duplicate(pinned)
    }

    /// Evaluates a value for its effects alone.
    pub fn discard(&mut self, program: &Program, value: &[ExprId]) {
        for &expr in value {
            if matches!(self.function[expr], Expr::Call { .. }) {
                self.emit(StmtKind::Call(expr));
            } else if self.has_effects(expr) {
                self.save(program, expr);
            }
        }
    }

    pub fn has_effects(&self, expr: ExprId) -> bool {
        has_effects(&self.function, expr)
    }

    fn is_stable(&self, expr: ExprId, locals_change: bool) -> bool {
        !self.function.any_expr(expr, &mut |part| match part {
            Expr::Read(Var::Local(local)) => locals_change && self.changeable.contains(local),
            Expr::Read(Var::Global(_)) | Expr::Element { .. } => true,
            _ => is_effect(part),
        })
    }

    fn save_unless(&mut self, program: &Program, value: &mut [ExprId], may_wait: impl Fn(&Self, ExprId) -> bool) {
        for expr in value {
            if !may_wait(self, *expr) {
                *expr = self.save(program, *expr);
            }
        }
    }

    fn save(&mut self, program: &Program, value: ExprId) -> ExprId {
        let ty = program.type_of(&self.function, value).expect("a call without a result is a statement");
        let var = self.temporary(ty);
        self.set(var, value);
        self.read(var)
    }
}

/// Whether no path reaches the end of the block.
pub fn ends(block: &[Stmt]) -> bool {
    match block.last().map(|last| &last.kind) {
        Some(StmtKind::Return(_)) => true,
        Some(StmtKind::If { then, otherwise, .. }) => ends(then) && ends(otherwise),
        _ => false,
    }
}

pub fn has_effects(function: &Function, expr: ExprId) -> bool {
    function.any_expr(expr, &mut is_effect)
}

/// A division counts, since a zero divisor ends the thread.
fn is_effect(expr: Expr) -> bool {
    matches!(
        expr,
        Expr::Call { .. } | Expr::Binary { op: BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Modulo, .. }
    )
}
