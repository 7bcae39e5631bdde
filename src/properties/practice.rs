//! A question's answers are those of the other tools.

use std::collections::HashSet;

use proptest::prelude::*;

use super::search::{Count, for_all, with_floors};
use super::support::{options, outcome_under, parsed};
use crate::course::lessons;
use crate::course::practice::{KeyPlace, Question, QuestionKind, Quiz, Reply, Topic};
use crate::eval::{LimitPreset, NullHost, Settings};
use crate::markup::Style;
use crate::models::{Model, ModelResult};
use crate::scope::analyse;
use crate::session::Session;
use crate::syntax::{Dialect, Token, lex};
use crate::types::Equations;

/// The questions of a student who misses each at the first try.
fn round(topic: Option<Topic>, dialect: Option<Dialect>, seed: u64, count: usize) -> Vec<Question> {
    let mut series = Quiz { topics: Vec::from_iter(topic), dialect, seed }.series();
    let pair = |_| {
        let first = series.next_question().expect("a question");
        let misreading = first.misreadings.first().map(|&(misreading, _)| misreading);
        let second = series.another_like(&first, misreading).expect("another");
        [first, second]
    };
    (0..count).flat_map(pair).collect()
}

#[test]
fn a_question_has_the_answers_of_run_and_compare_and_tells_a_misreading_apart() {
    for topic in Topic::ALL {
        for_all(4, any::<u64>(), |seed| {
            for question in round(Some(topic), None, seed, 9) {
                let (program, session) =
                    (&question.program, Session::new(question.program.language, Settings::default()));
                prop_assert!(question.judge(question.answer.text().as_str()) == Some((true, vec![])));
                for (misreading, answer) in &question.misreadings {
                    prop_assert!(
                        question
                            .judge(answer.text().as_str())
                            .is_some_and(|(is_right, all)| !is_right && all.contains(misreading))
                    );
                    prop_assert!(lessons::find(misreading.lesson).is_some());
                }
                if question.kind != QuestionKind::Value {
                    continue;
                }
                let value =
                    session.value_of(program, LimitPreset::Value, &mut NullHost).expect("a value").show(100);
                prop_assert_eq!(&Reply::Value(value.clone()), &question.answer);
                let rows = session.compare(program, &mut NullHost).expect("a comparison").rows;
                let differing = rows
                    .iter()
                    .filter(|row| matches!(row.model, Model::Misread(_)) && row.summary() != Ok(&value));
                let reply = |row: &ModelResult| {
                    row.summary().map_or(Reply::Error, |value| Reply::Value(value.into()))
                };
                let compared = Vec::from_iter(differing.map(|row| (row.model.name(), reply(row))));
                let stated = Vec::from_iter(
                    question.misreadings.iter().map(|(misreading, answer)| (misreading.name, answer.clone())),
                );
                prop_assert_eq!(&stated, &compared);
                prop_assert!(stated.iter().any(|(_, own)| *own != Reply::Error));
                prop_assert!(
                    rows.iter()
                        .filter_map(|row| row.divergence.as_ref())
                        .all(|divergence| divergence.place().is_some())
                );
            }
            Ok(())
        });
    }
}

/// The questions that repeat an earlier one's program, but for its names and numbers.
fn near_twins(questions: &[Question]) -> usize {
    let skeleton = |Question { program, .. }: &Question| {
        let lexemes = lex(&program.source().text, program.language).into_iter();
        let bone = |token| if token == Token::Number { Token::Name } else { token };
        format!("{:?}", Vec::from_iter(lexemes.map(|lexeme| bone(lexeme.token))))
    };
    questions.len() - questions.iter().map(skeleton).collect::<HashSet<_>>().len()
}

/// A search that finds no new form settles for a near twin, so a round may have one, though seldom.
#[test]
fn a_round_has_every_idea_and_seldom_a_near_twin_and_a_miss_changes_no_later_question() {
    with_floors(|search| {
        let without_twins = Count::default();
        for topic in Topic::ALL {
            search.for_all(3, any::<u64>(), |seed| {
                let questions = round(Some(topic), None, seed, topic.ideas().len());
                without_twins.add(near_twins(&questions) == 0);
                let ideas: HashSet<_> = questions.iter().map(|question| question.idea.name).collect();
                prop_assert_eq!(ideas.len(), topic.ideas().len());
                let mut unmissed = Quiz { topics: vec![topic], dialect: None, seed }.series();
                for (number, question) in questions.iter().step_by(2).enumerate() {
                    let same = unmissed.next_question().expect("a question");
                    prop_assert_eq!(&same.program.source().text, &question.program.source().text);
                    prop_assert!(number >= 5 || question.idea.level == number);
                }
                Ok(())
            });
        }
        search.more_than(0.98, &without_twins, "rounds had no near twin")
    });
}

