//! A fix, in words: each habit with an example, what the dialect lacks, and any other dialect.

use super::desugaring::{Sugar, desugar};
use super::lenient::{Edit, Habit};
use super::missing_features::NAME_KEEPS_ITS_VALUE;
use super::search::{OtherDialect, ValidatedFix};
use super::validation::has_store_words;
use crate::markup::{Interface, listed};
use crate::report::{Diagnostic, Fix, Hint, how_to_set, how_to_switch, quoted};
use crate::syntax::{Family, Feature, Goal, Keyword, Language, Primitive, Source, Token, lex, parse};

/// The most habits, and the most kinds of sugar, that a report explains.
const MOST_LESSONS: usize = 3;

/// Adds a fix to the report of a text, which was `typed` in the language `here`.
pub(super) fn offer(report: &mut Diagnostic, found: ValidatedFix, typed: &str, here: Language, goal: Goal) {
    let ValidatedFix { fix, edits, .. } = &found;
    if found.leaves_the_prelude {
        let lacking = lacking_in(here, fix).unwrap_or_else(|| format!("This needs more than {here} has."));
        report.hint(format!(
            "{lacking} The prelude says what your course's language is, so no fix goes beyond it."
        ));
        return report.hints.extend(way_to_stay(fix, here).map(Hint::from));
    }
    let assigns = edits.iter().any(|edit| matches!(edit.habit, Habit::Assignment | Habit::Setref));
    if assigns && !here.has(Feature::State) && !has_store_words(typed, here, fix.language) {
        // Nothing shows that the student has reached chapter 4, so `:fix` must not take them there.
        report.hint(NAME_KEEPS_ITS_VALUE);
        return report.alternative(name_second(&OtherDialect::of(&found), "assignment", here));
    }
    if fix.language != here
        && found.keeps_several
        && fix.entry.starts_with(":let ")
        && !here.has_wide_frames()
    {
        report.hint(format!(
            "In the dialect {here}, a `let` binds one name. Keep each with a `:let` of its own; a later one then sees the earlier ones."
        ));
        return report.alternative(name_second(&OtherDialect::of(&found), &Sugar::SeveralNames.name(), here));
    }
    report.hints.extend(lacking_in(here, fix).map(Hint::from));
    let mut examples = examples(edits);
    examples.retain(|edit| fix.is_program || edit.habit != Habit::Definition);
    examples.truncate(MOST_LESSONS);
    // What the dialect is comes first: how names are bound and what it lacks, and then how things are spelt.
    let (definitions, others): (Vec<_>, Vec<_>) =
        examples.iter().partition(|edit| edit.habit.is_definition());
    let sentences =
        |edits: Vec<&&Edit>| Vec::from_iter(edits.into_iter().filter_map(|edit| sentence(edit, &found)));
    let lessons = found.sugar.iter().take(MOST_LESSONS).map(|sugar| sugar.lesson(fix.language));
    let sentences = [sentences(definitions), lessons.collect(), sentences(others)].concat();
    let whole = whole(fix);
    let is_shown_whole = whole.as_ref().is_some_and(|whole| sentences.iter().any(|it| it.contains(whole)));
    report.hints.extend(sentences.into_iter().map(Hint::from));
    if let Some(name) = found.hides.as_ref().filter(|_| goal == Goal::Expression).map(|name| quoted(name)) {
        report.hint(format!(
            "The new {name} only hides the one that you kept. Earlier procedures still see the old one."
        ));
    }
    match (fix.is_program, goal == Goal::Expression, whole) {
        (false, true, _) => report.hint(how_to_keep(fix)),
        (true, false, _) => {
            report.hint("A kept binding has no `in`. To use a binding just once, leave out the colon.")
        }
        _ if found.obstacle.is_some() => {}
        (_, _, Some(whole)) if !is_shown_whole && (examples.len() > 1 || !found.sugar.is_empty()) => {
            report.hint(format!("In all, that makes {whole}."))
        }
        _ => {}
    }
    report.hints.extend(how_to_get(fix, here, edits.is_empty() && found.sugar.is_empty()));
    match found.obstacle {
        Some(obstacle) => report.hint(obstacle),
        None => {
            let shorthand = found.sugar.first().map(Sugar::name).unwrap_or_default();
            let second = found.other_dialect.as_ref().map(|other| name_second(other, &shorthand, here));
            second
                .into_iter()
                .chain(other_way(fix, here))
                .chain(way_to_stay(fix, here).map(Hint::from))
                .for_each(|it| report.alternative(it));
            report.fix = Some(found.fix.into());
        }
    }
}

