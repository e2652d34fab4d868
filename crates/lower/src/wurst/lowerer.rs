//! The state of lowering, and its queue of bodies to write.

use cranelift_entity::SecondaryMap;
use senf_check::jass;
use senf_check::wurst::Program;
use senf_check::wurst::program::{FunctionId, HandleId};
use senf_ir as ir;
use senf_source::{Diagnostic, Name, Span};

use super::Options;
use super::body::{Context, Job};
use super::checks::Checks;
use super::classes::Classes;
use super::compiletime::Sites;
use super::functions::Functions;
use super::reflection::Reflection;
use super::types::Types;
use super::values::Conversions;
use super::variables::Variables;
use crate::builder::Builder;

pub(super) struct Lowerer<'a> {
    pub source: &'a Program,
    pub jass_source: &'a jass::Checked,
    pub options: Options,
    pub program: ir::Program,
    pub jass: crate::jass::Lowerer<'a>,
    pub types: Types<'a>,
    pub handle_types: SecondaryMap<HandleId, Option<ir::HandleTypeId>>,
    pub functions: Functions,
    pub variables: Variables,
    pub conversions: Conversions,
    pub classes: Classes<'a>,
    pub checks: Checks,
    pub reflection: Vec<(ir::FunctionId, Reflection)>,
    pub sites: Sites,
    pub diagnostics: Vec<Diagnostic>,
    /// Taken from the end, so that an endless specialisation goes deep and is noticed before it grows wide.
    queue: Vec<(ir::FunctionId, Job<'a>)>,
}

impl<'a> Lowerer<'a> {
    pub fn new(source: &'a Program, jass_source: &'a jass::Checked, options: Options) -> Self {
        let mut program = ir::Program::default();
        // Room that stays unused costs nothing, while a table that grows is copied to memory that is slow to touch.
        program.functions.reserve(2 * source.functions.len());
        program.globals.reserve(source.variables.len());
        Self {
            source,
            jass_source,
            program,
            jass: crate::jass::Lowerer::new(jass_source, crate::jass::Options { debug: options.debug }),
            options,
            types: Types::new(source),
            handle_types: SecondaryMap::new(),
            functions: Functions::default(),
            variables: Variables::new(source),
            conversions: Conversions::default(),
            classes: Classes::new(source),
            checks: Checks::default(),
            reflection: Vec::new(),
            sites: Sites::new(source),
            diagnostics: Vec::new(),
            queue: Vec::new(),
        }
    }

    /// Adds a function whose body is written later.
    pub fn queue(&mut self, header: ir::Function, job: Job<'a>) -> ir::FunctionId {
        let id = self.program.functions.push(header);
        self.queue.push((id, job));
        id
    }

    /// Stops at the first body with an error, which may be one of endlessly many.
    pub fn lower_queued(&mut self) {
        while self.diagnostics.is_empty() {
            let Some((id, job)) = self.queue.pop() else { return };
            self.write(id, |lowerer, code| lowerer.do_job(job, code));
        }
    }

    /// Gives a declared function its body.
    pub fn write(&mut self, id: ir::FunctionId, body: impl FnOnce(&mut Self, &mut Builder)) {
        let mut code = Builder::new(self.program.functions[id].clone());
        body(self, &mut code);
        self.program.functions[id] = code.finish();
    }

    /// Adds a function with its body.
    pub fn define(&mut self, header: ir::Function, body: impl FnOnce(&mut Self, &mut Builder)) -> ir::FunctionId {
        let mut code = Builder::new(header);
        body(self, &mut code);
        self.program.functions.push(code.finish())
    }

    /// A scalar starts as its type's default, so that reading it never ends a thread.
    pub fn add_global(&mut self, name: Name, ty: ir::Ty, is_array: bool) -> ir::GlobalId {
        add_global(&mut self.program, name, ty, is_array)
    }

    /// The functions without parameters that carry an annotation, in the order of initialisation.
    pub fn annotated(&self, annotation: Name) -> Vec<FunctionId> {
        let mut rank = SecondaryMap::new();
        for (position, &package) in self.source.init_order.iter().enumerate() {
            rank[package] = position;
        }
        let functions = &self.source.functions;
        let mut found: Vec<FunctionId> = functions
            .iter()
            .filter(|(_, function)| function.has_annotation(annotation) && function.replaced_by.is_none())
            .filter(|(_, function)| function.params.is_empty() && function.receiver.is_none())
            .filter(|(_, function)| !function.class.is_some_and(|class| self.source.is_module(class)))
            .map(|(id, _)| id)
            .collect();
        found.sort_by_key(|&id| (rank[functions[id].package], functions[id].span.range.start));
        found
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn report_in(&mut self, context: &Context, diagnostic: Diagnostic) {
        if context.args.is_empty() {
            return self.report(diagnostic);
        }
        self.report(diagnostic.with_note(format!("in `{}`", context.display_name)));
    }
}

pub(super) fn add_global(program: &mut ir::Program, name: Name, ty: ir::Ty, is_array: bool) -> ir::GlobalId {
    let value = (!is_array).then(|| ir::Const::default_of(ty));
    program.globals.push(ir::Global { is_array, value, ..ir::Global::new(name, ty) })
}

/// The header of a function that stands for code the user wrote.
pub(super) fn header_at(name: Name, display_name: Name, span: Span) -> ir::Function {
    let mut header = ir::Function::new(name);
    header.display_name = display_name;
    header.place = Some(span.place());
    header
}

/// The header of a generated function.
pub(super) fn header(name: Name, params: &[(Name, ir::Ty)], result: Option<ir::Ty>) -> ir::Function {
    let mut header = ir::Function::new(name);
    for &(name, ty) in params {
        header.add_param(name, ty);
    }
    header.result = result;
    header
}
