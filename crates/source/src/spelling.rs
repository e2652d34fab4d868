//! Suggestions for misspelled names.

/// The candidate most like `wrong`, if any is close. The answer does not depend on the candidates' order.
pub fn closest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = wrong.len().max(3) / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != wrong && candidate.len().abs_diff(wrong.len()) <= allowed)
        .map(|candidate| {
            let distance =
                if candidate.eq_ignore_ascii_case(wrong) { 0 } else { strsim::osa_distance(wrong, candidate) };
            (distance, candidate)
        })
        .filter(|&(distance, _)| distance <= allowed && distance < wrong.len())
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn letter_case_beats_an_edit() {
        assert_eq!(closest("getunitx", ["getunity", "GetUnitX"]), Some("GetUnitX"));
    }

    #[test]
    fn unlike_names_are_not_offered() {
        assert_eq!(closest("caster", ["target", "x"]), None);
        assert_eq!(closest("a", ["b"]), None);
    }
}
