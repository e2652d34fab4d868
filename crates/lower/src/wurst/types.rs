//! Types as lowering sees them: specialised parameters are replaced, plain ones erased, and tuples flattened.

use std::fmt::Write;
use std::ops::Range;

use cranelift_entity::{EntitySet, SecondaryMap};
use senf_check::wurst::Program;
use senf_check::wurst::program::{ClassId, FunctionKind, HandleId, TupleId, TypeParamId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Diagnostic, Name, Span, limits};

use super::lowerer::Lowerer;
use super::{Goal, codes};

/// Stands for every plain `<T>`. Its values are indices: integers that `toIndex` made.
pub(super) const ERASED: Ty = Ty::Param(TypeParamId::FOREIGN);

/// The parts that one type may have. Doubling a type passes this long before it passes the limit on depth.
const TYPE_SIZE: u32 = 16 * limits::GENERIC_DEPTH;

/// Whether a value of this type is its own index.
pub(super) fn is_index(ty: Ty) -> bool {
    matches!(ty, Ty::Int | Ty::Class(..) | Ty::Enum(_) | Ty::Param(_) | Ty::Null)
}

/// Replaces `params` by `args`, and erases any other parameter.
pub(super) fn concrete(ty: Ty, params: &[TypeParamId], args: &[Ty]) -> Ty {
    match ty {
        Ty::Param(param) => params.iter().zip(args).find(|(own, _)| **own == param).map_or(ERASED, |(_, &arg)| arg),
        Ty::Class(class, own) => Ty::Class(class, concrete_args(own, params, args)),
        _ => ty,
    }
}

pub(super) fn concrete_args(own: TyArgs, params: &[TypeParamId], args: &[Ty]) -> TyArgs {
    if own == TyArgs::NONE { own } else { own.iter().map(|&ty| concrete(ty, params, args)).collect() }
}

/// For questions to the checker, which does not know [`ERASED`].
pub(super) fn without_erased(ty: Ty) -> Ty {
    match ty {
        ERASED => Ty::Int,
        Ty::Class(class, args) => Ty::Class(class, args.iter().map(|&arg| without_erased(arg)).collect()),
        _ => ty,
    }
}

/// Whether the types are within the limits on specialisation.
pub(super) fn is_bounded(args: TyArgs) -> bool {
    fn fits(args: TyArgs, depth: u32, parts: &mut u32) -> bool {
        *parts += args.len() as u32;
        depth <= limits::GENERIC_DEPTH
            && *parts <= TYPE_SIZE
            && args.iter().all(|ty| if let Ty::Class(_, inner) = *ty { fits(inner, depth + 1, parts) } else { true })
    }
    fits(args, 0, &mut 0)
}

pub(super) struct Types<'a> {
    source: &'a Program,
    widths: SecondaryMap<TupleId, Option<u32>>,
    specialised: EntitySet<TypeParamId>,
}

impl<'a> Types<'a> {
    pub fn new(source: &'a Program) -> Self {
        let mut types = Self { source, widths: SecondaryMap::new(), specialised: EntitySet::new() };
        for tuple in source.tuples.keys() {
            types.measure(Ty::Tuple(tuple));
        }
        for (id, param) in source.type_params.iter() {
            if param.is_specialised {
                types.specialised.insert(id);
            }
        }
        types.promote();
        types
    }

    fn measure(&mut self, ty: Ty) -> u32 {
        match ty {
            Ty::Tuple(tuple) if self.widths[tuple].is_none() => {
                let width = self.source.tuples[tuple].fields.iter().map(|field| self.measure(field.ty)).sum();
                *self.widths[tuple].insert(width)
            }
            _ => self.width(ty),
        }
    }

    /// Specialises the plain parameters that choose a specialised class in a function's signature. Erased, they
    /// would name one class inside and another outside.
    fn promote(&mut self) {
        for function in self.source.functions.values().filter(|function| function.kind != FunctionKind::Method) {
            let inherited = function.class.map_or(0, |class| self.source.classes[class].type_params.len());
            for &param in function.type_params.iter().skip(inherited) {
                let params = function.params.iter().map(|param| param.ty);
                if params.chain(function.receiver).chain([function.result]).any(|ty| self.chooses(param, ty)) {
                    self.specialised.insert(param);
                }
            }
        }
    }

