//! Near misses in spelling.

/// The candidate that a word is most likely a slip for, if any is close.
pub fn nearest<T: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    const LONGEST: usize = 64;
    let lower = word.to_lowercase();
    let distance = |candidate: &str| {
        if candidate == word || candidate.len().max(word.len()) > LONGEST {
            return None;
        }
        // One slip for every three letters: any two single letters are one slip apart.
        let allowed = candidate.chars().count().max(word.chars().count()) / 3;
        Some(strsim::osa_distance(&lower, &candidate.to_lowercase())).filter(|&slips| slips <= allowed)
    };
    let close =
        candidates.into_iter().filter_map(|candidate| Some((distance(candidate.as_ref())?, candidate)));
    close.min_by_key(|&(slips, _)| slips).map(|(_, candidate)| candidate)
}
