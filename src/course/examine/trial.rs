//! One program's outcome, beside rho's and beside each misreading's.

use super::interpreter::Reply;
use super::programs::{Construct, Reference, Sample};
use crate::error_kind::ErrorKind;
use crate::models::Misreading;

/// A longer program is harder to read than a crash.
const SHORT: usize = 100;

/// A program, and what the interpreter made of it.
#[derive(Clone)]
pub struct Trial {
    pub sample: Sample,
    pub reply: Reply,
    /// Whether it is a generated program, or was shrunk from one.
    pub is_generated: bool,
}

impl Trial {
    /// What does not parse, or was not run, is neither right nor wrong.
    pub fn has_run(&self) -> bool {
        !matches!(self.reply, Reply::Syntax(_) | Reply::NotRun(_))
    }

    pub fn is_wrong(&self) -> bool {
        self.has_run() && !self.reply.is(&self.sample.expected)
    }

    pub fn fits(&self, misreading: &Misreading, reference: &Reference) -> bool {
        match reference.read_as(misreading.reading(), &self.sample.program) {
            Ok(value) => self.reply.is(&value),
            // Its limit is low, so the misreading might have had any outcome.
            Err(ErrorKind::Limit) => true,
            Err(_) => matches!(self.reply, Reply::Error(_) | Reply::Failure(_)),
        }
    }

    /// Whether a misreading is known to give this outcome.
    pub fn is_misread_by(&self, misreading: &Misreading, reference: &Reference) -> bool {
        let is_known = reference.read_as(misreading.reading(), &self.sample.program) != Err(ErrorKind::Limit);
        is_known && self.fits(misreading, reference)
    }

    fn is_a_short_wrong_value(&self) -> bool {
        self.sample.text().len() <= SHORT && matches!(self.reply, Reply::Value(_))
    }

    /// A wrong value in a short program teaches most, and so does one that needs only the book's first sections.
    pub fn intricacy(&self) -> impl Ord + use<> {
        let latest = Construct::ALL.iter().rposition(|construct| self.sample.constructs.contains(construct));
        (self.is_generated, !self.is_a_short_wrong_value(), latest, self.sample.text().len())
    }
}
