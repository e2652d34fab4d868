//! A project with git repositories to depend on.

use std::fs;
use std::process::Command;

use crate::folder::{Finished, Folder};

/// Holds a project `p`, repositories under `remote` and a mirror of the game's API. No address leads out of it.
pub struct World(pub Folder);

impl World {
    pub fn new(build_file: &str) -> Self {
        let folder = Folder::with(&[("p/wurst.build", build_file), ("p/wurst/A.wurst", "package A\n")]);
        let remote = folder.path("remote/").display().to_string().replace('\\', "/");
        let user = "[user]\nname = Test\nemail = test@example.invalid\n[init]\ndefaultBranch = trunk\n";
        folder.write("gitconfig", format!("{user}[url \"{remote}\"]\ninsteadOf = https://\n"));
        Self(folder)
    }

    fn isolated(&self, mut command: Command) -> Command {
        command.env("GIT_CONFIG_GLOBAL", self.0.path("gitconfig")).env("GIT_CONFIG_NOSYSTEM", "1");
        command.env("SENF_GAME_API_MIRROR", self.0.path("mirror"));
        command
    }

    pub fn senf(&self, args: &[&str]) -> Finished {
        Finished::of(self.isolated(self.0.command(args)).current_dir(self.0.path("p")))
    }

    pub fn git(&self, folder: &str, args: &[&str]) -> String {
        let mut git = self.isolated(Command::new("git"));
        Finished::of(git.args(args).current_dir(self.0.path(folder))).status(0).stdout.trim().to_owned()
    }

    /// Commits one file to `remote/<name>`, which `https://<name>` also names, and returns the commit.
    pub fn publish(&self, name: &str, file: &str, text: &str) -> String {
        let repository = format!("remote/{name}");
        self.0.write(&format!("{repository}/{file}"), text);
        for args in [&["init", "-q"][..], &["add", "."], &["commit", "-qm", "A change"]] {
            self.git(&repository, args);
        }
        self.git(&repository, &["rev-parse", "HEAD"])
    }

    pub fn text(&self, file: &str) -> String {
        String::from_utf8(self.0.read(&format!("p/{file}"))).unwrap()
    }

    pub fn installed(&self, file: &str) -> String {
        self.text(&format!("_build/dependencies/{file}"))
    }

    pub fn libraries(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path("p/_build/dependencies")).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}
