//! What programs mean: the dialects, the models and the translations agree.

use std::cell::RefCell;
use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::search::{Count, for_all, require, with_floors};
use super::support::{
    Summary, for_programs, languages, languages_where, options, outcome_under, parsed, settings, texts,
};
use crate::error_kind::ErrorKind;
use crate::eval::{LimitPreset, NullHost, Settings};
use crate::fuzz::set;
use crate::models::{Model, ModelResult, compare, rewrite};
use crate::syntax::{Dialect, Feature, Language, Notation, Passing, Printer, Program, lex};
use crate::view::program::ast::sexp;

fn outcome(text: &str, language: Language) -> Summary {
    let program = parsed(text, language);
    outcome_under(&program, &options(&program))
}

fn compared(program: &Program, settings: &Settings) -> Vec<ModelResult> {
    let family = program.language.family();
    let (start, options) = (settings.start(program.language), settings.options(family, LimitPreset::Check));
    compare(program, &start, &options, &mut NullHost).map_or(vec![], |comparison| comparison.rows)
}

fn printed(program: &Program) -> String {
    Printer::new(Notation::named(program.language), usize::MAX).print(&program.root).as_str().into()
}

fn nameless(program: &Program) -> Option<String> {
    let senv = Settings::default().start(program.language).env.static_env();
    let translated = options(program).translate(program, senv).ok()?;
    Some(Printer::new(Notation::nameless(program.language), usize::MAX).print(&translated).as_str().into())
}

/// Tries a property on each program of a language that has a nameless translation, and on that translation.
fn for_translations(language: Language, property: impl Fn(&Program, &Program) -> TestCaseResult) {
    with_floors(|search| {
        let translated = Count::default();
        search.for_all(300, texts(language), |text| {
            let program = parsed(&text, language);
            let Some(translation) = nameless(&program) else { return Ok(()) };
            translated.add(true);
            property(&program, &parsed(&translation, Dialect::Lexaddr.into()))
        });
        search.more_than(0.5, &translated, format!("programs of {language} had a translation"))
    });
}

#[test]
fn most_generated_programs_have_values() {
    for language in Language::all() {
        with_floors(|search| {
            let values = Count::default();
            search.for_all(300, texts(language), |text| {
                values.add(outcome(&text, language).is_ok());
                Ok(())
            });
            search.more_than(0.67, &values, format!("programs of {language} had values"))
        });
    }
}

#[test]
fn printing_and_parsing_gives_the_same_tree() {
    let round_trip = |program: &Program| {
        prop_assert_eq!(sexp(&parsed(&printed(program), program.language)), sexp(program));
        Ok(())
    };
    for_programs(&languages(), round_trip);
    for_translations(Dialect::Letrec.into(), |_, translation| round_trip(translation));
}

#[test]
fn a_letrec_program_means_the_same_in_the_larger_dialects() {
    let letrec = Language::from(Dialect::Letrec);
    // Each of these features changes which programs are accepted, or which error comes first.
    let departures = [Feature::Nameless, Feature::Types, Feature::Control];
    let larger = languages_where(|language| {
        language != letrec
            && language.includes(letrec)
            && !language.has_extras()
            && !language.passing().is_some_and(Passing::is_lazy)
            && !departures.into_iter().any(|feature| language.has(feature))
    });
    for_all(500, texts(letrec), |text| {
        let expected = outcome(&text, letrec);
        for &language in &larger {
            prop_assert_eq!(&outcome(&text, language), &expected, "in {}", language);
        }
        Ok(())
    });
}

#[test]
fn lets_agrees_with_let() {
    for_all(500, texts(Dialect::Varlang.into()), |text| {
        let with_let = text.replace("(lets (", "(let (");
        prop_assert_eq!(
            outcome(&with_let.replace("(let (", "(lets ("), Dialect::Varlang.into()),
            outcome(&with_let, Dialect::Varlang.into())
        );
        Ok(())
    });
}

