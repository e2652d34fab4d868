//! The declarations of a checked program.
//!
//! Modules are gone from this view: each `use` gives the class its own copies of the module's members.

use std::sync::Arc;

use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use senf_source::{FileId, Name, Span};
use senf_syntax::wurst::ast::{self, Flags};

use super::bodies::LazyBody;
use super::overload_index::OverloadIndex;
use super::scope::{Home, Names, PackageSet, Scope, ScopeId};
use super::ty::{Ty, TyArgs};
use crate::jass;

senf_source::id! {
    pub struct PackageId;
    pub struct ClassId;
    pub struct FunctionId;
    pub struct VariableId;
    pub struct TupleId;
    pub struct EnumId;
    pub struct HandleId;
    pub struct TypeParamId;
}

impl TypeParamId {
    /// Belongs to no declaration. Lowering marks erased types with it.
    pub const FOREIGN: Self = Self(u32::MAX);
}

#[derive(Debug, Default)]
pub struct Program {
    pub packages: PrimaryMap<PackageId, Package>,
    pub classes: PrimaryMap<ClassId, Class>,
    pub functions: PrimaryMap<FunctionId, Function>,
    pub variables: PrimaryMap<VariableId, Variable>,
    pub tuples: PrimaryMap<TupleId, Tuple>,
    pub enums: PrimaryMap<EnumId, Enum>,
    pub handles: PrimaryMap<HandleId, Handle>,
    pub type_params: PrimaryMap<TypeParamId, TypeParam>,
    /// Every package, in the order of initialisation and of compile-time execution.
    pub init_order: Vec<PackageId>,

    pub(super) files: FxHashMap<FileId, Arc<ast::File>>,
    pub(super) package_ids: FxHashMap<Name, PackageId>,
    /// Packages with an import that was not found. A name unknown in one of them is no further fault.
    pub(super) lacks_imports: FxHashSet<PackageId>,
    pub(super) names: Names,
    pub(super) overloads: OverloadIndex,
    pub(super) scopes: PrimaryMap<ScopeId, Scope>,
    /// For each type class and type: the functions it requires, each with the one that provides it.
    pub(super) instances: FxHashMap<(ClassId, Ty), Vec<(FunctionId, FunctionId)>>,
}

impl Program {
    /// See [`Package::is_top_level`].
    pub const TOP_LEVEL: PackageId = PackageId(0);
    /// The type `handle`.
    pub const HANDLE: HandleId = HandleId(0);

    pub fn tree(&self, file: FileId) -> &ast::File {
        &self.files[&file]
    }
}

#[derive(Debug)]
pub struct Package {
    pub name: Name,
    /// Holds what stands outside any package: JASS, in `.j` files or not. It comes first in the order, and its
    /// globals are set before the editor's `main` runs.
    pub is_top_level: bool,
    /// What initialising it does, in source order.
    pub init: Vec<InitStep>,
    /// What runs at compile time, in order.
    pub compiletime: Vec<CompiletimeStep>,
    /// Of the name; `None` for the top level.
    pub span: Option<Span>,
    pub imports: Vec<Import>,
    /// The packages whose public names it can use.
    pub(super) sees: PackageSet,
    /// Itself and what it imports publicly, however indirectly.
    pub(super) exports: PackageSet,
    /// Its functions and variables, those in classes too, in source order.
    pub(super) code: Vec<BodyOwner>,
}

#[derive(Clone, Copy, Debug)]
pub struct Import {
    pub package: PackageId,
    pub is_public: bool,
    pub is_init_later: bool,
    /// `None` for the implicit import of `Wurst`.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub enum InitStep {
    /// A global or static variable with an initialiser.
    Variable(VariableId),
    /// An `init` block.
    Block(FunctionId),
}

