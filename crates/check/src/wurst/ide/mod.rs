//! What an editor asks of a program.
//!
//! A [`Model`] keeps the declarations and what was wrong with each body, but no bodies. Checking one again takes
//! microseconds, so each query checks those that it needs, and an edit inside a function costs only that function.

mod completion;
mod edit;
mod entity;
mod family;
mod locals;
mod repairs;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use senf_source::{Diagnostic, FileId, Range, Span};
use senf_syntax::wurst::ast;

pub use completion::{Candidate, Candidates, Cursor};
pub use edit::Edit;
pub use entity::{Entity, EntityKind};

use super::body::{self, Body, Local, LocalKind};
use super::program::{BodyOwner, PackageId, Shape};
use super::report::{Reference, Report, Target};
use super::scope::{Home, Symbol, TypeSymbol};
use super::ty::Ty;
use super::{Program, code, declare, validate, without_repeats};
use crate::jass;

pub struct Model {
    pub program: Program,
    /// What declaring and validating found.
    declared: Findings,
    files: FxHashMap<FileId, FileFindings>,
}

#[derive(Default)]
struct Findings {
    diagnostics: Vec<Diagnostic>,
    uses: Vec<(PackageId, PackageId)>,
}

#[derive(Default)]
struct FileFindings {
    /// The names used outside bodies.
    references: Vec<Reference>,
    /// A module's code is here once for each class that uses it.
    bodies: Vec<(BodyOwner, Findings)>,
}

impl From<Report> for Findings {
    fn from(report: Report) -> Self {
        Self { diagnostics: report.diagnostics, uses: report.uses.into_vec() }
    }
}

impl Model {
    pub fn new(files: &[(FileId, Arc<ast::File>)], jass: &jass::Checked) -> Self {
        let mut report = Report::new(true);
        let program = declare::declare(files, jass, &mut report);
        let owners: Vec<_> = program.packages.values().flat_map(|package| &package.code).copied().collect();
        let (broken_rules, bodies) = rayon::join(
            || validate::declarations(&program, true),
            || owners.par_iter().with_min_len(64).map(|&owner| findings(&program, owner)).collect::<Vec<_>>(),
        );
        report.absorb(broken_rules);

        let mut files: FxHashMap<FileId, FileFindings> = FxHashMap::default();
        for reference in report.references.take().unwrap_or_default() {
            files.entry(reference.span.file).or_default().references.push(reference);
        }
        for (owner, findings) in owners.into_iter().zip(bodies) {
            files.entry(home_of(&program, owner).file).or_default().bodies.push((owner, findings));
        }
        Self { program, declared: report.into(), files }
    }

