//! Expressions. Each method gives `None` for code that has an error in it.

use cranelift_entity::EntityRef;
use senf_check::jass::{Facts, Target, Ty};
use senf_ir as ir;
use senf_source::FileId;
use senf_syntax::jass::{Args, BinaryOp, ExprId, ExprKind, Exprs, Tree, UnaryOp, literal};
use smallvec::SmallVec;

use super::Lowerer;

pub(super) struct Builder<'a, 'c> {
    pub lowerer: &'a mut Lowerer<'c>,
    pub program: &'a mut ir::Program,
    pub function: &'a mut ir::Function,
    text: &'c [u8],
    exprs: &'a Exprs,
    facts: &'a Facts,
}

impl<'a, 'c> Builder<'a, 'c> {
    pub fn new(
        lowerer: &'a mut Lowerer<'c>,
        program: &'a mut ir::Program,
        function: &'a mut ir::Function,
        file: FileId,
        exprs: &'a Exprs,
        facts: &'a Facts,
    ) -> Self {
        let text = lowerer.checked.sources()[file].text();
        Self { lowerer, program, function, text, exprs, facts }
    }

    pub fn require_typed(&self, tree: Tree) -> Option<()> {
        tree.nodes().all(|id| self.facts[id].ty != Ty::Unknown).then_some(())
    }

    /// A value that is assigned, or used as a condition.
    pub fn value(&mut self, tree: Tree, wanted: Ty) -> Option<ir::ExprId> {
        self.require_typed(tree)?;
        self.converted(tree.root, wanted)
    }

    /// A `return` converts nothing: where its type is not checked, the bits pass through.
    pub fn returned(&mut self, tree: Tree, wanted: Ty) -> Option<ir::ExprId> {
        match (self.facts[tree.root].ty, wanted) {
            (Ty::Integer, Ty::Real) => {
                let value = self.value(tree, Ty::Integer)?;
                self.reinterpret(value, Ty::Integer, Ty::Real)
            }
            _ => self.value(tree, wanted),
        }
    }

    /// A call whose result is dropped.
    pub fn effect(&mut self, tree: Tree) -> Option<ir::ExprId> {
        self.require_typed(tree)?;
        self.expr(tree.root)
    }

    pub fn fail(&mut self, message: &[u8]) -> ir::StmtKind {
        let message = self.program.strings.intern(message);
        ir::StmtKind::Fail(self.function.add(ir::Expr::Const(ir::Const::String(message))))
    }

    pub fn converted(&mut self, id: ExprId, wanted: Ty) -> Option<ir::ExprId> {
        let found = self.facts[id].ty;
        if found == Ty::Null {
            let ty = self.lowerer.ty(self.program, wanted)?;
            return Some(self.function.add(ir::Expr::Const(ir::Const::default_of(ty))));
        }
        let value = self.expr(id)?;
        match (found, wanted) {
            (Ty::Integer, Ty::Real) => {
                Some(self.function.add(ir::Expr::Unary { op: ir::UnaryOp::IntToReal, operand: value }))
            }
            (Ty::Nothing, _) => None,
            _ => self.reinterpret(value, found, wanted),
        }
    }

    /// The same bits as a `to`, which costs nothing where a `from` is one already.
    pub fn reinterpret(&mut self, value: ir::ExprId, from: Ty, to: Ty) -> Option<ir::ExprId> {
        let is_upcast =
            matches!((from, to), (Ty::Handle(from), Ty::Handle(to)) if self.lowerer.checked.extends(from, to));
        if from == to || is_upcast {
            return Some(value);
        }
        let op = ir::UnaryOp::Reinterpret(self.lowerer.ty(self.program, to)?);
        Some(self.function.add(ir::Expr::Unary { op, operand: value }))
    }

    /// The variable that a node names and, for a global, its declared type: a disguise may have given it another.
    pub fn variable(&mut self, id: ExprId) -> Option<(ir::Var, Option<Ty>)> {
        match self.facts[id].target {
            Target::Local(slot) => Some((ir::Var::Local(ir::LocalId::new(slot as usize)), None)),
            Target::Global(global) => {
                let var = ir::Var::Global(self.lowerer.declare_global(self.program, global));
                Some((var, Some(self.lowerer.checked.globals[global].ty)))
            }
            Target::None | Target::Function(_) => None,
        }
    }

