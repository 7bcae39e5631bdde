//! Trying a hint before giving it. Each way to read a text is parsed and run, and the best is offered.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::HashSet;

use super::additions::stay_in_the_dialect;
use super::desugaring::{Desugared, Sugar, desugar};
use super::lenient::{Edit, Guesses, Habit, IntendedName, Proposal, propose, unwrappings};
use super::other_dialects::{LONGEST_READ, alternatives};
use super::unbound_names::meaning_of;
use super::validation::{ANY_PROCEDURE, TrialOutcome, TrialRunner, Validation, validate};
use super::written_types::{inferred_annotations, objection_to};
use crate::error_kind::ErrorKind;
use crate::report::Fix;
use crate::scope::analyse;
use crate::syntax::{Feature, Goal, Language, Name, Program, Source, Token, lex, parse};

/// The work of all the readings of one text, which takes some hundredths of a second.
const FUEL: usize = 3_000_000;
const FUEL_FOR_A_TRIAL: usize = 50_000;

/// A reading that parses.
pub struct ValidatedFix {
    pub fix: Fix,
    pub edits: Vec<Edit>,
    pub outcome: TrialOutcome,
    /// Why it is only to be described, and not entered.
    pub obstacle: Option<String>,
    /// The unbound names that it takes for something else.
    pub names: Vec<String>,
    /// Whether it is a definition of more than one name.
    pub keeps_several: bool,
    /// The kept name that it binds again, if it is a definition.
    pub hides: Option<Name>,
    /// The larger language that the edits are for, if they were made for one.
    pub desugared_from: Option<Language>,
    /// What it has of that language.
    pub sugar: Vec<Sugar>,
    pub other_dialect: Option<OtherDialect>,
    /// Whether it needs more than a prelude allows, and so is only evidence of what the language lacks.
    pub leaves_the_prelude: bool,
    cost: usize,
}

/// A reading in another language, which is named but not entered.
pub struct OtherDialect {
    pub fix: Fix,
    pub is_as_typed: bool,
}

impl OtherDialect {
    pub fn of(reading: &ValidatedFix) -> Self {
        Self {
            fix: reading.fix.clone(),
            is_as_typed: reading.fix.is_program && reading.edits.is_empty() && reading.sugar.is_empty(),
        }
    }
}

impl ValidatedFix {
    /// Of two readings that both fail, the plainer is likelier.
    fn rank(&self) -> (TrialOutcome, Reverse<usize>) {
        (self.outcome.max(TrialOutcome::Fails), Reverse(self.cost))
    }
}

/// The best reading of a text in some other words or dialect, beginning from some guesses.
pub fn find_fix(
    text: &str,
    language: Language,
    goal: Goal,
    guesses: &Guesses,
    trials: &dyn TrialRunner,
) -> Option<ValidatedFix> {
    // Under a prelude, a larger language is only a way to a fix in the student's own.
    let is_tried = |&other: &Language| {
        trials.allows(other)
            && (!trials.has_a_prelude() || other.bindings_owner() == language.bindings_owner())
    };
    let others = Vec::from_iter(alternatives(text, language).into_iter().filter(is_tried));
    let parses_in = |&other: &Language| {
        other.family() == language.family() && parse(&Source::new("", text), other, Goal::Expression).is_ok()
    };
    let mut search = FixSearch {
        text,
        language,
        goal,
        trials,
        is_of_a_larger_dialect: text.len() <= LONGEST_READ && others.iter().any(parses_in),
        tried: HashSet::new(),
        own: None,
        foreign: None,
        fuel: Cell::new(FUEL),
    };
    let guesses = &with_procedures_of_nothing(guesses.clone(), text, language, trials);
    search.tried.insert((
        if goal == Goal::Expression { text.into() } else { format!(":{}", text.trim_end()) },
        language,
    ));
    let mut bare_texts = unwrappings(text, language, &trials.names(language));
    bare_texts.truncate(if text.len() > LONGEST_READ { 1 } else { 8 });
    for target in [language].into_iter().chain(others) {
        for bare in &bare_texts {
            search.consider(bare, target, &Guesses::default());
            if target.family() == language.family() && text.len() <= LONGEST_READ {
                search.read(bare, target, guesses);
            }
        }
    }
    let mut found = match (search.own, search.foreign) {
        _ if trials.is_interrupted() => return None,
        (Some(own), Some(foreign)) => better(own, foreign),
        (own, foreign) => own.or(foreign)?,
    };
    if trials.has_a_prelude() {
        found.other_dialect = None;
        found.leaves_the_prelude = found.fix.language != language;
    }
    stay_in_the_dialect(&mut found.fix, language);
    found.other_dialect.iter_mut().for_each(|other| stay_in_the_dialect(&mut other.fix, language));
    Some(found)
}

