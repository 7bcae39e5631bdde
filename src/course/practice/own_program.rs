//! An exercise on a program of the teacher's own. It is read and run under the session's settings.

use std::path::Path;

use super::premises::{settings_of, start_of};
use crate::console::{Context, Outcome, PrintMode, read_file};
use crate::error_kind::ErrorKind;
use crate::eval::{Host, LimitPreset, Scoping};
use crate::markup::{Style, Text, count, grouped};
use crate::models::{Model, ModelResult};
use crate::report::Diagnostic;
use crate::session::Session;
use crate::syntax::{Dialect, Goal, MAX_SOURCE_BYTES, Program, highlight};
use crate::types::TypePrinter;
use crate::view::export::sheet::{Exercise, MisreadAnswer, Solution, TypesetWorking};

const MAX_PROGRAM_CHARS: usize = 10_000;
const MAX_ANSWER_CHARS: usize = 1000;

/// `dialect` wins over the file's ending.
pub(super) fn exercise_on(context: &mut Context, path: &Path, dialect: Option<Dialect>) -> Outcome<Exercise> {
    let settings = context.session.settings();
    let language = settings.language(dialect.or(Dialect::of_file(path)).unwrap_or(context.session.dialect()));
    if let Some(conflict) = settings.conflict_with(language) {
        return Err(Diagnostic::usage_error(conflict).into());
    }
    let mut session = Session::new(language, settings.clone());
    context.screen.with_host(PrintMode::Dropped, |host| session.run_prelude(host)).0?;
    let source = read_file(context.files, path, MAX_SOURCE_BYTES)?;
    let program = session.parse(&session.input(source.clone(), language.dialect), Goal::Expression, None)?;
    let text = source.text.trim_end();
    if text.chars().count() > MAX_PROGRAM_CHARS {
        return Err(too_long("this program", MAX_PROGRAM_CHARS, &program).into());
    }
    let (question, solution) = if session.settings().checks(language) {
        about_the_type(context, &session, &program)?
    } else {
        about_the_value(context, &mut session, &program)?
    };
    Ok(Exercise {
        language,
        settings: settings_of(session.settings(), language),
        start: start_of(&session, &program, &solution.answer),
        program: highlight(&text.replace('\t', "    ").replace("\r\n", "\n"), language, &[]),
        question: Text::prose(question),
        solution: Solution { file: Some(source.name.to_string()), ..solution },
    })
}

fn about_the_type(
    context: &mut Context,
    session: &Session,
    program: &Program,
) -> Outcome<(&'static str, Solution)> {
    let (found, _) = context.screen.with_host(PrintMode::Dropped, |host| session.find_type(program, host));
    let (typing, outcome) = found?;
    let answer = match outcome {
        Ok(ty) => as_code(&TypePrinter::new(&typing.subst).print(&ty, 2 * MAX_ANSWER_CHARS), program)?,
        Err(report) => as_an_answer(report)?,
    };
    let working = TypesetWorking::of_typing(&typing, &session.typing_context(program.language)?);
    Ok((
        "What is its type? If it has none, say why.",
        Solution { file: None, answer, misreadings: vec![], working },
    ))
}

/// The question does not give away whether the program fails.
fn about_the_value(
    context: &mut Context,
    session: &mut Session,
    program: &Program,
) -> Outcome<(&'static str, Solution)> {
    let (run, printed) =
        context.screen.with_host(PrintMode::Held, |host| session.record(program, LimitPreset::Check, host));
    let run = run?;
    let outcome = match run.value() {
        Ok(value) => as_code(&value.show(MAX_ANSWER_CHARS), program)?,
        Err(report) => as_an_answer(report)?,
    };
    let (question, answer) = match printed.is_empty() {
        true => ("What is its value? If it fails, say why.", outcome),
        false => (
            "What does it print, and what is its value? If it fails, say why.",
            Text::plain(format!("it prints {}: ", count(printed.len(), "line")))
                .append(&as_code(&printed.join(", "), program)?)
                .append_plain(". Its outcome is ")
                .append(&outcome),
        ),
    };
    // The misreadings are measured against lexical scope, and are too slow for a long run.
    let misreadings = match session.settings().scoping == Scoping::Lexical && run.trace.is_whole() {
        true => context.screen.with_host(PrintMode::Dropped, |host| misread(session, program, host)).0?,
        false => vec![],
    };
    Ok((question, Solution { file: None, answer, misreadings, working: TypesetWorking::of_run(&run.trace) }))
}

/// The misreadings that have another outcome, each with that.
fn misread(session: &Session, program: &Program, host: &mut dyn Host) -> Outcome<Vec<MisreadAnswer>> {
    let comparison = session.compare(program, host)?;
    let differing = |row: &ModelResult| {
        let Model::Misread(misreading) = row.model else { return None };
        let answer = match row.summary() {
            _ if !row.is_known_to_differ_from(comparison.truth()) => return None,
            Ok(value) => as_code(value, program).ok()?,
            Err(kind) => Text::plain(format!("an error of the kind {kind}")),
        };
        Some((misreading, answer))
    };
    Ok(comparison.rows.iter().filter_map(differing).collect())
}

/// A program's own error is its answer. A run that was cut short has none.
fn as_an_answer(report: Diagnostic) -> Result<Text, Diagnostic> {
    match report.kind {
        ErrorKind::Limit => {
            Err(report.with_hint("A program on a sheet must come to an end, so that it has an answer."))
        }
        ErrorKind::Interrupted => Err(report),
        kind => Ok(Text::prose(format!("an error of the kind {kind}: {}", report.title))),
    }
}

/// It is in pieces, between which a line may end.
fn as_code(answer: &str, program: &Program) -> Result<Text, Diagnostic> {
    if answer.chars().count() > MAX_ANSWER_CHARS {
        return Err(too_long("this program's answer", MAX_ANSWER_CHARS, program));
    }
    let pieces = Text::plain(answer).wrapped(90);
    Ok(Text::join(pieces.iter().map(|piece| Text::styled(Style::Code, piece.as_str())), " "))
}

fn too_long(what: &str, max_chars: usize, program: &Program) -> Diagnostic {
    Diagnostic::new(ErrorKind::Limit, format!("{what} is too long for a sheet"))
        .with_label(&program.root.span, format!("there is room for {} characters", grouped(max_chars)))
}
