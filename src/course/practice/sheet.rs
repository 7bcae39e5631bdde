//! A quiz on paper: the teacher's own programs, and then generated questions.

use super::own_program::exercise_on;
use super::question::Question;
use super::quiz::Quiz;
use crate::console::{Context, Outcome, Request, usage_error};
use crate::syntax::highlight;
use crate::view::export::sheet::{Exercise, Solution, TypesetWorking, latex_key, latex_sheet};

const MOST_QUESTIONS: usize = 1000;

/// `generated` is the quiz that follows the request's files, and the number of its questions.
pub(super) fn print_sheet(
    context: &mut Context,
    request: &Request,
    generated: Option<(Quiz, usize)>,
) -> Outcome {
    let count = generated.as_ref().map(|&(_, count)| count);
    if count == Some(0) || count.unwrap_or(0).saturating_add(request.paths.len()) > MOST_QUESTIONS {
        return usage_error(format!("a sheet has from 1 to {MOST_QUESTIONS} questions"));
    }
    let own = request.paths.iter().map(|path| exercise_on(context, path, request.dialect));
    let mut exercises = own.collect::<Outcome<Vec<_>>>()?;
    let seed = generated.as_ref().map(|(quiz, _)| quiz.seed);
    if let Some((quiz, count)) = generated {
        let mut series = quiz.series();
        for _ in 0..count {
            exercises.push(exercise(series.next_question()?));
        }
    }
    let title = request.title.as_deref();
    context.screen.write(&match request.is_key {
        true => {
            let key = title.map_or("Key".into(), |title| format!("{title}: key"));
            latex_key(&(key + &seed.map(|seed| format!(", seed {seed}")).unwrap_or_default()), &exercises)
        }
        // The seed would give a student the key.
        false => latex_sheet(title.unwrap_or("Practice"), &exercises),
    });
    if let Some(seed) = seed.filter(|_| request.seed.is_none()) {
        let other = if request.is_key { "without `--key`" } else { "with `--key`" };
        let note = format!("The seed is {seed}. Add `--seed {seed}` for the same questions {other}.");
        context.screen.warn(|out| out.note(&note));
    }
    Ok(())
}

fn exercise(Question { program, marked, text, answer, misreadings, working, .. }: Question) -> Exercise {
    let marked = Vec::from_iter(marked.map(|span| span.range));
    Exercise {
        language: program.language,
        settings: vec![],
        start: vec![],
        program: highlight(&program.source().text, program.language, &marked),
        question: text,
        solution: Solution {
            file: None,
            answer: answer.text(),
            misreadings: misreadings
                .iter()
                .map(|(misreading, answer)| (*misreading, answer.text()))
                .collect(),
            working: TypesetWorking::of_rows(&working.rows),
        },
    }
}
