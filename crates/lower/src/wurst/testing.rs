//! What is lowered for `senf test`.

use senf_check::wurst::program::{BodyOwner, FunctionKind};
use senf_check::wurst::ty::TyArgs;
use senf_ir as ir;
use senf_source::{FileId, Span, name};

use super::lowerer::Lowerer;

#[derive(Clone, Debug)]
pub struct Test {
    /// `Package.function`.
    pub name: String,
    pub function: ir::FunctionId,
    pub span: Span,
}

impl Lowerer<'_> {
    /// In the order of their names.
    pub fn tests(&mut self) -> Vec<Test> {
        let mut tests = Vec::new();
        for id in self.annotated(name!("test")) {
            let declared = &self.source.functions[id];
            let name = format!("{}.{}", self.source.packages[declared.package].name, declared.name);
            tests.push(Test { name, function: self.plain_function(id), span: declared.span });
        }
        tests.sort_by(|a, b| a.name.cmp(&b.name));
        tests
    }

    /// Asks for each function of these files that has one copy, so that coverage also counts what no test reaches.
    pub fn lower_whole(&mut self, files: &[FileId]) {
        if files.is_empty() {
            return;
        }
        let source = self.source;
        let files: rustc_hash::FxHashSet<FileId> = files.iter().copied().collect();
        for (id, function) in source.functions.iter().filter(|(_, function)| files.contains(&function.span.file)) {
            let is_in_module = function.class.is_some_and(|class| source.is_module(class));
            let has_code =
                source.body(BodyOwner::Function(id)).is_some() || matches!(function.kind, FunctionKind::Jass(_));
            if has_code && !is_in_module && function.replaced_by.is_none() && self.has_one_copy(id) {
                self.function(self.instance(id, TyArgs::NONE, function.params.len()));
            }
        }
    }
}
