//! Runs the user's own `git`, so that their keys, proxies and credentials apply.
//!
//! An address always follows `--`, and [`crate::Dependency`] has refused what git would read as a command.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Error;

/// git sets these for its hooks, where they would point every call at the project's own repository.
const INHERITED: [&str; 5] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"];

/// Marks the installed commit as the remote's, which tells it from commits that the user makes on top.
const INSTALLED: &str = "refs/remotes/senf/installed";

/// The commit that a branch or tag has in a repository; without a name, that of its default branch.
pub fn remote_commit(url: &OsStr, revision: Option<&str>) -> Result<Option<String>, Error> {
    let names = match revision {
        Some(name) => [format!("refs/heads/{name}"), format!("refs/tags/{name}^{{}}"), format!("refs/tags/{name}")],
        None => ["HEAD", "refs/heads/main", "refs/heads/master"].map(str::to_owned),
    };
    let listing = output(git().args(["ls-remote", "--"]).arg(url).args(&names))?;
    let commit_of = |name: &String| {
        listing.lines().filter_map(|line| line.split_once('\t')).find(|(_, listed)| listed == name).map(|(id, _)| id)
    };
    Ok(names.iter().find_map(commit_of).filter(|commit| is_commit(commit)).map(str::to_owned))
}

/// Whether `text` could be a commit's id, whole or shortened.
pub fn is_commit(text: &str) -> bool {
    (4..=64).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Makes the empty `folder` a checkout of `commit`, and returns the commit's whole id.
pub fn check_out(folder: &Path, url: &OsStr, commit: &str, progress: &dyn Fn(u8)) -> Result<String, Error> {
    output(git().args(["init", "--quiet", "--template="]).current_dir(folder))?;
    // The same bytes on every system, and no link that could lead out of the folder.
    for setting in ["core.autocrlf", "core.symlinks"] {
        output(git_in(folder).args(["config", setting, "false"]))?;
    }
    output(git_in(folder).args(["remote", "add", "--", "origin"]).arg(url))?;
    // A shortened id cannot be asked for, and some servers hand out only what a branch or tag points at.
    if fetch(folder, &["--depth=1", "--no-tags", "--", "origin", commit], progress).is_err() {
        fetch(folder, &["--tags", "--", "origin"], progress)?;
    }
    let whole = output(git_in(folder).args(["rev-parse", "--verify", "--quiet", &format!("{commit}^{{commit}}")]))
        .map_err(|_| {
            Error::new(format!("it has no branch, tag or commit `{commit}`"))
                .with_hint("if wurst.lock pins a commit that is gone, `senf install --update` moves the pin")
        })?;
    output(git_in(folder).args(["update-ref", INSTALLED, &whole]))?;
    output(git_in(folder).args(["checkout", "--quiet", "--detach", &whole]))?;
    Ok(whole)
}

pub fn head(folder: &Path) -> Result<String, Error> {
    output(git_in(folder).args(["rev-parse", "--verify", "HEAD"]))
}

/// What a checkout holds that its repository does not, in words.
pub fn local_work(folder: &Path) -> Result<Option<&'static str>, Error> {
    let checks: [(&[&str], _); 3] = [
        (&["--no-optional-locks", "status", "--porcelain", "--untracked-files=normal"], "changed files"),
        (&["for-each-ref", "refs/stash"], "stashed changes"),
        (&["rev-list", "--max-count=1", "HEAD", "--branches", "--not", "--remotes"], "commits that are not pushed"),
    ];
    for (arguments, work) in checks {
        if !output(git_in(folder).args(arguments))?.is_empty() {
            return Ok(Some(work));
        }
    }
    Ok(None)
}

fn fetch(folder: &Path, arguments: &[&str], progress: &dyn Fn(u8)) -> Result<(), Error> {
    let mut command = git_in(folder);
    command.args(["fetch", "--progress"]).args(arguments).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(cannot_start)?;
    let mut messages = String::new();
    for piece in
        child.stderr.take().into_iter().flat_map(|pipe| BufReader::new(pipe).split(b'\r')).map_while(Result::ok)
    {
        for line in String::from_utf8_lossy(&piece).lines() {
            match line.split_once('%').and_then(|(start, _)| start.rsplit_once(':')) {
                Some((stage, percent)) if stage.ends_with("objects") || stage.ends_with("deltas") => {
                    percent.trim().parse().into_iter().filter(|_| !stage.starts_with("remote")).for_each(progress);
                }
                _ => messages.extend([line, "\n"]),
            }
        }
    }
    if child.wait().map_err(cannot_start)?.success() { Ok(()) } else { Err(failure(&messages)) }
}

fn git() -> Command {
    let mut command = Command::new("git");
    for name in INHERITED {
        command.env_remove(name);
    }
    // Several run at once, so none can have the terminal to ask for a password.
    command.env("GIT_TERMINAL_PROMPT", "0").env("GIT_ALLOW_PROTOCOL", "file:git:http:https:ssh").env("LC_ALL", "C");
    // Work in the background would outlive the folder that it works in.
    command.args(["-c", "maintenance.auto=false", "-c", "gc.auto=0", "-c", "core.longpaths=true"]).stdin(Stdio::null());
    command
}

/// Names the repository, or git would look in the folders above a damaged one.
fn git_in(folder: &Path) -> Command {
    let mut command = git();
    command.current_dir(folder).arg("--git-dir=.git");
    command
}

fn output(command: &mut Command) -> Result<String, Error> {
    let output = command.output().map_err(cannot_start)?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    } else {
        Err(failure(&String::from_utf8_lossy(&output.stderr)))
    }
}

fn cannot_start(cause: io::Error) -> Error {
    Error::new(format!("cannot run git: {cause}")).with_hint("install git, and see that it is on the PATH")
}

fn failure(messages: &str) -> Error {
    let mut lines = messages.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_cause = |line: &&str| ["fatal:", "error:", "ssh:"].iter().any(|start| line.starts_with(start));
    let cause = lines.clone().find(is_cause).or(lines.next_back()).unwrap_or("it failed without a message");
    let mentions = |phrases: &[&str]| phrases.iter().any(|phrase| messages.contains(phrase));
    let hint = if mentions(&["No space left", "quota exceeded"]) {
        "free some disk space and try again"
    } else if mentions(&["Could not resolve", "onnect to", "timed out", "unreachable"]) {
        "check the network and try again; what is installed still works"
    } else if mentions(&["Username", "Authentication", "publickey"]) {
        "check the address; a private repository needs a git credential helper or an ssh key"
    } else {
        "check the address, and that `git ls-remote` can read it"
    };
    Error::new(format!("git says: {}", cause.trim_start_matches("fatal: "))).with_hint(hint)
}
