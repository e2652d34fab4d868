//! Calls: of functions, methods and constructors, and of the functions that the compiler knows by name.

use senf_check::wurst::body::{Dispatch, ExprId, ExprKind};
use senf_check::wurst::program::{BodyOwner, ClassKind, FunctionId, FunctionKind, TypeParamId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Diagnostic, Name, name};
use smallvec::smallvec;

use super::super::codes;
use super::super::functions::{Instance, param_types};
use super::super::types::{ERASED, concrete, without_erased};
use super::{BodyLowerer, Slot};
use crate::builder::Value;

impl BodyLowerer<'_, '_> {
    /// The result, with the type that it is in.
    pub(super) fn call(
        &mut self,
        id: ExprId,
        function: FunctionId,
        type_args: TyArgs,
        args: &[ExprId],
        dispatch: Dispatch,
    ) -> (Value, Ty) {
        let callee = &self.lowerer.source.functions[function];
        if callee.receiver.is_none() && self.magic_call(function, args) {
            return (self.lowerer.default_value(self.code, callee.result), callee.result);
        }
        let instance = self.lowerer.instance(function, type_args, args.len() - usize::from(callee.receiver.is_some()));
        let values = self.arguments(instance, type_args, callee.receiver, args);
        let target = match dispatch {
            Dispatch::Static => self.lowerer.function(instance),
            Dispatch::Virtual | Dispatch::VirtualOnThis => {
                let is_valid = dispatch == Dispatch::VirtualOnThis && self.is_this_valid;
                self.lowerer.method(self.type_of(args[0]), instance, is_valid)
            }
        };
        let result = self.slot(id, callee.result, instance, type_args).stored;
        (self.lowerer.call(self.code, target, &values, result), result)
    }

    fn arguments(&mut self, instance: Instance, type_args: TyArgs, receiver: Option<Ty>, args: &[ExprId]) -> Value {
        let params = param_types(&self.lowerer.source.functions[instance.function]).map(|(_, ty)| ty);
        let mut values = Value::new();
        for (&arg, declared) in args.iter().zip(receiver.into_iter().chain(params)) {
            let slot = self.slot(arg, declared, instance, type_args);
            let value = self.after(&mut values, arg, slot);
            values.extend(value);
        }
        values
    }

    /// A type in the callee's signature, as the callee and as this call see it.
    fn slot(&mut self, id: ExprId, declared: Ty, instance: Instance, type_args: TyArgs) -> Slot {
        let params = &self.lowerer.source.functions[instance.function].type_params;
        if matches!(declared, Ty::Param(_)) {
            return Slot {
                stored: concrete(declared, params, &instance.args),
                used: concrete(declared, params, &type_args),
            };
        }
        self.refuse_mixed_generics(id, declared, params, type_args);
        // An object is an integer whatever its class's arguments are.
        Slot::plain(declared)
    }

    pub(super) fn bound_call(
        &mut self,
        id: ExprId,
        param: TypeParamId,
        required: FunctionId,
        type_args: TyArgs,
        args: &[ExprId],
    ) -> (Value, Ty) {
        let source = self.lowerer.source;
        let ty = self.context.ty(Ty::Param(param));
        let Some(provided) = source.instance_function(required, without_erased(ty)) else {
            let required = source.functions[required].name;
            let message = format!("`{}` has no instance that provides `{required}`", self.lowerer.types.show(ty));
            return (self.unfit(id, message), self.type_of(id));
        };
        // The instance's function has only its own type parameters, which come last.
        let own = type_args.len().saturating_sub(source.functions[provided].type_params.len());
        self.call(id, provided, self.context.ty_args(TyArgs::new(&type_args[own..])), args, Dispatch::Static)
    }

    fn unfit(&mut self, id: ExprId, message: String) -> Value {
        self.lowerer.report_in(self.context, Diagnostic::new(&codes::UNFIT_TYPE_ARGUMENT, self.span(id), message));
        self.lowerer.default_value(self.code, self.type_of(id))
    }

