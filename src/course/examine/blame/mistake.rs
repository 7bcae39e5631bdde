//! What a step does wrong, and the words for it.

use super::comparison::Difference;
use crate::course::examine::interpreter::{Binding, NOT_EXPRESSED, Observed, Place};
use crate::course::examine::programs::Construct;
use crate::markup::shortened;

#[derive(Clone)]
pub struct Blame {
    pub place: Place,
    /// The clause of the step's own expression, if the mistake is in one that goes on from it.
    pub reached_from: Option<Place>,
    pub expr: String,
    pub is_whole_program: bool,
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
    /// It starts this part with a continuation in which nothing waits.
    Detaches(String),
    /// The run ends with this answer while the step still waits.
    Abandons(Observed),
    /// A `raise` throws it away, and should not.
    IsThrownAway,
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
        let (had, name) = (shown(&self.had), code(&self.name));
        let value_in = |env| Binding::named(env, &self.name).map(|binding| &binding.value);
        let bodies = value_in(&self.had)
            .zip(value_in(&self.expected))
            .and_then(|(got, expected)| wrong_body(got, expected));
        match (sharing(&name, &self.difference), bodies) {
            (Some(sharing), _) => format!("{had}. There {sharing}."),
            (_, Some(bodies)) => format!("{had}. There {name} is {bodies}."),
            _ => format!("{had}, and should {again} {}.", shown(&self.expected)),
        }
    }
}

/// Procedures all print alike, so two are told apart by their bodies.
fn wrong_body(got: &Observed, expected: &Observed) -> Option<String> {
    match (got, expected) {
        (Observed::Procedure { body: Some(got), .. }, Observed::Procedure { body: Some(expected), .. }) => {
            Some(format!(
                "the procedure with the body {}, and should be the one with {}",
                code(got),
                code(expected)
            ))
        }
        _ => None,
    }
}

impl Blame {
    pub fn is_a_wrong_value(&self) -> bool {
        matches!(self.mistake, Mistake::Gives { .. } | Mistake::Malformed { .. })
    }

    pub fn in_words(&self) -> String {
        let mut words = format!("It first goes wrong in {}", self.place.in_words());
        if let Some(first) = &self.reached_from {
            words += &format!(" (reached from {}, {first})", first.name);
        }
        words += ", or in something that it calls.";
        Vec::from_iter([words].into_iter().chain(self.remarks.iter().cloned()).chain(self.mistake_in_words()))
            .join(" ")
    }

    /// The outcome of the whole program has been told already.
    fn mistake_in_words(&self) -> Option<String> {
        const OR_ELSEWHERE: &str = "The cause may be a value that another clause made.";
        let expr = code(&self.expr);
        let within =
            |env: &[Binding]| if env.is_empty() { String::new() } else { format!("In {}, ", shown(env)) };
        Some(match &self.mistake {
            // If even a `let` makes no right environment, its look-up is as likely to be at fault.
            Mistake::Starts(part, wrong) if self.construct == Some(Construct::Let) => format!(
                "{} is evaluated in {} That is what your `apply-env` finds, so look at it too.",
                code(part),
                wrong.in_words("be in")
            ),
            Mistake::Starts(part, wrong) => {
                format!("{} is evaluated in {}", code(part), wrong.in_words("be in"))
            }
            Mistake::Saves(wrong) => format!("The closure for {expr} saves {}", wrong.in_words("save")),
            Mistake::Leaves(wrong) => format!("After {expr}, its environment has {}", wrong.in_words("have")),
            Mistake::Gives { .. } if self.is_whole_program => return None,
            Mistake::Gives { had, got, expected, difference } => {
                match (sharing("its value", difference), wrong_body(got, expected)) {
                    (Some(sharing), _) => format!("For {expr}, {sharing}."),
                    (_, Some(bodies)) => format!("The value of {expr} is {bodies}."),
                    _ => format!("{}{expr} gives {got:#}, and should give {expected:#}.", within(had)),
                }
            }
            Mistake::Malformed { got, is_wrapped, user } => format!(
                "{expr} gives {got:#}, {}. The error comes later, when {} at {user} uses that value.",
                if *is_wrapped { "which is the wrong kind of value" } else { NOT_EXPRESSED },
                user.name
            ),
            Mistake::Returns(got) => format!("{expr} gives {got:#}, and should be thrown away by a `raise`."),
            Mistake::Stops { .. } if self.is_whole_program => OR_ELSEWHERE.into(),
            Mistake::Stops { had, expected: Observed::Unknown } => {
                format!("{}{expr} never gets its value. {OR_ELSEWHERE}", within(had))
            }
            Mistake::Stops { had, expected } => {
                format!(
                    "{}{expr} never gets its value, which should be {expected:#}. {OR_ELSEWHERE}",
                    within(had)
                )
            }
            Mistake::Detaches(part) => {
                format!("{} is evaluated with a continuation that has lost what was waiting.", code(part))
            }
            Mistake::Abandons(answer) => {
                format!("The run ends with {answer:#} before a value has gone to the continuation of {expr}.")
            }
            Mistake::IsThrownAway => format!("A `raise` throws {expr} away, and should not."),
            Mistake::Parts => return None,
        })
    }
}
