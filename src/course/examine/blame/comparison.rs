//! Whether a value or an environment of the student's is the one that rho has.

use crate::course::examine::interpreter::{Binding, Observed};
use crate::eval::{Chain, Env, ExpVal, Procedure, Value};
use crate::syntax::Exp;
use crate::trace::{Time, Trace};

/// How deep a value is looked into. A pair may hold itself.
const DEPTH: usize = 4;

/// rho's values, in the form that the student's have.
pub struct Observer<'o> {
    pub trace: &'o Trace,
    pub text_of: &'o dyn Fn(&Exp) -> String,
}

impl Observer<'_> {
    pub fn value(&self, value: &Value, time: Time) -> Observed {
        self.within(DEPTH, value, time)
    }

    fn within(&self, depth: usize, value: &Value, time: Time) -> Observed {
        let Some(depth) = depth.checked_sub(1) else { return Observed::Unknown };
        let contents = |location| {
            self.trace
                .history
                .contents(location, time)
                .map_or(Observed::Unknown, |held| self.within(depth, held, time))
        };
        match value {
            ExpVal::Int(int) => Observed::Number(int.to_string()),
            ExpVal::True | ExpVal::False => Observed::Boolean(matches!(value, ExpVal::True)),
            ExpVal::Ref(location) => {
                Observed::Reference { location: *location as u64, contents: contents(*location).into() }
            }
            ExpVal::MutPair(_) => Observed::MutablePair(value.own_locations().map(contents).collect()),
            ExpVal::Proc(closure) => {
                Observed::Procedure { body: Some((self.text_of)(&closure.lambda().body)), saved: None }
            }
            _ => value.elements().map_or(Observed::Unknown, |elements| {
                Observed::List(
                    elements.into_iter().map(|element| self.within(depth, element, time)).collect(),
                    None,
                )
            }),
        }
    }

    /// The bindings that are not hidden, newest first.
    pub fn env(&self, env: &Env, time: Time) -> Vec<Binding> {
        let mut visible = Vec::new();
        for frame in env.frames() {
            for (name, denoted) in frame.bindings() {
                let Some(name) = name.filter(|name| Binding::named(&visible, name).is_none()) else {
                    continue;
                };
                let (location, value) = match self.value(&denoted, time) {
                    // Which of several procedures a look-up makes is judged when a step does that.
                    _ if frame.group().is_some_and(|group| group.lambdas.len() > 1) => {
                        (None, Observed::Procedure { body: None, saved: None })
                    }
                    Observed::Reference { location, contents }
                        if self.trace.program.language.passing().is_some() =>
                    {
                        (Some(location), *contents)
                    }
                    value => (None, value),
                };
                visible.push(Binding { name: Some(name.to_string()), location, value });
            }
        }
        visible
    }
}

#[derive(Clone)]
pub enum Difference {
    Value,
    /// It has the location of this name or expression, and should have its own.
    Shares(String),
    /// It should have that location, and has another.
    DoesNotShare(String),
}

/// Two interpreters number their locations differently, so each of rho's is paired with one of the student's when
/// it is first seen.
#[derive(Default)]
pub struct Comparison {
    /// rho's location, the student's, and what had it first.
    pairs: Vec<(u64, u64, String)>,
}

impl Comparison {
    fn locations(&mut self, ours: u64, theirs: u64, owner: &str) -> Option<Difference> {
        match self.pairs.iter().find(|pair| pair.0 == ours || pair.1 == theirs) {
            None => self.pairs.push((ours, theirs, owner.into())),
            Some((known, _, first)) if *known != ours => return Some(Difference::Shares(first.clone())),
            Some((_, known, first)) if *known != theirs => {
                return Some(Difference::DoesNotShare(first.clone()));
            }
            Some(_) => {}
        }
        None
    }

    /// Only a number is sure to look the same in every interpreter, so other kinds are compared with their like.
    pub fn values(&mut self, ours: &Observed, theirs: &Observed, owner: &str) -> Option<Difference> {
        use Observed::{Boolean, List, MutablePair, Number, Procedure, Reference, Unknown};
        let unless = |is_same: bool| (!is_same).then_some(Difference::Value);
        match (ours, theirs) {
            (Unknown, _) | (_, Unknown) => None,
            (Number(_), _) | (Boolean(_), Boolean(_)) => unless(ours == theirs),
            (List(our_parts, _), List(their_parts, None)) => unless(our_parts.len() == their_parts.len())
                .or_else(|| self.parts(our_parts, their_parts, owner)),
            (List(..), List(..)) => Some(Difference::Value),
            (MutablePair(our_parts), MutablePair(their_parts)) => self.parts(our_parts, their_parts, owner),
            (Procedure { body: Some(ours), .. }, Procedure { body: Some(theirs), .. }) => {
                unless(squeezed(ours) == squeezed(theirs))
            }
            (
                Reference { location, contents },
                Reference { location: their_location, contents: their_contents },
            ) => self
                .locations(*location, *their_location, owner)
                .or_else(|| self.values(contents, their_contents, owner)),
            _ => None,
        }
    }

    fn parts(&mut self, ours: &[Observed], theirs: &[Observed], owner: &str) -> Option<Difference> {
        ours.iter().zip(theirs).find_map(|(ours, theirs)| self.values(ours, theirs, owner))
    }

    /// The first of rho's bindings that the student's environment does not have, oldest first.
    pub fn envs<'b>(
        &mut self,
        ours: impl DoubleEndedIterator<Item = &'b Binding>,
        theirs: &[Binding],
    ) -> Option<(String, Difference)> {
        ours.rev().find_map(|ours| {
            let name = ours.name.as_deref()?;
            let Some(theirs) = Binding::named(theirs, name) else {
                return Some((name.into(), Difference::Value));
            };
            let is_a_procedure = |binding: &Binding| matches!(binding.value, Observed::Procedure { .. });
            let is_a_number = matches!(theirs.value, Observed::Number(_));
            let difference = (is_a_procedure(ours) && is_a_number)
                .then_some(Difference::Value)
                .or_else(|| self.values(&ours.value, &theirs.value, name))
                .or_else(|| self.locations(ours.location?, theirs.location?, name));
            Some((name.into(), difference?))
        })
    }
}

/// Two texts of one expression differ only in their spaces.
pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}
