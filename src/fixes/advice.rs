//! Choosing the advice for an error: a fix that has been tried, or else a sentence on the rule.

use std::rc::Rc;

use super::lenient::{Guesses, Habit, IntendedName, pieces, skipped_code};
use super::missing_features::{NAME_KEEPS_ITS_VALUE, missing_feature};
use super::offer::offer;
use super::search::{ValidatedFix, find_fix};
use super::syntax_rules::hint_without_a_fix;
use super::validation::{TrialOutcome, TrialRunner};
use crate::eval::{Failure, Fault, ValueKind};
use crate::markup::Interface;
use crate::report::{
    Diagnostic, Hint, Unsupported, how_to_assign, quoted, self_reference, unsupported_words,
};
use crate::syntax::{Exp, ExprKind, Family, Feature, Goal, Language, Mismatch, Name, Source, Token, lex};

/// Adds advice to the report of a text that does not parse.
pub fn advise_on_syntax(
    report: &mut Diagnostic,
    mismatch: &Mismatch,
    source: &Rc<Source>,
    language: Language,
    goal: Goal,
    trials: &dyn TrialRunner,
) {
    let text = as_a_program(source, goal);
    if ["test-list", "(check-", "#lang"].iter().any(|mark| text.contains(mark)) {
        return report.hint(Hint::by_interface(|interface| {
            let tool = if interface == Interface::Prompt { ":test" } else { "rho test" };
            format!(
                "This looks like Scheme, which rho does not run. If it holds tests, `{tool} FILE` reads them."
            )
        }));
    }
    let names = trials.names(language);
    let is_unknown = |word: &str| names.iter().all(|name| &**name != word);
    let lacking = unsupported_words(&text, language, is_unknown);
    let missing = missing_feature(&text, language, is_unknown);
    let candidate = find_fix(&text, language, goal, &Guesses::default(), trials).filter(|candidate| {
        lacking.as_ref().is_none_or(|lacking| keeps_the_meaning(candidate, lacking))
            && (missing.is_none() || candidate.outcome >= TrialOutcome::GoesOn)
    });
    let is_explained = candidate.as_ref().is_some_and(|candidate| {
        skipped_code(&candidate.fix.entry, candidate.fix.language, &names).is_none()
    });
    let skipped = skipped_code(&text, language, &names).filter(|_| !is_explained);
    report.hints.extend(skipped.as_ref().map(|comment| comment.describe(&text).into()));
    match candidate {
        Some(candidate) => {
            let leaves_the_family = candidate.fix.language.family() != language.family();
            report.hints.extend(missing.filter(|_| leaves_the_family).map(Hint::from));
            offer(report, candidate, &text, language, goal)
        }
        None if missing.is_some() || lacking.is_some() => {
            report.hints.extend(missing.into_iter().chain(lacking.map(|it| it.sentence)).map(Hint::from))
        }
        None if skipped.is_some() && mismatch.is_unfinished() => {}
        None => report.hints.extend(hint_without_a_fix(mismatch, source, language, goal)),
    }
}

/// Whether a fix runs, and does not take the construct of an exercise for something else that it looks like.
fn keeps_the_meaning(candidate: &ValidatedFix, lacking: &Unsupported) -> bool {
    let ValidatedFix { fix, edits, .. } = candidate;
    let is_kept = |word: &str| {
        lex(&fix.entry, fix.language).into_iter().any(|it| match it.token {
            Token::Name => fix.entry[it.range] == *word,
            Token::Primitive(op) => {
                op.text() == word && !Language::from(fix.language.dialect).has_primitive(op)
            }
            Token::Comment => pieces(&fix.entry[it.range]).any(|piece| piece == word),
            _ => false,
        })
    };
    let is_translated = |word: &str| {
        edits.iter().any(|edit| {
            matches!(edit.habit, Habit::ForeignSign | Habit::Letproc) && edit.typed.starts_with(word)
        })
    };
    candidate.outcome >= TrialOutcome::GoesOn
        && lacking.of_exercises.iter().all(|word| is_kept(word) || is_translated(word))
}

