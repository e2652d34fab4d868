//! Finds what must carry over from compile time: the results, and the objects and hashtables that they lead to.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use senf_check::wurst::program::{self as declared, Shape};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Diagnostic, Span};
use smallvec::SmallVec;

use super::super::classes::ClassId;
use super::super::codes;
use super::super::types::{ERASED, concrete, is_bounded, is_index};
use super::{Kept, Plan};

/// A value in the machine that ran the compile-time code.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    Int(i32),
    Real(f32),
    Bool(bool),
    Text(Arc<[u8]>),
    Code(ir::FunctionId),
    Handle(u32),
}

/// A hashtable's entry: both keys, and the value.
pub type Entry = (i32, i32, Value);

/// What compile time left behind. Reading it runs no initialiser.
pub trait State {
    fn global(&self, global: ir::GlobalId) -> Value;
    fn element(&self, array: ir::GlobalId, index: i32) -> Value;
    fn has_run(&self, initializer: ir::FunctionId) -> bool;
    /// The indices written outside its initialiser, in order; 0 for a scalar. See [`Plan::watched_globals`].
    fn writes(&self, global: ir::GlobalId) -> Vec<i32>;
    /// Sorted by their keys. `None` unless the handle is a hashtable.
    fn entries(&self, handle: u32) -> Option<Vec<Entry>>;
}

/// Every handle in here is one of `tables`.
#[derive(Default)]
pub struct Carried {
    pub(super) results: Vec<(ir::GlobalId, Value)>,
    pub(super) tables: IndexMap<u32, Vec<Entry>, FxBuildHasher>,
    pub(super) objects: Vec<(ClassId, i32)>,
    pub(super) fields: Vec<Store>,
    /// The stores for each variable, with the initialiser that they follow.
    pub(super) variables: Vec<(Option<ir::FunctionId>, Vec<Store>)>,
    /// For each hierarchy, the highest id that must not be handed out again.
    pub(super) last_ids: BTreeMap<ClassId, i32>,
}

pub(super) struct Store {
    pub global: ir::GlobalId,
    /// Unused for a scalar.
    pub index: i32,
    pub value: Value,
}

/// Who is told about a value that cannot carry over.
#[derive(Clone, Copy)]
struct Root {
    span: Span,
    is_required: bool,
}

/// An object that something refers to as a `class<args>`.
#[derive(Clone, Copy)]
struct Reference {
    class: declared::ClassId,
    args: TyArgs,
    id: i32,
    root: Root,
}

struct Carrier<'c, 'a, S> {
    plan: &'c Plan<'a>,
    state: &'c S,
    /// In another encoding, nobody can tell where a character ends.
    is_utf8: bool,
    carried: Carried,
    diagnostics: Vec<Diagnostic>,
    reported: FxHashSet<Span>,
    pending: Vec<Reference>,
    pending_tables: Vec<(u32, Root)>,
    /// An object is visited again if it is reached with other type arguments, which may lead further.
    visited: FxHashSet<(ClassId, TyArgs, i32)>,
    stored: FxHashSet<(ClassId, i32)>,
    /// Each names a container by its id, and the class of what it may hold.
    containers: Vec<Reference>,
    /// For each table, how many of `containers` were looked up in it.
    searched: FxHashMap<u32, usize>,
    /// The types of the carried objects and indices, for [`Kept::only_for`].
    carried_types: FxHashSet<Ty>,
}

