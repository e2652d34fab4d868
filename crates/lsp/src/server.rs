//! The loop that takes messages in order, and does the rest of the work while none is waiting.

use std::any::Any;
use std::collections::VecDeque;
use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde_json::Value;

use crate::client::Client;
use crate::commands::Commands;
use crate::protocol::{Answer, Error, field};
use crate::transport::{self, Event, Level, Outbox};
use crate::watch::Watcher;
use crate::workspace::Workspace;
use crate::{features, uri};

/// A checkout or an install changes many files, and one check should see them all.
const DISK_SETTLES: Duration = Duration::from_millis(50);

/// Serves one editor until it leaves, and says whether it did so properly. `senf` is the binary that runs commands.
pub fn serve(input: impl Read + Send + 'static, output: impl Write + Send + 'static, senf: PathBuf) -> bool {
    let (sender, events) = mpsc::channel();
    let outbox = Outbox::new(output);
    let mut server = Server {
        commands: Commands::new(senf, outbox.clone()),
        watcher: Watcher::new(sender.clone()),
        outbox,
        workspace: None,
        queue: VecDeque::new(),
        is_shut_down: false,
    };
    thread::spawn(move || transport::read_all(input, &sender));
    let mut patience = Duration::ZERO;
    loop {
        server.queue.extend(events.try_iter());
        let event = server.queue.pop_front().or_else(|| events.recv_timeout(patience).ok()).unwrap_or_else(|| {
            server.catch_up();
            events.recv().unwrap_or(Event::Closed)
        });
        patience = if matches!(event, Event::DiskChanged(_)) { DISK_SETTLES } else { Duration::ZERO };
        server.queue.extend(events.try_iter());
        if server.handle(event).is_break() {
            server.commands.stop_all();
            return server.is_shut_down;
        }
    }
}

struct Server {
    outbox: Outbox,
    /// `None` until `initialize`.
    workspace: Option<Workspace>,
    commands: Commands,
    watcher: Watcher,
    queue: VecDeque<Event>,
    is_shut_down: bool,
}

impl Server {
    fn handle(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Closed => return ControlFlow::Break(()),
            Event::Notification { method, .. } if method == "exit" => return ControlFlow::Break(()),
            Event::Malformed { id, error } => self.outbox.respond(&id, Err(error)),
            Event::DiskChanged(paths) => self.workspace.iter_mut().for_each(|it| it.disk_changed(&paths)),
            Event::Request { id, method, params } => {
                if let Some(answer) = self.guarded(|server| server.request(&id, &method, &params)).transpose() {
                    self.outbox.respond(&id, answer);
                }
            }
            Event::Notification { method, params } => {
                if let Err(error) = self.guarded(|server| server.notification(&method, &params)) {
                    self.outbox.log(Level::Error, &format!("{method}: {}", error.message));
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// `None` if the answer comes later.
    fn request(&mut self, id: &Value, method: &str, params: &Value) -> Result<Option<Value>, Error> {
        let cancels = |event: &Event| matches!(event, Event::Notification { method, params } if method == "$/cancelRequest" && params["id"] == *id);
        if self.queue.iter().any(cancels) {
            return Err(Error::cancelled());
        }
        let answer: Answer = match (method, &mut self.workspace) {
            _ if self.is_shut_down => Err(Error::invalid_request("the server has been shut down")),
            ("initialize", Some(_)) => Err(Error::invalid_request("the server is initialised already")),
            ("initialize", workspace) => Ok(workspace.insert(Workspace::new(Client::new(params))).client.welcome()),
            (_, None) => Err(Error::not_initialised()),
            ("shutdown", _) => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            ("workspace/executeCommand", Some(workspace)) => {
                return self.commands.start(workspace, id, params).map(|()| None);
            }
            (_, Some(workspace)) => features::answer(workspace, method, params),
        };
        answer.map(Some)
    }

    fn notification(&mut self, method: &str, params: &Value) -> Result<(), Error> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        let document = || field::<String>(params, "/textDocument/uri");
        let paths = |list: &Value| -> Vec<PathBuf> {
            list.as_array().into_iter().flatten().filter_map(|item| uri::to_path(item["uri"].as_str()?)).collect()
        };
        let version = params["textDocument"]["version"].as_i64();
        match method {
            "initialized" => workspace.open_folders(),
            "textDocument/didOpen" => {
                let language = params["textDocument"]["languageId"].as_str().unwrap_or_default();
                workspace.open(document()?, language, version, field(params, "/textDocument/text")?);
            }
            "textDocument/didChange" => workspace.change(&document()?, version, field(params, "/contentChanges")?),
            "textDocument/didClose" => workspace.close(&document()?),
            "textDocument/didSave" => workspace.saved(&document()?, |root| self.watcher.is_watching(root)),
            "workspace/didChangeWatchedFiles" => workspace.disk_changed(&paths(&params["changes"])),
            "workspace/didChangeWorkspaceFolders" => {
                workspace.change_folders(paths(&params["event"]["added"]), &paths(&params["event"]["removed"]));
            }
            "$/cancelRequest" => self.commands.cancel(|job| job.id == params["id"]),
            "window/workDoneProgress/cancel" => {
                self.commands.cancel(|job| job.token.as_ref() == Some(&params["token"]))
            }
            _ => {}
        }
        Ok(())
    }

    fn catch_up(&mut self) {
        let caught_up = self.guarded(|server| {
            if let (Some(workspace), false) = (&mut server.workspace, server.is_shut_down) {
                server.watcher.watch_only(workspace.project_roots());
                workspace.publish_diagnostics(&server.outbox);
            }
            Ok(())
        });
        if let Err(error) = caught_up {
            self.outbox.log(Level::Error, &error.message);
        }
    }

    /// A panic costs one piece of work. What it may have left half done is made anew.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            self.workspace.iter_mut().for_each(Workspace::distrust);
            Err(Error::internal(format!("this is a bug in senf, please report it: {}", panic_text(&*panic))))
        })
    }
}

fn panic_text(panic: &(dyn Any + Send)) -> &str {
    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_panic_costs_one_request() {
        let outbox = Outbox::new(std::io::sink());
        let mut server = Server {
            commands: Commands::new("senf".into(), outbox.clone()),
            watcher: Watcher::new(mpsc::channel().0),
            outbox,
            workspace: Some(Workspace::new(Client::default())),
            queue: VecDeque::new(),
            is_shut_down: false,
        };
        let failed = server.guarded::<()>(|_| panic!("on purpose")).unwrap_err();
        assert!(failed.message.contains("on purpose"));
        let answer = server.request(&json!(1), "workspace/symbol", &json!({ "query": "" }));
        assert_eq!(answer.unwrap(), Some(json!([])));
    }
}
