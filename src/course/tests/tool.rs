//! Running the tests of each file in turn, and deciding how much to say of them.

use std::rc::Rc;

use super::case::{Case, FileItem, TestFile};
use super::expectation::TestResult;
use super::files::{may_hold_tests, read_tests};
use super::passed_over::{SkipReason, SkippedChecks};
use super::results::{CaseVerdict, FileResults, place_of, show_failure};
use super::trial::{language_that_passes, try_case};
use crate::console::{
    Abort, Context, Format, FoundFile, Outcome, PrintMode, ReadError, Request, Status, read_found,
};
use crate::error_kind::ErrorKind;
use crate::markup::{Style, Text, TextBuffer, shortened};
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Language, Source, Undecodable};
use crate::view::export::json;

pub fn run_tests(context: &mut Context, request: &Request) -> Outcome {
    let all = Vec::from_iter(request.paths.iter().flat_map(|path| context.files.walk(path)));
    let is_one_file = matches!(&all[..], [file] if file.is_named);
    let is_brief = !is_one_file && request.only.is_none() && request.format != Format::Json;
    let mut runner = TestRunner { context, request, is_brief, totals: Totals::default() };
    let (files, others): (Vec<_>, Vec<_>) =
        all.iter().partition(|found| found.is_named || may_hold_tests(&found.path));
    for file in files {
        runner.file(file)?;
    }
    for other in others {
        runner.totals.passed_over.add(other.path.display().to_string(), SkipReason::Ending);
    }
    runner.finish()
}

struct TestRunner<'r, 'w> {
    context: &'r mut Context<'w>,
    request: &'r Request,
    /// Whether many things that are alike get one line.
    is_brief: bool,
    totals: Totals,
}

#[derive(Default)]
struct Totals {
    passed: usize,
    failed: usize,
    /// Whether some file could not be opened.
    is_misused: bool,
    has_summed_up: bool,
    has_guessed_a_dialect: bool,
    passed_over: SkippedChecks,
    /// For each file whose tests pass in another dialect: its name, and a sentence that says so.
    advice: Vec<(String, String)>,
}

impl TestRunner<'_, '_> {
    fn is_json(&self) -> bool {
        self.request.format == Format::Json
    }

    fn language(&self, results: &FileResults) -> Language {
        self.context.session.settings().language(results.dialect)
    }

    fn read(
        &mut self,
        found: &FoundFile,
        source: Result<Rc<Source>, ReadError>,
        language: Language,
    ) -> TestFile {
        match source {
            Ok(source) => read_tests(&source, &found.path, language),
            Err(_) if found.is_dangling && !found.is_named => {
                FileItem::NoTest("is a link to nothing".into()).into()
            }
            Err(ReadError::NotText(_, why @ Undecodable::DrRacket)) if !found.is_named => {
                FileItem::NoTest(format!("is not text: {why}")).into()
            }
            Err(unread) => {
                self.totals.is_misused |= matches!(unread, ReadError::Refused(_));
                FileItem::Malformed(unread.into()).into()
            }
        }
    }

    fn file(&mut self, found: &FoundFile) -> Outcome {
        let source = read_found(self.context.files, found);
        let text = source.as_ref().map_or("", |source| &source.text);
        let mut results = FileResults::new(
            &found.path,
            text,
            self.context.files,
            self.request.dialect,
            self.context.session.dialect(),
        );
        let (name, language) = (results.name.clone(), self.language(&results));
        let file = self.read(found, source, language);
        let refusal =
            |reason: &str| CaseVerdict::Refused(Diagnostic::about_file(&name, format!("{name} {reason}")));
        for finding in &file.findings {
            match finding {
                FileItem::Test(case) if self.request.only.as_ref().is_some_and(|only| *only != case.name) => {
                }
                FileItem::Test(case) => {
                    let verdict = self.run(case, &results)?;
                    self.record(verdict, &mut results)?
                }
                FileItem::Malformed(report) | FileItem::Foreign(_, report) => {
                    self.record(CaseVerdict::Refused(report.clone()), &mut results)?
                }
                FileItem::PassedOver(form, why) => {
                    self.totals.passed_over.add(place_of(form), SkipReason::Form(why))
                }
                FileItem::NoTest(why) if found.is_named => self.record(refusal(why), &mut results)?,
                FileItem::NoTest(why) => {
                    self.totals.passed_over.add(name.clone(), SkipReason::NoTest(why.clone()))
                }
            }
        }
        // With `--only`, a file that lacks that test has no part in the run.
        if results.failed() == 0 && (self.request.only.is_none() || !results.verdicts.is_empty()) {
            if file.has_only_unparsed_programs(language) {
                self.record(refusal(&format!("has no program that parses in {language}")), &mut results)?;
            } else if found.is_named && results.verdicts.is_empty() {
                self.record(refusal("has no test that rho reads"), &mut results)?;
            }
        }
        self.conclude(&results)
    }

