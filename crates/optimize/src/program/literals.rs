//! Moves constants into globals where a read is cheaper or shorter than the literal. This is for JASS only: there a
//! read costs what a literal does, and a negative literal costs a negation on top.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use senf_ir::{Const, Expr, Function, Global, GlobalId, Program, UnaryOp, Var};
use senf_source::name;

use crate::analysis::summary::is_bound_by_name;

/// About the bytes of a short name, and of a declaration without its value.
const NAME_LENGTH: usize = 3;
const DECLARATION_LENGTH: usize = 13;

/// Whether a real can be written as one literal. The game reads its whole part and its fraction as 32-bit integers.
pub fn has_literal(value: f32) -> bool {
    const FRACTION: f64 = 1e9;
    let read_back = ((f64::from(value) * FRACTION).round() / FRACTION) as f32;
    value.abs() < 2_147_483_648.0 && read_back == value && value.to_bits() != (-0.0f32).to_bits()
}

/// Expects arenas without unused expressions.
pub fn share(program: &mut Program) {
    let is_cast = |expr: &Expr| matches!(expr, Expr::Unary { op: UnaryOp::Reinterpret(_), .. });
    let is_ours = |function: &Function| !is_bound_by_name(function) && !function.exprs.values().any(is_cast);
    let mut uses: IndexMap<Const, usize, FxBuildHasher> = IndexMap::default();
    for expr in program.functions.values().filter(|it| is_ours(it)).flat_map(|function| function.exprs.values()) {
        if let Expr::Const(constant) = *expr
            && (is_negative(constant) || length(program, constant) > NAME_LENGTH + 2)
        {
            *uses.entry(constant).or_default() += 1;
        }
    }
    uses.retain(|&constant, &mut uses| is_worth_sharing(program, constant, uses));
    let first = program.globals.len();
    for &constant in uses.keys() {
        program.globals.push(Global { value: Some(constant), ..Global::new(name!("literal"), constant.ty()) });
    }
    for expr in program.functions.values_mut().filter(|it| is_ours(it)).flat_map(|function| function.exprs.values_mut())
    {
        if let Expr::Const(constant) = *expr
            && let Some(position) = uses.get_index_of(&constant)
        {
            *expr = Expr::Read(Var::Global(GlobalId::from_u32((first + position) as u32)));
        }
    }
}

fn is_worth_sharing(program: &Program, constant: Const, uses: usize) -> bool {
    let length = length(program, constant);
    let is_shorter = uses * length > uses * NAME_LENGTH + DECLARATION_LENGTH + length;
    match constant {
        Const::String(string) => is_shorter && !program.strings[string].starts_with(b"TRIGSTR_"),
        _ => is_negative(constant) && uses > 1,
    }
}

fn is_negative(constant: Const) -> bool {
    matches!(constant, Const::Int(..0)) || matches!(constant, Const::Real(value) if value.get() < 0.0)
}

/// Of a string's literal; 0 for other constants.
fn length(program: &Program, constant: Const) -> usize {
    if let Const::String(string) = constant { program.strings[string].len() + 2 } else { 0 }
}
