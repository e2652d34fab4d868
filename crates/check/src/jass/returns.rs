//! The rules for `return`.

use senf_source::Range;
use senf_syntax::jass::{Body, Stmt, StmtKind, Tree};
use smallvec::SmallVec;

use super::context::Context;
use super::expression::suggest_conversion;
use super::finding::Line;
use super::rules::CheckedReturns;
use super::{Function, Ty, codes};

impl Context<'_> {
    /// Judges the `return`s of a body whose expressions have their types.
    pub fn returns(&mut self, function: &Function, body: &Body) {
        let name = function.name;
        let before_end = Line { offset: body.end.start, shift: -1 };
        let rule = self.rules.checked_returns();
        let last = match rule {
            CheckedReturns::All => None,
            CheckedReturns::Last => body.stmts.iter().rposition(|stmt| matches!(stmt.kind, StmtKind::Return(_))),
            CheckedReturns::Final => (body.stmts.iter().rposition(|stmt| !matches!(stmt.kind, StmtKind::EndLoop)))
                .filter(|&last| !body.stmts[last].is_debug),
        };
        for (index, stmt) in body.stmts.iter().enumerate() {
            let StmtKind::Return(value) = stmt.kind else { continue };
            match (value, function.result) {
                (None, Ty::Nothing) => {}
                (None, result) => {
                    let message = format!("`{name}` must return a value of type `{}`", self.type_name(result));
                    self.report(&codes::RETURN, stmt.range, message);
                }
                (Some(value), Ty::Nothing) if self.ty(value.root) == Ty::Unknown && body.has_gaps => {}
                (Some(value), Ty::Nothing) => {
                    let message = format!("`{name}` returns nothing, so `return` cannot have a value");
                    self.report(&codes::RETURN, self.exprs[value.root].range, message);
                }
                (Some(value), _) if rule == CheckedReturns::All || last == Some(index) => {
                    let line = if rule == CheckedReturns::Final { Some(before_end) } else { None };
                    self.returned_value(function, value, line);
                }
                (Some(_), _) => {}
            }
        }
        if function.result != Ty::Nothing && !body.has_gaps && !always_returns(&body.stmts) {
            let message = format!("`{name}` can reach its end without returning a value");
            let finding = self.report(&codes::MISSING_RETURN, body.end, message);
            finding.label(function.span, "declared to return a value").on_pjass_line(before_end);
        }
    }

    fn returned_value(&mut self, function: &Function, value: Tree, pjass_line: Option<Line>) {
        let (found, wanted) = (self.ty(value.root), function.result);
        let fits = match (found, wanted) {
            (Ty::Integer | Ty::Null, Ty::Real) | (Ty::Null, Ty::Integer) => false,
            (Ty::Null, Ty::Code) => self.rules.patch.has_old_shadowing(),
            (Ty::Handle(_), Ty::Handle(_)) if self.rules.returns_any_handle() => true,
            _ => self.checked.converts(found, wanted),
        };
        if fits {
            return;
        }
        let range: Range = self.exprs[value.root].range;
        let line = pjass_line.unwrap_or_else(|| self.line_after(range));
        let message =
            format!("`{}` must return `{}`, not `{}`", function.name, self.type_name(wanted), self.type_name(found));
        let finding = self.report(&codes::RETURN, range, message).on_pjass_line(line);
        if matches!((found, wanted), (Ty::Handle(_), Ty::Handle(_))) {
            finding.hint("only patches before 1.24 take this: see `--patch` and `--dialect manual`");
        }
        suggest_conversion(finding, found, wanted);
    }
}

/// The game's rule, which is laxer than control flow: a loop that holds a `return` counts though it may exit first.
fn always_returns(stmts: &[Stmt]) -> bool {
    struct Open {
        returned_before: bool,
        branches_return: bool,
        has_else: bool,
    }
    let mut open = SmallVec::<[Open; 16]>::new();
    let mut returns = false;
    for stmt in stmts.iter().filter(|stmt| !stmt.is_debug) {
        match (stmt.kind, open.last_mut()) {
            (StmtKind::Return(_), _) => returns = true,
            (StmtKind::If(_), _) => {
                open.push(Open { returned_before: returns, branches_return: true, has_else: false });
                returns = false;
            }
            (StmtKind::ElseIf(_) | StmtKind::Else, Some(block)) => {
                block.branches_return &= returns;
                block.has_else = matches!(stmt.kind, StmtKind::Else);
                returns = false;
            }
            (StmtKind::EndIf, Some(block)) => {
                returns = block.returned_before || (returns && block.branches_return && block.has_else);
                open.pop();
            }
            _ => {}
        }
    }
    returns
}
