//! The Wurst checker: from syntax trees to a [`Program`] of declarations and typed bodies.
//!
//! Declarations are collected once (`declare`). Against those frozen tables, the rules for declarations (`validate`)
//! and every body (`code`, then `flow`) are checked in parallel.

mod bits;
pub mod body;
mod code;
pub mod codes;
mod constant;
mod declare;
mod display;
mod flow;
pub mod ide;
mod lookup;
mod overriding;
pub mod program;
mod queries;
mod relations;
mod report;
mod resolve;
mod schedule;
mod scope;
pub mod ty;
mod validate;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use senf_source::{Diagnostic, FileId};
use senf_syntax::wurst::ast;

use program::BodyOwner;
pub use program::Program;
use report::Report;
pub use report::{Reference, Target};
pub use scope::{Symbol, TypeSymbol};

use crate::jass;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Every package imports `Wurst`, if there is one, unless it imports `NoWurst`.
    pub implicit_wurst: bool,
    /// Fill [`Program::references`].
    pub record_references: bool,
}

pub fn check(files: &[(FileId, Arc<ast::File>)], jass: &jass::Checked, options: Options) -> (Program, Vec<Diagnostic>) {
    let mut report = Report::new(options.record_references);
    let mut program = declare::declare(files, jass, options, &mut report);
    let (broken_rules, bodies) =
        rayon::join(|| validate::declarations(&program, options), || check_bodies(&program, options));
    report.absorb(broken_rules);
    for (owner, checked) in bodies.into_iter().flatten() {
        report.absorb(checked.report);
        match owner {
            BodyOwner::Function(function) => program.functions[function].body = checked.body,
            BodyOwner::Variable(variable) => program.variables[variable].initializer = checked.body,
        }
    }
    schedule::fill_in(&mut program);
    validate::unused_imports(&program, &mut report);
    program.references = report.references.unwrap_or_default();
    (program, without_repeats(report.diagnostics))
}

fn check_bodies(program: &Program, options: Options) -> Vec<Vec<(BodyOwner, code::Checked)>> {
    let options = code::Options { record_references: options.record_references, ..code::Options::default() };
    let packages = program.packages.values().as_slice().par_iter();
    packages
        .map(|package| {
            let owners = package.code.par_iter().with_min_len(64);
            owners.map(|&owner| (owner, code::check(program, owner, options))).collect()
        })
        .collect()
}

/// A module's code is checked once for each class that uses it, but a fault in it is told once.
fn without_repeats(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    diagnostics.retain(|diagnostic| seen.insert((diagnostic.code.name, diagnostic.span)));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics
}
