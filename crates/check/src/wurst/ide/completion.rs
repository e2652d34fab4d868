//! The names that can be written at a place.

use rustc_hash::FxHashSet;
use senf_source::{FileId, Name, Range};
use senf_syntax::wurst::ast::{self, ExprKind, Flags, TypeKind};

use super::{Entity, Model, home_of, type_of};
use crate::wurst::Program;
use crate::wurst::body::Body;
use crate::wurst::lookup::Distance;
use crate::wurst::program::{BodyOwner, ClassId, FunctionKind, PackageId, VariableKind};
use crate::wurst::report::Report;
use crate::wurst::resolve::Resolver;
use crate::wurst::scope::{Home, Key, ScopeId, Symbol, TypeSymbol};
use crate::wurst::ty::Ty;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub file: FileId,
    pub text: &'a [u8],
    pub offset: u32,
    /// The end of the last token before the cursor, or the cursor itself if it touches one.
    pub anchor: u32,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub entity: Entity,
    pub name: Name,
    /// Locals have 0; what is declared further away has more.
    pub distance: u8,
}

#[derive(Default)]
pub struct Candidates {
    pub visible: Vec<Candidate>,
    /// After a value and a dot: the names of the types whose extension functions apply.
    pub receiver_types: Vec<Name>,
}

/// What the tables say about the place of a cursor.
struct Surroundings {
    home: Home,
    owner: Option<BodyOwner>,
    body: Option<Body>,
}

impl Model {
    /// What a plain name at the cursor can stand for. `is_wanted` spares the work for names that do not match.
    pub fn names_at(&self, cursor: Cursor, is_wanted: impl Fn(Name) -> bool) -> Vec<Candidate> {
        let Some(Surroundings { home, owner, body }) = self.surroundings(cursor) else { return Vec::new() };
        let (program, tree) = (&self.program, self.program.tree(cursor.file));
        let function = match owner {
            Some(BodyOwner::Function(id)) => Some(&program.functions[id]),
            _ => None,
        };
        let mut found = Vec::new();
        let mut add = |entity, name, distance| {
            if is_wanted(name) {
                found.push(Candidate { entity, name, distance });
            }
        };

        let visible = cursor.visible_locals(tree, function.and_then(|function| tree[function.node?].body));
        let locals = body.iter().flat_map(|body| body.locals.values()).filter(|local| visible.contains(&local.range));
        for local in locals.copied().chain(owner.into_iter().flat_map(|owner| self.params_of(owner))) {
            add(Entity::Local(cursor.file, local), local.name, 0);
        }
        let own_params = function.iter().flat_map(|function| function.own_type_params());
        let class_params =
            program.enclosing(home).flat_map(|scope| &program.classes[program.scopes[scope].class].type_params);
        for &param in own_params.chain(class_params) {
            add(Entity::TypeParam(param), program.type_params[param].name, 1);
        }
        if let Some(Ty::Enum(id)) = body.as_ref().and_then(|body| case_subject(cursor, tree, body)) {
            for (index, &name) in program.enums[id].members.iter().enumerate() {
                add(Entity::EnumMember(id, index as u32), name, 0);
            }
        }
        let has_this = function.is_none_or(|function| function.receiver.is_some());
        for scope in program.enclosing(home) {
            for (name, symbol) in self.accessible(&program.inner_view(scope), home) {
                if self.is_static(symbol) || has_this && Some(scope) == home.scope {
                    add(Entity::Symbol(symbol), name, 1);
                }
            }
        }
        for (key, entry) in program.names.iter().filter(|(key, _)| key.extends.is_none()) {
            if self.sees(home.package, key, entry.package) {
                add(Entity::Symbol(entry.symbol), key.name, package_distance(home.package, entry.package));
            }
        }
        self.distinct(found)
    }

