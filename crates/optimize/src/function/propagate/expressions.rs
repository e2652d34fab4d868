//! Finds each expression's value, and puts the cheapest way to get it in its place.

use senf_ir::{Args, BinaryOp, Const, Expr, ExprId, FunctionId, Origin, Role, Ty, UnaryOp, Var, arith, cost};
use senf_source::name;

use super::Propagation;
use super::state::Value;
use crate::Target;
use crate::function::fold;

/// Reusing a local that has one reader keeps it from being moved there, which costs this much.
const KEEPING_A_TEMPORARY: u32 = cost::DECLARE + cost::STORE + cost::LOAD;

#[derive(Clone, Copy)]
pub struct Outcome {
    pub value: Value,
    pub ty: Ty,
    pub is_droppable: bool,
    cost: u32,
}

impl Outcome {
    fn leaf(value: Value, ty: Ty) -> Self {
        Self { value, ty, is_droppable: true, cost: cost::LOAD }
    }
}

impl Propagation<'_, '_> {
    pub(super) fn expr(&mut self, id: ExprId) -> Outcome {
        let mut outcome = match self.work.function[id] {
            Expr::Const(constant) => return Outcome::leaf(Value::Const(constant), constant.ty()),
            Expr::Read(var) => self.read(var),
            Expr::Element { array, index } => {
                let index = self.expr(index);
                let value = match array {
                    Var::Global(array) => self.state.load(array, Some(index.value)),
                    Var::Local(_) => self.state.unknown(),
                };
                Outcome { value, ty: self.type_of(array), cost: index.cost + cost::ELEMENT, ..index }
            }
            Expr::Unary { op, operand } => {
                let operand = self.expr(operand);
                let ty = if op == UnaryOp::IntToReal { Ty::Real } else { operand.ty };
                fold::unary(self.work, id);
                Outcome { value: self.state.unary(op, operand.value), ty, cost: operand.cost + cost::UNARY, ..operand }
            }
            Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => self.logic(id, op, left, right),
            Expr::Binary { op, left, right } => self.binary(id, op, left, right),
            Expr::Call { function, args } => self.call(id, function, args),
        };
        outcome.value = self.state.simplest(outcome.value);
        if let Some(cheaper) = outcome.is_droppable.then(|| self.cheapest(id, outcome)).flatten() {
            self.work.function[id] = cheaper;
            outcome.cost = cost::LOAD;
        }
        outcome
    }

    pub(super) fn call_statement(&mut self, call: ExprId) {
        if let Expr::Call { function, args } = self.work.function[call] {
            self.plain_call(function, args);
        }
    }

    fn type_of(&self, var: Var) -> Ty {
        self.work.context.program.type_of_var(&self.work.function, var)
    }

    fn read(&mut self, var: Var) -> Outcome {
        let value = match var {
            Var::Local(local) if self.work.uses[local].is_fixed => self.state.unknown(),
            Var::Local(local) => self.state.local(local),
            Var::Global(global) => match self.work.context.facts.constants[global] {
                Some(constant) => Value::Const(constant),
                None if self.work.context.program.globals[global].is_game_constant => self.state.game_constant(global),
                None => self.state.load(global, None),
            },
        };
        let is_set = matches!(value, Value::Const(_)) || !self.work.may_be_unset(var);
        Outcome { is_droppable: is_set, ..Outcome::leaf(value, self.type_of(var)) }
    }

    fn logic(&mut self, id: ExprId, op: BinaryOp, left: ExprId, right: ExprId) -> Outcome {
        let first = self.expr(left);
        if first.value == Value::Const(Const::Bool(op == BinaryOp::Or)) {
            self.work.function[id] = self.work.function[left];
            return first;
        }
        let mark = self.state.mark();
        self.state.assume(first.value, op == BinaryOp::And);
        let second = self.expr(right);
        let skippable = self.state.rewind(mark);
        self.state.join_skippable(&skippable);
        self.combine(id, op, first, second)
    }

