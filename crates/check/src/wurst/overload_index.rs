//! For a name with very many overloads: the few that a call's arguments can fit, found without trying each.

use rustc_hash::{FxHashMap, FxHashSet};
use senf_source::Name;
use smallvec::SmallVec;

use super::Program;
use super::scope::{ANY_RECEIVER, Symbol, extension_key};
use super::ty::Ty;

/// Up to this many declarations of a name are simply tried in turn.
const FEW: usize = 32;

#[derive(Debug, Default)]
pub struct OverloadIndex {
    names: FxHashSet<Name>,
    /// Each list of declarations is known by its first.
    lists: FxHashMap<Symbol, ByParameter>,
}

/// Positions in a list of declarations, by the type of the parameter that tells most of them apart.
#[derive(Debug)]
struct ByParameter {
    parameter: usize,
    positions: FxHashMap<Ty, Vec<usize>>,
}

impl OverloadIndex {
    pub fn of(program: &Program) -> Self {
        let in_packages = program.names.lists().filter(|(_, entries)| entries.len() > FEW);
        let in_packages = in_packages.map(|(key, entries)| (key.name, entries.iter().map(|it| it.symbol).collect()));
        let in_classes = program.scopes.values().flat_map(|scope| &scope.members);
        let in_classes = in_classes.filter(|(_, list)| list.len() > FEW).map(|(&name, list)| (name, list.to_vec()));
        let mut index = Self::default();
        for (name, list) in in_packages.chain(in_classes) {
            let options = (0..4).map(|parameter| ByParameter::new(program, &list, parameter));
            index.names.insert(name);
            index.lists.extend(options.rev().max_by_key(|option| option.positions.len()).map(|best| (list[0], best)));
        }
        index
    }

    pub fn covers(&self, name: Name) -> bool {
        self.names.contains(&name)
    }
}

impl ByParameter {
    fn new(program: &Program, list: &[Symbol], parameter: usize) -> Self {
        let mut positions: FxHashMap<Ty, Vec<usize>> = FxHashMap::default();
        for (position, symbol) in list.iter().enumerate() {
            let declared = symbol.function().and_then(|id| program.functions[id].params.get(parameter));
            positions.entry(declared.map_or(ANY_RECEIVER, |param| extension_key(param.ty))).or_default().push(position);
        }
        Self { parameter, positions }
    }
}

impl Program {
    /// The declarations in `list`, less some that cannot take arguments of these types.
    pub(super) fn likely_overloads<'a, T: Copy + Into<Symbol>>(
        &self,
        list: &'a [T],
        args: &[Ty],
    ) -> impl Iterator<Item = T> + use<'a, T> {
        let index = (list.len() > FEW).then(|| self.overloads.lists.get(&list[0].into())).flatten();
        let chosen = index.and_then(|index| {
            let &arg = args.get(index.parameter).filter(|arg| !matches!(arg, Ty::Error | Ty::Null))?;
            let keys = self.extension_keys(arg).into_iter();
            let mut chosen: SmallVec<[usize; 2]> =
                keys.filter_map(|key| index.positions.get(&key)).flatten().copied().collect();
            chosen.sort_unstable();
            Some(chosen)
        });
        let all = if chosen.is_none() { list } else { &[] };
        all.iter().copied().chain(chosen.into_iter().flatten().map(|position| list[position]))
    }
}
