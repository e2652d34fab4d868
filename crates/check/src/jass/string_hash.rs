//! Finds literals that the game's `StringHash` cannot tell apart.

use rustc_hash::FxHashMap;
use senf_source::{FileId, Sources, Span};
use senf_syntax::jass::literal;

use super::finding::Finding;
use super::rules::Rules;
use super::{codes, pjass};

pub(super) fn collisions(sources: &Sources, mut literals: Vec<(Span, Rules)>) -> Vec<(FileId, Finding)> {
    literals.sort_by_key(|&(span, _)| span);
    let mut first_with_hash = FxHashMap::default();
    let mut all = Vec::new();
    for (span, rules) in literals {
        let value = literal::string(sources.text(span));
        let (first, first_value) = first_with_hash.entry(string_hash(&value)).or_insert_with(|| (span, value.clone()));
        if *first_value != value {
            let message = format!("this string has the same hash as {:?}", String::from_utf8_lossy(first_value));
            let mut found = vec![Finding::new(&codes::HASH_COLLISION, span, message)];
            found[0].label(*first, "the other string");
            pjass::apply_silencing(rules, &mut found);
            all.extend(found.into_iter().map(|finding| (span.file, finding)));
        }
    }
    all
}

/// Bob Jenkins's lookup2, over the text in upper case and with backslashes for slashes.
fn string_hash(text: &[u8]) -> u32 {
    let text: Vec<u8> = text.iter().map(|&byte| if byte == b'/' { b'\\' } else { byte.to_ascii_uppercase() }).collect();
    let (blocks, tail) = text.as_chunks::<12>();
    let mut state = [0x9E37_79B9, 0x9E37_79B9, 0_u32];
    for block in blocks {
        absorb(&mut state, block);
    }
    // The length takes the place of the third word's low byte.
    let mut last = [0; 12];
    for (index, &byte) in tail.iter().enumerate() {
        last[index + usize::from(index >= 8)] = byte;
    }
    state[2] = state[2].wrapping_add(text.len() as u32);
    absorb(&mut state, &last);
    state[2]
}

fn absorb(state: &mut [u32; 3], block: &[u8; 12]) {
    for (word, bytes) in state.iter_mut().zip(block.as_chunks::<4>().0) {
        *word = word.wrapping_add(u32::from_le_bytes(*bytes));
    }
    for (step, shift) in [13, 8, 13, 12, 16, 5, 3, 10, 15].into_iter().enumerate() {
        let (next, previous) = (state[(step + 1) % 3], state[(step + 2) % 3]);
        let shifted = if step % 3 == 1 { previous << shift } else { previous >> shift };
        state[step % 3] = state[step % 3].wrapping_sub(next).wrapping_sub(previous) ^ shifted;
    }
}

#[cfg(test)]
mod tests {
    use super::string_hash;

    #[test]
    fn known_hashes() {
        let hashes =
            ["abc", "a/b", "0123456789A", "Hello, World!"].map(|text| string_hash(text.as_bytes()).cast_signed());
        assert_eq!(hashes, [1_043_745_117, -2_092_314_359, -46_562_407, -387_633_824]);
    }
}
