//! How students misread a program. Each misreading is the procedural model with one rule changed.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::procedural::{Env, Function, Reading, Value};
use super::ribs::Contents;
use crate::eval::{Chain, Store};
use crate::syntax::{
    Binder, Decl, Exp, Expr, Feature, Form, Kind, Lambda, Language, Name, Passing, Reference,
};

pub struct Misreading {
    pub name: &'static str,
    /// What the student believes.
    pub belief: &'static str,
    /// The name of the lesson on the rule that it gets wrong.
    pub lesson: &'static str,
    applies_to: fn(Language) -> bool,
    pub(super) reading: fn() -> Box<dyn Reading>,
}

/// Most of these follow misconceptions that Kuang-Chen Lu and Shriram Krishnamurthi found among students.
pub static MISREADINGS: [Misreading; 12] = [
    Misreading {
        name: "dynamic",
        belief: "a body sees its caller's environment",
        lesson: "dynamic-scope",
        applies_to: |_| true,
        reading: || Box::new(Dynamic),
    },
    Misreading {
        name: "flat",
        belief: "there is one environment, and a binding overwrites",
        lesson: "let",
        applies_to: |_| true,
        reading: || Box::new(Flat::default()),
    },
    Misreading {
        name: "sequential",
        belief: "a let's right-hand sides see the earlier ones",
        lesson: "several-names",
        applies_to: Language::has_wide_frames,
        reading: || Box::new(Sequential),
    },
    Misreading {
        name: "isolated",
        belief: "a body sees only its parameters, and the procedures of its own letrec",
        lesson: "closures",
        applies_to: |language| language.has(Feature::Procedures),
        reading: || Box::new(Isolated),
    },
    Misreading {
        name: "short-lived",
        belief: "a frame is gone once the body that it was made for has its value",
        lesson: "currying",
        applies_to: |language| language.has(Feature::Procedures),
        reading: || Box::new(ShortLived::default()),
    },
    Misreading {
        name: "copied",
        belief: "a proc saves private copies of the variables in scope",
        lesson: "assignment",
        applies_to: |language| language.has(Feature::Assignment),
        reading: || Box::new(Copied),
    },
    Misreading {
        name: "aliased",
        belief: "a let gives its name the location of a variable on its right-hand side",
        lesson: "assignment",
        applies_to: |language| language.has(Feature::Assignment),
        reading: || Box::new(Aliased),
    },
    Misreading {
        name: "unshared",
        belief: "binding a reference or a pair copies the cells that it points at",
        lesson: "references",
        applies_to: |language| language.has(Feature::References) || language.has(Feature::MutablePairs),
        reading: || Box::new(Unshared),
    },
    Misreading {
        name: "by-value",
        belief: "every operand is evaluated, and its value goes into a new location",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Value),
        reading: || Box::new(Passes(Passing::Value)),
    },
    Misreading {
        name: "by-reference",
        belief: "a variable operand passes its location, and any other is evaluated at the call",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Reference),
        reading: || Box::new(Passes(Passing::Reference)),
    },
    Misreading {
        name: "by-name",
        belief: "a variable operand passes its location, and any other is evaluated at each use",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Name),
        reading: || Box::new(Passes(Passing::Name)),
    },
    Misreading {
        name: "by-need",
        belief: "a variable operand passes its location, and any other is evaluated at its first use",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Need),
        reading: || Box::new(Passes(Passing::Need)),
    },
];

impl Misreading {
    pub fn all_for(language: Language) -> impl Iterator<Item = &'static Self> {
        MISREADINGS.iter().filter(move |misreading| (misreading.applies_to)(language))
    }

    /// The one that is the truth under the setting `scoping dynamic`.
    pub fn dynamic() -> &'static Self {
        &MISREADINGS[0]
    }
}

impl PartialEq for Misreading {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The reading with no rule changed.
pub(super) struct Truth;

impl Reading for Truth {}

struct Dynamic;

impl Reading for Dynamic {
    fn env_of_call(&self, _: &Rc<Lambda>, _saved_env: &Env, caller: &Env) -> Env {
        caller.clone()
    }
}

#[derive(Default)]
struct Flat {
    newest: HashMap<Name, (Env, usize)>,
}

impl Reading for Flat {
    fn made(&mut self, frame: &Env) {
        for position in frame.declared().lookup_order().rev() {
            if let Some(name) = frame.declared().name(position) {
                self.newest.insert(name.clone(), (frame.clone(), position));
            }
        }
    }

