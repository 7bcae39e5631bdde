//! Each view of a run as LaTeX.

use super::escape::{code, escape};
use super::medium::Medium;
use super::proof;
use crate::markup::{Look, Text, count};
use crate::trace::Trace;
use crate::view::cut_notice;
use crate::view::run::{View, calc, steps, subst, table};

/// Some fifty pages.
const MOST_ROWS: usize = 3000;

pub fn set(trace: &Trace, view: View, medium: Medium) -> String {
    let mut setter = Setter { trace, medium, is_whole: true, notices: vec![] };
    let body = match view {
        View::Steps => setter.steps(),
        View::Table => setter.environments(),
        View::Calc => setter.equations(),
        View::Rules => setter.rules(),
        View::Subst => setter.rewriting(),
    };
    if !setter.is_whole {
        setter.notices.push(format!("Only the first {} are typeset.", count(MOST_ROWS, "row")));
    }
    if trace.is_cut && view != View::Subst {
        setter.notices.push(cut_notice(trace));
    }
    body + &String::from_iter(setter.notices.iter().map(|notice| medium.notice(&escape(notice))))
}

struct Setter<'t> {
    trace: &'t Trace,
    medium: Medium,
    is_whole: bool,
    notices: Vec<String>,
}

impl Setter<'_> {
    /// The lines that are set, in the groups that they come in.
    fn first(&mut self, groups: impl Iterator<Item = Vec<String>>) -> Vec<Vec<String>> {
        let (mut first, mut room) = (Vec::new(), MOST_ROWS);
        for mut lines in groups {
            if lines.len() > room {
                self.is_whole = false;
                lines.truncate(room);
                first.push(lines);
                break;
            }
            room -= lines.len();
            first.push(lines);
        }
        first
    }

    /// A table whose columns are so many characters wide on paper. A longer cell is folded.
    fn table(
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

    fn steps(&mut self) -> String {
        let (trace, look) = (self.trace, self.medium.look());
        let cells = |plan: steps::Plan| {
            let row = plan.row(trace, look.width);
            let number = row.step.map(|step| step.to_string()).unwrap_or_default();
            vec![Text::plain(number), row.left(look, 57), row.env]
        };
        self.table(
            &[5, 58, 40],
            &["Step", "Expression", "Environment"],
            steps::plans(trace).into_iter().map(cells),
        )
    }

    fn environments(&mut self) -> String {
        let medium = self.medium;
        let rows = table::rows(self.trace, Medium::Paper.look().width - 4, MOST_ROWS);
        let definitions = table::definitions(self.trace, rows.iter().flatten());
        let definitions = self.first(definitions.iter().map(|frame| medium.definition(frame)));
        self.table(
            if self.trace.has_store() { &[38, 30, 34] } else { &[52, 52] },
            table::headings(self.trace),
            rows.into_iter(),
        ) + &String::from_iter(definitions.iter().map(|lines| medium.lines(lines)))
    }

    fn rules(&mut self) -> String {
        let (latex, is_whole) = proof::trees(self.trace, MOST_ROWS, self.medium);
        self.is_whole &= is_whole;
        latex
    }

    fn rewriting(&mut self) -> String {
        let subst::Rewriting { lines, notice } = subst::rewriting(self.trace, MOST_ROWS);
        self.notices.extend(notice);
        let rows =
            lines.into_iter().zip(1usize..).map(|(line, number)| vec![Text::plain(number.to_string()), line]);
        self.table(&[5, 100], &["Step", "Program, with the next redex underlined"], rows)
    }

    fn equations(&mut self) -> String {
        // On a slide, the signs take some of the width.
        let width = self.medium.look().width - if self.medium == Medium::Slides { 1 } else { 0 };
        let set = |line: &calc::Line| {
            let (sign, text) = match line {
                calc::Line::Equals(text) => ("={}", text),
                calc::Line::First(text) | calc::Line::Continued(text) => ("\\phantom{={}}", text),
                calc::Line::Where(text) => ("\\qquad", text),
            };
            format!("{sign}\\rhoFit{{{width}\\rhoColumn}}{{{}}}", code(text))
        };
        let lines = calc::lines(self.trace, Look { width, ..Look::STANDARD }, MOST_ROWS);
        let equations = lines.chunk_by(|_, next| !matches!(next, calc::Line::Equals(_)));
        self.medium.equations(&self.first(equations.map(|lines| lines.iter().map(set).collect())))
    }
}
