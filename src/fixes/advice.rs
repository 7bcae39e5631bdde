//! What to change, in words. All that is proposed here has been tried.

use std::rc::Rc;

use super::lenient::{Edit, Guesses, Habit, IntendedName, skipped_code};
use super::search::{ValidatedFix, find_fix};
use super::syntax_rules::hint_without_a_fix;
use super::validation::{TrialOutcome, TrialRunner};
use crate::eval::{Failure, Fault, ValueKind};
use crate::report::{
    Diagnostic, how_to_assign, how_to_set, how_to_switch, quoted, self_reference, unsupported_words,
};
use crate::syntax::{Exp, ExprKind, Feature, Goal, Language, Mismatch, Source, Token, lex};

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
        report.hint("This looks like Scheme, which rho does not run. If it holds tests, `rho test FILE` or `:test FILE` reads them.");
        return;
    }
    let candidate = find_fix(&text, language, goal, &Guesses::default(), trials);
    let names = trials.names(language);
    let lacking = unsupported_words(&text, language, |word| names.iter().all(|name| &**name != word));
    let is_explained = candidate.as_ref().is_some_and(|candidate| {
        skipped_code(&candidate.fix.entry, candidate.fix.language, &names).is_none()
    });
    if let Some(remark) = skipped_code(&text, language, &names).filter(|_| !is_explained) {
        report.hint(format!(
            "`{}` starts a comment here, so {} was not read.",
            remark.sign,
            quoted(&text[remark.range])
        ));
    }
    match (candidate, lacking) {
        (Some(candidate), lacking) if lacking.is_none() || candidate.outcome >= TrialOutcome::GoesOn => {
            offer(report, candidate, language, goal)
        }
        (_, Some(lacking)) => report.hint(lacking),
        _ => report.hints.extend(hint_without_a_fix(mismatch, source, language, goal)),
    }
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
    match find_fix(&text, language, goal, &guesses, trials).filter(helps) {
        Some(candidate) => offer(report, candidate, language, goal),
        None if unbound.is_some_and(|name| name.ends_with("--")) => {
            report.hints.extend(how_to_assign(language).map(String::from))
        }
        None => report
            .hints
            .extend(unbound.and_then(|name| unsupported_words(&text, language, |word| word == &**name))),
    }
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

fn offer(
    report: &mut Diagnostic,
    ValidatedFix { fix, edits, obstacle, keeps_several, .. }: ValidatedFix,
    language: Language,
    goal: Goal,
) {
    const MOST_HABITS: usize = 3;
    let mut examples = examples(&edits);
    examples.retain(|edit| fix.is_program || edit.habit != Habit::Definition);
    report.hints.extend(examples.iter().take(MOST_HABITS).map(|edit| sentence(edit)));
    if keeps_several
        && fix.language != language
        && !language.has_wide_frames()
        && !language.has(Feature::State)
        && !fix.language.has(Feature::Types)
    {
        report.hint(format!("To bind several names at once, you need {}.", fix.language));
    }
    if fix.language.has(Feature::Types) && !language.has(Feature::Types) {
        report.hint("Annotations come with types, in the book's chapter 7.");
    }
    if fix.language.has(Feature::Control) && !language.has(Feature::Control) {
        report.hint("Exceptions and threads come in the book's chapter 5.");
    }
    let subject = if edits.is_empty() { "This is" } else { "That is" };
    if fix.language.dialect != language.dialect {
        report.hint(format!(
            "{subject} a program of {}, not of {language}. Switch with {}.",
            fix.language,
            how_to_switch(fix.language)
        ));
    }
    if fix.language.has_extras() && !language.has_extras() {
        report.hint(format!(
            "{subject} more than the book's {} has. Allow it with {}.",
            fix.language,
            how_to_set("extras", "on")
        ));
    }
    match (fix.is_program, goal == Goal::Expression) {
        (false, true) => report.hint(format!(
            "A binding lasts only for the body after its `in`. To keep one at the prompt, write {}.",
            quoted(&fix.entry)
        )),
        (true, false) => {
            report.hint("A kept binding has no `in`. To use a binding just once, leave out the colon.")
        }
        _ if examples.len() > 1
            && fix.entry.len() <= 60
            && fits_on_one_line(&fix.entry, fix.language)
            && examples.iter().all(|edit| edit.mended.trim() != fix.entry.trim()) =>
        {
            report.hint(format!("In all, that makes {}.", quoted(&fix.entry)));
        }
        _ => {}
    }
    match obstacle {
        Some(obstacle) => report.hint(obstacle),
        None => report.fix = Some(fix.into()),
    }
}

/// On one line, a comment would hide all that follows it.
fn fits_on_one_line(text: &str, language: Language) -> bool {
    lex(text, language).iter().rev().skip(1).all(|word| word.token != Token::Comment)
}

/// One slip of each habit, in the order of the text: the first, or a short one around that.
fn examples(edits: &[Edit]) -> Vec<&Edit> {
    let mut examples: Vec<&Edit> = Vec::new();
    let holds = |outer: &Edit, inner: &Edit| {
        outer.range.start <= inner.range.start && inner.range.end <= outer.range.end
    };
    for edit in edits {
        match examples.iter_mut().find(|example| example.habit == edit.habit) {
            Some(example) if holds(edit, example) && edit.mended.len() <= 60 => *example = edit,
            Some(_) => {}
            None => examples.push(edit),
        }
    }
    // The parentheses and the keywords that go with another language's form need no word of their own.
    let is_incidental = |edit: &Edit| {
        let explains = |other: Habit| match edit.habit {
            Habit::Grouping | Habit::Block | Habit::Brackets | Habit::Parameters => other != edit.habit,
            Habit::Missing | Habit::Needless | Habit::ForeignSign => {
                matches!(other, Habit::ForeignForm | Habit::Definition)
            }
            _ => false,
        };
        edits.iter().any(|other| explains(other.habit) && holds(other, edit))
    };
    examples.retain(|edit| !is_incidental(edit));
    examples.sort_by_key(|edit| edit.range.start);
    examples
}

fn sentence(Edit { habit, range, typed, mended, .. }: &Edit) -> String {
    let edit = match (range.is_empty(), typed.trim(), mended.trim()) {
        (true, "", added) => format!("Add {} at the end.", quoted(added)),
        (true, next, added) => {
            format!("Add {} before {}.", quoted(added), quoted(next.lines().next().unwrap_or(next)))
        }
        (false, typed, "") => format!("Leave out {}.", quoted(typed)),
        (false, typed, mended) => format!("For {}, write {}.", quoted(typed), quoted(mended)),
    };
    format!("{} {edit}", habit.rule()).trim_start().into()
}
