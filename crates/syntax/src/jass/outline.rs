//! The declarations of a file.

use senf_source::{Diagnostic, Dialect, FileId, Range};
use smallvec::SmallVec;

use super::lexer::BodySkipper;
use super::parser::{Parsed, Parser};
use super::stream::Memory;
use super::{File, Function, Item, Param, TokenKind, codes};

/// Few files have more declarations for their size than `common.j`.
const BYTES_PER_ITEM: usize = 64;

/// Reads everything but the bodies of functions.
pub fn parse(file: FileId, text: &[u8], dialect: Dialect) -> (File, Vec<Diagnostic>) {
    let mut tree = File::default();
    // Growing step by step would touch far more memory.
    tree.items.reserve(text.len() / BYTES_PER_ITEM);
    let errors = Memory::with(|memory| {
        let parser = Parser::new(file, text, 0, dialect, (&mut tree.exprs, &mut tree.skipped), memory);
        let mut outline = Outline { parser, items: &mut tree.items, skipper: BodySkipper::new(text), globals: None };
        outline.file();
        outline.parser.errors
    });
    (tree, errors)
}

struct Outline<'a> {
    parser: Parser<'a>,
    items: &'a mut Vec<Item>,
    skipper: BodySkipper<'a>,
    /// The keyword of the file's first `globals` block.
    globals: Option<Range>,
}

impl Outline<'_> {
    fn file(&mut self) {
        while !self.parser.at(TokenKind::Eof) {
            let start = self.parser.token.range.start;
            if !self.parser.eat(TokenKind::Newline) && self.item().and_then(|()| self.parser.expect_line_end()).is_err()
            {
                // What follows a broken header is its body, and one error is enough for all of it.
                self.parser.skip_line(start);
                while self.parser.eat(TokenKind::Newline) && !self.at_item() {
                    self.parser.skip_line(self.parser.token.range.start);
                }
            }
        }
    }

    fn at_item(&self) -> bool {
        self.parser.at(TokenKind::Type) || self.parser.at(TokenKind::Globals) || self.at_function()
    }

    fn at_function(&self) -> bool {
        let kind = if self.parser.at(TokenKind::Constant) { self.parser.peek() } else { self.parser.token.kind };
        matches!(kind, TokenKind::Function | TokenKind::Native)
    }

    fn item(&mut self) -> Parsed<()> {
        let parser = &mut self.parser;
        match parser.token.kind {
            TokenKind::Function | TokenKind::Native | TokenKind::Constant => self.function(),
            TokenKind::Globals => self.globals(),
            TokenKind::Type => {
                parser.advance();
                let name = parser.new_name()?;
                parser.expect(TokenKind::Extends, "`extends`")?;
                self.items.push(Item::Type { name, parent: parser.ident("a type")? });
                Ok(())
            }
            TokenKind::Local
            | TokenKind::Set
            | TokenKind::Call
            | TokenKind::If
            | TokenKind::Loop
            | TokenKind::ExitWhen
            | TokenKind::Return
            | TokenKind::Debug => {
                Err(parser.error(&codes::SYNTAX, parser.token.range, "this statement is outside any function"))
            }
            _ => Err(parser.unexpected("`function`, `globals`, `native` or `type`")),
        }
    }

    fn globals(&mut self) -> Parsed<()> {
        let keyword = self.parser.advance();
        if let Some(first) = self.globals {
            let error =
                self.parser.diagnostic(&codes::SECOND_GLOBALS, keyword, "a file may have only one `globals` block");
            let error = error.with_label(first.in_file(self.parser.file), "the first one");
            self.parser.fail(error.with_hint("merge the blocks; only vJass allows several"));
        }
        self.globals.get_or_insert(keyword);
        let mut line = self.parser.expect_line_end();
        let mut start = keyword.start;
        loop {
            if line.is_err() {
                self.parser.skip_line(start);
            }
            while self.parser.eat(TokenKind::Newline) {}
            if self.parser.eat(TokenKind::EndGlobals) {
                return Ok(());
            }
            if self.parser.at(TokenKind::Eof) || self.at_function() {
                // A line that failed just before may be the missing keyword, misspelt.
                if line.is_ok() {
                    let error =
                        self.parser.diagnostic(&codes::BLOCK, self.parser.token.range, "`endglobals` is missing");
                    self.parser.fail(error.with_label(keyword.in_file(self.parser.file), "to close this block"));
                }
                return if self.parser.at(TokenKind::Eof) { Ok(()) } else { self.function() };
            }
            start = self.parser.token.range.start;
            let is_constant = self.parser.eat(TokenKind::Constant);
            line = self.parser.variable(is_constant).and_then(|(variable, rest)| {
                self.items.push(Item::Global(variable));
                rest
            });
        }
    }

    fn function(&mut self) -> Parsed<()> {
        let parser = &mut self.parser;
        let start = parser.token.range.start;
        let annotations = parser.annotations_above(start);
        let is_constant = parser.eat(TokenKind::Constant);
        let is_native = parser.eat(TokenKind::Native);
        if !is_native {
            parser.expect(TokenKind::Function, "`function` or `native`")?;
        }
        let name = parser.new_name()?;
        parser.expect(TokenKind::Takes, "`takes`")?;
        let mut params = SmallVec::<[Param; 8]>::new();
        if !parser.eat(TokenKind::Nothing) {
            params.push(Param { ty: parser.ident("a type or `nothing`")?, name: parser.new_name()? });
            while parser.eat(TokenKind::Comma) {
                params.push(Param { ty: parser.ident("a type")?, name: parser.new_name()? });
            }
        }
        parser.expect(TokenKind::Returns, if params.is_empty() { "`returns`" } else { "`,` or `returns`" })?;
        let result = if parser.eat(TokenKind::Nothing) { None } else { Some(parser.ident("a type or `nothing`")?) };

        // A comment after the header has been read already, so the body starts at the token after it.
        let body = (!is_native).then(|| {
            let start = parser.token.range.start;
            let end = self.skipper.end(start);
            parser.seek(end);
            Range::new(start, end)
        });
        let range = Range::new(start, parser.previous_end);
        if !is_native && !range.slice(parser.text).ends_with(b"endfunction") && !parser.at(TokenKind::Eof) {
            // The body's parser reports the missing `endfunction`; here the next function starts a line.
            parser.seek(range.end - 1);
        }
        let params = params.as_slice().into();
        self.items.push(Item::Function(Function { range, annotations, is_constant, name, params, result, body }));
        Ok(())
    }
}
