//! Packages, their imports, and the order in which they are initialised.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use senf_source::{Diagnostic, FileId, Name, Span, name, spelling};
use senf_syntax::wurst::ast;

use super::{Declarer, Unit};
use crate::wurst::program::{Import, Package, PackageId};
use crate::wurst::report::Target;
use crate::wurst::scope::{Home, PackageSet};
use crate::wurst::{Program, codes};

impl<'a> Declarer<'a> {
    pub(super) fn packages(&mut self) -> Vec<Unit<'a>> {
        self.add_package(name!("JASS"), None);
        let mut units = Vec::new();
        let mut written = Vec::new();
        for (file, tree) in self.files {
            let unit = |package, items| Unit { home: Home { file: *file, package, scope: None }, tree, items };
            if !tree.top_level.is_empty() {
                units.push(unit(Program::TOP_LEVEL, &tree.top_level));
            }
            for package in &tree.packages {
                let id = self.add_package(package.name.name, Some(package.name.range.in_file(*file)));
                units.push(unit(id, &package.items));
                written.push((unit(id, &package.items).home, package));
            }
        }
        for (home, package) in written {
            self.imports(home, package);
        }
        self.order_initialisation();
        self.compute_visibility();
        units
    }

    fn add_package(&mut self, name: Name, span: Option<Span>) -> PackageId {
        let id = self.program.packages.push(Package {
            name,
            is_top_level: span.is_none(),
            init: Vec::new(),
            compiletime: Vec::new(),
            span,
            imports: Vec::new(),
            sees: PackageSet::default(),
            exports: PackageSet::default(),
            code: Vec::new(),
        });
        let Some(span) = span.filter(|_| name != name!("")) else { return id };
        let first = *self.program.package_ids.entry(name).or_insert(id);
        if let Some(other) = self.program.packages[first].span.filter(|_| first != id && name != name!("Wurst")) {
            let diagnostic = Diagnostic::new(&codes::DUPLICATE, span, format!("there is already a package `{name}`"));
            self.report.add(diagnostic.with_label(other, "declared here"));
        }
        id
    }

    fn imports(&mut self, home: Home, package: &ast::Package) {
        let mut imports = Vec::with_capacity(package.imports.len() + 1);
        let mut wants_wurst = package.name.name != name!("Wurst");
        for import in package.imports.iter().filter(|import| !import.package.is_missing()) {
            let (name, span) = (import.package.name, import.package.range.in_file(home.file));
            wants_wurst &= name != name!("Wurst") && name != name!("NoWurst");
            match self.program.find_package(name) {
                Some(id) if id == home.package => {
                    self.report.say(&codes::IMPORT_CYCLE, span, "a package cannot import itself");
                }
                Some(package) => {
                    self.report.refer(span, Target::Package(package));
                    let ast::Import { is_public, is_init_later, .. } = *import;
                    imports.push(Import {
                        package,
                        is_public,
                        is_init_later,
                        span: Some(import.range.in_file(home.file)),
                    });
                }
                None if name == name!("NoWurst") => {}
                None => {
                    let known = self.program.package_ids.keys().map(|name| name.as_str());
                    let diagnostic =
                        Diagnostic::new(&codes::UNKNOWN_PACKAGE, span, format!("there is no package `{name}`"));
                    self.report.add(diagnostic.with_spelling(spelling::closest(name.as_str(), known)));
                    self.program.lacks_imports.insert(home.package);
                }
            }
        }
        if let Some(package) = self.program.find_package(name!("Wurst")).filter(|_| wants_wurst) {
            imports.push(Import { package, is_public: false, is_init_later: false, span: None });
        }
        self.program.packages[home.package].imports = imports;
    }

    fn order_initialisation(&mut self) {
        let program = &self.program;
        let mut order = InitOrder {
            program,
            configs: SecondaryMap::new(),
            is_visited: SecondaryMap::new(),
            path_position: SecondaryMap::new(),
            path: Vec::new(),
            order: Vec::with_capacity(program.packages.len()),
            cycles: Vec::new(),
        };
        for id in program.packages.keys() {
            if let Some(original) = program.configured_package(id) {
                order.configs[original] = Some(id);
            }
        }
        let mut by_name: Vec<_> = program.packages.keys().collect();
        by_name.sort_by_key(|&id| (id != Program::TOP_LEVEL, program.packages[id].name.as_str()));
        by_name.into_iter().for_each(|id| order.visit(id));
        self.report.diagnostics.append(&mut order.cycles);
        self.program.init_order = order.order;
    }

    fn compute_visibility(&mut self) {
        let Program { packages, init_order, .. } = &mut self.program;
        for (id, package) in packages.iter_mut() {
            package.exports.insert(id);
        }
        // In the order of initialisation one round is enough, but for `initlater` imports.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &id in init_order.iter() {
                let mut exports = std::mem::take(&mut packages[id].exports);
                for import in packages[id].imports.iter().filter(|import| import.is_public) {
                    has_grown |= exports.add_all(&packages[import.package].exports);
                }
                packages[id].exports = exports;
            }
        }
        for id in packages.keys() {
            let mut sees = PackageSet::default();
            sees.insert(Program::TOP_LEVEL);
            sees.insert(id);
            for import in &packages[id].imports {
                sees.add_all(&packages[import.package].exports);
            }
            packages[id].sees = sees;
        }
    }
}

