//! Where the words, the contours and the arrows go.
//!
//! An arrow rises from its use to a lane above the row, and follows that to its binder. If the binder
//! is in another row, the arrow gets there by a lane in the left margin of the contour that the binder
//! stands in. Lanes hold no words, and the arrows to one binder share theirs.

use std::collections::BTreeMap;

use super::rows::{WordMark, WordRows};
use crate::view::picture::{CHARACTER, LINE};

pub type GridPoint = (f32, f32);

/// From one lane to the next.
const LANE: f32 = 8.0;
/// Between the lowest lane and its row, where an arrow has its head.
const HEADROOM: f32 = 3.0;
/// Between a contour and what is in it or beside it.
const PADDING: f32 = 7.0;

/// A binder and its uses, as numbers of words.
pub struct Link {
    pub binder: usize,
    pub uses: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

pub struct ContourLayout {
    pub whole: Sides,
    pub words: Vec<Sides>,
    pub contours: Vec<Sides>,
    /// For each link, the corners of the arrow from each use, the binder first.
    pub arrows: Vec<Vec<Vec<GridPoint>>>,
}

pub fn lay_out(rows: &WordRows, contours: usize, links: &[Link]) -> ContourLayout {
    let blank = |count| vec![Sides::default(); count];
    let mut layout = ContourLayout {
        whole: Sides::default(),
        words: blank(rows.words.len()),
        contours: blank(contours),
        arrows: vec![],
    };
    let (row_of, home) = (|word: usize| rows.words[word].row, |link: &Link| rows.words[link.binder].contour);

    let mut in_margins = Stretches::default();
    for (number, link) in links.iter().enumerate() {
        for &used in link.uses.iter().filter(|&&used| row_of(used) != row_of(link.binder)) {
            in_margins.cover(home(link), number, [row_of(used) as f32, row_of(link.binder) as f32]);
        }
    }
    let margins = in_margins.into_lanes();
    layout.place_across(rows, &margins);
    let margin_x = |layout: &ContourLayout, number: usize| {
        let contour = home(&links[number]);
        let side = contour.map_or(LINE, |contour| layout.contours[contour].left + PADDING);
        Some(side + (margins.count(contour) - margins.of(contour, number)?) as f32 * LANE - LANE + 1.0)
    };

    let mut above_rows = Stretches::default();
    for (number, link) in links.iter().enumerate() {
        let towards = margin_x(&layout, number).unwrap_or(layout.middle(link.binder));
        for &word in link.uses.iter().chain([&link.binder]) {
            above_rows.cover(row_of(word), number, [layout.middle(word), towards]);
        }
    }
    let channels = above_rows.into_lanes();
    layout.place_down(rows, &channels);

    let arrow = |number: usize, binder: usize, used: usize| {
        let tip = |word: usize| (layout.middle(word), layout.words[word].top + 2.0);
        let lane_y = |word: usize| {
            layout.words[word].top
                - HEADROOM
                - (channels.of(row_of(word), number).unwrap_or(0) + 1) as f32 * LANE
        };
        let mut corners = vec![tip(binder), (tip(binder).0, lane_y(binder))];
        if let Some(x) = margin_x(&layout, number).filter(|_| row_of(used) != row_of(binder)) {
            corners.extend([(x, lane_y(binder)), (x, lane_y(used))]);
        }
        corners.extend([(tip(used).0, lane_y(used)), tip(used)]);
        corners
    };
    let arrows = links
        .iter()
        .enumerate()
        .map(|(number, link)| link.uses.iter().map(|&used| arrow(number, link.binder, used)).collect());
    ContourLayout { arrows: arrows.collect(), ..layout }
}

impl ContourLayout {
    fn middle(&self, word: usize) -> f32 {
        ((self.words[word].left + self.words[word].right) / 2.0).round()
    }

