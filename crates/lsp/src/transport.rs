//! JSON-RPC messages in and out. A malformed one is answered with an error, and reading goes on after it.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use crate::protocol::{Answer, Error};

const LENGTH_HEADER: &[u8] = b"content-length:";

pub enum Event {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    Malformed {
        id: Value,
        error: Error,
    },
    DiskChanged(Vec<PathBuf>),
    /// The editor is gone.
    Closed,
}

pub fn read_all(input: impl Read, events: &Sender<Event>) {
    let mut input = BufReader::new(input);
    while let Some(body) = read_body(&mut input) {
        if decode(&body).is_some_and(|event| events.send(event).is_err()) {
            return;
        }
    }
    let _ = events.send(Event::Closed);
}

fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        // After a message that was longer than it said, its rest stands before the next header.
        if let Some(at) = memchr::memmem::rfind(&line.to_ascii_lowercase(), LENGTH_HEADER) {
            length = String::from_utf8_lossy(&line[at + LENGTH_HEADER.len()..]).trim().parse::<u32>().ok();
        } else if let (Some(length), true) = (length, line.trim_ascii().is_empty()) {
            let mut body = Vec::new();
            input.take(length.into()).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// `None` for a response: the server asks nothing whose answer it needs.
fn decode(body: &[u8]) -> Option<Event> {
    let mut message: Value = match serde_json::from_slice(body) {
        Ok(message) => message,
        Err(error) => return Some(Event::Malformed { id: Value::Null, error: Error::parse(&error) }),
    };
    let is_response = message.get("result").or(message.get("error")).is_some();
    let mut take = |key| message.get_mut(key).map(Value::take);
    Some(match (take("id"), take("method"), take("params").unwrap_or_default()) {
        (Some(id), Some(Value::String(method)), params) => Event::Request { id, method, params },
        (None, Some(Value::String(method)), params) => Event::Notification { method, params },
        (_, None, _) if is_response => return None,
        (id, ..) => {
            Event::Malformed { id: id.unwrap_or_default(), error: Error::invalid_request("there is no method") }
        }
    })
}

/// The way to the editor, shared with the threads that run commands.
#[derive(Clone)]
pub struct Outbox(Arc<Mutex<dyn Write + Send>>);

#[derive(Clone, Copy)]
pub enum Level {
    Error = 1,
    Info = 3,
    Log = 4,
}

impl Outbox {
    pub fn new(output: impl Write + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(output)))
    }

    pub fn respond(&self, id: &Value, answer: Answer) {
        match answer {
            Ok(result) => self.send(json!({ "id": id }), "result", result),
            Err(error) => self.send(json!({ "id": id }), "error", json!(error)),
        }
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "method": method }), "params", params);
    }

    pub fn request(&self, id: &Value, method: &str, params: Value) {
        self.send(json!({ "id": id, "method": method }), "params", params);
    }

    /// Writes to the editor's output panel.
    pub fn log(&self, level: Level, message: &str) {
        self.notify("window/logMessage", json!({ "type": level as u8, "message": message }));
    }

    pub fn show(&self, level: Level, message: &str) {
        self.notify("window/showMessage", json!({ "type": level as u8, "message": message }));
    }

    fn send(&self, mut message: Value, key: &str, content: Value) {
        message["jsonrpc"] = "2.0".into();
        message[key] = content;
        let body = serde_json::to_vec(&message).unwrap_or_default();
        let framed = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat();
        let mut output = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // If the editor is gone, the reading thread finds out.
        let _ = output.write_all(&framed).and_then(|()| output.flush());
    }
}
