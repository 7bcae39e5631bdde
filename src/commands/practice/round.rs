//! A round of practice: a mode of the workbench in which entries are answers.

use std::rc::Rc;

use crate::commands::desk::Desk;
use crate::commands::follow_up::FollowUp;
use crate::commands::outcome::Outcome;
use crate::course::practice::{Question, Quiz, Sort};
use crate::eval::{Purpose, Settings, Unattended};
use crate::markup::{Page, Style, Text, count};
use crate::models::{Misreading, Model};
use crate::session::{Run, Session};
use crate::syntax::Span;
use crate::view::program::listing;
use crate::view::run::{compare, diagram};

pub(in crate::commands) struct Round {
    quiz: Quiz,
    count: Option<usize>,
    /// That of the current question, from 0. A twin has the number of the question that was missed.
    number: usize,
    is_twin: bool,
    question: Question,
    previous: Option<Question>,
    answered: usize,
    right: usize,
    met: Vec<&'static Misreading>,
}

const WORDS_ALSO_READ: &str =
    "`step` and `diagram` open the program, `skip` goes on to the next, and `quit` ends the round.";

/// Questions are run apart from the user's own bindings and settings.
fn session_for(question: &Question) -> Session {
    Session::new(question.program.language, Settings::default()).without_advice()
}

fn run_of(question: &Question) -> Outcome<Rc<Run>> {
    Ok(session_for(question).record(&question.program, Purpose::Study, &mut Unattended)?)
}

fn show_program(question: &Question, marked: Option<&Span>, page: &mut Page) {
    listing::show(question.program.source(), question.program.language, marked, usize::MAX, page);
}

impl Round {
    pub const WORDS: [&str; 4] = ["step", "diagram", "skip", "quit"];

    pub fn start(desk: &mut Desk, quiz: Quiz, count: Option<usize>) -> Outcome<Self> {
        let question = quiz.question(0)?;
        let round = Self {
            quiz,
            count,
            number: 0,
            is_twin: false,
            question,
            previous: None,
            answered: 0,
            right: 0,
            met: vec![],
        };
        desk.screen.show(|page| page.note("Type your answer; or `step`, `diagram`, `skip` or `quit`."));
        round.ask(desk);
        Ok(round)
    }

    /// Does what an entry says, unless it is a command of the prompt.
    pub fn enter(&mut self, desk: &mut Desk, text: &str) -> Option<Outcome<FollowUp>> {
        let lower = text.to_lowercase();
        let words = Vec::from_iter(lower.trim_start_matches(':').split_whitespace());
        let subject = self.previous.as_ref().filter(|_| words.len() > 1).unwrap_or(&self.question);
        Some(match words[..] {
            [] => Ok(FollowUp::Stay),
            ["step"] | ["step", "last"] => run_of(subject).map(FollowUp::Step),
            ["diagram"] | ["diagram", "last"] => run_of(subject).map(|run| {
                if let Some(stop) = run.trace.stop_to_draw() {
                    desk.screen.show(|page| diagram::show(&run.trace, stop, page));
                }
                FollowUp::Stay
            }),
            _ if text.starts_with(':') => return None,
            ["help" | "?"] => {
                desk.screen.say(format!("{} {WORDS_ALSO_READ}", self.question.sort.forms()));
                Ok(FollowUp::Stay)
            }
            ["skip"] => self.go_on(desk),
            ["quit" | "q" | "exit"] => Ok(self.finish(desk)),
            _ => self.judge(desk, text),
        })
    }

    pub fn ask(&self, desk: &mut Desk) {
        let of = self.count.map(|count| format!(" of {count}")).unwrap_or_default();
        let heading =
            if self.is_twin { "Another like it".into() } else { format!("Question {}{of}", self.number + 1) };
        desk.screen.show(|page| {
            page.blank();
            page.line(
                Text::styled(Style::Heading, &heading)
                    .with(Style::Dim, format!(", in the dialect {}", self.question.program.language)),
            );
            show_program(&self.question, self.question.marked.as_ref(), page);
            page.hanging(Text::new(), self.question.text.clone());
        });
    }

