//! Picks the one function that a call's arguments fit, and infers its type arguments.

use senf_source::{Diagnostic, Name, Range, name};
use senf_syntax::wurst::ast::{self, ExprKind as Written, Ident};
use smallvec::SmallVec;

use super::Checker;
use super::bindings::Bindings;
use super::candidates::Candidate;
use super::conversions::Fit;
use crate::wurst::body::ExprId;
use crate::wurst::codes;
use crate::wurst::display::count;
use crate::wurst::program::{Function, FunctionId, FunctionKind};
use crate::wurst::report::Target;
use crate::wurst::scope::Symbol;
use crate::wurst::ty::{Ty, TyArgs};

#[derive(Clone, Copy)]
pub(super) enum Arg {
    Checked(ExprId),
    /// A lambda, or a name that may be a member of an enum: it needs its parameter's type first.
    Waiting(ast::ExprId),
}

pub(super) type Args = SmallVec<[Arg; 6]>;

#[derive(Clone, Copy)]
pub(super) struct Call<'c> {
    pub name: Ident,
    pub range: Range,
    /// What an extension function among the candidates would extend.
    pub receiver: Option<ExprId>,
    pub type_args: &'c [Ty],
    pub expected: Option<Ty>,
    /// An operator or a loop stands for it, so the function's name is not in the source and need not be visible.
    pub is_implied: bool,
}

impl Call<'_> {
    pub fn plain(name: Ident, range: Range) -> Self {
        Self { name, range, receiver: None, type_args: &[], expected: None, is_implied: false }
    }

    pub fn implied(name: Name, range: Range) -> Self {
        Self { is_implied: true, ..Self::plain(Ident { name, range }, range) }
    }
}

pub(super) struct Resolved {
    pub candidate: Candidate,
    pub type_args: TyArgs,
    /// Without the receiver.
    pub args: SmallVec<[ExprId; 6]>,
    pub result: Ty,
}

#[derive(Clone)]
struct Match<'a> {
    candidate: Candidate,
    function: &'a Function,
    bindings: Bindings<'a>,
    conversions: usize,
}

#[derive(Clone, Copy)]
enum Misfit {
    Arity,
    TypeArity,
    Receiver,
    Argument(usize, Ty),
}

fn param_type(function: &Function, index: usize) -> Ty {
    function.params.get(index).or(function.params.last()).map_or(Ty::Error, |param| param.ty)
}

fn takes_count(function: &Function, args: usize) -> bool {
    if function.is_vararg { args + 1 >= function.params.len() } else { args == function.params.len() }
}

impl<'a> Checker<'a> {
    pub(super) fn arguments(&mut self, nodes: ast::List<ast::ExprId>, candidates: &[Candidate]) -> Args {
        let program = self.program;
        let mut possible = candidates.iter().filter(|own| takes_count(&program.functions[own.function], nodes.len()));
        let only = possible.next().filter(|_| possible.next().is_none()).map(|&only| self.start_match(only, &[]));
        let expected = |index| {
            let only = only.as_ref()?;
            let declared = param_type(only.function, index);
            (!only.bindings.is_open(declared)).then(|| only.bindings.apply(declared))
        };
        self.tree[nodes].iter().enumerate().map(|(index, &node)| self.argument(node, expected(index))).collect()
    }

    pub(super) fn argument(&mut self, node: ast::ExprId, expected: Option<Ty>) -> Arg {
        let node = self.tree.unparenthesised(node);
        match self.tree[node].kind {
            Written::Lambda { .. } => Arg::Waiting(node),
            Written::Name(name) => self
                .find_value(name, expected)
                .map_or(Arg::Waiting(node), |value| Arg::Checked(self.refuse_array(value))),
            _ => Arg::Checked(self.expr(node, expected)),
        }
    }

    /// Checks what is left of the arguments of a call that has failed.
    pub(super) fn abandon(&mut self, args: &[Arg]) {
        for &arg in args {
            if let Arg::Waiting(node) = arg {
                self.expr(node, Some(Ty::Error));
            }
        }
    }

    pub(super) fn any_fits(&mut self, call: Call, candidates: &[Candidate], args: &[Arg]) -> bool {
        candidates.iter().any(|&candidate| self.try_match(candidate, call, args).is_ok())
    }

