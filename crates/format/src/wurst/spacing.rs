//! Whether a space stands between two tokens of a line.

use rustc_hash::FxHashSet;
use senf_syntax::wurst::ast::{ExprKind, File};
use senf_syntax::wurst::token::{Kind, Token};

/// Holds what only the tree can tell, by the start of the token concerned.
pub struct Spacing {
    /// Tells `a - b` from `-b`, and `a < b` from `List<b>`.
    binary_operators: FxHashSet<u32>,
    /// Tells `to (a)` from `f(a)`.
    operands: FxHashSet<u32>,
    open_type_lists: u32,
}

impl Spacing {
    pub fn new(tree: &File) -> Self {
        let (mut binary_operators, mut operands) = (FxHashSet::default(), FxHashSet::default());
        for expr in tree.exprs.values() {
            match expr.kind {
                ExprKind::Binary { operator_range, .. } => binary_operators.insert(operator_range.start),
                ExprKind::Paren(_) | ExprKind::Lambda { .. } | ExprKind::Array(_) => operands.insert(expr.range.start),
                _ => continue,
            };
        }
        Self { binary_operators, operands, open_type_lists: 0 }
    }

    /// Must be asked for every token, in order.
    pub fn has_space_before(&mut self, line: &[Token], index: usize, text: &[u8]) -> bool {
        let token = line[index];
        match token.kind {
            Kind::Less if !self.is_binary(token) => self.open_type_lists += 1,
            Kind::Greater if !self.is_binary(token) => self.open_type_lists = self.open_type_lists.saturating_sub(1),
            _ => {}
        }
        let Some(&previous) = line[..index].last() else { return false };
        let is_decimal = || previous.kind == Kind::Integer && previous.range.slice(text).iter().all(u8::is_ascii_digit);
        match token.kind {
            Kind::LineComment => true,
            // Without a space these would lex differently.
            Kind::Dot | Kind::DotDot if is_decimal() => true,
            Kind::Minus | Kind::Arrow if previous.kind == Kind::Minus => true,
            _ if self.clings_to_next(previous, token) => false,
            Kind::CloseParen | Kind::CloseBracket | Kind::Comma | Kind::Dot | Kind::DotDot => false,
            Kind::PlusPlus | Kind::MinusMinus => false,
            Kind::OpenParen | Kind::OpenBracket => self.operands.contains(&token.range.start),
            Kind::Less | Kind::Greater => self.is_binary(token),
            Kind::Question => line.get(index + 1).is_none_or(|next| next.kind != Kind::Dot),
            Kind::Colon => self.open_type_lists == 0,
            _ => true,
        }
    }

    fn clings_to_next(&self, token: Token, next: Token) -> bool {
        match token.kind {
            Kind::OpenParen | Kind::OpenBracket | Kind::Dot | Kind::DotDot => true,
            Kind::Minus | Kind::Less => !self.is_binary(token),
            Kind::Question => next.kind == Kind::Dot,
            _ => false,
        }
    }

    fn is_binary(&self, token: Token) -> bool {
        self.binary_operators.contains(&token.range.start)
    }
}
