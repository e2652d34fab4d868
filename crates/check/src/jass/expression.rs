//! The types of expressions. Operands come before their operators in a tree, so one loop does it.

use senf_source::{Name, Range, name};
use senf_syntax::jass::{Args, BinaryOp, Expr, ExprId, ExprKind, Tree, UnaryOp, literal};

use super::context::Context;
use super::finding::Finding;
use super::pjass::Flag;
use super::{Fact, Function, FunctionId, Shape, Target, Ty, codes};

const MAX_ARGUMENTS: usize = 31;
const MAX_STRING_LITERAL: u32 = 1023;

const FAILED: Fact = Fact { ty: Ty::Unknown, target: Target::None };

impl Context<'_> {
    /// Checks a value and returns its type.
    pub fn value(&mut self, tree: Tree) -> Ty {
        for (id, expr) in self.exprs.of(tree) {
            let fact = self.node(id, expr);
            self.scope.facts.list.push(fact);
        }
        self.ty(tree.root)
    }

    /// Checks what a `set` assigns to.
    pub fn assignee(&mut self, tree: Tree) -> Fact {
        if let ExprKind::Variable(name) = self.exprs[tree.root].kind {
            let fact = self.place(name, tree.root, None);
            self.scope.facts.list.push(fact);
        } else {
            self.value(tree);
        }
        self.scope.facts[tree.root]
    }

    #[inline(always)]
    fn node(&mut self, id: ExprId, expr: &Expr) -> Fact {
        let ty = match expr.kind {
            ExprKind::Variable(name) => {
                let fact = self.place(name, id, None);
                self.refuse_unset(name, id, fact.target);
                return fact;
            }
            ExprKind::Element { array, index } => return self.place(array, id, Some(index)),
            ExprKind::Call { function, args } => return self.call(function, id, args),
            ExprKind::Code(function) => return self.code(function, id),
            ExprKind::Integer(_) => self.number(expr.range, Ty::Integer),
            ExprKind::Real => self.number(expr.range, Ty::Real),
            ExprKind::String => self.string(expr.range),
            ExprKind::Boolean(_) => Ty::Boolean,
            ExprKind::Null => Ty::Null,
            ExprKind::Unary { op, operand } => self.unary(op, id, operand),
            ExprKind::Binary { op, left, right } => self.binary(op, id, left, right),
            ExprKind::Bracketed(inner) => self.ty(inner),
            ExprKind::Error => Ty::Unknown,
        };
        Fact { ty, target: Target::None }
    }

    #[inline(always)]
    fn number(&mut self, range: Range, ty: Ty) -> Ty {
        if self.rules.has(Flag::CheckNumberLiterals) {
            self.refuse_overflow(range);
        }
        ty
    }

    #[cold]
    fn refuse_overflow(&mut self, range: Range) {
        let text = range.slice(self.text);
        if !text.starts_with(b"'") && literal::overflows(text) {
            self.report(&codes::NUMBER_OVERFLOW, range, "this number has more digits than 32 bits hold");
        }
    }

    #[inline(never)]
    fn string(&mut self, range: Range) -> Ty {
        let length = range.end - range.start - 2;
        if length > MAX_STRING_LITERAL {
            let message = format!("this string has {length} bytes; more than {MAX_STRING_LITERAL} break saved games");
            self.report(&codes::LONG_STRING, range, message).hint("join shorter strings with `+`");
        }
        Ty::String
    }

    #[inline(always)]
    fn place(&mut self, name: Name, id: ExprId, index: Option<ExprId>) -> Fact {
        let Some((target, shape)) = self.variable_named(name, id) else { return FAILED };
        if let Some(index) = index {
            self.expect(index, Ty::Integer, || "an index".into());
        }
        let is_true_shape = match target {
            Target::Global(global) if !self.checked.disguises.is_empty() => {
                self.checked.globals[global].is_array == shape.is_array
            }
            _ => true,
        };
        if shape.is_array == index.is_some() && is_true_shape {
            return Fact { ty: shape.ty, target };
        }
        self.misused_array(name, id, shape, index.is_some());
        Fact { ty: Ty::Unknown, target }
    }

    #[cold]
    fn misused_array(&mut self, name: Name, id: ExprId, shape: Shape, has_index: bool) {
        let range = self.exprs[id].range;
        match (shape.is_array, has_index) {
            (true, false) => self.report_late(&codes::ARRAY, range, format!("the array `{name}` needs an index")),
            (false, true) => self.report(&codes::ARRAY, range, format!("`{name}` is not an array")),
            _ => {
                let message =
                    format!("a local has changed whether `{name}` is an array, so this reaches into the game's memory");
                self.report(&codes::UNTRANSLATABLE, range, message)
            }
        };
    }

    /// The rule that goes by the order of the text. For locals, `senf check` follows control flow instead.
    #[inline(always)]
    fn refuse_unset(&mut self, name: Name, id: ExprId, target: Target) {
        let is_unset = match target {
            Target::Local(slot) => self.rules.is_pjass && !self.scope.is_set[slot as usize],
            Target::Global(global) if self.function.is_none() || self.rules.has(Flag::CheckGlobalsInit) => {
                let declared = &self.checked.globals[global];
                let reads_itself = declared.site == self.site && !self.rules.is_pjass;
                (!declared.has_value || reads_itself) && !declared.is_array && !self.scope.set_globals.contains(&global)
            }
            _ => false,
        };
        if is_unset && !self.has_gaps {
            self.unset(name, id);
        }
    }

    #[cold]
    fn unset(&mut self, name: Name, id: ExprId) {
        self.report_late(&codes::UNINITIALIZED, self.exprs[id].range, format!("`{name}` is read before it is set"));
    }

    #[inline(always)]
    fn call(&mut self, name: Name, id: ExprId, args: Args) -> Fact {
        let Some(callee) = self.function_named(name, id) else { return FAILED };
        let function = &self.checked.functions[callee];
        let args = self.exprs.args(args);
        if args.len() != function.params.len() {
            self.wrong_argument_count(function, id, args.len());
            return Fact { ty: Ty::Unknown, target: Target::Function(callee) };
        }
        for (&arg, param) in args.iter().zip(&function.params) {
            self.expect(arg, param.ty, move || format!("the parameter `{}` of `{name}`", param.name));
        }
        let is_plain = self.function.is_some_and(|caller| caller != callee)
            && !self.is_constant_function
            && args.len() <= MAX_ARGUMENTS
            && self.rules.flags.is_empty();
        if !is_plain {
            self.restricted_call(callee, id, args);
        }
        Fact { ty: function.result, target: Target::Function(callee) }
    }

    #[cold]
    fn wrong_argument_count(&mut self, function: &Function, id: ExprId, given: usize) {
        let takes = match function.params.len() {
            0 => "no arguments".into(),
            1 => "1 argument".into(),
            count => format!("{count} arguments"),
        };
        let message = format!("`{}` takes {takes}, but is given {given}", function.name);
        let params = function.params.iter().map(|param| format!("{} {}", self.type_name(param.ty), param.name));
        let params = params.collect::<Vec<_>>().join(", ");
        let finding = self.report(&codes::ARGUMENT_COUNT, self.exprs[id].range, message);
        if !params.is_empty() {
            finding.diagnostic.notes.push(format!("it takes {params}"));
        }
    }

    /// The rules that forbid a call in certain places.
    #[inline(never)]
    fn restricted_call(&mut self, callee: FunctionId, id: ExprId, args: &[ExprId]) {
        let function = &self.checked.functions[callee];
        let (name, range) = (function.name, self.exprs[id].range);
        if args.len() > MAX_ARGUMENTS {
            let message = format!("this call passes {} arguments; the game takes {MAX_ARGUMENTS}", args.len());
            self.report(&codes::TOO_MANY_ARGUMENTS, range, message);
        }
        if self.is_constant_function && !function.is_constant {
            self.report(
                &codes::CONSTANT,
                range,
                format!("a constant function cannot call `{name}`, which is not constant"),
            );
        }
        if self.is_local_initializer && self.function == Some(callee) {
            self.report(
                &codes::RECURSIVE_LOCAL,
                range,
                format!("`{name}` cannot call itself in a local's declaration"),
            )
            .hint("declare the local without a value, then `set` it");
        }
        if self.function.is_none()
            && let Some(effect) = effect_while_loading(name.as_str())
        {
            self.report(
                &codes::EARLY_NATIVE,
                range,
                format!("`{name}` {effect} when it is called in a `globals` block"),
            )
            .hint("set the global from a function");
        }
        let &[arg] = args else { return };
        let arg = self.exprs.unbracketed(arg);
        match (self.exprs[arg].kind, self.scope.facts[arg].target) {
            (ExprKind::String, _) if self.rules.has(Flag::CheckStringHash) && name == name!("StringHash") => {
                self.scope.hashed_strings.push((self.span(self.exprs[arg].range), self.rules));
            }
            (ExprKind::Code(filter), Target::Function(id))
                if self.rules.has(Flag::Filter)
                    && matches!(name.as_str(), "Filter" | "Condition")
                    && !matches!(self.checked.functions[id].result, Ty::Boolean | Ty::Unknown) =>
            {
                self.report(&codes::FILTER, range, format!("`{filter}` must return a boolean to be given to `{name}`"));
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn code(&mut self, name: Name, id: ExprId) -> Fact {
        let range = self.exprs[id].range;
        let Some(named) = self.function_named(name, id) else {
            let line = self.line_after(range);
            self.findings.last_mut().map(|finding| finding.on_pjass_line(line));
            return FAILED;
        };
        let function = &self.checked.functions[named];
        let target = Target::Function(named);
        if function.is_native {
            self.report(&codes::NATIVE_AS_CODE, range, format!("the native `{name}` cannot be used as code"))
                .hint("wrap it in a function");
        }
        // To pjass these are two faults, of classes that are silenced separately.
        if !function.params.is_empty() && (self.rules.is_pjass || !function.is_native) {
            self.report_late(
                &codes::CODE_PARAMETERS,
                range,
                format!("`{name}` has parameters, so it cannot be used as code"),
            );
        }
        let is_code = !function.is_native && function.params.is_empty();
        Fact { ty: if is_code { Ty::Code } else { Ty::Unknown }, target }
    }

    #[inline(never)]
    fn unary(&mut self, op: UnaryOp, id: ExprId, operand: ExprId) -> Ty {
        let (ty, range) = (self.ty(operand), self.exprs[id].range);
        let found = self.type_name(ty);
        match (op, ty) {
            (_, Ty::Unknown)
            | (UnaryOp::Not, Ty::Boolean)
            | (UnaryOp::Plus | UnaryOp::Minus, Ty::Integer | Ty::Real) => {
                return ty;
            }
            (UnaryOp::Not, _) => {
                let is_compared = self.text[range.end as usize..]
                    .trim_ascii_start()
                    .first()
                    .is_some_and(|sign| b"=!<>".contains(sign));
                let finding =
                    self.report_late(&codes::OPERANDS, range, format!("`not` takes a boolean, not `{found}`"));
                if is_compared {
                    finding.hint("`not` binds tighter than a comparison: write `not (a == b)`");
                }
            }
            _ => drop(self.report(&codes::OPERANDS, range, format!("a sign needs a number, not `{found}`"))),
        }
        Ty::Unknown
    }

    #[inline]
    fn binary(&mut self, op: BinaryOp, id: ExprId, left: ExprId, right: ExprId) -> Ty {
        use BinaryOp::*;
        let (a, b) = (self.ty(left), self.ty(right));
        if op == Remainder && !self.rules.has_modulo_operator() {
            self.report(&codes::NO_MODULO, self.exprs[id].range, "old patches have no `%` operator")
                .hint("call `ModuloInteger`");
        }
        let are_numbers = a.is_number() && b.is_number();
        match (op, a, b) {
            (_, Ty::Unknown, _) | (_, _, Ty::Unknown) => Ty::Unknown,
            (Add | Subtract | Multiply | Divide | Remainder, Ty::Integer, Ty::Integer) => Ty::Integer,
            (Add | Subtract | Multiply | Divide, ..) if are_numbers => Ty::Real,
            (Add, Ty::String, Ty::String) => Ty::String,
            (Subtract | Multiply | Divide, Ty::String, Ty::String) if self.rules.is_pjass => Ty::String,
            (And | Or, Ty::Boolean, Ty::Boolean) => Ty::Boolean,
            (Equal | NotEqual, Ty::Nothing, _) | (Equal | NotEqual, _, Ty::Nothing) if !self.rules.is_pjass => {
                self.bad_operands(op, id, a, b)
            }
            (Equal | NotEqual, Ty::Null, other) | (Equal | NotEqual, other, Ty::Null)
                if !self.rules.compares_null_with(other) =>
            {
                self.bad_operands(op, id, a, b)
            }
            (Equal | NotEqual, Ty::Handle(_), Ty::Handle(_))
            | (Equal | NotEqual, Ty::Null, _)
            | (Equal | NotEqual, _, Ty::Null) => Ty::Boolean,
            (Equal | NotEqual, ..) if a == b || are_numbers => Ty::Boolean,
            (Less | LessOrEqual | Greater | GreaterOrEqual, ..) if are_numbers || self.rules.orders_loosely(a, b) => {
                Ty::Boolean
            }
            _ => self.bad_operands(op, id, a, b),
        }
    }

    #[cold]
    fn bad_operands(&mut self, op: BinaryOp, id: ExprId, left: Ty, right: Ty) -> Ty {
        use BinaryOp::*;
        let range = self.exprs[id].range;
        let message =
            format!("`{}` does not take `{}` and `{}`", op.symbol(), self.type_name(left), self.type_name(right));
        let finding = match op {
            Add | Subtract | Multiply | Divide => self.report(&codes::OPERANDS, range, message),
            _ => self.report_late(&codes::OPERANDS, range, message),
        };
        match (op, left, right) {
            (Add, Ty::String, other) | (Add, other, Ty::String) => suggest_conversion(finding, other, Ty::String),
            (Remainder, Ty::Real, _) | (Remainder, _, Ty::Real) => drop(finding.hint("for reals, call `ModuloReal`")),
            _ => {}
        }
        Ty::Unknown
    }

    /// Requires that a checked expression can be used as a `wanted`. Returns the error if it cannot.
    #[inline(always)]
    pub fn expect(&mut self, id: ExprId, wanted: Ty, user: impl FnOnce() -> String) -> Option<&mut Finding> {
        if self.converts(self.ty(id), wanted) { None } else { Some(self.mismatch(id, wanted, user)) }
    }

    #[inline]
    fn converts(&self, from: Ty, to: Ty) -> bool {
        from == to
            || (self.checked.converts(from, to) && !(from == Ty::Null && to.is_number() && self.rules.is_manual()))
    }

    #[cold]
    fn mismatch(&mut self, id: ExprId, wanted: Ty, user: impl FnOnce() -> String) -> &mut Finding {
        let user = user();
        let (found, needs) = (self.ty(id), self.type_name(wanted));
        let message = match found {
            Ty::Nothing => format!("{user} needs `{needs}`, but this call returns nothing"),
            _ => format!("{user} needs `{needs}`, not `{}`", self.type_name(found)),
        };
        let finding = self.report(&codes::TYPE_MISMATCH, self.exprs[id].range, message);
        suggest_conversion(finding, found, wanted);
        finding
    }
}

pub(super) fn suggest_conversion(finding: &mut Finding, from: Ty, to: Ty) {
    let native = match (from, to) {
        (Ty::Integer, Ty::Real) => "I2R",
        (Ty::Integer, Ty::String) => "I2S",
        (Ty::Real, Ty::Integer) => "R2I",
        (Ty::Real, Ty::String) => "R2S",
        (Ty::String, Ty::Integer) => "S2I",
        (Ty::String, Ty::Real) => "S2R",
        (Ty::Handle(_), Ty::Integer) => "GetHandleId",
        _ => return,
    };
    finding.hint(format!("convert it with `{native}`"));
}

fn effect_while_loading(native: &str) -> Option<&'static str> {
    match native {
        "OrderId" | "OrderId2String" | "UnitId2String" => Some("gives no result"),
        "GetObjectName" | "CreateQuest" | "CreateMultiboard" | "CreateLeaderboard" => Some("crashes the game"),
        "CreateRegion" => Some("makes saving crash the game"),
        _ => None,
    }
}
