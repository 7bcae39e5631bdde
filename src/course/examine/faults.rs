//! From the programs that go wrong to one smallest program for each cause.

use std::time::Duration;

use super::blame::{Blame, blame};
use super::examinee::Examinee;
use super::interpreter::{Observed, Place, Reply};
use super::programs::{Construct, Reference, Sample, smaller};
use crate::error_kind::ErrorKind;
use crate::models::Misreading;
use crate::report::Diagnostic;

const MOST_FAULTS: usize = 10;
/// The generated programs that are traced, of those that go wrong. More would seldom show another cause.
const MOST_TRACED: usize = 60;
/// A longer program is harder to read than a crash.
const SHORT: usize = 100;
const TIME_TO_SHRINK: Duration = Duration::from_secs(15);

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

    fn fits(&self, misreading: &Misreading, reference: &Reference) -> bool {
        match reference.read_as(misreading.reading(), &self.sample.program) {
            Ok(value) => self.reply.is(&value),
            // Its limit is low, so the misreading may have any outcome but a quick one.
            Err(ErrorKind::Limit) => true,
            Err(_) => matches!(self.reply, Reply::Error(_) | Reply::Failure(_)),
        }
    }

    fn is_a_short_wrong_value(&self) -> bool {
        self.sample.text().len() <= SHORT && matches!(self.reply, Reply::Value(_))
    }

    /// A wrong value in a short program teaches most, and so does one that needs only the book's first sections.
    fn intricacy(&self) -> impl Ord + use<> {
        let latest = Construct::ALL.iter().rposition(|construct| self.sample.constructs.contains(construct));
        (self.is_generated, !self.is_a_short_wrong_value(), latest, self.sample.text().len())
    }
}

pub struct Fault {
    /// As the interpreter spells it.
    pub program: String,
    pub expected: String,
    pub reply: Reply,
    pub blame: Option<Blame>,
    /// Those that the program uses.
    pub constructs: Vec<Construct>,
    /// Those that fit every program that ran.
    pub misreadings: Vec<&'static Misreading>,
}

struct Cause {
    trial: Trial,
    blame: Option<Blame>,
    /// Those that fit this one program.
    misreadings: Vec<&'static Misreading>,
}

impl Cause {
    fn place(&self) -> Option<&Place> {
        self.blame.as_ref().map(|blame| &blame.place)
    }

    /// Whether another wrong program may have this cause.
    fn may_explain(&self, other: &Self) -> bool {
        let (own, others) = (&self.trial, &other.trial);
        let uses_as_much = own.sample.constructs.is_subset(&others.sample.constructs);
        let is_the_same_crash = matches!(own.reply, Reply::Error(_)) && own.reply == others.reply;
        self.misreadings.iter().any(|own| other.misreadings.contains(own))
            || match (self.place(), other.place()) {
                // In a random program, one fault may show late, and so at another clause.
                (Some(own), Some(place)) => {
                    own == place || is_the_same_crash || (others.is_generated && uses_as_much)
                }
                _ => uses_as_much,
            }
    }
}

pub struct FaultSearch<'s, 'e> {
    pub examinee: &'s mut Examinee<'e>,
    pub reference: &'s Reference,
    pub notes: &'s mut Vec<String>,
}

impl FaultSearch<'_, '_> {
    /// The faults, the shortest first.
    pub fn faults(&mut self, trials: &[Trial]) -> Result<Vec<Fault>, Diagnostic> {
        let mut wrong = Vec::from_iter(trials.iter().filter(|trial| trial.is_wrong()));
        if wrong.is_empty() {
            return Ok(vec![]);
        }
        wrong.sort_by_key(|trial| trial.intricacy());
        let fits_all = |misreading: &&Misreading| {
            wrong
                .iter()
                .copied()
                .chain(trials)
                .filter(|trial| trial.has_run())
                .all(|trial| trial.fits(misreading, self.reference))
                && wrong.iter().any(|trial| self.is_misread(trial, misreading))
        };
        let misreadings = Vec::from_iter(self.reference.misreadings().filter(fits_all));
        let mut causes = self.causes(&wrong, if misreadings.is_empty() { MOST_FAULTS } else { 1 })?;
        causes.sort_by_key(|cause| cause.trial.sample.text().len());
        let fault = |Cause { trial: Trial { sample, reply, .. }, blame, .. }| Fault {
            program: self.reference.spelling.text_of(&sample.program.root),
            constructs: Construct::ALL
                .into_iter()
                .filter(|construct| sample.constructs.contains(construct))
                .collect(),
            expected: sample.expected,
            reply,
            blame,
            misreadings: misreadings.clone(),
        };
        Ok(causes.into_iter().map(fault).collect())
    }

