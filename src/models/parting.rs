//! Where a misreading first parts from the truth.

use super::log::{LOOKUPS_COMPARED, Lookup, Sighting};
use crate::error_kind::ErrorKind;
use crate::eval::Failure;
use crate::syntax::Exp;

pub enum Parting {
    /// The two runs answer a look-up differently. `None` is for an unbound name.
    Lookup { var: Exp, truth: Option<Sighting>, misread: Option<Sighting> },
    /// They find other contents in the store.
    Contents { expr: Exp, truth: String, misread: String },
    /// They go on with different look-ups. `None` is for a run that makes no more.
    Order { truth: Option<Exp>, misread: Option<Exp> },
    /// They agree until one of them fails.
    Failure { expr: Exp, message: String, is_true: bool },
    /// Every look-up agrees, so it is the numbers of locations that differ.
    Locations,
    /// Not within the look-ups that are compared.
    Unknown,
}

impl Parting {
    pub fn place(&self) -> Option<&Exp> {
        match self {
            Self::Lookup { var: expr, .. } | Self::Contents { expr, .. } | Self::Failure { expr, .. } => {
                Some(expr)
            }
            Self::Order { truth, misread } => misread.as_ref().or(truth.as_ref()),
            Self::Locations | Self::Unknown => None,
        }
    }
}

/// A run's look-ups, and its failure if it had one.
pub type Course<'c> = (&'c [Lookup], Option<&'c Failure>);

/// Where two runs with different outcomes part. A look-up that finds another binder but an equal
/// value does no harm, so that explanation is tried late.
pub fn parting(truth: Course, misread: Course, has_store: bool) -> Parting {
    let in_step =
        || truth.0.iter().zip(misread.0).take_while(|(right, wrong)| right.expr.span == wrong.expr.span);
    let same_binder = |a: &Sighting, b: &Sighting| {
        a.decl.as_ref().map(|decl| &decl.span) == b.decl.as_ref().map(|decl| &decl.span)
    };
    let differing = |same: &dyn Fn(&Sighting, &Sighting) -> bool| {
        let (right, wrong) = in_step().find(|(right, wrong)| match (&right.found, &wrong.found) {
            (Some(right), Some(wrong)) => !same(right, wrong),
            (right, wrong) => right.is_some() != wrong.is_some(),
        })?;
        Some(match (right.found.clone(), wrong.found.clone()) {
            (Some(truth), Some(misread)) if has_store && same_binder(&truth, &misread) => {
                Parting::Contents { expr: right.expr.clone(), truth: truth.value, misread: misread.value }
            }
            (truth, misread) => Parting::Lookup { var: right.expr.clone(), truth, misread },
        })
    };
    let agreed = in_step().count();
    let failing = |is_telling: fn(&Failure) -> bool| {
        [(misread, false), (truth, true)].into_iter().find_map(|((lookups, failure), is_true)| {
            let failure = failure.filter(|failure| {
                is_telling(failure) && lookups.len() == agreed && agreed < LOOKUPS_COMPARED
            })?;
            Some(Parting::Failure { expr: failure.expr.clone(), message: failure.message(), is_true })
        })
    };
    let next = |(lookups, _): Course| lookups.get(agreed).map(|lookup| lookup.expr.clone());
    differing(&|a, b| a.value == b.value)
        .or_else(|| failing(Failure::is_about_binding))
        .or_else(|| differing(&same_binder))
        .or_else(|| failing(|failure| failure.kind() != ErrorKind::Limit))
        .unwrap_or_else(|| match (next(truth), next(misread)) {
            _ if agreed == LOOKUPS_COMPARED => Parting::Unknown,
            (None, None) => {
                if has_store {
                    Parting::Locations
                } else {
                    Parting::Unknown
                }
            }
            (truth, misread) => Parting::Order { truth, misread },
        })
}
