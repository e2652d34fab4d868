//! An entry under `dependencies`: a git repository and, after a colon, a branch, tag or commit.

use std::fmt;

use crate::portable;

/// Checked so that git cannot take either part for an option or a command, and the name cannot leave its folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    url: String,
    revision: Option<String>,
}

#[derive(Debug, thiserror::Error)]
#[error("`{entry}` cannot be a dependency: {reason}")]
pub struct BadDependency {
    entry: String,
    reason: String,
}

const SCHEMES: [&str; 5] = ["https", "http", "ssh", "git", "file"];

impl Dependency {
    pub fn parse(entry: &str) -> Result<Self, BadDependency> {
        let entry = entry.trim();
        Self::split(entry).map_err(|reason| BadDependency { entry: entry.escape_debug().to_string(), reason })
    }

    fn split(entry: &str) -> Result<Self, String> {
        if entry.contains(char::is_control) {
            return Err("it holds a control character".into());
        }
        let path_start = path_start(entry)?;
        if entry.starts_with('-') || entry[..path_start].contains("@-") || entry[..path_start].contains("/-") {
            return Err("an address cannot start with `-`".into());
        }
        let (path, revision) = match entry[path_start..].split_once(':') {
            Some((path, revision)) => (path, Some(revision)),
            None => (&entry[path_start..], None),
        };
        if path.starts_with('-') {
            return Err("a path cannot start with `-`".into());
        }
        if let Some(revision) = revision.filter(|revision| !is_revision(revision)) {
            return Err(format!("`{revision}` is not the name of a branch, tag or commit"));
        }
        let url = entry[..path_start + path.len()].trim_end_matches(['/', '\\']);
        let dependency = Self { url: url.to_owned(), revision: revision.map(str::to_owned) };
        let name = if url.len() > path_start { dependency.name() } else { "" };
        portable::check_file_name(name).map_err(|reason| format!("its last part must name a folder, but {reason}"))?;
        if name.starts_with('.') {
            return Err("its last part cannot start with a dot".into());
        }
        Ok(dependency)
    }

    pub fn url(&self) -> &str {
        &self.url
    }

    /// The branch, tag or commit. Without one, the repository's default branch is meant.
    pub fn revision(&self) -> Option<&str> {
        self.revision.as_deref()
    }

    /// Its folder in `_build/dependencies`. A `.git` ending stays, as with grill.
    pub fn name(&self) -> &str {
        self.url.rsplit(['/', '\\', ':']).next().unwrap_or_default()
    }

    /// Whether the two are one library. Letter case does not count, as on Windows; nor does a `.git` ending.
    pub fn same_folder(&self, other: &Self) -> bool {
        self.is_named(other.name())
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name().trim_end_matches(".git").eq_ignore_ascii_case(name.trim_end_matches(".git"))
    }

    /// The repository's folder, if it is on this machine.
    pub fn local_path(&self) -> Option<&str> {
        if let Some(path) = self.url.strip_prefix("file://") {
            return Some(path.get(1..).filter(|path| has_drive(path)).unwrap_or(path));
        }
        (has_drive(&self.url) || path_start(&self.url) == Ok(0)).then_some(&self.url)
    }
}

impl fmt::Display for Dependency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.url)?;
        self.revision.as_ref().map_or(Ok(()), |revision| write!(f, ":{revision}"))
    }
}

/// Where the path begins, past every colon that belongs to a scheme, a port, a host or a drive.
fn path_start(entry: &str) -> Result<usize, String> {
    if has_drive(entry) {
        return Ok(2);
    }
    let Some(colon) = entry.find([':', '/', '\\']).filter(|&at| entry[at..].starts_with(':')) else { return Ok(0) };
    let (scheme, rest) = (&entry[..colon], &entry[colon + 1..]);
    if rest.starts_with(':') {
        return Err("git would run a program for an address with `::`".into());
    }
    let Some(rest) = rest.strip_prefix("//") else { return Ok(colon + 1) };
    if !SCHEMES.contains(&scheme) {
        return Err(format!("`{scheme}` is not one of {}", SCHEMES.join(", ")));
    }
    let path = &rest[rest.find('/').unwrap_or(rest.len())..];
    let drive = if scheme == "file" && path.get(1..).is_some_and(has_drive) { 3 } else { 0 };
    Ok(entry.len() - path.len() + drive)
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic())
}

/// git's rules for the name of a reference, less the names that would read as an option or a refspec.
fn is_revision(name: &str) -> bool {
    !name.starts_with(['-', '+'])
        && !name.contains(|c: char| c.is_whitespace() || "~^:?*[\\".contains(c))
        && !name.contains("..")
        && !name.contains("@{")
        && name.split('/').all(|part| !part.is_empty() && !part.starts_with('.'))
}

#[cfg(test)]
mod tests {
    use super::Dependency;

    #[test]
    fn every_form_of_address_splits() {
        for (entry, url, revision, name) in [
            ("https://h.test/o/lib", "https://h.test/o/lib", None, "lib"),
            ("https://h.test:8443/o/lib.git/:fix/x", "https://h.test:8443/o/lib.git", Some("fix/x"), "lib.git"),
            ("ssh://git@h.test:22/o/lib:v1.2", "ssh://git@h.test:22/o/lib", Some("v1.2"), "lib"),
            ("git@h.test:o/lib:main", "git@h.test:o/lib", Some("main"), "lib"),
            ("git@h.test:lib", "git@h.test:lib", None, "lib"),
            ("../my libs/lib:abc1234", "../my libs/lib", Some("abc1234"), "lib"),
            (r"C:\libs\lib:dev", r"C:\libs\lib", Some("dev"), "lib"),
            ("file:///C:/libs/lib:dev", "file:///C:/libs/lib", Some("dev"), "lib"),
        ] {
            let dependency = Dependency::parse(entry).unwrap();
            assert_eq!((dependency.url(), dependency.revision(), dependency.name()), (url, revision, name));
        }
    }

    #[test]
    fn options_commands_and_escapes_are_refused() {
        for entry in [
            "--upload-pack=x",
            "ext::sh -c x",
            "ssh://-oProxyCommand=x/lib",
            "git@-oProxyCommand=x:lib",
            "h.test:-lib",
            "helper://h.test/lib",
            "https://h.test/o/lib:--force",
            "https://h.test/o/lib:a:refs/heads/b",
            "https://h.test/o/..",
            "https://h.test/o/.git",
            "https://h.test/o/nul",
            "https://h.test",
            "",
        ] {
            assert!(Dependency::parse(entry).is_err(), "{entry}");
        }
    }
}
