//! Drawing a diagnostic. This is the one file that calls ariadne.

use std::ops::Range;
use std::rc::Rc;

use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind};

use super::diagnostic::{Diagnostic, ENCODING_NOTE, Label};
use super::excerpt::Excerpt;
use crate::error_kind::ErrorKind;
use crate::markup::{RenderOptions, Style, Text, TextBuffer, width_of};
use crate::syntax::Source;

/// ariadne neither wraps messages nor knows the true columns of a cropped line. So it draws these
/// marks, which no cleaned source holds, and the real words take their places afterwards.
const PLACE_MARK: char = '\u{1}';
const MESSAGE_MARK: char = '\u{2}';

impl Diagnostic {
    pub fn draw(&self, options: RenderOptions, colour: bool) -> String {
        self.head(options).painted(colour)
            + &self.excerpts(options, colour)
            + &self.foot(options).painted(colour)
    }

    /// The same as marked-up text, in which the excerpts of the source are plain.
    pub fn text(&self, options: RenderOptions) -> Text {
        self.head(options).append_plain(self.excerpts(options, false)).append(&self.foot(options))
    }

    /// What stands before the title.
    pub fn lead(&self) -> String {
        match self.kind {
            _ if let Some(heading) = self.heading => heading.into(),
            ErrorKind::Input => "error".into(),
            ErrorKind::Interrupted => "interrupted".into(),
            kind => format!("{kind} error"),
        }
    }

    fn head(&self, options: RenderOptions) -> Text {
        let mut head = TextBuffer::new(options);
        head.hanging(
            Text::styled(Style::Bad, self.lead() + ": "),
            Text::prose_with_path(self.path.as_deref().unwrap_or_default(), &self.title.replace('\n', " ")),
        );
        head.into_text()
    }

    fn excerpts(&self, options: RenderOptions, colour: bool) -> String {
        let (mut drawn, mut sources) = (String::new(), Vec::<&Rc<Source>>::new());
        for source in self.labels.iter().map(|label| &label.span.source) {
            if !sources.iter().any(|seen| Rc::ptr_eq(seen, source)) {
                sources.push(source);
                drawn += &self.draw_source(source, options, colour);
            }
        }
        drawn
    }

    fn foot(&self, options: RenderOptions) -> Text {
        let mut foot = TextBuffer::new(options);
        let leads = self.facts.iter().map(|(heading, _)| heading.len());
        let lead_width = leads.max().unwrap_or(0) + 2;
        for (heading, fact) in &self.facts {
            let lead = if heading.is_empty() { String::new() } else { format!("{heading}:") };
            foot.hanging(Text::styled(Style::Dim, lead).padded(lead_width), fact.clone());
        }
        let encoding = self.labels.iter().any(|label| label.span.source.is_guessed).then_some(ENCODING_NOTE);
        for hint in self.advice(options.interface).chain(encoding) {
            foot.hanging(Text::styled(Style::Good, "help: "), Text::prose(hint));
        }
        foot.into_text()
    }

