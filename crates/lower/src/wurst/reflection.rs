//! The natives of the package `Reflection`, which the compiler writes.

use senf_ir::{self as ir, BinaryOp};

use super::classes::{Class, Space};
use super::lowerer::Lowerer;
use crate::builder::Builder;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reflection {
    MaxTypeId,
    TypeName,
    InstanceCount,
    MaxInstanceCount,
}

impl Reflection {
    pub fn of(native: &ir::Function) -> Option<Self> {
        let (reflection, params, result) = match native.name.as_str() {
            "maxTypeId" => (Self::MaxTypeId, 0, ir::Ty::Int),
            "typeIdToTypeName" => (Self::TypeName, 1, ir::Ty::String),
            "instanceCount" => (Self::InstanceCount, 1, ir::Ty::Int),
            "maxInstanceCount" => (Self::MaxInstanceCount, 1, ir::Ty::Int),
            _ => return None,
        };
        let takes_ids = native.param_count == params && native.params().all(|(_, param)| param.ty == ir::Ty::Int);
        (takes_ids && native.result == Some(result)).then_some(reflection)
    }
}

impl Lowerer<'_> {
    pub fn finish_reflection(&mut self) {
        for (function, reflection) in std::mem::take(&mut self.reflection) {
            self.write(function, |lowerer, code| lowerer.reflect(code, reflection));
        }
    }

    fn reflect(&mut self, code: &mut Builder, reflection: Reflection) {
        let classes = &self.classes;
        let counter = |code: &mut Builder, class: &Class, pick: fn(&Space) -> Option<ir::GlobalId>| match classes.spaces
            [class.space]
            .as_ref()
            .and_then(pick)
        {
            Some(counter) => code.read(ir::Var::Global(counter)),
            None => code.int(0),
        };
        let in_order = classes.by_type_id.iter().map(|&id| &classes.all[id]);
        let answers: Vec<ir::ExprId> = match reflection {
            Reflection::MaxTypeId => {
                let count = code.int(classes.by_type_id.len() as i32);
                return code.return_value(count);
            }
            Reflection::TypeName => in_order
                .map(|class| {
                    let name = format!("{}.{}", self.source.packages[class.package].name, class.display_name);
                    code.string(&mut self.program, name)
                })
                .collect(),
            Reflection::InstanceCount => in_order.map(|class| counter(code, class, |space| space.living)).collect(),
            Reflection::MaxInstanceCount => {
                in_order.map(|class| counter(code, class, |space| Some(space.last_id))).collect()
            }
        };
        let type_id = code.param(0);
        let bounds = [
            code.with_int(BinaryOp::Greater, type_id, 0),
            code.with_int(BinaryOp::LessOrEqual, type_id, answers.len() as i32),
        ];
        let is_known = code.binary(BinaryOp::And, bounds[0], bounds[1]);
        code.when(is_known, |code| {
            code.search(type_id, 1..answers.len() as i32 + 1, &mut |code, id| {
                code.return_value(answers[id as usize - 1])
            });
        });
        if reflection == Reflection::TypeName {
            let unknown = code.string(&mut self.program, "");
            code.return_value(unknown);
        }
    }
}
