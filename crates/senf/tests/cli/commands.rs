//! Help, completions and `senf explain`.

use crate::folder::Folder;

#[test]
fn the_version_and_the_help_are_there() {
    Folder::new().senf(&["--version"]).status(0).stdout_has(env!("CARGO_PKG_VERSION"));
    Folder::new().senf(&["--help"]).status(0).stdout_has("Examples:");
}

/// In a debug build this also has clap check every command's definition.
#[test]
fn every_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Folder::new().senf(&["completions", shell]).status(0).stdout_has("game-api");
    }
}

#[test]
fn wrong_usage_is_status_2() {
    Folder::new().senf(&["chek"]).status(2).stderr_has("check");
    Folder::new().senf(&["check", "--patch", "soon"]).status(2).stderr_has("`soon` is not a patch");
    Folder::new().senf(&["check", "--allow", "file-too-large"]).status(2).stderr_has("only warnings");
}

#[test]
fn codes_are_listed_and_explained() {
    let list = Folder::new().senf(&["explain"]).status(0);
    assert_eq!(list.stdout.lines().count(), senf_driver::codes::all().count());
    Folder::new().senf(&["explain", "file-too-large"]).status(0).stdout_has("error[file-too-large]\n\nThe file");
    Folder::new().senf(&["explain", "file-to-large"]).status(2).stderr_has("did you mean `file-too-large`?");
}
