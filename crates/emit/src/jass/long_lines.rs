//! A JASS statement cannot span lines, and very long lines are reported to crash the game. So parts of a huge
//! expression move into functions of their own, which keeps both the order of evaluation and short-circuits.

use cranelift_entity::EntityRef;
use senf_ir::{Const, Expr, ExprId, Function, LocalId, Program, Var, walk_block};
use senf_source::Name;

use crate::synthesis::{Synthesis, find_functions, return_value, set_local, with_function};

/// In bytes, as far as they can be told before names are chosen.
const MAX_WIDTH: usize = 6000;
const NODE_WIDTH: usize = 20;

pub fn shorten(program: &mut Program) {
    for id in find_functions(program, |function| has_long_line(program, function)) {
        with_function(program, id, |program, function| {
            let roots = roots(function);
            let mut outliner = Outliner { program, function, passed: Vec::new() };
            for root in roots {
                outliner.shorten(root);
            }
            outliner.set_passed_locals();
        });
    }
}

fn has_long_line(program: &Program, function: &Function) -> bool {
    let is_long = |root| {
        let mut width = 0;
        function.walk_expr(root, &mut |_, expr| width += own_width(program, expr));
        width > MAX_WIDTH
    };
    function.exprs.values().map(|&expr| own_width(program, expr)).sum::<usize>() > MAX_WIDTH
        && roots(function).into_iter().any(is_long)
}

fn own_width(program: &Program, expr: Expr) -> usize {
    match expr {
        Expr::Const(Const::String(string)) => program.strings[string].len() + 2,
        Expr::Binary { .. } | Expr::Unary { .. } => 4,
        _ => NODE_WIDTH,
    }
}

fn roots(function: &Function) -> Vec<ExprId> {
    let mut roots = Vec::new();
    walk_block(&function.body, &mut |stmt| roots.extend(stmt.exprs()));
    roots
}

struct Outliner<'a> {
    program: &'a mut Program,
    function: &'a mut Function,
    passed: Vec<LocalId>,
}

impl Outliner<'_> {
    /// Returns the width that is left.
    fn shorten(&mut self, expr: ExprId) -> usize {
        let operands: Vec<_> = self.function.operands(self.function[expr]).collect();
        let mut operands: Vec<_> = operands.into_iter().map(|operand| (self.shorten(operand), operand)).collect();
        let mut total = own_width(self.program, self.function[expr]);
        total += operands.iter().map(|(width, _)| width).sum::<usize>();
        operands.sort();
        while let Some((width, widest)) = operands.pop().filter(|_| total > MAX_WIDTH) {
            total -= width - self.outline(widest, width).unwrap_or(width);
        }
        total
    }

    /// Returns the width of the call that took the expression's place, if that was possible and worth it.
    fn outline(&mut self, expr: ExprId, width: usize) -> Option<usize> {
        let mut part = Function::new(Name::new(&format!("{}_part", self.function.name)));
        part.place = self.function.place;
        part.result = self.program.type_of(self.function, expr);
        let mut locals = Vec::new();
        let most_locals = (width / NODE_WIDTH / 2).checked_sub(1)?;
        let value = self.copy(expr, &mut part, &mut locals, most_locals)?;
        part.body = vec![return_value(value)];
        let args: Vec<_> = locals.iter().map(|&local| self.function.local(local)).collect();
        let args = self.function.add_args(&args);
        self.function[expr] = Expr::Call { function: self.program.functions.push(part), args };
        self.passed.extend(&locals);
        Some((locals.len() + 1) * NODE_WIDTH)
    }

    fn copy(&self, expr: ExprId, part: &mut Function, locals: &mut Vec<LocalId>, most: usize) -> Option<ExprId> {
        let mut copy = |expr| self.copy(expr, part, locals, most);
        let copied = match self.function[expr] {
            Expr::Read(Var::Local(local)) => {
                let known = locals.iter().position(|&known| known == local).map(LocalId::new);
                let param = known.unwrap_or_else(|| {
                    locals.push(local);
                    part.add_param(self.function.locals[local].name, self.function.locals[local].ty)
                });
                (locals.len() <= most).then_some(Expr::Read(Var::Local(param)))?
            }
            leaf @ (Expr::Const(_) | Expr::Read(_)) => leaf,
            Expr::Element { array: Var::Local(_), .. } => return None,
            Expr::Element { array, index } => Expr::Element { array, index: copy(index)? },
            Expr::Unary { op, operand } => Expr::Unary { op, operand: copy(operand)? },
            Expr::Binary { op, left, right } => Expr::Binary { op, left: copy(left)?, right: copy(right)? },
            Expr::Call { function, args } => {
                let args: Vec<_> = self.function.args(args).iter().map(|&arg| copy(arg)).collect::<Option<_>>()?;
                Expr::Call { function, args: part.add_args(&args) }
            }
        };
        Some(part.add(copied))
    }

    /// Passing a local reads it, even where a short-circuit would have skipped the read of an unset one.
    fn set_passed_locals(mut self) {
        self.passed.sort();
        self.passed.dedup();
        let function = self.function;
        self.passed.retain(|local| local.index() >= function.param_count);
        let mut set_default =
            |&local| set_local(local, function.constant(Const::default_of(function.locals[local].ty)));
        let defaults: Vec<_> = self.passed.iter().map(&mut set_default).collect();
        function.body.splice(..0, defaults);
    }
}
