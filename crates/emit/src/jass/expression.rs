//! Prints expressions. The game, its manual and other tools disagree on `and`, `or`, `not` and unary minus, so
//! brackets go wherever two readings could differ.

use cranelift_entity::EntityRef;
use senf_ir::{BinaryOp, Const, Expr, ExprId, UnaryOp, Var};

use super::function::Printer;
use super::literal;

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Logic,
    Not,
    Comparison,
    Negation,
    Sum,
    Product,
    Atom,
}

impl Printer<'_> {
    /// Prints a value where JASS itself turns an integer into a real: in an assignment or as an argument.
    pub fn converted(&mut self, expr: ExprId) {
        self.expr(self.integer_under(expr).unwrap_or(expr));
    }

    pub fn expr(&mut self, expr: ExprId) {
        match self.function[expr] {
            Expr::Const(value) => self.constant(value),
            Expr::Read(var) => self.var(var),
            Expr::Element { array, index } => self.element(array, index),
            Expr::Unary { op: UnaryOp::Negate, operand } => {
                self.out.push("-");
                self.operand(operand, Level::Atom);
            }
            Expr::Unary { op: UnaryOp::Not, operand } => {
                self.out.word("not");
                self.out.space();
                self.operand(operand, Level::Atom);
            }
            Expr::Unary { op: UnaryOp::IntToReal, operand } => {
                self.operand(operand, Level::Product);
                self.out.infix("*");
                self.out.push("1.");
            }
            Expr::Unary { op: UnaryOp::Reinterpret(_), operand } => self.expr(operand),
            Expr::Binary { op, left, right } => self.binary(op, left, right),
            Expr::Call { function, args } => {
                self.out.word(&self.names.functions[function]);
                self.out.push("(");
                for (index, &arg) in self.function.args(args).iter().enumerate() {
                    if index > 0 {
                        self.out.comma();
                    }
                    self.converted(arg);
                }
                self.out.push(")");
            }
        }
    }

    pub fn var(&mut self, var: Var) {
        match var {
            Var::Local(local) => self.out.word(&self.locals[local.index()]),
            Var::Global(global) => self.out.word(&self.names.globals[global]),
        }
    }

    pub fn element(&mut self, array: Var, index: ExprId) {
        self.var(array);
        self.out.push("[");
        self.expr(index);
        self.out.push("]");
    }

    pub fn constant(&mut self, value: Const) {
        match value {
            // Its magnitude is no integer.
            Const::Int(i32::MIN) => self.out.push("(-2147483647-1)"),
            Const::Int(value) => {
                self.out.push(if value < 0 { "-" } else { "" });
                literal::natural(&mut self.out, value.unsigned_abs());
            }
            Const::Real(value) => {
                self.out.push(if value.get().is_sign_negative() { "-" } else { "" });
                literal::magnitude(&mut self.out, value.get());
            }
            Const::Bool(value) => self.out.word(if value { "true" } else { "false" }),
            Const::String(string) => {
                if !literal::string(&mut self.out, &self.program.strings[string]) {
                    self.unwritable.push((string, self.place));
                }
            }
            Const::Code(function) => {
                self.out.word("function");
                self.out.word(&self.names.functions[function]);
            }
            Const::Null(_) => self.out.word("null"),
        }
    }

    fn binary(&mut self, op: BinaryOp, mut left: ExprId, mut right: ExprId) {
        // One real operand makes JASS convert the other.
        match (self.integer_under(left), self.integer_under(right)) {
            (_, Some(integer)) => right = integer,
            (Some(integer), None) => left = integer,
            (None, None) => {}
        }
        let (symbol, level) = spelling(op);
        let (left_level, right_level) = match level {
            Level::Logic if matches!(self.function[left], Expr::Binary { op: inner, .. } if inner == op) => {
                (Level::Logic, Level::Not)
            }
            Level::Logic => (Level::Not, Level::Not),
            Level::Comparison => (Level::Negation, Level::Negation),
            Level::Sum => (Level::Negation, Level::Product),
            _ => (Level::Product, Level::Atom),
        };
        self.operand(left, left_level);
        self.out.infix(symbol);
        self.operand(right, right_level);
    }

    fn operand(&mut self, expr: ExprId, at_least: Level) {
        if self.level(expr) >= at_least {
            self.expr(expr);
        } else {
            self.out.push("(");
            self.expr(expr);
            self.out.push(")");
        }
    }

    fn level(&self, expr: ExprId) -> Level {
        match self.function[expr] {
            Expr::Const(Const::Int(value)) if value < 0 && value != i32::MIN => Level::Negation,
            Expr::Const(Const::Real(value)) if value.get().is_sign_negative() => Level::Negation,
            Expr::Unary { op: UnaryOp::Negate, .. } => Level::Negation,
            Expr::Unary { op: UnaryOp::Not, .. } => Level::Not,
            Expr::Unary { op: UnaryOp::IntToReal, .. } => Level::Product,
            Expr::Binary { op, .. } => spelling(op).1,
            _ => Level::Atom,
        }
    }

    fn integer_under(&self, expr: ExprId) -> Option<ExprId> {
        match self.function[expr] {
            Expr::Unary { op: UnaryOp::IntToReal, operand } => Some(operand),
            _ => None,
        }
    }
}

fn spelling(op: BinaryOp) -> (&'static str, Level) {
    match op {
        BinaryOp::Add | BinaryOp::Concat => ("+", Level::Sum),
        BinaryOp::Subtract => ("-", Level::Sum),
        BinaryOp::Multiply => ("*", Level::Product),
        BinaryOp::Divide => ("/", Level::Product),
        BinaryOp::Remainder => ("%", Level::Product),
        BinaryOp::Modulo => unreachable!("modulo has become a call"),
        BinaryOp::Equal => ("==", Level::Comparison),
        BinaryOp::NotEqual => ("!=", Level::Comparison),
        BinaryOp::Less => ("<", Level::Comparison),
        BinaryOp::LessOrEqual => ("<=", Level::Comparison),
        BinaryOp::Greater => (">", Level::Comparison),
        BinaryOp::GreaterOrEqual => (">=", Level::Comparison),
        BinaryOp::And => ("and", Level::Logic),
        BinaryOp::Or => ("or", Level::Logic),
    }
}
