//! Nested formulas, on one line where they fit and broken at their groups where they do not.

use crate::markup::{RenderOptions, Style, Text};

pub enum Formula {
    Word(Text),
    /// An expression between `«` and `»`.
    Quoted(Text),
    Group {
        open: Text,
        items: Vec<Formula>,
        close: Text,
    },
}

impl Formula {
    pub fn group(open: Text, items: impl IntoIterator<Item = Formula>, close: Text) -> Self {
        Self::Group { open, items: items.into_iter().collect(), close }
    }

    pub fn lay_out(&self, options: RenderOptions, width: usize) -> Vec<Text> {
        let mut layout = FormulaLayout { options, width, lines: vec![], line: Text::new() };
        layout.place(self, 0);
        layout.lines.push(layout.line);
        layout.lines.into_iter().map(|line| options.fit(line, width)).collect()
    }

    /// The formula on one line, if it has no more characters than `width`.
    pub fn on_one_line(&self, width: usize) -> Option<Text> {
        let mut line = Text::new();
        self.flatten(&mut line, width).map(|()| line)
    }

    /// Adds the formula to a line, and gives up once that is surely wider than `width`.
    fn flatten(&self, line: &mut Text, width: usize) -> Option<()> {
        match self {
            Self::Word(text) => line.push_text(text),
            Self::Quoted(text) => line.push_text(&quoted(text)),
            Self::Group { open, items, close } => {
                line.push_text(open);
                for (index, item) in items.iter().enumerate() {
                    line.push(Style::Plain, if index == 0 { "" } else { " " });
                    item.flatten(line, width)?;
                }
                line.push_text(close);
            }
        }
        (line.as_str().chars().count() <= width).then_some(())
    }
}

pub fn quoted(text: &Text) -> Text {
    Text::styled(Style::Dim, "«").append(text).append_styled(Style::Dim, "»")
}

struct FormulaLayout {
    options: RenderOptions,
    width: usize,
    lines: Vec<Text>,
    line: Text,
}

impl FormulaLayout {
    /// `trailing` is the width of the brackets that will close right after the formula.
    fn place(&mut self, formula: &Formula, trailing: usize) {
        let (options, column) = (self.options, self.line.width());
        let max_chars = self.width.saturating_sub(column + trailing);
        match formula {
            Formula::Word(text) => self.line.push_text(&options.fit(text.clone(), max_chars.max(8))),
            Formula::Quoted(text) => {
                let marks = options.transliterate(quoted(&Text::new())).width();
                self.line.push_text(&options.transliterate(quoted(
                    &options.fit(text.clone(), max_chars.saturating_sub(marks).max(6)),
                )));
            }
            Formula::Group { open, items, close } => {
                if let Some(flat) = self.flat(formula, max_chars) {
                    return self.line.push_text(&flat);
                }
                let (open, close) =
                    (options.transliterate(open.clone()), options.transliterate(close.clone()));
                self.line.push_text(&open);
                // Items line up after a short opening, and are indented under a long one.
                let aligned = open.width() <= 4;
                let indent = (column + if aligned { open.width() } else { 2 }).min(self.width / 2);
                for (index, item) in items.iter().enumerate() {
                    let trailing = if index + 1 == items.len() { trailing + close.width() } else { 0 };
                    let fits = self
                        .flat(item, self.width.saturating_sub(self.line.width() + trailing + 1))
                        .is_some();
                    let is_word = !matches!(item, Formula::Group { .. });
                    let follows_word = index > 0 && is_word && matches!(items[index - 1], Formula::Word(_));
                    if index == 0 && (aligned || (fits && is_word)) || (follows_word && fits) {
                        self.line.push(Style::Plain, if index == 0 { "" } else { " " });
                    } else {
                        self.lines.push(std::mem::replace(&mut self.line, Text::new().padded(indent)));
                    }
                    self.place(item, trailing);
                }
                self.line.push_text(&close);
            }
        }
    }

    fn flat(&self, formula: &Formula, max_chars: usize) -> Option<Text> {
        Some(self.options.transliterate(formula.on_one_line(max_chars)?))
            .filter(|flat| flat.width() <= max_chars)
    }
}
