//! Tests that are the rows of a list: the book's `(name "program" outcome)`, and `("program" outcome)`.

use super::finder::{FormContext, FormRole, NOT_A_TEST, TestFinder};
use super::reader::Datum;
use super::{clues, outcomes};
use crate::course::tests::case::{FileItem, malformed, no_outcome};

struct TestRow<'d> {
    name: Option<&'d str>,
    program: &'d str,
    outcome: &'d Datum,
}

impl<'d> TestFinder<'d> {
    /// Reads what stands after a quote.
    pub fn read_quoted(&mut self, form: &'d Datum, quoted: &'d Datum, context: FormContext<'d>) {
        let items = quoted.items().unwrap_or_default();
        if items.iter().any(is_entry) {
            return self.read_entries(items);
        }
        if is_entry(quoted) {
            return self.read_entries(std::slice::from_ref(quoted));
        }
        if self.read_rows(items, items.iter().map(quoted_row).collect(), context) {
            return;
        }
        if context.defined == Some("test-list") && quoted.items().is_some() {
            self.read_entries(items);
        } else if quoted.parts().filter_map(Datum::string).any(clues::looks_like_program) {
            self.pass_over_check(form, NOT_A_TEST);
        }
    }

    /// Each is `(name "program" outcome)`.
    pub fn read_entries(&mut self, entries: &'d [Datum]) {
        for entry in entries {
            let wrong = |part: &Datum, label| {
                malformed("a test is written `(name \"program\" outcome)`", &part.span, label)
            };
            let Some([name, program, outcome]) = entry.items() else {
                self.refuse(entry, wrong(entry, "this does not have three parts"));
                continue;
            };
            match (name.symbol().or(name.string()), program.string(), outcomes::any(outcome, self.language)) {
                (None, ..) => self.refuse(entry, wrong(name, "expected a name")),
                (_, None, _) => self.refuse(entry, wrong(program, "expected a string")),
                (name, Some(program), None) => {
                    let case = self.case(name, entry, program, outcomes::foreign(outcome));
                    self.found(entry, FileItem::Foreign(case, no_outcome(&outcome.span)))
                }
                (name, Some(program), Some(expected)) => self.add(name, entry, program, expected),
            }
        }
    }

    /// Reads the operands of a `list` if they are tests, and tells whether they are.
    pub fn read_list(&mut self, items: &'d [Datum], context: FormContext<'d>) -> bool {
        let are_the_books = items.iter().filter_map(Datum::unquoted).any(is_entry);
        let rows = items.iter().map(|item| self.built_row(item)).collect();
        !are_the_books && self.read_rows(items, rows, context)
    }

    fn built_row(&mut self, item: &'d Datum) -> Option<TestRow<'d>> {
        if let Some(quoted) = item.unquoted() {
            return quoted_row(quoted);
        }
        let (name, program, outcome) = match item.call()? {
            ("list" | "cons", [program, outcome]) => (None, program, outcome),
            ("list", [name, program, outcome]) => (Some(name.label()?), program, outcome),
            _ => return None,
        };
        Some(TestRow { name, program: self.written(program)?.string()?, outcome: self.written(outcome)? })
    }

    /// Any table may pair strings with numbers. So one row at least must plainly be a test.
    fn read_rows(
        &mut self,
        items: &'d [Datum],
        rows: Vec<Option<TestRow<'d>>>,
        context: FormContext<'d>,
    ) -> bool {
        let (language, name) = (self.language, context.defined.unwrap_or_default());
        let may_hold_tests = context.defined.is_none_or(clues::says_test)
            && rows.iter().all(|row| row.as_ref().is_some_and(|row| clues::may_be_a_program(row.program)))
            && context.role <= FormRole::Claim;
        let read = if clues::says_type(name) { outcomes::of_typing } else { outcomes::value_or_error };
        let is_plain_test = |row: &TestRow| {
            (name == "test-list"
                || may_hold_tests
                || (clues::looks_like_program(row.program) && !outcomes::is_boolean(row.outcome)))
                && read(row.outcome, language).is_some()
        };
        if !rows.iter().flatten().any(is_plain_test)
            || (clues::asks_something_else(name) && !clues::says_type(name))
            || clues::claims_something_else(name)
        {
            return false;
        }
        for (item, row) in items.iter().zip(rows) {
            match row.and_then(|row| Some((read(row.outcome, language)?, row))) {
                Some((expected, row)) => self.add(row.name, item, row.program, expected),
                None => self.pass_over_check(item, "this row is not a program and a value that rho reads"),
            }
        }
        true
    }
}

pub fn is_entry(datum: &Datum) -> bool {
    matches!(datum.items(), Some([name, program, outcome]) if name.items().is_none() && program.string().is_some() && outcome.string().is_none())
}

fn quoted_row(row: &Datum) -> Option<TestRow<'_>> {
    let (program, outcome) = match row.items()? {
        [program, outcome] => (program, outcome),
        [program, dot, outcome] if dot.is(".") => (program, outcome),
        _ => return None,
    };
    Some(TestRow { name: None, program: program.string()?, outcome })
}
