//! A sheet of exercises, or its key.

use super::PREAMBLE;
use super::escape::{code, prose};
use super::medium::Medium::Paper;
use crate::markup::Text;

/// One exercise of a sheet.
pub struct Exercise {
    pub heading: String,
    pub program: Text,
    pub question: Text,
    pub key: Option<Text>,
}

/// A document of exercises, each with room for its answer or with its key. One that is to be filled
/// in has a line for a name. The `legend` has the name and the belief of some misreadings.
pub fn latex_sheet(title: &str, exercises: Vec<Exercise>, legend: &[(&str, &str)]) -> Text {
    let is_key = exercises.iter().any(|exercise| exercise.key.is_some());
    let name = if is_key { "" } else { "\\hfill Name: \\rule{70mm}{0.4pt}\\par\n" };
    let item = |(name, belief): &(&str, &str)| format!("\\item[{name}] {}.\n", prose(&Text::plain(belief)));
    let legend = match String::from_iter(legend.iter().map(item)) {
        items if items.is_empty() => items,
        items => {
            let heading = "\\subsection*{The misreadings: what a student may believe}";
            format!("{heading}\n\\begin{{description}}\n{items}\\end{{description}}\n")
        }
    };
    let set = |Exercise { heading, program, question, key }| {
        let numbered = |(number, line)| Text::plain(format!("{number:2}  ")).append(&line);
        let lines =
            (1..).zip(program.lines()).map(|line| format!("\\rhoLine{{{}}}\n", code(&numbered(line))));
        let (lines, answer) = (
            String::from_iter(lines),
            key.map_or("\\par\\vspace{18mm}\\hfill Answer: \\rule{35mm}{0.4pt}".into(), |key| {
                format!("\\par\\smallskip\\textbf{{Answer:}} {}", prose(&key))
            }),
        );
        format!(
            "\\begin{{minipage}}{{\\linewidth}}\\subsection*{{{}}}\n{lines}\\medskip {}\n{answer}\n\\end{{minipage}}\\par\\bigskip\n",
            prose(&Text::plain(heading)),
            prose(&question)
        )
    };
    Text::plain(format!(
        "{PREAMBLE}\\begin{{document}}\n{}{name}\\section*{{{}}}\n{}{legend}\\end{{document}}\n",
        Paper.macros(),
        prose(&Text::plain(title)),
        String::from_iter(exercises.into_iter().map(set))
    ))
}
