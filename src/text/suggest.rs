//! What was probably meant.

/// Longer words than this are not mistyped names.
const LONGEST: usize = 60;

/// The known word that is fewest slips away, in any letter case, if any is near enough.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (word.len() / 3).clamp(1, 4);
    let near = |other: &&str| word.len() <= LONGEST && other.len().abs_diff(word.len()) <= allowed;
    let scored = known.into_iter().filter(near).map(|other| (slips(word, other), other));
    // A key that was struck twice, or once for twice, is the likeliest slip.
    let rank = |other: &str| (!single(word).eq(single(other)), other.len().abs_diff(word.len()));
    let near_enough = scored.filter(|(slips, _)| *slips <= allowed);
    let best = near_enough.min_by_key(|(slips, other)| (*slips, rank(other)));
    best.filter(|(slips, _)| *slips < word.len()).map(|(_, other)| other)
}

/// A word's letters in lower case, without repeats.
fn single(word: &str) -> impl Iterator<Item = u8> {
    word.as_bytes().chunk_by(u8::eq_ignore_ascii_case).map(|run| run[0].to_ascii_lowercase())
}

/// Letters added, dropped, changed or swapped with a neighbour (optimal string alignment).
pub fn slips(one: &str, other: &str) -> usize {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    let same = |i: usize, j: usize| one[i - 1].eq_ignore_ascii_case(&other[j - 1]);
    let mut last: Vec<usize> = (0..=other.len()).collect();
    let (mut older, mut row) = (last.clone(), last.clone());
    for i in 1..=one.len() {
        row[0] = i;
        for j in 1..=other.len() {
            row[j] = (last[j - 1] + usize::from(!same(i, j))).min(last[j].min(row[j - 1]) + 1);
            if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
                row[j] = row[j].min(older[j - 2] + 1);
            }
        }
        (older, last, row) = (last, row, older);
    }
    last[other.len()]
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_near_word_is_offered() {
        let closest = |word| super::closest(word, ["time", "tempH", "temp", "tempTH", "hum", "d"]);
        assert_eq!(closest("tmep"), Some("temp"));
        assert_eq!((closest("tempp"), closest("ttemp")), (Some("temp"), Some("temp")));
        assert_eq!(closest("TEMPHT"), Some("tempTH"));
        assert_eq!((closest("pressure"), closest("x")), (None, None));
    }
}
