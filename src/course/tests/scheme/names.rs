//! What the names of a Scheme file stand for, as far as that is certain without running it.

use std::collections::{HashMap, HashSet};

use super::reader::Datum;

#[derive(Clone, Copy)]
pub enum SchemeValue<'d> {
    /// Just what is written there: a string, a number, a parameter.
    Written(&'d Datum),
    /// The tree of a program, as `scan&parse` gives it.
    Tree(&'d Datum),
    /// The value of a program.
    Run(&'d Datum),
    /// What is taken out of that value, as by `expval->num`.
    Extract(&'d Datum),
    /// The type of a program.
    Type(&'d Datum),
    Procedure(SchemeProcedure),
    Unknown,
}

/// What a procedure that the file defines does with its operands.
#[derive(Clone, Copy)]
pub enum SchemeProcedure {
    /// It gives the value of its one operand, a program.
    Runner,
    /// It gives what it takes out of that value.
    Extractor,
    /// It gives the type of its one operand.
    Typer,
    Helper(TestHelper),
    Other,
}

/// A procedure that makes a test of its operands.
#[derive(Clone, Copy)]
pub struct TestHelper {
    pub operands: usize,
    pub program: usize,
    /// With no operand for the outcome, it expects an error.
    pub outcome: Option<usize>,
}

/// How a form sees the names outside it.
#[derive(Clone, Copy, PartialEq)]
pub enum ScopeKind {
    Plain,
    /// It runs later, as a procedure's body does, so a name may have been defined again by then.
    Delayed,
    /// It may be a macro that binds any name, as `for` and `match` do.
    Opaque,
}

impl<'d> SchemeValue<'d> {
    pub fn datum(self) -> Option<&'d Datum> {
        match self {
            Self::Written(datum)
            | Self::Tree(datum)
            | Self::Run(datum)
            | Self::Extract(datum)
            | Self::Type(datum) => Some(datum),
            Self::Procedure(_) | Self::Unknown => None,
        }
    }
}

struct SchemeBinding<'d> {
    meaning: SchemeValue<'d>,
    /// How many frames were open when it was made.
    depth: usize,
    is_redefined: bool,
}

#[derive(Default)]
struct OpenScope<'d> {
    names: Vec<&'d str>,
    /// The depths of the innermost such frames, or 0.
    delayed: usize,
    opaque: usize,
}

#[derive(Default)]
pub struct SchemeScopes<'d> {
    /// For each name, the innermost binding is last.
    bindings: HashMap<&'d str, Vec<SchemeBinding<'d>>>,
    frames: Vec<OpenScope<'d>>,
    /// Those that a `set!` changes, anywhere in the file.
    pub assigned: HashSet<&'d str>,
}

impl<'d> SchemeScopes<'d> {
    pub fn open(&mut self, frame: ScopeKind) {
        let depth = self.frames.len() + 1;
        let (delayed, opaque) = self.frames.last().map_or((0, 0), |outer| (outer.delayed, outer.opaque));
        self.frames.push(OpenScope {
            names: Vec::new(),
            delayed: if frame == ScopeKind::Delayed { depth } else { delayed },
            opaque: if frame == ScopeKind::Opaque { depth } else { opaque },
        });
    }

    pub fn close(&mut self) {
        for name in self.frames.pop().unwrap_or_default().names {
            self.bindings.entry(name).or_default().pop();
        }
    }

    /// A definition hides the outer name in all of its body, even before it.
    pub fn declare(&mut self, name: &'d str) {
        match self.in_this_frame(name) {
            Some(binding) => binding.is_redefined = true,
            None => self.bind(name, SchemeValue::Unknown),
        }
    }

    pub fn bind(&mut self, name: &'d str, meaning: SchemeValue<'d>) {
        let depth = self.frames.len();
        if let Some(binding) = self.in_this_frame(name) {
            binding.meaning = meaning;
        } else if let Some(frame) = self.frames.last_mut() {
            frame.names.push(name);
            self.bindings.entry(name).or_default().push(SchemeBinding {
                meaning,
                depth,
                is_redefined: false,
            });
        }
    }

    fn in_this_frame(&mut self, name: &str) -> Option<&mut SchemeBinding<'d>> {
        let depth = self.frames.len();
        self.bindings.get_mut(name)?.last_mut().filter(|binding| binding.depth == depth)
    }

    /// What a name certainly means here. None if the file does not bind it.
    pub fn meaning(&self, name: &str) -> Option<SchemeValue<'d>> {
        let (binding, here) = (self.bindings.get(name)?.last()?, self.frames.last()?);
        let may_have_changed =
            self.assigned.contains(name) || (binding.is_redefined && binding.depth < here.delayed);
        let may_be_hidden =
            binding.depth < here.opaque && !matches!(binding.meaning, SchemeValue::Procedure(_));
        Some(if may_have_changed || may_be_hidden { SchemeValue::Unknown } else { binding.meaning })
    }

    /// What a name was last given, which is enough to say that a form has a program in it.
    pub fn likely_meaning(&self, name: &str) -> Option<SchemeValue<'d>> {
        Some(self.bindings.get(name)?.last()?.meaning)
    }
}
