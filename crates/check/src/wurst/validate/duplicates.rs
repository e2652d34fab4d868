//! Names that are declared twice.

use rustc_hash::FxHashMap;
use senf_source::{Diagnostic, Name, Span, name};
use smallvec::SmallVec;

use super::Validator;
use crate::wurst::program::{FunctionId, FunctionKind, PackageId};
use crate::wurst::resolve::primitive;
use crate::wurst::scope::{Key, Symbol, TypeSymbol};
use crate::wurst::ty::{Ty, TyArgs};
use crate::wurst::{Program, codes};

/// What two declarations of one name, in one place, may not share.
#[derive(PartialEq, Eq, Hash)]
enum Slot {
    Variable,
    Type,
    Function { types: TyArgs, is_vararg: bool, type_params: usize },
}

impl Validator<'_> {
    pub(super) fn duplicates(&mut self) {
        let program = self.program;
        let mut groups: FxHashMap<(PackageId, Name, Option<Ty>), SmallVec<[Symbol; 2]>> = FxHashMap::default();
        for (key, entry) in program.names.iter() {
            let counterpart = Key { private_to: key.private_to.xor(Some(entry.package)), ..key };
            if program.names.get(key).len() > 1 || !program.names.get(counterpart).is_empty() {
                groups.entry((entry.package, key.name, key.extends)).or_default().push(entry.symbol);
            }
            if key.extends.is_none() && entry.package != Program::TOP_LEVEL {
                self.package_level_name(key.name, entry.symbol);
            }
        }
        for ((_, name, _), symbols) in &groups {
            self.distinct_symbols(*name, symbols);
        }
        for (&name, symbols) in program.scopes.values().flat_map(|scope| &scope.members) {
            self.distinct_symbols(name, symbols);
        }
        for class in program.classes.values().filter(|class| class.constructors.len() > 1) {
            let constructors: Vec<_> = class.constructors.iter().copied().map(Symbol::Function).collect();
            self.distinct_symbols(name!("construct"), &constructors);
        }
        for tuple in program.tuples.values() {
            self.distinct(tuple.fields.iter().map(|field| field.name).zip(tuple.field_spans.iter().copied()));
        }
        for own in program.enums.values() {
            self.distinct(own.members.iter().copied().zip(own.member_spans.iter().copied()));
        }
    }

    fn package_level_name(&mut self, name: Name, symbol: Symbol) {
        let program = self.program;
        let Some(span) = program.span_of(symbol) else { return };
        let is_handle = |symbol| matches!(symbol, Symbol::Type(TypeSymbol::Handle(_)));
        let is_game_type = || primitive(name).is_some() || program.declared_in(Program::TOP_LEVEL, name).any(is_handle);
        if !is_handle(symbol) && is_game_type() {
            self.report.say(&codes::DUPLICATE, span, format!("`{name}` is the name of one of the game's types"));
        } else if name.as_str().starts_with("__wurst") {
            self.report.say(&codes::RESERVED_NAME, span, "names that start with `__wurst` are reserved");
        }
    }

    fn distinct_symbols(&mut self, name: Name, symbols: &[Symbol]) {
        if symbols.len() < 2 || name == name!("") {
            return;
        }
        let program = self.program;
        let mut placed: Vec<_> =
            symbols.iter().filter_map(|&symbol| Some((program.span_of(symbol)?, symbol))).collect();
        placed.sort_by_key(|&(span, _)| span);
        let mut taken = FxHashMap::default();
        for (span, symbol) in placed {
            let slot = match symbol {
                Symbol::Variable(_) => Slot::Variable,
                Symbol::Type(_) => Slot::Type,
                Symbol::Function(id) => match self.function_slot(id) {
                    Some(slot) => slot,
                    None => continue,
                },
            };
            let first = *taken.entry(slot).or_insert(span);
            if first != span {
                self.already_defined(name, span, first);
            }
        }
    }

    /// `None` for a function that may be declared again.
    fn function_slot(&self, id: FunctionId) -> Option<Slot> {
        let function = &self.program.functions[id];
        if function.kind == FunctionKind::Native || function.has_annotation(name!("ifnotdefined")) {
            return None;
        }
        let receiver = function.receiver.filter(|_| function.kind == FunctionKind::Extension);
        let types: TyArgs = receiver.into_iter().chain(function.params.iter().map(|param| param.ty)).collect();
        let slot =
            Slot::Function { types, is_vararg: function.is_vararg, type_params: function.own_type_params().len() };
        (!types.contains(&Ty::Error)).then_some(slot)
    }

    pub(super) fn distinct(&mut self, names: impl Iterator<Item = (Name, Span)>) {
        let mut taken = FxHashMap::default();
        for (name, span) in names.filter(|&(name, _)| name != name!("")) {
            let first = *taken.entry(name).or_insert(span);
            if first != span {
                self.already_defined(name, span, first);
            }
        }
    }

    pub(super) fn already_defined(&mut self, name: Name, span: Span, first: Span) {
        let diagnostic = Diagnostic::new(&codes::DUPLICATE, span, format!("`{name}` is already defined"));
        self.report.add(diagnostic.with_label(first, "first here"));
    }
}
