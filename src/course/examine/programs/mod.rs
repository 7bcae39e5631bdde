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
pub use reference::{Reference, Sample, parsed};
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
