//! Checked code: its syntax, and a table of what each expression turned out to be.

use std::ops::Index;

use cranelift_entity::EntityRef;
use senf_source::{FileId, Name, Range};
use senf_syntax::jass::{self as syntax, ExprId, Exprs, Item, Tree};

use super::context::{Context, Scope};
use super::{Checked, FunctionId, GlobalId, Shape, Ty};

#[derive(Debug)]
pub struct Body {
    pub file: FileId,
    pub syntax: syntax::Body,
    pub facts: Facts,
    /// The parameters, then one for each `local` statement.
    pub locals: Vec<Local>,
}

#[derive(Debug)]
pub struct Initializer<'a> {
    pub file: FileId,
    pub exprs: &'a Exprs,
    pub tree: Tree,
    pub facts: Facts,
}

#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub name: Name,
    /// Of the name.
    pub range: Range,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug)]
pub struct Fact {
    /// Where an old patch lets a local disguise a global, this is the type of the disguise.
    pub ty: Ty,
    pub target: Target,
}

/// What the name in an expression refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    None,
    /// An index into [`Body::locals`].
    Local(u32),
    Global(GlobalId),
    Function(FunctionId),
}

/// The facts of a run of expressions.
#[derive(Debug, Default)]
pub struct Facts {
    pub(super) first: usize,
    pub(super) list: Vec<Fact>,
}

impl Index<ExprId> for Facts {
    type Output = Fact;

    #[inline]
    fn index(&self, id: ExprId) -> &Fact {
        &self.list[id.index() - self.first]
    }
}

impl Checked {
    /// Parses and checks a function's body. `None` for a native, and for a body that is nested too deeply to walk.
    /// An expression with an error in it has the type [`Ty::Unknown`].
    pub fn body(&self, id: FunctionId) -> Option<Body> {
        let function = &self.functions[id];
        let mut body = syntax::Body::default();
        let errors = self.parse_body(function, &mut body)?;
        if errors.iter().any(|error| [&syntax::codes::TOO_DEEP, &syntax::codes::TOO_LONG].contains(&error.code)) {
            return None;
        }
        let mut scope = Scope::default();
        Context::new(self, function.site, &body.exprs, &mut scope, &mut Vec::new()).function(id, &body);
        Some(Body { file: function.span.file, syntax: body, facts: scope.facts, locals: scope.locals })
    }

    /// Checks a global's initial value, if it has one.
    pub fn initializer(&self, id: GlobalId) -> Option<Initializer<'_>> {
        let site = self.globals[id].site;
        let unit = self.unit(site);
        let tree = self.initial_value(id)?;
        let mut scope = Scope::default();
        Context::new(self, site, &unit.syntax.exprs, &mut scope, &mut Vec::new()).initializer(id, tree);
        Some(Initializer { file: unit.file, exprs: &unit.syntax.exprs, tree, facts: scope.facts })
    }

    pub(super) fn initial_value(&self, id: GlobalId) -> Option<Tree> {
        match self.item(self.globals[id].site) {
            Item::Global(variable) => variable.value,
            Item::Type { .. } | Item::Function(_) => None,
        }
    }
}
