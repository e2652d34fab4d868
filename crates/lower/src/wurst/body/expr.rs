//! Expressions.

use senf_check::wurst::body::{BinaryOp, ExprId, ExprKind};
use senf_check::wurst::ty::Ty;
use senf_ir as ir;
use senf_source::name;
use smallvec::smallvec;

use super::super::classes::Helper;
use super::super::types::{ERASED, Vars};
use super::{BodyLowerer, Slot};
use crate::builder::Value;

impl BodyLowerer<'_, '_> {
    pub(super) fn value(&mut self, id: ExprId) -> Value {
        self.value_for(id, Slot::plain(self.type_of(id)))
    }

    /// For an expression that is no tuple.
    pub(super) fn scalar(&mut self, id: ExprId) -> ir::ExprId {
        self.value(id)[0]
    }

    /// The value in the form that `slot` stores.
    pub(super) fn value_for(&mut self, id: ExprId, slot: Slot) -> Value {
        if matches!(self.body.exprs[id].kind, ExprKind::Null) {
            return self.lowerer.default_value(self.code, slot.stored);
        }
        let ty = self.type_of(id);
        let (value, form) = self.unconverted(id, ty);
        // An index that goes from one plain `<T>` to another is left as it is: converting may lose the value.
        if form == slot.stored && (ty == slot.used || slot.used == ERASED) {
            return value;
        }
        let site = self.site(id);
        let mut value = self.lowerer.convert(self.code, value, form, ty, site);
        if slot.used == ERASED || ty == Ty::Null {
            return self.lowerer.convert(self.code, value, ty, slot.stored, site);
        }
        value = self.lowerer.convert(self.code, value, ty, slot.used, site);
        self.lowerer.convert(self.code, value, slot.used, slot.stored, site)
    }

    /// Lowers the operand that is evaluated after `earlier`.
    pub(super) fn after(&mut self, earlier: &mut [ir::ExprId], id: ExprId, slot: Slot) -> Value {
        let mark = self.code.mark();
        let value = self.value_for(id, slot);
        self.code.keep_order(&self.lowerer.program, earlier, mark);
        value
    }

    /// Evaluates an expression for its effects alone.
    pub(super) fn discard(&mut self, id: ExprId) {
        match &self.body.exprs[id].kind {
            &ExprKind::Conditional { condition, then, otherwise } => {
                self.choose(condition, [then, otherwise], Self::discard)
            }
            ExprKind::Block { statements, value } => {
                self.block(statements, false);
                value.filter(|_| !self.code.has_ended()).into_iter().for_each(|value| self.discard(value));
            }
            _ => {
                let (value, _) = self.unconverted(id, self.type_of(id));
                self.code.discard(&self.lowerer.program, &value);
            }
        }
    }

    /// Sets variables that the expression cannot read.
    pub(super) fn define(&mut self, vars: Vars, id: ExprId, ty: Ty) {
        if let ExprKind::Conditional { condition, then, otherwise } = self.body.exprs[id].kind {
            return self.choose(condition, [then, otherwise], |body, branch| body.define(vars, branch, ty));
        }
        let value = self.value_for(id, Slot::plain(ty));
        vars.iter().zip(value).for_each(|(var, scalar)| self.code.set(var, scalar));
    }

    /// Lowers both branches of a condition, or one if the condition is a constant.
    pub(super) fn choose<T: Copy>(&mut self, condition: ExprId, branches: [T; 2], mut lower: impl FnMut(&mut Self, T)) {
        let condition = self.scalar(condition);
        if let Some(holds) = self.code.as_bool(condition) {
            return lower(self, branches[usize::from(!holds)]);
        }
        let [then, otherwise] = branches.map(|branch| self.nested(|body| lower(body, branch)));
        self.code.branch(condition, then, otherwise);
    }

