//! Drops the parameters that are never read or always get the same constant, and the results that nothing uses.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use senf_ir::{Block, Const, Expr, ExprId, Function, FunctionId, LocalId, Program, Role, Stmt, StmtKind, Var};
use senf_source::name;
use smallvec::SmallVec;

use crate::analysis::Facts;
use crate::function::renumber_locals;

/// What all calls pass for one parameter.
#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Always(Const),
    /// Values that may be left uncomputed.
    Droppable,
    Needed,
}

#[derive(Clone, Default)]
struct Callers {
    passed: SmallVec<[Passed; 4]>,
    use_result: bool,
}

/// Returns the functions that changed: those with a new signature, and their callers.
pub fn run(program: &mut Program, facts: &mut Facts) -> Vec<FunctionId> {
    let callers = survey(program, facts);
    let mut changed = Vec::new();
    for &id in &facts.census.order {
        let mut is_changed = false;
        let function = &mut program.functions[id];
        for site in facts.mentions[id].calls().filter(|site| drops_params(&callers[site.callee])) {
            let Expr::Call { function: callee, args } = function[site.expr] else { continue };
            let args = function.args(args).iter().zip(&callers[callee].passed);
            let kept: SmallVec<[ExprId; 8]> =
                args.filter(|(_, it)| **it == Passed::Needed).map(|(&arg, _)| arg).collect();
            function[site.expr] = Expr::Call { function: callee, args: function.add_args(&kept) };
            is_changed = true;
        }
        if drops_params(&callers[id]) {
            drop_params(function, &callers[id].passed);
            is_changed = true;
        }
        if is_changeable(function, facts, id) && !callers[id].use_result && function.result.is_some() {
            drop_result(function);
            is_changed = true;
        }
        if is_changed {
            // Until it is optimised again, its body is not in the form that the inliner expects.
            (facts.summaries[id].shape, facts.summaries[id].unread_params) = (None, 0);
            changed.push(id);
        }
    }
    changed
}

fn is_changeable(function: &Function, facts: &Facts, id: FunctionId) -> bool {
    function.role == Role::Plain && !facts.census.functions[id].is_exposed
}

fn drops_params(callers: &Callers) -> bool {
    callers.passed.iter().any(|&passed| passed != Passed::Needed)
}

fn survey(program: &Program, facts: &Facts) -> SecondaryMap<FunctionId, Callers> {
    let mut all = SecondaryMap::<FunctionId, Callers>::with_capacity(program.functions.len());
    for &id in &facts.census.order {
        let caller = &program.functions[id];
        for site in
            facts.mentions[id].calls().filter(|site| is_changeable(&program.functions[site.callee], facts, site.callee))
        {
            let Expr::Call { args, .. } = caller[site.expr] else { continue };
            let (callers, unread) = (&mut all[site.callee], facts.summaries[site.callee].unread_params);
            callers.use_result |= site.uses_result;
            for (position, &arg) in caller.args(args).iter().enumerate() {
                let passed = match caller[arg] {
                    _ if position < 64 && unread >> position & 1 == 1 && is_droppable(program, facts, id, arg) => {
                        Passed::Droppable
                    }
                    Expr::Const(constant) if !matches!(constant, Const::Code(_)) => Passed::Always(constant),
                    _ => Passed::Needed,
                };
                match callers.passed.get_mut(position) {
                    None => callers.passed.push(passed),
                    Some(so_far) if *so_far != passed => *so_far = Passed::Needed,
                    Some(_) => {}
                }
            }
        }
    }
    all
}

fn is_droppable(program: &Program, facts: &Facts, id: FunctionId, arg: ExprId) -> bool {
    let caller = &program.functions[id];
    !caller.any_expr(arg, &mut |expr| match expr {
        Expr::Call { function, .. } => !facts.summaries[function].effects.is_droppable(),
        Expr::Read(Var::Local(_)) => facts.summaries[id].may_read_unset,
        Expr::Read(Var::Global(global)) => program.globals[global].may_be_unset(),
        Expr::Binary { op, right, .. } => op.divides() && !caller[right].is_nonzero(),
        Expr::Const(_) | Expr::Element { .. } | Expr::Unary { .. } => false,
    })
}

/// A dropped parameter becomes a local, which is set first if all calls passed the same.
fn drop_params(function: &mut Function, passed: &[Passed]) {
    let is_kept = |local: &LocalId| passed.get(local.index()) == Some(&Passed::Needed);
    let (mut order, rest): (Vec<LocalId>, Vec<LocalId>) = function.locals.keys().partition(is_kept);
    function.param_count = order.len();
    order.extend(rest);

    let constants = function.locals.keys().zip(passed).filter_map(|(param, passed)| {
        let Passed::Always(constant) = *passed else { return None };
        function.locals[param].keeps_reference = false;
        Some(Stmt::generated(StmtKind::Set { var: Var::Local(param), value: function.add(Expr::Const(constant)) }))
    });
    let constants: Block = constants.collect();
    function.body.splice(..0, constants);

    let mut new_ids = order.clone();
    order.iter().enumerate().for_each(|(new, old)| new_ids[old.index()] = LocalId::new(new));
    function.locals = order.iter().map(|&old| function.locals[old]).collect::<PrimaryMap<_, _>>();
    renumber_locals(function, |old| new_ids[old.index()]);
}

/// Each result goes to a local that nothing reads, so that the function's passes keep just its effects.
fn drop_result(function: &mut Function) {
    fn store_results(block: &mut Block, var: Var) {
        block.iter_mut().flat_map(Stmt::blocks_mut).for_each(|inner| store_results(inner, var));
        let Some(position) = block.iter().position(|stmt| matches!(stmt.kind, StmtKind::Return(_))) else { return };
        block.truncate(position + 1);
        if let Stmt { kind: StmtKind::Return(Some(value)), place } = block[position] {
            block[position].kind = StmtKind::Set { var, value };
            block.push(Stmt { kind: StmtKind::Return(None), place });
        }
    }
    let Some(ty) = function.result.take() else { return };
    let unused = function.add_local(name!("unused"), ty);
    store_results(&mut function.body, Var::Local(unused));
}
