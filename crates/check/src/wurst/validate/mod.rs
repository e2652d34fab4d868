//! The rules for declarations, checked once all of them are known.

mod classes;
mod duplicates;
mod generics;
mod imports;
mod signatures;

use rayon::prelude::*;

pub use imports::unused_imports;

use super::Program;
use super::report::Report;

struct Validator<'a> {
    program: &'a Program,
    report: Report,
}

pub fn declarations(program: &Program, record_references: bool) -> Report {
    let run = |rules: &(dyn Fn(&mut Validator) + Sync)| {
        let mut validator = Validator { program, report: Report::new(record_references) };
        rules(&mut validator);
        validator.report
    };
    let passes: [&(dyn Fn(&mut Validator) + Sync); 4] = [
        &|validator| program.classes.keys().for_each(|class| validator.class(class)),
        &|validator| program.functions.keys().for_each(|function| validator.function(function)),
        &|validator| program.variables.keys().for_each(|variable| validator.variable(variable)),
        &|validator| validator.duplicates(),
    ];
    let mut report = Report::new(record_references);
    passes.into_par_iter().map(run).collect::<Vec<_>>().into_iter().for_each(|part| report.absorb(part));
    report
}
