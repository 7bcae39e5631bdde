//! What a step does wrong, and the words for it.

use super::comparison::Difference;
use crate::course::examine::interpreter::{Binding, Observed, Place};
use crate::course::examine::programs::Construct;
use crate::markup::shortened;

#[derive(Clone)]
pub struct Blame {
    pub place: Place,
    /// The clause of the step's own expression, if the mistake is in one that goes on from it.
    pub reached_from: Option<Place>,
    pub expr: String,
    /// The construct whose rule is broken. A variable is none.
    pub construct: Option<Construct>,
    /// What it has done with its parts that it should not have, as sentences.
    pub remarks: Vec<String>,
    pub mistake: Mistake,
}

#[derive(Clone)]
pub enum Mistake {
    /// It starts this part in the wrong environment.
    Starts(String, WrongEnv),
    Saves(WrongEnv),
    /// Its own environment is wrong once it has its value.
    Leaves(WrongEnv),
    /// With the environment that it had.
    Gives {
        had: Vec<Binding>,
        got: Observed,
        expected: Observed,
        difference: Difference,
    },
    /// Its value is not of the kind that a later clause takes apart.
    Malformed {
        got: Observed,
        is_wrapped: bool,
        user: Place,
    },
    /// It has a value, and a `raise` should have thrown it away.
    Returns(Observed),
    /// It has no value, and should have had this one.
    Stops {
        had: Vec<Binding>,
        expected: Observed,
    },
    /// The remarks say all.
    Parts,
}

#[derive(Clone)]
pub struct WrongEnv {
    pub had: Vec<Binding>,
    pub expected: Vec<Binding>,
    pub name: String,
    pub difference: Difference,
}

pub fn code(text: &str) -> String {
    format!("`{}`", shortened(text, 100))
}

fn shown(env: &[Binding]) -> String {
    let binding =
        |binding: &Binding| format!("{}={:#}", binding.name.as_deref().unwrap_or("_"), binding.value);
    format!("[{}]", Vec::from_iter(env.iter().map(binding)).join(", "))
}

fn sharing(subject: &str, difference: &Difference) -> Option<String> {
    match difference {
        Difference::Value => None,
        Difference::Shares(other) => Some(format!(
            "{subject} has the location that {} has, and should have one of its own",
            code(other)
        )),
        Difference::DoesNotShare(other) => {
            Some(format!("{subject} has another location, and should have the one that {} had", code(other)))
        }
    }
}

impl WrongEnv {
    /// What follows a verb and its preposition, which `again` repeats.
    fn in_words(&self, again: &str) -> String {
        match sharing(&code(&self.name), &self.difference) {
            Some(sharing) => format!("{}. There {sharing}.", shown(&self.had)),
            None => format!("{}, and should {again} {}.", shown(&self.had), shown(&self.expected)),
        }
    }
}

impl Blame {
    pub fn in_words(&self) -> String {
        let Self { place, expr, .. } = self;
        let expr = code(expr);
        let mut words = match place.clause() {
            Some(clause) => format!("It first goes wrong in your clause for {clause}, {place}"),
            None => format!("It first goes wrong in your {}, {place}", place.name),
        };
        if let Some(first) = &self.reached_from {
            words += &format!(" (reached from {}, {first})", first.name);
        }
        words += ", or in something that it calls.";
        let within =
            |env: &[Binding]| if env.is_empty() { String::new() } else { format!("In {}, ", shown(env)) };
        let mistake = match &self.mistake {
            Mistake::Starts(part, wrong) => {
                format!("{} is evaluated in {}", code(part), wrong.in_words("be in"))
            }
            Mistake::Saves(wrong) => format!("The closure for {expr} saves {}", wrong.in_words("save")),
            Mistake::Leaves(wrong) => format!("After {expr}, its environment has {}", wrong.in_words("have")),
            Mistake::Gives { had, got, expected, difference } => {
                match (sharing("its value", difference), got, expected) {
                    (Some(sharing), ..) => format!("For {expr}, {sharing}."),
                    (
                        _,
                        Observed::Procedure { body: Some(got), .. },
                        Observed::Procedure { body: Some(expected), .. },
                    ) => {
                        format!(
                            "{expr} gives a procedure with the body {}, and that should be {}.",
                            code(got),
                            code(expected)
                        )
                    }
                    _ => format!("{}{expr} gives {got:#}, and should give {expected:#}.", within(had)),
                }
            }
            Mistake::Malformed { got, is_wrapped, user } => format!(
                "{expr} gives {got:#}{}. The error comes later, when {} at {user} uses that value.",
                if *is_wrapped {
                    ", which is the wrong kind of value"
                } else {
                    " bare, and not as an expressed value"
                },
                user.name
            ),
            Mistake::Returns(got) => format!("{expr} gives {got:#}, and should be thrown away by a `raise`."),
            Mistake::Stops { had, expected } => {
                let should = if *expected == Observed::Unknown {
                    String::new()
                } else {
                    format!(", and should give {expected:#}")
                };
                format!(
                    "{}{expr} never gets its value{should}. The cause may be a value that another clause made.",
                    within(had)
                )
            }
            Mistake::Parts => String::new(),
        };
        let sentences = [words].into_iter().chain(self.remarks.iter().cloned()).chain([mistake]);
        Vec::from_iter(sentences.filter(|sentence| !sentence.is_empty())).join(" ")
    }
}