    fn binary(&mut self, id: ExprId, mut op: BinaryOp, left: ExprId, right: ExprId) -> Outcome {
        let (first, second) = (self.expr(left), self.expr(right));
        // Lua's own `%` is the nearer to `mod`.
        let prefers_remainder = self.work.context.options.target == Target::Jass;
        if op == BinaryOp::Modulo && prefers_remainder && self.state.range(first.value).low >= 0 {
            op = BinaryOp::Remainder;
            self.work.function[id] = Expr::Binary { op, left, right };
        }
        let is_safe = !op.divides() || self.work.function[right].is_nonzero();
        let outcome = self.combine(id, op, first, second);
        Outcome { is_droppable: outcome.is_droppable && is_safe, ..outcome }
    }

    fn combine(&mut self, id: ExprId, op: BinaryOp, first: Outcome, second: Outcome) -> Outcome {
        fold::binary(self.work, id, first.ty);
        Outcome {
            value: self.state.binary(op, first.ty, first.value, second.value),
            ty: if op.is_comparison() { Ty::Bool } else { first.ty },
            is_droppable: first.is_droppable && second.is_droppable,
            cost: first.cost + second.cost + cost::binary(op),
        }
    }

    fn call(&mut self, id: ExprId, function: FunctionId, args: Args) -> Outcome {
        let callee = &self.work.context.program.functions[function];
        // Blizzard.j has computed it this way in every patch.
        if let (Origin::Game, Some(Ty::Int), &[left, right]) =
            (callee.origin, callee.result, self.work.function.args(args))
            && callee.name == name!("ModuloInteger")
        {
            self.work.function[id] = Expr::Binary { op: BinaryOp::Modulo, left, right };
            return self.binary(id, BinaryOp::Modulo, left, right);
        }
        let mut outcome = self.plain_call(function, args);
        if let (Role::Native, &[arg]) = (&callee.role, self.work.function.args(args)) {
            match (self.work.function[arg], callee.result) {
                (Expr::Const(Const::Int(value)), Some(Ty::Real)) if callee.name == name!("I2R") => {
                    outcome.value = Value::Const(Const::real(value as f32));
                }
                (Expr::Const(Const::Real(value)), Some(Ty::Int)) if callee.name == name!("R2I") => {
                    outcome.value = Value::Const(Const::Int(arith::real_to_int(value.get())));
                }
                _ => {}
            }
        }
        outcome
    }

    fn plain_call(&mut self, function: FunctionId, args: Args) -> Outcome {
        let context = self.work.context;
        let (callee, effects) = (&context.program.functions[function], &context.facts.summaries[function].effects);
        let mut is_droppable = effects.is_droppable();
        for position in 0..callee.param_count {
            is_droppable &= self.expr(self.work.function.args(args)[position]).is_droppable;
        }
        self.state.forget_memory(&effects.writes);
        Outcome {
            value: self.state.unknown(),
            ty: callee.result.unwrap_or(Ty::Int),
            is_droppable,
            cost: cost::call(callee),
        }
    }

    fn cheapest(&self, id: ExprId, outcome: Outcome) -> Option<Expr> {
        let is_local = matches!(self.work.function[id], Expr::Read(Var::Local(_)));
        let is_lua = self.work.context.options.target == Target::Lua;
        let fits = |var: &Var| self.work.context.program.is_subtype(self.type_of(*var), outcome.ty);
        if let Value::Const(constant) = outcome.value {
            return has_literal(constant).then_some(Expr::Const(constant));
        }
        // In JASS a global costs no more to read than a local, so a copy of one is waste. In Lua it is a gain.
        let source = self.state.source(outcome.value).map(Var::Global);
        if let Some(global) = source.filter(|var| is_local && !is_lua && fits(var) && !self.work.may_be_unset(*var)) {
            return Some(Expr::Read(global));
        }
        let holder = self.state.holder(outcome.value)?;
        let stays_anyway = self.work.uses[holder].reads > 1 || self.work.uses[holder].writes != 1;
        let is_worth_it =
            is_local || outcome.cost > KEEPING_A_TEMPORARY || stays_anyway && (outcome.cost > 1 || is_lua);
        Some(Var::Local(holder)).filter(|var| is_worth_it && fits(var)).map(Expr::Read)
    }
}

/// A `code` value stays where it is, since JASS wants the function declared before each mention.
fn has_literal(constant: Const) -> bool {
    match constant {
        Const::Code(_) => false,
        Const::Real(value) => crate::program::literals::has_literal(value.get()),
        _ => true,
    }
}
