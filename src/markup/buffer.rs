//! The room and the characters that a view may use, and the page that it fills.

use super::text::{Style, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RenderOptions {
    pub width: usize,
    /// Draw with ASCII alone.
    pub ascii: bool,
    /// Someone reads this on a screen, so even a line that is a whole program is folded.
    pub on_screen: bool,
}

impl RenderOptions {
    /// The look of transcripts, which is the same on every terminal.
    pub const STANDARD: RenderOptions = RenderOptions { width: 80, ascii: false, on_screen: true };

    /// The text in the characters that this look allows. Measure text only after this.
    pub fn transliterate(self, text: Text) -> Text {
        if !self.ascii || text.as_str().is_ascii() {
            return text;
        }
        let mut spelt = Text::new();
        for (style, run) in text.runs() {
            let mut string = String::new();
            for c in run.chars() {
                match ascii_for(c) {
                    Some(plain) if !matches!(style, Style::Name | Style::Path) => string.push_str(plain),
                    _ => string.push(c),
                }
            }
            spelt.push(style, string);
        }
        spelt
    }

    /// The text spelt, and cut with an ellipsis if it is wider than `width`.
    pub fn fit(self, text: Text, width: usize) -> Text {
        let text = self.transliterate(text);
        if text.end_of_fit(0, width) == text.as_str().len() {
            return text;
        }
        let dots = self.transliterate(Text::styled(Style::Dim, "…"));
        text.slice(0..text.end_of_fit(0, width.saturating_sub(dots.width()))).append(&dots)
    }
}

fn ascii_for(c: char) -> Option<&'static str> {
    Some(match c {
        'ρ' => "r",
        'σ' => "s",
        'κ' => "k",
        '█' => "#",
        '←' => "<-",
        '…' => "...",
        '⇒' => "=>",
        '↦' | '→' => "->",
        '«' => "<<",
        '»' => ">>",
        '∀' => "forall ",
        '□' => "[]",
        '│' => "|",
        '┊' => ":",
        '─' => "-",
        '╭' | '╮' => ".",
        '╰' | '╯' => "'",
        '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' => "+",
        '▲' => "^",
        '▶' => ">",
        '◀' => "<",
        '●' => "o",
        '\u{2400}'..='\u{241f}' | char::REPLACEMENT_CHARACTER => "?",
        _ => return None,
    })
}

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

    /// Fills a page, and gives it to `sink` piece by piece.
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

    /// The lines that `fill` would write on a page like this one.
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

    /// A line cut to the page's width.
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
        let width = rows.iter().map(|(term, _)| term.chars().count()).max().unwrap_or(0) + 2;
        for (term, meaning) in rows {
            self.hanging(
                self.options.transliterate(Text::styled(Style::Code, term)).padded(width),
                Text::prose(meaning),
            );
        }
    }

    /// All the lines, each ended by a newline.
    pub fn into_text(self) -> Text {
        self.text
    }
}
