//! One program of threads under many time slices, with the runs grouped by their outcomes.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use super::overwrites::OverwriteWatcher;
use super::race::{Race, race_between};
use super::unguarded::{UnguardedUpdate, unguarded_update};
use crate::error_kind::ErrorKind;
use crate::eval::threads::Deadlock;
use crate::eval::{Failure, Fault, Host, Limit, MAX_PRINTED, MemoryCharge, Options, Start, evaluate};
use crate::syntax::Program;
use crate::trace::{Frames, Trace};

pub const TIME_SLICES: RangeInclusive<usize> = 1..=100;

/// So many outcomes are each compared with the first, and over so many steps.
const OUTCOMES_EXPLAINED: usize = 6;
const STEPS_COMPARED: usize = 100_000;
/// A record of so many steps is quick to make. A run that does not end is searched no further.
const SHORT_RECORD: usize = 10_000;
/// The fewest calls that a shortened run is allowed.
const SHORT_RUN: usize = 10_000;
/// What is kept of the output of runs that reach a limit, and of all the outputs together.
const LINES_OF_AN_ENDLESS_RUN: usize = 20;
const MIB_OF_OUTPUT: usize = 32;

/// What becomes of the other runs, once one has reached a limit.
#[derive(Clone, Copy, PartialEq)]
pub enum EndlessRuns {
    RunToTheLimit,
    /// They get a few times the calls of the longest run that has ended. The first time slice and the last
    /// are tried before the others, and always in full.
    Shorten,
}

pub struct Schedules {
    /// In the order of their first time slices.
    pub outcomes: Vec<ScheduleOutcome>,
    pub races: Vec<Race>,
    /// Where a `yield()` could bring out a lost update. It is looked for only if all runs are alike, and lose none.
    pub unguarded: Option<UnguardedUpdate>,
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
    /// How many steps a record needs, to show a loss under each of those.
    pub steps_to_a_loss: usize,
    /// Those under which one may be lost further on than a record could be made.
    pub unsearched: Vec<usize>,
    /// Whether its runs were stopped at fewer calls than the limit.
    pub is_shortened: bool,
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
        self.steps_to_a_loss = self.steps_to_a_loss.max(other.steps_to_a_loss);
        self.unsearched.extend(other.unsearched);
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
    endless_runs: EndlessRuns,
    has_reached_a_limit: bool,
    /// The calls of the longest run that has ended.
    longest_run: usize,
    /// The fewest steps that there was no memory or no time to record.
    too_many_steps: usize,
}

