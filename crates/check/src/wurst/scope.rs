//! Where names are declared: the packages' index, and the scopes of classes and used modules.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use senf_source::{FileId, Name, Span};
use senf_syntax::wurst::ast;
use smallvec::SmallVec;

use super::program::{ClassId, EnumId, FunctionId, HandleId, PackageId, TupleId, VariableId};
use super::ty::Ty;

senf_source::id! {
    pub struct ScopeId;
}

/// Where a piece of code is written, which decides the names that it sees.
#[derive(Clone, Copy, Debug)]
pub struct Home {
    pub file: FileId,
    pub package: PackageId,
    pub scope: Option<ScopeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(VariableId),
    Function(FunctionId),
    Type(TypeSymbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeSymbol {
    /// Also an interface or a module.
    Class(ClassId),
    Tuple(TupleId),
    Enum(EnumId),
    Handle(HandleId),
}

impl Symbol {
    pub fn variable(self) -> Option<VariableId> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    pub fn function(self) -> Option<FunctionId> {
        if let Self::Function(function) = self { Some(function) } else { None }
    }

    pub fn ty(self) -> Option<TypeSymbol> {
        if let Self::Type(ty) = self { Some(ty) } else { None }
    }
}

/// The body of a class, or of a module as one class uses it.
#[derive(Debug)]
pub struct Scope {
    /// The class that owns the members.
    pub class: ClassId,
    /// Where the declaration stands; `home.scope` is the enclosing one.
    pub home: Home,
    pub node: ast::ClassId,
    /// For a used module: the module, and the scope that uses it.
    pub used_by: Option<(ClassId, ScopeId)>,
    /// For a used module: the `use`.
    pub used_at: Option<Span>,
    pub modules: Vec<ScopeId>,
    /// What the names of the type parameters stand for.
    pub type_names: Vec<(Name, Ty)>,
    pub members: FxHashMap<Name, SmallVec<[Symbol; 2]>>,
}

impl Scope {
    pub fn named(&self, name: Name) -> &[Symbol] {
        self.members.get(&name).map_or(&[], |symbols| symbols)
    }
}

/// The package-level names of the whole program.
///
/// One shared index with a set of visible packages for each importer costs far less than a table for each package,
/// into which the standard library's thousands of names would be copied.
#[derive(Debug, Default)]
pub struct Names {
    lists: FxHashMap<Key, SmallVec<[Entry; 1]>>,
    /// By [`Name::index`], the [`Key::kind`]s in use. Most look-ups find nothing, and this tells so without hashing.
    kinds: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub name: Name,
    /// `None` for public names.
    pub private_to: Option<PackageId>,
    /// For an extension function, the [`extension_key`] of its receiver.
    pub extends: Option<Ty>,
}

impl Key {
    fn kind(self) -> u8 {
        let receiver = match self.extends {
            None => 0,
            Some(ANY_RECEIVER) => 1,
            Some(Ty::Class(..)) => 2,
            Some(_) => 3,
        };
        1 << (2 * receiver + u8::from(self.private_to.is_some()))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub symbol: Symbol,
    pub package: PackageId,
}

impl From<Entry> for Symbol {
    fn from(entry: Entry) -> Self {
        entry.symbol
    }
}

impl Names {
    pub fn reserve(&mut self, names: usize) {
        self.lists.reserve(names);
    }

    pub fn add(&mut self, key: Key, entry: Entry) {
        self.kinds.resize(self.kinds.len().max(key.name.index() + 1), 0);
        self.kinds[key.name.index()] |= key.kind();
        self.lists.entry(key).or_default().push(entry);
    }

    pub fn get(&self, key: Key) -> &[Entry] {
        if self.kinds.get(key.name.index()).is_none_or(|kinds| kinds & key.kind() == 0) {
            return &[];
        }
        self.lists.get(&key).map_or(&[], |entries| entries)
    }

    /// In no particular order.
    pub fn lists(&self) -> impl Iterator<Item = (Key, &[Entry])> {
        self.lists.iter().map(|(key, entries)| (*key, &entries[..]))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, Entry)> {
        self.lists().flat_map(|(key, entries)| entries.iter().map(move |entry| (key, *entry)))
    }
}

/// Extensions of any type at all are filed under this key.
pub const ANY_RECEIVER: Ty = Ty::Error;

/// What extension functions are filed under: their receiver's type without its arguments.
pub fn extension_key(receiver: Ty) -> Ty {
    match receiver {
        Ty::Class(class, _) => Ty::Class(class, Default::default()),
        Ty::Param(_) => ANY_RECEIVER,
        other => other,
    }
}

#[derive(Clone, Debug, Default)]
pub struct PackageSet(super::bits::Bits);

impl PackageSet {
    pub fn insert(&mut self, package: PackageId) {
        self.0.insert(package.index());
    }

    pub fn contains(&self, package: PackageId) -> bool {
        self.0.contains(package.index())
    }

    /// Returns whether the set grew.
    pub fn add_all(&mut self, other: &Self) -> bool {
        self.0.add_all(&other.0)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.0.intersects(&other.0)
    }
}
