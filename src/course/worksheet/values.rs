//! A written value beside a true one.

use std::cell::RefCell;

use super::key::{self, Item, Link};
use super::sheet::{Closure, Value};
use crate::markup::Text;
use crate::syntax::{Goal, Language, Notation, Printer, Program, Source, normalised, parse};

fn body_of(closure: &key::Closure, language: Language) -> String {
    Printer::new(Notation::named(language), usize::MAX).print(&closure.lambda.body).as_str().into()
}

/// A value in a sheet's notation, with some names for frames.
pub fn spelt(value: &Item, language: Language, name: &dyn Fn(usize) -> String) -> String {
    let closure = |closure: &key::Closure| {
        let what = match closure.is_thunk {
            true => format!("thunk {}", body_of(closure, language)),
            false => format!("proc {}", closure.lambda.show_params(usize::MAX - 1).trim_end()),
        };
        let saved =
            if let Link::To(frame) = closure.saved { format!(" in {}", name(frame)) } else { String::new() };
        format!("<{}{saved}>", what.trim_end())
    };
    let closures = RefCell::new(value.closures.iter().map(closure));
    value.value.show_with(usize::MAX, &|_, _| closures.borrow_mut().next().map(Text::plain)).as_str().into()
}

/// Whether it is the true value, but for the frames that its closures name.
pub fn is_alike(written: &Value, truth: &Item, language: Language) -> bool {
    written.answer.as_ref().is_some_and(|answer| answer.is(Ok(&truth.text), language.family()))
        && written
            .closures
            .iter()
            .zip(&truth.closures)
            .all(|(written, truth)| has_the_code(written, truth, language))
}

/// A body that is left out or cut short is not held against a closure.
fn has_the_code(written: &Closure, truth: &key::Closure, language: Language) -> bool {
    let params = &truth.lambda.params;
    let has_the_params = |names: &Vec<String>| {
        params.is_nameless()
            || names.iter().map(|name| normalised(name)).eq(params.names().map(|name| &**name))
    };
    let body =
        written.body.as_ref().and_then(|body| parse(&Source::new("", body), language, Goal::Expression).ok());
    let has_the_body = |body: Program| {
        params.is_nameless()
            || Printer::new(Notation::named(language), usize::MAX).print(&body.root).as_str()
                == body_of(truth, language)
    };
    written.is_thunk == truth.is_thunk
        && written.params.as_ref().is_none_or(has_the_params)
        && body.is_none_or(has_the_body)
}
