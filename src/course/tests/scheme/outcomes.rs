//! The outcome that a test expects, from the Scheme that stands for it.

use super::reader::{Datum, DatumKind};
use crate::course::tests::expectation::Expectation;
use crate::syntax::Language;

/// As one of the book's lists has it.
pub fn any(outcome: &Datum, language: Language) -> Option<Expectation> {
    Expectation::read(&written(outcome), language)
}

/// One that no dialect has.
pub fn foreign(outcome: &Datum) -> Expectation {
    Expectation::foreign(&written(outcome))
}

/// A value or a type.
pub fn value(outcome: &Datum, language: Language) -> Option<Expectation> {
    any(outcome, language).filter(|expected| expected.as_error().is_none())
}

/// Outside the book's lists, a kind of error such as `type` or `limit` may be a variable.
pub fn value_or_error(outcome: &Datum, language: Language) -> Option<Expectation> {
    any(outcome, language).filter(|expected| expected.as_error().flatten().is_none())
}

/// What is expected of `type-of`: a type, or `error` for none.
pub fn of_typing(outcome: &Datum, language: Language) -> Option<Expectation> {
    let expected = value_or_error(outcome, language)?;
    if expected.as_error().is_some() {
        Some(Expectation::no_type())
    } else {
        Some(expected).filter(Expectation::is_about_types)
    }
}

/// `#t` answers many questions about a program, so it does not show that the program is run.
pub fn is_boolean(outcome: &Datum) -> bool {
    ["#t", "#f", "#true", "#false", "true", "false"].iter().any(|boolean| outcome.is(boolean))
}

/// An outcome as a student would write it: with no comments, and a list as its elements.
fn written(outcome: &Datum) -> String {
    let outcome = outcome.unquoted().unwrap_or(outcome);
    let list = |items: &[Datum]| format!("({})", Vec::from_iter(items.iter().map(written)).join(" "));
    match (&outcome.shape, outcome.items().unwrap_or_default()) {
        (_, [head, value]) if head.is("sloppy->expval") => written(value),
        (_, [head, items @ ..]) if head.is("list") => list(items),
        (_, [head, car, cdr]) if head.is("pair-val") || head.is("cons") => {
            format!("({} . {})", written(car), written(cdr))
        }
        (_, [head]) if head.is("emptylist-val") => "()".into(),
        (DatumKind::List(items), _) => list(items),
        _ => outcome.span.text().into(),
    }
}