/// Notes each kept procedure that a text may call with no operand.
fn with_procedures_of_nothing(
    mut guesses: Guesses,
    text: &str,
    language: Language,
    trials: &dyn TrialRunner,
) -> Guesses {
    const MOST_NAMES: usize = 100;
    let words = lex(text, language).into_iter().filter(|word| word.token == Token::Name);
    for name in words.take(MOST_NAMES).map(|word| &text[word.range]) {
        if trials.ignores_its_operand(&name.into(), language) {
            guesses.names.entry(name.into()).or_insert(IntendedName::ProcedureOfNothing);
        }
    }
    guesses
}

/// The student's own language wins wherever it says the same thing with no further guess, however many edits it takes.
fn better(own: ValidatedFix, foreign: ValidatedFix) -> ValidatedFix {
    let is_shared = |edit: &Edit| foreign.edits.iter().any(|other| other.habit == edit.habit);
    let is_sure = own.outcome >= TrialOutcome::GoesOn.max(foreign.outcome)
        && own.edits.iter().all(|edit| !edit.habit.is_guess() || is_shared(edit));
    if !is_sure && foreign.rank() > own.rank() {
        return foreign;
    }
    let other = Some(OtherDialect::of(&foreign))
        .filter(|other| other.is_as_typed && foreign.outcome >= TrialOutcome::GoesOn);
    ValidatedFix { other_dialect: other.or(own.other_dialect), ..own }
}

struct FixSearch<'s> {
    text: &'s str,
    language: Language,
    goal: Goal,
    trials: &'s dyn TrialRunner,
    /// Whether the text parses as it stands in another dialect of the family. Only its readings ask.
    is_of_a_larger_dialect: bool,
    tried: HashSet<(String, Language)>,
    /// The best reading so far in the student's language, and the best in any other.
    own: Option<ValidatedFix>,
    foreign: Option<ValidatedFix>,
    fuel: Cell<usize>,
}

