//! `senf fmt` for an open document.

use senf_format::Language;
use senf_source::{Range, decode};
use serde_json::{Value, json};

use super::View;
use crate::protocol::Answer;

/// A document with syntax errors stays as it is; the editor shows them already.
pub fn format(view: View, _params: &Value) -> Answer {
    let old = view.text();
    let formatted = Language::of_path(view.source().path()).and_then(|it| senf_format::format(view.file, old, it).ok());
    let Some(new) = formatted else { return Ok(Value::Null) };
    if new == old {
        return Ok(json!([]));
    }
    // Whole lines at either end are left out of the edit, so that the cursor and marks there stay.
    let (old_lines, new_lines) =
        (|| old.split_inclusive(|&byte| byte == b'\n'), || new.split_inclusive(|&byte| byte == b'\n'));
    let same_length = |(old, new): (&[u8], &[u8])| (old == new).then_some(old.len());
    let head: usize = old_lines().zip(new_lines()).map_while(same_length).sum();
    let mut tail = 0;
    for length in old_lines().rev().zip(new_lines().rev()).map_while(same_length) {
        if head + tail + length > old.len().min(new.len()) {
            break;
        }
        tail += length;
    }
    let range = Range::new(head as u32, (old.len() - tail) as u32);
    Ok(json!([view.edit(range, decode::decoder_for(old)(&new[head..new.len() - tail]))]))
}
