//! The programs in a student's file of Scheme.

use std::rc::Rc;

use crate::course::tests::{Datum, read_scheme};
use crate::syntax::Source;

/// The strings in `(run "…")` and in `(define q1 "…")`. Those in a list of tests came with the interpreter.
pub fn programs_in(source: &Rc<Source>) -> Vec<Rc<Source>> {
    let program = |form: &Datum| {
        let string = match form.call()? {
            ("run" | "scan&parse", [string]) | ("define", [_, string]) => string,
            _ => return None,
        };
        Some(Source::part(&source.name, string.string()?, 0, string.span.position().line - 1))
    };
    read_scheme(source).unwrap_or_default().iter().flat_map(Datum::parts).filter_map(program).collect()
}
