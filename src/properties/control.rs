//! Exceptions and threads: what the record says is what happened, at any time slice and at any cut.

use proptest::prelude::*;

use super::search::{Count, Search, require, with_floors};
use super::support::{Summary, languages_where, options, parsed, recorded, settings, texts};
use crate::book::continuations;
use crate::error_kind::ErrorKind;
use crate::eval::threads::{ThreadEvent, ThreadId};
use crate::eval::{Host, MAX_PRINTED, NullHost, Observer, Options, Start, evaluate};
use crate::markup::{RenderOptions, TextBuffer};
use crate::models::{Access, EndlessRuns, schedules};
use crate::syntax::{Dialect, ExprKind, Feature, Program};
use crate::trace::{Event, Frames, Queues, Trace};
use crate::view::export::{events, html};
use crate::view::run::{View, diagram, stop};

#[derive(Default)]
struct Printed(String);

impl Host for Printed {
    fn print(&mut self, line: &dyn Fn() -> String) {
        self.0 += &(line() + "\n");
    }
}

/// Tries programs of each language that has a feature, under many time slices.
fn for_runs(
    search: &Search,
    feature: Feature,
    cases: u32,
    property: impl Fn(&Program, &Options) -> Result<(), TestCaseError>,
) {
    for language in languages_where(|language| language.has(feature)) {
        search.for_all(cases, (texts(language), prop_oneof![1..6usize, 1..60usize]), |(text, time_slice)| {
            let program = parsed(&text, language);
            property(&program, &Options { time_slice, ..options(&program) })
        });
    }
}

fn whole(program: &Program, options: &Options) -> Trace {
    recorded(program, &settings().start(program.language), options, usize::MAX)
}

fn ran(program: &Program, options: &Options) -> (Summary, String) {
    watched(program, &settings().start(program.language), options, None)
}

fn watched(
    program: &Program,
    start: &Start,
    options: &Options,
    observer: Option<&mut dyn Observer>,
) -> (Summary, String) {
    let mut printed = Printed::default();
    let outcome = evaluate(program, start, options, &mut printed, observer);
    (outcome.map(|(value, _)| value.show(MAX_PRINTED)).map_err(|failure| failure.kind()), printed.0)
}

#[test]
fn recording_a_run_never_changes_its_schedule() {
    for_runs(&Search::from_environment(), Feature::Threads, 150, |program, options| {
        let (start, expected) = (settings().start(program.language), ran(program, options));
        let all = events::trace(&whole(program, options), None);
        for max_steps in [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, usize::MAX] {
            let mut seen = None;
            let trace = Trace::of(program, &start, options, Frames::default(), max_steps, |observer| {
                seen = Some(watched(program, &start, options, Some(observer)));
                Ok(Default::default())
            });
            prop_assert_eq!(seen.as_ref(), Some(&expected), "cut after {} steps", max_steps);
            let is_a_turn =
                |line: &&str| ["\"pause\"", "\"run\"", "\"eval\""].iter().any(|word| line.contains(word));
            let part = events::trace(&trace, None);
            let mut turns = all.as_str().lines().filter(is_a_turn);
            prop_assert!(part.as_str().lines().filter(is_a_turn).all(|line| turns.next() == Some(line)));
        }
        Ok(())
    });
}

#[test]
fn the_model_of_continuations_prints_and_gives_the_same_at_every_time_slice() {
    with_floors(|search| {
        let (deadlocks, crowds) = (Count::default(), Count::default());
        for_runs(search, Feature::Threads, 600, |program, options| {
            let (start, mut printed) = (settings().start(program.language), Printed::default());
            let (outcome, _) = continuations::value_of_program(program, &start, options, &mut printed);
            let (expected, output) = ran(program, options);
            let shown =
                outcome.as_ref().map(|value| value.show(MAX_PRINTED)).map_err(|failure| failure.kind());
            prop_assert_eq!(&shown, &expected);
            prop_assert_eq!(printed.0, output);
            deadlocks.add(expected == Err(ErrorKind::Deadlock));
            crowds.add(whole(program, options).threads.len() > 2);
            Ok(())
        });
        search.more_than(0.005, &deadlocks, "deadlocks")?;
        search.more_than(0.17, &crowds, "runs had three threads or more")
    });
}

#[test]
fn the_queues_of_a_record_say_which_thread_takes_each_step() {
    for_runs(&Search::from_environment(), Feature::Threads, 300, |program, options| {
        let trace = whole(program, options);
        let mut queues = Queues::starting_with(&trace.history.initial);
        for event in &trace.events {
            match *event {
                Event::Thread(event, _) => queues.on_event(event),
                Event::Begin(step) | Event::End(step) => {
                    prop_assert_eq!(queues.running, Some(trace[step].thread))
                }
                _ => {}
            }
            if let Event::Thread(ThreadEvent::Runs(thread), _) = *event {
                prop_assert_eq!(queues.running, Some(thread));
            }
        }
        let is_blocked = queues.closed.values().any(|closed| closed.queue.contains(&ThreadId::MAIN));
        match trace.summary() {
            Ok(_) => prop_assert!(queues.ready.is_empty() && !is_blocked),
            Err(ErrorKind::Deadlock) => prop_assert!(queues.ready.is_empty() && is_blocked),
            Err(_) => {}
        }
        Ok(())
    });
}

