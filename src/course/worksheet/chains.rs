//! The book may spell a frame out where others name it: `[y=2][x=1]ρ0`. This finds which frame that is.

use std::collections::HashMap;

use super::grammar::{Line, lines};
use super::notation::{Notations, names_nothing, plain_name, squared};
use super::sheet::{Frame, Sheet, Value, Written};
use crate::models::Answer;
use crate::syntax::{Span, normalised};

/// Bindings in the order of their names, in no particular notation. Closures all look alike.
type Contents = Vec<(String, Option<Answer>)>;

/// For each text that spells a frame out, the written frames that fit it.
pub fn spelt_out(sheet: &Sheet, notations: &Notations) -> HashMap<String, Vec<usize>> {
    let parents = sheet.frames.iter().filter_map(|frame| frame.parent.as_ref()).map(Span::text);
    let saved =
        sheet.closures().flat_map(|closure| &closure.readings).filter_map(|code| code.frame.as_deref());
    let mut finder = Finder {
        frames: &sheet.frames,
        contents: sheet.frames.iter().map(of_a_frame).collect(),
        found: HashMap::new(),
    };
    // In this order, a frame's parent is known before any chain leads through that frame.
    for text in parents.chain(saved).filter(|text| text.starts_with('[')) {
        if !finder.found.contains_key(text) {
            let (links, end) = chain(text, notations, &sheet.frames_heading);
            let fitting = (0..sheet.frames.len()).filter(|&at| finder.fits(at, &links, end));
            finder.found.insert(text.into(), fitting.collect());
        }
    }
    finder.found
}

fn contents<'v>(bindings: impl Iterator<Item = (&'v str, &'v Value)>) -> Contents {
    let plain = |(name, value): (&str, &Value)| {
        let answer = if let Written::Read(answer) = &value.answer { Some(answer.clone()) } else { None };
        (normalised(name).into_owned(), answer)
    };
    let mut all = Vec::from_iter(bindings.map(plain));
    all.sort_by(|(one, _), (other, _)| one.cmp(other));
    all
}

fn of_a_frame(frame: &Frame) -> Option<Contents> {
    let Written::Read(bindings) = &frame.bindings else { return None };
    Some(contents(bindings.iter().map(|own| (own.name.as_ref().map_or("", Span::text), &own.value))))
}

/// What stands in each pair of brackets, and the name after them.
fn chain<'t>(mut text: &'t str, notations: &Notations, anywhere: &Span) -> (Vec<Contents>, &'t str) {
    let mut links = Vec::new();
    while let Some(length) = squared(text) {
        let line = format!("r {}", &text[..length]);
        let Some((_, Line::Frame { bindings, .. })) = lines(&line, 1).pop() else { break };
        let read = Vec::from_iter(bindings.into_iter().map(|(name, value)| {
            (name.map_or("", |name| &line[name]), notations.value(anywhere, &line[value]))
        }));
        links.push(contents(read.iter().map(|(name, value)| (*name, value))));
        text = text[length..].trim_start();
    }
    (links, text)
}

struct Finder<'f> {
    frames: &'f [Frame],
    contents: Vec<Option<Contents>>,
    found: HashMap<String, Vec<usize>>,
}

impl Finder<'_> {
    fn named(&self, name: &str) -> Option<usize> {
        let plain = plain_name(name);
        let has_it = |frame: &Frame| frame.name.as_ref().is_some_and(|own| plain_name(own.text()) == plain);
        self.found.get(name).map_or_else(|| self.frames.iter().position(has_it), |all| all.first().copied())
    }

    /// Whether a frame and those that it extends have these contents, and then lead to a name.
    fn fits(&self, at: usize, links: &[Contents], end: &str) -> bool {
        let mut next = Some(at);
        for link in links {
            let is_alike = |&at: &usize| {
                self.contents[at].as_ref() == Some(link) || matches!(self.frames[at].bindings, Written::Given)
            };
            let Some(at) = next.filter(is_alike) else { return false };
            next = self.frames[at].parent.as_ref().and_then(|parent| self.named(parent.text()));
        }
        let has_a_known_end = end.is_empty() || names_nothing(end) || next.is_some();
        !links.is_empty() && has_a_known_end && next == self.named(end)
    }
}
