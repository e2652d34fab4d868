//! Expressions. Each has exactly the type that was asked for, and binds as tightly as a name.

use std::ops::Range;

use super::Writer;
use super::plan::{ClassKind, ELEMENTS, Signature, Ty};

const INTS: [&str; 16] = [
    "0",
    "0",
    "1",
    "1",
    "2",
    "3",
    "4",
    "7",
    "(-1)",
    "(-1)",
    "(-3)",
    "100",
    "65536",
    "32768",
    "2147483647",
    "(-2147483647 - 1)",
];
const REALS: [&str; 10] = ["0.", "1.", "0.5", "(-1.)", "0.1", "0.0005", "1.0005", "3.", "(-2.25)", "16777216."];
const STRINGS: [&str; 6] = ["\"\"", "\"a\"", "\"b c\"", "\"\\\"\\\\\"", "\"\u{e4}\"", "same<string>(null)"];

/// See [`Writer::fill`].
const INT_OPERATIONS: [&str; 20] = [
    "($i + $i)",
    "($i + $n)",
    "($i + $n)",
    "($i - $i)",
    "($i - $n)",
    "($i * $i)",
    "($n * $i)",
    "($i div $d)",
    "($i mod $d)",
    "($i mod $d)",
    "(-$i)",
    "($b ? $i : $i)",
    "R2I($r)",
    "StringLength($s)",
    "LoadInteger(table, $n, 0)",
    "GetRandomInt(0, 5)",
    "sum($i, $i)",
    "sum($i)",
    "($c castTo int)",
    "($i + $i)",
];
const REAL_OPERATIONS: [&str; 12] = [
    "($r + $r)",
    "($r - $r)",
    "($r * $r)",
    "($r / $d)",
    "($i / $d)",
    "($r % $d)",
    "(-$r)",
    "($r + $i)",
    "($i * $r)",
    "I2R($i)",
    "($b ? $r : $r)",
    "GetLocationX($l)",
];
const BOOL_OPERATIONS: [&str; 17] = [
    "($i $< $i)",
    "($i $< $n)",
    "($i $< $n)",
    "($i $< $n)",
    "($n $< $i)",
    "($i mod $d $< $n)",
    "($r $< $r)",
    "($b and $b)",
    "($b and $b)",
    "($b or $b)",
    "($b or $b)",
    "(not $b)",
    "(not $b)",
    "($b ? $b : $b)",
    "($b $= $b)",
    "($s $= $s)",
    "(($s + $s) $= null)",
];
/// None doubles a string's length, so that strings stay short in loops.
const STRING_OPERATIONS: [&str; 6] = [
    "($s + \"a\")",
    "(\"b\" + $s)",
    "(I2S($i) + \"-\" + \"c\")",
    "SubString($s + $s, 0, 9)",
    "I2S($i)",
    "($b ? $s : $s)",
];
const GENERIC_OPERATIONS: [&str; 4] =
    ["noted<$T>($#, $t)", "noted<$T>($#, $t)", "either<$T>($b, $t, $t)", "($b ? $t : $t)"];