    /// Whether it depends on `param` which specialised classes `ty` names.
    pub fn chooses(&self, param: TypeParamId, ty: Ty) -> bool {
        let Ty::Class(class, args) = ty else { return false };
        let mut pairs = self.source.classes[class].type_params.iter().zip(args.iter());
        pairs.any(|(&own, &arg)| arg == Ty::Param(param) && self.specialised.contains(own) || self.chooses(param, arg))
    }

    /// The number of scalars in a value.
    pub fn width(&self, ty: Ty) -> u32 {
        match ty {
            Ty::Nothing | Ty::Error => 0,
            Ty::Tuple(tuple) => self.widths[tuple].unwrap_or_default(),
            _ => 1,
        }
    }

    /// Where a field lies among its tuple's scalars.
    pub fn field_range(&self, tuple: Ty, index: u32) -> Range<u32> {
        let Ty::Tuple(tuple) = tuple else { unreachable!("only tuples have numbered fields") };
        let fields = &self.source.tuples[tuple].fields;
        let start = fields[..index as usize].iter().map(|field| self.width(field.ty)).sum();
        start..start + self.width(fields[index as usize].ty)
    }

    /// Visits the scalars of a value. If it has a name, each gets one with its path in the tuple: `line_start_x`.
    pub fn scalars(&self, ty: Ty, name: Option<Name>, visit: &mut impl FnMut(Ty, Option<Name>)) {
        match ty {
            _ if self.width(ty) == 0 => {}
            Ty::Tuple(tuple) => {
                for field in &self.source.tuples[tuple].fields {
                    self.scalars(field.ty, name.map(|name| named!("{name}_{}", field.name)), visit);
                }
            }
            _ => visit(ty, name),
        }
    }

    pub fn is_specialised(&self, param: TypeParamId) -> bool {
        self.specialised.contains(param)
    }

    pub fn is_single_copy(&self, class: ClassId) -> bool {
        !self.source.classes[class].type_params.iter().any(|&param| self.specialised.contains(param))
    }

    /// What tells one copy of a class from another.
    pub fn class_key(&self, class: ClassId, args: TyArgs) -> TyArgs {
        let params = &self.source.classes[class].type_params;
        self.key(params, params.len(), args)
    }

    /// What tells one copy of generic code from another. The first `class_params` are a class's.
    pub fn key(&self, params: &[TypeParamId], class_params: usize, args: TyArgs) -> TyArgs {
        if params.is_empty() {
            return TyArgs::NONE;
        }
        let key = |(position, &param): (usize, &TypeParamId)| match args.get(position) {
            Some(&arg) if self.specialised.contains(param) => match arg {
                Ty::Null => Ty::Int,
                // Erased code must find the same `Box<List<T>>` as its callers do. A bound needs the whole type.
                Ty::Class(class, args)
                    if position < class_params && self.source.type_params[param].bounds.is_empty() =>
                {
                    Ty::Class(class, self.class_key(class, args))
                }
                _ => arg,
            },
            _ => ERASED,
        };
        params.iter().enumerate().map(key).collect()
    }

    /// `Box<int>`, or `Box` alone if every argument is erased.
    pub fn describe(&self, name: Name, args: TyArgs) -> String {
        let mut text = name.to_string();
        if args.iter().any(|&arg| arg != ERASED) {
            for (position, &arg) in args.iter().enumerate() {
                _ = write!(text, "{}{}", if position == 0 { "<" } else { ", " }, self.show(arg));
            }
            text.push('>');
        }
        text
    }

    pub fn show(&self, ty: Ty) -> String {
        match ty {
            Ty::Param(_) => "T".to_owned(),
            Ty::Class(class, args) => self.describe(self.source.classes[class].name, args),
            _ => self.source.show(ty),
        }
    }
}

/// `Box<int>.get` as `Box_int_get`.
pub(super) fn identifier(display_name: &str) -> Name {
    /// Deeply nested type arguments would give names that help nobody.
    const LENGTH: usize = 120;
    let mut text = String::with_capacity(display_name.len());
    for character in display_name.chars().take(LENGTH) {
        match character {
            '<' | ',' | '.' => text.push('_'),
            '>' | ' ' => {}
            _ => text.push(character),
        }
    }
    Name::new(&text)
}

/// Locals or globals that follow one another: the scalars of one value, or an array for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Vars {
    first: ir::Var,
    pub len: u32,
}

