//! The book may spell a frame out where others name it: `[y=2][x=1]ρ0`. This finds which frame that is.

use std::collections::HashMap;

use super::grammar::{Line, lines};
use super::notation::{Notations, names_nothing, names_the_start, plain_name, squared};
use super::sheet::{Frame, Sheet, Value, Written};
use crate::eval::Chain;
use crate::models::Answer;
use crate::syntax::{Span, normalised};

/// Bindings in the order of their names, in no particular notation. Closures all look alike.
type Contents = Vec<(String, Option<Answer>)>;

/// For each text that spells a frame out, the written frames that fit it.
pub fn spelt_out(sheet: &Sheet, notations: &Notations) -> HashMap<String, Vec<usize>> {
    let (frames, start) = (&sheet.frames, sheet.task.settings.start(sheet.task.program.language).env);
    let mut finder = Finder {
        sheet,
        notations,
        starting_names: start.declared().names().map(|name| name.to_string()).collect(),
        names: frames.iter().map(|frame| frame.name.as_ref().map(|name| plain_name(name.text()))).collect(),
        contents: frames.iter().map(of_a_frame).collect(),
        parents: vec![None; frames.len()],
        found: HashMap::new(),
    };
    // In this order, a frame's parent is known before any chain leads through that frame.
    for (at, frame) in frames.iter().enumerate() {
        finder.parents[at] = frame.parent.as_ref().and_then(|parent| finder.find(parent.text()));
    }
    for frame in sheet.closures().flat_map(|closure| &closure.readings).filter_map(|code| code.frame.as_ref())
    {
        finder.find(frame);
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
    sheet: &'f Sheet,
    notations: &'f Notations<'f>,
    starting_names: Vec<String>,
    // These three are by written frame.
    names: Vec<Option<String>>,
    contents: Vec<Option<Contents>>,
    parents: Vec<Option<usize>>,
    found: HashMap<String, Vec<usize>>,
}

impl Finder<'_> {
    /// The first frame that a name or a chain stands for.
    fn find(&mut self, text: &str) -> Option<usize> {
        if !text.starts_with('[') {
            return self.named(text);
        }
        if !self.found.contains_key(text) {
            let (links, end) = chain(text, self.notations, &self.sheet.frames_heading);
            let last = self.named(end);
            let is_whole = !links.is_empty() && (last.is_some() || end.is_empty() || names_nothing(end));
            let fitting = (0..self.names.len()).filter(|&at| is_whole && self.fits(at, &links, last));
            self.found.insert(text.into(), fitting.collect());
        }
        self.found[text].first().copied()
    }

    fn named(&self, name: &str) -> Option<usize> {
        let plain = Some(plain_name(name));
        self.names.iter().position(|own| *own == plain).or(names_the_start(name).then_some(0))
    }

    /// Whether a frame and those that it extends have these contents, and then lead to the `last`.
    fn fits(&self, at: usize, links: &[Contents], last: Option<usize>) -> bool {
        let mut next = Some(at);
        for link in links {
            // Where the line of the starting frame is left out, it is known by its names.
            let is_alike = |&at: &usize| match self.sheet.frames[at].bindings {
                Written::Given => {
                    link.len() == self.starting_names.len()
                        && link.iter().all(|(name, _)| name.is_empty() || self.starting_names.contains(name))
                }
                _ => self.contents[at].as_ref() == Some(link),
            };
            let Some(at) = next.filter(is_alike) else { return false };
            next = self.parents[at];
        }
        next == last
    }
}
