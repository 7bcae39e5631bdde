//! The tools that take one program. Each is one function, which the prompt and the command line
//! both call.

mod actions;

use std::rc::Rc;

use serde_json::json;

use super::commands::{Entry, choose};
use super::outcome::misuse;
use super::session::step_number;
use super::{Outcome, Stop, Workbench};
use crate::markup::Text;
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Source};
use crate::view::{View, json};

/// A text, and the dialect to read it in.
#[derive(Clone)]
pub struct Input {
    pub source: Rc<Source>,
    pub dialect: Dialect,
}

pub struct Tool {
    pub name: &'static str,
    pub summary: &'static str,
    /// The default stands first.
    pub formats: &'static [Format],
    own_flag: Option<Flag>,
    /// The prompt has commands of its own for running and tracing.
    pub(super) is_at_prompt: bool,
    /// Whether its text must be a whole program, and so may go on for more lines.
    pub(super) reads_programs: bool,
    action: Action,
    /// Its JSON for a text that it failed on, given the error.
    failure_json: fn(Dialect, &str, serde_json::Value) -> Text,
}

type Action = fn(&mut Workbench, &Input, &Request) -> Outcome;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Html,
    Sexp,
    Dot,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flag {
    Format,
    View,
    Step,
    Guess,
}

/// What the flags of a tool ask for.
#[derive(Default)]
pub struct Request {
    pub format: Format,
    view: View,
    step: Option<usize>,
    guess: Option<String>,
}

const fn tool(name: &'static str, formats: &'static [Format], action: Action, summary: &'static str) -> Tool {
    Tool {
        name,
        summary,
        formats,
        own_flag: None,
        is_at_prompt: true,
        reads_programs: true,
        action,
        failure_json: |_, _, error| json::line(&json!({"error": error})),
    }
}

pub static TOOLS: [Tool; 10] = {
    use Format::*;
    use actions::*;
    [
        Tool { is_at_prompt: false, ..tool("run", &[Text, Json], run, "the value of a program") },
        Tool {
            is_at_prompt: false,
            own_flag: Some(Flag::View),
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
        tool("scopes", &[Text, Json], scopes, "arrows from uses to binders; free names and holes"),
        tool("nameless", &[Text], nameless, "the translation to lexical addresses"),
        Tool {
            own_flag: Some(Flag::Guess),
            ..tool("compare", &[Text, Json], compare, "the outcome under each model and misreading")
        },
        Tool {
            own_flag: Some(Flag::Step),
            ..tool("diagram", &[Text, Dot], diagram, "the environment diagram")
        },
    ]
};

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Latex => "latex",
            Self::Html => "html",
            Self::Sexp => "sexp",
            Self::Dot => "dot",
        }
    }
}

impl Flag {
    /// Its name, a name for its value, and what it does.
    pub fn describe(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Format => ("format", "FORMAT", "the form of the output"),
            Self::View => ("view", "VIEW", "the view, for text and LaTeX"),
            Self::Step => ("step", "N", "the step to draw; the last by default"),
            Self::Guess => ("guess", "VALUE", "an answer to judge"),
        }
    }
}

impl Tool {
    pub fn flags(&self) -> impl Iterator<Item = Flag> {
        (self.formats.len() > 1).then_some(Flag::Format).into_iter().chain(self.own_flag)
    }

    /// The values that a flag may have, if they can be listed.
    pub fn choices(&self, flag: Flag) -> Vec<&'static str> {
        match flag {
            Flag::Format => self.formats.iter().map(|format| format.name()).collect(),
            Flag::View => View::ALL.map(View::name).into(),
            Flag::Step | Flag::Guess => vec![],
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
            Flag::Guess => request.guess = Some(value.into()),
        }
        Ok(())
    }

    /// Runs the tool on a text, or on the failure to read one. In JSON, an error is a result too.
    pub fn run(&self, bench: &mut Workbench, input: Outcome<Input>, request: &Request) -> Outcome {
        let source = input.as_ref().ok().map(|input| input.source.clone());
        match input.and_then(|input| (self.action)(bench, &input, request)) {
            Err(Stop { status, report: Some(report) }) if request.format == Format::Json => {
                let text = source.as_ref().map_or("", |source| &source.text);
                bench.screen.write(&(self.failure_json)(bench.state.dialect, text, error_json(&report)));
                Err(Stop::silent(status))
            }
            outcome => outcome,
        }
    }

    /// The flags that an entry has from `start` on, and where its program starts. No program starts
    /// with `--`. A value with spaces goes in double quotes.
    pub(super) fn flags_in(&self, entry: &str, start: usize) -> Result<(Request, usize), Diagnostic> {
        fn word(text: &str) -> (&str, &str) {
            let text = text.trim_start();
            let quoted = text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
            quoted.or_else(|| text.split_once(char::is_whitespace)).unwrap_or((text, ""))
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
    pub(super) fn run_entry(&self, bench: &mut Workbench, entry: &Entry) -> Outcome {
        let (request, start) = self.flags_in(entry.text, entry.start)?;
        let input = match (&entry.text[start..], bench.last_program.clone()) {
            ("", Some(last)) => {
                if let Some(run) = bench.last_run.clone()
                    && Rc::ptr_eq(run.trace.program.source(), &last.source)
                {
                    bench.rely_on(&run);
                }
                last
            }
            ("", None) => {
                return misuse(format!("there is no program yet: write one after `:{}`", self.name));
            }
            (text, _) => bench.input(&Entry { text, start: 0, ..*entry }),
        };
        self.run(bench, Ok(input), &request)
    }
}

fn error_json(report: &Diagnostic) -> serde_json::Value {
    json::error(report.kind, &report.title, report.position())
}
