//! Quick fixes for the diagnostics at the cursor.

use senf_check::wurst::codes::{INVALID_SWITCH, NOT_IMPLEMENTED, UNKNOWN_NAME, UNUSED_IMPORT};
use senf_check::wurst::ide::Model;
use senf_check::wurst::ty::Ty;
use senf_source::{Diagnostic, Dialect, Name, Range};
use senf_syntax::jass;
use senf_syntax::wurst::ast::{ExprId, ExprKind, File, Item, StmtId, StmtKind, TypeId};
use senf_syntax::wurst::lexer::is_word_byte;
use serde_json::{Value, json};

use super::{View, diagnostics};
use crate::analysis::WordKind;
use crate::protocol::{Answer, TextEdit};
use crate::text::{indentation, line_end, whole_line};

/// Fixes for more would not fit a menu, and a selection can hold thousands.
const MOST_DIAGNOSTICS: usize = 50;
/// Nobody wants a function with more, and finding their types takes long.
const MOST_PARAMS: usize = 100;

struct Fix {
    title: String,
    edits: Vec<TextEdit>,
}

impl Fix {
    fn new(title: impl Into<String>, edit: TextEdit) -> Self {
        Self { title: title.into(), edits: vec![edit] }
    }
}

pub fn fixes(view: View, params: &Value) -> Answer {
    let selection = view.selection(params)?;
    // Editors that send only the cursor expect the fixes of its whole line.
    let lines = whole_line(view.source(), selection.start).to(whole_line(view.source(), selection.end));
    let mut actions = Vec::new();
    for (range, diagnostic) in in_file(view)
        .filter(|(range, _)| range.start < lines.end.max(1) && lines.start <= range.end)
        .take(MOST_DIAGNOSTICS)
    {
        let found = match view.analysis.tree(view.file) {
            Some((model, tree)) => wurst_fixes(view, model, tree, diagnostic, range),
            None => spelling(view, diagnostic, range).into_iter().chain(create_jass_function(view, range)).collect(),
        };
        actions.extend(found.into_iter().enumerate().map(|(index, fix)| {
            json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": [diagnostics::describe(view, diagnostic)],
                "isPreferred": index == 0,
                "edit": { "changes": { view.uri(): fix.edits } },
            })
        }));
    }
    Ok(actions.into())
}

fn in_file(view: View<'_>) -> impl Iterator<Item = (Range, &Diagnostic)> {
    let all = view.analysis.session.diagnostics.iter();
    all.filter_map(move |found| Some((found.span.filter(|span| span.file == view.file)?.range, found)))
}

fn spelling(view: View, diagnostic: &Diagnostic, range: Range) -> Option<Fix> {
    let likely = diagnostic.hint.as_ref()?.strip_prefix("did you mean `")?.strip_suffix("`?")?;
    let is_name = range.slice(view.text()).iter().copied().chain(likely.bytes()).all(is_word_byte);
    is_name.then(|| Fix::new(format!("Change to `{likely}`"), view.edit(range, likely)))
}

fn wurst_fixes(view: View, model: &Model, tree: &File, diagnostic: &Diagnostic, range: Range) -> Vec<Fix> {
    match diagnostic.code {
        code if *code == UNKNOWN_NAME => imports(view, model, range)
            .into_iter()
            .chain(spelling(view, diagnostic, range))
            .chain(create_function(view, model, tree, range))
            .collect(),
        code if *code == UNUSED_IMPORT => remove_imports(view, range),
        code if *code == NOT_IMPLEMENTED => Vec::from_iter(add_overrides(view, model, tree, range)),
        code if *code == INVALID_SWITCH => Vec::from_iter(add_cases(view, model, tree, range)),
        _ => Vec::from_iter(spelling(view, diagnostic, range)),
    }
}

fn imports(view: View, model: &Model, range: Range) -> Vec<Fix> {
    let (name, cursor) = (Name::from_bytes(range.slice(view.text())), view.cursor(range.end));
    let dot = view.analysis.words(view.file).before(range.start).last().copied().filter(|it| it.kind == WordKind::Dot);
    let receiver_types = dot.map(|dot| model.members_at(cursor, dot.range.end, |_| false).receiver_types);
    let mut exports = view.analysis.exports(model.imports_at(cursor), |own| own == name);
    exports.retain(|export| match (export.extends, &receiver_types) {
        (Some(extended), Some(types)) => types.contains(&extended),
        (extended, types) => extended.is_none() && types.is_none(),
    });
    exports.sort_by_key(|export| export.package.as_str());
    exports.dedup_by_key(|export| export.package);
    let fix = |package| Some(Fix::new(format!("Import `{package}`"), add_import(view, range.start, package)?));
    exports.iter().filter_map(|export| fix(export.package)).collect()
}

