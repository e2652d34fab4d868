//! What quick fixes need to know in order to write code.

use senf_source::{FileId, Name, Span};
use senf_syntax::wurst::ast::{self, ExprKind};

use super::{Model, home_of, type_of};
use crate::wurst::program::{FunctionId, Param};
use crate::wurst::report::Report;
use crate::wurst::resolve::Resolver;
use crate::wurst::ty::Ty;

/// In broken code a tuple may hold itself.
const TUPLE_DEPTH: u32 = 3;

impl Model {
    /// The header, up to its closing bracket, and the result of each function that the class named at `class` has yet to implement.
    pub fn missing_overrides(&self, class: Span) -> Vec<(String, Ty)> {
        let mut classes = self.program.classes.iter().filter(|(_, declared)| declared.span == class);
        let Some((class, _)) = classes.next() else { return Vec::new() };
        let header = |id: FunctionId| {
            let (program, function) = (&self.program, &self.program.functions[id]);
            let owner_args =
                function.class.and_then(|owner| program.supertype_args(class, program.own_args(class), owner));
            let seen = |ty: Ty| ty.substitute(&function.type_params, &owner_args.unwrap_or_default());
            let mut params: Vec<_> =
                function.params.iter().map(|param| self.show_param(&Param { ty: seen(param.ty), ..*param })).collect();
            if let Some(last) = params.last_mut().filter(|_| function.is_vararg) {
                last.insert_str(0, "vararg ");
            }
            let type_params = function.own_type_params().iter().map(|&param| {
                let param = &program.type_params[param];
                format!("{}{}", param.name, if param.is_specialised { ":" } else { "" })
            });
            let type_params = type_params.collect::<Vec<_>>().join(", ");
            let type_params = if type_params.is_empty() { type_params } else { format!("<{type_params}>") };
            (format!("override function {}{type_params}({})", function.name, params.join(", ")), seen(function.result))
        };
        self.program.unimplemented(class).into_iter().map(header).collect()
    }

    /// The plainest expression of a type.
    pub fn default_value(&self, ty: Ty) -> String {
        self.default_value_within(ty, TUPLE_DEPTH)
    }

    fn default_value_within(&self, ty: Ty, depth: u32) -> String {
        let program = &self.program;
        match ty {
            Ty::Int => "0".to_owned(),
            Ty::Real => "0.".to_owned(),
            Ty::Bool => "false".to_owned(),
            Ty::String => "\"\"".to_owned(),
            Ty::Enum(id) if let Some(first) = program.enums[id].members.first() => {
                format!("{}.{first}", program.show(ty))
            }
            Ty::Tuple(id) if depth > 0 => {
                let fields = program.tuples[id].fields.iter().map(|it| self.default_value_within(it.ty, depth - 1));
                format!("{}({})", program.show(ty), fields.collect::<Vec<_>>().join(", "))
            }
            _ => "null".to_owned(),
        }
    }

    /// The type that is written at `node`, in the code around it.
    pub fn written_type(&self, file: FileId, node: ast::TypeId) -> Option<Ty> {
        let (owner, _) = self.owner_before(file, self.program.tree(file)[node].range.start)?;
        let resolver = Resolver::new(&self.program, home_of(&self.program, owner));
        Some(resolver.ty(node, &mut Report::default())).filter(|&ty| ty != Ty::Error)
    }

    /// The members of the enum that no case of a `switch` names.
    pub fn missing_cases(&self, file: FileId, subject: ast::ExprId, cases: &[ast::Case]) -> Vec<Name> {
        let tree = self.program.tree(file);
        let Some(Ty::Enum(id)) = self.types_of(file, &[subject])[0] else { return Vec::new() };
        let is_named = |member: Name| {
            cases.iter().flat_map(|case| &tree[case.values]).any(|&value| {
                matches!(tree[value].kind, ExprKind::Name(name) | ExprKind::Member { name, .. } if name.name == member)
            })
        };
        self.program.enums[id].members.iter().copied().filter(|&member| !is_named(member)).collect()
    }

    /// The types of expressions that lie in one body, where they are known and can be written.
    pub fn types_of(&self, file: FileId, exprs: &[ast::ExprId]) -> Vec<Option<Ty>> {
        let tree = self.program.tree(file);
        let owner = exprs.first().and_then(|&first| self.owner_before(file, tree[first].range.start));
        let body = owner.and_then(|(owner, _)| self.check_again(owner).body);
        let known = |&expr| type_of(body.as_ref()?, tree, expr).filter(|ty| !matches!(ty, Ty::Null | Ty::Nothing));
        exprs.iter().map(known).collect()
    }
}
