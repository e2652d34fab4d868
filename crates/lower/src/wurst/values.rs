//! How values pass between functions: tuples as results, and indices for erased type parameters.
//!
//! A function returns a tuple's first scalar as its result and the others in globals, which the caller reads at once.

use rustc_hash::FxHashMap;
use senf_check::wurst::program::{FunctionId, PackageId, TupleId};
use senf_check::wurst::ty::Ty;
use senf_ir as ir;
use senf_source::{Diagnostic, Span};
use smallvec::smallvec;

use super::codes;
use super::lowerer::Lowerer;
use super::types::{ERASED, Vars, is_index};
use crate::builder::{Builder, Value};

#[derive(Default)]
pub(super) struct Conversions {
    results: FxHashMap<TupleId, Vars>,
    /// `toIndex` and `fromIndex`.
    functions: FxHashMap<(Ty, PackageId), Option<(FunctionId, FunctionId)>>,
}

/// Where a conversion happens, which decides the functions that do it.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub package: PackageId,
    pub span: Span,
}

/// Whether [`Lowerer::convert`] would leave a value as it is.
pub(super) fn needs_no_conversion(from: Ty, to: Ty) -> bool {
    match (from, to) {
        (ERASED, other) | (other, ERASED) => is_index(other),
        (Ty::Int, Ty::Real) => false,
        _ => true,
    }
}

impl Lowerer<'_> {
    pub fn default_value(&mut self, code: &mut Builder, ty: Ty) -> Value {
        self.scalar_types(ty).into_iter().map(|ty| code.constant(ir::Const::default_of(ty))).collect()
    }

    /// A call without a result is written at once.
    pub fn call(&mut self, code: &mut Builder, function: ir::FunctionId, args: &[ir::ExprId], result: Ty) -> Value {
        let call = code.call(function, args);
        if self.types.width(result) == 0 {
            code.emit(ir::StmtKind::Call(call));
            return Value::new();
        }
        let mut value = smallvec![call];
        if let Some(rest) = self.result_globals(result) {
            value.extend(rest.iter().map(|var| code.read(var)));
        }
        value
    }

    pub fn return_value(&mut self, code: &mut Builder, mut value: Value, ty: Ty) {
        if let Some(rest) = self.result_globals(ty) {
            let is_passed_on = matches!(code.function[value[0]], ir::Expr::Call { .. })
                && value[1..].iter().zip(rest.iter()).all(|(&expr, var)| code.function[expr] == ir::Expr::Read(var));
            if !is_passed_on {
                if value.iter().any(|&expr| self.may_run_code(code, expr)) {
                    code.settle(&self.program, &mut value);
                }
                rest.iter().zip(&value[1..]).for_each(|(var, &scalar)| code.set(var, scalar));
            }
        }
        code.emit(ir::StmtKind::Return(value.first().copied()));
    }

    /// At compile time, reading a global may run its initialiser.
    pub fn may_run_code(&self, code: &Builder, expr: ir::ExprId) -> bool {
        code.function.any_expr(expr, &mut |part| match part {
            ir::Expr::Call { .. } => true,
            ir::Expr::Read(var) | ir::Expr::Element { array: var, .. } => self.is_lazy(var),
            _ => false,
        })
    }

    pub fn is_lazy(&self, var: ir::Var) -> bool {
        matches!(var, ir::Var::Global(global) if self.program.globals[global].initializer.is_some())
    }

    pub fn result_globals(&mut self, ty: Ty) -> Option<Vars> {
        let Ty::Tuple(tuple) = ty else { return None };
        let width = self.types.width(ty);
        if width < 2 {
            return None;
        }
        if let Some(&known) = self.conversions.results.get(&tuple) {
            return Some(known);
        }
        let rest = self.add_globals(named!("{}_result", self.source.tuples[tuple].name), ty, false).slice(1..width);
        self.conversions.results.insert(tuple, rest);
        Some(rest)
    }

    pub fn convert(&mut self, code: &mut Builder, value: Value, from: Ty, to: Ty, site: Site) -> Value {
        let converted = match (from, to) {
            _ if from == to => return value,
            (Ty::Null, _) | (_, Ty::Nothing) => None,
            _ if needs_no_conversion(from, to) => return value,
            (ERASED, _) => self.index_functions(to, site).map(|(_, from_index)| (from_index, to)),
            (_, ERASED) => self.index_functions(from, site).map(|(to_index, _)| (to_index, Ty::Int)),
            _ => return smallvec![code.unary(ir::UnaryOp::IntToReal, value[0])],
        };
        let Some((function, result)) = converted else {
            code.discard(&self.program, &value);
            return self.default_value(code, to);
        };
        let function = self.plain_function(function);
        self.call(code, function, &value, result)
    }

    fn index_functions(&mut self, ty: Ty, site: Site) -> Option<(FunctionId, FunctionId)> {
        if let Some(&known) = self.conversions.functions.get(&(ty, site.package)) {
            return known;
        }
        let found = self.source.index_conversions(ty, site.package);
        self.conversions.functions.insert((ty, site.package), found);
        match found {
            Some((to_index, from_index)) => self.note_index_state(ty, [to_index, from_index]),
            None => {
                let ty = self.types.show(ty);
                let message = format!("a value of type `{ty}` cannot be turned into an integer here");
                let hint = format!("declare `{ty}ToIndex` and `{ty}FromIndex`, or import `TypeCasting`");
                self.report(Diagnostic::new(&codes::UNFIT_TYPE_ARGUMENT, site.span, message).with_hint(hint));
            }
        }
        found
    }
}
