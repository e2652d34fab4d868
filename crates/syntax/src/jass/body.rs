//! The statements of a function.

use senf_source::{Diagnostic, Dialect, FileId, Range, limits, spelling};
use smallvec::SmallVec;

use super::parser::{Failed, Parsed, Parser};
use super::stream::Memory;
use super::{Body, Stmt, StmtKind, TokenKind, codes};

const STATEMENT_KEYWORDS: [&str; 13] = [
    "local",
    "set",
    "call",
    "if",
    "elseif",
    "else",
    "endif",
    "loop",
    "endloop",
    "exitwhen",
    "return",
    "debug",
    "endfunction",
];

/// Replaces the contents of `body` with the statements in `range`, which is a [`super::Function::body`].
pub fn parse_body(file: FileId, text: &[u8], range: Range, dialect: Dialect, body: &mut Body) -> Vec<Diagnostic> {
    body.stmts.clear();
    body.exprs.nodes.clear();
    body.exprs.args.clear();
    body.skipped.clear();
    let text = &text[..range.end as usize];
    Memory::with(|memory| {
        let mut statements = Statements {
            parser: Parser::new(file, text, range.start, dialect, (&mut body.exprs, &mut body.skipped), memory),
            stmts: &mut body.stmts,
            blocks: SmallVec::new(),
            has_gaps: false,
            blocks_are_unsure: false,
        };

        body.end = statements.body();
        body.has_gaps = statements.has_gaps;
        statements.parser.errors
    })
}

struct Statements<'a> {
    parser: Parser<'a>,
    stmts: &'a mut Vec<Stmt>,
    blocks: SmallVec<[Block; 16]>,
    has_gaps: bool,
    /// After one error that may have cost a block's start or end, others would only repeat it.
    blocks_are_unsure: bool,
}

#[derive(Clone, Copy)]
struct Block {
    kind: BlockKind,
    keyword: Range,
    is_debug: bool,
    is_in_loop: bool,
    /// How deep the block lies once each `elseif` is an `if` inside an `else`.
    height: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockKind {
    If,
    Else,
    Loop,
}

impl Statements<'_> {
    /// Returns the range of the `endfunction`.
    fn body(&mut self) -> Range {
        let mut start = self.parser.token.range.start;
        let mut line = if self.parser.at(TokenKind::EndFunction) { Ok(()) } else { self.parser.expect_line_end() };
        loop {
            if line.is_err() {
                self.has_gaps = true;
                self.parser.skip_line(start);
            }
            while self.parser.eat(TokenKind::Newline) {}
            if self.parser.at(TokenKind::EndFunction) || self.parser.at(TokenKind::Eof) {
                break;
            }
            start = self.parser.token.range.start;
            line = self.statement(start).and_then(|()| self.parser.expect_line_end());
        }
        let end = self.parser.token.range;
        while !self.blocks.is_empty() {
            self.close_unclosed(end);
        }
        // A line that failed just before may hold the missing keyword.
        if self.parser.at(TokenKind::Eof) && line.is_ok() {
            self.block_error(self.parser.diagnostic(&codes::BLOCK, end, "`endfunction` is missing"));
        }
        end
    }

