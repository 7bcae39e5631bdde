//! A line may give its whole environment and no parent: `r2 = [z=7, k=2, i=1, v=5, x=10]`. This compares
//! what follows the frame's own bindings with the environment of another frame.

use std::borrow::Cow;
use std::collections::HashSet;

use super::key::{AnswerKey, KeyValue};
use super::sheet::{WrittenBinding, WrittenValue};
use crate::syntax::{Feature, Language, Name};

/// A binding of the run.
#[derive(Clone, Copy)]
pub struct TrueBinding<'r> {
    pub frame: usize,
    pub name: Option<&'r Name>,
    pub value: &'r KeyValue,
}

/// The first place at which a line is not an environment.
pub enum Difference<'r> {
    Value(&'r WrittenBinding, TrueBinding<'r>),
    /// The true binding is newer than the written one, and stands after it.
    Order(&'r WrittenBinding, TrueBinding<'r>),
    Missing(TrueBinding<'r>),
    Extra(&'r WrittenBinding),
}

/// A line that is being read from left to right.
pub struct FullLine<'r> {
    rest: &'r [WrittenBinding],
    /// The names that have been read. An older binding of one is shadowed, and may be left out.
    names: HashSet<Cow<'r, str>>,
}

impl<'r> FullLine<'r> {
    /// The line, with its first `count` bindings read.
    pub fn after(count: usize, bindings: &'r [WrittenBinding]) -> Self {
        let (read, rest) = bindings.split_at(count);
        Self { rest, names: read.iter().filter_map(WrittenBinding::plain_name).collect() }
    }

    pub fn is_read(&self) -> bool {
        self.rest.is_empty()
    }

    /// Reads a copy of another line's bindings, right or wrong, if that comes next.
    pub fn read_copy_of(&mut self, originals: &'r [WrittenBinding]) -> bool {
        for original in originals {
            let is_a_copy = |next: &WrittenBinding| {
                next.plain_name() == original.plain_name()
                    && next.value.span.text() == original.value.span.text()
            };
            match self.rest {
                [next, rest @ ..] if is_a_copy(next) => self.rest = rest,
                _ if original.plain_name().is_some_and(|name| self.names.contains(&name)) => {}
                _ => return false,
            }
        }
        self.names.extend(originals.iter().filter_map(WrittenBinding::plain_name));
        true
    }

    /// How the rest differs from the environment of a true frame. Within one frame, names may stand in any order.
    pub fn difference_from(
        mut self,
        first: usize,
        run: &'r AnswerKey,
        language: Language,
        is_right: &dyn Fn(&WrittenValue, &KeyValue) -> bool,
    ) -> Option<Difference<'r>> {
        let is_for = |written: &WrittenBinding, truth: &TrueBinding| match written.plain_name() {
            Some(name) => truth.name.is_some_and(|own| **own == *name),
            None => language.has(Feature::Nameless),
        };
        let is = |written: &WrittenBinding, truth: &TrueBinding| {
            is_for(written, truth) && is_right(&written.value, truth.value)
        };
        let environment = || {
            let frames = std::iter::successors(Some(first), |&frame| run.frames[frame].parent);
            frames.map(|frame| bindings_of(frame, run))
        };
        let mut left_out = Vec::new();
        for mut unread in environment() {
            while let [next, rest @ ..] = self.rest {
                // A value with no name is known only by its place.
                let reach = if next.name.is_some() { unread.len() } else { 1 };
                let Some(at) = unread.iter().take(reach).position(|truth| is(next, truth)) else { break };
                let is_shadowed = unread[..at].iter().any(|newer| newer.name == unread[at].name);
                self.names.extend(next.plain_name().filter(|_| !is_shadowed));
                unread.remove(at);
                self.rest = rest;
            }
            let is_visible =
                |truth: &&TrueBinding| truth.name.is_none_or(|name| !self.names.contains(&**name));
            let Some(&needed) = unread.iter().find(is_visible) else {
                left_out.extend(unread);
                continue;
            };
            let [next, later @ ..] = self.rest else { return Some(Difference::Missing(needed)) };
            return Some(match unread.iter().chain(&left_out).find(|truth| is_for(next, truth)) {
                Some(&truth) => Difference::Value(next, truth),
                None if next.name.is_some() && !environment().flatten().any(|truth| is_for(next, &truth)) => {
                    Difference::Extra(next)
                }
                None if next.name.is_some() && later.iter().any(|written| is(written, &needed)) => {
                    Difference::Order(next, needed)
                }
                None => Difference::Missing(needed),
            });
        }
        let next = self.rest.first()?;
        Some(match left_out.iter().rfind(|truth| is_for(next, truth)) {
            Some(&truth) if !is(next, &truth) => Difference::Value(next, truth),
            Some(&truth) => Difference::Order(next, truth),
            None => Difference::Extra(next),
        })
    }
}

/// In the order in which a look-up tries them.
fn bindings_of(frame: usize, run: &AnswerKey) -> Vec<TrueBinding<'_>> {
    let (binder, values) = (&run.frames[frame].binder, &run.frames[frame].values);
    binder.lookup_order().map(|at| TrueBinding { frame, name: binder.name(at), value: &values[at] }).collect()
}
