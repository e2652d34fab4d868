//! Puts the bodies of functions in place of their calls. Callees are optimised before their callers see them.

pub mod policy;
mod substitute;

use senf_ir::{Block, Const, Expr, ExprId, Function, FunctionId, LocalId, Stmt, StmtKind, Var};
use senf_source::{Place, name};
use smallvec::SmallVec;

use super::copy::{Copier, Locals};
use super::once_loops;
use super::work::Work;
use policy::Site;

/// No statements are inlined deeper than this, since Lua limits nesting.
const MAX_DEPTH: u32 = 48;
/// Nor are they taken out of a statement beyond this many expressions, since each time looks at all before it.
const MAX_STATEMENT: u32 = 300;

/// Returns whether anything was inlined.
pub fn run(work: &mut Work) -> bool {
    let context = work.context;
    if !has_candidate(context, work.id) {
        return false;
    }
    work.with_body(|work, body| {
        let site = Site { caller: work.id, is_in_loop: false, is_conditional: false };
        let mut inliner =
            Inliner { work, site, depth: 0, earlier: Vec::new(), seen: 0, place: None, is_changed: false };
        inliner.block(body);
        inliner.is_changed
    })
}

/// Whether a function has a call that may be worth inlining.
pub fn has_candidate(context: super::Context, caller: FunctionId) -> bool {
    context.facts.mentions[caller].calls().any(|call| {
        let site = Site { caller, is_in_loop: call.is_in_loop, is_conditional: false };
        policy::is_worth_inlining(context, site, call.callee)
    })
}

struct Inliner<'w, 'a> {
    work: &'w mut Work<'a>,
    site: Site,
    depth: u32,
    /// The trees that the statement at hand evaluates before the expression at hand.
    earlier: Vec<ExprId>,
    /// How many of its expressions were visited.
    seen: u32,
    place: Option<Place>,
    is_changed: bool,
}

