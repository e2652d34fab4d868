//! Casts that keep a value's bits. Each becomes a small function that uses the hole in its patch's type checker.

use rustc_hash::FxHashMap;
use senf_ir::{Const, Expr, ExprId, Function, FunctionId, GlobalId, Program, Stmt, StmtKind, Ty, UnaryOp};
use senf_source::{Name, Patch, name};

use crate::synthesis::{Synthesis, add_global, find_functions, return_value, set_global, with_function};

/// A cast for patches where declaring a local retypes the global that it hides. The IR cannot say that, so the
/// printer puts the declaration between the two halves.
pub struct ShadowCast {
    pub global: GlobalId,
    pub to: Ty,
    /// Reads the global, which by then has the new type.
    pub reader: FunctionId,
    /// An empty function, in which to declare the local.
    pub retyper: FunctionId,
}

pub fn lower(program: &mut Program, patch: Patch) -> Vec<ShadowCast> {
    let is_cast = |expr: &Expr| matches!(expr, Expr::Unary { op: UnaryOp::Reinterpret(_), .. });
    let mut casts = FxHashMap::default();
    let mut shadow_casts = Vec::new();
    for id in find_functions(program, |function| function.exprs.values().any(is_cast)) {
        with_function(program, id, |program, function| {
            function.walk_exprs_mut(&mut |function, expr| {
                let Expr::Unary { op: UnaryOp::Reinterpret(to), operand } = function[expr] else { return };
                let Some(from) = program.type_of(function, operand) else { return };
                let cast = *casts.entry((from, to)).or_insert_with(|| {
                    if patch.has_old_shadowing() && !patch.has_return_bug() {
                        let cast = add_shadow_cast(program, from, to);
                        shadow_casts.push(cast);
                        shadow_casts[shadow_casts.len() - 1].reader
                    } else {
                        add_return_cast(program, from, to)
                    }
                });
                function[expr] = Expr::Call { function: cast, args: function.add_args(&[operand]) };
            });
        });
    }
    shadow_casts
}

fn cast_function(program: &Program, from: Ty, to: Ty) -> Function {
    let mut cast = Function::new(Name::new(&format!("{}_as_{}", program.type_name(from), program.type_name(to))));
    cast.result = Some(to);
    cast
}

/// Only the last `return` of a function is checked.
fn add_return_cast(program: &mut Program, from: Ty, to: Ty) -> FunctionId {
    let mut cast = cast_function(program, from, to);
    let value = cast.add_param(name!("value"), from);
    let operand = cast.local(value);
    cast.body = vec![return_bits(&mut cast, operand, to), return_value(cast.constant(Const::default_of(to)))];
    program.functions.push(cast)
}

fn add_shadow_cast(program: &mut Program, from: Ty, to: Ty) -> ShadowCast {
    let global = add_global(program, "castValue", from);
    let mut writer = Function::new(name!("setCastValue"));
    let value = writer.add_param(name!("value"), from);
    writer.body = vec![set_global(global, writer.local(value))];
    let writer = program.functions.push(writer);

    let mut reader = cast_function(program, from, to);
    let value = reader.add_param(name!("value"), from);
    let value = reader.local(value);
    let (write, operand) = (reader.add_call(writer, &[value]), reader.global(global));
    reader.body = vec![Stmt::generated(StmtKind::Call(write)), return_bits(&mut reader, operand, to)];
    let retyper = program.functions.push(Function::new(name!("retypeCastValue")));
    ShadowCast { global, to, reader: program.functions.push(reader), retyper }
}

/// The only casts that are left for the printer, which writes them as nothing.
fn return_bits(function: &mut Function, operand: ExprId, to: Ty) -> Stmt {
    return_value(function.add(Expr::Unary { op: UnaryOp::Reinterpret(to), operand }))
}
