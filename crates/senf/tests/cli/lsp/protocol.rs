//! The life of the server, and what it does with bad messages.

use serde_json::{Value, json};

use super::editor::{Editor, frame};
use crate::folder::Folder;

#[test]
fn a_session_starts_and_ends_by_the_rules() {
    let mut editor = Editor::start(Folder::new());
    assert_eq!(editor.response("workspace/symbol", json!({ "query": "" }))["error"]["code"], -32002);
    editor.initialise(json!({}));
    assert_eq!(editor.capabilities["textDocumentSync"]["change"], 2);
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.response("workspace/symbol", json!({ "query": "" }))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(0));

    assert_eq!(Editor::with(&[]).exit_status(), Some(1), "an editor that just leaves");
}

#[test]
fn a_bad_message_costs_only_itself() {
    let mut editor = Editor::with(&[("A.wurst", "package A\nlet a = 1\n")]);
    for (bytes, code) in [
        (frame("{ not JSON"), -32700),
        (frame("[1, 2]"), -32600),
        (frame(r#"{"id": "x", "method": 7}"#), -32600),
        (b"noise\r\nContent-Length: 3\r\n\r\n{\"longer\": true}".to_vec(), -32700),
        (frame(r#"{"id": "x", "method": "no/such"}"#), -32601),
        (frame(r#"{"id": "x", "method": "textDocument/hover", "params": {"textDocument": 1}}"#), -32602),
    ] {
        editor.send_bytes(&bytes);
        assert_eq!(editor.receive(|message| message.get("error").is_some())["error"]["code"], code);
        editor.notify("textDocument/didChange", json!({ "contentChanges": 1 }));
        assert!(editor.ask_at("hover", "A.wurst", "let $a").is_object());
    }
    let far = json!({ "textDocument": { "uri": editor.uri("A.wurst") }, "position": { "line": 99, "character": 99 } });
    assert_eq!(editor.request("textDocument/hover", far), Value::Null);
    assert_eq!(editor.ask("documentSymbol", "Missing.wurst"), Value::Null);
}

#[test]
fn a_waiting_request_can_be_cancelled() {
    let mut editor = Editor::with(&[("A.wurst", "package A\n")]);
    // The first request has the program to load, so the second still waits when its cancellation arrives.
    let symbols = |id| json!({ "id": id, "method": "workspace/symbol", "params": { "query": "" } });
    let text = format!("package B\n{}", "init\n\tprint(1)\n".repeat(5000));
    let document = json!({ "uri": editor.uri("B.wurst"), "languageId": "wurst", "version": 1, "text": text });
    let open = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    let cancel = json!({ "method": "$/cancelRequest", "params": { "id": "second" } });
    editor.send_bytes(&[open, symbols("first"), symbols("second"), cancel].map(frame).concat());
    assert!(editor.receive(|message| message["id"] == "first")["result"].is_array());
    assert_eq!(editor.receive(|message| message["id"] == "second")["error"]["code"], -32800);
}

#[test]
fn columns_count_as_the_editor_does() {
    for (offered, column) in [("utf-16", 16), ("utf-8", 19)] {
        let mut editor = Editor::start(Folder::new());
        editor.initialise(json!({ "general": { "positionEncodings": [offered] } }));
        assert_eq!(editor.capabilities["positionEncoding"], offered);
        editor.open("my maps/A.wurst", "package A\r\nlet a = \"ä😀\" + b\r\n");
        let start = json!({ "line": 1, "character": column });
        assert_eq!(editor.diagnostics("my maps/A.wurst")[0]["range"]["start"], start);

        let range = json!({ "start": start, "end": { "line": 1, "character": column + 1 } });
        let document = json!({ "uri": editor.uri("my maps/A.wurst"), "version": 0 });
        let changes = json!([{ "range": range, "text": "\"\"" }]);
        editor.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        editor.await_faults("my maps/A.wurst", &[]);
    }
}
