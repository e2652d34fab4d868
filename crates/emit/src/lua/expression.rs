//! Prints expressions, with the IR's meaning wherever Lua's operators have another.

use senf_ir::{BinaryOp, Const, Expr, ExprId, FunctionId, Ty, UnaryOp, Var};
use smallvec::SmallVec;

use super::function::{MAX_PARAMETERS, Part, Printer};
use super::literal;
use super::natives::Adapter;
use super::runtime::Section;

/// The operands of one run of `..`. Lua nests them to the right, so each costs a level and a register.
const MAX_JOINED: usize = 16;

/// Lua stores the items of a table constructor this many at a time.
const ITEMS_PER_FLUSH: usize = 50;

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Comparison,
    Join,
    Sum,
    Product,
    Unary,
    Atom,
}

/// How a binary operation is written.
#[derive(Clone, Copy)]
enum Form {
    Infix(&'static str, Level),
    Helper(Section, &'static str),
    /// A run of `..`, for when some operand is known not to be null.
    Join,
    /// A helper's work in place, since a call costs Lua more than a few reads. `A` and `B` stand for the operands.
    Inline(&'static str, Level),
    /// A constant by zero: the idiom for ending a thread on purpose.
    Stop,
}

impl<'a> Printer<'a> {
    pub fn expr(&mut self, expr: ExprId) {
        self.operand(expr, Level::Or);
    }

    pub fn bracketed(&mut self, expr: ExprId) {
        self.out.push("(");
        self.expr(expr);
        self.out.push(")");
    }

    /// Prints the opposite of a condition.
    pub fn negation(&mut self, condition: ExprId) {
        match self.function[condition] {
            Expr::Unary { op: UnaryOp::Not, operand } => self.expr(operand),
            Expr::Binary { op, left, right } if let Some(op) = self.opposite(op, right) => {
                self.binary(self.form(op, left, right), left, right);
            }
            _ => self.not(condition),
        }
    }

    fn opposite(&self, op: BinaryOp, right: ExprId) -> Option<BinaryOp> {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let opposite = match op {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
            _ => return None,
        };
        (!self.is_real(right)).then_some(opposite)
    }

    fn operand(&mut self, expr: ExprId, at_least: Level) {
        self.load.depth += 1;
        self.left_operand(expr, at_least);
        self.load.depth -= 1;
    }

    /// Lua reads a chain of left operands in a loop, so they do not nest unless they are in brackets.
    fn left_operand(&mut self, id: ExprId, at_least: Level) {
        let expr = self.function[id];
        self.load.nodes += 1;
        if !matches!(expr, Expr::Const(_) | Expr::Read(_)) && !self.load.has_room(self.needs(expr)) {
            return self.call_part(Part::Value(id));
        }
        match expr {
            Expr::Const(value) => self.within(constant_level(value), at_least, |this| this.constant(value)),
            Expr::Read(var) => self.var(var),
            Expr::Element { array, index } => self.element(array, index),
            Expr::Unary { op, operand } => {
                let level = if op == UnaryOp::IntToReal { Level::Sum } else { Level::Unary };
                self.within(level, at_least, |this| this.unary(op, operand));
            }
            Expr::Binary { op, left, right } => {
                let form = self.form(op, left, right);
                let level = match form {
                    Form::Infix(_, level) | Form::Inline(_, level) => level,
                    Form::Join => Level::Join,
                    Form::Helper(..) | Form::Stop => Level::Atom,
                };
                self.within(level, at_least, |this| this.binary(form, left, right));
            }
            Expr::Call { function, args } => self.call(function, self.function.args(args)),
        }
    }

    /// The registers that an expression takes for itself.
    fn needs(&self, expr: Expr) -> usize {
        match expr {
            Expr::Call { args, .. } if self.function.args(args).len() > MAX_PARAMETERS => ITEMS_PER_FLUSH + 3,
            Expr::Call { args, .. } => self.function.args(args).len() + 3,
            _ => MAX_JOINED,
        }
    }

    fn within(&mut self, level: Level, at_least: Level, print: impl FnOnce(&mut Self)) {
        if level >= at_least {
            return print(self);
        }
        self.out.push("(");
        self.load.depth += 1;
        print(self);
        self.load.depth -= 1;
        self.out.push(")");
    }

    /// Prints while some registers hold earlier operands.
    pub fn holding(&mut self, registers: usize, print: impl FnOnce(&mut Self)) {
        self.load.temporaries += registers;
        print(self);
        self.load.temporaries -= registers;
    }

    pub fn var(&mut self, var: Var) {
        match var {
            Var::Local(local) => self.local(local),
            Var::Global(global) => self.out.word(&self.context.names.globals[global]),
        }
    }

    pub fn element(&mut self, array: Var, index: ExprId) {
        self.var(array);
        self.out.push("[");
        self.holding(1, |this| this.expr(index));
        self.out.push("]");
    }

    pub fn constant(&mut self, value: Const) {
        match value {
            // Its magnitude would be read as a real.
            Const::Int(i32::MIN) => self.out.push("-2147483647-1"),
            Const::Int(value) => {
                self.out.push(if value < 0 { "-" } else { "" });
                self.out.number(value.unsigned_abs());
            }
            Const::Real(value) => {
                self.out.separate();
                match value.get() {
                    value if value.is_nan() => self.out.push("0/0"),
                    value if value.is_infinite() => self.out.push(if value < 0.0 { "-1/0" } else { "1/0" }),
                    value => self.out.format(format_args!("{value:?}")),
                }
            }
            Const::Bool(value) => self.out.word(if value { "true" } else { "false" }),
            Const::String(string) => literal::string(&mut self.out, &self.context.program.strings[string]),
            Const::Code(function) => {
                self.out.word("senf_code[");
                self.out.push(&self.context.names.functions[function]);
                self.out.push("]");
            }
            Const::Null(_) => self.out.word("nil"),
        }
    }

    fn not(&mut self, operand: ExprId) {
        self.out.word("not");
        self.out.space();
        self.operand(operand, Level::Atom);
    }

    fn unary(&mut self, op: UnaryOp, operand: ExprId) {
        match op {
            UnaryOp::Negate => {
                self.out.push("-");
                self.operand(operand, Level::Atom);
            }
            UnaryOp::Not => self.not(operand),
            UnaryOp::IntToReal => {
                self.left_operand(operand, Level::Sum);
                self.out.infix("+");
                self.out.push("0.0");
            }
            UnaryOp::Reinterpret(ty) => {
                self.sections.add(Section::Bits);
                self.out.word("senf_from_bits(senf_to_bits(");
                self.load.depth += 1;
                self.holding(2, |this| this.expr(operand));
                self.load.depth -= 1;
                self.out.format(format_args!("),\"{}\")", self.context.program.type_name(ty)));
            }
        }
    }

    fn form(&self, op: BinaryOp, left: ExprId, right: ExprId) -> Form {
        let (dividend, divisor) = (self.function[left], self.function[right]);
        let by_positive = matches!(divisor, Expr::Const(Const::Int(1..)));
        let (repeats_left, repeats_right) = (self.may_repeat(dividend), self.may_repeat(divisor));
        match op {
            BinaryOp::Add => Form::Infix("+", Level::Sum),
            BinaryOp::Subtract => Form::Infix("-", Level::Sum),
            BinaryOp::Multiply => Form::Infix("*", Level::Product),
            BinaryOp::Divide => match dividend {
                Expr::Const(_) if divisor == Expr::Const(Const::Int(0)) => Form::Stop,
                _ if repeats_left && by_positive => Form::Inline("A<0 and(A+(B-1))//B or A//B", Level::Or),
                _ if !self.is_real(right) => Form::Helper(Section::Divide, "senf_divide"),
                _ if divisor.is_nonzero() => Form::Infix("/", Level::Product),
                _ if repeats_right => Form::Inline("A/(B~=0.0 and B or error\"division by zero\")", Level::Product),
                _ => Form::Helper(Section::RealDivide, "senf_real_divide"),
            },
            BinaryOp::Remainder if repeats_left && by_positive => Form::Inline("A<0 and A%-B or A%B", Level::Or),
            BinaryOp::Remainder => Form::Helper(Section::Remainder, "senf_remainder"),
            BinaryOp::Modulo if by_positive => Form::Infix("%", Level::Product),
            BinaryOp::Modulo if self.is_real(right) => Form::Helper(Section::RealModulo, "senf_real_modulo"),
            BinaryOp::Modulo => Form::Helper(Section::Modulo, "senf_modulo"),
            BinaryOp::Concat if self.is_text(right) || self.is_text(left) => Form::Join,
            BinaryOp::Concat if repeats_left && repeats_right => Form::Inline("A and B and A..B or A or B", Level::Or),
            BinaryOp::Concat => Form::Helper(Section::Concat, "senf_concat"),
            BinaryOp::Equal if !self.is_real(right) => Form::Infix("==", Level::Comparison),
            BinaryOp::Equal if repeats_left && repeats_right => {
                Form::Inline("A-B<0.001 and B-A<0.001 or A==B", Level::Or)
            }
            BinaryOp::Equal => Form::Helper(Section::RealEqual, "senf_real_equal"),
            BinaryOp::NotEqual => Form::Infix("~=", Level::Comparison),
            BinaryOp::Less => Form::Infix("<", Level::Comparison),
            BinaryOp::LessOrEqual => Form::Infix("<=", Level::Comparison),
            BinaryOp::Greater => Form::Infix(">", Level::Comparison),
            BinaryOp::GreaterOrEqual => Form::Infix(">=", Level::Comparison),
            BinaryOp::And => Form::Infix("and", Level::And),
            BinaryOp::Or => Form::Infix("or", Level::Or),
        }
    }

    fn binary(&mut self, form: Form, left: ExprId, right: ExprId) {
        match form {
            Form::Infix(symbol, level) => {
                let (left_level, right_level) = match level {
                    Level::Or => (Level::Or, Level::And),
                    Level::And => (Level::And, Level::Comparison),
                    Level::Comparison => (Level::Join, Level::Join),
                    // A minus after a minus would start a comment.
                    Level::Sum if symbol == "-" && self.starts_with_minus(right) => (Level::Sum, Level::Atom),
                    Level::Sum => (Level::Sum, Level::Product),
                    _ => (Level::Product, Level::Unary),
                };
                self.left_operand(left, left_level);
                self.out.infix(symbol);
                self.holding(1, |this| this.operand(right, right_level));
            }
            Form::Helper(section, helper) => {
                self.sections.add(section);
                self.out.word(helper);
                self.out.push("(");
                self.arguments(&[left, right]);
                self.out.push(")");
            }
            Form::Join => self.join(left, right),
            Form::Inline(pattern, _) => {
                for piece in pattern.split_inclusive(['A', 'B']) {
                    self.out.push(piece.trim_end_matches(['A', 'B']));
                    if let Some(operand) = [('A', left), ('B', right)].iter().find(|(it, _)| piece.ends_with(*it)) {
                        self.load.nodes += 1;
                        self.holding(2, |this| this.operand(operand.1, Level::Atom));
                    }
                }
            }
            Form::Stop => {
                self.sections.add(Section::Stop);
                self.out.word("senf_stop()");
            }
        }
    }

    fn join(&mut self, mut first: ExprId, last: ExprId) {
        let mut operands: SmallVec<[ExprId; MAX_JOINED]> = smallvec::smallvec![last];
        while let Expr::Binary { op: BinaryOp::Concat, left, right } = self.function[first]
            && operands.len() + 1 < MAX_JOINED
        {
            operands.push(right);
            first = left;
        }
        operands.push(first);
        let depth = self.load.depth;
        for (position, &operand) in operands.iter().rev().enumerate() {
            if position > 0 {
                self.out.infix("..");
            }
            self.load.depth = depth + position / 2;
            self.holding(position, |this| this.text(operand));
        }
        self.load.depth = depth;
    }

    /// Prints a string with `""` in place of null.
    fn text(&mut self, expr: ExprId) {
        if self.is_text(expr) {
            return self.operand(expr, Level::Sum);
        }
        self.load.nodes += 1;
        self.out.push("(");
        self.operand(expr, Level::Or);
        self.out.infix("or");
        self.out.push("\"\")");
    }

    fn call(&mut self, callee: FunctionId, args: &[ExprId]) {
        let name = &self.context.names.functions[callee];
        let adapter = self.context.adapters[callee];
        if let Adapter::Replace(section, helper) | Adapter::Through(section, helper) = adapter {
            self.sections.add(section);
            self.out.word(helper);
        } else {
            self.out.word(name);
        }
        self.out.push("(");
        match (adapter, args) {
            (Adapter::NeedsText, &[only]) => self.holding(1, |this| this.text(only)),
            (Adapter::Through(..), _) => {
                self.out.push(name);
                self.out.comma();
                self.holding(1, |this| this.arguments(args));
            }
            _ if args.len() > MAX_PARAMETERS => {
                self.out.push("{");
                self.load.depth += 1;
                args.chunks(ITEMS_PER_FLUSH).for_each(|items| {
                    self.holding(1, |this| this.arguments(items));
                    self.out.comma();
                });
                self.load.depth -= 1;
                self.out.push("}");
            }
            _ => self.arguments(args),
        }
        self.out.push(")");
    }

    fn arguments(&mut self, args: &[ExprId]) {
        for (position, &arg) in args.iter().enumerate() {
            if position > 0 {
                self.out.comma();
            }
            self.holding(position + 1, |this| this.expr(arg));
        }
    }

    /// Whether a release would rather evaluate this several times than call a helper.
    fn may_repeat(&self, expr: Expr) -> bool {
        let is_leaf = |expr| matches!(expr, Expr::Const(_) | Expr::Read(_));
        let is_cheap = is_leaf(expr) || matches!(expr, Expr::Element { index, .. } if is_leaf(self.function[index]));
        is_cheap && self.context.options.release
    }

    pub fn calls_runtime(&self, expr: ExprId) -> bool {
        match self.function[expr] {
            Expr::Binary { op, left, right } => matches!(self.form(op, left, right), Form::Helper(..) | Form::Stop),
            Expr::Call { function, .. } => {
                matches!(self.context.adapters[function], Adapter::Replace(..) | Adapter::Through(..))
            }
            _ => false,
        }
    }

    fn is_real(&self, expr: ExprId) -> bool {
        self.context.program.type_of(self.function, expr) == Some(Ty::Real)
    }

    /// Whether a string is known not to be null. It looks only so far, to stay linear in long chains.
    fn is_text(&self, mut expr: ExprId) -> bool {
        let is_plain_text = |expr: ExprId| match self.function[expr] {
            Expr::Const(value) => matches!(value, Const::String(_)),
            Expr::Call { function, .. } => self.context.adapters[function] == Adapter::GivesText,
            _ => false,
        };
        for _ in 0..MAX_JOINED {
            match self.function[expr] {
                Expr::Binary { right, .. } if is_plain_text(right) => return true,
                Expr::Binary { left, .. } => expr = left,
                _ => break,
            }
        }
        is_plain_text(expr)
    }

    fn starts_with_minus(&self, expr: ExprId) -> bool {
        match self.function[expr] {
            Expr::Const(value) => constant_level(value) != Level::Atom,
            Expr::Unary { op: UnaryOp::Negate, .. } => true,
            Expr::Binary { left, .. } => self.starts_with_minus(left),
            _ => false,
        }
    }
}

fn constant_level(value: Const) -> Level {
    match value {
        Const::Int(i32::MIN) => Level::Sum,
        Const::Int(..0) => Level::Unary,
        Const::Real(value) if !value.get().is_finite() => Level::Product,
        Const::Real(value) if value.get().is_sign_negative() => Level::Unary,
        _ => Level::Atom,
    }
}
