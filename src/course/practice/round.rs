//! A round of practice: a mode of the workbench in which entries are answers.

use super::correction::{WrongAnswer, review, run_of, show_answer, show_program, show_typing};
use super::progress::{Progress, USUAL_COUNT};
use super::question::Question;
use super::quiz::Quiz;
use super::word::Word;
use crate::console::{Context, FollowUp, Outcome, Questioner};
use crate::markup::{Style, Text, TextBuffer};
use crate::view::run::diagram;
use crate::view::types::TypeView;

/// The rows of a small terminal, less those of the answer and of the next prompt.
const ROOM: usize = 24 - 2;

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
    fn enter(&mut self, desk: &mut Context, text: &str) -> Option<Outcome<FollowUp>> {
        if text.is_empty() {
            return Some(Ok(FollowUp::Stay));
        }
        match Word::read(text, &self.progress.question) {
            Some((word, is_last)) => Some(self.obey(desk, word, is_last)),
            None if text.starts_with(':') => None,
            None => Some(self.judge(desk, text)),
        }
    }

    fn ask(&self, desk: &mut Context) {
        desk.screen.show(|page| self.write_question(page));
    }

    fn show_score(&self, desk: &mut Context) {
        desk.screen.show(|page| self.write_score(page));
    }

    fn words(&self) -> Vec<&'static str> {
        Word::ALL.map(Word::name).into()
    }
}

/// The entries.
impl Round {
    pub fn start(desk: &mut Context, quiz: Quiz, count: Option<usize>) -> Outcome<Self> {
        let round = Self { progress: Progress::start(quiz, count)?, previous: None, has_just_missed: false };
        desk.screen.show(|page| page.note("Type your answer; or `hint`, `why`, `skip`, `help` or `quit`."));
        round.ask(desk);
        Ok(round)
    }

    fn obey(&mut self, desk: &mut Context, word: Word, is_last: bool) -> Outcome<FollowUp> {
        let is_last = is_last || (word == Word::Why && self.has_just_missed);
        // Looking into the missed program, or at the list of words, is not yet turning to the next.
        self.has_just_missed &= word == Word::Help || (is_last && word != Word::Why);
        let previous = self.previous.as_ref().filter(|_| is_last);
        let subject = previous.map_or(&self.progress.question, |(question, _)| question);
        match (word, previous) {
            (Word::Why, None) if is_last => {
                desk.screen.say("This is the first question, so there is no last one.")
            }
            (Word::Why, None) => return self.give_away(desk),
            (Word::Why, Some((question, miss))) => desk.screen.show(|page| {
                page.line(Text::styled(Style::Heading, "The question before"));
                review(question, miss.as_ref(), page);
                page.note("`again` shows the question that is open.");
            }),
            (Word::Hint, _) => desk
                .screen
                .show(|page| subject.hint().into_iter().for_each(|part| page.hanging(Text::new(), part))),
            (Word::Step | Word::Diagram, _) if subject.sort.is_about_types() => {
                let view = if word == Word::Step { TypeView::Steps } else { TypeView::Rules };
                desk.screen.show(|page| show_typing(subject, view, page));
            }
            (Word::Step, _) => return run_of(subject).map(FollowUp::Step),
            (Word::Diagram, _) => {
                let run = run_of(subject)?;
                if let Some(stop) = run.trace.stop_to_draw() {
                    desk.screen.show(|page| diagram::show(&run.trace, stop, page));
                }
            }
            (Word::Again, _) => self.ask(desk),
            (Word::Help, _) => desk.screen.show(|page| {
                page.paragraph(subject.sort.forms());
                page.two_columns(Word::ALL.map(|word| (word.name().into(), word.summary(subject.sort))));
                page.paragraph(ABOUT_THE_LAST);
            }),
            (Word::Skip, _) => return self.go_on().map(|next| self.show_next(desk, next)),
            (Word::Quit, _) => return Ok(self.show_next(desk, FollowUp::Leave)),
        }
        Ok(FollowUp::Stay)
    }

