//! `wurst.lock`: the commit that each dependency is pinned to.

use std::path::Path;

use super::git;
use crate::yaml::{self, Node};
use crate::{Dependency, Error, files};

pub const FILE: &str = "wurst.lock";
const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lock {
    pub pins: Vec<Pin>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    pub source: Dependency,
    pub commit: String,
}

impl Lock {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let Some(text) = files::read_text(path)? else { return Ok(Self::default()) };
        Self::parse(&text).map_err(|error| Error { message: format!("{} {error}", path.display()), ..error })
    }

    /// A pin holds only while the entry is written the same, so changing a branch takes effect at once.
    pub fn commit(&self, source: &Dependency) -> Option<&str> {
        self.pins.iter().find(|pin| pin.source == *source).map(|pin| pin.commit.as_str())
    }

    /// Sorted, so that a change to one dependency touches only its own lines.
    pub fn to_text(&self) -> String {
        let mut pins: Vec<_> = self.pins.iter().collect();
        pins.sort_by_key(|pin| pin.source.name().to_ascii_lowercase());
        let mut text =
            format!("# Written by `senf install`. Keep it in version control.\nversion: {FORMAT}\ndependencies:\n");
        for Pin { source, commit } in pins {
            text += &format!("- source: {}\n  commit: {}\n", yaml::scalar(&source.to_string()), yaml::quoted(commit));
        }
        text
    }

    fn parse(text: &str) -> Result<Self, Error> {
        let damaged = |reason: &str| {
            Error::new(format!("is damaged: {reason}"))
                .with_hint("restore it from version control, or delete it to pin the newest commits")
        };
        let root = yaml::parse(text).map_err(|error| damaged(&error.message))?;
        match root.get("version").and_then(Node::text).and_then(|version| version.parse::<u32>().ok()) {
            Some(FORMAT) => {}
            Some(other) => {
                let message = format!("has format version {other}, and this senf reads version {FORMAT}");
                return Err(Error::new(message).with_hint("update senf"));
            }
            None => return Err(damaged("it has no `version`")),
        }
        let pin = |item: &Node| {
            let commit = item.get("commit")?.text().filter(|commit| git::is_commit(commit))?;
            Some(Pin { source: Dependency::parse(item.get("source")?.text()?).ok()?, commit: commit.to_owned() })
        };
        let pins = root.get("dependencies").map_or(&[][..], Node::items).iter().map(pin).collect::<Option<_>>();
        Ok(Self { pins: pins.ok_or_else(|| damaged("an entry lacks a valid `source` or `commit`"))? })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_lock_reads_back(path in r#"[ #'"{&ä\\a]{0,8}"#, revision in "(:[a-z#]{1,3})?", commit in "[0-9e]{40}") {
            let source = Dependency::parse(&format!("../{path}/lib{revision}")).unwrap();
            let lock = Lock { pins: vec![Pin { source, commit }] };
            prop_assert_eq!(Lock::parse(&lock.to_text()).unwrap(), lock);
        }
    }

    #[test]
    fn a_later_format_and_a_false_commit_are_refused() {
        assert!(Lock::parse("version: 2").unwrap_err().message.contains("format version 2"));
        let option = "version: 1\ndependencies:\n- source: ../a\n  commit: --force";
        assert!(Lock::parse(option).unwrap_err().message.contains("damaged"));
    }
}
