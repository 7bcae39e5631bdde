//! A sheet of exercises, or its key.

use std::collections::BTreeSet;

use super::escape::{code, prose};
use super::fold::folded;
use super::medium::Medium::Paper;
use super::{PREAMBLE, types, views};
use crate::markup::Text;
use crate::models::Misreading;
use crate::syntax::Language;
use crate::trace::Trace;
use crate::types::{Typing, TypingContext};
use crate::view::run::View;
use crate::view::types::TypeView;

/// The steps of a working that fills about two pages.
const MOST_STEPS: usize = 150;
/// The lines of code that fit on one page, with a question and room for its answer.
const LINES_ON_A_PAGE: usize = 45;
const GAP: &str = "\\bigskip\n";

/// One exercise of a sheet.
pub struct Exercise {
    pub language: Language,
    /// Sentences on how the program is to be read.
    pub settings: Vec<Text>,
    /// The frames and the locations that it starts with, from the frame that it runs in. None if they play no part.
    pub start: Vec<Text>,
    pub program: Text,
    pub question: Text,
    pub solution: Solution,
}

/// What only the key shows.
pub struct Solution {
    /// The name of the program's file, which may hint at the answer.
    pub file: Option<String>,
    pub answer: Text,
    pub misreadings: Vec<MisreadAnswer>,
    pub working: TypesetWorking,
}

