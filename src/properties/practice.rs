//! A question's answers are those of the other tools.

use proptest::prelude::*;

use super::support::for_all;
use crate::course::lessons;
use crate::course::practice::{Quiz, Reply, Sort, Topic};
use crate::eval::{Purpose, Settings, Unattended};
use crate::models::{Model, Row};
use crate::session::Session;

#[test]
fn a_question_has_the_answers_of_run_and_compare_and_tells_a_misreading_apart() {
    for topic in Topic::ALL {
        for_all(25, any::<u64>(), |seed| {
            let quiz = Quiz { topic: Some(topic), dialect: None, seed };
            let first = quiz.question(0).expect("a question");
            let twin = quiz.twin(0, &first, Some(first.misreadings[0].0)).expect("another");
            for question in [first, twin] {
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
                if question.sort != Sort::Value {
                    continue;
                }
                let value =
                    session.value_of(program, Purpose::Value, &mut Unattended).expect("a value").show(100);
                prop_assert_eq!(&Reply::Value(value.clone()), &question.answer);
                let rows = session.compare(program, &mut Unattended).expect("a comparison").rows;
                let differing = rows
                    .iter()
                    .filter(|row| matches!(row.model, Model::Misread(_)) && row.summary() != Ok(&value));
                let reply =
                    |row: &Row| row.summary().map_or(Reply::Error, |value| Reply::Value(value.into()));
                let compared = Vec::from_iter(differing.map(|row| (row.model.name(), reply(row))));
                let stated = Vec::from_iter(
                    question.misreadings.iter().map(|(misreading, answer)| (misreading.name, answer.clone())),
                );
                prop_assert_eq!(&stated, &compared);
                prop_assert!(stated.iter().any(|(_, own)| *own != Reply::Error
                    && stated.iter().filter(|(_, answer)| answer == own).count() == 1));
                prop_assert!(
                    rows.iter()
                        .filter_map(|row| row.parting.as_ref())
                        .all(|parting| parting.place().is_some())
                );
            }
            Ok(())
        });
    }
}
