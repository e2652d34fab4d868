//! Declares global and static variables, with their initialisers.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use senf_check::wurst::Program;
use senf_check::wurst::body::{BinaryOp, Body, ExprId, ExprKind};
use senf_check::wurst::program::{BodyOwner, Shape, Variable, VariableId, VariableKind};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_ir as ir;
use senf_source::{Name, name};
use smallvec::SmallVec;

use super::body::Job;
use super::lowerer::{Lowerer, header_at};
use super::types::{Vars, concrete, identifier};

/// One copy of a variable: a static has one for each specialisation of its class.
#[derive(Clone, Copy)]
pub(super) struct Global {
    pub vars: Vars,
    /// Of the elements, for an array.
    pub ty: Ty,
    /// `None` if there is none or the script loads with the value.
    pub initializer: Option<ir::FunctionId>,
}

pub(super) struct Variables {
    declared: FxHashMap<(VariableId, TyArgs), Global>,
    pub copies: SecondaryMap<VariableId, SmallVec<[Global; 1]>>,
    pub compiletime: Option<VariableId>,
    pub is_lua: Option<VariableId>,
}

impl Variables {
    pub fn new(source: &Program) -> Self {
        Self {
            declared: FxHashMap::default(),
            copies: SecondaryMap::new(),
            compiletime: source.find_variable("MagicFunctions", "compiletime"),
            is_lua: source.find_variable("MagicFunctions", "isLua"),
        }
    }
}

/// Whether the variable must be initialised even if nothing uses it.
pub(super) fn has_active_initializer(source: &Program, id: VariableId) -> bool {
    fn is_inert(body: &Body, id: ExprId) -> bool {
        match body.exprs[id].kind {
            ExprKind::Int(_) | ExprKind::Real(_) | ExprKind::Bool(_) | ExprKind::String(_) | ExprKind::Null => true,
            ExprKind::Global(..) | ExprKind::Code(..) | ExprKind::Compiletime(_) => true,
            ExprKind::Negate(operand) | ExprKind::IntToReal(operand) => is_inert(body, operand),
            ExprKind::Tuple(items) | ExprKind::Array(items) => body.list(items).iter().all(|&id| is_inert(body, id)),
            ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, left, right } => {
                is_inert(body, left) && is_inert(body, right)
            }
            _ => false,
        }
    }
    let variable = &source.variables[id];
    !variable.is_literal
        && variable.replaced_by.is_none()
        && source
            .body(BodyOwner::Variable(id))
            .is_some_and(|body| body.value.is_some_and(|value| !is_inert(body, value)))
}

impl Lowerer<'_> {
    /// `args` are those of the variable's class.
    pub fn global(&mut self, id: VariableId, args: TyArgs) -> Global {
        let variable = &self.source.variables[id];
        let args = variable.class.map_or(TyArgs::NONE, |class| self.types.class_key(class, args));
        if let Some(&known) = self.variables.declared.get(&(id, args)) {
            return known;
        }
        let global = self.declare_global(id, args);
        self.variables.declared.insert((id, args), global);
        self.variables.copies[id].push(global);
        self.note_state(id, args, global);
        global
    }

    fn declare_global(&mut self, id: VariableId, args: TyArgs) -> Global {
        let variable = &self.source.variables[id];
        if let VariableKind::Jass(global) = variable.kind {
            let vars = Vars::new(ir::Var::Global(self.jass.global(&mut self.program, global)), 1);
            return Global { vars, ty: variable.ty, initializer: None };
        }
        self.count_specialisation(variable.name, args, variable.span);
        let params = variable.class.map_or(&[][..], |class| &self.source.classes[class].type_params);
        let ty = concrete(variable.ty, params, &args);
        let display_name = self.variable_name(variable, args);
        let is_extern = variable.annotations.contains(&name!("extern"));
        let name = if is_extern { variable.name } else { identifier(&display_name) };
        let is_array = variable.shape != Shape::Scalar;
        if is_array {
            self.check_element_type(variable.name, ty, variable.span);
        }
        let vars = self.add_globals(name, ty, is_array);
        let mut global = Global { vars, ty, initializer: None };
        if is_extern {
            vars.globals().for_each(|id| self.program.globals[id].origin = ir::Origin::Game);
            return global;
        }

        let Some((body, value)) = self.source.body(BodyOwner::Variable(id)).and_then(|body| Some((body, body.value?)))
        else {
            return global;
        };
        // A variable may be written before its package is initialised, and then the initialiser must overwrite it.
        let may_load = variable.is_constant || self.source.packages[variable.package].is_top_level;
        let mut literals = SmallVec::new();
        if may_load && self.literals(body, value, &mut literals).is_some() && self.load_with(vars, &literals) {
            return global;
        }
        let header = header_at(named!("init_{name}"), Name::new(&display_name), variable.span);
        global.initializer = Some(self.queue(header, Job::Initializer { variable: id, args, global: vars, ty }));
        vars.globals().for_each(|id| self.program.globals[id].initializer = global.initializer);
        global
    }

    pub fn variable_name(&self, variable: &Variable, args: TyArgs) -> String {
        let package = &self.source.packages[variable.package];
        match variable.class {
            Some(class) => format!("{}.{}", self.types.describe(self.source.classes[class].name, args), variable.name),
            None if package.is_top_level => variable.name.to_string(),
            None => format!("{}.{}", package.name, variable.name),
        }
    }

    /// Collects the scalars of a value that is made of literals.
    fn literals(&mut self, body: &Body, id: ExprId, found: &mut SmallVec<[ir::Const; 4]>) -> Option<()> {
        let mut apply = |op, operand| {
            self.literals(body, operand, found)?;
            ir::arith::unary(op, found.pop()?)
        };
        let literal = match body.exprs[id].kind {
            ExprKind::Negate(operand) => apply(ir::UnaryOp::Negate, operand)?,
            ExprKind::IntToReal(operand) => apply(ir::UnaryOp::IntToReal, operand)?,
            ExprKind::Int(value) => ir::Const::Int(value),
            ExprKind::Real(value) => ir::Const::real(value),
            ExprKind::Bool(value) => ir::Const::Bool(value),
            ExprKind::String(text) => ir::Const::String(self.program.strings.intern(body.string(text))),
            ExprKind::Tuple(items) => {
                return body.list(items).iter().try_for_each(|&id| self.literals(body, id, found));
            }
            _ => return None,
        };
        found.push(literal);
        Some(())
    }

    /// Makes the script load with these values, unless they need converting.
    fn load_with(&mut self, vars: Vars, values: &[ir::Const]) -> bool {
        let globals = &mut self.program.globals;
        let fits = vars.globals().map(|id| globals[id].ty).eq(values.iter().map(|value| value.ty()));
        if fits {
            vars.globals().zip(values).for_each(|(id, &value)| globals[id].value = Some(value));
        }
        fits
    }

    /// Keeps the name of the variable that `TriggerRegisterVariableEvent` watches. A package's is `Package_name`.
    pub fn pin_variable(&mut self, name: &[u8]) {
        if self.jass.pin_global(&mut self.program, name) {
            return;
        }
        let is_named = |variable: &Variable| {
            variable.kind == VariableKind::Global
                && variable.ty == Ty::Real
                && name.ends_with(variable.name.as_str().as_bytes())
                && identifier(&self.variable_name(variable, TyArgs::NONE)).as_str().as_bytes() == name
        };
        let Some((id, _)) = self.source.variables.iter().find(|(_, variable)| is_named(variable)) else { return };
        for global in self.global(id, TyArgs::NONE).vars.globals() {
            self.program.globals[global].origin = ir::Origin::Pinned;
        }
    }
}