    /// `None` after a reported fault.
    pub(super) fn resolve_call(&mut self, call: Call, candidates: &[Candidate], args: &[Arg]) -> Option<Resolved> {
        let mut matches: SmallVec<[Match; 2]> =
            candidates.iter().filter_map(|&candidate| self.try_match(candidate, call, args).ok()).collect();
        if matches.len() > 1 {
            self.narrow(&mut matches, call, args);
        }
        let has_broken_arg = args.iter().any(|&arg| matches!(arg, Arg::Checked(expr) if self.ty(expr) == Ty::Error));
        match &matches[..] {
            [only] => return Some(self.complete(only.clone(), call, args)),
            [] => self.report_misfits(call, candidates, args),
            _ if has_broken_arg => {}
            // A parameter of an unknown type fits anything, and has its own error.
            several if several.iter().any(|own| own.function.params.iter().any(|param| param.ty == Ty::Error)) => {
                self.abandon(args);
            }
            several => {
                let message = format!("this call fits {} functions equally well", several.len());
                let mut diagnostic = Diagnostic::new(&codes::AMBIGUOUS, self.span(call.name.range), message);
                diagnostic.notes.extend(several.iter().take(8).map(|own| {
                    let package = self.program.packages[own.function.package].name;
                    format!("`{}` in `{package}`", self.program.show_function(own.candidate.function))
                }));
                self.report.add(diagnostic);
                self.abandon(args);
            }
        }
        None
    }