#[derive(Clone, Copy, Debug)]
pub enum CompiletimeStep {
    Function(FunctionId),
    /// An [`super::body::ExprKind::Compiletime`] in the body of this function or initialiser.
    Expr(BodyOwner, super::body::ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BodyOwner {
    Function(FunctionId),
    Variable(VariableId),
}

#[derive(Debug)]
pub struct TypeParam {
    pub name: Name,
    /// `<T:>` is specialised for each type argument. A plain `<T>` is erased: its values are integers.
    pub is_specialised: bool,
    /// The type classes of `<T: Ord and Show>`.
    pub bounds: Vec<ClassId>,
    /// Written `<T: handle>`.
    pub is_handle: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Concrete,
    Abstract,
    Interface,
    /// A module on its own, declared only so that its code is checked. Nothing reachable refers to it.
    Module,
}

#[derive(Debug)]
pub struct Class {
    pub name: Name,
    pub span: Span,
    pub package: PackageId,
    pub kind: ClassKind,
    /// For a class inside a generic class: the outer parameters, then its own.
    pub type_params: Vec<TypeParamId>,
    /// In terms of `type_params`, as are `interfaces`.
    pub superclass: Option<(ClassId, TyArgs)>,
    pub interfaces: Vec<(ClassId, TyArgs)>,
    /// Instance fields of the class itself and of its modules.
    pub fields: Vec<VariableId>,
    /// Instance methods of the class itself and of its modules.
    pub methods: Vec<FunctionId>,
    /// A class that declares none has a generated one.
    pub constructors: Vec<FunctionId>,
    /// What each constructor does between `super(…)` and its own statements.
    pub setup: Vec<SetupStep>,
    /// The `ondestroy` blocks of the class and its modules, in the order they run. The superclass's follow.
    pub destructors: Vec<FunctionId>,
    /// Every proper supertype, once: the superclasses from the nearest on, then the interfaces.
    pub ancestors: Vec<(ClassId, TyArgs)>,
    /// One of its supertypes has a reported fault, so members may be missing.
    pub(super) lacks_supertype: bool,
    /// How many of `type_params` are an outer class's.
    pub(super) outer_params: usize,
    pub(super) scope: ScopeId,
}

#[derive(Clone, Copy, Debug)]
pub enum SetupStep {
    /// Run the field's initialiser, whose body has a `this`.
    Field(VariableId),
    /// Call a module's `construct()` on `this`.
    Module(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// In a package, static in a class, or in a type class instance; also an `init` block.
    Free,
    Extension,
    /// Also an `ondestroy` block and a module's `construct()`.
    Method,
    /// Works on an object that is already allocated, and returns nothing.
    Constructor,
    /// Declared in a Wurst file with `native`.
    Native,
    /// Declared in a `.j` file.
    Jass(jass::FunctionId),
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    /// Of the name.
    pub span: Span,
    pub package: PackageId,
    pub class: Option<ClassId>,
    pub kind: FunctionKind,
    /// Those of its class (for static functions too), then its own.
    pub type_params: Vec<TypeParamId>,
    /// The type of `this`, which is passed before the parameters.
    pub receiver: Option<Ty>,
    pub params: Vec<Param>,
    /// The last parameter takes any number of arguments.
    pub is_vararg: bool,
    pub result: Ty,
    pub is_abstract: bool,
    /// In lower case, without the `@`.
    pub annotations: Vec<Name>,
    pub(super) body: LazyBody,
    /// The `@config` function, or the override of a module's function, that calls reach instead.
    pub replaced_by: Option<FunctionId>,
    pub flags: Flags,
    /// `None` if it is generated or comes from a `.j` file.
    pub node: Option<ast::FunctionId>,
    /// How many of `type_params` are its class's.
    pub(super) class_params: usize,
    pub(super) home: Home,
}

impl Function {
    /// One that takes and returns nothing.
    pub(super) fn new(name: Name, span: Span, kind: FunctionKind, home: Home) -> Self {
        Self {
            name,
            span,
            package: home.package,
            class: None,
            kind,
            type_params: Vec::new(),
            receiver: None,
            params: Vec::new(),
            is_vararg: false,
            result: Ty::Nothing,
            is_abstract: false,
            annotations: Vec::new(),
            body: LazyBody::new(),
            replaced_by: None,
            flags: Flags::NONE,
            node: None,
            class_params: 0,
            home,
        }
    }

    pub fn has_annotation(&self, key: Name) -> bool {
        self.annotations.contains(&key)
    }

    pub(super) fn own_type_params(&self) -> &[TypeParamId] {
        &self.type_params[self.class_params..]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Param {
    pub name: Name,
    pub ty: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    /// In a package, or static in a class. A static of a class with specialised parameters exists once for each
    /// specialisation.
    Global,
    Field,
    /// Declared in a `.j` file.
    Jass(jass::GlobalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    /// With the size that was declared or that its initialiser gives. An array field always has one.
    Array(Option<u32>),
}

#[derive(Debug)]
pub struct Variable {
    pub name: Name,
    /// Of the name.
    pub span: Span,
    pub package: PackageId,
    pub class: Option<ClassId>,
    pub kind: VariableKind,
    /// Of the elements, for an array.
    pub ty: Ty,
    pub shape: Shape,
    pub is_constant: bool,
    /// In lower case, without the `@`.
    pub annotations: Vec<Name>,
    /// It has a literal as its value, and the type of that.
    pub is_literal: bool,
    pub(super) initializer: LazyBody,
    /// The `@config` variable that uses reach instead.
    pub replaced_by: Option<VariableId>,
    pub flags: Flags,
    /// `None` if it comes from a `.j` file.
    pub node: Option<ast::VariableId>,
    /// The value of a `.j` file's integer constant, if that is a literal.
    pub(super) literal: Option<i32>,
    /// Its type is still to be inferred from its initialiser.
    pub(super) awaits_type: bool,
    pub(super) home: Home,
}

impl Variable {
    /// A scalar whose type is not known yet.
    pub(super) fn new(name: Name, span: Span, kind: VariableKind, home: Home) -> Self {
        Self {
            name,
            span,
            package: home.package,
            class: None,
            kind,
            ty: Ty::Error,
            shape: Shape::Scalar,
            is_constant: false,
            annotations: Vec::new(),
            is_literal: false,
            initializer: LazyBody::new(),
            replaced_by: None,
            flags: Flags::NONE,
            node: None,
            literal: None,
            awaits_type: false,
            home,
        }
    }
}

#[derive(Debug)]
pub struct Tuple {
    pub name: Name,
    pub span: Span,
    pub fields: Vec<Param>,
    /// Of the fields' names.
    pub field_spans: Vec<Span>,
}

#[derive(Debug)]
pub struct Enum {
    pub name: Name,
    pub span: Span,
    pub members: Vec<Name>,
    pub member_spans: Vec<Span>,
}

#[derive(Debug)]
pub struct Handle {
    pub name: Name,
    /// `None` for `handle` itself.
    pub parent: Option<HandleId>,
    pub span: Option<Span>,
}
