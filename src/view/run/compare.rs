//! The `compare` tool: each model's outcome, where the misreadings go wrong, and a guess judged.

use crate::markup::{Style, Text, TextBuffer, grouped, listed, shortened};
use crate::models::{Answer, Comparison, Divergence, GuessVerdict, Model, ModelResult, RaiseOutcome};
use crate::syntax::{Action, Exp, Expr, Feature, Language, Program, Span};
use crate::trace::LookupResult;

/// An answer to judge, as it was written and as it was read.
pub type ValueGuess<'g> = (&'g str, Answer);

pub fn names<'r>(rows: impl IntoIterator<Item = &'r ModelResult>) -> Vec<&'static str> {
    rows.into_iter().map(|row| row.model.name()).collect()
}

pub fn show(comparison: &Comparison, guess: Option<&ValueGuess>, out: &mut TextBuffer) {
    let heading =
        |title: &str, out: &mut TextBuffer| out.hanging(Text::new(), Text::styled(Style::Heading, title));
    heading("Right models: ways to run a program by the rules", out);
    for row in comparison.rows.iter().filter(|row| !matches!(row.model, Model::Misread(_))) {
        show_row(row, comparison, out);
    }
    out.blank();
    let language = comparison.program.language;
    heading(&format!("Misreadings: rules that are easy to believe, but wrong in {language}"), out);
    comparison.misreadings().for_each(|row| show_row(row, comparison, out));
    let is_right = |row: &ModelResult| row.is_known() && row.summary() == comparison.truth().summary();
    if comparison.has_kept_bindings {
        out.blank();
        out.note(
            "No row runs your `:let` and `:letrec` entries again. To try the misreadings on those too, write \
            them in the program.",
        );
    } else if comparison.misreadings().all(is_right) {
        out.note("On this program, each misreading happens to give the right outcome.");
    }
    for (_, reason) in &comparison.omissions {
        out.blank();
        out.note(reason);
    }
    if comparison.program.language.has(Feature::Threads) {
        out.blank();
        out.paragraph("All these rows use one time slice. To try others, use `schedules`.");
    }
    for row in &comparison.rows {
        if let (Model::Misread(misreading), Some(divergence)) = (row.model, &row.divergence) {
            out.blank();
            out.paragraph(format!(
                "The {} misreading: {}. {}",
                misreading.name,
                misreading.belief_in(comparison.program.language),
                explanation("It", divergence, comparison)
            ));
        }
    }
    if comparison.is_dynamic {
        out.blank();
        out.note("These rows take lexical scope for the truth. Under your setting, programs run as in the row dynamic, and that is what a guess must match.");
    }
    if let Some(guess) = guess {
        out.blank();
        out.paragraph(verdict(comparison, guess));
    }
}

/// A model's name and its outcome. Beside a short value there is room to say what the model is.
fn show_row(row: &ModelResult, comparison: &Comparison, out: &mut TextBuffer) {
    const NAME_COLUMNS: usize = 15;
    const SHORT_VALUE: usize = 12;
    let short_width = |row: &ModelResult| {
        Some(Text::plain(shortened(row.outcome.as_ref().ok()?, SHORT_VALUE)).width())
            .filter(|&width| width <= SHORT_VALUE)
    };
    let name = Text::styled(Style::Code, row.model.name()).padded(NAME_COLUMNS);
    let style = if row.is_known_to_differ_from(comparison.truth()) { Style::Bad } else { Style::Value };
    match &row.outcome {
        Ok(value) if short_width(row).is_some() => {
            let column = NAME_COLUMNS + comparison.rows.iter().filter_map(short_width).max().unwrap_or(0) + 3;
            let lead = name.append_styled(style, value).padded(column);
            out.hanging(lead, Text::styled(Style::Dim, description(row.model, comparison.program.language)));
        }
        Ok(value) => out.hanging(name, Text::styled(style, shortened(value, 4 * out.options.width))),
        Err(failure) => {
            let lead =
                if row.is_known() { format!("{} error: ", failure.kind()) } else { "not known: ".into() };
            out.hanging(name, Text::styled(Style::Bad, lead).append(&Text::prose(failure.message())));
        }
    }
}

fn description(model: Model, language: Language) -> String {
    match model {
        Model::Environment => "names are looked up in frames, as a trace shows".into(),
        Model::Procedural => "the book's value-of, with procedures as functions".into(),
        Model::Nameless => "names are first replaced by lexical addresses".into(),
        Model::Substitution => "values are written in the place of names".into(),
        Model::Continuations => "the book's value-of/k, which holds what is left to do".into(),
        Model::Misread(misreading) => format!("as if {}", misreading.belief_in(language)),
    }
}

fn verdict(comparison: &Comparison, (written, answer): &ValueGuess) -> String {
    let shown = shortened(written, 60);
    let giving = match comparison.judge(answer) {
        GuessVerdict::Right => return format!("{shown} is right."),
        GuessVerdict::PastALimit => {
            return format!("The run reached a limit, so rho does not know whether it gives {shown}.");
        }
        GuessVerdict::Incomparable => {
            return format!(
                "The value holds a procedure, but rho cannot tell whether {shown} describes that one."
            );
        }
        GuessVerdict::Wrong(_) if comparison.is_lexical(answer) => {
            return format!("{shown} is wrong under dynamic scoping. It is what lexical scope gives.");
        }
        GuessVerdict::Wrong(rows) => names(rows),
    };
    let unknown = names(comparison.misreadings().filter(|row| !row.is_known()));
    let verdict = match giving[..] {
        [] if unknown.is_empty() && !comparison.has_kept_bindings => {
            format!("{shown} is wrong, and none of these misreadings gives it.")
        }
        [] => format!("{shown} is wrong."),
        [name] => format!("{shown} is wrong. It is what the {name} misreading gives."),
        _ => format!("{shown} is wrong. It is what the {} misreadings give.", listed(giving, "and")),
    };
    if unknown.is_empty() {
        return verdict;
    }
    format!("{verdict} What {} would give is not known.", listed(unknown, "and"))
}

