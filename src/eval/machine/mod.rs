//! The machine: the book's `value-of`, with the evaluations that wait for a value on a stack of its
//! own. An expression in tail position takes the place of its parent, so a loop needs no stack.
//!
//! Every run goes through here, watched or not, so what is traced is what runs.

mod apply;
mod in_place;
mod names;
mod observer;
mod operands;
mod scene;

use std::collections::{HashMap, VecDeque};
use std::ops::ControlFlow::{Break, Continue};

use self::observer::{Careful, Hurried};
pub use self::observer::{Observer, Unobserved};
use super::env::{Slots, Spares};
use super::limits::Budget;
use super::{Env, Failure, Host, Rules, Value};
use crate::syntax::{Exp, Kind, Name, Program};

/// The value of a program in an environment.
pub fn evaluate(
    program: &Program,
    env: &Env,
    rules: &Rules,
    host: &mut dyn Host,
    observer: &mut impl Observer,
) -> Outcome<Value> {
    let root = rules.prepare(program, env.static_env())?;
    let mut machine = Machine::new(rules, host, env);
    // Once the observer has seen enough, the same machine goes on at full speed.
    let mut next = machine.run(root, env.clone(), observer)?;
    loop {
        next = match next {
            Next::Return(value) => return Ok(value),
            Next::Eval(expr, env) if machine.is_plain() => machine.run(expr, env, &mut Hurried)?,
            Next::Eval(expr, env) => machine.run(expr, env, &mut Careful)?,
        }
    }
}

type Outcome<T> = Result<T, Box<Failure>>;

struct Machine<'r> {
    waiting: Vec<Waiting>,
    /// The values of the operands that the waiting evaluations have finished.
    values: Vec<Value>,
    spares: Spares,
    rules: &'r Rules,
    budget: Budget<'r>,
    /// Under the flat misreading, the newest binding of each name.
    newest: HashMap<Name, (Env, usize)>,
    /// The frames of the latest calls, kept only when a limit is near.
    last_calls: VecDeque<Env>,
}

/// An evaluation that has finished `done` operands, and waits for the value of the next.
struct Waiting {
    expr: Exp,
    env: Env,
    done: usize,
}

/// How an evaluation goes on with one of its parts.
enum Step<'e> {
    /// It needs the part's value.
    Await(&'e Exp),
    /// Its own value is the part's: the part is in tail position.
    Become(&'e Exp),
}

/// What the machine does next.
enum Next {
    Eval(Exp, Env),
    Return(Value),
}

impl<'r> Machine<'r> {
    fn new(rules: &'r Rules, host: &'r mut dyn Host, env: &Env) -> Self {
        let budget = Budget::new(rules.limits, host);
        let mut machine = Self {
            waiting: vec![],
            values: vec![],
            spares: Spares::default(),
            rules,
            budget,
            newest: HashMap::new(),
            last_calls: VecDeque::new(),
        };
        env.frames().collect::<Vec<_>>().into_iter().rev().for_each(|frame| machine.overwrite(frame));
        machine
    }

    /// Runs until the program has its value, or the observer wants no more.
    #[inline(never)]
    fn run<O: Observer>(&mut self, expr: Exp, env: Env, observer: &mut O) -> Outcome<Next> {
        let mut current = Waiting { expr, env, done: 0 };
        loop {
            let Waiting { expr, env, done } = current;
            if done == 0 && observer.has_had_enough() {
                return Ok(Next::Eval(expr, env));
            }
            current = match self.value_of(&expr, env, done, observer)? {
                Next::Eval(expr, env) => Waiting { expr, env, done: 0 },
                Next::Return(value) => {
                    observer.value(&value, self.waiting.len());
                    let Some(resumed) = self.waiting.pop() else { return Ok(Next::Return(value)) };
                    self.values.push(value);
                    Waiting { done: resumed.done + 1, ..resumed }
                }
            };
        }
    }

    /// Goes on with an expression whose first `done` operands have been evaluated: one arm a rule.
    #[inline(always)]
    fn value_of<O: Observer>(
        &mut self,
        mut expr: &Exp,
        mut env: Env,
        mut done: usize,
        observer: &mut O,
    ) -> Outcome<Next> {
        /// Gives a fault its place and its scene.
        macro_rules! check {
            ($result:expr) => {
                match $result {
                    Ok(fine) => fine,
                    Err(fault) => return Err(self.failure(fault, expr, &env)),
                }
            };
        }
        let next = loop {
            if done == 0 {
                observer.eval(expr, &env, self.waiting.len());
            }
            let step = match &expr.kind {
                Kind::Const(number) => break Next::Return(number.into()),
                Kind::Var(var) => break Next::Return(check!(self.variable(expr, var, &env, observer))),
                Kind::Proc(lambda) => break Next::Return(Value::closure(lambda, &env)),
                Kind::Prim { .. }
                    if done == 0
                        && let Some(value) = in_place::offset::<O>(expr, &env) =>
                {
                    break Next::Return(value);
                }
                Kind::Prim { op, rands } => match self.next_operand::<O>(rands, &mut done, &env) {
                    Some(rand) => Step::Await(rand),
                    None => break Next::Return(check!(self.primitive(*op, rands.len(), observer))),
                },
                Kind::If { test, then, otherwise } => match check!(self.test::<O>(test, done > 0, 0, &env)) {
                    None => Step::Await(test),
                    Some(true) => Step::Become(then),
                    Some(false) => Step::Become(otherwise),
                },
                Kind::Cond { clauses } => {
                    let step;
                    (step, done) = check!(self.choose_clause::<O>(clauses, done, &env));
                    step
                }
                Kind::Let { binder, rands, body } => match self.next_operand::<O>(rands, &mut done, &env) {
                    Some(rand) => Step::Await(rand),
                    None => {
                        env = check!(self.bind::<O>(binder, rands.len(), &env));
                        Step::Become(body)
                    }
                },
                Kind::LetStar { bindings, body } => {
                    if let Some((binder, _)) = bindings[..done].last() {
                        env = check!(self.bind::<O>(binder, 1, &env));
                    }
                    bindings.get(done).map_or(Step::Become(body), |(_, rhs)| Step::Await(rhs))
                }
                Kind::Letrec { group, body } => {
                    env = check!(self.extend::<O>(&env, &group.binder, Slots::Recursive(group.clone())));
                    Step::Become(body)
                }
                Kind::Call { rator, rands } => match check!(self.call::<O>(rator, rands, &mut done, &env)) {
                    Break(body) => break body,
                    Continue(part) => Step::Await(part),
                },
            };
            expr = match step {
                Step::Become(tail) => tail,
                Step::Await(part) => {
                    check!(self.wait(expr, done, part, &env));
                    part
                }
            };
            done = 0;
            if observer.has_had_enough() {
                return Ok(Next::Eval(expr.clone(), env));
            }
        };
        self.spares.retire(env);
        Ok(next)
    }

    #[inline(always)]
    fn stack_bytes(&self) -> usize {
        size_of_val(&self.waiting[..]) + size_of_val(&self.values[..])
    }
}
