//! The passes over one function, and their order.

mod branches;
mod copy;
mod dead_stores;
mod edit;
mod fold;
pub mod inline;
mod loose_booleans;
mod merge_locals;
mod more_results;
mod once_loops;
mod overwritten;
mod propagate;
mod rebuild;
mod split_conditions;
mod split_locals;
mod undo;
mod work;

pub use edit::renumber_locals;
pub use work::{Context, Work};

use crate::Target;

impl Work<'_> {
    /// Inlines calls, then simplifies what is there.
    pub fn improve(&mut self) {
        self.pass("split locals", split_locals::run);
        if self.pass("inline", inline::run) {
            self.pass("more results", more_results::run);
            self.pass("split locals", split_locals::run);
        }
        self.pass("propagate", propagate::run);
        self.pass("overwritten stores", overwritten::run);
        // Tidier branches make for new temporaries to remove, and the other way round.
        for _ in 0..3 {
            self.pass("split locals", split_locals::run);
            let has_shrunk = self.pass("dead stores", dead_stores::run) | self.pass("rebuild", rebuild::run);
            match (self.pass("branches", branches::run), has_shrunk) {
                (true, _) => {}
                (false, true) => break,
                (false, false) => return,
            }
        }
        self.pass("split locals", split_locals::run);
    }

    /// The last passes, whose results would only hinder the others.
    pub fn finish(&mut self) {
        if self.context.options.target == Target::Jass {
            self.pass("split conditions", split_conditions::run);
        }
        if self.context.options.patch.has_loose_booleans() {
            self.pass("loose booleans", loose_booleans::run);
        }
        if self.function.locals.len() > self.function.param_count {
            self.pass("split locals", split_locals::run);
            self.pass("merge locals", merge_locals::run);
        }
        self.pass("compact", copy::compact);
    }

    fn pass<T>(&mut self, name: &str, run: fn(&mut Self) -> T) -> T {
        let result = run(self);
        if cfg!(debug_assertions) {
            assert_eq!(self.context.program.verify_function(&self.function), Ok(()), "after the pass \"{name}\"");
        }
        result
    }
}
