//! Object ids and type ids. A connected hierarchy shares one space of object ids; the last one freed is used first.

use cranelift_entity::SecondaryMap;
use senf_ir::{self as ir, BinaryOp, Var};
use senf_source::name;

use super::super::lowerer::{Lowerer, header};
use super::super::reflection::Reflection;
use super::ClassId;
use super::resets::Resets;
use crate::builder::Builder;

/// The globals of one connected hierarchy.
#[derive(Clone, Copy)]
pub(in crate::wurst) struct Space {
    /// See [`ir::Class::type_ids`].
    pub type_ids: ir::GlobalId,
    /// The highest id ever handed out.
    pub last_id: ir::GlobalId,
    /// The number of objects, if reflection asks for it.
    pub living: Option<ir::GlobalId>,
    /// The free ids form a list that ends with 0.
    first_free: ir::GlobalId,
    next_free: ir::GlobalId,
}

/// A function of a class that needs to know its whole hierarchy.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::wurst) enum Helper {
    Allocate,
    Release { is_checked: bool },
    TypeIdOf,
    IsInstance,
}

impl Lowerer<'_> {
    pub fn helper(&mut self, class: ClassId, helper: Helper) -> ir::FunctionId {
        if let Some(&known) = self.classes.helpers.get(&(class, helper)) {
            return known;
        }
        let (name, this) = (self.classes.all[class].name, [(name!("this"), ir::Ty::Int)]);
        let id = self.program.functions.push(match helper {
            Helper::Allocate => header(named!("allocate_{name}"), &[], Some(ir::Ty::Int)),
            Helper::Release { .. } => header(named!("release_{name}"), &this, None),
            Helper::TypeIdOf => header(named!("typeIdOf_{name}"), &this, Some(ir::Ty::Int)),
            Helper::IsInstance => header(named!("is_{name}"), &this, Some(ir::Ty::Bool)),
        });
        self.classes.helpers.insert((class, helper), id);
        // What the body will call must be lowered before the classes are finished.
        match helper {
            Helper::Allocate => {
                self.fail_function();
                self.program.functions[id].role = ir::Role::Allocator(self.instantiate(class));
            }
            Helper::Release { is_checked: true } => _ = self.invalid_object_function(),
            Helper::Release { is_checked: false } | Helper::TypeIdOf | Helper::IsInstance => {}
        }
        id
    }

    /// The constant that holds `Class.typeId`.
    pub fn type_id_constant(&mut self, class: ClassId) -> ir::GlobalId {
        if let Some(known) = self.classes.all[class].type_id_constant {
            return known;
        }
        let global = self.add_global(named!("typeId_{}", self.classes.all[class].name), ir::Ty::Int, false);
        *self.classes.all[class].type_id_constant.insert(global)
    }

    pub fn finish_classes(&mut self) {
        self.connect_hierarchies();
        self.number_classes();
        let mut resets = Resets::default();
        let ranks = self.ranks();
        for ((class, helper), function) in std::mem::take(&mut self.classes.helpers) {
            let space = self.space(class);
            self.write(function, |lowerer, code| match helper {
                Helper::Allocate => {
                    let stale = resets.needed(&lowerer.program, &lowerer.classes, class);
                    lowerer.allocate(code, class, space, &stale);
                }
                Helper::Release { is_checked } => lowerer.release(code, class, space, is_checked),
                Helper::TypeIdOf => {
                    let type_id = code.element_at(Var::Global(space.type_ids), code.param(0));
                    code.return_value(type_id);
                }
                Helper::IsInstance => lowerer.test_instance(code, class, space, &ranks),
            });
        }
        self.finish_dispatchers();
    }

    fn connect_hierarchies(&mut self) {
        let all = &mut self.classes.all;
        let root = |all: &mut cranelift_entity::PrimaryMap<ClassId, super::Class>, mut id: ClassId| {
            while all[id].space != id {
                all[id].space = all[all[id].space].space;
                id = all[id].space;
            }
            id
        };
        for id in all.keys() {
            for position in 0..all[id].ancestors.len() {
                let ancestor = all[id].ancestors[position];
                let roots = [root(all, id), root(all, ancestor)];
                // Ancestors are declared first, so the space is named after one.
                all[roots[0].max(roots[1])].space = roots[0].min(roots[1]);
            }
        }
        for id in all.keys() {
            all[id].space = root(all, id);
        }
    }

    /// Depth first, so that the classes below one class are neighbours.
    fn number_classes(&mut self) {
        let mut children = SecondaryMap::<ClassId, Vec<ClassId>>::new();
        let mut pending = Vec::new();
        for (id, class) in self.classes.all.iter().rev() {
            class.ancestors.first().map_or(&mut pending, |&parent| &mut children[parent]).push(id);
        }
        while let Some(id) = pending.pop() {
            pending.append(&mut children[id]);
            self.classes.by_type_id.push(id);
            let type_id = self.classes.by_type_id.len() as i32;
            self.classes.all[id].type_id = type_id;
            if let Some(constant) = self.classes.all[id].type_id_constant {
                self.program.globals[constant].value = Some(ir::Const::Int(type_id));
            }
            if let Some(lowered) = self.classes.all[id].lowered {
                self.program.classes[lowered].type_id = type_id;
                self.program.classes[lowered].type_ids = self.space(id).type_ids;
            }
        }
    }

    /// For each class, how many classes with instances have a lower type id.
    fn ranks(&self) -> SecondaryMap<ClassId, u32> {
        let mut ranks = SecondaryMap::new();
        let with_instances = self.classes.by_type_id.iter().filter(|&&id| self.classes.all[id].lowered.is_some());
        with_instances.zip(0..).for_each(|(&id, rank)| ranks[id] = rank);
        ranks
    }

    pub(super) fn space(&mut self, class: ClassId) -> Space {
        let root = self.classes.all[class].space;
        if let Some(known) = self.classes.spaces[root] {
            return known;
        }
        let name = self.classes.all[root].name;
        let is_counted = self.reflection.iter().any(|&(_, wanted)| wanted == Reflection::InstanceCount);
        let mut global = |suffix, is_array| self.add_global(named!("{name}_{suffix}"), ir::Ty::Int, is_array);
        let space = Space {
            type_ids: global("typeId", true),
            last_id: global("lastId", false),
            living: is_counted.then(|| global("living", false)),
            first_free: global("firstFree", false),
            next_free: global("nextFree", true),
        };
        *self.classes.spaces[root].insert(space)
    }

    fn allocate(&mut self, code: &mut Builder, class: ClassId, space: Space, stale: &[ir::GlobalId]) {
        let [first_free, last_id] = [space.first_free, space.last_id].map(Var::Global);
        let this = Var::Local(code.function.add_local(name!("this"), ir::Ty::Int));
        let free = code.read(first_free);
        code.set(this, free);
        let fresh = code.nested(|code| {
            let next = code.with_int(BinaryOp::Add, last_id, 1);
            code.set(this, next);
            self.check_room(code, class, this);
            let id = code.read(this);
            code.set(last_id, id);
        });
        let recycled = code.nested(|code| {
            let next = code.element_at(Var::Global(space.next_free), this);
            code.set(first_free, next);
            for &array in stale {
                let default = code.constant(ir::Const::default_of(self.program.globals[array].ty));
                code.set_element_at(Var::Global(array), this, default);
            }
        });
        let is_fresh = code.with_int(BinaryOp::Equal, this, 0);
        code.branch(is_fresh, fresh, recycled);
        let type_id = code.int(self.classes.all[class].type_id);
        code.set_element_at(Var::Global(space.type_ids), this, type_id);
        space.living.into_iter().for_each(|living| code.increase(Var::Global(living), 1));
        let object = code.read(this);
        code.return_value(object);
    }

    /// Arrays have no bound in Lua or at compile time.
    fn check_room(&mut self, code: &mut Builder, class: ClassId, id: Var) {
        if self.options.is_lua {
            return;
        }
        let size = self.options.patch.array_size() as i32;
        let is_outside = code.with_int(BinaryOp::GreaterOrEqual, id, size);
        let is_compiletime = self.is_compiletime(code);
        let is_bounded = code.not(is_compiletime);
        let is_full = code.binary(BinaryOp::And, is_outside, is_bounded);
        code.when(is_full, |code| {
            let name = self.classes.all[class].display_name;
            let message = code.string(&mut self.program, format!("Cannot create {name}: all ids are in use."));
            code.run(self.fail_function(), &[message]);
        });
    }

    fn release(&mut self, code: &mut Builder, class: ClassId, space: Space, is_checked: bool) {
        let (this, type_ids, first_free) = (code.param(0), Var::Global(space.type_ids), Var::Global(space.first_free));
        if is_checked {
            let (type_id, none) = (code.element_at(type_ids, this), code.int(0));
            let is_invalid = code.binary(BinaryOp::Equal, type_id, none);
            code.when(is_invalid, |code| {
                let action = format!("destroy {}", self.classes.all[class].display_name);
                let args = [code.read(this), code.string(&mut self.program, action)];
                code.run(self.invalid_object_function(), &args);
            });
        }
        let (none, next, freed) = (code.int(0), code.read(first_free), code.read(this));
        code.set_element_at(type_ids, this, none);
        code.set_element_at(Var::Global(space.next_free), this, next);
        code.set(first_free, freed);
        space.living.into_iter().for_each(|living| code.increase(Var::Global(living), -1));
    }

    fn test_instance(&mut self, code: &mut Builder, class: ClassId, space: Space, ranks: &SecondaryMap<ClassId, u32>) {
        let all = &self.classes.all;
        let mut members = all[class].living.clone();
        members.sort_unstable_by_key(|&id| ranks[id]);
        let this = code.param(0);
        let compare = |code: &mut Builder, op, class: ClassId| {
            let (own, wanted) = (code.element_at(Var::Global(space.type_ids), this), code.int(all[class].type_id));
            code.binary(op, own, wanted)
        };
        for run in members.chunk_by(|&a, &b| ranks[a] + 1 == ranks[b]) {
            let is_in_run = match *run {
                [first, .., last] => {
                    let from = compare(code, BinaryOp::GreaterOrEqual, first);
                    let to = compare(code, BinaryOp::LessOrEqual, last);
                    code.binary(BinaryOp::And, from, to)
                }
                _ => compare(code, BinaryOp::Equal, run[0]),
            };
            if run.last() == members.last() {
                return code.return_value(is_in_run);
            }
            code.when(is_in_run, |code| {
                let holds = code.bool(true);
                code.return_value(holds);
            });
        }
    }
}
