//! The machine's values and environments as a model has them, so that every model starts from the
//! values that the prompt has kept.

use std::collections::HashMap;
use std::rc::Rc;

use super::procedural::state::thunk;
use super::procedural::{self, Function, Reading, function};
use super::ribs::Contents;
use crate::eval::{Chain, Closure, Env, ExpVal, Pair, Procedure, Start, Store, Value};
use crate::stack::deeper;

/// The pairs that have been imported, so that shared parts stay shared.
pub type Pairs<P> = HashMap<*const Pair<Closure>, ExpVal<P>>;

pub trait Importer {
    type Procedure: Procedure;

    fn pairs(&mut self) -> &mut Pairs<Self::Procedure>;
    fn procedure(&mut self, closure: &Closure) -> ExpVal<Self::Procedure>;

    fn value(&mut self, value: &Value) -> ExpVal<Self::Procedure> {
        match value {
            Value::Int(int) => ExpVal::Int(*int),
            Value::Real(real) => ExpVal::Real(*real),
            Value::True => ExpVal::True,
            Value::False => ExpVal::False,
            Value::Empty => ExpVal::Empty,
            Value::Big(big) => ExpVal::Big(big.clone()),
            Value::Ref(location) => ExpVal::Ref(*location),
            Value::MutPair(left) => ExpVal::MutPair(*left),
            Value::Proc(closure) | Value::Thunk(closure) => deeper(|| self.procedure(closure)),
            Value::Pair(pair) if let Some(known) = self.pairs().get(&Rc::as_ptr(pair)) => known.clone(),
            Value::Pair(pair) => {
                let imported = deeper(|| ExpVal::cons(self.value(&pair.car), self.value(&pair.cdr)));
                self.pairs().insert(Rc::as_ptr(pair), imported.clone());
                imported
            }
        }
    }
}

/// An environment and a store for the procedural model. The reading sees each frame being made.
pub fn as_ribs(
    Start { env, store }: &Start,
    reading: &mut dyn Reading,
) -> (procedural::Env, Store<Function>) {
    let mut importer = ToRibs { reading, frames: HashMap::new(), pairs: Pairs::new() };
    let contents = |cell: &Value| match cell {
        Value::Thunk(delayed) => thunk(&delayed.lambda().body, &importer.env(&delayed.saved_env)),
        value => importer.value(value),
    };
    let store = store.cells().iter().map(contents).collect();
    (importer.env(env), store)
}

struct ToRibs<'r> {
    reading: &'r mut dyn Reading,
    frames: HashMap<Env, procedural::Env>,
    pairs: Pairs<Function>,
}

impl ToRibs<'_> {
    fn env(&mut self, env: &Env) -> procedural::Env {
        if let Some(known) = self.frames.get(env) {
            return known.clone();
        }
        let saved_env = env.parent().map(|parent| deeper(|| self.env(parent)));
        let contents = match env.group() {
            Some(group) => Contents::Recursive(group.clone()),
            None => Contents::Values(env.values().map(|value| self.value(&value)).collect()),
        };
        let ribs = procedural::Env::new(env.binder(), contents, saved_env);
        self.reading.made(&ribs);
        self.frames.insert(env.clone(), ribs.clone());
        ribs
    }
}

impl Importer for ToRibs<'_> {
    type Procedure = Function;

    fn pairs(&mut self) -> &mut Pairs<Function> {
        &mut self.pairs
    }

    fn procedure(&mut self, closure: &Closure) -> procedural::Value {
        function(closure.lambda(), &self.env(&closure.saved_env))
    }
}