/// A misreading, and the answer that it gives.
pub type MisreadAnswer = (&'static Misreading, Text);

/// How an answer is reached, in LaTeX.
pub enum TypesetWorking {
    /// They stay on the page of their exercise.
    Sentences(String),
    /// It may go on over several pages.
    Table(String),
}

impl TypesetWorking {
    /// Each row has a label, such as `line 2`, which may be empty.
    pub fn of_rows(rows: &[(String, Text)]) -> Self {
        let row = |(label, row): &(String, Text)| {
            let label = match label.is_empty() {
                true => String::new(),
                false => format!("\\makebox[3.5em][l]{{\\emph{{{}}}}}", prose(&Text::plain(label))),
            };
            format!("\\hangindent=3.5em {label}{}\\par\n", prose(row))
        };
        Self::Sentences(String::from_iter(rows.iter().map(row)))
    }

    pub fn of_run(trace: &Trace) -> Self {
        match trace.is_cut || trace.steps.len() > MOST_STEPS {
            true => Self::too_long("rho trace"),
            false => Self::Table(views::set(trace, View::Steps, Paper)),
        }
    }

    pub fn of_typing(typing: &Typing, typing_context: &TypingContext) -> Self {
        match typing.steps.len() > MOST_STEPS {
            true => Self::too_long("rho type --view steps"),
            false => Self::Table(types::set(typing, typing_context, TypeView::Steps, Paper)),
        }
    }

    fn too_long(command: &str) -> Self {
        let sentence = format!("The working is too long to print here. `{command}` shows it.");
        Self::of_rows(&[(String::new(), Text::prose(sentence))])
    }
}

/// A document with a line for a name, and room for each answer.
pub fn latex_sheet(title: &str, exercises: &[Exercise]) -> Text {
    const ROOM: &str = "\\par\\vspace{18mm}\\hfill Answer: \\rule{35mm}{0.4pt}";
    let set = exercises.iter().zip(1..).map(|(exercise, number)| set(exercise, number, None, ROOM) + GAP);
    document("\\hfill Name: \\rule{70mm}{0.4pt}\\par\n", title, &String::from_iter(set))
}

/// The same exercises with their solutions, and then what the misreadings that those name believe.
pub fn latex_key(title: &str, exercises: &[Exercise]) -> Text {
    let solved = |(exercise, number): (&Exercise, usize)| {
        let Solution { file, working, .. } = &exercise.solution;
        let (sentences, table) = match working {
            TypesetWorking::Sentences(sentences) => (&**sentences, ""),
            TypesetWorking::Table(table) => ("", &**table),
        };
        let answer = prose(&answer_of(&exercise.solution));
        let ending =
            format!("\\par\\smallskip\\textbf{{Answer:}} {answer}\\par\\smallskip{{\\small\n{sentences}}}");
        set(exercise, number, file.as_deref(), &ending) + table + GAP
    };
    document("", title, &(String::from_iter(exercises.iter().zip(1..).map(solved)) + &legend(exercises)))
}

fn document(head: &str, title: &str, body: &str) -> Text {
    let title = prose(&Text::plain(Vec::from_iter(title.split_whitespace()).join(" ")));
    Text::plain(format!(
        "{PREAMBLE}\\begin{{document}}\\raggedright\n{}{head}\\section*{{{title}}}\n{body}\\end{{document}}\n",
        Paper.macros()
    ))
}

/// An exercise, kept on one page if it fits. `ending` is LaTeX.
fn set(exercise: &Exercise, number: usize, file: Option<&str>, ending: &str) -> String {
    let Exercise { language, settings, start, program, question, .. } = exercise;
    let file = file.map(|file| format!(" ({file})")).unwrap_or_default();
    let heading = prose(&Text::plain(format!("{number}. In the dialect {language}{file}")));
    let mut premises = prose(&Text::join(settings.iter().cloned(), " "));
    let start = Vec::from_iter(start.iter().flat_map(|line| folded(line, Paper.render_options().width, 4)));
    if !start.is_empty() {
        premises += &format!(" The program starts in this environment:\\par\n{}", lines(&start));
    }
    if !premises.is_empty() {
        premises += "\\par\\medskip\n";
    }
    let listing = numbered(program);
    let body = format!(
        "\\subsection*{{{heading}}}\n{premises}{}\\medskip {}\n{ending}\n",
        lines(&listing),
        prose(question)
    );
    match start.len() + listing.len() <= LINES_ON_A_PAGE {
        true => {
            format!("\\begin{{minipage}}{{\\linewidth}}\\raggedright{body}\\end{{minipage}}\\par\n")
        }
        false => format!("{body}\\par\n"),
    }
}

fn lines(lines: &[Text]) -> String {
    Paper.lines(&Vec::from_iter(lines.iter().map(code)))
}

/// A program's lines with their numbers. The rest of a line that is folded has none.
fn numbered(program: &Text) -> Vec<Text> {
    let digits = program.lines().count().to_string().len().max(2);
    let numbered = |(line, number): (Text, usize)| {
        let numbers = [number.to_string()].into_iter().chain(std::iter::repeat(String::new()));
        let folds = folded(&line, Paper.render_options().width - digits - 2, 4);
        numbers.zip(folds).map(|(number, fold)| Text::plain(format!("{number:>digits$}  ")).append(&fold))
    };
    program.lines().zip(1..).flat_map(numbered).collect()
}

fn answer_of(Solution { answer, misreadings, .. }: &Solution) -> Text {
    let gives = |(misreading, answer): &MisreadAnswer| {
        Text::plain(misreading.name).append_plain(" gives ").append(answer)
    };
    let lead = if misreadings.is_empty() { "" } else { ". Of the misreadings, " };
    answer
        .clone()
        .append_plain(lead)
        .append(&Text::join(misreadings.iter().map(gives), "; "))
        .append_plain(".")
}

fn legend(exercises: &[Exercise]) -> String {
    let beliefs =
        BTreeSet::from_iter(exercises.iter().flat_map(|Exercise { language, solution, .. }| {
            solution
                .misreadings
                .iter()
                .map(|(misreading, _)| (misreading.name, misreading.belief_in(*language)))
        }));
    let item = |(name, belief): (&str, String)| format!("\\item[{name}] {}.\n", prose(&Text::plain(belief)));
    match String::from_iter(beliefs.into_iter().map(item)) {
        items if items.is_empty() => items,
        items => {
            let heading = "\\subsection*{The misreadings: what a student may believe}";
            format!("{heading}\n\\begin{{description}}\n{items}\\end{{description}}\n")
        }
    }
}
