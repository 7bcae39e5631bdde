//! A round of practice. The page keeps only its seed and the student's moves, and it is played again from those.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::draft::Draft;
use super::shown::{self, Ruler};
use super::tools::Panel;
use crate::console::flags::{LANG, SEED};
use crate::console::{Outcome, Request, usage_error};
use crate::course::practice::{
    FirstWrongStep, Progress, Question, Quiz, TOPIC, USUAL_COUNT, WrongAnswer, run_of, topic_of,
};
use crate::eval::Settings;
use crate::markup::Text;
use crate::models::Misreading;
use crate::syntax::{Span, highlight};
use crate::trace::StepId;
use crate::view::types::TypeView;

#[derive(Deserialize, Serialize)]
pub struct Round {
    topic: Option<String>,
    lang: Option<String>,
    /// In digits, since a number of JavaScript has too few bits. A link may have none.
    seed: Option<String>,
    moves: Vec<Move>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
enum Move {
    Answer(String),
    /// Asking for the answer.
    Why,
    Skip,
}

/// How a question was left.
enum Verdict {
    Right,
    Missed(String, Vec<&'static Misreading>),
    GivenAway,
}

impl Round {
    /// With an empty topic, the questions go from `let` to `recursion`.
    pub fn linked(topic: &str, lang: Option<&str>, seed: Option<&str>) -> Outcome<Self> {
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
        for (flag, value) in [(TOPIC, &self.topic), (LANG, &self.lang), (SEED, &self.seed)] {
            value.iter().try_for_each(|value| flag.set(&mut request, value))?;
        }
        let quiz =
            Quiz { topic: topic_of(&request), dialect: request.dialect, seed: request.seed.unwrap_or(0) };
        if quiz.has_questions() {
            Ok(quiz)
        } else {
            usage_error("there are no such questions in that dialect")
        }
    }
}

pub fn play(round: &Round) -> Outcome<Json> {
    let mut progress = Progress::start(round.quiz()?, Some(USUAL_COUNT))?;
    let mut last = None;
    for played in &round.moves {
        if progress.is_over() {
            break;
        }
        let heading = progress.heading();
        let verdict = match played {
            Move::Answer(typed) => match progress.score(typed) {
                Some((true, _)) => Some(Verdict::Right),
                Some((false, misreadings)) => Some(Verdict::Missed(typed.clone(), misreadings)),
                None => {
                    return usage_error(format!(
                        "That cannot be read as an answer, so it is no miss. {}",
                        progress.question.sort.forms()
                    ));
                }
            },
            Move::Why => Some(Verdict::GivenAway),
            Move::Skip => None,
        };
        let left = match &verdict {
            Some(Verdict::Missed(_, misreadings)) => progress.try_again(misreadings.first().copied()),
            Some(Verdict::GivenAway) => progress.try_again(None),
            Some(Verdict::Right) | None => progress.go_on(),
        }?;
        last = verdict.map(|verdict| (heading, left, verdict));
    }
    let question = &progress.question;
    Ok(json!({
        "review": last.map(|(heading, question, verdict)| review(&heading, &question, verdict)).transpose()?,
        "open": (!progress.is_over()).then(|| asked(&progress.heading(), question, question.marked.as_ref())),
        "tally": progress.tally(),
        "met": Vec::from_iter(progress.met.iter().map(|misreading| misreading.name)),
    }))
}

fn asked(heading: &str, question: &Question, marked: Option<&Span>) -> Json {
    let (text, language) = (&question.program.source().text, question.program.language);
    json!({
        "heading": heading,
        "topic": question.topic.name(),
        "draft": Draft::new(text, language, &Settings::default()),
        "listing": shown::text(&highlight(text, language, &[])),
        "marked": marked.map(|span| Ruler::of(text).place(&span.range)),
        "text": shown::prose(&question.text),
        "forms": shown::sentence(question.sort.forms()),
        "hint": question.hint().each_ref().map(shown::prose),
    })
}

fn review(heading: &str, question: &Question, verdict: Verdict) -> Outcome<Json> {
    let (name, miss) = match verdict {
        Verdict::Right => ("right", None),
        Verdict::Missed(typed, misreadings) => {
            ("missed", Some(WrongAnswer::new(question, &typed, misreadings)))
        }
        Verdict::GivenAway => ("given", None),
    };
    let slip = miss.as_ref().and_then(|miss| miss.slip.as_ref());
    let key_step = (!question.sort.is_about_types()).then(|| key_step(question, slip)).transpose()?;
    let (place, step) = key_step.unzip();
    let diagnosis = miss.iter().map(|miss| &miss.diagnosis).chain(slip.map(|slip| &slip.sentence));
    let row = |(label, row): &(String, Text)| json!([label, shown::prose(row)]);
    Ok(json!({
        "question": asked(heading, question, miss.as_ref().and(place.as_ref()).or(question.marked.as_ref())),
        "verdict": name,
        "answer": shown::text(&question.answer.text()),
        "diagnosis": Vec::from_iter(diagnosis.filter(|sentence| !sentence.is_empty()).map(shown::sentence)),
        "misreadings": Vec::from_iter(miss.iter().flat_map(|miss| &miss.misreadings).map(|misreading| misreading.name)),
        "working": Vec::from_iter(question.working.rows.iter().map(row)),
        "step": step.flatten().map(StepId::number),
        "panel": question.sort.is_about_types().then(|| Panel::name_of(TypeView::Equations)),
    }))
}

/// The place to look at, and the step that evaluates it: where the student's misreading goes wrong, or what the
/// question marks, or where another misreading goes wrong, or else where the value is computed.
fn key_step(question: &Question, slip: Option<&FirstWrongStep>) -> Outcome<(Span, Option<StepId>)> {
    let (run, of_slip) = (run_of(question)?, |slip: &FirstWrongStep| (slip.place.clone(), slip.step));
    let trace = &run.trace;
    let usual =
        || question.misreadings.iter().find_map(|(misreading, _)| FirstWrongStep::of(question, misreading));
    let (place, step) = slip
        .map(of_slip)
        .or_else(|| question.marked.clone().map(|place| (place, None)))
        .or_else(|| usual().as_ref().map(of_slip))
        .unwrap_or_else(|| {
            let last = std::iter::successors(trace.step_ids().next(), |&step| trace.tail_of(step)).last();
            (last.map_or(&question.program.root, |step| &trace[step].expr).span.clone(), last)
        });
    let around = trace.step_ids().filter(|&step| trace[step].expr.span.contains(&place));
    let nearest = around.min_by_key(|&step| trace[step].expr.span.range.len());
    Ok((place, step.or(nearest)))
}
