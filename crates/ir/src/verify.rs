//! Checks the rules that every maker of IR must keep and every reader may rely on.

use std::fmt;

use cranelift_entity::EntitySet;
use senf_source::Name;

use crate::{BinaryOp, Const, Expr, ExprId, Function, Program, Role, Stmt, StmtKind, Ty, UnaryOp, Var};

/// A broken rule: always a fault of senf, never of the user's program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The function or global.
    pub item: Name,
    pub problem: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR in {}: {}", self.item, self.problem)
    }
}

impl std::error::Error for Violation {}

type Checked<T = ()> = Result<T, String>;

fn require(holds: bool, problem: &str) -> Checked {
    if holds { Ok(()) } else { Err(problem.to_owned()) }
}

impl Program {
    pub fn verify(&self) -> Result<(), Violation> {
        for global in self.globals.values() {
            let Some(value) = global.value else { continue };
            require(!global.is_array, "an array has a value")
                .and_then(|()| self.verify_const(value))
                .and_then(|()| self.verify_fits(value.ty(), global.ty))
                .map_err(|problem| Violation { item: global.name, problem })?;
        }
        for &entry in self.load_order.iter().chain(&self.config).chain(&self.main) {
            require(self.functions.is_valid(entry), "no such function")
                .map_err(|problem| Violation { item: Name::new("the entry points"), problem })?;
        }
        self.functions.values().try_for_each(|function| self.verify_function(function))
    }

    /// `function` need not be in the program's table.
    pub fn verify_function(&self, function: &Function) -> Result<(), Violation> {
        let mut verifier = Verifier { program: self, function, used: EntitySet::new() };
        verifier.run().map_err(|problem| Violation { item: function.name, problem })
    }

    /// Whether a value of type `from` may stand where `to` is wanted.
    pub fn is_subtype(&self, from: Ty, to: Ty) -> bool {
        let (Ty::Handle(from), Ty::Handle(to)) = (from, to) else { return from == to };
        std::iter::successors(Some(from), |&ty| self.handle_types[ty].parent).any(|ty| ty == to)
    }

    /// Handles are not told apart: old patches let a script pass any for any other.
    fn verify_fits(&self, from: Ty, to: Ty) -> Checked {
        if from == to || matches!((from, to), (Ty::Handle(_), Ty::Handle(_))) {
            return Ok(());
        }
        Err(format!("{} where {} is wanted", self.type_name(from), self.type_name(to)))
    }

    fn verify_const(&self, constant: Const) -> Checked {
        match constant {
            Const::Code(function) => {
                let function = self.functions.get(function).ok_or("no such function")?;
                require(function.param_count == 0, "a code value has parameters")
            }
            Const::Null(ty) => require(!matches!(ty, Ty::Int | Ty::Real | Ty::Bool), "this type has no null"),
            Const::Int(_) | Const::Real(_) | Const::Bool(_) | Const::String(_) => Ok(()),
        }
    }
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    used: EntitySet<ExprId>,
}

