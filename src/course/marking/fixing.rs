//! What `:fix` means in a student's file: the fix that the prompt would have offered there.

use std::ops::Range;

use super::definitions::{Definitions, Lengths};
use crate::console::{EntryKind, KindOfEntry};
use crate::eval::{Host, LimitPreset};
use crate::report::Fix;
use crate::session::{Input, Session};
use crate::syntax::{Goal, Language, Source};

// Each fix runs the definitions before it again, and searches.
const MOST_FIXES: usize = 30;
const MOST_LOOKED_AT: usize = 5;

/// The entries with code since the last `:fix`.
#[derive(Default)]
pub struct TypedEntries {
    entries: Vec<TypedEntry>,
    fixes: usize,
}

pub struct TypedEntry {
    input: Input,
    goal: Goal,
    /// From 0.
    pub line: usize,
    pub added: Range<Lengths>,
}

impl TypedEntries {
    pub fn note(
        &mut self,
        text: &str,
        kind_of: KindOfEntry,
        language: Language,
        line: usize,
        added: Range<Lengths>,
    ) {
        let (goal, start) = match kind_of(text) {
            EntryKind::Program => (Goal::Expression, 0),
            EntryKind::Definition(goal, start) => (goal, start),
            _ => return,
        };
        let input = Input { source: Source::part("", text.trim_end(), start, 0), language };
        self.entries.drain(..self.entries.len().saturating_sub(MOST_LOOKED_AT - 1));
        self.entries.push(TypedEntry { input, goal, line, added });
    }

    /// After `:reset` the fix still stands, but nothing is left of what the entries added.
    pub fn forget_additions(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.added = Default::default());
    }

    /// The entry that a `:fix` mends, and its fix. That is the last entry, unless it failed for want of a definition
    /// that failed before it.
    pub fn fix(
        &mut self,
        found: &Definitions,
        session: &Session,
        host: &mut dyn Host,
    ) -> Option<(TypedEntry, Fix)> {
        self.fixes += 1;
        let mut later = Vec::<TypedEntry>::new();
        for entry in std::mem::take(&mut self.entries).into_iter().rev().filter(|_| self.fixes <= MOST_FIXES)
        {
            let mut prompt = Session::new(entry.input.language, session.settings().clone());
            let kept = found.entries[..entry.added.start.entries].iter().filter(|entry| entry.is_command);
            let mut quiet = Session::new(entry.input.language, session.settings().clone()).without_advice();
            kept.flat_map(|entry| &entry.steps)
                .for_each(|step| drop(quiet.keep(step, LimitPreset::Hint, host)));
            prompt.restore(quiet.snapshot());
            let program = prompt.parse(&entry.input, entry.goal, None);
            let report =
                program.and_then(|program| prompt.value_of(&program, LimitPreset::Hint, host)).err()?;
            let Some(fix) = report.fix else {
                later.push(entry);
                continue;
            };
            let is_used = |later: &TypedEntry| {
                fix.defined_name().is_some_and(|name| later.input.source.text.contains(name))
            };
            return later.iter().all(is_used).then_some((entry, *fix));
        }
        None
    }
}
