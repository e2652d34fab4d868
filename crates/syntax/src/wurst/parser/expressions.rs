//! Expressions, by precedence climbing.

use senf_source::{Range, limits};
use smallvec::SmallVec;

use super::Parser;
use crate::wurst::ast::{Access, BinaryOp, Expr, ExprId, ExprKind, List, TypeKind};
use crate::wurst::token::Kind;
use crate::wurst::{codes, literal};

/// Loosest first. A prefix operator takes all that binds tighter than itself, so `-a mod b` is `-(a mod b)`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Whole,
    Conditional,
    Or,
    And,
    Not,
    Equality,
    Comparison,
    Sum,
    Negation,
    Product,
}

fn binary_operator(kind: Kind) -> Option<(BinaryOp, Level)> {
    Some(match kind {
        Kind::Or => (BinaryOp::Or, Level::Or),
        Kind::And => (BinaryOp::And, Level::And),
        Kind::Equal => (BinaryOp::Equal, Level::Equality),
        Kind::NotEqual => (BinaryOp::NotEqual, Level::Equality),
        Kind::Less => (BinaryOp::Less, Level::Comparison),
        Kind::LessEqual => (BinaryOp::LessEqual, Level::Comparison),
        Kind::Greater => (BinaryOp::Greater, Level::Comparison),
        Kind::GreaterEqual => (BinaryOp::GreaterEqual, Level::Comparison),
        Kind::Plus => (BinaryOp::Add, Level::Sum),
        Kind::Minus => (BinaryOp::Subtract, Level::Sum),
        Kind::Star => (BinaryOp::Multiply, Level::Product),
        Kind::Slash => (BinaryOp::Divide, Level::Product),
        Kind::Percent => (BinaryOp::Remainder, Level::Product),
        Kind::Div => (BinaryOp::Div, Level::Product),
        Kind::Mod => (BinaryOp::Mod, Level::Product),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> ExprId {
        self.expr_above(Level::Whole)
    }

    /// An expression whose operators all bind tighter than `level`.
    fn expr_above(&mut self, level: Level) -> ExprId {
        if !self.enter() {
            return self.missing_expr();
        }
        let outer_height = std::mem::take(&mut self.height);
        let start = self.start();
        let mut left = self.operand();
        loop {
            let kind = match binary_operator(self.kind) {
                Some((operator, own)) if own > level => {
                    let operator_range = self.advance();
                    ExprKind::Binary { operator, operator_range, left, right: self.expr_above(own) }
                }
                None if self.kind == Kind::Question && level == Level::Whole => self.conditional(left),
                _ => break,
            };
            left = self.add_expr(kind, start);
        }
        self.height = self.height.max(outer_height);
        self.leave();
        left
    }

    fn conditional(&mut self, condition: ExprId) -> ExprKind {
        let mark = self.advance();
        if matches!(self.tree[condition].kind, ExprKind::Conditional { .. }) {
            let message = "the condition of this `?` is the whole conditional before it";
            let hint = Some("put brackets around the second conditional: `a ? b : (c ? d : e)`");
            self.report.add(&codes::CONDITIONAL_CHAIN, mark, message, hint);
        }
        let then = self.expr();
        let otherwise =
            if self.expect(Kind::Colon) { self.expr_above(Level::Conditional) } else { self.missing_expr() };
        ExprKind::Conditional { condition, then, otherwise }
    }

    fn operand(&mut self) -> ExprId {
        let start = self.start();
        let kind = match self.kind {
            Kind::Minus if self.is_at_least_integer() => {
                self.advance();
                self.advance();
                ExprKind::Int(i32::MIN)
            }
            Kind::Minus => ExprKind::Negate(self.prefixed(Level::Negation)),
            Kind::Not => ExprKind::Not(self.prefixed(Level::Not)),
            Kind::Destroy => ExprKind::Destroy(self.prefixed(Level::Whole)),
            _ if self.lambda_arrow().is_some() => return self.lambda(),
            _ => {
                let primary = self.primary();
                return self.postfix(primary, start);
            }
        };
        self.add_expr(kind, start)
    }

    fn prefixed(&mut self, level: Level) -> ExprId {
        self.advance();
        self.expr_above(level)
    }

    /// `-2147483648` is the one literal whose digits alone are too large.
    fn is_at_least_integer(&self) -> bool {
        self.peek(1) == Kind::Integer
            && self.tokens[self.at + 1].range.slice(self.text) == b"2147483648"
            && binary_operator(self.peek(2)).is_none_or(|(_, level)| level < Level::Negation)
    }

    fn postfix(&mut self, mut value: ExprId, start: u32) -> ExprId {
        loop {
            let kind = match self.kind {
                Kind::Dot => self.member(value, Access::Plain),
                Kind::DotDot => self.member(value, Access::Cascade),
                Kind::Question if self.peek(1) == Kind::Dot => {
                    self.advance();
                    self.member(value, Access::NullSafe)
                }
                Kind::OpenBracket if !self.is_line_start() => {
                    self.advance();
                    let index = self.expr();
                    self.close(Kind::CloseBracket, "`]`");
                    ExprKind::Index { array: value, index }
                }
                Kind::CastTo => {
                    self.advance();
                    ExprKind::Cast { value, ty: self.cast_type() }
                }
                Kind::InstanceOf => {
                    self.advance();
                    ExprKind::InstanceOf { value, ty: self.cast_type() }
                }
                _ => return value,
            };
            value = self.add_expr(kind, start);
        }
    }

    fn member(&mut self, receiver: ExprId, access: Access) -> ExprKind {
        self.advance();
        let name = self.name("a member's name");
        if !self.is_at_call() {
            return ExprKind::Member { receiver, access, name };
        }
        let type_args = if self.kind == Kind::Less { self.type_args() } else { List::EMPTY };
        ExprKind::MethodCall { receiver, access, name, type_args, args: self.args() }
    }

    /// After a name: whether arguments follow, perhaps with type arguments first.
    fn is_at_call(&self) -> bool {
        self.kind_at(self.after_type_args(self.at).unwrap_or(self.at)) == Kind::OpenParen
    }

    fn primary(&mut self) -> ExprId {
        let start = self.start();
        let kind = match self.kind {
            kind if kind.is_name() => self.named(),
            Kind::Integer | Kind::Real | Kind::Code | Kind::String => self.literal(),
            Kind::True => self.keyword_expr(ExprKind::Bool(true)),
            Kind::False => self.keyword_expr(ExprKind::Bool(false)),
            Kind::Null => self.keyword_expr(ExprKind::Null),
            Kind::This | Kind::Super if self.peek(1) == Kind::OpenParen => {
                let call = if self.kind == Kind::This { ExprKind::ThisCall } else { ExprKind::SuperCall };
                self.advance();
                call(self.args())
            }
            Kind::This => self.keyword_expr(ExprKind::This),
            Kind::Super => self.keyword_expr(ExprKind::Super),
            Kind::ThisType => {
                self.advance();
                ExprKind::Type(self.add_type(TypeKind::ThisType, start))
            }
            Kind::OpenParen => {
                let inner = self.prefixed(Level::Whole);
                self.close(Kind::CloseParen, "`)`");
                ExprKind::Paren(inner)
            }
            Kind::OpenBracket => {
                let elements = self.bracketed_exprs(Kind::CloseBracket, "`,` or `]`");
                ExprKind::Array(List::store(&mut self.tree.pools.exprs, elements))
            }
            Kind::New => {
                self.advance();
                ExprKind::New { class: self.class_type(), args: self.args() }
            }
            Kind::Function => self.function_ref(),
            Kind::Begin => self.begin_end(),
            _ => {
                self.expected("an expression");
                return self.missing_expr();
            }
        };
        self.add_expr(kind, start)
    }

    fn keyword_expr(&mut self, kind: ExprKind) -> ExprKind {
        self.advance();
        kind
    }

    fn named(&mut self) -> ExprKind {
        if let Some(end) = self.after_generic_receiver() {
            let mut ty = self.type_segment(None, |parser| parser.kind == Kind::Less);
            while self.at < end && self.eat(Kind::Dot) {
                ty = self.type_segment(Some(ty), |parser| parser.kind == Kind::Less);
            }
            return ExprKind::Type(ty);
        }
        let name = self.word();
        if !self.is_at_call() {
            return ExprKind::Name(name);
        }
        let type_args = if self.kind == Kind::Less { self.type_args() } else { List::EMPTY };
        ExprKind::Call { name, type_args, args: self.args() }
    }

    fn function_ref(&mut self) -> ExprKind {
        self.advance();
        let first = self.name("a function's name");
        if self.eat(Kind::Dot) {
            ExprKind::FunctionRef { scope: Some(first), name: self.name("a function's name") }
        } else {
            ExprKind::FunctionRef { scope: None, name: first }
        }
    }

    fn begin_end(&mut self) -> ExprKind {
        let begin = self.advance();
        self.end_line();
        let block = self.block();
        if !self.eat(Kind::End) {
            self.error(begin, "this `begin` has no `end`", Some("the lines between the two are indented"));
        }
        ExprKind::Block(block)
    }

    /// The arguments in brackets, if any, and the lambda block that may follow them.
    fn args(&mut self) -> List<ExprId> {
        let mut args = match self.kind {
            Kind::OpenParen => self.bracketed_exprs(Kind::CloseParen, "`,` or `)`"),
            _ => SmallVec::new(),
        };
        if !self.is_line_end() && self.lambda_arrow().is_some_and(|arrow| self.kind_at(arrow + 1) == Kind::Newline) {
            args.push(self.expr());
        }
        List::store(&mut self.tree.pools.exprs, args)
    }

    pub(super) fn bracketed_exprs(&mut self, close: Kind, what: &str) -> SmallVec<[ExprId; 8]> {
        self.advance();
        let mut exprs = SmallVec::new();
        // Published maps have `f(())` for `f()`.
        if self.kind == Kind::OpenParen && self.peek(1) == Kind::CloseParen && self.peek(2) == Kind::CloseParen {
            self.advance();
            self.advance();
        }
        if self.eat(close) {
            return exprs;
        }
        loop {
            exprs.push(self.expr());
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.close(close, what);
        exprs
    }

    fn lambda(&mut self) -> ExprId {
        let start = self.start();
        let params = match self.kind {
            Kind::Arrow => List::EMPTY,
            Kind::OpenParen => self.bracketed_params(Self::lambda_param),
            _ => self.param_list(Self::lambda_param),
        };
        let arrow = self.range();
        self.expect(Kind::Arrow);
        let body = if self.kind == Kind::Newline {
            self.end_line();
            let block = self.block();
            self.end_block(Kind::End, arrow);
            self.add_expr(ExprKind::Block(block), arrow.end)
        } else {
            self.expr()
        };
        self.add_expr(ExprKind::Lambda { params, body }, start)
    }

    fn literal(&mut self) -> ExprKind {
        let kind = self.kind;
        let range = self.advance();
        let text = range.slice(self.text);
        let (value, problem) = match kind {
            Kind::String => return self.string(range),
            Kind::Real => return ExprKind::Real(literal::real(text)),
            Kind::Code => {
                (literal::character_code(text).map(ExprKind::Int), "single quotes hold one or four characters")
            }
            _ => {
                let is_octal = text[0] == b'0' && text.iter().all(u8::is_ascii_digit);
                let problem = if is_octal {
                    "a leading 0 makes a number octal, and this is no octal number of 32 bits"
                } else {
                    "this number does not fit an int, which runs from -2147483648 to 2147483647"
                };
                (literal::integer(text).map(ExprKind::Int), problem)
            }
        };
        value.unwrap_or_else(|| {
            self.error_of(&codes::LITERAL, range, problem, None);
            ExprKind::Missing
        })
    }

    fn string(&mut self, range: Range) -> ExprKind {
        // Without both quotes it is an error already.
        let [b'"', inner @ .., b'"'] = range.slice(self.text) else { return ExprKind::String(List::EMPTY) };
        self.scratch.clear();
        if let Err(offset) = literal::unescape(inner, &mut self.scratch) {
            let at = range.start + 1 + offset as u32;
            let hint = Some(r"a backslash in a string is written `\\`");
            self.error_of(&codes::LITERAL, Range::new(at, at + 1), "this backslash starts no known escape", hint);
        }
        ExprKind::String(List::store(&mut self.tree.pools.bytes, self.scratch.iter().copied()))
    }

    pub(super) fn missing_expr(&mut self) -> ExprId {
        let at = self.last_end();
        self.tree.exprs.push(Expr { kind: ExprKind::Missing, range: Range::new(at, at) })
    }

    #[inline]
    fn add_expr(&mut self, kind: ExprKind, start: u32) -> ExprId {
        self.height += 1;
        if self.height > limits::CHAIN_LENGTH {
            self.give_up(format!("this expression chains more than {} operations", limits::CHAIN_LENGTH));
        }
        self.tree.exprs.push(Expr { kind, range: self.since(start) })
    }
}