impl Writer<'_> {
    /// `depth` is how deep operations may still nest.
    pub(super) fn expression(&mut self, ty: Ty, depth: u32) {
        let (start, known) = (self.here(), self.scope.written.len());
        let is_written = match self.rng.u32(..if depth == 0 { 32 } else { 100 }) {
            0..22 => self.place(ty, depth.min(1), false),
            22..32 => false,
            32..38 => self.repetition_of_earlier(ty),
            38..46 => self.place(ty, depth, false),
            46..62 => {
                self.choose(self.callable().filter(|it| it.result == Some(ty)))
                    .map(|it| self.call(it, depth - 1))
                    .is_some()
                    || self.operation(ty, depth - 1)
            }
            _ => self.operation(ty, depth - 1),
        };
        if !is_written {
            self.literal(ty, depth.saturating_sub(1));
        }
        self.draft.allow_replacing(start, self.plan.plainest(ty));
        for (_, inner) in self.scope.written[known..].iter().filter(|(inner, _)| *inner == ty) {
            self.draft.allow_keeping(start, inner.clone());
        }
        if depth > 0 {
            self.scope.written.push((ty, start..self.here()));
        }
    }

    /// Writes a template. `$i`, `$r`, `$b`, `$s`, `$l`, `$c` and `$t` stand for an expression of type int, real, bool,
    /// string, location, `Colour` and `ty`; `$T` for that type's name; `$n` for a small number; `$d` for a divisor;
    /// `$x` for an index; `$#` for a new number; `$<` for a comparison and `$=` for a test of equality.
    pub(super) fn fill(&mut self, template: &str, ty: Ty, depth: u32) {
        let mut pieces = template.split('$');
        put!(self, "{}", pieces.next().unwrap_or_default());
        for (hole, rest) in pieces.map(|piece| piece.split_at(1)) {
            match hole {
                "i" => self.expression(Ty::Int, depth),
                "r" => self.expression(Ty::Real, depth),
                "b" => self.expression(Ty::Bool, depth),
                "s" => self.expression(Ty::String, depth),
                "l" => self.expression(Ty::Location, depth),
                "c" => self.expression(Ty::Colour, depth),
                "t" => self.expression(ty, depth),
                "T" => put!(self, "{}", self.plan.name(ty)),
                "n" => put!(self, "{}", self.rng.u32(..ELEMENTS)),
                "#" => put!(self, "{}", self.number()),
                "d" if self.chance(4 * self.danger) => self.fill("same<int>($i)", ty, depth),
                "d" => self.one_of(&["1", "2", "3", "4", "8", "(-1)", "(-3)", "($i * 2 + 1)"], ty, depth),
                "x" => self.one_of(&["$n", "($i mod 4)"], ty, depth),
                "<" => self.one_of(&["==", "!=", "<", "<=", ">", ">="], ty, depth),
                "=" => self.one_of(&["==", "!="], ty, depth),
                _ => unreachable!("`${hole}` stands for nothing"),
            }
            put!(self, "{rest}");
        }
    }

    fn one_of(&mut self, templates: &[&str], ty: Ty, depth: u32) {
        let template = self.choose(templates).expect("there are templates");
        self.fill(template, ty, depth);
    }

    fn repetition_of_earlier(&mut self, ty: Ty) -> bool {
        let short = |(other, range): &(Ty, Range<usize>)| (*other == ty && range.len() < 80).then(|| range.clone());
        let recent: Vec<_> = self.scope.written.iter().rev().filter_map(short).take(4).collect();
        self.choose(recent).map(|range| self.draft.text.extend_from_within(range)).is_some()
    }

    fn operation(&mut self, ty: Ty, depth: u32) -> bool {
        let (other, holder) = (self.any_type(), self.plan.boxed.iter().position(|&inner| inner == ty));
        match (ty, other, holder) {
            _ if self.chance(12) => self.one_of(&GENERIC_OPERATIONS, ty, depth),
            (_, _, Some(id)) if self.scope.rank > 0 && self.chance(10) => {
                self.receiver(Ty::Box(id), depth);
                self.fill(".swap($t)", ty, depth);
            }
            (Ty::Bool, Ty::Class(id), _) if self.chance(50) => {
                let Some(below) = self.choose(self.plan.family(id).filter(|&below| below != id)) else { return false };
                self.fill(&format!("($t instanceof Class{below})"), other, depth);
            }
            (Ty::Bool, _, _) if self.chance(15) => self.fill("($t $= $t)", other, depth),
            (Ty::Int, _, _) if other.is_object() && self.chance(20) => self.fill("($t castTo int)", other, depth),
            (Ty::Int, _, _) => self.one_of(&INT_OPERATIONS, ty, depth),
            (Ty::Real, _, _) => self.one_of(&REAL_OPERATIONS, ty, depth),
            (Ty::Bool, _, _) => self.one_of(&BOOL_OPERATIONS, ty, depth),
            (Ty::String, _, _) => self.one_of(&STRING_OPERATIONS, ty, depth),
            (Ty::Class(id), _, _) => {
                let methods = self.callable().filter(|it| it.receiver == Some(Ty::Class(id)));
                let Some(method) = self.choose(methods) else { return false };
                self.receiver(ty, depth);
                put!(self, "..{}", method.name);
                self.arguments(&method.params, depth);
            }
            _ => return false,
        }
        true
    }

    fn literal(&mut self, ty: Ty, depth: u32) {
        match ty {
            Ty::Int => self.one_of(&INTS, ty, 0),
            Ty::Real => self.one_of(&REALS, ty, 0),
            Ty::Bool => self.one_of(&["true", "false"], ty, 0),
            Ty::String => self.one_of(&STRINGS, ty, 0),
            Ty::Colour => self.one_of(&["Colour.RED", "Colour.GREEN", "Colour.BLUE"], ty, 0),
            Ty::Tuple(id) => {
                put!(self, "tuple{id}");
                self.arguments(&self.plan.tuples[id], depth);
            }
            _ if self.chance(self.danger) => put!(self, "{}", self.plan.plainest(ty)),
            _ => self.fresh(ty, depth),
        }
    }

    /// A new object or handle.
    pub(super) fn fresh(&mut self, ty: Ty, depth: u32) {
        match ty {
            Ty::Class(id) => {
                let concrete = self.plan.family(id).filter(|&id| self.plan.classes[id].kind == ClassKind::Concrete);
                let class = self.choose(concrete).expect("every type has a concrete class");
                put!(self, "same<Class{id}>(new Class{class}");
                self.arguments(&self.plan.classes[class].constructor, depth);
                put!(self, ")");
            }
            Ty::Box(id) => self.fill("(new Box<$T>($t))", self.plan.boxed[id], depth),
            // A closure may return a closure, so somewhere there must be an end.
            Ty::Closure(_) if self.scope.closure_depth > 1 => put!(self, "{}", self.plan.plainest(ty)),
            Ty::Closure(id) => {
                put!(self, "same<Closure{id}>(");
                self.closure(id, |this| {
                    this.fill(" $t)", this.plan.closures[id].result.unwrap_or(Ty::Int), depth.max(1))
                });
            }
            _ => self.fill("Location($r, 0)", ty, depth),
        }
    }

    pub(super) fn closure(&mut self, id: usize, body: impl FnOnce(&mut Self)) {
        let method = &self.plan.closures[id];
        self.scoped(|this| {
            let is_local = |name: &str| !name.starts_with("global") && !name.starts_with("field");
            this.scope.variables.iter_mut().filter(|it| is_local(&it.name)).for_each(|it| it.is_mutable = false);
            let (variables, closure_depth) = (std::mem::take(&mut this.scope.variables), this.scope.closure_depth + 1);
            this.scope = super::Scope {
                variables,
                closure_depth,
                rank: method.rank,
                result: method.result,
                may_return: true,
                ..Default::default()
            };
            this.parameters(&method.params);
            put!(this, " ->");
            body(this);
        });
    }

    /// Writes a variable, an element, a field or a part of a tuple, if there is one of this type.
    pub(super) fn place(&mut self, ty: Ty, depth: u32, must_be_mutable: bool) -> bool {
        let plan = self.plan;
        let mut places = Vec::new();
        for (age, variable) in
            self.scope.variables.iter().rev().enumerate().filter(|(_, it)| it.is_mutable || !must_be_mutable)
        {
            for parts in plan.ways_to(variable.ty, ty) {
                let index = if variable.is_array { "[$x]" } else { "" };
                let is_unbounded = !self.draft.suits_lua && variable.name.starts_with("global");
                let index = if variable.is_array && is_unbounded { "[$i]" } else { index };
                // What was declared last is used most.
                places.extend(std::iter::repeat_n(
                    (None, format!("{}{index}{parts}", variable.name)),
                    if age < 4 { 3 } else { 1 },
                ));
            }
        }
        if depth > 0 {
            for (id, class) in plan.classes.iter().enumerate() {
                for field in &class.fields {
                    let index = if field.is_array { "[$x]" } else { "" };
                    let member = |parts| (Some(Ty::Class(id)), format!(".{}{index}{parts}", field.name));
                    places.extend(plan.ways_to(field.ty, ty).into_iter().map(member));
                }
            }
            for (id, &inner) in plan.boxed.iter().enumerate() {
                places.extend(
                    plan.ways_to(inner, ty).into_iter().map(|parts| (Some(Ty::Box(id)), format!(".content{parts}"))),
                );
            }
        }
        // An index needs depth of its own. An object in an array or a field is mostly null.
        let is_likely_null =
            |text: &str| ty.is_object() && !must_be_mutable && (text.contains("field") || text.contains('['));
        let avoids_null = !self.chance(4 * self.danger);
        places.retain(|(_, text)| (depth > 0 || !text.contains('$')) && !(avoids_null && is_likely_null(text)));
        let Some((object, template)) = self.choose(places) else { return false };
        object.into_iter().for_each(|object| self.receiver(object, depth - 1));
        self.fill(&template, ty, depth.saturating_sub(1));
        true
    }

    /// Mostly a variable, so that one object is used again and again.
    fn receiver(&mut self, ty: Ty, depth: u32) {
        if !(self.chance(70) && self.place(ty, 0, false)) {
            put!(self, "(");
            self.expression(ty, depth);
            put!(self, ")");
        }
    }

    pub(super) fn call(&mut self, signature: &Signature, depth: u32) {
        if let Some(receiver) = signature.receiver {
            self.receiver(receiver, depth);
            put!(self, ".");
        }
        put!(self, "{}", signature.name);
        self.arguments(&signature.params, depth);
    }

    pub(super) fn arguments(&mut self, types: &[Ty], depth: u32) {
        put!(self, "(");
        for (position, &ty) in types.iter().enumerate() {
            self.fill(if position > 0 { ", $t" } else { "$t" }, ty, depth);
        }
        put!(self, ")");
    }
}
