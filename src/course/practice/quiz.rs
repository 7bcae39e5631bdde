//! The endless series of questions that a seed stands for, and the order of their ideas.

use std::collections::HashSet;

use fastrand::Rng;

use super::draft::pick;
use super::idea::Idea;
use super::question::Question;
use super::search::{QuestionSearch, Skeleton};
use super::topic::Topic;
use crate::models::Misreading;
use crate::report::Diagnostic;
use crate::syntax::Dialect;

pub const USUAL_COUNT: usize = 5;
/// The first five questions climb through the levels.
const LEVELS: usize = 5;

#[derive(Clone)]
pub struct Quiz {
    /// They take turns. With none, the questions go from `let` to `recursion`.
    pub topics: Vec<Topic>,
    /// Some topic must be asked in it. In the others, and without one, each idea has its own dialects.
    pub dialect: Option<Dialect>,
    pub seed: u64,
}

/// A quiz under way. Its questions depend neither on how many will be asked nor on the answers.
pub struct QuestionSeries {
    quiz: Quiz,
    number: usize,
    /// Each idea that may be asked about, and how often it has been.
    tally: Vec<(Topic, &'static Idea, usize)>,
    seen: HashSet<Skeleton>,
}

impl Quiz {
    pub fn has_questions(&self) -> bool {
        let is_wanted = |topic: Topic| self.topics.is_empty() || self.topics.contains(&topic);
        self.dialect.is_none_or(|dialect| {
            Topic::ALL.into_iter().any(|topic| is_wanted(topic) && topic.is_asked_in(dialect))
        })
    }

    /// It is enough for each topic to have a turn.
    pub fn usual_count(&self) -> usize {
        USUAL_COUNT.max(self.topics.len())
    }

    pub fn series(&self) -> QuestionSeries {
        let ideas_of = |topic: Topic| {
            let dialect = self.dialect_of(topic);
            let is_allowed =
                move |idea: &&Idea| dialect.is_none_or(|dialect| idea.dialects.contains(&dialect));
            topic.ideas().iter().filter(is_allowed).map(move |idea| (topic, idea, 0))
        };
        let tally = Topic::ALL.into_iter().flat_map(ideas_of).collect();
        QuestionSeries { quiz: self.clone(), number: 0, tally, seen: HashSet::new() }
    }

    fn dialect_of(&self, topic: Topic) -> Option<Dialect> {
        self.dialect.filter(|&dialect| topic.is_asked_in(dialect))
    }

    /// The topics that take turns.
    fn turns(&self) -> Vec<Topic> {
        use Topic::*;
        match (&self.topics[..], self.dialect) {
            ([_, ..], _) => self.topics.clone(),
            ([], Some(dialect)) => Topic::ALL.into_iter().filter(|topic| topic.comes_with(dialect)).collect(),
            ([], None) => vec![Let, Closures, Closures, Recursion, Recursion],
        }
    }

    fn rng(&self, stream: usize) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ Rng::with_seed(!(stream as u64)).u64(..))
    }
}

impl QuestionSeries {
    pub fn next_question(&mut self) -> Result<Question, Diagnostic> {
        let (quiz, topics) = (&self.quiz, self.quiz.turns());
        let (topic, rng) = (topics[self.number % topics.len()], &mut quiz.rng(2 * self.number));
        let next = self.next_idea(topic, rng);
        let (_, idea, times) = self.tally[next];
        self.tally[next].2 += 1;
        self.number += 1;
        // A question that goes back to a level that the round has passed is longer instead. So are
        // half of those from the fourth on.
        let has_passed = |&(own, other, times): &(Topic, &Idea, usize)| {
            own == topic && times > 0 && other.level > idea.level
        };
        let is_longer = self.tally.iter().any(has_passed) || (self.number > 3 && rng.bool());
        let search = QuestionSearch {
            topic,
            idea,
            dialect: quiz.dialect_of(topic).unwrap_or_else(|| pick(rng, idea.dialects)),
            kind: pick(rng, idea.sorts),
            growth: times.max(usize::from(is_longer)),
            follows: None,
        };
        search.run(rng, &mut self.seen, quiz.seed)
    }

    /// Another question on the idea of the last, on which a misreading goes wrong again.
    pub fn another_like(
        &mut self,
        last: &Question,
        misreading: Option<&'static Misreading>,
    ) -> Result<Question, Diagnostic> {
        let Question { topic, idea, kind, .. } = *last;
        let dialect = last.program.language.dialect;
        let search =
            QuestionSearch { topic, idea, dialect, kind, growth: 0, follows: Some((last, misreading)) };
        search.run(&mut self.quiz.rng(2 * self.number + 1), &mut self.seen, self.quiz.seed)
    }

    /// The place in the tally of an idea that has been asked about least. The first five questions
    /// climb, by at most two levels at a time. Later ones take what was left out, plainest first.
    fn next_idea(&self, topic: Topic, rng: &mut Rng) -> usize {
        let (level, times) = (|at: usize| self.tally[at].1.level, |at: usize| self.tally[at].2);
        let mut open = Vec::from_iter((0..self.tally.len()).filter(|&at| self.tally[at].0 == topic));
        let asked: usize = open.iter().map(|&at| times(at)).sum();
        // The plainest form only opens a round.
        if asked > 0 && open.len() > 1 {
            open.retain(|&at| level(at) > 0);
        }
        let least = open.iter().map(|&at| times(at)).min();
        open.retain(|&at| Some(times(at)) == least);
        let reach = if self.number < LEVELS { self.number.min(2 * asked) } else { 0 };
        let levels = open.iter().map(|&at| level(at));
        let wanted = levels.clone().filter(|&level| level <= reach).max().or(levels.min());
        open.retain(|&at| Some(level(at)) == wanted);
        pick(rng, &open)
    }
}
