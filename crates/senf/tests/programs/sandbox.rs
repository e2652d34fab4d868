//! A case's files in a folder of their own, and senf run there.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::case::Case;

pub struct Sandbox<'a> {
    case: &'a Case,
    folder: TempDir,
    inputs: Vec<&'a str>,
}

pub struct Finished {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl<'a> Sandbox<'a> {
    pub fn new(case: &'a Case) -> Self {
        let folder = TempDir::new().unwrap();
        // The test file itself is only a wrapper where all its code stands under `// file:` lines.
        let files = &case.files[usize::from(case.files.len() > 1 && case.files[0].is_blank())..];
        for file in files {
            let path = folder.path().join(&file.name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, file.bytes()).unwrap();
        }
        let names = files.iter().map(|file| file.name.as_str());
        let is_project = names.clone().any(|name| name == "wurst.build" || name.starts_with("wurst/"));
        let inputs = names.filter(|name| !is_project && !name.contains('/')).collect();
        Self { case, folder, inputs }
    }

    /// Runs a command on the case's sources, with the case's arguments.
    pub fn on_sources(&self, command: &[&str]) -> Finished {
        let args = self.case.args.iter().map(String::as_str);
        self.senf(command.iter().chain(&self.inputs).copied().chain(args))
    }

    /// Runs the command that gives the case's diagnostics.
    pub fn diagnose(&self, args: &[&str]) -> Finished {
        let only_lua = self.case.modes.first().is_some_and(|mode| mode.starts_with("lua"));
        let mut command: Vec<_> = self.case.command.iter().map(String::as_str).collect();
        if command.is_empty() {
            command.extend(["compile", "-o", "out/script"]);
            command.extend(if only_lua { &["--target", "lua"][..] } else { &[] });
        }
        command.extend(args);
        self.on_sources(&command)
    }

    pub fn senf<'b>(&self, args: impl IntoIterator<Item = &'b str>) -> Finished {
        let mut command = Command::new(env!("CARGO_BIN_EXE_senf"));
        let output = command.args(args).current_dir(&self.folder).env("NO_COLOR", "1").output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Finished { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Finished {
    pub fn expect_status(&self, status: i32) -> Result<(), String> {
        if self.status == Some(status) {
            return Ok(());
        }
        Err(format!("expected status {status}, got {:?}\n{}{}", self.status, self.stdout, self.stderr))
    }
}
