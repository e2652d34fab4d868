//! Declares functions: one copy for each specialisation and number of varargs.

use rustc_hash::FxHashMap;
use senf_check::wurst::program::{Function, FunctionId, FunctionKind};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Diagnostic, Name, Span, limits, name};
use smallvec::SmallVec;

use super::body::Job;
use super::codes;
use super::lowerer::{Lowerer, header_at};
use super::reflection::Reflection;
use super::types::{concrete, identifier, is_bounded};

/// One copy of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub function: FunctionId,
    /// See [`super::types::Types::key`].
    pub args: TyArgs,
    pub varargs: u32,
}

/// What a copy takes, the receiver first and each vararg on its own, and what it returns.
#[derive(Clone)]
pub(super) struct Signature {
    pub params: SmallVec<[(Name, Ty); 6]>,
    pub result: Ty,
}

#[derive(Default)]
pub(super) struct Functions {
    declared: FxHashMap<Instance, ir::FunctionId>,
    /// Several packages may declare one native.
    natives: FxHashMap<Name, SmallVec<[ir::FunctionId; 1]>>,
    /// The entry points of `ExecuteFunc`.
    by_name: FxHashMap<ir::FunctionId, Name>,
    specialisations: u32,
}

/// The declared types of a call's arguments after the receiver. The vararg's repeats for ever.
pub(super) fn param_types(function: &Function) -> impl Iterator<Item = (Name, Ty)> {
    let repeated = function.params.last().filter(|_| function.is_vararg).into_iter().cycle();
    function.params.iter().chain(repeated).map(|param| (param.name, param.ty))
}

