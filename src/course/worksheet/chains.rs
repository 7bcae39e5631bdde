//! The book may spell a frame out where others name it: `[y=2][x=1]ρ0`. This finds which frame that is.

use std::collections::{BTreeSet, HashMap};

use super::grammar::{SheetLine, lines};
use super::naming::plain_names;
use super::notation::{Notations, bracketed_length, names_nothing, names_the_start, plain_name};
use super::sheet::{Sheet, Written, WrittenClosure, WrittenCode, WrittenFrame, WrittenValue};
use crate::eval::Chain;
use crate::syntax::{Span, normalised};

/// Bindings, in the order of their names.
type SortedBindings = Vec<(String, WrittenValue)>;

/// For each text that spells a frame out, the written frames that fit it.
pub fn spelt_out(sheet: &Sheet, notations: &Notations) -> HashMap<String, Vec<usize>> {
    const MOST_ALIKE: usize = 20;
    let (frames, start) = (&sheet.frames, sheet.task.starting_frames().swap_remove(0));
    let mut finder = ChainFinder {
        sheet,
        notations,
        starting_names: start.declared().names().map(|name| name.to_string()).collect(),
        names: plain_names(sheet),
        contents: frames.iter().map(of_a_frame).collect(),
        parents: vec![vec![]; frames.len()],
    };
    // A frame's parent must be known before any chain leads through that frame. The second round is for
    // a frame that stands above its parent.
    for is_second_round in [false, true] {
        for (at, frame) in frames.iter().enumerate() {
            if let Some(parent) = frame.parent.as_ref().filter(|_| finder.parents[at].is_empty()) {
                let fitting = finder.find(parent.text(), if is_second_round { frames.len() } else { at });
                finder.parents[at] = fitting.into_iter().rev().take(MOST_ALIKE).collect();
            }
        }
    }
    let parents = frames.iter().filter_map(|frame| frame.parent.as_ref()).map(Span::text);
    let saved =
        sheet.closures().flat_map(|closure| &closure.readings).filter_map(|code| code.frame.as_deref());
    let mut found = HashMap::new();
    for text in parents.chain(saved).filter(|text| text.starts_with('[')) {
        found.entry(text.into()).or_insert_with(|| finder.find(text, frames.len()));
    }
    found
}

fn sorted<'v>(bindings: impl Iterator<Item = (&'v str, WrittenValue)>) -> SortedBindings {
    let mut all = Vec::from_iter(bindings.map(|(name, value)| (normalised(name).into_owned(), value)));
    all.sort_by(|(one, _), (other, _)| one.cmp(other));
    all
}

fn of_a_frame(frame: &WrittenFrame) -> Option<SortedBindings> {
    let Written::Read(bindings) = &frame.bindings else { return None };
    Some(sorted(bindings.iter().map(|own| (own.name.as_ref().map_or("", Span::text), own.value.clone()))))
}

/// Whether two texts say the same, whatever their notations.
fn agree(one: &SortedBindings, other: &SortedBindings) -> bool {
    let is_same = |((name, one), (other_name, other)): (&(String, WrittenValue), &(String, WrittenValue))| {
        name == other_name
            && one.answer == other.answer
            && one.closures.iter().zip(&other.closures).all(|(one, other)| may_be_one(one, other))
    };
    one.len() == other.len() && one.iter().zip(other).all(is_same)
}

/// Either may leave out a part that the other has.
fn may_be_one(one: &WrittenClosure, other: &WrittenClosure) -> bool {
    fn fits<T: PartialEq>(one: &Option<T>, other: &Option<T>) -> bool {
        one.is_none() || other.is_none() || one == other
    }
    let name =
        |code: &WrittenCode| code.frame.as_deref().filter(|frame| !frame.starts_with('[')).map(plain_name);
    // A reading with no frame may only have missed it.
    let fullest = |closure: &'_ WrittenClosure, code: &WrittenCode| {
        code.frame.is_some() || closure.readings.iter().all(|any| any.frame.is_none())
    };
    let is_same = |a: &WrittenCode, b: &WrittenCode| {
        fits(&a.params, &b.params) && fits(&a.body, &b.body) && fits(&name(a), &name(b))
    };
    let mut readings = one.readings.iter().filter(|code| fullest(one, code));
    readings.any(|a| other.readings.iter().any(|b| fullest(other, b) && is_same(a, b)))
}