/// For a text that parses: a sentence on its comment, if that reads as code.
pub fn note_on_skipped_code(
    text: &str,
    language: Language,
    is_bound: impl Fn(&str) -> bool,
) -> Option<String> {
    const MOST_WORDS: usize = 200;
    let comments = text.match_indices(['%', ';', '/']).flat_map(|(at, _)| pieces(&text[at..]).take(20));
    let outer = Vec::from_iter(comments.take(MOST_WORDS).filter(|word| is_bound(word)).map(Name::from));
    let comment = text.contains(['%', ';', '/']).then(|| skipped_code(text, language, &outer))??;
    let advice = match comment.sign {
        "%" => " No dialect has an operator `%`.",
        ";" if language.family() == Family::Eopl => " A program is one expression.",
        _ => "",
    };
    Some(comment.describe(text) + advice)
}

/// Adds advice to the report of a failure in the text of `root`, a program or a kept definition.
pub fn advise_on_failure(
    report: &mut Diagnostic,
    failure: &Failure,
    root: &Exp,
    language: Language,
    trials: &dyn TrialRunner,
) {
    let goal = Goal::of(root);
    let text = as_a_program(&root.span.source, goal);
    let mut guesses = Guesses::default();
    let unbound = match (&failure.fault, &failure.expr.kind) {
        (Fault::Unbound, _) if let Some(name) = failure.expr.name() => Some(name),
        (Fault::Type { expected: ValueKind::Procedure, .. }, ExprKind::Call { rator, .. })
            if goal == Goal::Expression =>
        {
            let own = self_reference(rator, root).filter(|found| found.is_own && found.is_in_procedure);
            guesses.names.extend(own.and(rator.name()).map(|name| (name.to_string(), IntendedName::Itself)));
            None
        }
        (Fault::Type { .. } | Fault::Arity { .. }, _) if goal == Goal::Expression => None,
        _ => return,
    };
    let helps = |candidate: &ValidatedFix| match unbound {
        Some(name) => {
            let is_edited = candidate.edits.iter().any(|edit| {
                edit.range
                    .contains(&(failure.expr.span.range.start + text.len() - root.span.source.text.len()))
            });
            let is_reserved = candidate.fix.language.reserved().any(|(word, _)| word == &**name);
            is_reserved
                || candidate.names.contains(&name.to_string())
                || (is_edited && candidate.outcome >= TrialOutcome::GoesOn)
        }
        None => candidate.outcome >= TrialOutcome::GoesOn,
    };
    let is_unknown = |word: &str| unbound.is_some_and(|name| word == &**name);
    let lacking = unsupported_words(&text, language, is_unknown);
    let candidate = find_fix(&text, language, goal, &guesses, trials).filter(|candidate| {
        lacking.as_ref().is_none_or(|it| it.of_exercises.is_empty() || keeps_the_meaning(candidate, it))
    });
    match (candidate.filter(helps), unbound) {
        (Some(candidate), _) => offer(report, candidate, &text, language, goal),
        (None, Some(name)) if name.ends_with("--") => {
            report.hint(how_to_assign(language).unwrap_or(NAME_KEEPS_ITS_VALUE))
        }
        (None, Some(name)) => {
            let known =
                lacking.map(|it| it.sentence).or_else(|| missing_feature(&text, language, is_unknown));
            let usual = report.hints.is_empty().then(|| how_to_bind(name, language));
            report.hints.extend(known.or(usual).map(Hint::from))
        }
        (None, None) => {}
    }
}

fn how_to_bind(name: &str, language: Language) -> String {
    let example = match language.has(Feature::Varlang) {
        true => quoted(&format!("(let (({name} …)) …)")),
        false => quoted(&format!("let {name} = … in …")),
    };
    format!("A name must be bound before it is used, as in {example}.")
}

/// The text of an entry, in which a definition starts with its keyword.
fn as_a_program(source: &Source, goal: Goal) -> String {
    let keyword = match goal {
        Goal::Expression => "",
        Goal::Let => "let",
        Goal::Letrec => "letrec",
    };
    format!("{keyword}{}", &source.text[source.start..])
}
