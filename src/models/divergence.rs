//! Where a misreading first parts from the truth.

use crate::error_kind::ErrorKind;
use crate::eval::Failure;
use crate::syntax::{Exp, ExprKind, Span};
use crate::trace::{Event, Lookup, LookupResult, StepId, Trace};

pub enum Divergence {
    /// The two runs answer a look-up differently. `None` is for an unbound name.
    Lookup { var: Exp, truth: Option<LookupResult>, misread: Option<LookupResult> },
    /// They find other contents in the store.
    Contents { expr: Exp, truth: LookupResult, misread: LookupResult },
    /// They go on with different look-ups. `None` is for a run that makes no more.
    Order { truth: Option<Exp>, misread: Option<Exp> },
    /// They agree until a `raise`, which this `try` catches in the true run.
    Raise { raise: Exp, truth: Exp, misread: RaiseOutcome },
    /// They agree until one of them fails.
    Failure { expr: Exp, message: String, is_true: bool },
    /// Every look-up agrees, so it is the numbers of locations that differ.
    Locations,
    /// With the number of steps that were compared, if those are not all.
    Unknown(Option<usize>),
}

/// What becomes of a raised value.
#[derive(Clone)]
pub enum RaiseOutcome {
    /// By a `try`, and whether anything that waited is thrown away.
    Caught(Exp, bool),
    Uncaught,
    /// The handler's value goes back to the `raise`.
    Resumed,
}

impl Divergence {
    pub fn place(&self) -> Option<&Exp> {
        match self {
            Self::Lookup { var: expr, .. } | Self::Contents { expr, .. } | Self::Failure { expr, .. } => {
                Some(expr)
            }
            Self::Raise { raise, .. } => Some(raise),
            Self::Order { truth, misread } => misread.as_ref().or(truth.as_ref()),
            Self::Locations | Self::Unknown(_) => None,
        }
    }

    /// The step of the true run at which it happens, where a look-up shows that.
    pub fn step(&self) -> Option<StepId> {
        match self {
            Self::Lookup { truth: Some(truth), .. } | Self::Contents { truth, .. } => Some(truth.step),
            _ => None,
        }
    }

    /// Every place that its explanation names.
    pub fn spans(&self) -> Vec<&Span> {
        let mut spans = Vec::from_iter(self.place().map(|expr| &expr.span));
        match self {
            Self::Lookup { truth, misread, .. } => {
                spans.extend(truth.iter().chain(misread).filter_map(|seen| seen.decl.as_ref()?.span.as_ref()))
            }
            Self::Raise { truth, misread: RaiseOutcome::Caught(other, _), .. } => {
                spans.extend([&truth.span, &other.span])
            }
            Self::Order { truth: Some(truth), .. } | Self::Raise { truth, .. } => spans.push(&truth.span),
            _ => {}
        }
        spans
    }
}

impl LookupResult {
    /// Its value in short. Two readings may number their locations differently and still agree.
    pub fn shown(&self) -> String {
        let value = &self.value;
        if value.own_locations().is_empty() { value.show(30) } else { value.type_of().noun().into() }
    }

    fn has_the_binder_of(&self, other: &Self) -> bool {
        self.decl.as_ref().map(|decl| &decl.span) == other.decl.as_ref().map(|decl| &decl.span)
    }
}

/// As much of a run as is compared.
pub struct RunPrefix {
    lookups: Vec<Lookup>,
    /// Each with its outcome, and the number of look-ups before it.
    raises: Vec<(Exp, RaiseOutcome, usize)>,
    failure: Option<Box<Failure>>,
    /// The number of steps that the look-ups are from, unless those are all.
    cut_after: Option<usize>,
}

impl From<Trace> for RunPrefix {
    fn from(trace: Trace) -> Self {
        let reached_a_limit = trace.outcome.as_ref().is_err_and(|failure| failure.kind() == ErrorKind::Limit);
        let cut_after = (trace.is_cut || reached_a_limit).then_some(trace.steps.len());
        Self {
            lookups: trace.lookups(),
            raises: raises(&trace),
            failure: trace.outcome.err().filter(|_| cut_after.is_none()),
            cut_after,
        }
    }
}