impl Plan<'_> {
    pub fn carry(&self, program: &ir::Program, state: &impl State) -> (Carried, Vec<Diagnostic>) {
        let mut carrier = Carrier {
            plan: self,
            state,
            is_utf8: program.strings.iter().all(|(_, text)| str::from_utf8(text).is_ok()),
            carried: Carried::default(),
            diagnostics: Vec::new(),
            reported: FxHashSet::default(),
            pending: Vec::new(),
            pending_tables: Vec::new(),
            visited: FxHashSet::default(),
            stored: FxHashSet::default(),
            containers: Vec::new(),
            searched: FxHashMap::default(),
            carried_types: FxHashSet::default(),
        };
        carrier.results();
        let mut waiting: Vec<&Kept> = self.sites.kept.iter().collect();
        loop {
            carrier.follow_references();
            let is_due = |kept: &mut &Kept| kept.only_for.is_none_or(|ty| carrier.carried_types.contains(&ty));
            let due: Vec<&Kept> = waiting.extract_if(.., is_due).collect();
            due.iter().for_each(|kept| carrier.variable(kept));
            if due.is_empty() && !carrier.search_tables() {
                break;
            }
        }
        carrier.reserve_exposed_ids();
        (carrier.carried, carrier.diagnostics)
    }
}

impl<S: State> Carrier<'_, '_, S> {
    fn scalar_types(&self, ty: Ty) -> SmallVec<[Ty; 4]> {
        let mut found = SmallVec::new();
        self.plan.types.scalars(ty, None, &mut |ty, _| found.push(ty));
        found
    }

    fn results(&mut self) {
        for site in &self.plan.sites.all {
            let root = Root { span: site.span, is_required: true };
            for (global, ty) in site.result.globals().zip(self.scalar_types(site.ty)) {
                let value = self.value(self.state.global(global), ty, root, None);
                self.carried.results.push((global, value.unwrap_or(Value::Null)));
            }
        }
    }

    fn variable(&mut self, kept: &Kept) {
        let variable = &self.plan.source.variables[kept.variable];
        let root = Root { span: variable.span, is_required: false };
        let types = self.scalar_types(kept.global.ty);
        let was_initialized = kept.global.initializer.is_some_and(|initializer| self.state.has_run(initializer));
        let mut stores = Vec::new();
        for (global, ty) in kept.global.vars.globals().zip(types) {
            let mut indices = self.state.writes(global);
            let is_array = variable.shape != Shape::Scalar;
            // An object or hashtable may have been filled although the variable was never written.
            let is_container = || match (ty, self.state.global(global)) {
                (Ty::Class(..), _) => true,
                (_, Value::Handle(handle)) => self.state.entries(handle).is_some(),
                _ => false,
            };
            if indices.is_empty() && was_initialized && !is_array && is_container() {
                indices.push(0);
            }
            for index in indices {
                let value = if is_array { self.state.element(global, index) } else { self.state.global(global) };
                if !self.fits_arrays(index) {
                    self.refuse(root, format!("the index {index} is outside the game's arrays"), None);
                } else if let Some(value) = self.value(value, ty, root, None) {
                    stores.push(Store { global, index, value });
                }
            }
        }
        self.carried.variables.push((kept.global.initializer, stores));
    }

    /// Notes what the value leads to. `None` if it cannot carry over.
    fn value(
        &mut self,
        value: Value,
        ty: Ty,
        root: Root,
        field: Option<(ClassId, senf_source::Name)>,
    ) -> Option<Value> {
        let problem = match (&value, ty) {
            (&Value::Int(id), Ty::Class(class, args)) if id != 0 => {
                self.pending.push(Reference { class, args, id, root });
                None
            }
            (Value::Real(real), _) if !real.is_finite() => Some("a real is not finite".to_owned()),
            (Value::Text(text), _) if self.is_utf8 && str::from_utf8(text).is_err() => {
                Some("a string is cut inside a character".to_owned())
            }
            (&Value::Handle(handle), _) if !self.table(handle, root) => {
                Some(format!("a `{}` exists only in the game that made it", self.plan.types.show(ty)))
            }
            _ => None,
        };
        let Some(problem) = problem else { return Some(value) };
        let holder = field
            .map(|(class, name)| format!("it is in the field `{}.{name}`", self.plan.classes.all[class].display_name));
        self.refuse(root, problem, holder);
        None
    }

