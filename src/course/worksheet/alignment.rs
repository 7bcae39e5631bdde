//! Which written frame stands for which true one.

/// For each written frame, its true one, unless it is an extra.
pub type Alignment = Vec<Option<usize>>;

/// What a frame that is missing or extra costs. To pair two frames costs less than twice that.
pub const GAP: usize = 10;

/// The alignment of least cost, by the edit distance of the two lists.
pub fn cheapest(written: usize, true_count: usize, cost: impl Fn(usize, usize) -> usize) -> Alignment {
    // The least cost of aligning what follows each pair of places.
    let mut least = vec![vec![0; true_count + 1]; written + 1];
    for (at, of) in (0..=written).rev().flat_map(|at| (0..=true_count).rev().map(move |of| (at, of))) {
        least[at][of] = match at < written && of < true_count {
            true => {
                (cost(at, of) + least[at + 1][of + 1]).min(GAP + least[at + 1][of].min(least[at][of + 1]))
            }
            false => GAP * (written - at + true_count - of),
        };
    }
    let (mut alignment, mut of) = (Vec::new(), 0);
    while alignment.len() < written {
        let at = alignment.len();
        if of < true_count && least[at][of] == cost(at, of) + least[at + 1][of + 1] {
            alignment.push(Some(of));
            of += 1;
        } else if of < true_count && least[at][of] == GAP + least[at][of + 1] {
            of += 1;
        } else {
            alignment.push(None);
        }
    }
    alignment
}

/// The alignments that have all their missing or extra frames in one place. Among frames that look
/// alike, only their pointers can tell which place that is.
pub fn with_one_gap(written: usize, true_count: usize) -> impl Iterator<Item = Alignment> {
    let (shorter, extra) = (written.min(true_count), written.saturating_sub(true_count));
    let gaps = (0..=shorter).rev().take(if written == true_count { 1 } else { usize::MAX });
    gaps.map(move |gap| {
        let partner = |at: usize| {
            if at < gap { Some(at) } else { (at >= gap + extra).then(|| at + true_count - written) }
        };
        (0..written).map(partner).collect()
    })
}

/// The alignment that the names claim, if they are `r0`, `r1` and so on in some order.
pub fn as_numbered(names: &[Option<String>], true_count: usize) -> Option<Alignment> {
    let number = |name: &Option<String>| name.as_ref()?.strip_prefix('r')?.parse().ok();
    let alignment = Vec::from_iter(names.iter().map(number));
    (names.len() == true_count && (0..true_count).all(|of| alignment.contains(&Some(of))))
        .then_some(alignment)
}

/// The same alignment, with each written frame that fits badly given a free true one that it fits
/// exactly, wherever that stands.
pub fn reordered(alignment: &Alignment, true_count: usize, fits: impl Fn(usize, usize) -> bool) -> Alignment {
    let mut new = Vec::from_iter(alignment.iter().enumerate().map(|(at, of)| of.filter(|&of| fits(at, of))));
    for at in 0..new.len() {
        new[at] = new[at].or_else(|| (0..true_count).find(|&of| fits(at, of) && !new.contains(&Some(of))));
    }
    for at in 0..new.len() {
        new[at] = new[at].or(alignment[at].filter(|&of| !new.contains(&Some(of))));
    }
    new
}

/// For each written frame that stands too early, the one below it that is truly made first.
pub fn too_early(alignment: &Alignment) -> Vec<Option<usize>> {
    let (mut overtaken, mut earliest) = (vec![None; alignment.len()], None::<usize>);
    for at in (0..alignment.len()).rev().filter(|&at| alignment[at].is_some()) {
        overtaken[at] = earliest.filter(|&below| alignment[below] < alignment[at]);
        earliest = overtaken[at].or(Some(at));
    }
    overtaken
}
