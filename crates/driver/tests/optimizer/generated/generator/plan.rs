//! What a program declares: its types and signatures, chosen before any code is written.

use std::fmt;
use std::ops::RangeInclusive;

use fastrand::Rng;

/// The length of every array.
pub const ELEMENTS: u32 = 4;
/// Code may only call what has a lower rank than its own, so all recursion is deliberate.
pub const TOP_RANK: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    Int,
    Real,
    Bool,
    String,
    Location,
    Colour,
    Tuple(usize),
    Class(usize),
    Closure(usize),
    /// The generic class `Box`, around one of [`Plan::boxed`].
    Box(usize),
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Ty,
    pub is_mutable: bool,
    pub is_array: bool,
}

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    /// Set for a method and for an extension function.
    pub receiver: Option<Ty>,
    pub params: Vec<Ty>,
    pub result: Option<Ty>,
    pub rank: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassKind {
    Concrete,
    Abstract,
    Interface,
}

pub struct Class {
    pub kind: ClassKind,
    pub parent: Option<usize>,
    pub fields: Vec<Variable>,
    pub constructor: Vec<Ty>,
    pub methods: Vec<Signature>,
}

#[derive(Default)]
pub struct Plan {
    /// Most programs are small, since many small ones find more than few large ones in the same time.
    pub is_large: bool,
    /// Every type, the common ones several times.
    pub types: Vec<Ty>,
    pub tuples: Vec<Vec<Ty>>,
    pub boxed: Vec<Ty>,
    pub classes: Vec<Class>,
    /// The one method of each interface for closures.
    pub closures: Vec<Signature>,
    pub globals: Vec<Variable>,
    pub functions: Vec<Signature>,
    /// The rank of `ondestroy` blocks. Constructors have rank 0.
    pub destroy_rank: u32,
}

pub fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.u32(..items.len() as u32) as usize]
}

impl Plan {
    /// Each program uses only some features, so that those meet each other more often.
    pub fn new(rng: &mut Rng) -> Self {
        let is_large = rng.u32(..12) == 0;
        let mut plan = Self { is_large, types: vec![Ty::Int, Ty::Int, Ty::Int, Ty::Bool], ..Self::default() };
        plan.types.extend([Ty::Int, Ty::Real, Ty::String, Ty::Location, Ty::Colour].into_iter().filter(|_| rng.bool()));
        let mut up_to = |most: u32| match (is_large, rng.u32(..3)) {
            (true, 1..) => rng.u32(1..=most) as usize,
            (false, 0) => most.div_ceil(2) as usize,
            _ => 0,
        };
        let (classes, closures, tuples, boxes) = (up_to(4), up_to(1), up_to(2), up_to(2));
        plan.types.extend((0..classes).map(Ty::Class).chain((0..closures).map(Ty::Closure)));
        for id in 0..tuples {
            let width = rng.u32(1..=3);
            plan.tuples.push(plan.some_types(rng, width));
            plan.types.push(Ty::Tuple(id));
        }
        for _ in 0..boxes {
            let inner = *pick(rng, &plan.types);
            if !plan.boxed.contains(&inner) {
                plan.types.push(Ty::Box(plan.boxed.len()));
                plan.boxed.push(inner);
            }
        }
        (0..classes).for_each(|id| plan.add_class(rng, id, id + 1 < classes));
        for id in 0..closures {
            let signature = plan.signature(rng, "apply".to_owned(), Some(Ty::Closure(id)));
            plan.closures.push(Signature { result: signature.result.or(Some(Ty::Int)), ..signature });
        }
        for id in 0..plan.some(rng, 1..=5) {
            let is_array = rng.u32(..4) == 0;
            let (ty, is_mutable) = (*pick(rng, &plan.types), is_array || rng.u32(..5) > 0);
            plan.globals.push(Variable { name: format!("global{id}"), ty, is_mutable, is_array });
        }
        for id in 0..plan.some(rng, 1..=4) {
            let receiver = (rng.u32(..4) == 0).then(|| *pick(rng, &plan.types));
            plan.functions.push(plan.signature(rng, format!("function{id}"), receiver));
        }
        plan.destroy_rank = rng.u32(..TOP_RANK / 2);
        plan
    }

    /// A count for a large program, or about half of it.
    pub fn some(&self, rng: &mut Rng, counts: RangeInclusive<u32>) -> u32 {
        let most = if self.is_large { *counts.end() } else { counts.end() / 2 };
        rng.u32(*counts.start()..=most.max(*counts.start()))
    }