    fn refuse(&mut self, root: Root, problem: String, note: Option<String>) {
        if !self.reported.insert(root.span) {
            return;
        }
        let mut diagnostic = if root.is_required {
            Diagnostic::new(&codes::CANNOT_CARRY_OVER, root.span, format!("this value cannot carry over: {problem}"))
        } else {
            Diagnostic::new(
                &codes::LEFT_AT_COMPILE_TIME,
                root.span,
                format!("part of this does not carry over: {problem}"),
            )
        };
        diagnostic.notes.extend(note);
        self.diagnostics.push(diagnostic.with_hint("make it in an `init` block instead"));
    }

    /// Returns whether the handle is a hashtable.
    fn table(&mut self, handle: u32, root: Root) -> bool {
        if !self.carried.tables.contains_key(&handle) {
            let Some(entries) = self.state.entries(handle) else { return false };
            self.carried.tables.insert(handle, entries);
            self.pending_tables.push((handle, root));
        }
        true
    }

    fn follow_references(&mut self) {
        while let Some(reference) = self.pending.pop() {
            self.object(reference);
        }
        while let Some((handle, root)) = self.pending_tables.pop() {
            // Libraries share one table among all their users, so one stray entry is no reason to stop the build.
            let root = Root { is_required: false, ..root };
            let mut entries = std::mem::take(&mut self.carried.tables[&handle]);
            entries.retain(|(_, _, value)| {
                let is_fit = match *value {
                    Value::Handle(inner) => self.table(inner, root),
                    Value::Real(real) => real.is_finite(),
                    _ => return *value != Value::Null,
                };
                if !is_fit {
                    self.refuse(root, "the hashtable holds a handle or a real that is not finite".to_owned(), None);
                }
                is_fit
            });
            self.carried.tables[&handle] = entries;
        }
    }

    /// The class of a living object, if it is below `seen_as`.
    fn class_of(&self, seen_as: ClassId, id: i32) -> Option<ClassId> {
        let classes = &self.plan.classes;
        let space = classes.spaces[classes.all[seen_as].space]?;
        let Value::Int(type_id @ 1..) = self.state.element(space.type_ids, id) else { return None };
        Some(classes.by_type_id[type_id as usize - 1]).filter(|&own| classes.lineage(own).any(|id| id == seen_as))
    }

    fn object(&mut self, reference: Reference) {
        let Reference { id, root, .. } = reference;
        let (plan, classes) = (self.plan, &self.plan.classes);
        let Some(seen_as) = classes.find(&plan.types, reference.class, reference.args) else { return };
        if !self.fits_arrays(id) {
            let name = classes.all[seen_as].display_name;
            return self.refuse(root, format!("a `{name}` has the id {id}, which is outside the game's arrays"), None);
        }
        self.reserve(seen_as, id);
        let Some(class) = self.class_of(seen_as, id) else { return };
        let args = self.known_args(class, reference);
        if !self.visited.insert((class, args, id)) {
            return;
        }
        let is_new = self.stored.insert((class, id));
        if is_new {
            self.carried.objects.push((class, id));
        }
        for owner in classes.lineage(class) {
            let declared = classes.all[owner].declared;
            self.carried_types.insert(Ty::Class(declared, classes.all[owner].args));
            let params = &plan.source.classes[declared].type_params;
            let own_args = plan.source.supertype_args(classes.all[class].declared, args, declared).unwrap_or_default();
            for (&param, &arg) in params.iter().zip(own_args.iter()) {
                if !plan.types.is_specialised(param) {
                    self.holds_indices(arg, id, root);
                }
            }
            for field in &classes.all[owner].fields {
                let ty = concrete(field.declared, params, &own_args);
                let types = self.scalar_types(if field.ty == ERASED && !is_index(ty) { ERASED } else { ty });
                for (global, &ty) in field.arrays.globals().zip(types.iter().cycle()) {
                    let value = self.value(self.state.element(global, id), ty, root, Some((owner, field.name)));
                    let store = value.filter(|_| is_new).map(|value| Store { global, index: id, value });
                    self.carried.fields.extend(store);
                }
            }
        }
    }

