//! Property tests on generated programs. They are seeded, so each run tries the same ones.

mod generate;

use std::cell::Cell;
use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

use crate::error_kind::ErrorKind;
use crate::eval::{Failure, Purpose, Rules, Settings, Unattended, Value, evaluate};
use crate::fuzz::{TARGETS, set};
use crate::models::{Row, compare, rewrite};
use crate::syntax::{Dialect, Goal, Notation, Printer, Program, Source, parse};
use crate::trace::{Frames, Trace};
use crate::view::ast::sexp;

type Outcome = Result<String, ErrorKind>;

fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value) -> TestCaseResult) {
    // More cases can be asked for, to search harder.
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    runner.run(&strategy, property).unwrap_or_else(|failure| panic!("{failure}"));
}

fn texts(dialect: Dialect) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 0..250).prop_map(move |tape| generate::program(&tape, dialect))
}

fn for_programs(dialects: &[Dialect], property: impl Fn(&Program) -> TestCaseResult) {
    for &dialect in dialects {
        for_all(300, texts(dialect), |text| property(&parsed(&text, dialect)));
    }
}

fn parsed(text: &str, dialect: Dialect) -> Program {
    parse(&Source::new("test", text), dialect, Goal::Expression)
        .unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

/// A misreading, or a name of the wrong type, can make a program endless.
fn settings() -> Settings {
    let mut settings = Settings::default();
    set(&mut settings, "max-calls", "2000");
    settings
}

fn rules(program: &Program) -> Rules {
    settings().rules(program.dialect.family(), Purpose::Study)
}

/// Procedures are alike whatever their text, which substitution changes.
fn summary(outcome: &Result<Value, Box<Failure>>) -> Outcome {
    outcome
        .as_ref()
        .map(|value| value.show_with(10_000, &|_| Some("<proc>".into())))
        .map_err(|failure| failure.kind())
}

fn outcome_under(program: &Program, rules: &Rules) -> Outcome {
    let env = Settings::default().starting_env(program.dialect.family());
    summary(&evaluate(program, &env, rules, &mut Unattended, None))
}

fn outcome(text: &str, dialect: Dialect) -> Outcome {
    let program = parsed(text, dialect);
    outcome_under(&program, &rules(&program))
}

fn compared(program: &Program, settings: &Settings) -> Vec<Row> {
    let family = program.dialect.family();
    let (env, rules) = (settings.starting_env(family), settings.rules(family, Purpose::Check));
    compare(program, &env, &rules, &mut Unattended).map_or(vec![], |comparison| comparison.rows)
}

fn printed(program: &Program) -> String {
    Printer::new(Notation::named(program.dialect.family()), usize::MAX).print(&program.root).as_str().into()
}

fn nameless(program: &Program) -> Option<String> {
    let senv = Settings::default().starting_env(program.dialect.family()).static_env();
    let translated = rules(program).translate(program, senv).ok()?;
    Some(Printer::new(Notation::nameless(program.dialect), usize::MAX).print(&translated).as_str().into())
}

#[test]
fn most_generated_programs_have_values() {
    for dialect in Dialect::ALL {
        let values = Cell::new(0);
        for_all(300, texts(dialect), |text| {
            values.set(values.get() + usize::from(outcome(&text, dialect).is_ok()));
            Ok(())
        });
        assert!(values.get() > 200, "only {} programs of {dialect} have values", values.get());
    }
}

#[test]
fn printing_and_parsing_gives_the_same_tree() {
    let round_trip = |program: &Program| {
        prop_assert_eq!(sexp(&parsed(&printed(program), program.dialect)), sexp(program));
        Ok(())
    };
    for_programs(&Dialect::ALL, round_trip);
    for_programs(&[Dialect::Letrec], |program| {
        nameless(program).map_or(Ok(()), |text| round_trip(&parsed(&text, Dialect::Lexaddr)))
    });
}

#[test]
fn a_letrec_program_means_the_same_in_the_larger_dialects() {
    for_all(500, texts(Dialect::Letrec), |text| {
        prop_assert_eq!(outcome(&text, Dialect::Multi), outcome(&text, Dialect::Letrec));
        prop_assert_eq!(outcome(&text, Dialect::Extended), outcome(&text, Dialect::Letrec));
        Ok(())
    });
}

#[test]
fn lets_agrees_with_let() {
    for_all(500, texts(Dialect::Varlang), |text| {
        let with_let = text.replace("(lets (", "(let (");
        prop_assert_eq!(
            outcome(&with_let.replace("(let (", "(lets ("), Dialect::Varlang),
            outcome(&with_let, Dialect::Varlang)
        );
        Ok(())
    });
}

#[test]
fn the_nameless_translation_runs_to_the_same_value() {
    for_programs(&[Dialect::Let, Dialect::Proc, Dialect::Letrec], |program| {
        if let Some(text) = nameless(program) {
            prop_assert_eq!(outcome(&text, Dialect::Lexaddr), outcome_under(program, &rules(program)));
        }
        Ok(())
    });
}

#[test]
fn the_four_sound_models_agree() {
    let agree = |program: &Program| {
        let rows = compared(program, &settings());
        let outcomes: Vec<_> =
            rows.iter().map(|row| row.outcome.as_ref().map_err(|failure| failure.kind())).collect();
        prop_assert_eq!(outcomes[1], outcomes[0], "procedural");
        prop_assert_eq!(outcomes[3], outcomes[0], "substitution");
        // The translation refuses an unbound name even if the run would never reach it.
        prop_assert_eq!(
            outcomes[2],
            if nameless(program).is_some() { outcomes[0] } else { Err(ErrorKind::Unbound) }
        );
        Ok(())
    };
    for_programs(&Dialect::ALL, agree);
    for_programs(&[Dialect::Letrec], |program| {
        nameless(program).map_or(Ok(()), |text| agree(&parsed(&text, Dialect::Lexaddr)))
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
    for dialect in [Dialect::Lexaddr, Dialect::Extended, Dialect::Varlang] {
        for_all(
            300,
            (texts(dialect), prop::sample::subsequence(choices.to_vec(), 1..3)),
            |(text, chosen)| {
                let mut settings = settings();
                chosen.iter().for_each(|(name, value)| set(&mut settings, name, value));
                let rows = compared(&parsed(&text, dialect), &settings);
                let outcomes: Vec<_> =
                    rows.iter().map(|row| row.outcome.as_ref().map_err(|failure| failure.kind())).collect();
                prop_assert_eq!((outcomes[1], outcomes[3]), (outcomes[0], outcomes[0]));
                Ok(())
            },
        );
    }
}

#[test]
fn every_line_of_subst_has_the_outcome_of_the_program() {
    let lines_agree = |program: &Program| {
        let mut lines = Vec::new();
        rewrite(
            program,
            &settings().starting_env(program.dialect.family()),
            &rules(program),
            2_000,
            |stage| {
                lines.push(printed(&Program { root: stage.program, ..*program }));
                ControlFlow::Continue(())
            },
        );
        let expected = outcome_under(program, &rules(program));
        prop_assert!(!lines.is_empty());
        lines.iter().try_for_each(|line| {
            prop_assert_eq!(&outcome(line, program.dialect), &expected, "at the line {}", line);
            Ok(())
        })
    };
    for_programs(
        &[Dialect::Let, Dialect::Proc, Dialect::Letrec, Dialect::Multi, Dialect::Extended, Dialect::Varlang],
        lines_agree,
    );
    for_programs(&[Dialect::Letrec], |program| {
        nameless(program).map_or(Ok(()), |text| lines_agree(&parsed(&text, Dialect::Lexaddr)))
    });
}

#[test]
fn watching_a_run_changes_nothing_even_at_a_limit() {
    for dialect in Dialect::ALL {
        for_all(300, (texts(dialect), 1..200usize, 1..8usize, 1..20usize), |(text, steps, depth, calls)| {
            let program = parsed(&text, dialect);
            let mut rules = rules(&program);
            (rules.limits.depth, rules.limits.calls) = (depth, calls);
            let env = Settings::default().starting_env(dialect.family());
            let trace =
                Trace::record(&program, &env, rules.clone(), Frames::default(), steps, &mut Unattended);
            prop_assert_eq!(summary(&trace.outcome), outcome_under(&program, &rules));
            Ok(())
        });
    }
}

/// A text with a few pieces of syntax, or any bytes, put in or cut out.
fn damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "(", ")", ",", " in ", "=", "-", "\n", "\r", "\x1b[2J", "é", "変", "\u{200b}", "%", "/*", "\"", "#",
        ":", "'", "λ",
    ];
    let piece = prop_oneof![3 => prop::sample::select(pieces.to_vec()).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..3)];
    (text, prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, piece), 0..3)).prop_map(
        |(text, edits)| {
            let mut bytes = text.into_bytes();
            for (place, cut, piece) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + cut), piece);
            }
            bytes
        },
    )
}

