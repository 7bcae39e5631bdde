//! Why two runs of one program of threads end differently: two accesses that come in either order.
//!
//! A step of one run has a *twin* in the other if both get there by the same way. The search starts at
//! what differs in the outcomes, and follows the values back until twins have read different writes.

use std::collections::HashMap;

use crate::error_kind::ErrorKind;
use crate::eval::Value;
use crate::eval::threads::{Pause, ThreadEvent, ThreadId};
use crate::syntax::{Exp, ExprKind, Primitive};
use crate::trace::{Event, LostUpdate, Step, StepId, Trace};

/// Under the first of two time slices `earlier` comes before `later`, and under the second after it.
pub struct Race {
    pub slices: [usize; 2],
    pub earlier: Access,
    pub later: Access,
    /// Whether the difference in the outcomes was followed back to them. Else they are the first such pair.
    pub is_the_cause: bool,
    pub loss: Option<RaceLoss>,
}

/// An update that is lost through the two accesses, where the second time slice loses fewer.
pub struct RaceLoss {
    pub stale_read: Access,
    /// The thread whose `set` comes next, and is then overwritten.
    pub loser: ThreadId,
    pub overwriting: Exp,
}

/// A variable, a `set`, a `print`, a `wait` or a `signal`. Threads are numbered as they are spawned, so its
/// thread may have another number under the second time slice.
pub struct Access {
    pub thread: ThreadId,
    pub thread_under_the_second: ThreadId,
    pub expr: Exp,
}

/// One run, as seen beside another.
struct ComparedRun<'t> {
    trace: &'t Trace,
    twins: Vec<Option<StepId>>,
    /// For each access, the index of the event at which it takes effect.
    times: HashMap<usize, usize>,
    accesses: Vec<(StepId, SharedResource, bool)>,
}

/// What two accesses may both touch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SharedResource {
    Location(usize),
    Output,
}

impl<'t> ComparedRun<'t> {
    fn new(trace: &'t Trace, other: &Trace) -> Self {
        let mut side = Self { trace, twins: twins(trace, other), times: HashMap::new(), accesses: vec![] };
        for (time, event) in trace.events.iter().enumerate() {
            if let Some(access) = access_at(trace, event) {
                side.times.insert(access.0.number(), time);
                side.accesses.push(access);
            }
        }
        side
    }

    fn twin(&self, step: StepId) -> Option<StepId> {
        self.twins[step.number() - 1]
    }

    fn time(&self, step: StepId) -> Option<usize> {
        self.times.get(&step.number()).copied()
    }

    /// The step whose write a variable saw, with the index of that write.
    fn writer(&self, read: StepId) -> Option<(StepId, usize)> {
        self.trace.write_seen_by(read).map(|write| (self.trace.history.writes[write].step, write))
    }

    /// Each `set` that loses an update.
    fn losses(&self) -> impl Iterator<Item = (StepId, LostUpdate)> {
        let changes = self.accesses.iter().filter(|&&(_, _, changes)| changes);
        changes.filter_map(|&(set, ..)| Some((set, self.trace.update_lost_by(set)?)))
    }

    fn prints(&self) -> impl Iterator<Item = StepId> {
        self.accesses
            .iter()
            .filter(|(_, shared, _)| *shared == SharedResource::Output)
            .map(|&(step, ..)| step)
    }
}

/// The access that an event is, what it touches, and whether it changes that.
fn access_at(trace: &Trace, event: &Event) -> Option<(StepId, SharedResource, bool)> {
    match *event {
        Event::End(id) => match &trace[id].expr.kind {
            ExprKind::Var(_) => Some((id, SharedResource::Location(trace.location_of(id)?), false)),
            ExprKind::Set { .. } => Some((id, SharedResource::Location(trace.location_of(id)?), true)),
            ExprKind::Prim { op: Primitive::Print, .. } => Some((id, SharedResource::Output, true)),
            // A `signal` of an open mutex does nothing, but that it came so early may matter.
            ExprKind::Prim { op: Primitive::Signal, .. } => Some((
                id,
                SharedResource::Location(trace.operand(&trace[id], 0)?.own_locations().start),
                true,
            )),
            _ => None,
        },
        Event::Thread(ThreadEvent::Closes(mutex) | ThreadEvent::Pauses(Pause::Waits(mutex)), wait) => {
            Some((wait?, SharedResource::Location(mutex), true))
        }
        _ => None,
    }
}