/// Imports `name` into the package at `offset`, below its other imports.
pub fn add_import(view: View, offset: u32, name: Name) -> Option<TextEdit> {
    let (_, tree) = view.analysis.tree(view.file)?;
    let package = tree.packages.iter().rfind(|package| package.range.start <= offset)?;
    let above = package.imports.last().map_or(package.name.range, |import| import.range);
    Some(insert_below(view, above.end, [format!("{}import {name}", indentation(view.source(), above.start))]))
}

fn remove_imports(view: View, range: Range) -> Vec<Fix> {
    let remove = |range: Range| view.edit(whole_line(view.source(), range.start), "");
    let all: Vec<_> =
        in_file(view).filter(|(_, found)| *found.code == UNUSED_IMPORT).map(|(range, _)| remove(range)).collect();
    let remove_all = (all.len() > 1).then(|| Fix { title: "Remove all unused imports".to_owned(), edits: all });
    [Fix::new("Remove the import", remove(range))].into_iter().chain(remove_all).collect()
}

fn add_overrides(view: View, model: &Model, tree: &File, name: Range) -> Option<Fix> {
    let class = tree.classes.values().find(|class| class.name.range == name)?;
    let headers = Some(model.missing_overrides(name.in_file(view.file))).filter(|headers| !headers.is_empty())?;
    let step = indent_step(view, tree);
    let indent = indentation(view.source(), name.start) + &step;
    let lines = headers.iter().flat_map(|(header, result)| stub(model, header, *result, &indent, &step));
    Some(Fix::new("Implement the missing functions", insert_below(view, class.range.end, lines)))
}

fn add_cases(view: View, model: &Model, tree: &File, range: Range) -> Option<Fix> {
    // Inner statements come first in the table.
    let (whole, subject, cases) = tree.stmts.values().find_map(|statement| match statement.kind {
        StmtKind::Switch { subject, cases, default: None } if statement.range.touches(range.start) => {
            Some((statement.range, subject, cases))
        }
        _ => None,
    })?;
    let missing = Some(model.missing_cases(view.file, subject, &tree[cases])).filter(|missing| !missing.is_empty())?;
    let step = indent_step(view, tree);
    let first_case = tree[cases].first().map(|case| indentation(view.source(), case.range.start));
    let indent = first_case.unwrap_or_else(|| indentation(view.source(), whole.start) + &step);
    let lines = missing.iter().flat_map(|member| [format!("{indent}case {member}"), format!("{indent}{step}skip")]);
    Some(Fix::new("Add the missing cases", insert_below(view, whole.end, lines)))
}

/// Below the declaration that calls it: a function, or for a call on a value an extension function.
fn create_function(view: View, model: &Model, tree: &File, range: Range) -> Option<Fix> {
    let (call, receiver, args) = tree.exprs.iter().find_map(|(id, expr)| match expr.kind {
        ExprKind::Call { name, args, .. } if name.range == range => Some((id, None, args)),
        ExprKind::MethodCall { receiver, name, args, .. } if name.range == range => Some((id, Some(receiver), args)),
        _ => None,
    })?;
    if args.len() > MOST_PARAMS {
        return None;
    }
    let items = tree.packages.iter().flat_map(|package| &package.items).map(|&item| item_range(tree, item));
    let caller = items.into_iter().find(|item| item.touches(range.start))?;
    let show = |ty: Option<Ty>| ty.map_or("int".to_owned(), |ty| model.program.show(ty));
    let extended = match receiver {
        Some(receiver) => model.program.show(model.types_of(view.file, &[receiver])[0]?) + ".",
        None => String::new(),
    };
    let mut params: Vec<(String, String)> = Vec::new();
    for (index, (&arg, ty)) in tree[args].iter().zip(model.types_of(view.file, &tree[args])).enumerate() {
        let name = match tree[arg].kind {
            ExprKind::Name(name) if params.iter().all(|(_, taken)| taken != name.name.as_str()) => {
                name.name.to_string()
            }
            _ => format!("value{}", index + 1),
        };
        params.push((show(ty), name));
    }
    let params: Vec<_> = params.iter().map(|(ty, name)| format!("{ty} {name}")).collect();
    let (name, indent) = (view.string(range), indentation(view.source(), caller.start));
    let header = format!("function {extended}{name}({})", params.join(", "));
    let lines = stub(model, &header, expected_result(view, model, tree, call), &indent, &indent_step(view, tree));
    Some(Fix::new(format!("Create the function `{name}`"), insert_below(view, caller.end, lines)))
}