    fn expr(&mut self, id: ExprId) -> Option<ir::ExprId> {
        let text = self.exprs[id].range.slice(self.text);
        let expr = match self.exprs[id].kind {
            ExprKind::Integer(value) => ir::Expr::Const(ir::Const::Int(value)),
            ExprKind::Real => ir::Expr::Const(ir::Const::real(literal::real(text))),
            ExprKind::String => ir::Expr::Const(ir::Const::String(self.program.strings.intern(&literal::string(text)))),
            ExprKind::Boolean(value) => ir::Expr::Const(ir::Const::Bool(value)),
            ExprKind::Variable(_) => return self.read(id, None),
            ExprKind::Element { index, .. } => return self.read(id, Some(index)),
            ExprKind::Call { args, .. } => return self.call(id, args),
            ExprKind::Code(_) => {
                let Target::Function(function) = self.facts[id].target else { return None };
                ir::Expr::Const(ir::Const::Code(self.lowerer.declare_function(self.program, function)))
            }
            ExprKind::Bracketed(inner) | ExprKind::Unary { op: UnaryOp::Plus, operand: inner } => {
                return self.expr(inner);
            }
            ExprKind::Unary { op: UnaryOp::Minus, operand } => {
                ir::Expr::Unary { op: ir::UnaryOp::Negate, operand: self.expr(operand)? }
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                ir::Expr::Unary { op: ir::UnaryOp::Not, operand: self.expr(operand)? }
            }
            ExprKind::Binary { op, left, right } => self.binary(op, left, right)?,
            ExprKind::Null | ExprKind::Error => return None,
        };
        Some(self.function.add(expr))
    }

    fn read(&mut self, id: ExprId, index: Option<ExprId>) -> Option<ir::ExprId> {
        let (var, declared) = self.variable(id)?;
        let read = match index {
            Some(index) => ir::Expr::Element { array: var, index: self.converted(index, Ty::Integer)? },
            None => ir::Expr::Read(var),
        };
        let (value, seen) = (self.function.add(read), self.facts[id].ty);
        self.reinterpret(value, declared.unwrap_or(seen), seen)
    }

    fn call(&mut self, id: ExprId, args: Args) -> Option<ir::ExprId> {
        let Target::Function(callee) = self.facts[id].target else { return None };
        let declared = &self.lowerer.checked.functions[callee];
        let args = self.exprs.args(args).iter().zip(&declared.params);
        let args: SmallVec<[ir::ExprId; 8]> =
            args.map(|(&arg, param)| self.converted(arg, param.ty)).collect::<Option<_>>()?;
        if declared.is_native {
            self.lowerer.pin_named_by(self.program, self.function, declared.name, &args);
        }
        Some(self.function.add_call(self.lowerer.declare_function(self.program, callee), &args))
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Option<ir::Expr> {
        let (left_ty, right_ty) = match (self.facts[left].ty, self.facts[right].ty) {
            (Ty::Null, Ty::Null) => (Ty::String, Ty::String),
            (Ty::Null, ty) | (ty, Ty::Null) => (ty, ty),
            (Ty::Real, _) | (_, Ty::Real) => (Ty::Real, Ty::Real),
            types => types,
        };
        let op = match op {
            BinaryOp::Add if left_ty == Ty::String => ir::BinaryOp::Concat,
            BinaryOp::Add => ir::BinaryOp::Add,
            BinaryOp::Subtract => ir::BinaryOp::Subtract,
            BinaryOp::Multiply => ir::BinaryOp::Multiply,
            BinaryOp::Divide => ir::BinaryOp::Divide,
            BinaryOp::Remainder => ir::BinaryOp::Remainder,
            BinaryOp::Equal => ir::BinaryOp::Equal,
            BinaryOp::NotEqual => ir::BinaryOp::NotEqual,
            BinaryOp::Less => ir::BinaryOp::Less,
            BinaryOp::LessOrEqual => ir::BinaryOp::LessOrEqual,
            BinaryOp::Greater => ir::BinaryOp::Greater,
            BinaryOp::GreaterOrEqual => ir::BinaryOp::GreaterOrEqual,
            BinaryOp::And => ir::BinaryOp::And,
            BinaryOp::Or => ir::BinaryOp::Or,
        };
        Some(ir::Expr::Binary { op, left: self.converted(left, left_ty)?, right: self.converted(right, right_ty)? })
    }
}
