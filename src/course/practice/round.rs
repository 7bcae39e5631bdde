//! A round of practice: a mode of the workbench in which entries are answers.

use super::correction::{WrongAnswer, review, run_of, show_answer, show_program, show_typing};
use super::progress::Progress;
use super::question::Question;
use super::quiz::Quiz;
use super::word::Word;
use crate::console::{Context, FollowUp, Outcome, Questioner};
use crate::markup::{Interface, Style, Text, TextBuffer};
use crate::view::run::diagram;
use crate::view::types::TypeView;

/// The rows of a small terminal, less those of the answer and of the next prompt.
const MAX_ROWS: usize = 24 - 2;

const ABOUT_THE_LAST: &str = "`why last`, `step last` and `diagram last` are about the question before. \
    So is `why` straight after a miss.";

pub(super) struct Round {
    progress: Progress,
    /// The question before, and the wrong answer that it got, if it got one.
    previous: Option<(Question, Option<WrongAnswer>)>,
    /// Whether the student's mind is still on a miss, so that `why` is about that.
    has_just_missed: bool,
}

impl Questioner for Round {
    fn enter(&mut self, context: &mut Context, text: &str) -> Option<Outcome<FollowUp>> {
        if text.is_empty() {
            return Some(Ok(FollowUp::Stay));
        }
        match Word::read(text, &self.progress.question) {
            Some((word, is_last)) => Some(self.obey(context, word, is_last)),
            None if text.starts_with(':') => None,
            None => Some(self.judge(context, text)),
        }
    }

    fn ask(&self, context: &mut Context) {
        context.screen.show(|out| self.write_question(out));
    }

    fn show_score(&self, context: &mut Context) {
        context.screen.show(|out| self.write_score(out));
    }

    fn words(&self) -> Vec<&'static str> {
        Word::ALL.map(Word::name).into()
    }
}

/// The entries.
impl Round {
    pub fn start(context: &mut Context, quiz: Quiz, count: Option<usize>) -> Outcome<Self> {
        let round = Self { progress: Progress::start(quiz, count)?, previous: None, has_just_missed: false };
        context.screen.show(|out| out.note("Type your answer; or `hint`, `why`, `skip`, `help` or `quit`."));
        round.ask(context);
        Ok(round)
    }

    fn obey(&mut self, context: &mut Context, word: Word, is_last: bool) -> Outcome<FollowUp> {
        let is_last = is_last || (word == Word::Why && self.has_just_missed);
        // Looking into the missed program, or at the list of words, is not yet turning to the next.
        self.has_just_missed &= word == Word::Help || (is_last && word != Word::Why);
        let previous = self.previous.as_ref().filter(|_| is_last);
        let subject = previous.map_or(&self.progress.question, |(question, _)| question);
        match (word, previous) {
            (Word::Why, None) if is_last => {
                context.screen.say("This is the first question, so there is no last one.")
            }
            (Word::Why, None) => return self.give_away(context),
            (Word::Why, Some((question, wrong_answer))) => context.screen.show(|out| {
                out.line(Text::styled(Style::Heading, "The question before"));
                review(question, wrong_answer.as_ref(), out);
                out.note("`again` shows the question that is open.");
            }),
            (Word::Hint, _) => context
                .screen
                .show(|out| subject.hint().into_iter().for_each(|part| out.hanging(Text::new(), part))),
            (Word::Step | Word::Diagram, _) if subject.kind.is_about_types() => {
                let view = if word == Word::Step { TypeView::Steps } else { TypeView::Rules };
                context.screen.show(|out| show_typing(subject, view, out));
            }
            (Word::Step, _) => return run_of(subject).map(FollowUp::Step),
            (Word::Diagram, _) => {
                let run = run_of(subject)?;
                if let Some(stop) = run.trace.stop_to_draw() {
                    context.screen.show(|out| diagram::show(&run.trace, stop, out));
                }
            }
            (Word::Again, _) => self.ask(context),
            (Word::Help, _) => context.screen.show(|out| {
                out.paragraph(subject.kind.forms());
                out.two_columns(Word::ALL.map(|word| (word.name().into(), word.summary(subject.kind))));
                out.paragraph(ABOUT_THE_LAST);
            }),
            (Word::Skip, _) => return self.go_on().map(|next| self.show_next(context, next)),
            (Word::Quit, _) => return Ok(self.show_next(context, FollowUp::Leave)),
        }
        Ok(FollowUp::Stay)
    }

