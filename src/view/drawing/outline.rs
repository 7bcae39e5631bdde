//! Indentation that stops growing: past a depth, a number stands for the outer levels. So the
//! output for a deep tree is linear in its size.

use crate::markup::{Style, Text};

/// The indentation of `depth` levels, in the room of at most `most`, where `level` draws each.
fn capped(depth: usize, most: usize, level: impl Fn(usize) -> &'static str) -> Text {
    let count = if depth > most { format!("{depth}┊ ") } else { String::new() };
    let columns = count.chars().count().next_multiple_of(2);
    let drawn = depth.min(most.saturating_sub(columns / 2).max(1));
    Text::styled(
        Style::Dim,
        format!("{count:>columns$}{}", (depth - drawn..depth).map(level).collect::<String>()),
    )
}

/// A bar for each level.
pub fn bars(depth: usize, most: usize) -> Text {
    capped(depth, most, |_| "│ ")
}

/// The branches of a tree whose nodes come parent first.
pub struct Outline {
    most: usize,
    /// For each level down to the current node: whether more siblings follow.
    open: Vec<bool>,
}

impl Outline {
    pub fn new(most: usize) -> Self {
        Self { most, open: vec![] }
    }

    /// Moves to the next node, and draws what leads to it. The root is at level 0.
    pub fn branch(&mut self, level: usize, is_last: bool) -> Text {
        self.open.truncate(level.saturating_sub(1));
        if level > 0 {
            self.open.push(!is_last);
        }
        capped(level, self.most, |at| match (at + 1 == level, self.open[at]) {
            (true, true) => "├ ",
            (true, false) => "└ ",
            (false, true) => "│ ",
            (false, false) => "  ",
        })
    }

    /// The margin of a further line under the current node.
    pub fn under(&self, has_children: bool) -> Text {
        let margin = capped(self.open.len(), self.most, |at| if self.open[at] { "│ " } else { "  " });
        margin.append_styled(Style::Dim, if has_children { "│ " } else { "  " })
    }
}