impl Vars {
    pub fn new(first: ir::Var, len: u32) -> Self {
        Self { first, len }
    }

    pub fn get(self, position: u32) -> ir::Var {
        match self.first {
            ir::Var::Local(first) => ir::Var::Local(ir::LocalId::from_u32(first.as_u32() + position)),
            ir::Var::Global(first) => ir::Var::Global(ir::GlobalId::from_u32(first.as_u32() + position)),
        }
    }

    pub fn slice(self, range: Range<u32>) -> Self {
        Self { first: self.get(range.start), len: range.end - range.start }
    }

    /// The `position`th value of `width` scalars.
    pub fn chunk(self, position: u32, width: u32) -> Self {
        Self { first: self.get(position * width), len: width }
    }

    pub fn iter(self) -> impl Iterator<Item = ir::Var> {
        (0..self.len).map(move |position| self.get(position))
    }

    pub fn globals(self) -> impl Iterator<Item = ir::GlobalId> {
        self.iter().filter_map(|var| if let ir::Var::Global(global) = var { Some(global) } else { None })
    }
}

pub(super) type Scalars = smallvec::SmallVec<[(Name, ir::Ty); 4]>;

impl Lowerer<'_> {
    /// The IR types of a value's scalars.
    pub fn scalar_types(&mut self, ty: Ty) -> smallvec::SmallVec<[ir::Ty; 4]> {
        let mut found = smallvec::SmallVec::<[Ty; 4]>::new();
        self.types.scalars(ty, None, &mut |ty, _| found.push(ty));
        found.into_iter().map(|ty| self.scalar_type(ty)).collect()
    }

    pub fn named_scalars(&mut self, name: Name, ty: Ty) -> Scalars {
        let mut found = smallvec::SmallVec::<[(Name, Ty); 4]>::new();
        self.types.scalars(ty, Some(name), &mut |ty, own| found.push((own.unwrap_or(name), ty)));
        found.into_iter().map(|(name, ty)| (name, self.scalar_type(ty))).collect()
    }

    fn scalar_type(&mut self, ty: Ty) -> ir::Ty {
        match ty {
            Ty::Real => ir::Ty::Real,
            Ty::Bool => ir::Ty::Bool,
            Ty::String => ir::Ty::String,
            Ty::Code => ir::Ty::Code,
            Ty::Handle(handle) => ir::Ty::Handle(self.handle_type(handle)),
            _ => ir::Ty::Int,
        }
    }

    fn handle_type(&mut self, id: HandleId) -> ir::HandleTypeId {
        if let Some(known) = self.handle_types[id] {
            return known;
        }
        let handle = &self.source.handles[id];
        let parent = handle.parent.map(|parent| self.handle_type(parent));
        *self.handle_types[id].insert(self.program.handle_type(handle.name, parent))
    }

    /// Refuses a type that the target's arrays cannot hold.
    pub fn check_element_type(&mut self, name: Name, ty: Ty, span: Span) {
        let is_jass = self.options.goal == Goal::Script && !self.options.is_lua;
        if is_jass && self.scalar_types(ty).contains(&ir::Ty::Code) {
            let message = format!("`{name}` would be kept in an array, which cannot hold `code`");
            let hint = "keep a closure, a `trigger` or a `boolexpr` instead";
            self.report(Diagnostic::new(&codes::CODE_IN_ARRAY, span, message).with_hint(hint));
        }
    }

    pub fn add_globals(&mut self, name: Name, ty: Ty, is_array: bool) -> Vars {
        let first = ir::Var::Global(self.program.globals.next_key());
        let scalars = self.named_scalars(name, ty);
        for &(name, ty) in &scalars {
            self.add_global(name, ty, is_array);
        }
        Vars::new(first, scalars.len() as u32)
    }

    pub fn add_locals(&mut self, function: &mut ir::Function, name: Name, ty: Ty, is_array: bool) -> Vars {
        let first = ir::Var::Local(function.locals.next_key());
        let scalars = self.named_scalars(name, ty);
        for &(name, ty) in &scalars {
            function.locals.push(ir::Local { name, ty, is_array, keeps_reference: false });
        }
        Vars::new(first, scalars.len() as u32)
    }

    pub fn add_params(&mut self, function: &mut ir::Function, name: Name, ty: Ty) -> Vars {
        let vars = self.add_locals(function, name, ty, false);
        function.param_count = function.locals.len();
        vars
    }
}
