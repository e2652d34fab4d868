//! The order of the passes, and which functions each round looks at.

use cranelift_entity::{EntitySet, SecondaryMap};
use rayon::prelude::*;
use senf_ir::{Function, FunctionId, GlobalId, Program, Role};

use crate::analysis::Facts;
use crate::analysis::census::Census;
use crate::analysis::mentions::{Mention, Mentions};
use crate::analysis::summary::{Summary, is_bound_by_name};
use crate::function::{Context, Work, inline};
use crate::program::{constant_globals, literals, signatures, strings};
use crate::{Options, Target};

/// The first round looks at every function, and the later ones only at those that have something new to gain.
const LATER_ROUNDS: usize = 2;
/// Fewer functions than this are not worth waking a thread for.
const BATCH: usize = 4;

/// Makes a pruned program cheaper to run, and leaves it pruned.
pub fn optimize(program: &mut Program, options: &Options) {
    let mut optimizer = Optimizer::new(program, options);
    optimizer.first_round();
    for _ in 0..LATER_ROUNDS {
        optimizer.later_round();
    }
    optimizer.finish();
    senf_ir::prune(program);
    if options.target == Target::Jass {
        literals::share(program);
    }
    debug_assert_eq!(program.verify(), Ok(()));
}

struct Optimizer<'a> {
    program: &'a mut Program,
    options: &'a Options,
    facts: Facts,
    /// The functions that changed since they were last optimised.
    stale: EntitySet<FunctionId>,
    /// The globals whose being constant, or unread, has been acted on.
    settled: EntitySet<GlobalId>,
}

impl<'a> Optimizer<'a> {
    fn new(program: &'a mut Program, options: &'a Options) -> Self {
        let functions = program.functions.as_values_slice().par_iter().with_min_len(BATCH);
        let (mentions, summaries): (Vec<_>, Vec<_>) =
            functions.map(|function| (Mentions::of(program, function), Summary::from_signature(function))).unzip();
        let mut facts = Facts {
            mentions: mentions.into(),
            summaries: summaries.into(),
            census: Census::default(),
            constants: SecondaryMap::new(),
            type_id_arrays: EntitySet::new(),
            result_globals: EntitySet::new(),
        };
        // Pruning has narrowed each dispatcher to the classes with instances. From here on it is code like any other.
        for (_, class) in std::mem::take(&mut program.classes) {
            facts.type_id_arrays.insert(class.type_ids);
        }
        for function in program.functions.values_mut().filter(|function| !is_bound_by_name(function)) {
            function.role = Role::Plain;
        }
        let result_globals = program.functions.values().flat_map(|function| &function.more_results);
        result_globals.for_each(|&global| _ = facts.result_globals.insert(global));
        Self { program, options, facts, stale: EntitySet::new(), settled: EntitySet::new() }
    }

    fn first_round(&mut self) {
        self.take_census();
        self.find_constants();
        self.settle_globals();
        self.facts.census.order.iter().for_each(|&id| _ = self.stale.insert(id));
        self.improve_functions();
    }

    fn later_round(&mut self) {
        self.take_census();
        self.find_constants();
        let changed = signatures::run(self.program, &mut self.facts);
        self.note_changes("signatures", changed);
        self.settle_globals();
        self.improve_functions();
    }

    fn finish(&mut self) {
        self.take_census();
        let functions: Vec<_> = self.facts.census.order.iter().copied().filter(|&id| self.is_ours(id)).collect();
        self.work_on(&functions, |work| work.finish());
        strings::join(self.program, &self.facts);
        let Program { load_order, functions, .. } = self.program;
        load_order.retain(|&id| is_bound_by_name(&functions[id]) || !functions[id].body.is_empty());
    }

    fn take_census(&mut self) {
        self.facts.census = Census::take(self.program, &self.facts.mentions);
    }

    fn find_constants(&mut self) {
        let changed = constant_globals::run(self.program, &mut self.facts);
        self.note_changes("constant globals", changed);
    }

    fn note_changes(&mut self, pass: &str, functions: Vec<FunctionId>) {
        for id in functions {
            let function = &self.program.functions[id];
            debug_assert_eq!(self.program.verify_function(function), Ok(()), "after the pass \"{pass}\"");
            self.facts.mentions[id] = Mentions::of(self.program, function);
            self.stale.insert(id);
        }
    }

    /// Marks the users of the globals that turned out constant or unread.
    fn settle_globals(&mut self) {
        let Facts { census, constants, mentions, .. } = &self.facts;
        let mut new = EntitySet::new();
        for (id, usage) in census.globals.iter().filter(|(_, usage)| !usage.is_exposed) {
            if (usage.reads == 0 || constants[id].is_some()) && self.settled.insert(id) {
                new.insert(id);
            }
        }
        let is_new = |mention: &Mention| matches!(*mention, Mention::Read(id) | Mention::Store(id) if new.contains(id));
        for &id in census.order.iter().filter(|&&id| mentions[id].list.iter().any(is_new)) {
            self.stale.insert(id);
        }
    }

    fn is_ours(&self, id: FunctionId) -> bool {
        !is_bound_by_name(&self.program.functions[id]) && !self.facts.mentions[id].has_cast
    }

    fn context(&self) -> Context<'_> {
        Context { program: self.program, facts: &self.facts, options: self.options }
    }

    fn improve_functions(&mut self) {
        let level = |id: &FunctionId| self.facts.census.functions[*id].level;
        let mut order: Vec<_> = self.facts.census.order.iter().copied().filter(|&id| self.is_ours(id)).collect();
        order.sort_by_key(level);
        let levels: Vec<&[FunctionId]> = order.chunk_by(|first, second| level(first) == level(second)).collect();
        for level in levels {
            let has_gain = |&id: &FunctionId| self.stale.contains(id) || inline::has_candidate(self.context(), id);
            let functions: Vec<_> = level.iter().copied().filter(has_gain).collect();
            let results = self.work_on(&functions, |work| {
                work.improve();
                (Summary::of(work), Mentions::of(work.context.program, &work.function))
            });
            for (id, (summary, mentions)) in functions.into_iter().zip(results) {
                (self.facts.summaries[id], self.facts.mentions[id]) = (summary, mentions);
            }
        }
        self.stale.clear();
    }

    /// Runs `job` on each function, in parallel. Meanwhile the program has only their signatures.
    fn work_on<T: Send>(&mut self, ids: &[FunctionId], job: impl Fn(&mut Work) -> T + Sync) -> Vec<T> {
        let lend = |&id: &FunctionId| {
            let function = &mut self.program.functions[id];
            (id, std::mem::replace(function, function.signature()))
        };
        let lent: Vec<(FunctionId, Function)> = ids.iter().map(lend).collect();
        let context = self.context();
        let run = |(id, function)| {
            let mut work = Work::new(context, id, function);
            let result = job(&mut work);
            (work.function, result)
        };
        let done: Vec<(Function, T)> = lent.into_par_iter().with_min_len(BATCH).map(run).collect();
        let give_back = |(&id, (function, result))| {
            self.program.functions[id] = function;
            result
        };
        ids.iter().zip(done).map(give_back).collect()
    }
}
