//! Where a misreading first parts from the truth.

use crate::eval::{ExpVal, Failure, Procedure};
use crate::syntax::{Decl, Exp};

pub const LOOKUPS_COMPARED: usize = 100_000;

/// What one look-up found.
#[derive(Clone)]
pub struct Sighting {
    pub decl: Decl,
    pub value: String,
}

pub enum Parting {
    /// The two runs answer a look-up differently. `None` is for an unbound name.
    Lookup { var: Exp, truth: Option<Sighting>, misread: Option<Sighting> },
    /// They agree until one of them fails.
    Failure { expr: Exp, message: String, is_true: bool },
    /// Not within the look-ups that are compared.
    Unknown,
}

/// A record of a run's first look-ups.
#[derive(Default)]
pub struct Lookups(Vec<(Exp, Option<Sighting>)>);

impl Lookups {
    /// A variable with no declaration is unbound.
    pub fn note<P: Procedure>(&mut self, var: &Exp, decl: Option<Decl>, value: &ExpVal<P>) {
        if !self.is_full() {
            self.0.push((var.clone(), decl.map(|decl| Sighting { decl, value: value.show(30) })));
        }
    }

    fn is_full(&self) -> bool {
        self.0.len() >= LOOKUPS_COMPARED
    }
}

/// A run's look-ups, and its failure if it had one.
pub type Course<'c> = (&'c Lookups, Option<&'c Failure>);

/// Where two runs with different outcomes part. A look-up that finds another binder but an equal
/// value does no harm, so that is the last explanation to be tried.
pub fn parting(truth: Course, misread: Course) -> Parting {
    let in_step =
        || truth.0.0.iter().zip(&misread.0.0).take_while(|(right, wrong)| right.0.span == wrong.0.span);
    let differing = |same: fn(&Sighting, &Sighting) -> bool| {
        let (right, wrong) = in_step().find(|(right, wrong)| match (&right.1, &wrong.1) {
            (Some(right), Some(wrong)) => !same(right, wrong),
            (right, wrong) => right.is_some() != wrong.is_some(),
        })?;
        Some(Parting::Lookup { var: right.0.clone(), truth: right.1.clone(), misread: wrong.1.clone() })
    };
    let agreed = in_step().count();
    let failing = |(lookups, failure): Course, is_true| {
        let failure = failure.filter(|failure| {
            failure.is_about_binding() && lookups.0.len() == agreed && !lookups.is_full()
        })?;
        Some(Parting::Failure { expr: failure.expr.clone(), message: failure.message(), is_true })
    };
    differing(|a, b| a.value == b.value)
        .or_else(|| failing(misread, false))
        .or_else(|| failing(truth, true))
        .or_else(|| differing(|a, b| a.decl.span == b.decl.span))
        .unwrap_or(Parting::Unknown)
}
