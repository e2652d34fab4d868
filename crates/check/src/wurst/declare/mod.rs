//! Collects every declaration, in steps that each need only the ones before.

mod config;
mod hierarchy;
mod instances;
mod jass;
mod members;
mod modules;
mod packages;
mod types;

use std::sync::Arc;

use senf_source::{FileId, Name};
use senf_syntax::wurst::ast::{self, Flags, Item};

use super::overload_index::OverloadIndex;
use super::program::{ClassId, PackageId};
use super::report::Report;
use super::resolve::Resolver;
use super::scope::{Entry, Home, Key, Symbol};
use super::ty::Ty;
use super::{Program, code};

/// The items of one package, or the JASS of one Wurst file.
#[derive(Clone, Copy)]
struct Unit<'a> {
    home: Home,
    tree: &'a ast::File,
    items: &'a [Item],
}

struct Declarer<'a> {
    program: Program,
    report: &'a mut Report,
    files: &'a [(FileId, Arc<ast::File>)],
    /// The class made for each package-level class, interface and module.
    classes: rustc_hash::FxHashMap<(FileId, ast::ClassId), ClassId>,
}

pub fn declare(files: &[(FileId, Arc<ast::File>)], jass: &crate::jass::Checked, report: &mut Report) -> Program {
    let program = Program { files: files.iter().cloned().collect(), ..Program::default() };
    let mut declarer = Declarer { program, report, files, classes: Default::default() };
    declarer.reserve(jass);
    let units = declarer.packages();
    declarer.jass(jass);
    let plain_types = declarer.type_names(&units);
    declarer.use_modules();
    declarer.plain_type_contents(&plain_types);
    declarer.hierarchy();
    let instances = declarer.members(&units);
    declarer.link_module_overrides();
    declarer.instances(&instances);
    let replaced = declarer.configure();
    declarer.array_sizes();
    declarer.program.overloads = OverloadIndex::of(&declarer.program);
    code::infer_variable_types(&mut declarer.program, declarer.report);
    declarer.check_configured_types(&replaced);
    declarer.program
}

impl<'a> Declarer<'a> {
    fn reserve(&mut self, jass: &crate::jass::Checked) {
        let total = |count: fn(&ast::File) -> usize| self.files.iter().map(|(_, tree)| count(tree)).sum::<usize>();
        let functions = total(|tree| tree.functions.len() + tree.classes.len()) + jass.functions.len();
        let variables = total(|tree| tree.variables.len()) + jass.globals.len();
        // Modules multiply their members, and room that stays unused costs nothing.
        self.program.functions.reserve(2 * functions);
        self.program.variables.reserve(2 * variables);
        self.program.names.reserve(functions / 2 + variables);
    }

    /// A handle on a tree that does not borrow the program.
    fn tree(&self, file: FileId) -> Arc<ast::File> {
        Arc::clone(&self.program.files[&file])
    }

    fn resolve(&mut self, home: Home, node: ast::TypeId) -> Ty {
        Resolver::new(&self.program, home).ty(node, self.report)
    }

    /// Files a symbol in the class or package at `home`.
    fn name(&mut self, home: Home, name: Name, flags: Flags, symbol: Symbol) {
        match home.scope {
            Some(scope) => self.program.scopes[scope].members.entry(name).or_default().push(symbol),
            None => self.name_in_package(home.package, name, flags, None, symbol),
        }
    }

    fn name_in_package(&mut self, package: PackageId, name: Name, flags: Flags, extends: Option<Ty>, symbol: Symbol) {
        let is_public = package == Program::TOP_LEVEL || flags.has(Flags::PUBLIC);
        let key = Key { name, private_to: (!is_public).then_some(package), extends };
        self.program.names.add(key, Entry { symbol, package });
    }
}
