//! A type tells the truth about a run, and every way of finding one finds the same.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::habits::report_of;
use super::search::{Count, with_floors};
use super::support::{languages_where, parsed, settings, tapes, texts};
use crate::error_kind::ErrorKind;
use crate::eval::{Fault, LimitPreset, NullHost, Settings, Value, ValueKind as Sort, evaluate};
use crate::markup::RenderOptions;
use crate::session::Session;
use crate::syntax::{Dialect, ExprKind, Feature, Language};
use crate::types::{Equations, Substitution, Type, TypeGuess, TypeKind, TypePrinter, TypeVerdict, Typing};

/// A program made with no thought of types, in which procedures are passed about freely.
fn careless(
    tape: &mut std::slice::Iter<u8>,
    scope: &mut Vec<&'static str>,
    size: usize,
    has_extras: bool,
) -> String {
    let mut below = |bound: usize| tape.next().map_or(0, |&byte| usize::from(byte) % bound);
    let (name, other) = (["f", "g", "y", "z"][below(4)], ["a", "b"][below(2)]);
    let variable = scope[scope.len() - 1 - below(scope.len().min(4))];
    // `_` is a part. So are `+`, `!` and `&`, in which `N`, `O` or both are bound. `V` is a bound name.
    #[rustfmt::skip]
    let forms = [
        "proc (N : ?) +", "proc (N : ?) +", "proc (N : ?) +", "(_ _)", "(V _)", "(V _)", "V", "V",
        "let N = _ in +", "let N = proc (O : ?) ! in +", "let N = proc (O : ?) ! in +", "if _ then _ else _",
        "if zero?(x) then _ else _", "zero?(_)", "-(_, 1)", "letrec ? N(O : ?) = & in +", "proc (N : int) +",
        "cons(_, emptylist)", "cons(_, _)", "car(_)", "cdr(_)", "null?(_)", "list(_, _)", "emptylist", "print(_)",
        "proc (N : ?, O : ?) &", "(V _ _)", "proc () _", "(_)", "let N = _ O = _ in &", "let* O = _ N = ! in &",
        "unpack N O = _ in &", "cond _ ==> _ zero?(0) ==> _ end", "letrec ? N(c : ?) = & ? O(d : ?) = & in &",
    ];
    let form = if size == 0 { "V" } else { forms[below(if has_extras { forms.len() } else { 17 })] };
    let fill = |mark| {
        let bound: &[_] = match mark {
            '_' => &[],
            '+' => &[name],
            '!' => &[other],
            '&' => &[name, other],
            'N' => return name.into(),
            'O' => return other.into(),
            'V' => return variable.into(),
            _ => return String::from(mark),
        };
        scope.extend(bound);
        let part = careless(tape, scope, size - 1, has_extras);
        scope.truncate(scope.len() - bound.len());
        part
    };
    form.chars().map(fill).collect()
}

/// Tries a property on careless programs and on careful ones. It tells whether a program was of the sort that
/// it is about, and enough must be.
fn for_typings(polymorphism: &[bool], property: impl Fn(&Session, &Typing) -> Result<bool, TestCaseError>) {
    for language in languages_where(|language| language.has(Feature::Inference)) {
        for &is_polymorphic in polymorphism {
            let mut settings = settings();
            settings.is_polymorphic = is_polymorphic;
            let session = Session::new(language, settings);
            with_floors(|search| {
                let applied = Count::default();
                let careless = (tapes(), 2..6usize).prop_map(move |(tape, size)| {
                    careless(&mut tape.iter(), &mut vec!["x"], size, language.has_extras())
                });
                search.for_all(1500, prop_oneof![5 => careless, 1 => texts(language)], |text| {
                    applied.add(property(&session, &session.typing(&parsed(&text, language)).unwrap())?);
                    Ok(())
                });
                search.more_than(0.2, &applied, "programs were of use")
            });
        }
    }
}

fn shown(outcome: &Result<Type, impl Sized>) -> Option<String> {
    outcome.as_ref().ok().map(Type::to_string)
}

fn has_type(value: &Value, ty: &Type) -> bool {
    match (value, ty.shape()) {
        (Value::Pair(pair), TypeKind::List) => has_type(&pair.car, &ty.parts()[0]) && has_type(&pair.cdr, ty),
        (Value::Int(_) | Value::Big(_), TypeKind::Int) | (Value::True | Value::False, TypeKind::Bool) => true,
        (Value::Proc(_), TypeKind::Proc) | (Value::Empty, TypeKind::List) => true,
        _ => false,
    }
}