    fn add_class(&mut self, rng: &mut Rng, id: usize, may_be_abstract: bool) {
        let previous = id.checked_sub(1);
        let parent = match previous.map(|previous| self.classes[previous].kind) {
            Some(ClassKind::Concrete) => (rng.u32(..4) > 0).then(|| rng.u32(..id as u32) as usize),
            // So every type has a concrete class below it.
            _ => previous,
        };
        let kind = match parent {
            None if may_be_abstract => *pick(rng, &[ClassKind::Concrete, ClassKind::Abstract, ClassKind::Interface]),
            _ => ClassKind::Concrete,
        };
        let most = if kind == ClassKind::Interface { 0 } else { 2 };
        let fields = (0..rng.u32(..=most)).map(|number| {
            let (ty, is_array) = (*pick(rng, &self.types), rng.u32(..10) == 0);
            Variable { name: format!("field{id}{number}"), ty, is_mutable: true, is_array }
        });
        let fields = fields.collect();
        let count = rng.u32(..=most);
        let constructor = self.some_types(rng, count).into_iter().filter(|ty| ty.is_simple()).collect();
        let count = if parent.is_some() { rng.u32(..2) } else { self.some(rng, 1..=2) };
        let method = |number| self.signature(rng, format!("method{id}{number}"), Some(Ty::Class(id)));
        let methods = (0..count).map(method).collect();
        self.classes.push(Class { kind, parent, fields, constructor, methods });
    }

    fn signature(&self, rng: &mut Rng, name: String, receiver: Option<Ty>) -> Signature {
        let (count, result) = (rng.u32(..4), (rng.u32(..4) > 0).then(|| *pick(rng, &self.types)));
        Signature { name, receiver, params: self.some_types(rng, count), result, rank: rng.u32(1..TOP_RANK) }
    }

    fn some_types(&self, rng: &mut Rng, count: u32) -> Vec<Ty> {
        (0..count).map(|_| *pick(rng, &self.types)).collect()
    }

    /// A class and those above it.
    pub fn lineage(&self, class: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(class), |&id| self.classes[id].parent)
    }

    /// A class and those below it.
    pub fn family(&self, class: usize) -> impl Iterator<Item = usize> {
        (0..self.classes.len()).filter(move |&id| self.lineage(id).any(|above| above == class))
    }

    /// The chains of tuple parts, such as `.part1.part0`, that lead from one type to another.
    pub fn ways_to(&self, from: Ty, to: Ty) -> Vec<String> {
        match from {
            _ if from == to => vec![String::new()],
            Ty::Tuple(id) => {
                let through =
                    |(&part, at)| self.ways_to(part, to).into_iter().map(move |rest| format!(".part{at}{rest}"));
                self.tuples[id].iter().zip(0u32..).flat_map(through).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn signatures(&self) -> impl Iterator<Item = &Signature> {
        self.functions.iter().chain(&self.closures).chain(self.classes.iter().flat_map(|class| &class.methods))
    }

    pub fn name(&self, ty: Ty) -> impl fmt::Display {
        fmt::from_fn(move |f| match ty {
            Ty::Int => f.write_str("int"),
            Ty::Real => f.write_str("real"),
            Ty::Bool => f.write_str("bool"),
            Ty::String => f.write_str("string"),
            Ty::Location => f.write_str("location"),
            Ty::Colour => f.write_str("Colour"),
            Ty::Tuple(id) => write!(f, "tuple{id}"),
            Ty::Class(id) => write!(f, "Class{id}"),
            Ty::Closure(id) => write!(f, "Closure{id}"),
            Ty::Box(id) => write!(f, "Box<{}>", self.name(self.boxed[id])),
        })
    }

    /// The shortest expression of a type.
    pub fn plainest(&self, ty: Ty) -> String {
        match ty {
            Ty::Int => "1".to_owned(),
            Ty::Real => "1.".to_owned(),
            Ty::Bool => "true".to_owned(),
            Ty::String => "\"\"".to_owned(),
            Ty::Colour => "Colour.RED".to_owned(),
            Ty::Tuple(id) => {
                let parts: Vec<_> = self.tuples[id].iter().map(|&part| self.plainest(part)).collect();
                format!("tuple{id}({})", parts.join(", "))
            }
            Ty::Location | Ty::Class(_) | Ty::Closure(_) | Ty::Box(_) => format!("same<{}>(null)", self.name(ty)),
        }
    }
}

impl Ty {
    pub fn is_simple(self) -> bool {
        matches!(self, Self::Int | Self::Real | Self::Bool | Self::String | Self::Colour)
    }

    pub fn is_object(self) -> bool {
        matches!(self, Self::Class(_) | Self::Closure(_) | Self::Box(_))
    }
}
