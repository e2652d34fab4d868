//! What is known at one point of a function: which values the variables hold, and what conditions said about them.
//!
//! Values are numbered: the same operation on the same values, or a read of memory that has not changed since, gives
//! the same number.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use senf_ir::{BinaryOp, Const, GlobalId, LocalId, Ty, UnaryOp, arith};

use super::range::Range;
use crate::analysis::effects::{Places, REGIONS, region};
use crate::function::undo::{self, Changes, UndoTable};

/// How far a condition is taken apart to learn from it.
const ASSUMPTION_DEPTH: u32 = 12;
/// The slot in [`State::memory`] that stands for a change of every region.
const EVERYWHERE: usize = REGIONS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Const(Const),
    Numbered(u32),
}

/// How a numbered value came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Recipe {
    Unknown,
    Unary(UnaryOp, Value),
    Binary(BinaryOp, Value, Value),
    IntLess(Value, Value),
    IntEqual(Value, Value),
    GameConstant(GlobalId),
    Load { global: GlobalId, version: u32, index: Option<Value> },
}

#[derive(Clone, Copy)]
struct Knowledge {
    range: Range,
    truth: Option<bool>,
    /// It lies within the bounds of an array, so a store under it is not dropped.
    is_index: bool,
    /// A local that held it when last seen.
    holder: Option<LocalId>,
}

const NOTHING_KNOWN: Knowledge = Knowledge { range: Range::FULL, truth: None, is_index: false, holder: None };

pub struct State {
    recipes: Vec<Recipe>,
    values: FxHashMap<Recipe, Value>,
    knowledge: UndoTable<Knowledge>,
    locals: UndoTable<Option<Value>>,
    /// When each region last changed, by `clock`.
    memory: UndoTable<u32>,
    clock: u32,
}

#[derive(Clone, Copy)]
pub struct Mark([undo::Mark; 3]);

/// All that one path through the code changed.
pub struct Path {
    knowledge: Changes<Knowledge>,
    locals: Changes<Option<Value>>,
    memory: Changes<u32>,
}

