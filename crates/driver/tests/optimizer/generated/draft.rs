//! A program's text, with the ways in which it can be made smaller.

use std::cmp::Reverse;
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Draft {
    pub text: String,
    /// Lua's arrays have no bounds, so a program that steps outside them is for JASS alone.
    pub suits_lua: bool,
    cuts: Vec<Cut>,
}

#[derive(Clone)]
struct Cut {
    range: Range<usize>,
    replacement: Replacement,
}

#[derive(Clone)]
enum Replacement {
    Text(String),
    /// A part of what is cut.
    Inner(Range<usize>),
}

impl Draft {
    /// All from `start` on may be replaced by `text`.
    pub fn allow_replacing(&mut self, start: usize, text: String) {
        if self.text[start..].len() > text.len() {
            self.cuts.push(Cut { range: start..self.text.len(), replacement: Replacement::Text(text) });
        }
    }

    /// All from `start` on may be replaced by a part of it.
    pub fn allow_keeping(&mut self, start: usize, inner: Range<usize>) {
        self.cuts.push(Cut { range: start..self.text.len(), replacement: Replacement::Inner(inner) });
    }

    /// Makes every cut, the largest first, after which the program `still_fails`.
    pub fn shrink(mut self, still_fails: impl Fn(&str) -> bool) -> String {
        self.cuts.sort_by_key(|cut| Reverse(cut.range.len()));
        let mut made: Vec<&Cut> = Vec::new();
        let mut smallest = self.text.clone();
        loop {
            let before = made.len();
            for cut in &self.cuts {
                if made.iter().any(|other| other.hides(cut)) {
                    continue;
                }
                let mut attempt: Vec<&Cut> = made.iter().copied().filter(|other| !cut.hides(other)).collect();
                attempt.push(cut);
                let text = self.with(&attempt);
                if text.len() < smallest.len() && still_fails(&text) {
                    made.push(cut);
                    smallest = text;
                }
            }
            if made.len() == before {
                return smallest;
            }
        }
    }

    fn with(&self, cuts: &[&Cut]) -> String {
        let mut edits = Vec::new();
        for Cut { range, replacement } in cuts {
            match replacement {
                Replacement::Text(text) => edits.push((range.clone(), text.as_str())),
                Replacement::Inner(inner) => edits.extend([(range.start..inner.start, ""), (inner.end..range.end, "")]),
            }
        }
        edits.sort_by_key(|(range, _)| (range.start, Reverse(range.end)));
        let (mut text, mut done) = (String::new(), 0);
        for (range, replacement) in edits {
            if range.start >= done {
                text.extend([&self.text[done..range.start], replacement]);
                done = range.end;
            }
        }
        text + &self.text[done..]
    }
}

impl Cut {
    /// Whether this cut removes the place of the other.
    fn hides(&self, other: &Self) -> bool {
        let covers = |range: &Range<usize>| range.start <= other.range.start && other.range.end <= range.end;
        covers(&self.range) && !matches!(&self.replacement, Replacement::Inner(inner) if covers(inner))
    }
}

#[test]
fn shrinking_leaves_what_the_failure_needs() {
    let draft = (0..).map(|seed| super::generator::generate(seed, 0)).find(|it| it.text.contains(" downto ")).unwrap();
    let length = draft.text.len();
    let small = draft.shrink(|text| text.contains(" downto "));
    assert!(small.contains(" downto ") && small.len() < length / 4, "{small}");
}