    fn judge(&mut self, context: &mut Context, typed: &str) -> Outcome<FollowUp> {
        let Some((is_right, misreadings)) = self.progress.score(typed) else {
            let forms = self.progress.question.kind.forms();
            context.screen.say(format!(
                "That cannot be read as an answer, so it does not count. {forms} `hint` and `help` say more."
            ));
            return Ok(FollowUp::Stay);
        };
        if is_right {
            context.screen.write(&Text::styled(Style::Good, "Right.\n"));
            return self.go_on().map(|next| self.show_next(context, next));
        }
        let next = self.try_again(Some(WrongAnswer::new(&self.progress.question, typed, misreadings)))?;
        if let Some((missed, Some(wrong_answer))) = &self.previous {
            context.screen.show(|out| {
                let taken = out.draft(|out| self.write_next(&next, out)).len();
                wrong_answer.show(
                    missed,
                    MAX_ROWS.saturating_sub(taken),
                    matches!(next, FollowUp::Stay),
                    out,
                );
            });
        }
        Ok(self.show_next(context, next))
    }

    /// A question whose working has been asked for is neither right nor a miss.
    fn give_away(&mut self, context: &mut Context) -> Outcome<FollowUp> {
        context.screen.show(|out| {
            show_answer(&self.progress.question, out);
            out.note("That question is not scored.");
        });
        self.try_again(None).map(|next| self.show_next(context, next))
    }
}

/// From one question to the next.
impl Round {
    fn try_again(&mut self, wrong_answer: Option<WrongAnswer>) -> Outcome<FollowUp> {
        let asked = self.progress.try_again(
            wrong_answer.as_ref().and_then(|wrong_answer| wrong_answer.misreadings.first().copied()),
        )?;
        Ok(self.put_aside(asked, wrong_answer))
    }

    fn go_on(&mut self) -> Outcome<FollowUp> {
        let asked = self.progress.go_on()?;
        Ok(self.put_aside(asked, None))
    }

    fn put_aside(&mut self, asked: Question, wrong_answer: Option<WrongAnswer>) -> FollowUp {
        self.has_just_missed = wrong_answer.is_some();
        self.previous = Some((asked, wrong_answer));
        if self.progress.is_over() { FollowUp::Leave } else { FollowUp::Stay }
    }

    fn show_next(&self, context: &mut Context, next: FollowUp) -> FollowUp {
        context.screen.show(|out| self.write_next(&next, out));
        next
    }

    /// The score if the round is over, and otherwise the question that is open.
    fn write_next(&self, next: &FollowUp, out: &mut TextBuffer) {
        if matches!(next, FollowUp::Leave) { self.write_score(out) } else { self.write_question(out) }
    }

    fn write_question(&self, out: &mut TextBuffer) {
        let question = &self.progress.question;
        out.blank();
        out.line(
            Text::styled(Style::Heading, self.progress.heading())
                .append_styled(Style::Dim, format!(", in the dialect {}", question.program.language)),
        );
        show_program(question, question.marked.as_ref(), out);
        out.hanging(Text::new(), question.text.clone());
    }

    fn write_score(&self, out: &mut TextBuffer) {
        let Progress { quiz, count, met, .. } = &self.progress;
        let topic = match Vec::from_iter(quiz.topics.iter().map(|topic| topic.name())).join(",") {
            none if none.is_empty() => none,
            names => format!(" {names}"),
        };
        let lang = quiz.dialect.map(|dialect| format!(" --lang {dialect}")).unwrap_or_default();
        let length = Some(count.unwrap_or(0))
            .filter(|&count| count != quiz.usual_count())
            .map(|count| format!(" --count {count}"))
            .unwrap_or_default();
        out.blank();
        out.line(Text::styled(Style::Heading, self.progress.tally()));
        if !met.is_empty() {
            out.paragraph("The misreadings that gave your answers, and a lesson on each for the prompt:");
            out.two_columns(met.iter().map(|misreading| {
                (format!("  {}", misreading.name), format!(":example {}", misreading.lesson))
            }));
        }
        let command = match out.options.interface {
            Interface::CommandLine if topic.is_empty() => "rho practice",
            Interface::CommandLine => "rho practice --topic",
            _ => ":practice",
        };
        out.paragraph(format!(
            "The seed was {0}: `{command}{topic}{lang} --seed {0}{length}` asks these again.",
            quiz.seed
        ));
    }
}