impl FixSearch<'_> {
    fn cost(&self, proposal: &Proposal, target: Language) -> usize {
        let mut habits: Vec<_> = proposal.edits.iter().map(|edit| edit.habit).collect();
        habits.sort_by_key(|&habit| habit as u8);
        habits.dedup();
        let switch =
            usize::from(target != self.language) + 2 * usize::from(target.family() != self.language.family());
        // To take a program for a definition, or the other way round, is the last resort.
        let other_goal = if proposal.is_definition == (self.goal == Goal::Expression) { 9 } else { 0 };
        switch + other_goal + habits.iter().map(|habit| habit.cost()).sum::<usize>()
    }

    /// Whether no reading of this cost could be better than those so far. A larger language's may yet
    /// be said in the student's, and then costs one less.
    fn is_beaten(&self, cost: usize, target: Language) -> bool {
        let beats = |best: &Option<ValidatedFix>, cost| {
            best.as_ref().is_some_and(|best| best.outcome == TrialOutcome::HasValue && best.cost <= cost)
        };
        match target {
            _ if target == self.language => beats(&self.own, cost),
            _ if target.family() != self.language.family() => {
                beats(&self.own, cost) || beats(&self.foreign, cost)
            }
            _ => beats(&self.own, cost - 1),
        }
    }

    fn spend_on_a_trial(&self) {
        self.fuel.set(self.fuel.get().saturating_sub(FUEL_FOR_A_TRIAL));
    }

    /// Reads a text in each way that its ambiguities allow, and again for what its unbound names may mean.
    fn read(&mut self, bare: &Proposal, target: Language, first: &Guesses) {
        let mut pending = vec![first.clone()];
        let (mut next, outer) = (0, self.trials.names(self.language));
        while let Some(guesses) = pending.get(next).cloned().filter(|_| self.fuel.get() > 0) {
            next += 1;
            let infer = |draft: &Proposal| {
                self.spend_on_a_trial();
                inferred_annotations(draft, target, self.trials)
            };
            let (proposal, ambiguities_met) =
                propose(&bare.text, target, &outer, &guesses, &self.fuel, &infer);
            if let Some(mut proposal) = proposal {
                proposal.edits.splice(0..0, bare.edits.clone());
                if let Some(program) = self.consider(&proposal, target, &guesses) {
                    pending.extend(self.with_meanings(&program, &guesses));
                }
            }
            for ambiguity in ambiguities_met {
                let taken = guesses.taken.iter().copied().chain([ambiguity]).collect();
                if pending.iter().all(|other| other.taken != taken) {
                    pending.push(Guesses { taken, ..first.clone() });
                }
            }
        }
    }

    /// The same guesses and more, if some of a program's unbound names could be meant as something else.
    fn with_meanings(&self, program: &Program, guesses: &Guesses) -> Option<Guesses> {
        let (outer, analysis, mut more) =
            (self.trials.names(program.language), analyse(&program.root), guesses.clone());
        for var in analysis.free.iter().take(200) {
            if let Some(name) =
                var.name().filter(|name| !outer.contains(name) && !more.names.contains_key(&***name))
            {
                more.names.extend(
                    meaning_of(var, &program.root, &analysis, &outer).map(|meant| (name.to_string(), meant)),
                );
            }
        }
        (more.names.len() > guesses.names.len()).then_some(more)
    }

    /// Keeps a proposal if it is the best so far. Gives its program, if it has one that fails.
    fn consider(&mut self, proposal: &Proposal, target: Language, guesses: &Guesses) -> Option<Program> {
        let cost = self.cost(proposal, target) + guesses.cost();
        // A program of the other family is always tried, so that the report can name its dialect.
        let is_of_other_family = proposal.edits.is_empty() && target.family() != self.language.family();
        if !is_of_other_family && self.is_beaten(cost, target) {
            return None;
        }
        // In `letrec f(n) = n g(n) = 5`, the `g` starts a procedure and is no operand of `n`.
        let takes_a_binding_apart =
            self.is_of_a_larger_dialect && proposal.edits.iter().any(|edit| edit.habit == Habit::BareCall);
        if takes_a_binding_apart || self.trials.is_interrupted() {
            return None;
        }
        let (fix, program) = proposal.parsed(target)?;
        if !self.tried.insert((fix.entry.clone(), target)) {
            return Some(program);
        }
        let Some(Validation { mut outcome, result, mut obstacle }) = self.validate(&program, &proposal.edits)
        else {
            return Some(program);
        };
        let objection = objection_to(proposal, target, self.trials);
        let is_false = objection.is_some();
        if is_false {
            (outcome, obstacle) = (outcome.min(TrialOutcome::Fails), objection);
        }
        let mut reading = ValidatedFix {
            keeps_several: !fix.is_program
                && program.root.binders().next().is_some_and(|binder| binder.decls.len() > 1),
            hides: (program.root.binders().take(1).flat_map(|binder| binder.names()))
                .find(|name| !fix.is_program && self.trials.is_kept(name, target))
                .cloned(),
            fix,
            edits: proposal.edits.clone(),
            outcome,
            obstacle,
            names: guesses.names.keys().cloned().collect(),
            desugared_from: None,
            sugar: vec![],
            other_dialect: None,
            leaves_the_prelude: false,
            cost,
        };
        if !is_false {
            self.bring_home(&mut reading, &program, &result);
        }
        reading.cost += if reading.obstacle.is_some() { 2 } else { 0 };
        let best = if reading.fix.language == self.language { &mut self.own } else { &mut self.foreign };
        if best.as_ref().is_none_or(|best| reading.rank() > best.rank()) {
            *best = Some(reading);
        }
        Some(program)
    }

    fn validate(&self, program: &Program, edits: &[Edit]) -> Option<Validation> {
        self.spend_on_a_trial();
        validate(self.text, program, edits, self.language, self.trials)
    }

    /// Says a reading in the student's language, or else in the smallest that can say it.
    fn bring_home(&self, reading: &mut ValidatedFix, program: &Program, result: &Result<String, ErrorKind>) {
        let (here, there) = (self.language, program.language);
        if here == there || !there.has(Feature::Nary) || self.text.len() > LONGEST_READ {
            return;
        }
        let is_between = |other: &Language| {
            *other != there
                && there.includes(*other)
                && (other.includes(here) || other.dialect == there.dialect)
        };
        let dialects = Language::all().map(|other| other.with(here.additions()));
        let mut smaller =
            [here].into_iter().chain(dialects.filter(|other| *other != here).filter(is_between));
        let Some((target, Desugared { text, sugar }, trial)) = smaller.find_map(|target| {
            let desugared = desugar(program, target).filter(|it| !it.sugar.is_empty())?;
            let source = Source::part("", &desugared.text, program.source().start, 0);
            let trial =
                self.validate(&parse(&source, target, Goal::of(&program.root)).ok()?, &reading.edits)?;
            let needs_lexical_scope = desugared.sugar.iter().any(Sugar::adds_frames);
            (!(needs_lexical_scope && self.trials.has_dynamic_scope())
                && agrees(&trial.result, result, &desugared.sugar))
            .then_some((target, desugared, trial))
        }) else {
            return;
        };
        let is_worth_naming = reading.obstacle.is_none() && reading.outcome > TrialOutcome::Senseless;
        reading.other_dialect = is_worth_naming.then(|| OtherDialect::of(reading));
        if trial.outcome != TrialOutcome::Senseless {
            reading.obstacle = trial.obstacle;
        }
        reading.outcome = trial.outcome.max(reading.outcome);
        reading.cost -= usize::from(target == here);
        reading.fix = Fix { language: target, without_additions: Some(target), entry: text, ..reading.fix };
        (reading.desugared_from, reading.sugar) = (Some(there), sugar);
    }
}

/// Whether a desugared program ends as the original does.
fn agrees(
    desugared: &Result<String, ErrorKind>,
    original: &Result<String, ErrorKind>,
    sugar: &[Sugar],
) -> bool {
    match (desugared, original) {
        // Currying makes more calls, so it may pass the budget of a trial.
        (Err(ErrorKind::Limit), Ok(_)) => true,
        // The student has curried the calls and not the procedure, or the other way round.
        (Ok(value), Err(ErrorKind::Arity)) => value != ANY_PROCEDURE && !sugar.contains(&Sugar::NoParameter),
        _ => desugared == original,
    }
}
