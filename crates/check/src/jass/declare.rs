//! Collects the types, globals and functions of each file, in order.

use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use senf_source::{Name, Sources, Span, limits};
use senf_syntax::jass::{self as syntax, ExprKind, Ident, Item, Tree, UnaryOp};

use super::checked::{Entry, Meaning, Site, Unit};
use super::finding::{Finding, NameKind};
use super::rules::Rules;
use super::{Checked, Function, FunctionId, Global, HandleType, Origin, Param, Ty, TypeId, codes};

pub(super) const PRIMITIVES: [(&str, Ty); 6] = [
    ("integer", Ty::Integer),
    ("real", Ty::Real),
    ("boolean", Ty::Boolean),
    ("string", Ty::String),
    ("code", Ty::Code),
    ("handle", Ty::Handle(TypeId::HANDLE)),
];

impl Default for Checked {
    /// A program without JASS files.
    fn default() -> Self {
        let mut checked = Self {
            types: PrimaryMap::new(),
            functions: PrimaryMap::new(),
            globals: PrimaryMap::new(),
            sources: Sources::default(),
            entries: Vec::new(),
            replaced: FxHashMap::default(),
            units: Vec::new(),
            disguises: FxHashMap::default(),
        };
        checked.types.push(HandleType { name: Name::new("handle"), span: None, origin: Origin::Game, parent: None });
        for (name, ty) in PRIMITIVES {
            checked.enter(Name::new(name), Entry { meaning: Meaning::Type(ty), site: Site::default() });
        }
        checked
    }
}

impl Checked {
    /// Makes room in one step, which touches far less memory than growing does.
    pub(super) fn reserve<'a>(&mut self, items: impl Iterator<Item = &'a Item>) {
        let (mut functions, mut globals) = (0, 0);
        for item in items {
            functions += usize::from(matches!(item, Item::Function(_)));
            globals += usize::from(matches!(item, Item::Global(_)));
        }
        self.functions.reserve_exact(functions);
        self.globals.reserve_exact(globals);
        self.entries.resize(Name::count(), None);
    }

    fn enter(&mut self, name: Name, entry: Entry) {
        if self.entries.len() <= name.index() {
            self.entries.resize((name.index() + 1).next_multiple_of(1024), None);
        }
        self.entries[name.index()] = Some(entry);
    }

    /// Adds a file. `skipped` holds the names that syntax errors may have kept from being declared.
    pub(super) fn declare(&mut self, unit: Unit, skipped: &FxHashSet<Name>, findings: &mut Vec<Finding>) {
        let site = Site { unit: self.units.len() as u32, item: 0 };
        let mut declarer = Declarer { checked: self, unit: &unit, site, skipped, first_function: None, findings };
        for item in &unit.syntax.items {
            match item {
                Item::Type { name, parent } => declarer.handle_type(*name, *parent),
                Item::Global(variable) => declarer.global(variable),
                Item::Function(function) => {
                    declarer.function(function, unit.rules_in(function, &declarer.checked.sources))
                }
            }
            declarer.site.item += 1;
        }
        self.units.push(unit);
    }
}

impl Unit {
    pub fn rules_in(&self, function: &syntax::Function, sources: &Sources) -> Rules {
        let mut rules = self.rules;
        if let Some(annotations) = function.annotations.filter(|_| function.body.is_some()) {
            rules.flags.annotate(annotations.slice(sources[self.file].text()));
        }
        rules
    }
}

struct Declarer<'a> {
    checked: &'a mut Checked,
    unit: &'a Unit,
    site: Site,
    skipped: &'a FxHashSet<Name>,
    first_function: Option<Span>,
    findings: &'a mut Vec<Finding>,
}

