//! The types of globals and fields that declare none. An initialiser is checked when its type is first needed.

use std::cell::{Cell, RefCell};

use cranelift_entity::SecondaryMap;
use senf_source::limits;

use super::{Checker, Options};
use crate::wurst::program::{BodyOwner, VariableId};
use crate::wurst::report::Report;
use crate::wurst::ty::Ty;
use crate::wurst::{Program, codes};

#[derive(Default)]
pub(super) struct Inference {
    states: RefCell<SecondaryMap<VariableId, State>>,
    depth: Cell<u32>,
    /// The variables whose types were needed to infer themselves.
    circular: RefCell<Vec<VariableId>>,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Waiting,
    Started,
    Known(Ty),
}

pub fn infer_variable_types(program: &mut Program, report: &mut Report) {
    let inference = Inference::default();
    // In this order a variable's inputs mostly come first, which keeps the recursion shallow.
    for owner in program.init_order.iter().flat_map(|&package| &program.packages[package].code) {
        if let &BodyOwner::Variable(id) = owner {
            inference.type_of(program, id);
        }
    }
    let states = inference.states.into_inner();
    for (id, variable) in &mut program.variables {
        if let State::Known(ty) = states[id] {
            variable.ty = ty;
        }
        variable.awaits_type = false;
    }
    for id in inference.circular.into_inner() {
        let variable = &program.variables[id];
        let message = format!("the type of `{}` depends on itself; write it out", variable.name);
        report.say(&codes::CANNOT_INFER, variable.span, message);
    }
}

impl Inference {
    pub(super) fn type_of(&self, program: &Program, id: VariableId) -> Ty {
        let variable = &program.variables[id];
        if !variable.awaits_type {
            return variable.ty;
        }
        let state = self.states.borrow()[id];
        match state {
            State::Known(ty) => return ty,
            State::Waiting if self.depth.get() < limits::NESTING => self.states.borrow_mut()[id] = State::Started,
            State::Waiting | State::Started => {
                self.circular.borrow_mut().push(id);
                return Ty::Error;
            }
        }
        // Its diagnostics are dropped: the initialiser is checked again with all the other code.
        let mut checker = Checker::new(program, BodyOwner::Variable(id), Options::default());
        checker.inference = Some(self);
        self.depth.set(self.depth.get() + 1);
        let ty = checker.initializer(id).unwrap_or(Ty::Error);
        self.depth.set(self.depth.get() - 1);
        self.states.borrow_mut()[id] = State::Known(ty);
        ty
    }
}