/// All of a fix as code in a sentence, if it is short. On one line, a comment would hide what follows it.
fn whole(Fix { entry, language, .. }: &Fix) -> Option<String> {
    const MAX_CHARS: usize = 150;
    let line = Vec::from_iter(entry.split_whitespace().take(MAX_CHARS)).join(" ");
    let hides_code = || lex(entry, *language).iter().rev().skip(1).any(|word| word.token == Token::Comment);
    (line.len() <= MAX_CHARS && !line.contains('`') && !hides_code()).then(|| format!("`{line}`"))
}

fn how_to_keep(fix: &Fix) -> Hint {
    let entry = whole(fix).unwrap_or_else(|| quoted(&fix.entry));
    Hint::by_interface(|interface| match (interface, fix.language.family()) {
        (Interface::Prompt, _) => {
            format!(
                "A binding lasts only for the body after its `in`. To keep one at the prompt, write {entry}."
            )
        }
        (_, Family::Eopl) => {
            format!(
                "A binding needs `in` and then a body that uses it: `{} in …`.",
                entry.trim_matches(['`', ':'])
            )
        }
        (_, Family::Varlang) => "A binding needs a body that uses it, as in `(let ((a 1)) a)`.".into(),
    })
}

/// The tokens of a fix that a language does not reserve.
fn new_words(fix: &Fix, here: Language) -> Vec<Token> {
    let mut new = Vec::new();
    for word in lex(&fix.entry, fix.language) {
        let is_new = match word.token {
            Token::Keyword(keyword) => !here.has_keyword(keyword),
            Token::Primitive(op) => !here.has_primitive(op),
            _ => false,
        };
        if is_new && !new.contains(&word.token) {
            new.push(word.token);
        }
    }
    new
}

/// Why a fix must leave the student's language.
fn lacking_in(here: Language, fix: &Fix) -> Option<String> {
    let is_new = |feature| fix.language.has(feature) && !here.has(feature);
    let words = new_words(fix, here);
    let names = listed(words.iter().take(4).filter_map(|word| word.text()).map(quoted), "or");
    Some(match () {
        _ if fix.language == here || fix.language.family() != here.family() => return None,
        _ if is_new(Feature::Types) => "Annotations come with types, in the book's chapter 7.".into(),
        _ if is_new(Feature::Control) => "Exceptions and threads come in the book's chapter 5.".into(),
        _ if is_new(Feature::State) && words.contains(&Token::Keyword(Keyword::Set)) => {
            format!(
                "In the dialect {here}, a name keeps its value. Assignment comes in the book's chapter 4."
            )
        }
        _ if words.is_empty() && is_new(Feature::Nary) => {
            format!("The dialect {here} binds one name at a time.")
        }
        _ if words.is_empty() => return None,
        _ if words == [Token::Primitive(Primitive::List)] => format!("The dialect {here} has no lists."),
        _ if words
            .iter()
            .all(|word| matches!(word, Token::Primitive(Primitive::IsLess | Primitive::IsGreater))) =>
        {
            format!("The dialect {here} cannot test which of two numbers is greater.")
        }
        _ => format!("The dialect {here} has no {names}."),
    })
}

/// For a student whose homework must be in this dialect.
fn way_to_stay(fix: &Fix, here: Language) -> Option<String> {
    use Primitive::{Divide, IsGreater, IsLess, Multiply};
    let words = new_words(fix, here);
    let example = match words.iter().find_map(|word| match word {
        Token::Primitive(op @ (Multiply | Divide | IsLess | IsGreater)) => Some(*op),
        _ => None,
    })? {
        Multiply => "To multiply, it adds again and again.",
        Divide => "To divide, it counts subtractions.",
        _ => "To compare two numbers that are not negative, it counts both down until one is zero.",
    };
    (here.has(Feature::Recursion) && fix.language.family() == here.family())
        .then(|| format!("To stay in {here}, write a `letrec` procedure of your own. {example}"))
}

/// The value of `with` that a language needs, if that is more than another has.
fn new_additions(there: Language, here: Language) -> Option<String> {
    (!there.additions().without(here.additions()).is_empty()).then(|| there.additions().to_string())
}

/// The larger dialect, or the setting `extras`, that has a fix too.
fn other_way(fix: &Fix, here: Language) -> Option<Hint> {
    let other = fix.without_additions.filter(|&other| other != fix.language)?;
    Some(Hint::by_interface(|at| match other.dialect == here.dialect {
        true => format!("For all that extended has, use {}.", how_to_set("extras", "on", at)),
        false => format!("The dialect {other} has that and more: switch with {}.", how_to_switch(other, at)),
    }))
}

