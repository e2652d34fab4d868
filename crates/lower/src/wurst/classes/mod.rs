//! Classes. An object is an integer that indexes one array for each field; 0 is null.
//!
//! Which classes share their ids, and which a type id stands for, is only known once everything is lowered. So user
//! code reaches both through small functions, whose bodies [`Lowerer::finish_classes`] writes.

mod dispatch;
mod fields;
mod ids;
mod lifetime;
mod resets;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use senf_check::wurst::Program;
use senf_check::wurst::program::{self as declared, ClassKind, InitStep, PackageId, VariableId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Name, Span};

use self::dispatch::{Dispatcher, DispatcherId, Message};
pub(super) use self::fields::{Access, Field};
pub(super) use self::ids::{Helper, Space};
use super::body::Closure;
use super::functions::Instance;
use super::lowerer::Lowerer;
use super::types::{Types, concrete_args, identifier};
use super::variables::has_active_initializer;

senf_source::id! {
    /// A class or interface with its specialised arguments, or the class of a closure.
    pub(super) struct ClassId;
}

pub(super) struct Class<'a> {
    pub name: Name,
    pub display_name: Name,
    pub package: PackageId,
    pub span: Span,
    /// For a closure: what it extends.
    pub declared: declared::ClassId,
    pub args: TyArgs,
    pub closure: Option<Closure<'a>>,
    /// The superclasses from the nearest on, then the interfaces.
    pub ancestors: Vec<ClassId>,
    /// Its own fields, as far as they are used.
    pub fields: Vec<Field>,
    /// Its ids may be stored as plain integers.
    pub is_cast_to_int: bool,
    /// `Some` if it has instances.
    pub lowered: Option<ir::ClassId>,
    /// The root of its connected hierarchy. This and `type_id` are set by [`Lowerer::finish_classes`].
    pub space: ClassId,
    pub type_id: i32,
    /// The classes with instances among itself and its descendants.
    living: Vec<ClassId>,
    dispatchers: Vec<DispatcherId>,
    /// The functions that allocate and then construct its objects.
    makers: Vec<ir::FunctionId>,
    type_id_constant: Option<ir::GlobalId>,
}

pub(super) struct Classes<'a> {
    pub all: PrimaryMap<ClassId, Class<'a>>,
    pub spaces: SecondaryMap<ClassId, Option<Space>>,
    /// The class of type id 1 comes first.
    pub by_type_id: Vec<ClassId>,
    known: FxHashMap<(declared::ClassId, TyArgs), ClassId>,
    /// Each class with the names of the methods that its descendants declare.
    redeclared: FxHashSet<(declared::ClassId, Name)>,
    /// The statics of generic classes whose initialisers have effects.
    active_statics: FxHashMap<declared::ClassId, Vec<VariableId>>,
    fields: FxHashMap<(VariableId, TyArgs), Field>,
    accessors: FxHashMap<(ir::Var, Access), ir::FunctionId>,
    dispatchers: PrimaryMap<DispatcherId, Dispatcher>,
    known_dispatchers: FxHashMap<(ClassId, Message), ir::FunctionId>,
    bridges: FxHashMap<(DispatcherId, ir::FunctionId), ir::FunctionId>,
    helpers: indexmap::IndexMap<(ClassId, Helper), ir::FunctionId, rustc_hash::FxBuildHasher>,
    makers: FxHashMap<Instance, ir::FunctionId>,
    setups: FxHashMap<ClassId, ir::FunctionId>,
    destructors: FxHashMap<ClassId, ir::FunctionId>,
}

