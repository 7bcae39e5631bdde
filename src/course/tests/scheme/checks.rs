//! A test that is one form: a check of rackunit's, an equality, or a call of the course's own helper.

use super::finder::{FormContext, FormRole, TestFinder};
use super::names::{SchemeProcedure, SchemeValue, TestHelper};
use super::reader::Datum;
use super::{clues, outcomes};
use crate::course::tests::expectation::Expectation;

const EQUALITIES: [&str; 7] = ["equal?", "eqv?", "eq?", "=", "expect", "equal??", "equal-answer?"];
/// The other checks of rackunit.
const OTHER_CHECKS: &str =
    "within not-equal? not-eqv? not-eq? not-exn not-false pred match regexp-match true false exn error";

const NO_PROGRAM: &str = "it does not run a program that stands in a string";
const NO_PLAIN_RUN: &str = "rho cannot tell whether it only runs a program and checks the outcome";
const ERROR_OF_AN_EXTRACTOR: &str =
    "the error may come from what it does with the value, and not from the run";
const NO_VALUE: &str = "what it expects is not a value that rho reads";
const UNKNOWN_CHECK: &str = "rho does not know this kind of check";

/// What a form says of a program's run.
#[derive(Clone, Copy)]
enum ExpectedOutcome<'d> {
    Value(SchemeValue<'d>),
    ValueOrError(SchemeValue<'d>),
    Boolean(&'d str),
    Error,
    Type(SchemeValue<'d>),
    NoType,
}

impl<'d> TestFinder<'d> {
    /// Reads a form if it is meant as a test, and tells whether it is.
    pub fn read_check(&mut self, form: &'d Datum, context: FormContext<'d>) -> bool {
        let Some((head, operands)) = form.call() else { return false };
        let bound = self.names.meaning(head);
        if let Some(SchemeValue::Procedure(SchemeProcedure::Helper(helper))) = bound
            && helper.operands == operands.len()
        {
            let program = self.written(&operands[helper.program]);
            let outcome = helper.outcome.map(|index| self.meaning(&operands[index]));
            self.claim(
                program,
                outcome.map_or(ExpectedOutcome::Error, ExpectedOutcome::ValueOrError),
                form,
                context,
            );
            return true;
        }
        match (head, operands) {
            ("check" | "test", [equality, operands @ ..])
                if let Some(kind) = equality.symbol().filter(|kind| EQUALITIES.contains(kind)) =>
            {
                self.check(kind, operands, form, context)
            }
            (head, _) if let Some(kind) = check_named(head, "check-") => {
                self.check(kind, operands, form, context)
            }
            (head, [label, operands @ ..]) if let Some(kind) = check_named(head, "test-") => {
                self.check(kind, operands, form, FormContext { label: label.string(), ..context })
            }
            _ if bound.is_none() && self.unknown_helper(head, operands, form, context) => {}
            ("test" | "equal??", [_, _]) => self.check("equal?", operands, form, context),
            (_, [one, other]) if EQUALITIES.contains(&head) => {
                return self.equality(one, other, form, context);
            }
            // A check of the course's own making shows by the program in it.
            _ if clues::says_test(head) && !holds_tests(head) && self.has_program(operands) => {
                self.pass_over_check(form, UNKNOWN_CHECK)
            }
            _ => return false,
        }
        true
    }

    fn check(&mut self, kind: &'d str, operands: &'d [Datum], form: &'d Datum, context: FormContext<'d>) {
        let (program, wanted) = match (kind, operands) {
            ("=", [_, _, tolerance, ..])
                if tolerance.span.text().parse().is_ok_and(|size: f64| size >= 1.0) =>
            {
                return self.pass_over_check(form, "rho allows no tolerance");
            }
            (_, [one, other, ..]) if EQUALITIES.contains(&kind) => self.compared(one, other),
            ("true", [inner, ..])
                if self.read_check(inner, FormContext { role: FormRole::Claim, ..context }) =>
            {
                return;
            }
            ("true" | "false", [run, ..]) if let Some(program) = self.run(run) => {
                (Some(program), ExpectedOutcome::Boolean(kind))
            }
            ("exn", [_, thunk, ..]) => return self.claim_an_error(body_of(thunk), form, context),
            ("error", [body, ..]) => return self.claim_an_error(Some(body), form, context),
            _ => return self.pass_over_check(form, "rho does not make this kind of check"),
        };
        self.claim(program, wanted, form, context);
    }

    /// `(eqv? (run "…") 2)`. Inside a helper it may also decide between "passed" and "failed".
    fn equality(
        &mut self,
        one: &'d Datum,
        other: &'d Datum,
        form: &'d Datum,
        context: FormContext<'d>,
    ) -> bool {
        let (Some(program), wanted) = self.compared(one, other) else { return false };
        if context.role <= FormRole::Claim
            || (context.role == FormRole::Operand && self.parameter(program).is_some())
        {
            self.claim(Some(program), wanted, form, context);
        } else {
            self.pass_over_check(form, "rho cannot tell whether this equality is meant to hold");
        }
        true
    }

    /// `(helper "…" 2)`, where the helper is defined in another file. Its name and its uses must
    /// leave little doubt: `(run "…" 2)` may give a time slice, and `(greet "Ann" 2)` has no program.
    fn unknown_helper(
        &mut self,
        head: &str,
        operands: &'d [Datum],
        form: &'d Datum,
        context: FormContext<'d>,
    ) -> bool {
        let (says_test, says_run) = (clues::says_test(head), clues::says_run(head));
        let (label, program, outcome) = match operands {
            [program, outcome] => (context.label, program, outcome),
            [label, program, outcome] if says_test && label.label().is_some() => {
                (label.label(), program, outcome)
            }
            _ => return false,
        };
        let is_about_types = says_test && clues::says_type(head);
        let is_in_place =
            if says_test { context.role != FormRole::Denial } else { context.role == FormRole::Statement };
        if !is_in_place
            || (says_run && !says_test)
            || EQUALITIES.contains(&head)
            || holds_tests(head)
            || clues::is_schemes_own(head)
            || (clues::asks_something_else(head) && !is_about_types)
            || clues::claims_something_else(head)
        {
            return false;
        }
        let Some(text) = self.written(program).and_then(Datum::string) else { return false };
        let Some(outcome) = self.written(outcome) else { return false };
        let is_test = (operands.len() == 2 && self.take_programs.contains(head))
            || (says_test && (says_run || text.parse::<i64>().is_ok()))
            || (clues::looks_like_program(text) && (says_test || !outcomes::is_boolean(outcome)));
        let read = if is_about_types { outcomes::of_typing } else { outcomes::value_or_error };
        let expected = (is_test || is_about_types).then(|| read(outcome, self.language)).flatten();
        expected.map(|expected| self.add(label, form, text, expected)).is_some()
    }

    /// Records a test. If it is about the parameters of a definition, that defines a helper.
    fn claim(
        &mut self,
        program: Option<&'d Datum>,
        wanted: ExpectedOutcome<'d>,
        form: &'d Datum,
        context: FormContext<'d>,
    ) {
        if context.role == FormRole::Denial {
            return self.pass_over_check(form, UNKNOWN_CHECK);
        }
        if let Some(helper) = program.and_then(|program| self.helper(program, wanted)) {
            self.definition.helper = Some(helper);
            return;
        }
        let expected = match wanted {
            ExpectedOutcome::Value(SchemeValue::Written(outcome)) => outcomes::value(outcome, self.language),
            ExpectedOutcome::ValueOrError(SchemeValue::Written(outcome)) => {
                outcomes::value_or_error(outcome, self.language)
            }
            ExpectedOutcome::Type(SchemeValue::Written(outcome)) => {
                outcomes::of_typing(outcome, self.language)
            }
            ExpectedOutcome::Value(_) | ExpectedOutcome::ValueOrError(_) | ExpectedOutcome::Type(_) => None,
            ExpectedOutcome::NoType => Some(Expectation::no_type()),
            ExpectedOutcome::Boolean(boolean) => Expectation::read(boolean, self.language),
            ExpectedOutcome::Error => Some(Expectation::error(None)),
        };
        match (program.and_then(Datum::string), expected) {
            (None, _) if form.parts().any(|part| self.likely_text(part).is_some()) => {
                self.pass_over_check(form, NO_PLAIN_RUN)
            }
            (None, _) => self.pass_over_check(form, NO_PROGRAM),
            (_, None) => self.pass_over_check(form, NO_VALUE),
            (Some(program), Some(expected)) => self.add(context.label, form, program, expected),
        }
    }

    fn helper(&self, program: &Datum, wanted: ExpectedOutcome) -> Option<TestHelper> {
        let operands = self.definition.parameters.len();
        let outcome = match wanted {
            ExpectedOutcome::Value(SchemeValue::Written(outcome))
            | ExpectedOutcome::ValueOrError(SchemeValue::Written(outcome))
            | ExpectedOutcome::Type(SchemeValue::Written(outcome)) => Some(self.parameter(outcome)?),
            ExpectedOutcome::Error if operands == 1 => None,
            _ => return None,
        };
        Some(TestHelper { operands, program: self.parameter(program)?, outcome })
    }

    /// The program that one side runs, and what the other side is.
    fn compared(&mut self, one: &'d Datum, other: &'d Datum) -> (Option<&'d Datum>, ExpectedOutcome<'d>) {
        match (self.meaning(one), self.meaning(other)) {
            (SchemeValue::Run(program) | SchemeValue::Extract(program), outcome)
            | (outcome, SchemeValue::Run(program) | SchemeValue::Extract(program)) => {
                (Some(program), ExpectedOutcome::Value(outcome))
            }
            (SchemeValue::Type(program), outcome) | (outcome, SchemeValue::Type(program)) => {
                (Some(program), ExpectedOutcome::Type(outcome))
            }
            _ => (None, ExpectedOutcome::Value(SchemeValue::Unknown)),
        }
    }

    /// Records that an expression is to raise an error.
    fn claim_an_error(&mut self, failing: Option<&'d Datum>, form: &'d Datum, context: FormContext<'d>) {
        match failing.map(|datum| self.meaning(datum)) {
            Some(SchemeValue::Type(program)) => {
                self.claim(Some(program), ExpectedOutcome::NoType, form, context)
            }
            Some(SchemeValue::Run(program)) => {
                self.claim(Some(program), ExpectedOutcome::Error, form, context)
            }
            Some(SchemeValue::Extract(_)) => self.pass_over_check(form, ERROR_OF_AN_EXTRACTOR),
            _ => self.claim(None, ExpectedOutcome::Error, form, context),
        }
    }

    fn run(&mut self, datum: &'d Datum) -> Option<&'d Datum> {
        match self.meaning(datum) {
            SchemeValue::Run(program) | SchemeValue::Extract(program) => Some(program),
            _ => None,
        }
    }

    pub fn written(&mut self, datum: &'d Datum) -> Option<&'d Datum> {
        if let SchemeValue::Written(written) = self.meaning(datum) { Some(written) } else { None }
    }

    /// A string beside other checks is taken for a label, as in `(my-test "sums" (check-equal? …))`.
    fn has_program(&mut self, operands: &'d [Datum]) -> bool {
        let has_checks = operands
            .iter()
            .flat_map(Datum::parts)
            .filter_map(Datum::call)
            .any(|(head, _)| clues::says_test(head));
        !has_checks
            && operands.iter().any(|operand| self.meaning(operand).datum().and_then(Datum::string).is_some())
    }
}

/// Whether a form is a label and some tests.
pub fn holds_tests(head: &str) -> bool {
    ["test-case", "test-suite", "test-group", "test-begin"].contains(&head)
}

fn check_named<'h>(head: &'h str, prefix: &str) -> Option<&'h str> {
    head.strip_prefix(prefix)
        .filter(|kind| EQUALITIES.contains(kind) || OTHER_CHECKS.split(' ').any(|other| other == *kind))
}

/// The `e` of `(lambda () e)` or `(thunk e)`.
fn body_of(thunk: &Datum) -> Option<&Datum> {
    match thunk.call()? {
        ("lambda" | "λ", [_, body]) | ("thunk", [body]) => Some(body),
        _ => None,
    }
}
