//! Casts that keep a value's bits. Each becomes a small function that uses the hole in its patch's type checker, if
//! there is one.

use rustc_hash::FxHashMap;
use senf_ir::{Const, Expr, ExprId, Function, FunctionId, GlobalId, Program, Stmt, StmtKind, Ty, UnaryOp};
use senf_source::{Diagnostic, Name, Place, name};

use super::downcasts::Downcasts;
use crate::synthesis::{Synthesis, add_global, find_functions, return_value, set_global, with_function};
use crate::{Options, codes};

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

pub fn lower(program: &mut Program, options: &Options) -> Result<Vec<ShadowCast>, Vec<Diagnostic>> {
    let is_cast = |expr: &Expr| matches!(expr, Expr::Unary { op: UnaryOp::Reinterpret(_), .. });
    let mut casts = FxHashMap::default();
    let (mut shadow_casts, mut downcasts, mut errors) = (Vec::new(), Downcasts::default(), Vec::new());
    let mut add_cast = |program: &mut Program, from, to| {
        if options.patch.has_return_bug() {
            return Some(add_return_cast(program, from, to));
        }
        if options.patch.has_old_shadowing() {
            shadow_casts.push(add_shadow_cast(program, from, to));
            return shadow_casts.last().map(|cast| cast.reader);
        }
        let mut cast = cast_function(program, from, to);
        cast.add_param(name!("value"), from);
        downcasts.define(program, &mut cast, options.game).map(|()| program.functions.push(cast))
    };
    for id in find_functions(program, |function| function.exprs.values().any(is_cast)) {
        with_function(program, id, |program, function| {
            function.walk_exprs_mut(&mut |function, expr| {
                let Expr::Unary { op: UnaryOp::Reinterpret(to), operand } = function[expr] else { return };
                let Some(from) = program.type_of(function, operand) else { return };
                match *casts.entry((from, to)).or_insert_with(|| add_cast(program, from, to)) {
                    Some(cast) => function[expr] = Expr::Call { function: cast, args: function.add_args(&[operand]) },
                    None => errors.push(impossible(program, function, from, to)),
                }
            });
        });
    }
    if errors.is_empty() { Ok(shadow_casts) } else { Err(errors) }
}

fn impossible(program: &Program, function: &Function, from: Ty, to: Ty) -> Diagnostic {
    let (from, to) = (program.type_name(from), program.type_name(to));
    let message = format!("this patch has no way to turn `{from}` into `{to}`");
    Diagnostic::new(&codes::IMPOSSIBLE_CAST, function.place.map(Place::span), message)
        .with_hint("build for Lua, or with `--patch 1.28` or earlier")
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