impl Inliner<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        for mut stmt in std::mem::replace(block, Block::with_capacity(block.len())) {
            (self.seen, self.place) = (0, stmt.place);
            self.earlier.clear();
            if let StmtKind::Call(call) = stmt.kind {
                self.operands(call, false, block);
                if !self.call_as_statements(call, false, block) {
                    block.push(stmt);
                }
                continue;
            }
            for root in stmt.exprs() {
                self.expr(root, false, block);
                self.earlier.push(root);
            }
            let outer = self.site;
            self.site.is_in_loop |= matches!(stmt.kind, StmtKind::Loop(_));
            self.site.is_conditional = true;
            self.depth += 1;
            let mut may_return = false;
            for inner in stmt.blocks_mut() {
                self.block(inner);
                may_return |= matches!(inner.last(), Some(Stmt { kind: StmtKind::Return(_), .. }));
            }
            self.depth -= 1;
            self.site = Site { is_conditional: outer.is_conditional || may_return, ..outer };
            block.push(stmt);
        }
    }

    fn expr(&mut self, id: ExprId, may_be_skipped: bool, out: &mut Block) {
        self.seen += 1;
        self.operands(id, may_be_skipped, out);
        let Some((callee, args)) = self.candidate(id) else { return };
        if substitute::substitute(self.work, id, &self.work.context.program.functions[callee], &args) {
            self.is_changed = true;
        } else if !may_be_skipped {
            self.call_as_statements(id, true, out);
        }
    }

    fn operands(&mut self, id: ExprId, may_be_skipped: bool, out: &mut Block) {
        let expr = self.work.function[id];
        let is_lazy = matches!(expr, Expr::Binary { op, .. } if op.is_lazy());
        let outer = self.earlier.len();
        while let Some(operand) = self.work.function.operand(expr, self.earlier.len() - outer) {
            self.expr(operand, may_be_skipped || is_lazy && self.earlier.len() > outer, out);
            self.earlier.push(operand);
        }
        self.earlier.truncate(outer);
    }

    fn candidate(&self, id: ExprId) -> Option<(FunctionId, SmallVec<[ExprId; 8]>)> {
        let Expr::Call { function, args } = self.work.function[id] else { return None };
        policy::is_worth_inlining(self.work.context, self.site, function)
            .then(|| (function, SmallVec::from_slice(self.work.function.args(args))))
    }

    /// Runs the callee's body ahead of the statement at hand. Returns whether it did.
    fn call_as_statements(&mut self, call: ExprId, uses_result: bool, out: &mut Block) -> bool {
        let Some((id, args)) = self.candidate(call) else { return false };
        let callee = &self.work.context.program.functions[id];
        let depth = self.work.context.facts.summaries[id].shape.map_or(0, |shape| shape.depth);
        if self.depth + depth > MAX_DEPTH || self.seen > MAX_STATEMENT {
            return false;
        }
        self.save_earlier(call, out);
        let first_local = self.work.function.locals.len() as u32;
        for local in callee.locals.values() {
            self.work.add_temporary(local.name, local.ty);
        }
        for (param, value) in (first_local..).map(LocalId::from_u32).zip(args) {
            out.push(Stmt { kind: StmtKind::Set { var: Var::Local(param), value }, place: self.place });
        }
        let result = callee.result.map(|ty| Var::Local(self.work.add_temporary(name!("result"), ty)));
        self.append_body(callee, first_local, result, out);
        if let Some(result) = result.filter(|_| uses_result) {
            self.work.function[call] = Expr::Read(result);
        }
        self.is_changed = true;
        true
    }

    /// Stores what the statement evaluates before the call, unless it may as well come after.
    fn save_earlier(&mut self, call: ExprId, out: &mut Block) {
        if self.earlier.is_empty() {
            return;
        }
        let mut overtaking = self.work.effects(call);
        let first_saved = out.len();
        for &id in self.earlier.iter().rev() {
            let effects = self.work.effects(id);
            let Some(ty) = self.work.type_of(id).filter(|_| !effects.commutes_with(&overtaking)) else { continue };
            overtaking |= &effects;
            let var = Var::Local(self.work.add_temporary(name!("operand"), ty));
            let value = std::mem::replace(&mut self.work.function[id], Expr::Read(var));
            out.push(Stmt { kind: StmtKind::Set { var, value: self.work.function.add(value) }, place: self.place });
        }
        out[first_saved..].reverse();
    }

    /// Each `return` becomes the exit of a loop around the body, and that loop goes again where branches can do.
    fn append_body(&mut self, callee: &Function, first_local: u32, result: Option<Var>, out: &mut Block) {
        let locals = Locals::Shifted(first_local);
        let mut body = Copier { from: callee, to: &mut self.work.function, locals }.block(&callee.body);
        self.replace_returns(&mut body, result);
        if self.work.falls_through(&body) {
            body.push(self.exit(self.place));
        }
        if once_loops::can_unwrap(self.work, &body) {
            out.extend(once_loops::unwrap(self.work, body));
        } else {
            out.push(Stmt { kind: StmtKind::Loop(body), place: self.place });
        }
    }

    fn replace_returns(&mut self, block: &mut Block, result: Option<Var>) {
        block.iter_mut().flat_map(Stmt::blocks_mut).for_each(|inner| self.replace_returns(inner, result));
        if let Some(Stmt { kind: StmtKind::Return(value), place }) =
            block.pop_if(|last| matches!(last.kind, StmtKind::Return(_)))
        {
            block.extend(result.zip(value).map(|(var, value)| Stmt { kind: StmtKind::Set { var, value }, place }));
            block.push(self.exit(place));
        }
    }

    fn exit(&mut self, place: Option<Place>) -> Stmt {
        Stmt { kind: StmtKind::ExitWhen(self.work.add_const(Const::Bool(true))), place }
    }
}
