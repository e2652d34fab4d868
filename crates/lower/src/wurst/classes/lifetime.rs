//! Making and destroying objects.

use senf_check::wurst::ty::Ty;
use senf_ir as ir;
use senf_source::name;

use super::super::body::Job;
use super::super::functions::Instance;
use super::super::lowerer::{Lowerer, header};
use super::{ClassId, Helper};
use crate::builder::{Builder, Value};

impl Lowerer<'_> {
    /// The function that takes a constructor's arguments and returns the new object.
    pub fn maker(&mut self, class: ClassId, constructor: Instance) -> ir::FunctionId {
        if let Some(&known) = self.classes.makers.get(&constructor) {
            return known;
        }
        let mut signature = self.signature(constructor);
        signature.params.remove(0);
        signature.result = Ty::Int;
        let mut header = header(named!("new_{}", self.classes.all[class].name), &[], None);
        self.add_signature(&mut header, &signature);
        let construct = self.function(constructor);
        let maker = self.define_maker(class, header, |code, this| {
            let mut args: Value = code.read_params();
            args.insert(0, code.read(this));
            code.run(construct, &args);
        });
        self.classes.makers.insert(constructor, maker);
        maker
    }

    /// The function that takes what a closure captures and returns the closure.
    pub fn closure_maker(&mut self, class: ClassId) -> ir::FunctionId {
        let closure = &self.classes.all[class];
        let (fields, declared, args) = (closure.fields.clone(), closure.declared, closure.args);
        let mut header = header(named!("new_{}", closure.name), &[], Some(ir::Ty::Int));
        let constructor = self.source.default_constructor(declared);
        if fields.is_empty() && constructor.is_none() {
            return self.helper(class, Helper::Allocate);
        }
        let construct = constructor.map(|constructor| self.function(self.instance(constructor, args, 0)));
        for field in &fields {
            self.add_params(&mut header, field.name, field.ty);
        }
        self.define_maker(class, header, |code, this| {
            for (array, value) in fields.iter().flat_map(|field| field.arrays.iter()).zip(code.read_params()) {
                code.set_element_at(array, this, value);
            }
            if let Some(construct) = construct {
                let this = code.read(this);
                code.run(construct, &[this]);
            }
        })
    }

    fn define_maker(
        &mut self,
        class: ClassId,
        header: ir::Function,
        construct: impl FnOnce(&mut Builder, ir::Var),
    ) -> ir::FunctionId {
        let allocate = self.helper(class, Helper::Allocate);
        let maker = self.define(header, |_, code| {
            let this = ir::Var::Local(code.function.add_local(name!("this"), ir::Ty::Int));
            let object = code.call(allocate, &[]);
            code.set(this, object);
            construct(code, this);
            let object = code.read(this);
            code.return_value(object);
        });
        self.classes.all[class].makers.push(maker);
        maker
    }

    /// The function that runs the initialisers of the class's own fields and its modules' constructors, if it has any.
    pub fn setup(&mut self, id: ClassId) -> Option<ir::FunctionId> {
        let class = &self.classes.all[id];
        if self.source.classes[class.declared].setup.is_empty() {
            return None;
        }
        if let Some(&known) = self.classes.setups.get(&id) {
            return Some(known);
        }
        let mut header = header(named!("setup_{}", class.name), &[(name!("this"), ir::Ty::Int)], None);
        (header.display_name, header.place) = (class.display_name, Some(class.span.place()));
        let setup = self.queue(header, Job::Setup(id));
        self.classes.setups.insert(id, setup);
        Some(setup)
    }

    /// The function that destroys an object of exactly this class, which is known as a `seen_as`.
    pub(super) fn destructor(&mut self, class: ClassId, seen_as: ClassId) -> ir::FunctionId {
        let has_blocks = |&id: &ClassId| {
            let class = &self.classes.all[id];
            class.closure.is_none() && !self.source.classes[class.declared].destructors.is_empty()
        };
        // Classes that add no `ondestroy` share one function, which keeps the dispatcher short.
        let owners: Vec<ClassId> = self.classes.lineage(class).filter(has_blocks).collect();
        let Some(&nearest) = owners.first() else {
            return self.helper(seen_as, Helper::Release { is_checked: self.options.unchecked_dispatch });
        };
        if let Some(&known) = self.classes.destructors.get(&nearest) {
            return known;
        }
        let mut steps = Vec::new();
        for owner in owners {
            let (declared, args) = (self.classes.all[owner].declared, self.classes.all[owner].args);
            for &block in &self.source.classes[declared].destructors {
                steps.push(self.function(self.instance(block, args, 0)));
            }
        }
        // An `ondestroy` block may have led to the object's destruction.
        steps.push(self.helper(nearest, Helper::Release { is_checked: true }));
        let name = named!("destroy_{}", self.classes.all[nearest].name);
        let destructor = self.define(header(name, &[(name!("this"), ir::Ty::Int)], None), |_, code| {
            for step in steps {
                let this = code.read_params();
                code.run(step, &this);
            }
        });
        self.classes.destructors.insert(nearest, destructor);
        destructor
    }
}
