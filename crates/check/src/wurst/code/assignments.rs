//! Assignments, and what may be assigned.

use senf_source::{Range, name};
use senf_syntax::wurst::ast::{self, ExprKind as Written, Flags};

use super::Checker;
use super::overloads::Arg;
use crate::wurst::body::{ExprId, ExprKind, LocalKind, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::{FunctionKind, Shape, VariableId, VariableKind};
use crate::wurst::ty::Ty;

impl Checker<'_> {
    pub(super) fn assignment(
        &mut self,
        target: ast::ExprId,
        operator: Option<ast::BinaryOp>,
        value: ast::ExprId,
        range: Range,
    ) -> StmtKind {
        let written = self.tree[self.tree.unparenthesised(target)];
        let target = match written.kind {
            Written::Index { array, index } => {
                let array = self.variable_or_value(array, None);
                if self.shape(array) == Shape::Scalar {
                    return StmtKind::Expr(self.index_assignment(array, index, operator, value, range));
                }
                self.element(array, index, written.range)
            }
            _ => self.expr(target, None),
        };
        self.check_assignable(target, false);
        let ty = self.ty(target);
        let value = match operator {
            None => self.expr(value, Some(ty)),
            Some(operator) => {
                let (left, right) = (self.add(ExprKind::Target, ty, written.range), self.argument(value, None));
                self.operate(operator, range, left, right)
            }
        };
        if self.is_same_variable(target, value) {
            self.say(&codes::USELESS_ASSIGNMENT, range, "this assigns a variable to itself");
        }
        let takes_null = self.ty(value) == Ty::Null && self.is_erased_value(target);
        StmtKind::Assign { target, value: if takes_null { self.converted(value, ty) } else { self.convert(value, ty) } }
    }

    /// `receiver[index] = value` on something that is no array.
    fn index_assignment(
        &mut self,
        receiver: ExprId,
        index: ast::ExprId,
        operator: Option<ast::BinaryOp>,
        value: ast::ExprId,
        range: Range,
    ) -> ExprId {
        let Some(operator) = operator else {
            let args = [self.argument(index, None), self.argument(value, None)];
            return self.operator_call(receiver, name!("op_indexAssign"), &args, range);
        };
        let mut statements = Vec::new();
        let index = self.expr(index, None);
        let held = [
            self.hold(name!("receiver"), receiver, &mut statements),
            self.hold(name!("index"), index, &mut statements),
        ];
        let [receiver, index] = held.map(|local| self.read(local, range));
        let old = self.operator_call(receiver, name!("op_index"), &[Arg::Checked(index)], range);
        let right = self.argument(value, None);
        let new = self.operate(operator, range, old, right);
        let [receiver, index] = held.map(|local| self.read(local, range));
        let value = Some(self.operator_call(receiver, name!("op_indexAssign"), &[index, new].map(Arg::Checked), range));
        self.add(
            ExprKind::Block { statements: statements.into(), value },
            value.map_or(Ty::Nothing, |call| self.ty(call)),
            range,
        )
    }

    /// `is_part` is set where only a field of a tuple or an element of an array changes.
    pub(super) fn check_assignable(&mut self, target: ExprId, is_part: bool) {
        let range = self.range(target);
        match self.body.exprs[target].kind {
            ExprKind::Error => {}
            ExprKind::Local(local) => {
                let local = self.body.locals[local];
                match local.kind {
                    LocalKind::LoopVariable => {
                        self.say(
                            &codes::LOOP_VARIABLE_CHANGED,
                            range,
                            format!("`{}` counts the rounds of this loop", local.name),
                        );
                    }
                    LocalKind::Constant | LocalKind::Implicit if !is_part => self.refuse_constant(local.name, range),
                    _ => {}
                }
            }
            ExprKind::Global(variable, _) | ExprKind::Field { field: variable, .. } => {
                self.check_writable(variable, is_part, range)
            }
            ExprKind::Element { array: whole, .. } | ExprKind::TupleField { tuple: whole, .. } => {
                self.check_assignable(whole, true)
            }
            ExprKind::Tuple(parts) if !is_part => {
                self.body.list(parts).to_vec().into_iter().for_each(|part| self.check_assignable(part, false))
            }
            _ => self.say(&codes::NOT_ASSIGNABLE, range, "this is no variable, so it cannot be assigned"),
        }
    }

    fn refuse_constant(&mut self, name: senf_source::Name, range: Range) {
        self.say(&codes::NOT_ASSIGNABLE, range, format!("`{name}` is constant, so it cannot be changed"));
    }

    fn check_writable(&mut self, id: VariableId, is_part: bool, range: Range) {
        let variable = &self.program.variables[id];
        let is_being_constructed = variable.kind == VariableKind::Field
            && self
                .own_function()
                .is_some_and(|own| own.kind == FunctionKind::Constructor || own.name == name!("construct"));
        if variable.is_constant && !is_being_constructed && !(is_part && variable.shape != Shape::Scalar) {
            self.refuse_constant(variable.name, range);
        } else if !self.is_owner_of(id) {
            let owner = if variable.class.is_some() { "class or module" } else { "package" };
            let message = format!("`{}` is readonly, so only its own {owner} can change it", variable.name);
            self.say(&codes::NOT_ASSIGNABLE, range, message);
        }
    }

    /// Whether `readonly` lets this code change the variable.
    pub(super) fn is_owner_of(&self, id: VariableId) -> bool {
        let variable = &self.program.variables[id];
        !variable.flags.has(Flags::READONLY)
            || match variable.home.scope {
                Some(scope) => self.program.enclosing(self.home).any(|own| own == scope),
                None => variable.package == self.home.package,
            }
    }

    fn is_same_variable(&self, first: ExprId, second: ExprId) -> bool {
        use ExprKind::{Field, Global, Local, TupleField};
        match (&self.body.exprs[first].kind, &self.body.exprs[second].kind) {
            (Local(first), Local(second)) => first == second,
            (Global(first, first_args), Global(second, second_args)) => first == second && first_args == second_args,
            (Field { object: first, field, .. }, Field { object: second, field: other, .. }) => {
                field == other && self.is_same_variable(*first, *second)
            }
            (TupleField { tuple: first, index }, TupleField { tuple: second, index: other }) => {
                index == other && self.is_same_variable(*first, *second)
            }
            _ => false,
        }
    }
}
