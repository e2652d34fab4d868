//! The checker as pjass: its flags, its classes of errors and its line numbers.

use senf_source::{Code, Diagnostic, FileId, Sources, Span};
use senf_syntax::jass::{self as syntax, codes as syntax_codes};

use super::finding::{self, Finding};
use super::lines::PjassLines;
use super::rules::Rules;
use super::{Checked, Origin, codes, run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flag {
    ReturnBug,
    Shadow,
    Filter,
    CheckGlobalsInit,
    CheckStringHash,
    NoModuloOperator,
    CheckLongNames,
    CheckNumberLiterals,
    NoSyntaxError,
    NoSemanticError,
    NoRuntimeError,
}

/// Each flag's name, what it sets, and its line of help.
const FLAGS: [(&str, &[Flag], &str); 12] = [
    ("rb", &[Flag::ReturnBug], "check only the value that a function ends by returning"),
    ("shadow", &[Flag::Shadow], "refuse locals that hide a global, function or type"),
    ("filter", &[Flag::Filter], "functions given to Filter or Condition must return a boolean"),
    (
        "checkglobalsinit",
        &[Flag::CheckGlobalsInit],
        "refuse reading a global without a value before the function sets it",
    ),
    ("checkstringhash", &[Flag::CheckStringHash], "refuse different literals with the same StringHash"),
    ("nomodulooperator", &[Flag::NoModuloOperator], "refuse the % operator"),
    ("checklongnames", &[Flag::CheckLongNames], "refuse names that crash old patches"),
    ("checknumberliterals", &[Flag::CheckNumberLiterals], "refuse numbers that overflow"),
    ("nosyntaxerror", &[Flag::NoSyntaxError], "ignore syntax errors"),
    ("nosemanticerror", &[Flag::NoSemanticError], "ignore errors in names and types"),
    ("noruntimeerror", &[Flag::NoRuntimeError], "ignore code that fails only in the game"),
    (
        "oldpatch",
        &[Flag::ReturnBug, Flag::Filter, Flag::NoModuloOperator, Flag::CheckLongNames],
        "rb, filter, nomodulooperator and checklongnames together",
    ),
];

/// A set of pjass's flags. All start off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u16);

impl Flags {
    /// The name and meaning of every flag.
    pub fn help() -> impl Iterator<Item = (&'static str, &'static str)> {
        FLAGS.iter().map(|&(name, _, help)| (name, help))
    }

    /// Applies `+name` or `-name`, and returns whether `word` was one of those.
    pub fn switch(&mut self, word: &[u8]) -> bool {
        let [sign @ (b'+' | b'-'), name @ ..] = word else { return false };
        let Some((_, flags, _)) = FLAGS.iter().find(|(known, ..)| known.as_bytes() == name) else { return false };
        let bits = flags.iter().fold(0, |bits, &flag| bits | 1 << flag as u16);
        self.0 = if *sign == b'+' { self.0 | bits } else { self.0 & !bits };
        true
    }

    /// Applies the flags in `//#` comments.
    pub(super) fn annotate(&mut self, comments: &[u8]) {
        for word in comments.split(u8::is_ascii_whitespace) {
            self.switch(word.strip_prefix(b"//#").unwrap_or(word));
        }
    }

    #[inline]
    pub(super) fn has(self, flag: Flag) -> bool {
        self.0 & 1 << flag as u16 != 0
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// What pjass says of one file.
#[derive(Debug, Default)]
pub struct Verdict {
    /// Each with the line that pjass gives for it, in the order of those.
    pub errors: Vec<(u32, Diagnostic)>,
    pub ignored: usize,
    pub line_count: u32,
}

/// Checks files as pjass does: in order, with one table of names, each under its own flags.
pub fn check(sources: &Sources, files: &[(FileId, Flags)]) -> (Checked, Vec<Verdict>) {
    let files: Vec<_> = files.iter().map(|&(file, flags)| (file, Origin::Script, Rules::pjass(flags))).collect();
    let ((checked, mut findings), lines) = rayon::join(
        || run::run(sources, &files),
        || files.iter().map(|&(file, ..)| PjassLines::of(&sources[file])).collect::<Vec<_>>(),
    );
    finding::suggest_spellings(&checked, findings.iter_mut().flatten());
    (checked, findings.into_iter().zip(lines).map(|(findings, lines)| Verdict::new(findings, &lines)).collect())
}

impl Verdict {
    fn new(findings: Vec<Finding>, lines: &PjassLines) -> Self {
        let mut verdict = Self { line_count: lines.count, ..Self::default() };
        for Finding { diagnostic, mut pjass_line, is_ignored, .. } in findings {
            pjass_line.shift += i32::from(is_noticed_late(&diagnostic, lines.file.text()));
            if is_ignored {
                verdict.ignored += 1;
            } else if *diagnostic.code != syntax_codes::TOO_LONG {
                verdict.errors.push((lines.number(pjass_line), diagnostic));
            }
        }
        verdict.errors.sort_by_key(|&(line, _)| line);
        verdict
    }
}

/// pjass notices some syntax errors only once it has read the line end.
fn is_noticed_late(error: &Diagnostic, text: &[u8]) -> bool {
    let Some(Span { range, .. }) = error.span else { return false };
    let is_missing_part = *error.code == syntax_codes::SYNTAX && range.start == range.end;
    let is_array_value =
        *error.code == syntax_codes::INITIALIZER && text[..range.start as usize].trim_ascii_end().ends_with(b"=");
    (is_missing_part || is_array_value) && syntax::ends_line(text, range.end)
}

/// The flag that silences errors of a kind.
fn silencer(code: &'static Code) -> Option<Flag> {
    if [&codes::NO_MODULO, &codes::NUMBER_OVERFLOW].contains(&code) {
        None
    } else if [&codes::TOO_MANY_ARGUMENTS, &codes::NATIVE_AS_CODE, &codes::EARLY_NATIVE].contains(&code) {
        Some(Flag::NoRuntimeError)
    } else if *code == codes::LONG_NAME || (syntax_codes::ALL.contains(&code) && *code != syntax_codes::CONSTANT_LOCAL)
    {
        Some(Flag::NoSyntaxError)
    } else {
        Some(Flag::NoSemanticError)
    }
}

/// Applies the `no...error` flags to findings.
///
/// pjass only counts what they silence. senf has to give the code a meaning too: a value of the wrong type is a
/// cast, and anything else becomes a warning that the code cannot be translated.
pub(super) fn apply_silencing(rules: Rules, findings: &mut Vec<Finding>) {
    if rules.flags.is_empty() {
        return;
    }
    for mut finding in std::mem::take(findings) {
        let Diagnostic { code, .. } = finding.diagnostic;
        if silencer(code).is_some_and(|flag| rules.has(flag)) {
            let is_harmless = [
                &codes::TYPE_MISMATCH,
                &codes::RETURN,
                &codes::UNINITIALIZED,
                &codes::CONSTANT,
                &codes::LONG_STRING,
                &codes::EARLY_NATIVE,
            ];
            if rules.is_pjass {
                finding.is_ignored = true;
            } else if is_harmless.contains(&code) {
                continue;
            } else if finding.diagnostic.is_error() {
                finding.diagnostic.code = &codes::UNTRANSLATABLE;
                finding.diagnostic.severity = codes::UNTRANSLATABLE.severity;
                finding.unknown = None;
            }
        }
        findings.push(finding);
    }
}
