//! A round of practice. The page keeps only its seed and the student's moves, and it is played again from those.

use serde::{Deserialize, Serialize};

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::panels::Panel;
use super::ranges::{TextRange, Utf16Offsets};
use crate::console::flags::{LANG, SEED};
use crate::console::{Outcome, Request, choose, usage_error};
use crate::course::practice::{KeyPlace, Progress, Question, Quiz, TOPIC, Topic, USUAL_COUNT, WrongAnswer};
use crate::eval::Settings;
use crate::models::Misreading;
use crate::syntax::{Span, highlight};
use crate::trace::StepId;

#[derive(Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct PracticeRound {
    topic: Option<String>,
    lang: Option<String>,
    /// In digits, since a number of JavaScript has too few bits. A link may have none.
    seed: Option<String>,
    moves: Vec<PracticeMove>,
}

#[derive(Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum PracticeMove {
    Answer(String),
    /// Asking for the answer.
    Why,
    Skip,
}

/// How the student dealt with a question, unless by skipping it.
enum Attempt {
    Right,
    Missed(String, Vec<&'static Misreading>),
    GivenAway,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct RoundState {
    /// That of the last move, unless it was a skip.
    review: Option<AnswerReview>,
    /// The question to answer next, unless the round is over.
    open: Option<PracticeQuestion>,
    tally: String,
    /// The misreadings that the answers so far have shown.
    met: Vec<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct PracticeQuestion {
    heading: String,
    topic: &'static str,
    draft: ProgramDraft,
    listing: StyledText,
    marked: Option<TextRange>,
    text: StyledText,
    /// How an answer is written.
    forms: StyledText,
    hint: Vec<StyledText>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct AnswerReview {
    question: PracticeQuestion,
    verdict: AnswerVerdict,
    answer: StyledText,
    diagnosis: Vec<StyledText>,
    misreadings: Vec<&'static str>,
    /// Each row has a label.
    working: Vec<(String, StyledText)>,
    /// The step of the run that explains the answer.
    step: Option<usize>,
    /// The tab that explains it, where no step does.
    panel: Option<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum AnswerVerdict {
    Right,
    Missed,
    /// The student asked for the answer.
    Given,
}

impl PracticeRound {
    /// With an empty topic, the questions go from `let` to `recursion`.
    pub fn from_link(topic: &str, lang: Option<&str>, seed: Option<&str>) -> Outcome<Self> {
        let topic = Some(topic).filter(|topic| !topic.is_empty());
        let round = Self {
            topic: topic.map(str::to_lowercase),
            lang: lang.map(String::from),
            seed: seed.map(String::from),
            moves: vec![],
        };
        round.quiz().map(|_| round)
    }

    fn quiz(&self) -> Outcome<Quiz> {
        let mut request = Request::default();
        for (flag, value) in [(LANG, &self.lang), (SEED, &self.seed)] {
            value.iter().try_for_each(|value| flag.set(&mut request, value))?;
        }
        // The page keeps a score for each topic, so a round has at most one.
        let named = |name: &String| choose(TOPIC.name, name, Topic::ALL.map(|topic| (topic.name(), topic)));
        let topics = self.topic.iter().map(named).collect::<Result<_, _>>()?;
        let quiz = Quiz { topics, dialect: request.dialect, seed: request.seed.unwrap_or(0) };
        if quiz.has_questions() {
            Ok(quiz)
        } else {
            usage_error("there are no such questions in that dialect")
        }
    }
}

pub fn play(round: &PracticeRound) -> Outcome<RoundState> {
    let mut progress = Progress::start(round.quiz()?, Some(USUAL_COUNT))?;
    let mut last = None;
    for played in &round.moves {
        if progress.is_over() {
            break;
        }
        let heading = progress.heading();
        let attempt = match played {
            PracticeMove::Answer(typed) => match progress.score(typed) {
                Some((true, _)) => Some(Attempt::Right),
                Some((false, misreadings)) => Some(Attempt::Missed(typed.clone(), misreadings)),
                None => {
                    return usage_error(format!(
                        "That cannot be read as an answer, so it does not count. {}",
                        progress.question.kind.forms()
                    ));
                }
            },
            PracticeMove::Why => Some(Attempt::GivenAway),
            PracticeMove::Skip => None,
        };
        let finished = match &attempt {
            Some(Attempt::Missed(_, misreadings)) => progress.try_again(misreadings.first().copied()),
            Some(Attempt::GivenAway) => progress.try_again(None),
            Some(Attempt::Right) | None => progress.go_on(),
        }?;
        last = attempt.map(|attempt| (heading, finished, attempt));
    }
    let question = &progress.question;
    Ok(RoundState {
        review: last.map(|(heading, question, attempt)| review(heading, &question, attempt)).transpose()?,
        open: (!progress.is_over())
            .then(|| render_question(progress.heading(), question, question.marked.as_ref())),
        tally: progress.tally(),
        met: progress.met.iter().map(|misreading| misreading.name).collect(),
    })
}

fn render_question(heading: String, question: &Question, marked: Option<&Span>) -> PracticeQuestion {
    let (text, language) = (&question.program.source().text, question.program.language);
    PracticeQuestion {
        heading,
        topic: question.topic.name(),
        draft: ProgramDraft::new(text, language, &Settings::default()),
        listing: StyledText::of(&highlight(text, language, &[])),
        marked: marked.map(|span| Utf16Offsets::of(text).range(&span.range)),
        text: StyledText::prose(&question.text),
        forms: StyledText::sentence(question.kind.forms()),
        hint: question.hint().iter().map(StyledText::prose).collect(),
    }
}

fn review(heading: String, question: &Question, attempt: Attempt) -> Outcome<AnswerReview> {
    let (verdict, missed, wrong_answer) = match attempt {
        Attempt::Right => (AnswerVerdict::Right, None, None),
        Attempt::Missed(typed, misreadings) => {
            let wrong_answer = WrongAnswer::new(question, &typed, misreadings);
            (AnswerVerdict::Missed, Some(typed), Some(wrong_answer))
        }
        Attempt::GivenAway => (AnswerVerdict::Given, None, None),
    };
    let wrong_step = wrong_answer.as_ref().and_then(|wrong_answer| wrong_answer.wrong_step.as_ref());
    let place = KeyPlace::of(question, missed.as_deref(), wrong_step)?;
    let diagnosis = wrong_answer
        .iter()
        .map(|wrong_answer| &wrong_answer.diagnosis)
        .chain(wrong_step.map(|wrong_step| &wrong_step.sentence));
    let marked = missed.and(place.as_ref()).map(|place| &place.span).or(question.marked.as_ref());
    let working = question.working.rows.iter().map(|(label, row)| (label.clone(), StyledText::prose(row)));
    Ok(AnswerReview {
        question: render_question(heading, question, marked),
        verdict,
        answer: StyledText::of(&question.answer.text()),
        diagnosis: diagnosis.filter(|sentence| !sentence.is_empty()).map(StyledText::sentence).collect(),
        misreadings: wrong_answer
            .iter()
            .flat_map(|wrong_answer| &wrong_answer.misreadings)
            .map(|misreading| misreading.name)
            .collect(),
        working: working.collect(),
        step: place.and_then(|place| place.step).map(StepId::number),
        panel: question.kind.is_about_types().then(|| Panel::Equations.name()),
    })
}