/// Feeds a target some bytes of choices, and then damaged texts. The target holds the assertions.
fn survives(target: &str, cases: u32, choices: usize, text: impl Strategy<Value = String>) {
    let (_, feed) = TARGETS.into_iter().find(|(name, _)| *name == target).expect("a known target");
    for_all(cases, (prop::collection::vec(any::<u8>(), choices), damaged(text)), |(choices, text)| {
        feed(&[choices, text].concat());
        Ok(())
    });
}

#[test]
fn no_program_makes_a_tool_panic_or_print_unsafe_text() {
    survives("eopl", 1500, 4, prop_oneof![texts(Dialect::Letrec), texts(Dialect::Extended)]);
    survives("varlang", 800, 4, texts(Dialect::Varlang));
    survives("report", 1500, 7, texts(Dialect::Let));
}

#[test]
fn no_test_file_or_transcript_makes_rho_panic_or_print_unsafe_text() {
    survives("test-file", 500, 0, Just(include_str!("../../tests/data/tests.scm").to_owned()));
    survives("transcript", 150, 0, Just(include_str!("../../history/10-by-hand.txt").to_owned()));
}

#[test]
fn no_session_makes_rho_panic_or_print_unsafe_text() {
    let commands = ":env|:env 3|:env r1|:trace|:trace calc|:trace subst|:lang lexaddr|:lang extended|:lang varlang|:reset|\
        :set scoping dynamic|:set scoping lexical|:set init empty|:set init roman|:set shadowing reject|:set unbound zero|\
        :step||back|over|out|frame|continue|break f|break 1:3|diagram|quit|:compare|:scopes|:diagram|:nameless|:help multi|\
        :let f = proc (y) proc (x) -(x, y)|:let g = (f 1)|:letrec f(n) = -(n, x)|(g 1)|(f 2)|#1";
    let entry = prop_oneof![4 => prop::sample::select(commands.split('|').collect::<Vec<_>>()).prop_map(String::from), 1 => texts(Dialect::Proc)];
    survives("commands", 400, 1, prop::collection::vec(entry, 1..14).prop_map(|entries| entries.join("\n")));
}
