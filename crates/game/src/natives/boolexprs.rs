//! Boolean expressions: the conditions of triggers and the filters of enumerations.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_vm::{Callback, Handle};

use crate::Game;
use crate::objects::{State, Weak};
use crate::threads::Responses;

/// Deeper nests of `And`, `Or` and `Not` are not evaluated.
const MAX_DEPTH: u32 = 2000;

natives! { game;
    read Condition(callback: code) -> conditionfunc => of_callback(game, callback, Maker::Condition);
    read Filter(callback: code) -> filterfunc => of_callback(game, callback, Maker::Filter);
    read And(left: boolexpr, right: boolexpr) -> boolexpr => combine(game, Operator::All, &[left, right]);
    read Or(left: boolexpr, right: boolexpr) -> boolexpr => combine(game, Operator::Any, &[left, right]);
    read Not(operand: boolexpr) -> boolexpr => combine(game, Operator::None, &[operand]);
    read DestroyCondition(condition: conditionfunc) => destroy(game, condition);
    read DestroyFilter(filter: filterfunc) => destroy(game, filter);
    read DestroyBoolExpr(expression: boolexpr) => destroy(game, expression);
}

/// What a boolexpr asks. Assumed: a trigger keeps asking it after the boolexpr is destroyed.
#[derive(Clone)]
pub(crate) enum Test {
    Call(Option<Callback>),
    Combined { operator: Operator, operands: Arc<[Test]>, depth: u32 },
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    All,
    Any,
    None,
}

#[derive(Clone)]
struct BoolExpr {
    test: Test,
    is_kept: bool,
}

impl State for BoolExpr {
    const KIND: &'static str = "boolexpr";

    fn can_leak(&self) -> bool {
        matches!(self.test, Test::Combined { .. }) && !self.is_kept
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Maker {
    Condition,
    Filter,
}

/// Known: `Condition` and `Filter` give the same handle again for the same function.
#[derive(Clone, Default)]
pub(crate) struct Cache(FxHashMap<(Option<Callback>, Maker), Weak>);

fn of_callback(game: &mut Game<'_>, callback: Option<Callback>, maker: Maker) -> Handle {
    let known = game.families.boolexprs.0.get(&(callback, maker)).and_then(|&weak| game.objects.upgrade(weak));
    known.unwrap_or_else(|| {
        let handle = game.create(BoolExpr { test: Test::Call(callback), is_kept: false });
        let weak = game.objects.weak(handle);
        game.families.boolexprs.0.insert((callback, maker), weak);
        handle
    })
}

/// Scripts share the handles of `Condition` and `Filter` without knowing, so destroying one twice is no finding.
fn destroy(game: &mut Game<'_>, expression: Handle) {
    if game.objects.peek::<BoolExpr>(expression).is_some() {
        game.destroy(expression);
    }
}

fn combine(game: &mut Game<'_>, operator: Operator, operands: &[Handle]) -> Handle {
    let operands: Arc<[Test]> = operands.iter().filter_map(|&operand| game.keep_test(operand)).collect();
    let depth_of = |test: &Test| if let Test::Combined { depth, .. } = test { *depth } else { 0 };
    let depth = 1 + operands.iter().map(depth_of).max().unwrap_or(0);
    if depth > MAX_DEPTH {
        game.kill(&crate::codes::BUDGET_EXCEEDED, format!("boolexprs are nested more than {MAX_DEPTH} deep"));
        return Handle::NULL;
    }
    game.create(BoolExpr { test: Test::Combined { operator, operands, depth }, is_kept: false })
}

impl Game<'_> {
    /// For use at once; `None` for null.
    pub(crate) fn test_of(&mut self, expression: Handle) -> Option<Test> {
        self.state::<BoolExpr>(expression).map(|state| state.test.clone())
    }

    /// For use later, which means that the boolexpr is no leak.
    pub(crate) fn keep_test(&mut self, expression: Handle) -> Option<Test> {
        let state = self.state::<BoolExpr>(expression)?;
        state.is_kept = true;
        Some(state.test.clone())
    }

    /// Known: `And` and `Or` stop at the operand that decides, and a dead thread gives false.
    pub(crate) fn passes(&mut self, test: &Test, responses: &Responses) -> bool {
        match test {
            _ if self.halt.is_some() => false,
            Test::Call(callback) => self.call_back(*callback, responses.clone()).to_bool(),
            Test::Combined { operator, operands, .. } => {
                let mut results = operands.iter().map(|operand| self.passes(operand, responses));
                match operator {
                    Operator::All => results.all(|passed| passed),
                    Operator::Any => results.any(|passed| passed),
                    Operator::None => !results.any(|passed| passed),
                }
            }
        }
    }

    /// The candidates, at most `limit`, that pass `filter` when it is asked about each as the response `asked`.
    pub(crate) fn filtered(
        &mut self,
        candidates: Vec<Handle>,
        filter: Handle,
        asked: &'static str,
        limit: i32,
    ) -> Vec<Handle> {
        let test = self.test_of(filter);
        let passes = |&candidate: &Handle| {
            test.as_ref().is_none_or(|test| self.passes(test, &crate::threads::responses![asked => candidate]))
        };
        candidates.into_iter().filter(passes).take(limit.max(0) as usize).collect()
    }
}