impl Verifier<'_> {
    fn run(&mut self) -> Checked {
        let function = self.function;
        require(function.param_count <= function.locals.len(), "a parameter is not a local")?;
        require(function.params().all(|(_, param)| !param.is_array), "a parameter is an array")?;
        match &function.role {
            Role::Native => require(function.body.is_empty(), "a native has a body")?,
            Role::Allocator(class) => require(self.program.classes.is_valid(*class), "no such class")?,
            Role::Dispatcher(dispatch) => {
                for &(class, target) in &dispatch.cases {
                    require(self.program.classes.is_valid(class), "no such class")?;
                    let target = self.program.functions.get(target).ok_or("no such function")?;
                    require(target.param_count == function.param_count, "a target has another signature")?;
                }
            }
            Role::Plain | Role::CompiletimeNative => {}
        }
        self.block(&function.body, false)
    }

    fn block(&mut self, block: &[Stmt], in_loop: bool) -> Checked {
        block.iter().try_for_each(|stmt| self.stmt(stmt, in_loop))
    }

    fn stmt(&mut self, stmt: &Stmt, in_loop: bool) -> Checked {
        match stmt.kind {
            StmtKind::Set { var, value } => self.expect(value, self.var(var, false)?),
            StmtKind::SetElement { array, index, value } => {
                self.expect(index, Ty::Int)?;
                self.expect(value, self.var(array, true)?)
            }
            StmtKind::Call(call) => {
                self.expr(call)?;
                require(matches!(self.function[call], Expr::Call { .. }), "a call statement holds no call")
            }
            StmtKind::If { condition, ref then, ref otherwise } => {
                self.expect(condition, Ty::Bool)?;
                self.block(then, in_loop)?;
                self.block(otherwise, in_loop)
            }
            StmtKind::Loop(ref body) => self.block(body, true),
            StmtKind::ExitWhen(condition) => {
                require(in_loop, "exitwhen outside a loop")?;
                self.expect(condition, Ty::Bool)
            }
            StmtKind::Return(value) => match (value, self.function.result) {
                (Some(value), Some(ty)) => self.expect(value, ty),
                (value, result) => require(value.is_none() && result.is_none(), "a return does not fit the signature"),
            },
            StmtKind::Fail(message) => self.expect(message, Ty::String),
        }
    }

    fn var(&self, var: Var, as_array: bool) -> Checked<Ty> {
        let found = match var {
            Var::Local(local) => self.function.locals.get(local).map(|local| (local.ty, local.is_array)),
            Var::Global(global) => self.program.globals.get(global).map(|global| (global.ty, global.is_array)),
        };
        let (ty, is_array) = found.ok_or("no such variable")?;
        require(is_array == as_array, "an array and a scalar are confused")?;
        Ok(ty)
    }

    fn expect(&mut self, id: ExprId, wanted: Ty) -> Checked {
        let ty = self.value(id)?;
        self.program.verify_fits(ty, wanted)
    }

    fn value(&mut self, id: ExprId) -> Checked<Ty> {
        Ok(self.expr(id)?.ok_or("a call without a result is used as a value")?)
    }

    fn expr(&mut self, id: ExprId) -> Checked<Option<Ty>> {
        let expr = *self.function.exprs.get(id).ok_or("no such expression")?;
        require(self.used.insert(id), "an expression has two users")?;
        let ty = match expr {
            Expr::Const(constant) => self.program.verify_const(constant).map(|()| constant.ty())?,
            Expr::Read(var) => self.var(var, false)?,
            Expr::Element { array, index } => self.expect(index, Ty::Int).and_then(|()| self.var(array, true))?,
            Expr::Unary { op, operand } => match (op, self.value(operand)?) {
                (UnaryOp::Negate, ty @ (Ty::Int | Ty::Real)) | (UnaryOp::Not, ty @ Ty::Bool) => ty,
                (UnaryOp::IntToReal, Ty::Int) => Ty::Real,
                (UnaryOp::Reinterpret(ty), _) => ty,
                (_, ty) => return Err(format!("{op:?} of {}", self.program.type_name(ty))),
            },
            Expr::Binary { op, left, right } => self.binary(op, left, right)?,
            Expr::Call { function, args } => {
                let callee = self.program.functions.get(function).ok_or("no such function")?;
                let args = self.function.args(args);
                let in_call = |problem: String| format!("{problem}, in a call of {}", callee.name);
                require(args.len() == callee.param_count, "wrong number of arguments").map_err(in_call)?;
                for (&arg, (_, param)) in args.iter().zip(callee.params()) {
                    let ty = self.value(arg)?;
                    self.program.verify_fits(ty, param.ty).map_err(in_call)?;
                }
                return Ok(callee.result);
            }
        };
        Ok(Some(ty))
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Checked<Ty> {
        let ty = self.value(left)?;
        self.expect(right, ty)?;
        let fits = match op {
            BinaryOp::Equal | BinaryOp::NotEqual => true,
            BinaryOp::Remainder => ty == Ty::Int,
            BinaryOp::Concat => ty == Ty::String,
            BinaryOp::And | BinaryOp::Or => ty == Ty::Bool,
            _ => matches!(ty, Ty::Int | Ty::Real),
        };
        if !fits {
            return Err(format!("{op:?} of {}", self.program.type_name(ty)));
        }
        Ok(if op.is_comparison() { Ty::Bool } else { ty })
    }
}