    fn draw_source(&self, source: &Rc<Source>, options: RenderOptions, colour: bool) -> String {
        let labels: Vec<&Label> = self.labels.iter().filter(|label| label.span.is_in(source)).collect();
        let ranges: Vec<_> = labels.iter().map(|label| label.span.range.clone()).collect();
        let line_of = |index: usize| labels[index].span.position().line;
        let last_line = (0..labels.len()).map(line_of).max().unwrap_or(1);
        let gutter = last_line.to_string().len() + 4;
        // The arrow of a label reaches three columns past the line.
        let excerpt = Excerpt::new(source, &ranges, options.width.saturating_sub(gutter + 3), options);

        let config = Config::new()
            .with_color(colour)
            .with_index_type(IndexType::Byte)
            .with_char_set(if options.ascii { CharSet::Ascii } else { CharSet::Unicode });
        let mut report =
            Report::build(ReportKind::Error, (PLACE_MARK, excerpt.spans[0].clone())).with_config(config);
        for (index, span) in excerpt.spans.iter().enumerate() {
            let is_primary = std::ptr::eq(labels[index], &self.labels[0]);
            // On each line the rightmost label comes first, so that no arrow crosses another.
            let order = |other: &Range<usize>, line| (line, std::cmp::Reverse(other.start + other.end));
            let own = order(span, line_of(index));
            let earlier =
                (0..labels.len()).filter(|&other| order(&excerpt.spans[other], line_of(other)) < own);
            let label = ariadne::Label::new((PLACE_MARK, span.clone())).with_order(earlier.count() as i32);
            let label = label.with_color(if is_primary { Color::Red } else { Color::Blue });
            report.add_label(label.with_message(format!("{MESSAGE_MARK}{index}")));
        }
        let lines = ariadne::Source::from(excerpt.text);
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = report.finish().write((PLACE_MARK, lines), &mut bytes);

        let place = Text::plain(format!("{}:{}", source.name, labels[0].span.position()).replace('\n', " "));
        let (mut drawn, mut notes) = (String::new(), Vec::new());
        // The first line is ariadne's own heading.
        for line in String::from_utf8_lossy(&bytes).lines().skip(1) {
            if let Some((before, after)) = line.split_once(PLACE_MARK) {
                let closing = after.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit());
                drawn += &format!("{before}{}{closing}\n", options.transliterate(place.clone()).as_str());
            } else if let Some((arrow, index)) = line.split_once(MESSAGE_MARK) {
                let message = index
                    .trim()
                    .parse()
                    .ok()
                    .and_then(|index: usize| labels.get(index))
                    .map_or("", |label| &label.message);
                let arrow = trimmed(arrow);
                drawn += &match with_message(&arrow, message, gutter, options, colour) {
                    Some(lines) => lines,
                    None => {
                        notes.push(message);
                        with_note_number(&arrow, notes.len()).painted(colour)
                    }
                };
            } else if !matches!(without_colour(line).trim(), "│" | "|") {
                drawn += &format!("{}\n", line.trim_end());
            }
        }
        let mut out = TextBuffer::new(options);
        for (note, number) in notes.into_iter().zip(1..) {
            out.hanging(Text::styled(Style::Dim, format!("({number}) ")), Text::prose(note));
        }
        drawn + &out.into_text().painted(colour)
    }
}

/// An arrow that ends in the number of a note under the excerpt.
fn with_note_number(arrow: &str, number: usize) -> Text {
    Text::styled(Style::Dim, without_colour(arrow).trim_end_matches(['─', '-', ' ']))
        .append_plain(format!("({number})\n"))
}

/// ariadne draws every arrow out to the line's last label. This stops one soon after its corner.
fn trimmed(arrow: &str) -> String {
    let Some(corner) = arrow.rfind(['╰', '`']) else { return arrow.into() };
    let mut dashes = 0;
    let is_kept = |c: &char| {
        dashes += usize::from(matches!(c, '─' | '-'));
        dashes <= 2 || !matches!(c, '─' | '-')
    };
    arrow[..corner].chars().chain(arrow[corner..].chars().filter(is_kept)).collect()
}

/// An arrow and its message, which is folded beside the arrow. Where that is too narrow it goes under the
/// arrow, unless it would cross other arrows there.
fn with_message(
    arrow: &str,
    message: &str,
    gutter: usize,
    options: RenderOptions,
    colour: bool,
) -> Option<String> {
    const NARROWEST: usize = 14;
    let message = options.transliterate(Text::prose(message));
    let bare = without_colour(arrow);
    let used: usize = bare.chars().map(width_of).sum();
    let is_beside = used + NARROWEST.min(message.width()) <= options.width;
    // The bars of the gutter and of other arrows go on past the further lines.
    let bars = bare.chars().map(|c| if matches!(c, '│' | '|') { c } else { ' ' });
    if !is_beside && bars.clone().skip(gutter).any(|c| c != ' ') {
        return None;
    }
    let margin =
        Text::styled(Style::Dim, bars.take(if is_beside { used } else { gutter }).collect::<String>());
    let mut drawn = if is_beside { String::new() } else { format!("{}\n", arrow.trim_end()) };
    for line in message.wrapped(options.width.saturating_sub(margin.width())) {
        let indent = if is_beside { 0 } else { used.min(options.width).saturating_sub(line.width()) };
        let lead =
            if drawn.is_empty() { arrow.into() } else { margin.clone().padded(indent).painted(colour) };
        drawn += &format!("{lead}{}\n", line.painted(colour));
    }
    Some(drawn)
}

fn without_colour(line: &str) -> String {
    let mut parts = line.split('\x1b');
    let first = parts.next().unwrap_or_default();
    [first].into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1))).collect()
}
