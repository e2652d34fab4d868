//! Types and signatures as the user writes them.

use super::Program;
use super::program::{FunctionId, FunctionKind};
use super::ty::Ty;

impl Program {
    pub fn show(&self, ty: Ty) -> String {
        match ty {
            Ty::Error => "?".into(),
            Ty::Nothing => "nothing".into(),
            Ty::Null => "null".into(),
            Ty::Int => "int".into(),
            Ty::Real => "real".into(),
            Ty::Bool => "boolean".into(),
            Ty::String => "string".into(),
            Ty::Code => "code".into(),
            Ty::Handle(handle) => self.handles[handle].name.to_string(),
            Ty::Tuple(tuple) => self.tuples[tuple].name.to_string(),
            Ty::Enum(id) => self.enums[id].name.to_string(),
            Ty::Param(param) => self.type_params[param].name.to_string(),
            Ty::Class(class, args) => {
                let class = &self.classes[class];
                match args.get(class.outer_params..) {
                    None | Some([]) => class.name.to_string(),
                    Some(args) => format!("{}<{}>", class.name, self.show_list(args.iter().copied())),
                }
            }
        }
    }

    pub fn show_list(&self, types: impl Iterator<Item = Ty>) -> String {
        types.map(|ty| self.show(ty)).collect::<Vec<_>>().join(", ")
    }

    /// For instance `LinkedList.map<Q>(MapClosure<T, Q> f) returns LinkedList<Q>`.
    pub fn show_function(&self, function: FunctionId) -> String {
        let function = &self.functions[function];
        let mut text = match (function.kind, function.class, function.receiver) {
            (FunctionKind::Constructor, Some(class), _) => format!("new {}", self.classes[class].name),
            (_, Some(class), _) => format!("{}.{}", self.classes[class].name, function.name),
            (_, None, Some(receiver)) => format!("{}.{}", self.show(receiver), function.name),
            (_, None, None) => function.name.to_string(),
        };
        if let own @ [_, ..] = function.own_type_params() {
            text += &format!("<{}>", self.show_list(own.iter().map(|&param| Ty::Param(param))));
        }
        let params = function.params.iter().enumerate().map(|(index, param)| {
            let vararg = if function.is_vararg && index + 1 == function.params.len() { "vararg " } else { "" };
            format!("{vararg}{} {}", self.show(param.ty), param.name)
        });
        text += &format!("({})", params.collect::<Vec<_>>().join(", "));
        if function.result != Ty::Nothing {
            text += &format!(" returns {}", self.show(function.result));
        }
        text
    }
}

/// `1 argument`, `2 arguments`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
