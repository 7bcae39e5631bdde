//! One program of threads under many time slices, with the runs grouped by their outcomes.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use super::race::{Race, race_between};
use crate::error_kind::ErrorKind;
use crate::eval::{Charge, Failure, Fault, Host, Limit, MAX_PRINTED, Options, Start, evaluate};
use crate::syntax::Program;
use crate::trace::{Frames, Trace};

pub const TIME_SLICES: RangeInclusive<usize> = 1..=100;

/// So many outcomes are each compared with the first, and over so many steps.
const OUTCOMES_EXPLAINED: usize = 6;
const STEPS_COMPARED: usize = 100_000;
/// What is kept of the output of runs that reach a limit, and of all the outputs together.
const LINES_OF_AN_ENDLESS_RUN: usize = 20;
const MIB_OF_OUTPUT: usize = 32;

pub struct Schedules {
    /// In the order of their first time slices.
    pub outcomes: Vec<Outcome>,
    pub races: Vec<Race>,
    pub program: Program,
}

pub struct Outcome {
    /// The value as it prints, or the error.
    pub ending: Result<String, Box<Failure>>,
    /// Each line has its newline. For runs that reach a limit, it is only how all their outputs start.
    pub output: String,
    pub slices: Vec<usize>,
    /// Those of them under which a run with a value leaves some thread waiting.
    pub blocking: Vec<usize>,
}

impl Outcome {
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
        let lines = self.output.lines().zip(other.output.lines());
        let shared = lines.take_while(|(own, others)| own == others).map(|(line, _)| line.len() + 1).sum();
        self.output.truncate(shared);
    }
}

/// Keeps what a run prints, and passes on the time and interruptions.
struct Listener<'h> {
    host: &'h mut dyn Host,
    output: String,
    has_blocked: bool,
    memory: Charge,
}

impl<'h> Listener<'h> {
    fn on(host: &'h mut dyn Host) -> Self {
        Self { host, output: String::new(), has_blocked: false, memory: Charge::default() }
    }
}

impl Host for Listener<'_> {
    fn print(&mut self, line: &dyn Fn() -> String) {
        let line = line() + "\n";
        self.memory.add(2 * line.len());
        self.output += &line;
    }

    fn threads_are_left_waiting(&mut self, _count: usize) {
        self.has_blocked = true;
    }

    fn now(&self) -> Duration {
        self.host.now()
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.host.poll(calls)
    }
}

/// It fails only if it is interrupted, or if the outputs are too long to hold.
pub fn schedules(
    program: &Program,
    start: &Start,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Schedules, Box<Failure>> {
    let mut outcomes: Vec<Outcome> = Vec::new();
    for time_slice in TIME_SLICES {
        let outcome = outcome_under(program, start, &Options { time_slice, ..options.clone() }, host)?;
        match outcomes.iter_mut().find(|known| known.is_like(&outcome)) {
            Some(known) => known.absorb(outcome),
            None => outcomes.push(outcome),
        }
        if outcomes.iter().map(|outcome| outcome.output.len()).sum::<usize>() > MIB_OF_OUTPUT << 20 {
            return Err(Fault::Limit(Limit::MemoryMib(MIB_OF_OUTPUT)).at(&program.root));
        }
    }
    let mut record = |outcome: &Outcome| {
        let options = Options { time_slice: outcome.slices[0], ..options.clone() };
        let trace = Trace::of(program, start, &options, Frames::default(), STEPS_COMPARED, |observer| {
            Ok(evaluate(program, start, &options, &mut Listener::on(host), Some(observer))?.0)
        });
        match trace.outcome {
            Err(failure) if failure.kind() == ErrorKind::Interrupted => Err(failure),
            _ => Ok(trace),
        }
    };
    let mut races = Vec::new();
    if let [first, others @ ..] = &Vec::from_iter(outcomes.iter().filter(|outcome| outcome.is_known()))[..]
        && !others.is_empty()
    {
        let first = record(first)?;
        for other in others.iter().take(OUTCOMES_EXPLAINED) {
            races.extend(race_between(&first, &record(other)?));
        }
    }
    Ok(Schedules { outcomes, races, program: program.clone() })
}

fn outcome_under(
    program: &Program,
    start: &Start,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Outcome, Box<Failure>> {
    let mut listener = Listener::on(host);
    let ending = match evaluate(program, start, options, &mut listener, None) {
        Ok((value, _)) => Ok(value.show(MAX_PRINTED)),
        Err(failure) if failure.kind() == ErrorKind::Interrupted => return Err(failure),
        // A scene may hold all the memory that its run was allowed.
        Err(failure) => Err(failure.fault.at(&failure.expr)),
    };
    let slices = vec![options.time_slice];
    let blocking = if listener.has_blocked { slices.clone() } else { vec![] };
    let mut outcome = Outcome { ending, output: listener.output, slices, blocking };
    if !outcome.is_known() {
        outcome.output = outcome.output.split_inclusive('\n').take(LINES_OF_AN_ENDLESS_RUN).collect();
    }
    Ok(outcome)
}
