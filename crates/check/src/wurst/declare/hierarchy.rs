//! Supertypes and bounds.

use cranelift_entity::SecondaryMap;
use senf_source::{Diagnostic, limits};
use senf_syntax::wurst::ast;

use super::Declarer;
use crate::wurst::program::{ClassId, ClassKind, TypeParamId};
use crate::wurst::resolve::{Resolver, TypeName};
use crate::wurst::scope::{Home, Scope};
use crate::wurst::ty::{Ty, TyArgs};
use crate::wurst::{Program, codes};

#[derive(Clone, Copy, Default, PartialEq)]
enum Progress {
    #[default]
    Waiting,
    Started,
    Done,
}

impl Declarer<'_> {
    pub(super) fn hierarchy(&mut self) {
        let mut progress = SecondaryMap::new();
        for class in self.program.classes.keys() {
            self.supertypes(class, &mut progress, 0);
        }
        for class in self.program.classes.keys() {
            let own = &self.program.classes[class];
            let params = own.type_params[own.outer_params..].to_vec();
            let Scope { home, node, .. } = self.program.scopes[own.scope];
            if !params.is_empty() {
                self.bounds(home, self.program.tree(home.file)[node].type_params, &params);
            }
        }
    }

    fn supertypes(&mut self, class: ClassId, progress: &mut SecondaryMap<ClassId, Progress>, depth: u32) {
        if progress[class] != Progress::Waiting {
            return;
        }
        progress[class] = Progress::Started;
        let scope = self.program.classes[class].scope;
        let Scope { home, node, .. } = self.program.scopes[scope];
        let (tree, home) = (self.tree(home.file), Home { scope: Some(scope), ..home });
        let superclass = tree[node].superclass.map(|node| (node, false));
        let mut direct = Vec::new();
        for (node, is_interface) in
            superclass.into_iter().chain(tree[tree[node].interfaces].iter().map(|&node| (node, true)))
        {
            let Some((parent, args)) = self.supertype(home, node, is_interface) else {
                self.program.classes[class].lacks_supertype = true;
                continue;
            };
            if depth < limits::NESTING {
                self.supertypes(parent, progress, depth + 1);
            }
            let is_too_deep = self.program.classes[parent].ancestors.len() >= limits::NESTING as usize;
            if progress[parent] == Progress::Done && !is_too_deep {
                direct.push((parent, args, is_interface));
                continue;
            }
            let (name, span) = (self.program.classes[class].name, tree[node].range.in_file(home.file));
            self.program.classes[class].lacks_supertype = true;
            self.report.add(match progress[parent] {
                Progress::Started => {
                    Diagnostic::new(&codes::INVALID_HIERARCHY, span, format!("`{name}` extends itself"))
                }
                _ => Diagnostic::new(
                    &codes::TOO_LARGE,
                    span,
                    format!("`{name}` has over {} supertypes", limits::NESTING),
                ),
            });
        }
        self.inherit(class, &direct);
        progress[class] = Progress::Done;
    }

    fn supertype(&mut self, home: Home, node: ast::TypeId, is_interface: bool) -> Option<(ClassId, TyArgs)> {
        let ty = self.resolve(home, node);
        match ty {
            Ty::Error => return None,
            Ty::Class(parent, args) if (self.program.classes[parent].kind == ClassKind::Interface) == is_interface => {
                return Some((parent, args));
            }
            _ => {}
        }
        let wanted = if is_interface { "an interface" } else { "a class, so it cannot be extended" };
        let span = self.program.tree(home.file)[node].range.in_file(home.file);
        let diagnostic =
            Diagnostic::new(&codes::INVALID_HIERARCHY, span, format!("`{}` is not {wanted}", self.program.show(ty)));
        self.report.add(diagnostic.with_hint("a class `extends` a class and `implements` interfaces"));
        None
    }

    fn inherit(&mut self, class: ClassId, direct: &[(ClassId, TyArgs, bool)]) {
        let classes = &mut self.program.classes;
        let mut ancestors: Vec<(ClassId, TyArgs)> = Vec::new();
        for &(parent, args, is_interface) in direct {
            let own = &classes[parent];
            let inherited = own.ancestors.iter().map(|&(id, theirs)| (id, theirs.substitute(&own.type_params, &args)));
            let known = ancestors.len();
            for ancestor in std::iter::once((parent, args)).chain(inherited) {
                if !ancestors[..known].iter().any(|&(id, _)| id == ancestor.0) {
                    ancestors.push(ancestor);
                }
            }
            classes[class].lacks_supertype |= classes[parent].lacks_supertype;
            match is_interface {
                true => classes[class].interfaces.push((parent, args)),
                false => classes[class].superclass = Some((parent, args)),
            }
        }
        classes[class].ancestors = ancestors;
    }

    pub(super) fn bounds(&mut self, home: Home, written: ast::List<ast::TypeParam>, params: &[TypeParamId]) {
        let tree = self.tree(home.file);
        for (written, &param) in tree[written].iter().zip(params) {
            for &bound in &tree[written.bounds] {
                let span = tree[bound].range.in_file(home.file);
                match Resolver::new(&self.program, home).type_name(bound, self.report) {
                    Some(TypeName::Complete(Ty::Handle(Program::HANDLE))) => {
                        self.program.type_params[param].is_handle = true
                    }
                    Some(TypeName::Class(class, _)) if self.is_type_class(class, span) => {
                        self.program.type_params[param].bounds.push(class);
                    }
                    Some(TypeName::Class(..)) | None => {}
                    Some(_) => self.report.say(&codes::INVALID_TYPE_CLASS, span, "a bound must be an interface"),
                }
            }
        }
    }
}