    /// What can follow the dot that ends at `dot_end`.
    pub fn members_at(&self, cursor: Cursor, dot_end: u32, is_wanted: impl Fn(Name) -> bool) -> Candidates {
        let mut found = Candidates::default();
        let Some(Surroundings { home, body, .. }) = self.surroundings(Cursor { anchor: dot_end, ..cursor }) else {
            return found;
        };
        let tree = self.program.tree(cursor.file);
        let is_after_dot = |before: Range, name: ast::Ident| before.end < dot_end && dot_end <= name.range.start;
        let receiver = tree.exprs.values().find_map(|expr| match expr.kind {
            ExprKind::Member { receiver, name, .. } | ExprKind::MethodCall { receiver, name, .. } => {
                is_after_dot(tree[receiver].range, name).then_some(receiver)
            }
            _ => None,
        });
        let value =
            receiver.zip(body.as_ref()).and_then(|(receiver, body)| self.value_type(tree, receiver, body, home));
        if let Some(ty) = value {
            self.members_of_value(ty, home, &mut found);
        } else {
            // Half-typed code such as `a.b c` reads as a type, and `function A.f` names a scope.
            let word_before =
                cursor.text[..dot_end as usize - 1].rsplit(|&byte| !senf_syntax::wurst::lexer::is_word_byte(byte));
            let name = match receiver.map(|receiver| tree[receiver].kind) {
                Some(ExprKind::Type(ty)) => match tree[ty].kind {
                    TypeKind::Named { name, .. } => name.name,
                    _ => home.scope.map_or(senf_source::name!(""), |scope| {
                        self.program.classes[self.program.scopes[scope].class].name
                    }),
                },
                _ => Name::from_bytes(word_before.into_iter().next().unwrap_or_default()),
            };
            let outer = receiver.and_then(|receiver| self.inner_class(tree, receiver, home));
            let named = || {
                self.names_at(cursor, |own| own == name).into_iter().min_by_key(|it| it.distance).map(|it| it.entity)
            };
            match outer.map(|class| Entity::Symbol(Symbol::Type(TypeSymbol::Class(class)))).or_else(named) {
                Some(entity @ (Entity::Local(..) | Entity::Symbol(Symbol::Variable(_)))) => {
                    self.type_of(entity).into_iter().for_each(|ty| self.members_of_value(ty, home, &mut found));
                }
                Some(entity) => self.members_of_type(entity, home, &mut found.visible),
                None => {}
            }
        }
        found.visible.retain(|candidate| is_wanted(candidate.name));
        found.visible = self.distinct(found.visible);
        found
    }

    /// The type of a receiver that is a value.
    fn value_type(&self, tree: &ast::File, receiver: ast::ExprId, body: &Body, home: Home) -> Option<Ty> {
        if let ExprKind::Super = tree[receiver].kind {
            let (parent, args) = self.program.classes[self.program.scopes[home.scope?].class].superclass?;
            return Some(Ty::Class(parent, args));
        }
        type_of(body, tree, receiver)
    }

    /// The class that a receiver like `Outer.Inner` names.
    fn inner_class(&self, tree: &ast::File, receiver: ast::ExprId, home: Home) -> Option<ClassId> {
        let ExprKind::Member { receiver: outer, name, .. } = tree[receiver].kind else { return None };
        let ExprKind::Name(outer) = tree[outer].kind else { return None };
        let (resolver, mut report) = (Resolver::new(&self.program, home), Report::default());
        let inner = resolver.find_inside(resolver.find(outer, &mut report)?, name, &mut report)?;
        resolver.static_view(inner).map(|(_, class, _)| class)
    }

    fn members_of_value(&self, ty: Ty, home: Home, found: &mut Candidates) {
        let program = &self.program;
        let mut add = |entity, name, distance| found.visible.push(Candidate { entity, name, distance });
        match ty {
            Ty::Class(class, _) => {
                for (name, symbol) in self.accessible(&program.outer_view(home, class), home) {
                    if !self.is_static(symbol) {
                        add(Entity::Symbol(symbol), name, 0);
                    }
                }
            }
            Ty::Tuple(tuple) => {
                for (index, field) in program.tuples[tuple].fields.iter().enumerate() {
                    add(Entity::TupleField(tuple, index as u32), field.name, 0);
                }
            }
            _ => {}
        }
        let keys = program.extension_keys(ty);
        for (key, entry) in program.names.iter() {
            if let Some(position) = key.extends.and_then(|extended| keys.iter().position(|&own| own == extended))
                && self.sees(home.package, key, entry.package)
                && entry.symbol.function().is_some_and(|id| self.may_extend(ty, program.functions[id].receiver))
            {
                add(Entity::Symbol(entry.symbol), key.name, 1 + position.min(2) as u8);
            }
        }
        found.receiver_types = keys.iter().map(|&key| Name::new(&program.show(key))).collect();
    }

    /// `List<int>.sum` does not extend a `List<unit>`.
    fn may_extend(&self, ty: Ty, receiver: Option<Ty>) -> bool {
        let (Ty::Class(class, args), Some(Ty::Class(wanted, wanted_args))) = (ty, receiver) else { return true };
        let args = self.program.supertype_args(class, args, wanted).unwrap_or_default();
        args.iter().zip(wanted_args.iter()).all(|pair| match pair {
            (_, Ty::Param(_)) => true,
            (Ty::Class(own, _), Ty::Class(wanted, _)) => own == wanted,
            (own, wanted) => own == wanted,
        })
    }

    fn members_of_type(&self, ty: Entity, home: Home, found: &mut Vec<Candidate>) {
        let program = &self.program;
        let mut add = |entity, name| found.push(Candidate { entity, name, distance: 0 });
        match ty {
            Entity::Symbol(Symbol::Type(TypeSymbol::Class(class))) => {
                // `Module.f()` also calls a used module's methods.
                let members = self.accessible(&program.outer_view(home, class), home).into_iter();
                for (name, symbol) in members.filter(|&(_, symbol)| self.is_static(symbol) || program.is_module(class))
                {
                    add(Entity::Symbol(symbol), name);
                }
            }
            Entity::Symbol(Symbol::Type(TypeSymbol::Enum(id))) => {
                for (index, &name) in program.enums[id].members.iter().enumerate() {
                    add(Entity::EnumMember(id, index as u32), name);
                }
            }
            Entity::TypeParam(param) => {
                for &id in program.type_params[param].bounds.iter().flat_map(|&bound| &program.classes[bound].methods) {
                    add(Entity::Symbol(Symbol::Function(id)), program.functions[id].name);
                }
            }
            _ => {}
        }
    }