/// `subject` is what the sentence calls the misreading, such as "It".
pub fn explanation(subject: &str, divergence: &Divergence, comparison: &Comparison) -> String {
    // If one of the places is in a kept definition, each says which entry it is in.
    let is_own = divergence.spans().iter().all(|span| span.is_in(comparison.program.source()));
    let at = |span: &Span| match is_own {
        true => span.position().to_string(),
        false => format!("{}:{}", span.source.name, span.position()),
    };
    let placed = |expr: &Exp| format!("`{}` at {}", expr.span.in_short(), at(&expr.span));
    let place = match divergence {
        Divergence::Lookup { var, truth, misread } => wrong_lookup(var, truth, misread, at),
        Divergence::Failure { expr, message, is_true: false } => {
            format!("at {}, where it fails: {message}", at(&expr.span))
        }
        Divergence::Failure { expr, message, is_true: true } => {
            format!("at {}, where it goes on though {message}", at(&expr.span))
        }
        Divergence::Contents { expr, truth, misread } => {
            format!("for {}, where it finds {} and not {}", placed(expr), misread.shown(), truth.shown())
        }
        Divergence::Raise { raise, truth, misread } => {
            let (raise, catcher) = (placed(raise), format!("the `try` at {}", at(&truth.span)));
            match misread {
                RaiseOutcome::Resumed => format!(
                    "for {raise}, where it goes on with what waits inside {catcher}, and does not throw that away"
                ),
                RaiseOutcome::Uncaught => {
                    format!("for {raise}, where it passes over {catcher}, and finds no other")
                }
                RaiseOutcome::Caught(other, _) => {
                    format!("for {raise}, where it passes over {catcher} for the one at {}", at(&other.span))
                }
            }
        }
        Divergence::Order { truth, misread } => wrong_order(truth, misread, &comparison.program, placed),
        Divergence::Locations => return "Every look-up gives the same, but it makes other locations.".into(),
        Divergence::Unknown(steps) => {
            let reason = steps.map(|steps| format!(": it compares only the first {} steps", grouped(steps)));
            return format!("rho cannot tell where it first goes wrong{}.", reason.unwrap_or_default());
        }
    };
    format!("{subject} first goes wrong {place}.")
}

/// Where operands can wait, two runs go different ways because only one of them evaluates an operand.
fn wrong_order(
    truth: &Option<Exp>,
    misread: &Option<Exp>,
    program: &Program,
    placed: impl Fn(&Exp) -> String,
) -> String {
    let operand = |next: &Option<Exp>| operand_around(next.as_ref()?, program);
    let goes_on = |next: &Option<Exp>| match next {
        Some(expr) => format!("goes on to {}", placed(expr)),
        None => "uses no more variables".into(),
    };
    match (operand(misread), operand(truth)) {
        (Some(operand), None) => format!(
            "by evaluating the operand {}. At that point the true run does not, and {}",
            placed(operand),
            goes_on(truth)
        ),
        (None, Some(operand)) => format!(
            "by not evaluating the operand {} when the true run does. Instead it {}",
            placed(operand),
            goes_on(misread)
        ),
        _ => format!(
            "in the order of its steps: it {}, when the true run {}",
            goes_on(misread),
            goes_on(truth)
        ),
    }
}

/// The nearest operand that an expression is part of, in a dialect where a reading can make that wait.
fn operand_around<'p>(expr: &Exp, program: &'p Program) -> Option<&'p Exp> {
    program.language.passing()?;
    let path = Vec::from_iter(Expr::path_to(&program.root, &expr.span));
    for pair in path.windows(2).rev() {
        let (evaluation, part) = (pair[0].evaluation(), pair[1]);
        // A procedure's body runs when it is called, wherever it is written.
        if evaluation.procedures().into_iter().flatten().any(|lambda| Exp::ptr_eq(&lambda.body, part)) {
            return None;
        }
        let is_the_operator = evaluation.operand(0).is_some_and(|rator| Exp::ptr_eq(rator, part));
        if evaluation.action == Action::Call && !is_the_operator && part.name().is_none() {
            return Some(part);
        }
    }
    None
}

fn wrong_lookup(
    var: &Exp,
    truth: &Option<LookupResult>,
    misread: &Option<LookupResult>,
    place: impl Fn(&Span) -> String,
) -> String {
    let name = format!("`{}`", shortened(var.span.text(), 40));
    let binder = |lookup: &LookupResult| lookup.decl.as_ref()?.span.clone();
    let found = |lookup: &Option<LookupResult>| match lookup {
        None => "no binding".into(),
        Some(lookup) => match &binder(lookup) {
            Some(span) => format!("the {name} bound at {} ({})", place(span), lookup.shown()),
            None => format!("the {name} of the starting environment ({})", lookup.shown()),
        },
    };
    let finding = match (truth, misread) {
        (Some(right), Some(wrong)) if binder(right) == binder(wrong) => {
            format!(
                "{} and not {}. That {name} is bound more than once in the run, and it takes the wrong binding",
                wrong.shown(),
                right.shown()
            )
        }
        (None, _) => format!("{}, though none is in scope", found(misread)),
        _ => format!("{} and not {}", found(misread), found(truth)),
    };
    format!("for {name} at {}, where it finds {finding}", place(&var.span))
}
