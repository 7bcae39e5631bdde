//! The `compare` tool: each model's outcome, where the misreadings go wrong, and a guess judged.

use crate::markup::{Page, Style, Text, grouped, listed, shortened};
use crate::models::{Answer, Comparison, Model, Parting, Row, Verdict};
use crate::syntax::{Exp, Span};
use crate::trace::Seen;

/// An answer to judge, as it was written and as it was read.
pub type Guess<'g> = (&'g str, Answer);

pub fn names<'r>(rows: impl IntoIterator<Item = &'r Row>) -> Vec<&'static str> {
    rows.into_iter().map(|row| row.model.name()).collect()
}

pub fn show(comparison: &Comparison, guess: Option<&Guess>, page: &mut Page) {
    for row in &comparison.rows {
        let style = if row.is_known_to_differ_from(comparison.truth()) { Style::Bad } else { Style::Value };
        let outcome = match &row.outcome {
            Ok(value) => Text::styled(style, shortened(value, 4 * page.look.width)),
            Err(failure) => {
                let lead =
                    if row.is_known() { format!("{} error: ", failure.kind()) } else { "not known: ".into() };
                Text::styled(Style::Bad, lead).and(&Text::prose(failure.message()))
            }
        };
        page.hanging(Text::styled(Style::Heading, row.model.name()).padded(14), outcome);
    }
    if let Some(reason) = comparison.omission {
        page.blank();
        page.note(reason);
    }
    for row in &comparison.rows {
        if let (Model::Misread(misreading), Some(parting)) = (row.model, &row.parting) {
            page.blank();
            page.paragraph(format!(
                "The {} misreading: {}. {}",
                misreading.name,
                misreading.belief,
                explanation("It", parting, comparison)
            ));
        }
    }
    if comparison.is_dynamic {
        page.blank();
        page.note("These rows take lexical scope for the truth. Under your setting, programs run as in the row dynamic, and that is what a guess must match.");
    }
    if let Some(guess) = guess {
        page.blank();
        page.paragraph(verdict(comparison, guess));
    }
}

fn verdict(comparison: &Comparison, (written, answer): &Guess) -> String {
    let shown = shortened(written, 60);
    let giving = match comparison.judge(answer) {
        Verdict::Right => return format!("{shown} is right."),
        Verdict::PastALimit => {
            return format!("The run reached a limit, so rho does not know whether it gives {shown}.");
        }
        Verdict::Incomparable => {
            return format!(
                "The value holds a procedure, but rho cannot tell whether {shown} describes that one."
            );
        }
        Verdict::Wrong(_) if comparison.is_lexical(answer) => {
            return format!("{shown} is wrong under dynamic scoping. It is what lexical scope gives.");
        }
        Verdict::Wrong(rows) => names(rows),
    };
    let unknown = names(comparison.misreadings().filter(|row| !row.is_known()));
    let verdict = match giving[..] {
        [] if unknown.is_empty() => format!("{shown} is wrong, and none of these misreadings gives it."),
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
pub fn explanation(subject: &str, parting: &Parting, comparison: &Comparison) -> String {
    // If one of the places is in a kept definition, each says which entry it is in.
    let is_own = parting.spans().iter().all(|span| span.is_in(comparison.program.source()));
    let at = |span: &Span| match is_own {
        true => span.position().to_string(),
        false => format!("{}:{}", span.source.name, span.position()),
    };
    let placed = |expr: &Exp| {
        let text = Vec::from_iter(expr.span.text().split_whitespace().take(20)).join(" ");
        format!("`{}` at {}", shortened(&text, 40), at(&expr.span))
    };
    let place = match parting {
        Parting::Lookup { var, truth, misread } => wrong_lookup(var, truth, misread, at),
        Parting::Failure { expr, message, is_true: false } => {
            format!("at {}, where it fails: {message}", at(&expr.span))
        }
        Parting::Failure { expr, message, is_true: true } => {
            format!("at {}, where it goes on though {message}", at(&expr.span))
        }
        Parting::Contents { expr, truth, misread } => {
            format!("for {}, where it finds {} and not {}", placed(expr), misread.shown(), truth.shown())
        }
        Parting::Order { truth, misread } => {
            // The look-ups in a thunk end before the one that forces it.
            let next = |expr: &Option<Exp>| {
                expr.as_ref().map_or("nothing more".into(), |expr| placed(expr) + " next")
            };
            format!("where it finishes looking up {}, and the true run {}", next(misread), next(truth))
        }
        Parting::Locations => return "Every look-up gives the same, but it makes other locations.".into(),
        Parting::Unknown(steps) => {
            let reason = steps.map(|steps| format!(": it compares only the first {} steps", grouped(steps)));
            return format!("rho cannot tell where it first goes wrong{}.", reason.unwrap_or_default());
        }
    };
    format!("{subject} first goes wrong {place}.")
}

fn wrong_lookup(
    var: &Exp,
    truth: &Option<Seen>,
    misread: &Option<Seen>,
    place: impl Fn(&Span) -> String,
) -> String {
    let name = format!("`{}`", shortened(var.span.text(), 40));
    let binder = |lookup: &Seen| lookup.decl.as_ref()?.span.clone();
    let found = |lookup: &Option<Seen>| match lookup {
        None => "no binding".into(),
        Some(lookup) => match &binder(lookup) {
            Some(span) => format!("the {name} bound at {} ({})", place(span), lookup.shown()),
            None => format!("the {name} of the starting environment ({})", lookup.shown()),
        },
    };
    let finding = match (truth, misread) {
        (Some(right), Some(wrong)) if binder(right) == binder(wrong) => {
            format!(
                "{}, but from another time that this binder ran: the right value is {}",
                found(misread),
                right.shown()
            )
        }
        (None, _) => format!("{}, though none is in scope", found(misread)),
        _ => format!("{} and not {}", found(misread), found(truth)),
    };
    format!("for {name} at {}, where it finds {finding}", place(&var.span))
}
