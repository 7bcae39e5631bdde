//! All that a short run makes under one reading: what a worksheet or a question is about.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::import::as_ribs;
use super::log::{Log, Lookup};
use super::misreadings::{Misreading, Truth};
use super::procedural::{Env, Function, Interpreter, Reading, Value, function};
use super::ribs::Contents;
use crate::error_kind::ErrorKind;
use crate::eval::{self, Budget, Chain, Failure, Host, Options, Procedure, Start};
use crate::syntax::{Binder, Form, Lambda, Program};

pub struct Record {
    /// In the order in which they are made, after the starting one.
    pub frames: Vec<Frame>,
    /// At the end.
    pub store: Vec<Datum>,
    pub outcome: Result<Datum, Box<Failure>>,
    pub lookups: Vec<Lookup>,
}

pub struct Frame {
    pub binder: Rc<Binder>,
    /// By position.
    pub values: Vec<Datum>,
    pub parent: Link,
}

/// A pointer to a frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    To(usize),
    Nowhere,
    /// It plays no part, or leads to a frame that only the misreading makes.
    Any,
}

/// A value as it prints, with [`Datum::CODE`] in the place of each closure or thunk.
pub struct Datum {
    pub text: String,
    pub closures: Vec<Closure>,
}

pub struct Closure {
    pub lambda: Rc<Lambda>,
    pub saved: Link,
    pub is_thunk: bool,
}

impl Datum {
    pub const CODE: &str = "<proc>";
    /// A longer one ends in `…`.
    pub const ROOM: usize = 2000;
}

impl Record {
    /// Runs a program in a starting environment. With no misreading, the rules say how names are found.
    pub fn of(
        program: &Program,
        start: &Start,
        options: &Options,
        misreading: Option<&Misreading>,
        host: &mut dyn Host,
    ) -> Self {
        let misreading = misreading.or((options.lookup == eval::Lookup::Dynamic).then(Misreading::dynamic));
        let mut reading: Box<dyn Reading> =
            misreading.map_or(Box::new(Truth), |misreading| (misreading.reading)());
        let (init_env, store) = as_ribs(start, &mut *reading);
        let mut log = Log::new(Some(vec![init_env.clone()]));
        let (budget, passing) = (Budget::new(options.limits, host), program.language.passing());
        let mut interpreter =
            Interpreter { reading, options, store, passing, budget, log: &mut log, depth: 0 };
        let outcome = options
            .prepare(program, start.env.static_env())
            .and_then(|_| interpreter.value_of(&program.root, &init_env));
        let store = interpreter.store;

        let mut numbers =
            Numbers { of: HashMap::new(), saves_nothing: misreading == Some(Misreading::dynamic()) };
        let mut shown = Vec::new();
        for frame in log.frames.iter().flatten() {
            // A `lets` substitutes, and makes no frame.
            let is_shown = frame.declared().form != Form::Lets;
            numbers.of.insert(
                frame.id(),
                if is_shown { Link::To(shown.len()) } else { numbers.link(frame.parent()) },
            );
            shown.extend(is_shown.then_some(frame));
        }
        Self {
            frames: shown.into_iter().map(|frame| numbers.frame(frame)).collect(),
            store: store.cells().iter().map(|contents| numbers.datum(contents)).collect(),
            outcome: outcome.map(|value| numbers.datum(&value)),
            lookups: log.lookups,
        }
    }

    pub fn summary(&self) -> Result<&str, ErrorKind> {
        self.outcome.as_ref().map(|value| &*value.text).map_err(|failure| failure.kind())
    }

    /// Whether the run came to its end.
    pub fn is_known(&self) -> bool {
        !matches!(self.summary(), Err(ErrorKind::Limit | ErrorKind::Interrupted))
    }
}

struct Numbers {
    of: HashMap<usize, Link>,
    saves_nothing: bool,
}

impl Numbers {
    fn link(&self, frame: Option<&Env>) -> Link {
        let unnumbered =
            |frame: &Env| if frame.declared().decls.is_empty() { Link::Nowhere } else { Link::Any };
        frame.map_or(Link::Nowhere, |frame| {
            self.of.get(&frame.id()).copied().unwrap_or_else(|| unnumbered(frame))
        })
    }

    fn frame(&self, frame: &Env) -> Frame {
        let values = match frame.contents() {
            Contents::Values(values) => values.iter().map(|value| self.datum(value)).collect(),
            Contents::Recursive(group) => {
                group.lambdas.iter().map(|lambda| self.datum(&function(lambda, frame))).collect()
            }
        };
        Frame { binder: frame.binder().clone(), values, parent: self.link(frame.parent()) }
    }

    fn datum(&self, value: &Value) -> Datum {
        let closure = |function: &Function, is_thunk: bool| {
            let saved = if self.saves_nothing && !is_thunk {
                Link::Any
            } else {
                self.link(Some(&function.saved_env))
            };
            Closure { lambda: function.lambda().clone(), saved, is_thunk }
        };
        if let Value::Thunk(thunk) = value {
            return Datum { text: Datum::CODE.into(), closures: vec![closure(thunk, true)] };
        }
        let closures = RefCell::new(Vec::new());
        let text = value.show_with(Datum::ROOM, &|function| {
            closures.borrow_mut().push(closure(function, false));
            Some(Datum::CODE.into())
        });
        Datum { text, closures: closures.take() }
    }
}