/// For each step of a run, its twin in another.
fn twins(trace: &Trace, other: &Trace) -> Vec<Option<StepId>> {
    let spawned = other.threads.iter().filter_map(|thread| Some((thread.spawned_by?.number(), thread.root?)));
    let roots: HashMap<usize, StepId> = spawned.collect();
    let mut twins: Vec<Option<StepId>> = Vec::new();
    for step in &trace.steps {
        let twin_of = |step: StepId| twins[step.number() - 1];
        let twin = match (step.parent, trace.threads[step.thread.0].spawned_by) {
            (Some(parent), _) => twin_of(parent).and_then(|parent| {
                other[parent].children.get(step.slot - other[parent].passed.len().min(step.slot)).copied()
            }),
            (None, Some(spawn)) => twin_of(spawn).and_then(|spawn| roots.get(&spawn.number()).copied()),
            (None, None) => other.step_numbered(1),
        };
        twins.push(twin.filter(|&twin| other[twin].expr.span == step.expr.span));
    }
    twins
}

/// Whether two steps have the same value, but for the numbers of locations, which two runs make differently.
fn are_alike(one: &Step, another: &Step) -> bool {
    let shown =
        |value: &Value| if value.own_locations().is_empty() { value.show(200) } else { String::new() };
    one.value.as_ref().map(shown) == another.value.as_ref().map(shown)
}

pub fn race_between(first: &Trace, second: &Trace) -> Option<Race> {
    let (first, second) = (ComparedRun::new(first, second), ComparedRun::new(second, first));
    let (forth, back) =
        (RaceSearch { own: &first, other: &second }, RaceSearch { own: &second, other: &first });
    let causes = [&forth, &back].map(|search| Some(search.race(search.cause()?, true)));
    // Of two ways to put it, that which shows a lost update says more.
    let best = causes.into_iter().flatten().flatten().min_by_key(|race| race.loss.is_none());
    best.or_else(|| forth.race(forth.first_swap()?, false))
}

/// Its steps are those of its own side.
struct RaceSearch<'s> {
    own: &'s ComparedRun<'s>,
    other: &'s ComparedRun<'s>,
}

/// Two accesses that come in either order.
type AccessPair = (StepId, StepId);

