//! Swatches for `|cAARRGGBB` in strings, and for the standard library's `color(r, g, b)` and `colorA(r, g, b, a)`.

use senf_source::Range;
use serde_json::{Value, json};

use super::View;
use crate::analysis::{Word, WordKind};
use crate::protocol::{Answer, field};

const CHANNELS: [&str; 4] = ["red", "green", "blue", "alpha"];
const CODE_LENGTH: usize = "|cAARRGGBB".len();

pub fn find(view: View, _params: &Value) -> Answer {
    let words = view.analysis.words(view.file);
    let mut found = Vec::new();
    for (index, word) in words.code.iter().enumerate() {
        match word.kind {
            WordKind::String => found.extend(in_string(word.range, view.text())),
            WordKind::Name => found.extend(in_call(&words.code[index..], view.text())),
            _ => {}
        }
    }
    let describe = |(range, channels): (Range, [u8; 4])| {
        let colour: Value = CHANNELS.into_iter().zip(channels.map(|channel| f64::from(channel) / 255.0)).collect();
        json!({ "range": view.range(range), "color": colour })
    };
    Ok(found.into_iter().map(describe).collect())
}

/// The game ignores the alpha of text.
fn in_string(string: Range, text: &[u8]) -> impl Iterator<Item = (Range, [u8; 4])> {
    string.slice(text).windows(CODE_LENGTH).zip(string.start..).filter_map(|(code, start)| {
        let [b'|', b'c' | b'C', digits @ ..] = code else { return None };
        let value =
            digits.iter().try_fold(0, |value: u32, &digit| Some(value << 4 | char::from(digit).to_digit(16)?))?;
        let [_, red, green, blue] = value.to_be_bytes();
        Some((Range::new(start, start + CODE_LENGTH as u32), [red, green, blue, u8::MAX]))
    })
}

fn in_call(words: &[Word], text: &[u8]) -> Option<(Range, [u8; 4])> {
    let count = match words[0].range.slice(text) {
        b"color" => 3,
        b"colorA" => 4,
        _ => return None,
    };
    let call = words.get(..2 + 2 * count).filter(|call| call[1].kind == WordKind::Open)?;
    let mut channels = [u8::MAX; 4];
    for (index, pair) in call[2..].chunks(2).enumerate() {
        let separator = if index + 1 == count { WordKind::Close } else { WordKind::Comma };
        channels[index] =
            str::from_utf8(pair[0].range.slice(text)).ok().filter(|_| pair[1].kind == separator)?.parse().ok()?;
    }
    Some((call[0].range.to(call.last()?.range), channels))
}

pub fn present(view: View, params: &Value) -> Answer {
    let range = view.selection(params)?;
    let mut channels = [0; 4];
    for (channel, name) in channels.iter_mut().zip(CHANNELS) {
        *channel = (field::<f64>(params, &format!("/color/{name}"))? * 255.0).round() as u8;
    }
    let [red, green, blue, alpha] = channels;
    let label = match range.slice(view.text()) {
        old if old.starts_with(b"colorA") => format!("colorA({red}, {green}, {blue}, {alpha})"),
        old if old.starts_with(b"color") => format!("color({red}, {green}, {blue})"),
        _ => format!("|cff{red:02x}{green:02x}{blue:02x}"),
    };
    Ok(json!([{ "label": label, "textEdit": view.edit(range, &label) }]))
}
