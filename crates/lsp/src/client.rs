//! What the editor can do, and what the server offers it.

use std::path::PathBuf;

use senf_driver::GameApi;
use serde_json::{Value, json};

use crate::features::semantic_tokens;
use crate::text::Encoding;
use crate::{commands, uri};

#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    pub game_api: GameApi,
    /// Set by an editor that registers the commands itself: what its code lenses call.
    pub test_lens_command: Option<String>,
    pub has_snippets: bool,
    pub has_symbol_trees: bool,
    pub has_progress: bool,
    pub renames_files: bool,
}

impl Client {
    pub fn new(params: &Value) -> Self {
        let (can, options) = (&params["capabilities"], &params["initializationOptions"]);
        let lists = |list: &Value, item: &str| list.as_array().is_some_and(|list| list.contains(&item.into()));
        let listed = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let mut folders: Vec<_> = listed.filter_map(|uri| uri::to_path(uri.as_str()?)).collect();
        if folders.is_empty() {
            folders.extend(
                params["rootUri"].as_str().and_then(uri::to_path).or(params["rootPath"].as_str().map(Into::into)),
            );
        }
        let game_api = match options["gameApi"].as_str() {
            None | Some("") => GameApi::Auto,
            Some("builtin") => GameApi::Builtin,
            Some("none") => GameApi::None,
            Some(folder) => GameApi::Folder(folders.first().cloned().unwrap_or_default().join(folder)),
        };
        Self {
            encoding: if lists(&can["general"]["positionEncodings"], "utf-8") {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            folders,
            game_api,
            test_lens_command: options["testLensCommand"].as_str().map(str::to_owned),
            has_snippets: can["textDocument"]["completion"]["completionItem"]["snippetSupport"] == true,
            has_symbol_trees: can["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            has_progress: can["window"]["workDoneProgress"] == true,
            renames_files: lists(&can["workspace"]["workspaceEdit"]["resourceOperations"], "rename"),
        }
    }

    /// The answer to `initialize`.
    pub fn welcome(&self) -> Value {
        let commands = if self.test_lens_command.is_some() { &[][..] } else { commands::NAMES };
        json!({
            "serverInfo": { "name": "senf", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": 2, "save": true },
                "completionProvider": { "triggerCharacters": [".", "@"] },
                "hoverProvider": true,
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
                "declarationProvider": true,
                "definitionProvider": true,
                "typeDefinitionProvider": true,
                "implementationProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": { "prepareProvider": true },
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "semanticTokensProvider": { "legend": semantic_tokens::legend(), "full": true, "range": true },
                "inlayHintProvider": true,
                "foldingRangeProvider": true,
                "colorProvider": true,
                "documentFormattingProvider": true,
                "codeLensProvider": {},
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "executeCommandProvider": { "commands": commands, "workDoneProgress": true },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }
}
