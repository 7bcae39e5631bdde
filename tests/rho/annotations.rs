//! Hints and fixes for annotations.

use crate::support::{rho, squeezed};

/// The dialect and the text of a program's fix.
pub fn fix(words: &str, program: &str) -> Option<(String, String)> {
    let fix = &rho(&format!("run --format json --lang {words} -"), program).json()["error"]["fix"];
    let extras = if fix["extras"].is_null() { "" } else { " with extras" };
    Some((format!("{}{extras}", fix["lang"].as_str()?), fix["source"].as_str()?.into()))
}

#[test]
fn a_missing_or_misplaced_annotation_is_mended_with_the_inferred_type() {
    for (typed, mended) in [
        ("proc (n) -(n, 1)", "proc (n : int) -(n, 1)"),
        ("proc (g) proc (y) (g zero?(y))", "proc (g : (bool -> int)) proc (y : int) (g zero?(y))"),
        ("letrec f(n) = zero?(n) in f", "letrec bool f(n : int) = zero?(n) in f"),
        ("letrec f(n : int) : bool = zero?(n) in f", "letrec bool f(n : int) = zero?(n) in f"),
        ("letrec f : (int -> bool) = proc (n) zero?(n) in f", "letrec bool f(n : int) = zero?(n) in f"),
        ("let f = proc (n : int) -((f n), 1) in 1", "letrec int f(n : int) = -((f n), 1) in 1"),
        ("proc (bool b) b", "proc (b : bool) b"),
        ("proc (b Boolean) b", "proc (b : bool) b"),
        ("proc (n : int) : int n", "proc (n : int) n"),
        ("proc (f : int->int->bool) f", "proc (f : (int -> (int -> bool))) f"),
        ("let y : int = 5 in y", "let y = 5 in y"),
        ("lambda n: n - 1", "proc (n : int) -(n, 1)"),
        ("def f(n: int) -> bool: return n == 0\nf(3)", "let f = proc (n: int) zero?(n) in\n(f 3)"),
    ] {
        assert_eq!(fix("checked", typed), Some(("checked".into(), mended.into())), "{typed}");
    }
}

#[test]
fn a_type_that_is_left_open_stays_a_question_mark_in_inferred() {
    let mended = "proc (g : ?) proc (y : int) (g zero?(y))";
    assert_eq!(fix("inferred", "proc (g) proc (y) (g zero?(y))"), Some(("inferred".into(), mended.into())));
}

#[test]
fn no_type_is_made_up_for_a_program_that_has_none() {
    assert_eq!(fix("checked", "proc (f) (f f)"), None);
    assert_eq!(fix("checked", "let id = proc (a) a in if (id zero?(0)) then (id 1) else 2"), None);
    rho("--lang checked -", "proc (f) (f f)").fails(1, "the type of `f` would have to contain itself");
}

#[test]
fn an_annotation_is_supplied_though_the_run_will_fail() {
    let mended = "(proc (l : listof int) car(l) emptylist)";
    assert_eq!(
        fix("checked --extras on", "(proc (l) car(l) emptylist)"),
        Some(("checked with extras".into(), mended.into()))
    );
}

#[test]
fn an_annotation_is_pointed_to_its_dialect() {
    for (here, program, there) in [
        ("let", "proc (n : int) n", "checked"),
        ("letrec", "letrec ? f(n : ?) = n in f", "inferred"),
        ("checked", "proc (n : ?) n", "inferred"),
        ("extended", "proc (l : listof int) car(l)", "checked with extras"),
    ] {
        assert_eq!(fix(here, program), Some((there.into(), program.into())));
    }
    rho("--lang implicit-refs -", "proc (n : int) set n = 2").fails(1, "Only checked and inferred");
    rho("--lang inferred -", "proc (f : (? -> int)) f").fails(1, "never for a part of one");
    rho("--lang checked -", "proc (a : t) a").fails(1, "cannot name a type variable");
}

#[test]
fn a_text_with_no_annotation_is_never_pointed_to_types() {
    for program in ["let int = 5 in -(int, bool)", "lambda n: (f n)", "int y = 4"] {
        let report = rho("--lang letrec -", program).err;
        assert!(
            !report.is_empty() && !report.contains("checked") && !report.contains("inferred"),
            "{report}"
        );
    }
}

#[test]
fn a_fix_at_the_prompt_knows_the_types_of_the_kept_bindings() {
    let entries = ":lang checked\n:let pos = proc (n) zero?(n)\n:fix\n:let use = proc (g) (g pos)\n:fix\n";
    let shown = squeezed(&rho("", entries).out);
    assert!(shown.contains(&squeezed("use : (((int -> bool) -> int) -> int)")), "{shown}");
}
