//! Matches what the user has typed against names.

/// Lower is better; `None` is no match. `typed` may be a prefix, or pick letters from the start of any word on.
pub fn score(typed: &[u8], name: &str) -> Option<u8> {
    let name = name.as_bytes();
    let Some((first, rest)) = typed.split_first() else { return Some(0) };
    match name.get(..typed.len())? {
        start if start == typed => return Some(0),
        start if start.eq_ignore_ascii_case(typed) => return Some(1),
        _ => {}
    }
    let starts_word = |at: usize| {
        at == 0 || name[at - 1] == b'_' || name[at].is_ascii_uppercase() && !name[at - 1].is_ascii_uppercase()
    };
    let start = (0..name.len()).find(|&at| name[at].eq_ignore_ascii_case(first) && starts_word(at))?;
    let mut letters = name[start + 1..].iter();
    let has_all = rest.iter().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(wanted)));
    has_all.then(|| if name.windows(typed.len()).any(|part| part.eq_ignore_ascii_case(typed)) { 2 } else { 3 })
}

#[cfg(test)]
mod tests {
    use super::score;

    #[test]
    fn closer_matches_score_lower() {
        let scores =
            ["getO", "geto", "owner", "gow", "wner", "getOwners"].map(|typed| score(typed.as_bytes(), "getOwner"));
        assert_eq!(scores, [Some(0), Some(1), Some(2), Some(3), None, None]);
    }
}
