//! How students misread a program. Each misreading is the book's reading with one part replaced.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::book::Bounce::{self, Done, Tail};
use crate::book::{
    Env, Environments, Function, Interpreter, Reading, Result, RibContents, Try, Value, procedure, value_of,
    value_of_operand,
};
use crate::eval::primitives::expval_to_proc;
use crate::eval::{Chain, Host, Options, Procedure, Resolution, Start, evaluate};
use crate::syntax::{
    Binder, BinderForm, Exp, ExprKind, Feature, Language, Name, Passing, Program, Reference,
};
use crate::trace::{Frames, Trace};

pub struct Misreading {
    pub name: &'static str,
    /// What the student believes.
    pub belief: &'static str,
    /// The name of the lesson on the rule that it gets wrong.
    pub lesson: &'static str,
    applies_to: fn(Language) -> bool,
    change: fn(Reading) -> Reading,
}

/// Most of these follow misconceptions that Kuang-Chen Lu and Shriram Krishnamurthi found among students.
pub static MISREADINGS: [Misreading; 14] = [
    Misreading {
        name: "dynamic",
        belief: "a body sees its caller's environment",
        lesson: "dynamic-scope",
        applies_to: |_| true,
        change: |book| Reading { value_of: dynamic, ..book },
    },
    Misreading {
        name: "flat",
        belief: "there is one environment, and a binding overwrites",
        lesson: "let",
        applies_to: |_| true,
        change: |book| Reading { environments: Box::new(Flat::default()), ..book },
    },
    Misreading {
        name: "sequential",
        belief: "a let's right-hand sides see the earlier ones",
        lesson: "several-names",
        applies_to: Language::has_wide_frames,
        change: |book| Reading { value_of: sequential, ..book },
    },
    Misreading {
        name: "isolated",
        belief: "a body sees only its parameters, and the procedures of its own letrec",
        lesson: "closures",
        applies_to: |language| language.has(Feature::Procedures),
        change: |book| Reading { value_of: isolated, ..book },
    },
    Misreading {
        name: "short-lived",
        belief: "a frame is gone once the body that it was made for has its value",
        lesson: "currying",
        applies_to: |language| language.has(Feature::Procedures),
        change: |book| Reading { environments: Box::new(ShortLived::default()), ..book },
    },
    Misreading {
        name: "copied",
        belief: "a proc saves private copies of the variables in scope",
        lesson: "assignment",
        applies_to: |language| language.has(Feature::Assignment),
        change: |book| Reading { value_of: copied, ..book },
    },
    Misreading {
        name: "aliased",
        belief: "a let gives its name the location of a variable on its right-hand side",
        lesson: "assignment",
        applies_to: |language| language.has(Feature::Assignment),
        change: |book| Reading { value_of: aliased, ..book },
    },
    Misreading {
        name: "unshared",
        belief: "binding a reference, a pair or an array copies its cells",
        lesson: "references",
        applies_to: |language| {
            [Feature::References, Feature::MutablePairs, Feature::Arrays].iter().any(|&it| language.has(it))
        },
        change: |book| Reading { bound: unshared, ..book },
    },
    Misreading {
        name: "by-value",
        belief: "every operand is evaluated, and its value goes into a new location",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Value),
        change: |book| Reading { passing: Some(Passing::Value), ..book },
    },
    Misreading {
        name: "by-reference",
        belief: "a variable operand passes its location, and any other is evaluated at the call",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Reference),
        change: |book| Reading { passing: Some(Passing::Reference), ..book },
    },
    Misreading {
        name: "by-name",
        belief: "a variable operand passes its location, and any other is evaluated at each use",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Name),
        change: |book| Reading { passing: Some(Passing::Name), ..book },
    },
    Misreading {
        name: "by-need",
        belief: "a variable operand passes its location, and any other is evaluated at its first use",
        lesson: "passing",
        applies_to: |language| language.passing().is_some_and(|way| way != Passing::Need),
        change: |book| Reading { passing: Some(Passing::Need), ..book },
    },
    Misreading {
        name: "enclosing",
        belief: "a raise goes only to a waiting try whose body holds it in the text",
        lesson: "handlers",
        applies_to: |language| language.has(Feature::Exceptions),
        change: |book| Reading { value_of: enclosing, ..book },
    },
    Misreading {
        name: "resumed",
        belief: "the handler's value becomes that of the raise, and the body goes on",
        lesson: "handlers",
        applies_to: |language| language.has(Feature::Exceptions),
        change: |book| Reading { value_of: resumed, ..book },
    },
];

