//! The declarations of a checked program.
//!
//! Modules are gone from this view: each `use` gives the class its own copies of the module's members.

use cranelift_entity::PrimaryMap;
use senf_source::{Name, Span};

use super::body::Body;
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
    /// `None` for natives, JASS and abstract functions.
    pub body: Option<Body>,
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
    /// A body whose [`Body::value`] is the initial value.
    pub initializer: Option<Body>,
}

#[derive(Debug)]
pub struct Tuple {
    pub name: Name,
    pub fields: Vec<Param>,
}

#[derive(Debug)]
pub struct Enum {
    pub name: Name,
    pub members: Vec<Name>,
}

#[derive(Debug)]
pub struct Handle {
    pub name: Name,
    /// `None` for `handle` itself.
    pub parent: Option<HandleId>,
}
