//! Output for the screen. Of more than a page can lay out at once, it keeps the start and the end.

use std::collections::VecDeque;

use crate::markup::{Style, Text, count};

const MAX_HEAD_BYTES: usize = 120_000;
const MAX_TAIL_BYTES: usize = 40_000;
/// A short line costs the page as much as one of this length.
const MIN_LINE_BYTES: usize = 50;

pub struct OutputBuffer {
    head: Text,
    head_bytes_left: usize,
    tail: VecDeque<Text>,
    tail_bytes: usize,
    dropped_lines: usize,
}

impl Default for OutputBuffer {
    fn default() -> Self {
        Self {
            head: Text::new(),
            head_bytes_left: MAX_HEAD_BYTES,
            tail: VecDeque::new(),
            tail_bytes: 0,
            dropped_lines: 0,
        }
    }
}

fn cost(line: &Text) -> usize {
    line.as_str().len().max(MIN_LINE_BYTES)
}

impl OutputBuffer {
    pub fn unlimited() -> Self {
        Self { head_bytes_left: usize::MAX, ..Self::default() }
    }

    /// Adds some whole lines.
    pub fn add(&mut self, text: &Text) {
        for line in text.lines().map(|line| line.append_plain("\n")) {
            if self.head_bytes_left > 0 {
                self.head_bytes_left = self.head_bytes_left.saturating_sub(cost(&line));
                self.head.push_text(&line);
                continue;
            }
            while self.tail_bytes > MAX_TAIL_BYTES
                && let Some(oldest) = self.tail.pop_front()
            {
                (self.tail_bytes, self.dropped_lines) =
                    (self.tail_bytes - cost(&oldest), self.dropped_lines + 1);
            }
            self.tail_bytes += cost(&line);
            self.tail.push_back(line);
        }
    }

    pub fn into_text(mut self) -> Text {
        if self.dropped_lines > 0 {
            self.head
                .push(Style::Dim, format!("… {} left out of this page\n", count(self.dropped_lines, "line")));
        }
        self.tail.iter().fold(self.head, Text::append)
    }
}
