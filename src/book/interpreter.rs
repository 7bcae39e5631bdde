//! All that the rules of `value_of.rs` take for granted: the trampoline, environments and the store.
//! The limits are checked here, and an observer is told of each step here, so that the rules need not.

use std::ops::Range;
use std::rc::Rc;

use super::ribs::{RibContents, Ribs};
use crate::eval::heap::{self, MemoryCharge};
use crate::eval::primitives::{apply_primitive, check_arity, expval_to_proc, is_heavy, values_to_bind};
use crate::eval::{
    Budget, Chain, ExpVal, Failure, Fault, Limit, MAX_SIMPLE_HEIGHT, Observer, Options, Procedure, Store,
};
use crate::stack::{self, Recursion, deeper};
use crate::syntax::{
    Binder, BinderForm, Decl, Exp, ExprKind, Lambda, LetrecGroup, Needs, Passing, Primitive, Reference,
};

pub type Value = ExpVal<Function>;
pub type Env = Ribs<Function>;
pub type Result<T> = std::result::Result<T, Error>;

/// About what one waiting evaluation takes of Rust's own stack. It counts as the program's memory.
const STACK_FOR_A_LEVEL: usize = 1400;

/// What a rule gives: a value, or the expression whose value is also the rule's.
pub enum Bounce {
    Done(Value),
    Tail(Exp, Env),
}

pub enum Error {
    /// A rule went wrong. The trampoline knows at which expression.
    Here(Box<Fault>),
    At(Box<Failure>),
    /// A value on its way to the `try` that has this index among those that wait.
    Raised(Box<(Value, usize)>),
}

/// A `try` that waits for the value of its body.
#[derive(Clone)]
pub struct Try {
    pub body: Exp,
    pub binder: Rc<Binder>,
    pub handler: Exp,
    pub env: Env,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Here(fault.into())
    }
}

impl Error {
    pub fn at(self, expr: &Exp) -> Box<Failure> {
        match self {
            Self::Here(fault) => fault.at(expr),
            Self::At(failure) => failure,
            Self::Raised(raised) => Fault::uncaught(&raised.0).at(expr),
        }
    }
}

/// A procedure or a thunk, as a closure of Rust. The text and the environment are for showing it.
pub struct Function {
    lambda: Rc<Lambda>,
    pub saved_env: Env,
    apply: Box<Apply>,
    _memory: MemoryCharge,
}

type Apply = dyn Fn(&mut Interpreter, Vec<Value>) -> Result<Bounce>;

impl Function {
    pub fn new(
        lambda: &Rc<Lambda>,
        saved_env: &Env,
        apply: impl Fn(&mut Interpreter, Vec<Value>) -> Result<Bounce> + 'static,
    ) -> Rc<Self> {
        let _memory = MemoryCharge::of(heap::cost::<Self>() + size_of_val(&apply));
        Rc::new(Self {
            lambda: lambda.clone(),
            saved_env: saved_env.clone(),
            apply: Box::new(apply),
            _memory,
        })
    }
}

impl Procedure for Function {
    fn lambda(&self) -> &Rc<Lambda> {
        &self.lambda
    }
}

type Rule = fn(&mut Interpreter, &Exp, &Env) -> Result<Bounce>;

/// One way to read programs. A misreading has one of these four parts wrong.
pub struct Reading {
    pub value_of: Rule,
    /// How a call passes its operands, if not as the dialect says.
    pub passing: Option<Passing>,
    /// What a name is bound to, for a value.
    pub bound: fn(&mut Interpreter, Value) -> Value,
    pub environments: Box<dyn Environments>,
}

/// How a name finds its binding. The book's way needs to know nothing but the environment.
pub trait Environments {
    fn find(&self, reference: &Reference, env: &Env) -> Option<(Env, usize)> {
        env.find(reference)
    }

    fn frame_is_made(&mut self, _frame: &Env) {}
    fn evaluation_begins(&mut self, _env: &Env) {}
    fn evaluation_ends(&mut self) {}
}

pub struct Interpreter<'r> {
    pub reading: Reading,
    pub options: &'r Options,
    pub variables_name_locations: bool,
    pub passing: Passing,
    pub checks_operators_last: bool,
    pub store: Store<Function>,
    pub budget: Budget<'r>,
    pub observer: Option<&'r mut dyn Observer<Env, Value>>,
    /// The calls of `value_of` in progress.
    pub depth: usize,
    /// Outermost first.
    pub tries: Vec<Try>,
}

