//! Prints one function: its signature, its locals and its statements.

use std::borrow::Cow;
use std::mem::replace;

use cranelift_entity::EntityRef;
use senf_ir::{
    Const, Expr, ExprId, Function, FunctionId, LocalId, Program, Stmt, StmtKind, StringId, Ty, Var, walk_block,
};
use senf_source::Place;

use crate::names::Names;
use crate::text::Text;
use crate::uses::FunctionUses;

pub struct Printer<'a> {
    pub program: &'a Program,
    pub names: &'a Names,
    pub out: Text,
    pub function: &'a Function,
    pub locals: Vec<Cow<'a, str>>,
    /// The last source place that was passed.
    pub place: Option<Place>,
    pub unwritable: Vec<(StringId, Option<Place>)>,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, names: &'a Names, first: FunctionId, release: bool) -> Self {
        let (out, function) = (Text::new(release), &program.functions[first]);
        Self { program, names, out, function, locals: Vec::new(), place: None, unwritable: Vec::new() }
    }

    pub fn enter(&mut self, id: FunctionId, uses: &FunctionUses) {
        self.function = &self.program.functions[id];
        self.place = self.function.place;
        self.names.of_locals(self.function, uses, &mut self.locals);
    }

    pub fn signature(&mut self, keyword: &str, id: FunctionId) {
        self.out.push(keyword);
        self.out.word(&self.names.functions[id]);
        self.out.push(if self.function.param_count == 0 { " takes nothing" } else { " takes" });
        for (param, local) in self.function.params() {
            if param.index() > 0 {
                self.out.comma();
            }
            self.ty(local.ty);
            self.var(Var::Local(param));
        }
        self.out.push(" returns ");
        self.out.push(self.function.result.map_or("nothing", |result| self.program.type_name(result)));
        self.out.end_line();
    }

    pub fn ty(&mut self, ty: Ty) {
        self.out.word(self.program.type_name(ty));
    }

    pub fn definition(&mut self, id: FunctionId, uses: &FunctionUses) {
        self.enter(id, uses);
        self.signature("function", id);
        self.out.indent();
        let mut body = self.declare_locals(id, uses);
        if let [rest @ .., Stmt { kind: StmtKind::Return(None), .. }] = body {
            body = rest;
        }
        body.iter().for_each(|stmt| self.statement(stmt));
        self.out.outdent();
        self.out.line("endfunction");
        self.out.gap();
    }

    /// The first assignments become initial values. Returns the statements that are left.
    fn declare_locals(&mut self, id: FunctionId, uses: &FunctionUses) -> &'a [Stmt] {
        let function = self.function;
        let mut body = &function.body[..];
        if function.locals.len() == function.param_count {
            return body;
        }
        let mut text = TextOrder::new(function);
        while let [Stmt { kind: StmtKind::Set { var: Var::Local(local), value }, place }, rest @ ..] = body
            && !text.is_set[local.index()]
            && text.may_initialize(*value, id)
        {
            self.place = place.or(self.place);
            self.declare(*local);
            self.out.infix("=");
            self.converted(*value);
            self.out.end_line();
            text.is_set[local.index()] = true;
            body = rest;
        }
        let mut has_unset = false;
        for local in function.locals.keys().filter(|it| !text.is_set[it.index()] && uses.locals[it.index()] > 0) {
            self.declare(local);
            self.out.end_line();
            has_unset = true;
        }
        if has_unset {
            self.pretend_to_set(&text.read_early(body));
        }
        body
    }

    fn declare(&mut self, id: LocalId) {
        let local = &self.function.locals[id];
        self.out.start_line();
        self.out.push("local");
        self.ty(local.ty);
        self.out.push(if local.is_array { " array" } else { "" });
        self.var(Var::Local(id));
    }

    /// pjass refuses a read that stands above every assignment, even in a loop. A real assignment would cost as much
    /// as this one, and would save a thread that ought to die.
    fn pretend_to_set(&mut self, locals: &[LocalId]) {
        if locals.is_empty() {
            return;
        }
        self.out.line("if false then");
        self.out.indent();
        for &local in locals {
            self.keyword("set");
            self.var(Var::Local(local));
            self.out.infix("=");
            self.constant(Const::default_of(self.function.locals[local].ty));
            self.out.end_line();
        }
        self.out.outdent();
        self.out.line("endif");
    }

    fn keyword(&mut self, keyword: &str) {
        self.out.start_line();
        self.out.push(keyword);
        self.out.space();
    }

    fn block(&mut self, block: &[Stmt]) {
        self.out.indent();
        block.iter().for_each(|stmt| self.statement(stmt));
        self.out.outdent();
    }

    fn statement(&mut self, stmt: &Stmt) {
        self.place = stmt.place.or(self.place);
        match &stmt.kind {
            &StmtKind::Set { var, value } => {
                self.keyword("set");
                self.var(var);
                self.out.infix("=");
                self.converted(value);
            }
            &StmtKind::SetElement { array, index, value } => {
                self.keyword("set");
                self.element(array, index);
                self.out.infix("=");
                self.converted(value);
            }
            &StmtKind::Call(call) => {
                self.keyword("call");
                self.expr(call);
            }
            StmtKind::If { condition, then, otherwise } => return self.branches(*condition, then, otherwise),
            StmtKind::Loop(body) => {
                self.out.line("loop");
                self.block(body);
                return self.out.line("endloop");
            }
            &StmtKind::ExitWhen(condition) => {
                self.keyword("exitwhen");
                self.expr(condition);
            }
            &StmtKind::Return(Some(value)) => {
                self.keyword("return");
                self.expr(value);
            }
            StmtKind::Return(None) => return self.out.line("return"),
            StmtKind::Fail(_) => unreachable!("failures have become calls"),
        }
        self.out.end_line();
    }

    fn branches(&mut self, condition: ExprId, then: &[Stmt], mut otherwise: &[Stmt]) {
        self.branch("if", condition, then);
        while let [Stmt { kind: StmtKind::If { condition, then, otherwise: rest }, .. }] = otherwise {
            self.branch("elseif", *condition, then);
            otherwise = rest;
        }
        if !otherwise.is_empty() {
            self.out.line("else");
            self.block(otherwise);
        }
        self.out.line("endif");
    }

    fn branch(&mut self, keyword: &str, condition: ExprId, then: &[Stmt]) {
        self.keyword(keyword);
        self.expr(condition);
        self.out.space();
        self.out.word("then");
        self.out.end_line();
        self.block(then);
    }
}