impl Lowerer<'_> {
    /// The copy that a call needs. `count` is the number of its arguments after the receiver.
    pub fn instance(&self, function: FunctionId, args: TyArgs, count: usize) -> Instance {
        let declared = &self.source.functions[function];
        let args = self.types.key(&declared.type_params, self.class_params(declared), args);
        let varargs = if declared.is_vararg { (count + 1).saturating_sub(declared.params.len()) as u32 } else { 0 };
        Instance { function, args, varargs }
    }

    /// How many of the function's type parameters are its class's.
    pub fn class_params(&self, function: &Function) -> usize {
        let count = function.class.map_or(0, |class| self.source.classes[class].type_params.len());
        count.min(function.type_params.len())
    }

    pub fn signature(&self, instance: Instance) -> Signature {
        let declared = &self.source.functions[instance.function];
        let count = declared.params.len() - usize::from(declared.is_vararg) + instance.varargs as usize;
        let specialise = |ty| concrete(ty, &declared.type_params, &instance.args);
        let receiver = declared.receiver.map(|ty| (name!("this"), ty));
        let params = receiver.into_iter().chain(param_types(declared).take(count));
        Signature {
            params: params.map(|(name, ty)| (name, specialise(ty))).collect(),
            result: specialise(declared.result),
        }
    }

    pub fn add_signature(&mut self, header: &mut ir::Function, signature: &Signature) {
        for &(name, ty) in &signature.params {
            self.add_params(header, name, ty);
        }
        header.result = self.scalar_types(signature.result).first().copied();
        header.more_results = self.result_globals(signature.result).iter().flat_map(|rest| rest.globals()).collect();
    }

    pub fn has_one_copy(&self, function: FunctionId) -> bool {
        !self.source.functions[function].type_params.iter().any(|&param| self.types.is_specialised(param))
    }

    /// A function that is called with no type arguments and no varargs.
    pub fn plain_function(&mut self, function: FunctionId) -> ir::FunctionId {
        self.function(self.instance(function, TyArgs::NONE, 0))
    }

    pub fn function(&mut self, instance: Instance) -> ir::FunctionId {
        if let Some(&known) = self.functions.declared.get(&instance) {
            return known;
        }
        let id = self.declare_function(instance);
        self.functions.declared.insert(instance, id);
        id
    }

    fn declare_function(&mut self, instance: Instance) -> ir::FunctionId {
        let declared = &self.source.functions[instance.function];
        if let FunctionKind::Jass(function) = declared.kind {
            return self.jass.function(&mut self.program, function);
        }
        self.count_specialisation(declared.name, instance.args, declared.span);
        let display_name = self.function_name(instance);
        let mut header = header_at(identifier(display_name.as_str()), display_name, declared.span);
        self.add_signature(&mut header, &self.signature(instance));
        let is_extern = declared.has_annotation(name!("extern"));
        if declared.kind == FunctionKind::Native || is_extern {
            header.origin = if is_extern { ir::Origin::Game } else { ir::Origin::Pinned };
            header.name = declared.name;
            return self.native(header);
        }
        if declared.has_annotation(name!("compiletimenative")) {
            header.role = ir::Role::CompiletimeNative;
        }
        if declared.has_annotation(name!("noinline")) {
            header.inline = ir::Inline::Never;
        } else if declared.has_annotation(name!("inline")) {
            header.inline = ir::Inline::Always;
        }
        self.queue(header, Job::Function(instance))
    }

    fn native(&mut self, mut header: ir::Function) -> ir::FunctionId {
        if let Some(reflection) = Reflection::of(&header) {
            header.origin = ir::Origin::Script;
            let id = self.program.functions.push(header);
            self.reflection.push((id, reflection));
            self.declare_all_classes();
            return id;
        }
        if let Some(in_jass) = self.jass_source.function_named(header.name) {
            let id = self.jass.function(&mut self.program, in_jass);
            if can_stand_for(&self.program.functions[id], &header) {
                return id;
            }
        }
        let namesakes = self.functions.natives.entry(header.name).or_default();
        if let Some(&same) = namesakes.iter().find(|&&id| can_stand_for(&self.program.functions[id], &header)) {
            if header.origin == ir::Origin::Game {
                self.program.functions[same].origin = ir::Origin::Game;
            }
            return same;
        }
        header.role = ir::Role::Native;
        let id = self.program.functions.push(header);
        namesakes.push(id);
        id
    }

    /// `print`, `unit.getX`, `Box<int>.get`.
    pub fn function_name(&self, instance: Instance) -> Name {
        let declared = &self.source.functions[instance.function];
        if declared.class.is_none() && declared.receiver.is_none() && instance.args.is_empty() {
            return declared.name;
        }
        let (class_args, own_args) = instance.args.split_at(self.class_params(declared));
        let own = self.types.describe(declared.name, TyArgs::new(own_args));
        let owner = match (declared.class, declared.receiver) {
            (Some(class), _) => self.types.describe(self.source.classes[class].name, TyArgs::new(class_args)),
            (None, Some(Ty::Class(class, _))) => self.source.classes[class].name.to_string(),
            (None, Some(receiver)) => self.types.show(receiver),
            (None, None) => return Name::new(&own),
        };
        named!("{owner}.{own}")
    }

    /// A name under which `ExecuteFunc` finds the function.
    pub fn pin_function(&mut self, function: FunctionId, args: TyArgs) -> Name {
        let declared = &self.source.functions[function];
        let target = self.function(self.instance(function, args, 0));
        let package = &self.source.packages[declared.package];
        if package.is_top_level {
            let origin = &mut self.program.functions[target].origin;
            if *origin == ir::Origin::Script {
                *origin = ir::Origin::Pinned;
            }
            return declared.name;
        }
        if let Some(&known) = self.functions.by_name.get(&target) {
            return known;
        }
        // Functions of different packages may share a name, and an `ExecuteFunc` in JASS means none of them.
        let name = named!("execute{}_{}", self.functions.by_name.len() + 1, declared.name.as_str().trim_matches('_'));
        let mut header = ir::Function::new(name);
        header.origin = ir::Origin::Pinned;
        self.define(header, |_, code| code.run(target, &[]));
        self.functions.by_name.insert(target, name);
        name
    }

    pub fn count_specialisation(&mut self, name: Name, args: TyArgs, span: Span) {
        if args.is_empty() || !self.diagnostics.is_empty() {
            return;
        }
        self.functions.specialisations += 1;
        let problem = if !is_bounded(args) {
            "is specialised for ever larger types".to_owned()
        } else if self.functions.specialisations > limits::GENERIC_INSTANCES {
            format!("takes the program past {} specialisations", limits::GENERIC_INSTANCES)
        } else {
            return;
        };
        self.report(
            Diagnostic::new(&codes::ENDLESS_SPECIALISATION, span, format!("`{name}` {problem}"))
                .with_hint("a plain `<T>` needs only one copy for all types"),
        );
    }
}

/// Whether calls of a declared native can go to a function that is already there.
fn can_stand_for(known: &ir::Function, declared: &ir::Function) -> bool {
    let alike = |a: ir::Ty, b: ir::Ty| a == b || matches!((a, b), (ir::Ty::Handle(_), ir::Ty::Handle(_)));
    known.param_count == declared.param_count
        && known.params().zip(declared.params()).all(|((_, a), (_, b))| alike(a.ty, b.ty))
        && declared.result.is_none_or(|wanted| known.result.is_some_and(|result| alike(result, wanted)))
}