impl Misreading {
    /// The belief, which takes in exercise 4.36 where there are arrays.
    pub fn belief_in(&self, language: Language) -> String {
        match self.belief.strip_prefix("a variable operand").filter(|_| language.has(Feature::Arrays)) {
            Some(rest) => format!("an operand that is a variable or an `arrayref`{rest}"),
            None => self.belief.into(),
        }
    }

    /// `value_of.rs` cannot switch threads, so they have only the one misreading that the machine has too.
    pub fn all_for(language: Language) -> impl Iterator<Item = &'static Self> {
        let can_run =
            move |misreading: &&Self| !language.has(Feature::Threads) || *misreading == Self::dynamic();
        MISREADINGS.iter().filter(move |misreading| (misreading.applies_to)(language)).filter(can_run)
    }

    pub fn reading(&self) -> Reading {
        (self.change)(Reading::of_the_book())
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

/// The record of a whole run: under a misreading, or else as the settings say. Only the limits bound it.
pub fn trace_under(
    misreading: Option<&Misreading>,
    program: &Program,
    start: &Start,
    options: &Options,
    host: &mut dyn Host,
) -> Trace {
    let misreading = misreading.or((options.resolution == Resolution::Dynamic).then(Misreading::dynamic));
    let mut trace = prefix_under(misreading, program, start, options, usize::MAX, host);
    if misreading == Some(Misreading::dynamic()) {
        trace.options.resolution = Resolution::Dynamic;
    }
    trace
}

/// The record of up to `max_steps`: under a misreading, or else as the book has it.
pub(super) fn prefix_under(
    misreading: Option<&Misreading>,
    program: &Program,
    start: &Start,
    options: &Options,
    max_steps: usize,
    host: &mut dyn Host,
) -> Trace {
    if !program.language.has(Feature::Threads) {
        let reading = misreading.map_or_else(Reading::of_the_book, Misreading::reading);
        return reading.trace(program, start, options, max_steps, host);
    }
    let resolution = if misreading.is_some() { Resolution::Dynamic } else { options.resolution };
    let options = Options { resolution, ..options.clone() };
    Trace::of(program, start, &options, Frames::default(), max_steps, |observer| {
        Ok(evaluate(program, start, &options, host, Some(observer))?.0)
    })
}

/// The rule of a call whose frame extends the environment that `outer` chooses.
fn call(run: &mut Interpreter, exp: &Exp, env: &Env, outer: impl Fn(&Function) -> Env) -> Result<Bounce> {
    let ExprKind::Call { rator, rands } = &exp.kind else { return value_of(run, exp, env) };
    let rator = run.value_of(rator, env).and_then(|value| run.operator(value))?;
    let args = run.each(rands, |run, rand| value_of_operand(run, rand, run.passing, env))?;
    let proc = expval_to_proc(rator)?;
    let moved = expval_to_proc(procedure(proc.lambda(), &outer(&proc)))?;
    run.apply_procedure(&moved, args)
}

fn dynamic(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    call(run, exp, env, |_| env.clone())
}

fn isolated(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    call(run, exp, env, |proc| match proc.saved_env.contents() {
        RibContents::Recursive(group) if group.lambdas.iter().any(|own| Rc::ptr_eq(own, proc.lambda())) => {
            Env::new(&group.binder, RibContents::Recursive(group.clone()), None)
        }
        _ => Env::new(&Binder::new(BinderForm::Initial, []), RibContents::Values(vec![]), None),
    })
}

/// Takes a `let` for a `let*`.
fn sequential(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    match &exp.kind {
        ExprKind::Let { binder, rands, body }
            if rands.len() > 1
                && matches!(binder.form, BinderForm::Let | BinderForm::VarlangLet | BinderForm::Lets) =>
        {
            let mut env = env.clone();
            for (decl, rhs) in binder.decls.iter().zip(rands) {
                let value = run.value_of(rhs, &env)?;
                env = run.extend_env(&Binder::new(BinderForm::LetStar, [decl.clone()]), vec![value], &env)?;
            }
            Ok(Tail(body.clone(), env))
        }
        _ => value_of(run, exp, env),
    }
}

/// Passes the right-hand sides of a `let` or a `let*` by reference.
fn aliased(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    match &exp.kind {
        ExprKind::Let { binder, rands, body } if binder.form == BinderForm::Let => {
            let locations =
                run.each(rands, |run, rand| value_of_operand(run, rand, Passing::Reference, env))?;
            Ok(Tail(body.clone(), run.extend_env(binder, locations, env)?))
        }
        ExprKind::LetStar { bindings, body } => {
            let mut env = env.clone();
            for (binder, rhs) in bindings {
                let location = value_of_operand(run, rhs, Passing::Reference, &env)?;
                env = run.extend_env(binder, vec![location], &env)?;
            }
            Ok(Tail(body.clone(), env))
        }
        _ => value_of(run, exp, env),
    }
}

/// A `proc` saves a copy of its environment, in which each variable has a new location.
fn copied(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    let ExprKind::Proc(lambda) = &exp.kind else { return value_of(run, exp, env) };
    let mut copy_of = |denoted: &Value| match *denoted {
        Value::Ref(location) => Value::Ref(run.newref(run.deref(location))),
        _ => denoted.clone(),
    };
    let copy = Vec::from_iter(env.frames()).into_iter().rev().fold(None, |outer, frame| {
        let contents = match frame.contents() {
            RibContents::Values(values) => RibContents::Values(values.iter().map(&mut copy_of).collect()),
            RibContents::Recursive(group) => RibContents::Recursive(group.clone()),
        };
        Some(Env::new(frame.binder(), contents, outer))
    });
    Ok(Done(procedure(lambda, copy.as_ref().unwrap_or(env))))
}

fn enclosing(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    let ExprKind::Raise(rand) = &exp.kind else { return value_of(run, exp, env) };
    let value = run.value_of(rand, env)?;
    run.raise(value, |waiting| waiting.body.span.contains(&exp.span))
}

/// The handler runs while all else waits. A `raise` inside it still goes further out.
fn resumed(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    let ExprKind::Raise(rand) = &exp.kind else { return value_of(run, exp, env) };
    let value = run.value_of(rand, env)?;
    let index = run.catcher(&value, |_| true)?;
    let set_aside = run.tries.split_off(index);
    let Try { binder, handler, env, .. } = &set_aside[0];
    let env = run.extend_env(binder, vec![value], env)?;
    let value = run.value_of(handler, &env)?;
    run.tries.extend(set_aside);
    Ok(Done(value))
}

fn unshared(run: &mut Interpreter, value: Value) -> Value {
    value.moved_to(run.copy_cells(value.own_locations()))
}

#[derive(Default)]
struct Flat {
    newest: HashMap<Name, (Env, usize)>,
}

impl Environments for Flat {
    fn frame_is_made(&mut self, frame: &Env) {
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

#[derive(Default)]
struct ShortLived {
    /// For each evaluation in progress, the frames that it has made. Its value is that of their bodies.
    open: Vec<Vec<Env>>,
    alive: HashSet<usize>,
}

impl Environments for ShortLived {
    fn evaluation_begins(&mut self, env: &Env) {
        if self.open.is_empty() {
            self.alive.extend(env.frames().map(Env::id));
        }
        self.open.push(vec![]);
    }

    fn frame_is_made(&mut self, frame: &Env) {
        if let Some(frames) = self.open.last_mut() {
            frames.push(frame.clone());
            self.alive.insert(frame.id());
        }
    }

    fn evaluation_ends(&mut self) {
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
