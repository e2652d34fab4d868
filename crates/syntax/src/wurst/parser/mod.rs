//! Recursive descent over the laid-out tokens. This file holds the cursor and the recovery.
//!
//! A rule never fails: it reports, puts a `Missing` node in the gap and goes on. After one error a line is silent, and
//! [`Parser::end_line`] skips what is left of it. Since lines and blocks are already tokens, a fault stays in its line.

mod declarations;
mod expressions;
mod lookahead;
mod packages;
mod statements;
mod types;

use senf_source::{Code, Name, Range, limits};

use super::ast::{File, Ident};
use super::layout::Layout;
use super::report::Report;
use super::token::{Kind, Token};
use super::{Flavour, codes};

pub(super) fn parse(text: &[u8], flavour: Flavour, layout: &Layout, report: &mut Report) -> File {
    let mut tree = File::default();
    tree.exprs.reserve(layout.tokens.len() / 3);
    let mut parser = Parser {
        text,
        flavour,
        tokens: &layout.tokens,
        angle_brackets: lookahead::angle_brackets(&layout.tokens),
        docs: &layout.docs,
        at: 0,
        kind: layout.tokens[0].kind,
        tree,
        report,
        is_in_package: false,
        line_has_failed: false,
        last_line_failed: false,
        has_given_up: false,
        depth: 0,
        height: 0,
        scratch: Vec::new(),
    };
    parser.file();
    parser.tree
}

struct Parser<'a> {
    text: &'a [u8],
    flavour: Flavour,
    tokens: &'a [Token],
    angle_brackets: Vec<(usize, usize)>,
    /// Those not yet passed.
    docs: &'a [(u32, Range)],
    at: usize,
    /// Of the token at `at`.
    kind: Kind,
    tree: File,
    report: &'a mut Report,
    is_in_package: bool,
    line_has_failed: bool,
    last_line_failed: bool,
    has_given_up: bool,
    depth: u32,
    /// An upper bound on the height of what the innermost expression has built so far.
    height: u32,
    scratch: Vec<u8>,
}