    /// The value, with the type that it is in: `ty`, or [`ERASED`] if it is an index.
    fn unconverted(&mut self, id: ExprId, ty: Ty) -> (Value, Ty) {
        let scalar = match self.body.exprs[id].kind {
            ExprKind::Int(value) => self.code.int(value),
            ExprKind::Real(value) => self.code.constant(ir::Const::real(value)),
            ExprKind::Bool(value) => self.code.bool(value),
            ExprKind::String(text) => self.code.string(&mut self.lowerer.program, self.body.string(text)),
            ExprKind::Null => return (self.lowerer.default_value(self.code, ty), ty),
            ExprKind::Global(variable, _) if Some(variable) == self.lowerer.variables.compiletime => {
                self.lowerer.is_compiletime(self.code)
            }
            ExprKind::Global(variable, _) if Some(variable) == self.lowerer.variables.is_lua => {
                self.code.bool(self.lowerer.options.is_lua)
            }
            ExprKind::TupleField { tuple, index } if !self.is_place(tuple) => {
                return (self.tuple_field(tuple, index), ty);
            }
            ExprKind::Local(_)
            | ExprKind::Global(..)
            | ExprKind::Field { .. }
            | ExprKind::Element { .. }
            | ExprKind::TupleField { .. } => {
                let place = self.place(id);
                return self.load(place, id);
            }
            ExprKind::Target => return self.load_target(id),
            ExprKind::Tuple(fields) => return (self.tuple(self.body.list(fields), ty), ty),
            ExprKind::Call { function, type_args, args, dispatch } => {
                return self.call(id, function, self.context.ty_args(type_args), self.body.list(args), dispatch);
            }
            ExprKind::BoundCall { param, function, type_args, args } => {
                return self.bound_call(id, param, function, type_args, self.body.list(args));
            }
            ExprKind::New { constructor, args } => self.new_object(ty, constructor, self.body.list(args)),
            ExprKind::NewInstance => return (self.new_instance(id, ty), ty),
            ExprKind::Destroy(object) => {
                self.destroy(object);
                return (Value::new(), Ty::Nothing);
            }
            ExprKind::Negate(operand) => self.unary(ir::UnaryOp::Negate, operand),
            ExprKind::Not(operand) => self.unary(ir::UnaryOp::Not, operand),
            ExprKind::IntToReal(operand) => self.unary(ir::UnaryOp::IntToReal, operand),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => self.logical(op, left, right),
            ExprKind::Binary { op, left, right } => self.binary(op, left, right),
            ExprKind::Conditional { .. } => {
                let vars = self.lowerer.add_locals(&mut self.code.function, name!("chosen"), ty, false);
                self.define(vars, id, ty);
                return (self.read(vars), ty);
            }
            ExprKind::Cast(operand) => return self.cast(operand, ty),
            ExprKind::InstanceOf { object, class, args } => {
                let class = self.lowerer.class(class, self.context.ty_args(args));
                let object = self.scalar(object);
                self.code.call(self.lowerer.helper(class, Helper::IsInstance), &[object])
            }
            ExprKind::TypeIdOfObject(object) => {
                let class = self.lowerer.class_of(self.type_of(object)).expect("only objects have type ids");
                let object = self.scalar(object);
                self.code.call(self.lowerer.helper(class, Helper::TypeIdOf), &[object])
            }
            ExprKind::TypeIdOfClass(class, args) => {
                let class = self.lowerer.class(class, self.context.ty_args(args));
                self.code.read(ir::Var::Global(self.lowerer.type_id_constant(class)))
            }
            ExprKind::Code(function, args) => {
                let instance = self.lowerer.instance(function, self.context.ty_args(args), 0);
                self.code.constant(ir::Const::Code(self.lowerer.function(instance)))
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda, ty),
            ExprKind::Block { ref statements, value } => {
                self.block(statements, false);
                return match value.filter(|_| !self.code.has_ended()) {
                    Some(value) => (self.value_for(value, Slot::plain(ty)), ty),
                    None => (self.lowerer.default_value(self.code, ty), ty),
                };
            }
            ExprKind::Compiletime(expr) => {
                let result = self.lowerer.compiletime_result(self.context, id, expr);
                return (self.read(result), self.type_of(expr));
            }
            ExprKind::Array(_) | ExprKind::Error => unreachable!("the checker lets neither through as a value"),
        };
        (smallvec![scalar], ty)
    }

    pub(super) fn read(&mut self, vars: Vars) -> Value {
        vars.iter().map(|var| self.code.read(var)).collect()
    }

