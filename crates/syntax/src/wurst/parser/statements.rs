//! Statements, in Wurst's form and in that of JASS.

use senf_source::{Range, limits};
use smallvec::SmallVec;

use super::Parser;
use crate::wurst::ast::{
    Arm, BinaryOp, Block, Case, Expr, ExprId, ExprKind, List, Local, LoopVariable, Stmt, StmtId, StmtKind,
};
use crate::wurst::token::Kind;

impl Parser<'_> {
    /// The statements below the line that has just ended. There may be none.
    pub(super) fn block(&mut self) -> Block {
        let start = self.last_end();
        let mut statements = SmallVec::<[StmtId; 8]>::new();
        self.lines_until(Self::is_past_statements, |parser| statements.push(parser.statement()));
        Block { statements: List::store(&mut self.tree.pools.stmts, statements), range: self.since(start) }
    }

    fn is_past_statements(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Case | Default | Function | Native | Public | Private | Class | Init)
            || (self.kind == Globals && self.peek(1) == Newline)
    }

    fn statement(&mut self) -> StmtId {
        let start = self.start();
        let has_jass = self.has_end_keywords();
        let stands_alone = self.peek(1) == Kind::Newline;
        let kind = match self.kind {
            Kind::If => self.if_statement(),
            Kind::Switch => self.switch(),
            Kind::For => self.for_loop(),
            Kind::While => {
                let keyword = self.advance();
                StmtKind::While { condition: self.expr(), body: self.body(Kind::End, keyword) }
            }
            Kind::Loop if has_jass && stands_alone => {
                let keyword = self.advance();
                StmtKind::Loop(self.body(Kind::EndLoop, keyword))
            }
            Kind::Debug if has_jass && (self.peek(1).is_name() || self.peek(1) == Kind::If) => self.debug(),
            Kind::Else | Kind::Case | Kind::Default => self.orphan(),
            Kind::Function | Kind::Class | Kind::Public | Kind::Private | Kind::Static | Kind::Override => {
                let hint = Some("it is indented as part of the block above");
                self.error(self.range(), "a declaration cannot stand among statements", hint);
                self.skip_line_and_block();
                StmtKind::Error
            }
            _ => self.simple_statement(),
        };
        self.tree.stmts.push(Stmt { kind, range: self.since(start) })
    }

    /// Ends the line, and reads the block that belongs to `keyword`.
    pub(super) fn body(&mut self, end: Kind, keyword: Range) -> Block {
        self.end_line();
        let block = self.block();
        self.end_block(end, keyword);
        block
    }

    /// Like the game, leaves out what is marked `debug`.
    fn debug(&mut self) -> StmtKind {
        self.advance();
        if self.enter() {
            self.statement();
            self.leave();
        }
        StmtKind::Skip
    }

    fn orphan(&mut self) -> StmtKind {
        let owner = if self.kind == Kind::Else { "`if`" } else { "`switch`" };
        let message = format!("this {} belongs to no {owner}", self.kind.description());
        self.error(self.range(), message, Some("check its indentation"));
        self.skip_line_and_block();
        StmtKind::Error
    }

    fn simple_statement(&mut self) -> StmtKind {
        let has_jass = self.has_end_keywords();
        let next = self.peek(1);
        let kind = match self.kind {
            Kind::Skip if next == Kind::Newline => self.keyword_statement(StmtKind::Skip),
            Kind::Break if next == Kind::Newline => self.keyword_statement(StmtKind::Break),
            Kind::Continue if next == Kind::Newline => self.keyword_statement(StmtKind::Continue),
            Kind::Return => {
                self.advance();
                StmtKind::Return((self.kind != Kind::Newline).then(|| self.expr()))
            }
            Kind::ExitWhen if has_jass => {
                self.advance();
                StmtKind::ExitWhen(self.expr())
            }
            Kind::Set | Kind::Call if has_jass && (next.is_name() || next.is_reserved()) => {
                self.advance();
                self.assignment_or_expr()
            }
            Kind::Local if has_jass && (next.is_name() || next.is_reserved()) => {
                self.advance();
                self.local()
            }
            Kind::Let | Kind::Var | Kind::Constant => self.local(),
            _ if self.is_at_typed_name() => self.local(),
            _ => self.assignment_or_expr(),
        };
        self.end_line();
        kind
    }

    fn keyword_statement(&mut self, kind: StmtKind) -> StmtKind {
        self.advance();
        kind
    }

    fn local(&mut self) -> StmtKind {
        let is_constant = self.eat(Kind::Let) || self.eat(Kind::Constant);
        let may_infer = is_constant || self.eat(Kind::Var);
        let ty = (!may_infer || self.is_at_typed_name()).then(|| self.ty());
        let name = self.name("the variable's name");
        StmtKind::Local(Local { name, ty, value: self.initial_value(), is_constant })
    }

    pub(super) fn initial_value(&mut self) -> Option<ExprId> {
        if self.eat(Kind::Assign) {
            return Some(self.expr());
        }
        // A value was probably meant, and the checker should not miss it too.
        (self.kind != Kind::Newline || self.line_has_failed).then(|| {
            self.expected("`=` or the end of the line");
            self.missing_expr()
        })
    }

    fn assignment_or_expr(&mut self) -> StmtKind {
        let target = self.expr();
        let operator = match self.kind {
            _ if matches!(self.tree[target].kind, ExprKind::Missing) => return StmtKind::Error,
            _ if self.is_line_start() => return StmtKind::Expr(target),
            Kind::Assign => None,
            Kind::PlusAssign | Kind::PlusPlus => Some(BinaryOp::Add),
            Kind::MinusAssign | Kind::MinusMinus => Some(BinaryOp::Subtract),
            Kind::StarAssign => Some(BinaryOp::Multiply),
            Kind::SlashAssign => Some(BinaryOp::Divide),
            _ => return StmtKind::Expr(target),
        };
        let is_step = matches!(self.kind, Kind::PlusPlus | Kind::MinusMinus);
        let range = self.advance();
        let value = if is_step { self.tree.exprs.push(Expr { kind: ExprKind::Int(1), range }) } else { self.expr() };
        StmtKind::Assign { target, operator, value }
    }

    fn if_statement(&mut self) -> StmtKind {
        let keyword = self.advance();
        let mut arms = SmallVec::<[Arm; 4]>::new();
        let otherwise = loop {
            let condition = self.expr();
            if self.has_end_keywords() {
                self.eat(Kind::Then);
            }
            self.end_line();
            arms.push(Arm { condition, body: self.block() });
            if arms.len() > limits::CHAIN_LENGTH as usize {
                self.give_up(format!("this `if` has more than {} branches", limits::CHAIN_LENGTH));
            }
            if self.kind == Kind::ElseIf && self.peek(1) != Kind::Assign {
                if !self.has_end_keywords() {
                    self.error(self.range(), "in a package, `elseif` is written `else if`", None);
                }
                self.advance();
            } else if !self.eat(Kind::Else) {
                break None;
            } else if !self.eat(Kind::If) {
                self.end_line();
                break Some(self.block());
            }
        };
        self.end_block(Kind::EndIf, keyword);
        StmtKind::If { arms: List::store(&mut self.tree.pools.arms, arms), otherwise }
    }

    fn switch(&mut self) -> StmtKind {
        let keyword = self.advance();
        let subject = self.expr();
        self.end_line();
        let mut cases = Vec::new();
        let (mut default, mut values) = (None, 0);
        self.lines(|parser| {
            if default.is_some() && matches!(parser.kind, Kind::Case | Kind::Default) {
                parser.error(parser.range(), "`default` must be the last case of its `switch`", None);
            }
            match parser.kind {
                Kind::Case => {
                    let case = parser.case();
                    cases.push(case);
                    values += case.values.len();
                    if values > limits::CHAIN_LENGTH as usize {
                        parser.give_up(format!("this `switch` has more than {} values", limits::CHAIN_LENGTH));
                    }
                }
                Kind::Default => {
                    parser.advance();
                    parser.end_line();
                    default = Some(parser.block());
                }
                _ => {
                    parser.expected("`case` or `default`");
                    parser.skip_line_and_block();
                }
            }
        });
        self.end_block(Kind::End, keyword);
        StmtKind::Switch { subject, cases: List::store(&mut self.tree.pools.cases, cases), default }
    }

    fn case(&mut self) -> Case {
        let start = self.advance().start;
        let mut values = SmallVec::<[ExprId; 4]>::new();
        loop {
            values.push(self.expr());
            if !self.eat(Kind::Pipe) {
                break;
            }
        }
        self.end_line();
        let values = List::store(&mut self.tree.pools.exprs, values);
        Case { values, body: self.block(), range: self.since(start) }
    }

    fn for_loop(&mut self) -> StmtKind {
        let keyword = self.advance();
        let _ = self.eat(Kind::Let) || self.eat(Kind::Var);
        let is_untyped = matches!(self.peek(1), Kind::In | Kind::From) || !self.is_at_typed_name();
        let ty = (!is_untyped).then(|| self.ty());
        let variable = LoopVariable { name: self.name("the loop's variable"), ty };
        if self.eat(Kind::Assign) {
            let start = self.expr();
            let is_down = self.eat(Kind::DownTo);
            let end = if is_down || self.eat(Kind::To) { self.expr() } else { self.absent("`to` or `downto`") };
            let step = self.eat(Kind::Step).then(|| self.expr());
            StmtKind::ForRange { variable, start, end, step, is_down, body: self.body(Kind::End, keyword) }
        } else if self.eat(Kind::From) {
            StmtKind::ForFrom { variable, iterator: self.expr(), body: self.body(Kind::End, keyword) }
        } else {
            let iterable = if self.eat(Kind::In) { self.expr() } else { self.absent("`=`, `in` or `from`") };
            StmtKind::ForIn { variable, iterable, body: self.body(Kind::End, keyword) }
        }
    }

    /// Stands for the expression that should have followed `keywords`.
    fn absent(&mut self, keywords: &str) -> ExprId {
        self.expected(keywords);
        self.missing_expr()
    }
}