#[test]
fn each_step_of_a_run_with_a_value_has_one_too_or_else_is_thrown_away() {
    with_floors(|search| {
        let thrown = Count::default();
        for_runs(search, Feature::Exceptions, 300, |program, options| {
            let trace = whole(program, options);
            for step in &trace.steps {
                prop_assert!(step.value.is_none() || step.thrown_by.is_none());
                prop_assert!(trace.outcome.is_err() || step.value.is_some() || step.thrown_by.is_some());
                if let Some(raise) = step.thrown_by {
                    let catcher = trace.catcher_of(raise).map(|catcher| &trace[catcher]);
                    let is_around = catcher.is_some_and(|it| {
                        matches!(it.expr.kind, ExprKind::Try { .. }) && it.depth < step.depth
                    });
                    prop_assert!(is_around);
                    thrown.add(true);
                }
            }
            Ok(())
        });
        search.more_than(0.34, &thrown, "steps were thrown away")
    });
}

#[test]
fn every_view_and_every_stop_of_a_record_can_be_shown_wherever_it_is_cut() {
    for_runs(&Search::from_environment(), Feature::Control, 40, |program, options| {
        let cut = 3 + program.source().text.len() % 90;
        let trace = recorded(program, &settings().start(program.language), options, cut);
        let mut out = TextBuffer::new(RenderOptions { width: 20 + cut, ..RenderOptions::STANDARD });
        View::ALL.into_iter().for_each(|view| view.show(&trace, &mut out));
        let stops = trace.stops();
        prop_assert!(stops.is_sorted_by_key(|&at| (trace.event_at(at), trace.time_at(at))));
        for &at in &stops {
            stop::show(&trace, at, true, &mut out);
            diagram::show(&trace, at, &mut out);
        }
        prop_assert!(out.into_text().lines().all(|line| line.width() <= 20 + cut));
        prop_assert!(html(&trace, View::Steps).as_str().contains("\"stops\""));
        Ok(())
    });
}

/// Each time at which the expression of an access has its value.
fn times_of(trace: &Trace, access: &Access) -> Vec<usize> {
    let own = trace.steps.iter().filter(|step| step.expr.span == access.expr.span);
    own.map(|step| step.last_event.unwrap_or(usize::MAX)).collect()
}

#[test]
fn schedules_has_the_outcome_of_each_run_and_its_races_are_real() {
    with_floors(|search| {
        let (raced, explained) = (Count::default(), Count::default());
        search.for_all(150, texts(Dialect::Threads.into()), |text| {
            let program = parsed(&text, Dialect::Threads.into());
            let under = |time_slice| Options { time_slice, ..options(&program) };
            let found = schedules(
                &program,
                &settings().start(program.language),
                &under(50),
                EndlessRuns::Shorten,
                &mut NullHost,
            );
            let found = found.map_err(|failure| TestCaseError::fail(failure.to_string()))?;
            let mut slices = Vec::from_iter(found.outcomes.iter().flat_map(|outcome| outcome.slices.clone()));
            slices.sort_unstable();
            prop_assert_eq!(slices, Vec::from_iter(1..=100));
            for outcome in found.outcomes.iter().filter(|outcome| outcome.is_known()) {
                let (expected, output) = ran(&program, &under(outcome.slices[outcome.slices.len() / 2]));
                let ending = outcome.ending.as_ref().cloned().map_err(|failure| failure.kind());
                prop_assert_eq!(ending, expected);
                prop_assert_eq!(&outcome.output, &output);
            }
            for race in &found.races {
                let [first, second] = race.slices.map(|slice| whole(&program, &under(slice)));
                let precedes = |trace, one, other| {
                    times_of(trace, one).iter().min() <= times_of(trace, other).iter().max()
                };
                let is_a_wait = |access: &Access| access.expr.span.text().starts_with("wait");
                prop_assert!(race.earlier.thread != race.later.thread);
                // A `wait` takes effect before it has a value.
                if !is_a_wait(&race.earlier) && !is_a_wait(&race.later) {
                    prop_assert!(
                        precedes(&first, &race.earlier, &race.later)
                            && precedes(&second, &race.later, &race.earlier)
                    );
                }
            }
            let known = found.outcomes.iter().filter(|outcome| outcome.is_known()).count();
            raced.add(known > 1);
            explained.add(found.races.iter().any(|race| race.is_the_cause));
            Ok(())
        });
        search.more_than(0.14, &raced, "programs had several outcomes")?;
        let (raced, explained) = (raced.get(), explained.get());
        require(10 * explained > 8 * raced, format!("only {explained} of {raced} are explained"))
    });
}
