//! The programs that an interpreter is examined with, and rho's answers to them.
//!
//! `fixed.txt` has a few for each rule and each misreading, and `generate.rs` makes more. `reference.rs`
//! admits only those whose value every right interpreter must agree on.

mod construct;
mod generate;
mod reference;
mod shrink;
mod spelling;
mod unspecified;

pub use construct::{Construct, Constructs};
pub use generate::Generator;
pub use reference::{Reference, Sample, can_examine, parsed};
pub use shrink::smaller;
pub use spelling::{NAMES, Respelling, Spelling, without_begin};

/// Each has a part that must be evaluated exactly once, at `_`, and a value for that part.
const PARTS: [(&str, &str); 27] = [
    ("zero?(_)", "0"),
    ("-(_, 0)", "0"),
    ("-(0, _)", "0"),
    ("+(_, 0)", "0"),
    ("+(0, _)", "0"),
    ("if zero?(_) then 0 else 0", "0"),
    ("if zero?(0) then _ else 0", "0"),
    ("if zero?(1) then 0 else _", "0"),
    ("let b = _ in 0", "0"),
    ("let b = 0 in _", "0"),
    ("letrec f(z) = 0 in _", "0"),
    ("(_ 0)", "proc (z) 0"),
    ("(proc (z) z _)", "0"),
    ("(proc (z) _ 0)", "0"),
    ("newref(_)", "0"),
    ("deref(_)", "newref(0)"),
    ("setref(_, 0)", "newref(0)"),
    ("setref(newref(0), _)", "0"),
    ("let b = 0 in set b = _", "0"),
    ("newpair(_, 0)", "0"),
    ("newpair(0, _)", "0"),
    ("left(_)", "newpair(0, 0)"),
    ("right(_)", "newpair(0, 0)"),
    ("setleft _ = 0", "newpair(0, 0)"),
    ("setright _ = 0", "newpair(0, 0)"),
    ("setleft newpair(0, 0) = _", "0"),
    ("setright newpair(0, 0) = _", "0"),
];

/// How each kind of store counts: what makes the counter, what takes 1 from it, and what reads it.
const COUNTERS: [(&str, &str, &str); 2] =
    [("r = newref(5)", "setref(r, -(deref(r), 1))", "deref(r)"), ("a = 5", "set a = -(a, 1)", "a")];

/// Those of `fixed.txt`, and then some that count how often a part is evaluated.
pub fn fixed() -> impl Iterator<Item = String> {
    let listed = include_str!("fixed.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('%'));
    let counting = COUNTERS.into_iter().flat_map(|(counter, count, reading)| {
        PARTS.map(|(whole, value)| {
            let whole = whole.replace('_', &format!("begin {count}; {value} end"));
            format!("let {counter} in begin {whole}; {reading} end")
        })
    });
    listed.map(String::from).chain(counting)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::Settings;
    use crate::syntax::{Dialect, Language};

    /// One for each dialect that can be examined, for an interpreter that lacks nothing.
    fn references(has_extras: bool) -> impl Iterator<Item = Reference> {
        Language::all().filter(|language| can_examine(&language.dialect)).map(move |language| {
            Reference::new(
                language.with_extras(has_extras),
                &Settings::default(),
                Construct::ALL.into(),
                Spelling::default(),
            )
        })
    }

    #[test]
    fn each_fixed_program_is_short_and_is_fair_in_some_dialect() {
        let references = Vec::from_iter(references(false).chain(references(true)));
        let is_used = |text: &String| {
            text.len() <= 100 && references.iter().any(|reference| reference.sample(text).is_some())
        };
        let listed = fixed().take(fixed().count() - PARTS.len() * COUNTERS.len());
        assert_eq!(Vec::from_iter(listed.filter(|text| !is_used(text))), [""; 0]);
        let counting = Vec::from_iter(fixed().skip(fixed().count() - PARTS.len() * COUNTERS.len()));
        let (with_references, with_variables) = counting.split_at(PARTS.len());
        assert!(
            with_references.iter().zip(with_variables).all(|(one, other)| is_used(one) || is_used(other))
        );
    }

    #[test]
    fn the_fixed_programs_tell_each_misreading_from_the_truth_and_from_every_other() {
        for reference in references(false) {
            let samples = Vec::from_iter(fixed().filter_map(|text| reference.sample(&text)));
            let mut seen = vec![Vec::from_iter(samples.iter().map(|sample| Ok(sample.expected.clone())))];
            // With no procedures, there is no caller.
            for misreading in reference
                .misreadings()
                .filter(|it| reference.language.dialect != Dialect::Let || it.name != "dynamic")
            {
                let outcomes = Vec::from_iter(
                    samples.iter().map(|sample| reference.read_as(misreading.reading(), &sample.program)),
                );
                assert!(!seen.contains(&outcomes), "{} in {}", misreading.name, reference.language);
                seen.push(outcomes);
            }
            assert!(seen.len() > 1);
        }
    }

    #[test]
    fn no_sample_depends_on_what_courses_do_differently() {
        let reference = references(true).find(|it| it.language.dialect == Dialect::ImplicitRefs).unwrap();
        assert!(reference.sample("let a = 1 in begin set a = 2; a end").is_some());
        for unfair in [
            "x",
            "if zero?(0) then 1 else y",
            "let a = 1 in set a = 2",
            "let a = 1 in -(set a = 2, 0)",
            "let a = 1 in (begin set a = 2; proc (z) z end a)",
            "let a = 1 in +(begin set a = 2; 0 end, a)",
            "let a = 1 a = 2 in a",
            "/(7, 2)",
            "null?(1)",
            "*(100000, 100000)",
            "print(1)",
            "list(1)",
        ] {
            assert!(
                parsed(unfair, reference.language).is_some() && reference.sample(unfair).is_none(),
                "{unfair}"
            );
        }
    }
}
