//! One copy of a body, shared with the lambdas and compile-time expressions inside it.

use std::borrow::Cow;
use std::sync::Arc;

use cranelift_entity::EntitySet;
use senf_check::wurst::body::{Body, ExprId, ExprKind, LocalId, Stmt, StmtKind};
use senf_check::wurst::program::{BodyOwner, PackageId, TypeParamId};
use senf_check::wurst::ty::{Ty, TyArgs};
use senf_source::Name;

use super::super::lowerer::Lowerer;
use super::super::types::{concrete, concrete_args, without_erased};

pub(in crate::wurst) struct Context<'a> {
    pub owner: BodyOwner,
    pub package: PackageId,
    pub display_name: Name,
    pub args: TyArgs,
    pub varargs: u32,
    params: &'a [TypeParamId],
    body: Cow<'a, Body>,
    assigned: EntitySet<LocalId>,
}

impl Context<'_> {
    pub fn body(&self) -> &Body {
        &self.body
    }

    pub fn ty(&self, ty: Ty) -> Ty {
        concrete(ty, self.params, &self.args)
    }

    pub fn ty_args(&self, args: TyArgs) -> TyArgs {
        concrete_args(args, self.params, &self.args)
    }

    /// Whether the local is ever set after its declaration.
    pub fn is_assigned(&self, local: LocalId) -> bool {
        self.assigned.contains(local)
    }
}

impl<'a> Lowerer<'a> {
    /// `None` if the owner has no body, or has a faulty one for these type arguments.
    pub fn context(
        &mut self,
        owner: BodyOwner,
        args: TyArgs,
        varargs: u32,
        display_name: Name,
    ) -> Option<Arc<Context<'a>>> {
        let source = self.source;
        let mut body = Cow::Borrowed(source.body(owner)?);
        let (package, params) = match owner {
            BodyOwner::Function(id) => (source.functions[id].package, &source.functions[id].type_params[..]),
            BodyOwner::Variable(id) => {
                let variable = &source.variables[id];
                (variable.package, variable.class.map_or(&[][..], |class| &source.classes[class].type_params))
            }
        };
        if let (BodyOwner::Function(id), true) = (owner, body.is_template) {
            match source.specialised_body(id, args.iter().map(|&arg| without_erased(arg)).collect()) {
                Ok(own) => body = Cow::Owned(own),
                Err(errors) => {
                    errors.into_iter().for_each(|error| self.report(error.with_note(format!("in `{display_name}`"))));
                    return None;
                }
            }
        }
        let assigned = assigned_locals(&body);
        Some(Arc::new(Context { owner, package, display_name, args, varargs, params, body, assigned }))
    }
}

fn assigned_locals(body: &Body) -> EntitySet<LocalId> {
    let mut assigned = EntitySet::new();
    scan(body, &body.statements, &mut assigned);
    body.lambdas.values().for_each(|lambda| scan(body, &lambda.statements, &mut assigned));
    for expr in body.exprs.values() {
        if let ExprKind::Block { statements, .. } = &expr.kind {
            scan(body, statements, &mut assigned);
        }
    }
    assigned
}

fn scan(body: &Body, statements: &[Stmt], assigned: &mut EntitySet<LocalId>) {
    for stmt in statements {
        match &stmt.kind {
            StmtKind::Assign { target, .. } => note_target(body, *target, assigned),
            StmtKind::If { then, otherwise, .. } => {
                scan(body, then, assigned);
                scan(body, otherwise, assigned);
            }
            StmtKind::Switch { cases, default, .. } => {
                cases.iter().map(|case| &case.body).chain(default).for_each(|block| scan(body, block, assigned));
            }
            StmtKind::While { body: inner, .. }
            | StmtKind::ForRange { body: inner, .. }
            | StmtKind::ForVararg { body: inner, .. } => scan(body, inner, assigned),
            StmtKind::ForEach(each) => scan(body, &each.body, assigned),
            StmtKind::Expr(_)
            | StmtKind::Let { .. }
            | StmtKind::Break
            | StmtKind::Continue
            | StmtKind::Return(_)
            | StmtKind::SuperConstructor { .. }
            | StmtKind::OtherConstructor { .. } => {}
        }
    }
}

fn note_target(body: &Body, target: ExprId, assigned: &mut EntitySet<LocalId>) {
    match body.exprs[target].kind {
        ExprKind::Local(local) => _ = assigned.insert(local),
        ExprKind::TupleField { tuple, .. } => note_target(body, tuple, assigned),
        ExprKind::Tuple(parts) => body.list(parts).iter().for_each(|&part| note_target(body, part, assigned)),
        _ => {}
    }
}