/// What the search of a run for a lost update has found.
enum LossSearch {
    NoLoss,
    /// Within so many steps.
    Loss(usize),
    Unfinished,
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
    endless_runs: EndlessRuns,
    host: &mut dyn Host,
) -> Result<Schedules, Box<Failure>> {
    let mut runner = ScheduleRunner {
        program,
        start,
        options,
        host,
        earlier_calls: 0,
        current: RunOutput::default(),
        endless_runs,
        has_reached_a_limit: false,
        longest_run: 0,
        too_many_steps: usize::MAX,
    };
    let (shortest, longest) = TIME_SLICES.into_inner();
    let mut in_full = |time_slice| runner.outcome_under(time_slice, options.limits.calls);
    let (mut outcomes, mut last) = (vec![in_full(shortest)?], Some(in_full(longest)?));
    for time_slice in TIME_SLICES.skip(1) {
        let outcome = match last.take_if(|_| time_slice == longest) {
            Some(outcome) => outcome,
            None => runner.outcome_under(time_slice, runner.calls_allowed())?,
        };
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
    let mut unguarded = None;
    if matches!(&outcomes[..], [only] if only.is_known() && only.losing.is_empty()) {
        for time_slice in [shortest, longest] {
            let trace = runner.record(&runner.options_for(time_slice, SHORT_RECORD), SHORT_RECORD)?;
            unguarded = unguarded.or_else(|| unguarded_update(&trace));
        }
    }
    Ok(Schedules { outcomes, races, unguarded, program: program.clone() })
}

impl ScheduleRunner<'_> {
    /// A power of ten, so that the runs which are stopped there make few groups.
    fn calls_allowed(&self) -> usize {
        let limit = self.options.limits.calls;
        if self.endless_runs == EndlessRuns::RunToTheLimit || !self.has_reached_a_limit {
            return limit;
        }
        let mut powers = std::iter::successors(Some(SHORT_RUN), |calls| calls.checked_mul(10));
        powers.find(|&calls| calls / 4 >= self.longest_run).map_or(limit, |calls| calls.min(limit))
    }

    /// Each call takes a step, so a run that is wanted only for its record needs no more calls than steps.
    fn options_for(&self, time_slice: usize, calls: usize) -> Options {
        let mut options = Options { time_slice, ..self.options.clone() };
        options.limits.calls = calls.min(options.limits.calls);
        options
    }

    /// Ends a run, and fails if it was interrupted.
    fn conclude<T>(&mut self, outcome: &Result<T, Box<Failure>>) -> Result<RunOutput, Box<Failure>> {
        self.earlier_calls = self.earlier_calls.saturating_add(self.current.calls);
        match outcome {
            Err(failure) if failure.kind() == ErrorKind::Interrupted => {
                Err(Fault::Interrupted.at(&failure.expr))
            }
            _ => Ok(std::mem::take(&mut self.current)),
        }
    }

    fn record(&mut self, options: &Options, max_steps: usize) -> Result<Trace, Box<Failure>> {
        let (program, start) = (self.program, self.start);
        let trace = Trace::of(program, start, options, Frames::default(), max_steps, |observer| {
            Ok(evaluate(program, start, options, self, Some(observer))?.0)
        });
        self.conclude(&trace.outcome).map(|_| trace)
    }

    fn outcome_under(&mut self, time_slice: usize, calls: usize) -> Result<ScheduleOutcome, Box<Failure>> {
        let (mut watcher, options) = (OverwriteWatcher::default(), self.options_for(time_slice, calls));
        let ending = evaluate(self.program, self.start, &options, self, Some(&mut watcher))
            .map(|(value, _)| value.show(MAX_PRINTED))
            // The state at a failure may hold all the memory that its run was allowed.
            .map_err(|failure| failure.fault.at(&failure.expr));
        let (run, overwrites) = (self.conclude(&ending)?, { watcher }.overwrites);
        let slices_if = |is_so: bool| Vec::from_iter(is_so.then_some(time_slice));
        let mut outcome = ScheduleOutcome {
            is_shortened: calls < self.options.limits.calls
                && ending
                    .as_ref()
                    .is_err_and(|failure| matches!(failure.fault, Fault::Limit(Limit::Calls(_)))),
            ending,
            output: run.output,
            slices: vec![time_slice],
            blocking: slices_if(run.has_blocked),
            losing: vec![],
            steps_to_a_loss: 0,
            unsearched: vec![],
        };
        let mut overwrites = overwrites.map(RangeInclusive::into_inner);
        if outcome.is_known() {
            self.longest_run = self.longest_run.max(run.calls);
        } else {
            self.has_reached_a_limit = true;
            outcome.output = outcome.output.split_inclusive('\n').take(LINES_OF_AN_ENDLESS_RUN).collect();
            overwrites = overwrites.map(|(first, last)| (first, last.min(SHORT_RECORD)));
        }
        if let Some((first, last)) = overwrites.filter(|(first, last)| first <= last) {
            match self.search_for_a_loss(time_slice, first..=last)? {
                LossSearch::NoLoss => {}
                LossSearch::Loss(steps) => {
                    (outcome.losing, outcome.steps_to_a_loss) = (vec![time_slice], steps)
                }
                LossSearch::Unfinished => outcome.unsearched = slices_if(outcome.is_known()),
            }
        }
        Ok(outcome)
    }

    /// Makes ever longer records, since the first overwrite is most often a loss.
    fn search_for_a_loss(
        &mut self,
        time_slice: usize,
        overwrites: RangeInclusive<usize>,
    ) -> Result<LossSearch, Box<Failure>> {
        let (mut steps, last) = overwrites.into_inner();
        while steps < self.too_many_steps {
            let trace = self.record(&self.options_for(time_slice, steps), steps)?;
            if let Some(set) = trace.step_ids().find(|&step| trace.update_lost_by(step).is_some()) {
                let end = trace[set].last_event;
                return Ok(LossSearch::Loss(
                    trace.steps.partition_point(|step| Some(step.first_event) < end),
                ));
            } else if trace.steps.len() < steps {
                self.too_many_steps = trace.steps.len();
            } else if steps == last {
                return Ok(LossSearch::NoLoss);
            } else {
                steps = steps.saturating_mul(4).max(SHORT_RECORD).min(last);
            }
        }
        Ok(LossSearch::Unfinished)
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
            let mut record =
                |time_slice| self.record(&self.options_for(time_slice, usize::MAX), STEPS_COMPARED);
            match race_between(&record(one)?, &record(other)?) {
                Some(race) if race.is_the_cause => return Ok(Some(race)),
                race => found = found.or(race),
            }
        }
        Ok(found)
    }
}