fn raises(trace: &Trace) -> Vec<(Exp, RaiseOutcome, usize)> {
    let (mut raises, mut lookups) = (Vec::new(), 0);
    for event in &trace.events {
        match *event {
            Event::End(id) => lookups += usize::from(matches!(trace[id].expr.kind, ExprKind::Var(_))),
            Event::Raise(id) => {
                let outcome = match trace.catcher_of(id) {
                    Some(catcher) => RaiseOutcome::Caught(
                        trace[catcher].expr.clone(),
                        trace.thrown_away_by(id).next().is_some(),
                    ),
                    None if trace[id].children.len() > 1 => RaiseOutcome::Resumed,
                    // The record ends before its handler starts.
                    None if trace.is_cut => break,
                    None => RaiseOutcome::Uncaught,
                };
                raises.push((trace[id].expr.clone(), outcome, lookups));
            }
            _ => {}
        }
    }
    raises
}

/// The first `raise` that two runs treat differently, among those before `agreed` look-ups.
fn divergence_at_a_raise(truth: &RunPrefix, misread: &RunPrefix, agreed: usize) -> Option<Divergence> {
    let both = truth.raises.iter().zip(&misread.raises);
    let mut in_step = both.take_while(|(right, wrong)| right.0.span == wrong.0.span && right.2 <= agreed);
    in_step.find_map(|((raise, right, _), (_, wrong, _))| match (right, wrong) {
        (RaiseOutcome::Caught(right, _), RaiseOutcome::Caught(wrong, _)) if right.span == wrong.span => None,
        // With nothing to throw away, to resume comes to the same.
        (RaiseOutcome::Caught(_, false), RaiseOutcome::Resumed)
        | (RaiseOutcome::Uncaught | RaiseOutcome::Resumed, _) => None,
        (RaiseOutcome::Caught(truth, _), _) => {
            Some(Divergence::Raise { raise: raise.clone(), truth: truth.clone(), misread: wrong.clone() })
        }
    })
}

/// Where two runs with different outcomes part. A look-up that finds another binder but an equal
/// value does no harm, so that explanation is tried late.
pub fn divergence(truth: &RunPrefix, misread: &RunPrefix, has_store: bool) -> Divergence {
    let in_step = || {
        truth
            .lookups
            .iter()
            .zip(&misread.lookups)
            .take_while(|(right, wrong)| right.expr.span == wrong.expr.span)
    };
    let differing = |same: fn(&LookupResult, &LookupResult) -> bool| {
        let (right, wrong) = in_step().find(|(right, wrong)| match (&right.found, &wrong.found) {
            (Some(right), Some(wrong)) => !same(right, wrong),
            (right, wrong) => right.is_some() != wrong.is_some(),
        })?;
        Some(match (right.found.clone(), wrong.found.clone()) {
            (Some(truth), Some(misread)) if has_store && truth.has_the_binder_of(&misread) => {
                Divergence::Contents { expr: right.expr.clone(), truth, misread }
            }
            (truth, misread) => Divergence::Lookup { var: right.expr.clone(), truth, misread },
        })
    };
    let agreed = in_step().count();
    let ending_here = || {
        let finds_no_more =
            |prefix: &RunPrefix| prefix.lookups[agreed..].iter().all(|lookup| lookup.found.is_none());
        [(misread, false), (truth, true)].into_iter().filter(move |(prefix, _)| finds_no_more(prefix))
    };
    let cut_after = ending_here().find_map(|(prefix, _)| prefix.cut_after);
    let failing = |is_telling: fn(&Failure) -> bool| {
        ending_here().filter(|_| cut_after.is_none()).find_map(|(prefix, is_true)| {
            let failure = prefix.failure.as_deref().filter(|failure| is_telling(failure))?;
            Some(Divergence::Failure { expr: failure.expr.clone(), message: failure.message(), is_true })
        })
    };
    let next = |prefix: &RunPrefix| prefix.lookups.get(agreed).map(|lookup| lookup.expr.clone());
    let is_alike = |(right, wrong): &(&Lookup, &Lookup)| {
        right.found.as_ref().map(LookupResult::shown) == wrong.found.as_ref().map(LookupResult::shown)
    };
    divergence_at_a_raise(truth, misread, in_step().take_while(is_alike).count())
        .or_else(|| differing(|right, wrong| right.shown() == wrong.shown()))
        .or_else(|| failing(Failure::is_about_binding))
        .or_else(|| differing(LookupResult::has_the_binder_of))
        .or_else(|| failing(|_| true))
        .unwrap_or_else(|| match (next(truth), next(misread)) {
            _ if cut_after.is_some() => Divergence::Unknown(cut_after),
            (None, None) if has_store => Divergence::Locations,
            (None, None) => Divergence::Unknown(None),
            (truth, misread) => Divergence::Order { truth, misread },
        })
}
