//! Output for the screen. Of more than a page can lay out at once, it keeps the start and the end.

use std::collections::VecDeque;

use crate::markup::{Style, Text, count};

/// In bytes.
const START: usize = 120_000;
const END: usize = 40_000;
/// A short line costs the page as much as one of this length.
const LEAST_FOR_A_LINE: usize = 50;

pub struct Scroll {
    start: Text,
    /// What the start can still take.
    bytes_left: usize,
    end: VecDeque<Text>,
    end_size: usize,
    left_out: usize,
}

impl Default for Scroll {
    fn default() -> Self {
        Self { start: Text::new(), bytes_left: START, end: VecDeque::new(), end_size: 0, left_out: 0 }
    }
}

fn size(line: &Text) -> usize {
    line.as_str().len().max(LEAST_FOR_A_LINE)
}

impl Scroll {
    pub fn endless() -> Self {
        Self { bytes_left: usize::MAX, ..Self::default() }
    }

    /// Adds some whole lines.
    pub fn add(&mut self, text: &Text) {
        for line in text.lines().map(|line| line.append_plain("\n")) {
            if self.bytes_left > 0 {
                self.bytes_left = self.bytes_left.saturating_sub(size(&line));
                self.start.push_text(&line);
                continue;
            }
            while self.end_size > END
                && let Some(oldest) = self.end.pop_front()
            {
                (self.end_size, self.left_out) = (self.end_size - size(&oldest), self.left_out + 1);
            }
            self.end_size += size(&line);
            self.end.push_back(line);
        }
    }

    pub fn into_text(mut self) -> Text {
        if self.left_out > 0 {
            self.start
                .push(Style::Dim, format!("… {} left out of this page\n", count(self.left_out, "line")));
        }
        self.end.iter().fold(self.start, Text::append)
    }
}
