//! The JASS target: passes that remove what JASS cannot say, then the printer.

mod arguments;
mod cycles;
mod downcasts;
mod expression;
mod function;
mod gaps;
mod literal;
mod loading;
mod long_chains;
mod long_lines;
mod nulling;
mod order;
mod reinterpret;
mod remainders;
mod script;

use senf_ir::{Origin, Program};
use senf_source::Diagnostic;

use crate::Options;
use crate::startup::{self, Entries};
use crate::synthesis::is_defined;
use crate::uses::Uses;

/// Writes a program as JASS. The program is rewritten on the way, and is of no use afterwards.
pub fn jass(program: &mut Program, options: &Options) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let entries = Entries::establish(program);
    loading::defer_awkward_values(program);
    let casts = reinterpret::lower(program, options)?;
    remainders::lower(program, options.patch);
    long_chains::shorten(program);
    gaps::fill(program, options.release);
    long_lines::shorten(program);
    let mut uses = Uses::of(program);
    cycles::merge(program, &mut uses, options.release);
    arguments::pack(program, &mut uses);
    nulling::release_locals(program, &mut uses, options.game);

    let (initializers, deferred) = loading::split_initializers(program);
    let load = startup::add_load_function(program, &deferred);
    uses.update(program, []);
    let pinned = program.functions.iter().filter(|(_, it)| it.origin == Origin::Pinned && is_defined(it));
    let roots: Vec<_> = pinned.map(|(id, _)| id).chain([load]).collect();
    let mut functions = order::callees_first(program, &uses, &roots);
    functions.retain(|&function| function != load);
    order::link_forward_references(program, &mut uses, &functions, load);
    if !program.functions[load].body.is_empty() {
        let entries = entries.run_first(program, load, true);
        functions.extend([load, entries.config, entries.main]);
        uses.update(program, []);
    }
    debug_assert_eq!(program.verify(), Ok(()));
    script::print(program, &uses, &script::Layout { initializers, functions, casts }, options)
}
