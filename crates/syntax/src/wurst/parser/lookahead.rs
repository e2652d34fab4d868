//! The decisions that need more than the next token. Each looks ahead without building anything.

use senf_source::limits;

use super::Parser;
use crate::wurst::token::{Kind, Token};

/// The positions of each `<` and its `>` with nothing between them but what type arguments hold, sorted.
///
/// Searching from each `<` instead would take quadratic time on a long list of comparisons.
pub(super) fn angle_brackets(tokens: &[Token]) -> Vec<(usize, usize)> {
    let (mut pairs, mut open) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Less => open.push(at),
            _ if open.is_empty() => {}
            Kind::Greater => pairs.extend(open.pop().map(|start| (start, at))),
            kind if !is_in_params(kind) => open.clear(),
            _ => {}
        }
    }
    pairs.sort_unstable();
    pairs
}

impl Parser<'_> {
    /// The position after the `<…>` at `at`, if it can be a list of type arguments.
    pub(super) fn after_type_args(&self, at: usize) -> Option<usize> {
        if self.kind_at(at) != Kind::Less {
            return None;
        }
        let index = self.angle_brackets.binary_search_by_key(&at, |&(start, _)| start).ok()?;
        Some(self.angle_brackets[index].1 + 1)
    }

    /// The position of the last dot in `Box<int>.` or `Outer.Box<int>.`, which only a type can stand before.
    pub(super) fn after_generic_receiver(&self) -> Option<usize> {
        let (mut at, mut found) = (self.at, None);
        for _ in 0..limits::GENERIC_DEPTH {
            let after_args = self.after_type_args(at + 1);
            let dot = after_args.unwrap_or(at + 1);
            if !self.kind_at(at).is_name() || self.kind_at(dot) != Kind::Dot {
                break;
            }
            (at, found) = (dot + 1, after_args.or(found));
        }
        found
    }

    /// Whether a type stands here with a name after it, as at the start of `List<int> items`.
    pub(super) fn is_at_typed_name(&self) -> bool {
        let mut at = self.at;
        loop {
            let kind = self.kind_at(at);
            if !kind.is_name() && kind != Kind::ThisType {
                return false;
            }
            at = self.after_type_args(at + 1).unwrap_or(at + 1);
            match self.kind_at(at) {
                Kind::Dot => at += 1,
                Kind::Array => return true,
                // A keyword in the place of the name is better reported as that.
                next if next.is_reserved() => return matches!(self.kind_at(at + 1), Kind::Assign | Kind::Newline),
                next => return next.is_name(),
            }
        }
    }

    /// The position of the arrow, if the parameters of a lambda start here.
    pub(super) fn lambda_arrow(&self) -> Option<usize> {
        let mut at = self.at;
        match self.kind {
            Kind::Arrow => {}
            Kind::OpenParen => {
                at += 1;
                while is_in_params(self.kind_at(at)) {
                    at += 1;
                }
                if self.kind_at(at) != Kind::CloseParen {
                    return None;
                }
                at += 1;
            }
            kind if kind.is_name() => {
                // A lone parameter may have a type.
                let after_type = self.after_type_args(at + 1).unwrap_or(at + 1);
                at = if self.kind_at(after_type).is_name() { after_type + 1 } else { at + 1 };
            }
            _ => return None,
        }
        (self.kind_at(at) == Kind::Arrow).then_some(at)
    }
}

fn is_in_params(kind: Kind) -> bool {
    kind.is_name()
        || matches!(kind, Kind::Comma | Kind::Less | Kind::Greater | Kind::Dot | Kind::ThisType | Kind::Array)
}