impl State {
    pub fn new(local_count: usize) -> Self {
        Self {
            recipes: Vec::new(),
            values: FxHashMap::default(),
            knowledge: UndoTable::new(Vec::new()),
            locals: UndoTable::new(vec![None; local_count]),
            memory: UndoTable::new(vec![0; REGIONS + 1]),
            clock: 0,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark([self.knowledge.mark(), self.locals.mark(), self.memory.mark()])
    }

    pub fn rewind(&mut self, Mark([knowledge, locals, memory]): Mark) -> Path {
        Path {
            knowledge: self.knowledge.rewind(knowledge),
            locals: self.locals.rewind(locals),
            memory: self.memory.rewind(memory),
        }
    }

    pub fn replay(&mut self, path: &Path) {
        self.knowledge.replay(&path.knowledge);
        self.locals.replay(&path.locals);
        self.memory.replay(&path.memory);
    }

    /// Goes on with what holds after either of two rewound paths.
    pub fn join(&mut self, paths: [&Path; 2]) {
        for local in paths[0].locals.slots_with(&paths[1].locals) {
            let joined = match paths.map(|path| self.locals.get_after(&path.locals, local)) {
                [first, second] if first == second => first,
                [Some(first), Some(second)] => {
                    let range = self.range_after(paths[0], first).union(self.range_after(paths[1], second));
                    Some(self.unknown_within(range))
                }
                _ => None,
            };
            if joined != self.locals.get(local) {
                self.locals.set(local, joined);
            }
        }
        paths[0].memory.slots_with(&paths[1].memory).for_each(|region| self.touch(region));
    }

    /// Goes on with what holds whether or not a rewound expression was evaluated.
    pub fn join_skippable(&mut self, path: &Path) {
        path.memory.slots().for_each(|region| self.touch(region));
    }

    fn range_after(&self, path: &Path, value: Value) -> Range {
        match value {
            Value::Numbered(number) => self.knowledge.get_after(&path.knowledge, number as usize).range,
            Value::Const(_) => self.range(value),
        }
    }

    // Variables

    pub fn local(&mut self, local: LocalId) -> Value {
        self.locals.get(local.index()).unwrap_or_else(|| {
            let value = self.unknown();
            self.set_local(local, value, true);
            value
        })
    }

    pub fn holds(&self, local: LocalId, value: Value) -> bool {
        self.locals.get(local.index()) == Some(value)
    }

    /// With `takes_over`, later readers of the value go to this local even if another holds it too.
    pub fn set_local(&mut self, local: LocalId, value: Value, takes_over: bool) {
        self.locals.set(local.index(), Some(value));
        if takes_over || self.holder(value).is_none() {
            self.learn(value, |known| known.holder = Some(local));
        }
    }

    pub fn forget_local(&mut self, local: LocalId) {
        self.locals.set(local.index(), None);
    }

    pub fn holder(&self, value: Value) -> Option<LocalId> {
        self.known(value).holder.filter(|&local| self.holds(local, value))
    }

    /// The scalar global that a value was read from, if that has not changed since.
    pub fn source(&self, value: Value) -> Option<GlobalId> {
        match self.recipe(value) {
            Recipe::GameConstant(global) => Some(global),
            Recipe::Load { global, version, index: None } if version == self.version(global) => Some(global),
            _ => None,
        }
    }

    pub fn game_constant(&mut self, global: GlobalId) -> Value {
        self.number(Recipe::GameConstant(global))
    }

    pub fn load(&mut self, global: GlobalId, index: Option<Value>) -> Value {
        self.number(Recipe::Load { global, version: self.version(global), index })
    }

    /// Whether a place is known to hold a value.
    pub fn is_stored(&self, global: GlobalId, index: Option<Value>, value: Value) -> bool {
        let stored = self.values.get(&Recipe::Load { global, version: self.version(global), index });
        stored.is_some_and(|&stored| self.simplest(stored) == value)
    }

    /// `value` is what a load will give, if that is known.
    pub fn store(&mut self, global: GlobalId, index: Option<Value>, value: Option<Value>) {
        self.touch(region(global));
        if let Some(value) = value {
            self.values.insert(Recipe::Load { global, version: self.clock, index }, value);
        }
    }

    pub fn forget_memory(&mut self, places: &Places) {
        if places.without_locals() == Places::SHARED {
            self.touch(EVERYWHERE);
        } else {
            places.shared_regions().for_each(|region| self.touch(region));
        }
    }

    fn touch(&mut self, region: usize) {
        self.clock += 1;
        self.memory.set(region, self.clock);
    }

    fn version(&self, global: GlobalId) -> u32 {
        self.memory.get(region(global)).max(self.memory.get(EVERYWHERE))
    }

    // Values

    pub fn unknown(&mut self) -> Value {
        self.unknown_within(Range::FULL)
    }

    pub fn unknown_within(&mut self, range: Range) -> Value {
        self.recipes.push(Recipe::Unknown);
        self.knowledge.push(Knowledge { range, ..NOTHING_KNOWN });
        Value::Numbered(self.recipes.len() as u32 - 1)
    }

    fn number(&mut self, recipe: Recipe) -> Value {
        *self.values.entry(recipe).or_insert_with(|| {
            self.recipes.push(recipe);
            self.knowledge.push(NOTHING_KNOWN);
            Value::Numbered(self.recipes.len() as u32 - 1)
        })
    }

    fn recipe(&self, value: Value) -> Recipe {
        if let Value::Numbered(number) = value { self.recipes[number as usize] } else { Recipe::Unknown }
    }

    pub fn unary(&mut self, op: UnaryOp, operand: Value) -> Value {
        let operand = self.simplest(operand);
        match (op, operand, self.recipe(operand)) {
            (_, Value::Const(constant), _) if let Some(result) = arith::unary(op, constant) => Value::Const(result),
            (UnaryOp::Not, _, Recipe::Unary(UnaryOp::Not, inner)) => inner,
            _ => self.number(Recipe::Unary(op, operand)),
        }
    }

    /// `ty` is the operands' type.
    pub fn binary(&mut self, op: BinaryOp, ty: Ty, left: Value, right: Value) -> Value {
        if let (Value::Const(left), Value::Const(right)) = (left, right)
            && let Some(result) = arith::binary(op, left, right)
        {
            return Value::Const(result);
        }
        let decides = Value::Const(Const::Bool(op == BinaryOp::Or));
        let (comparison, is_negated) = match (op, ty) {
            (BinaryOp::And | BinaryOp::Or, _) if left == decides || right == decides => return decides,
            (BinaryOp::And | BinaryOp::Or, _) if matches!(left, Value::Const(_)) => return right,
            (BinaryOp::And | BinaryOp::Or, _) if matches!(right, Value::Const(_)) => return left,
            (_, Ty::Real) => return self.number(Recipe::Binary(op, left, right)),
            (BinaryOp::Equal | BinaryOp::NotEqual, _) => (self.equal(ty, left, right), op == BinaryOp::NotEqual),
            (BinaryOp::Less | BinaryOp::GreaterOrEqual, _) => (self.less(left, right), op != BinaryOp::Less),
            (BinaryOp::Greater | BinaryOp::LessOrEqual, _) => (self.less(right, left), op != BinaryOp::Greater),
            _ => {
                let result = self.number(Recipe::Binary(op, left, right));
                if ty == Ty::Int {
                    // The operands' ranges hold only here, so this is learnt anew wherever the value is computed.
                    self.narrow(result, Range::of_operation(op, self.range(left), self.range(right)));
                }
                return result;
            }
        };
        if is_negated { self.unary(UnaryOp::Not, comparison) } else { comparison }
    }

    fn equal(&mut self, ty: Ty, left: Value, right: Value) -> Value {
        match (ty, left, right) {
            _ if left == right => Value::Const(Const::Bool(true)),
            (_, Value::Const(_), Value::Numbered(_)) => self.equal(ty, right, left),
            (Ty::Bool, _, Value::Const(Const::Bool(true))) => left,
            (Ty::Bool, _, Value::Const(Const::Bool(false))) => self.unary(UnaryOp::Not, left),
            (Ty::Int, _, _) if self.range(left).intersect(self.range(right)).is_none() => {
                Value::Const(Const::Bool(false))
            }
            (Ty::Int, _, _) => self.number(Recipe::IntEqual(left, right)),
            _ => self.number(Recipe::Binary(BinaryOp::Equal, left, right)),
        }
    }

    fn less(&mut self, left: Value, right: Value) -> Value {
        let (smaller, larger) = (self.range(left), self.range(right));
        if smaller.high < larger.low || smaller.low >= larger.high || left == right {
            return Value::Const(Const::Bool(smaller.high < larger.low));
        }
        self.number(Recipe::IntLess(left, right))
    }

    // Knowledge

    fn known(&self, value: Value) -> Knowledge {
        match value {
            Value::Numbered(number) => self.knowledge.get(number as usize),
            Value::Const(Const::Int(value)) => Knowledge { range: Range::new(value, value), ..NOTHING_KNOWN },
            Value::Const(Const::Bool(truth)) => Knowledge { truth: Some(truth), ..NOTHING_KNOWN },
            Value::Const(_) => NOTHING_KNOWN,
        }
    }

    fn learn(&mut self, value: Value, change: impl FnOnce(&mut Knowledge)) {
        let Value::Numbered(number) = value else { return };
        let mut known = self.known(value);
        change(&mut known);
        self.knowledge.set(number as usize, known);
    }

    /// The constant that a value is known to be here, or else the value.
    pub fn simplest(&self, value: Value) -> Value {
        let known = self.known(value);
        known.truth.map(Const::Bool).or(known.range.single().map(Const::Int)).map_or(value, Value::Const)
    }

    pub fn range(&self, value: Value) -> Range {
        self.known(value).range
    }

    pub fn is_index(&self, value: Value) -> bool {
        self.known(value).is_index
    }

    pub fn learn_is_index(&mut self, value: Value) {
        self.learn(value, |known| known.is_index = true);
    }

    fn narrow(&mut self, value: Value, range: Range) {
        let old = self.range(value);
        let Some(new) = old.intersect(range).filter(|&new| new != old) else { return };
        self.learn(value, |known| known.range = new);
        // Out of bounds it would have read as 0.
        if let (true, Recipe::Load { index: Some(index), .. }) = (new.is_nonzero, self.recipe(value)) {
            self.learn_is_index(index);
        }
    }

    /// Learns what follows from a condition's outcome.
    pub fn assume(&mut self, condition: Value, truth: bool) {
        self.assume_within(condition, truth, ASSUMPTION_DEPTH);
    }

    fn assume_within(&mut self, condition: Value, truth: bool, depth: u32) {
        if depth == 0 || self.known(condition).truth.is_some() {
            return;
        }
        self.learn(condition, |known| known.truth = Some(truth));
        match (self.recipe(condition), truth) {
            (Recipe::Unary(UnaryOp::Not, operand), _) => self.assume_within(operand, !truth, depth - 1),
            (Recipe::Binary(BinaryOp::And, left, right), true) | (Recipe::Binary(BinaryOp::Or, left, right), false) => {
                self.assume_within(left, truth, depth - 1);
                self.assume_within(right, truth, depth - 1);
            }
            (Recipe::IntLess(left, right), true) => self.assume_order(left, right, 1),
            (Recipe::IntLess(left, right), false) => self.assume_order(right, left, 0),
            (Recipe::IntEqual(left, right), true) => {
                self.narrow(left, self.range(right));
                self.narrow(right, self.range(left));
            }
            (Recipe::IntEqual(left, Value::Const(Const::Int(other))), false) => {
                self.narrow(left, self.range(left).without(other));
            }
            _ => {}
        }
    }

    /// `smaller + gap <= larger`.
    fn assume_order(&mut self, smaller: Value, larger: Value, gap: i32) {
        self.narrow(smaller, Range::new(i32::MIN, self.range(larger).high.saturating_sub(gap)));
        self.narrow(larger, Range::new(self.range(smaller).low.saturating_add(gap), i32::MAX));
    }
}