impl Parser<'_> {
    /// Whether blocks close with a keyword, as in JASS, and not by indentation.
    fn has_end_keywords(&self) -> bool {
        self.flavour == Flavour::Jurst || !self.is_in_package
    }

    fn kind_at(&self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::Eof, |token| token.kind)
    }

    fn peek(&self, ahead: usize) -> Kind {
        self.kind_at(self.at + ahead)
    }

    fn range(&self) -> Range {
        self.tokens[self.at].range
    }

    fn start(&self) -> u32 {
        self.range().start
    }

    fn last_end(&self) -> u32 {
        self.at.checked_sub(1).map_or(0, |last| self.tokens[last].range.end)
    }

    /// From `start` to the end of the last token read.
    fn since(&self, start: u32) -> Range {
        Range::new(start, self.last_end().max(start))
    }

    fn advance(&mut self) -> Range {
        let range = self.range();
        if self.kind != Kind::Eof {
            self.at += 1;
            self.kind = self.tokens[self.at].kind;
        }
        range
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.kind == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    fn expect(&mut self, kind: Kind) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.expected(kind.description());
        }
        is_there
    }

    /// Takes the current token, whatever it is, as a name.
    fn word(&mut self) -> Ident {
        let range = self.advance();
        Ident { name: Name::from_bytes(range.slice(self.text)), range }
    }

    /// `what` says which name is due.
    fn name(&mut self, what: &str) -> Ident {
        if self.kind.is_name() {
            return self.word();
        }
        if self.kind.is_reserved() && !self.is_line_start() {
            let message = format!("expected {what}, but {} is a keyword", self.kind.description());
            self.error(self.range(), message, None);
            if !matches!(self.kind, Kind::Extends | Kind::Implements | Kind::Returns) {
                return self.word();
            }
        }
        self.expected(what);
        Ident::missing(self.last_end())
    }

    fn is_line_start(&self) -> bool {
        self.at == 0 || self.tokens[self.at - 1].kind.is_layout()
    }

    /// Also true just after a lambda's block, which has ended the line already.
    fn is_line_end(&self) -> bool {
        self.kind.is_layout() || self.is_line_start()
    }

    #[cold]
    fn expected(&mut self, what: &str) {
        if self.line_has_failed {
            return;
        }
        let found = match self.kind {
            Kind::Identifier => format!("`{}`", String::from_utf8_lossy(self.range().slice(self.text))),
            kind => kind.description().to_owned(),
        };
        self.error(self.range(), format!("expected {what}, found {found}"), self.likely_cause());
    }

    /// Habits from other languages that lead to an error at the current token.
    fn likely_cause(&self) -> Option<&'static str> {
        let before = |back: usize| self.at.checked_sub(back).map_or(Kind::Newline, |at| self.kind_at(at));
        let touches = self.start() == self.last_end();
        Some(match self.kind {
            Kind::Identifier if before(1) == Kind::Real && touches => {
                "the dot belongs to the number: write `1 .name()` for an int or `1..name()` for a real"
            }
            Kind::Then | Kind::Colon if self.peek(1) == Kind::Newline => "indentation alone opens the block",
            Kind::Takes => "in a package, parameters stand in brackets: `function name(int a)`",
            Kind::OpenParen if before(2) == Kind::Call => "in a package, a call needs no `call`",
            Kind::Arrow if before(1) == Kind::CloseParen => {
                "a lambda after a call has its body on the next lines, indented"
            }
            Kind::Assign if before(1) != Kind::Assign => "`=` assigns, and `==` compares",
            _ => return None,
        })
    }

    fn error(&mut self, range: Range, message: impl Into<String>, hint: Option<&str>) {
        self.error_of(&codes::SYNTAX, range, message, hint);
    }

    #[cold]
    fn error_of(&mut self, code: &'static Code, range: Range, message: impl Into<String>, hint: Option<&str>) {
        if !self.line_has_failed && !self.has_given_up {
            self.report.add(code, range, message, hint);
        }
        self.line_has_failed = true;
    }

    fn end_line(&mut self) {
        if !self.is_line_start() {
            if self.kind != Kind::Newline {
                self.expected(Kind::Newline.description());
            }
            self.skip_line();
        }
    }

    fn skip_line(&mut self) {
        while !self.kind.is_layout() {
            self.advance();
        }
        self.eat(Kind::Newline);
        self.last_line_failed = std::mem::take(&mut self.line_has_failed);
    }

    /// Skips a line that makes no sense here, with the block below it.
    fn skip_line_and_block(&mut self) {
        self.skip_line();
        let mut open = 0;
        while self.kind != Kind::Eof && (open > 0 || self.kind == Kind::Indent) {
            open += i32::from(self.kind == Kind::Indent) - i32::from(self.kind == Kind::Dedent);
            self.advance();
        }
    }

    /// Reads `close`, stepping over anything else that stands before it on the line.
    fn close(&mut self, close: Kind, what: &str) {
        if self.eat(close) {
            return;
        }
        self.expected(what);
        let mut open = 0;
        while !self.is_line_end() {
            match self.kind {
                Kind::OpenParen | Kind::OpenBracket => open += 1,
                Kind::CloseParen | Kind::CloseBracket if open > 0 => open -= 1,
                Kind::CloseParen | Kind::CloseBracket => {
                    self.eat(close);
                    return;
                }
                _ => {}
            }
            self.advance();
        }
    }

    /// Calls `line` for each line of the block that follows, if one does.
    fn lines(&mut self, line: impl FnMut(&mut Self)) {
        self.lines_until(|_| false, line);
    }

    /// Where blocks close with keywords, `is_outside` spots a line that shows the block to be over.
    fn lines_until(&mut self, is_outside: fn(&Self) -> bool, mut line: impl FnMut(&mut Self)) {
        if !self.enter() {
            return;
        }
        if self.has_end_keywords() {
            while !self.is_at_end_keyword() && !is_outside(self) {
                self.whole_line(&mut line);
            }
        } else if self.eat(Kind::Indent) {
            // Lines that are indented for no reason are read as part of this block.
            let mut open = 1;
            while open > 0 && self.kind != Kind::Eof {
                match self.kind {
                    Kind::Indent => {
                        open += 1;
                        self.stray_indent();
                    }
                    Kind::Dedent => {
                        open -= 1;
                        self.advance();
                        if open > 0 && self.kind == Kind::End {
                            self.skip_line();
                        }
                    }
                    _ => self.whole_line(&mut line),
                }
            }
        }
        self.leave();
    }

    /// Makes sure that reading goes on, even if `line` can use nothing.
    fn whole_line(&mut self, line: impl FnOnce(&mut Self)) {
        let before = self.at;
        line(self);
        if self.at == before {
            self.skip_line();
        }
    }

    fn stray_indent(&mut self) {
        self.advance();
        if !self.last_line_failed && !self.has_given_up {
            let hint = Some("to continue a line, end it with a comma, an operator or an opening bracket");
            self.report.add(&codes::INDENTATION, self.range(), "this line is indented, but no block starts here", hint);
        }
    }

    fn is_at_end_keyword(&self) -> bool {
        use Kind::*;
        matches!(self.kind, End | EndFunction | EndIf | EndLoop | EndGlobals | Else | ElseIf)
            || self.is_at_package_end()
    }

    fn is_at_package_end(&self) -> bool {
        let is_jurst = self.flavour == Flavour::Jurst;
        matches!(self.kind, Kind::EndPackage | Kind::Package | Kind::Eof)
            || (is_jurst && matches!(self.kind, Kind::EndLibrary | Kind::EndScope))
    }

    /// Where blocks close with keywords, reads `keyword` or a plain `end`. `opener` is what it closes.
    fn end_block(&mut self, keyword: Kind, opener: Range) {
        if !self.has_end_keywords() {
            return;
        }
        if self.eat(keyword) || (self.flavour == Flavour::Jurst && self.eat(Kind::End)) {
            return self.end_line();
        }
        let opening = String::from_utf8_lossy(opener.slice(self.text)).into_owned();
        self.error(opener, format!("this `{opening}` has no {}", keyword.description()), None);
        self.line_has_failed = false;
    }

    /// Goes one level deeper, unless that is too deep.
    fn enter(&mut self) -> bool {
        if self.depth >= limits::NESTING {
            self.give_up(format!("this is nested more than {} levels deep", limits::NESTING));
            return false;
        }
        self.depth += 1;
        true
    }

    fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Past a limit, the rest of the file is left unread.
    #[cold]
    fn give_up(&mut self, message: String) {
        if !self.has_given_up {
            self.report.add(&codes::TOO_COMPLEX, self.range(), message, Some("split it into smaller parts"));
        }
        self.has_given_up = true;
        self.at = self.tokens.len() - 1;
        self.kind = Kind::Eof;
    }

    /// The doc comment just before the current token.
    fn doc(&mut self) -> Option<Range> {
        let start = self.start();
        while let [(before, doc), rest @ ..] = self.docs
            && *before <= start
        {
            self.docs = rest;
            if *before == start {
                return Some(*doc);
            }
        }
        None
    }
}
