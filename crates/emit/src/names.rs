//! Names that are legal and clash with nothing: readable ones, or in a release the shortest for the most used.
//!
//! No local hides a global name, because on old patches that changes the global's type.

use std::borrow::Cow;
use std::cmp::Reverse;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use senf_ir::{Function, FunctionId, GlobalId, Origin, Program, Role};
use senf_source::{Diagnostic, Name, Place};

use crate::uses::{FunctionUses, Uses};
use crate::{GameNames, Options, codes};

type Spelling = Cow<'static, str>;

/// Far below the length that crashes old patches, and enough to tell names apart.
const MAX_LENGTH: usize = 120;

/// What the emitters' own names in a script start with.
const RUNTIME_PREFIX: &str = "senf_";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Function(FunctionId),
    Global(GlobalId),
    /// The most used local of every function, the second most used, and so on.
    Locals(usize),
}

/// How often the script mentions each thing.
pub struct Mentions {
    pub functions: SecondaryMap<FunctionId, u32>,
    pub globals: SecondaryMap<GlobalId, u32>,
    locals_by_rank: Vec<u32>,
}

impl Mentions {
    pub fn count(program: &Program, uses: &Uses, emitted: impl IntoIterator<Item = FunctionId>) -> Self {
        let mut functions = SecondaryMap::with_capacity(program.functions.len());
        let mut globals = SecondaryMap::with_capacity(program.globals.len());
        let (mut locals_by_rank, mut locals) = (Vec::new(), Vec::new());
        for id in emitted {
            functions[id] += 1;
            uses[id].functions().for_each(|function| functions[function] += 1);
            uses[id].globals.iter().for_each(|&global| globals[global] += 1);
            locals.clone_from(&uses[id].locals);
            locals.sort_unstable_by_key(|&count| Reverse(count));
            locals_by_rank.resize(locals_by_rank.len().max(locals.len()), 0);
            locals_by_rank.iter_mut().zip(&locals).for_each(|(total, count)| *total += count + 1);
        }
        for (id, _) in program.globals.iter().filter(|(_, global)| global.origin == Origin::Pinned) {
            globals[id] += 1;
        }
        Self { functions, globals, locals_by_rank }
    }

    /// Everything that is mentioned and whose name is ours to choose, with its count.
    pub fn of_script_symbols(&self, program: &Program) -> Vec<(Symbol, u32)> {
        let globals = program.globals.iter().filter(|(_, global)| global.origin == Origin::Script);
        let functions = program.functions.iter().filter(|(_, function)| !keeps_name(function));
        let globals = globals.map(|(id, _)| (Symbol::Global(id), self.globals[id]));
        let functions = functions.map(|(id, _)| (Symbol::Function(id), self.functions[id]));
        globals.chain(functions).filter(|&(_, count)| count > 0).collect()
    }
}

pub fn keeps_name(function: &Function) -> bool {
    function.origin != Origin::Script || function.role == Role::Native
}

pub struct Names {
    pub functions: SecondaryMap<FunctionId, Spelling>,
    pub globals: SecondaryMap<GlobalId, Spelling>,
    /// Empty unless this is a release.
    locals_by_rank: Vec<Spelling>,
    taken: FxHashSet<Spelling>,
    knows_game: bool,
}

impl Names {
    pub fn choose(
        program: &Program,
        mentions: &Mentions,
        reserved: impl IntoIterator<Item = &'static str>,
        options: &Options,
    ) -> Self {
        let mut symbols = mentions.of_script_symbols(program);
        let mut names = Self {
            functions: SecondaryMap::with_capacity(program.functions.len()),
            globals: SecondaryMap::with_capacity(program.globals.len()),
            locals_by_rank: Vec::new(),
            taken: FxHashSet::default(),
            knows_game: options.game.is_complete,
        };
        names.taken.reserve(options.game.declared.len() + symbols.len());
        names.taken.extend(reserved.into_iter().map(Cow::from));
        names.taken.extend(options.game.declared.iter().map(|name| name.as_str().into()));
        names.taken.extend(program.handle_types.values().map(|ty| ty.name.as_str().into()));
        for (id, function) in program.functions.iter().filter(|(_, function)| keeps_name(function)) {
            names.assign(Symbol::Function(id), function.name.as_str().into());
        }
        for (id, global) in program.globals.iter().filter(|(_, global)| global.origin != Origin::Script) {
            names.assign(Symbol::Global(id), global.name.as_str().into());
        }

        if options.release {
            names.locals_by_rank.resize(mentions.locals_by_rank.len(), Cow::default());
            let locals = mentions.locals_by_rank.iter().enumerate();
            symbols.extend(locals.map(|(rank, &count)| (Symbol::Locals(rank), count)));
            symbols.sort_by_key(|&(_, count)| Reverse(count));
            names.assign_shortest(&symbols);
        } else {
            names.assign_readable(program, &symbols);
        }
        names
    }

