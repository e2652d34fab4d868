//! Function bodies and the initial values of globals.

use cranelift_entity::EntityRef;
use senf_syntax::jass::{Body, Item, Stmt, StmtKind, Tree, Variable};

use super::context::Context;
use super::declare::code_array;
use super::finding::Line;
use super::{FunctionId, GlobalId, Shape, Target, Ty, codes};

impl Context<'_> {
    pub fn initializer(&mut self, id: GlobalId, value: Tree) {
        let global = &self.checked.globals[id];
        self.scope.facts.first = value.first.index();
        self.value(value);
        self.expect(value.root, global.ty, || format!("`{}`", global.name));
    }

    /// Checks a function's parameters and body.
    pub fn function(&mut self, id: FunctionId, body: &Body) {
        let function = &self.checked.functions[id];
        self.parameters(id);
        self.is_constant_function = function.is_constant;
        self.has_gaps = body.has_gaps;
        let mut first_statement = None;
        for (index, stmt) in body.stmts.iter().enumerate() {
            if stmt.is_debug || !matches!(stmt.kind, StmtKind::Local(_)) {
                first_statement.get_or_insert(stmt.range);
            }
            match stmt.kind {
                StmtKind::Local(variable) => {
                    if let Some(first) = first_statement.map(|first| self.span(first)) {
                        self.report_late(&codes::ORDER, stmt.range, "locals must be declared before any statement")
                            .label(first, "the first statement");
                    }
                    self.local(variable);
                }
                StmtKind::Set { target, value } => self.set(target, value),
                StmtKind::Call(call) | StmtKind::Return(Some(call)) => drop(self.value(call)),
                StmtKind::If(condition) | StmtKind::ElseIf(condition) | StmtKind::ExitWhen(condition) => {
                    self.condition(condition, &body.stmts[index..]);
                }
                StmtKind::Else
                | StmtKind::EndIf
                | StmtKind::Loop
                | StmtKind::EndLoop
                | StmtKind::Return(None)
                | StmtKind::Empty => {}
            }
        }
        self.returns(function, body);
    }

    pub fn parameters(&mut self, id: FunctionId) {
        self.function = Some(id);
        let Item::Function(syntax) = self.checked.item(self.site) else { return };
        for (written, param) in syntax.params.iter().zip(&self.checked.functions[id].params) {
            self.refuse_hidden_type(written.ty, param.ty);
            self.declare_local(written.name, Shape { ty: param.ty, is_array: false }, true);
        }
    }

    fn local(&mut self, variable: Variable) {
        let ty = self.type_named(variable.ty);
        if variable.is_array && ty == Ty::Code {
            self.findings.push(code_array(self.span(variable.ty.range)));
        }
        // A local is in scope, and unset, in its own initial value.
        self.declare_local(variable.name, Shape { ty, is_array: variable.is_array }, false);
        let Some(value) = variable.value else { return };
        self.is_local_initializer = true;
        self.value(value);
        self.is_local_initializer = false;
        self.expect(value.root, ty, || format!("`{}`", variable.name.name));
        self.scope.is_set[self.scope.locals.len() - 1] = true;
    }

    fn set(&mut self, target: Tree, value: Tree) {
        let reported = self.findings.len();
        let assignee = self.assignee(target);
        let expr = &self.exprs[target.root];
        for finding in &mut self.findings[reported..] {
            finding.pjass_line.shift = 0;
        }
        self.value(value);
        let name = || expr.ident().map_or("", |ident| ident.name.as_str());
        self.expect(value.root, assignee.ty, || format!("`{}`", name()));
        match assignee.target {
            Target::Local(slot) => self.scope.is_set[slot as usize] = true,
            Target::Global(id) => {
                let global = &self.checked.globals[id];
                if global.is_constant {
                    self.report(&codes::CONSTANT, expr.range, format!("`{}` is constant, so it cannot be set", name()))
                        .label(global.span, "declared here");
                } else if self.is_constant_function {
                    self.report(
                        &codes::CONSTANT,
                        expr.range,
                        format!("a constant function cannot set the global `{}`", name()),
                    );
                }
                if !self.rules.flags.is_empty() {
                    self.scope.set_globals.insert(id);
                }
            }
            Target::None | Target::Function(_) => {}
        }
    }

    /// `rest` starts with the statement that holds the condition.
    #[inline]
    fn condition(&mut self, condition: Tree, rest: &[Stmt]) {
        if !matches!(self.value(condition), Ty::Boolean | Ty::Unknown) {
            let line = if self.rules.is_pjass { block_end(rest) } else { None };
            let line = line.unwrap_or(Line { offset: rest[0].range.end, shift: 0 });
            self.expect(condition.root, Ty::Boolean, || "a condition".into())
                .map(|finding| finding.on_pjass_line(line));
        }
    }
}

/// Where pjass judges the condition of the `if` or `elseif` that `stmts` start with.
fn block_end(stmts: &[Stmt]) -> Option<Line> {
    let is_if = match stmts[0].kind {
        StmtKind::If(_) => true,
        StmtKind::ElseIf(_) => false,
        _ => return None,
    };
    let mut depth = 0;
    // The bound keeps a file of nothing but wrong conditions from taking quadratic time.
    for stmt in stmts[1..].iter().take(10_000) {
        let line = |shift| Some(Line { offset: stmt.range.start, shift });
        match stmt.kind {
            StmtKind::EndIf if depth == 0 && is_if => return line(0),
            StmtKind::EndIf | StmtKind::Else if depth == 0 && !is_if => return line(-1),
            StmtKind::If(_) => depth += 1,
            StmtKind::EndIf => depth -= 1,
            _ => {}
        }
    }
    None
}
