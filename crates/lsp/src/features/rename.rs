//! Renaming. The renamed program is checked first, and a rename that would break it or change its meaning is refused.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use senf_driver::codes::PACKAGE_FILE_NAME;
use senf_source::{Diagnostic, FileId, Range, SourceFile};
use senf_syntax::wurst::lexer::is_word_byte;
use senf_syntax::wurst::token;
use serde_json::{Value, json};

use super::View;
use super::navigation::named;
use crate::analysis::{Analysis, Kind, Occurrence};
use crate::protocol::{Answer, Error, field};
use crate::uri;
use crate::workspace::Workspace;

pub fn prepare(view: View, params: &Value) -> Answer {
    let Some(occurrence) = named(view, view.offset(params)?) else { return Ok(Value::Null) };
    check_renamable(view, occurrence)?;
    Ok(json!({ "range": view.range(occurrence.range), "placeholder": view.string(occurrence.range) }))
}

fn check_renamable(view: View, occurrence: Occurrence) -> Result<(), Error> {
    let analysis = view.analysis;
    let (name, kind) = (analysis.name(occurrence.entity), analysis.kind(occurrence.entity));
    let is_keyword = token::Kind::of_word(name.as_str().as_bytes()).is_reserved() && view.language() == "wurst";
    let family = analysis.family(occurrence.entity);
    if !analysis.is_spelled(view.file, occurrence) || kind == Kind::Constructor || is_keyword || family.is_empty() {
        return Err(Error::refused("this is not a name that can be changed"));
    }
    if let Some(span) = family.iter().find(|span| !analysis.is_own(span.file)) {
        let file = file_name(analysis.source(span.file).path());
        return Err(Error::refused(format!("`{name}` is declared in {file}, which is not one of your own files")));
    }
    if analysis.is_found_by_name(occurrence.entity) {
        return Err(Error::refused(format!("`{name}` is found by its name, so that must stay")));
    }
    Ok(())
}

/// A rename, worked out but not yet checked.
struct Plan {
    edit: Value,
    texts: Vec<SourceFile>,
    /// Where the new name will stand.
    places: Vec<(PathBuf, Range)>,
    errors_before: Vec<(&'static str, Option<(PathBuf, u32)>)>,
}

pub fn rename(workspace: &mut Workspace, params: &Value) -> Answer {
    let (uri, new_name) = (field::<String>(params, "/textDocument/uri")?, field::<String>(params, "/newName")?);
    let Some(view) = workspace.view(&uri) else { return Ok(Value::Null) };
    let occurrence = named(view, view.offset(params)?).ok_or_else(|| Error::refused("there is no name here"))?;
    check_renamable(view, occurrence)?;
    if !new_name.bytes().all(is_word_byte) || new_name.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
        return Err(Error::refused(format!("`{new_name}` is not a name: it takes letters, digits and `_`")));
    }
    let Plan { edit, texts, places, errors_before } = plan(view, occurrence, &new_name)?;
    let after = workspace.imagine(&uri, texts).ok_or_else(|| Error::refused("the project cannot be read"))?;
    if let Some(error) = errors(&after).find(|error| !errors_before.contains(&identity(&after, error))) {
        let place =
            identity(&after, error).1.map(|(path, line)| format!(" ({}:{line})", file_name(&path))).unwrap_or_default();
        return Err(Error::refused(format!("the new name would cause an error: {}{place}", error.message)));
    }
    if !names_one_thing(&after, &places) {
        return Err(Error::refused(format!("`{new_name}` is taken: some uses would come to mean something else")));
    }
    Ok(edit)
}

