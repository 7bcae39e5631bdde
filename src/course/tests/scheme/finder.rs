//! What the search of a Scheme file knows, and what it has found so far.

use std::collections::{BTreeMap, HashSet};

use super::names::{SchemeProcedure, SchemeScopes, SchemeValue, TestHelper};
use super::reader::{Datum, LONGEST_NAME};
use super::wrappers::{Treatment, Wrappers};
use super::{clues, outcomes};
use crate::course::tests::case::{Case, FileItem, TestFile, malformed};
use crate::course::tests::expectation::Expectation;
use crate::markup::shortened;
use crate::report::Diagnostic;
use crate::syntax::{Language, Source};

/// What a name stands for is copied at each use. All the copies may be this many times the file's size.
const MOST_COPIES: usize = 32;

pub const NOT_A_TEST: &str = "it has a program, but is no test that rho reads";

/// Where a form stands.
#[derive(Clone, Copy, Default)]
pub struct FormContext<'d> {
    pub role: FormRole,
    /// That of the `test-case` around it.
    pub label: Option<&'d str>,
    /// The name that it defines, or helps to define.
    pub defined: Option<&'d str>,
}

/// What becomes of a form's value.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum FormRole {
    #[default]
    Statement,
    /// It is shown, kept or asserted, so an equality here is meant to hold.
    Claim,
    /// It goes on into something else.
    Operand,
    /// An equality here is meant not to hold.
    Denial,
}

impl FormContext<'_> {
    /// No part of a form says more than the form does.
    pub fn within(self, role: FormRole) -> Self {
        if role > self.role { Self { role, ..self } } else { self }
    }
}

/// The procedure whose body is being searched.
#[derive(Default)]
pub struct Definition<'d> {
    pub parameters: &'d [Datum],
    /// The test that the body makes of them, once one is found.
    pub helper: Option<TestHelper>,
}

pub struct TestFinder<'d> {
    pub language: Language,
    pub names: SchemeScopes<'d>,
    pub definition: Definition<'d>,
    /// The procedures that are called, somewhere, with what is plainly a program.
    pub take_programs: HashSet<&'d str>,
    pub wrappers: Wrappers<'d>,
    /// Each with the offset of its form.
    findings: Vec<(usize, FileItem)>,
    /// The definitions of programs that no form has used yet, by the offset of the program.
    unused: BTreeMap<usize, &'d Datum>,
    /// Those of the checks that are passed over.
    unread_programs: Vec<&'d str>,
    named_bytes: usize,
    /// The use of a name at which the copies became too many.
    last_copy: Option<&'d Datum>,
}

impl<'d> TestFinder<'d> {
    pub fn new(data: &'d [Datum], language: Language) -> Self {
        let (mut names, mut take_programs) = (SchemeScopes::default(), HashSet::new());
        for (head, operands) in data.iter().flat_map(Datum::parts).filter_map(Datum::call) {
            match operands {
                [name, ..] if head == "set!" => names.assigned.extend(name.symbol()),
                [_, outcome] if outcomes::is_boolean(outcome) => {}
                [first, ..] if first.string().is_some_and(clues::looks_like_program) => {
                    take_programs.insert(head);
                }
                _ => {}
            }
        }
        let (definition, findings, unused, unread_programs, named_bytes, last_copy) = Default::default();
        Self {
            language,
            names,
            definition,
            take_programs,
            wrappers: Wrappers::of(data),
            findings,
            unused,
            unread_programs,
            named_bytes,
            last_copy,
        }
    }

    pub fn finish(mut self) -> TestFile {
        for definition in std::mem::take(&mut self.unused).into_values() {
            self.pass_over(definition, "it defines a program that no test uses");
        }
        if let Some(name) = self.last_copy {
            let title = format!("the names in this file stand for more than {MOST_COPIES} times its size");
            self.refuse(name, malformed(&title, &name.span, "after this, no name is read"));
        }
        self.findings.sort_by_key(|&(offset, _)| offset);
        TestFile {
            findings: self.findings.into_iter().map(|(_, finding)| finding).collect(),
            unread_programs: self.unread_programs.into_iter().map(|text| Source::new("", text)).collect(),
        }
    }

    /// A test with no name is named by its line.
    pub fn case(&self, name: Option<&str>, form: &Datum, program: &str, expected: Expectation) -> Case {
        let by_line = || format!("line-{}", form.span.position().line);
        let name = name.map_or_else(by_line, |name| shortened(name, LONGEST_NAME));
        let (place, program) = (Some(form.span.clone()), Source::new(&name, program));
        Case { name, place, program, expected }
    }

    pub fn found(&mut self, form: &Datum, item: FileItem) {
        self.findings.push((form.offset(), item));
    }

    pub fn add(&mut self, name: Option<&str>, form: &Datum, program: &str, expected: Expectation) {
        self.found(form, FileItem::Test(self.case(name, form, program, expected)));
    }

    pub fn refuse(&mut self, form: &Datum, report: Diagnostic) {
        self.found(form, FileItem::Malformed(report));
    }

    pub fn pass_over(&mut self, form: &Datum, reason: &'static str) {
        self.found(form, FileItem::PassedOver(form.span.clone(), reason));
    }

