//! Reads `wurst_run.args`: one flag of the Java compiler a line, between lines of prose.

use std::path::PathBuf;

use senf_source::{Diagnostic, FileId, Range, spelling};

use crate::codes::{BAD_SETTING, UNKNOWN_FLAG};

#[derive(Clone, Debug, PartialEq)]
pub struct RunArgs {
    /// The `-flag` lines.
    pub always: Flags,
    /// Those and the `+flag` lines, which count for a production build only.
    pub production: Flags,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Flags {
    pub lua: bool,
    /// `-opt`: short names and no indentation.
    pub short_names: bool,
    pub inline: bool,
    pub local_optimizations: bool,
    pub stack_traces: bool,
    /// `-nodebug`: generated checks carry no messages.
    pub no_debug: bool,
    pub unchecked_dispatch: bool,
    pub legacy_jass_checks: bool,
    /// `-noExtractMapScript`: `wurst/war3map.j` counts, whatever the map holds.
    pub keep_map_script: bool,
    pub dev: bool,
    /// `-lib`, relative to the project.
    pub libraries: Vec<PathBuf>,
    /// `-inputmap`, relative to the project.
    pub input_map: Option<PathBuf>,
}

impl Flags {
    /// Whether any of the Java compiler's optimisers is asked for. senf has one.
    pub fn release(&self) -> bool {
        self.short_names || self.inline || self.local_optimizations
    }
}

enum Effect {
    Switch(fn(&mut Flags)),
    Path(fn(&mut Flags, PathBuf)),
    /// senf always does this, or has no use for it.
    None,
    NoneWithValue,
}

/// What a word processor makes of a minus sign.
const DASHES: [char; 3] = ['–', '—', '−'];

const FLAGS: &[(&str, Effect)] = &[
    ("lua", Effect::Switch(|flags| flags.lua = true)),
    ("opt", Effect::Switch(|flags| flags.short_names = true)),
    ("inline", Effect::Switch(|flags| flags.inline = true)),
    ("localOptimizations", Effect::Switch(|flags| flags.local_optimizations = true)),
    ("stacktraces", Effect::Switch(|flags| flags.stack_traces = true)),
    ("nodebug", Effect::Switch(|flags| flags.no_debug = true)),
    ("uncheckedDispatch", Effect::Switch(|flags| flags.unchecked_dispatch = true)),
    ("legacyJassChecks", Effect::Switch(|flags| flags.legacy_jass_checks = true)),
    ("noExtractMapScript", Effect::Switch(|flags| flags.keep_map_script = true)),
    ("dev", Effect::Switch(|flags| flags.dev = true)),
    ("lib", Effect::Path(|flags, path| flags.libraries.push(path))),
    ("inputmap", Effect::Path(|flags, path| flags.input_map = Some(path))),
    ("runcompiletimefunctions", Effect::None),
    ("injectobjects", Effect::None),
    ("build", Effect::None),
    ("runtests", Effect::None),
    ("noPJass", Effect::None),
    ("compiletimeCache", Effect::None),
    ("hotstart", Effect::None),
    ("hotreload", Effect::None),
    ("measure", Effect::None),
    ("compactOutput", Effect::None),
    ("gui", Effect::None),
    ("out", Effect::NoneWithValue),
    ("workspaceroot", Effect::NoneWithValue),
    ("testFilter", Effect::NoneWithValue),
    ("testTimeout", Effect::NoneWithValue),
    ("functionSplitLimit", Effect::NoneWithValue),
];

impl RunArgs {
    pub fn parse(text: &str, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut args = Self { always: Flags::default(), production: Flags::default() };
        let mut line_end = 0;
        for whole_line in text.split_inclusive(['\n', '\r']) {
            line_end += whole_line.len();
            let line = whole_line.trim();
            let Some(flag) = line.strip_prefix(['-', '+']).or(line.strip_prefix(DASHES)) else { continue };
            // A list item or a ruler in the prose.
            if !flag.starts_with(char::is_alphabetic) {
                continue;
            }
            let start = line_end - whole_line.trim_start().len();
            let span = Range::new(start as u32, (start + line.len()) as u32).in_file(file);
            let (name, value) = flag.split_once(|c: char| c == '=' || c.is_whitespace()).unwrap_or((flag, ""));
            let value = value.trim().trim_matches('"');
            let targets = [Some(&mut args.production), line.starts_with('-').then_some(&mut args.always)];
            let targets = targets.into_iter().flatten();
            let effect = FLAGS.iter().find(|(known, _)| *known == name).map(|(_, effect)| effect);
            if let Some(dash) = line.chars().next().filter(|first| DASHES.contains(first)) {
                let message = format!("this line starts with a dash (U+{:04X}), and so is not a flag", dash as u32);
                let warning = Diagnostic::new(&UNKNOWN_FLAG, span, message).with_hint("write a plain `-`");
                diagnostics.extend(effect.map(|_| warning));
                continue;
            }
            match effect {
                Some(Effect::Path(_) | Effect::NoneWithValue) if value.is_empty() => {
                    let message = format!("`-{name}` needs a value on the same line");
                    diagnostics.push(Diagnostic::new(&BAD_SETTING, span, message));
                }
                Some(Effect::Switch(set)) => targets.for_each(set),
                Some(Effect::Path(set)) => targets.for_each(|flags| set(flags, value.replace('\\', "/").into())),
                Some(Effect::None | Effect::NoneWithValue) => {}
                None => diagnostics.push(
                    Diagnostic::new(&UNKNOWN_FLAG, span, format!("unknown flag `{name}`"))
                        .with_spelling(spelling::closest(name, FLAGS.iter().map(|&(known, _)| known))),
                ),
            }
        }
        args
    }
}

/// What a project without the file gets, as with the Java compiler.
impl Default for RunArgs {
    fn default() -> Self {
        let flags = Flags { stack_traces: true, ..Flags::default() };
        Self { always: flags.clone(), production: flags }
    }
}
