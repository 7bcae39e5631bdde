//! The start and the end of something too long for a screen.

use super::buffer::TextBuffer;
use super::text::{Style, Text};
use super::words::count;

/// The lines that show one thing, and stay together.
pub type LineGroup = Vec<Text>;

impl TextBuffer<'_> {
    /// Writes all of `total` rows if they fit the buffer's height. Else it writes some of the first, a
    /// line that counts those left out, and more of the last. `row` is asked only for a few.
    pub fn excerpt(&mut self, total: usize, mut row: impl FnMut(usize) -> LineGroup) {
        let Some(height) = self.height.map(|height| height.saturating_sub(1)) else {
            for index in 0..total {
                if self.is_closed() {
                    break;
                }
                row(index).into_iter().for_each(|line| self.line(line));
            }
            return;
        };
        let (mut start, mut end, mut lines) = (Vec::new(), Vec::new(), 0);
        while start.len() + end.len() < total {
            // A run's base case and its returns are at the end, which therefore gets more room.
            let is_for_start = 3 * start.len() <= 2 * end.len();
            let next = row(if is_for_start { start.len() } else { total - 1 - end.len() });
            lines += next.len();
            let is_last = start.len() + end.len() + 1 == total;
            if lines > height + usize::from(is_last) && !end.is_empty() {
                break;
            }
            if is_for_start { start.push(next) } else { end.push(next) }
        }
        let left_out = total - start.len() - end.len();
        start.into_iter().flatten().for_each(|line| self.line(line));
        if left_out > 0 {
            self.fitted(Text::styled(
                Style::Dim,
                format!("… {} left out; `:trace` prints them all", count(left_out, "row")),
            ));
        }
        end.into_iter().rev().flatten().for_each(|line| self.line(line));
    }
}