    fn find(&self, reference: &Reference, env: &Env) -> Option<(Env, usize)> {
        match reference {
            Reference::Named(name) => self.newest.get(name).cloned(),
            Reference::Numbered(_) => env.find(reference),
        }
    }
}

struct Sequential;

impl Reading for Sequential {
    /// Takes a `let` for a `let*`.
    fn reread(&self, expr: &Exp) -> Exp {
        match &expr.kind {
            Kind::Let { binder, rands, body }
                if rands.len() > 1 && matches!(binder.form, Form::Let | Form::VarlangLet | Form::Lets) =>
            {
                let alone = |decl: &Decl| Binder::new(Form::LetStar, [decl.clone()]);
                let bindings = binder.decls.iter().map(alone).zip(rands.iter().cloned()).collect();
                Expr::new(Kind::LetStar { bindings, body: body.clone() }, expr.span.clone())
            }
            _ => expr.clone(),
        }
    }
}

struct Isolated;

impl Reading for Isolated {
    fn env_of_call(&self, lambda: &Rc<Lambda>, saved_env: &Env, _caller: &Env) -> Env {
        match saved_env.contents() {
            Contents::Recursive(group) if group.lambdas.iter().any(|own| Rc::ptr_eq(own, lambda)) => {
                Env::new(&group.binder, Contents::Recursive(group.clone()), None)
            }
            _ => Env::new(&Binder::new(Form::Initial, []), Contents::Values(vec![]), None),
        }
    }
}

#[derive(Default)]
struct ShortLived {
    /// For each evaluation in progress, the frames that it has made. Its value is that of their bodies.
    open: Vec<Vec<Env>>,
    alive: HashSet<usize>,
}

impl Reading for ShortLived {
    fn begins(&mut self, env: &Env) {
        if self.open.is_empty() {
            self.alive.extend(env.frames().map(Env::id));
        }
        self.open.push(vec![]);
    }

    fn made(&mut self, frame: &Env) {
        if let Some(frames) = self.open.last_mut() {
            frames.push(frame.clone());
            self.alive.insert(frame.id());
        }
    }

    fn ends(&mut self) {
        for frame in self.open.pop().unwrap_or_default() {
            self.alive.remove(&frame.id());
        }
    }

    fn find(&self, reference: &Reference, env: &Env) -> Option<(Env, usize)> {
        let mut found = env.find(reference)?;
        while !self.alive.contains(&found.0.id()) {
            let Reference::Named(name) = reference else { return None };
            found = found.0.parent()?.search(name)?;
        }
        Some(found)
    }
}

struct Copied;

impl Reading for Copied {
    fn env_to_save(&self, env: &Env, store: &mut Store<Function>) -> Env {
        let mut copy_of = |denoted: &Value| match *denoted {
            Value::Ref(location) => Value::Ref(store.allocate(store[location].clone())),
            _ => denoted.clone(),
        };
        let frames = Vec::from_iter(env.frames());
        let copy = frames.into_iter().rev().fold(None, |outer, frame| {
            let contents = match frame.contents() {
                Contents::Values(values) => Contents::Values(values.iter().map(&mut copy_of).collect()),
                Contents::Recursive(group) => Contents::Recursive(group.clone()),
            };
            Some(Env::new(frame.binder(), contents, outer))
        });
        copy.unwrap_or_else(|| env.clone())
    }
}

struct Aliased;

impl Reading for Aliased {
    fn passing_of_let(&self) -> Passing {
        Passing::Reference
    }
}

struct Unshared;

impl Reading for Unshared {
    fn bound(&self, value: Value, store: &mut Store<Function>) -> Value {
        let copies =
            Vec::from_iter(value.own_locations().map(|location| store.allocate(store[location].clone())));
        match value {
            Value::Ref(_) => Value::Ref(copies[0]),
            Value::MutPair(_) => Value::MutPair(copies[0]),
            other => other,
        }
    }
}

struct Passes(Passing);

impl Reading for Passes {
    fn passing_of_call(&self, _: Passing) -> Passing {
        self.0
    }
}
