//! The JASS checker, behind both `senf check` and `senf pjass`.
//!
//! Declarations are collected in one pass over the files. Bodies are then parsed and checked in parallel, and thrown
//! away: lowering asks for the few that it needs again, through [`Checked::body`].

mod checked;
pub mod codes;
mod context;
mod declare;
mod expression;
mod finding;
mod flow;
mod lines;
mod lints;
pub mod pjass;

mod returns;
mod rules;
mod run;
mod slots;
mod statement;
mod string_hash;
mod typed;

pub use checked::*;

pub use rules::Options;
use senf_source::{Diagnostic, FileId, Sources};
pub use typed::{Body, Fact, Facts, Initializer, Local, Target};

/// Parses and checks JASS files, in their order: the game's API comes first.
pub fn check(sources: &Sources, files: &[(FileId, Origin)], options: Options) -> (Checked, Vec<Diagnostic>) {
    let rules = rules::Rules::senf(options);
    let files: Vec<_> = files.iter().map(|&(file, origin)| (file, origin, rules)).collect();
    let (checked, findings) = run::run(sources, &files);
    let findings = findings.into_iter().zip(&files).flat_map(|(findings, &(_, origin, _))| {
        findings.into_iter().filter(move |finding| origin == Origin::Script || finding.matters_in_any_file())
    });
    let mut findings = finding::merge_unknown_names(findings);
    finding::suggest_spellings(&checked, findings.iter_mut());
    (checked, findings.into_iter().map(|finding| finding.diagnostic).collect())
}
