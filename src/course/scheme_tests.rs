//! The tests in a file of Scheme: the book's lists, `check-run`, and rackunit's checks. They are
//! known by their shapes, and no Scheme is ever run.

use super::case::{Case, Expectation, Finding, malformed};
use super::scheme::{Datum, Shape};
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::syntax::{Language, Source};

const EQUALITIES: [&str; 7] = ["equal?", "eqv?", "eq?", "=", "expect", "within", "equal??"];
/// The other checks of rackunit.
const OTHER_CHECKS: [&str; 12] = [
    "not-equal?",
    "not-eqv?",
    "not-eq?",
    "not-exn",
    "not-false",
    "pred",
    "match",
    "regexp-match",
    "true",
    "false",
    "exn",
    "error",
];

pub(super) fn tests_in(data: &[Datum], language: Language) -> Vec<Finding> {
    let mut finder = Finder { language, findings: Vec::new() };
    for datum in data {
        finder.search(datum, None);
    }
    finder.findings
}

struct Finder {
    language: Language,
    findings: Vec<Finding>,
}

impl Finder {
    /// `name` is that of the `test-case` around the datum.
    fn search<'d>(&mut self, datum: &'d Datum, mut name: Option<&'d str>) {
        if let Some(quoted) = datum.unquoted() {
            let entries = quoted.items().unwrap_or_default();
            if entries.iter().any(is_entry) {
                self.entries(entries);
            } else if is_entry(quoted) {
                self.entries(std::slice::from_ref(quoted));
            }
            return;
        }
        let Some([head, rest @ ..]) = datum.items() else { return };
        let inside = match (head.symbol().unwrap_or_default(), rest) {
            ("define-syntax" | "define-syntax-rule" | "require" | "provide", _) => return,
            ("check-run", entries) => return self.entries(entries),
            ("define", [defined, list]) if defined.is("test-list") && !is_built(list) => {
                return match list.unquoted().and_then(Datum::items) {
                    Some(entries) => self.entries(entries),
                    None => self.refuse(malformed(
                        "`test-list` must be a quoted list",
                        &list.span,
                        "expected `'(` and the tests",
                    )),
                };
            }
            ("define", [_, body @ ..]) => body,
            ("test-case", [label, body @ ..]) => {
                name = label.string();
                body
            }
            ("check" | "test", [equality, operands @ ..])
                if let Some(kind) = equality.symbol().filter(|kind| EQUALITIES.contains(kind)) =>
            {
                return self.check(kind, operands, datum, name);
            }
            ("test" | "equal??", [_, _]) => return self.check("equal?", rest, datum, name),
            (head, operands) if let Some(kind) = check_named(head, "check-") => {
                return self.check(kind, operands, datum, name);
            }
            (head, [label, operands @ ..]) if let Some(kind) = check_named(head, "test-") => {
                return self.check(kind, operands, datum, label.string());
            }
            // A check of the course's own making shows by the program in it.
            (head, operands)
                if head.starts_with("check-")
                    && operands.iter().any(|operand| operand.string().or(program_of(operand)).is_some()) =>
            {
                return self.pass_over(datum, "rho does not know this kind of check");
            }
            _ => datum.items().unwrap_or_default(),
        };
        for datum in inside {
            self.search(datum, name);
        }
    }

    fn refuse(&mut self, report: Diagnostic) {
        self.findings.push(Finding::Malformed(report));
    }

    fn pass_over(&mut self, check: &Datum, reason: &'static str) {
        self.findings.push(Finding::PassedOver(check.span.clone(), reason));
    }

    fn add(&mut self, name: &str, place: &Datum, program: &str, expected: Expectation) {
        let (place, program) = (Some(place.span.clone()), Source::new(name, program));
        self.findings.push(Finding::Test(Case { name: name.into(), place, program, expected }));
    }

    /// Each is `(name "program" outcome)`.
    fn entries(&mut self, entries: &[Datum]) {
        const FORM: &str = "a test is written `(name \"program\" outcome)`";
        for entry in entries {
            let Some([name, program, outcome]) = entry.items() else {
                self.refuse(malformed(FORM, &entry.span, "this does not have three parts"));
                continue;
            };
            match (name.symbol().or(name.string()), program.string(), self.expectation(outcome)) {
                (None, ..) => self.refuse(malformed(FORM, &name.span, "expected a name")),
                (_, None, _) => self.refuse(malformed(FORM, &program.span, "expected a string")),
                (.., None) => self.refuse(Expectation::unread(&outcome.span)),
                (Some(name), Some(program), Some(expected)) => self.add(name, entry, program, expected),
            }
        }
    }

    fn expectation(&self, outcome: &Datum) -> Option<Expectation> {
        Expectation::read(&written(outcome), self.language)
    }

    fn check(&mut self, kind: &str, operands: &[Datum], whole: &Datum, name: Option<&str>) {
        let value =
            |datum| self.expectation(datum).filter(|expected| matches!(expected.answer, Answer::Value(_)));
        let (program, expected) = match (kind, operands) {
            (_, [one, other, ..]) if EQUALITIES.contains(&kind) && kind != "within" => {
                match program_of(one) {
                    Some(program) => (Some(program), value(other)),
                    None => (program_of(other), value(one)),
                }
            }
            ("true" | "false", [run, ..])
                if run
                    .items()
                    .is_some_and(|items| items.first().is_some_and(|head| head.is("expval->bool")))
                    || is_plain_run(run) =>
            {
                (program_of(run), Expectation::read(kind, self.language))
            }
            ("exn", [_, thunk, ..]) => (body_of(thunk).and_then(program_of), Some(Expectation::error(None))),
            ("error", [run, ..]) => (program_of(run), Some(Expectation::error(None))),
            _ => return self.pass_over(whole, "rho does not make this kind of check"),
        };
        match (program, expected) {
            (None, _) => self.pass_over(whole, "it does not run a program that stands in a string"),
            (_, None) => self.pass_over(whole, "what it expects is not a value that rho reads"),
            (Some(program), Some(expected)) => {
                let by_line = format!("line-{}", whole.span.position().line);
                self.add(name.unwrap_or(&by_line), whole, program, expected);
            }
        }
    }
}

