//! `rho examine`: starting each interpreter, and showing what is found.

use serde_json::{Value as Json, json};

use super::examination::{self, Plan};
use super::examinee::Examinee;
use super::interpreter::{Interpreter, Layout, Racket, RacketProgram, Reply, find_layouts, start_command};
use super::probes::Clues;
use super::programs::can_examine;
use super::results::Results;
use super::test_file::Tests;
use super::waiting::{TimeLimits, launcher, with_progress};
use crate::console::{Abort, Context, Files, Format, Launcher, Outcome, Request, Status, usage_error};
use crate::course::tests::dialect_of_tests;
use crate::error_kind::ErrorKind;
use crate::eval::{Host, Settings};
use crate::markup::listed;
use crate::report::Diagnostic;
use crate::syntax::Dialect;
use crate::view::export::json;

enum Subject<'s> {
    Command(&'s str),
    Racket(Layout),
    /// A path, and why it leads to no interpreter.
    Missing(String, Diagnostic),
}

impl Subject<'_> {
    fn name(&self) -> String {
        match self {
            Self::Command(command) => command.to_string(),
            Self::Racket(layout) => layout.entries[0].display().to_string(),
            Self::Missing(path, _) => path.clone(),
        }
    }
}

pub fn examine(context: &mut Context, request: &Request) -> Outcome {
    if let Some(dialect) = request.dialect.filter(|dialect| !can_examine(dialect)) {
        let others =
            listed(Dialect::ALL.iter().filter(|it| can_examine(it)).map(|it| format!("`{it}`")), "and");
        let report = Diagnostic::usage_error(format!("rho cannot examine an interpreter for {dialect}"));
        return Err(report.with_hint(format!("It can for {others}.")).into());
    }
    if request.command.is_some() && request.racket.is_some() {
        return usage_error("`--racket` goes with a PATH, and not with `--command`");
    }
    let (launcher, files) = (launcher(context)?, context.files);
    let tests = request.tests.as_ref().map(|path| Tests::read(files, path, request.dialect)).transpose()?;
    let settings = context.session.settings().clone();
    let examiner = Examiner { request, launcher, files, limits: TimeLimits::of(&settings), settings, tests };

    let mut subjects = Vec::from_iter(request.command.as_deref().map(Subject::Command));
    for path in &request.paths {
        match find_layouts(files, path) {
            Ok(layouts) => subjects.extend(layouts.into_iter().map(Subject::Racket)),
            Err(report) => subjects.push(Subject::Missing(path.display().to_string(), report)),
        }
    }
    let (screen, mut status) = (&mut context.screen, Status::Done);
    for (index, subject) in subjects.iter().enumerate() {
        if index > 0 && request.format == Format::Text {
            screen.show(|out| out.blank());
        }
        match with_progress(screen.console, |host| examiner.examine(subject, host)) {
            Ok(results) => {
                status = status.max(if results.is_clean() { Status::Done } else { Status::Failed });
                match request.format {
                    Format::Json => screen.write(&json::line(&results.json())),
                    _ => screen.show(|out| results.show(out)),
                }
            }
            Err(report) if report.kind == ErrorKind::Interrupted => return Err(report.into()),
            Err(report) => {
                status = Status::Misused;
                if request.format == Format::Json {
                    screen.write(&json::line(
                        &json!({"interpreter": subject.name(), "error": error_json(&report)}),
                    ));
                }
                screen.report(&report);
            }
        }
    }
    if status == Status::Done { Ok(()) } else { Err(Abort::silent(status)) }
}

/// It has a place only if the trouble has one.
fn error_json(report: &Diagnostic) -> Json {
    let mut json = json!({"kind": report.kind.to_string(), "message": report.title});
    if let (Some(label), Some(position)) = (report.labels.first(), report.position()) {
        json["file"] = label.span.source.name.as_str().into();
        json["line"] = position.line.into();
        json["column"] = position.column.into();
    }
    json
}

struct Examiner<'e> {
    request: &'e Request,
    launcher: &'static dyn Launcher,
    files: &'e dyn Files,
    settings: Settings,
    limits: TimeLimits,
    tests: Option<Tests>,
}

impl Examiner<'_> {
    fn examine(&self, subject: &Subject, host: &mut dyn Host) -> Result<Results, Diagnostic> {
        match subject {
            Subject::Missing(_, report) => Err(report.clone()),
            Subject::Command(command) => {
                let mut interpreter =
                    start_command(command, self.request.dialect, self.launcher, self.limits.start, host)?;
                self.results(subject.name(), &mut *interpreter, Clues::default(), host)
            }
            Subject::Racket(layout) => self.examine_racket(layout, host),
        }
    }

    fn examine_racket(&self, layout: &Layout, host: &mut dyn Host) -> Result<Results, Diagnostic> {
        let program = RacketProgram::find(self.launcher, self.request.racket.as_deref())?;
        let mut racket = Racket::load(&program, layout, self.files, self.limits.start, host)?;
        let name = racket.entry.display().to_string();
        if let Some(reply) = &racket.refusal {
            let report = Diagnostic::about_file(
                &name,
                format!("cannot examine {name}: the program `7` {}", reply.in_words()),
            );
            return Err(match reply {
                Reply::Syntax(_) => report.with_hint(
                    "rho examines languages whose programs are expressions. `rho trace --interpreter` takes any language.",
                ),
                _ => report,
            });
        }
        let clues = Clues {
            folders_dialect: dialect_of_tests(&self.files.absolute(&racket.entry), "").filter(can_examine),
            translates: racket.translates,
            keywords: Some(racket.keywords.clone()),
        };
        let mut results = self.results(name, &mut racket, clues, host)?;
        results.findings.notes.extend(racket.passed_over.iter().map(|why| format!("rho {}", why.title)));
        Ok(results)
    }

    fn results(
        &self,
        name: String,
        interpreter: &mut dyn Interpreter,
        clues: Clues,
        host: &mut dyn Host,
    ) -> Result<Results, Diagnostic> {
        let Request { dialect, seed, count, .. } = *self.request;
        let mut examinee = Examinee::new(interpreter, host, self.limits.chosen);
        examinee.tells_syntax_errors = clues.keywords.is_some();
        let plan = Plan { dialect, settings: &self.settings, seed: seed.unwrap_or_default(), count, clues };
        let mut findings = examination::examine(&mut examinee, &plan)?;
        findings.notes.extend(self.tests.iter().filter_map(|tests| tests.note.clone()));
        let run = |tests: &Tests| tests.run(interpreter, findings.language, self.limits.users_program, host);
        Ok(Results { interpreter: name, tests: self.tests.as_ref().map(run).transpose()?, findings })
    }
}
