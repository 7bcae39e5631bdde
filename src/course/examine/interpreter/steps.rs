//! The record of a run through a student's own code. `racket/tracing.rkt` keeps it.

use std::fmt;

use serde_json::Value as Json;

use super::observed::{Binding, NOT_EXPRESSED, Observed};
use super::reply::Reply;

pub struct TheirRun {
    /// In the order in which they began.
    pub steps: Vec<TheirStep>,
    /// Whether the run went on after the last of them.
    pub is_cut: bool,
    /// The clause outside `value-of` in which the run stopped, if it stopped in one.
    pub stopped_in: Option<Place>,
    /// Whether the interpreter's values are under constructors such as `num-val`.
    pub wraps: bool,
    /// The start of what it printed.
    pub output: String,
    /// The value, or why there is none.
    pub outcome: Result<Observed, Stopped>,
}

#[derive(Clone)]
pub enum Stopped {
    Syntax(String),
    Error(String),
    Limit(String),
    /// It tried something that the guard refuses.
    Refused(String),
}

/// One call of their `value-of`.
pub struct TheirStep {
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub is_tail: bool,
    /// Whether its continuation has lost all that was waiting.
    pub is_detached: bool,
    pub expr: String,
    /// It is the same for two steps that have the very same environment.
    pub frame: u64,
    /// What their look-up finds for each name of the program, unless it cannot be asked.
    pub env: Option<Vec<Binding>>,
    pub place: Place,
    /// The continuation's clause that began it.
    pub begun_by: Option<Place>,
    /// Missing if it never had a value.
    pub ending: Option<Ending>,
}

pub struct Ending {
    pub value: Observed,
    /// It is the same for two steps that give the very same value.
    pub identity: u64,
    /// Whether the value is under a constructor such as `num-val`.
    pub is_wrapped: bool,
    pub env: Option<Vec<Binding>>,
    /// The clause outside `value-of` that made the value, if one did.
    pub made_by: Option<Place>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub kind: PlaceKind,
    /// That of the clause's variant, or of the procedure.
    pub name: String,
    /// From the interpreter's folder.
    pub file: String,
    pub line: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlaceKind {
    /// An evaluator in which no clause was seen.
    Procedure,
    /// A clause for a kind of expression.
    Expression,
    Continuation,
    Operator,
    /// A clause for a `letrec`'s frame.
    Environment,
}

impl Place {
    fn read(json: &Json) -> Option<Self> {
        let kind = match json[3].as_str()? {
            "procedure" => PlaceKind::Procedure,
            "continuation" => PlaceKind::Continuation,
            "operator" => PlaceKind::Operator,
            "environment" => PlaceKind::Environment,
            _ => PlaceKind::Expression,
        };
        Some(Self {
            kind,
            name: json[0].as_str()?.into(),
            file: json[1].as_str()?.into(),
            line: json[2].as_u64()?,
        })
    }

    pub fn clause(&self) -> Option<&str> {
        (self.kind != PlaceKind::Procedure).then_some(&self.name)
    }

    pub fn in_words(&self) -> String {
        let clause = if self.clause().is_some() { "clause for " } else { "" };
        format!("your {clause}{}, {self}", self.name)
    }

    pub fn add_to(&self, json: &mut Json) {
        if let Some(clause) = self.clause() {
            json["clause"] = clause.into();
        }
        json["file"] = self.file.as_str().into();
        json["line"] = self.line.into();
    }
}

/// `interp.scm:77`
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// The outcome in an answer of the driver's.
pub(super) fn outcome_in(answer: &Json) -> Result<Observed, Stopped> {
    let field = |name: &str| answer[name].as_str().map(String::from);
    let stopped = (field("syntax").map(Stopped::Syntax))
        .or(field("error").map(Stopped::Error))
        .or(field("timeout").map(Stopped::Limit))
        .or(field("refused").map(Stopped::Refused));
    stopped.map_or_else(|| Ok(Observed::read(&answer["value"])), Err)
}

impl TheirRun {
    /// A traced run that ends otherwise than the plain one is no evidence.
    pub fn ends_as(&self, plain: &Reply) -> bool {
        match (&self.outcome, plain) {
            (Ok(value), Reply::Value(plain)) => {
                [value.to_string(), format!("{value}, {NOT_EXPRESSED}")].contains(&plain.to_string())
            }
            (outcome, plain) => outcome.is_err() && !matches!(plain, Reply::Value(_)),
        }
    }

    /// The clause of a step, even if its evaluator only hands the expression on to another.
    pub fn place_of(&self, step: usize) -> &Place {
        let step = &self.steps[step];
        let handed_on = |&inner: &&TheirStep| {
            inner.children.first().map(|&next| &self.steps[next]).filter(|next| next.expr == step.expr)
        };
        let mut places = std::iter::successors(Some(step), handed_on).map(|inner| &inner.place);
        places.find(|place| place.clause().is_some()).unwrap_or(&step.place)
    }

    /// The last step and those around it, from the inside out, if they have no value.
    pub fn unfinished(&self) -> impl Iterator<Item = usize> {
        let outwards =
            std::iter::successors(self.steps.len().checked_sub(1), |&step| self.steps[step].parent);
        outwards.filter(|&step| self.steps[step].ending.is_none())
    }

    pub(super) fn read(answer: &Json) -> Option<Self> {
        let mut steps: Vec<TheirStep> = Vec::new();
        for json in answer["steps"].as_array()? {
            let mut step = TheirStep::read(json)?;
            if let Some(parent) = step.parent {
                let number = steps.len();
                let parent = steps.get_mut(parent)?;
                parent.children.push(number);
                step.put_newest_first(parent);
            }
            steps.push(step);
        }
        Some(Self {
            steps,
            is_cut: answer["cut"] == true,
            wraps: answer["wraps"] == true,
            stopped_in: Place::read(&answer["by"]),
            output: answer["output"].as_str().unwrap_or_default().into(),
            outcome: outcome_in(answer),
        })
    }
}

impl TheirStep {
    fn read(json: &Json) -> Option<Self> {
        let ending = json["ending"].is_object().then_some(&json["ending"]).map(|ending| Ending {
            value: Observed::read(&ending["value"]),
            identity: ending["identity"].as_u64().unwrap_or(0),
            is_wrapped: ending["wrapped"] == true,
            env: Binding::read_all(&ending["env"]),
            made_by: Place::read(&ending["by"]),
        });
        Some(Self {
            parent: json["parent"].as_u64().and_then(|parent| parent.try_into().ok()),
            children: vec![],
            is_tail: json["tail"] == true,
            is_detached: json["detached"] == true,
            expr: json["expr"].as_str()?.into(),
            frame: json["frame"].as_u64()?,
            env: Binding::read_all(&json["env"]),
            place: Place::read(&json["place"])?,
            begun_by: Place::read(&json["by"]).filter(|place| place.kind == PlaceKind::Continuation),
            ending,
        })
    }

    /// A look-up does not tell a binding's age. So what the parent did not have comes first, and the rest follows
    /// in the parent's order.
    fn put_newest_first(&mut self, parent: &Self) {
        let (Some(env), Some(outer)) = (&mut self.env, &parent.env) else { return };
        let is_same =
            |old: &Binding, new: &Binding| old.name == new.name && (self.frame == parent.frame || old == new);
        if env.iter().all(|binding| binding.name.is_some()) {
            env.sort_by_cached_key(|new| outer.iter().position(|old| is_same(old, new)));
        }
    }
}
