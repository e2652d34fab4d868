//! Expressions.

use cranelift_entity::EntityRef;
use senf_source::{Dialect, Range, limits};

use super::parser::{Failed, Parsed, Parser};
use super::{Args, BinaryOp, Expr, ExprId, ExprKind, Exprs, Ident, TokenKind, Tree, UnaryOp, codes, literal};

/// How tightly an operator binds. The dialects differ in which of `and` and `or` is the looser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    LooseLogic,
    TightLogic,
    Equality,
    Order,
    Sum,
    Product,
    Prefix,
}

impl Parser<'_> {
    /// A whole expression. After an error the tree is one [`ExprKind::Error`].
    pub fn tree(&mut self) -> (Tree, Parsed<()>) {
        self.tree_of(Self::expression)
    }

    pub fn expression(&mut self) -> Parsed<ExprId> {
        self.binary(Level::LooseLogic)
    }

    #[inline]
    pub fn tree_of(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<ExprId>) -> (Tree, Parsed<()>) {
        let first = ExprId::new(self.exprs.nodes.len());
        let range = self.token.range;
        match parse(self) {
            Ok(root) => {
                let tree = Tree { first, root };
                if tree.nodes().len() > limits::CHAIN_LENGTH as usize {
                    self.refuse_tall(tree);
                }
                (tree, Ok(()))
            }
            Err(failed) => {
                self.exprs.nodes.truncate(first.index());
                self.exprs.pending_args.clear();
                self.depth = 0;
                (self.error_tree(range), Err(failed))
            }
        }
    }

    pub fn error_tree(&mut self, range: Range) -> Tree {
        let root = self.exprs.push(Expr { kind: ExprKind::Error, range });
        Tree { first: root, root }
    }

    /// Chains cost the parser no stack, but later phases recurse into them.
    #[cold]
    fn refuse_tall(&mut self, tree: Tree) {
        let mut heights: Vec<u32> = Vec::with_capacity(tree.nodes().len());
        for id in tree.nodes() {
            let height = |operand: ExprId| heights[operand.index() - tree.first.index()];
            let below = match self.exprs[id].kind {
                ExprKind::Element { index: operand, .. }
                | ExprKind::Unary { operand, .. }
                | ExprKind::Bracketed(operand) => height(operand),
                ExprKind::Binary { left, right, .. } => height(left).max(height(right)),
                ExprKind::Call { args, .. } => self.exprs.args(args).iter().copied().map(height).max().unwrap_or(0),
                _ => 0,
            };
            if below >= limits::CHAIN_LENGTH {
                let end = self.exprs[id].range.end;
                let message = format!("this expression has more than {} terms", limits::CHAIN_LENGTH);
                self.error(&codes::TOO_LONG, Range::new(end - 1, end), message);
                return;
            }
            heights.push(below + 1);
        }
    }

    #[inline]
    fn operator(&self) -> Option<(BinaryOp, Level)> {
        let is_game = self.dialect == Dialect::Game;
        Some(match self.token.kind {
            TokenKind::And => (BinaryOp::And, if is_game { Level::LooseLogic } else { Level::TightLogic }),
            TokenKind::Or => (BinaryOp::Or, if is_game { Level::TightLogic } else { Level::LooseLogic }),
            TokenKind::Equal => (BinaryOp::Equal, Level::Equality),
            TokenKind::NotEqual => (BinaryOp::NotEqual, Level::Equality),
            TokenKind::Less => (BinaryOp::Less, Level::Order),
            TokenKind::LessOrEqual => (BinaryOp::LessOrEqual, Level::Order),
            TokenKind::Greater => (BinaryOp::Greater, Level::Order),
            TokenKind::GreaterOrEqual => (BinaryOp::GreaterOrEqual, Level::Order),
            TokenKind::Plus => (BinaryOp::Add, Level::Sum),
            TokenKind::Minus => (BinaryOp::Subtract, Level::Sum),
            TokenKind::Star => (BinaryOp::Multiply, Level::Product),
            TokenKind::Slash => (BinaryOp::Divide, Level::Product),
            TokenKind::Percent => (BinaryOp::Remainder, Level::Product),
            _ => return None,
        })
    }

    /// Operands joined by operators of `loosest` or a tighter level.
    fn binary(&mut self, loosest: Level) -> Parsed<ExprId> {
        let start = self.token.range.start;
        let first = self.operand()?;
        if self.token.kind.is_binary_operator() { self.operations(first, start, loosest) } else { Ok(first) }
    }

    #[inline(never)]
    fn operations(&mut self, mut left: ExprId, start: u32, loosest: Level) -> Parsed<ExprId> {
        while let Some((op, level)) = self.operator().filter(|&(_, level)| level >= loosest) {
            self.advance();
            let right = self.binary(match level {
                Level::LooseLogic => Level::TightLogic,
                Level::TightLogic => Level::Equality,
                Level::Equality => Level::Order,
                Level::Order => Level::Sum,
                Level::Sum => Level::Product,
                Level::Product | Level::Prefix => Level::Prefix,
            })?;
            left = self.node(ExprKind::Binary { op, left, right }, start);
        }
        Ok(left)
    }

    #[inline(always)]
    fn nested(&mut self, loosest: Level) -> Parsed<ExprId> {
        if self.depth >= limits::NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let inner = self.binary(loosest)?;
        self.depth -= 1;
        Ok(inner)
    }

    #[cold]
    fn too_deep(&mut self) -> Failed {
        let message = format!("this expression is nested more than {} deep", limits::NESTING);
        self.error(&codes::TOO_DEEP, self.token.range, message)
    }

    #[inline(always)]
    fn operand(&mut self) -> Parsed<ExprId> {
        let start = self.token.range.start;
        let kind = match self.token.kind {
            TokenKind::Name => {
                let name = self.ident("a name")?;
                return if self.at(TokenKind::OpenParen) { self.call(name) } else { self.place(name) };
            }
            TokenKind::OpenParen => {
                self.advance();
                let inner = self.nested(Level::LooseLogic)?;
                self.expect(TokenKind::CloseParen, "`)`")?;
                ExprKind::Bracketed(inner)
            }
            TokenKind::Function => {
                self.advance();
                ExprKind::Code(self.ident("the name of a function")?.name)
            }
            TokenKind::Plus => self.prefix(UnaryOp::Plus, Level::Prefix)?,
            TokenKind::Minus => self.prefix(UnaryOp::Minus, Level::Prefix)?,
            TokenKind::Not if self.dialect == Dialect::Game => self.prefix(UnaryOp::Not, Level::Sum)?,
            TokenKind::Not => self.prefix(UnaryOp::Not, Level::Equality)?,
            TokenKind::Integer if let Some(value) = literal::integer(self.token.range.slice(self.text)) => {
                self.advance();
                ExprKind::Integer(value)
            }
            _ => self.literal()?,
        };
        Ok(self.node(kind, start))
    }

    #[inline(never)]
    fn prefix(&mut self, op: UnaryOp, loosest: Level) -> Parsed<ExprKind> {
        self.advance();
        Ok(ExprKind::Unary { op, operand: self.nested(loosest)? })
    }

    /// A variable or an array element, after its name.
    #[inline(always)]
    pub fn place(&mut self, name: Ident) -> Parsed<ExprId> {
        let kind = if self.eat(TokenKind::OpenBracket) {
            let index = self.nested(Level::LooseLogic)?;
            self.expect(TokenKind::CloseBracket, "`]`")?;
            ExprKind::Element { array: name.name, index }
        } else {
            ExprKind::Variable(name.name)
        };
        Ok(self.node(kind, name.range.start))
    }

    /// A call, after the function's name.
    #[inline(always)]
    pub fn call(&mut self, function: Ident) -> Parsed<ExprId> {
        self.expect(TokenKind::OpenParen, "`(`")?;
        let args = if self.eat(TokenKind::CloseParen) { Args { start: 0, len: 0 } } else { self.args()? };
        Ok(self.node(ExprKind::Call { function: function.name, args }, function.range.start))
    }

    /// One or more arguments, and the bracket after them.
    fn args(&mut self) -> Parsed<Args> {
        let first = self.exprs.pending_args.len();
        let mut last = self.nested(Level::LooseLogic)?;
        while self.eat(TokenKind::Comma) {
            self.exprs.pending_args.push(last);
            last = self.nested(Level::LooseLogic)?;
        }
        self.expect(TokenKind::CloseParen, "`,` or `)`")?;
        let Exprs { args, pending_args, .. } = &mut *self.exprs;
        let start = args.len();
        if first < pending_args.len() {
            args.extend(pending_args.drain(first..));
        }
        args.push(last);
        Ok(Args { start: start as u32, len: (args.len() - start) as u32 })
    }

    /// Any literal but a well-formed integer.
    #[inline(never)]
    fn literal(&mut self) -> Parsed<ExprKind> {
        let range = self.token.range;
        let text = range.slice(self.text);
        let kind = match self.token.kind {
            TokenKind::Integer => {
                let error = self.diagnostic(&codes::LITERAL, range, "an octal number cannot hold an 8 or a 9");
                self.fail(error.with_hint("a leading 0 makes a number octal"));
                ExprKind::Integer(1)
            }
            TokenKind::Rawcode => {
                if text.iter().any(|byte| matches!(byte, 0 | 0xFF)) {
                    self.refuse_end_of_file_bytes(range, "rawcode");
                }
                ExprKind::Integer(literal::rawcode(text).unwrap_or_else(|fault| {
                    self.error(&codes::LITERAL, range, format!("this rawcode {fault}"));
                    1
                }))
            }
            TokenKind::String => {
                self.check_string(range);
                ExprKind::String
            }
            TokenKind::Real => ExprKind::Real,
            TokenKind::True => ExprKind::Boolean(true),
            TokenKind::False => ExprKind::Boolean(false),
            TokenKind::Null => ExprKind::Null,
            _ => return Err(self.unexpected("a value")),
        };
        self.advance();
        Ok(kind)
    }

    fn check_string(&mut self, range: Range) {
        let mut at = range.start as usize;
        while let Some(found) = memchr::memchr3(b'\\', 0, 0xFF, &self.text[at..range.end as usize]) {
            at += found;
            if self.text[at] != b'\\' {
                return self.refuse_end_of_file_bytes(range, "string");
            }
            if literal::escape(self.text[at + 1]).is_none() {
                let error = self.diagnostic(&codes::LITERAL, Range::new(at as u32, at as u32 + 1), "unknown escape");
                self.fail(error.with_hint("for a backslash, write `\\\\`"));
                return;
            }
            at += 2;
        }
    }

    #[inline(always)]
    fn node(&mut self, kind: ExprKind, start: u32) -> ExprId {
        self.exprs.push(Expr { kind, range: Range::new(start, self.previous_end) })
    }
}
