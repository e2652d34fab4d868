//! Puts a new `config` function in the place of the editor's.

use std::ops::Range;

/// The new function goes at the end and blank lines take the old one's place, so that messages keep the line numbers
/// of `wurst/war3map.j`. The old one's helpers are then unreachable and reach no output.
pub fn replace(script: &[u8], function: &[u8]) -> Vec<u8> {
    let old = find(script).unwrap_or_default();
    let line_ends = script[old.clone()].iter().copied().filter(|byte| matches!(byte, b'\r' | b'\n'));
    [&script[..old.start], &line_ends.collect::<Vec<_>>(), &script[old.end..], b"\n", function].concat()
}

fn find(script: &[u8]) -> Option<Range<usize>> {
    let mut words = Words { script, at: 0 };
    let mut last = [0..0, 0..0];
    loop {
        let word = words.next()?;
        if [&last[0], &last[1], &word].map(|word| &script[word.clone()]) == [&b"function"[..], b"config", b"takes"] {
            return Some(last[0].start..words.find(|word| &script[word.clone()] == b"endfunction")?.end);
        }
        last = [last[1].clone(), word];
    }
}

/// The names and keywords outside comments and literals.
struct Words<'a> {
    script: &'a [u8],
    at: usize,
}

impl Iterator for Words<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        loop {
            let start = self.at;
            self.at += 1;
            match *self.script.get(start..)? {
                [] => return None,
                [b'/', b'/', ..] => self.skip_while(|byte| !matches!(byte, b'\r' | b'\n')),
                [quote @ (b'"' | b'\''), ..] => {
                    let mut is_escaped = false;
                    self.skip_while(|byte| {
                        let goes_on = is_escaped || byte != quote;
                        is_escaped = !is_escaped && byte == b'\\';
                        goes_on
                    });
                    self.at += 1;
                }
                [first, ..] if is_word(first) => {
                    self.skip_while(is_word);
                    return Some(start..self.at);
                }
                _ => {}
            }
        }
    }
}

impl Words<'_> {
    fn skip_while(&mut self, mut belongs: impl FnMut(u8) -> bool) {
        self.at += self.script[self.at..].iter().take_while(|&&byte| belongs(byte)).count();
    }
}

#[cfg(test)]
mod tests {
    use super::replace;

    #[test]
    fn only_the_function_itself_goes_and_lines_keep_their_numbers() {
        let before = "// function config takes\nset s = \"\\\"\nfunction config takes\\\\\"\ncall F(function config)\n";
        let old = "function config takes nothing returns nothing\r\n  call A(\"endfunction\")\r\nendfunction";
        let replaced = replace(format!("{before}{old} // after").as_bytes(), b"NEW");
        assert_eq!(String::from_utf8(replaced).unwrap(), format!("{before}\r\n\r\n // after\nNEW"));
    }

    #[test]
    fn a_script_without_one_gains_one() {
        assert_eq!(replace(b"globals \"", b"NEW"), b"globals \"\nNEW");
    }
}