    /// Passes over something that is meant as a test, and notes its programs.
    pub fn pass_over_check(&mut self, check: &'d Datum, reason: &'static str) {
        self.pass_over(check, reason);
        for part in check.parts() {
            let text = self.likely_text(part);
            self.unread_programs.extend(text.filter(|text| clues::has_the_books_syntax(text)));
        }
    }

    /// Searches a macro's template. Its checks are only patterns, so they are no findings.
    pub fn in_template<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let (findings, programs) = (self.findings.len(), self.unread_programs.len());
        let result = search(self);
        self.findings.truncate(findings);
        self.unread_programs.truncate(programs);
        result
    }

    /// The definition will be named in the end, unless some form uses the program.
    pub fn await_use(&mut self, program: &Datum, definition: &'d Datum) {
        self.unused.insert(program.offset(), definition);
    }

    /// What an expression certainly stands for. A run is `(run "…")` under any name, also as
    /// `(value-of-program (scan&parse "…"))` or inside an `expval->num`.
    pub fn meaning(&mut self, datum: &'d Datum) -> SchemeValue<'d> {
        if let Some(meaning) = datum.symbol().and_then(|name| self.names.meaning(name)) {
            return self.used(meaning, datum);
        }
        let Some((head, [operand])) = datum.call().filter(|_| datum.unquoted().is_none()) else {
            return SchemeValue::Written(datum);
        };
        match self.meaning(operand) {
            SchemeValue::Run(program) | SchemeValue::Extract(program) if clues::extracts(head) => {
                SchemeValue::Extract(program)
            }
            ty @ SchemeValue::Type(_) if head == "type-to-external-form" => ty,
            SchemeValue::Tree(program) if self.is_typer(head) => SchemeValue::Type(program),
            SchemeValue::Tree(program) if clues::says_run(head) && !is_question(head) => {
                SchemeValue::Run(program)
            }
            SchemeValue::Written(text) if text.string().is_some() || self.parameter(text).is_some() => {
                if ["num-val", "bool-val", "sloppy->expval"].contains(&head) {
                    SchemeValue::Written(text)
                } else if self.is_typer(head) {
                    SchemeValue::Type(text)
                } else if let Some(run) = self.run_by(head, text) {
                    run
                } else if clues::says_parse(head) {
                    SchemeValue::Tree(text)
                } else {
                    SchemeValue::Unknown
                }
            }
            _ => SchemeValue::Written(datum),
        }
    }

    /// The string that a datum is or names, unless a form that rho does not know has changed that.
    pub fn likely_text(&mut self, datum: &'d Datum) -> Option<&'d str> {
        let Some(meaning) = datum.symbol().and_then(|name| self.names.likely_meaning(name)) else {
            return datum.string();
        };
        meaning.datum()?.string()?;
        self.used(meaning, datum).datum()?.string()
    }

    fn used(&mut self, meaning: SchemeValue<'d>, name: &'d Datum) -> SchemeValue<'d> {
        let Some(datum) = meaning.datum() else { return meaning };
        self.unused.remove(&datum.offset());
        if self.last_copy.is_some() {
            return SchemeValue::Unknown;
        }
        self.named_bytes += datum.span.range.len();
        if self.named_bytes > MOST_COPIES * name.span.source.text.len() {
            self.last_copy = Some(name);
        }
        meaning
    }

    fn is_typer(&self, name: &str) -> bool {
        let meaning = self.names.meaning(name);
        meaning.map_or(clues::says_type(name), |meaning| {
            matches!(meaning, SchemeValue::Procedure(SchemeProcedure::Typer))
        })
    }

    /// What a procedure gives for a string, if it runs that.
    fn run_by(&self, name: &str, text: &'d Datum) -> Option<SchemeValue<'d>> {
        let name = match self.names.meaning(name) {
            Some(SchemeValue::Procedure(SchemeProcedure::Runner)) => return Some(SchemeValue::Run(text)),
            Some(SchemeValue::Procedure(SchemeProcedure::Extractor)) => {
                return Some(SchemeValue::Extract(text));
            }
            Some(SchemeValue::Procedure(_)) => return None,
            Some(SchemeValue::Written(other)) => other.name().unwrap_or(name),
            _ => name,
        };
        let result = match self.wrappers.named(name) {
            Some(Treatment::Replaced | Treatment::Changed) => return None,
            Some(Treatment::Extracted) => SchemeValue::Extract(text),
            Some(Treatment::Kept) | None => SchemeValue::Run(text),
        };
        let is_a_program = |text| clues::looks_like_program(text) || clues::may_be_a_program(text);
        let is_given_a_program =
            || self.take_programs.contains(name) || text.string().is_some_and(is_a_program);
        let is_a_runner = !is_question(name)
            && !clues::is_schemes_own(name)
            && (clues::says_run(name) || is_given_a_program());
        is_a_runner.then_some(result)
    }

    /// Its number, if the datum is a parameter of the procedure that is being defined.
    pub fn parameter(&self, datum: &Datum) -> Option<usize> {
        self.definition.parameters.iter().position(|parameter| std::ptr::eq(parameter, datum))
    }
}

/// Whether a procedure of one operand gives something else than a program's value.
pub fn is_question(name: &str) -> bool {
    name.ends_with('?') || clues::asks_something_else(name)
}
