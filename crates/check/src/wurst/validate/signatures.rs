//! Modifiers, annotations and the shape of functions and variables.

use senf_source::{Diagnostic, FileId, Span, name};
use senf_syntax::wurst::ast::{self, ExprKind, Flags};

use super::Validator;
use crate::wurst::codes;
use crate::wurst::program::{ClassKind, Function, FunctionId, FunctionKind, Shape, VariableId, VariableKind};
use crate::wurst::report::Target;
use crate::wurst::scope::{Home, Symbol};
use crate::wurst::ty::Ty;

/// These have a meaning to senf, so they need no declaration.
const BUILT_IN_ANNOTATIONS: [&str; 12] = [
    "annotation",
    "compilerintrinsic",
    "compiletime",
    "compiletimenative",
    "config",
    "configurable",
    "deprecated",
    "extern",
    "ifnotdefined",
    "inline",
    "noinline",
    "test",
];

impl Validator<'_> {
    pub(super) fn function(&mut self, id: FunctionId) {
        let function = &self.program.functions[id];
        let Some(node) = function.node else { return };
        let tree = self.program.tree(function.home.file);
        let written = &tree[node];
        let visibility = Flags::PUBLIC | Flags::PRIVATE | Flags::PROTECTED;
        let (allowed, what) = match (written.kind, function.class) {
            (ast::FunctionKind::Constructor, _) => (visibility, "a constructor"),
            (ast::FunctionKind::Init | ast::FunctionKind::OnDestroy, _) => (Flags::NONE, "this block"),
            (_, Some(_)) => (visibility | Flags::STATIC | Flags::OVERRIDE | Flags::ABSTRACT, "a method"),
            (_, None) => (visibility | Flags::CONSTANT, "a function outside a class"),
        };
        self.modifiers(function.home, &written.modifiers, allowed, what);
        self.abstractness(function, written);
        if let Some(result) = written.result {
            let span = tree[result].range.in_file(function.home.file);
            self.program.check_declared_type(function.result, span, &mut self.report);
        }
        let place = |ident: ast::Ident| (ident.name, ident.range.in_file(function.home.file));
        if function.kind != FunctionKind::Native && written.params.len() > 1 {
            self.distinct(tree[written.params].iter().map(|param| place(param.name)));
        }
        if written.type_params.len() > 1 {
            self.distinct(tree[written.type_params].iter().map(|param| place(param.name)));
        }

        let [is_compiletime, is_test] = [name!("compiletime"), name!("test")].map(|it| function.has_annotation(it));
        if is_test && function.receiver.is_some() {
            self.report.say(&codes::UNRUNNABLE_TEST, function.span, "this test needs an object, so it never runs");
        }
        let fault = if tree[written.params].iter().rev().skip(1).any(|param| param.is_vararg) {
            "only the last parameter can be `vararg`"
        } else if function.is_vararg && written.params.len() > 1 && function.kind != FunctionKind::Constructor {
            "only a constructor can have other parameters beside a `vararg` one"
        } else if function.class.is_some() && written.receiver.is_some() {
            "an extension function cannot be declared inside a class"
        } else if (is_compiletime || is_test) && !function.params.is_empty() {
            "senf calls this function without arguments, so it cannot have parameters"
        } else if is_compiletime && function.kind == FunctionKind::Method {
            "senf calls this function without an object, so it must be static or outside any class"
        } else if function.kind == FunctionKind::Native && function.is_vararg {
            "a native cannot have a `vararg` parameter"
        } else {
            return;
        };
        self.report.say(&codes::INVALID_DECLARATION, function.span, fault);
    }

    fn abstractness(&mut self, function: &Function, written: &ast::Function) {
        let (Some(class), Some(scope), true) = (function.class, function.home.scope, function.is_abstract) else {
            return;
        };
        let class = &self.program.classes[class];
        let in_module = self.program.module_of(scope).is_some();
        let message = if class.kind == ClassKind::Concrete && !in_module {
            format!("`{}` must be an `abstract class` to have an abstract function", class.name)
        } else if function.flags.has(Flags::PRIVATE) {
            "an abstract function cannot be private, since nothing could implement it".into()
        } else if function.flags.has(Flags::STATIC) && !in_module {
            "a static function cannot be abstract outside a module".into()
        } else if written.body.is_some_and(|body| body.statements.len() > 1) {
            "an abstract function cannot have a body".into()
        } else {
            return;
        };
        self.report.say(&codes::INVALID_MODIFIER, function.span, message);
    }

    pub(super) fn variable(&mut self, id: VariableId) {
        let variable = &self.program.variables[id];
        let Some(node) = variable.node else { return };
        let written = &self.program.tree(variable.home.file)[node];
        let allowed = Flags::PUBLIC | Flags::PRIVATE | Flags::PROTECTED | Flags::CONSTANT | Flags::READONLY;
        match variable.class {
            Some(_) => self.modifiers(variable.home, &written.modifiers, allowed | Flags::STATIC, "a field"),
            None => self.modifiers(variable.home, &written.modifiers, allowed, "a variable outside a class"),
        }
        let span = variable.span;
        if written.ty.is_some() && variable.class.is_some() {
            self.program.check_declared_type(variable.ty, span, &mut self.report);
        }
        if variable.kind != VariableKind::Field {
            if variable.is_constant && written.value.is_none() && variable.shape == Shape::Scalar {
                self.report.say(
                    &codes::INVALID_DECLARATION,
                    span,
                    format!("the constant `{}` needs a value", variable.name),
                );
            }
            return;
        }
        if variable.shape == Shape::Array(None) {
            let diagnostic = Diagnostic::new(&codes::INVALID_ARRAY, span, "an array in an object needs a size");
            self.report.add(diagnostic.with_hint("write `array[size]`, or make it `static`"));
        }
        if variable.ty == Ty::Code {
            let diagnostic = Diagnostic::new(&codes::INVALID_TYPE, span, "a field cannot hold `code`");
            self.report.add(diagnostic.with_hint("keep a closure, a `trigger` or a `boolexpr` instead"));
        }
        if variable.annotations.contains(&name!("compiletime")) {
            self.report.say(
                &codes::UNKNOWN_ANNOTATION,
                span,
                "`@compiletime` has no effect on a field that is not static",
            );
        }
    }

    pub(super) fn modifiers(&mut self, home: Home, modifiers: &ast::Modifiers, allowed: Flags, what: &str) {
        let span = modifiers.range.in_file(home.file);
        let visibilities = [Flags::PUBLIC, Flags::PRIVATE, Flags::PROTECTED];
        if let Some(keyword) = modifiers.flags.without(allowed).keywords().next() {
            self.report.say(&codes::INVALID_MODIFIER, span, format!("{what} cannot be `{keyword}`"));
        } else if visibilities.iter().filter(|&&flag| modifiers.flags.has(flag)).count() > 1 {
            self.report.say(
                &codes::INVALID_MODIFIER,
                span,
                "only one of `public`, `protected` and `private` can apply",
            );
        }
        if !modifiers.annotations.is_empty() {
            for annotation in &self.program.tree(home.file)[modifiers.annotations] {
                self.annotation(home, annotation);
            }
        }
    }

    fn annotation(&mut self, home: Home, annotation: &ast::Annotation) {
        let program = self.program;
        let (name, span) = (annotation.name.name, annotation.name.range.in_file(home.file));
        let visible = [name, annotation.key].into_iter().flat_map(|name| program.visible(home.package, name, None));
        let mut declarations = visible
            .filter_map(|entry| entry.symbol.function())
            .filter(|&id| program.functions[id].has_annotation(name!("annotation")));
        let Some(first) = declarations.next() else {
            if !BUILT_IN_ANNOTATIONS.contains(&annotation.key.as_str()) {
                let likely = senf_source::spelling::closest(annotation.key.as_str(), BUILT_IN_ANNOTATIONS);
                let diagnostic =
                    Diagnostic::new(&codes::UNKNOWN_ANNOTATION, span, format!("there is no annotation `@{name}`"));
                self.report.add(diagnostic.with_spelling(likely));
            }
            return;
        };
        self.report.note_use(home.package, program.functions[first].package);
        match [first].into_iter().chain(declarations).find(|&id| self.takes(id, home.file, annotation)) {
            Some(id) => self.report.refer(span, Target::Symbol(Symbol::Function(id))),
            None => self.misfit_annotation(first, span),
        }
    }

    fn misfit_annotation(&mut self, declaration: FunctionId, span: Span) {
        let message = format!("the arguments do not fit `@{}`", self.program.show_function(declaration));
        self.report.say(&codes::UNKNOWN_ANNOTATION, span, message);
    }

    /// Annotations are never evaluated, so only their literal arguments are judged.
    fn takes(&self, declaration: FunctionId, file: FileId, annotation: &ast::Annotation) -> bool {
        let (declaration, tree) = (&self.program.functions[declaration], self.program.tree(file));
        let fits = |(index, &arg): (usize, &ast::ExprId)| {
            let ty = declaration.params.get(index).or(declaration.params.last()).map_or(Ty::Error, |param| param.ty);
            match tree[arg].kind {
                ExprKind::Int(_) => ty.is_number(),
                ExprKind::Real(_) => ty == Ty::Real,
                ExprKind::Bool(_) => ty == Ty::Bool,
                ExprKind::String(_) => ty == Ty::String,
                _ => true,
            }
        };
        (declaration.is_vararg || declaration.params.len() == annotation.args.len())
            && tree[annotation.args].iter().enumerate().all(fits)
    }
}
