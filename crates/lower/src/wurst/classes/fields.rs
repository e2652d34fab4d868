//! The arrays that hold fields. The game has no arrays of arrays, so an array field has one for each element.

use senf_check::wurst::program::{Shape, VariableId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir::{self as ir, BinaryOp};
use senf_source::{Diagnostic, Name, name};

use super::super::codes;
use super::super::lowerer::{Lowerer, header};
use super::super::types::{Vars, concrete};
use super::ClassId;

#[derive(Clone, Copy)]
pub(in crate::wurst) struct Field {
    pub name: Name,
    /// In terms of the class's type parameters.
    pub declared: Ty,
    /// As it is stored. Of the elements, for an array field.
    pub ty: Ty,
    /// The scalars of the first element, then those of the next.
    pub arrays: Vars,
    /// 1 unless it is an array field.
    pub length: u32,
}

impl Field {
    pub fn width(&self) -> u32 {
        self.arrays.len.checked_div(self.length).unwrap_or(0)
    }

    pub fn element(&self, index: u32) -> Vars {
        self.arrays.chunk(index, self.width())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::wurst) enum Access {
    /// `get(this, index)`.
    Get,
    /// `set(this, index, value)`.
    Set,
}

impl Lowerer<'_> {
    /// `args` are those of the class that declares the field.
    pub fn field(&mut self, id: VariableId, args: TyArgs) -> Field {
        let variable = &self.source.variables[id];
        let declared = variable.class.expect("a field has a class");
        let args = self.types.class_key(declared, args);
        if let Some(&known) = self.classes.fields.get(&(id, args)) {
            return known;
        }
        let class = self.class(declared, args);
        let ty = concrete(variable.ty, &self.source.classes[declared].type_params, &args);
        self.check_element_type(variable.name, ty, variable.span);
        let mut length = match variable.shape {
            Shape::Scalar => None,
            Shape::Array(length) => Some(length.unwrap_or(0).max(1)),
        };
        let limit = senf_source::Patch::LATEST.array_size();
        if length.is_some_and(|length| length.saturating_mul(self.types.width(ty)) > limit) {
            let message = format!("the array field `{}` would need more than {limit} arrays", variable.name);
            self.report(Diagnostic::new(&codes::ARRAY_FIELD_TOO_LARGE, variable.span, message));
            length = Some(1);
        }
        let field = self.add_field(class, variable.name, (variable.ty, ty), length);
        self.classes.fields.insert((id, args), field);
        field
    }

    pub fn add_field(&mut self, class: ClassId, name: Name, (declared, ty): (Ty, Ty), length: Option<u32>) -> Field {
        let prefix = named!("{}_{name}", self.classes.all[class].name);
        let first = ir::Var::Global(self.program.globals.next_key());
        let count = match length {
            None => self.add_globals(prefix, ty, true).len,
            Some(length) => (0..length).map(|index| self.add_globals(named!("{prefix}_{index}"), ty, true).len).sum(),
        };
        let field = Field { name, declared, ty, arrays: Vars::new(first, count), length: length.unwrap_or(1) };
        self.classes.all[class].fields.push(field);
        field
    }

    /// The function that reaches one scalar of an array field's elements by an index that is not a constant.
    pub fn accessor(&mut self, field: Field, scalar: u32, access: Access) -> ir::FunctionId {
        let first = field.arrays.get(scalar);
        if let Some(&known) = self.classes.accessors.get(&(first, access)) {
            return known;
        }
        let ir::Var::Global(global) = first else { unreachable!("fields are global arrays") };
        let ir::Global { name, ty, .. } = self.program.globals[global];
        let params = [(name!("this"), ir::Ty::Int), (name!("index"), ir::Ty::Int), (name!("value"), ty)];
        let header = match access {
            Access::Get => header(named!("get_{name}"), &params[..2], Some(ty)),
            Access::Set => header(named!("set_{name}"), &params, None),
        };
        let fail = self.fail_function();
        let id = self.define(header, |lowerer, code| {
            let (this, index, length) = (code.param(0), code.param(1), field.length as i32);
            let bounds =
                [code.with_int(BinaryOp::Less, index, 0), code.with_int(BinaryOp::GreaterOrEqual, index, length)];
            let is_outside = code.binary(BinaryOp::Or, bounds[0], bounds[1]);
            code.when(is_outside, |code| {
                let message = format!("The index is outside the {length} elements of {}.", field.name);
                let message = code.string(&mut lowerer.program, message);
                code.run(fail, &[message]);
            });
            code.search(index, 0..length, &mut |code, index| {
                let array = field.element(index as u32).get(scalar);
                if access == Access::Get {
                    let value = code.element_at(array, this);
                    code.return_value(value);
                } else {
                    let value = code.read(code.param(2));
                    code.set_element_at(array, this, value);
                }
            });
        });
        self.classes.accessors.insert((first, access), id);
        id
    }
}