struct ChainFinder<'f> {
    sheet: &'f Sheet,
    notations: &'f Notations<'f>,
    starting_names: Vec<String>,
    // These three are by written frame. A parent that is spelt out may be any of several.
    names: Vec<Option<String>>,
    contents: Vec<Option<SortedBindings>>,
    parents: Vec<Vec<usize>>,
}

impl ChainFinder<'_> {
    /// Those of the first so many frames that a name or a chain may stand for.
    fn find(&self, text: &str, among: usize) -> Vec<usize> {
        let (links, end) = self.chain(text);
        // None stands for what lies beyond the starting frame.
        let mut fitting = (!end.is_empty() && !names_nothing(end)).then(|| Vec::from_iter(self.named(end)));
        for link in links.iter().rev() {
            let extends_one = |at: usize| match &fitting {
                Some(outer) => self.parents[at].iter().any(|parent| outer.binary_search(parent).is_ok()),
                None => self.parents[at].is_empty(),
            };
            fitting = Some((0..among).filter(|&at| extends_one(at) && self.holds(at, link)).collect());
        }
        fitting.unwrap_or_default()
    }

    /// What stands in each pair of brackets, and the name after them.
    fn chain<'t>(&self, mut text: &'t str) -> (Vec<SortedBindings>, &'t str) {
        let mut links = Vec::new();
        while let Some(length) =
            bracketed_length(text).filter(|_| links.len() < self.names.len() + self.starting_names.len())
        {
            let line = format!("r {}", &text[..length]);
            let Some((_, SheetLine::Frame { bindings, .. })) = lines(&line, 1).pop() else { break };
            links.push(sorted(bindings.into_iter().map(|(name, value)| {
                (
                    name.map_or("", |name| &line[name]),
                    self.notations.value(&self.sheet.frames_heading, &line[value]),
                )
            })));
            text = text[length..].trim_start();
        }
        if text.is_empty() {
            self.join_the_start(&mut links);
        }
        (links, text)
    }

    /// The starting frame may have a pair of brackets for each name: `[i=1][v=5][x=10]`.
    fn join_the_start(&self, links: &mut Vec<SortedBindings>) {
        let outer = links.len().saturating_sub(self.starting_names.len());
        let is_a_start =
            |link: &SortedBindings| matches!(&link[..], [(name, _)] if self.starting_names.contains(name));
        let names =
            BTreeSet::from_iter(links[outer..].iter().filter(|link| is_a_start(link)).map(|link| &link[0].0));
        if names.len() > 1 && names.len() == self.starting_names.len() {
            let start = links.split_off(outer).concat();
            links.push(sorted(start.iter().map(|(name, value)| (&**name, value.clone()))));
        }
    }

    fn named(&self, name: &str) -> Option<usize> {
        let plain = Some(plain_name(name));
        self.names.iter().position(|own| *own == plain).or(names_the_start(name).then_some(0))
    }

    /// Where the line of the starting frame is left out, that frame is known by its names.
    fn holds(&self, at: usize, link: &SortedBindings) -> bool {
        let is_a_start =
            |(name, _): &(String, WrittenValue)| name.is_empty() || self.starting_names.contains(name);
        match self.sheet.frames[at].bindings {
            Written::Given => {
                at == 0 && link.len() == self.starting_names.len() && link.iter().all(is_a_start)
            }
            _ => self.contents[at].as_ref().is_some_and(|own| agree(own, link)),
        }
    }
}
