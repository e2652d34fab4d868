//! The `wurst.*` commands. Each runs `senf` as a child process, so it can be stopped, and leaves no memory behind.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use senf_driver::{GameApi, Input};
use serde_json::{Value, json};

use crate::features::lenses::tests_in;
use crate::protocol::{Answer, Error, field};
use crate::transport::{Level, Outbox};
use crate::uri;
use crate::workspace::Workspace;

pub const NAMES: &[&str] =
    &["wurst.buildmap", "wurst.startmap", "wurst.exportw3o", "wurst.tests", "wurst.tests_file", "wurst.tests_func"];

/// How soon a silent command notices that it is cancelled.
const POLL: Duration = Duration::from_millis(25);

pub struct Commands {
    senf: PathBuf,
    outbox: Outbox,
    running: Vec<(Arc<Job>, JoinHandle<()>)>,
}

pub struct Job {
    /// Of the request, which is answered when the command ends.
    pub id: Value,
    pub token: Option<Value>,
    is_cancelled: AtomicBool,
}

impl Commands {
    pub fn new(senf: PathBuf, outbox: Outbox) -> Self {
        Self { senf, outbox, running: Vec::new() }
    }

    pub fn start(&mut self, workspace: &mut Workspace, id: &Value, params: &Value) -> Result<(), Error> {
        let (title, command) =
            self.command(workspace, &field::<String>(params, "/command")?, &params["arguments"][0])?;
        let (child, lines) = spawn(command).map_err(|error| Error::refused(format!("cannot run senf: {error}")))?;
        let token = params.get("workDoneToken").cloned().or_else(|| {
            let token = json!(format!("senf/{id}"));
            let create = || self.outbox.request(&token, "window/workDoneProgress/create", json!({ "token": token }));
            workspace.client.has_progress.then(create).map(|()| token.clone())
        });
        let job = Arc::new(Job { id: id.clone(), token, is_cancelled: AtomicBool::new(false) });
        let (own, outbox) = (job.clone(), self.outbox.clone());
        let thread = thread::spawn(move || {
            own.progress(&outbox, json!({ "kind": "begin", "title": title, "cancellable": true }));
            let answer = own.follow(child, &lines, &outbox, title);
            own.progress(&outbox, json!({ "kind": "end" }));
            outbox.respond(&own.id, answer);
        });
        self.running.retain(|(_, thread)| !thread.is_finished());
        self.running.push((job, thread));
        Ok(())
    }

    pub fn cancel(&self, is_meant: impl Fn(&Job) -> bool) {
        for (job, _) in self.running.iter().filter(|(job, _)| is_meant(job)) {
            job.is_cancelled.store(true, Ordering::Relaxed);
        }
    }

    pub fn stop_all(&mut self) {
        self.cancel(|_| true);
        self.running.drain(..).for_each(|(_, thread)| drop(thread.join()));
    }

    fn command(
        &self,
        workspace: &mut Workspace,
        name: &str,
        argument: &Value,
    ) -> Result<(&'static str, Command), Error> {
        let text = |key: &str| argument[key].as_str().filter(|text| !text.is_empty());
        let as_uri =
            |text: &str| if Path::new(text).is_absolute() { uri::of_path(text.as_ref()) } else { text.to_owned() };
        let file = text("filename").map(as_uri);
        let input = workspace.command_input(file.as_deref().or(text("document")));
        let input = input.ok_or_else(|| Error::refused("no project is open"))?;
        let path = input.paths.first().map(PathBuf::as_path).or(input.files.first().map(|file| file.path()));
        let path = path.filter(|path| path.exists()).ok_or_else(|| Error::refused("save the file first"))?;
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        let map = text("mappath").map(|map| uri::to_path(map).unwrap_or_else(|| folder.join(map)));

        let mut command = Command::new(&self.senf);
        command.current_dir(folder);
        let title = match name {
            "wurst.tests" | "wurst.tests_file" | "wurst.tests_func" => {
                let names = match (text("testName"), file) {
                    (Some(name), _) => vec![name.to_owned()],
                    (None, Some(file)) => tests_at(workspace, &file, argument["line"].as_u64())?,
                    (None, None) => Vec::new(),
                };
                command.arg("test").arg(path).args(input_flags(&input));
                command.args(names.iter().map(|name| flag("--filter", name))).args(names.first().map(|_| "--exact"));
                "Running tests"
            }
            "wurst.buildmap" | "wurst.startmap" => {
                command.arg("build").arg(path).args(input_flags(&input)).args(map.map(|map| flag("--map", map)));
                if name == "wurst.startmap" {
                    let game = text("gameExePath").or(text("wc3path"));
                    command.args(["--dev", "--launch"]).args(game.map(|game| flag("--game", game)));
                }
                "Building the map"
            }
            "wurst.exportw3o" => {
                let only_map = || {
                    senf_project::Project::load(folder, &mut Default::default(), &mut Vec::new())
                        .ok()?
                        .maps()
                        .into_iter()
                        .next()
                };
                command
                    .arg("export-objects")
                    .arg(map.or_else(only_map).ok_or_else(|| Error::refused("there is no map"))?);
                "Exporting objects"
            }
            _ => return Err(Error::invalid_params(format!("senf has no command `{name}`"))),
        };
        Ok((title, command))
    }
}