/// The trampoline.
impl Interpreter<'_> {
    pub fn value_of(&mut self, exp: &Exp, env: &Env) -> Result<Value> {
        self.value_by(self.reading.value_of, exp, env)
    }

    /// The same, with another rule for the first step.
    pub fn value_by(&mut self, rule: Rule, exp: &Exp, env: &Env) -> Result<Value> {
        if self.depth > self.options.limits.depth.saturating_add(MAX_SIMPLE_HEIGHT) {
            return Err(Error::At(Fault::Limit(Limit::Depth(self.options.limits.depth)).at(exp)));
        }
        if stack::is_full(Recursion::Evaluation) {
            return Err(Error::At(Fault::Limit(Limit::Stack).at(exp)));
        }
        let _stack = MemoryCharge::of(STACK_FOR_A_LEVEL);
        self.depth += 1;
        self.reading.environments.evaluation_begins(env);
        let mut bounce = self.step(rule, exp, env, false);
        let outcome = loop {
            match bounce {
                Ok(Bounce::Tail(exp, env)) => bounce = self.step(self.reading.value_of, &exp, &env, true),
                Ok(Bounce::Done(value)) => break Ok(value),
                Err(error) => break Err(error),
            }
        };
        self.depth -= 1;
        self.reading.environments.evaluation_ends();
        match &outcome {
            Ok(value) => self.notify(|observer| observer.end(value)),
            Err(Error::Raised(_)) => self.notify(|observer| observer.discard()),
            Err(_) => {}
        }
        outcome
    }

    fn step(&mut self, rule: Rule, exp: &Exp, env: &Env, is_tail: bool) -> Result<Bounce> {
        self.observer.take_if(|observer| observer.begin(exp, env, is_tail).is_break());
        let bounce = deeper(|| {
            self.budget.check()?;
            rule(self, exp, env)
        });
        bounce.map_err(|error| if let Error::Here(fault) = error { Error::At(fault.at(exp)) } else { error })
    }

    pub fn values_of(&mut self, rands: &[Exp], env: &Env) -> Result<Vec<Value>> {
        self.each(rands, |run, rand| run.value_of(rand, env))
    }

    /// The value of each operand, from left to right.
    pub fn each(
        &mut self,
        rands: &[Exp],
        mut value_of: impl FnMut(&mut Self, &Exp) -> Result<Value>,
    ) -> Result<Vec<Value>> {
        let _held_meanwhile = MemoryCharge::of(rands.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(rands.len());
        for rand in rands {
            values.push(value_of(self, rand)?);
        }
        Ok(values)
    }

    /// Passes on an operator. Before chapter 5, it must be a procedure before any operand is evaluated.
    pub fn operator(&self, rator: Value) -> Result<Value> {
        Ok(if self.checks_operators_last { rator } else { Value::Proc(expval_to_proc(rator)?) })
    }

    pub fn apply_procedure(&mut self, function: &Function, args: Vec<Value>) -> Result<Bounce> {
        check_arity(&function.lambda.params, args.len())?;
        self.budget.count_call();
        self.budget.check()?;
        (function.apply)(self, args)
    }

    pub fn value_of_thunk(&mut self, thunk: &Function) -> Result<Value> {
        match self.apply_procedure(thunk, vec![])? {
            Bounce::Tail(rand, saved_env) => self.value_of(&rand, &saved_env),
            Bounce::Done(value) => Ok(value),
        }
    }

    pub fn apply_primitive(&mut self, op: Primitive, args: &[Value]) -> Result<Value> {
        if let Needs::Store(op) = op.needs() {
            let on_write = |locations, contents: &Value| {
                if let Some(observer) = &mut self.observer {
                    observer.write(locations, contents);
                }
            };
            return Ok(self.store.apply(op, args, &self.budget, on_write)?);
        }
        let value = apply_primitive(op, args)?;
        if let (Primitive::Print, [printed]) = (op, args) {
            self.notify(|observer| observer.print(printed));
        }
        self.budget.check_after(is_heavy(op, args, &value))?;
        Ok(value)
    }

    fn notify(&mut self, event: impl FnOnce(&mut dyn Observer<Env, Value>)) {
        if let Some(observer) = &mut self.observer {
            event(*observer);
        }
    }
}

