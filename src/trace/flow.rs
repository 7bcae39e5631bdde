//! Where values come from, in a run whose variables name locations: which write each read saw, and
//! which reads each write was worked out from.

use std::collections::BTreeMap;

use super::ids::StepId;
use super::influence::Influence;
use super::record::Trace;
use crate::eval::{Chain, ValueKind};
use crate::scope::analyse;
use crate::syntax::{Action, ExprKind, Needs, NewFrame, Primitive};

/// A thread reads a variable, another changes it, and the first then assigns it a value that it made from
/// what it read.
pub struct LostUpdate {
    pub stale_read: StepId,
    /// The other thread's `set`.
    pub lost: StepId,
}

/// What a search has found out about a step, or about all the reads that saw one write.
#[derive(Default)]
struct Contribution {
    influence: Influence,
    /// The step, if its value can reach the `set` without leaving the thread of that `set`.
    local_step: Option<StepId>,
}

impl Contribution {
    fn add(&mut self, influence: Influence, local_step: Option<StepId>) {
        (self.influence, self.local_step) = (self.influence.plus(influence), self.local_step.or(local_step));
    }
}

impl Trace {
    /// The location that a variable reads, or that a `set` writes. A `letrec`'s names have none that lasts.
    pub fn location_of(&self, step: StepId) -> Option<usize> {
        let (frame, position) = self[step].found.as_ref()?;
        frame.value(*position).own_locations().next()
    }

    /// The index of the write whose contents a variable found, unless they are from before the run.
    pub fn write_seen_by(&self, read: StepId) -> Option<usize> {
        self.history.last_write(self.location_of(read)?, self[read].began)
    }

    /// The step whose value a write stored: a right-hand side, or an operand.
    pub fn source_of(&self, write: usize) -> Option<StepId> {
        let writer = &self[self.history.writes[write].step];
        let position = writer.writes.binary_search(&write).ok()?;
        let evaluation = writer.expr.evaluation();
        let source = match evaluation.frame {
            Some(NewFrame::Arguments) => writer.children.get(position + 1),
            Some(NewFrame::Operands(_) | NewFrame::EachBinding(_)) => {
                // All the names of an `unpack` come from its one operand.
                let operand = |index| writer.children.get(index).filter(|&&rhs: &&StepId| !self[rhs].is_tail);
                operand(position).or(operand(0))
            }
            Some(NewFrame::Procedures(_) | NewFrame::RaisedValue(_)) => None,
            None => writer.children.first().filter(|_| evaluation.action == Action::Assign),
        };
        source.copied()
    }

    /// The steps whose values decide that of a step, but for what a variable finds in the store.
    pub fn inputs_of(&self, step: StepId) -> &[StepId] {
        let children = &self[step].children[..];
        match self[step].expr.evaluation().action {
            // A body finds the values that are bound for it through its variables.
            Action::EnterTail | Action::Call => &children[children.len().saturating_sub(1)..],
            Action::Assign => &[],
            Action::Immediate | Action::Compute | Action::Choose | Action::Catch | Action::Raise => children,
        }
    }

    pub fn update_lost_by(&self, set: StepId) -> Option<LostUpdate> {
        let (write, location) = self.assignment_by(set)?;
        let writes = &self.history.writes;
        let replaced = self.history.last_write(location, write)?;
        let lost = Some(writes[replaced].step).filter(|&lost| self[lost].thread != self[set].thread)?;
        let stale_read = self.read_behind(set)?;
        let found = self[stale_read].value.as_ref()?;
        let mut missed =
            self.writes_before(location, write).take_while(|&other| other >= self[stale_read].began);
        missed
            .any(|other| !writes[other].contents.is_same_as(found))
            .then_some(LostUpdate { stale_read, lost })
    }

    /// The read of a `set`'s own variable, by its own thread, that the value was made from. Of several it is
    /// the latest, and one that only chose a branch counts only if no other gave a part of the value.
    pub fn read_behind(&self, set: StepId) -> Option<StepId> {
        let reads = self.reads_behind(set)?;
        let latest = |counts: fn(Influence) -> bool| reads.values().rfind(|read| counts(read.influence));
        latest(Influence::is_in_the_value).or_else(|| latest(Influence::matters))?.local_step
    }

    /// The index of the write that a `set` has made, and its location.
    fn assignment_by(&self, set: StepId) -> Option<(usize, usize)> {
        let &write =
            self[set].writes.last().filter(|_| matches!(self[set].expr.kind, ExprKind::Set { .. }))?;
        Some((write, self.location_of(set)?))
    }

    /// The indices of the earlier writes to a location, latest first.
    fn writes_before(&self, location: usize, write: usize) -> impl Iterator<Item = usize> {
        let before = move |&later: &usize| self.history.last_write(location, later);
        std::iter::successors(before(&write), before)
    }

