//! The endless series of questions that a seed stands for.

use fastrand::Rng;

use super::draft::{self, pick};
use super::quality::{Runs, has_an_idle_part};
use super::question::Question;
use super::reply::{Reply, Sort};
use super::topic::Topic;
use crate::error_kind::ErrorKind;
use crate::markup::count;
use crate::models::Misreading;
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Goal, Source, parse};

/// After so many drafts, a question may be about any misreading of its topic, and after twice as
/// many it may be of any sort.
const PATIENCE: usize = 200;
/// A question seldom takes more than some hundreds of drafts. This only makes sure that a search ends.
const MOST_DRAFTS: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Quiz {
    /// Without one, the questions go from `let` to `recursion`.
    pub topic: Option<Topic>,
    /// Some topic must be asked in it. Without one, each topic has its own dialects.
    pub dialect: Option<Dialect>,
    pub seed: u64,
}

impl Quiz {
    /// It depends on the seed and the number alone, so a miss does not change the later questions.
    pub fn question(self, number: usize) -> Result<Question, Diagnostic> {
        let (topics, rng) = (self.topics(), &mut self.rng(2 * number));
        let topic = topics[number % topics.len()];
        let (sort, target) = (pick(rng, topic.sorts()), pick(rng, topic.misreadings()));
        self.search(topic, sort, rng, |question, is_patient| aim(question, is_patient.then_some(target)))
    }

    /// Another question like the one of a number, on which a misreading goes wrong again.
    pub fn twin(
        self,
        number: usize,
        first: &Question,
        misreading: Option<&Misreading>,
    ) -> Result<Question, Diagnostic> {
        self.search(first.topic, first.sort, &mut self.rng(2 * number + 1), |question, is_patient| {
            // It should go wrong in the same way: with another answer, or with an error.
            let fails = |question: &Question| Some(*question.answer_of(misreading?)? == Reply::Error);
            let catches = fails(question) == fails(first);
            let is_new = question.program.source().text != first.program.source().text;
            aim(question, None).filter(|_| is_new && (catches || !is_patient))
        })
    }

    /// The topics that take turns.
    fn topics(self) -> Vec<Topic> {
        use Topic::*;
        match (self.topic, self.dialect) {
            (Some(topic), _) => vec![topic],
            (None, Some(dialect)) => {
                Topic::ALL.into_iter().filter(|topic| topic.is_asked_in(dialect)).collect()
            }
            (None, None) => vec![Let, Closures, Closures, Recursion, Recursion],
        }
    }

    fn rng(self, stream: usize) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ Rng::with_seed(!(stream as u64)).u64(..))
    }
}

/// The misreading of its topic that a question tells apart, which must be the `target` if there is one.
fn aim(question: &Question, target: Option<&str>) -> Option<&'static Misreading> {
    let is_about_a_value = matches!(question.sort, Sort::Value | Sort::Location);
    let is_wanted = |name: &str| {
        question.topic.misreadings().contains(&name)
            && target.is_none_or(|target| target == name || question.sort != Sort::Value)
    };
    let mut all = question.misreadings.iter().map(|&(misreading, _)| misreading);
    all.find(|misreading| {
        is_wanted(misreading.name) && (!is_about_a_value || question.singles_out(misreading))
    })
}

impl Quiz {
    /// Drafts programs until `aim` finds a misreading for a question about one. It is told whether
    /// there is still time to be particular.
    fn search(
        self,
        topic: Topic,
        mut sort: Sort,
        rng: &mut Rng,
        aim: impl Fn(&Question, bool) -> Option<&'static Misreading>,
    ) -> Result<Question, Diagnostic> {
        let found = (1..=MOST_DRAFTS).find_map(|drafts| {
            if drafts > 2 * PATIENCE {
                sort = pick(rng, topic.sorts());
            }
            let language = self.dialect.unwrap_or_else(|| pick(rng, topic.dialects())).into();
            let has_free_names = sort == Sort::FreeNames;
            let text = draft::program(rng, topic, language, has_free_names)?;
            let program = parse(&Source::new("question", text), language, Goal::Expression).ok()?;
            let question = Question::about(topic, sort, &Runs::of(&program, has_free_names)?, rng)?;
            let misreading = aim(&question, drafts <= PATIENCE)?;
            (has_free_names || !has_an_idle_part(&program, misreading)).then_some(question)
        });
        let none = || format!("no question on {} was found in {}", topic.name(), count(MOST_DRAFTS, "draft"));
        found.ok_or_else(|| Diagnostic::new(ErrorKind::Limit, none()).hinting("Try another seed."))
    }
}