    /// The object's type arguments, with what the reference knows about the erased ones.
    fn known_args(&self, class: ClassId, reference: Reference) -> TyArgs {
        let (source, class) = (self.plan.source, &self.plan.classes.all[class]);
        let mut args: SmallVec<[Ty; 4]> = match class.closure.as_ref().map(|closure| closure.ty) {
            Some(Ty::Class(_, args)) => args.iter().copied().collect(),
            _ => class.args.iter().copied().collect(),
        };
        let params = &source.classes[class.declared].type_params;
        let passed_up = source.supertype_args(class.declared, source.own_args(class.declared), reference.class);
        for (&passed, &known) in passed_up.unwrap_or_default().iter().zip(reference.args.iter()) {
            if let Some(position) = params.iter().position(|&param| Ty::Param(param) == passed)
                && known != ERASED
            {
                args[position] = known;
            }
        }
        Some(TyArgs::new(&args)).filter(|&args| is_bounded(args)).unwrap_or(class.args)
    }

    fn holds_indices(&mut self, ty: Ty, container: i32, root: Root) {
        match ty {
            Ty::Class(class, args) => {
                self.containers.push(Reference {
                    class,
                    args,
                    id: container,
                    root: Root { is_required: false, ..root },
                });
            }
            _ => _ = self.carried_types.insert(ty),
        }
    }

    /// A container such as `HashMap<K, V>` keeps its contents as integers in a hashtable, under its own id. Any key
    /// or value there that could be one of its objects is taken for one. Returns whether any was found.
    fn search_tables(&mut self) -> bool {
        let mut candidates = Vec::new();
        for (&handle, entries) in &self.carried.tables {
            let searched = self.searched.insert(handle, self.containers.len()).unwrap_or(0);
            for container in &self.containers[searched..] {
                let start = entries.partition_point(|entry| entry.0 < container.id);
                for (_, key, value) in entries[start..].iter().take_while(|entry| entry.0 == container.id) {
                    let ids = [Some(*key), if let Value::Int(id) = value { Some(*id) } else { None }];
                    candidates.extend(ids.into_iter().flatten().map(|id| Reference { id, ..*container }));
                }
            }
        }
        candidates.retain(|candidate| {
            let seen_as = self.plan.classes.find(&self.plan.types, candidate.class, candidate.args);
            seen_as.is_some_and(|seen_as| self.class_of(seen_as, candidate.id).is_some())
        });
        self.pending = candidates;
        !self.pending.is_empty()
    }

    fn fits_arrays(&self, index: i32) -> bool {
        index >= 0 && (self.plan.options.is_lua || (index as u32) < self.plan.options.patch.array_size())
    }

    fn reserve(&mut self, class: ClassId, id: i32) {
        let last = self.carried.last_ids.entry(self.plan.classes.all[class].space).or_default();
        *last = id.max(*last);
    }

    /// Any carried integer may be the id of an object whose class is cast to `int`, such as a key of a `Table`.
    fn reserve_exposed_ids(&mut self) {
        let carried = &self.carried;
        if carried.results.is_empty() && carried.variables.iter().all(|(_, stores)| stores.is_empty()) {
            return;
        }
        let classes = &self.plan.classes;
        for (id, class) in classes.all.iter().filter(|(_, class)| class.is_cast_to_int) {
            let Some(space) = classes.spaces[class.space] else { continue };
            let Value::Int(last) = self.state.global(space.last_id) else { continue };
            if self.fits_arrays(last) {
                self.reserve(id, last);
            } else {
                let problem = format!(
                    "compile time used {last} ids of `{}`, more than the game's arrays hold",
                    class.display_name
                );
                self.refuse(Root { span: class.span, is_required: true }, problem, None);
            }
        }
    }
}
