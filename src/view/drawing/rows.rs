//! Steps in rows: a number, an indented expression with its value or its type, and an environment.

use super::outline::bars;
use crate::markup::{Look, Style, Text};

#[derive(Default)]
pub struct Row {
    /// A row that only hands a value back, or spells out a frame, is not a step.
    pub step: Option<usize>,
    pub depth: usize,
    pub expr: Text,
    pub value: Option<Text>,
    pub env: Text,
    /// Whether `env` spells out a frame or a write, and so must not be cut.
    pub defines: bool,
}

impl Row {
    /// The indented expression and its value. If they are too wide, the expression gives way first.
    pub fn left(&self, look: Look, width: usize) -> Text {
        let indent = look.spell(bars(self.depth, (look.width / 8).max(2)));
        let room = width.saturating_sub(indent.width());
        let arrow = if self.expr.is_empty() { "⇒ " } else { " ⇒ " };
        let result =
            self.value.as_ref().map(|value| Text::styled(Style::Dim, arrow).and(value)).unwrap_or_default();
        let result = look.fit(result, room.saturating_sub(self.expr.width().min(room / 3)));
        indent.and(&look.fit(self.expr.clone(), room.saturating_sub(result.width()))).and(&result)
    }
}

const GAP: usize = 2;

/// The widths of the numbers, the expressions and the environments.
pub struct Columns {
    look: Look,
    digits: usize,
    left: usize,
    right: usize,
}

impl Columns {
    pub fn for_rows<'r>(rows: impl Iterator<Item = &'r Row> + Clone, look: Look) -> Self {
        let digits =
            rows.clone().filter_map(|row| row.step).max().map_or(0, |last| last.to_string().len()).max(2);
        let room = look.width.saturating_sub(digits + 2 * GAP);
        let widest_env = rows.clone().map(|row| look.spell(row.env.clone()).width()).max().unwrap_or(0);
        let widest_left = rows.map(|row| row.left(look, room).width()).max().unwrap_or(0);
        let left = widest_left.min(room - widest_env.min(room / 2));
        Self { look, digits, left, right: room - left }
    }

    /// A frame that is too wide for its column goes on under itself, or else has lines of its own.
    pub fn lines(&self, row: &Row) -> Vec<Text> {
        let Self { look, digits, left, right } = *self;
        let number = row.step.map(|step| step.to_string()).unwrap_or_default();
        let start = |width: usize| {
            Text::styled(Style::Dim, format!("{number:>digits$}"))
                .padded(digits + GAP)
                .and(&row.left(look, width))
        };
        let (env, margin) = (look.spell(row.env.clone()), digits + left + 2 * GAP);
        if !row.defines {
            return vec![start(left).padded(margin).and(&look.fit(env, right))];
        }
        if env.as_str().split(' ').all(|word| Text::plain(word).width() <= right) {
            let mut start = start(left);
            return env
                .wrapped(right)
                .iter()
                .map(|line| std::mem::take(&mut start).padded(margin).and(line))
                .collect();
        }
        let own = (row.step.is_some() || row.value.is_some()).then(|| start(left + right));
        let under =
            env.wrapped(left + right).into_iter().map(|line| Text::new().padded(digits + 2 * GAP).and(&line));
        own.into_iter().chain(under).collect()
    }
}
