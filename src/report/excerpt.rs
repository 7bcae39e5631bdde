//! The part of a source that a report shows: only the labelled lines, cropped to fit and cleaned.
//! ariadne would print a megabyte of one line, and pass escape codes through.

use std::ops::Range;

use crate::markup::{RenderOptions, Text, visible, width_of};
use crate::syntax::Source;

pub(super) struct Excerpt {
    /// The labelled lines. All others are empty, and are there so that the numbers come out right.
    pub text: String,
    /// Where each label's span is in `text`, cut to its first line.
    pub spans: Vec<Range<usize>>,
}

impl Excerpt {
    /// `max_chars` is the number of columns for a line.
    pub fn new(source: &Source, spans: &[Range<usize>], max_chars: usize, options: RenderOptions) -> Self {
        let line_of = |span: &Range<usize>| source.line_of(span.start);
        let mut lines: Vec<usize> = spans.iter().map(line_of).collect();
        lines.sort_unstable();
        lines.dedup();
        let mut excerpt = Self { text: "\n".repeat(source.lines_before), spans: vec![0..0; spans.len()] };
        let mut previous = 1;
        for number in lines {
            excerpt.text += &"\n".repeat(number - std::mem::replace(&mut previous, number));
            let line = source.line(number);
            let on_line = spans.iter().enumerate().filter(|(_, span)| line_of(span) == number);
            let clipped =
                on_line.map(|(index, span)| (index, span.start.min(line.end)..span.end.min(line.end)));
            excerpt.add_line(&source.text, line.clone(), &clipped.collect::<Vec<_>>(), max_chars, options);
        }
        excerpt
    }

    fn add_line(
        &mut self,
        text: &str,
        line: Range<usize>,
        labels: &[(usize, Range<usize>)],
        max_chars: usize,
        options: RenderOptions,
    ) {
        let spelt = |string: String| options.transliterate(Text::plain(string)).as_str().to_owned();
        let dots = spelt("…".into());
        let mut shown = line.start;
        for window in windows(text, line.clone(), labels, max_chars, dots.chars().count()) {
            if window.start > shown {
                self.text += &dots;
            }
            // A space after the line gives a span that is empty something to point at.
            let characters = text[window.clone()].char_indices().map(|(at, c)| (window.start + at, c));
            for (at, c) in characters.chain((window.end == line.end).then_some((line.end, ' '))) {
                let start = self.text.len();
                match visible(c) {
                    same if same == c => self.text.push(c),
                    stand_in => self.text += &spelt(stand_in.into()),
                }
                for (index, span) in labels {
                    if at == span.start {
                        self.spans[*index] = start..self.text.len();
                    } else if span.contains(&at) && self.spans[*index].end == start {
                        self.spans[*index].end = self.text.len();
                    }
                }
            }
            shown = window.end;
        }
        if shown < line.end {
            self.text += &dots;
        }
    }
}

/// The stretches of a line to show: all of it if it fits, else a window around each label's start.
fn windows(
    text: &str,
    line: Range<usize>,
    labels: &[(usize, Range<usize>)],
    max_chars: usize,
    dots: usize,
) -> Vec<Range<usize>> {
    // Each character takes a column at least, so that a flood of invisible ones is cropped too.
    let bytes_within = |columns: usize, characters: &mut dyn Iterator<Item = char>| -> usize {
        let mut used = 0;
        let fitting = characters.take_while(|&c| {
            used += width_of(visible(c)).max(1);
            used <= columns
        });
        fitting.map(char::len_utf8).sum()
    };
    let forward = |from: usize, columns| from + bytes_within(columns, &mut text[from..line.end].chars());
    let backward =
        |from: usize, columns| from - bytes_within(columns, &mut text[line.start..from].chars().rev());
    if forward(line.start, max_chars) == line.end {
        return vec![line];
    }
    let mut starts: Vec<usize> = labels.iter().map(|(_, span)| span.start).collect();
    starts.sort_unstable();
    let around = |start: usize, columns: usize, before: usize| {
        let end = forward(backward(start, before), columns);
        backward(end, columns)..end
    };
    let columns = max_chars.saturating_sub(2 * dots).max(8);
    let single = around(starts[0], columns, columns / 4);
    if starts.iter().all(|&start| start < single.end || single.end == line.end) {
        return vec![single];
    }
    let columns = (max_chars.saturating_sub(dots) / starts.len()).saturating_sub(dots).max(8);
    let mut windows: Vec<Range<usize>> = Vec::new();
    for window in starts.into_iter().map(|start| around(start, columns, columns / 3)) {
        match windows.last_mut() {
            Some(last) if window.start <= last.end => last.end = last.end.max(window.end),
            _ => windows.push(window),
        }
    }
    windows
}