    /// The names of a function's locals, by their index.
    pub fn of_locals<'a>(&'a self, function: &Function, uses: &FunctionUses, names: &mut Vec<Cow<'a, str>>) {
        names.clear();
        let count = function.locals.len();
        if count <= self.locals_by_rank.len() {
            let mut ranking: smallvec::SmallVec<[usize; 32]> = (0..count).collect();
            ranking.sort_by_key(|&local| Reverse(uses.locals[local]));
            names.resize(count, Cow::default());
            ranking.iter().zip(&self.locals_by_rank).for_each(|(&local, name)| names[local] = Cow::Borrowed(name));
            return;
        }
        let mut own = FxHashSet::with_capacity_and_hasher(count, Default::default());
        let mut suffixes = Suffixes::default();
        for (id, local) in function.locals.iter() {
            if id.index() >= function.param_count && uses.locals[id.index()] == 0 {
                names.push(Cow::default());
                continue;
            }
            let name = suffixes.vary(legal(local.name), |name| !self.taken.contains(name) && !own.contains(name));
            own.insert(name.clone());
            names.push(name);
        }
    }

    fn assign_shortest(&mut self, symbols: &[(Symbol, u32)]) {
        let mut candidates = (0..).map(short_name);
        for &(symbol, _) in symbols {
            let name = candidates.find(|name| !self.taken.contains(name.as_str()) && !self.may_be_the_games(name));
            self.assign(symbol, name.expect("there is no last name").into());
        }
    }

    fn assign_readable(&mut self, program: &Program, symbols: &[(Symbol, u32)]) {
        let mut suffixes = Suffixes::default();
        for &(symbol, _) in symbols {
            let mut wish = legal(match symbol {
                Symbol::Function(id) => program.functions[id].name,
                Symbol::Global(id) => program.globals[id].name,
                Symbol::Locals(_) => continue,
            });
            if self.may_be_the_games(&wish) {
                wish = format!("my_{wish}").into();
            }
            let name = suffixes.vary(wish, |name| !self.taken.contains(name));
            self.assign(symbol, name);
        }
    }

    fn assign(&mut self, symbol: Symbol, name: Spelling) {
        self.taken.insert(name.clone());
        match symbol {
            Symbol::Function(id) => self.functions[id] = name,
            Symbol::Global(id) => self.globals[id] = name,
            Symbol::Locals(rank) => self.locals_by_rank[rank] = name,
        }
    }

    /// The game's functions are `CamelCase`, and its globals are `UPPER_CASE` or start with `bj_`.
    fn may_be_the_games(&self, name: &str) -> bool {
        if self.knows_game || name.len() < 3 {
            return false;
        }
        let is_mixed = name.contains('_') && name.contains(|letter: char| letter.is_ascii_lowercase());
        name.starts_with("bj_") || name.as_bytes()[0].is_ascii_uppercase() && !is_mixed
    }
}

/// The last number tried after each wish, so that many equal wishes cost linear time.
#[derive(Default)]
struct Suffixes(FxHashMap<Spelling, u32>);

impl Suffixes {
    fn vary(&mut self, wish: Spelling, is_free: impl Fn(&str) -> bool) -> Spelling {
        if is_free(&wish) {
            return wish;
        }
        let last = self.0.entry(wish.clone()).or_insert(1);
        loop {
            *last += 1;
            let name = format!("{wish}_{last}");
            if is_free(&name) {
                return name.into();
            }
        }
    }
}

/// Reports the names that must be kept and cannot be.
pub fn unavailable(
    kept: impl Iterator<Item = (Name, Option<Place>)>,
    is_legal: impl Fn(&str) -> bool,
    game: &GameNames,
) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    let judge = |(name, place): (Name, Option<Place>)| {
        let fault = if !is_legal(name.as_str()) {
            "it is not a legal name there"
        } else if game.is_complete && game.declared.contains(&name) {
            "the game has that name too"
        } else if !seen.insert(name) {
            "something else must keep that name too"
        } else {
            return None;
        };
        let message = format!("`{name}` must keep its name in the script, but {fault}");
        Some(Diagnostic::new(&codes::UNAVAILABLE_NAME, place.map(Place::span), message).with_hint("rename it"))
    };
    kept.filter_map(judge).collect()
}

/// JASS's rule for names, which is stricter than Lua's.
pub fn is_legal(name: &str) -> bool {
    let bytes = name.as_bytes();
    bytes.first().is_some_and(u8::is_ascii_alphabetic)
        && bytes.last() != Some(&b'_')
        && bytes.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn legal(wish: Name) -> Spelling {
    let wish = wish.as_str();
    if wish.len() <= MAX_LENGTH && is_legal(wish) && !wish.starts_with(RUNTIME_PREFIX) {
        return wish.into();
    }
    let mut name = String::with_capacity(wish.len());
    for byte in wish.bytes() {
        if byte.is_ascii_alphanumeric() {
            name.push(byte.into());
        } else if !name.is_empty() && !name.ends_with('_') {
            name.push('_');
        }
    }
    name.truncate(name.trim_end_matches('_').len());
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) || name.starts_with(RUNTIME_PREFIX) {
        name.insert_str(0, "my_");
    }
    name.truncate(MAX_LENGTH);
    name.truncate(name.trim_end_matches('_').len());
    name.into()
}

/// All legal names without `_`, shortest first.
fn short_name(index: usize) -> String {
    const CHARACTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    const LETTERS: usize = 52;
    let mut name = String::from(CHARACTERS[index % LETTERS] as char);
    let mut rest = index / LETTERS;
    while rest > 0 {
        rest -= 1;
        name.push(CHARACTERS[rest % CHARACTERS.len()] as char);
        rest /= CHARACTERS.len();
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_wish_becomes_legal() {
        let wishes = ["List<int>.add", "_x_", "9lives", "___", "größe", "senf_fail"];
        let names = wishes.map(|wish| legal(Name::new(wish)));
        assert_eq!(names, ["List_int_add", "x", "my_9lives", "my", "gr_e", "my_senf_fail"]);
        assert!(is_legal(&legal(Name::new(&"a_".repeat(4000)))));
    }

    #[test]
    fn short_names_are_distinct_and_grow_slowly() {
        let names: Vec<_> = (0..10_000).map(short_name).collect();
        assert_eq!(names.iter().collect::<FxHashSet<_>>().len(), names.len());
        assert!(names.is_sorted_by_key(String::len) && names.iter().all(|name| is_legal(name)));
        assert_eq!(names.iter().filter(|name| name.len() <= 2).count(), 52 + 52 * 62);
    }
}