    fn judge(&mut self, desk: &mut Desk, typed: &str) -> Outcome<FollowUp> {
        let Some((is_right, misreadings)) = self.question.judge(typed) else {
            desk.screen.say(format!("That cannot be read as an answer. {}", self.question.sort.forms()));
            return Ok(FollowUp::Stay);
        };
        self.answered += 1;
        if is_right {
            self.right += 1;
            desk.screen.write(&Text::styled(Style::Good, "Right.\n"));
            return self.go_on(desk);
        }
        self.correct(desk, &misreadings);
        let new = Vec::from_iter(misreadings.iter().filter(|misreading| !self.met.contains(misreading)));
        self.met.extend(new);
        if self.is_twin {
            return self.go_on(desk);
        }
        let twin = self.quiz.twin(self.number, &self.question, misreadings.first().copied())?;
        Ok(self.pose(desk, twin, true))
    }

    /// Says which misreadings give a wrong answer, and points at where the first parts from the truth.
    fn correct(&self, desk: &mut Desk, misreadings: &[&Misreading]) {
        let question = &self.question;
        let is_about_a_value = matches!(question.sort, Sort::Value | Sort::Location);
        let comparison = session_for(question)
            .compare(&question.program, &mut Unattended)
            .ok()
            .filter(|_| is_about_a_value);
        let parting =
            comparison.iter().flat_map(|comparison| &comparison.rows).find_map(|row| match row.model {
                Model::Misread(misreading) if misreadings.first() == Some(&misreading) => {
                    row.parting.as_ref()
                }
                _ => None,
            });
        let pointer = parting.and_then(|parting| {
            let subject = format!("The {} misreading", misreadings[0].name);
            Some((
                compare::explanation(&subject, parting, comparison.as_ref()?),
                parting.place()?.span.clone(),
            ))
        });
        desk.screen.show(|page| {
            page.hanging(
                Text::new(),
                Text::styled(Style::Bad, "No").then(", it is ").and(&question.answer.text()).then("."),
            );
            for misreading in misreadings {
                page.paragraph(format!(
                    "Yours is the answer of the {} misreading: {}.",
                    misreading.name, misreading.belief
                ));
            }
            if misreadings.is_empty() {
                page.paragraph("No misreading that rho knows gives yours.");
            }
            if let Some((sentence, span)) = pointer.as_ref().or(question.reason.as_ref()) {
                show_program(question, Some(span), page);
                page.paragraph(sentence);
            }
            if !self.is_twin || Some(self.number + 1) != self.count {
                page.note("`step last` and `diagram last` open that program.");
            }
        });
    }

    fn pose(&mut self, desk: &mut Desk, question: Question, is_twin: bool) -> FollowUp {
        (self.previous, self.is_twin) = (Some(std::mem::replace(&mut self.question, question)), is_twin);
        self.ask(desk);
        FollowUp::Stay
    }

    fn go_on(&mut self, desk: &mut Desk) -> Outcome<FollowUp> {
        self.number += 1;
        if Some(self.number) == self.count {
            return Ok(self.finish(desk));
        }
        Ok(self.pose(desk, self.quiz.question(self.number)?, false))
    }

    fn finish(&self, desk: &mut Desk) -> FollowUp {
        self.show_score(desk);
        FollowUp::Leave
    }

    pub fn show_score(&self, desk: &mut Desk) {
        let topic = self.quiz.topic.map(|topic| format!(" {}", topic.name())).unwrap_or_default();
        let lang = self.quiz.dialect.map(|dialect| format!(" --lang {dialect}")).unwrap_or_default();
        desk.screen.show(|page| {
            page.blank();
            page.line(Text::styled(
                Style::Heading,
                format!("Score: {} of {}.", self.right, count(self.answered, "answer")),
            ));
            if !self.met.is_empty() {
                page.paragraph("The misreadings that gave your answers, and a lesson on each:");
                page.two_columns(self.met.iter().map(|misreading| {
                    (format!("  {}", misreading.name), format!(":example {}", misreading.lesson))
                }));
            }
            page.paragraph(format!(
                "The seed was {0}: `:practice{topic}{lang} --seed {0}` asks these again.",
                self.quiz.seed
            ));
        });
    }
}