    fn statement(&mut self, start: u32) -> Parsed<()> {
        let mut has_debug = false;
        while self.parser.eat(TokenKind::Debug) {
            has_debug = true;
        }
        let mut is_debug = has_debug || self.blocks.last().is_some_and(|block| block.is_debug);
        let keyword = self.parser.token;
        if has_debug
            && self.parser.dialect == Dialect::Manual
            && matches!(keyword.kind, TokenKind::Return | TokenKind::ExitWhen)
        {
            self.parser.error(
                &codes::SYNTAX,
                keyword.range,
                "the manual has `debug` only before `set`, `call`, `if` and `loop`",
            );
            self.has_gaps = true;
        }
        let (kind, rest) = match keyword.kind {
            TokenKind::Set => self.set(),
            TokenKind::Call => {
                self.parser.advance();
                let (call, rest) = self.parser.tree_of(|parser| {
                    let function = parser.ident("the name of a function")?;
                    parser.call(function)
                });
                (StmtKind::Call(call), rest)
            }
            TokenKind::If => {
                self.open(BlockKind::If, is_debug);
                self.condition(StmtKind::If)
            }
            TokenKind::Loop => {
                self.open(BlockKind::Loop, is_debug);
                (StmtKind::Loop, Ok(()))
            }
            TokenKind::ElseIf | TokenKind::Else | TokenKind::EndIf | TokenKind::EndLoop if !has_debug => {
                is_debug = self.continue_block()?.is_debug;
                match keyword.kind {
                    TokenKind::ElseIf => self.condition(StmtKind::ElseIf),
                    TokenKind::Else => (StmtKind::Else, Ok(())),
                    TokenKind::EndIf => (StmtKind::EndIf, Ok(())),
                    _ => (StmtKind::EndLoop, Ok(())),
                }
            }
            TokenKind::ExitWhen => {
                if !self.blocks.last().is_some_and(|block| block.is_in_loop) {
                    let error = self.parser.diagnostic(&codes::BLOCK, keyword.range, "`exitwhen` is outside any loop");
                    return Err(self.block_error(error));
                }
                self.parser.advance();
                let (condition, rest) = self.parser.tree();
                (StmtKind::ExitWhen(condition), rest)
            }
            TokenKind::Return => {
                self.parser.advance();
                if self.parser.at_line_end() {
                    (StmtKind::Return(None), Ok(()))
                } else {
                    let (value, rest) = self.parser.tree();
                    (StmtKind::Return(Some(value)), rest)
                }
            }
            TokenKind::Local | TokenKind::Constant => self.local()?,
            TokenKind::Newline => (StmtKind::Empty, Ok(())),
            _ => return Err(self.not_a_statement()),
        };
        if rest.is_err() && !matches!(kind, StmtKind::If(_) | StmtKind::ElseIf(_)) {
            self.blocks_are_unsure |= self.parser.token.kind.is_keyword();
        }
        self.stmts.push(Stmt { kind, range: Range::new(start, self.parser.previous_end), is_debug });
        rest
    }

    fn set(&mut self) -> (StmtKind, Parsed<()>) {
        let parser = &mut self.parser;
        let keyword = parser.advance();
        let (target, rest) = parser.tree_of(|parser| {
            let name = parser.ident("the name of a variable")?;
            let target = parser.place(name)?;
            parser.expect(TokenKind::Assign, "`=`")?;
            Ok(target)
        });
        let (value, rest) = if rest.is_ok() { parser.tree() } else { (parser.error_tree(keyword), rest) };
        (StmtKind::Set { target, value }, rest)
    }

    fn condition(&mut self, kind: fn(super::Tree) -> StmtKind) -> (StmtKind, Parsed<()>) {
        let (condition, rest) = self.parser.tree_of(|parser| {
            let condition = parser.expression()?;
            parser.expect(TokenKind::Then, "`then`")?;
            Ok(condition)
        });
        (kind(condition), rest)
    }

    fn local(&mut self) -> Parsed<(StmtKind, Parsed<()>)> {
        let parser = &mut self.parser;
        parser.eat(TokenKind::Local);
        if parser.at(TokenKind::Constant) {
            parser.error(&codes::CONSTANT_LOCAL, parser.token.range, "a local variable cannot be constant");
            parser.advance();
            parser.eat(TokenKind::Local);
        }
        let (variable, rest) = parser.variable(false)?;
        Ok((StmtKind::Local(variable), rest))
    }

    #[cold]
    fn not_a_statement(&mut self) -> Failed {
        let parser = &mut self.parser;
        let word = String::from_utf8_lossy(parser.token.range.slice(parser.text));
        let hint = match (parser.token.kind, parser.peek()) {
            (TokenKind::Name, _) if let Some(keyword) = spelling::closest(&word, STATEMENT_KEYWORDS) => {
                Some(format!("did you mean `{keyword}`?"))
            }
            (TokenKind::Name, TokenKind::OpenParen) => Some("a call starts with `call`".into()),
            (TokenKind::Name, TokenKind::Assign | TokenKind::OpenBracket) => {
                Some("an assignment starts with `set`".into())
            }
            (TokenKind::Name, TokenKind::Name | TokenKind::Array) => Some("a declaration starts with `local`".into()),
            (TokenKind::Type | TokenKind::Native | TokenKind::Globals, _) => {
                Some("this belongs outside functions".into())
            }
            _ => None,
        };
        self.blocks_are_unsure = true;
        let failed = parser.unexpected("a statement");
        if let (Some(error), Some(hint)) = (parser.errors.last_mut(), hint) {
            error.hint = Some(hint);
        }
        failed
    }

