//! What a JASS program declares.

use cranelift_entity::PrimaryMap;
use senf_source::{Name, Sources, Span};

senf_source::id! {
    /// Functions, globals and types are each numbered in the order of their declarations.
    pub struct FunctionId;
    pub struct GlobalId;
    pub struct TypeId;
}

impl TypeId {
    /// `handle`, the root of all declared types.
    pub const HANDLE: Self = Self(0);
}

/// The declarations of all JASS files of a program.
#[derive(Clone, Debug)]
pub struct Checked {
    /// A type comes after its parent.
    pub types: PrimaryMap<TypeId, HandleType>,
    pub functions: PrimaryMap<FunctionId, Function>,
    pub globals: PrimaryMap<GlobalId, Global>,
    pub(super) sources: Sources,
    /// Indexed by [`Name::index`].
    pub(super) symbols: Vec<Option<Symbol>>,
}

/// Where a file comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `common.j`, `Blizzard.j` or `common.ai`. Bodies are checked only when they are lowered.
    Game,
    /// senf's stand-in for those files. A script's own declaration of one of its names takes its place.
    BuiltIn,
    /// Written by a tool, like the editor's `war3map.j` in a Wurst project: errors are reported, warnings are not.
    Generated,
    Script,
}

impl Origin {
    pub fn is_game(self) -> bool {
        matches!(self, Self::Game | Self::BuiltIn)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Integer,
    Real,
    Boolean,
    String,
    Code,
    Handle(TypeId),
    /// The result of a function that returns no value.
    Nothing,
    /// The type of `null`; never declared.
    Null,
    /// Follows an error, and fits everything so that the error stays alone.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Type(TypeId),
    Function(FunctionId),
    Global(GlobalId),
}

#[derive(Clone, Debug)]
pub struct HandleType {
    pub name: Name,
    /// Of the name. `None` for `handle`, as is the parent.
    pub span: Option<Span>,
    pub origin: Origin,
    pub parent: Option<TypeId>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// Of the name.
    pub span: Span,
    pub origin: Origin,
    pub is_native: bool,
    pub is_constant: bool,
    pub params: Box<[Param]>,
    pub result: Ty,
}

#[derive(Clone, Copy, Debug)]
pub struct Param {
    pub name: Name,
    /// Of the name.
    pub span: Span,
    pub ty: Ty,
}

#[derive(Clone, Debug)]
pub struct Global {
    pub name: Name,
    /// Of the name.
    pub span: Span,
    pub origin: Origin,
    pub ty: Ty,
    pub is_array: bool,
    pub is_constant: bool,
    /// The value of a constant integer that is initialised with a literal.
    pub literal: Option<i32>,
}

impl Checked {
    /// What a name means after the last file.
    pub fn symbol(&self, name: Name) -> Option<Symbol> {
        self.symbols.get(name.index()).copied().flatten()
    }

    pub fn function_named(&self, name: Name) -> Option<FunctionId> {
        match self.symbol(name)? {
            Symbol::Function(id) => Some(id),
            Symbol::Type(_) | Symbol::Global(_) => None,
        }
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Whether `ty` is `ancestor` or descends from it.
    pub fn extends(&self, ty: TypeId, ancestor: TypeId) -> bool {
        std::iter::successors(Some(ty), |&ty| self.types[ty].parent).any(|ty| ty == ancestor)
    }

    pub fn type_name(&self, ty: Ty) -> &'static str {
        match ty {
            Ty::Integer => "integer",
            Ty::Real => "real",
            Ty::Boolean => "boolean",
            Ty::String => "string",
            Ty::Code => "code",
            Ty::Handle(id) => self.types[id].name.as_str(),
            Ty::Nothing => "nothing",
            Ty::Null => "null",
            Ty::Unknown => "unknown",
        }
    }
}