/// The tests of a file, or the one that holds a line.
fn tests_at(workspace: &mut Workspace, uri: &str, line: Option<u64>) -> Result<Vec<String>, Error> {
    let view = workspace.view(uri).ok_or_else(|| Error::refused("that is not a source file"))?;
    let holds_line = |range| {
        let range = view.range(range);
        line.is_none_or(|line| (range.start.line.into()..=range.end.line.into()).contains(&line))
    };
    let names: Vec<_> =
        tests_in(view).into_iter().filter(|test| holds_line(test.range)).map(|test| test.name).collect();
    match (names.is_empty(), line) {
        (true, Some(_)) => Err(Error::refused("there is no test at the cursor")),
        (true, None) => Err(Error::refused("this file has no tests")),
        (false, _) => Ok(names),
    }
}

fn input_flags(input: &Input) -> Vec<OsString> {
    let game_api = match &input.game_api {
        GameApi::Auto => None,
        GameApi::Folder(folder) => Some(folder.as_os_str()),
        GameApi::Builtin => Some("builtin".as_ref()),
        GameApi::None => Some("none".as_ref()),
    };
    input
        .libraries
        .iter()
        .map(|folder| flag("--lib", folder))
        .chain(game_api.map(|api| flag("--game-api", api)))
        .collect()
}

/// One argument, so that no value can be taken for an option.
fn flag(name: &str, value: impl AsRef<std::ffi::OsStr>) -> OsString {
    let mut argument = OsString::from(format!("{name}="));
    argument.push(value);
    argument
}

/// Starts the command, and gives the lines of its stdout and stderr as they come.
fn spawn(mut command: Command) -> io::Result<(Child, Receiver<String>)> {
    let (reader, writer) = io::pipe()?;
    let child = command.env("NO_COLOR", "1").stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer).spawn()?;
    let (sender, lines) = mpsc::sync_channel(64);
    thread::spawn(move || {
        for line in BufReader::new(reader).split(b'\n').map_while(Result::ok) {
            let _ = sender.send(String::from_utf8_lossy(line.trim_ascii_end()).into_owned());
        }
    });
    Ok((child, lines))
}

impl Job {
    fn progress(&self, outbox: &Outbox, value: Value) {
        if let Some(token) = &self.token {
            outbox.notify("$/progress", json!({ "token": token, "value": value }));
        }
    }

    fn follow(&self, mut child: Child, lines: &Receiver<String>, outbox: &Outbox, title: &str) -> Answer {
        let mut last_line = String::new();
        let mut has_ended = false;
        loop {
            if self.is_cancelled.load(Ordering::Relaxed) {
                let _ = child.kill().and_then(|()| child.wait());
                return Err(Error::cancelled());
            }
            match lines.recv_timeout(POLL) {
                Ok(line) => {
                    outbox.log(Level::Log, &line);
                    if !line.is_empty() {
                        self.progress(outbox, json!({ "kind": "report", "message": line }));
                        last_line = line;
                    }
                }
                // The game, once started, may keep the pipe open.
                Err(RecvTimeoutError::Timeout) if !has_ended => has_ended = !matches!(child.try_wait(), Ok(None)),
                Err(_) => break,
            }
        }
        let is_success = child.wait().map_err(Error::internal)?.success();
        if is_success {
            outbox.show(Level::Info, &format!("{title}: {last_line}"));
        } else {
            outbox.show(Level::Error, &format!("{title} failed; the log has the details. {last_line}"));
        }
        Ok(json!({ "success": is_success, "summary": last_line }))
    }
}
