//! Trying a hint before giving it. Each way to read a text is parsed and run, and the best is offered.

use std::cell::Cell;
use std::collections::HashSet;
use std::ops::Range;

use super::lenient::{
    Blanks, Edit, Guesses, Proposal, has_annotations, has_control_words, may_need_a_store, propose,
    unwrappings,
};
use super::unbound_names::meaning_of;
use super::validation::{TrialOutcome, TrialRunner, Validation, has_store_words, validate};
use crate::report::Fix;
use crate::scope::analyse;
use crate::syntax::{Dialect, Feature, Goal, Keyword, Language, Passing, Program, Source, Token, lex, parse};
use crate::types::{TypePrinter, Typing, TypingContext};

/// A longer text is only tried as it is, in other dialects.
const LONGEST_READ: usize = 50_000;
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
    cost: usize,
}

/// The best reading of a text in some other words or dialect, beginning from some guesses.
pub fn find_fix(
    text: &str,
    language: Language,
    goal: Goal,
    guesses: &Guesses,
    trials: &dyn TrialRunner,
) -> Option<ValidatedFix> {
    let mut search =
        FixSearch { text, language, goal, trials, tried: HashSet::new(), best: None, fuel: Cell::new(FUEL) };
    search.tried.insert((
        if goal == Goal::Expression { text.into() } else { format!(":{}", text.trim_end()) },
        language,
    ));
    let others = alternatives(text, language).into_iter().filter(|&other| trials.allows(other));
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
    search.best
}

/// The other dialects that a text may be meant for, likeliest first. One with a store, types, exceptions or
/// threads is among them only if the text speaks of that. No hint takes the store away, or the types but for a store,
/// or changes how operands are passed.
fn alternatives(text: &str, language: Language) -> Vec<Language> {
    let has_foreign_words = text.len() <= LONGEST_READ && may_need_a_store(text);
    let speaks_of_types =
        language.has(Feature::Types) || (!language.has(Feature::State) && has_annotations(text));
    let is_plain = |language: Language| {
        ![Feature::State, Feature::Types, Feature::Control].into_iter().any(|it| language.has(it))
    };
    let is_called_for = |&other: &Language| match other.has(Feature::State) {
        has_store if other.has(Feature::Control) => {
            (has_store || is_plain(language)) && has_control_words(text, other)
        }
        true => {
            other.passing().is_none_or(|way| way == Passing::Value)
                && (has_foreign_words || has_store_words(text, language, other))
        }
        false => speaks_of_types,
    };
    let (plain, special): (Vec<_>, Vec<_>) = Language::all().partition(|&other| is_plain(other));
    let special = special
        .into_iter()
        .filter(is_called_for)
        .flat_map(|other| [other.with_extras(language.has_extras()), other.with_extras(true)]);
    let plain = plain.into_iter().filter(|other| is_plain(language) || other.family() != language.family());
    let all = [language.with_extras(true)].into_iter().chain(special).chain(plain);
    all.filter(|&other| !language.includes(other)).collect()
}