/// Environments.
impl Interpreter<'_> {
    /// The frame that binds a variable, and the variable's position in it.
    pub fn search(&mut self, env: &Env, var: &Exp) -> Result<(Env, usize)> {
        if let ExprKind::Var(var) = &var.kind
            && let Some((frame, position)) = self.reading.environments.find(&var.reference, env)
        {
            self.notify(|observer| observer.found(&frame, position));
            return Ok((frame, position));
        }
        // Under `:set unbound zero`, it is as if a frame of its own bound it.
        let zero = self.options.unbound.as_ref().ok_or_else(|| Error::At(Fault::Unbound.at(var)))?;
        let binder = Binder::new(BinderForm::Initial, [Decl::new(None, None)]);
        Ok((Env::new(&binder, RibContents::Values(vec![zero.into()]), None), 0))
    }

    /// Where variables name locations, each value that has none yet goes into a new one.
    pub fn extend_env(&mut self, binder: &Rc<Binder>, values: Vec<Value>, env: &Env) -> Result<Env> {
        let values = values_to_bind(binder, values)?;
        self.options.admit_in(binder, env)?;
        let denoted = values.into_iter().map(|value| match value {
            Value::Ref(_) if self.variables_name_locations => value,
            _ => {
                let value = (self.reading.bound)(self, value);
                if self.variables_name_locations { Value::Ref(self.newref(value)) } else { value }
            }
        });
        let contents = RibContents::Values(denoted.collect());
        Ok(self.add_frame(binder, contents, env))
    }

    pub fn extend_env_rec(&mut self, group: &Rc<LetrecGroup>, env: &Env) -> Result<Env> {
        self.options.admit_in(&group.binder, env)?;
        Ok(self.add_frame(&group.binder, RibContents::Recursive(group.clone()), env))
    }

    fn add_frame(&mut self, binder: &Rc<Binder>, contents: RibContents<Function>, env: &Env) -> Env {
        let frame = Env::new(binder, contents, Some(env.clone()));
        self.reading.environments.frame_is_made(&frame);
        frame
    }
}

/// Exceptions. A raised value travels as an error of Rust, so each `?` on its way throws an evaluation away.
impl Interpreter<'_> {
    /// The value of a `try`'s body, or else the one that was raised to it.
    pub fn value_of_body(&mut self, waiting: Try) -> Result<std::result::Result<Value, Value>> {
        let (index, body, env) = (self.tries.len(), waiting.body.clone(), waiting.env.clone());
        self.tries.push(waiting);
        let outcome = self.value_of(&body, &env);
        self.tries.truncate(index);
        match outcome {
            Err(Error::Raised(raised)) if raised.1 == index => Ok(Err(raised.0)),
            outcome => outcome.map(Ok),
        }
    }

    /// The index of the nearest `try` that is willing to catch a value.
    pub fn catcher(&mut self, value: &Value, is_willing: impl Fn(&Try) -> bool) -> Result<usize> {
        self.notify(|observer| observer.raise());
        Ok(self.tries.iter().rposition(is_willing).ok_or_else(|| Fault::uncaught(value))?)
    }

    pub fn raise(&mut self, value: Value, is_willing: impl Fn(&Try) -> bool) -> Result<Bounce> {
        let index = self.catcher(&value, is_willing)?;
        Err(Error::Raised((value, index).into()))
    }
}

/// The store.
impl Interpreter<'_> {
    pub fn newref(&mut self, contents: Value) -> usize {
        let location = self.store.allocate(contents);
        self.notify_write(location);
        location
    }

    /// Makes a copy of each of some locations, and gives the first of the new ones.
    pub fn copy_cells(&mut self, locations: Range<usize>) -> usize {
        let first = self.store.next_location();
        let all = Vec::from_iter(locations.map(|location| self.deref(location)));
        // An observer is told once of a row that holds the same, since an array may be very long.
        for row in all.chunk_by(Value::is_same_as) {
            let start = self.store.next_location();
            row.iter().for_each(|contents| _ = self.store.allocate(contents.clone()));
            self.notify(|observer| observer.write(start..start + row.len(), &row[0]));
        }
        first
    }

    pub fn deref(&self, location: usize) -> Value {
        self.store[location].clone()
    }

    pub fn setref(&mut self, location: usize, contents: Value) {
        self.store.write(location, contents);
        self.notify_write(location);
    }

    /// The location that a variable denotes. A thunk, or the closure of a `letrec`, gets a new one.
    pub fn locate(&mut self, denoted: Value) -> usize {
        let location = if let Value::Ref(location) = denoted { location } else { self.newref(denoted) };
        self.notify(|observer| observer.pass(&Value::Ref(location)));
        location
    }

    fn notify_write(&mut self, location: usize) {
        if let Some(observer) = &mut self.observer {
            observer.write(location..location + 1, &self.store[location]);
        }
    }
}