#[test]
fn a_question_about_types_has_the_answer_of_the_equations() {
    for_all(6, any::<u64>(), |seed| {
        for Question { program, marked, answer, .. } in round(Some(Topic::Types), None, seed, 9) {
            let session = Session::new(program.language, Settings::default());
            let solved = |text: &str| {
                let typing_context = session.typing_context(program.language).expect("it has types");
                Equations::of(&parsed(text, program.language), &typing_context)
                    .solve()
                    .outcome
                    .ok()
                    .map(|ty| ty.to_string())
            };
            let (mut text, ty) = (program.source().text.clone(), solved(&program.source().text));
            match marked {
                None => prop_assert_eq!(answer, ty.map_or(Reply::Error, Reply::Type)),
                // The type that fills a `?` leaves the program as general as it was.
                Some(blank) => {
                    text.replace_range(blank.range, answer.text().as_str());
                    prop_assert!(ty.is_some() && solved(&text) == ty, "{text}");
                }
            }
        }
        Ok(())
    });
}

#[test]
fn each_topic_has_questions_in_each_of_its_dialects() {
    for (topic, dialect) in
        Topic::ALL.into_iter().flat_map(|topic| Dialect::ALL.map(|dialect| (topic, dialect)))
    {
        if topic.is_asked_in(dialect) {
            for_all(1, any::<u64>(), |seed| {
                let questions = round(Some(topic), Some(dialect), seed, 5);
                prop_assert!(questions.iter().all(|question| question.program.language.dialect == dialect));
                Ok(())
            });
        }
    }
}

#[test]
fn the_arithmetic_of_a_working_is_right_and_it_ends_with_the_answer() {
    for topic in
        [Topic::Let, Topic::Closures, Topic::Recursion, Topic::State, Topic::Passing, Topic::Exceptions]
    {
        for_all(3, any::<u64>(), |seed| {
            let mut sums = 0;
            for question in round(Some(topic), None, seed, 9) {
                for (_, row) in &question.working.rows {
                    let links = Vec::from_iter(row.as_str().split(" ⇒ "));
                    let [.., sum, end] = links[..] else { continue };
                    let (sum, value) =
                        (sum.rsplit("stores ").next().unwrap(), end.split([',', ' ']).next().unwrap());
                    if sum.starts_with("-(") && !sum.contains(char::is_alphabetic) {
                        let program = parsed(sum, Dialect::Let.into());
                        prop_assert_eq!(outcome_under(&program, &options(&program)), Ok(value.into()));
                        sums += 1;
                    }
                }
                if question.kind == QuestionKind::Value {
                    let (answer, (_, last)) = (question.answer.text(), question.working.rows.last().unwrap());
                    let value =
                        last.runs().filter(|(style, _)| matches!(style, Style::Value | Style::Number)).last();
                    prop_assert_eq!(value.map(|(_, value)| value), Some(answer.as_str()));
                    prop_assert!(question.working.hint.runs().all(|(_, run)| run != answer.as_str()));
                }
            }
            prop_assert!(sums > 0);
            Ok(())
        });
    }
}

#[test]
fn the_place_that_explains_an_answer_is_about_the_question() {
    let mut kinds = HashSet::new();
    let rounds = (0..8).flat_map(|seed| Topic::ALL.map(|topic| (topic, seed)));
    for question in rounds.flat_map(|(topic, seed)| round(Some(topic), None, seed, 9)) {
        let Some(KeyPlace { span, step }) = KeyPlace::of(&question, None, None).expect("a run") else {
            continue;
        };
        kinds.insert(question.kind.name());
        let mut session = Session::new(question.program.language, Settings::default());
        let run = session.record(&question.program, LimitPreset::Study, &mut NullHost).expect("a run");
        let trace = &run.trace;
        assert!(step.is_none_or(|step| trace[step].expr.span.contains(&span)));
        match question.kind {
            QuestionKind::FreeNames => {
                assert!(analyse(&question.program.root).free.iter().any(|var| var.span == span))
            }
            QuestionKind::Frame => {
                let made = trace.frames_made();
                let number = made.iter().position(|&frame| trace.call_of(frame) == step).expect("a call");
                assert!(question.text.as_str().ends_with(&format!("does ρ{number} extend?")));
            }
            QuestionKind::Location => {
                let write =
                    trace.history.writes.iter().rfind(|write| Some(write.step) == step).expect("a write");
                assert!(question.text.as_str().contains(&format!("@{}.", write.location)));
                assert_eq!(Reply::Value(write.contents.show(100)), question.answer);
            }
            QuestionKind::Value => assert!(step.is_some()),
            _ => assert!(Some(span) == question.marked),
        }
        if kinds == HashSet::from(["value", "frame", "free", "binder", "address", "location"]) {
            return;
        }
    }
    panic!("only these kinds of question came up: {kinds:?}");
}
