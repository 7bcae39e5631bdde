//! Threads that add to one counter: `schedules` names a lost update under just those time slices that have one.
//!
//! The check follows no value. The generator marks the read that each `set` is made from, and an observer of
//! its own counts the writes between the two.

use std::collections::{BTreeSet, HashMap};
use std::ops::{ControlFlow, Range};

use proptest::prelude::*;
use proptest::sample::select;

use super::search::{Count, with_floors};
use super::support::{options, parsed, settings};
use crate::eval::threads::{ThreadEvent, ThreadId};
use crate::eval::{Env, NullHost, Observer, Options, Value, evaluate};
use crate::models::{EndlessRuns, TIME_SLICES, schedules};
use crate::syntax::{Dialect, Exp, Program};

/// The read of the counter that an update is made from. No other `n` is followed by a space and a `%`.
const READ: &str = "n % the read\n";

/// The counter is the first name, so it has the first new location.
const HELPERS: &str = "let n = 0 in let m = mutex() in
letrec one(k) = if zero?(k) then 1 else (one -(k, 1)) in
letrec carry(k) = proc (a) if zero?(k) then a else ((carry -(k, 1)) a) in
let first = proc (a) proc (b) a in ";

/// Each has the value of `VALUE`, which it evaluates once. Any `n` in it is a second read.
const DETOURS: [&str; 12] = [
    "let t = VALUE in t",
    "let t = VALUE in let u = t in begin (one LENGTH); u end",
    "((carry LENGTH) VALUE)",
    "-(-(VALUE, (one LENGTH)), -1)",
    "let t = VALUE in let later = proc (d) t in (later (one LENGTH))",
    "let t = VALUE in let u = 0 in begin set u = t; set t = 0; u end",
    "let t = VALUE in begin yield(); t end",
    "let t = VALUE in if zero?(n) then t else t",
    "let t = VALUE in begin n; t end",
    "((first VALUE) n)",
    "let t = VALUE in let u = n in -(t, -(u, u))",
    "-(-(VALUE, (one n)), -1)",
];

/// The first few hold a mutex from the read to the write.
const UPDATES: [&str; 7] = [
    "begin wait(m); set n = -(VALUE, -1); signal(m) end",
    "let early = n in begin wait(m); set n = -(VALUE, -(0, (one early))); signal(m) end",
    "begin wait(m); let old = VALUE in set n = -(old, -1); signal(m) end",
    "set n = -(VALUE, -1)",
    "(proc (old) set n = -(old, -1) VALUE)",
    "let old = VALUE in begin wait(m); set n = -(old, -1); signal(m) end",
    "begin wait(m); let old = VALUE in begin signal(m); set n = -(old, -1) end end",
];
const GUARDED_UPDATES: usize = 3;

fn update(forms: &'static [&'static str]) -> impl Strategy<Value = String> {
    let detour = (select(&DETOURS[..]), prop_oneof![4 => 0..4usize, 1 => 0..60usize]);
    (select(forms), prop::collection::vec(detour, 0..3)).prop_map(|(form, detours)| {
        let around = |value: String, (detour, length): (&str, usize)| {
            detour.replace("LENGTH", &length.to_string()).replace("VALUE", &value)
        };
        form.replace("VALUE", &detours.into_iter().fold(READ.into(), around))
    })
}

fn counter_programs() -> impl Strategy<Value = String> {
    let threads = |forms| prop::collection::vec(prop::collection::vec(update(forms), 1..3), 2..4);
    prop_oneof![1 => threads(&UPDATES[..GUARDED_UPDATES]), 3 => threads(&UPDATES)].prop_map(|threads| {
        let spawn = |updates: &Vec<String>| format!("spawn(proc (d) begin {} end); ", updates.join("; "));
        format!(
            "{HELPERS}begin {}{} end",
            String::from_iter(threads[1..].iter().map(spawn)),
            threads[0].join("; ")
        )
    })
}

#[derive(Default)]
struct ReadsAndWrites {
    counter: usize,
    running: ThreadId,
    writes: usize,
    /// How many writes there had been at each thread's marked read.
    reads: HashMap<ThreadId, usize>,
    has_lost: bool,
}

impl Observer for ReadsAndWrites {
    fn begin(&mut self, expr: &Exp, _: &Env, _: bool) -> ControlFlow<()> {
        if expr.span.source.text[expr.span.range.start..].starts_with(READ) {
            self.reads.insert(self.running, self.writes);
        }
        ControlFlow::Continue(())
    }

    fn write(&mut self, Range { start: location, .. }: Range<usize>, _: &Value) {
        if location == self.counter {
            self.has_lost |= self.reads.remove(&self.running).is_some_and(|seen| seen < self.writes);
            self.writes += 1;
        }
    }

    fn on_event(&mut self, event: ThreadEvent) {
        if let ThreadEvent::Runs(thread) = event {
            self.running = thread;
        }
    }

    fn found(&mut self, _: &Env, _: usize) {}
    fn end(&mut self, _: &Value) {}
    fn pass(&mut self, _: &Value) {}
    fn print(&mut self, _: &Value) {}
    fn raise(&mut self) {}
    fn discard(&mut self) {}
}

fn loses_an_update(program: &Program, time_slice: usize) -> bool {
    let (start, options) = (settings().start(program.language), Options { time_slice, ..options(program) });
    let mut seen = ReadsAndWrites { counter: start.store.next_location(), ..ReadsAndWrites::default() };
    let Ok((_, store)) = evaluate(program, &start, &options, &mut NullHost, Some(&mut seen)) else {
        panic!("a counter program has a value");
    };
    // Each update adds 1, so the counter falls short if and only if one is lost.
    let updates = program.source().text.matches(READ).count();
    assert_eq!(seen.has_lost, store[seen.counter].show(20) != updates.to_string());
    seen.has_lost
}

#[test]
fn schedules_names_a_lost_update_where_the_reads_and_writes_show_one() {
    with_floors(|search| {
        let (losing, sound, guarded) = (Count::default(), Count::default(), Count::default());
        search.for_all(160, counter_programs(), |text| {
            let program = parsed(&text, Dialect::Threads.into());
            let start = settings().start(program.language);
            let found = schedules(&program, &start, &options(&program), EndlessRuns::Shorten, &mut NullHost)
                .map_err(|failure| TestCaseError::fail(failure.to_string()))?;
            let named = BTreeSet::from_iter(found.outcomes.iter().flat_map(|outcome| outcome.losing.clone()));
            let lost = BTreeSet::from_iter(TIME_SLICES.filter(|&slice| loses_an_update(&program, slice)));
            prop_assert_eq!(&named, &lost);
            // No `yield()` can help where a mutex is held from each read to its write.
            let is_guarded = lost.is_empty()
                && text.matches("wait(m); set n = -(old").count() == 0
                && text.matches("; signal(m) end").count() == text.matches(READ).count();
            prop_assert!(!is_guarded || found.unguarded.is_none());
            losing.add(lost.len());
            sound.add(TIME_SLICES.count() - lost.len());
            guarded.add(is_guarded);
            Ok(())
        });
        search.more_than(15.0, &losing, "runs lost an update")?;
        search.more_than(15.0, &sound, "runs lost none")?;
        search.more_than(0.1, &guarded, "programs were guarded throughout")
    });
}
