//! Every diagnostic code of every crate, for `senf explain`, `--allow` and `--deny`.

use senf_source::Code;

senf_source::codes! {
    /// The file is larger than senf reads. No real script comes near the limit, so this is most likely not a script.
    Error FILE_TOO_LARGE = "file-too-large";
    /// In a project, a file that holds one package must have that package's name.
    ///
    /// Imports find a library's packages by their file names, letter case included. A file with several packages may
    /// have any name.
    Error PACKAGE_FILE_NAME = "package-file-name";
}

#[rustfmt::skip]
static GROUPS: &[&[&Code]] = &[
    ALL,
    senf_game::codes::ALL,
    crate::run::codes::ALL,
    senf_emit::codes::ALL,
    senf_syntax::jass::codes::ALL,
    senf_check::jass::codes::ALL,
    senf_syntax::wurst::codes::ALL,
    senf_check::wurst::codes::ALL,
    senf_lower::wurst::codes::ALL,
    senf_project::codes::ALL,
];

pub fn all() -> impl Iterator<Item = &'static Code> {
    GROUPS.iter().flat_map(|group| group.iter().copied())
}

/// The code of this name, or a message that offers a likely spelling.
pub fn find(name: &str) -> Result<&'static Code, String> {
    all().find(|code| code.name == name).ok_or_else(|| {
        match senf_source::spelling::closest(name, all().map(|code| code.name)) {
            Some(likely) => format!("there is no code `{name}`; did you mean `{likely}`?"),
            None => format!("there is no code `{name}`; `senf explain` lists them"),
        }
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_are_unique() {
        let mut names: Vec<_> = super::all().map(|code| code.name).collect();
        names.sort_unstable();
        let repeated: Vec<_> = names.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
        assert!(repeated.is_empty(), "declared twice: {repeated:?}");
    }
}
