//! What can be typed in a round, other than an answer.

use super::question::Question;
use super::reply::QuestionKind;
use crate::scope::analyse;
use crate::table::table;
use crate::view::types::TypeView;

table! {
    pub enum Word: WordRow(
        name: &'static str,
        other_spellings: &'static [&'static str],
        summary: &'static str,
    ) {
        Hint => ("hint", &[], "the rule and the first step; your answer still counts"),
        Why => ("why", &["explain"], "the answer and its working; the question is then not scored"),
        Step => ("step", &[], "walk through the run of the program"),
        Diagram => ("diagram", &[], "its environment diagram"),
        Again => ("again", &["repeat"], "show the question again"),
        Skip => ("skip", &["next", "pass"], "go on to the next question, with no score"),
        Help => ("help", &["h", "?"], "this list"),
        Quit => ("quit", &["q", "exit", "stop"], "end the round"),
    }
}

impl Word {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn summary(self, kind: QuestionKind) -> &'static str {
        match self {
            Self::Why if kind.is_about_types() => {
                "the equations and the answer; the question is then not scored"
            }
            Self::Step if kind.is_about_types() => TypeView::Steps.summary(),
            Self::Diagram if kind.is_about_types() => TypeView::Rules.summary(),
            _ => self.row().summary,
        }
    }

    /// The word that an entry is, in any case, and whether `last` follows it.
    pub fn read(entry: &str, question: &Question) -> Option<(Self, bool)> {
        let lower = entry.to_lowercase().replace(['`', ','], " ");
        let bare =
            Some(lower.trim_end_matches(['.', '!', '?'])).filter(|bare| !bare.is_empty()).unwrap_or("?");
        let words =
            Vec::from_iter(bare.trim_start_matches(':').split_whitespace().filter(|&word| word != "please"));
        let (spelling, is_last) = match words[..] {
            [spelling] => (spelling, false),
            [spelling, "last"] => (spelling, true),
            _ => return None,
        };
        let word = Self::ALL
            .into_iter()
            .find(|word| word.name() == spelling || word.row().other_spellings.contains(&spelling))?;
        // `:help`, `:quit` and short forms with a colon are commands of the prompt.
        let is_a_command =
            entry.starts_with(':') && (matches!(word, Self::Help | Self::Quit) || word.name() != spelling);
        let is_an_answer = question.kind == QuestionKind::FreeNames
            && analyse(&question.program.root).bound_names().iter().any(|name| ***name == *spelling);
        let takes_last = matches!(word, Self::Why | Self::Step | Self::Diagram);
        (!is_a_command && !is_an_answer && (takes_last || !is_last)).then_some((word, is_last))
    }
}
