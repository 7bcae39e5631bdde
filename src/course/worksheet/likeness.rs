//! What a student has written beside what is true, pointers to frames aside.

use super::key::{self, KeyValue};
use super::sheet::{self, Written, WrittenBody, WrittenClosure, WrittenCode, WrittenValue};
use crate::syntax::{Feature, Language, Span};

/// Whether it is the true value, but for what its closures hold.
pub fn has_the_shape(written: &WrittenValue, truth: &KeyValue, language: Language) -> bool {
    matches!(&written.answer, Written::Read(answer) if answer.is(Ok(&truth.text), language.family()))
        && written.closures.iter().map(|own| own.is_thunk).eq(truth.closures.iter().map(|own| own.is_thunk))
}

/// Whether it is the true value, but for the frames that its closures name.
pub fn is_alike(written: &WrittenValue, truth: &KeyValue, language: Language) -> bool {
    let mut closures = written.closures.iter().zip(&truth.closures);
    has_the_shape(written, truth, language)
        && closures.all(|(written, truth)| true_readings(written, truth).next().is_some())
}

/// The readings of a closure in which it has the true parameters and body, or leaves them out.
pub fn true_readings<'c>(
    written: &'c WrittenClosure,
    truth: &key::KeyClosure,
) -> impl Iterator<Item = &'c WrittenCode> {
    let params = &truth.lambda.params;
    let has_the_params =
        |names: &Vec<String>| params.is_nameless() || names.iter().eq(params.names().map(|name| &**name));
    let has_the_body = |body: &WrittenBody| {
        truth.bodies.iter().any(|own| match body {
            WrittenBody::Whole(body) => body == own,
            WrittenBody::Cut(start, end) => {
                let squeezed = || own.chars().filter(|c| !c.is_whitespace());
                squeezed().take(start.chars().count()).eq(start.chars())
                    && squeezed().rev().take(end.chars().count()).eq(end.chars().rev())
            }
        })
    };
    written.readings.iter().filter(move |code| {
        code.params.as_ref().is_none_or(has_the_params) && code.body.as_ref().is_none_or(has_the_body)
    })
}

/// The bindings that a line gives its frame itself. If it has no parent, those of older frames may follow them.
fn own_bindings<'s>(
    written: &'s sheet::WrittenFrame,
    truth: Option<&key::KeyFrame>,
) -> Option<&'s [sheet::WrittenBinding]> {
    let Written::Read(bindings) = &written.bindings else { return None };
    let extending = truth.filter(|truth| truth.parent.is_some() && written.parent.is_none());
    Some(extending.and_then(|truth| bindings.get(..truth.values.len())).unwrap_or(bindings))
}

/// Each written value of a frame with the true one that it is for, if the frame has the true names.
pub fn pairs<'s, 'k>(
    written: &'s sheet::WrittenFrame,
    truth: &'k key::KeyFrame,
    language: Language,
) -> Option<Vec<(&'s WrittenValue, &'k KeyValue)>> {
    let bindings = own_bindings(written, Some(truth))?;
    if bindings.len() != truth.values.len() {
        return None;
    }
    let mut free = Vec::from_iter(0..truth.values.len());
    let pair = |binding: &'s sheet::WrittenBinding| {
        let name = binding.plain_name();
        let has_the_name = |&index: &usize| {
            truth.binder.name(free[index]).map(|name| &**name) == name.as_deref()
                || (name.is_none() && language.has(Feature::Nameless))
        };
        // One name may stand twice in a frame.
        let candidates = Vec::from_iter((0..free.len()).filter(has_the_name).take(20));
        let is_best = |index: &&usize| {
            name.is_some()
                && candidates.len() > 1
                && is_alike(&binding.value, &truth.values[free[**index]], language)
        };
        Some((
            &binding.value,
            &truth.values[free.remove(*candidates.iter().find(is_best).or(candidates.first())?)],
        ))
    };
    bindings.iter().map(pair).collect()
}

/// The place of each binding whose name the true frame lacks, or has fewer times. With no true frame, that is all.
pub fn wrongly_named(written: &sheet::WrittenFrame, truth: Option<&key::KeyFrame>) -> Vec<Span> {
    let bindings = own_bindings(written, truth).unwrap_or_default();
    let mut unused = Vec::from_iter(
        truth
            .iter()
            .flat_map(|truth| (0..truth.values.len()).map(|at| truth.binder.name(at).map(|name| &**name))),
    );
    let is_wrong = |binding: &&sheet::WrittenBinding| {
        let name = binding.plain_name();
        unused.iter().position(|own| *own == name.as_deref()).map(|at| unused.swap_remove(at)).is_none()
    };
    bindings.iter().filter(is_wrong).map(|binding| binding.value.span.clone()).collect()
}