    fn start_match(&self, candidate: Candidate, type_args: &[Ty]) -> Match<'a> {
        let function = &self.program.functions[candidate.function];
        let mut bindings = Bindings::new(&function.type_params);
        bindings.give(0, &candidate.class_args.unwrap_or_default());
        bindings.give(function.class_params, type_args);
        Match { candidate, function, bindings, conversions: 0 }
    }

    fn try_match(&mut self, candidate: Candidate, call: Call, args: &[Arg]) -> Result<Match<'a>, Misfit> {
        let program = self.program;
        let function = &program.functions[candidate.function];
        if !takes_count(function, args.len()) {
            return Err(Misfit::Arity);
        }
        if call.type_args.len() > function.own_type_params().len() {
            return Err(Misfit::TypeArity);
        }
        let mut own = self.start_match(candidate, call.type_args);
        let extended = function.receiver.filter(|_| function.kind == FunctionKind::Extension).zip(call.receiver);
        if !function.type_params.is_empty() {
            extended.inspect(|&(declared, receiver)| own.bindings.learn(program, declared, self.ty(receiver)));
            for (index, &arg) in args.iter().enumerate() {
                if let Arg::Checked(expr) = arg {
                    own.bindings.learn(program, param_type(function, index), self.ty(expr));
                }
            }
        }
        for (index, &arg) in args.iter().enumerate() {
            let declared = param_type(function, index);
            if matches!(arg, Arg::Waiting(node) if !self.may_become(node, declared, &mut own.bindings)) {
                return Err(Misfit::Argument(index, own.bindings.apply(declared)));
            }
        }
        if let Some((declared, receiver)) = extended {
            self.fit(receiver, own.bindings.apply(declared)).ok_or(Misfit::Receiver)?;
        }
        for (index, &arg) in args.iter().enumerate() {
            let Arg::Checked(expr) = arg else { continue };
            let declared = param_type(function, index);
            let wanted = own.bindings.apply(declared);
            let fit = self.fit_declared(expr, wanted, declared).ok_or(Misfit::Argument(index, wanted))?;
            own.conversions += usize::from(fit == Fit::Converted);
        }
        Ok(own)
    }

    /// Whether a waiting argument can be of the `declared` type, as far as its form tells.
    fn may_become(&mut self, node: ast::ExprId, declared: Ty, bindings: &mut Bindings) -> bool {
        match (self.tree[node].kind, bindings.apply(declared)) {
            (Written::Lambda { params, .. }, _) => self.lambda_may_become(params, declared, bindings),
            (Written::Name(name), Ty::Enum(id)) => self.program.enums[id].members.contains(&name.name),
            _ => false,
        }
    }

    /// Applies the tie-breaks, until one match is left.
    fn narrow(&mut self, matches: &mut SmallVec<[Match<'a>; 2]>, call: Call, args: &[Arg]) {
        keep_least(matches, |own| !self.may_access(own.function.home, own.function.flags));
        keep_least(matches, |own| own.function.has_annotation(name!("ifnotdefined")));
        if let Some(receiver) = call.receiver {
            let keys = self.program.extension_keys(self.ty(receiver));
            let rank = |own: &Match| {
                let key = own.function.receiver.map(crate::wurst::scope::extension_key);
                keys.iter().position(|&known| Some(known) == key)
            };
            // A method and an extension of the very same class are rivals; otherwise the method wins.
            let is_method = |own: &Match| own.function.kind != FunctionKind::Extension;
            let rivals = |method: &Match| matches.iter().any(|own| !is_method(own) && rank(own) == rank(method));
            if matches.iter().any(|own| is_method(own) && rivals(own)) {
                return;
            }
            keep_least(matches, |own| if is_method(own) { None } else { rank(own) });
        }
        keep_least(matches, |own| own.candidate.distance);
        keep_least(matches, |own| own.conversions);
        keep_least(matches, |own| own.function.own_type_params().len());
        let program = self.program;
        let is_native = |own: &Match| {
            own.function.kind == FunctionKind::Native || matches!(own.function.kind, FunctionKind::Jass(_))
        };
        let target = |own: &Match| program.final_function(own.candidate.function);
        if matches.iter().all(is_native) || matches.iter().all(|own| target(own) == target(&matches[0])) {
            matches.truncate(1);
        }
        if matches.len() > 1 && self.lambdas_agree(matches, args) {
            let working: SmallVec<_> =
                matches.iter().filter(|&own| self.would_work(own, call, args)).cloned().collect();
            if !working.is_empty() {
                *matches = working;
            }
        }
    }

    /// Whether the lambdas get the same parameters from every match, so that only their bodies can decide.
    fn lambdas_agree(&self, matches: &[Match], args: &[Arg]) -> bool {
        let params = |own: &Match, index| {
            let signature = self.lambda_signature(own.bindings.apply(param_type(own.function, index)));
            signature.map(|signature| signature.params).unwrap_or_default()
        };
        let mut waiting = (0..args.len()).filter(|&index| matches!(args[index], Arg::Waiting(_))).peekable();
        waiting.peek().is_some()
            && waiting.all(|index| matches.iter().all(|own| params(own, index) == params(&matches[0], index)))
    }

    /// Completes the call on trial. The expressions made meanwhile stay in the arena, unused.
    fn would_work(&mut self, own: &Match<'a>, call: Call, args: &[Arg]) -> bool {
        // Trials inside trials would take exponential time.
        if self.trials >= 4 {
            return true;
        }
        let (report, was_broken, compiletime) =
            (std::mem::take(&mut self.report), self.is_broken, self.body.compiletime.len());
        self.trials += 1;
        self.complete(own.clone(), call, args);
        self.trials -= 1;
        self.is_broken = was_broken;
        self.body.compiletime.truncate(compiletime);
        !senf_source::has_errors(&std::mem::replace(&mut self.report, report).diagnostics)
    }

    fn complete(&mut self, own: Match<'a>, call: Call, args: &[Arg]) -> Resolved {
        let program = self.program;
        let Match { candidate, function, mut bindings, .. } = own;
        let result = if function.kind == FunctionKind::Constructor { function.receiver } else { Some(function.result) };
        let result = result.unwrap_or(Ty::Error);
        let learn_from_use =
            |bindings: &mut Bindings| call.expected.inspect(|&ty| bindings.learn_from_use(program, result, ty));
        let mut values: SmallVec<[ExprId; 6]> = SmallVec::with_capacity(args.len());
        for (index, &arg) in args.iter().enumerate() {
            let declared = param_type(function, index);
            values.push(match arg {
                Arg::Checked(expr) => expr,
                Arg::Waiting(node) if matches!(self.tree[node].kind, Written::Name(_)) => {
                    self.expr(node, Some(bindings.apply(declared)))
                }
                Arg::Waiting(node) => {
                    if self.lambda_lacks_types(declared, &bindings) {
                        learn_from_use(&mut bindings);
                    }
                    self.lambda_for(node, declared, &mut bindings)
                }
            });
        }
        learn_from_use(&mut bindings);
        let type_args = self.type_arguments(function, &bindings, call);
        for (index, value) in values.iter_mut().enumerate() {
            let declared = param_type(function, index);
            let wanted = declared.substitute(&function.type_params, &type_args);
            *value = match self.fit_declared(*value, wanted, declared) {
                Some(_) => self.converted(*value, wanted),
                None => self.mismatch(*value, wanted),
            };
        }
        self.note_function(candidate.function, call);
        Resolved { candidate, type_args, args: values, result: result.substitute(&function.type_params, &type_args) }
    }

    fn type_arguments(&mut self, function: &Function, bindings: &Bindings, call: Call) -> TyArgs {
        let program = self.program;
        if function.type_params.is_empty() {
            return TyArgs::NONE;
        }
        // The class's arguments were checked where its object was made, and a static function can do without them.
        let first_own = if function.kind == FunctionKind::Constructor { 0 } else { function.class_params };
        let mut args: SmallVec<[Ty; 4]> = SmallVec::new();
        for (index, (arg, &param)) in bindings.arguments().zip(&function.type_params).enumerate() {
            if arg.is_none() && index >= first_own && !args.contains(&Ty::Error) {
                let message = format!("the type parameter `{}` cannot be inferred", program.type_params[param].name);
                self.say_with_hint(&codes::CANNOT_INFER, call.name.range, message, "write the type arguments in `<…>`");
            }
            args.push(arg.unwrap_or(if index < first_own { Ty::Int } else { Ty::Error }));
        }
        let own = (&function.type_params[first_own..], &args[first_own..]);
        program.check_type_args(own, self.home.package, self.span(call.range), &mut self.report);
        TyArgs::new(&args)
    }

    fn note_function(&mut self, id: FunctionId, Call { name, is_implied, .. }: Call) {
        let function = &self.program.functions[id];
        if !is_implied {
            self.refer(name.range, Target::Symbol(Symbol::Function(id)));
        }
        self.report.note_use(self.home.package, function.package);
        if !self.may_access(function.home, function.flags) {
            if !is_implied {
                self.not_visible(&codes::NOT_VISIBLE, name, function.home, function.flags);
            } else if function.kind == FunctionKind::Constructor {
                // Real projects reach these through `super(…)`.
                let message = format!("this constructor of `{}` is private", name.name);
                self.say(&codes::PRIVATE_CONSTRUCTOR, name.range, message);
            }
        }
        if let Some(node) = function.node.filter(|_| !function.annotations.is_empty()) {
            let tree = self.program.tree(function.home.file);
            self.warn_if_deprecated(name, tree, &tree[node].modifiers);
        }
    }

    fn report_misfits(&mut self, call: Call, candidates: &[Candidate], args: &[Arg]) {
        let misfits: Vec<_> =
            candidates.iter().filter_map(|&own| Some((own.function, self.try_match(own, call, args).err()?))).collect();
        // An argument that is wrong in itself explains more than the list of candidates would.
        let unknown = misfits.iter().find_map(|&(_, misfit)| match misfit {
            Misfit::Argument(index, wanted) => match args[index] {
                Arg::Waiting(node) if misfits.len() == 1 || matches!(self.tree[node].kind, Written::Name(_)) => {
                    Some((node, wanted))
                }
                _ => None,
            },
            _ => None,
        });
        let reported = self.report.diagnostics.len();
        if let Some((node, wanted)) = unknown {
            self.expr(node, Some(wanted).filter(|&ty| ty != Ty::Error));
            if self.report.diagnostics.len() > reported || self.program.lacks_imports.contains(&self.home.package) {
                return;
            }
        }
        let span = self.span(call.name.range);
        let diagnostic = match misfits[..] {
            [(function, misfit)] => {
                let span = match misfit {
                    Misfit::Argument(index, _) => self.span(self.argument_range(args[index])),
                    _ => span,
                };
                Diagnostic::new(&codes::NO_MATCHING_CALL, span, self.explain(function, misfit, call, args))
                    .with_note(format!("the function is `{}`", self.program.show_function(function)))
            }
            _ => {
                let message = format!("no `{}` takes these arguments", call.name.name);
                let mut diagnostic = Diagnostic::new(&codes::NO_MATCHING_CALL, span, message);
                diagnostic.notes.extend(misfits.iter().take(12).map(|&(function, misfit)| {
                    format!(
                        "`{}`: {}",
                        self.program.show_function(function),
                        self.explain(function, misfit, call, args)
                    )
                }));
                diagnostic
            }
        };
        self.report.add(diagnostic);
        self.abandon(args);
    }

    fn argument_range(&self, arg: Arg) -> Range {
        match arg {
            Arg::Checked(expr) => self.range(expr),
            Arg::Waiting(node) => self.tree[node].range,
        }
    }

    fn explain(&self, function: FunctionId, misfit: Misfit, call: Call, args: &[Arg]) -> String {
        let function = &self.program.functions[function];
        match misfit {
            Misfit::Arity => format!("expected {}, found {}", count(function.params.len(), "argument"), args.len()),
            Misfit::TypeArity => {
                format!(
                    "expected {}, found {}",
                    count(function.own_type_params().len(), "type argument"),
                    call.type_args.len()
                )
            }
            Misfit::Receiver => {
                let found = call.receiver.map_or(Ty::Error, |receiver| self.ty(receiver));
                format!(
                    "it extends `{}`, not `{}`",
                    self.show(function.receiver.unwrap_or(Ty::Error)),
                    self.show(found)
                )
            }
            Misfit::Argument(index, wanted) => {
                let found = match args[index] {
                    Arg::Checked(expr) => format!("`{}`", self.show(self.ty(expr))),
                    Arg::Waiting(_) => "a lambda that does not fit it".into(),
                };
                format!("expected `{}` as argument {}, found {found}", self.show(wanted), index + 1)
            }
        }
    }
}

fn keep_least<'a, K: Ord>(matches: &mut SmallVec<[Match<'a>; 2]>, key: impl Fn(&Match<'a>) -> K) {
    let least = matches.iter().map(&key).min();
    matches.retain(|own| Some(key(own)) == least);
}
