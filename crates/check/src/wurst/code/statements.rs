//! Statements, but for loops and assignments.

use rustc_hash::FxHashSet;
use senf_source::{Diagnostic, Range};
use senf_syntax::wurst::ast::{self, ExprKind as WrittenExpr, Ident, StmtKind as Written};
use smallvec::SmallVec;

use super::Checker;
use super::locals::Enclosure;
use crate::wurst::body::{Block, Case, ExprId, ExprKind, LocalId, LocalKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::Shape;
use crate::wurst::report::Target;
use crate::wurst::ty::Ty;

impl Checker<'_> {
    pub(super) fn block(&mut self, block: ast::Block) -> Block {
        self.in_block(|checker| {
            let mut statements = Vec::with_capacity(block.statements.len());
            checker.statements(&checker.tree[block.statements], &mut statements);
            statements
        })
    }

    pub(super) fn statements(&mut self, nodes: &[ast::StmtId], out: &mut Block) {
        for (index, &node) in nodes.iter().enumerate() {
            match self.early_assignment(node, &nodes[index + 1..]) {
                Some(local) => out.push(Stmt { kind: self.local(local), range: self.tree[node].range }),
                None => self.statement(node, out),
            }
        }
    }

    /// A variable that is declared further down in the block may be assigned already. That then declares it.
    fn early_assignment(&mut self, node: ast::StmtId, below: &[ast::StmtId]) -> Option<ast::Local> {
        let Written::Assign { target, operator: None, value } = self.tree[node].kind else { return None };
        let WrittenExpr::Name(name) = self.tree[target].kind else { return None };
        if self.is_variable_in_sight(name.name) {
            return None;
        }
        below.iter().find_map(|&later| match self.tree[later].kind {
            Written::Local(local) if local.name.name == name.name && !local.is_constant => {
                self.refer(name.range, Target::Local(self.span(local.name.range)));
                Some(ast::Local { value: Some(value), ..local })
            }
            _ => None,
        })
    }

    fn statement(&mut self, node: ast::StmtId, out: &mut Block) {
        let ast::Stmt { kind, range } = self.tree[node];
        let kind = match kind {
            Written::Error => StmtKind::Expr(self.broken(range)),
            Written::Skip => return,
            Written::Local(local) if self.is_hoisted(local) => {
                let Some(value) = local.value else { return };
                let target = self.find_variable(local.name).unwrap_or_else(|| self.broken(range));
                StmtKind::Assign { target, value: self.expect(value, self.ty(target)) }
            }
            Written::Local(local) => self.local(local),
            Written::Expr(expr) => self.expression_statement(expr),
            Written::Assign { target, operator, value } => self.assignment(target, operator, value, range),
            Written::If { arms, otherwise } => return self.branches(&self.tree[arms], otherwise, range, out),
            Written::Switch { subject, cases, default } => self.switch(subject, &self.tree[cases], default),
            Written::While { condition, body } => {
                StmtKind::While { condition: self.expect(condition, Ty::Bool), body: self.loop_body(body) }
            }
            Written::Loop(body) => StmtKind::While {
                condition: self.add(ExprKind::Bool(true), Ty::Bool, range),
                body: self.loop_body(body),
            },
            Written::ForRange { variable, start, end, step, is_down, body } => {
                self.for_range(variable, [start, end], step, is_down, body)
            }
            Written::ForIn { variable, iterable, body } => self.for_in(variable, iterable, body),
            Written::ForFrom { variable, iterator, body } => self.for_from(variable, iterator, body),
            Written::ExitWhen(condition) => {
                let then = vec![Stmt { kind: self.jump(StmtKind::Break, "exitwhen", range), range }];
                StmtKind::If { condition: self.expect(condition, Ty::Bool), then, otherwise: Block::new() }
            }
            Written::Break => self.jump(StmtKind::Break, "break", range),
            Written::Continue => self.jump(StmtKind::Continue, "continue", range),
            Written::Return(value) => self.return_statement(value, range),
        };
        out.push(Stmt { kind, range });
    }

    fn expression_statement(&mut self, node: ast::ExprId) -> StmtKind {
        use WrittenExpr::{Block, Call, Destroy, MethodCall, New};
        let expr = self.effect(node);
        let written = self.tree[self.tree.unparenthesised(node)];
        if !matches!(written.kind, Call { .. } | MethodCall { .. } | New { .. } | Destroy(_) | Block(_))
            && self.ty(expr) != Ty::Error
        {
            self.say(&codes::INVALID_STATEMENT, written.range, "this value is not used, so the line does nothing");
        }
        StmtKind::Expr(expr)
    }

    fn local(&mut self, written: ast::Local) -> StmtKind {
        let (declared, mut shape) = self.declared_type(written);
        let mut ty = declared.unwrap_or(Ty::Error);
        let value = written.value.map(|node| {
            let (value, found) = self.initial_value(written.name, node, declared, shape);
            ty = found;
            value
        });
        if let (Shape::Array(None), Some(ExprKind::Array(elements))) =
            (shape, value.map(|value| &self.body.exprs[value].kind))
        {
            shape = Shape::Array(Some(self.body.list(*elements).len() as u32));
        }
        if value.is_none() && declared.is_none() {
            self.cannot_infer(written.name);
        } else if value.is_none() && written.is_constant && shape == Shape::Scalar {
            self.say(
                &codes::INVALID_DECLARATION,
                written.name.range,
                format!("the constant `{}` needs a value", written.name.name),
            );
        }
        let local = self.declare(
            written.name,
            ty,
            shape,
            if written.is_constant { LocalKind::Constant } else { LocalKind::Variable },
        );
        if declared.is_none() {
            self.inherit_erasure(local, value);
        }
        StmtKind::Let { local, value }
    }

    pub(super) fn inherit_erasure(&mut self, local: LocalId, value: Option<ExprId>) {
        if value.is_some_and(|value| !self.program.is_nullable(self.ty(value)) && self.is_erased_value(value)) {
            self.locals.erased.insert(local);
        }
    }

    fn declared_type(&mut self, written: ast::Local) -> (Option<Ty>, Shape) {
        let Some(node) = written.ty else {
            let is_array = written.value.is_some_and(|value| matches!(self.tree[value].kind, WrittenExpr::Array(_)));
            return (None, if is_array { Shape::Array(None) } else { Shape::Scalar });
        };
        let (ty, size) = self.resolver.element_type(node, &mut self.report);
        let size = size.map(|size| size.map(|size| self.resolver.array_size(size, &mut self.report)));
        (Some(ty), size.map_or(Shape::Scalar, Shape::Array))
    }

    /// In JASS a local is known in the whole function, also above its declaration.
    pub(super) fn hoist_jass_locals(&mut self, statements: &[ast::StmtId], out: &mut Block) {
        for &statement in statements {
            let ast::Stmt { kind: Written::Local(written @ ast::Local { ty: Some(_), .. }), range } =
                self.tree[statement]
            else {
                continue;
            };
            let (ty, shape) = self.declared_type(written);
            if shape == Shape::Scalar || written.value.is_none() {
                let local = self.declare(written.name, ty.unwrap_or(Ty::Error), shape, LocalKind::Variable);
                out.push(Stmt { kind: StmtKind::Let { local, value: None }, range });
            }
        }
    }

    fn is_hoisted(&self, written: ast::Local) -> bool {
        self.locals.get(written.name.name).is_some_and(|local| self.body.locals[local].range == written.name.range)
    }

    /// Checks a variable's initialiser, and returns it with the type of the variable or of its elements.
    pub(super) fn initial_value(
        &mut self,
        name: Ident,
        node: ast::ExprId,
        declared: Option<Ty>,
        shape: Shape,
    ) -> (ExprId, Ty) {
        let ast::Expr { kind, range } = self.tree[node];
        let nodes = match (shape, kind) {
            (Shape::Scalar, _) => std::slice::from_ref(&node),
            (Shape::Array(_), WrittenExpr::Array(elements)) => &self.tree[elements],
            (Shape::Array(_), WrittenExpr::Missing) => &[],
            (Shape::Array(_), _) => {
                let value = self.fail(&codes::INVALID_ARRAY, range, "an array is initialised by a list: `[a, b, c]`");
                return (value, declared.unwrap_or(Ty::Error));
            }
        };
        let mut values: SmallVec<[ExprId; 1]> = nodes.iter().map(|&node| self.expr(node, declared)).collect();
        let ty = declared.unwrap_or_else(|| self.inferred_type(name, &values));
        values.iter_mut().for_each(|value| *value = self.convert(*value, ty));
        match shape {
            Shape::Scalar => return (values[0], ty),
            Shape::Array(Some(size)) if size as usize != values.len() => {
                self.say(
                    &codes::INVALID_ARRAY,
                    range,
                    format!("`{}` has the size {size}, not {}", name.name, values.len()),
                );
            }
            Shape::Array(_) if ty == Ty::Code && declared.is_none() => {
                self.say(&codes::INVALID_TYPE, range, "the game has no arrays of `code`")
            }
            Shape::Array(_) => {}
        }
        let values = self.list(&values);
        (self.add(ExprKind::Array(values), ty, range), ty)
    }

    fn inferred_type(&mut self, name: Ident, values: &[ExprId]) -> Ty {
        let first = values.first().map_or(Ty::Null, |&first| self.ty(first));
        match values.iter().fold(first, |known, &value| self.common_type(known, value).unwrap_or(known)) {
            Ty::Null => self.cannot_infer(name),
            Ty::Nothing => self.say(&codes::TYPE_MISMATCH, self.range(values[0]), "this gives no value to keep"),
            ty => return ty,
        }
        Ty::Error
    }

    fn branches(&mut self, arms: &[ast::Arm], otherwise: Option<ast::Block>, range: Range, out: &mut Block) {
        let arms: SmallVec<[_; 2]> =
            arms.iter().map(|arm| (self.expect(arm.condition, Ty::Bool), self.block(arm.body))).collect();
        let mut rest = otherwise.map(|block| self.block(block)).unwrap_or_default();
        for (index, (condition, then)) in arms.into_iter().enumerate().rev() {
            let range = if index == 0 { range } else { self.range(condition).to(range) };
            rest = vec![Stmt { kind: StmtKind::If { condition, then, otherwise: rest }, range }];
        }
        out.append(&mut rest);
    }

    fn switch(&mut self, subject: ast::ExprId, written: &[ast::Case], default: Option<ast::Block>) -> StmtKind {
        let subject = self.expr(subject, None);
        let mut ty = self.ty(subject);
        if !matches!(ty, Ty::Int | Ty::String | Ty::Bool | Ty::Enum(_) | Ty::Error) {
            self.say(
                &codes::INVALID_SWITCH,
                self.range(subject),
                format!("a switch cannot take a `{}`", self.show(ty)),
            );
            ty = Ty::Error;
        }
        let (mut numbers, mut texts) = (FxHashSet::default(), FxHashSet::default());
        let mut cases = Vec::with_capacity(written.len());
        for case in written {
            let patterns: SmallVec<[ExprId; 2]> =
                self.tree[case.values].iter().map(|&value| self.expect(value, ty)).collect();
            for &pattern in &patterns {
                let is_new = match self.body.exprs[pattern].kind {
                    ExprKind::Int(value) => numbers.insert(value),
                    ExprKind::Bool(value) => numbers.insert(value.into()),
                    ExprKind::String(text) => texts.insert(self.body.string(text).to_vec()),
                    _ => true,
                };
                if !is_new {
                    self.say(&codes::INVALID_SWITCH, self.range(pattern), "an earlier case has this value already");
                }
            }
            cases.push(Case { patterns: self.list(&patterns), body: self.block(case.body) });
        }
        let default = default.map(|block| self.block(block));
        if let (Ty::Enum(id), None, false) = (ty, &default, self.is_broken) {
            let members = self.program.enums[id].members.iter().zip(0..);
            let missing: Vec<_> =
                members.filter(|(_, value)| !numbers.contains(value)).map(|(name, _)| name.as_str()).collect();
            if !missing.is_empty() {
                let message = format!("the switch has no case for {}", missing.join(", "));
                let diagnostic = Diagnostic::new(&codes::INVALID_SWITCH, self.span(self.range(subject)), message);
                self.report.add(diagnostic.with_hint("add the cases, or a `default`"));
            }
        }
        let is_exhaustive = default.is_some() || matches!(ty, Ty::Enum(_)) || ty == Ty::Bool && numbers.len() == 2;
        StmtKind::Switch { subject, cases, default, is_exhaustive }
    }

    fn jump(&mut self, kind: StmtKind, keyword: &str, range: Range) -> StmtKind {
        match self.frame().enclosures.last() {
            Some(Enclosure::Loop) => {}
            Some(Enclosure::VarargLoop) => {
                self.say(
                    &codes::INVALID_STATEMENT,
                    range,
                    format!("a loop over `vararg` arguments cannot use `{keyword}`"),
                );
            }
            Some(Enclosure::Expression) | None => {
                self.say(&codes::INVALID_STATEMENT, range, format!("`{keyword}` must be inside a loop"))
            }
        }
        kind
    }

    fn return_statement(&mut self, value: Option<ast::ExprId>, range: Range) -> StmtKind {
        if self.frame().enclosures.contains(&Enclosure::Expression) {
            self.say(&codes::INVALID_STATEMENT, range, "outside a lambda, `begin` … `end` can only return at its end");
            return StmtKind::Return(value.map(|value| self.expr(value, None)));
        }
        match (value, self.frame().result) {
            (Some(value), Some(Ty::Nothing)) => {
                let value = self.effect(value);
                // A lambda may give a value that its method has no use for.
                if self.frames.len() > 1 {
                    let statements =
                        [Stmt { kind: StmtKind::Expr(value), range }, Stmt { kind: StmtKind::Return(None), range }];
                    let condition = self.add(ExprKind::Bool(true), Ty::Bool, range);
                    return StmtKind::If { condition, then: statements.into(), otherwise: Block::new() };
                }
                self.say(&codes::TYPE_MISMATCH, self.range(value), "this function returns nothing");
                StmtKind::Return(None)
            }
            (Some(value), _) => self.return_value(value),
            (None, None | Some(Ty::Nothing | Ty::Error)) => StmtKind::Return(None),
            (None, Some(ty)) => {
                self.say(
                    &codes::TYPE_MISMATCH,
                    range,
                    format!("`return` needs a value of type `{}` here", self.show(ty)),
                );
                StmtKind::Return(None)
            }
        }
    }

    pub(super) fn return_value(&mut self, node: ast::ExprId) -> StmtKind {
        let result = self.frame().result;
        let value = self.expr(node, result);
        StmtKind::Return(Some(match result {
            Some(ty) if self.ty(value) == Ty::Null && self.frame().may_return_null => self.converted(value, ty),
            Some(ty) => self.convert(value, ty),
            None => {
                self.frame().returned.push(value);
                value
            }
        }))
    }
}
