//! Writes well-typed Wurst programs that end, and print much of what they do.

/// Appends formatted text to a [`Writer`].
macro_rules! put {
    ($writer:expr, $($format:tt)*) => {{
        let text = format!($($format)*);
        $writer.draft.text.push_str(&text)
    }};
}

mod declarations;
mod expressions;
mod plan;
mod statements;

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

use super::draft::Draft;
use plan::{Plan, Signature, Ty, Variable};

pub fn generate(seed: u64, variant: u64) -> Draft {
    let mut rng = Rng::with_seed(seed ^ variant << 48);
    let plan = Plan::new(&mut rng);
    let mut draft = Draft::default();
    draft.suits_lua = rng.u32(..8) > 0;
    // Most programs avoid what ends a thread, or little of them would run.
    let danger = *plan::pick(&mut rng, &[0, 0, 1, 6]);
    let mut writer = Writer { plan: &plan, rng, draft, danger, scope: Scope::default(), indent: 0, names: 0 };
    writer.program();
    writer.draft
}

struct Writer<'p> {
    plan: &'p Plan,
    rng: Rng,
    draft: Draft,
    /// Per cent of the chances for a null object or a zero divisor that are taken.
    danger: u32,
    scope: Scope,
    indent: usize,
    /// How many names and tags were handed out.
    names: u32,
}

/// What the code at hand can use.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    rank: u32,
    result: Option<Ty>,
    may_return: bool,
    is_in_loop: bool,
    /// The function at hand counts down `fuel`, and so may call anything.
    may_recurse: bool,
    closure_depth: u32,
    /// Expressions that were written before. Repeating them gives the optimiser something to find.
    written: Vec<(Ty, Range<usize>)>,
}

impl<'p> Writer<'p> {
    fn here(&self) -> usize {
        self.draft.text.len()
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn choose<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<T> = items.into_iter().collect();
        (!items.is_empty()).then(|| items.swap_remove(self.rng.u32(..items.len() as u32) as usize))
    }

    fn some(&mut self, counts: RangeInclusive<u32>) -> u32 {
        self.plan.some(&mut self.rng, counts)
    }

    fn any_type(&mut self) -> Ty {
        *plan::pick(&mut self.rng, &self.plan.types)
    }

    fn number(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    /// Declares a scalar for the rest of the scope, and returns its name.
    fn declare(&mut self, stem: &str, ty: Ty, is_mutable: bool) -> String {
        let name = format!("{stem}{}", self.number());
        self.scope.variables.push(Variable { name: name.clone(), ty, is_mutable, is_array: false });
        name
    }

    fn start_line(&mut self) {
        put!(self, "\n{:1$}", "", 4 * self.indent);
    }

    /// Starts a line. Shrinking may remove all that `write` writes.
    fn removable(&mut self, write: impl FnOnce(&mut Self)) {
        let start = self.here();
        self.start_line();
        write(self);
        self.draft.allow_replacing(start, String::new());
    }

    /// What `write` declares is gone afterwards.
    fn scoped(&mut self, write: impl FnOnce(&mut Self)) {
        let outer = self.scope.clone();
        write(self);
        self.scope = outer;
    }

    fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.indent += 1;
        self.scoped(write);
        self.indent -= 1;
    }

    /// Writes `(type name, …)` and declares the names.
    fn parameters(&mut self, types: &[Ty]) {
        put!(self, "(");
        for (position, &ty) in types.iter().enumerate() {
            let name = self.declare("p", ty, false);
            put!(self, "{}{} {name}", if position > 0 { ", " } else { "" }, self.plan.name(ty));
        }
        put!(self, ")");
    }

    /// What the code at hand may call.
    fn callable(&self) -> impl Iterator<Item = &'p Signature> + use<'p> {
        let Scope { rank, may_recurse, .. } = self.scope;
        self.plan.signatures().filter(move |it| it.rank < rank || may_recurse)
    }
}