    pub(super) fn new_object(&mut self, ty: Ty, constructor: FunctionId, args: &[ExprId]) -> ir::ExprId {
        let Ty::Class(class, type_args) = ty else { unreachable!("`new` makes an object") };
        let instance = self.lowerer.instance(constructor, type_args, args.len());
        let values = self.arguments(instance, type_args, None, args);
        let class = self.lowerer.class(class, type_args);
        self.code.call(self.lowerer.maker(class, instance), &values)
    }

    pub(super) fn new_instance(&mut self, id: ExprId, ty: Ty) -> Value {
        let source = self.lowerer.source;
        let constructor = match ty {
            Ty::Class(class, _) if source.classes[class].kind == ClassKind::Concrete => {
                source.default_constructor(class)
            }
            _ => None,
        };
        if let Some(constructor) = constructor {
            return smallvec![self.new_object(ty, constructor, &[])];
        }
        let name = self.lowerer.types.show(ty);
        let problem =
            if ty == ERASED { "is not specialised" } else { "is not a class that `new` can make without arguments" };
        self.unfit(id, format!("cannot construct `{name}`: it {problem}"))
    }

    /// `super(…)` or `this(…)`.
    pub(super) fn call_constructor(&mut self, constructor: FunctionId, args: &[ExprId]) {
        let source = self.lowerer.source;
        let (own, other) = (self.own_class(), source.functions[constructor].class.expect("a constructor has a class"));
        let type_args = source.supertype_args(own, source.own_args(own), other).unwrap_or_default();
        let type_args = self.context.ty_args(type_args);
        let instance = self.lowerer.instance(constructor, type_args, args.len());
        let mut values = self.arguments(instance, type_args, None, args);
        values.insert(0, self.code.read(self.code.param(0)));
        self.code.run(self.lowerer.function(instance), &values);
    }

    /// What a constructor does between `super(…)` and its own statements.
    pub(super) fn set_up(&mut self) {
        let class = self.lowerer.class(self.own_class(), self.context.args);
        if let Some(setup) = self.lowerer.setup(class) {
            let this = self.code.read(self.code.param(0));
            self.code.run(setup, &[this]);
        }
    }

    fn own_class(&self) -> senf_check::wurst::program::ClassId {
        let BodyOwner::Function(constructor) = self.context.owner else { unreachable!("only constructors construct") };
        self.lowerer.source.functions[constructor].class.expect("a constructor has a class")
    }

    pub(super) fn destroy(&mut self, object: ExprId) {
        let ty = self.type_of(object);
        let Some(class) = self.lowerer.class_of(ty) else {
            self.unfit(object, format!("cannot destroy a `{}`: it is not an object", self.lowerer.types.show(ty)));
            return;
        };
        let object = self.scalar(object);
        self.code.run(self.lowerer.destroyer(class), &[object]);
    }

    /// Returns whether it has lowered the whole call.
    fn magic_call(&mut self, function: FunctionId, args: &[ExprId]) -> bool {
        let callee = &self.lowerer.source.functions[function];
        let is_native = matches!(callee.kind, FunctionKind::Native | FunctionKind::Jass(_));
        let kind = |position: usize| args.get(position).map(|&arg| &self.body.exprs[arg].kind);
        match (kind(0), kind(1)) {
            (Some(&ExprKind::Code(target, type_args)), None) if callee.name == name!("ExecuteFunc") => {
                let name = self.lowerer.pin_function(target, self.context.ty_args(type_args));
                let name = self.code.string(&mut self.lowerer.program, name.as_str());
                self.code.run(self.lowerer.plain_function(function), &[name]);
                true
            }
            (Some(&ExprKind::String(text)), None) if callee.name == name!("callFunctionsWithAnnotation") => {
                let text = String::from_utf8_lossy(self.body.string(text)).to_lowercase();
                for annotated in self.lowerer.annotated(Name::new(text.trim_start_matches('@'))) {
                    self.code.run(self.lowerer.plain_function(annotated), &[]);
                }
                true
            }
            (_, Some(&ExprKind::String(text))) if is_native && callee.name == name!("TriggerRegisterVariableEvent") => {
                self.lowerer.pin_variable(self.body.string(text));
                false
            }
            _ => false,
        }
    }
}
