//! Gives every type its name, then fills in those that have no members: tuples and handle types.

use cranelift_entity::SecondaryMap;
use senf_source::{Diagnostic, limits, name};
use senf_syntax::wurst::ast::{self, Flags, Item, Member};

use super::{Declarer, Unit};
use crate::wurst::program::{
    Class, ClassId, ClassKind, Enum, Handle, HandleId, Param, Tuple, TupleId, TypeParam, TypeParamId,
};
use crate::wurst::resolve::Resolver;
use crate::wurst::scope::{Home, Scope, ScopeId, Symbol, TypeSymbol};
use crate::wurst::ty::Ty;
use crate::wurst::{Program, codes};

pub(super) enum PlainType {
    Tuple(TupleId, ast::TupleId),
    Handle(HandleId, ast::TypeId),
}

impl Declarer<'_> {
    pub(super) fn type_names(&mut self, units: &[Unit]) -> Vec<(Home, PlainType)> {
        let mut plain = Vec::new();
        for &Unit { home, tree, items } in units {
            for &item in items {
                match item {
                    Item::Class(node) => {
                        let class = self.add_class(home, tree, node);
                        self.classes.insert((home.file, node), class);
                    }
                    Item::Tuple(node) => plain.push((home, PlainType::Tuple(self.add_tuple(home, tree, node), node))),
                    Item::Enum(node) => self.add_enum(home, &tree[node]),
                    Item::NativeType(node) => {
                        let handle = self.add_handle(home, &tree[node]).zip(tree[node].extends);
                        plain.extend(handle.map(|(handle, parent)| (home, PlainType::Handle(handle, parent))));
                    }
                    Item::Function(_) | Item::Variable(_) | Item::Instance(_) => {}
                }
            }
        }
        plain
    }

    /// Adds a class with its inner classes, but none of its other members.
    fn add_class(&mut self, home: Home, tree: &ast::File, node: ast::ClassId) -> ClassId {
        let written = &tree[node];
        let outer = home.scope.map(|scope| &self.program.classes[self.program.scopes[scope].class]);
        let package = outer.map_or(home.package, |outer| outer.package);
        let mut type_params = outer.map(|outer| outer.type_params.clone()).unwrap_or_default();
        let outer_params = type_params.len();
        type_params.extend(tree[written.type_params].iter().map(|param| self.add_type_param(home, param)));
        let own_params = tree[written.type_params].iter().zip(&type_params[outer_params..]);
        let scope = self.program.scopes.push(Scope {
            class: self.program.classes.next_key(),
            home,
            node,
            used_by: None,
            used_at: None,
            modules: Vec::new(),
            type_names: own_params.map(|(written, &param)| (written.name.name, Ty::Param(param))).collect(),
            members: Default::default(),
        });
        let class = self.program.classes.push(Class {
            name: written.name.name,
            span: written.name.range.in_file(home.file),
            package,
            kind: match written.kind {
                ast::ClassKind::Class if written.modifiers.flags.has(Flags::ABSTRACT) => ClassKind::Abstract,
                ast::ClassKind::Class => ClassKind::Concrete,
                ast::ClassKind::Interface => ClassKind::Interface,
                ast::ClassKind::Module => ClassKind::Module,
            },
            type_params,
            superclass: None,
            interfaces: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            constructors: Vec::new(),
            setup: Vec::new(),
            destructors: Vec::new(),
            ancestors: Vec::new(),
            lacks_supertype: false,
            outer_params,
            scope,
        });
        self.name(home, written.name.name, written.modifiers.flags, Symbol::Type(TypeSymbol::Class(class)));
        self.add_inner_classes(scope, tree);
        class
    }

    pub(super) fn add_inner_classes(&mut self, scope: ScopeId, tree: &ast::File) {
        let Scope { home, node, .. } = self.program.scopes[scope];
        for member in &tree[node].members {
            if let &Member::Class(inner) = member {
                self.add_class(Home { scope: Some(scope), ..home }, tree, inner);
            }
        }
    }

    pub(super) fn add_type_param(&mut self, home: Home, param: &ast::TypeParam) -> TypeParamId {
        self.program.type_params.push(TypeParam {
            name: param.name.name,
            is_specialised: param.is_specialised,
            bounds: Vec::new(),
            is_handle: false,
            span: param.name.range.in_file(home.file),
        })
    }

    fn add_tuple(&mut self, home: Home, tree: &ast::File, node: ast::TupleId) -> TupleId {
        let ast::Tuple { name, modifiers, fields, .. } = tree[node];
        let id = self.program.tuples.push(Tuple {
            name: name.name,
            span: name.range.in_file(home.file),
            fields: Vec::new(),
            field_spans: tree[fields].iter().map(|field| field.name.range.in_file(home.file)).collect(),
        });
        self.name(home, name.name, modifiers.flags, Symbol::Type(TypeSymbol::Tuple(id)));
        id
    }

    fn add_enum(&mut self, home: Home, written: &ast::Enum) {
        let id = self.program.enums.push(Enum {
            name: written.name.name,
            span: written.name.range.in_file(home.file),
            members: written.members.iter().map(|member| member.name.name).collect(),
            member_spans: written.members.iter().map(|member| member.name.range.in_file(home.file)).collect(),
        });
        self.name(home, written.name.name, written.modifiers.flags, Symbol::Type(TypeSymbol::Enum(id)));
    }

    /// The game's types are known by name, so declaring one again only makes it visible. Returns a new one.
    fn add_handle(&mut self, home: Home, written: &ast::NativeType) -> Option<HandleId> {
        let name = written.name.name;
        let known = self.program.handles.iter().find(|(_, handle)| handle.name == name).map(|(id, _)| id);
        let span = Some(written.name.range.in_file(home.file));
        let id =
            known.unwrap_or_else(|| self.program.handles.push(Handle { name, parent: Some(Program::HANDLE), span }));
        let symbol = Symbol::Type(TypeSymbol::Handle(id));
        if name != name!("handle") && !self.program.declared_in(home.package, name).any(|own| own == symbol) {
            self.name(home, name, written.modifiers.flags, symbol);
        }
        known.is_none().then_some(id)
    }

    pub(super) fn plain_type_contents(&mut self, types: &[(Home, PlainType)]) {
        for &(home, ref ty) in types {
            match *ty {
                PlainType::Handle(handle, parent) => self.handle_parent(home, handle, parent),
                PlainType::Tuple(tuple, node) => {
                    let resolver = Resolver::new(&self.program, home);
                    let fields = resolver.tree[resolver.tree[node].fields].iter().map(|field| Param {
                        name: field.name.name,
                        ty: field.ty.map_or(Ty::Error, |ty| resolver.ty(ty, self.report)),
                    });
                    self.program.tuples[tuple].fields = fields.collect();
                }
            }
        }
        let mut widths = SecondaryMap::new();
        for tuple in self.program.tuples.keys() {
            self.tuple_width(tuple, &mut widths, 0);
        }
    }

    fn handle_parent(&mut self, home: Home, handle: HandleId, node: ast::TypeId) {
        match self.resolve(home, node) {
            Ty::Handle(parent) if !self.program.handle_lineage(parent).any(|own| own == handle) => {
                self.program.handles[handle].parent = Some(parent);
            }
            Ty::Error => {}
            _ => {
                let span = self.program.tree(home.file)[node].range.in_file(home.file);
                self.report.say(
                    &codes::INVALID_HIERARCHY,
                    span,
                    "a native type extends `handle` or another native type",
                );
            }
        }
    }

    /// The number of scalars in a tuple. A field that makes it endless or too large loses its type.
    fn tuple_width(&mut self, tuple: TupleId, widths: &mut SecondaryMap<TupleId, Width>, depth: u32) -> Option<u32> {
        match widths[tuple] {
            Width::Known(width) => return Some(width),
            Width::Unknown if depth < limits::NESTING => widths[tuple] = Width::Measuring,
            Width::Unknown | Width::Measuring => return None,
        }
        let (name, mut total) = (self.program.tuples[tuple].name, 0);
        for index in 0..self.program.tuples[tuple].fields.len() {
            let width = match self.program.tuples[tuple].fields[index].ty {
                Ty::Tuple(inner) => self.tuple_width(inner, widths, depth + 1),
                _ => Some(1),
            };
            let (code, message) = match width {
                Some(width) if total + width <= limits::TUPLE_WIDTH => {
                    total += width;
                    continue;
                }
                Some(_) => (&codes::TOO_LARGE, format!("`{name}` holds more than {} values", limits::TUPLE_WIDTH)),
                None => (&codes::INVALID_TYPE, format!("the tuple `{name}` contains itself")),
            };
            let tuple = &mut self.program.tuples[tuple];
            self.report.add(Diagnostic::new(code, tuple.field_spans[index], message));
            tuple.fields[index..].iter_mut().for_each(|field| field.ty = Ty::Error);
            total = 1;
            break;
        }
        widths[tuple] = Width::Known(total);
        Some(total)
    }
}

#[derive(Clone, Copy, Default)]
enum Width {
    #[default]
    Unknown,
    Measuring,
    Known(u32),
}
