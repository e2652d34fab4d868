//! Lambdas. One of type `code` becomes a function; any other a class, with a field for each local it captures.

use std::sync::Arc;

use senf_check::wurst::body::{Lambda, LambdaId};
use senf_check::wurst::program::FunctionId;
use senf_check::wurst::ty::Ty;
use senf_ir as ir;
use senf_source::Span;
use smallvec::SmallVec;

use super::super::classes::ClassId;
use super::super::functions::Instance;
use super::super::lowerer::{Lowerer, header_at};
use super::super::types::{Vars, identifier};
use super::super::values::{Site, needs_no_conversion};
use super::{Binding, BodyLowerer, Context, Job, Slot};
use crate::builder::{Builder, Value};

pub(in crate::wurst) struct Closure<'a> {
    pub context: Arc<Context<'a>>,
    /// What it extends, with the erased arguments still known.
    pub ty: Ty,
    lambda: LambdaId,
    /// Its body, for each copy of the method that is called.
    functions: SmallVec<[(Instance, ir::FunctionId); 1]>,
}

impl Closure<'_> {
    fn lambda(&self) -> &Lambda {
        &self.context.body().lambdas[self.lambda]
    }

    pub fn span(&self) -> Span {
        self.lambda().range.in_file(self.context.body().file)
    }

    pub fn method(&self) -> Option<FunctionId> {
        self.lambda().implements
    }
}

impl<'a> Lowerer<'a> {
    pub fn closure_function(&mut self, class: ClassId, method: Instance) -> ir::FunctionId {
        let closure = self.closure(class);
        if let Some(&(_, known)) = closure.functions.iter().find(|(own, _)| *own == method) {
            return known;
        }
        let (span, outer) = (closure.span(), closure.context.display_name);
        let name = named!("{}_{}", self.classes.all[class].name, self.source.functions[method.function].name);
        let mut header = header_at(name, named!("closure in {outer}"), span);
        let mut signature = self.signature(method);
        let closure = self.closure(class);
        for (param, &local) in signature.params[1..].iter_mut().zip(&closure.lambda().params) {
            param.0 = closure.context.body().locals[local].name;
        }
        self.add_signature(&mut header, &signature);
        let function = self.queue(header, Job::Closure(class, method));
        self.closure(class).functions.push((method, function));
        function
    }

    fn closure(&mut self, class: ClassId) -> &mut Closure<'a> {
        self.classes.all[class].closure.as_mut().expect("the class is a closure's")
    }

    pub(super) fn lower_closure(&mut self, class: ClassId, method: Instance, code: &mut Builder) {
        let closure = self.closure(class);
        let (context, lambda) = (Arc::clone(&closure.context), closure.lambda);
        BodyLowerer::new(self, code, &context).closure_body(class, &context.body().lambdas[lambda], method);
    }
}

impl<'l> BodyLowerer<'l, '_> {
    pub(super) fn lambda(&mut self, id: LambdaId, ty: Ty) -> ir::ExprId {
        let lambda = &self.body.lambdas[id];
        let function = match self.lambdas.get(&id) {
            Some(&known) => known,
            None if lambda.implements.is_some() => self.closure_maker(id, ty),
            None => self.code_function(id),
        };
        self.lambdas.insert(id, function);
        if lambda.implements.is_none() {
            return self.code.constant(ir::Const::Code(function));
        }
        let mut captured = Value::new();
        for local in &lambda.captures {
            let cells = self.cells_of(self.bindings[local]);
            captured.extend(self.load_cells(cells));
        }
        self.code.call(function, &captured)
    }

    fn closure_maker(&mut self, id: LambdaId, ty: Ty) -> ir::FunctionId {
        let parent = self.lowerer.class_of(ty).expect("a closure extends a class or an interface");
        let closure = Closure { context: Arc::clone(self.context), ty, lambda: id, functions: SmallVec::new() };
        let class = self.lowerer.closure_class(parent, closure);
        for &local in &self.body.lambdas[id].captures {
            let local = &self.body.locals[local];
            let ty = self.context.ty(local.ty);
            self.lowerer.check_element_type(local.name, ty, self.body.lambdas[id].range.in_file(self.body.file));
            self.lowerer.add_field(class, local.name, (ty, ty), None);
        }
        self.lowerer.closure_maker(class)
    }

    fn closure_body(&mut self, class: ClassId, lambda: &'l Lambda, method: Instance) {
        self.locate(lambda.range);
        let fields = &self.lowerer.classes.all[class].fields;
        self.bindings
            .extend(lambda.captures.iter().zip(fields).map(|(&local, field)| (local, Binding::Captured(field.arrays))));
        self.bindings.extend(lambda.it.map(|it| (it, Binding::Locals(Vars::new(self.code.param(0), 1)))));

        let signature = self.lowerer.signature(method);
        let site = Site { package: self.context.package, span: lambda.range.in_file(self.body.file) };
        let mut position = 1;
        for (&local, &(_, passed)) in lambda.params.iter().zip(&signature.params[1..]) {
            let mut vars = Vars::new(self.code.param(position), self.lowerer.types.width(passed));
            position += vars.len;
            let ty = self.context.ty(self.body.locals[local].ty);
            if !needs_no_conversion(passed, ty) {
                let value = self.read(vars);
                let value = self.lowerer.convert(self.code, value, passed, ty, site);
                vars = self.declare(local);
                vars.iter().zip(value).for_each(|(var, scalar)| self.code.set(var, scalar));
            }
            self.bind(local, vars);
        }
        self.result = Slot { stored: signature.result, used: self.context.ty(lambda.result) };
        self.block(&lambda.statements, false);
    }

    fn code_function(&mut self, id: LambdaId) -> ir::FunctionId {
        let (lambda, outer) = (&self.body.lambdas[id], self.context.display_name);
        let name = named!("{}_callback", identifier(outer.as_str()));
        let mut header = header_at(name, named!("callback in {outer}"), lambda.range.in_file(self.body.file));
        header.result = (self.code_result(lambda) == Ty::Bool).then_some(ir::Ty::Bool);
        self.lowerer.queue(header, Job::Code(Arc::clone(self.context), id))
    }

    /// The game only asks for a condition's result.
    fn code_result(&self, lambda: &Lambda) -> Ty {
        if self.context.ty(lambda.result) == Ty::Bool { Ty::Bool } else { Ty::Nothing }
    }

    pub(super) fn code_lambda(&mut self, id: LambdaId) {
        let lambda = &self.body.lambdas[id];
        self.result = Slot::plain(self.code_result(lambda));
        self.block(&lambda.statements, false);
    }
}