    /// The same as [`super::check`] gives.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut report = Report::new(false);
        let bodies = self.files.values().flat_map(|file| &file.bodies).map(|(_, findings)| findings);
        for findings in std::iter::once(&self.declared).chain(bodies) {
            report.diagnostics.extend_from_slice(&findings.diagnostics);
            report.uses.extend_from_slice(&findings.uses);
        }
        validate::unused_imports(&self.program, &mut report);
        without_repeats(report.diagnostics)
    }

    /// Every name in the file with what it stands for, declarations included, in no particular order.
    pub fn names_in(&self, file: FileId) -> Vec<(Range, Entity)> {
        let mut references = self.files.get(&file).map(|file| file.references.clone()).unwrap_or_default();
        let mut locals: FxHashMap<Range, Local> = FxHashMap::default();
        for owner in self.owners_in(file) {
            let checked = self.check_again(owner);
            references.extend(checked.report.references.unwrap_or_default());
            let in_body = checked.body.iter().flat_map(|body| body.locals.values()).copied();
            for local in in_body.chain(self.params_of(owner)).filter(|local| local.kind != LocalKind::Implicit) {
                locals.entry(local.range).or_insert(local);
            }
        }
        let uses = references.iter().filter(|reference| reference.span.file == file).filter_map(|reference| {
            let entity = match reference.target {
                Target::Local(span) => Entity::Local(file, *locals.get(&span.range)?),
                Target::Symbol(symbol) => Entity::Symbol(symbol),
                Target::TupleField(tuple, index) => Entity::TupleField(tuple, index),
                Target::EnumMember(id, index) => Entity::EnumMember(id, index),
                Target::TypeParam(param) => Entity::TypeParam(param),
                Target::Package(package) => Entity::Package(package),
            };
            Some((reference.span.range, entity))
        });
        let declarations = self.declarations().filter(|(span, _)| span.file == file);
        (declarations.map(|(span, entity)| (span.range, entity)))
            .chain(locals.values().map(|&local| (local.range, Entity::Local(file, local))))
            .chain(uses)
            .collect()
    }

    fn declarations(&self) -> impl Iterator<Item = (Span, Entity)> {
        let program = &self.program;
        let types = (program.classes.keys().map(TypeSymbol::Class))
            .chain(program.tuples.keys().map(TypeSymbol::Tuple))
            .chain(program.enums.keys().map(TypeSymbol::Enum))
            .chain(program.handles.keys().map(TypeSymbol::Handle));
        let written = program.functions.iter().filter(|(_, function)| function.node.is_some());
        let symbols = (types.map(Symbol::Type))
            .chain(written.map(|(id, _)| Symbol::Function(id)))
            .chain(program.variables.keys().map(Symbol::Variable));
        let fields = program.tuples.iter().flat_map(|(id, tuple)| {
            (0..tuple.field_spans.len() as u32).map(move |index| Entity::TupleField(id, index))
        });
        let members = program.enums.iter().flat_map(|(id, declared)| {
            (0..declared.member_spans.len() as u32).map(move |index| Entity::EnumMember(id, index))
        });
        (symbols.map(Entity::Symbol))
            .chain(fields)
            .chain(members)
            .chain(program.type_params.keys().map(Entity::TypeParam))
            .chain(program.packages.keys().map(Entity::Package))
            .filter_map(|entity| Some((self.declaration(entity)?, entity)))
    }

    /// A function without a body has no locals to stand for its parameters.
    fn params_of(&self, owner: BodyOwner) -> Vec<Local> {
        let BodyOwner::Function(id) = owner else { return Vec::new() };
        let function = &self.program.functions[id];
        let Some(node) = function.node else { return Vec::new() };
        let tree = self.program.tree(function.span.file);
        let local = |(written, param): (&ast::Param, &super::program::Param)| Local {
            name: param.name,
            range: written.name.range,
            ty: param.ty,
            shape: Shape::Scalar,
            kind: if written.is_vararg { LocalKind::Vararg } else { LocalKind::Param },
        };
        tree[tree[node].params].iter().zip(&function.params).map(local).collect()
    }

    fn owners_in(&self, file: FileId) -> impl Iterator<Item = BodyOwner> {
        self.files.get(&file).into_iter().flat_map(|file| &file.bodies).map(|&(owner, _)| owner)
    }

    /// The function or variable whose declaration starts last before `offset`. Of a module's copies, the first.
    fn owner_before(&self, file: FileId, offset: u32) -> Option<(BodyOwner, Range)> {
        let written = self.owners_in(file).filter_map(|owner| Some((owner, self.range_of(owner)?)));
        written.filter(|(_, range)| range.start <= offset).min_by_key(|(_, range)| offset - range.start)
    }

    fn range_of(&self, owner: BodyOwner) -> Option<Range> {
        let tree = self.program.tree(home_of(&self.program, owner).file);
        Some(match owner {
            BodyOwner::Function(id) => tree[self.program.functions[id].node?].range,
            BodyOwner::Variable(id) => tree[self.program.variables[id].node?].range,
        })
    }

    fn check_again(&self, owner: BodyOwner) -> code::Checked {
        code::check(&self.program, owner, code::Options { record_references: true, ..code::Options::default() })
    }
}

fn findings(program: &Program, owner: BodyOwner) -> Findings {
    code::check(program, owner, code::Options::default()).report.into()
}

fn home_of(program: &Program, owner: BodyOwner) -> Home {
    match owner {
        BodyOwner::Function(id) => program.functions[id].home,
        BodyOwner::Variable(id) => program.variables[id].home,
    }
}

/// The type of the expression that is written at `expr`, before any conversion.
fn type_of(body: &Body, tree: &ast::File, expr: ast::ExprId) -> Option<Ty> {
    let range = tree[tree.unparenthesised(expr)].range;
    let mut there = body.exprs.values().filter(|own| own.range == range);
    there.rfind(|own| !matches!(own.kind, body::ExprKind::IntToReal(_)) && own.ty != Ty::Error).map(|own| own.ty)
}