#[test]
fn a_program_that_has_a_type_gives_a_value_of_that_type_and_meets_no_wrong_one() {
    for_typings(&[false, true], |session, Typing { program, outcome, .. }| {
        let Ok(ty) = outcome else { return Ok(false) };
        let options = session.settings().options(program.language.family(), LimitPreset::Study);
        match evaluate(program, &Settings::default().start(program.language), &options, &mut NullHost, None) {
            Ok((value, _)) => prop_assert!(has_type(&value, ty), "{} is no {ty}", value.show(100)),
            // A type does not tell how long a list is.
            Err(failure) => match (&failure.fault, &failure.expr.kind) {
                (Fault::Type { found: Sort::EmptyList, expected: Sort::Pair, .. }, _)
                | (Fault::Arity { .. }, ExprKind::Let { .. }) => {}
                _ => prop_assert!(
                    !matches!(failure.kind(), ErrorKind::Type | ErrorKind::Unbound | ErrorKind::Arity),
                    "{failure}"
                ),
            },
        }
        Ok(true)
    });
}

/// Under polymorphism the two share no method: one copies definitions, and the other renames variables.
#[test]
fn the_solution_of_the_equations_is_the_type_that_the_steps_reach() {
    for_typings(&[false, true], |session, Typing { program, outcome, .. }| {
        let solution = Equations::of(program, &session.typing_context(program.language).unwrap()).solve();
        prop_assert_eq!(shown(&solution.outcome), shown(outcome));
        Ok(outcome.is_ok())
    });
}

/// A solved type, with `int` for each of its variables.
fn grounded(ty: &Type) -> String {
    TypePrinter::as_ints(&Substitution::default()).print(ty, usize::MAX)
}

/// The text of a program, with each `?` filled in.
fn filled(typing: &Typing) -> String {
    let (mut text, names) = (typing.program.source().text.clone(), TypePrinter::as_ints(&typing.subst));
    for (at, ty) in BTreeMap::from_iter(typing.blanks()).into_iter().rev() {
        text.replace_range(at..=at, &names.print(ty, usize::MAX));
    }
    text
}

#[test]
fn with_each_unknown_filled_in_a_program_is_accepted_by_checked() {
    for_typings(&[false], |session, typing| {
        let Ok(ty) = &typing.outcome else { return Ok(false) };
        let checked = Language::from(Dialect::Checked).with_extras(typing.program.language.has_extras());
        let outcome = session.typing(&parsed(&filled(typing), checked)).unwrap().outcome;
        prop_assert_eq!(outcome.ok().as_ref().map(grounded), Some(grounded(ty)));
        Ok(true)
    });
}

#[test]
fn a_program_with_no_annotations_gets_a_fix_that_has_the_inferred_types() {
    for_typings(&[false], |_, typing| {
        let (text, has_extras) = (&typing.program.source().text, typing.program.language.has_extras());
        let (bare, whole) = (text.replace(" : ?", "").replace(" ? ", " "), filled(typing));
        let has_long_types = whole.len() > bare.len() + 400;
        if typing.outcome.is_err() || bare == *text || has_long_types {
            return Ok(false);
        }
        let checked = Language::from(Dialect::Checked).with_extras(has_extras);
        let fix = report_of(&bare, checked).and_then(|report| report.fix);
        prop_assert_eq!(fix.map(|fix| (fix.language, fix.entry)), Some((checked, whole)), "{}", bare);
        Ok(true)
    });
}

#[test]
fn polymorphism_only_makes_a_type_more_general() {
    for_typings(&[true], |_, Typing { program, outcome, .. }| {
        let Ok(plain) = Session::new(program.language, settings()).typing(program).unwrap().outcome else {
            return Ok(false);
        };
        let verdict = TypeGuess::read(&plain.to_string()).unwrap().judge(outcome.as_ref().ok());
        prop_assert!(
            matches!(verdict, TypeVerdict::Right | TypeVerdict::Instance),
            "{plain} beside {:?}",
            shown(outcome)
        );
        Ok(true)
    });
}

#[test]
fn a_report_has_two_places_and_explains_each_variable_that_it_names() {
    for_typings(&[false, true], |session, typing| {
        let Err(mut report) = session.type_in(typing) else { return Ok(false) };
        if report.kind != ErrorKind::IllTyped {
            return Ok(false);
        }
        // The type that polymorphism would give is a whole answer, and its variables mean what they always do.
        report.hints.clear();
        let drawn = report.draw(RenderOptions { width: 1000, ..RenderOptions::STANDARD }, false);
        let is_variable =
            |word: &&str| word.strip_prefix('t').is_some_and(|number| number.parse::<u32>().is_ok());
        for variable in drawn.split(|c: char| !c.is_alphanumeric()).filter(is_variable) {
            prop_assert!(drawn.contains(&format!("`{variable}` is ")), "{drawn}");
        }
        prop_assert!(report.labels.len() > 1, "{drawn}");
        Ok(true)
    });
}