/// Follows a function's locals as checkers do: from top to bottom, whatever the control flow.
struct TextOrder<'a> {
    function: &'a Function,
    is_set: Vec<bool>,
}

impl<'a> TextOrder<'a> {
    fn new(function: &'a Function) -> Self {
        let is_set = (0..function.locals.len()).map(|index| index < function.param_count).collect();
        Self { function, is_set }
    }

    /// An initial value may use neither a later local nor its own function.
    fn may_initialize(&self, expr: ExprId, own: FunctionId) -> bool {
        !self.function.any_expr(expr, &mut |expr| match expr {
            Expr::Const(Const::Code(function)) | Expr::Call { function, .. } => function == own,
            Expr::Read(Var::Local(local)) | Expr::Element { array: Var::Local(local), .. } => {
                !self.is_set[local.index()]
            }
            _ => false,
        })
    }

    /// The locals that are read above every assignment to them.
    fn read_early(mut self, block: &[Stmt]) -> Vec<LocalId> {
        let mut found = Vec::new();
        walk_block(block, &mut |stmt| {
            let mut visit = |_, expr| match expr {
                Expr::Read(Var::Local(local)) if !replace(&mut self.is_set[local.index()], true) => found.push(local),
                _ => {}
            };
            stmt.exprs().for_each(|root| self.function.walk_expr(root, &mut visit));
            if let StmtKind::Set { var: Var::Local(local), .. } = stmt.kind {
                self.is_set[local.index()] = true;
            }
        });
        found
    }
}