    /// Follows the value of a `set` back to the reads of its variable, and groups those by the write that
    /// they saw. A read that the thread has followed with an earlier `set` of its own was for that one, so
    /// the search ends there, and no two searches for one thread and one variable meet the same step.
    fn reads_behind(&self, set: StepId) -> Option<BTreeMap<Option<usize>, Contribution>> {
        let ((write, location), thread) = (self.assignment_by(set)?, self[set].thread);
        let is_own = |&other: &usize| self[self.history.writes[other].step].thread == thread;
        let earlier_set = self.writes_before(location, write).find(is_own);
        let (mut pending, mut reads) = (BTreeMap::new(), BTreeMap::<_, Contribution>::new());
        let source = self.source_of(write)?;
        // A step has its value after all its inputs. So when the latest is taken, all its uses are known.
        let whole = Contribution { influence: Influence::WHOLE, local_step: Some(source) };
        pending.insert((self[source].last_event, source), whole);
        while let Some(((_, step), Contribution { influence, local_step })) = pending.pop_last() {
            if earlier_set.is_some_and(|earlier| self[step].ended <= earlier) {
                break;
            }
            if matches!(self[step].expr.kind, ExprKind::Var(_)) && self.location_of(step) == Some(location) {
                reads.entry(self.write_seen_by(step)).or_default().add(influence, local_step);
                continue;
            }
            let inputs = match self.element_taken_by(step, location) {
                Some(element) => vec![(element, influence)],
                None if influence.is_in_the_value() && matches!(self[step].expr.kind, ExprKind::Proc(_)) => {
                    Vec::from_iter(
                        self.saved_by(step, location).into_iter().map(|it| (it, influence.as_operand())),
                    )
                }
                None => self.influences_on(step, influence).filter(|(_, own)| own.matters()).collect(),
            };
            for (input, influence) in inputs {
                let is_a_number =
                    self[input].value.as_ref().is_some_and(|value| value.type_of() == ValueKind::Number);
                pending.entry((self[input].last_event, input)).or_default().add(
                    if is_a_number { influence } else { influence.as_operand() },
                    local_step.and(Some(input)).filter(|&input| self[input].thread == thread),
                );
            }
        }
        Some(reads)
    }

    /// For a `proc`, the steps that gave the values of its free variables, but for one that names `location`.
    fn saved_by(&self, procedure: StepId, location: usize) -> Vec<StepId> {
        let step = &self[procedure];
        let source = |name| {
            let (frame, position) = step.env.search(name)?;
            let own = frame.value(position).own_locations().next().filter(|&own| own != location)?;
            self.source_of(self.history.last_write(own, step.began)?)
        };
        analyse(&step.expr).free_names().into_iter().filter_map(source).collect()
    }

    /// For a `car`, the step that gave that very element to `cons` or `list`. The other elements play no part.
    /// There is none if the list came by way of `location`, since it then counts as a whole.
    fn element_taken_by(&self, car: StepId, location: usize) -> Option<StepId> {
        matches!(self[car].expr.kind, ExprKind::Prim { op: Primitive::Car, .. }).then_some(())?;
        // The index that is wanted of each list on the way, the innermost last.
        let (mut step, mut indices) = (car, Vec::<usize>::new());
        loop {
            let (kind, children) = (&self[step].expr.kind, &self[step].children);
            let child = match kind {
                ExprKind::Var(_) if self.location_of(step) == Some(location) => return None,
                ExprKind::Var(_) => &self.source_of(self.write_seen_by(step)?)?,
                ExprKind::Prim { op, .. } => match (op, indices.pop()) {
                    (Primitive::Car, outer) => {
                        indices.extend(outer.into_iter().chain([0]));
                        children.first()?
                    }
                    (Primitive::Cdr, Some(index)) => {
                        indices.push(index + 1);
                        children.first()?
                    }
                    (Primitive::Cons, Some(index @ 1..)) => {
                        indices.push(index - 1);
                        children.get(1)?
                    }
                    (Primitive::Cons | Primitive::List, Some(index)) => children.get(index)?,
                    _ => return None,
                },
                _ => children.last().filter(|&&last| self[last].is_tail)?,
            };
            step = *child;
            if indices.is_empty() {
                return Some(step);
            }
        }
    }

    /// The steps that a step's value comes from, each with its share in that step's influence.
    fn influences_on(&self, step: StepId, influence: Influence) -> impl Iterator<Item = (StepId, Influence)> {
        let (expr, children) = (&self[step].expr, &self[step].children);
        let stored = matches!(expr.kind, ExprKind::Var(_)).then(|| self.source_of(self.write_seen_by(step)?));
        let action = expr.evaluation().action;
        let share = move |position: usize, child: StepId| match (&expr.kind, action) {
            _ if self[child].is_tail => Some(influence),
            (ExprKind::Prim { op, .. }, _) => match op {
                Primitive::Subtract if position == 0 => Some(influence),
                Primitive::Add | Primitive::Add1 | Primitive::Sub1 => Some(influence),
                Primitive::Subtract | Primitive::Minus => Some(influence.negated()),
                // These have the same value whatever their operands.
                _ if *op == Primitive::Print || matches!(op.needs(), Needs::Scheduler(_)) => None,
                _ => Some(influence.as_operand()),
            },
            (_, Action::Choose) => Some(influence.as_choice()),
            (_, Action::Call) if position == 0 => Some(influence.as_choice()),
            // A body finds the values that are bound for it through its variables.
            _ => None,
        };
        let parts = children.iter().enumerate();
        let parts = parts.filter_map(move |(position, &child)| Some((child, share(position, child)?)));
        parts.chain(stored.flatten().map(|source| (source, influence)))
    }
}
