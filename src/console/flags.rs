//! The one table of flags. The prompt, the command line, help and completion all read it.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::time::Duration;

use super::arguments::{choose, dialect_named};
use super::request::{Format, Grouping, Request, Visibility};
use crate::report::{Diagnostic, quoted};
use crate::syntax::Dialect;
use crate::view::run::View;
use crate::view::types::TypeView;

#[derive(Clone, Copy)]
pub struct Flag {
    pub name: &'static str,
    /// What help calls its value.
    pub value: &'static str,
    pub summary: &'static str,
    pub takes: FlagValue,
}

/// The kind of a flag's value, and where in a request it goes.
#[derive(Clone, Copy)]
pub enum FlagValue {
    Nothing(fn(&mut Request)),
    Number(fn(&mut Request, u64)),
    Seconds(fn(&mut Request, Duration)),
    Text(fn(&mut Request, String)),
    /// The flag may be given several times, with a value of this kind. Listed words may also have commas between them.
    Repeated(&'static FlagValue),
    Path(fn(&mut Request, PathBuf)),
    /// One of some words, as its index among them.
    OneOf(fn() -> Vec<&'static str>, fn(&mut Request, usize)),
    /// The default stands first.
    Format(&'static [Format]),
}

pub const fn format(formats: &'static [Format]) -> Flag {
    Flag {
        name: "format",
        value: "FORMAT",
        summary: "the form of the output",
        takes: FlagValue::Format(formats),
    }
}

pub const LANG: Flag = Flag {
    name: "lang",
    value: "NAME",
    summary: "the dialect, whatever a file's ending says",
    takes: FlagValue::OneOf(
        || Dialect::ALL.map(Dialect::name).into(),
        |request, index| request.dialect = Some(Dialect::ALL[index]),
    ),
};

pub const VIEW: Flag = Flag {
    name: "view",
    value: "VIEW",
    summary: "the view, for text and LaTeX",
    takes: FlagValue::OneOf(
        || View::ALL.map(View::name).into(),
        |request, index| request.view = View::ALL[index],
    ),
};

pub const TYPE_VIEW: Flag = Flag {
    summary: "also show how the type is found, in text or LaTeX",
    takes: FlagValue::OneOf(
        || TypeView::ALL.map(TypeView::name).into(),
        |request, index| request.type_view = Some(TypeView::ALL[index]),
    ),
    ..VIEW
};

pub const STEP: Flag = Flag {
    name: "step",
    value: "N",
    summary: "the step to draw; the last by default",
    takes: FlagValue::Number(|request, step| request.step = step.try_into().ok()),
};

pub const STEPS: Flag = Flag {
    name: "steps",
    value: "A-B",
    summary: "for LaTeX: a Beamer overlay for each stop of these steps",
    takes: FlagValue::Text(|request, steps| request.steps = Some(steps)),
};

pub const GUESS: Flag = Flag {
    name: "guess",
    value: "VALUE",
    summary: "an answer to judge",
    takes: FlagValue::Text(|request, guess| request.guess = Some(guess)),
};

pub const FRAGMENT: Flag = Flag {
    name: "fragment",
    value: "",
    summary: "for LaTeX: a piece to \\input, not a document",
    takes: FlagValue::Nothing(|request| request.is_fragment = true),
};

pub const KEY: Flag = Flag {
    name: "key",
    value: "",
    summary: "fill in the answers",
    takes: FlagValue::Nothing(|request| request.is_key = true),
};

pub const ONLY: Flag = Flag {
    name: "only",
    value: "NAME",
    summary: "run only the test of this name",
    takes: FlagValue::Text(|request, name| request.only = Some(name)),
};

pub const SEED: Flag = Flag {
    name: "seed",
    value: "N",
    summary: "the same seed gives the same questions",
    takes: FlagValue::Number(|request, seed| request.seed = Some(seed)),
};

pub const COUNT: Flag = Flag {
    name: "count",
    value: "N",
    summary: "the number of questions, 5 by default; 0 for no end",
    takes: FlagValue::Number(|request, count| request.count = count.try_into().ok()),
};

pub const TITLE: Flag = Flag {
    name: "title",
    value: "TEXT",
    summary: "for LaTeX: the title of the sheet",
    takes: FlagValue::Text(|request, title| request.title = Some(title)),
};

pub const PROGRAM: Flag = Flag {
    name: "program",
    value: "FILE",
    summary: "the teacher's program or sheet; a sheet about another is refused",
    takes: FlagValue::Path(|request, path| request.teachers_program = Some(path)),
};

pub const INTERPRETER: Flag = Flag {
    name: "interpreter",
    value: "PATH",
    summary: "show the steps of your own interpreter in Racket: a folder or a file",
    takes: FlagValue::Path(|request, path| request.interpreter = Some(path)),
};

pub const COMMAND: Flag = Flag {
    name: "command",
    value: "COMMAND",
    summary: "start an interpreter in any language; a word {} stands for a program's file",
    takes: FlagValue::Text(|request, command| request.command = Some(command)),
};

pub const RACKET: Flag = Flag {
    name: "racket",
    value: "PATH",
    summary: "the racket program, if rho does not find it",
    takes: FlagValue::Path(|request, path| request.racket = Some(path)),
};

pub const TESTS: Flag = Flag {
    name: "tests",
    value: "FILE",
    summary: "also run these tests through the interpreter",
    takes: FlagValue::Path(|request, path| request.tests = Some(path)),
};

pub const REFERENCE: Flag = Flag {
    name: "reference",
    value: "PATH",
    summary: "the teacher's solution in Racket, to be the judge in the place of rho",
    takes: FlagValue::Path(|request, path| request.reference = Some(path)),
};

pub const IGNORE: Flag = Flag {
    name: "ignore",
    value: "LABEL",
    summary: "leave out the findings with this label or construct; may be given again",
    takes: FlagValue::Repeated(&FlagValue::Text(|request, label| request.ignored.push(label))),
};

pub const STUDENTS: Flag = Flag {
    name: "students",
    value: "",
    summary: "a folder is a downloaded class: give a row for each student",
    takes: FlagValue::Nothing(|request| request.grouping = Grouping::ByStudent),
};

pub const BOM: Flag = Flag {
    name: "bom",
    value: "",
    summary: "for CSV: start with the byte-order mark that Excel needs",
    takes: FlagValue::Nothing(|request| request.has_bom = true),
};

pub const DEADLINE: Flag = Flag {
    name: "deadline",
    value: "SECONDS",
    summary: "after this time, mark what is left as not run; 540 for Gradescope, and 0 for none",
    takes: FlagValue::Seconds(|request, time| request.deadline = Some(time)),
};

pub const VISIBILITY: Flag = Flag {
    name: "visibility",
    value: "WHEN",
    summary: "for Gradescope: when a student sees the results",
    takes: FlagValue::OneOf(
        || Visibility::ALL.map(Visibility::name).into(),
        |request, index| request.visibility = Some(Visibility::ALL[index]),
    ),
};

pub const CHECK: Flag = Flag {
    name: "check",
    value: "",
    summary: "fail, with a diff, where the output differs",
    takes: FlagValue::Nothing(|request| request.is_check = true),
};

impl Flag {
    /// The values that it may have, if they can be listed.
    pub fn choices(&self) -> Vec<&'static str> {
        match self.takes {
            FlagValue::OneOf(choices, _) => choices(),
            FlagValue::Repeated(&takes) => Self { takes, ..*self }.choices(),
            FlagValue::Format(formats) => formats.iter().map(|format| format.name()).collect(),
            FlagValue::Nothing(_)
            | FlagValue::Number(_)
            | FlagValue::Seconds(_)
            | FlagValue::Text(_)
            | FlagValue::Path(_) => {
                vec![]
            }
        }
    }

    pub fn set(&self, request: &mut Request, value: impl AsRef<OsStr>) -> Result<(), Diagnostic> {
        let word = value.as_ref().to_string_lossy();
        let chosen = || {
            let choices = self.choices().into_iter().zip(0..);
            if self.name == LANG.name {
                dialect_named(&word)?;
            }
            choose(self.name, &word, choices)
        };
        let wanting = |what: &str| {
            Diagnostic::usage_error(format!("`--{}` takes {what}, and not {}", self.name, quoted(&word)))
        };
        match self.takes {
            FlagValue::Nothing(set) => set(request),
            FlagValue::Number(set) => set(request, word.parse().map_err(|_| wanting("a whole number"))?),
            FlagValue::Seconds(set) => match word.parse() {
                Ok(seconds @ 0.0..1e9) => set(request, Duration::from_secs_f64(seconds)),
                _ => return Err(wanting("a number of seconds")),
            },
            FlagValue::Text(set) => set(request, word.to_string()),
            FlagValue::Repeated(&takes) if !self.choices().is_empty() => {
                for one in word.trim_matches(',').split(',') {
                    Self { takes, ..*self }.set(request, one.trim())?;
                }
            }
            FlagValue::Repeated(&takes) => Self { takes, ..*self }.set(request, value.as_ref())?,
            FlagValue::Path(set) => set(request, value.as_ref().into()),
            FlagValue::OneOf(_, set) => set(request, chosen()?),
            FlagValue::Format(formats) => request.format = formats[chosen()?],
        }
        Ok(())
    }
}

/// Reads the flags at the start of what was typed at the prompt, and gives the rest.
pub fn read_flags<'t>(
    flags: &[Flag],
    mut text: &'t str,
    request: &mut Request,
) -> Result<&'t str, Diagnostic> {
    while let Some(rest) = text.trim_start().strip_prefix("--").filter(|_| !flags.is_empty()) {
        let (name, rest) =
            rest.split_at(rest.find(|c: char| c == '=' || c.is_whitespace()).unwrap_or(rest.len()));
        let flag = choose("flag", name, flags.iter().map(|flag| (flag.name, flag)))?;
        let (value, rest) = match (flag.takes, rest.strip_prefix('=').unwrap_or(rest).trim_start()) {
            (FlagValue::Nothing(_), _) => ("", rest),
            (_, "") => return Err(Diagnostic::usage_error(format!("`--{}` needs a value", flag.name))),
            (_, rest) => first_value(rest),
        };
        flag.set(request, value)?;
        text = rest;
    }
    Ok(text.trim_start())
}

/// A flag's value, and the rest. One with spaces goes in quotes or in parentheses.
fn first_value(text: &str) -> (&str, &str) {
    let in_quotes = |quote| text.strip_prefix(quote)?.split_once(quote);
    // A `'` before a list may be Scheme's, which nothing closes.
    if let Some(quoted) = in_quotes('"').or(in_quotes('\'').filter(|_| !text.starts_with("'("))) {
        return quoted;
    }
    let mut depth = 0;
    let end = text.find(|c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth <= 0 && c.is_whitespace()
    });
    let (value, rest) = text.split_at(end.unwrap_or(text.len()));
    (value.trim_matches('\''), rest)
}