    fn unary(&mut self, op: ir::UnaryOp, operand: ExprId) -> ir::ExprId {
        let operand = self.scalar(operand);
        self.code.unary(op, operand)
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ir::ExprId {
        let [left_type, right_type] = [left, right].map(|operand| self.type_of(operand));
        let ty = if left_type == Ty::Null { right_type } else { left_type };
        let mut left = self.value_for(left, Slot::plain(ty));
        let right = self.after(&mut left, right, Slot::plain(ty));
        let op = match op {
            BinaryOp::Equal => return self.compare(ir::BinaryOp::Equal, left, right),
            BinaryOp::NotEqual => return self.compare(ir::BinaryOp::NotEqual, left, right),
            BinaryOp::Add if ty == Ty::String => ir::BinaryOp::Concat,
            BinaryOp::Add => ir::BinaryOp::Add,
            BinaryOp::Subtract => ir::BinaryOp::Subtract,
            BinaryOp::Multiply => ir::BinaryOp::Multiply,
            BinaryOp::Divide => ir::BinaryOp::Divide,
            BinaryOp::Modulo => ir::BinaryOp::Modulo,
            BinaryOp::Remainder => ir::BinaryOp::Remainder,
            BinaryOp::Less => ir::BinaryOp::Less,
            BinaryOp::LessOrEqual => ir::BinaryOp::LessOrEqual,
            BinaryOp::Greater => ir::BinaryOp::Greater,
            BinaryOp::GreaterOrEqual => ir::BinaryOp::GreaterOrEqual,
            BinaryOp::And => ir::BinaryOp::And,
            BinaryOp::Or => ir::BinaryOp::Or,
        };
        self.code.binary(op, left[0], right[0])
    }

    /// `==` or `!=`, field by field.
    pub(super) fn compare(&mut self, op: ir::BinaryOp, mut left: Value, mut right: Value) -> ir::ExprId {
        // The comparisons take turns between both sides and stop early, which no effect may notice.
        if left.len() > 1 && left.iter().chain(&right).any(|&scalar| self.code.has_effects(scalar)) {
            self.code.settle(&self.lowerer.program, &mut left);
            self.code.settle(&self.lowerer.program, &mut right);
        }
        let pairs: Value = left.iter().zip(&right).map(|(&left, &right)| self.code.binary(op, left, right)).collect();
        let is_equal = op == ir::BinaryOp::Equal;
        let joint = if is_equal { ir::BinaryOp::And } else { ir::BinaryOp::Or };
        self.code.chain(joint, pairs).unwrap_or_else(|| self.code.bool(is_equal))
    }

    fn logical(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ir::ExprId {
        let op = if op == BinaryOp::And { ir::BinaryOp::And } else { ir::BinaryOp::Or };
        let left = self.scalar(left);
        self.short_circuit(op, left, |body| body.scalar(right))
    }

    /// `and` or `or`. The statements of the right operand are skipped with it.
    pub(super) fn short_circuit(
        &mut self,
        op: ir::BinaryOp,
        left: ir::ExprId,
        right: impl FnOnce(&mut Self) -> ir::ExprId,
    ) -> ir::ExprId {
        let decisive = op == ir::BinaryOp::Or;
        match self.code.as_bool(left) {
            Some(known) if known == decisive => return left,
            Some(_) => return right(self),
            None => {}
        }
        let mut value = left;
        let statements = self.nested(|body| value = right(body));
        if statements.is_empty() {
            return self.code.binary(op, left, value);
        }
        let result = self.code.temporary(ir::Ty::Bool);
        let undecided = self.code.nested(|code| {
            code.append(statements);
            code.set(result, value);
        });
        let decided = self.code.nested(|code| {
            let value = code.bool(decisive);
            code.set(result, value);
        });
        let [then, otherwise] = if decisive { [decided, undecided] } else { [undecided, decided] };
        self.code.branch(left, then, otherwise);
        self.code.read(result)
    }

    fn tuple(&mut self, fields: &[ExprId], ty: Ty) -> Value {
        let Ty::Tuple(tuple) = ty else { unreachable!("a tuple has a tuple's type") };
        let mut value = Value::new();
        for (&field, declared) in fields.iter().zip(&self.lowerer.source.tuples[tuple].fields) {
            let scalars = self.after(&mut value, field, Slot::plain(declared.ty));
            value.extend(scalars);
        }
        value
    }

    fn tuple_field(&mut self, tuple: ExprId, index: u32) -> Value {
        let value = self.value(tuple);
        self.pick(&value, self.lowerer.types.field_range(self.type_of(tuple), index))
    }

    /// Some of a value's scalars. The others still have their effects.
    pub(super) fn pick(&mut self, value: &[ir::ExprId], range: std::ops::Range<u32>) -> Value {
        let (start, end) = (range.start as usize, range.end as usize);
        self.code.discard(&self.lowerer.program, &value[..start]);
        let mut picked = Value::from_slice(&value[start..end]);
        let mark = self.code.mark();
        self.code.discard(&self.lowerer.program, &value[end..]);
        self.code.keep_order(&self.lowerer.program, &mut picked, mark);
        picked
    }

    fn cast(&mut self, operand: ExprId, to: Ty) -> (Value, Ty) {
        let from = self.type_of(operand);
        if from == to || matches!((from, to), (Ty::Handle(_), Ty::Handle(_))) {
            return (self.value(operand), to);
        }
        if let Some(class) = self.lowerer.class_of(from).filter(|_| to == Ty::Int) {
            self.lowerer.classes.all[class].is_cast_to_int = true;
        }
        (self.value_for(operand, Slot { stored: ERASED, used: from }), ERASED)
    }
}
