//! From the programs that go wrong to one smallest program for each cause.

use std::time::Duration;

use super::blame::{Blame, blame};
use super::examinee::Examinee;
use super::interpreter::{Place, PlaceKind, Reply};
use super::programs::{Construct, Reference, smaller};
use super::rules::rules_for;
use super::trial::Trial;
use crate::models::Misreading;
use crate::report::Diagnostic;
use crate::syntax::Expr;

const MOST_FAULTS: usize = 10;
/// The generated programs that are traced, of those that go wrong. More would seldom show another cause.
const MOST_TRACED: usize = 60;
const TIME_TO_SHRINK: Duration = Duration::from_secs(15);

pub struct Fault {
    /// As the interpreter spells it.
    pub program: String,
    pub expected: String,
    pub reply: Reply,
    pub blame: Option<Blame>,
    /// Other clauses that go wrong, perhaps for the same reason.
    pub elsewhere: Vec<Place>,
    pub rules: Vec<String>,
    /// Those that fit every program that ran.
    pub misreadings: Vec<&'static Misreading>,
}

/// The faults, the shortest first.
pub fn find_faults(
    trials: &[Trial],
    examinee: &mut Examinee,
    reference: &Reference,
    is_passing_guessed: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Fault>, Diagnostic> {
    let mut wrong = Vec::from_iter(trials.iter().filter(|trial| trial.is_wrong()));
    wrong.sort_by_key(|trial| trial.intricacy());
    let fits_all = |misreading: &&Misreading| {
        wrong.iter().any(|trial| trial.is_misread_by(misreading, reference))
            && trials.iter().filter(|trial| trial.has_run()).all(|trial| trial.fits(misreading, reference))
    };
    let misreadings = Vec::from_iter(reference.misreadings().filter(fits_all));

    // A fault may have led the guess astray. So if some program is wrong whichever way was meant, only such are shown.
    let sure = Vec::from_iter(
        wrong.iter().copied().filter(|trial| is_passing_guessed && reference.ignores_passing(&trial.sample)),
    );
    let ignores_passing = !sure.is_empty();
    let mut search = Search { examinee, reference, ignores_passing, causes: vec![], unsteady: None };
    let (generated, fixed): (Vec<_>, Vec<_>) =
        if ignores_passing { sure } else { wrong }.into_iter().partition(|trial| trial.is_generated);
    for trial in fixed.into_iter().chain(generated.into_iter().take(MOST_TRACED)) {
        if search.causes.len() < if misreadings.is_empty() { MOST_FAULTS } else { 1 } {
            search.account_for(trial)?;
        }
    }
    notes.extend(search.unsteady.as_ref().map(note_on_unsteady));

    search.causes.sort_by_key(|cause| cause.trial.sample.text().len());
    let fault = |Cause { trial: Trial { sample, reply, .. }, blame, elsewhere, .. }| Fault {
        program: reference.spelling.text_of(&sample.program.root),
        rules: rules_for(&sample, blame.as_ref(), reference),
        expected: sample.expected,
        reply,
        blame,
        elsewhere,
        misreadings: misreadings.clone(),
    };
    Ok(search.causes.into_iter().map(fault).collect())
}

fn note_on_unsteady(Trial { sample, reply, .. }: &Trial) -> String {
    let guess = match reply {
        Reply::Timeout(_) => "It may do the same work many times over.",
        _ => "Something may last from one program to the next.",
    };
    format!("`{}` {} at first, but was right the next time. {guess}", sample.text(), reply.in_words())
}

struct Cause {
    trial: Trial,
    blame: Option<Blame>,
    /// Those that fit this one program.
    misreadings: Vec<&'static Misreading>,
    elsewhere: Vec<Place>,
}

impl Cause {
    fn place(&self) -> Option<&Place> {
        self.blame.as_ref().map(|blame| &blame.place)
    }

    /// Whether another program needs all that this one needs. Any variable needs what a plain `let` does.
    fn is_needed_by(&self, other: &Self) -> bool {
        let others = &other.trial.sample;
        let has_variables = || Expr::descendants(&others.program.root).any(|expr| expr.name().is_some());
        let is_needed = |construct| {
            others.constructs.contains(construct) || (*construct == Construct::Let && has_variables())
        };
        self.trial.sample.constructs.iter().all(is_needed)
    }

    /// Whether another wrong program may have this cause.
    fn may_explain(&self, other: &Self) -> bool {
        let is_the_same_crash = match (&self.trial.reply, &other.trial.reply) {
            // A constructor names itself, and then the value that it refuses.
            (Reply::Error(own), Reply::Error(others)) => {
                own.rsplit(" field: ").next() == others.rsplit(" field: ").next()
            }
            _ => false,
        };
        let is_reached_from_here = other.blame.as_ref().is_some_and(|blame| {
            blame.place.kind == PlaceKind::Environment && blame.reached_from.as_ref() == self.place()
        });
        self.misreadings.iter().any(|own| other.misreadings.contains(own))
            || match (&self.blame, other.place()) {
                (Some(own), Some(place))
                    if own.place == *place || is_the_same_crash || is_reached_from_here =>
                {
                    true
                }
                // A wrong value shows at once in each fixed program. Other faults may show late, at another clause.
                (Some(own), Some(_)) if own.is_a_wrong_value() && !other.trial.is_generated => false,
                _ => self.is_needed_by(other),
            }
    }

    fn absorb(&mut self, other: &Self) {
        let is_new = |place: &&Place| self.place() != Some(place) && !self.elsewhere.contains(place);
        let place = other.place().filter(is_new).filter(|_| !other.trial.is_generated).cloned();
        self.elsewhere.extend(place);
    }
}

struct Search<'s, 'e> {
    examinee: &'s mut Examinee<'e>,
    reference: &'s Reference,
    /// Whether a program must have the same value however operands are passed.
    ignores_passing: bool,
    causes: Vec<Cause>,
    /// A program that was wrong only once.
    unsteady: Option<Trial>,
}

impl Search<'_, '_> {
    /// Lays a wrong program to a known cause, or else shrinks it, and makes it a new one.
    fn account_for(&mut self, trial: &Trial) -> Result<(), Diagnostic> {
        let cause = self.cause_of(trial.clone())?;
        if self.is_explained(&cause) {
            return Ok(());
        }
        let mut cause = self.shrunk(cause)?;
        let reply = self.examinee.ask_again(&cause.trial.sample.program, &self.reference.spelling)?;
        let again = Trial { reply, ..cause.trial.clone() };
        if again.has_run() && !again.is_wrong() {
            self.unsteady.get_or_insert(cause.trial);
        } else if !self.is_explained(&cause) {
            let is_explained = |known: &mut Cause| !cause.trial.is_generated && cause.may_explain(known);
            for known in Vec::from_iter(self.causes.extract_if(.., is_explained)) {
                cause.absorb(&known);
            }
            self.causes.push(cause);
        }
        Ok(())
    }

    fn is_explained(&mut self, cause: &Cause) -> bool {
        let is_here = |known: &Cause| known.place().is_some() && known.place() == cause.place();
        self.causes.iter().any(is_here)
            || self
                .causes
                .iter_mut()
                .find(|known| known.may_explain(cause))
                .map(|known| known.absorb(cause))
                .is_some()
    }

    fn cause_of(&mut self, trial: Trial) -> Result<Cause, Diagnostic> {
        let run = self.examinee.trace(&trial.sample.program, &self.reference.spelling)?;
        let blame = run
            .filter(|run| run.ends_as(&trial.reply))
            .and_then(|run| blame(&trial.sample, self.reference, &run));
        let misreadings = self
            .reference
            .misreadings()
            .filter(|misreading| trial.is_misread_by(misreading, self.reference))
            .collect();
        Ok(Cause { trial, blame, misreadings, elsewhere: vec![] })
    }

    /// Takes a smaller program that goes wrong in the same way, for as long as there is one.
    fn shrunk(&mut self, mut cause: Cause) -> Result<Cause, Diagnostic> {
        let (reference, deadline) = (self.reference, self.examinee.host.now() + TIME_TO_SHRINK);
        'smaller: loop {
            for text in smaller(&cause.trial.sample, reference) {
                if self.examinee.host.now() > deadline {
                    break;
                }
                let sample = reference
                    .sample(&text)
                    .filter(|sample| !self.ignores_passing || reference.ignores_passing(sample));
                let Some(sample) = sample else { continue };
                let reply = self.examinee.ask(&sample.program, &reference.spelling)?;
                let trial = Trial { sample, reply, ..cause.trial };
                if trial.is_wrong() && trial.intricacy() <= cause.trial.intricacy() {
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