    fn open(&mut self, kind: BlockKind, is_debug: bool) {
        let keyword = self.parser.advance();
        let outer = self.blocks.last();
        let is_in_loop = kind == BlockKind::Loop || outer.is_some_and(|outer| outer.is_in_loop);
        let height = outer.map_or(0, |outer| outer.height);
        self.blocks.push(Block { kind, keyword, is_debug, is_in_loop, height });
        self.heighten(keyword);
        if self.blocks.len() == limits::NESTING as usize + 1 {
            let message = format!("blocks are nested more than {} deep", limits::NESTING);
            self.block_error(self.parser.diagnostic(&codes::TOO_DEEP, keyword, message));
        }
    }

    fn heighten(&mut self, keyword: Range) {
        let Some(block) = self.blocks.last_mut() else { return };
        block.height += 1;
        if block.height == limits::CHAIN_LENGTH + 1 && !self.blocks_are_unsure {
            let message = format!("this branch comes after more than {} others", limits::CHAIN_LENGTH);
            self.parser.error(&codes::TOO_LONG, keyword, message);
        }
    }

    /// Takes an `elseif`, `else`, `endif` or `endloop`, and returns the block that it belongs to.
    fn continue_block(&mut self) -> Parsed<Block> {
        let keyword = self.parser.token;
        let fits = |block: &Block| match keyword.kind {
            TokenKind::EndLoop => block.kind == BlockKind::Loop,
            TokenKind::EndIf => block.kind != BlockKind::Loop,
            _ => block.kind == BlockKind::If,
        };
        // Only the innermost block is taken to be unclosed, which keeps recovery linear.
        if let [.., outer, inner] = self.blocks.as_slice()
            && !fits(inner)
            && fits(outer)
        {
            self.close_unclosed(keyword.range);
        }
        let Some(block) = self.blocks.last_mut().filter(|block| fits(block)) else {
            let error = match self.blocks.last() {
                Some(block) if block.kind == BlockKind::Else && keyword.kind != TokenKind::EndLoop => {
                    let message = format!("{} cannot follow `else`", self.parser.found());
                    self.parser.diagnostic(&codes::BLOCK, keyword.range, message)
                }
                _ => {
                    let opening = if keyword.kind == TokenKind::EndLoop { "loop" } else { "if" };
                    let message = format!("{} has no `{opening}` to belong to", self.parser.found());
                    self.parser.diagnostic(&codes::BLOCK, keyword.range, message)
                }
            };
            return Err(self.block_error(error));
        };
        let found = *block;
        match keyword.kind {
            TokenKind::ElseIf => self.heighten(keyword.range),
            TokenKind::Else => block.kind = BlockKind::Else,
            _ => drop(self.blocks.pop()),
        }
        self.parser.advance();
        Ok(found)
    }

    /// Ends the innermost block, whose own end should have come before `at`.
    fn close_unclosed(&mut self, at: Range) {
        let Some(block) = self.blocks.pop() else { return };
        let (kind, message) = match block.kind {
            BlockKind::If | BlockKind::Else => (StmtKind::EndIf, "`endif` is missing"),
            BlockKind::Loop => (StmtKind::EndLoop, "`endloop` is missing"),
        };
        let error = self.parser.diagnostic(&codes::BLOCK, at, message);
        self.block_error(error.with_label(block.keyword.in_file(self.parser.file), "to close this block"));
        self.stmts.push(Stmt { kind, range: at, is_debug: block.is_debug });
    }

    fn block_error(&mut self, error: Diagnostic) -> Failed {
        self.has_gaps = true;
        if std::mem::replace(&mut self.blocks_are_unsure, true) { Failed } else { self.parser.fail(error) }
    }
}
