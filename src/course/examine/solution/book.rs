//! What no handout need say, since the book does.

use super::grammar::{Form, Tree};
use super::oracle::Oracle;
use crate::eval::Host;
use crate::report::Diagnostic;

/// Programs and their values. Each counts as an example if the solution parses it and agrees.
pub const BOOKS_EXAMPLES: [(&str, &str); 17] = [
    ("let a = 1 in let a = 2 in a", "2"),
    ("let a = 1 in let b = a in let a = 2 in b", "1"),
    ("let a = 1 in let b = let a = 2 in a in a", "1"),
    ("let a = 1 in let f = proc (z) a in let a = 2 in (f 0)", "1"),
    ("let a = 1 in let f = proc () a in let a = 2 in (f)", "1"),
    ("let a = 1 in let f = proc (y, z) a in let a = 2 in (f 0 0)", "1"),
    ("let a = 1 in let b = 2 in (proc (a, b) b b a)", "1"),
    ("((proc (a) proc (b) a 1) 2)", "1"),
    ("let a = 1 in letrec f(z) = a in let a = 2 in (f 0)", "1"),
    ("begin 1; 2; 3 end", "3"),
    ("-(-(0, 2), -(-(1, 0), 4))", "1"),
    ("if zero?(0) then 1 else unbound", "1"),
    ("if zero?(2) then unbound else 0", "0"),
    ("if zero?(-1) then 1 else -1", "-1"),
    ("if zero?(0) then if zero?(0) then 0 else 1 else 2", "0"),
    ("let z = newref(9) in begin setref(z, -(deref(z), 1)); deref(z) end", "8"),
    ("let z = 9 in begin set z = -(z, 1); z end", "8"),
];

/// How each kind of store counts: what makes the counter, what takes 1 from it, and what reads it.
const COUNTERS: [[&str; 3]; 2] = [
    ["let z = newref(99) in", "setref(z, -(deref(z), 1))", "deref(z)"],
    ["let z = 99 in", "set z = -(z, 1)", "z"],
];

const NAMES: [&str; 12] = ["a", "b", "c", "d", "e", "f", "g", "h", "j", "k", "m", "n"];

/// Which of the book's forms a solution has.
pub struct CoreForms {
    pub has_let: bool,
    pub has_begin: bool,
    pub has_negatives: bool,
    pub has_calls: bool,
    pub has_difference: bool,
    pub counter: Option<[&'static str; 3]>,
    /// What stands between two parameters, if a procedure may have two.
    pub separator: Option<&'static str>,
    pub names: Vec<&'static str>,
    pub forms: Vec<Tree>,
}

impl CoreForms {
    pub fn of(oracle: &Oracle, host: &mut dyn Host) -> Result<Self, Diagnostic> {
        let is = |text, form| oracle.grammar.parse(text).is_some_and(|tree| tree.form() == form);
        let mut separator = None;
        for own in [", ", " "] {
            separator = separator.or(oracle.has(&format!("(proc (aa{own}bb) bb 2 1)"), host)?.then_some(own));
        }
        let mut counter = None;
        for own @ [start, count, reading] in COUNTERS {
            let has_it = oracle.has(&format!("{start} begin {count}; -({reading}, 97) end"), host)?;
            counter = counter.or(has_it.then_some(own));
        }
        Ok(Self {
            counter,
            has_difference: oracle.has("-(3, 2)", host)?,
            has_let: oracle.has("let aa = 1 in aa", host)?,
            has_begin: oracle.has("begin 2; 1 end", host)?,
            has_negatives: is("-1", Form::Number("-1")),
            has_calls: oracle.has("(proc (aa) aa 1)", host)?,
            separator,
            names: NAMES.into_iter().filter(|name| is(name, Form::Variable(name))).collect(),
            forms: oracle.grammar.forms(),
        })
    }
}