impl Declarer<'_> {
    fn handle_type(&mut self, name: Ident, parent: Ident) {
        let parent = match self.ty(parent) {
            Ty::Handle(parent) => parent,
            // pjass takes a type that extends a primitive one as another name for it.
            other => return self.define(name, Meaning::Type(other), self.unit.rules),
        };
        if self.checked.lineage(parent).count() > limits::NESTING as usize {
            let message = format!("this type has more than {} ancestors", limits::NESTING);
            self.findings.push(Finding::new(&syntax::codes::TOO_DEEP, self.span(name), message));
            return self.define(name, Meaning::Type(Ty::Unknown), self.unit.rules);
        }
        if let Some(Entry { meaning: Meaning::Type(Ty::Handle(known)), .. }) = self.checked.entry(name.name)
            && self.checked.types[known].origin == Origin::BuiltIn
        {
            if parent < known && !self.checked.extends(known, parent) {
                self.checked.types[known].parent = Some(parent);
            }
            return;
        }
        let ty =
            HandleType { name: name.name, span: Some(self.span(name)), origin: self.unit.origin, parent: Some(parent) };
        let id = self.checked.types.push(ty);
        self.define(name, Meaning::Type(Ty::Handle(id)), self.unit.rules);
    }

    fn global(&mut self, variable: &syntax::Variable) {
        let ty = self.ty(variable.ty);
        if variable.is_array && ty == Ty::Code {
            self.findings.push(code_array(self.span(variable.ty)));
        }
        let id = self.checked.globals.push(Global {
            name: variable.name.name,
            span: self.span(variable.name),
            origin: self.unit.origin,
            ty,
            is_array: variable.is_array,
            is_constant: variable.is_constant,
            literal: variable
                .value
                .filter(|_| variable.is_constant && ty == Ty::Integer)
                .and_then(|value| self.literal(value)),
            has_value: variable.value.is_some(),
            site: self.site,
        });
        self.define(variable.name, Meaning::Global(id), self.unit.rules);
    }

    fn literal(&self, value: Tree) -> Option<i32> {
        let exprs = &self.unit.syntax.exprs;
        match (exprs[value.first].kind, exprs[value.root].kind) {
            (_, ExprKind::Integer(number)) => Some(number),
            (ExprKind::Integer(number), ExprKind::Unary { op: UnaryOp::Minus, operand }) if operand == value.first => {
                Some(number.wrapping_neg())
            }
            _ => None,
        }
    }

    fn function(&mut self, syntax: &syntax::Function, rules: Rules) {
        let params = syntax.params.iter();
        let params =
            params.map(|param| Param { name: param.name.name, span: self.span(param.name), ty: self.ty(param.ty) });
        let function = Function {
            params: params.collect(),
            name: syntax.name.name,
            span: self.span(syntax.name),
            origin: self.unit.origin,
            is_native: syntax.body.is_none(),
            is_constant: syntax.is_constant,
            result: syntax.result.map_or(Ty::Nothing, |result| self.ty(result)),
            site: self.site,
        };
        if !function.is_native {
            self.first_function.get_or_insert(function.span);
        } else if let Some(first) = self.first_function {
            let mut finding =
                Finding::new(&codes::ORDER, function.span, "a native must be declared before any function");
            finding.label(first, "the first function");
            self.findings.push(finding);
        }
        if function.is_native
            && let Some(known) = self.same_game_native(&function)
        {
            return self.merge_native(known, function);
        }
        let is_entry_point =
            function.name == senf_source::name!("main") || function.name == senf_source::name!("config");
        if is_entry_point && !rules.is_pjass && (!function.params.is_empty() || function.result != Ty::Nothing) {
            let message = format!("`{}` must take nothing and return nothing", function.name);
            self.findings.push(Finding::new(&codes::ENTRY_POINT, function.span, message));
        }
        let id = self.checked.functions.push(function);
        self.define(syntax.name, Meaning::Function(id), rules);
    }

    fn same_game_native(&self, native: &Function) -> Option<FunctionId> {
        self.checked.function_named(native.name).filter(|&id| {
            let known = &self.checked.functions[id];
            known.origin.is_game()
                && known.is_native
                && known.result == native.result
                && known.params.iter().map(|param| param.ty).eq(native.params.iter().map(|param| param.ty))
        })
    }

    fn merge_native(&mut self, id: FunctionId, native: Function) {
        let known = &mut self.checked.functions[id];
        if known.origin == Origin::BuiltIn {
            // The real `common.j` may lack this native, so the script's declaration is the one to keep.
            *known = native;
        } else {
            let message = format!("the game declares the native `{}` already", native.name);
            let mut finding = Finding::new(&codes::NATIVE_REDECLARED, native.span, message);
            finding.label(known.span, "declared here");
            self.findings.push(finding);
        }
    }

    fn define(&mut self, name: Ident, meaning: Meaning, rules: Rules) {
        self.findings.extend(long_name(name, self.span(name), rules));
        if let Some(known) = self.checked.entry(name.name) {
            let is_built_in = self.checked.span_of(known.meaning).is_some()
                && self.checked.units.get(known.site.unit as usize).is_some_and(|unit| unit.origin == Origin::BuiltIn);
            if !is_built_in {
                return self.findings.push(duplicate(self.checked, name.name, self.span(name), known.meaning));
            }
            self.checked.replaced.insert(name.name, known);
        }
        self.checked.enter(name.name, Entry { meaning, site: self.site });
    }

    fn ty(&mut self, name: Ident) -> Ty {
        match self.checked.entry(name.name) {
            Some(Entry { meaning: Meaning::Type(ty), .. }) => return ty,
            _ if self.skipped.contains(&name.name) => {}
            _ => self.findings.push(self.checked.not_found(name.name, self.span(name), NameKind::Type, self.site)),
        }
        Ty::Unknown
    }

    fn span(&self, name: Ident) -> Span {
        name.range.in_file(self.unit.file)
    }
}

pub(super) fn duplicate(checked: &Checked, name: Name, span: Span, known: Meaning) -> Finding {
    let mut finding =
        Finding::new(&codes::DUPLICATE, span, format!("`{name}` is already the name of a {}", known.noun()));
    finding.label(checked.span_of(known), "declared here");
    finding
}

pub(super) fn code_array(span: Span) -> Finding {
    let mut finding = Finding::new(&codes::ARRAY, span, "an array cannot hold `code`");
    finding.hint("keep the functions in a `trigger` or `boolexpr` array");
    finding
}

#[inline]
pub(super) fn long_name(name: Ident, span: Span, rules: Rules) -> Option<Finding> {
    let length = (name.range.end - name.range.start) as usize;
    let limit = rules.max_name_length().filter(|&limit| length > limit)?;
    Some(Finding::new(&codes::LONG_NAME, span, format!("this name has {length} characters; old patches take {limit}")))
}
