//! Changes the list of dependencies in `wurst.build` and no other byte, so that comments, order, line ends and the
//! encoding survive.

use std::ops::Range;

use senf_source::Sources;
use senf_source::decode::{self, Form};

use crate::yaml::{self, Node, Value};
use crate::{BUILD_FILE, BuildFile, Dependency, Error};

const KEY: &str = "dependencies";

/// Adds `dependency`, or puts it in the place of the entry for the same library.
pub fn add(file: &[u8], dependency: &Dependency) -> Result<Vec<u8>, Error> {
    let mut expected = settings(file);
    let entry = dependency.to_string();
    let edited = match expected.dependencies.iter_mut().find(|old| old.same_folder(dependency)) {
        Some(old) => {
            *old = dependency.clone();
            edit(file, |list| Some(vec![(range(list.item(position(file, dependency)?)?), list.scalar(&entry))]))
        }
        None => {
            expected.dependencies.push(dependency.clone());
            edit(file, |list| Some(list.append(&entry)))
        }
    };
    checked(edited, &expected)
}

pub fn remove(file: &[u8], dependency: &Dependency) -> Result<Vec<u8>, Error> {
    let mut expected = settings(file);
    expected.dependencies.retain(|old| !old.same_folder(dependency));
    let mut edited = Some(file.to_vec());
    // It may be listed twice. Each round makes the file shorter.
    while let Some((file, index)) = edited.as_deref().and_then(|file| Some((file, position(file, dependency)?))) {
        edited = edit(file, |list| Some(list.delete(range(list.item(index)?)))).filter(|new| new.len() < file.len());
    }
    checked(edited, &expected)
}

/// YAML has more forms than the edits know, so the result is read again.
fn checked(edited: Option<Vec<u8>>, expected: &BuildFile) -> Result<Vec<u8>, Error> {
    edited.filter(|file| yaml::parse(&decode::text(file)).is_ok() && settings(file) == *expected).ok_or_else(|| {
        Error::new(format!("senf cannot change `{KEY}` in {BUILD_FILE} the way it is written"))
            .with_hint("edit the list yourself, then run `senf install`")
    })
}

fn settings(file: &[u8]) -> BuildFile {
    BuildFile::parse(&decode::text(file), Sources::default().next_id(), &mut Vec::new())
}

fn position(file: &[u8], dependency: &Dependency) -> Option<usize> {
    let names_it = |item: &Node| Dependency::parse(item.text().unwrap_or("")).is_ok_and(|d| d.same_folder(dependency));
    yaml::parse(&decode::text(file)).ok()?.get(KEY)?.items().iter().position(names_it)
}

/// Bytes to replace and what takes their place, from the end of the file to its start.
type Splices = Vec<(Range<usize>, String)>;

fn edit(file: &[u8], plan: impl FnOnce(&List) -> Option<Splices>) -> Option<Vec<u8>> {
    let mut bytes = decode::source(file.to_vec());
    // A stand-in for each byte of a code page keeps the offsets.
    let text = String::from_utf8(bytes.clone())
        .unwrap_or_else(|_| bytes.iter().map(|&byte| if byte.is_ascii() { byte as char } else { 'x' }).collect());
    let root = yaml::parse(&text).ok()?;
    for (old, new) in plan(&List { text: &text, entry: root.entry(KEY) })? {
        bytes.splice(old, new.bytes());
    }
    Some(Form::of(file).encode(&bytes))
}

struct List<'a> {
    text: &'a str,
    entry: Option<&'a (Node, Node)>,
}

