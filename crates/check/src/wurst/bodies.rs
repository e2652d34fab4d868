//! Checking all bodies, and which of them stay in memory.
//!
//! Most of a library is never reached, and fresh memory costs more than checking. So a body that is quickly made again
//! is dropped once it is checked, and [`Program::body`] makes it again if lowering asks.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::body::Body;
use super::program::BodyOwner;
use super::report::Report;
use super::{Program, code};

/// The most expressions in a function that is quickly made again.
const SMALL: usize = 12;

/// What the checked program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// No body is kept, and no package knows its steps.
    Diagnostics,
    Lowering,
}

pub(super) type LazyBody = OnceLock<Option<Box<Body>>>;

pub(super) fn check_all(program: &Program, purpose: Purpose) -> Report {
    let check = |mut report: Report, &owner: &BodyOwner| {
        if !matches!(owner, BodyOwner::Variable(id) if program.variables[id].is_literal) {
            let checked = code::check(program, owner, code::Options::default());
            report.absorb(checked.report);
            if let Some(body) = checked.body.filter(|body| is_worth_keeping(owner, body, purpose)) {
                program.lazy_body(owner).get_or_init(|| Some(Box::new(body)));
            }
        }
        report
    };
    let merge = |mut first: Report, second| {
        first.absorb(second);
        first
    };
    let packages = program.packages.values().as_slice().par_iter().with_max_len(4);
    packages
        .map(|package| {
            package.code.par_iter().with_min_len(64).fold(Report::default, check).reduce(Report::default, merge)
        })
        .reduce(Report::default, merge)
}

fn is_worth_keeping(owner: BodyOwner, body: &Body, purpose: Purpose) -> bool {
    // Lowering looks at every initialiser for its effects.
    let is_costly = body.exprs.len() > SMALL || matches!(owner, BodyOwner::Variable(_));
    purpose == Purpose::Lowering && (is_costly || !body.compiletime.is_empty())
}

impl Program {
    /// `None` for natives, JASS, abstract functions and variables without a value. That of a variable has the
    /// initial value as its [`Body::value`].
    pub fn body(&self, owner: BodyOwner) -> Option<&Body> {
        let options = code::Options { is_repeat: true, ..code::Options::default() };
        self.lazy_body(owner).get_or_init(|| code::check(self, owner, options).body.map(Box::new)).as_deref()
    }

    /// Every body with a `compiletime` expression is kept.
    pub(super) fn kept_body(&self, owner: BodyOwner) -> Option<&Body> {
        self.lazy_body(owner).get()?.as_deref()
    }

    fn lazy_body(&self, owner: BodyOwner) -> &LazyBody {
        match owner {
            BodyOwner::Function(function) => &self.functions[function].body,
            BodyOwner::Variable(variable) => &self.variables[variable].initializer,
        }
    }
}
