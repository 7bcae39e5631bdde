//! All that `value_of_k.rs` takes for granted: bounces, environments, the store and the queues.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use super::cont::{Cont, ContFrame};
use super::procedure::{Env, Proc, Value};
use crate::book::ribs::RibContents;
use crate::eval::heap::MemoryCharge;
use crate::eval::primitives::{apply_primitive, expval_to_proc, is_heavy, values_to_bind};
use crate::eval::threads::Mutex;
use crate::eval::{Budget, Chain, Fault, Limit, MAX_PRINTED, MAX_SIMPLE_HEIGHT, Options, Store};
use crate::syntax::{Binder, Exp, ExprKind, LetrecGroup, Needs, Passing, Primitive};

pub type Result<T> = std::result::Result<T, Fault>;

/// The call to make next.
pub enum Bounce {
    ValueOf(Exp, Env, Cont),
    ApplyCont(Cont, Value),
    /// A value has come to the end of a continuation.
    End(Value),
    /// A new thread applies its procedure.
    Spawned(Rc<Proc>),
    RunNextThread,
}

/// A thread that is not running is the bounce that it will go on with, and so holds its own continuation.
pub struct Thread {
    pub is_main: bool,
    pub here: Exp,
    pub bounce: Bounce,
    _memory: MemoryCharge,
}

impl Thread {
    pub fn new(is_main: bool, here: &Exp, bounce: Bounce) -> Self {
        Self { is_main, here: here.clone(), bounce, _memory: MemoryCharge::of(8 * size_of::<Self>()) }
    }
}

#[derive(Default)]
pub struct Scheduler {
    pub ready_queue: VecDeque<Thread>,
    pub wait_queues: BTreeMap<Mutex, VecDeque<Thread>>,
    pub time_remaining: usize,
}

pub struct ContRun<'r> {
    /// How operands are passed, if variables name locations.
    pub passing: Option<Passing>,
    pub has_threads: bool,
    pub value_of_set: i64,
    pub checks_operators_last: bool,
    pub options: &'r Options,
    pub store: Store<Proc>,
    pub budget: Budget<'r>,
    pub scheduler: Scheduler,
    pub is_main: bool,
    /// The expression that a fault would be reported at.
    pub here: Exp,
}

impl ContRun<'_> {
    /// The continuation that has one more frame, inside all those of `saved_cont`.
    pub fn extend_cont(&self, frame: ContFrame, mut saved_cont: Cont) -> Result<Cont> {
        if saved_cont.size() > self.options.limits.depth.saturating_add(MAX_SIMPLE_HEIGHT) {
            return Err(Fault::Limit(Limit::Depth(self.options.limits.depth)));
        }
        saved_cont.push(frame, &self.here);
        Ok(saved_cont)
    }

    pub fn innermost_frame(&mut self, cont: &mut Cont) -> Option<ContFrame> {
        let frame;
        (frame, self.here) = cont.pop()?;
        Some(frame)
    }

    /// Passes on an operator. Before chapter 5, it must be a procedure before any operand is evaluated.
    pub fn operator(&self, rator: Value) -> Result<Value> {
        Ok(if self.checks_operators_last { rator } else { Value::Proc(expval_to_proc(rator)?) })
    }

    pub fn apply_primitive(&mut self, op: Primitive, args: &[Value]) -> Result<Value> {
        if let Needs::Store(op) = op.needs() {
            return self.store.apply(op, args, &self.budget, |_, _| {});
        }
        let value = apply_primitive(op, args)?;
        if let (Primitive::Print, [printed]) = (op, args) {
            self.budget.host.print(&|| printed.show(MAX_PRINTED));
        }
        self.budget.check_after(is_heavy(op, args, &value)).map(|()| value)
    }
}

/// Environments and the store.
impl ContRun<'_> {
    pub fn apply_env(&mut self, env: &Env, var: &Exp) -> Result<Value> {
        let found = if let ExprKind::Var(var) = &var.kind { env.find(&var.reference) } else { None };
        match (found, &self.options.unbound) {
            (Some((frame, position)), _) => Ok(match frame.contents() {
                RibContents::Values(values) => values[position].clone(),
                RibContents::Recursive(group) => Value::Proc(Proc::new(&group.lambdas[position], &frame)),
            }),
            (None, Some(zero)) => Ok(zero.into()),
            (None, None) => {
                self.here = var.clone();
                Err(Fault::Unbound)
            }
        }
    }

    pub fn extend_env(&mut self, binder: &Rc<Binder>, values: Vec<Value>, env: &Env) -> Result<Env> {
        let mut values = values_to_bind(binder, values)?;
        self.options.admit_in(binder, env)?;
        if self.passing.is_some() {
            values = values.into_iter().map(|value| self.located(value)).collect();
        }
        Ok(Env::new(binder, RibContents::Values(values), Some(env.clone())))
    }

    pub fn extend_env_rec(&mut self, group: &Rc<LetrecGroup>, env: &Env) -> Result<Env> {
        self.options.admit_in(&group.binder, env)?;
        Ok(Env::new(&group.binder, RibContents::Recursive(group.clone()), Some(env.clone())))
    }

    /// A location as it is, and any other value in a new one.
    pub fn located(&mut self, value: Value) -> Value {
        if let Value::Ref(_) = value { value } else { Value::Ref(self.store.allocate(value)) }
    }

    /// The location that a variable names. The closure of a `letrec` has none, and so gets a new one.
    pub fn location_of(&mut self, env: &Env, var: &Exp) -> Result<usize> {
        self.apply_env(env, var).map(|denoted| self.located(denoted).own_locations().start)
    }
}
