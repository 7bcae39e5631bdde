//! The operations on threads and mutexes, from section 5.5.

use std::collections::VecDeque;

use super::cont::{Cont, ContFrame};
use super::procedure::Value;
use super::run::Bounce::{self, ApplyCont, RunNextThread, Spawned, ValueOf};
use super::run::{ContRun, Result, Thread};
use crate::eval::primitives::{check_arity, expval_to_mutex, expval_to_proc};
use crate::eval::threads::{Mutex, VALUE_OF_SIGNAL, VALUE_OF_SPAWN, VALUE_OF_WAIT, VALUE_OF_YIELD};
use crate::syntax::ThreadOp;

pub fn apply_primitive(
    run: &mut ContRun,
    op: ThreadOp,
    operand: Option<Value>,
    cont: Cont,
) -> Result<Bounce> {
    let operand = operand.unwrap_or_default();
    let giving = |cont, number| ApplyCont(cont, Value::Int(number));
    Ok(match op {
        ThreadOp::Yield => place_on_ready_queue(run, giving(cont, VALUE_OF_YIELD)),
        ThreadOp::Mutex => ApplyCont(cont, Value::Mutex(run.store.allocate(Value::Open))),
        ThreadOp::Spawn => {
            let proc = expval_to_proc(operand)?;
            check_arity(&proc.lambda.params, 1)?;
            run.scheduler.ready_queue.push_back(Thread::new(false, &run.here, Spawned(proc)));
            giving(cont, VALUE_OF_SPAWN)
        }
        ThreadOp::Wait => wait_for_mutex(run, expval_to_mutex(&operand)?, giving(cont, VALUE_OF_WAIT)),
        ThreadOp::Signal => signal_mutex(run, expval_to_mutex(&operand)?, giving(cont, VALUE_OF_SIGNAL)),
    })
}

/// Sets the running thread aside.
pub fn place_on_ready_queue(run: &mut ContRun, bounce: Bounce) -> Bounce {
    run.scheduler.ready_queue.push_back(Thread::new(run.is_main, &run.here, bounce));
    RunNextThread
}

fn wait_for_mutex(run: &mut ContRun, mutex: Mutex, bounce: Bounce) -> Bounce {
    if let Value::Open = run.store[mutex] {
        run.store.write(mutex, Value::Closed);
        return bounce;
    }
    let thread = Thread::new(run.is_main, &run.here, bounce);
    run.scheduler.wait_queues.entry(mutex).or_default().push_back(thread);
    RunNextThread
}

fn signal_mutex(run: &mut ContRun, mutex: Mutex, bounce: Bounce) -> Bounce {
    match run.scheduler.wait_queues.get_mut(&mutex).and_then(VecDeque::pop_front) {
        Some(thread) => run.scheduler.ready_queue.push_back(thread),
        None => run.store.write(mutex, Value::Open),
    }
    bounce
}

/// The book's code for threads runs a `let`, and a part of a `begin`, as the call of a `proc`. To hand
/// that procedure to its continuation takes a tick, and so does this.
pub fn as_a_call(run: &mut ContRun, bounce: Bounce) -> Result<Bounce> {
    Ok(match bounce {
        ValueOf(exp, env, cont) if run.has_threads => {
            ApplyCont(run.extend_cont(ContFrame::Start { exp, env }, cont)?, Value::Empty)
        }
        bounce => bounce,
    })
}
