//! The walk through a file's forms, which keeps track of what each name stands for.

use super::checks::holds_tests;
use super::clues;
use super::finder::{Definition, FormContext, FormRole, NOT_A_TEST, TestFinder, is_question};
use super::names::{SchemeProcedure, SchemeValue, ScopeKind};
use super::reader::Datum;
use super::tables::is_entry;
use super::wrappers::Treatment;
use crate::course::tests::case::malformed;

/// A procedure with more is not taken for a helper.
const MOST_PARAMETERS: usize = 4;

impl<'d> TestFinder<'d> {
    /// Searches some forms in a frame that holds their definitions.
    pub fn body(&mut self, frame: ScopeKind, forms: &'d [Datum], context: FormContext<'d>) {
        self.names.open(frame);
        self.declare(forms);
        self.search_all(forms, context);
        self.names.close();
    }

    fn declare(&mut self, forms: &'d [Datum]) {
        for form in forms {
            let defined = match form.call() {
                Some(("begin", forms)) => {
                    self.declare(forms);
                    continue;
                }
                Some(("define-values" | "match-define", [names, ..])) => Vec::from_iter(names.parts()),
                Some((head, [target, ..])) if defines(head) => {
                    vec![target.items().and_then(<[_]>::first).unwrap_or(target)]
                }
                _ => continue,
            };
            defined.into_iter().filter_map(Datum::symbol).for_each(|name| self.names.declare(name));
        }
    }

    fn search_all(&mut self, forms: &'d [Datum], context: FormContext<'d>) {
        forms.iter().for_each(|form| self.search(form, context));
    }

    fn search(&mut self, form: &'d Datum, context: FormContext<'d>) {
        if let Some(quoted) = form.unquoted() {
            return self.read_quoted(form, quoted, context);
        }
        let Some(items) = form.items() else { return };
        let (head, operands) = form.call().unwrap_or(("", items));
        match (head, operands) {
            ("require" | "provide", _) => {}
            ("define-syntax", [name, rules]) if let Some(name) = name.name() => {
                let meaning = only_rule(rules).map_or(SchemeValue::Unknown, |(parameters, template)| {
                    self.in_template(|finder| finder.procedure(name, parameters, template, context))
                });
                self.names.bind(name, meaning);
            }
            ("define-syntax", _) => {}
            ("define-syntax-rule", [pattern, template @ ..]) => {
                self.in_template(|finder| finder.define(pattern, template, form, context))
            }
            ("check-run", entries) if entries.first().is_none_or(|first| first.items().is_some()) => {
                self.read_entries(entries)
            }
            (_, entries @ [first, ..])
                if clues::says_test(head) && clues::says_type(head) && is_entry(first) =>
            {
                self.read_entries(entries)
            }
            ("begin", forms) => self.search_all(forms, context),
            (_, [target, body @ ..]) if defines(head) => self.define(target, body, form, context),
            ("define-values" | "match-define", [names, values @ ..]) => {
                self.search_all(values, context.within(FormRole::Operand));
                self.forget(names);
            }
            ("lambda" | "λ", [parameters, body @ ..]) => self.unknown_procedure(parameters, body, context),
            ("let" | "let*" | "letrec" | "letrec*", [bindings, body @ ..])
                if let Some(bindings) = bindings.items() =>
            {
                self.local(head, bindings, body, context)
            }
            (_, [label, body @ ..]) if holds_tests(head) && label.string().is_some() => match head {
                "test-case" => {
                    self.body(ScopeKind::Plain, body, FormContext { label: label.string(), ..context })
                }
                _ => self.body(ScopeKind::Delayed, body, context),
            },
            ("list", items) if self.read_list(items, context) => {}
            _ if self.read_check(form, context) => {}
            _ => {
                if operands.iter().any(|operand| self.is_program(operand, head)) {
                    self.pass_over(form, NOT_A_TEST);
                }
                let (frame, role) = treatment(head, context.role);
                self.body(frame, operands, context.within(role));
            }
        }
    }

    /// Whether an operand is a program, or the name of one or of its value.
    fn is_program(&mut self, operand: &'d Datum, operator: &str) -> bool {
        let named = operand.symbol().and_then(|name| self.names.likely_meaning(name));
        let Some(text) = self.likely_text(operand) else { return false };
        clues::looks_like_program(text)
            || matches!(
                named,
                Some(
                    SchemeValue::Tree(_)
                        | SchemeValue::Run(_)
                        | SchemeValue::Extract(_)
                        | SchemeValue::Type(_)
                )
            )
            || ["run", "scan&parse"].contains(&operator)
            || (self.take_programs.contains(operator) && !clues::is_schemes_own(operator))
    }

