//! Steps in rows: a number, an indented expression with its value or its type, and an environment.

use super::outline::bars;
use crate::markup::{RenderOptions, Style, Text};

#[derive(Default)]
pub struct StepRow {
    /// A row that only hands a value back, or spells out a frame, is not a step.
    pub step: Option<usize>,
    pub depth: usize,
    pub expr: Text,
    pub value: Option<Text>,
    pub env: Text,
    /// Whether `env` spells out a frame or a write, and so must not be cut.
    pub defines: bool,
}

impl StepRow {
    /// The indented expression and its value. If they are too wide, the expression gives way first.
    pub fn left(&self, options: RenderOptions, width: usize) -> Text {
        let indent = options.transliterate(bars(self.depth, (options.width / 8).max(2)));
        let max_chars = width.saturating_sub(indent.width());
        let arrow = if self.expr.is_empty() { "⇒ " } else { " ⇒ " };
        let result = self
            .value
            .as_ref()
            .map(|value| Text::styled(Style::Dim, arrow).append(value))
            .unwrap_or_default();
        let result = options.fit(result, max_chars.saturating_sub(self.expr.width().min(max_chars / 3)));
        indent
            .append(&options.fit(self.expr.clone(), max_chars.saturating_sub(result.width())))
            .append(&result)
    }
}

const GAP: usize = 2;

/// The widths of the numbers, the expressions and the environments.
pub struct Columns {
    options: RenderOptions,
    digits: usize,
    left: usize,
    right: usize,
}

impl Columns {
    pub fn for_rows<'r>(rows: impl Iterator<Item = &'r StepRow> + Clone, options: RenderOptions) -> Self {
        let digits =
            rows.clone().filter_map(|row| row.step).max().map_or(0, |last| last.to_string().len()).max(2);
        let max_chars = options.width.saturating_sub(digits + 2 * GAP);
        let widest_env =
            rows.clone().map(|row| options.transliterate(row.env.clone()).width()).max().unwrap_or(0);
        let widest_left = rows.map(|row| row.left(options, max_chars).width()).max().unwrap_or(0);
        let left = widest_left.min(max_chars - widest_env.min(max_chars / 2));
        Self { options, digits, left, right: max_chars - left }
    }

    /// A frame that is too wide for its column goes on under itself, or else has lines of its own.
    pub fn lines(&self, row: &StepRow) -> Vec<Text> {
        let Self { options, digits, left, right } = *self;
        let number = row.step.map(|step| step.to_string()).unwrap_or_default();
        let start = |width: usize| {
            Text::styled(Style::Dim, format!("{number:>digits$}"))
                .padded(digits + GAP)
                .append(&row.left(options, width))
        };
        let (env, margin) = (options.transliterate(row.env.clone()), digits + left + 2 * GAP);
        if !row.defines {
            return vec![start(left).padded(margin).append(&options.fit(env, right))];
        }
        if env.as_str().split(' ').all(|word| Text::plain(word).width() <= right) {
            let mut start = start(left);
            return env
                .wrapped(right)
                .iter()
                .map(|line| std::mem::take(&mut start).padded(margin).append(line))
                .collect();
        }
        let own = (row.step.is_some() || row.value.is_some()).then(|| start(left + right));
        let under = env
            .wrapped(left + right)
            .into_iter()
            .map(|line| Text::new().padded(digits + 2 * GAP).append(&line));
        own.into_iter().chain(under).collect()
    }
}