    /// Finds the left and the right side of everything.
    fn place_across(&mut self, rows: &WordRows, margins: &Lanes<Option<usize>>) {
        let margin = |contour| margins.count(contour) as f32 * LANE;
        // Where the rows of the innermost open contour start, and how far they reach so far.
        let (mut start, mut reach, mut outer) = (LINE + margin(None), 0.0f32, Vec::new());
        for row in &rows.marks {
            let mut x = start;
            for &mark in row {
                match mark {
                    WordMark::Space => x += CHARACTER,
                    WordMark::Word(word) => {
                        self.words[word].left = x;
                        x += rows.words[word].spelling.width() as f32 * CHARACTER;
                        self.words[word].right = x;
                    }
                    WordMark::Open(contour) => {
                        outer.push((start, reach));
                        self.contours[contour].left = x + 2.0;
                        x += 3.0 + PADDING + margin(Some(contour));
                        (start, reach) = (x, x);
                    }
                    WordMark::Close(contour) => {
                        self.contours[contour].right = reach + PADDING;
                        x = reach + PADDING + 1.0;
                        (start, reach) = outer.pop().unwrap_or_default();
                    }
                }
                reach = reach.max(x);
            }
        }
        self.whole.right = reach + LINE;
    }

    /// Finds the top and the bottom of everything. A row's lanes are inside the contours that open in it.
    fn place_down(&mut self, rows: &WordRows, channels: &Lanes<usize>) {
        let mut y = LINE / 2.0;
        for (number, row) in rows.marks.iter().enumerate() {
            for &mark in row {
                if let WordMark::Open(contour) = mark {
                    self.contours[contour].top = y + 2.0;
                    y += PADDING - 1.0;
                }
            }
            if channels.count(number) > 0 {
                y += channels.count(number) as f32 * LANE + HEADROOM + 3.0;
            }
            let top = y;
            y += LINE - 2.0;
            for &mark in row {
                match mark {
                    WordMark::Word(word) => {
                        (self.words[word].top, self.words[word].bottom) = (top, top + LINE - 2.0)
                    }
                    WordMark::Close(contour) => {
                        self.contours[contour].bottom = y + 2.0;
                        y += PADDING - 1.0;
                    }
                    WordMark::Space | WordMark::Open(_) => {}
                }
            }
        }
        self.whole.bottom = y + LINE / 2.0;
    }
}

/// In each margin, or above each row: from where to where each link needs a lane.
#[derive(Default)]
struct Stretches<Place>(BTreeMap<Place, BTreeMap<usize, (f32, f32)>>);

/// In each of those places: the lane of each link, counted from the words outwards, and how many there are.
struct Lanes<Place>(BTreeMap<Place, (BTreeMap<usize, usize>, usize)>);

impl<Place: Ord> Stretches<Place> {
    fn cover(&mut self, place: Place, link: usize, [a, b]: [f32; 2]) {
        let (from, to) = self.0.entry(place).or_default().entry(link).or_insert((a, a));
        (*from, *to) = (from.min(a).min(b), to.max(a).max(b));
    }

    /// A stretch goes just outside those that it overlaps and that end before it. So one that holds
    /// another does not cross it.
    fn into_lanes(self) -> Lanes<Place> {
        let assign = |stretches: BTreeMap<usize, (f32, f32)>| {
            let mut stretches = Vec::from_iter(stretches);
            stretches.sort_by(|(_, a), (_, b)| a.1.total_cmp(&b.1).then(b.0.total_cmp(&a.0)));
            // The end and the lane of each stretch that no later one has covered.
            let (mut outermost, mut lanes, mut count) = (Vec::<(f32, usize)>::new(), BTreeMap::new(), 0);
            for (link, (from, to)) in stretches {
                let mut lane = 0;
                while let Some((_, inner)) = outermost.pop_if(|(end, _)| *end >= from) {
                    lane = lane.max(inner + 1);
                }
                outermost.push((to, lane));
                lanes.insert(link, lane);
                count = count.max(lane + 1);
            }
            (lanes, count)
        };
        Lanes(self.0.into_iter().map(|(place, stretches)| (place, assign(stretches))).collect())
    }
}

impl<Place: Ord> Lanes<Place> {
    fn of(&self, place: Place, link: usize) -> Option<usize> {
        self.0.get(&place)?.0.get(&link).copied()
    }

    fn count(&self, place: Place) -> usize {
        self.0.get(&place).map_or(0, |&(_, count)| count)
    }
}
