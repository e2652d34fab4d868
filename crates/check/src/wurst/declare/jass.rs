//! The declarations of `.j` files, which every package sees.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;
use senf_source::Name;
use senf_syntax::wurst::ast::{Flags, Item};

use super::Declarer;
use crate::jass;
use crate::wurst::Program;
use crate::wurst::program::{Function, FunctionKind, Handle, HandleId, Param, Shape, Variable, VariableKind};
use crate::wurst::scope::{Home, Symbol, TypeSymbol};
use crate::wurst::ty::Ty;

impl Declarer<'_> {
    pub(super) fn jass(&mut self, jass: &jass::Checked) {
        // The handle types keep their numbers.
        for (id, ty) in &jass.types {
            let handle =
                self.program.handles.push(Handle { name: ty.name, parent: ty.parent.map(handle), span: ty.span });
            if jass.symbol(ty.name) == Some(jass::Symbol::Type(id)) {
                self.top_level(ty.name, Symbol::Type(TypeSymbol::Handle(handle)));
            }
        }
        let home = |file| Home { file, package: Program::TOP_LEVEL, scope: None };
        let redeclared = self.top_level_names();
        let counts = |name, origin, symbol| {
            jass.symbol(name) == Some(symbol) && !(origin == jass::Origin::BuiltIn && redeclared.contains(&name))
        };
        for (id, function) in &jass.functions {
            if counts(function.name, function.origin, jass::Symbol::Function(id)) {
                let own = self.program.functions.push(Function {
                    params: function.params.iter().map(|param| Param { name: param.name, ty: ty(param.ty) }).collect(),
                    result: ty(function.result),
                    ..Function::new(function.name, function.span, FunctionKind::Jass(id), home(function.span.file))
                });
                self.top_level(function.name, Symbol::Function(own));
            }
        }
        for (id, global) in &jass.globals {
            if counts(global.name, global.origin, jass::Symbol::Global(id)) {
                let own = self.program.variables.push(Variable {
                    ty: ty(global.ty),
                    shape: if global.is_array { Shape::Array(None) } else { Shape::Scalar },
                    is_constant: global.is_constant,
                    literal: global.literal,
                    ..Variable::new(global.name, global.span, VariableKind::Jass(id), home(global.span.file))
                });
                self.top_level(global.name, Symbol::Variable(own));
            }
        }
    }

    /// The functions and globals that JASS in Wurst files declares; senf's built-in API gives way to them.
    fn top_level_names(&self) -> FxHashSet<Name> {
        let items = self.files.iter().flat_map(|(_, tree)| tree.top_level.iter().map(move |&item| (tree, item)));
        items
            .filter_map(|(tree, item)| match item {
                Item::Function(function) => Some(tree[function].name.name),
                Item::Variable(variable) => Some(tree[variable].name.name),
                _ => None,
            })
            .collect()
    }

    fn top_level(&mut self, name: Name, symbol: Symbol) {
        self.name_in_package(Program::TOP_LEVEL, name, Flags::PUBLIC, None, symbol);
    }
}

fn handle(id: jass::TypeId) -> HandleId {
    HandleId::new(id.index())
}

fn ty(ty: jass::Ty) -> Ty {
    match ty {
        jass::Ty::Integer => Ty::Int,
        jass::Ty::Real => Ty::Real,
        jass::Ty::Boolean => Ty::Bool,
        jass::Ty::String => Ty::String,
        jass::Ty::Code => Ty::Code,
        jass::Ty::Handle(id) => Ty::Handle(handle(id)),
        jass::Ty::Nothing => Ty::Nothing,
        jass::Ty::Null | jass::Ty::Unknown => Ty::Error,
    }
}