impl List<'_> {
    fn item(&self, index: usize) -> Option<&Node> {
        self.entry?.1.items().get(index)
    }

    fn is_bracketed(&self) -> bool {
        self.entry.is_some_and(|(_, list)| matches!(list.value, Value::List { bracketed: true, .. }))
    }

    fn scalar(&self, entry: &str) -> String {
        if self.is_bracketed() { yaml::quoted(entry) } else { yaml::scalar(entry) }
    }

    fn append(&self, entry: &str) -> Splices {
        let (text, plain, quoted) = (self.text, yaml::scalar(entry), yaml::quoted(entry));
        let newline = ["\r\n", "\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
        let Some((key, list)) = self.entry else {
            let gap = if text.is_empty() || text.ends_with(['\n', '\r']) { "" } else { newline };
            return vec![(text.len()..text.len(), format!("{gap}{KEY}:{newline}- {plain}{newline}"))];
        };
        match (list.items().last().map(range), &list.value) {
            (None, _) => {
                // `[]` or `null` goes, and a comment after it stays.
                let line = self.line(range(key).end);
                let comment = text[range(key).end..line.end].find(" #").map_or(line.end, |at| range(key).end + at);
                let indent = &text[self.line(range(key).start).start..range(key).start];
                let item = format!("{newline}{indent}- {plain}");
                vec![(line.end..line.end, item), (range(key).end..comment, ":".to_owned())]
            }
            (Some(last), _) if self.is_bracketed() => vec![(last.end..last.end, format!(", {quoted}"))],
            (Some(last), Value::List { .. }) => {
                let (lead, end) = (&text[self.line(last.start).start..last.start], self.line(last.end).end);
                vec![(end..end, format!("{newline}{lead}{plain}"))]
            }
            (Some(only), _) => vec![(only, format!("[{}, {quoted}]", yaml::quoted(list.text().unwrap_or_default())))],
        }
    }

    fn delete(&self, item: Range<usize>) -> Splices {
        let (before, after) = (&self.text[..item.start], &self.text[item.end..]);
        let start_of = |rest: &str| self.text.len() - rest.len();
        let line = self.line(item.start);
        let gone = if self.is_bracketed() {
            match after.trim_start().strip_prefix(',') {
                Some(rest) => item.start..start_of(rest.trim_start_matches(' ')),
                None => before.trim_end_matches(' ').strip_suffix(',').map_or(item.start, str::len)..item.end,
            }
        } else if before[line.start..].trim() != "-" {
            before.trim_end_matches(' ').len()..item.end
        } else {
            let rest = after.trim_start_matches([' ', '\t']);
            let next_line = ["\r\n", "\n", "\r"].into_iter().find_map(|end| rest.strip_prefix(end));
            line.start..start_of(next_line.unwrap_or(rest))
        };
        vec![(gone, String::new())]
    }

    /// The line around `at`, without its end.
    fn line(&self, at: usize) -> Range<usize> {
        let start = self.text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        start..self.text[at..].find(['\n', '\r']).map_or(self.text.len(), |end| at + end)
    }
}

fn range(node: &Node) -> Range<usize> {
    node.range.start as usize..node.range.end as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn library(entry: &str) -> Dependency {
        Dependency::parse(entry).unwrap()
    }

    #[test]
    fn an_entry_joins_every_form_of_list() {
        for (before, after) in [
            ("", "dependencies:\n- ../b\n"),
            ("# x\r\nprojectName: P", "# x\r\nprojectName: P\r\ndependencies:\r\n- ../b\r\n"),
            ("dependencies: [] # none\nx: 1\n", "dependencies: # none\n- ../b\nx: 1\n"),
            ("dependencies:\nx: 1\n", "dependencies:\n- ../b\nx: 1\n"),
            ("dependencies:\r\t- '../a' # a\r# end\r", "dependencies:\r\t- '../a' # a\r\t- ../b\r# end\r"),
            ("dependencies: [ ../a ]\n", "dependencies: [ ../a, '../b' ]\n"),
            ("dependencies: ../a # one\n", "dependencies: ['../a', '../b'] # one\n"),
            ("dependencies:\n- ../B:old # pinned\n- ../a\n", "dependencies:\n- ../b # pinned\n- ../a\n"),
        ] {
            assert_eq!(String::from_utf8(add(before.as_bytes(), &library("../b")).unwrap()).unwrap(), after);
        }
    }

    #[test]
    fn an_entry_leaves_every_form_of_list() {
        for (before, after) in [
            ("dependencies:\r\n  - ../b\r\n  - ../a\r\n  - ../b\r\n", "dependencies:\r\n  - ../a\r\n"),
            ("dependencies:\n- \"../b:dev\" # why\nx: 1\n", "dependencies:\n# why\nx: 1\n"),
            ("dependencies: [../b, ../a]", "dependencies: [../a]"),
            ("dependencies: [../a, ../b]", "dependencies: [../a]"),
            ("dependencies: ../b\n", "dependencies:\n"),
        ] {
            assert_eq!(String::from_utf8(remove(before.as_bytes(), &library("../b")).unwrap()).unwrap(), after);
        }
    }

    #[test]
    fn the_encoding_survives() {
        let text = "projectName: Höhle\ndependencies: # für später\n- ../a\n";
        let utf16 = Form::Utf16 { big_endian: false, marked: true }.encode(text.as_bytes());
        for file in [utf16, Form::Utf8WithMark.encode(text.as_bytes()), text.chars().map(|c| c as u8).collect()] {
            let odd = library("../it's #1");
            let added = add(&file, &odd).unwrap();
            assert_eq!(settings(&added).dependencies, [library("../a"), odd.clone()]);
            assert_eq!(remove(&added, &odd).unwrap(), file);
        }
    }

    #[test]
    fn an_unknown_form_is_left_alone() {
        assert!(add(b"{projectName: P}", &library("../b")).is_err());
    }
}
