//! Fitting text to a width by folding it, so that its type need not shrink.

use crate::markup::{Style, Text};

/// Text in lines of at most `width` columns. Those after the first hang by `indent`, and keep its
/// margin of bars if that leaves room.
pub fn folded(text: &Text, width: usize, indent: usize) -> Vec<Text> {
    if columns(text) <= width {
        return vec![text.clone()];
    }
    let start = text.as_str().len() - text.as_str().trim_start_matches(['│', '┊', ' ']).len();
    let start = if text.slice(0..start).width() > 2 * width / 3 { 0 } else { start };
    let (margin, rest) = (text.slice(0..start), text.slice(start..text.as_str().len()));
    let mut max_chars = width.saturating_sub(margin.width() + indent);
    let rest = with_phrases_whole(&rest, max_chars);
    loop {
        let lead = |line: usize| margin.clone().append_plain(" ".repeat(if line == 0 { 0 } else { indent }));
        let lines = Vec::from_iter(
            rest.wrapped(max_chars).iter().zip(0..).map(|(fold, line)| lead(line).append(fold)),
        );
        if max_chars <= width / 2 || lines.iter().all(|line| columns(line) <= width) {
            return lines;
        }
        max_chars -= 1;
    }
}

/// The columns that text takes in LaTeX, where an arrow is as wide as two letters.
pub fn columns(text: &Text) -> usize {
    text.width() + text.as_str().matches(['⇒', '↦', '←']).count()
}

/// Joins what reads badly apart, unless a word would then outgrow the room: the words of a short
/// value such as `<proc (z) in ρ1>`, and a value or a frame's name to the sign before it.
fn with_phrases_whole(text: &Text, max_chars: usize) -> Text {
    const SHORT: usize = 24;
    const JOIN: &str = "\u{a0}";
    let (mut whole, mut runs) = (Text::new(), text.runs().peekable());
    while let Some((style, run)) = runs.next() {
        match (style, run.rsplit_once(' '), runs.peek()) {
            (Style::Value, ..) if run.len() <= SHORT => whole.push(style, run.replace(' ', JOIN)),
            (_, Some((before, after)), Some((next, _)))
                if *next == Style::Frame || (*next == Style::Value && before.ends_with('=')) =>
            {
                whole.push(style, [before, JOIN, after].concat())
            }
            _ => whole.push(style, run),
        }
    }
    if whole.as_str().split(' ').all(|word| word.chars().count() <= max_chars) { whole } else { text.clone() }
}

/// What a column of a table asks for.
pub struct ColumnWidth {
    widest: usize,
    /// It grows with the text in the column, but slowly, so that a column of short cells keeps some room.
    weight: f64,
}

impl ColumnWidth {
    pub fn of(cells: impl Iterator<Item = usize>) -> Self {
        let cells = Vec::from_iter(cells);
        let squares: f64 = cells.iter().map(|&width| (width.min(200) as f64).powi(2)).sum();
        Self { widest: cells.into_iter().max().unwrap_or(0), weight: squares.sqrt().sqrt() }
    }
}

/// Shares room among columns by their weights. What one does not need goes to the others.
pub fn shared_out(mut max_chars: usize, wanted: &[ColumnWidth]) -> Vec<usize> {
    /// No column is folded narrower than this, which holds any heading.
    const LEAST: usize = 19;
    let need = |column: usize| wanted[column].widest as f64 / wanted[column].weight;
    let mut waiting = Vec::from_iter(0..wanted.len());
    waiting.sort_by(|&a, &b| need(b).total_cmp(&need(a)));
    let mut widths = vec![0; wanted.len()];
    while let Some(column) = waiting.pop() {
        let ColumnWidth { widest, weight } = wanted[column];
        let others: f64 = waiting.iter().map(|&other| wanted[other].weight).sum();
        let kept: usize = waiting.iter().map(|&other| wanted[other].widest.min(LEAST)).sum();
        let share = (max_chars as f64 * weight / (weight + others)).round() as usize;
        widths[column] = share.max(LEAST).min(widest).min(max_chars - kept);
        max_chars -= widths[column];
    }
    widths
}
