//! The state in which one body or initial value is checked, and the lookup of names.

use rustc_hash::FxHashSet;
use senf_source::{Code, FileId, Name, Range, Span, spelling};
use senf_syntax::jass::{self as syntax, ExprId, Exprs, Ident, Item};

use super::checked::{Meaning, Site};
use super::declare::{duplicate, long_name};
use super::finding::{Finding, Line, MAX_SUGGESTIONS, NameKind, Unknown};
use super::pjass::Flag;
use super::rules::Rules;
use super::slots::Slots;
use super::{Checked, Facts, FunctionId, GlobalId, Local, Shape, Target, Ty, codes};

/// Buffers that serve one body after another.
#[derive(Default)]
pub(super) struct Scope {
    pub facts: Facts,
    pub locals: Vec<Local>,
    /// For each local, whether the text so far gives it a value.
    pub is_set: Vec<bool>,
    pub set_globals: FxHashSet<GlobalId>,
    slots: Slots,
    unknown_variables: FxHashSet<Name>,
    /// The string literals given to `StringHash`, from all bodies.
    pub hashed_strings: Vec<(Span, Rules)>,
}

pub(super) struct Context<'a> {
    pub checked: &'a Checked,
    pub site: Site,
    pub file: FileId,
    pub text: &'a [u8],
    pub rules: Rules,
    pub exprs: &'a Exprs,
    /// `None` in a global's initial value.
    pub function: Option<FunctionId>,
    pub is_constant_function: bool,
    pub is_local_initializer: bool,
    /// Whether a syntax error has cost a part of the code.
    pub has_gaps: bool,
    pub scope: &'a mut Scope,
    pub findings: &'a mut Vec<Finding>,
}

impl<'a> Context<'a> {
    pub fn new(
        checked: &'a Checked,
        site: Site,
        exprs: &'a Exprs,
        scope: &'a mut Scope,
        findings: &'a mut Vec<Finding>,
    ) -> Self {
        let unit = checked.unit(site);
        let rules = match checked.item(site) {
            Item::Function(function) => unit.rules_in(function, &checked.sources),
            Item::Type { .. } | Item::Global(_) => unit.rules,
        };
        scope.facts.first = 0;
        scope.facts.list.clear();
        scope.locals.clear();
        scope.is_set.clear();
        scope.set_globals.clear();
        scope.slots.clear();
        scope.unknown_variables.clear();
        Self {
            checked,
            site,
            file: unit.file,
            text: checked.sources[unit.file].text(),
            rules,
            exprs,
            function: None,
            is_constant_function: false,
            is_local_initializer: false,
            has_gaps: false,
            scope,
            findings,
        }
    }

    #[inline]
    pub fn ty(&self, id: ExprId) -> Ty {
        self.scope.facts[id].ty
    }