    fn judge(&mut self, desk: &mut Context, typed: &str) -> Outcome<FollowUp> {
        let Some((is_right, misreadings)) = self.progress.score(typed) else {
            let forms = self.progress.question.sort.forms();
            desk.screen.say(format!(
                "That cannot be read as an answer, so it is no miss. {forms} `hint` and `help` say more."
            ));
            return Ok(FollowUp::Stay);
        };
        if is_right {
            desk.screen.write(&Text::styled(Style::Good, "Right.\n"));
            return self.go_on().map(|next| self.show_next(desk, next));
        }
        let next = self.try_again(Some(WrongAnswer::new(&self.progress.question, typed, misreadings)))?;
        if let Some((missed, Some(miss))) = &self.previous {
            desk.screen.show(|page| {
                let taken = page.draft(|page| self.write_next(&next, page)).len();
                miss.show(missed, ROOM.saturating_sub(taken), matches!(next, FollowUp::Stay), page);
            });
        }
        Ok(self.show_next(desk, next))
    }

    /// A question whose working has been asked for is neither right nor a miss.
    fn give_away(&mut self, desk: &mut Context) -> Outcome<FollowUp> {
        desk.screen.show(|page| {
            show_answer(&self.progress.question, page);
            page.note("That question is not scored.");
        });
        self.try_again(None).map(|next| self.show_next(desk, next))
    }
}

/// From one question to the next.
impl Round {
    fn try_again(&mut self, miss: Option<WrongAnswer>) -> Outcome<FollowUp> {
        let asked =
            self.progress.try_again(miss.as_ref().and_then(|miss| miss.misreadings.first().copied()))?;
        Ok(self.put_aside(asked, miss))
    }

    fn go_on(&mut self) -> Outcome<FollowUp> {
        let asked = self.progress.go_on()?;
        Ok(self.put_aside(asked, None))
    }

    fn put_aside(&mut self, asked: Question, miss: Option<WrongAnswer>) -> FollowUp {
        self.has_just_missed = miss.is_some();
        self.previous = Some((asked, miss));
        if self.progress.is_over() { FollowUp::Leave } else { FollowUp::Stay }
    }

    fn show_next(&self, desk: &mut Context, next: FollowUp) -> FollowUp {
        desk.screen.show(|page| self.write_next(&next, page));
        next
    }

    /// The score if the round is over, and otherwise the question that is open.
    fn write_next(&self, next: &FollowUp, page: &mut TextBuffer) {
        if matches!(next, FollowUp::Leave) { self.write_score(page) } else { self.write_question(page) }
    }

    fn write_question(&self, page: &mut TextBuffer) {
        let question = &self.progress.question;
        page.blank();
        page.line(
            Text::styled(Style::Heading, self.progress.heading())
                .append_styled(Style::Dim, format!(", in the dialect {}", question.program.language)),
        );
        show_program(question, question.marked.as_ref(), page);
        page.hanging(Text::new(), question.text.clone());
    }

    fn write_score(&self, page: &mut TextBuffer) {
        let Progress { quiz, count, met, .. } = &self.progress;
        let topic = quiz.topic.map(|topic| format!(" {}", topic.name())).unwrap_or_default();
        let lang = quiz.dialect.map(|dialect| format!(" --lang {dialect}")).unwrap_or_default();
        let length = Some(count.unwrap_or(0))
            .filter(|&count| count != USUAL_COUNT)
            .map(|count| format!(" --count {count}"))
            .unwrap_or_default();
        page.blank();
        page.line(Text::styled(Style::Heading, self.progress.tally()));
        if !met.is_empty() {
            page.paragraph("The misreadings that gave your answers, and a lesson on each:");
            page.two_columns(met.iter().map(|misreading| {
                (format!("  {}", misreading.name), format!(":example {}", misreading.lesson))
            }));
        }
        page.paragraph(format!(
            "The seed was {0}: `:practice{topic}{lang} --seed {0}{length}` asks these again.",
            quiz.seed
        ));
    }
}
