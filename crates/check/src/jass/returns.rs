//! The rules for `return`.

use senf_source::Range;
use senf_syntax::jass::{Body, ExprKind, StmtKind, Tree};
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
            CheckedReturns::Final => {
                (body.stmts.iter().rposition(|stmt| !matches!(stmt.kind, StmtKind::Loop | StmtKind::EndLoop)))
                    .filter(|&last| !body.stmts[last].is_debug)
            }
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
        if function.result != Ty::Nothing && !body.has_gaps {
            self.end_of_function(function, body, before_end);
        }
    }

    fn end_of_function(&mut self, function: &Function, body: &Body, pjass_line: Line) {
        let is_manual = self.rules.is_manual();
        let code = if !always_returns(body, if is_manual { Loops::Followed } else { Loops::Ignored }) {
            &codes::MISSING_RETURN
        } else if !is_manual && !self.rules.is_pjass && !always_returns(body, Loops::Followed) {
            &codes::MAY_NOT_RETURN
        } else {
            return;
        };
        let message = format!("`{}` can reach its end without returning a value", function.name);
        self.report(code, body.end, message)
            .label(function.span, "declared to return a value")
            .on_pjass_line(pjass_line);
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Loops {
    /// The game's rule: a loop that holds a `return` counts though it may exit first, and an endless one does not.
    Ignored,
    Followed,
}

fn always_returns(body: &Body, loops: Loops) -> bool {
    struct OpenIf {
        returned_before: bool,
        branches_return: bool,
        has_else: bool,
    }
    let mut ifs = SmallVec::<[OpenIf; 16]>::new();
    // For each open loop, whether no path has left it yet.
    let mut is_endless = SmallVec::<[bool; 16]>::new();
    let mut returns = false;
    for stmt in body.stmts.iter().filter(|stmt| !stmt.is_debug) {
        match (stmt.kind, ifs.last_mut()) {
            (StmtKind::Return(_), _) => returns = true,
            (StmtKind::If(_), _) => {
                ifs.push(OpenIf { returned_before: returns, branches_return: true, has_else: false })
            }
            (StmtKind::ElseIf(_) | StmtKind::Else, Some(block)) => {
                block.branches_return &= returns;
                block.has_else = matches!(stmt.kind, StmtKind::Else);
                returns = block.returned_before;
            }
            (StmtKind::EndIf, Some(block)) => {
                returns = block.returned_before || (returns && block.branches_return && block.has_else);
                ifs.pop();
            }
            _ if loops == Loops::Ignored => {}
            (StmtKind::Loop, _) => is_endless.push(true),
            (StmtKind::ExitWhen(condition), _) => {
                let never = matches!(body.exprs[condition.root].kind, ExprKind::Boolean(false));
                is_endless.last_mut().into_iter().for_each(|is_endless| *is_endless &= returns || never);
            }
            (StmtKind::EndLoop, _) => returns = is_endless.pop().unwrap_or(returns),
            _ => {}
        }
    }
    returns
}