fn plan(view: View, occurrence: Occurrence, new_name: &str) -> Result<Plan, Error> {
    let (analysis, entity) = (view.analysis, occurrence.entity);
    let mut by_file: BTreeMap<FileId, Vec<Range>> = BTreeMap::new();
    for (file, found) in analysis.references(entity, &analysis.family(entity)) {
        if analysis.is_spelled(file, found) {
            by_file.entry(file).or_default().push(found.range);
        }
    }
    if let Some(&file) = by_file.keys().find(|&&file| !analysis.is_own(file)) {
        let (name, file) = (analysis.name(entity), file_name(analysis.source(file).path()));
        return Err(Error::refused(format!("`{name}` is used in {file}, which is not one of your own files")));
    }

    let (mut texts, mut places, mut edits) = (Vec::new(), Vec::new(), Vec::new());
    for (&file, ranges) in &by_file {
        let there = view.of(file);
        let (mut text, mut done) = (Vec::new(), 0);
        for range in ranges {
            text.extend_from_slice(Range::new(done, range.start).slice(there.text()));
            let start = text.len() as u32;
            text.extend_from_slice(new_name.as_bytes());
            places.push((there.source().path().to_owned(), Range::new(start, text.len() as u32)));
            done = range.end;
        }
        text.extend_from_slice(&there.text()[done as usize..]);
        texts.push(SourceFile::new(there.source().path(), text));
        edits.push((there.uri(), json!(ranges.iter().map(|&range| there.edit(range, new_name)).collect::<Vec<_>>())));
    }
    let edit = match file_rename(view, occurrence, new_name)? {
        None => json!({ "changes": Value::from_iter(edits) }),
        Some(rename) => {
            let change = |(uri, edits)| json!({ "textDocument": { "uri": uri, "version": null }, "edits": edits });
            json!({ "documentChanges": edits.into_iter().map(change).chain([rename]).collect::<Value>() })
        }
    };
    Ok(Plan { edit, texts, places, errors_before: errors(analysis).map(|error| identity(analysis, error)).collect() })
}

/// A package takes its file along.
fn file_rename(view: View, occurrence: Occurrence, new_name: &str) -> Result<Option<Value>, Error> {
    let (analysis, entity) = (view.analysis, occurrence.entity);
    let Some(span) = analysis.declaration(entity).filter(|_| analysis.kind(entity) == Kind::Package) else {
        return Ok(None);
    };
    let (old, old_name) = (analysis.source(span.file).path(), analysis.name(entity).as_str());
    if old.file_stem().is_none_or(|stem| stem != old_name) || old_name == new_name {
        return Ok(None);
    }
    let new = old.with_file_name(new_name).with_extension(old.extension().unwrap_or_default());
    if !view.client.renames_files {
        return Err(Error::refused("the package's file must be renamed too, which this editor cannot do"));
    }
    if new.exists() && !old_name.eq_ignore_ascii_case(new_name) {
        return Err(Error::refused(format!("{} exists already", file_name(&new))));
    }
    Ok(Some(json!({ "kind": "rename", "oldUri": view.of(span.file).uri(), "newUri": uri::of_path(&new) })))
}

/// The imagined program keeps its file names, so those do not count.
fn errors(analysis: &Analysis) -> impl Iterator<Item = &Diagnostic> {
    analysis.session.diagnostics.iter().filter(|found| found.is_error() && *found.code != PACKAGE_FILE_NAME)
}

/// What stays the same about an error through a rename.
fn identity(analysis: &Analysis, error: &Diagnostic) -> (&'static str, Option<(PathBuf, u32)>) {
    let place = |span: senf_source::Span| {
        (analysis.source(span.file).path().to_owned(), analysis.session.sources.line(span.place()))
    };
    (error.code.name, error.span.map(place))
}

/// Whether the names at `places`, and no others, stand for one family of declarations.
fn names_one_thing(analysis: &Analysis, places: &[(PathBuf, Range)]) -> bool {
    let spelled = |file, found: &Occurrence| {
        analysis.is_spelled(file, *found) && analysis.kind(found.entity) != Kind::Constructor
    };
    let first = places.first().and_then(|(path, range)| {
        let file = analysis.file(path)?;
        analysis.occurrences_at(file, range.start).into_iter().find(|found| spelled(file, found))
    });
    let Some(Occurrence { entity, .. }) = first else { return false };
    let found = analysis.references(entity, &analysis.family(entity));
    let found: Vec<_> = found.iter().filter(|(file, it)| analysis.is_spelled(*file, *it)).collect();
    let is_planned = |&&(file, it): &&(FileId, Occurrence)| {
        places.iter().any(|(path, range)| *range == it.range && path == analysis.source(file).path())
    };
    found.len() == places.len() && found.iter().all(is_planned)
}

fn file_name(path: &Path) -> std::borrow::Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}