    /// The members of `scopes` that code at `home` may use. An override hides what it overrides.
    fn accessible(&self, scopes: &[ScopeId], home: Home) -> Vec<(Name, Symbol)> {
        let program = &self.program;
        let mut found = Vec::new();
        for (index, &scope) in scopes.iter().enumerate() {
            let class = program.scopes[scopes[0]].class;
            let is_hidden = |name, id| {
                let mut nearer = program.members(&scopes[..index], name).filter_map(Symbol::function);
                nearer.any(|own| program.likeness(class, own, id).is_some())
            };
            for (&name, symbols) in &program.scopes[scope].members {
                found.extend(symbols.iter().map(|&symbol| (name, symbol)).filter(|&(_, symbol)| {
                    let (owner, flags) = match symbol {
                        Symbol::Function(id) if is_hidden(name, id) => return false,
                        Symbol::Function(id) => (program.functions[id].home, program.functions[id].flags),
                        Symbol::Variable(id) => (program.variables[id].home, program.variables[id].flags),
                        Symbol::Type(_) => (home, Flags::NONE),
                    };
                    program.may_access(home, owner, flags)
                }));
            }
        }
        found
    }

    fn is_static(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Function(id) => self.program.functions[id].kind == FunctionKind::Free,
            Symbol::Variable(id) => self.program.variables[id].kind != VariableKind::Field,
            Symbol::Type(_) => true,
        }
    }

    fn sees(&self, user: PackageId, key: Key, owner: PackageId) -> bool {
        key.private_to.map_or_else(|| self.program.packages[user].sees.contains(owner), |owner| owner == user)
    }

    /// Whether the code at the cursor sees the public names of the package with this name.
    pub fn imports_at(&self, cursor: Cursor) -> impl Fn(Name) -> bool {
        let user = self.package_at(cursor);
        move |name| {
            self.program
                .find_package(name)
                .is_some_and(|id| id == user || self.program.packages[user].sees.contains(id))
        }
    }

    fn distinct(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut seen = FxHashSet::default();
        candidates.retain(|candidate| seen.insert((candidate.name, self.declaration(candidate.entity))));
        candidates
    }

    fn package_at(&self, cursor: Cursor) -> PackageId {
        let packages = &self.program.tree(cursor.file).packages;
        let written = packages.iter().find(|package| package.range.touches(cursor.anchor));
        let span = written.map(|package| package.name.range.in_file(cursor.file));
        let mut declared = self.program.packages.iter();
        declared.find(|(_, package)| package.span == span).map_or(Program::TOP_LEVEL, |(id, _)| id)
    }

    fn surroundings(&self, cursor: Cursor) -> Option<Surroundings> {
        let tree = self.program.files.get(&cursor.file)?;
        // A new line belongs to a declaration if it is indented deeper.
        let holds = |range: Range| {
            let is_deeper = cursor.margin(cursor.offset) > cursor.margin(range.start);
            range.touches(cursor.anchor) && (cursor.anchor < range.end || !cursor.is_on_new_line() || is_deeper)
        };
        if let Some((owner, _)) = self.owner_before(cursor.file, cursor.anchor).filter(|&(_, range)| holds(range)) {
            let body = self.check_again(owner).body;
            return Some(Surroundings { home: home_of(&self.program, owner), owner: Some(owner), body });
        }
        let scopes =
            self.program.scopes.iter().filter(|(_, scope)| scope.home.file == cursor.file && scope.used_by.is_none());
        let around = scopes.map(|(id, scope)| (id, tree[scope.node].range)).filter(|&(_, range)| holds(range));
        let scope = around.max_by_key(|(_, range)| range.start).map(|(id, _)| id);
        let home = Home { file: cursor.file, package: self.package_at(cursor), scope };
        Some(Surroundings { home, owner: None, body: None })
    }
}

fn package_distance(user: PackageId, owner: PackageId) -> u8 {
    match Distance::between(user, owner) {
        Distance::Class(_) | Distance::OwnPackage => 2,
        Distance::Imported => 3,
        Distance::TopLevel => 4,
    }
}

/// The type that is switched on, if the cursor is among the values of a `case`.
fn case_subject(cursor: Cursor, tree: &ast::File, body: &Body) -> Option<Ty> {
    tree.stmts.values().find_map(|statement| {
        let ast::StmtKind::Switch { subject, cases, .. } = statement.kind else { return None };
        let is_in_header =
            |case: &ast::Case| Range::new(case.range.start, case.body.range.start).touches(cursor.anchor);
        type_of(body, tree, Some(subject).filter(|_| !cursor.is_on_new_line() && tree[cases].iter().any(is_in_header))?)
    })
}
