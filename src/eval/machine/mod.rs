//! The machine: the book's `value-of`, with the evaluations that wait for a value on a stack of its
//! own. An expression in tail position takes the place of its parent, so a loop needs no stack.
//!
//! Every run goes through these same rules, watched or not, so what is traced is what runs.
//!
//! `eval/compile.rs` sorts expressions into two kinds. A *simple* one is a constant, a variable, a `proc`, or
//! a primitive of up to two simple operands, and is evaluated by recursion. Any other is *compound*: a list
//! of operands and a rule. It stands on the stack while it waits for an operand.
//!
//! For speed, a variable is found by its lexical address. Its name is searched for only under dynamic scope,
//! or after a procedure was kept under dynamic scope, since the address may not hold then.
//!
//! Counting references frees everything, because no values point at each other in a circle. The frame of a
//! `letrec` holds no closure, but makes one at each look-up, and a location is a number and not a pointer.
//!
//! Varlang's `lets` does not copy its body. It makes a frame that is never shown, and the printer writes that
//! frame's values into the body. So it looks like substitution, and costs no more than a `let`.

mod control;
mod notify;
mod scheduler;
mod simple;
mod state;
mod threads;

use std::rc::Rc;

use self::scheduler::Scheduler;
use super::chain::STRIDE;
use super::code::{Code, CompileMode, Compound, FrameLayout, PassingAndThunks, Rule, StoreRule};
use super::compile::compile;
use super::env::{Closure, Env, Value};
use super::failure::Failure;
use super::fault::{Fault, Limit};
use super::frame_pool::FramePool;
use super::limits::{Budget, Host};
use super::observer::Observer;
use super::options::{Options, Resolution};
use super::primitives::values_to_bind;
use super::stacks::{ExprInEnv, Next, Stacks, Stopped, WaitingCompound};
use super::start::Start;
use super::store::Store;
use super::store_primitives::value_of_set;
use super::value::ValueKind;
use crate::syntax::{Feature, Passing, Program};

/// The value of a program, and the store that it leaves.
pub fn evaluate(
    program: &Program,
    Start { env, store }: &Start,
    options: &Options,
    host: &mut dyn Host,
    observer: Option<&mut dyn Observer>,
) -> Result<(Value, Store), Box<Failure>> {
    let has_thunks = store.cells().iter().any(|contents| matches!(contents, Value::Thunk(_)));
    let passing_mode = program
        .language
        .passing()
        .map(|passing| PassingAndThunks { passing, has_thunks: has_thunks || passing.is_lazy() });
    let has_threads = program.language.has(Feature::Threads);
    let checks_operators_last = program.language.has(Feature::Control);
    let mode = CompileMode { passing_mode, checks_operators_last, has_ticks: has_threads };
    let code = compile(&options.prepare(program, env.static_env())?, mode);
    let mut machine = Machine {
        stacks: Stacks::default(),
        frame_pool: FramePool::default(),
        store: Store::clone(store),
        passing_mode,
        value_of_set: value_of_set(program.language),
        short_walk: if options.resolution == Resolution::ByAddress { STRIDE } else { 0 },
        scheduler: Scheduler::new(options.time_slice).into(),
        options: options.clone(),
        budget: Budget::new(options.limits, host),
        observer: observer.map(|observer| observer as _),
    };
    let outcome =
        if has_threads { machine.run_threads(&code, env.clone()) } else { machine.run(&code, env.clone()) };
    let thread = has_threads.then_some(machine.scheduler.running);
    match outcome {
        Ok(value) => Ok((value, machine.store)),
        Err(stopped) => Err(machine.stacks.into_failure(stopped, machine.store, thread)),
    }
}

struct Machine<'r> {
    stacks: Stacks,
    frame_pool: FramePool,
    store: Store,
    /// There is one if frames hold locations, and not values.
    passing_mode: Option<PassingAndThunks>,
    value_of_set: i64,
    /// A variable fewer frames away than this is found by a short walk. It is 0 if addresses may not hold.
    short_walk: u32,
    scheduler: Box<Scheduler>,
    options: Options,
    budget: Budget<'r>,
    observer: Option<&'r mut dyn Observer>,
}

/// How the operands of a compound expression stand.
enum OperandsState<'c> {
    /// It has been set aside until this one has a value.
    Awaiting(&'c Rc<Compound>),
    /// This is the value of the last, and those of the others are on the stack.
    Ready(Value),
}

