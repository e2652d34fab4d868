//! What each name in a file refers to, for editors.

use senf_source::{FileId, Name, Range, Span};
use senf_syntax::jass::{ExprId, Exprs, Ident, Item, StmtKind};

use super::checked::{Meaning, Site};
use super::{Checked, Facts, FunctionId, Local, Symbol, Target, Ty};

/// A name in the text: a use or a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub range: Range,
    pub target: Referent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    Symbol(Symbol),
    /// A parameter or local; `span` is the name in its declaration.
    Local {
        name: Name,
        span: Span,
        ty: Ty,
        is_array: bool,
    },
}

impl Checked {
    /// Every name in a file that refers to something, in the order of the text.
    pub fn references(&self, file: FileId) -> Vec<Reference> {
        self.references_where(file, |_| true)
    }

    pub fn reference_at(&self, file: FileId, offset: u32) -> Option<Reference> {
        self.references_where(file, |range| range.touches(offset)).into_iter().find(|found| found.range.touches(offset))
    }

    /// Leaves out the functions whose range is not `wanted`.
    fn references_where(&self, file: FileId, wanted: impl Fn(Range) -> bool) -> Vec<Reference> {
        let Some(unit) = self.units.iter().position(|unit| unit.file == file) else { return Vec::new() };
        let mut collector =
            Collector { checked: self, file, site: Site { unit: unit as u32, item: 0 }, found: Vec::new() };
        for item in &self.units[unit].syntax.items {
            match item {
                Item::Type { name, parent } => {
                    collector.symbol(*name);
                    collector.symbol(*parent);
                }
                Item::Global(variable) => {
                    collector.symbol(variable.ty);
                    if let Some(Symbol::Global(id)) = collector.symbol(variable.name)
                        && self.globals[id].site == collector.site
                        && let Some(value) = self.initializer(id)
                    {
                        collector.uses(value.tree.nodes(), value.exprs, &value.facts, &[]);
                    }
                }
                Item::Function(function) if wanted(function.range) => {
                    for ty in function.params.iter().map(|param| param.ty).chain(function.result) {
                        collector.symbol(ty);
                    }
                    if let Some(Symbol::Function(id)) = collector.symbol(function.name)
                        && self.functions[id].site == collector.site
                    {
                        collector.body(id);
                    }
                }
                Item::Function(_) => {}
            }
            collector.site.item += 1;
        }
        collector.found.sort_by_key(|reference| reference.range);
        collector.found
    }
}

struct Collector<'a> {
    checked: &'a Checked,
    file: FileId,
    site: Site,
    found: Vec<Reference>,
}

impl Collector<'_> {
    fn symbol(&mut self, name: Ident) -> Option<Symbol> {
        let symbol = match self.checked.meaning_at(name.name, self.site)? {
            Meaning::Type(Ty::Handle(id)) => Symbol::Type(id),
            Meaning::Type(_) => return None,
            Meaning::Function(id) => Symbol::Function(id),
            Meaning::Global(id) => Symbol::Global(id),
        };
        self.found.push(Reference { range: name.range, target: Referent::Symbol(symbol) });
        Some(symbol)
    }

    fn body(&mut self, id: FunctionId) {
        let Some(body) = self.checked.body(id) else { return };
        for local in &body.locals {
            self.found.push(Reference { range: local.range, target: self.local(local) });
        }
        for stmt in &body.syntax.stmts {
            if let StmtKind::Local(variable) = stmt.kind {
                self.symbol(variable.ty);
            }
        }
        let exprs = &body.syntax.exprs;
        self.uses(exprs.iter().map(|(id, _)| id), exprs, &body.facts, &body.locals);
    }

    fn uses(&mut self, ids: impl Iterator<Item = ExprId>, exprs: &Exprs, facts: &Facts, locals: &[Local]) {
        for id in ids {
            let target = match facts[id].target {
                Target::None => continue,
                Target::Local(slot) => self.local(&locals[slot as usize]),
                Target::Global(id) => Referent::Symbol(Symbol::Global(id)),
                Target::Function(id) => Referent::Symbol(Symbol::Function(id)),
            };
            self.found.extend(exprs[id].ident().map(|name| Reference { range: name.range, target }));
        }
    }

    fn local(&self, local: &Local) -> Referent {
        let Local { name, range, shape } = *local;
        Referent::Local { name, span: range.in_file(self.file), ty: shape.ty, is_array: shape.is_array }
    }
}
