//! Drawing a diagnostic. This is the one file that calls ariadne.

use std::rc::Rc;

use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind};

use super::excerpt::Excerpt;
use super::{Diagnostic, Label};
use crate::error_kind::ErrorKind;
use crate::markup::{Look, Page, Style, Text, width_of};
use crate::syntax::Source;

/// ariadne neither wraps messages nor knows the true columns of a cropped line. So it draws these
/// marks, which no cleaned source holds, and the real words take their places afterwards.
const PLACE_MARK: char = '\u{1}';
const MESSAGE_MARK: char = '\u{2}';

impl Diagnostic {
    pub fn draw(&self, look: Look, colour: bool) -> String {
        let heading = match self.kind {
            ErrorKind::Input => "error: ".into(),
            ErrorKind::Interrupted => "interrupted: ".into(),
            kind => format!("{kind} error: "),
        };
        let mut head = Page::new(look);
        head.hanging(Text::styled(Style::Bad, heading), Text::prose(self.title.replace('\n', " ")));
        let mut drawn = head.into_text().painted(colour);

        let mut sources: Vec<&Rc<Source>> = Vec::new();
        for source in self.labels.iter().map(|label| &label.span.source) {
            if !sources.iter().any(|seen| Rc::ptr_eq(seen, source)) {
                sources.push(source);
                drawn += &self.draw_source(source, look, colour);
            }
        }

        let mut foot = Page::new(look);
        let leads = self.facts.iter().map(|(heading, _)| heading.len());
        let lead_width = leads.max().unwrap_or(0) + 2;
        for (heading, fact) in &self.facts {
            let lead = if heading.is_empty() { String::new() } else { format!("{heading}:") };
            foot.hanging(Text::styled(Style::Dim, lead).padded(lead_width), fact.clone());
        }
        for hint in &self.hints {
            foot.hanging(Text::styled(Style::Good, "help: "), Text::prose(hint));
        }
        drawn + &foot.into_text().painted(colour)
    }

    fn draw_source(&self, source: &Rc<Source>, look: Look, colour: bool) -> String {
        let labels: Vec<&Label> = self.labels.iter().filter(|label| label.span.is_in(source)).collect();
        let ranges: Vec<_> = labels.iter().map(|label| label.span.range.clone()).collect();
        let last_line = ranges.iter().map(|range| source.position(range.start).line).max().unwrap_or(1);
        let gutter = last_line.to_string().len() + 4;
        // The arrow of a label reaches three columns past the line.
        let excerpt = Excerpt::new(source, &ranges, look.width.saturating_sub(gutter + 3), look);

        let config = Config::new()
            .with_color(colour)
            .with_index_type(IndexType::Byte)
            .with_char_set(if look.ascii { CharSet::Ascii } else { CharSet::Unicode });
        let mut report =
            Report::build(ReportKind::Error, (PLACE_MARK, excerpt.spans[0].clone())).with_config(config);
        let mut in_order: Vec<usize> = (0..labels.len()).collect();
        in_order.sort_by_key(|&index| ranges[index].start);
        for index in in_order {
            let is_primary = std::ptr::eq(labels[index], &self.labels[0]);
            let label = ariadne::Label::new((PLACE_MARK, excerpt.spans[index].clone()));
            report.add_label(
                label.with_message(format!("{MESSAGE_MARK}{index}")).with_color(if is_primary {
                    Color::Red
                } else {
                    Color::Blue
                }),
            );
        }
        let lines = ariadne::Source::from(excerpt.text).with_display_line_offset(excerpt.first_line - 1);
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = report.finish().write((PLACE_MARK, lines), &mut bytes);

        let place = Text::plain(format!("{}:{}", source.name, labels[0].span.position()).replace('\n', " "));
        let mut drawn = String::new();
        // The first line is ariadne's own heading.
        for line in String::from_utf8_lossy(&bytes).lines().skip(1) {
            if let Some((before, after)) = line.split_once(PLACE_MARK) {
                let closing = after.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit());
                drawn += &format!("{before}{}{closing}\n", look.spell(place.clone()).as_str());
            } else if let Some((arrow, index)) = line.split_once(MESSAGE_MARK) {
                let message = index
                    .trim()
                    .parse()
                    .ok()
                    .and_then(|index: usize| labels.get(index))
                    .map_or("", |label| &label.message);
                drawn += &with_message(arrow, message, gutter, look, colour);
            } else if without_colour(line).trim().chars().count() > 1 {
                drawn += &format!("{}\n", line.trim_end());
            }
        }
        drawn
    }
}

/// An arrow and its message: on one line if they fit, else with the message under the arrow's end.
fn with_message(arrow: &str, message: &str, gutter: usize, look: Look, colour: bool) -> String {
    let message = look.spell(Text::prose(message));
    let used: usize = without_colour(arrow).chars().map(width_of).sum();
    if used + message.width() <= look.width {
        return format!("{arrow}{}\n", message.painted(colour));
    }
    let room = look.width.saturating_sub(gutter);
    let margin = look.spell(Text::styled(Style::Dim, format!("{:>1$} ", "│", gutter - 1)));
    let under = message.wrapped(room).into_iter().map(|line| {
        let indent = used.min(look.width).saturating_sub(gutter + line.width());
        format!("{}\n", margin.clone().then(" ".repeat(indent)).and(&line).painted(colour))
    });
    format!("{}\n{}", arrow.trim_end(), under.collect::<String>())
}

fn without_colour(line: &str) -> String {
    let mut parts = line.split('\x1b');
    let first = parts.next().unwrap_or_default();
    [first].into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1))).collect()
}
