//! One program of threads under many time slices, with the runs grouped by their outcomes.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use super::race::{Race, race_between};
use crate::error_kind::ErrorKind;
use crate::eval::threads::Deadlock;
use crate::eval::{Failure, Fault, Host, Limit, MAX_PRINTED, MemoryCharge, Options, Start, evaluate};
use crate::syntax::Program;
use crate::trace::{Frames, Trace};

pub const TIME_SLICES: RangeInclusive<usize> = 1..=100;

/// So many outcomes are each compared with the first, and over so many steps.
const OUTCOMES_EXPLAINED: usize = 6;
const STEPS_COMPARED: usize = 100_000;
/// So many steps of each run are searched for a lost update.
const STEPS_SEARCHED: usize = 10_000;
/// What is kept of the output of runs that reach a limit, and of all the outputs together.
const LINES_OF_AN_ENDLESS_RUN: usize = 20;
const MIB_OF_OUTPUT: usize = 32;

pub struct Schedules {
    /// In the order of their first time slices.
    pub outcomes: Vec<ScheduleOutcome>,
    pub races: Vec<Race>,
    pub program: Program,
}

pub struct ScheduleOutcome {
    /// The value as it prints, or the error.
    pub ending: Result<String, Box<Failure>>,
    /// Each line has its newline. For runs that reach a limit, it is only how all their outputs start.
    pub output: String,
    pub slices: Vec<usize>,
    /// Those of them under which a run with a value leaves some thread waiting.
    pub blocking: Vec<usize>,
    /// Those under which an update is lost, whether or not that shows.
    pub losing: Vec<usize>,
}

impl ScheduleOutcome {
    /// Whether its runs came to their ends. One that reached a limit could have had any outcome.
    pub fn is_known(&self) -> bool {
        !self.ending.as_ref().is_err_and(|failure| failure.kind() == ErrorKind::Limit)
    }

    fn is_like(&self, other: &Self) -> bool {
        match (&self.ending, &other.ending) {
            (Ok(own), Ok(others)) => own == others && self.output == other.output,
            (Err(own), Err(others)) if own.message() == others.message() => {
                !self.is_known() || (own.expr.span == others.expr.span && self.output == other.output)
            }
            _ => false,
        }
    }

    fn absorb(&mut self, other: Self) {
        self.slices.extend(other.slices);
        self.blocking.extend(other.blocking);
        self.losing.extend(other.losing);
        let lines = self.output.lines().zip(other.output.lines());
        let shared = lines.take_while(|(own, others)| own == others).map(|(line, _)| line.len() + 1).sum();
        self.output.truncate(shared);
    }
}

/// Makes the runs, and is their host.
struct ScheduleRunner<'r> {
    program: &'r Program,
    start: &'r Start,
    options: &'r Options,
    host: &'r mut dyn Host,
    /// Those of the runs that are over, as far as they were told.
    earlier_calls: usize,
    current: RunOutput,
}

/// What one run has told its host.
#[derive(Default)]
struct RunOutput {
    output: String,
    has_blocked: bool,
    calls: usize,
    memory: MemoryCharge,
}

impl Host for ScheduleRunner<'_> {
    fn print(&mut self, line: &dyn Fn() -> String) {
        let line = line() + "\n";
        self.current.memory.add(2 * line.len());
        self.current.output += &line;
    }

    fn threads_are_left_waiting(&mut self, _deadlock: &Deadlock) {
        self.current.has_blocked = true;
    }

    fn now(&self) -> Duration {
        self.host.now()
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.current.calls = calls;
        self.host.poll(self.earlier_calls.saturating_add(calls))
    }
}

/// It fails only if it is interrupted, or if the outputs are too long to hold.
pub fn schedules(
    program: &Program,
    start: &Start,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Schedules, Box<Failure>> {
    let mut runner =
        ScheduleRunner { program, start, options, host, earlier_calls: 0, current: RunOutput::default() };
    let mut outcomes: Vec<ScheduleOutcome> = Vec::new();
    for time_slice in TIME_SLICES {
        let outcome = runner.outcome_under(time_slice)?;
        match outcomes.iter_mut().find(|known| known.is_like(&outcome)) {
            Some(known) => known.absorb(outcome),
            None => outcomes.push(outcome),
        }
        if outcomes.iter().map(|outcome| outcome.output.len()).sum::<usize>() > MIB_OF_OUTPUT << 20 {
            return Err(Fault::Limit(Limit::MemoryMib(MIB_OF_OUTPUT)).at(&program.root));
        }
    }
    let mut races = Vec::new();
    if let [first, others @ ..] = &Vec::from_iter(outcomes.iter().filter(|outcome| outcome.is_known()))[..] {
        for other in others.iter().take(OUTCOMES_EXPLAINED) {
            races.extend(runner.race_behind(first, other)?);
        }
    }
    Ok(Schedules { outcomes, races, program: program.clone() })
}

impl ScheduleRunner<'_> {
    fn record(&mut self, time_slice: usize, max_steps: usize) -> Result<(Trace, RunOutput), Box<Failure>> {
        let (program, start, options) =
            (self.program, self.start, Options { time_slice, ..self.options.clone() });
        let trace = Trace::of(program, start, &options, Frames::default(), max_steps, |observer| {
            Ok(evaluate(program, start, &options, self, Some(observer))?.0)
        });
        self.earlier_calls = self.earlier_calls.saturating_add(self.current.calls);
        match trace.outcome {
            Err(failure) if failure.kind() == ErrorKind::Interrupted => Err(failure),
            _ => Ok((trace, std::mem::take(&mut self.current))),
        }
    }

    fn outcome_under(&mut self, time_slice: usize) -> Result<ScheduleOutcome, Box<Failure>> {
        let (trace, RunOutput { output, has_blocked, .. }) = self.record(time_slice, STEPS_SEARCHED)?;
        let has_lost = trace.step_ids().any(|step| trace.update_lost_by(step).is_some());
        let [slices, blocking, losing] =
            [true, has_blocked, has_lost].map(|is_so| Vec::from_iter(is_so.then_some(time_slice)));
        let ending = match trace.outcome {
            Ok(value) => Ok(value.show(MAX_PRINTED)),
            // The state at a failure may hold all the memory that its run was allowed.
            Err(failure) => Err(failure.fault.at(&failure.expr)),
        };
        let mut outcome = ScheduleOutcome { ending, output, slices, blocking, losing };
        if !outcome.is_known() {
            outcome.output = outcome.output.split_inclusive('\n').take(LINES_OF_AN_ENDLESS_RUN).collect();
        }
        Ok(outcome)
    }

    /// Compares the first run of each outcome. If that shows no cause, it tries the two whose time slices
    /// are nearest, since those tend to have the most in common.
    fn race_behind(
        &mut self,
        one: &ScheduleOutcome,
        other: &ScheduleOutcome,
    ) -> Result<Option<Race>, Box<Failure>> {
        let pairs = || one.slices.iter().flat_map(|&one| other.slices.iter().map(move |&other| (one, other)));
        let (first, nearest) = (pairs().next(), pairs().min_by_key(|&(one, other)| one.abs_diff(other)));
        let mut found = None;
        for (one, other) in first.into_iter().chain(nearest.filter(|_| nearest != first)) {
            match race_between(&self.record(one, STEPS_COMPARED)?.0, &self.record(other, STEPS_COMPARED)?.0) {
                Some(race) if race.is_the_cause => return Ok(Some(race)),
                race => found = found.or(race),
            }
        }
        Ok(found)
    }
}
