//! Method calls. A dispatcher gains a case for each class below its own that comes to have instances.

use senf_check::wurst::program::ClassKind;
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::name;

use super::super::functions::{Instance, Signature};
use super::super::lowerer::{Lowerer, header};
use super::super::types::{Vars, identifier};
use super::super::values::{Site, needs_no_conversion};
use super::ClassId;
use crate::builder::Value;

senf_source::id! {
    pub(super) struct DispatcherId;
}

/// What a dispatcher asks of its receiver.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Message {
    /// A method that nothing overrides.
    Final(Instance),
    Method(Instance),
    Destroy,
}

pub(super) struct Dispatcher {
    function: ir::FunctionId,
    class: ClassId,
    message: Message,
    on_invalid: Option<ir::FunctionId>,
    cases: Vec<(ir::ClassId, ir::FunctionId)>,
}

impl Lowerer<'_> {
    /// The function that calls a method on a receiver of this type. One that `is_known_valid` needs no check.
    pub fn method(&mut self, receiver: Ty, method: Instance, is_known_valid: bool) -> ir::FunctionId {
        let declared = &self.source.functions[method.function];
        let Some(owner) = declared.class else { return self.function(method) };
        let needs_check = !is_known_valid && !self.options.unchecked_dispatch;
        let is_open = declared.is_abstract || self.source.classes[owner].kind == ClassKind::Interface;
        let is_redeclared_below = |class| self.classes.redeclared.contains(&(class, declared.name));
        let is_final = !is_open && !is_redeclared_below(owner);
        let is_final_for_receiver = || match receiver {
            Ty::Class(class, _) => {
                !is_open
                    && !is_redeclared_below(class)
                    && self.source.implementation(class, method.function) == Some(method.function)
            }
            _ => false,
        };
        if !needs_check && (is_final || is_final_for_receiver()) {
            return self.function(method);
        }
        let (class, message) = match receiver {
            Ty::Class(class, args) if !is_final => (self.class(class, args), Message::Method(method)),
            _ => (
                self.class(owner, method.args),
                if is_final { Message::Final(method) } else { Message::Method(method) },
            ),
        };
        self.dispatcher(class, message)
    }

    /// The function that destroys an object of this class or of a subclass.
    pub fn destroyer(&mut self, class: ClassId) -> ir::FunctionId {
        self.dispatcher(class, Message::Destroy)
    }

    fn dispatcher(&mut self, class: ClassId, message: Message) -> ir::FunctionId {
        if let Some(&known) = self.classes.known_dispatchers.get(&(class, message)) {
            return known;
        }
        let (name, action, signature) = match message {
            Message::Final(method) | Message::Method(method) => {
                let name = self.function_name(method);
                (identifier(name.as_str()), format!("call {name}"), self.signature(method))
            }
            Message::Destroy => {
                let class = &self.classes.all[class];
                let signature =
                    Signature { params: smallvec::smallvec![(name!("this"), Ty::Int)], result: Ty::Nothing };
                (named!("{}_destroy", class.name), format!("destroy {}", class.display_name), signature)
            }
        };
        let mut header = header(named!("dispatch_{name}"), &[], None);
        self.add_signature(&mut header, &signature);
        let function = self.program.functions.push(header);
        self.classes.known_dispatchers.insert((class, message), function);

        let on_invalid = (!self.options.unchecked_dispatch).then(|| self.invalid_object_handler(name, &action));
        let id = self.classes.dispatchers.push(Dispatcher { function, class, message, on_invalid, cases: Vec::new() });
        self.classes.all[class].dispatchers.push(id);
        for receiver in self.classes.all[class].living.clone() {
            self.add_case(id, receiver);
        }
        function
    }

    /// Notes that the class has instances.
    pub(super) fn instantiate(&mut self, id: ClassId) -> ir::ClassId {
        if let Some(known) = self.classes.all[id].lowered {
            return known;
        }
        let name = self.classes.all[id].display_name;
        // Both numbers are set when the classes are finished.
        let lowered = self.program.classes.push(ir::Class { name, type_id: 0, type_ids: ir::GlobalId::from_u32(0) });
        self.classes.all[id].lowered = Some(lowered);
        let mut dispatchers = Vec::new();
        for ancestor in self.classes.lineage(id).collect::<Vec<_>>() {
            self.classes.all[ancestor].living.push(id);
            dispatchers.extend_from_slice(&self.classes.all[ancestor].dispatchers);
        }
        for dispatcher in dispatchers {
            self.add_case(dispatcher, id);
        }
        lowered
    }

    fn add_case(&mut self, id: DispatcherId, receiver: ClassId) {
        let target = match self.classes.dispatchers[id].message {
            Message::Final(method) => Some(self.function(method)),
            Message::Method(method) => self.override_of(id, receiver, method),
            Message::Destroy => Some(self.destructor(receiver, self.classes.dispatchers[id].class)),
        };
        self.classes.dispatchers[id].cases.extend(self.classes.all[receiver].lowered.zip(target));
    }

    fn override_of(&mut self, id: DispatcherId, receiver: ClassId, method: Instance) -> Option<ir::FunctionId> {
        let class = &self.classes.all[receiver];
        let site = Site { package: class.package, span: class.span };
        let own_args = &method.args[self.class_params(&self.source.functions[method.function])..];
        let implementation = self.source.implementation(class.declared, method.function);
        let function = implementation.or_else(|| class.closure.as_ref()?.method())?;
        let declared = &self.source.functions[function];
        let class_args = self.source.supertype_args(class.declared, class.args, declared.class?)?;
        let args: TyArgs = class_args.iter().chain(own_args).copied().collect();
        let instance = Instance { varargs: method.varargs, ..self.instance(function, args, 0) };
        let target = match implementation {
            Some(_) => self.function(instance),
            None => self.closure_function(receiver, instance),
        };
        Some(if instance == method { target } else { self.bridge(id, method, (target, instance), site) })
    }

    /// Adapts an override to the method's signature, where one has a plain `T` and the other a type that is no index.
    fn bridge(
        &mut self,
        id: DispatcherId,
        method: Instance,
        (target, instance): (ir::FunctionId, Instance),
        site: Site,
    ) -> ir::FunctionId {
        let (outer, inner) = (self.signature(method), self.signature(instance));
        let mut params = outer.params.iter().zip(&inner.params);
        if params.all(|(from, to)| needs_no_conversion(from.1, to.1)) && needs_no_conversion(inner.result, outer.result)
        {
            return target;
        }
        if let Some(&known) = self.classes.bridges.get(&(id, target)) {
            return known;
        }
        let mut header = header(named!("bridge_{}", self.program.functions[target].name), &[], None);
        self.add_signature(&mut header, &outer);
        let bridge = self.define(header, |lowerer, code| {
            let (mut args, mut position) = (Value::new(), 0);
            for (&(_, from), &(_, to)) in outer.params.iter().zip(&inner.params) {
                let vars = Vars::new(code.param(position), lowerer.types.width(from));
                position += vars.len;
                let value = vars.iter().map(|var| code.read(var)).collect();
                args.extend(lowerer.convert(code, value, from, to, site));
            }
            let result = lowerer.call(code, target, &args, inner.result);
            let result = lowerer.convert(code, result, inner.result, outer.result, site);
            lowerer.return_value(code, result, outer.result);
        });
        self.classes.bridges.insert((id, target), bridge);
        bridge
    }

    pub(super) fn finish_dispatchers(&mut self) {
        for (_, dispatcher) in std::mem::take(&mut self.classes.dispatchers) {
            let Dispatcher { function, class, on_invalid, cases, .. } = dispatcher;
            let type_ids = self.space(class).type_ids;
            self.program.functions[function].role =
                ir::Role::Dispatcher(Box::new(ir::Dispatch { type_ids, cases, on_invalid }));
            self.program.build_dispatcher(function);
        }
    }
}
