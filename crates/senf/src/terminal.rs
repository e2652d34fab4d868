//! Writing to stdout and stderr. Colours follow the terminal and `NO_COLOR`, and a closed pipe is no fault.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;

/// Writes one line on stdout.
pub fn print(line: impl Display) {
    write_line(anstream::stdout(), line);
}

/// Writes one line on stderr.
pub fn eprint(line: impl Display) {
    write_line(anstream::stderr(), line);
}

fn write_line(mut stream: impl Write, line: impl Display) {
    // Whoever closed the pipe has read all they want, and the exit status should still be the command's own.
    let _ = stream.write_all(format!("{line}\n").as_bytes());
}

/// Makes the user's text safe to show: one visible character stands for each that would steer the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(steers) { text.chars().map(visible).collect() } else { text.into() }
}

fn steers(c: char) -> bool {
    let reorders_text = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    c.is_control() && !matches!(c, '\n' | '\t') || reorders_text
}

fn visible(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        _ if !steers(c) => c,
        '\0'..='\x1F' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// `1 error`, `2 errors`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
