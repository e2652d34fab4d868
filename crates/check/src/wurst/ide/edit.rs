//! Following an edit inside one function without checking anything else again.

use std::sync::Arc;

use senf_source::{Diagnostic, FileId, Range, Span};
use senf_syntax::wurst::ast;

use super::{Model, findings};
use crate::wurst::program::BodyOwner;
use crate::wurst::report::Target;

/// The one stretch in which two versions of a file differ.
#[derive(Clone, Copy, Debug)]
pub struct Edit {
    pub file: FileId,
    old: Range,
    new_end: u32,
}

impl Edit {
    pub fn between(file: FileId, old: &[u8], new: &[u8]) -> Self {
        let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let tails = old[start..].iter().rev().zip(new[start..].iter().rev());
        let tail = tails.take_while(|(old, new)| old == new).count();
        Self { file, old: Range::new(start as u32, (old.len() - tail) as u32), new_end: (new.len() - tail) as u32 }
    }

    /// Where a range is afterwards; `None` if the edit cuts into it.
    fn moved(self, range: Range) -> Option<Range> {
        let move_on = |offset: u32| offset - self.old.end + self.new_end;
        if range.start >= self.old.end {
            Some(Range::new(move_on(range.start), move_on(range.end)))
        } else {
            (range.end <= self.old.start).then_some(range)
        }
    }

    fn apply(self, span: &mut Span) {
        if span.file == self.file {
            let Range { start, end } = span.range;
            let around = || Range::new(start.min(self.old.start), end.saturating_sub(self.old.end) + self.new_end);
            span.range = self.moved(span.range).unwrap_or_else(around);
        }
    }

    pub fn apply_to(self, diagnostic: &mut Diagnostic) {
        let labels = diagnostic.labels.iter_mut().map(|label| &mut label.span);
        diagnostic.span.iter_mut().chain(labels).for_each(|span| self.apply(span));
    }
}

impl Model {
    /// Takes `tree` for the edited file, if only a function's body differs. Otherwise nothing changes, and the
    /// caller needs a new model.
    pub fn follow(&mut self, edit: Edit, tree: &Arc<ast::File>) -> bool {
        let Some(edited) = self.program.files.get(&edit.file).and_then(|old| edited_function(edit, old, tree)) else {
            return false;
        };
        self.program.files.insert(edit.file, Arc::clone(tree));
        self.move_declarations(edit);

        let bodies = self.files.values_mut().flat_map(|file| &mut file.bodies).map(|(_, findings)| findings);
        let diagnostics = bodies.chain([&mut self.declared]).flat_map(|findings| &mut findings.diagnostics);
        diagnostics.for_each(|diagnostic| edit.apply_to(diagnostic));
        let file = self.files.entry(edit.file).or_default();
        for reference in &mut file.references {
            edit.apply(&mut reference.span);
            if let Target::Local(span) = &mut reference.target {
                edit.apply(span);
            }
        }
        for (owner, found) in &mut file.bodies {
            if matches!(*owner, BodyOwner::Function(id) if self.program.functions[id].node == Some(edited)) {
                *found = findings(&self.program, *owner);
            }
        }
        true
    }

    fn move_declarations(&mut self, edit: Edit) {
        let program = &mut self.program;
        let apply = |span| edit.apply(span);
        for package in program.packages.values_mut() {
            let imports = package.imports.iter_mut().flat_map(|import| &mut import.span);
            package.span.iter_mut().chain(imports).for_each(apply);
        }
        for tuple in program.tuples.values_mut() {
            tuple.field_spans.iter_mut().chain([&mut tuple.span]).for_each(apply);
        }
        for declared in program.enums.values_mut() {
            declared.member_spans.iter_mut().chain([&mut declared.span]).for_each(apply);
        }
        program.classes.values_mut().map(|class| &mut class.span).for_each(apply);
        program.functions.values_mut().map(|function| &mut function.span).for_each(apply);
        program.variables.values_mut().map(|variable| &mut variable.span).for_each(apply);
        program.handles.values_mut().flat_map(|handle| &mut handle.span).for_each(apply);
        program.type_params.values_mut().map(|param| &mut param.span).for_each(apply);
        program.scopes.values_mut().flat_map(|scope| &mut scope.used_at).for_each(apply);
    }
}

/// The function whose body holds the edit, if both trees declare the very same.
fn edited_function(edit: Edit, old: &ast::File, new: &ast::File) -> Option<ast::FunctionId> {
    let before = interface(old);
    let moved = before.iter().map(|&(range, shape)| Some((edit.moved(range)?, shape)));
    if !moved.eq(interface(new).into_iter().map(Some)) {
        return None;
    }
    let ends =
        before.iter().map(|(range, _)| range).filter(|range| range.start < edit.old.start).map(|range| range.end);
    let last_end = ends.max()?;
    let is_edited = |function: &ast::Function| function.signature.end == last_end && function.body.is_some();
    old.functions.iter().find(|(_, function)| is_edited(function)).map(|(id, _)| id)
}

/// The ranges of all that is not a function's body, each with a number for what its text does not show.
fn interface(tree: &ast::File) -> Vec<(Range, usize)> {
    let mut parts = Vec::new();
    for package in &tree.packages {
        parts.push((package.name.range, package.items.len()));
        parts.extend(package.imports.iter().map(|import| (import.range, 0)));
    }
    for class in tree.classes.values() {
        let supertypes = class.superclass.iter().chain(&tree[class.interfaces]).map(|&ty| tree[ty].range);
        let header = (tree[class.type_params].iter().map(|param| param.range).chain(supertypes))
            .fold(class.modifiers.range.to(class.name.range), Range::to);
        parts.push((header, class.members.len()));
        parts.extend(class.members.iter().filter_map(|member| match member {
            ast::Member::Use(used) => Some((used.range, 0)),
            _ => None,
        }));
    }
    parts.extend(tree.functions.values().map(|function| {
        let statements = function.body.map_or(0, |body| 1 + usize::from(!body.statements.is_empty()));
        (function.modifiers.range.to(function.signature), statements * 2 + usize::from(function.is_jass))
    }));
    parts.extend(
        tree.instances.values().map(|it| (it.modifiers.range.to(tree[it.interface].range), it.functions.len())),
    );
    parts.extend(tree.variables.values().map(|variable| (variable.range, 0)));
    parts.extend(tree.tuples.values().map(|tuple| (tuple.range, 0)));
    parts.extend(tree.enums.values().map(|declared| (declared.range, 0)));
    parts.extend(tree.native_types.values().map(|ty| (ty.range, 0)));
    parts
}
