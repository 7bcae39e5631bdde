//! Setting tables and trees, up to a length that TeX can hold.

use super::escape::escape;
use super::medium::Medium;
use super::proof;
use crate::markup::{Text, count};
use crate::view::drawing::StepRow;
use crate::view::drawing::derivation::Derivation;

/// Some fifty pages.
pub const MOST_ROWS: usize = 3000;

pub struct Typesetter {
    pub medium: Medium,
    is_whole: bool,
    pub notices: Vec<String>,
}

impl Typesetter {
    pub fn new(medium: Medium) -> Self {
        Self { medium, is_whole: true, notices: vec![] }
    }

    /// What has been set, and under it a word on anything that it leaves out.
    pub fn finish(mut self, body: String, last_notice: Option<String>) -> String {
        if !self.is_whole {
            self.notices.push(format!("Only the first {} are typeset.", count(MOST_ROWS, "row")));
        }
        self.notices.extend(last_notice);
        body + &String::from_iter(self.notices.iter().map(|notice| self.medium.notice(&escape(notice))))
    }

    /// The lines that are set, in the groups that they come in.
    pub fn first(&mut self, groups: impl Iterator<Item = Vec<String>>) -> Vec<Vec<String>> {
        let (mut first, mut rows_left) = (Vec::new(), MOST_ROWS);
        for mut lines in groups {
            if lines.len() > rows_left {
                self.is_whole = false;
                lines.truncate(rows_left);
                first.push(lines);
                break;
            }
            rows_left -= lines.len();
            first.push(lines);
        }
        first
    }

    /// A table whose columns are so many characters wide on paper. A longer cell is folded.
    pub fn table(
        &mut self,
        widths: &[usize],
        headings: &[&str],
        rows: impl Iterator<Item = Vec<Text>>,
    ) -> String {
        let (medium, rows) = (self.medium, Vec::from_iter(rows.take(MOST_ROWS + 1)));
        let widths = medium.columns(widths, headings, &rows);
        let lines = |row: &Vec<Text>| {
            let cells =
                Vec::from_iter(row.iter().zip(&widths).map(|(cell, &width)| medium.folded(cell, width)));
            let height = cells.iter().map(Vec::len).max().unwrap_or(0);
            (0..height).map(|line| medium.cells(&widths, cells.iter().map(|folds| folds.get(line)))).collect()
        };
        medium.table(&widths, headings, &self.first(rows.iter().map(lines)))
    }

    /// `environment` is the heading of the last column.
    pub fn steps(&mut self, environment: &str, rows: impl Iterator<Item = StepRow>) -> String {
        let options = self.medium.render_options();
        let cells = |row: StepRow| {
            let number = row.step.map(|step| step.to_string()).unwrap_or_default();
            vec![Text::plain(number), row.left(options, 57), row.env]
        };
        self.table(&[5, 58, 40], &["Step", "Expression", environment], rows.map(cells))
    }

    pub fn rules(&mut self, derivation: &mut dyn Derivation) -> String {
        let (latex, is_whole) = proof::trees(derivation, MOST_ROWS, self.medium);
        self.is_whole &= is_whole;
        latex
    }
}