    pub fn type_name(&self, ty: Ty) -> &'static str {
        self.checked.type_name(ty)
    }

    pub fn span(&self, range: Range) -> Span {
        range.in_file(self.file)
    }

    #[cold]
    pub fn report(&mut self, code: &'static Code, range: Range, message: impl Into<String>) -> &mut Finding {
        self.findings.push_mut(Finding::new(code, range.in_file(self.file), message))
    }

    /// Reports a fault that pjass notices only once it has read the next token, which may be the line end.
    #[cold]
    pub fn report_late(&mut self, code: &'static Code, range: Range, message: impl Into<String>) -> &mut Finding {
        let line = self.line_after(range);
        self.report(code, range, message).on_pjass_line(line)
    }

    pub fn line_after(&self, range: Range) -> Line {
        Line { offset: range.end, shift: syntax::ends_line(self.text, range.end).into() }
    }

    /// Adds a parameter or local.
    pub fn declare_local(&mut self, name: Ident, shape: Shape, is_set: bool) {
        let span = self.span(name.range);
        self.findings.extend(long_name(name, span, self.rules));
        if let Some(earlier) = self.scope.slots.push(name.name) {
            let earlier = self.span(self.scope.locals[earlier as usize].range);
            self.report(&codes::DUPLICATE, name.range, format!("this function already has a variable `{}`", name.name))
                .label(earlier, "declared here");
        }
        self.scope.locals.push(Local { name: name.name, range: name.range, shape });
        self.scope.is_set.push(is_set || shape.is_array);

        let Some(hidden) = self.checked.meaning_at(name.name, self.site) else { return };
        match self.checked.span_of(hidden) {
            None => self.findings.push(duplicate(self.checked, name.name, span, hidden)),
            Some(declaration) if self.rules.has(Flag::Shadow) && !shape.is_array => {
                self.report(&codes::SHADOWING, name.range, format!("`{}` hides a {}", name.name, hidden.noun()))
                    .label(declaration, "declared here");
            }
            Some(_) => {}
        }
    }

    pub fn type_named(&mut self, name: Ident) -> Ty {
        match self.checked.meaning_at(name.name, self.site) {
            Some(Meaning::Type(ty)) => {
                self.refuse_hidden_type(name, ty);
                ty
            }
            _ => {
                self.not_found(name, NameKind::Type);
                Ty::Unknown
            }
        }
    }

    pub fn refuse_hidden_type(&mut self, name: Ident, ty: Ty) {
        if matches!(ty, Ty::Handle(id) if id != super::TypeId::HANDLE)
            && let Some(slot) = self.scope.slots.get(name.name)
        {
            let local = self.span(self.scope.locals[slot as usize].range);
            self.report(&codes::WRONG_KIND, name.range, format!("the type `{}` is hidden by a variable", name.name))
                .label(local, "declared here");
        }
    }

    #[inline(always)]
    pub fn function_named(&mut self, name: Name, expr: ExprId) -> Option<FunctionId> {
        if let Some(Meaning::Function(id)) = self.checked.meaning_at(name, self.site) {
            return Some(id);
        }
        self.unknown_function(expr);
        None
    }

    #[cold]
    fn unknown_function(&mut self, expr: ExprId) {
        if let Some(ident) = self.exprs[expr].ident() {
            self.not_found(ident, NameKind::Function);
        }
    }

    #[inline(always)]
    pub fn variable_named(&mut self, name: Name, expr: ExprId) -> Option<(Target, Shape)> {
        if let Some(slot) = self.scope.slots.get(name) {
            return Some((Target::Local(slot), self.scope.locals[slot as usize].shape));
        }
        if let Some(Meaning::Global(id)) = self.checked.meaning_at(name, self.site) {
            let shape = if self.checked.disguises.is_empty() {
                self.checked.globals[id].shape()
            } else {
                self.disguised_shape(id)
            };
            return Some((Target::Global(id), shape));
        }
        self.unknown_variable(name, expr);
        None
    }

    #[cold]
    fn unknown_variable(&mut self, name: Name, expr: ExprId) {
        if self.scope.unknown_variables.insert(name)
            && let Some(ident) = self.exprs[expr].ident()
        {
            self.not_found(ident, NameKind::Variable);
        }
    }

    fn disguised_shape(&self, id: GlobalId) -> Shape {
        let disguises = self.checked.disguises.get(&id).map_or(&[][..], Vec::as_slice);
        let earlier = &disguises[..disguises.partition_point(|&(site, _)| site < self.site)];
        earlier.last().map_or_else(|| self.checked.globals[id].shape(), |&(_, shape)| shape)
    }

    #[cold]
    fn not_found(&mut self, name: Ident, kind: NameKind) {
        let mut finding = self.checked.not_found(name.name, self.span(name.range), kind, self.site);
        if kind == NameKind::Variable && finding.diagnostic.hint.is_none() && self.findings.len() < MAX_SUGGESTIONS {
            let locals = self.scope.locals.iter().map(|local| local.name.as_str());
            finding.diagnostic = finding.diagnostic.with_spelling(spelling::closest(name.name.as_str(), locals));
        }
        self.findings.push(finding);
    }
}

impl Checked {
    /// The error for a name that is not a `kind` at `site`.
    pub(super) fn not_found(&self, name: Name, span: Span, kind: NameKind, site: Site) -> Finding {
        let noun = kind.noun();
        let mut finding = match self.entry(name) {
            None => Finding::new(&codes::UNKNOWN_NAME, span, format!("there is no {noun} `{name}`")),
            Some(entry) => {
                let mut finding = match (entry.meaning, kind) {
                    (Meaning::Type(_), NameKind::Type)
                    | (Meaning::Function(_), NameKind::Function)
                    | (Meaning::Global(_), NameKind::Variable) => {
                        let message = format!("the {noun} `{name}` is used before its declaration");
                        let mut finding = Finding::new(&codes::UNKNOWN_NAME, span, message);
                        finding.hint("move the declaration up: JASS reads a script from top to bottom");
                        finding
                    }
                    (meaning, _) => {
                        let message = format!("`{name}` is a {}, not a {noun}", meaning.noun());
                        let mut finding = Finding::new(&codes::WRONG_KIND, span, message);
                        if matches!((meaning, kind), (Meaning::Function(_), NameKind::Variable)) {
                            finding.hint(format!("call it with `{name}()`, or pass it as `function {name}`"));
                        }
                        finding
                    }
                };
                finding.label(self.span_of(entry.meaning), "declared here");
                finding
            }
        };
        finding.unknown = Some(Unknown { name, kind, site });
        finding
    }
}
