//! What can be wrong in a project's settings.

senf_source::codes! {
    /// `wurst.build` is not valid YAML.
    ///
    /// The usual causes are lines of one level that are indented differently, and a value that needs quotes because
    /// it holds `: ` or starts with a character such as `|`, `[` or `*`: write `name: '|cffff0000Red'`.
    Error BAD_YAML = "bad-yaml";
    /// `wurst.build` holds a key that senf does not know, so its value has no effect.
    ///
    /// Keys are case-sensitive, and each belongs at one level: `name` goes under `buildMapData`, for example.
    Warning UNKNOWN_SETTING = "unknown-setting";
    /// A setting has a value that it cannot take, and counts as absent.
    Warning BAD_SETTING = "bad-setting";
    /// A key stands twice at one level of `wurst.build`. The last one counts.
    Warning REPEATED_SETTING = "repeated-setting";
    /// A value in `wurst.build` stands between curly quotes, as a forum or a word processor writes them. YAML knows
    /// only `'` and `"`, so the curly ones are part of the text.
    Warning CURLY_QUOTES = "curly-quotes";
    /// `wurst.build` is neither UTF-8 nor UTF-16. A file does not say which Windows code page it is in, so senf has
    /// chosen the likeliest, and names and descriptions may come out wrong. Save the file as UTF-8.
    Warning GUESSED_ENCODING = "guessed-encoding";
    /// An entry under `dependencies` is not the address of a git repository.
    ///
    /// An entry is an https or ssh URL or a path, and may end in `:` and a branch, tag or commit:
    /// `https://example.org/owner/library:v2`.
    Error BAD_DEPENDENCY = "bad-dependency";
    /// A line of `wurst_run.args` starts with `-` or `+` but is not a flag of the Wurst compiler, and has no effect.
    Warning UNKNOWN_FLAG = "unknown-flag";
}