/// The rules of the compound expressions, and the loop that drives them.
impl Machine<'_> {
    fn run(&mut self, program: &Code, env: Env) -> Result<Value, Stopped> {
        let mut next = self.enter(program, env)?;
        loop {
            let (WaitingCompound { code, env, done }, last) = match next {
                Next::Enter(code, env) => (WaitingCompound { code, env, done: 0 }, Value::Empty),
                Next::Return(value) => {
                    let Some(waiting) = self.stacks.waiting.pop() else { return Ok(value) };
                    if self.budget.is_due(self.stacks.bytes()) {
                        self.check_limits((&waiting.code.expr, &waiting.env))?;
                    }
                    (WaitingCompound { done: waiting.done + 1, ..waiting }, value)
                }
            };
            next = self.advance(&code, env, done, last)?;
        }
    }

    /// Starts on an expression in tail position.
    #[inline(always)]
    fn enter(&mut self, code: &Code, env: Env) -> Result<Next, Stopped> {
        match code {
            Code::Simple(simple) => {
                let value = self.value_of(simple, &env, true)?;
                self.frame_pool.recycle(env);
                Ok(Next::Return(value))
            }
            Code::Compound(code) => {
                self.notify_compound(code, &env, true);
                Ok(Next::Enter(code.clone(), env))
            }
        }
    }

    /// Goes on with an evaluation until it calls a procedure or has a value. `done` of its operands
    /// have values, and `last` is the latest of those. In a browser, where size counts, the two loops
    /// share one copy of it.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn advance(
        &mut self,
        mut code: &Rc<Compound>,
        mut env: Env,
        mut done: usize,
        mut last: Value,
    ) -> Result<Next, Stopped> {
        loop {
            let here = (&code.expr, &env);
            last = match self.evaluate_operands(code, &env, done, last)? {
                OperandsState::Ready(last) => last,
                OperandsState::Awaiting(operand) => {
                    self.notify_compound(operand, &env, false);
                    (code, done, last) = (operand, 0, Value::Empty);
                    continue;
                }
            };
            let tail = match &code.rule {
                Rule::Prim(op) => {
                    let value = self.primitive_of_stack(*op, code.operands.len(), last, here)?;
                    self.notify(|observer| observer.end(&value));
                    self.frame_pool.recycle(env);
                    return Ok(Next::Return(value));
                }
                Rule::If { then, otherwise } => match last.into_truth() {
                    Ok(true) => then,
                    Ok(false) => otherwise,
                    Err(other) => {
                        return self
                            .stacks
                            .stop(Fault::wrong_type(ValueKind::Boolean, &other, code.first_part), here);
                    }
                },
                Rule::NoMatch => return self.stacks.stop(Fault::NoMatch, here),
                Rule::Bind { layout, body } => {
                    self.check_binder(layout, &env, here)?;
                    env = self.frame_pool.extend(env, layout, &mut self.stacks.values, last);
                    body
                }
                Rule::BindDerived { layout, body } => {
                    let last = self.derive_values(layout, code.operands.len(), last, here)?;
                    self.check_binder(layout, &env, here)?;
                    env = self.frame_pool.extend(env, layout, &mut self.stacks.values, last);
                    body
                }
                Rule::Body(body) => body,
                Rule::Call => {
                    let (closure, callee) = self.apply_procedure(code.operands.len() - 1, last, here)?;
                    self.frame_pool.recycle(env);
                    return self.enter(&closure.code.body, callee);
                }
                Rule::OnStore(rule) => return self.store_rule(rule, code, env, last),
                Rule::Control(rule) => return self.control_rule(rule, code, env, last),
            };
            let Code::Compound(tail) = tail else { return self.enter(tail, env) };
            self.notify_compound(tail, &env, true);
            (code, done, last) = (tail, 0, Value::Empty);
        }
    }

    /// Evaluates operands from left to right, as far as they are simple.
    #[inline(always)]
    fn evaluate_operands<'c>(
        &mut self,
        code: &'c Rc<Compound>,
        env: &Env,
        mut done: usize,
        mut last: Value,
    ) -> Result<OperandsState<'c>, Stopped> {
        let here = (&code.expr, env);
        let set_aside = |done| WaitingCompound { code: code.clone(), env: env.clone(), done };
        let Some(remaining) = code.operands.get(done..) else { return Ok(OperandsState::Ready(last)) };
        for operand in remaining {
            match (done, &code.rule, last) {
                // Before the first operand, `last` is only a placeholder, with nothing to drop.
                (0, _, nothing) => std::mem::forget(nothing),
                // The operator is checked before any operand is evaluated.
                (1, Rule::Call | Rule::OnStore(StoreRule::Call(_)), rator)
                    if rator.type_of() != ValueKind::Procedure =>
                {
                    return self.stacks.stop(Fault::wrong_type(ValueKind::Procedure, &{ rator }, 0), here);
                }
                // By reference, each operand has its location before the next is evaluated.
                (2.., Rule::OnStore(StoreRule::Call(Passing::Reference)), value) => {
                    let location = self.located(value);
                    self.stacks.values.push(location);
                }
                (.., value) => self.stacks.values.push(value),
            }
            last = match operand {
                Code::Simple(simple) => self
                    .value_of(simple, env, false)
                    .inspect_err(|_| self.stacks.waiting.push(set_aside(done)))?,
                Code::Compound(_) if self.stacks.waiting.len() >= self.options.limits.depth => {
                    return self.stacks.stop(Fault::Limit(Limit::Depth(self.options.limits.depth)), here);
                }
                Code::Compound(compound) => {
                    self.stacks.waiting.push(set_aside(done));
                    return Ok(OperandsState::Awaiting(compound));
                }
            };
            done += 1;
        }
        Ok(OperandsState::Ready(last))
    }

    /// Takes a procedure and its `count` arguments, and gives it with the environment of its body.
    #[inline(always)]
    fn apply_procedure(
        &mut self,
        count: usize,
        last: Value,
        here @ (_, caller): ExprInEnv,
    ) -> Result<(Rc<Closure>, Env), Stopped> {
        let (rator, last) = match count {
            0 => (last, Value::Empty),
            _ => (self.stacks.remove_under(count - 1), last),
        };
        let closure = match rator.into_procedure() {
            Ok(closure) => closure,
            Err(other) => return self.stacks.stop(Fault::wrong_type(ValueKind::Procedure, &other, 0), here),
        };
        let params = &closure.code.params;
        if params.width != count {
            return self.stacks.stop(Fault::wrong_arity(&params.binder, count), here);
        }
        let outer = if self.options.resolution == Resolution::Dynamic { caller } else { &closure.saved_env };
        self.check_binder(params, outer, here)?;
        let callee = self.frame_pool.extend(outer.clone(), params, &mut self.stacks.values, last);
        self.budget.count_call();
        if self.budget.is_due(self.stacks.bytes()) {
            self.stacks.note_call(&callee, self.budget.is_nearly_spent(self.stacks.bytes()));
            self.check_limits(here)?;
        }
        Ok((closure, callee))
    }

    /// Puts what a frame is to hold in the place of the values of its `count` operands.
    #[inline(never)]
    fn derive_values(
        &mut self,
        layout: &FrameLayout,
        count: usize,
        last: Value,
        here: ExprInEnv,
    ) -> Result<Value, Stopped> {
        let operands = self.stacks.take_operands(count, last);
        let mut values =
            values_to_bind(&layout.binder, operands).or_else(|fault| self.stacks.stop(fault, here))?;
        if self.passing_mode.is_some() {
            values = values.into_iter().map(|value| self.located(value)).collect();
        }
        let last = values.pop().unwrap_or_default();
        self.stacks.values.extend(values);
        Ok(last)
    }

    /// Checks that the settings let a frame extend an environment.
    #[inline(always)]
    fn check_binder(&mut self, layout: &FrameLayout, outer: &Env, here: ExprInEnv) -> Result<(), Stopped> {
        if self.options.rebinding.is_none() {
            return Ok(());
        }
        self.options.admit_in(&layout.binder, outer).or_else(|fault| self.stacks.stop(fault, here))
    }

    #[cold]
    fn check_limits(&mut self, here: ExprInEnv) -> Result<(), Stopped> {
        if self.budget.is_nearly_spent(self.stacks.bytes()) {
            self.frame_pool = FramePool::default();
        }
        self.budget.check_all(self.stacks.bytes()).or_else(|fault| self.stacks.stop(fault, here))
    }
}