impl Classes<'_> {
    pub fn new(source: &Program) -> Self {
        let mut redeclared = FxHashSet::default();
        for class in source.classes.values() {
            for &(ancestor, _) in &class.ancestors {
                redeclared.extend(class.methods.iter().map(|&method| (ancestor, source.functions[method].name)));
            }
        }
        let mut active_statics = FxHashMap::<_, Vec<_>>::default();
        for step in source.packages.values().flat_map(|package| &package.init) {
            let InitStep::Variable(id) = *step else { continue };
            let variable = &source.variables[id];
            let generic = variable.class.filter(|&class| !source.classes[class].type_params.is_empty());
            if let Some(class) = generic.filter(|_| has_active_initializer(source, id)) {
                active_statics.entry(class).or_default().push(id);
            }
        }
        Self {
            all: PrimaryMap::new(),
            spaces: SecondaryMap::new(),
            by_type_id: Vec::new(),
            known: FxHashMap::default(),
            redeclared,
            active_statics,
            fields: FxHashMap::default(),
            accessors: FxHashMap::default(),
            dispatchers: PrimaryMap::new(),
            known_dispatchers: FxHashMap::default(),
            bridges: FxHashMap::default(),
            helpers: indexmap::IndexMap::default(),
            makers: FxHashMap::default(),
            setups: FxHashMap::default(),
            destructors: FxHashMap::default(),
        }
    }

    /// `None` if no lowered code needs the class.
    pub fn find(&self, types: &Types, class: declared::ClassId, args: TyArgs) -> Option<ClassId> {
        self.known.get(&(class, types.class_key(class, args))).copied()
    }

    /// The class, then its ancestors.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::once(class).chain(self.all[class].ancestors.iter().copied())
    }
}

impl<'a> Lowerer<'a> {
    pub fn class(&mut self, id: declared::ClassId, args: TyArgs) -> ClassId {
        let args = self.types.class_key(id, args);
        if let Some(&known) = self.classes.known.get(&(id, args)) {
            return known;
        }
        let declared = &self.source.classes[id];
        self.count_specialisation(declared.name, args, declared.span);
        let ancestors = declared
            .ancestors
            .iter()
            .map(|&(ancestor, own)| self.class(ancestor, concrete_args(own, &declared.type_params, &args)))
            .collect();
        let display_name = Name::new(&self.types.describe(declared.name, args));
        let class = self.add_class(display_name, (declared.package, declared.span), (id, args), ancestors);
        self.classes.known.insert((id, args), class);
        for variable in self.classes.active_statics.get(&id).cloned().unwrap_or_default() {
            self.global(variable, args);
        }
        class
    }

    /// `None` unless `ty` is a class or an interface.
    pub fn class_of(&mut self, ty: Ty) -> Option<ClassId> {
        let Ty::Class(class, args) = ty else { return None };
        Some(self.class(class, args))
    }

    pub fn closure_class(&mut self, parent: ClassId, closure: Closure<'a>) -> ClassId {
        let ancestors = self.classes.lineage(parent).collect();
        let parent = &self.classes.all[parent];
        let display_name = named!("{}.{}", closure.context.display_name, self.source.classes[parent.declared].name);
        let place = (closure.context.package, closure.span());
        let class = self.add_class(display_name, place, (parent.declared, parent.args), ancestors);
        self.classes.all[class].closure = Some(closure);
        class
    }

    fn add_class(
        &mut self,
        display_name: Name,
        (package, span): (PackageId, Span),
        (declared, args): (declared::ClassId, TyArgs),
        ancestors: Vec<ClassId>,
    ) -> ClassId {
        let id = self.classes.all.next_key();
        self.classes.all.push(Class {
            name: identifier(display_name.as_str()),
            display_name,
            package,
            span,
            declared,
            args,
            closure: None,
            ancestors,
            fields: Vec::new(),
            is_cast_to_int: false,
            lowered: None,
            space: id,
            type_id: 0,
            living: Vec::new(),
            dispatchers: Vec::new(),
            makers: Vec::new(),
            type_id_constant: None,
        })
    }

    /// Reflection speaks of every class, used or not.
    pub fn declare_all_classes(&mut self) {
        for (id, class) in self.source.classes.iter() {
            if class.kind != ClassKind::Module && self.types.is_single_copy(id) {
                self.class(id, TyArgs::NONE);
            }
        }
    }
}
