//! The order of the work, and its division among threads.

use std::cell::RefCell;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use senf_source::decode::Form;
use senf_source::{FileId, Name, Range, Sources};
use senf_syntax::jass::{self as syntax, Item, StmtKind};

use super::checked::{Meaning, Site, Unit};
use super::context::{Context, Scope};
use super::finding::Finding;
use super::rules::Rules;
use super::{Checked, Function, FunctionId, GlobalId, Origin, Shape, Ty, codes, lines, pjass, string_hash};

/// Enough declarations to outweigh handing them to a thread, and few enough to keep the threads level.
const BATCH: usize = 128;

thread_local! {
    /// Fresh memory is slow to touch, so a thread keeps these from one batch to the next.
    static BUFFERS: RefCell<(Scope, syntax::Body)> = RefCell::default();
}

/// Returns the findings of each file, in the order of its text.
pub(super) fn run(sources: &Sources, files: &[(FileId, Origin, Rules)]) -> (Checked, Vec<Vec<Finding>>) {
    let parsed: Vec<_> = files
        .par_iter()
        .with_max_len(1)
        .map(|&(file, _, rules)| syntax::parse(file, sources[file].text(), rules.dialect))
        .collect();

    let mut checked = Checked { sources: sources.clone(), ..Checked::default() };
    checked.reserve(parsed.iter().flat_map(|(file, _)| &file.items));
    let mut findings = Vec::new();
    let mut skipped = FxHashSet::default();
    for (&(file, origin, rules), (syntax, errors)) in files.iter().zip(parsed) {
        let mut found: Vec<Finding> = errors.into_iter().map(Finding::from).collect();
        skipped.extend(&syntax.skipped);
        let unit = Unit { file, origin, rules, syntax };
        if unit.wants_warnings() {
            found.extend(lines::comment_that_runs_on(file, sources[file].text()));
        }
        checked.declare(unit, &skipped, &mut found);
        if rules.has_free_layout {
            found.retain(|finding| ![&codes::ORDER, &syntax::codes::SECOND_GLOBALS].contains(&finding.diagnostic.code));
        }
        pjass::apply_silencing(rules, &mut found);
        findings.push(found);
    }
    checked.find_disguises();

    let globals = checked.globals.iter().filter(|(_, global)| global.has_value && !global.origin.is_trusted());
    let functions = checked.functions.iter().filter(|(_, function)| !function.origin.is_trusted());
    let tasks: Vec<Task> =
        globals.map(|(id, _)| Task::Global(id)).chain(functions.map(|(id, _)| Task::Function(id))).collect();
    // A map's longest functions come last, and no thread should be left alone with them at the end.
    let batches: Vec<_> = tasks
        .par_chunks(BATCH)
        .rev()
        .with_max_len(1)
        .map(|tasks| BUFFERS.with_borrow_mut(|(scope, body)| check_batch(&checked, tasks, &skipped, scope, body)))
        .collect();

    let mut hashed_strings = Vec::new();
    for batch in batches.into_iter().rev() {
        hashed_strings.extend(batch.hashed_strings);
        for (site, found) in batch.findings {
            findings[site.unit as usize].extend(found);
        }
    }
    for (file, finding) in string_hash::collisions(sources, hashed_strings) {
        findings[files.iter().position(|&(other, ..)| other == file).unwrap_or(0)].push(finding);
    }
    for (unit, findings) in checked.units.iter().zip(&mut findings) {
        findings.sort_by_key(|finding| finding.diagnostic.span);
        explain_other_language(unit, sources, findings);
    }
    (checked, findings)
}

#[derive(Clone, Copy)]
enum Task {
    Global(GlobalId),
    Function(FunctionId),
}

struct Batch {
    findings: Vec<(Site, Vec<Finding>)>,
    hashed_strings: Vec<(senf_source::Span, Rules)>,
}

fn check_batch(
    checked: &Checked,
    tasks: &[Task],
    skipped: &FxHashSet<Name>,
    scope: &mut Scope,
    body: &mut syntax::Body,
) -> Batch {
    let mut all = Vec::new();
    for &task in tasks {
        let mut findings = Vec::new();
        body.skipped.clear();
        let (site, rules) = match task {
            Task::Global(id) => check_global(checked, id, scope, &mut findings),
            Task::Function(id) => check_function(checked, id, body, scope, &mut findings),
        };
        if findings.is_empty() {
            continue;
        }
        let skipped_here: FxHashSet<Name> = body.skipped.iter().copied().collect();
        let was_skipped = |name| skipped.contains(&name) || skipped_here.contains(&name);
        findings.retain(|finding| !finding.unknown.is_some_and(|unknown| was_skipped(unknown.name)));
        pjass::apply_silencing(rules, &mut findings);
        all.push((site, findings));
    }
    Batch { findings: all, hashed_strings: std::mem::take(&mut scope.hashed_strings) }
}

