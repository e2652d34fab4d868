//! What checking a piece of code yields beside its result.

use senf_source::{Code, Diagnostic, Span};
use smallvec::SmallVec;

use super::program::{EnumId, PackageId, TupleId, TypeParamId};
use super::scope::Symbol;

/// A name in the source and what it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub span: Span,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Symbol(Symbol),
    /// A local variable or parameter, by the name in its declaration.
    Local(Span),
    TupleField(TupleId, u32),
    EnumMember(EnumId, u32),
    TypeParam(TypeParamId),
    Package(PackageId),
}

#[derive(Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// `None` unless they are wanted.
    pub references: Option<Vec<Reference>>,
    /// Pairs of a package and another whose name it uses, to find unused imports.
    pub uses: SmallVec<[(PackageId, PackageId); 4]>,
}

impl Report {
    pub fn new(record_references: bool) -> Self {
        Self { references: record_references.then(Vec::new), ..Self::default() }
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn say(&mut self, code: &'static Code, span: Span, message: impl Into<String>) {
        self.add(Diagnostic::new(code, span, message));
    }

    pub fn refer(&mut self, span: Span, target: Target) {
        if let Some(references) = &mut self.references {
            references.push(Reference { span, target });
        }
    }

    pub fn note_use(&mut self, user: PackageId, used: PackageId) {
        if user != used && !self.uses.iter().rev().take(8).any(|&known| known == (user, used)) {
            self.uses.push((user, used));
        }
    }

    pub fn absorb(&mut self, other: Report) {
        self.diagnostics.extend(other.diagnostics);
        other.uses.into_iter().for_each(|(user, used)| self.note_use(user, used));
        if let (Some(own), Some(other)) = (&mut self.references, other.references) {
            own.extend(other);
        }
    }
}
