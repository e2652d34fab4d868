//! Declarations that belong together: overrides, subclasses, instances and configured members.

use rustc_hash::FxHashSet;
use senf_source::Span;
use senf_syntax::wurst::ast::Flags;

use super::{Entity, Model};
use crate::wurst::program::{FunctionId, FunctionKind};
use crate::wurst::scope::{Symbol, TypeSymbol};

impl Model {
    /// The declarations that must keep one name, the entity's own first.
    pub fn family(&self, entity: Entity) -> Vec<Span> {
        let links = self.links(entity);
        let both_ways: Vec<_> = links.iter().flat_map(|&(base, own)| [(base, own), (own, base)]).collect();
        reachable(self.declaration(entity), &both_ways)
    }

    /// What extends, overrides, implements or configures it.
    pub fn implementations(&self, entity: Entity) -> Vec<Span> {
        reachable(self.declaration(entity), &self.links(entity))
            .into_iter()
            .skip(1)
            .chain(self.subtypes(entity))
            .collect()
    }

    fn subtypes(&self, entity: Entity) -> Vec<Span> {
        let program = &self.program;
        let Entity::Symbol(Symbol::Type(TypeSymbol::Class(base))) = entity else { return Vec::new() };
        let users = program.scopes.values().filter(|scope| scope.used_by.is_some_and(|(module, _)| module == base));
        let subclasses = program.classes.keys().filter(|&class| class != base && program.is_subclass(class, base));
        subclasses.chain(users.map(|scope| scope.class)).map(|class| program.classes[class].span).collect()
    }

    /// Pairs of a declaration and one that takes its place, among those with the entity's name.
    fn links(&self, entity: Entity) -> Vec<(Span, Span)> {
        let (program, name) = (&self.program, self.name(entity));
        match entity {
            Entity::Symbol(Symbol::Variable(_)) => (program.variables.values())
                .filter(|variable| variable.name == name)
                .filter_map(|variable| Some((variable.span, program.variables[variable.replaced_by?].span)))
                .collect(),
            Entity::Symbol(Symbol::Function(_)) => {
                let namesakes = || program.functions.iter().filter(|(_, function)| function.name == name);
                let replaced = namesakes().filter_map(|(id, function)| Some((id, function.replaced_by?)));
                let provided = program.instances.values().flatten().copied();
                let mut links: Vec<_> = replaced.chain(provided).collect();
                // A class may take a method from its superclass to satisfy its own interface.
                for class in program.classes.keys() {
                    let scopes = program.member_scopes(class);
                    let methods: Vec<_> = (program.members(&scopes, name).filter_map(Symbol::function))
                        .filter(|&id| self.can_be_overridden(id))
                        .collect();
                    for (index, &own) in methods.iter().enumerate() {
                        let is_base = |&&base: &&FunctionId| {
                            program.functions[base].home.scope != program.functions[own].home.scope
                                && program.likeness(class, own, base).is_some()
                        };
                        links.extend(methods[index + 1..].iter().filter(is_base).map(|&base| (base, own)));
                    }
                }
                links
                    .into_iter()
                    .map(|(base, own)| (program.functions[base].span, program.functions[own].span))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn can_be_overridden(&self, id: FunctionId) -> bool {
        let function = &self.program.functions[id];
        function.kind == FunctionKind::Method && !function.flags.has(Flags::PRIVATE)
    }

    pub(super) fn inherited_doc(&self, id: FunctionId) -> Option<Span> {
        let program = &self.program;
        let class = program.functions[id].class?;
        let scopes = program.member_scopes(class);
        let namesakes = program.members(&scopes, program.functions[id].name).filter_map(Symbol::function);
        namesakes.filter(|&base| program.likeness(class, id, base).is_some()).find_map(|base| {
            let base = &program.functions[base];
            Some(program.tree(base.span.file)[base.node?].modifiers.doc?.in_file(base.span.file))
        })
    }
}

/// `start` and all that the links lead to from it.
fn reachable(start: Option<Span>, links: &[(Span, Span)]) -> Vec<Span> {
    let mut found = Vec::from_iter(start);
    let mut seen = FxHashSet::from_iter(start);
    let mut next = 0;
    while let Some(&from) = found.get(next) {
        found.extend(links.iter().filter(|&&(base, own)| base == from && seen.insert(own)).map(|&(_, own)| own));
        next += 1;
    }
    found
}