    fn define(&mut self, target: &'d Datum, body: &'d [Datum], form: &'d Datum, context: FormContext<'d>) {
        let (name, meaning) = match (target.call(), target.name(), body) {
            (Some((name, parameters)), ..) => (name, self.procedure(name, parameters, body, context)),
            (_, Some(name), [value]) => (name, self.value_named(name, value, form, context)),
            _ => return self.unknown_procedure(target, body, context),
        };
        self.names.bind(name, meaning);
    }

    /// Searches the expression that a name is given, and tells what the name then means.
    fn value_named(
        &mut self,
        name: &'d str,
        value: &'d Datum,
        form: &'d Datum,
        context: FormContext<'d>,
    ) -> SchemeValue<'d> {
        if let Some(("lambda" | "λ", [parameters, body @ ..])) = value.call()
            && let Some(parameters) = parameters.items()
        {
            return self.procedure(name, parameters, body, context);
        }
        if name == "test-list"
            && value.unquoted().unwrap_or(value).items().is_none()
            && context.defined.is_none()
        {
            let title = "`test-list` must be a quoted list";
            self.refuse(form, malformed(title, &value.span, "expected `'(` and the tests"));
        }
        let meaning = self.meaning(value);
        match meaning {
            SchemeValue::Written(text) if text.string().is_some_and(clues::looks_like_program) => {
                self.await_use(text, form)
            }
            SchemeValue::Tree(text)
            | SchemeValue::Run(text)
            | SchemeValue::Extract(text)
            | SchemeValue::Type(text)
                if text.string().is_some() =>
            {
                self.await_use(text, form)
            }
            _ => self.search(value, FormContext { defined: Some(name), ..context.within(FormRole::Claim) }),
        }
        meaning
    }

    /// Searches a procedure's body, and tells what it does with its operands.
    fn procedure(
        &mut self,
        name: &'d str,
        parameters: &'d [Datum],
        body: &'d [Datum],
        context: FormContext<'d>,
    ) -> SchemeValue<'d> {
        let is_plain = |parameter: &Datum| parameter.symbol().is_some_and(|name| !name.starts_with('.'));
        let are_plain = parameters.len() <= MOST_PARAMETERS && parameters.iter().all(is_plain);
        let definition = Definition { parameters: if are_plain { parameters } else { &[] }, helper: None };
        let outer = std::mem::replace(&mut self.definition, definition);
        self.names.open(ScopeKind::Delayed);
        parameters.iter().for_each(|parameter| self.forget(parameter));
        for parameter in self.definition.parameters {
            self.names.bind(parameter.symbol().unwrap_or_default(), SchemeValue::Written(parameter));
        }
        self.declare(body);
        self.search_all(body, FormContext { role: FormRole::Statement, defined: Some(name), ..context });
        let runner = if let [only] = parameters { self.runner(name, only.span.text(), body) } else { None };
        let result = body.last().filter(|_| parameters.len() == 1).map(|last| self.meaning(last));
        let is_typer =
            matches!(result, Some(SchemeValue::Type(program)) if self.parameter(program).is_some());
        self.names.close();
        SchemeValue::Procedure(match std::mem::replace(&mut self.definition, outer).helper {
            Some(helper) if helper.outcome.is_none() || !clues::claims_something_else(name) => {
                SchemeProcedure::Helper(helper)
            }
            _ if is_typer => SchemeProcedure::Typer,
            _ => runner.unwrap_or(SchemeProcedure::Other),
        })
    }

    /// The kind of a procedure that runs its operand, and gives the value.
    fn runner(&mut self, name: &str, parameter: &str, body: &'d [Datum]) -> Option<SchemeProcedure> {
        match self.meaning(body.last()?) {
            SchemeValue::Run(program) => self.parameter(program).map(|_| SchemeProcedure::Runner),
            SchemeValue::Extract(program) => self.parameter(program).map(|_| SchemeProcedure::Extractor),
            _ if !Self::runs_its_operand(name, parameter, body) => None,
            _ => match self.wrappers.of_body(body) {
                Treatment::Kept => Some(SchemeProcedure::Runner),
                Treatment::Extracted => Some(SchemeProcedure::Extractor),
                Treatment::Replaced | Treatment::Changed => None,
            },
        }
    }

    /// One that puts more text around its operand runs another program than the test shows.
    fn runs_its_operand(name: &str, parameter: &str, body: &[Datum]) -> bool {
        let Some(last) = body.last() else { return false };
        let adds_text = |(head, operands): (&str, &[Datum])| {
            ["string-append", "format", "~a"].contains(&head)
                && operands.iter().any(|part| part.is(parameter))
        };
        let ends_in_a_run = last.call().is_some_and(|(head, _)| clues::says_run(head) && !is_question(head));
        let calls = || body.iter().flat_map(Datum::parts).filter_map(Datum::call);
        // As one does that takes the number out of a value, or catches an error.
        let only_wraps_a_run = calls().any(|(head, operands)| {
            (clues::says_run(head) || clues::says_parse(head))
                && matches!(operands, [only] if only.is(parameter))
        }) && calls().any(|(head, _)| clues::says_run(head) && !is_question(head))
            && !calls().any(|(head, _)| clues::changes_a_value(head));
        (clues::says_run(name) || ends_in_a_run || only_wraps_a_run)
            && !is_question(name)
            && !calls().any(adds_text)
    }

    fn unknown_procedure(&mut self, parameters: &'d Datum, body: &'d [Datum], context: FormContext<'d>) {
        self.names.open(ScopeKind::Delayed);
        self.forget(parameters);
        self.body(ScopeKind::Plain, body, FormContext { role: FormRole::Statement, ..context });
        self.names.close();
    }

    /// Binds each name in a pattern, to something unknown.
    fn forget(&mut self, pattern: &'d Datum) {
        pattern
            .parts()
            .filter_map(Datum::symbol)
            .for_each(|name| self.names.bind(name, SchemeValue::Unknown));
    }

    /// A `let` of any kind but a named one.
    fn local(&mut self, kind: &str, bindings: &'d [Datum], body: &'d [Datum], context: FormContext<'d>) {
        self.names.open(ScopeKind::Plain);
        if kind.starts_with("letrec") {
            bindings.iter().filter_map(Datum::call).for_each(|(name, _)| self.names.declare(name));
        }
        let mut at_once = Vec::new();
        for binding in bindings {
            let Some((name, [value])) = binding.call() else {
                self.forget(binding);
                continue;
            };
            let meaning = self.value_named(name, value, binding, context);
            if kind == "let" { at_once.push((name, meaning)) } else { self.names.bind(name, meaning) }
        }
        at_once.into_iter().for_each(|(name, meaning)| self.names.bind(name, meaning));
        self.body(ScopeKind::Plain, body, context);
        self.names.close();
    }
}

