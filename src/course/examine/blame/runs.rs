//! The two runs of one program, and which of the student's clauses answers for a step.

use std::collections::HashMap;
use std::mem::discriminant;

use super::comparison::{Observer, squeezed};
use super::mistake::{Blame, Mistake};
use crate::course::examine::interpreter::{Ending, Observed, Place, PlaceKind, Stopped, TheirRun};
use crate::course::examine::programs::Construct;
use crate::trace::{StepId, Trace};

pub struct Runs<'r> {
    pub ours: &'r Trace,
    pub theirs: &'r TheirRun,
    pub observer: Observer<'r>,
    /// The student's step for each of rho's so far.
    pub matched: HashMap<StepId, usize>,
}

/// One expression, as each interpreter evaluates it.
pub struct Pair {
    pub theirs: usize,
    pub ours: StepId,
    /// What the student's step has done with its parts that rho's has not.
    pub remarks: Vec<String>,
}

/// With no blame, the record does not show what went wrong.
pub type Found = Option<Box<Blame>>;

impl Runs<'_> {
    pub fn key(&self, ours: StepId) -> String {
        squeezed(&(self.observer.text_of)(&self.ours[ours].expr))
    }

    pub fn is_of(&self, theirs: usize, ours: StepId) -> bool {
        squeezed(&self.theirs.steps[theirs].expr) == self.key(ours)
    }

    /// Whether a step raises, or changes a location.
    pub fn has_effects(&self, ours: StepId) -> bool {
        let step = &self.ours[ours];
        step.thrown_by.is_some()
            || self.ours.history.writes[step.began..step.ended.max(step.began)]
                .iter()
                .any(|write| !write.is_new)
    }

    /// Whether a step looks up a name of a `letrec`.
    pub fn is_recursive(&self, ours: StepId) -> bool {
        self.ours[ours].found.as_ref().is_some_and(|(frame, _)| frame.group().is_some())
    }

    /// Whether their run ended during a step.
    pub fn ends_during(&self, pair: &Pair) -> bool {
        self.theirs.unfinished().any(|step| step == pair.theirs)
    }

    /// The look-up of any other name only passes through a `letrec`'s clause.
    pub fn stopped_in(&self, pair: &Pair) -> Option<&Place> {
        let stopped_in = self.theirs.stopped_in.as_ref().filter(|_| self.ends_during(pair));
        stopped_in.filter(|place| place.kind != PlaceKind::Environment || self.is_recursive(pair.ours))
    }

    /// The closure of a `letrec`'s name is made by the look-up, or else by the `letrec`.
    pub fn maker_of_value(&self, pair: &Pair) -> Option<&Place> {
        let made_by = self.theirs.steps[pair.theirs].ending.as_ref()?.made_by.as_ref();
        if !self.is_recursive(pair.ours) {
            return made_by.filter(|place| place.kind != PlaceKind::Environment);
        }
        made_by.or_else(|| {
            let letrec = self.ours.maker_of(self.ours.found_in(pair.ours)?)?;
            Some(self.theirs.place_of(*self.matched.get(&letrec)?))
        })
    }

    fn ending_for(&self, ours: StepId) -> Option<&Ending> {
        self.theirs.steps[*self.matched.get(&ours)?].ending.as_ref()
    }

    /// Whether their value for a step is bare where it should be wrapped, or is wrapped as the wrong kind.
    fn is_malformed(&self, ours: StepId, crash: &str) -> bool {
        let (Some(ending), Some(value)) = (self.ending_for(ours), &self.ours[ours].value) else {
            return false;
        };
        if !ending.is_wrapped {
            // If even its constants are bare, only the crash shows that they should not be.
            return self.theirs.wraps
                || crash.contains("not a expval")
                || crash.ends_with(&format!(" field: {}", ending.value));
        }
        let kinds = [&self.observer.value(value, self.ours[ours].ended), &ending.value];
        kinds.iter().all(|kind| !matches!(kind, Observed::Unknown | Observed::Variant(..)))
            && discriminant(kinds[0]) != discriminant(kinds[1])
    }

    /// After a crash: the step that first gave a value which this one cannot have expected.
    pub fn malformed_operand(&self, pair: &Pair) -> Found {
        let Err(Stopped::Error(crash)) = &self.theirs.outcome else { return None };
        let operand = self.ours[pair.ours].children.iter().find(|&&child| self.is_malformed(child, crash))?;
        let operand = self.ending_for(*operand)?;
        let gives_it = |&ours: &StepId| {
            self.is_malformed(ours, crash)
                && self.ending_for(ours).is_some_and(|it| it.value == operand.value)
        };
        let maker = self.ours.step_ids().filter(gives_it).min_by_key(|&ours| self.ours[ours].last_event)?;
        let user = self.stopped_in(pair).unwrap_or(self.theirs.place_of(pair.theirs)).clone();
        let mistake = Mistake::Malformed { got: operand.value.clone(), is_wrapped: operand.is_wrapped, user };
        let maker = Pair { theirs: self.matched[&maker], ours: maker, remarks: vec![] };
        self.blamed(&maker, self.maker_of_value(&maker), mistake)
    }

    /// The mistake is in the step's own clause, unless `elsewhere` is one that went on from it.
    pub fn blamed(&self, pair: &Pair, elsewhere: Option<&Place>, mistake: Mistake) -> Found {
        let (theirs, ours) = (&self.theirs.steps[pair.theirs], &self.ours[pair.ours]);
        // A variable goes wrong if its environment is wrong, and that may not be known.
        if ours.expr.name().is_some() && theirs.env.is_none() {
            return None;
        }
        let construct = match () {
            () if ours.thrown_by.is_some() && matches!(mistake, Mistake::Returns(_) | Mistake::Parts) => {
                Some(Construct::Raise)
            }
            () if self.is_recursive(pair.ours) => Some(Construct::Letrec),
            () => Construct::of(&ours.expr).and_then(|all| all.into_iter().rfind(|it| it.rule().is_some())),
        };
        let own = self.theirs.place_of(pair.theirs);
        Some(Box::new(Blame {
            place: elsewhere.unwrap_or(own).clone(),
            reached_from: elsewhere.map(|_| own.clone()),
            expr: theirs.expr.clone(),
            is_whole_program: ours.parent.is_none(),
            construct: construct.filter(|_| !matches!(mistake, Mistake::Detaches(_) | Mistake::Abandons(_))),
            remarks: pair.remarks.clone(),
            mistake,
        }))
    }
}
