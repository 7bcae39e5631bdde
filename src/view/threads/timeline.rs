//! The `threads` view: time runs down the page, and each thread has a column.

use super::entries::{Timeline, TimelineEntry, TimelineEntryKind};
use crate::eval::threads::ThreadId;
use crate::markup::{Style, Text, TextBuffer};
use crate::trace::Trace;

const NARROWEST: usize = 16;
const WIDEST: usize = 36;

/// A timeline as rows of cells. The first cell of a row is the number of its step.
pub struct TimelineTable {
    /// There are none if they would be too narrow. Then each row names its thread.
    columns: Option<usize>,
}

pub fn heading(thread: ThreadId) -> String {
    if thread == ThreadId::MAIN { format!("{thread} (main)") } else { thread.to_string() }
}

impl TimelineTable {
    pub fn of(timeline: &Timeline, width: usize) -> Self {
        Self { columns: Some(timeline.trace.threads.len()).filter(|threads| threads * NARROWEST <= width) }
    }

    pub fn headings(&self) -> Vec<String> {
        let threads = match self.columns {
            Some(threads) => (0..threads).map(ThreadId).map(heading).collect(),
            None => vec!["what happens".into()],
        };
        [vec!["step".into()], threads].concat()
    }

    pub fn cells(&self, entry: &TimelineEntry) -> Vec<Text> {
        let mut cells = vec![Text::new(); 1 + self.columns.unwrap_or(1)];
        cells[0] = Text::styled(Style::Dim, entry.step.map(|step| step.to_string()).unwrap_or_default());
        match (entry.kind, self.columns) {
            (TimelineEntryKind::QuietTurns(_), _) => cells[1] = entry.text.clone(),
            (_, Some(_)) => cells[1 + entry.thread.0] = entry.text.clone(),
            (_, None) => {
                cells[1] = Text::styled(Style::Heading, format!("{}: ", entry.thread)).append(&entry.text)
            }
        }
        cells
    }
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    let (timeline, options) = (Timeline::of(trace), out.options);
    let margin = trace.steps.len().to_string().len().max(4);
    let max_chars = options.width - margin;
    let table = TimelineTable::of(&timeline, max_chars);
    let width = table.columns.map_or(max_chars, |threads| (max_chars / threads).min(WIDEST));
    let lines = |cells: Vec<Text>| {
        let folds = Vec::from_iter(
            cells[1..].iter().map(|cell| options.transliterate(cell.clone()).wrapped(width - 3)),
        );
        let line = |index: usize| {
            let number = if index == 0 { cells[0].as_str() } else { "" };
            folds.iter().fold(Text::styled(Style::Dim, format!("{number:>margin$}")), |line, column| {
                let fold = column.get(index).cloned().unwrap_or_default();
                line.append_styled(Style::Dim, " │ ").append(&fold.padded(width - 3))
            })
        };
        Vec::from_iter((0..folds.iter().map(Vec::len).max().unwrap_or(0).max(1)).map(line))
    };
    let remarks = out.draft(|out| timeline.remarks.iter().for_each(|remark| out.paragraph(remark)));
    let headings =
        lines(table.headings().iter().map(|heading| Text::styled(Style::Heading, heading)).collect());
    out.height = out.height.map(|height| height.saturating_sub(remarks.len() + headings.len()));
    headings.into_iter().for_each(|line| out.line(line));
    out.excerpt(timeline.entries.len(), |index| match &timeline.entries[index] {
        TimelineEntry { kind: TimelineEntryKind::QuietTurns(_), text, .. } => {
            vec![options.fit(Text::new().padded(margin + 3).append(text), options.width)]
        }
        entry => lines(table.cells(entry)),
    });
    remarks.into_iter().for_each(|line| out.line(line));
}
