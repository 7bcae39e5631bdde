//! Output that waits for Enter: the rest of what is taller than the screen, and the rest of a lesson.

use std::collections::VecDeque;

use super::traits::Console;
use crate::markup::Text;
use crate::report::Diagnostic;

/// Nobody pages through more lines than these, so they are all shown at once.
const MOST_HELD: usize = 2000;

pub enum PagerItem {
    Output(Text),
    Warning(Text),
    Report(Box<Diagnostic>),
    /// A lesson waits here, whatever room is left.
    Pause,
}

#[derive(Default)]
pub struct Pager {
    /// The rows that the screen has for this entry's output. With none, nothing is ever held.
    max_rows: Option<usize>,
    used: usize,
    held: VecDeque<PagerItem>,
}

impl Pager {
    /// For the output of an entry that took some rows itself. Only a screen that someone types at is paged.
    pub fn after(typed_rows: usize, console: &dyn Console) -> Self {
        const LEAST: usize = 5;
        let max_rows = console.height().map(|height| height.saturating_sub(typed_rows + 1).max(LEAST));
        Self { max_rows, ..Self::default() }
    }

    pub fn write(&mut self, text: &Text, console: &mut dyn Console) {
        if self.max_rows.is_none() {
            return console.write(text);
        }
        text.lines().for_each(|line| self.put(PagerItem::Output(line.append_plain("\n")), console));
    }

    pub fn put(&mut self, piece: PagerItem, console: &mut dyn Console) {
        let Some(max_rows) = self.max_rows else { return piece.show(console) };
        self.used += piece.rows(console);
        let fits = self.used <= max_rows || self.used == piece.rows(console);
        if self.held.is_empty() && fits && !matches!(piece, PagerItem::Pause) {
            return piece.show(console);
        }
        self.held.push_back(piece);
        if self.held.len() > MOST_HELD {
            self.stop(console);
        }
    }

    /// Shows what is held, and holds no more of this entry's output.
    pub fn stop(&mut self, console: &mut dyn Console) {
        std::mem::take(self).held.into_iter().for_each(|piece| piece.show(console));
    }

    pub fn into_held(self) -> VecDeque<PagerItem> {
        self.held
    }
}

impl PagerItem {
    fn rows(&self, console: &dyn Console) -> usize {
        let options = console.render_options();
        match self {
            Self::Output(text) | Self::Warning(text) => {
                text.lines().map(|line| line.width().div_ceil(options.width).max(1)).sum()
            }
            Self::Report(report) => report.draw(options, false).lines().count(),
            Self::Pause => 0,
        }
    }

    pub fn show(&self, console: &mut dyn Console) {
        match self {
            Self::Output(text) => console.write(text),
            Self::Warning(text) => console.warn(text),
            Self::Report(report) => console.report(report),
            Self::Pause => {}
        }
    }
}