struct FixSearch<'s> {
    text: &'s str,
    language: Language,
    goal: Goal,
    trials: &'s dyn TrialRunner,
    tried: HashSet<(String, Language)>,
    best: Option<ValidatedFix>,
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

    /// Whether nothing that costs this much could be better than the best so far.
    fn is_beaten(&self, cost: usize) -> bool {
        self.best.as_ref().is_some_and(|best| best.outcome == TrialOutcome::HasValue && best.cost <= cost)
    }

    /// Reads a text in each way that its ambiguities allow, and again for what its unbound names may mean.
    fn read(&mut self, bare: &Proposal, target: Language, first: &Guesses) {
        let mut pending = vec![first.clone()];
        let (mut next, outer) = (0, self.trials.names(self.language));
        while let Some(guesses) = pending.get(next).cloned().filter(|_| self.fuel.get() > 0) {
            next += 1;
            let infer = |draft: &Proposal| {
                let language = Language::from(Dialect::Inferred).with_extras(target.has_extras());
                self.fuel.set(self.fuel.get().saturating_sub(FUEL_FOR_A_TRIAL));
                let program = goal_of(draft, language).and_then(|(keyword, goal)| {
                    parse(&Source::part("", &draft.text, keyword.end, 0), language, goal).ok()
                });
                program.map(|program| inferred_annotations(&program, target, self.trials)).unwrap_or_default()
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
        if self.is_beaten(cost) {
            return None;
        }
        let (fix, program) = parsed(proposal, target)?;
        if !self.tried.insert((fix.entry.clone(), target)) {
            return Some(program);
        }
        self.fuel.set(self.fuel.get().saturating_sub(FUEL_FOR_A_TRIAL));
        let Some(Validation { outcome, obstacle }) =
            validate(self.text, &program, &proposal.edits, self.language, self.trials)
        else {
            return Some(program);
        };
        let cost = cost + if obstacle.is_some() { 2 } else { 0 };
        // Of two readings that both fail, the plainer is likelier.
        let rank = |outcome: TrialOutcome, cost| (outcome.max(TrialOutcome::Fails), std::cmp::Reverse(cost));
        if self.best.as_ref().is_none_or(|best| rank(outcome, cost) > rank(best.outcome, best.cost)) {
            let names = guesses.names.keys().cloned().collect();
            let keeps_several =
                !fix.is_program && program.root.binders().next().is_some_and(|binder| binder.decls.len() > 1);
            self.best = Some(ValidatedFix {
                fix,
                edits: proposal.edits.clone(),
                outcome,
                obstacle,
                names,
                keeps_several,
                cost,
            });
        }
        Some(program)
    }
}

/// What a proposal is to be parsed as, and where its keyword stands if it is a definition.
fn goal_of(proposal: &Proposal, language: Language) -> Option<(Range<usize>, Goal)> {
    if !proposal.is_definition {
        return Some((0..0, Goal::Expression));
    }
    let keyword = lex(&proposal.text, language).into_iter().find(|word| word.token != Token::Comment)?;
    match keyword.token {
        Token::Keyword(Keyword::Let) => Some((keyword.range, Goal::Let)),
        Token::Keyword(Keyword::Letrec) => Some((keyword.range, Goal::Letrec)),
        _ => None,
    }
}

/// A proposal as an entry, and as the program that it is.
fn parsed(proposal: &Proposal, language: Language) -> Option<(Fix, Program)> {
    let (keyword, goal) = goal_of(proposal, language)?;
    let (entry, start) = match proposal.is_definition {
        false => (proposal.text.clone(), 0),
        true => (format!(":{}", proposal.text[keyword.start..].trim_end()), 1 + keyword.len()),
    };
    let program = parse(&Source::part("", &entry, start, 0), language, goal).ok()?;
    Some((Fix { language, entry, is_program: !proposal.is_definition }, program))
}

/// The inferred type for each `?` of a program, as a language would write it. Where that has variables,
/// `inferred` keeps its `?`, and `checked` has `int` for each, unless the program has no type.
fn inferred_annotations(draft: &Program, target: Language, trials: &dyn TrialRunner) -> Blanks {
    /// A longer type would be no help in a program.
    const MAX_CHARS: usize = 500;
    let Some(typing_context) = trials.typing_context(target) else { return Blanks::new() };
    // A name with no binding is a slip of its own, and must not end the search.
    let typing = Typing::of(draft, &TypingContext { unbound_is_zero: true, ..typing_context });
    let may_choose = typing.outcome.is_ok() && !target.has(Feature::Inference);
    let spelt = |(blank, ty)| {
        let names = TypePrinter::as_ints(&typing.subst);
        let text = names.print_at(ty, typing.end(), MAX_CHARS);
        (text.len() < MAX_CHARS && (may_choose || names.named().is_empty())).then_some((blank, text))
    };
    typing.blanks().filter_map(spelt).collect()
}
