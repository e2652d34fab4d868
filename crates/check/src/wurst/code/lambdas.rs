//! Lambdas: as closures of an interface or abstract class, and as `code`.

use senf_source::{Range, name};
use senf_syntax::wurst::ast::{self, ExprKind as Written};
use smallvec::SmallVec;

use super::Checker;
use super::bindings::Bindings;
use super::locals::FrameKind;
use crate::wurst::body::{Block, ExprId, ExprKind, Lambda, LocalKind, Stmt, StmtKind};
use crate::wurst::codes;
use crate::wurst::display::count;
use crate::wurst::program::{ClassKind, FunctionId, Shape};
use crate::wurst::report::Report;
use crate::wurst::ty::Ty;

/// The one abstract method of a type, in terms of that type's arguments.
#[derive(Clone)]
pub(super) struct Signature {
    method: FunctionId,
    pub params: SmallVec<[Ty; 4]>,
    result: Ty,
}

impl Checker<'_> {
    pub(super) fn lambda_signature(&self, ty: Ty) -> Option<Signature> {
        let program = self.program;
        let Ty::Class(class, args) = ty else { return None };
        if !matches!(program.classes[class].kind, ClassKind::Abstract | ClassKind::Interface) {
            return None;
        }
        let [method] = program.unimplemented(class)[..] else { return None };
        let function = &program.functions[method];
        let args = program.supertype_args(class, args, function.class?)?;
        let seen = |ty: Ty| ty.substitute(&function.type_params, &args);
        let signature = Signature {
            method,
            params: function.params.iter().map(|param| seen(param.ty)).collect(),
            result: seen(function.result),
        };
        (function.own_type_params().is_empty() && !function.is_vararg).then_some(signature)
    }

    /// Whether a lambda with these parameters can be of the `declared` type. Their written types feed inference.
    pub(super) fn lambda_may_become(
        &mut self,
        params: ast::List<ast::Param>,
        declared: Ty,
        bindings: &mut Bindings,
    ) -> bool {
        match declared {
            Ty::Error => return true,
            Ty::Code => return params.is_empty(),
            Ty::Param(_) if bindings.is_open(declared) => return false,
            Ty::Param(_) if bindings.apply(declared) != declared => {
                return self.lambda_may_become(params, bindings.apply(declared), &mut Bindings::default());
            }
            _ => {}
        }
        let Some(signature) = self.lambda_signature(declared).filter(|own| own.params.len() == params.len()) else {
            return false;
        };
        self.tree[params].iter().zip(signature.params).all(|(param, pattern)| {
            param.ty.is_none_or(|written| {
                let written = self.resolver.ty(written, &mut Report::default());
                if bindings.is_open(pattern) || bindings.apply(pattern) == Ty::Int && written == Ty::Real {
                    bindings.learn_exactly(pattern, written);
                }
                self.program.is_subtype(bindings.apply(pattern), written)
            })
        })
    }

    pub(super) fn lambda_lacks_types(&self, declared: Ty, bindings: &Bindings) -> bool {
        bindings.is_open(declared)
            && self
                .lambda_signature(declared)
                .is_some_and(|own| own.params.iter().any(|&param| bindings.is_open(param)))
    }

    pub(super) fn lambda(&mut self, node: ast::ExprId, expected: Option<Ty>) -> ExprId {
        let Some(expected) = expected else {
            let message = "a lambda needs a place that says which interface or class it implements";
            self.say_with_hint(
                &codes::INVALID_LAMBDA,
                self.lambda_head(node),
                message,
                "write out the variable's type",
            );
            return self.lambda_for(node, Ty::Error, &mut Bindings::default());
        };
        self.lambda_for(node, expected, &mut Bindings::default())
    }

    /// From the start of a lambda to its body, which can be pages long.
    fn lambda_head(&self, node: ast::ExprId) -> Range {
        let ast::Expr { kind, mut range } = self.tree[node];
        if let Written::Lambda { body, .. } = kind
            && matches!(self.tree[body].kind, Written::Block(_))
        {
            range.end = self.tree[body].range.start.max(range.start + 1);
        }
        range
    }

    /// Checks a lambda as a `declared`, whose type parameters are those of `bindings` and may be learnt from it.
    pub(super) fn lambda_for(&mut self, node: ast::ExprId, declared: Ty, bindings: &mut Bindings) -> ExprId {
        let ast::Expr { kind: Written::Lambda { params, body }, range } = self.tree[node] else {
            return self.expr(node, Some(bindings.apply(declared)));
        };
        if matches!(declared, Ty::Param(_)) && bindings.apply(declared) != declared {
            return self.lambda_for(node, bindings.apply(declared), &mut Bindings::default());
        }
        let signature = self.checked_signature(node, params.len(), declared);
        let is_code = declared == Ty::Code && params.is_empty();
        let mut param_types: SmallVec<[Ty; 4]> = SmallVec::new();
        for (index, param) in self.tree[params].iter().enumerate() {
            param_types.push(self.lambda_param(
                param,
                signature.as_ref().map_or(Ty::Error, |own| own.params[index]),
                bindings,
            ));
        }
        let (kind, result) = match &signature {
            Some(own) if bindings.is_open(own.result) => (FrameKind::Closure(bindings.apply(declared)), None),
            Some(own) => (FrameKind::Closure(bindings.apply(declared)), Some(bindings.apply(own.result))),
            None if is_code => (FrameKind::Code, None),
            None => (FrameKind::Closure(Ty::Error), Some(Ty::Error)),
        };
        let method = signature.as_ref().map(|own| &self.program.functions[own.method]);
        let ((params, statements), frame) = self.in_frame(kind, result, |checker| {
            checker.frame().may_return_null = method.is_some_and(|method| matches!(method.result, Ty::Param(_)));
            let mut locals = Vec::with_capacity(param_types.len());
            for (index, (param, &ty)) in checker.tree[params].iter().zip(&param_types).enumerate() {
                locals.push(checker.declare(param.name, ty, Shape::Scalar, LocalKind::Param));
                if method.is_some_and(|method| checker.program.is_erased(method.params[index].ty)) {
                    checker.locals.erased.insert(locals[index]);
                }
            }
            (locals, checker.lambda_body(body))
        });
        let result = match result {
            Some(result) => result,
            None => self.infer_result(
                &frame.returned,
                signature.as_ref().map(|own| own.result),
                bindings,
                self.lambda_head(node),
            ),
        };
        let ty = if is_code || signature.is_some() { bindings.apply(declared) } else { Ty::Error };
        frame.it.inspect(|&it| self.body.locals[it].ty = ty);
        let implements = signature.map(|own| own.method);
        let lambda = Lambda {
            range: self.lambda_head(node),
            implements,
            it: frame.it,
            params,
            result,
            captures: frame.captures,
            statements,
        };
        let lambda = self.body.lambdas.push(lambda);
        self.add(ExprKind::Lambda(lambda), ty, range)
    }

    /// The method to implement. Unless the type is `code` or unknown, that there is none is reported.
    fn checked_signature(&mut self, node: ast::ExprId, params: usize, declared: Ty) -> Option<Signature> {
        let head = self.lambda_head(node);
        let message = match self.lambda_signature(declared) {
            Some(signature) if signature.params.len() == params => {
                if let Ty::Class(class, _) = declared
                    && self.program.classes[class].kind == ClassKind::Abstract
                    && self.program.default_constructor(class).is_none()
                {
                    self.default_constructor(class, head, "a lambda makes its object without arguments");
                }
                return Some(signature);
            }
            Some(signature) => {
                let method = self.program.show_function(signature.method);
                format!("the lambda has {}, but it implements `{method}`", count(params, "parameter"))
            }
            None if self.is_incomplete(declared) || declared == Ty::Code && params == 0 => return None,
            None if declared == Ty::Code => "a lambda used as `code` cannot have parameters".into(),
            None => format!(
                "a lambda cannot be a `{}`, which does not have exactly one abstract function",
                self.show(declared)
            ),
        };
        self.say(&codes::INVALID_LAMBDA, head, message);
        None
    }

    fn lambda_param(&mut self, param: &ast::Param, pattern: Ty, bindings: &mut Bindings) -> Ty {
        let written = param.ty.map(|ty| self.resolve(ty));
        if bindings.is_open(pattern) {
            if written.is_none() {
                self.cannot_infer(param.name);
            }
            bindings.learn_exactly(pattern, written.unwrap_or(Ty::Error));
        }
        bindings.settle(pattern);
        let given = bindings.apply(pattern);
        if let Some(written) = written.filter(|&written| !self.program.is_subtype(given, written)) {
            let message = format!("this parameter is given `{}`, not `{}`", self.show(given), self.show(written));
            self.say(&codes::TYPE_MISMATCH, param.range, message);
        }
        written.unwrap_or(given)
    }

    fn lambda_body(&mut self, node: ast::ExprId) -> Block {
        let range = self.tree[node].range;
        match self.tree[node].kind {
            Written::Block(block) => return self.block(block),
            Written::Name(name) if name.name == name!("skip") && !self.is_variable_in_sight(name.name) => {
                return Block::new();
            }
            _ => {}
        }
        let kind = match self.frame().result {
            Some(Ty::Nothing | Ty::Error) => StmtKind::Expr(self.effect(node)),
            Some(_) => self.return_value(node),
            None => {
                if self.frame().kind == FrameKind::Code {
                    self.discarded = Some(self.tree.unparenthesised(node));
                }
                match self.expr(node, None) {
                    effect if self.ty(effect) == Ty::Nothing => StmtKind::Expr(effect),
                    value => {
                        self.frame().returned.push(value);
                        StmtKind::Return(Some(value))
                    }
                }
            }
        };
        vec![Stmt { kind, range }]
    }

    /// The type of what a lambda has `returned`, which must fit the method's `pattern` if it implements one.
    fn infer_result(&mut self, returned: &[ExprId], pattern: Option<Ty>, bindings: &mut Bindings, head: Range) -> Ty {
        let mut result = returned.first().map_or(Ty::Nothing, |&first| self.ty(first));
        for &value in returned {
            result = self.common_type(result, value).unwrap_or(result);
        }
        match (pattern, result) {
            (Some(pattern), Ty::Nothing) => {
                self.say(&codes::MISSING_RETURN, head, "this lambda must give a value");
                bindings.learn_exactly(pattern, Ty::Error);
            }
            (Some(pattern), _) => {
                bindings.learn(self.program, pattern, if result == Ty::Null { Ty::Int } else { result });
                bindings.settle(pattern);
                result = bindings.apply(pattern);
            }
            (None, Ty::Null) => result = Ty::Int,
            (None, _) => {}
        }
        for &value in returned {
            if self.ty(value) == Ty::Null {
                self.converted(value, result);
            } else if !self.program.is_subtype(self.ty(value), result) {
                // The statement holds the id already, so the conversion takes the value's place in the arena.
                let moved = self.body.exprs.push(self.body.exprs[value].clone());
                self.body.compiletime.iter_mut().filter(|expr| **expr == value).for_each(|expr| *expr = moved);
                let converted = self.convert(moved, result);
                self.body.exprs[value] = self.body.exprs[converted].clone();
            }
        }
        result
    }
}