/// What a call must give, as far as the statement around it says.
fn expected_result(view: View, model: &Model, tree: &File, call: ExprId) -> Ty {
    let written = |ty: Option<TypeId>| model.written_type(view.file, ty?);
    let is_call = |expr| tree.unparenthesised(expr) == call;
    let start = tree[call].range.start;
    let statement = tree.stmts.values().find(|statement| statement.range.touches(start));
    let known = match statement.map(|statement| statement.kind) {
        Some(StmtKind::Expr(expr)) if is_call(expr) => Some(Ty::Nothing),
        Some(StmtKind::Local(local)) => written(local.ty),
        Some(StmtKind::Assign { target, .. }) => model.types_of(view.file, &[target])[0],
        Some(StmtKind::If { .. } | StmtKind::While { .. }) => Some(Ty::Bool),
        Some(StmtKind::Return(_)) => {
            tree.functions.values().find(|it| it.range.touches(start)).and_then(|it| written(it.result))
        }
        Some(_) => None,
        None => tree.variables.values().find(|it| it.range.touches(start)).and_then(|it| written(it.ty)),
    };
    known.unwrap_or(Ty::Int)
}

/// Above the function that calls it, since JASS sees only upwards.
fn create_jass_function(view: View, range: Range) -> Option<Fix> {
    let analysis = view.analysis;
    let words = analysis.words(view.file);
    let at = words.code.iter().position(|word| word.range == range && word.kind == WordKind::Name)?;
    let is_call = words.code[..at].last()?.range.slice(view.text()) == b"call";
    if !is_call || analysis.jass.symbol(Name::from_bytes(range.slice(view.text()))).is_some() {
        return None;
    }
    let (file, _) = jass::parse(view.file, view.text(), Dialect::Game);
    let caller = file.items.iter().find_map(|item| match item {
        jass::Item::Function(function) if function.range.touches(range.start) => Some(function.range.start),
        _ => None,
    })?;
    let mut params = Vec::new();
    let mut depth = 0;
    for pair in words.code[at + 1..].windows(2).take_while(|pair| pair[0].kind != WordKind::End) {
        depth += i32::from(pair[0].kind == WordKind::Open) - i32::from(pair[0].kind == WordKind::Close);
        if depth == 1 && matches!(pair[0].kind, WordKind::Open | WordKind::Comma) && pair[1].kind != WordKind::Close {
            params.push(format!("{} value{}", analysis.jass_type_at(view.file, pair[1].range), params.len() + 1));
        }
    }
    let params = if params.is_empty() { "nothing".to_owned() } else { params.join(", ") };
    let (name, end, start) = (view.string(range), line_end(view.source()), whole_line(view.source(), caller).start);
    let text = format!("function {name} takes {params} returns nothing{end}endfunction{end}{end}");
    Some(Fix::new(format!("Create the function `{name}`"), view.edit(Range::new(start, start), text)))
}

fn item_range(tree: &File, item: Item) -> Range {
    match item {
        Item::Function(id) => tree[id].range,
        Item::Variable(id) => tree[id].range,
        Item::Class(id) => tree[id].range,
        Item::Tuple(id) => tree[id].range,
        Item::Enum(id) => tree[id].range,
        Item::NativeType(id) => tree[id].range,
        Item::Instance(id) => tree[id].range,
    }
}

/// A blank line, and a function that does the least that compiles.
fn stub(model: &Model, header: &str, result: Ty, indent: &str, step: &str) -> [String; 3] {
    let (returns, body) = match result {
        Ty::Nothing => (String::new(), "skip".to_owned()),
        ty => (format!(" returns {}", model.program.show(ty)), format!("return {}", model.default_value(ty))),
    };
    [String::new(), format!("{indent}{header}{returns}"), format!("{indent}{step}{body}")]
}

/// One level of the file's indentation.
fn indent_step(view: View, tree: &File) -> String {
    let bodies = tree.functions.values().filter_map(|it| Some((it.signature, *tree[it.body?.statements].first()?)));
    let step = |(header, first): (Range, StmtId)| {
        let inner = indentation(view.source(), tree[first].range.start);
        Some(inner.strip_prefix(&indentation(view.source(), header.start))?.to_owned()).filter(|step| !step.is_empty())
    };
    let any_line = || {
        (1..=view.source().line_count())
            .map(|line| indentation(view.source(), view.source().line_range(line).start))
            .find(|it| it.len() > 1 || it == "\t")
    };
    bodies.into_iter().find_map(step).or_else(any_line).unwrap_or_else(|| "\t".to_owned())
}

/// Inserts lines below the one that holds `offset`.
fn insert_below(view: View, offset: u32, lines: impl IntoIterator<Item = String>) -> TextEdit {
    let (source, end) = (view.source(), line_end(view.source()));
    let at = source.line_range(source.line(offset)).end;
    view.edit(Range::new(at, at), lines.into_iter().map(|line| format!("{end}{line}")).collect::<String>())
}
