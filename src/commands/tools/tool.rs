//! The table of tools, and how one is called.

use std::rc::Rc;

use serde_json::json;

use super::actions;
use super::request::{Flag, Format, Request};
use crate::commands::desk::{Desk, Entry};
use crate::commands::outcome::{Abort, Outcome, misuse};
use crate::commands::words::{choose, step_number};
use crate::markup::Text;
use crate::report::Diagnostic;
use crate::session::Input;
use crate::syntax::Language;
use crate::view::export::json;
use crate::view::run::View;

pub struct Tool {
    pub name: &'static str,
    pub summary: &'static str,
    /// The default stands first.
    pub formats: &'static [Format],
    own_flags: &'static [Flag],
    /// The prompt has commands of its own for running and tracing.
    pub(in crate::commands) is_at_prompt: bool,
    /// Whether its text must be a whole program, and so may go on for more lines.
    pub(in crate::commands) reads_programs: bool,
    action: Action,
    /// Its JSON for a text that it failed on, given the error.
    failure_json: fn(Language, &str, serde_json::Value) -> Text,
}

type Action = fn(&mut Desk, &Input, &Request) -> Outcome;

const fn tool(name: &'static str, formats: &'static [Format], action: Action, summary: &'static str) -> Tool {
    Tool {
        name,
        summary,
        formats,
        own_flags: &[],
        is_at_prompt: true,
        reads_programs: true,
        action,
        failure_json: |_, _, error| json::line(&json!({"error": error})),
    }
}

pub static TOOLS: [Tool; 11] = {
    use Format::*;
    use actions::*;
    [
        Tool { is_at_prompt: false, ..tool("run", &[Text, Json], run, "the value of a program") },
        Tool {
            is_at_prompt: false,
            own_flags: &[Flag::View, Flag::Fragment],
            failure_json: json::empty_trace,
            ..tool("trace", &[Text, Json, Latex, Html], trace, "each step of a run, in one of the views")
        },
        tool("step", &[Text], step, "walk through a run, forwards and back"),
        Tool {
            reads_programs: false,
            ..tool("tokens", &[Text], tokens, "each token with its class and place")
        },
        tool("ast", &[Text, Sexp], ast, "the abstract syntax tree"),
        tool("derive", &[Text], derive, "the leftmost derivation from the grammar"),
        tool("scopes", &[Text, Json, Svg], scopes, "arrows from uses to binders; free names and holes"),
        tool("nameless", &[Text], nameless, "the translation to lexical addresses"),
        Tool {
            own_flags: &[Flag::Guess],
            ..tool("compare", &[Text, Json], compare, "the outcome under each model and misreading")
        },
        Tool {
            own_flags: &[Flag::Step],
            ..tool("diagram", &[Text, Dot, Svg], diagram, "the environment diagram")
        },
        Tool {
            is_at_prompt: false,
            own_flags: &[Flag::Key],
            ..tool(
                "worksheet",
                &[Text],
                worksheet,
                "a sheet on which to write a run's frames, store and value",
            )
        },
    ]
};

impl Tool {
    pub fn flags(&self) -> impl Iterator<Item = Flag> {
        (self.formats.len() > 1).then_some(Flag::Format).into_iter().chain(self.own_flags.iter().copied())
    }

    /// The values that a flag may have, if they can be listed.
    pub fn choices(&self, flag: Flag) -> Vec<&'static str> {
        match flag {
            Flag::Format => self.formats.iter().map(|format| format.name()).collect(),
            Flag::View => View::ALL.map(View::name).into(),
            Flag::Step | Flag::Guess | Flag::Fragment | Flag::Key => vec![],
        }
    }

    pub fn set(&self, request: &mut Request, flag: Flag, value: &str) -> Result<(), Diagnostic> {
        match flag {
            Flag::Format => {
                request.format =
                    choose("format", value, self.formats.iter().map(|&format| (format.name(), format)))?
            }
            Flag::View => request.view = choose("view", value, View::ALL.map(|view| (view.name(), view)))?,
            Flag::Step => request.step = Some(step_number(value)?),
            Flag::Fragment => request.is_fragment = true,
            Flag::Key => request.is_key = true,
            Flag::Guess => request.guess = Some(value.into()),
        }
        Ok(())
    }

    /// Runs the tool on a text, or on the failure to read one. In JSON, an error is a result too.
    pub fn run(&self, desk: &mut Desk, input: Outcome<Input>, request: &Request) -> Outcome {
        let source = input.as_ref().ok().map(|input| input.source.clone());
        match input.and_then(|input| (self.action)(desk, &input, request)) {
            Err(Abort { status, report: Some(report) }) if request.format == Format::Json => {
                let text = source.as_ref().map_or("", |source| &source.text);
                desk.screen.write(&(self.failure_json)(desk.session.language(), text, report.to_json()));
                Err(Abort::silent(status))
            }
            outcome => outcome,
        }
    }

    /// The flags that an entry has from `start` on, and where its program starts. No program starts
    /// with `--`. A value with spaces goes in quotes or in parentheses.
    pub(in crate::commands) fn flags_in(
        &self,
        entry: &str,
        start: usize,
    ) -> Result<(Request, usize), Diagnostic> {
        fn word(text: &str) -> (&str, &str) {
            let text = text.trim_start();
            if let Some(quoted) = text.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
                return quoted;
            }
            let mut depth = 0;
            let end = text.find(|c: char| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth <= 0 && c.is_whitespace()
            });
            let (word, rest) = text.split_at(end.unwrap_or(text.len()));
            (word.trim_matches('\''), rest)
        }
        let mut request = Request::default();
        let mut rest = entry[start..].trim_start();
        while let Some((name, after)) = rest.strip_prefix("--").filter(|_| self.flags().count() > 0).map(word)
        {
            let (name, (value, after)) =
                name.split_once('=').map_or((name, word(after)), |(name, value)| (name, (value, after)));
            self.set(
                &mut request,
                choose("flag", name, self.flags().map(|flag| (flag.describe().0, flag)))?,
                value,
            )?;
            rest = after.trim_start();
        }
        Ok((request, entry.len() - rest.len()))
    }

    /// Runs the tool on the text that follows its command, or else on the last program.
    pub(in crate::commands) fn run_entry(&self, desk: &mut Desk, entry: &Entry) -> Outcome {
        let (request, start) = self.flags_in(entry.text, entry.start)?;
        let input = match (&entry.text[start..], desk.session.last_program().cloned()) {
            ("", Some(last)) => {
                if let Some(run) = desk.session.last_run().cloned()
                    && Rc::ptr_eq(run.trace.program.source(), &last.source)
                {
                    desk.rely_on(&run);
                }
                last
            }
            ("", None) => {
                return misuse(format!("there is no program yet: write one after `:{}`", self.name));
            }
            (text, _) => desk.input(&Entry { text, start: 0, ..*entry }),
        };
        self.run(desk, Ok(input), &request)
    }
}