/// The parameters and the template of `(syntax-rules () ((_ a b) template))`.
fn only_rule(rules: &Datum) -> Option<(&[Datum], &[Datum])> {
    let ("syntax-rules", [_, rule]) = rules.call()? else { return None };
    let (pattern, template) = rule.items()?.split_first()?;
    Some((pattern.call()?.1, template))
}

fn defines(head: &str) -> bool {
    ["define", "define-syntax-rule", "define-check", "define-simple-check"].contains(&head)
}

/// How the operands of a form see the names outside it, and what becomes of their values.
fn treatment(head: &str, role: FormRole) -> (ScopeKind, FormRole) {
    match head {
        "module" | "test-begin" | "run-tests" | "time" => (ScopeKind::Plain, FormRole::Statement),
        "module+" | "module*" | "define-test-suite" | "thunk" => (ScopeKind::Delayed, FormRole::Statement),
        "and" | "list" | "assert" | "display" | "displayln" | "print" | "println" | "write" | "printf"
        | "eopl:printf" => (ScopeKind::Plain, FormRole::Claim),
        // As the condition of an `if`, a `not` only swaps the branches.
        "not" if role <= FormRole::Claim => (ScopeKind::Plain, FormRole::Denial),
        "not" | "or" | "if" | "when" | "unless" | "cond" | "else" | "append" | "for-each" | "map"
        | "with-handlers" | "" => (ScopeKind::Plain, FormRole::Operand),
        _ => (ScopeKind::Opaque, FormRole::Operand),
    }
}
