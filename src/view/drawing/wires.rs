//! Lines on a grid of characters, with the right corner or crossing wherever they meet.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::markup::{Style, Text};

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;

#[derive(Clone, Copy, Default)]
struct WireCell {
    exits: u8,
    mark: Option<char>,
}

#[derive(Default)]
pub struct Wires {
    rows: Vec<Vec<WireCell>>,
}

impl Wires {
    fn cell(&mut self, row: usize, column: usize) -> &mut WireCell {
        if self.rows.len() <= row {
            self.rows.resize(row + 1, vec![]);
        }
        let cells = &mut self.rows[row];
        if cells.len() <= column {
            cells.resize(column + 1, WireCell::default());
        }
        &mut cells[column]
    }

    pub fn across(&mut self, row: usize, columns: RangeInclusive<usize>) {
        for column in *columns.start()..*columns.end() {
            self.cell(row, column).exits |= RIGHT;
            self.cell(row, column + 1).exits |= LEFT;
        }
    }

    pub fn down(&mut self, column: usize, rows: RangeInclusive<usize>) {
        for row in *rows.start()..*rows.end() {
            self.cell(row, column).exits |= DOWN;
            self.cell(row + 1, column).exits |= UP;
        }
    }

    /// Writes over whatever wires are there.
    pub fn mark(&mut self, row: usize, column: usize, marks: &str) {
        for (offset, mark) in marks.chars().enumerate() {
            self.cell(row, column + offset).mark = Some(mark);
        }
    }

    pub fn row(&self, row: usize) -> Text {
        const BY_EXITS: [char; 16] =
            [' ', '│', '│', '│', '─', '╯', '╮', '┤', '─', '╰', '╭', '├', '─', '┴', '┬', '┼'];
        let cells = self.rows.get(row).into_iter().flatten();
        Text::styled(
            Style::Env,
            cells.map(|cell| cell.mark.unwrap_or(BY_EXITS[usize::from(cell.exits)])).collect::<String>(),
        )
    }
}

/// Puts each stretch in one of `most` lanes, so that none overlap. Short ones get the first lanes,
/// and one that fits in none gets `None`.
pub fn assign_lanes(stretches: &[RangeInclusive<usize>], most: usize) -> Vec<Option<usize>> {
    let mut shortest_first: Vec<usize> = (0..stretches.len()).collect();
    shortest_first.sort_by_key(|&index| stretches[index].end() - stretches[index].start());
    let mut lanes: Vec<BTreeMap<usize, usize>> = vec![BTreeMap::new(); most.min(stretches.len())];
    let mut assigned = vec![None; stretches.len()];
    for index in shortest_first {
        let (&start, &end) = (stretches[index].start(), stretches[index].end());
        let is_free = |taken: &BTreeMap<usize, usize>| {
            taken.range(..=end).next_back().is_none_or(|(_, &until)| until < start)
        };
        assigned[index] = lanes.iter().position(is_free);
        if let Some(lane) = assigned[index] {
            lanes[lane].insert(start, end);
        }
    }
    assigned
}
