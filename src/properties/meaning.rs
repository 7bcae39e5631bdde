//! What programs mean: the dialects, the models and the translations agree.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use proptest::prelude::*;

use super::support::{
    Summary, for_all, for_programs, languages, options, outcome_under, parsed, settings, texts,
};
use crate::error_kind::ErrorKind;
use crate::eval::{LimitPreset, NullHost, Settings};
use crate::fuzz::set;
use crate::models::{Model, ModelResult, compare, rewrite};
use crate::syntax::{Dialect, Language, Notation, Printer, Program, lex};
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

#[test]
fn most_generated_programs_have_values() {
    for language in Language::all() {
        let values = Cell::new(0);
        for_all(300, texts(language), |text| {
            values.set(values.get() + usize::from(outcome(&text, language).is_ok()));
            Ok(())
        });
        assert!(values.get() > 200, "only {} programs of {language} have values", values.get());
    }
}

#[test]
fn printing_and_parsing_gives_the_same_tree() {
    let round_trip = |program: &Program| {
        prop_assert_eq!(sexp(&parsed(&printed(program), program.language)), sexp(program));
        Ok(())
    };
    for_programs(&languages(), round_trip);
    for_programs(&[Dialect::Letrec.into()], |program| {
        nameless(program).map_or(Ok(()), |text| round_trip(&parsed(&text, Dialect::Lexaddr.into())))
    });
}

#[test]
fn a_letrec_program_means_the_same_in_the_larger_dialects() {
    for_all(500, texts(Dialect::Letrec.into()), |text| {
        prop_assert_eq!(outcome(&text, Dialect::Multi.into()), outcome(&text, Dialect::Letrec.into()));
        prop_assert_eq!(outcome(&text, Dialect::ExplicitRefs.into()), outcome(&text, Dialect::Letrec.into()));
        prop_assert_eq!(
            outcome(&text, Dialect::CallByReference.into()),
            outcome(&text, Dialect::Letrec.into())
        );
        prop_assert_eq!(outcome(&text, Dialect::Extended.into()), outcome(&text, Dialect::Letrec.into()));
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
    for_programs(&[Dialect::Let.into(), Dialect::Proc.into(), Dialect::Letrec.into()], |program| {
        if let Some(text) = nameless(program) {
            prop_assert_eq!(
                outcome(&text, Dialect::Lexaddr.into()),
                outcome_under(program, &options(program))
            );
        }
        Ok(())
    });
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
    for_programs(&[Dialect::Letrec.into()], |program| {
        nameless(program).map_or(Ok(()), |text| agree(&parsed(&text, Dialect::Lexaddr.into())))
    });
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
    for_programs(
        &[
            Dialect::Let.into(),
            Dialect::Proc.into(),
            Dialect::Letrec.into(),
            Dialect::Multi.into(),
            Dialect::Extended.into(),
            Dialect::Varlang.into(),
            Dialect::Exceptions.into(),
            Language::from(Dialect::Exceptions).with_extras(true),
        ],
        lines_agree,
    );
    for_programs(&[Dialect::Letrec.into()], |program| {
        nameless(program).map_or(Ok(()), |text| lines_agree(&parsed(&text, Dialect::Lexaddr.into())))
    });
}

#[test]
fn the_generated_programs_use_every_keyword_and_primitive() {
    for language in Language::all().filter(|&language| language != Dialect::Lexaddr.into()) {
        let unused = RefCell::new(Vec::from_iter(language.reserved()));
        for_all(300, texts(language), |text| {
            let used = lex(&text, language);
            unused.borrow_mut().retain(|(_, token)| used.iter().all(|word| word.token != *token));
            Ok(())
        });
        assert_eq!(unused.take(), [], "in {language}");
    }
}