    fn run<'c>(&mut self, case: &'c Case, results: &FileResults) -> Outcome<CaseVerdict<'c>> {
        let (language, name) = (self.language(results), &results.name);
        let Context { screen, session, .. } = &mut *self.context;
        match screen
            .with_host(PrintMode::Dropped, |host| try_case(case, language, session.settings(), host))
            .0
        {
            Ok(trial) => Ok(CaseVerdict::Tried(case, trial)),
            Err(report) if report.kind == ErrorKind::Interrupted => Err(report.into()),
            Err(report) => {
                Ok(CaseVerdict::Refused(Diagnostic::about_file(name, format!("{name}: {}", report.title))))
            }
        }
    }

    /// A brief account must wait for the end of the file, to see how many fail.
    fn record<'c>(&mut self, verdict: CaseVerdict<'c>, results: &mut FileResults<'c>) -> Outcome {
        *(if verdict.passed() { &mut self.totals.passed } else { &mut self.totals.failed }) += 1;
        if !self.is_brief {
            self.show(&verdict, results)?;
        }
        results.verdicts.push(verdict);
        Ok(())
    }

    fn show(&mut self, verdict: &CaseVerdict, results: &FileResults) -> Outcome {
        match verdict {
            _ if self.is_json() => self.context.screen.write(&json::line(&results.json(verdict))),
            CaseVerdict::Refused(report) => self.context.screen.report(report),
            CaseVerdict::Tried(case, trial) => {
                let place = case.place.as_ref().map_or(results.name.clone(), place_of);
                if !trial.passed {
                    let help = self.help(case, trial, self.language(results))?;
                    self.context.screen.show(|out| show_failure(case, &place, trial, help.as_deref(), out));
                } else if let Some(warning) = trial.warning(case) {
                    let sentence = format!("{} ({place}) {warning}", shortened(&case.name, 200));
                    self.context.screen.warn(|out| {
                        out.hanging(
                            Text::styled(Style::Number, "warning: "),
                            Text::prose_with_path(&place, &sentence),
                        )
                    });
                }
            }
        }
        Ok(())
    }

    /// A report names any dialect in which a program parses, but a test needs one in which it passes.
    fn help(&mut self, case: &Case, trial: &TestResult, language: Language) -> Outcome<Option<String>> {
        if let Some(hint) = trial.hint() {
            return Ok(Some(hint.into()));
        }
        let other =
            if trial.is_syntax_error() { self.other_language(&[(case, trial)], language)? } else { None };
        Ok(other.map(|other| format!("This test passes with {}.", flags_for(other))))
    }

    fn other_language(
        &mut self,
        trials: &[(&Case, &TestResult)],
        tried: Language,
    ) -> Outcome<Option<Language>> {
        let Context { screen, session, .. } = &mut *self.context;
        Ok(screen
            .with_host(PrintMode::Dropped, |host| {
                language_that_passes(trials, tried, session.settings(), host)
            })
            .0?)
    }

    fn conclude(&mut self, results: &FileResults) -> Outcome {
        let is_summed_up = self.is_brief && results.fail_alike();
        if self.is_brief && !is_summed_up {
            results.verdicts.iter().try_for_each(|verdict| self.show(verdict, results))?;
        }
        if !self.is_json() && (is_summed_up || results.is_dialect_in_doubt()) {
            self.context.screen.show(|out| results.show_summary(out));
            self.totals.has_summed_up |= is_summed_up;
            self.totals.has_guessed_a_dialect |= results.is_dialect_in_doubt();
        }
        let (name, language, trials) =
            (&results.name, self.language(results), Vec::from_iter(results.trials()));
        if let Some(other) = self.other_language(&trials, language)? {
            let tests = if trials.len() < results.verdicts.len() || self.request.only.is_some() {
                format!("The tests that ran in {name}")
            } else {
                format!("The tests of {name}")
            };
            self.totals.advice.push((name.clone(), format!("{tests} pass with {}.", flags_for(other))));
        }
        Ok(())
    }

    fn finish(self) -> Outcome {
        let (is_json, Self { context, request, is_brief, totals }) = (self.is_json(), self);
        let (passed, failed, screen) = (totals.passed, totals.failed, &mut context.screen);
        let passed_over = |out: &mut TextBuffer| totals.passed_over.show(is_brief, out);
        match request.only {
            Some(_) => {}
            // In JSON, the results have the output to themselves.
            None if is_json => screen.warn(passed_over),
            None => screen.show(passed_over),
        }
        if totals.has_guessed_a_dialect {
            let usual = context.session.dialect();
            screen.say(format!(
                "The dialect is from the nearest folder that names one, or else it is {usual}."
            ));
        }
        if totals.has_summed_up || (is_brief && totals.passed_over.are_many()) {
            screen.say("Name a file alone to see all that is said of it.");
        }
        if passed + failed == 0 {
            let title = request
                .only
                .as_ref()
                .map_or("no test was found".into(), |name| format!("no test is named {}", quoted(name)));
            let hint =
                "Tests are the book's lists, rackunit's checks, and programs with a comment `expect: VALUE`.";
            screen.report(&Diagnostic::usage_error(title).with_hint(hint));
        }
        let succeeded = failed == 0 && passed > 0;
        if !is_json {
            let style = if succeeded { Style::Good } else { Style::Bad };
            screen.write(&Text::styled(style, format!("{passed} passed, {failed} failed\n")));
        }
        for (path, sentence) in &totals.advice {
            screen.warn(|out| out.line(Text::prose_with_path(path, sentence)));
        }
        let status = if totals.is_misused { Status::Misused } else { Status::Failed };
        if succeeded { Ok(()) } else { Err(Abort::silent(status)) }
    }
}

fn flags_for(language: Language) -> String {
    format!("`--lang {language}{}`", if language.has_extras() { " --extras on" } else { "" })
}
