//! The buffer that a view writes its lines to.

use super::options::RenderOptions;
use super::text::{Style, Text};

/// The lines of a view.
pub struct TextBuffer<'s> {
    pub options: RenderOptions,
    /// The lines that a view should keep to, if it is for one screen.
    pub height: Option<usize>,
    text: Text,
    /// Takes the text now and then, so that a long view is never held whole. It says whether it
    /// wants more.
    sink: Option<&'s mut dyn FnMut(&Text) -> bool>,
    is_closed: bool,
}

impl TextBuffer<'_> {
    pub fn new(options: RenderOptions) -> Self {
        Self { options, height: None, text: Text::new(), sink: None, is_closed: false }
    }

    /// Fills a buffer, and gives it to `sink` piece by piece.
    pub fn stream(
        options: RenderOptions,
        height: Option<usize>,
        fill: impl FnOnce(&mut TextBuffer),
        sink: &mut dyn FnMut(&Text) -> bool,
    ) {
        let mut out = TextBuffer { sink: Some(&mut *sink), height, ..TextBuffer::new(options) };
        fill(&mut out);
        let rest = out.into_text();
        sink(&rest);
    }

    /// Whether nobody wants more lines. A view can stop working then.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The lines that `fill` would write on a buffer like this one.
    pub fn draft(&self, fill: impl FnOnce(&mut TextBuffer)) -> Vec<Text> {
        let mut out = TextBuffer { height: self.height, ..TextBuffer::new(self.options) };
        fill(&mut out);
        out.text.lines().collect()
    }

    pub fn line(&mut self, line: Text) {
        const PIECE: usize = 1 << 16;
        if self.is_closed {
            return;
        }
        let end = line.as_str().trim_end_matches(' ').len();
        let line = if end < line.as_str().len() { line.slice(0..end) } else { line };
        self.text.push_text(&self.options.transliterate(line).append_plain("\n"));
        if let Some(sink) = self.sink.as_mut().filter(|_| self.text.as_str().len() >= PIECE)
            && !sink(&std::mem::take(&mut self.text))
        {
            self.is_closed = true;
        }
    }

    pub fn blank(&mut self) {
        self.line(Text::new());
    }

    /// A line cut to the buffer's width.
    pub fn fitted(&mut self, line: Text) {
        self.line(self.options.fit(line, self.options.width));
    }

    /// `lead` and then `body`, whose further lines hang under its first.
    pub fn hanging(&mut self, lead: Text, body: Text) {
        let mut lead = self.options.transliterate(lead);
        let mut indent = lead.width();
        if indent > self.options.width / 2 {
            self.line(lead);
            (lead, indent) = (Text::plain("    "), 4);
        }
        for line in self.options.transliterate(body).wrapped(self.options.width - indent) {
            self.line(std::mem::take(&mut lead).padded(indent).append(&line));
        }
    }

    pub fn paragraph(&mut self, sentence: impl AsRef<str>) {
        self.hanging(Text::new(), Text::prose(sentence));
    }

    /// A quiet remark beside the main matter.
    pub fn note(&mut self, sentence: impl AsRef<str>) {
        self.hanging(Text::new(), Text::styled(Style::Dim, sentence));
    }

    /// Terms in a column, each with its meaning beside it.
    pub fn two_columns(&mut self, rows: impl IntoIterator<Item = (String, impl AsRef<str>)>) {
        let rows: Vec<_> = rows.into_iter().collect();
        self.headed_columns(&[("", rows)]);
    }

    /// The same in groups, which share their columns. Each has its heading, unless that is empty.
    pub fn headed_columns(&mut self, groups: &[(&str, Vec<(String, impl AsRef<str>)>)]) {
        let terms = groups.iter().flat_map(|(_, rows)| rows).map(|(term, _)| term.chars().count());
        let width = terms.max().unwrap_or(0) + 2;
        for (heading, rows) in groups {
            if !heading.is_empty() {
                self.hanging(Text::new(), Text::styled(Style::Heading, heading));
            }
            for (term, meaning) in rows {
                self.hanging(
                    self.options.transliterate(Text::styled(Style::Code, term)).padded(width),
                    Text::prose(meaning),
                );
            }
        }
    }

    /// All the lines, each ended by a newline.
    pub fn into_text(self) -> Text {
        self.text
    }
}
