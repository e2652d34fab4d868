//! Whatever a name can stand for, and how an editor presents it.

use senf_source::{FileId, Name, Range, Span, name};
use senf_syntax::wurst::ast::{self, Flags};

use super::Model;
use crate::wurst::Program;
use crate::wurst::body::{Local, LocalKind};
use crate::wurst::program::{
    ClassKind, EnumId, FunctionKind, PackageId, Param, Shape, TupleId, TypeParamId, VariableKind,
};
use crate::wurst::scope::{Symbol, TypeSymbol};
use crate::wurst::ty::Ty;

#[derive(Clone, Copy, Debug)]
pub enum Entity {
    Symbol(Symbol),
    Local(FileId, Local),
    TupleField(TupleId, u32),
    EnumMember(EnumId, u32),
    TypeParam(TypeParamId),
    Package(PackageId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntityKind {
    Package,
    Class,
    Interface,
    Module,
    Tuple,
    Enum,
    Handle,
    TypeParam,
    Function,
    Method,
    Constructor,
    Annotation,
    Global,
    Field,
    Local,
    Param,
    EnumMember,
}

impl Model {
    /// Of the name in the declaration. Two entities with the same are one: a module's member has a copy in each user.
    pub fn declaration(&self, entity: Entity) -> Option<Span> {
        let program = &self.program;
        match entity {
            Entity::Symbol(symbol) => program.span_of(symbol),
            Entity::Local(file, local) => Some(local.range.in_file(file)),
            Entity::TupleField(tuple, index) => Some(program.tuples[tuple].field_spans[index as usize]),
            Entity::EnumMember(id, index) => Some(program.enums[id].member_spans[index as usize]),
            Entity::TypeParam(param) => Some(program.type_params[param].span),
            Entity::Package(package) => program.packages[package].span,
        }
    }

    pub fn name(&self, entity: Entity) -> Name {
        let program = &self.program;
        match entity {
            Entity::Symbol(Symbol::Function(id)) => program.functions[id].name,
            Entity::Symbol(Symbol::Variable(id)) => program.variables[id].name,
            Entity::Symbol(Symbol::Type(TypeSymbol::Class(id))) => program.classes[id].name,
            Entity::Symbol(Symbol::Type(TypeSymbol::Tuple(id))) => program.tuples[id].name,
            Entity::Symbol(Symbol::Type(TypeSymbol::Enum(id))) => program.enums[id].name,
            Entity::Symbol(Symbol::Type(TypeSymbol::Handle(id))) => program.handles[id].name,
            Entity::Local(_, local) => local.name,
            Entity::TupleField(tuple, index) => program.tuples[tuple].fields[index as usize].name,
            Entity::EnumMember(id, index) => program.enums[id].members[index as usize],
            Entity::TypeParam(param) => program.type_params[param].name,
            Entity::Package(package) => program.packages[package].name,
        }
    }

    pub fn kind(&self, entity: Entity) -> EntityKind {
        let program = &self.program;
        match entity {
            Entity::Symbol(Symbol::Function(id)) => match program.functions[id].kind {
                FunctionKind::Constructor => EntityKind::Constructor,
                FunctionKind::Method | FunctionKind::Extension => EntityKind::Method,
                _ if program.functions[id].has_annotation(name!("annotation")) => EntityKind::Annotation,
                _ => EntityKind::Function,
            },
            Entity::Symbol(Symbol::Variable(id)) if program.variables[id].class.is_some() => EntityKind::Field,
            Entity::Symbol(Symbol::Variable(_)) => EntityKind::Global,
            Entity::Symbol(Symbol::Type(TypeSymbol::Class(id))) => match program.classes[id].kind {
                ClassKind::Concrete | ClassKind::Abstract => EntityKind::Class,
                ClassKind::Interface => EntityKind::Interface,
                ClassKind::Module => EntityKind::Module,
            },
            Entity::Symbol(Symbol::Type(TypeSymbol::Tuple(_))) => EntityKind::Tuple,
            Entity::Symbol(Symbol::Type(TypeSymbol::Enum(_))) => EntityKind::Enum,
            Entity::Symbol(Symbol::Type(TypeSymbol::Handle(_))) => EntityKind::Handle,
            Entity::Local(_, local) if matches!(local.kind, LocalKind::Param | LocalKind::Vararg) => EntityKind::Param,
            Entity::Local(..) => EntityKind::Local,
            Entity::TupleField(..) => EntityKind::Field,
            Entity::EnumMember(..) => EntityKind::EnumMember,
            Entity::TypeParam(_) => EntityKind::TypeParam,
            Entity::Package(_) => EntityKind::Package,
        }
    }

    pub fn is_constant(&self, entity: Entity) -> bool {
        match entity {
            Entity::Symbol(Symbol::Variable(id)) => self.program.variables[id].is_constant,
            Entity::Local(_, local) => local.kind == LocalKind::Constant,
            _ => false,
        }
    }

    pub fn is_deprecated(&self, entity: Entity) -> bool {
        match entity {
            Entity::Symbol(Symbol::Function(id)) => self.program.functions[id].has_annotation(name!("deprecated")),
            Entity::Symbol(Symbol::Variable(id)) => {
                self.program.variables[id].annotations.contains(&name!("deprecated"))
            }
            _ => false,
        }
    }

    /// Whether the game or the language looks for it under this very name.
    pub fn is_found_by_name(&self, entity: Entity) -> bool {
        let (program, name) = (&self.program, self.name(entity).as_str());
        match entity {
            Entity::Symbol(Symbol::Function(id)) => {
                let function = &program.functions[id];
                [name!("annotation"), name!("extern"), name!("compiletimenative")]
                    .iter()
                    .any(|&it| function.has_annotation(it))
                    || function.kind == FunctionKind::Native
                    || function.package == Program::TOP_LEVEL && matches!(name, "main" | "config")
                    || name.starts_with("op_")
                    || name.ends_with("ToIndex")
                    || name.ends_with("FromIndex")
            }
            Entity::Symbol(Symbol::Variable(id)) => program.variables[id].annotations.contains(&name!("extern")),
            Entity::Symbol(Symbol::Type(TypeSymbol::Handle(_))) => true,
            _ => false,
        }
    }

    /// One line of Wurst that declares it, with inferred types written out.
    pub fn signature(&self, entity: Entity) -> String {
        let program = &self.program;
        let name = self.name(entity);
        let variable = |is_constant: bool, ty, shape| {
            let (constant, array) = (if is_constant { "constant " } else { "" }, array_suffix(shape));
            format!("{constant}{}{array} {name}", program.show(ty))
        };
        match entity {
            Entity::Symbol(Symbol::Function(id)) => match program.functions[id].kind {
                FunctionKind::Constructor => program.show_function(id),
                _ => format!("function {}", program.show_function(id)),
            },
            Entity::Symbol(Symbol::Variable(id)) => {
                let declared = &program.variables[id];
                let is_static = declared.class.is_some() && declared.kind == VariableKind::Global;
                let text = variable(declared.is_constant, declared.ty, declared.shape);
                if is_static { format!("static {text}") } else { text }
            }
            Entity::Symbol(Symbol::Type(TypeSymbol::Class(id))) => {
                let class = &program.classes[id];
                let (keyword, joiner) = match class.kind {
                    ClassKind::Concrete => ("class", "implements"),
                    ClassKind::Abstract => ("abstract class", "implements"),
                    ClassKind::Interface => ("interface", "extends"),
                    ClassKind::Module => ("module", ""),
                };
                let mut text = format!("{keyword} {}", program.show(program.own_type(id)));
                for (joiner, parents) in [("extends", class.superclass.as_slice()), (joiner, &class.interfaces)] {
                    if !parents.is_empty() {
                        let parents = parents.iter().map(|&(parent, args)| Ty::Class(parent, args));
                        text += &format!(" {joiner} {}", program.show_list(parents));
                    }
                }
                text
            }
            Entity::Symbol(Symbol::Type(TypeSymbol::Tuple(id))) => {
                let fields = program.tuples[id].fields.iter().map(|field| self.show_param(field));
                format!("tuple {name}({})", fields.collect::<Vec<_>>().join(", "))
            }
            Entity::Symbol(Symbol::Type(TypeSymbol::Enum(_))) => format!("enum {name}"),
            Entity::Symbol(Symbol::Type(TypeSymbol::Handle(id))) => match program.handles[id].parent {
                Some(parent) => format!("nativetype {name} extends {}", program.handles[parent].name),
                None => format!("nativetype {name}"),
            },
            Entity::Local(_, local) => variable(local.kind == LocalKind::Constant, local.ty, local.shape),
            Entity::TupleField(tuple, index) => self.show_param(&program.tuples[tuple].fields[index as usize]),
            Entity::EnumMember(id, index) => format!("{}.{name} = {index}", program.enums[id].name),
            Entity::TypeParam(param) if program.type_params[param].is_specialised => format!("<{name}:>"),
            Entity::TypeParam(_) => format!("<{name}>"),
            Entity::Package(_) => format!("package {name}"),
        }
    }

    /// As in a signature.
    pub fn show_param(&self, param: &Param) -> String {
        format!("{} {}", self.program.show(param.ty), param.name)
    }

    /// What a call of it takes, and whether the last repeats. `None` if it cannot be called.
    pub fn params(&self, entity: Entity) -> Option<(&[Param], bool)> {
        match entity {
            Entity::Symbol(Symbol::Function(id)) => {
                Some((&self.program.functions[id].params, self.program.functions[id].is_vararg))
            }
            Entity::Symbol(Symbol::Type(TypeSymbol::Tuple(id))) => Some((&self.program.tuples[id].fields, false)),
            _ => None,
        }
    }

    /// The constructors of a class, or else the entity itself.
    pub fn callees(&self, entity: Entity) -> Vec<Entity> {
        let Entity::Symbol(Symbol::Type(TypeSymbol::Class(class))) = entity else { return vec![entity] };
        self.program.classes[class].constructors.iter().map(|&id| Entity::Symbol(Symbol::Function(id))).collect()
    }

    /// The type of a variable, the result of a function, or a type itself.
    pub fn type_of(&self, entity: Entity) -> Option<Ty> {
        let program = &self.program;
        Some(match entity {
            Entity::Symbol(Symbol::Function(id)) => match &program.functions[id] {
                function if function.kind == FunctionKind::Constructor => program.own_type(function.class?),
                function => function.result,
            },
            Entity::Symbol(Symbol::Variable(id)) => program.variables[id].ty,
            Entity::Symbol(Symbol::Type(TypeSymbol::Class(id))) => program.own_type(id),
            Entity::Symbol(Symbol::Type(TypeSymbol::Tuple(id))) => Ty::Tuple(id),
            Entity::Symbol(Symbol::Type(TypeSymbol::Enum(id))) | Entity::EnumMember(id, _) => Ty::Enum(id),
            Entity::Symbol(Symbol::Type(TypeSymbol::Handle(id))) => Ty::Handle(id),
            Entity::Local(_, local) => local.ty,
            Entity::TupleField(tuple, index) => program.tuples[tuple].fields[index as usize].ty,
            Entity::TypeParam(param) => Ty::Param(param),
            Entity::Package(_) => return None,
        })
    }

    pub fn type_declaration(&self, entity: Entity) -> Option<Span> {
        let symbol = match self.type_of(entity)? {
            Ty::Class(id, _) => TypeSymbol::Class(id),
            Ty::Tuple(id) => TypeSymbol::Tuple(id),
            Ty::Enum(id) => TypeSymbol::Enum(id),
            Ty::Handle(id) => TypeSymbol::Handle(id),
            Ty::Param(param) => return Some(self.program.type_params[param].span),
            _ => return None,
        };
        self.program.span_of(Symbol::Type(symbol))
    }

    /// Its doc comment. An override without one has that of the function it overrides.
    pub fn doc(&self, entity: Entity) -> Option<Span> {
        let span = self.declaration(entity)?;
        let tree = self.program.files.get(&span.file)?;
        let named = |name: ast::Ident, doc: Option<Range>| doc.filter(|_| name.range == span.range);
        let doc = match entity {
            Entity::Symbol(Symbol::Function(id)) => {
                let function = &self.program.functions[id];
                let doc = tree[function.node?].modifiers.doc;
                if doc.is_none() && function.flags.has(Flags::OVERRIDE) {
                    return self.inherited_doc(id);
                }
                doc
            }
            Entity::Symbol(Symbol::Variable(id)) => tree[self.program.variables[id].node?].modifiers.doc,
            Entity::Symbol(Symbol::Type(_)) => (tree.classes.values().map(|it| (it.name, it.modifiers)))
                .chain(tree.tuples.values().map(|it| (it.name, it.modifiers)))
                .chain(tree.enums.values().map(|it| (it.name, it.modifiers)))
                .chain(tree.native_types.values().map(|it| (it.name, it.modifiers)))
                .find_map(|(name, modifiers)| named(name, modifiers.doc)),
            Entity::EnumMember(..) => {
                tree.enums.values().flat_map(|it| &it.members).find_map(|member| named(member.name, member.doc))
            }
            Entity::Package(_) => tree.packages.iter().find_map(|package| named(package.name, package.doc)),
            Entity::Local(..) | Entity::TupleField(..) | Entity::TypeParam(_) => None,
        };
        Some(doc?.in_file(span.file))
    }

    /// A constant's value, as it is written.
    pub fn written_value(&self, entity: Entity) -> Option<Span> {
        let Entity::Symbol(Symbol::Variable(id)) = entity else { return None };
        let variable = Some(&self.program.variables[id]).filter(|variable| variable.is_constant)?;
        let tree = self.program.files.get(&variable.span.file)?;
        Some(tree[tree[variable.node?].value?].range.in_file(variable.span.file))
    }
}

fn array_suffix(shape: Shape) -> String {
    match shape {
        Shape::Scalar => String::new(),
        Shape::Array(None) => " array".to_owned(),
        Shape::Array(Some(size)) => format!(" array[{size}]"),
    }
}
