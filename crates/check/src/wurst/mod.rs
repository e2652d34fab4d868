//! The Wurst checker: from syntax trees to a [`Program`] of declarations and typed bodies.
//!
//! Declarations are collected once (`declare`). Against those frozen tables, the rules for declarations (`validate`)
//! and every body (`code`, then `flow`) are checked in parallel.

mod bits;
mod bodies;
pub mod body;
mod code;
pub mod codes;
mod constant;
mod declare;
mod display;
mod flow;
pub mod ide;
mod lookup;
mod overload_index;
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

use rustc_hash::FxHashSet;
use senf_source::{Diagnostic, FileId};
use senf_syntax::wurst::ast;

pub use bodies::Purpose;
pub use program::Program;
use report::Report;
pub use report::{Reference, Target};
pub use scope::{Symbol, TypeSymbol};

use crate::jass;

pub fn check(files: &[(FileId, Arc<ast::File>)], jass: &jass::Checked, purpose: Purpose) -> (Program, Vec<Diagnostic>) {
    let mut report = Report::default();
    let mut program = declare::declare(files, jass, &mut report);
    let (in_declarations, in_bodies) =
        rayon::join(|| validate::declarations(&program, false), || bodies::check_all(&program, purpose));
    report.absorb(in_declarations);
    report.absorb(in_bodies);
    if purpose == Purpose::Lowering {
        schedule::fill_in(&mut program);
    }
    validate::unused_imports(&program, &mut report);
    (program, without_repeats(report.diagnostics))
}

/// A module's code is checked once for each class that uses it, but a fault in it is told once.
fn without_repeats(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    diagnostics.retain(|diagnostic| seen.insert((diagnostic.code.name, diagnostic.span)));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics
}
