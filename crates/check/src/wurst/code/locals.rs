//! Local variables, the blocks that bound them, and the lambdas that capture them.

use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};
use senf_source::{Diagnostic, Name, Range, name};
use senf_syntax::wurst::ast::Ident;

use super::Checker;
use crate::wurst::body::{ExprId, ExprKind, Local, LocalId, LocalKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::program::Shape;
use crate::wurst::report::Target;
use crate::wurst::ty::Ty;

#[derive(Default)]
pub(super) struct Locals {
    in_sight: FxHashMap<Name, LocalId>,
    /// Each declaration's name with what that meant before, to undo it when its block ends.
    hidden: Vec<(Name, Option<LocalId>)>,
    /// Those that hold a value of an erased type parameter, which can be null whatever type it stands for.
    pub erased: FxHashSet<LocalId>,
}

impl Locals {
    pub fn get(&self, name: Name) -> Option<LocalId> {
        self.in_sight.get(&name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.in_sight.keys().copied()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FrameKind {
    Function,
    /// A lambda that becomes an object of this type.
    Closure(Ty),
    Code,
    Compiletime,
}

/// What a `break` would leave.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Enclosure {
    Loop,
    VarargLoop,
    /// `begin` … `end` as a value.
    Expression,
}

pub(super) struct Frame {
    pub kind: FrameKind,
    /// Locals with lower numbers are outside it.
    first_local: usize,
    /// `None` while it is being inferred.
    pub result: Option<Ty>,
    /// The values returned so far, while the result is being inferred.
    pub returned: Vec<ExprId>,
    /// It stands in for a result of an erased type parameter.
    pub may_return_null: bool,
    pub captures: Vec<LocalId>,
    pub it: Option<LocalId>,
    pub enclosures: Vec<Enclosure>,
}

impl Frame {
    pub fn new(kind: FrameKind, first_local: usize, result: Option<Ty>) -> Self {
        let (returned, captures, enclosures) = Default::default();
        Self { kind, first_local, result, returned, may_return_null: false, captures, it: None, enclosures }
    }
}

impl Checker<'_> {
    pub(super) fn frame(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// Runs `check` in a frame of its own, and returns that too.
    pub(super) fn in_frame<T>(
        &mut self,
        kind: FrameKind,
        result: Option<Ty>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Frame) {
        self.frames.push(Frame::new(kind, self.body.locals.len(), result));
        let checked = self.in_block(check);
        let last = self.frames.len() - 1;
        (checked, self.frames.remove(last))
    }

    /// The locals that `check` declares go out of sight after it.
    pub(super) fn in_block<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.locals.hidden.len();
        let checked = check(self);
        for (name, hidden) in self.locals.hidden.drain(outer..).rev() {
            match hidden {
                Some(local) => self.locals.in_sight.insert(name, local),
                None => self.locals.in_sight.remove(&name),
            };
        }
        checked
    }

    pub(super) fn enclosed<T>(&mut self, enclosure: Enclosure, check: impl FnOnce(&mut Self) -> T) -> T {
        self.frame().enclosures.push(enclosure);
        let checked = self.in_block(check);
        self.frame().enclosures.pop();
        checked
    }

    /// Declares a local that may not hide another of the same function or lambda.
    pub(super) fn declare(&mut self, name: Ident, ty: Ty, shape: Shape, kind: LocalKind) -> LocalId {
        if let Some(other) = self.locals.get(name.name).filter(|other| other.index() >= self.frame().first_local)
            && !name.is_missing()
        {
            self.refuse_hiding(self.body.locals[other], name, kind);
        }
        self.bind(name, ty, shape, kind)
    }

    fn refuse_hiding(&mut self, other: Local, name: Ident, kind: LocalKind) {
        let [first, second] = [other.range, name.range].map(|range| self.span(range));
        self.report.add(match other.kind {
            // The body of a lambda may hide its parameters.
            LocalKind::Param if self.frames.len() > 1 && kind != LocalKind::Param => return,
            LocalKind::Implicit => {
                let message = format!("`{}` stands for each field in turn, so it cannot be declared again", name.name);
                Diagnostic::new(&codes::INVALID_FIELD_ITERATION, first, message).with_label(second, "as it is here")
            }
            _ => {
                let message = format!("there is already a local variable or parameter `{}`", name.name);
                Diagnostic::new(&codes::DUPLICATE, second, message).with_label(first, "declared here")
            }
        });
    }

    pub(super) fn bind(&mut self, name: Ident, ty: Ty, shape: Shape, kind: LocalKind) -> LocalId {
        self.is_broken |= ty == Ty::Error;
        let local = self.body.locals.push(Local { name: name.name, range: name.range, ty, shape, kind });
        self.locals.hidden.push((name.name, self.locals.in_sight.insert(name.name, local)));
        local
    }

    pub(super) fn implicit_local(&mut self, name: Name, ty: Ty, range: Range) -> LocalId {
        self.body.locals.push(Local { name, range, ty, shape: Shape::Scalar, kind: LocalKind::Implicit })
    }

    pub(super) fn this_local(&mut self, ty: Ty, range: Range) -> LocalId {
        self.implicit_local(name!("this"), ty, range)
    }

    /// Keeps a value in a new local, so that it is evaluated once.
    pub(super) fn hold(&mut self, name: Name, value: ExprId, statements: &mut Vec<Stmt>) -> LocalId {
        let range = self.range(value);
        let local = self.implicit_local(name, self.ty(value), range);
        statements.push(Stmt { kind: StmtKind::Let { local, value: Some(value) }, range });
        local
    }

    pub(super) fn named_local(&mut self, local: LocalId, range: Range) -> ExprId {
        self.refer(range, Target::Local(self.span(self.body.locals[local].range)));
        self.read(local, range)
    }

    pub(super) fn read(&mut self, local: LocalId, range: Range) -> ExprId {
        let Local { name, ty, shape, kind, .. } = self.body.locals[local];
        let mut fault = None;
        for frame in self.frames.iter_mut().rev().take_while(|frame| frame.first_local > local.index()) {
            match frame.kind {
                FrameKind::Code => fault = Some("a lambda used as `code` cannot capture"),
                FrameKind::Compiletime => fault = Some("`compiletime` runs while the map is built, so it cannot use"),
                _ if shape != Shape::Scalar || kind == LocalKind::Vararg => {
                    fault = Some("a lambda cannot capture the array")
                }
                _ if !frame.captures.contains(&local) => frame.captures.push(local),
                _ => {}
            }
        }
        if let Some(fault) = fault {
            self.say(&codes::INVALID_LAMBDA, range, format!("{fault} `{name}`"));
        }
        self.add(ExprKind::Local(local), ty, range)
    }

    pub(super) fn this(&mut self, range: Range) -> ExprId {
        match self.body.this {
            Some(this) => self.read(this, range),
            None => self.fail(&codes::STATIC_MISMATCH, range, "there is no `this` in static code or outside a class"),
        }
    }

    /// The innermost closure, if the code stands in a lambda.
    pub(super) fn it(&mut self, range: Range) -> Option<ExprId> {
        match self.frame().kind {
            FrameKind::Closure(ty) => {
                let it = self.frame().it.unwrap_or_else(|| self.implicit_local(name!("it"), ty, range));
                self.frame().it = Some(it);
                Some(self.read(it, range))
            }
            _ => None,
        }
    }
}
