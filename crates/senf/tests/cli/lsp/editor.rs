//! An editor for tests. A place is a piece of a file's text with `$` at the cursor.

use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::folder::Folder;

/// Only a broken server takes so long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Editor {
    pub folder: Folder,
    pub capabilities: Value,
    server: Child,
    incoming: Receiver<Value>,
    /// What came while something else was awaited.
    backlog: VecDeque<Value>,
    /// The open documents, by their names in the folder.
    texts: BTreeMap<String, String>,
    /// Counts requests and versions.
    counter: i64,
}

impl Editor {
    /// Opens the folder and each of the files, as an editor that can do everything.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let mut editor = Self::start(Folder::with(files));
        editor.initialise(json!({
            "textDocument": {
                "completion": { "completionItem": { "snippetSupport": true } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            },
            "window": { "workDoneProgress": true },
            "workspace": { "workspaceEdit": { "resourceOperations": ["rename"] } },
        }));
        for (name, text) in files.iter().filter(|(name, _)| !name.starts_with("_build")) {
            editor.open(name, text);
        }
        editor
    }

    pub fn start(folder: Folder) -> Self {
        let mut server = folder.command(&["lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || while read_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {});
        let (capabilities, backlog, texts) = Default::default();
        Self { folder, capabilities, server, incoming, backlog, texts, counter: 0 }
    }

    pub fn initialise(&mut self, capabilities: Value) {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.folder.path(name).to_string_lossy().replace('\\', "/").replace(' ', "%20");
        format!("file:///{}", path.trim_matches('/'))
    }

    pub fn name(&self, uri: &Value) -> String {
        let uri = uri.as_str().unwrap().replace("%20", " ");
        let root = self.uri("").replace("%20", " ") + "/";
        uri.strip_prefix(&root).unwrap_or(&uri).to_owned()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(&frame(json!({ "jsonrpc": "2.0", "method": method, "params": params })));
    }

    /// Gives the request's id.
    pub fn send_request(&mut self, method: &str, params: Value) -> i64 {
        self.counter += 1;
        self.send_bytes(&frame(json!({ "jsonrpc": "2.0", "id": self.counter, "method": method, "params": params })));
        self.counter
    }

    /// The oldest message that is wanted and has not been taken yet.
    #[track_caller]
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        while !self.backlog.iter().any(&is_wanted) {
            let Ok(message) = self.incoming.recv_timeout(PATIENCE) else {
                panic!("no answer, only {:#?}", self.backlog)
            };
            self.backlog.push_back(message);
        }
        self.backlog.remove(self.backlog.iter().position(is_wanted).unwrap()).unwrap()
    }

    #[track_caller]
    pub fn response(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        self.receive(|message| message["id"] == id)
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.response(method, params);
        assert_eq!(response.get("error"), None, "{method}");
        response["result"].take()
    }

    /// A request about a whole file.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str) -> Value {
        self.request(&format!("textDocument/{method}"), json!({ "textDocument": { "uri": self.uri(name) } }))
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, name: &str, place: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.params_at(name, place))
    }

    /// Serves for every kind of request at a place.
    #[track_caller]
    pub fn params_at(&self, name: &str, place: &str) -> Value {
        let position = position(&self.texts[name], self.find(name, place));
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [] },
        })
    }

    #[track_caller]
    fn find(&self, name: &str, place: &str) -> usize {
        let Some(start) = self.texts[name].find(&place.replace('$', "")) else { panic!("{name} lacks {place}") };
        start + place.find('$').unwrap_or(0)
    }

    pub fn text(&self, name: &str) -> &str {
        &self.texts[name]
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.texts.insert(name.to_owned(), text.to_owned());
        self.counter += 1;
        let language = if name.ends_with(".j") { "jass" } else { "wurst" };
        let document = json!({ "uri": self.uri(name), "languageId": language, "version": self.counter, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Replaces the first `old`.
    #[track_caller]
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.find(name, old);
        self.splice(name, start..start + old.len(), new);
    }

    pub fn splice(&mut self, name: &str, bytes: std::ops::Range<usize>, new: &str) {
        let text = self.texts.get_mut(name).unwrap();
        let range = json!({ "start": position(text, bytes.start), "end": position(text, bytes.end) });
        text.replace_range(bytes, new);
        self.counter += 1;
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn apply(&mut self, name: &str, edits: &Value) {
        let mut edits: Vec<_> = list(edits).map(|it| (self.bytes(name, &it["range"]), &it["newText"])).collect();
        edits.sort_by_key(|(bytes, _)| bytes.start);
        for (bytes, text) in edits.into_iter().rev() {
            self.splice(name, bytes, text.as_str().unwrap());
        }
    }

    pub fn apply_to_workspace(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            self.apply(&self.name(&json!(uri)), edits);
        }
    }

    fn bytes(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        offset(&self.texts[name], &range["start"])..offset(&self.texts[name], &range["end"])
    }

    pub fn text_in(&self, name: &str, range: &Value) -> &str {
        &self.texts[name][self.bytes(name, range)]
    }

    /// Each location as `file:line`, counted from 1.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        list(locations).map(|it| format!("{}:{}", self.name(&it["uri"]), line(&it["range"]))).collect()
    }

    /// The diagnostics of an open file, as it is now.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Value {
        // An edit that changes nothing gives the answer a version to be known by.
        self.splice(name, 0..0, "");
        let (uri, version) = (self.uri(name), self.counter);
        let mut message = self.receive(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        self.backlog.retain(|it| it["params"]["uri"] != uri);
        message["params"]["diagnostics"].take()
    }

    /// Each as `line: code`.
    #[track_caller]
    pub fn faults(&mut self, name: &str) -> Vec<String> {
        summarise(&self.diagnostics(name))
    }

    /// Waits until the server says, unasked, that a file has these faults.
    #[track_caller]
    pub fn await_faults(&mut self, name: &str, expected: &[&str]) {
        let uri = self.uri(name);
        self.receive(|it| it["params"]["uri"] == uri && summarise(&it["params"]["diagnostics"]) == expected);
        self.backlog.retain(|it| it["params"]["uri"] != uri);
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    /// The server leaves once its input is closed.
    fn drop(&mut self) {
        let _ = self.server.wait();
    }
}

pub fn frame(message: impl ToString) -> Vec<u8> {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).ok()?;
    let length = header.strip_prefix("Content-Length:")?.trim().parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

#[track_caller]
pub fn list(value: &Value) -> impl Iterator<Item = &Value> {
    let Some(items) = value.as_array() else { panic!("not a list: {value}") };
    items.iter()
}

/// The text at `key` in each element.
#[track_caller]
pub fn each<'a>(value: &'a Value, key: &str) -> Vec<&'a str> {
    list(value).map(|it| it[key].as_str().unwrap()).collect()
}

pub fn line(range: &Value) -> u64 {
    range["start"]["line"].as_u64().unwrap() + 1
}

fn summarise(diagnostics: &Value) -> Vec<String> {
    list(diagnostics).map(|it| format!("{}: {}", line(&it["range"]), it["code"].as_str().unwrap_or_default())).collect()
}

fn position(text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": before.matches('\n').count(), "character": character })
}

fn offset(text: &str, position: &Value) -> usize {
    let mut offsets = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
    offsets.find(|&at| self::position(text, at) == *position).unwrap()
}
