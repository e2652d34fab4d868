//! Strings as Lua reads them.

use crate::text::Text;

/// Writes any bytes on one line. All but valid UTF-8 is escaped, so the script is always a text file.
pub fn string(out: &mut Text, bytes: &[u8]) {
    if out.quote_plain(bytes) {
        return;
    }
    out.push("\"");
    for chunk in bytes.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'"' | b'\\' => out.bytes.extend([b'\\', byte]),
                b'\n' => out.push("\\n"),
                ..b' ' | 0x7F => out.format(format_args!("\\x{byte:02x}")),
                _ => out.bytes.push(byte),
            }
        }
        chunk.invalid().iter().for_each(|byte| out.format(format_args!("\\x{byte:02x}")));
    }
    out.push("\"");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_is_written_raw() {
        let mut out = Text::new(true);
        string(&mut out, b"\"]]\\\r\n\x001\xC3\xA4\xFF");
        assert_eq!(str::from_utf8(&out.bytes), Ok(r#""\"]]\\\x0d\n\x001ä\xff""#));
    }
}
