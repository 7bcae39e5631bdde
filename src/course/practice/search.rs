//! Drafting programs until one makes a good question that the round has not had.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

use super::draft::{self, pick};
use super::idea::{Idea, TargetMisreadings};
use super::quality::{Runs, has_an_idle_part, is_short};
use super::question::{Question, QuestionBuilder};
use super::reply::{QuestionKind, Reply};
use super::topic::Topic;
use super::type_question;
use crate::error_kind::ErrorKind;
use crate::markup::count;
use crate::models::Misreading;
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Goal, Language, Source, parse};

/// The programs that are run before a search grows less particular. After twice as many it takes any
/// sort of question, and after four times as many a near twin.
const PATIENCE: usize = 60;
/// The near twins that are turned down before a search takes it that the idea has no other forms.
const MOST_TWINS: usize = 1000;
/// A question seldom takes more than some hundreds of drafts. This only makes sure that a search ends.
const MOST_DRAFTS: usize = 100_000;
const MOST_GROWTH: usize = 2;

/// What is left of a program without its names and numbers. Near twins have the same.
#[derive(PartialEq, Eq, Hash)]
pub struct Skeleton(u64);

impl Skeleton {
    /// A search turns down hundreds of twins, so this does without the lexer.
    fn of(text: &str, keywords: &[&str], seed: u64) -> Self {
        let mut hasher = DefaultHasher::new();
        seed.hash(&mut hasher);
        let is_a_sign = |c: char| !c.is_alphanumeric() && c != '?';
        for piece in text.split_inclusive(is_a_sign) {
            let (word, sign) = piece.split_at(piece.trim_end_matches(is_a_sign).len());
            if !word.is_empty() {
                // An `Option` would be hashed with a word's width, and a browser would get other questions.
                let keyword = keywords.contains(&word).then_some(word);
                u64::from(keyword.is_some()).hash(&mut hasher);
                keyword.inspect(|keyword| keyword.hash(&mut hasher));
            }
            sign.trim().chars().for_each(|sign| sign.hash(&mut hasher));
        }
        Self(hasher.finish())
    }

    /// A quarter are kept for the questions that follow a miss. So those are no twins of later
    /// questions, and yet a miss changes none of the later questions.
    fn is_spare(&self) -> bool {
        self.0.is_multiple_of(4)
    }
}

pub struct QuestionSearch<'q> {
    pub topic: Topic,
    pub idea: &'static Idea,
    pub dialect: Dialect,
    pub kind: QuestionKind,
    /// The definitions to add to those that the idea needs.
    pub growth: usize,
    /// The question that was missed, and the misreading that gave the student's answer.
    pub follows: Option<(&'q Question, Option<&'static Misreading>)>,
}

impl QuestionSearch<'_> {
    pub fn run(
        mut self,
        rng: &mut Rng,
        seen: &mut HashSet<Skeleton>,
        seed: u64,
    ) -> Result<Question, Diagnostic> {
        let (language, mut tried, mut twins) = (Language::from(self.dialect), 0, 0);
        let keywords = Vec::from_iter(language.reserved().map(|(word, _)| word));
        let found = (0..MOST_DRAFTS).find_map(|drafts| {
            // Where the size that was wanted gives nothing new, a neighbouring size may. The plainest
            // form is slow to grow.
            let pace = if self.idea.level == 0 { 5 * PATIENCE } else { PATIENCE };
            let spread = (drafts / pace).min(MOST_GROWTH) as u32;
            let wanted = self.growth.min(MOST_GROWTH) as u32;
            let growth = rng.u32(wanted.saturating_sub(spread)..=(wanted + spread).min(MOST_GROWTH as u32));
            if tried > 2 * PATIENCE {
                self.kind = pick(rng, self.idea.sorts);
            }
            let text = draft::program(
                rng,
                self.idea.recipe,
                language,
                growth as usize,
                self.kind == QuestionKind::FreeNames,
            )
            .filter(|text| is_short(text))?;
            let skeleton = Skeleton::of(&text, &keywords, seed);
            let is_new = skeleton.is_spare() == self.follows.is_some() && !seen.contains(&skeleton);
            if !is_new && twins < MOST_TWINS && tried < 4 * PATIENCE {
                twins += 1;
                return None;
            }
            tried += 1;
            let question = self.question_about(text, tried <= PATIENCE, rng)?;
            if is_new {
                seen.insert(skeleton);
            }
            Some(question)
        });
        let none =
            || format!("no question on {} was found in {}", self.topic.name(), count(MOST_DRAFTS, "draft"));
        found.ok_or_else(|| Diagnostic::new(ErrorKind::Limit, none()).with_hint("Try another seed."))
    }

    fn question_about(&self, text: String, is_particular: bool, rng: &mut Rng) -> Option<Question> {
        let Self { topic, idea, kind, .. } = *self;
        let program = parse(&Source::new("question", text), self.dialect.into(), Goal::Expression).ok()?;
        if kind.is_about_types() {
            return type_question::question(idea, kind, program, rng).filter(Question::fits_a_screen);
        }
        let runs = Runs::of(&program, kind == QuestionKind::FreeNames)?;
        let is_wanted = |question: &Question| {
            (matches!(idea.aim, TargetMisreadings::Nothing) || told_apart(question).is_some())
                && (!is_particular || self.catches_again(question))
        };
        let question =
            QuestionBuilder { topic, idea, kind, runs: &runs, is_wanted: &is_wanted }.question(rng)?;
        let is_idle =
            || kind != QuestionKind::FreeNames && has_an_idle_part(&runs.truth, told_apart(&question));
        (question.fits_a_screen() && !is_idle()).then_some(question)
    }

    /// Whether the student's misreading goes wrong in the same way: with another answer, or with an error.
    fn catches_again(&self, question: &Question) -> bool {
        let Some((missed, Some(misreading))) = self.follows else { return true };
        let fails = |question: &Question| Some(*question.answer_of(misreading)? == Reply::Error);
        fails(question) == fails(missed)
    }
}

/// The misreading that a question's idea aims at, if it gives a wrong answer and not merely an error.
fn told_apart(question: &Question) -> Option<&'static Misreading> {
    let aim = question.idea.aim;
    let must_be_alone = matches!(aim, TargetMisreadings::Alone(_)) && question.kind.is_about_a_value();
    let is_alone = |own: &Reply| question.misreadings.iter().filter(|(_, answer)| answer == own).count() == 1;
    let mut aimed_at = question.misreadings.iter().filter(|(misreading, _)| aim.includes(misreading));
    let (misreading, _) =
        aimed_at.find(|(_, own)| *own != Reply::Error && (!must_be_alone || is_alone(own)))?;
    Some(misreading)
}
