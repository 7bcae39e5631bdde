//! What a view is set on, and how lines, tables and equations are set there.

use super::escape::code;
use super::fold::{ColumnWidth, columns, folded, shared_out};
use crate::markup::{RenderOptions, Text};

pub const MACROS: &str = include_str!("macros.tex");
/// Sets `\rhoHeight` to what a page or a slide has room for.
pub const HEIGHT: &str = include_str!("height.tex");
/// The lines that a slide has room for under its title and a heading.
pub const SLIDE_LINES: usize = 15;
/// The characters between two columns on a slide.
const GAP: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// The pages of a whole document.
    Paper,
    /// Someone else's document, which may be as small as a 4:3 slide.
    Slides,
}

impl Medium {
    /// What fits across it in the typewriter font. A 4:3 slide has 72 characters of 8pt.
    pub fn render_options(self) -> RenderOptions {
        RenderOptions { width: if self == Self::Paper { 104 } else { 72 }, ..RenderOptions::STANDARD }
    }

    pub fn macros(self) -> String {
        match self {
            Self::Paper => [include_str!("paper.tex"), MACROS].concat(),
            Self::Slides => [HEIGHT, include_str!("slides.tex"), MACROS].concat(),
        }
    }

    /// Lines of LaTeX that belong together. A slide ends among them only if it cannot hold them all.
    pub fn lines(self, lines: &[String]) -> String {
        match self {
            Self::Paper => lines.iter().map(|line| format!("\\rhoLine{{{line}}}\n")).collect(),
            Self::Slides => {
                lines.chunks(SLIDE_LINES).map(|row| format!("\\rhoRow{{{}}}\n", row.join("\\\\\n"))).collect()
            }
        }
    }

    /// The lines of `where` and a definition.
    pub fn definition(self, definition: &Text) -> Vec<String> {
        self.folded(&Text::plain("where ").append(definition), self.render_options().width)
            .iter()
            .map(code)
            .collect()
    }

    /// Text in lines of at most `width` characters. On a slide most are folded, so they hang.
    pub fn folded(self, text: &Text, width: usize) -> Vec<Text> {
        folded(text, width, if self == Self::Paper { 0 } else { 2 })
    }

    pub fn notice(self, sentence: &str) -> String {
        match self {
            Self::Paper => format!("\\par\\emph{{{sentence}}}\n"),
            Self::Slides => {
                self.lines(&[format!("\\parbox{{\\linewidth}}{{\\raggedright\\emph{{{sentence}}}}}")])
            }
        }
    }

    /// A proof tree and the lines under it. On a slide the first of those stay with it.
    pub fn tree(self, tree: &str, under: &[String]) -> String {
        if self == Self::Paper {
            return format!("\\rhoBlock{{{tree}}}\\medskip\n{}", self.lines(under));
        }
        let (near, far) = under.split_at(under.len().min(3));
        let tree = format!("\\vbox{{\\kern8pt\\hbox{{{tree}}}}}");
        self.lines(&[&[tree], near].concat()) + &String::from_iter(far.chunks(1).map(|line| self.lines(line)))
    }

    /// The characters in each column of a table, given those that it has on paper.
    pub fn columns(self, on_paper: &[usize], headings: &[&str], rows: &[Vec<Text>]) -> Vec<usize> {
        if self == Self::Paper {
            return on_paper.to_vec();
        }
        let wish = |(column, heading): (usize, &&str)| {
            ColumnWidth::of(rows.iter().map(|row| columns(&row[column])).chain([heading.len()]))
        };
        let wanted = Vec::from_iter(headings.iter().enumerate().map(wish));
        shared_out(self.render_options().width - GAP * (headings.len() - 1), &wanted)
    }

    /// One line of a table. A cell with no text stays empty.
    pub fn cells<'t>(self, widths: &[usize], cells: impl Iterator<Item = Option<&'t Text>>) -> String {
        self.across(widths, cells.map(|cell| cell.map(code).unwrap_or_default()))
    }

    fn across(self, widths: &[usize], cells: impl Iterator<Item = String>) -> String {
        let cell = |(cell, width): (String, &usize)| match self {
            Self::Paper if cell.is_empty() => cell,
            Self::Paper => format!("\\rhoFit{{{width}\\rhoColumn}}{{{cell}}}"),
            Self::Slides => format!("\\rhoCell{{{width}}}{{{cell}}}"),
        };
        let between = if self == Self::Paper { " & ".into() } else { format!("\\kern{GAP}\\rhoColumn") };
        Vec::from_iter(cells.zip(widths).map(cell)).join(&between)
    }

    /// A table, given the lines of each row. Each page or slide of it has the headings.
    pub fn table(self, widths: &[usize], headings: &[&str], rows: &[Vec<String>]) -> String {
        if self == Self::Slides {
            let head = self.across(widths, headings.iter().map(|&heading| heading.into()));
            let rows = String::from_iter(rows.iter().map(|row| self.lines(row)));
            return format!("\\rhoHead{{{head}}}\n{rows}\\rhoNoHead\n");
        }
        let columns = String::from_iter(widths.iter().map(|width| format!("p{{{width}\\rhoColumn}}")));
        let lines = String::from_iter(rows.iter().flatten().map(|line| format!("{line} \\\\\n")));
        format!(
            "\\begin{{longtable}}[l]{{@{{}}{columns}@{{}}}}\n{} \\\\ \\hline\n\\endhead\n{lines}\\end{{longtable}}\n",
            headings.join(" & ")
        )
    }

    /// A slide has one heading, so there a second table starts the next.
    pub fn between_tables(self) -> &'static str {
        if self == Self::Slides { "\\rhoBreak\n" } else { "" }
    }

    /// A chain of equations, given the lines of each in math mode.
    pub fn equations(self, equations: &[Vec<String>]) -> String {
        if self == Self::Slides {
            let math = |lines: &Vec<String>| Vec::from_iter(lines.iter().map(|line| format!("${line}$")));
            return equations.iter().map(|lines| self.lines(&math(lines))).collect();
        }
        // TeX holds a whole alignment in memory, so a long chain is set in pieces.
        let piece = |lines: &[String]| {
            format!("\\begin{{flalign*}}\n&{} &\n\\end{{flalign*}}\n", lines.join(" & \\\\\n&"))
        };
        equations.concat().chunks(200).map(piece).collect()
    }
}
