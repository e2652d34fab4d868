//! What a JASS program declares.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use senf_source::{FileId, Name, Sources, Span};
use senf_syntax::jass as syntax;

use super::rules::Rules;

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
    pub(super) entries: Vec<Option<Entry>>,
    /// Names of the built-in API that a script has taken over. The API's own code still means these.
    pub(super) replaced: FxHashMap<Name, Entry>,
    pub(super) units: Vec<Unit>,
    /// On old patches: the locals that have changed how later code sees a global, in their order.
    pub(super) disguises: FxHashMap<GlobalId, Vec<(Site, Shape)>>,
}

/// One file.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub file: FileId,
    pub origin: Origin,
    pub rules: Rules,
    pub syntax: syntax::File,
}

/// A declaration's place in the program. Code sees what is declared at or before its own site.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub unit: u32,
    pub item: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub meaning: Meaning,
    pub site: Site,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Type(Ty),
    Function(FunctionId),
    Global(GlobalId),
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub ty: Ty,
    pub is_array: bool,
}

/// Where a file comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `common.j`, `Blizzard.j` or `common.ai`. Bodies are checked only when they are lowered.
    Game,
    /// One of those that the user has named beside their scripts, and may have changed: its errors are reported.
    NamedGame,
    /// senf's stand-in for those files. A script's own declaration of one of its names takes its place.
    BuiltIn,
    /// Written by a tool, like the editor's `war3map.j` in a Wurst project: errors are reported, warnings are not.
    Generated,
    Script,
}

impl Origin {
    pub fn is_game(self) -> bool {
        matches!(self, Self::Game | Self::NamedGame | Self::BuiltIn)
    }

    pub(super) fn is_trusted(self) -> bool {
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
    pub(super) site: Site,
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
    pub has_value: bool,
    pub(super) site: Site,
}

impl Global {
    pub fn shape(&self) -> Shape {
        Shape { ty: self.ty, is_array: self.is_array }
    }
}

impl Ty {
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Real)
    }
}

impl Checked {
    /// What a name means after the last file.
    pub fn symbol(&self, name: Name) -> Option<Symbol> {
        match self.entry(name)?.meaning {
            Meaning::Type(Ty::Handle(id)) => Some(Symbol::Type(id)),
            Meaning::Type(_) => None,
            Meaning::Function(id) => Some(Symbol::Function(id)),
            Meaning::Global(id) => Some(Symbol::Global(id)),
        }
    }

    #[inline]
    pub(super) fn entry(&self, name: Name) -> Option<Entry> {
        self.entries.get(name.index()).copied().flatten()
    }

    /// What a name means to the code at `site`.
    #[inline(always)]
    pub(super) fn meaning_at(&self, name: Name, site: Site) -> Option<Meaning> {
        let entry = self.entry(name)?;
        if entry.site <= site { Some(entry.meaning) } else { self.replaced_meaning(name) }
    }

    #[cold]
    fn replaced_meaning(&self, name: Name) -> Option<Meaning> {
        Some(self.replaced.get(&name)?.meaning)
    }

    pub(super) fn unit(&self, site: Site) -> &Unit {
        &self.units[site.unit as usize]
    }

    pub(super) fn item(&self, site: Site) -> &syntax::Item {
        &self.unit(site).syntax.items[site.item as usize]
    }

    /// Where a name is declared. `None` for the primitive types.
    pub(super) fn span_of(&self, meaning: Meaning) -> Option<Span> {
        match meaning {
            Meaning::Type(Ty::Handle(id)) => self.types[id].span,
            Meaning::Type(_) => None,
            Meaning::Function(id) => Some(self.functions[id].span),
            Meaning::Global(id) => Some(self.globals[id].span),
        }
    }

    /// Whether a value of type `from` may be assigned or passed as a `to`.
    #[inline]
    pub fn converts(&self, from: Ty, to: Ty) -> bool {
        match (from, to) {
            _ if from == to => true,
            (Ty::Handle(from), Ty::Handle(to)) => self.extends(from, to),
            (Ty::Integer, Ty::Real) | (Ty::Unknown, _) | (_, Ty::Unknown) => true,
            (Ty::Null, _) => to != Ty::Boolean,
            _ => false,
        }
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
        self.lineage(ty).any(|ty| ty == ancestor)
    }

    /// The type itself, then its ancestors up to `handle`.
    pub fn lineage(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |&ty| self.types[ty].parent)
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

impl Meaning {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type(_) => "type",
            Self::Function(_) => "function",
            Self::Global(_) => "global variable",
        }
    }
}