impl RaceSearch<'_> {
    fn race(&self, (one, another): AccessPair, is_the_cause: bool) -> Option<Race> {
        let trace = self.own.trace;
        let (earlier, later) =
            if self.own.time(one)? < self.own.time(another)? { (one, another) } else { (another, one) };
        Some(Race {
            slices: [trace.options.time_slice, self.other.trace.options.time_slice],
            earlier: self.access(earlier),
            later: self.access(later),
            is_the_cause,
            loss: self.loss(earlier, later),
        })
    }

    fn access(&self, step: StepId) -> Access {
        let Step { thread, ref expr, .. } = self.own.trace[step];
        let thread_under_the_second =
            self.own.twin(step).map_or(thread, |twin| self.other.trace[twin].thread);
        Access { thread, thread_under_the_second, expr: expr.clone() }
    }

    fn loss(&self, earlier: StepId, later: StepId) -> Option<RaceLoss> {
        let trace = self.own.trace;
        let (set, LostUpdate { stale_read, lost }) = self.own.losses().find(|(set, update)| {
            (update.stale_read == earlier && update.lost == later)
                || (*set == later && trace[update.lost].thread == trace[earlier].thread)
        })?;
        (self.own.losses().count() > self.other.losses().count()).then(|| RaceLoss {
            stale_read: self.access(stale_read),
            loser: trace[lost].thread,
            overwriting: trace[set].expr.clone(),
        })
    }

    /// The two, if their twins come in the other order.
    fn swapped(&self, one: StepId, another: StepId) -> Option<AccessPair> {
        let in_other = |step| self.other.time(self.own.twin(step)?);
        let is_swapped =
            (self.own.time(one)? < self.own.time(another)?) != (in_other(one)? < in_other(another)?);
        is_swapped.then_some((one, another))
    }

    /// Whether a step's value is not that of its twin.
    fn differs(&self, step: StepId) -> bool {
        let (own, twin) = (&self.own.trace[step], self.own.twin(step).map(|twin| &self.other.trace[twin]));
        twin.is_some_and(|twin| own.value.is_some() && twin.value.is_some() && !are_alike(own, twin))
    }

    /// The pair that the first difference in the outcomes goes back to.
    fn cause(&self) -> Option<AccessPair> {
        let (trace, printed) = (self.own.trace, |side: &ComparedRun, print: StepId| {
            side.trace.operand(&side.trace[print], 0).map(|value| value.show(200))
        });
        let mut others = self.other.prints();
        for print in self.own.prints() {
            let other = others.next();
            if other.is_some_and(|other| printed(self.own, print) == printed(self.other, other)) {
                continue;
            }
            // The order of two `print`s is to blame only if each prints the same in both runs.
            let rival = other.and_then(|other| self.other.twin(other));
            let mut operands =
                [Some(print), rival].into_iter().flatten().flat_map(|print| &trace[print].children);
            return match operands.find(|&&operand| self.differs(operand)) {
                Some(&operand) => self.why_it_differs(operand),
                None => {
                    rival.and_then(|rival| self.swapped(print, rival)).or_else(|| self.why_it_comes_to(print))
                }
            };
        }
        match trace.summary() {
            _ if trace.is_cut || self.other.trace.is_cut => None,
            Ok(_) => self.why_it_differs(trace.step_numbered(1)?),
            Err(ErrorKind::Deadlock) => self.swap_at_a_mutex(),
            Err(_) => self.why_it_comes_to(trace.subject_of(trace.last_stop()?)),
        }
    }

    /// Why a step happens with the operands that it has, when the other run has no such step.
    fn why_it_comes_to(&self, step: StepId) -> Option<AccessPair> {
        self.why_it_differs(self.turning_point(step)?)
    }

    /// The test, the operator or the operand that differs, in the nearest step around this one that has a twin.
    fn turning_point(&self, step: StepId) -> Option<StepId> {
        let trace = self.own.trace;
        let outwards = |&step: &StepId| trace[step].parent.or(trace.threads[trace[step].thread.0].spawned_by);
        let shared =
            std::iter::successors(Some(step), outwards).find(|&step| self.own.twin(step).is_some())?;
        trace[shared].children.iter().copied().find(|&child| self.differs(child))
    }

    /// Follows a value that differs from its twin's back to where that began.
    fn why_it_differs(&self, start: StepId) -> Option<AccessPair> {
        let (mut step, mut found) = (Some(start), None);
        // No step is met twice, unless the search has come round in a circle.
        for _ in &self.own.trace.steps {
            let Some(differing) = step.filter(|&step| self.differs(step)) else { break };
            let pair;
            (step, pair) = self.one_step_back(differing);
            found = pair.or(found);
        }
        found
    }

    /// An earlier step whose difference may explain this one's, and a pair that explains it otherwise.
    fn one_step_back(&self, step: StepId) -> (Option<StepId>, Option<AccessPair>) {
        let trace = self.own.trace;
        if !matches!(trace[step].expr.kind, ExprKind::Var(_)) {
            let input = trace.inputs_of(step).iter().find(|&&input| self.differs(input));
            return (input.copied().or_else(|| self.turning_point(step)), None);
        }
        let own = self.own.writer(step);
        let writer = own.map(|(writer, _)| writer);
        let seen_there = self.own.twin(step).and_then(|twin| self.other.writer(twin));
        let rival = seen_there.and_then(|(writer, _)| self.other.twin(writer));
        if let Some((_, write)) = own.filter(|_| writer == rival) {
            return (trace.source_of(write), None);
        }
        let pairs = [(Some(step), rival), (Some(step), writer), (writer, rival)];
        match pairs.into_iter().find_map(|(one, another)| self.swapped(one?, another?)) {
            // The order is not to blame if the rival writes, in this run, just what the read found.
            Some(pair) => {
                let written = rival.and_then(|set| trace[set].children.first().copied());
                (written.filter(|&rhs| are_alike(&trace[rhs], &trace[step])), Some(pair))
            }
            None => {
                let alone = writer.filter(|&writer| self.own.twin(writer).is_none());
                let turning_point = alone.and_then(|writer| self.turning_point(writer));
                // The way that the other run takes there explains nothing, if that comes too late for the read.
                (turning_point.filter(|&point| self.ends_first_in_the_other(point, step)), None)
            }
        }
    }

    fn ends_first_in_the_other(&self, one: StepId, another: StepId) -> bool {
        let end = |step| self.other.trace[self.own.twin(step)?].last_event;
        end(one).zip(end(another)).is_some_and(|(one, another)| one < another)
    }

    /// Of the `wait`s that are never let through: one that the other run has before its mutex's closer.
    fn swap_at_a_mutex(&self) -> Option<AccessPair> {
        let mut stuck =
            self.own.accesses.iter().rev().filter(|&&(wait, ..)| self.own.trace[wait].last_event.is_none());
        stuck.find_map(|&(wait, mutex, _)| {
            let mut before = self.own.accesses.iter().rev().filter(|&&(_, shared, _)| shared == mutex);
            before.find_map(|&(other, ..)| self.swapped(other, wait))
        })
    }

    /// The first two accesses to one thing, not both reads, whose twins come in the other order.
    fn first_swap(&self) -> Option<AccessPair> {
        // For each thing: the access so far whose twin is latest, and the same among those that change it.
        let mut latest: HashMap<SharedResource, [Option<(usize, StepId)>; 2]> = HashMap::new();
        self.own.accesses.iter().find_map(|&(step, shared, changes)| {
            let own = Some((self.other.time(self.own.twin(step)?)?, step));
            let [any, change] = latest.entry(shared).or_default();
            let rival = if changes { *any } else { *change };
            (*any, *change) = (own.max(*any), if changes { own.max(*change) } else { *change });
            self.swapped(rival?.1, step)
        })
    }
}