#[test]
fn the_nameless_translation_runs_to_the_same_value() {
    let lexaddr = Language::from(Dialect::Lexaddr);
    for language in languages_where(|language| lexaddr.includes(language) && !language.has(Feature::Nameless))
    {
        for_translations(language, |program, translation| {
            prop_assert_eq!(
                outcome(&translation.source().text, lexaddr),
                outcome_under(program, &options(program))
            );
            Ok(())
        });
    }
}

#[test]
fn the_sound_models_agree() {
    let agree = |program: &Program| {
        let mut settings = settings();
        settings.time_slice = options(program).time_slice;
        let rows = compared(program, &settings);
        prop_assert!(rows.iter().any(|row| matches!(row.model, Model::Continuations)));
        for row in &rows {
            let expected = match row.model {
                Model::Misread(_) => continue,
                // The translation refuses an unbound name even if the run would never reach it.
                Model::Nameless if nameless(program).is_none() => Err(ErrorKind::Unbound),
                _ => rows[0].summary(),
            };
            prop_assert_eq!(row.summary(), expected, "{}", row.model.name());
        }
        Ok(())
    };
    for_programs(&languages(), agree);
    for_translations(Dialect::Letrec.into(), |_, translation| agree(translation));
}

#[test]
fn the_models_agree_under_every_setting_that_changes_meaning() {
    let choices = [
        ("init", "empty"),
        ("init", "roman"),
        ("unbound", "zero"),
        ("duplicates", "reject"),
        ("shadowing", "reject"),
    ];
    for language in [
        Dialect::Lexaddr.into(),
        Dialect::Extended.into(),
        Dialect::Varlang.into(),
        Dialect::Exceptions.into(),
    ] {
        for_all(
            300,
            (texts(language), prop::sample::subsequence(choices.to_vec(), 1..3)),
            |(text, chosen)| {
                let mut settings = settings();
                chosen.iter().for_each(|(name, value)| set(&mut settings, name, value));
                let rows = compared(&parsed(&text, language), &settings);
                let outcomes: Vec<_> =
                    rows.iter().map(|row| row.outcome.as_ref().map_err(|failure| failure.kind())).collect();
                prop_assert_eq!([outcomes[1], outcomes[3], outcomes[4]], [outcomes[0]; 3]);
                Ok(())
            },
        );
    }
}

#[test]
fn every_line_of_subst_has_the_outcome_of_the_program() {
    let lines_agree = |program: &Program| {
        let mut lines = Vec::new();
        rewrite(program, &settings().start(program.language).env, &options(program), 2_000, |stage| {
            lines.push(printed(&Program { root: stage.program, ..*program }));
            ControlFlow::Continue(())
        });
        let expected = outcome_under(program, &options(program));
        prop_assert!(!lines.is_empty());
        lines.iter().try_for_each(|line| {
            prop_assert_eq!(&outcome(line, program.language), &expected, "at the line {}", line);
            Ok(())
        })
    };
    // Substitution does not apply to a store, and the other two refuse some programs before any line.
    let obstacles = [Feature::State, Feature::Types, Feature::Nameless];
    for_programs(
        &languages_where(|language| !obstacles.into_iter().any(|feature| language.has(feature))),
        lines_agree,
    );
    for_translations(Dialect::Letrec.into(), |_, translation| lines_agree(translation));
}

#[test]
fn the_generated_programs_use_every_keyword_and_primitive() {
    for language in languages_where(|language| !language.has(Feature::Nameless) && !language.has_extras()) {
        with_floors(|search| {
            let unused = RefCell::new(Vec::from_iter(language.reserved()));
            search.for_all(300, texts(language), |text| {
                let used = lex(&text, language);
                unused.borrow_mut().retain(|(_, token)| used.iter().all(|word| word.token != *token));
                Ok(())
            });
            let unused = unused.take();
            require(unused.is_empty(), format!("no program of {language} has {unused:?}"))
        });
    }
}