impl Program {
    /// All packages, starting from those of `files` in turn. Each comes after its imports but the `initlater` ones.
    /// Unlike in the order of initialisation, a configuration is a package like any other.
    pub fn import_order(&self, files: &[FileId]) -> Vec<PackageId> {
        let positions: FxHashMap<_, _> = files.iter().copied().zip(0..).collect();
        let position = |span: Span| positions.get(&span.file).copied().unwrap_or(usize::MAX);
        let mut starts: Vec<_> = self.packages.keys().collect();
        starts.sort_by_key(|&id| self.packages[id].span.map(position));
        let (mut is_visited, mut order) = (SecondaryMap::new(), Vec::new());
        starts.into_iter().for_each(|id| self.add_after_imports(id, &mut is_visited, &mut order));
        order
    }

    fn add_after_imports(
        &self,
        id: PackageId,
        is_visited: &mut SecondaryMap<PackageId, bool>,
        order: &mut Vec<PackageId>,
    ) {
        if !std::mem::replace(&mut is_visited[id], true) {
            for import in self.packages[id].imports.iter().filter(|import| !import.is_init_later) {
                self.add_after_imports(import.package, is_visited, order);
            }
            order.push(id);
        }
    }

    /// For `X_config`, the package `X`.
    pub(in crate::wurst) fn configured_package(&self, config: PackageId) -> Option<PackageId> {
        self.find_package(Name::new(self.packages[config].name.as_str().strip_suffix("_config")?))
    }
}

struct InitOrder<'a> {
    program: &'a Program,
    configs: SecondaryMap<PackageId, Option<PackageId>>,
    is_visited: SecondaryMap<PackageId, bool>,
    path_position: SecondaryMap<PackageId, Option<usize>>,
    /// The packages being visited, each with its import that is being followed, if that is written in it.
    path: Vec<(PackageId, Option<Span>)>,
    order: Vec<PackageId>,
    cycles: Vec<Diagnostic>,
}

impl InitOrder<'_> {
    fn visit(&mut self, id: PackageId) {
        // A configuration takes its turn just before the package that it configures.
        let id = self.program.configured_package(id).unwrap_or(id);
        if std::mem::replace(&mut self.is_visited[id], true) {
            return;
        }
        self.path_position[id] = Some(self.path.len());
        let config = self.configs[id];
        for owner in [Some(id), config].into_iter().flatten() {
            for import in self.program.packages[owner].imports.iter().filter(|import| !import.is_init_later) {
                self.path.push((id, import.span.filter(|_| owner == id)));
                match self.path_position[import.package] {
                    Some(start) => self.report_cycle(start),
                    None => self.visit(import.package),
                }
                self.path.pop();
            }
        }
        self.path_position[id] = None;
        self.order.extend(config.into_iter().chain([id]));
    }

    fn report_cycle(&mut self, start: usize) {
        let cycle = &self.path[start..];
        // The user cannot mend a cycle that runs through an implicit import or a configuration.
        let Some(spans) = cycle.iter().map(|&(_, span)| span).collect::<Option<Vec<_>>>() else { return };
        let names = cycle.iter().chain(&cycle[..1]).map(|&(id, _)| self.program.packages[id].name.as_str());
        let message = format!("the imports form a cycle: {}", names.collect::<Vec<_>>().join(" -> "));
        let diagnostic = Diagnostic::new(&codes::IMPORT_CYCLE, spans.last().copied(), message);
        self.cycles.push(diagnostic.with_hint("make one of them an `import initlater`"));
    }
}
