//! Variables, fields and elements: reading and assigning them.

use std::ops::Range;

use senf_check::wurst::body::{ExprId, ExprKind};
use senf_check::wurst::codes;
use senf_check::wurst::program::{TypeParamId, VariableId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::Diagnostic;
use smallvec::SmallVec;

use super::super::classes::{Access, Field};
use super::super::types::{ERASED, Vars};
use super::{Binding, BodyLowerer, Slot};
use crate::builder::Value;

/// Somewhere that holds a value. Its operands wait to be evaluated.
#[derive(Clone)]
pub(super) struct Place {
    cells: Cells,
    /// Of the whole that the cells hold.
    slot: Slot,
    /// For a field of a tuple that is stored as an index: its scalars and type.
    part: Option<(Range<u32>, Ty)>,
}

#[derive(Clone)]
pub(super) enum Cells {
    Scalars(Vars),
    /// Arrays, and the index into each.
    Elements(Vars, ir::ExprId),
    /// Some scalars of an element of an array field, with the object and the index.
    Member(Field, Range<u32>, [ir::ExprId; 2]),
}

impl Cells {
    fn operands(&mut self) -> &mut [ir::ExprId] {
        match self {
            Self::Scalars(_) => &mut [],
            Self::Elements(_, index) => std::slice::from_mut(index),
            Self::Member(_, _, operands) => operands,
        }
    }

    fn width(&self) -> u32 {
        match self {
            Self::Scalars(vars) | Self::Elements(vars, _) => vars.len,
            Self::Member(_, scalars, _) => scalars.len() as u32,
        }
    }
}

impl Place {
    pub fn new(cells: Cells, slot: Slot) -> Self {
        Self { cells, slot, part: None }
    }

    /// What an assigned value must be converted to.
    fn value_slot(&self) -> Slot {
        self.part.as_ref().map_or(self.slot, |&(_, ty)| Slot::plain(ty))
    }

    fn narrow(mut self, range: Range<u32>, ty: Ty) -> Self {
        let within = |outer: &Range<u32>| outer.start + range.start..outer.start + range.end;
        if self.slot.stored == ERASED {
            self.part = Some((self.part.map_or(range.clone(), |(outer, _)| within(&outer)), ty));
            return self;
        }
        match &mut self.cells {
            Cells::Scalars(vars) | Cells::Elements(vars, _) => *vars = vars.slice(range),
            Cells::Member(_, scalars, _) => *scalars = within(scalars),
        }
        Self::new(self.cells, Slot::plain(ty))
    }
}

impl BodyLowerer<'_, '_> {
    pub(super) fn is_place(&self, id: ExprId) -> bool {
        match self.body.exprs[id].kind {
            ExprKind::Local(_) | ExprKind::Global(..) | ExprKind::Field { .. } | ExprKind::Element { .. } => true,
            ExprKind::TupleField { tuple, .. } => self.is_place(tuple),
            _ => false,
        }
    }

    pub(super) fn place(&mut self, id: ExprId) -> Place {
        let used = self.type_of(id);
        match self.body.exprs[id].kind {
            ExprKind::Local(local) => {
                let cells = self.cells_of(self.bindings[&local]);
                Place::new(cells, Slot::plain(self.context.ty(self.body.locals[local].ty)))
            }
            ExprKind::Global(variable, args) => {
                let args = self.member_args(id, variable, args);
                let global = self.lowerer.global(variable, args);
                Place::new(Cells::Scalars(global.vars), Slot { stored: global.ty, used })
            }
            ExprKind::Field { object, field, class_args } => {
                let args = self.member_args(id, field, class_args);
                let field = self.lowerer.field(field, args);
                Place::new(Cells::Elements(field.arrays, self.scalar(object)), Slot { stored: field.ty, used })
            }
            ExprKind::Element { array, index } => self.element(array, index, used),
            ExprKind::TupleField { tuple, index } => {
                let range = self.lowerer.types.field_range(self.type_of(tuple), index);
                self.place(tuple).narrow(range, used)
            }
            _ => unreachable!("the checker lets only places through as targets"),
        }
    }

    pub(super) fn cells_of(&mut self, binding: Binding) -> Cells {
        match binding {
            Binding::Locals(vars) => Cells::Scalars(vars),
            Binding::Captured(arrays) => Cells::Elements(arrays, self.code.read(self.code.param(0))),
        }
    }

    fn element(&mut self, array: ExprId, index: ExprId, used: Ty) -> Place {
        let ExprKind::Field { object, field, class_args } = self.body.exprs[array].kind else {
            let Place { cells: Cells::Scalars(arrays), slot, .. } = self.place(array) else {
                unreachable!("arrays are not captured")
            };
            return Place::new(Cells::Elements(arrays, self.scalar(index)), Slot { stored: slot.stored, used });
        };
        let args = self.member_args(array, field, class_args);
        let field = self.lowerer.field(field, args);
        let mut object = self.value(object);
        let index = self.after(&mut object, index, Slot::plain(Ty::Int))[0];
        let cells = match self.code.function[index] {
            ir::Expr::Const(ir::Const::Int(known)) if (0..field.length as i32).contains(&known) => {
                Cells::Elements(field.element(known as u32), object[0])
            }
            _ => Cells::Member(field, 0..field.width(), [object[0], index]),
        };
        Place::new(cells, Slot { stored: field.ty, used })
    }

    pub(super) fn element_place(&mut self, arrays: Vars, slot: Slot, index: i32) -> Place {
        Place::new(Cells::Elements(arrays, self.code.int(index)), slot)
    }

    /// The type arguments of the class that declares a variable.
    fn member_args(&mut self, id: ExprId, variable: VariableId, args: TyArgs) -> TyArgs {
        let variable = &self.lowerer.source.variables[variable];
        let Some(class) = variable.class.filter(|_| args != TyArgs::NONE) else { return args };
        let args = self.context.ty_args(args);
        self.refuse_mixed_generics(id, variable.ty, &self.lowerer.source.classes[class].type_params, args);
        args
    }

    /// Refuses a use of a declaration whose type is one specialised class inside erased code and another here.
    pub(super) fn refuse_mixed_generics(&mut self, id: ExprId, declared: Ty, params: &[TypeParamId], args: TyArgs) {
        let types = &self.lowerer.types;
        let is_mixed = |&(&param, &arg): &(&TypeParamId, &Ty)| {
            arg != ERASED && !types.is_specialised(param) && types.chooses(param, declared)
        };
        let Some((&param, &arg)) = params.iter().zip(args.iter()).find(is_mixed) else { return };
        let source = self.lowerer.source;
        let param = &source.type_params[param];
        let message =
            format!("`{}` is not specialised for `{}` where it is declared", source.show(declared), types.show(arg));
        let diagnostic = Diagnostic::new(&codes::MIXED_GENERICS, self.span(id), message)
            .with_label(param.span, "this parameter is erased")
            .with_hint(format!("write it as `{}:`", param.name));
        self.lowerer.report(diagnostic);
    }

    /// The value that `id` reads from a place, with the type that it is in.
    pub(super) fn load(&mut self, place: Place, id: ExprId) -> (Value, Ty) {
        let value = self.load_cells(place.cells);
        let Some((range, ty)) = place.part else { return (value, place.slot.stored) };
        let whole = self.lowerer.convert(self.code, value, ERASED, place.slot.used, self.site(id));
        (self.pick(&whole, range), ty)
    }

    pub(super) fn load_cells(&mut self, mut cells: Cells) -> Value {
        let width = cells.width();
        if width != 1 {
            self.code.pin(&self.lowerer.program, cells.operands());
        }
        (0..width)
            .map(|scalar| match self.for_scalar(&cells, scalar) {
                Cells::Scalars(vars) => self.code.read(vars.get(scalar)),
                Cells::Elements(arrays, index) => self.code.element(arrays.get(scalar), index),
                Cells::Member(field, scalars, operands) => {
                    self.code.call(self.lowerer.accessor(field, scalars.start + scalar, Access::Get), &operands)
                }
            })
            .collect()
    }

    /// The first scalar takes the operands, and each other one a copy.
    fn for_scalar(&mut self, cells: &Cells, scalar: u32) -> Cells {
        if scalar == 0 { cells.clone() } else { self.repeat_cells(cells) }
    }

    fn repeat_cells(&mut self, pinned: &Cells) -> Cells {
        let mut cells = pinned.clone();
        cells.operands().iter_mut().for_each(|operand| *operand = self.code.repeat(*operand));
        cells
    }

    /// What the target of a compound assignment holds.
    pub(super) fn load_target(&mut self, id: ExprId) -> (Value, Ty) {
        let mut target = self.targets.pop().expect("a target is read inside its assignment");
        self.code.pin(&self.lowerer.program, target.cells.operands());
        let copy = Place { cells: self.repeat_cells(&target.cells), ..target.clone() };
        self.targets.push(target);
        self.load(copy, id)
    }

    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId) {
        if self.is_place(target) {
            let place = self.place(target);
            return self.assign(place, value);
        }
        let mut places = Vec::new();
        self.collect_places(target, &mut places);
        let mut scalars = self.value_for(value, Slot::plain(self.type_of(target)));
        self.code.freeze(&self.lowerer.program, &mut scalars);
        let mut scalars = scalars.into_iter();
        for (place, id) in places {
            let (ty, slot) = (self.type_of(id), place.value_slot());
            let own = scalars.by_ref().take(self.lowerer.types.width(ty) as usize).collect();
            let own = self.lowerer.convert(self.code, own, ty, slot.stored, self.site(id));
            self.store(place, own, id);
        }
    }

    /// The places in a tuple of targets, with their operands evaluated.
    fn collect_places(&mut self, target: ExprId, places: &mut Vec<(Place, ExprId)>) {
        if let ExprKind::Tuple(parts) = self.body.exprs[target].kind {
            return self.body.list(parts).iter().for_each(|&part| self.collect_places(part, places));
        }
        let mut place = self.place(target);
        self.code.freeze(&self.lowerer.program, place.cells.operands());
        places.push((place, target));
    }

    pub(super) fn assign(&mut self, place: Place, value: ExprId) {
        let (slot, mark) = (place.value_slot(), self.code.mark());
        self.targets.push(place);
        let scalars = self.value_for(value, slot);
        let mut place = self.targets.pop().expect("it was just pushed");
        self.code.keep_order(&self.lowerer.program, place.cells.operands(), mark);
        self.store(place, scalars, value);
    }

    /// Assigns each element of an array's initialiser.
    pub(super) fn fill_array(&mut self, value: ExprId, mut place: impl FnMut(&mut Self, i32) -> Place) {
        let ExprKind::Array(items) = self.body.exprs[value].kind else { return };
        for (&item, index) in self.body.list(items).iter().zip(0..) {
            let place = place(self, index);
            self.assign(place, item);
        }
    }

    fn store(&mut self, place: Place, mut value: Value, id: ExprId) {
        let Place { mut cells, slot, part } = place;
        if let Some((range, _)) = part {
            self.code.pin(&self.lowerer.program, cells.operands());
            self.code.settle(&self.lowerer.program, &mut value);
            let copy = self.repeat_cells(&cells);
            let index = self.load_cells(copy);
            let mut whole = self.lowerer.convert(self.code, index, ERASED, slot.used, self.site(id));
            self.code.settle(&self.lowerer.program, &mut whole);
            whole[range.start as usize..range.end as usize].copy_from_slice(&value);
            value = self.lowerer.convert(self.code, whole, slot.used, ERASED, self.site(id));
        }
        if value.len() != 1 {
            self.code.pin(&self.lowerer.program, cells.operands());
            if self.could_see_own_store(&cells, &value) {
                self.code.freeze(&self.lowerer.program, &mut value);
            }
        }
        for (&value, scalar) in value.iter().zip(0..) {
            match self.for_scalar(&cells, scalar) {
                Cells::Scalars(vars) => self.code.set(vars.get(scalar), value),
                Cells::Elements(arrays, index) => self.code.set_element(arrays.get(scalar), index, value),
                Cells::Member(field, scalars, [object, index]) => {
                    let set = self.lowerer.accessor(field, scalars.start + scalar, Access::Set);
                    self.code.run(set, &[object, index, value]);
                }
            }
        }
    }

    /// Whether storing a tuple's scalars one by one could change those still to come, as in `p = pair(p.y, p.x)`.
    fn could_see_own_store(&self, cells: &Cells, value: &[ir::ExprId]) -> bool {
        let (Cells::Scalars(vars) | Cells::Elements(vars, _)) = *cells else { return true };
        let mut stored = SmallVec::<[ir::Var; 4]>::new();
        vars.iter().zip(value.iter().skip(1)).any(|(var, &next)| {
            stored.push(var);
            let is_global = matches!(var, ir::Var::Global(_));
            self.lowerer.is_lazy(var)
                || self.code.function.any_expr(next, &mut |part| match part {
                    ir::Expr::Read(read) | ir::Expr::Element { array: read, .. } => stored.contains(&read),
                    ir::Expr::Call { .. } => is_global,
                    _ => false,
                })
        })
    }
}
