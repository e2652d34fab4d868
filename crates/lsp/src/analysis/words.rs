//! The tokens of a file, reduced to what the two languages have in common.

use rustc_hash::FxHashSet;
use senf_source::{FileId, Range, SourceFile};
use senf_syntax::jass::{self, TokenKind};
use senf_syntax::wurst::Flavour;
use senf_syntax::wurst::ast::{self, ExprKind, TypeKind};
use senf_syntax::wurst::layout::Layout;
use senf_syntax::wurst::lexer::Lexer;
use senf_syntax::wurst::token::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    Name,
    Keyword,
    /// A number, `true`, `false` or `null`.
    Constant,
    String,
    Open,
    Close,
    /// Between arguments or elements, not between type arguments.
    Comma,
    Dot,
    /// The end of a statement or of a block's first line. It is empty.
    End,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub kind: WordKind,
    pub range: Range,
}

pub struct Words {
    pub code: Vec<Word>,
    pub comments: Vec<Range>,
}

impl Words {
    pub fn of(file: FileId, source: &SourceFile, tree: Option<&ast::File>) -> Self {
        match tree.zip(Flavour::of_path(source.path())) {
            Some((tree, flavour)) => Self::of_wurst(file, source.text(), flavour, tree),
            None => Self::of_jass(source.text()),
        }
    }

    fn of_wurst(file: FileId, text: &[u8], flavour: Flavour, tree: &ast::File) -> Self {
        let of_types = tree.types.values().filter_map(|ty| match ty.kind {
            TypeKind::Named { args, .. } => Some(args),
            _ => None,
        });
        let of_calls = tree.exprs.values().filter_map(|expr| match expr.kind {
            ExprKind::Call { type_args, .. } | ExprKind::MethodCall { type_args, .. } => Some(type_args),
            _ => None,
        });
        let type_arg_ends: FxHashSet<_> =
            of_types.chain(of_calls).flat_map(|args| &tree[args]).map(|&ty| tree[ty].range.end).collect();
        let mut last_end = 0;
        let tokens = Layout::of(file, text, flavour).tokens;
        let code = tokens.into_iter().map(|token| {
            let kind = match token.kind {
                Kind::Integer | Kind::Real | Kind::Code | Kind::True | Kind::False | Kind::Null => WordKind::Constant,
                Kind::String => WordKind::String,
                Kind::OpenParen | Kind::OpenBracket => WordKind::Open,
                Kind::CloseParen | Kind::CloseBracket => WordKind::Close,
                Kind::Comma if !type_arg_ends.contains(&last_end) => WordKind::Comma,
                Kind::Dot | Kind::DotDot => WordKind::Dot,
                kind if kind.is_layout() => WordKind::End,
                kind if kind.is_name() => WordKind::Name,
                kind if kind.is_reserved() => WordKind::Keyword,
                _ => WordKind::Other,
            };
            last_end = token.range.end;
            Word { kind, range: token.range }
        });
        let comments = Lexer::new(file, text, flavour).filter(|token| token.kind.is_comment());
        Self { code: code.collect(), comments: comments.map(|token| token.range).collect() }
    }

    fn of_jass(text: &[u8]) -> Self {
        use TokenKind::*;
        let mut words = Self { code: Vec::new(), comments: Vec::new() };
        for token in jass::tokens(text) {
            let (mut range, last_end) = (token.range, words.code.last().map_or(0, |last| last.range.end));
            let kind = match token.kind {
                Comment => {
                    words.comments.push(range);
                    continue;
                }
                Newline | Eof => {
                    range = Range::new(last_end, last_end);
                    WordKind::End
                }
                Name => WordKind::Name,
                Integer | Real | Rawcode | True | False | Null => WordKind::Constant,
                String | Unclosed => WordKind::String,
                OpenParen | OpenBracket => WordKind::Open,
                CloseParen | CloseBracket => WordKind::Close,
                Comma => WordKind::Comma,
                kind if kind.is_keyword() => WordKind::Keyword,
                _ => WordKind::Other,
            };
            words.code.push(Word { kind, range });
        }
        words
    }

    /// The words that start before `offset`, up to the last that has text.
    pub fn before(&self, offset: u32) -> &[Word] {
        let words = &self.code[..self.code.partition_point(|word| word.range.start < offset)];
        &words[..words.iter().rposition(|word| word.kind != WordKind::End).map_or(0, |last| last + 1)]
    }

    /// Whether a cursor is in a comment or a string.
    pub fn is_prose_at(&self, offset: u32, text: &[u8]) -> bool {
        let holds = |range: Range, close: &[u8]| {
            let is_closed = range.end - range.start > close.len() as u32 && range.slice(text).ends_with(close);
            range.start < offset && (offset < range.end || offset == range.end && !is_closed)
        };
        self.comments.iter().any(|&comment| holds(comment, b"*/"))
            || self.before(offset).last().is_some_and(|word| word.kind == WordKind::String && holds(word.range, b"\""))
    }
}
