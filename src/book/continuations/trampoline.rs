//! The loop that makes each call that a [`Bounce`] asks for. With threads, it also keeps the time.

use super::cont::Cont;
use super::procedure::{Proc, Value};
use super::run::{Bounce, ContRun, Result, Scheduler};
use super::threads::place_on_ready_queue;
use super::value_of_k::{apply_cont, apply_procedure_k, value_of_k};
use crate::book::import::Import;
use crate::eval::threads::{ARGUMENT_OF_A_THREAD, Deadlock};
use crate::eval::{Budget, Failure, Fault, Host, Options, Start, value_of_set};
use crate::syntax::{Feature, Program};

/// The outcome of a program, and the number of calls that it made.
pub fn value_of_program(
    program: &Program,
    start: &Start,
    options: &Options,
    host: &mut dyn Host,
) -> (std::result::Result<Value, Box<Failure>>, usize) {
    // Where the dialect rejects unbound names before the run, so does each model of it.
    let root = match options.prepare(program, start.env.static_env()) {
        Ok(root) => root,
        Err(failure) => return (Err(failure), 0),
    };
    let (store, init_env) = Import::new(|lambda, saved_env, is_thunk| {
        (if is_thunk { Value::Thunk } else { Value::Proc })(Proc::new(lambda, saved_env))
    })
    .start(start);
    let mut run = ContRun {
        passing: program.language.passing(),
        has_threads: program.language.has(Feature::Threads),
        value_of_set: value_of_set(program.language),
        checks_operators_last: program.language.has(Feature::Control),
        options,
        store,
        budget: Budget::new(options.limits, host),
        scheduler: Scheduler { time_remaining: options.time_slice, ..Scheduler::default() },
        is_main: true,
        here: root.clone(),
    };
    let outcome = trampoline(&mut run, Bounce::ValueOf(root, init_env, Cont::default()));
    (outcome.map_err(|fault| fault.at(&run.here)), run.budget.calls())
}

fn trampoline(run: &mut ContRun, mut bounce: Bounce) -> Result<Value> {
    let mut final_answer = None;
    loop {
        run.budget.check()?;
        bounce = match bounce {
            Bounce::ValueOf(exp, env, cont) => {
                run.here = exp.clone();
                value_of_k(run, &exp, env, cont)?
            }
            Bounce::ApplyCont(..) if run.has_threads && run.scheduler.time_remaining == 0 => {
                place_on_ready_queue(run, bounce)
            }
            Bounce::ApplyCont(cont, value) => {
                run.scheduler.time_remaining -= usize::from(run.has_threads);
                apply_cont(run, cont, value)?
            }
            Bounce::Spawned(proc) => {
                apply_procedure_k(run, &proc, vec![Value::Int(ARGUMENT_OF_A_THREAD)], Cont::default())?
            }
            Bounce::End(value) => {
                final_answer = final_answer.or(run.is_main.then_some(value));
                Bounce::RunNextThread
            }
            Bounce::RunNextThread if let Some(thread) = run.scheduler.ready_queue.pop_front() => {
                (run.is_main, run.here) = (thread.is_main, thread.here);
                run.scheduler.time_remaining = run.options.time_slice;
                thread.bounce
            }
            Bounce::RunNextThread => {
                if let Some(main) = run.scheduler.wait_queues.values().flatten().find(|one| one.is_main) {
                    run.here = main.here.clone();
                }
                return final_answer.ok_or(Fault::Deadlock(Deadlock::default()));
            }
        }
    }
}
