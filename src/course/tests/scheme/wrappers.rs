//! What a procedure of a Scheme file does with a program's value before it returns, as far as its shape tells.

use std::collections::HashMap;

use super::clues;
use super::reader::Datum;

/// Of the branches of a form, the one that comes last here counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Treatment {
    /// It gives something else, such as a constant or a list.
    Replaced,
    Kept,
    /// It takes the number or the like out of the value, which fails for a value of another kind.
    Extracted,
    /// It computes with the value.
    Changed,
}

/// The procedures of one operand that a file defines, wherever it does. A test may come before them.
#[derive(Default)]
pub struct Wrappers<'d>(HashMap<&'d str, Treatment>);

impl<'d> Wrappers<'d> {
    pub fn of(data: &'d [Datum]) -> Self {
        let mut wrappers = Self::default();
        for (name, body) in data.iter().filter_map(procedure_of_one_operand) {
            // One that calls itself is an interpreter, and computes the value.
            if !body.iter().flat_map(Datum::parts).any(|part| part.is(name)) {
                wrappers.0.insert(name, wrappers.of_body(body));
            }
        }
        wrappers
    }

    pub fn named(&self, name: &str) -> Option<Treatment> {
        self.0.get(name).copied()
    }

    pub fn of_body(&self, body: &[Datum]) -> Treatment {
        let Some((last, earlier)) = body.split_last() else { return Treatment::Replaced };
        let defined = earlier.iter().filter_map(|form| match form.call()? {
            ("define", [name, value]) if name.symbol().is_some() => Some(value),
            _ => None,
        });
        self.after(defined, self.of_result(last))
    }

    /// What has been done to the values of some names may hold for the result too.
    fn after<'v>(&self, values: impl Iterator<Item = &'v Datum>, result: Treatment) -> Treatment {
        let done = values.map(|value| self.of_result(value));
        if result == Treatment::Replaced { result } else { done.fold(result, Ord::max) }
    }

    fn of_branches<'b>(&self, branches: impl Iterator<Item = &'b Datum>) -> Treatment {
        branches.map(|branch| self.of_result(branch)).max().unwrap_or(Treatment::Replaced)
    }

    fn of_result(&self, form: &Datum) -> Treatment {
        let Some((head, operands)) = form.call().filter(|_| form.unquoted().is_none()) else {
            let is_a_variable = form.symbol().is_some_and(|name| name.starts_with(char::is_alphabetic));
            return if is_a_variable { Treatment::Kept } else { Treatment::Replaced };
        };
        let of_clauses = |clauses: &[Datum]| self.of_branches(clauses.iter().filter_map(last_item));
        match (head, operands) {
            ("let" | "let*" | "letrec" | "let-values", [bindings, body @ ..]) => {
                self.after(bindings.items().into_iter().flatten().filter_map(last_item), self.of_body(body))
            }
            ("begin", body) | ("with-handlers" | "parameterize", [_, body @ ..]) => self.of_body(body),
            ("if", [_, branches @ ..]) => self.of_branches(branches.iter()),
            ("cond", clauses) | ("match" | "case", [_, clauses @ ..]) => of_clauses(clauses),
            ("cases", [kind, _, clauses @ ..]) => match of_clauses(clauses) {
                Treatment::Kept if kind.is("expval") => Treatment::Extracted,
                treatment => treatment,
            },
            _ if clues::extracts(head) => self.after(operands.iter(), Treatment::Extracted),
            _ if clues::changes_a_value(head) => Treatment::Changed,
            _ if clues::says_run(head) => self.named(head).unwrap_or(Treatment::Kept).max(Treatment::Kept),
            (_, [operand]) if self.named(head).is_some() || !clues::is_schemes_own(head) => {
                match (self.named(head).unwrap_or(Treatment::Kept), self.of_result(operand)) {
                    (Treatment::Replaced, _) | (_, Treatment::Replaced) => Treatment::Replaced,
                    (outer, inner) => outer.max(inner),
                }
            }
            _ => Treatment::Replaced,
        }
    }
}

fn last_item(list: &Datum) -> Option<&Datum> {
    list.items()?.last()
}

/// The name and the body of `(define (name operand) …)`, or of the same with a `lambda`.
fn procedure_of_one_operand(form: &Datum) -> Option<(&str, &[Datum])> {
    let ("define", [target, body @ ..]) = form.call()? else { return None };
    match (target.call(), body) {
        (Some((name, [_])), _) => Some((name, body)),
        (None, [value]) if let ("lambda" | "λ", [parameters, body @ ..]) = value.call()? => {
            target.name().zip(Some(body)).filter(|_| matches!(parameters.items(), Some([_])))
        }
        _ => None,
    }
}