fn check_named<'h>(head: &'h str, prefix: &str) -> Option<&'h str> {
    head.strip_prefix(prefix).filter(|kind| EQUALITIES.contains(kind) || OTHER_CHECKS.contains(kind))
}

fn is_entry(datum: &Datum) -> bool {
    matches!(datum.items(), Some([name, program, outcome]) if name.items().is_none() && program.string().is_some() && outcome.string().is_none())
}

fn is_plain_run(datum: &Datum) -> bool {
    matches!(datum.items(), Some([head, _]) if head.symbol().is_some_and(|name| !name.ends_with('?')))
}

/// The program in `(run "…")`, under any name, also as `(value-of-program (scan&parse "…"))` or
/// inside an `expval->num`.
fn program_of(datum: &Datum) -> Option<&str> {
    let [head, operand] = datum.items()? else { return None };
    let is_parser = |name: &str| name.contains("pars") || name.contains("scan");
    match (head.symbol()?, operand.items()) {
        (name, None)
            if !is_parser(name)
                && !name.starts_with("string")
                && !name.contains("type")
                && name != "quote" =>
        {
            operand.string()
        }
        (name, Some(_)) if name.starts_with("expval->") => program_of(operand),
        (name, Some([parser, text]))
            if is_parser(parser.symbol()?)
                && ["value-of", "eval", "run", "interp"].iter().any(|word| name.contains(word)) =>
        {
            text.string()
        }
        _ => None,
    }
}

/// The `e` of `(lambda () e)` or `(thunk e)`.
fn body_of(thunk: &Datum) -> Option<&Datum> {
    match thunk.items()? {
        [head, _, body] if head.is("lambda") || head.is("λ") => Some(body),
        [head, body] if head.is("thunk") => Some(body),
        _ => None,
    }
}

/// An outcome as a student would write it: with no comments, and a list as its elements.
fn written(outcome: &Datum) -> String {
    let outcome = outcome.unquoted().unwrap_or(outcome);
    let list = |items: &[Datum]| format!("({})", Vec::from_iter(items.iter().map(written)).join(" "));
    match (&outcome.shape, outcome.items().unwrap_or_default()) {
        (_, [head, value]) if head.is("sloppy->expval") => written(value),
        (_, [head, items @ ..]) if head.is("list") => list(items),
        (_, [head, car, cdr]) if head.is("pair-val") || head.is("cons") => {
            format!("({} . {})", written(car), written(cdr))
        }
        (_, [head]) if head.is("emptylist-val") => "()".into(),
        (Shape::List(items), _) => list(items),
        _ => outcome.span.text().into(),
    }
}

/// Whether a list is put together from others, as by `append`.
fn is_built(list: &Datum) -> bool {
    list.items().is_some() && list.unquoted().is_none()
}
