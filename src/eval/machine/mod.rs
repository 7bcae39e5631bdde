//! The machine: the book's `value-of`, with the evaluations that wait for a value on a stack of its
//! own. An expression in tail position takes the place of its parent, so a loop needs no stack.
//!
//! Every run goes through here, watched or not, so what is traced is what runs.

mod in_place;
mod names;
mod observer;
mod scene;

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use self::observer::Hurried;
pub use self::observer::{Observer, Unobserved};
use super::env::{Slots, Spares};
use super::limits::Budget;
use super::primitives::{
    apply_primitive, check_arity, is_heavy, procedure, small_arithmetic, truth, values_to_bind,
};
use super::{Closure, Env, Failure, Fault, Host, Limit, Lookup, MAX_PRINTED, Rules, Value};
use crate::syntax::{Binder, Exp, Form, Kind, Name, Primitive, Program};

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
    let mut next = machine.run(Next::Eval(root, env.clone()), observer)?;
    loop {
        next = match next {
            Next::Return(value) => return Ok(value),
            _ if machine.is_plain() => machine.run(next, &mut Hurried)?,
            _ => machine.run(next, &mut observer::Careful)?,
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
    /// Under [`Lookup::Flat`], the newest binding of each name.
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
    fn run<O: Observer>(&mut self, mut next: Next, observer: &mut O) -> Outcome<Next> {
        loop {
            let (expr, env, done) = match next {
                Next::Eval(..) if observer.has_had_enough() => return Ok(next),
                Next::Eval(expr, env) => (expr, env, 0),
                Next::Return(value) => {
                    observer.value(&value, self.waiting.len());
                    let Some(Waiting { expr, env, done }) = self.waiting.pop() else {
                        return Ok(Next::Return(value));
                    };
                    self.values.push(value);
                    (expr, env, done + 1)
                }
            };
            next = self.value_of(&expr, env, done, observer)?;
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
                Kind::Var(_)
                    if O::IN_PLACE
                        && let Some(value) = in_place::value(expr, &env) =>
                {
                    break Next::Return(value);
                }
                Kind::Var(var) => break Next::Return(check!(self.apply_env(&env, var, observer))),
                Kind::Proc(lambda) => break Next::Return(Value::closure(lambda, &env)),
                Kind::Prim { .. }
                    if O::IN_PLACE
                        && done == 0
                        && let Some(value) = in_place::value(expr, &env) =>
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
                Kind::Call { rator, rands }
                    if O::IN_PLACE
                        && done == 0
                        && let Some((lambda, saved_env, arg)) = in_place::call(rator, rands, &env) =>
                {
                    let callee = self.spares.extend(saved_env, &lambda.params, Slots::One(arg));
                    check!(self.count_call(&callee));
                    break Next::Eval(lambda.body.clone(), callee);
                }
                Kind::Call { rator, rands } => {
                    match check!(self.next_of_call::<O>(rator, rands, &mut done, &env)) {
                        Some(part) => Step::Await(part),
                        None => break check!(self.apply_procedure::<O>(rands.len(), &env)),
                    }
                }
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

    /// Sets an evaluation aside until `part` has a value.
    #[inline(always)]
    fn wait(&mut self, expr: &Exp, done: usize, part: &Exp, env: &Env) -> Result<(), Fault> {
        // Simple parts are exempt, so that the limit falls in the same place when they are
        // evaluated in place.
        if self.waiting.len() >= self.budget.limits.depth && !part.is_simple() {
            return Err(Fault::Limit(Limit::Depth(self.budget.limits.depth)));
        }
        self.waiting.push(Waiting { expr: expr.clone(), env: env.clone(), done });
        Ok(())
    }

    /// The first operand that must be waited for. With none, all their values are on the stack.
    #[inline(always)]
    fn next_operand<'e, O: Observer>(
        &mut self,
        rands: &'e [Exp],
        done: &mut usize,
        env: &Env,
    ) -> Option<&'e Exp> {
        while let Some(rand) = rands.get(*done) {
            let Some(value) = O::IN_PLACE.then(|| in_place::value(rand, env)).flatten() else {
                return Some(rand);
            };
            self.values.push(value);
            *done += 1;
        }
        None
    }

    /// The same for a call, whose operator must be a procedure before any operand is evaluated.
    #[inline(always)]
    fn next_of_call<'e, O: Observer>(
        &mut self,
        rator: &'e Exp,
        rands: &'e [Exp],
        done: &mut usize,
        env: &Env,
    ) -> Result<Option<&'e Exp>, Fault> {
        if let Some(rator) = self.next_operand::<O>(std::slice::from_ref(rator), done, env) {
            return Ok(Some(rator));
        }
        procedure(&self.values[self.values.len() - *done])?;
        let mut rands_done = *done - 1;
        let next = self.next_operand::<O>(rands, &mut rands_done, env);
        *done = rands_done + 1;
        Ok(next)
    }

    /// The outcome of a test, unless it must be waited for. `part` is its number, for a report.
    #[inline(always)]
    fn test<O: Observer>(
        &mut self,
        test: &Exp,
        evaluated: bool,
        part: usize,
        env: &Env,
    ) -> Result<Option<bool>, Fault> {
        if evaluated {
            return truth(&self.pop(), part).map(Some);
        }
        Ok(O::IN_PLACE.then(|| in_place::test(test, env)).flatten())
    }

    /// How a `cond` goes on after `done` tests, and how many it has done by then.
    fn choose_clause<'e, O: Observer>(
        &mut self,
        clauses: &'e [(Exp, Exp)],
        done: usize,
        env: &Env,
    ) -> Result<(Step<'e>, usize), Fault> {
        for (index, (test, then)) in clauses.iter().enumerate().skip(done.saturating_sub(1)) {
            match self.test::<O>(test, index < done, 2 * index, env)? {
                None => return Ok((Step::Await(test), index)),
                Some(true) => return Ok((Step::Become(then), index)),
                Some(false) => {}
            }
        }
        Err(Fault::NoMatch)
    }

    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.values.pop().unwrap_or_default()
    }

    /// The values of the last `count` operands, as the contents of a frame.
    #[inline(always)]
    fn pop_slots(&mut self, count: usize) -> Slots {
        match count {
            1 => Slots::One(self.pop()),
            _ => Slots::of(self.values.drain(self.values.len() - count..)),
        }
    }

    /// Applies a primitive to the values on the stack.
    #[inline(always)]
    fn primitive(
        &mut self,
        op: Primitive,
        count: usize,
        observer: &mut impl Observer,
    ) -> Result<Value, Fault> {
        if let (2, [.., Value::Int(a), Value::Int(b)]) = (count, &self.values[..])
            && let Some(int) = small_arithmetic(op, *a, *b)
        {
            std::mem::forget((self.values.pop(), self.values.pop())); // Integers need no dropping.
            return Ok(Value::Int(int));
        }
        self.any_primitive(op, count, observer)
    }

    #[inline(never)]
    fn any_primitive(
        &mut self,
        op: Primitive,
        count: usize,
        observer: &mut impl Observer,
    ) -> Result<Value, Fault> {
        let first = self.values.len() - count;
        let args = &self.values[first..];
        let value = apply_primitive(op, args)?;
        if let (Primitive::Print, [printed]) = (op, args) {
            let line = printed.show(MAX_PRINTED);
            observer.print(&line);
            self.budget.host.print(&line);
        }
        let heavy = op == Primitive::Print || is_heavy(args, &value);
        self.values.truncate(first);
        if heavy {
            self.budget.review(self.stack_bytes())?
        } else {
            self.budget.check_memory(self.stack_bytes())?
        }
        Ok(value)
    }

    /// The environment of the body of a `let`, whose operands' values are on the stack.
    #[inline(never)]
    fn bind<O: Observer>(&mut self, binder: &Rc<Binder>, count: usize, env: &Env) -> Result<Env, Fault> {
        let slots = match binder.form {
            Form::Unpack | Form::Lete => {
                Slots::of(values_to_bind(binder, self.values.split_off(self.values.len() - count))?)
            }
            _ => self.pop_slots(count),
        };
        self.budget.check_memory(self.stack_bytes())?;
        self.extend::<O>(env, binder, slots)
    }

    /// Calls the procedure that is on the stack under its arguments.
    #[inline(always)]
    fn apply_procedure<O: Observer>(&mut self, count: usize, caller: &Env) -> Result<Next, Fault> {
        let args = self.pop_slots(count);
        let rator = self.pop();
        let Closure { lambda, saved_env } = procedure(&rator)?;
        check_arity(lambda, count)?;
        let outer = if !O::IN_PLACE && self.rules.lookup == Lookup::Dynamic { caller } else { saved_env };
        let callee = self.extend::<O>(outer, &lambda.params, args)?;
        self.count_call(&callee)?;
        Ok(Next::Eval(lambda.body.clone(), callee))
    }

    #[inline(always)]
    fn count_call(&mut self, callee: &Env) -> Result<(), Fault> {
        if self.budget.count_call(self.stack_bytes()) { self.review_call(callee) } else { Ok(()) }
    }

    #[inline(always)]
    fn stack_bytes(&self) -> usize {
        size_of_val(&self.waiting[..]) + size_of_val(&self.values[..])
    }
}

/// How an evaluation goes on with one of its parts.
enum Step<'e> {
    /// It needs the part's value.
    Await(&'e Exp),
    /// Its own value is the part's: the part is in tail position.
    Become(&'e Exp),
}