    /// Whether a misreading is known to give this wrong outcome.
    fn is_misread(&self, trial: &Trial, misreading: &Misreading) -> bool {
        let is_known =
            self.reference.read_as(misreading.reading(), &trial.sample.program) != Err(ErrorKind::Limit);
        is_known && trial.fits(misreading, self.reference)
    }

    fn causes(&mut self, wrong: &[&Trial], most: usize) -> Result<Vec<Cause>, Diagnostic> {
        let (mut causes, mut unsteady) = (Vec::<Cause>::new(), None);
        let (generated, fixed): (Vec<_>, Vec<_>) = wrong.iter().partition(|trial| trial.is_generated);
        for &trial in fixed.into_iter().chain(generated.into_iter().take(MOST_TRACED)) {
            let mut cause = self.cause_of(Trial::clone(trial))?;
            if causes.iter().any(|known| known.may_explain(&cause)) {
                continue;
            }
            cause = self.shrunk(cause)?;
            let again = Trial {
                reply: self.examinee.ask_again(&cause.trial.sample.program, &self.reference.spelling)?,
                ..cause.trial.clone()
            };
            if again.has_run() && !again.is_wrong() {
                unsteady.get_or_insert(cause.trial);
            } else if !causes.iter().any(|known| known.may_explain(&cause)) {
                causes.retain(|known| cause.trial.is_generated || !cause.may_explain(known));
                causes.push(cause);
            }
            if causes.len() == most {
                break;
            }
        }
        if let Some(Trial { sample, reply, .. }) = unsteady {
            let (text, first) = (sample.text(), reply.in_words());
            let guess = match reply {
                Reply::Timeout(_) => "It may do the same work many times over.",
                _ => "Something may last from one program to the next.",
            };
            self.notes.push(format!("`{text}` {first} at first, but was right the next time. {guess}"));
        }
        Ok(causes)
    }

    fn cause_of(&mut self, trial: Trial) -> Result<Cause, Diagnostic> {
        let run = self.examinee.trace(&trial.sample.program, &self.reference.spelling)?;
        // A traced run that ends otherwise than the plain one is no evidence.
        let is_alike = |outcome: &Result<Observed, _>| match (outcome, &trial.reply) {
            (Ok(value), reply) => *reply == Reply::Value(value.to_string()),
            (Err(_), reply) => !matches!(reply, Reply::Value(_)),
        };
        let blame = run
            .filter(|run| is_alike(&run.outcome))
            .and_then(|run| blame(&trial.sample, self.reference, &run));
        let misreadings =
            self.reference.misreadings().filter(|misreading| self.is_misread(&trial, misreading)).collect();
        Ok(Cause { trial, blame, misreadings })
    }

    /// Takes a smaller program that goes wrong in the same way, for as long as there is one.
    fn shrunk(&mut self, mut cause: Cause) -> Result<Cause, Diagnostic> {
        let deadline = self.examinee.host.now() + TIME_TO_SHRINK;
        'smaller: loop {
            for text in smaller(&cause.trial.sample, self.reference) {
                if self.examinee.host.now() > deadline {
                    break;
                }
                let Some(sample) = self.reference.sample(&text) else { continue };
                let trial = Trial {
                    reply: self.examinee.ask(&sample.program, &self.reference.spelling)?,
                    sample,
                    ..cause.trial
                };
                if trial.is_wrong()
                    && trial.intricacy() <= cause.trial.intricacy()
                    && trial.sample.text() == text
                {
                    let next = self.cause_of(trial)?;
                    if cause.place().is_none_or(|place| next.place() == Some(place)) {
                        cause = next;
                        continue 'smaller;
                    }
                }
            }
            return Ok(cause);
        }
    }
}
