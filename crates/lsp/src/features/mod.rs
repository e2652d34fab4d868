//! One module for each thing that an editor can ask.

mod colours;
mod completion;
pub mod diagnostics;
mod fixes;
mod folding;
mod formatting;
mod hints;
mod hover;
pub mod lenses;
mod matching;
mod navigation;
mod rename;
pub mod semantic_tokens;
mod signature;
mod symbols;

use std::borrow::Cow;

use senf_check::wurst::ide::Cursor;
use senf_source::{FileId, Range, SourceFile, Span, decode};
use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::client::Client;
use crate::protocol::{self, Answer, Error, TextEdit, field};
use crate::workspace::{Documents, Workspace};

pub fn answer(workspace: &mut Workspace, method: &str, params: &Value) -> Answer {
    let feature: fn(View, &Value) -> Answer = match method {
        "workspace/symbol" => return symbols::in_workspace(workspace, params),
        "textDocument/rename" => return rename::rename(workspace, params),
        "textDocument/prepareRename" => rename::prepare,
        "textDocument/completion" => completion::complete,
        "textDocument/hover" => hover::hover,
        "textDocument/signatureHelp" => signature::help,
        "textDocument/definition" | "textDocument/declaration" => navigation::definition,
        "textDocument/typeDefinition" => navigation::type_definition,
        "textDocument/implementation" => navigation::implementations,
        "textDocument/references" => navigation::references,
        "textDocument/documentHighlight" => navigation::highlights,
        "textDocument/documentSymbol" => symbols::in_document,
        "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range" => semantic_tokens::tokens,
        "textDocument/inlayHint" => hints::hints,
        "textDocument/foldingRange" => folding::ranges,
        "textDocument/documentColor" => colours::find,
        "textDocument/colorPresentation" => colours::present,
        "textDocument/formatting" => formatting::format,
        "textDocument/codeLens" => lenses::lenses,
        "textDocument/codeAction" => fixes::fixes,
        _ => return Err(Error::unknown_method(method)),
    };
    workspace.view(&field::<String>(params, "/textDocument/uri")?).map_or(Ok(Value::Null), |view| feature(view, params))
}

/// One file of an analysis, as one editor sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub client: &'a Client,
    pub documents: &'a Documents,
    pub analysis: &'a Analysis,
    pub file: FileId,
}

impl<'a> View<'a> {
    fn of(self, file: FileId) -> Self {
        Self { file, ..self }
    }

    fn source(self) -> &'a SourceFile {
        self.analysis.source(self.file)
    }

    fn text(self) -> &'a [u8] {
        self.source().text()
    }

    fn string(self, range: Range) -> Cow<'a, str> {
        decode::to_utf8(range.slice(self.text()))
    }

    fn uri(self) -> String {
        self.documents.uri(self.source())
    }

    pub fn range(self, range: Range) -> protocol::Range {
        self.client.encoding.range(self.source(), range)
    }

    fn location(self, span: Span) -> Value {
        let there = self.of(span.file);
        json!({ "uri": there.uri(), "range": there.range(span.range) })
    }

    fn edit(self, range: Range, new_text: impl Into<String>) -> TextEdit {
        TextEdit { range: self.range(range), new_text: new_text.into() }
    }

    /// The request's `position`.
    fn offset(self, params: &Value) -> Result<u32, Error> {
        Ok(self.client.encoding.offset(self.source(), field(params, "/position")?))
    }

    /// The request's `range`, or else the whole file.
    fn selection(self, params: &Value) -> Result<Range, Error> {
        let range: Option<protocol::Range> = field(params, "/range")?;
        let whole = Range::new(0, self.text().len() as u32);
        Ok(range.map_or(whole, |range| self.client.encoding.offsets(self.source(), range)))
    }

    fn cursor(self, offset: u32) -> Cursor<'a> {
        let anchor = self.analysis.words(self.file).before(offset).last().map_or(0, |word| word.range.end.min(offset));
        Cursor { file: self.file, text: self.text(), offset, anchor }
    }

    fn language(self) -> &'static str {
        if self.analysis.tree(self.file).is_some() { "wurst" } else { "jass" }
    }
}

fn markdown(text: String) -> Value {
    json!({ "kind": "markdown", "value": text })
}
