//! What a test or compile-time code has printed, as text to show.

use senf_source::decode;

const KEPT_OUTPUT: usize = 1 << 20;

/// Of a long output, such as an endless loop's, only the start and the end are kept.
pub fn shortened(output: &[u8]) -> String {
    if output.len() <= KEPT_OUTPUT {
        return decode::to_utf8(output).into_owned();
    }
    let is_line_end = |&byte: &u8| byte == b'\n';
    let (start, end) = (&output[..KEPT_OUTPUT / 2], &output[output.len() - KEPT_OUTPUT / 2..]);
    let start = &start[..start.iter().rposition(is_line_end).unwrap_or(start.len())];
    let end = &end[end[..end.len() - 1].iter().position(is_line_end).map_or(0, |at| at + 1)..];
    let left_out = output.len() - start.len() - end.len();
    format!("{}\n... {left_out} bytes left out\n{}", decode::to_utf8(start), decode::to_utf8(end))
}