fn check_global(checked: &Checked, id: GlobalId, scope: &mut Scope, findings: &mut Vec<Finding>) -> (Site, Rules) {
    let site = checked.globals[id].site;
    let unit = checked.unit(site);
    let mut context = Context::new(checked, site, &unit.syntax.exprs, scope, findings);
    if let Some(value) = checked.initial_value(id) {
        context.initializer(id, value);
        if unit.wants_warnings() {
            context.lint(value.nodes());
        }
    }
    (site, context.rules)
}

fn check_function(
    checked: &Checked,
    id: FunctionId,
    body: &mut syntax::Body,
    scope: &mut Scope,
    findings: &mut Vec<Finding>,
) -> (Site, Rules) {
    let function = &checked.functions[id];
    let (site, unit) = (function.site, checked.unit(function.site));
    let Some(errors) = checked.parse_body(function, body) else {
        let mut context = Context::new(checked, site, &unit.syntax.exprs, scope, findings);
        context.parameters(id);
        return (site, context.rules);
    };
    findings.extend(errors.into_iter().map(Finding::from));
    let mut context = Context::new(checked, site, &body.exprs, scope, findings);
    context.function(id, body);
    if unit.wants_warnings() {
        let has_errors = context.findings.iter().any(|finding| finding.diagnostic.is_error());
        context.lint(body.exprs.iter().map(|(id, _)| id));
        if !has_errors {
            context.follow_flow(body, function.params.len());
        }
    }
    (site, context.rules)
}

/// Replaces the findings of a file that is not JASS at all with the one that says so.
fn explain_other_language(unit: &Unit, sources: &Sources, findings: &mut Vec<Finding>) {
    let is_syntax_error =
        |finding: &Finding| !finding.is_ignored && syntax::codes::ALL.contains(&finding.diagnostic.code);
    if !findings.iter().any(is_syntax_error) {
        return;
    }
    let text = sources[unit.file].text();
    if let Form::Utf16 { .. } = Form::of(text) {
        // Only pjass's files come here undecoded: the game is going to read those very bytes.
        let start = Range::default().in_file(unit.file);
        let mut finding =
            Finding::new(&syntax::codes::CHARACTER, start, "this file is UTF-16, which the game cannot read");
        finding.hint("save it as UTF-8");
        *findings = vec![finding];
    } else if let Some(error) = syntax::detect_vjass(unit.file, text) {
        *findings = vec![error.into()];
    }
}

impl Unit {
    fn wants_warnings(&self) -> bool {
        self.origin == Origin::Script && !self.rules.is_pjass
    }
}

impl Checked {
    /// Returns the syntax errors, or `None` for a native.
    pub(super) fn parse_body(
        &self,
        function: &Function,
        body: &mut syntax::Body,
    ) -> Option<Vec<senf_source::Diagnostic>> {
        let unit = self.unit(function.site);
        let Item::Function(syntax::Function { body: Some(range), .. }) = *self.item(function.site) else { return None };
        Some(syntax::parse_body(unit.file, self.sources[unit.file].text(), range, unit.rules.dialect, body))
    }

    /// On old patches a local gives its type to the global that it hides, for all later code. That is the one way in
    /// which a body bears on others, so it is settled before they are checked.
    fn find_disguises(&mut self) {
        let is_affected = |function: &&Function| {
            !function.origin.is_game() && self.unit(function.site).rules.patch.has_old_shadowing()
        };
        let functions: Vec<&Function> = self.functions.values().filter(is_affected).collect();
        let in_function = |body: &mut syntax::Body, function: &&Function| {
            self.parse_body(function, body);
            let locals = body.stmts.iter().filter(|_| !function.is_native).filter_map(|stmt| {
                let StmtKind::Local(local) = stmt.kind else { return None };
                let Meaning::Global(global) = self.meaning_at(local.name.name, function.site)? else { return None };
                let ty = match self.meaning_at(local.ty.name, function.site) {
                    Some(Meaning::Type(ty)) => ty,
                    _ => Ty::Unknown,
                };
                Some((global, function.site, Shape { ty, is_array: local.is_array }))
            });
            locals.collect::<Vec<_>>()
        };
        let found: Vec<_> = functions.par_iter().map_init(syntax::Body::default, in_function).collect();
        for (global, site, shape) in found.into_iter().flatten() {
            self.disguises.entry(global).or_default().push((site, shape));
        }
    }
}
