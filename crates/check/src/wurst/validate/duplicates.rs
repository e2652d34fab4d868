//! Names that are declared twice.

use rustc_hash::{FxHashMap, FxHashSet};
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
        let game_types = self.game_types();
        for (key, entries) in program.names.lists() {
            for entry in entries {
                let counterpart = Key { private_to: key.private_to.xor(Some(entry.package)), ..key };
                if entries.len() > 1 || !program.names.get(counterpart).is_empty() {
                    groups.entry((entry.package, key.name, key.extends)).or_default().push(entry.symbol);
                }
                if key.extends.is_none() && entry.package != Program::TOP_LEVEL {
                    self.package_level_name(key.name, entry.symbol, &game_types);
                }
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

    fn game_types(&self) -> FxHashSet<Name> {
        let handles = self.program.handles.values().map(|handle| handle.name);
        handles.filter(|&name| self.program.declared_in(Program::TOP_LEVEL, name).any(is_handle)).collect()
    }

    fn package_level_name(&mut self, name: Name, symbol: Symbol, game_types: &FxHashSet<Name>) {
        let (code, message) = if !is_handle(symbol) && (primitive(name).is_some() || game_types.contains(&name)) {
            (&codes::DUPLICATE, format!("`{name}` is the name of one of the game's types"))
        } else if name.as_str().starts_with("__wurst") {
            (&codes::RESERVED_NAME, "names that start with `__wurst` are reserved".into())
        } else {
            return;
        };
        self.report.add(Diagnostic::new(code, self.program.span_of(symbol), message));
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

fn is_handle(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Type(TypeSymbol::Handle(_)))
}