/// How to get the language of a fix, if it is another.
fn how_to_get(fix: &Fix, here: Language, is_as_typed: bool) -> Vec<Hint> {
    let there = fix.language;
    let subject = if is_as_typed { "This is" } else { "That is" };
    let switch = |at| {
        format!(
            "{subject} a program of {there}, not of {here}. If your course allows it, switch with {}.",
            how_to_switch(there, at)
        )
    };
    let allow = |at| {
        format!(
            "{subject} more than the book's {there} has. If your course allows it, use {}.",
            how_to_set("extras", "on", at)
        )
    };
    let switch = (there.dialect != here.dialect).then(|| Hint::by_interface(switch));
    let allow = (there.has_extras() && !here.has_extras()).then(|| Hint::by_interface(allow));
    let add = new_additions(there, here).map(|with| {
        Hint::by_interface(|at| match switch {
            Some(_) => format!("There, use {}.", how_to_set("with", &with, at)),
            None => format!(
                "If your course allows it, use {}, which keeps the rest of the language as it is.",
                how_to_set("with", &with, at)
            ),
        })
    });
    switch.into_iter().chain(allow).chain(add).collect()
}

/// Names a language that `:fix` does not switch to, and the `construct` that it has.
fn name_second(OtherDialect { fix, is_as_typed }: &OtherDialect, construct: &str, here: Language) -> Hint {
    let there = fix.language;
    let needs_extras = there.has_extras() && !here.has_extras();
    let with = new_additions(there, here);
    let name = match (there.dialect == here.dialect, needs_extras) {
        (true, false) => format!("The setting `with {}`", there.additions()),
        (true, true) => "The setting `extras`".into(),
        (false, true) => format!("The dialect {there}, with `extras`,"),
        (false, false) => format!("The dialect {there}"),
    };
    let what = match whole(fix).filter(|whole| whole.len() <= 40 && fix.is_program) {
        _ if *is_as_typed => "allows this as you wrote it".into(),
        Some(whole) => format!("allows {whole}"),
        None => format!("allows {construct}"),
    };
    Hint::by_interface(|at| {
        let switch =
            (there.dialect != here.dialect).then(|| format!("switch with {}", how_to_switch(there, at)));
        let allow = needs_extras.then(|| format!("turn it on with {}", how_to_set("extras", "on", at)));
        let add = with.as_ref().map(|with| format!("turn it on with {}", how_to_set("with", with, at)));
        let ways = listed(switch.into_iter().chain(allow).chain(add), "and");
        let other = other_way(fix, here).map(|other| format!(" {}", other.text(at))).unwrap_or_default();
        format!("{name} {what}. If your course uses it, {ways}.{other}")
    })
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
                other == Habit::ForeignForm || other.is_definition()
            }
            Habit::ProcedureType | Habit::TypeName => matches!(other, Habit::AnnotatedLet),
            _ => false,
        };
        edits.iter().any(|other| explains(other.habit) && holds(other, edit))
    };
    examples.retain(|edit| !is_incidental(edit));
    examples.sort_by_key(|edit| edit.range.start);
    examples
}

/// The rule that an edit keeps, and its example in the words of the fix's own language.
fn sentence(Edit { habit, range, typed, mended, .. }: &Edit, found: &ValidatedFix) -> Option<String> {
    let mended = match found.desugared_from {
        // All of a definition is shown later, as the entry that keeps it.
        _ if habit.is_definition() && !found.fix.is_program => None,
        Some(larger) if !range.is_empty() => without_sugar(typed, mended, larger, found.fix.language),
        _ => Some(mended.clone()),
    };
    let example = mended.map(|mended| match (range.is_empty(), typed.trim(), mended.trim()) {
        (true, "", added) => format!("Add {} at the end.", quoted(added)),
        (true, next, added) => {
            format!("Add {} before {}.", quoted(added), quoted(next.lines().next().unwrap_or(next)))
        }
        (false, typed, "") => format!("Leave out {}.", quoted(typed)),
        (false, typed, mended) => format!("For {}, write {}.", quoted(typed), quoted(mended)),
    });
    let sentence = format!("{} {}", habit.rule(), example.unwrap_or_default());
    Some(sentence.trim().to_owned()).filter(|sentence| !sentence.is_empty())
}

/// An edit that was made for a larger language, as it is in the fix. `None` if that is not known.
fn without_sugar(typed: &str, mended: &str, larger: Language, smaller: Language) -> Option<String> {
    match parse(&Source::new("", mended), larger, Goal::Expression) {
        Ok(program) => desugar(&program, smaller).map(|desugared| desugared.text),
        // A part of a construct needs no change, unless it lists several things.
        Err(_) => {
            let is_plain =
                lex(mended, larger).len() <= 1 || mended.starts_with("proc (") && !mended.contains("()");
            (is_plain && !mended.contains(',') && !matches!(typed, "," | "and")).then(|| mended.into())
        }
    }
}
