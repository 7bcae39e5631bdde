//! What a tool is, and how one is called.

use std::rc::Rc;

use serde_json::json;

use super::context::{Context, Entry};
use super::flags::{Flag, read_flags};
use super::follow_up::FollowUp;
use super::outcome::{Abort, Outcome, usage_error};
use super::paths::first_path;
use super::request::{Format, Request};
use crate::error_kind::ErrorKind;
use crate::markup::{Text, TextBuffer};
use crate::report::Diagnostic;
use crate::session::Input;
use crate::syntax::Language;
use crate::view::export::json;

pub struct Tool {
    pub name: &'static str,
    pub work: ToolAction,
    pub flags: &'static [Flag],
    pub summary: &'static str,
    /// Its JSON for a text that it failed on, given the error.
    pub failure_json: fn(Language, &str, serde_json::Value) -> Text,
}

/// What a tool works on, and the function that does the work.
#[derive(Clone, Copy)]
pub enum ToolAction {
    Program(fn(&mut Context, &Input, &Request) -> Outcome<FollowUp>),
    /// The text need not be a whole program, so at the prompt it ends with its line.
    AnyText(fn(&mut Context, &Input, &Request) -> Outcome<FollowUp>),
    /// With a name and a meaning for each path. The last stands for one or more.
    Paths(fn(&mut Context, &Request) -> Outcome, &'static [(&'static str, &'static str)]),
    /// It needs only its flags. At the prompt, a word that follows no flag is the value of this one.
    Flags(fn(&mut Context, &Request) -> Outcome<FollowUp>, &'static Flag),
}

impl Tool {
    pub const fn new(
        name: &'static str,
        work: ToolAction,
        flags: &'static [Flag],
        summary: &'static str,
    ) -> Self {
        Self { name, work, flags, summary, failure_json: |_, _, error| json::line(&json!({"error": error})) }
    }

    /// Runs the tool. `input` is asked for its program, if it needs one. In JSON, a program's error is a result too.
    pub fn run(
        &self,
        context: &mut Context,
        request: &Request,
        input: impl FnOnce(&mut Context) -> Outcome<Input>,
    ) -> Outcome<FollowUp> {
        let (work, input) = match self.work {
            ToolAction::Paths(work, _) => return work(context, request).map(|()| FollowUp::Stay),
            ToolAction::Flags(work, _) => return work(context, request),
            ToolAction::Program(work) | ToolAction::AnyText(work) => (work, input(context)),
        };
        let source = input.as_ref().ok().map(|input| input.source.clone());
        match input.and_then(|input| work(context, &input, request)) {
            Err(Abort { status, report: Some(report) }) if request.format == Format::Json => {
                let text = source.as_ref().map_or("", |source| &source.text);
                context.screen.write(&(self.failure_json)(
                    context.session.language(),
                    text,
                    report.to_json(),
                ));
                Err(Abort::silent(status))
            }
            outcome => outcome,
        }
    }

    /// Runs the tool on what follows its command. Flags come before a program, and anywhere among
    /// other words. No program starts with `--`.
    pub fn run_entry(&self, context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
        let mut request = Request::default();
        let mut rest = read_flags(self.flags, &entry.text[entry.start..], &mut request)?;
        while !rest.is_empty() {
            let after = match self.work {
                ToolAction::Program(_) | ToolAction::AnyText(_) => break,
                ToolAction::Paths(..) => {
                    let (path, after) = first_path(rest, context.files);
                    request.paths.push(path);
                    after
                }
                ToolAction::Flags(_, flag) => {
                    let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                    flag.set(&mut request, word).map(|()| after)?
                }
            };
            rest = read_flags(self.flags, after, &mut request)?;
        }
        if matches!(self.work, ToolAction::Paths(..)) && request.paths.is_empty() {
            return usage_error(format!("`:{}` needs a file or a folder", self.name));
        }
        match (self.work, rest) {
            (ToolAction::Program(_) | ToolAction::AnyText(_), "") => {
                self.run_on_last_program(context, &request)
            }
            (_, text) => self
                .run(context, &request, |context| Ok(context.input(&Entry { text, start: 0, ..*entry })))
                .map_err(|abort| self.blaming_a_late_flag(abort, text)),
        }
    }

    /// A flag after a program is a syntax error, which no change to the program would mend.
    fn blaming_a_late_flag(&self, abort: Abort, text: &str) -> Abort {
        let is_syntax_error = abort.report.as_ref().is_some_and(|report| report.kind == ErrorKind::Syntax);
        match self.flags.iter().find(|flag| is_syntax_error && text.contains(&format!(" --{}", flag.name))) {
            Some(Flag { name, .. }) => {
                Diagnostic::usage_error(format!("`--{name}` goes before the program")).into()
            }
            None => abort,
        }
    }

    fn run_on_last_program(&self, context: &mut Context, request: &Request) -> Outcome<FollowUp> {
        let Some(recalled) = context.session.recall() else {
            return usage_error(format!("you have entered no program yet: write one after `:{}`", self.name));
        };
        if let Some(run) = context.session.last_run().cloned()
            && Rc::ptr_eq(run.trace.program.source(), &recalled.input.source)
        {
            context.rely_on(&run);
        }
        let remarks = |out: &mut TextBuffer| recalled.remarks.iter().for_each(|remark| out.note(remark));
        match request.format {
            _ if recalled.remarks.is_empty() => {}
            Format::Text => context.screen.show(remarks),
            // Another program will read the output.
            _ => context.screen.warn(remarks),
        }
        let present = context.session.go_back_to(&recalled);
        let outcome = self.run(context, request, |_| Ok(recalled.input.clone()));
        context.session.return_to(present);
        outcome
    }
}
