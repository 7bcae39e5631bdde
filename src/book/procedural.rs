//! Running `value_of.rs` on a program. It starts from copies of the machine's values, which the
//! prompt has kept, and a trace is told of its steps in the machine's terms.

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

use super::conversion::{Conversion, ConvertedPairs};
use super::import::Import;
use super::interpreter::{Env, Environments, Function, Interpreter, Reading, Value};
use super::ribs::RibContents;
use super::value_of::{procedure, thunk, value_of};
use crate::eval::threads::ThreadEvent;
use crate::eval::{self, Budget, Chain, Closure, Failure, Host, Observer, Options, Procedure, Start};
use crate::stack::deeper;
use crate::syntax::{Exp, Feature, Passing, Program};
use crate::trace::{Frames, Trace};

struct Lexical;

impl Environments for Lexical {}

impl Reading {
    pub fn of_the_book() -> Self {
        Self { value_of, passing: None, bound: |_, value| value, environments: Box::new(Lexical) }
    }

    /// Runs a program and records up to `max_steps`.
    pub fn trace(
        self,
        program: &Program,
        start: &Start,
        options: &Options,
        max_steps: usize,
        host: &mut dyn Host,
    ) -> Trace {
        Trace::of(program, start, options, Frames::default(), max_steps, |observer| {
            let mut mirror =
                ConvertingObserver { observer, frames: HashMap::new(), pairs: ConvertedPairs::new() };
            self.run(program, start, options, host, Some(&mut mirror)).map(|value| mirror.value(&value))
        })
    }

    pub fn run(
        mut self,
        program: &Program,
        start: &Start,
        options: &Options,
        host: &mut dyn Host,
        mut mirror: Option<&mut ConvertingObserver>,
    ) -> Result<Value, Box<Failure>> {
        // Where the dialect rejects unbound names before the run, so does each model of it. Views show
        // the addresses that this works out, and the rules make no use of them.
        let root = options.prepare(program, start.env.static_env())?;
        let mut import = Import::new(|lambda, saved_env, is_thunk| match is_thunk {
            true => thunk(&lambda.body, saved_env),
            false => procedure(lambda, saved_env),
        });
        let (store, init_env) = import.start(start);
        import.frames.iter().for_each(|(_, ribs)| self.environments.frame_is_made(ribs));
        if let Some(mirror) = &mut mirror {
            mirror.frames.extend(import.frames.into_iter().map(|(env, ribs)| (ribs.id(), (ribs, env))));
        }
        let passing = program.language.passing();
        let mut run = Interpreter {
            variables_name_locations: passing.is_some(),
            passing: self.passing.or(passing).unwrap_or(Passing::Value),
            checks_operators_last: program.language.has(Feature::Control),
            reading: self,
            options,
            store,
            budget: Budget::new(options.limits, host),
            observer: mirror.map(|mirror| mirror as _),
            depth: 0,
            tries: vec![],
        };
        run.value_of(&root, &init_env).map_err(|error| error.at(&root))
    }
}

/// From this model's values to the machine's, on their way to an observer.
pub struct ConvertingObserver<'o> {
    observer: &'o mut dyn Observer,
    /// By their identities. Each is held, so that no other takes that.
    frames: HashMap<usize, (Env, eval::Env)>,
    pairs: ConvertedPairs<Function, Closure>,
}

impl ConvertingObserver<'_> {
    fn env(&mut self, ribs: &Env) -> eval::Env {
        if let Some((_, known)) = self.frames.get(&ribs.id()) {
            return known.clone();
        }
        let parent = ribs.parent().map(|parent| deeper(|| self.env(parent)));
        let env = match ribs.contents() {
            RibContents::Recursive(group) => eval::Env::letrec_for_showing(group, parent),
            RibContents::Values(values) => {
                eval::Env::new(ribs.binder(), values.iter().map(|value| self.value(value)).collect(), parent)
            }
        };
        self.frames.insert(ribs.id(), (ribs.clone(), env.clone()));
        env
    }
}

impl Conversion<Function, Closure> for ConvertingObserver<'_> {
    fn pairs(&mut self) -> &mut ConvertedPairs<Function, Closure> {
        &mut self.pairs
    }

    fn procedure(&mut self, function: &Function, is_thunk: bool) -> eval::Value {
        let closure = Closure::for_showing(function.lambda(), &self.env(&function.saved_env));
        if is_thunk { eval::Value::Thunk(closure) } else { eval::Value::Proc(closure) }
    }
}

impl Observer<Env, Value> for ConvertingObserver<'_> {
    fn begin(&mut self, expr: &Exp, env: &Env, is_tail: bool) -> ControlFlow<()> {
        let env = self.env(env);
        self.observer.begin(expr, &env, is_tail)
    }

    fn found(&mut self, frame: &Env, position: usize) {
        let frame = self.env(frame);
        self.observer.found(&frame, position);
    }

    fn end(&mut self, value: &Value) {
        let value = self.value(value);
        self.observer.end(&value);
    }

    fn pass(&mut self, location: &Value) {
        let location = self.value(location);
        self.observer.pass(&location);
    }

    fn write(&mut self, locations: Range<usize>, contents: &Value) {
        let contents = self.value(contents);
        self.observer.write(locations, &contents);
    }

    fn print(&mut self, value: &Value) {
        let value = self.value(value);
        self.observer.print(&value);
    }

    fn raise(&mut self) {
        self.observer.raise();
    }

    fn discard(&mut self) {
        self.observer.discard();
    }

    fn on_event(&mut self, event: ThreadEvent) {
        self.observer.on_event(event);
    }
}
